"""Verified derivations as LaTeX, HTML and Markdown, with their figures."""
