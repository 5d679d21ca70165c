"""Vectors of R³, and the arithmetic that they share with numbers."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import reduce

from derive.meaning.reference.numbers import ONE, ZERO, Number
from derive.meaning.reference.outcomes import Unclear


@dataclass(frozen=True, slots=True)
class Vector:
    parts: tuple[Number, ...]

    def each(self, function: Callable[[Number], Number]) -> Vector:
        return type(self)(tuple(map(function, self.parts)))

    def __neg__(self) -> Vector:
        return self.each(Number.__neg__)

    @property
    def size(self) -> float:
        return max(part.size for part in self.parts)

    @property
    def error(self) -> float:
        return max(part.error for part in self.parts)

    def blurred(self, error: float) -> Vector:
        return self.each(lambda part: part.blurred(error))

    def dot(self, other: Vector) -> Number:
        return reduce(Number.__add__, map(Number.__mul__, self.parts, other.parts))

    def cross(self, other: Vector) -> Vector:
        (a, b, c), (x, y, z) = self.parts, other.parts
        return Vector((b * z - c * y, c * x - a * z, a * y - b * x))


Value = Number | Vector


def scalar(value: Value) -> Number:
    if isinstance(value, Vector):
        raise Unclear("a vector where a number is expected")
    return value


def vector(value: Value) -> Vector:
    """The number zero may stand for the null vector."""
    if isinstance(value, Vector):
        return value
    if not value.is_zero():
        raise Unclear("a number where a vector is expected")
    return Vector((ZERO, ZERO, ZERO))


def parts_of(value: Value) -> tuple[Number, ...]:
    return value.parts if isinstance(value, Vector) else (value,)


def plus(left: Value, right: Value) -> Value:
    if isinstance(left, Number) and isinstance(right, Number):
        return left + right
    return type(vector(left))(tuple(map(Number.__add__, vector(left).parts, vector(right).parts)))


def minus(left: Value, right: Value) -> Value:
    return plus(left, -right)


def times(left: Value, right: Value) -> Value:
    if isinstance(left, Vector):
        return left.each(scalar(right).__mul__)
    return right.each(left.__mul__) if isinstance(right, Vector) else left * right


def over(top: Value, bottom: Number) -> Value:
    return top.each(lambda part: part / bottom) if isinstance(top, Vector) else top / bottom


def total(values: Iterable[Value]) -> Value:
    return reduce(plus, list(values) or [ZERO])


def product(values: Iterable[Value]) -> Value:
    return reduce(times, list(values) or [ONE])


def is_lost_in_error(value: Value) -> bool:
    return all(part.is_lost_in_error for part in parts_of(value))
