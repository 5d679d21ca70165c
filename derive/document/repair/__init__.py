"""Corrections of a wrong step."""
