"""The values of the model: complex numbers of many digits, and vectors of them."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from fractions import Fraction
from typing import Any, TypeAlias

from flint import acb

Number: TypeAlias = Any  # an acb
Value: TypeAlias = Any  # a Number or a Vector
PRECISION = 256


class NoValue(Exception):
    """The model cannot evaluate the term here."""


class Vector:
    __slots__ = ("parts",)

    def __init__(self, parts: Iterable[Number]) -> None:
        self.parts = tuple(parts)
        self.parts += (acb(0),) * (3 - len(self.parts))
        if any(isinstance(part, Vector) for part in self.parts):
            raise NoValue

    def __add__(self, other: Value) -> Vector:
        if isinstance(other, Vector):
            return Vector(a + b for a, b in self._paired(other))
        if scalar(other).is_zero():
            return self
        raise NoValue

    def __neg__(self) -> Vector:
        return Vector(-part for part in self.parts)

    def __sub__(self, other: Value) -> Value:
        return self + -other

    def __rsub__(self, other: Value) -> Value:
        return -self + other

    def __mul__(self, other: Value) -> Vector:
        return Vector(part * scalar(other) for part in self.parts)

    def __truediv__(self, other: Value) -> Vector:
        return Vector(part / scalar(other) for part in self.parts)

    def __rtruediv__(self, other: Value) -> Vector:
        raise NoValue

    __radd__, __rmul__ = __add__, __mul__

    def _paired(self, other: Vector) -> Iterator[tuple[Number, Number]]:
        if len(self.parts) != len(other.parts):
            raise NoValue
        return zip(self.parts, other.parts, strict=True)

    def dot(self, other: Vector) -> Number:
        return sum((a * b for a, b in self._paired(other)), acb(0))

    def cross(self, other: Vector) -> Vector:
        a, b = self.parts, other.parts
        return Vector(a[j] * b[k] - a[k] * b[j] for j, k in ((1, 2), (2, 0), (0, 1)))


def scalar(value: Value) -> Number:
    if isinstance(value, Vector):
        raise NoValue
    return value


def parts_of(value: Value) -> tuple[Number, ...]:
    return value.parts if isinstance(value, Vector) else (value,)


def exact(value: Fraction | int) -> Number:
    return acb(value.numerator) / value.denominator


def middle(value: Value) -> Value:
    """Without the error bound, which iteration inflates."""
    return Vector(map(middle, value.parts)) if isinstance(value, Vector) else value.mid()


def size(value: Value) -> float:
    if isinstance(value, Vector):
        return math.hypot(*map(size, value.parts))
    found = abs(complex(value))
    if not found < math.inf:
        raise NoValue
    return found


def is_real(value: Value) -> bool:
    return all(abs(float(part.imag)) <= 1e-20 * size(part) for part in parts_of(value))


def real(value: Value) -> float:
    if not is_real(scalar(value)):
        raise NoValue
    return float(value.real)


def whole(value: Value) -> int:
    found = real(value)
    if abs(found) > 1e15 or abs(found - round(found)) > 1e-12:
        raise NoValue
    return round(found)


def gap(left: Value, right: Value, scale: float = 0.0) -> float:
    """How far apart two values are, for their size."""
    apart = size(left - right)
    return apart and apart / max(size(left), size(right), scale, apart / 2)
