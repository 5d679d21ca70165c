"""SymPy's symbols and undefined functions: their names, and what they assume."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from functools import lru_cache

from derive.notation.errors import ReadError
from derive.notation.sympy_conversion.objects import vector_name
from derive.notation.sympy_conversion.tables import Expr
from derive.notation.vocabulary import KEYBOARD_GREEK
from derive.terms.building import basis
from derive.terms.operators import MIRRORED, Op
from derive.terms.term import ONE, TWO, ZERO, Term, fn, make, sym

_SIGNS = (
    ("zero", Op.EQ),
    ("positive", Op.GT),
    ("negative", Op.LT),
    ("nonnegative", Op.GE),
    ("nonpositive", Op.LE),
    ("nonzero", Op.NE),
)
_SPELLED_OUT = {letter: name for name, letter in KEYBOARD_GREEK.items() if "var" not in name}
_UNSTATED = ("prime", "composite", "irrational", "noninteger", "infinite")


@lru_cache(maxsize=4096)
def symbol_named(name: str) -> Term:
    """theta0, theta_0 and \\theta_{0} are all θ_0; \\vec{v} is a vector."""
    if name.startswith("\\vec"):
        plain = symbol_named(name.removeprefix("\\vec").strip()).data
        is_fixed = plain in ("e_x", "e_y", "e_z")
        return basis(plain[-1]) if is_fixed else Term(Op.VEC, data=plain)
    stem, _, subscript = name.replace("\\", "").replace("{", "").replace("}", "").partition("_")
    letters = stem.rstrip("0123456789")
    if letters and letters != stem and not subscript:
        stem, subscript = letters, stem[len(letters) :]
    if not stem:
        return sym(name or "_")
    stem, subscript = KEYBOARD_GREEK.get(stem, stem), KEYBOARD_GREEK.get(subscript, subscript)
    return sym(f"{stem}_{subscript}" if subscript else stem)


def assumed(value: Term, expr: Expr) -> tuple[Term, ...]:
    """What a symbol's or a function's assumptions state. With none, it is real."""
    facts: Mapping[str, bool | None] = expr._assumptions  # asking is_positive would search
    if facts.get("real") is False:  # also what a non-commutative one says
        raise ReadError("sympy assumption", "real=False", 0, 0, str(expr))
    if not facts.get("real"):
        return (make(Op.COMPLEX, value),) if facts.get("complex") else ()
    for name in (*_UNSTATED, *(() if facts.get("integer") else ("rational",))):
        if facts.get(name):
            raise ReadError("sympy assumption", f"{name}=True", 0, 0, str(expr))
    found = [make(op, value, ZERO) for name, op in _SIGNS if facts.get(name)][:1]
    if facts.get("integer"):
        found.append(make(Op.INTEGER, value))
    if facts.get("even") or facts.get("odd"):
        found.append(make(Op.EQ, fn("mod", value, TWO), ONE if facts.get("odd") else ZERO))
    return tuple(found)


def name_of(symbol: Term) -> str:
    """As users of SymPy spell it: theta_0 for θ_0."""
    parts = [_SPELLED_OUT.get(part, part) for part in symbol.data.split("_")]
    if symbol.op is Op.VEC:
        return vector_name(symbol.data)
    return name if symbol_named(name := "_".join(parts)) == symbol else symbol.data


def assumptions_of(symbol: Term, facts: Collection[Term]) -> dict[str, bool]:
    """What the facts say of it in so many words."""
    if make(Op.COMPLEX, symbol) in facts:
        return {"complex": True}
    signs = [
        name
        for name, op in _SIGNS[1:]
        if make(op, symbol, ZERO) in facts or make(MIRRORED[op], ZERO, symbol) in facts
    ]
    whole = ["integer"] if make(Op.INTEGER, symbol) in facts else []
    return dict.fromkeys(["real", *signs[:1], *whole], True)
