"""A proved formula as numbers, for figures. Nothing here takes part in a proof."""

from __future__ import annotations

import operator
from collections.abc import Mapping
from functools import reduce
from typing import Any

import numpy as np

from derive.notation.printing.printer import plain
from derive.notation.vocabulary import KEYBOARD_GREEK
from derive.terms.operators import Op
from derive.terms.term import Term, conjuncts

_OPERATORS = {
    Op.ADD: operator.add,
    Op.MUL: operator.mul,
    Op.TIMES: operator.mul,
    Op.DIV: operator.truediv,
    Op.POW: operator.pow,
}
_FUNCTIONS = {"ln": "log", "asin": "arcsin", "acos": "arccos", "atan": "arctan"}


def evaluate(statement: Term, values: Mapping[str, Any]) -> Any:
    """Vectors have their three components along the first axis."""
    known = {}
    for name, value in values.items():
        stem, bar, subscript = name.partition("_")
        known[KEYBOARD_GREEK.get(stem, stem) + bar + subscript] = value

    def named(name: str) -> Any:
        if name not in known:
            raise ValueError(f"value() needs a value for {name}")
        return np.asarray(known[name], dtype=float)

    def of(term: Term) -> Any:
        args = [of(arg) for arg in term.args]
        if term.op in _OPERATORS:
            return reduce(_OPERATORS[term.op], args)
        match term.op:
            case Op.NUM:
                return float(term.data)
            case Op.SYM | Op.VEC:
                return named(term.data)
            case Op.CONST if term.data in ("pi", "e"):
                return getattr(np, term.data)
            case Op.BASIS:
                angle = named("θ") if term.data in "rθ" or "θ" in known else np.zeros(())
                c, s, zero = np.cos(angle), np.sin(angle), 0 * angle
                axes = {"r": (c, s, zero), "θ": (-s, c, zero)}
                return np.array(
                    axes.get(term.data) or [zero + (axis == term.data) for axis in "xyz"]
                )
            case Op.NEG:
                return -args[0]
            case Op.ROOT:
                return args[0] ** (1 / args[1])
            case Op.FN if hasattr(np, name := _FUNCTIONS.get(term.data, term.data)):
                return getattr(np, name)(*args)
        raise ValueError(f"value() cannot compute {plain(term)}")

    return of(conjuncts(statement)[-1].args[1])
