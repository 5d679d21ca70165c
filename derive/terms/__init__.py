"""Formulas as immutable trees: operators, sorts and spans."""
