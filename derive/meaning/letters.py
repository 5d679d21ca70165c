"""What custom says of a letter, where the formulas say nothing."""

from __future__ import annotations

from collections.abc import Collection

from derive.terms.operators import Op
from derive.terms.term import ZERO, Term, free_symbols, sym

_VARIABLES = frozenset("xyztθφϕrsuvω")
_STATE = frozenset("PpVTSUHFE")


def _is_plain(symbol: Term) -> bool:
    return symbol.op is Op.SYM and "_" not in symbol.data


def is_usual_variable(symbol: Term) -> bool:
    """Whether f of it is read as the function itself, and not as one of its values."""
    return _is_plain(symbol) and symbol.data in _VARIABLES


def usually_varies(symbol: Term) -> bool:
    """Whether it changes along a motion or a process, as m, k and R do not."""
    is_named_so = symbol.data in (_VARIABLES | _STATE | {"w"}) - {"ω"}
    return symbol.op is Op.VEC or (_is_plain(symbol) and is_named_so)


def is_a_side(symbol: Term) -> bool:
    """Whether it is a usual name for a length, a width or a height."""
    return symbol.op is Op.SYM and symbol.data in ("h", "l", "ℓ", "w")


def is_a_flow(symbol: Term) -> bool:
    """Whether it is a usual name for a current or a quantity sold, which follow other things."""
    return symbol.op is Op.SYM and symbol.data in ("I", "i", "q", "Q")


def is_usually_complex(symbol: Term) -> bool:
    """Where complex numbers are in use."""
    return symbol.op is Op.SYM and symbol.data.partition("_")[0].rstrip("'") in ("z", "Z", "w")


def defines_in_general(function: Term, argument: Term, formula: Term) -> bool:
    """Whether the formula for function(argument) defines it, as P(V) = k/V does.

    x(T) = vT and f(a) = 2a are about one point.
    """
    points = ("T", "L", "R", "τ", *("abc" if function.data == "f" else ""))
    is_a_point = not _is_plain(argument) or argument.data in points
    outside_calls = formula.rewrite(lambda node: ZERO if node.op is Op.CALL else None)
    return not is_a_point and formula != argument and argument in free_symbols(outside_calls)


def variable_of(
    formula: Term, excluded: Collection[str] = (), is_needed: bool = False
) -> Term | None:
    """The variable of a formula, by custom. With `is_needed`, its only symbol will do."""
    symbols = [each for each in free_symbols(formula) if each.data.rstrip("'") not in excluded]
    usual = (sym(name) for name in "xtθzrsuvX")
    only = symbols[0] if is_needed and len(free_symbols(formula)) == len(symbols) == 1 else None
    return next((each for each in usual if each in symbols), only)
