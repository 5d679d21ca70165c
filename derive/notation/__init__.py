"""LaTeX, keyboard text and SymPy to terms, and terms back to text."""
