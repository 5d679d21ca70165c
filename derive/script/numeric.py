"""A proved formula as numbers, for figures. Nothing here takes part in a proof."""

from __future__ import annotations

import operator
from collections.abc import Mapping
from functools import reduce
from typing import Any

import numpy as np

from derive.notation.vocabulary import KEYBOARD_GREEK
from derive.script.errors import ScriptError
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

    return _value(conjuncts(statement)[-1].args[1], known)


def _value(term: Term, known: Mapping[str, Any]) -> Any:
    args = [_value(arg, known) for arg in term.args]
    if term.op in _OPERATORS:
        return reduce(_OPERATORS[term.op], args)
    match term.op:
        case Op.NUM:
            return float(term.data)
        case Op.SYM | Op.VEC:
            return _named(term.data, known)
        case Op.CONST if term.data in ("pi", "e"):
            return getattr(np, term.data)
        case Op.BASIS:
            return _basis_vector(term.data, known)
        case Op.NEG:
            return -args[0]
        case Op.ROOT:
            return args[0] ** (1 / args[1])
        case Op.FN if hasattr(np, name := _FUNCTIONS.get(term.data, term.data)):
            return getattr(np, name)(*args)
    raise ScriptError("cannot compute", formula=term)


def _named(name: str, known: Mapping[str, Any]) -> Any:
    if name not in known:
        raise ScriptError("no value", symbol=name)
    return np.asarray(known[name], dtype=float)


def _basis_vector(name: str, known: Mapping[str, Any]) -> Any:
    angle = _named("θ", known) if name in "rθ" or "θ" in known else np.zeros(())
    c, s, zero = np.cos(angle), np.sin(angle), 0 * angle
    polar = {"r": (c, s, zero), "θ": (-s, c, zero)}
    return np.array(polar.get(name) or [zero + (axis == name) for axis in "xyz"])
