"""What SymPy and terms both have a name for."""

from __future__ import annotations

from typing import Any

import sympy

from derive.terms.operators import Op
from derive.terms.term import EULER, IMAGINARY, INFINITY, PI

Expr = Any

RELATIONS = {"==": Op.EQ, "!=": Op.NE, "<": Op.LT, "<=": Op.LE, ">": Op.GT, ">=": Op.GE}
CONSTANTS = {sympy.pi: PI, sympy.E: EULER, sympy.I: IMAGINARY, sympy.oo: INFINITY}
_SAME_NAMES = (
    "sin cos tan cot sec csc sinh cosh tanh coth sech csch asin acos atan asinh acosh atanh exp "
    "log re im arg sign erf floor factorial binomial gamma"
)
# Only the functions that mean the same on both sides: SymPy's acot, for one, is odd.
FUNCTIONS = {name: getattr(sympy, name) for name in _SAME_NAMES.split()} | {
    "ln": sympy.log, "abs": sympy.Abs, "conj": sympy.conjugate, "ceil": sympy.ceiling,
    "max": sympy.Max, "min": sympy.Min, "mod": sympy.Mod,
}  # fmt: skip


OF_A_MATRIX = {
    sympy.Transpose: "transpose",
    sympy.Adjoint: "adjoint",
    sympy.Determinant: "det",
    sympy.Trace: "tr",
}
