"""A numerical model of some facts. It sorts steps cheaply, and never gives a verdict."""
