"""SymPy expressions to terms, and terms to SymPy."""
