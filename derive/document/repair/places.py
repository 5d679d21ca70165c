"""The parts of a side that an edit may change, and the value that each would need."""

from __future__ import annotations

import cmath
import math
from collections.abc import Callable, Iterator
from contextlib import suppress
from typing import NamedTuple, TypeAlias

from derive.terms.operators import BINDERS, Op
from derive.terms.term import Term, free_symbols

# How many of the arguments are formulas, as against variables, orders and units.
_FORMULAS = {
    **dict.fromkeys(
        (Op.DERIV, Op.PARTIAL, Op.AT, Op.LIMIT, Op.QUANTITY, Op.ANTIDERIVATIVE, Op.NEAR), 1
    ),
    **dict.fromkeys((Op.CALL, Op.DIFFERENTIAL, Op.ELLIPSIS, Op.ORDER), 0),
}
_OF_WHOLES = (Op.ADD, Op.FN, Op.ROOT, Op.BRACKET, Op.COLUMN, Op.MATRIX, Op.NEAR)
_PRODUCTS = (Op.MUL, Op.CDOT, Op.TIMES, Op.QUANTITY)
Gauge: TypeAlias = Callable[[Term], complex | None]  # the value of a term at one point


class Place(NamedTuple):
    term: Term
    path: tuple[
        tuple[Term, int], ...
    ]  # its ancestors from the nearest, and which argument leads to it
    is_whole: bool  # a side, a summand or an argument, which a sign or a factor may precede
    needed: complex | None  # the value that would make the claim true, if that is easy to tell

    def holding(self, new: Term) -> Term:
        for parent, index in self.path:
            new = parent.with_args((*parent.args[:index], new, *parent.args[index + 1 :]))
        return new

    def may_take(self, value: complex | None) -> bool:
        return (
            self.needed is None
            or value is None
            or cmath.isclose(value, self.needed, rel_tol=1e-5, abs_tol=1e-12)
        )


def places_in(place: Place, gauge: Gauge) -> Iterator[Place]:
    yield place
    term = place.term
    for index, arg in enumerate(term.args[: _FORMULAS.get(term.op, len(term.args))]):
        is_exponent = index == 1 and term.op is Op.POW and bool(free_symbols(arg))
        if index != 1 or is_exponent or term.op not in (Op.POW, Op.ROOT, *BINDERS):
            stands_alone = term.op in _OF_WHOLES or is_exponent
            is_whole = stands_alone or (term.op is Op.NEG and place.is_whole)
            yield from places_in(
                Place(arg, ((term, index), *place.path), is_whole, _needed(place, index, gauge)),
                gauge,
            )


def _needed(place: Place, index: int, gauge: Gauge) -> complex | None:
    """What one argument has to be, for the place to have the value that it needs."""
    term, needed = place.term, place.needed
    if needed is None or term.op not in (Op.NEG, Op.ADD, Op.DIV, Op.ROOT, *_PRODUCTS):
        return None
    values = list(map(gauge, term.args))
    rest = [value for each, value in enumerate(values) if each != index and value is not None]
    if None in values:
        return None
    if term.op in (Op.NEG, Op.ADD):
        return -needed if term.op is Op.NEG else needed - sum(rest)
    with suppress(ArithmeticError):
        if term.op is Op.DIV:
            return rest[0] / needed if index else needed * rest[0]
        return needed ** rest[0] if term.op is Op.ROOT else needed / math.prod(rest)
    return None
