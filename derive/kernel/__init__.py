"""A claim and its givens in, a judgement out. Knows no file, text or format."""
