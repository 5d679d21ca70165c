"""Typst, translated to LaTeX piece by piece. Its code is never run."""
