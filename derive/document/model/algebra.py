"""The meaning of numbers, units, vectors and the usual functions."""

from __future__ import annotations

import math
import operator
from collections.abc import Callable
from fractions import Fraction
from functools import lru_cache, reduce

from flint import acb

from derive.document.model.point import Meaning, Point
from derive.document.model.values import (
    NoValue,
    Number,
    Value,
    Vector,
    exact,
    is_real,
    real,
    scalar,
    size,
    whole,
)
from derive.meaning.scope import POLAR, THETA
from derive.notation.units import unit
from derive.terms.operators import SIGNS, Op
from derive.terms.term import EULER, INFINITY, PI, Term, rational_value


def _number(_: Point, term: Term) -> Number:
    return _written(term.data)


@lru_cache(maxsize=256)
def _written(digits: str) -> Number:
    return acb(int(digits)) if digits.isdigit() and len(digits) < 99 else acb(digits)


def _constant(_: Point, term: Term) -> Number:
    if term == INFINITY:
        raise NoValue
    return acb.pi() if term == PI else acb(1).exp() if term == EULER else acb(0, 1)


def _unit(_: Point, term: Term) -> Number:
    found = unit(term.data)
    if found.offset or found.is_logarithmic:
        raise NoValue
    return exact(found.factor) * acb.pi() ** found.pi_power


def _basis(point: Point, term: Term) -> Vector:
    if term.data in POLAR:
        sine, cosine = scalar(point(THETA)).sin_cos()
        return Vector((cosine, sine) if term.data == "r" else (-sine, cosine))
    return Vector(acb(int(axis == term.data)) for axis in "xyz")


def _fold(operation: Callable[[Value, Value], Value]) -> Meaning:
    return lambda point, term: reduce(operation, map(point, term.args))


def _dot(left: Value, right: Value) -> Value:
    return (
        left.dot(right) if isinstance(left, Vector) and isinstance(right, Vector) else left * right
    )


def _cross(left: Value, right: Value) -> Value:
    are_vectors = isinstance(left, Vector) and isinstance(right, Vector)
    return left.cross(right) if are_vectors else left * right


def _raised(base: Value, exponent: Fraction) -> Number:
    """An odd root of a negative number is real, and the square of a vector is that of its length."""
    if isinstance(base, Vector):
        return _raised(base.dot(base), exponent / 2)
    if exponent.denominator == 1:
        return base**exponent.numerator
    if exponent.denominator % 2 and is_real(base) and base.real < 0:
        return (-base) ** exact(exponent) * (-1) ** (exponent.numerator % 2)
    return base.mid() ** exact(exponent)


def _power(point: Point, term: Term) -> Number:
    base, exponent = term.args
    if exponent.op is Op.NUM and len(exponent.data) == 1 and base.op is Op.SYM:
        return point(base) ** int(exponent.data)
    if base == EULER:
        return scalar(point(exponent)).exp()
    if (written := rational_value(exponent)) is not None:
        return _raised(point(base), written)
    return scalar(point(base)) ** scalar(point(exponent))


def _root(point: Point, term: Term) -> Number:
    radicand, index = term.args
    if written := rational_value(index):
        return _raised(scalar(point(radicand)), 1 / written)
    return scalar(point(radicand)) ** (1 / scalar(point(index)))


def _signed(upper: int) -> Meaning:
    """± takes each sign in turn, from seed to seed."""
    return lambda point, term: point(term.args[0]) * acb(upper * (-1) ** point.world.seed)


def _floor(value: Number) -> Number:
    return acb((value.real + 1e-40).mid().floor())


def _factorial(value: Number) -> Number:
    if size(value) > 1e4:
        raise NoValue
    return (value + 1).gamma()


_METHODS = (
    "sin cos tan cot sec csc sinh cosh tanh coth sech csch asin acos atan asinh acosh atanh exp erf"
)
_FUNCTIONS: dict[str, Callable[..., Number]] = {
    **{name: operator.methodcaller(name) for name in _METHODS.split()},
    "ln": lambda x: x.mid().log(),
    "log": lambda x, base: x.log() / base.log(),
    "acot": lambda x: (1 / x).atan(),
    "asec": lambda x: (1 / x).acos(),
    "acsc": lambda x: (1 / x).asin(),
    "abs": lambda x: acb(abs(x)),
    "norm": lambda x: acb(abs(x)),
    "re": lambda z: acb(z.real),
    "im": lambda z: acb(z.imag),
    "conj": lambda z: z.conjugate(),
    "arg": lambda z: acb(z.mid().arg()),
    "sign": lambda x: acb((real(x) > 0) - (real(x) < 0)),
    "floor": _floor,
    "ceil": lambda x: -_floor(-x),
    "factorial": _factorial,
    "binomial": lambda n, k: _factorial(n) * (k + 1).rgamma() * (n - k + 1).rgamma(),
    "max": lambda *values: max(values, key=real),
    "min": lambda *values: min(values, key=real),
    "mod": lambda x, y: x - y * _floor(x / y),
    "gcd": lambda *values: acb(math.gcd(*map(whole, values))),
    "lcm": lambda *values: acb(math.lcm(*map(whole, values))),
}


def _function(point: Point, term: Term) -> Number:
    values = list(map(point, term.args))
    if term.data in ("abs", "norm") and isinstance(values[0], Vector):
        return values[0].dot(values[0]).sqrt()
    if term.data not in _FUNCTIONS:
        raise NoValue
    return _FUNCTIONS[term.data](*map(scalar, values))


def _holds(point: Point, condition: Term) -> bool:
    if condition.op in (Op.AND, Op.OR):
        return (all if condition.op is Op.AND else any)(
            _holds(point, each) for each in condition.args
        )
    if condition.op not in SIGNS:
        raise NoValue
    gap = real(point(condition.args[0]) - point(condition.args[1]))
    return (gap > 0) - (gap < 0) in SIGNS[condition.op]


def _by_cases(point: Point, term: Term) -> Value:
    for value, condition in zip(term.args[::2], term.args[1::2], strict=True):
        if _holds(point, condition):
            return point(value)
    raise NoValue


ALGEBRA: dict[Op, Meaning] = {
    Op.NUM: _number,
    Op.CONST: _constant,
    Op.UNIT: _unit,
    Op.BASIS: _basis,
    Op.COLUMN: lambda point, term: Vector(map(point, term.args)),
    Op.ADD: _fold(operator.add),
    Op.MUL: _fold(operator.mul),
    Op.QUANTITY: _fold(operator.mul),
    Op.DIV: _fold(operator.truediv),
    Op.CDOT: _fold(_dot),
    Op.TIMES: _fold(_cross),
    Op.CROSS: _fold(_cross),
    Op.NEG: lambda point, term: -point(term.args[0]),
    Op.PM: _signed(1),
    Op.MP: _signed(-1),
    Op.POW: _power,
    Op.ROOT: _root,
    Op.FN: _function,
    Op.PIECEWISE: _by_cases,
}
