"""The terms whose value needs no calculus."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Mapping
from fractions import Fraction
from functools import lru_cache, reduce

from derive.meaning.reference import functions
from derive.meaning.reference.matrices import OF_A_MATRIX, Matrix, determinant, multiplied
from derive.meaning.reference.numbers import IMAGINARY, ONE, PI, ZERO, Number, exact
from derive.meaning.reference.outcomes import Infinite, Unclear, Undefined, Work
from derive.meaning.reference.values import (
    Value,
    Vector,
    is_lost_in_error,
    scalar,
    times,
    vector,
)
from derive.meaning.scope import POLAR, THETA
from derive.notation import units
from derive.terms.operators import SIGNS, Op
from derive.terms.term import EULER, INFINITY, Term, free_symbols

_CONSTANTS = {"pi": PI, "e": functions.exp(ONE), "i": IMAGINARY}


@lru_cache(maxsize=1024)
def _written(digits: str) -> Number:
    return exact(Fraction(digits))


class Arithmetic(ABC):
    work: Work
    _bound: Mapping[Term, Value]  # the variables that binders and derivatives have moved

    @abstractmethod
    def value(self, term: Term) -> Value: ...

    def number(self, term: Term) -> Number:
        return scalar(self.value(term))

    def _digits(self, term: Term) -> Value:
        return _written(term.data)

    def _constant(self, term: Term) -> Value:
        if term == INFINITY:
            raise Infinite(1)
        return _CONSTANTS[term.data]

    def _basis(self, term: Term) -> Value:
        if term.data not in POLAR:
            return Vector(tuple(ONE if axis == term.data else ZERO for axis in "xyz"))
        cos, sin = functions.cos(self.number(THETA)), functions.sin(self.number(THETA))
        return Vector((cos, sin, ZERO) if term.data == "r" else (-sin, cos, ZERO))

    def _unit(self, term: Term) -> Value:
        unit = units.unit(term.data)
        if unit.offset or unit.is_logarithmic:
            raise Unclear("a unit that no factor converts")
        return exact(unit.factor) * functions.whole_power(PI, unit.pi_power)

    def _negative(self, term: Term) -> Value:
        try:
            return -self.value(term.args[0])
        except Infinite as infinity:
            raise Infinite(-infinity.sign) from None

    def _product(self, term: Term) -> Value:
        return reduce(multiplied, map(self.value, term.args))

    def _column(self, term: Term) -> Value:
        if len(term.args) > 3:
            raise Unclear("more than three components")
        return Vector((*map(self.number, term.args), ZERO, ZERO)[:3])

    def _matrix(self, term: Term) -> Value:
        if len(term.args) != int(term.data.split()[1]) ** 2:
            raise Unclear("a matrix that is not square")
        matrix = Matrix(tuple(map(self.number, term.args)))
        return determinant(matrix.rows) if term.data.startswith("vmatrix") else matrix

    def _piecewise(self, term: Term) -> Value:
        for value, condition in zip(term.args[::2], term.args[1::2], strict=True):
            if self._meets(condition):
                return self.value(value)
        raise Undefined("no case applies")

    def _meets(self, condition: Term) -> bool:
        if condition.op in (Op.AND, Op.OR):
            return (all if condition.op is Op.AND else any)(map(self._meets, condition.args))
        sign = (self.number(condition.args[0]) - self.number(condition.args[1])).sign()
        self.work.corners += not sign and bool(free_symbols(condition))
        return sign in SIGNS[condition.op]

    def _dot(self, term: Term) -> Value:
        left, right = map(self.value, term.args)
        if isinstance(left, Vector) and isinstance(right, Vector):
            return left.dot(right)
        return times(left, right)

    def _cross(self, term: Term) -> Value:
        left, right = map(self.value, term.args)
        if term.op is Op.CROSS or (isinstance(left, Vector) and isinstance(right, Vector)):
            return vector(left).cross(vector(right))
        return times(left, right)

    def _power(self, term: Term) -> Value:
        exponent = self.number(term.args[1])
        if term.op is Op.ROOT:
            exponent = ONE / exponent
        elif term.args[0] == EULER:
            return functions.exp(exponent)
        base = self.value(term.args[0])
        if isinstance(base, Matrix):
            return base.power(exponent.whole())
        if isinstance(base, Vector) and exponent.as_whole() == 2:
            return base.dot(base)
        if is_lost_in_error(base) and exponent.as_whole() is None:
            self.work.corners += 1
        symbols = free_symbols(term.args[1])
        if (fraction := None if symbols else _as_fraction(exponent)) is not None:
            return functions.rational_power(scalar(base), fraction)
        if all(each in self._bound for each in symbols) and exponent.size == ZERO.size:
            return ONE  # the first term of Σ xᵏ, even at x = 0
        return functions.power(scalar(base), exponent)

    def _function(self, term: Term) -> Value:
        first = self.value(term.args[0])
        if isinstance(first, Matrix) and term.data in OF_A_MATRIX:
            return OF_A_MATRIX[term.data](first)
        self.work.corners += term.data in ("abs", "norm") and is_lost_in_error(first)
        if isinstance(first, Vector) and term.data in ("abs", "norm"):
            return functions.root(first.dot(first), 2)
        return functions.applied(term.data, list(map(self.number, term.args)))


def _as_fraction(x: Number) -> Fraction | None:
    if x.size > 64:
        return None
    fraction = x.nearest_fraction(1000)
    return fraction if (x - exact(fraction)).is_zero() else None
