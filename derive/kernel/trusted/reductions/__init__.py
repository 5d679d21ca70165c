"""Statements that are decided through simpler ones."""
