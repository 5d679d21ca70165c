"""The catalogue of misconceptions: each is a rewriting that a student believes to be right."""
