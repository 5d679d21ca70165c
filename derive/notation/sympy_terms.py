"""SymPy expressions to terms, and terms to SymPy. Importing this imports SymPy."""

from derive.notation.sympy_conversion.reading import FromSympy
from derive.notation.sympy_conversion.writing import to_sympy

__all__ = ["FromSympy", "to_sympy"]
