"""From formulas and the words between them to statements, each with its role."""
