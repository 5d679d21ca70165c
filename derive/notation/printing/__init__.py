"""Terms to LaTeX, plain text and MathML."""
