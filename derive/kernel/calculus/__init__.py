"""Derivatives, limits, sums and integrals of those functions."""
