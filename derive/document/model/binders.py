"""The meaning of integrals, sums, limits and evaluation bars."""

from __future__ import annotations

import operator
from functools import reduce

from flint import acb

from derive.document.model.functions import NEARBY
from derive.document.model.generic import generic
from derive.document.model.methods import (
    MOST_TERMS,
    Function,
    integral,
    integral_to_infinity,
    limit,
    series,
)
from derive.document.model.point import Meaning, Point
from derive.document.model.values import NoValue, Value, scalar, size, whole
from derive.terms.operators import Op
from derive.terms.term import INFINITY, MINUS_INFINITY, Term

COSTLY = (Op.INTEGRAL, Op.LIMIT, Op.SUM)  # each takes many values, and comes out roughly
_DIRECTIONS = {INFINITY: 1, MINUS_INFINITY: -1}


def _body(point: Point, term: Term) -> Function:
    body, variable = term.args[:2]
    return lambda value: point.moved({variable: value})(body)


def _at(point: Point, term: Term, end: Term) -> Value:
    if direction := _DIRECTIONS.get(end):
        return limit(lambda small: _body(point, term)(direction / small))
    return _body(point, term)(point(end))


def _integral(point: Point, term: Term) -> Value:
    body, (low, high) = _body(point, term), term.args[2:]
    if low not in _DIRECTIONS and high not in _DIRECTIONS:
        return integral(body, scalar(point(low)), scalar(point(high)))
    finite = next((scalar(point(end)) for end in (low, high) if end not in _DIRECTIONS), acb(0))
    down, up = (
        integral_to_infinity(body, finite, _DIRECTIONS[end]) if end in _DIRECTIONS else acb(0)
        for end in (low, high)
    )
    return up - down


def _antiderivative(point: Point, term: Term) -> Value:
    """Known only near the base point, and up to a constant."""
    body, variable = term.args
    base = point.base or point
    shift = point(variable) - base(variable)
    if size(shift) > NEARBY:
        raise NoValue
    point.world.drawn[term] = None
    return (point(body) + base(body)) * (shift / 2) + generic(term, point.world.seed)


def _indices(point: Point, term: Term) -> range:
    low, high = (whole(point(end)) for end in term.args[2:])
    if not 0 <= high - low <= MOST_TERMS:
        raise NoValue
    return range(low, high + 1)


def _sum(point: Point, term: Term) -> Value:
    body = _body(point, term)
    if term.args[3] == INFINITY:
        return series(lambda index: body(acb(index)), whole(point(term.args[2])))
    return reduce(operator.add, (body(acb(index)) for index in _indices(point, term)))


def _product(point: Point, term: Term) -> Value:
    return reduce(operator.mul, map(_body(point, term), map(acb, _indices(point, term))))


def _limit(point: Point, term: Term) -> Value:
    if (end := term.args[2]) in _DIRECTIONS:
        return _at(point, term, end)
    side = -1 if term.data == "-" else 1
    return limit(lambda small: _body(point, term)(point(end) + side * small))


INTEGRALS: dict[Op, Meaning] = {
    Op.AT: lambda point, term: _at(point, term, term.args[2]),
    Op.BRACKET: lambda point, term: _at(point, term, term.args[3]) - _at(point, term, term.args[2]),
    Op.INTEGRAL: _integral,
    Op.ANTIDERIVATIVE: _antiderivative,
    Op.SUM: _sum,
    Op.PRODUCT: _product,
    Op.LIMIT: _limit,
}
