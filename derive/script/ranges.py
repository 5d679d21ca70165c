"""When an equation can be solved for a symbol that it holds once."""

from __future__ import annotations

from typing import NamedTuple

from derive.terms.operators import Op
from derive.terms.term import (
    EULER,
    ONE,
    PI,
    TWO,
    ZERO,
    Term,
    fn,
    joined,
    make,
    minus,
    rational_value,
    sym,
)

_RIGHT_ANGLE = make(Op.DIV, PI, TWO)
# For each function: its inverse if it is one to one, and the bounds of its values.
_FUNCTIONS: dict[str, tuple[str, list[tuple[Op, Term]]]] = {
    "exp": ("ln", [(Op.GT, ZERO)]),
    "ln": ("exp", []),
    "abs": ("", [(Op.GE, ZERO)]),
    "sin": ("", [(Op.GE, make(Op.NEG, ONE)), (Op.LE, ONE)]),
    "cos": ("", [(Op.GE, make(Op.NEG, ONE)), (Op.LE, ONE)]),
    "tan": ("", []),
    "sinh": ("", []),
    "cosh": ("", [(Op.GE, ONE)]),
    "tanh": ("", [(Op.GT, make(Op.NEG, ONE)), (Op.LT, ONE)]),
    "asin": ("sin", [(Op.GE, make(Op.NEG, _RIGHT_ANGLE)), (Op.LE, _RIGHT_ANGLE)]),
    "acos": ("cos", [(Op.GE, ZERO), (Op.LE, PI)]),
    "atan": ("tan", [(Op.GT, make(Op.NEG, _RIGHT_ANGLE)), (Op.LT, _RIGHT_ANGLE)]),
}


class Solved(NamedTuple):
    conditions: list[Term]
    value: Term | None  # if there is one only


def solvability(equation: Term, symbol: Term) -> Solved | None:
    """None if the equation is not of a form that can be undone."""
    if sum(node == symbol for node in equation) != 1:
        return None
    side, value = equation.args if symbol in equation.args[0] else equation.args[::-1]
    conditions: list[Term] = []
    while side != symbol:
        place = next(place for place, arg in enumerate(side.args) if symbol in arg)
        undone = _undone(side, place, value)
        if undone is None:
            return None
        conditions += undone.conditions
        side = side.args[place]
        if undone.value is None:
            is_onto = not side.has(Op.DIV, Op.POW, Op.ROOT, Op.FN)
            return Solved(conditions, None) if is_onto else None
        value = undone.value
    return Solved(conditions, value)


def _undone(node: Term, place: int, value: Term) -> Solved | None:
    """What the argument at this place is, if the node has this value."""
    others = [arg for each, arg in enumerate(node.args) if each != place]
    match node.op:
        case Op.NEG:
            return Solved([], make(Op.NEG, value))
        case Op.ADD:
            return Solved([], minus(value, joined(Op.ADD, others)))
        case Op.MUL | Op.CDOT | Op.TIMES:
            factor = joined(Op.MUL, others)
            return Solved([make(Op.NE, factor, ZERO)], make(Op.DIV, value, factor))
        case Op.DIV if place == 0:
            return Solved([], make(Op.MUL, value, others[0]))
        case Op.DIV:
            return Solved([make(Op.NE, value, ZERO)], make(Op.DIV, others[0], value))
        case Op.POW:
            return _undone_power(node, place, value)
        case Op.ROOT if others == [TWO] and place == 0:
            return Solved([make(Op.GE, value, ZERO)], make(Op.POW, value, TWO))
        case Op.FN if node.data in _FUNCTIONS and not others:
            inverse, bounds = _FUNCTIONS[node.data]
            conditions = [make(op, value, bound) for op, bound in bounds]
            return Solved(conditions, fn(inverse, value) if inverse else None)
    return None


def _undone_power(node: Term, place: int, value: Term) -> Solved | None:
    base, exponent = node.args
    if place == 1:
        is_exponential = base in (EULER, sym("e"))
        logarithm = (
            fn("ln", value) if is_exponential else make(Op.DIV, fn("ln", value), fn("ln", base))
        )
        return Solved([make(Op.GT, value, ZERO)], logarithm)
    degree = rational_value(exponent)
    if degree is None or degree.denominator != 1 or degree <= 0:
        return None
    return Solved([] if degree % 2 else [make(Op.GE, value, ZERO)], None)
