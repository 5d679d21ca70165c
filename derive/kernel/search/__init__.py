"""Searches for certificates and points. What they find is checked before it counts."""
