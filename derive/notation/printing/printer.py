"""Terms as a physicist writes them, in LaTeX or in plain text. The parser reads both back."""

from derive.notation.printing.latex import latex
from derive.notation.printing.plain import plain
from derive.notation.printing.tex_names import tex_name

__all__ = ["latex", "plain", "tex_name"]
