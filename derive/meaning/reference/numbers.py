"""Real and complex numbers that know roughly how many of their digits are right.

Sizes and errors are kept as binary exponents. They are estimates, not enclosures.
"""

from __future__ import annotations

from fractions import Fraction
from math import inf
from typing import Any

import mpmath

from derive.meaning.reference.outcomes import Unclear, Undefined

PRECISION = 512  # bits: each numerical derivative uses up a third of them or more
MARGIN = 8  # a number stands clear of its error if it is this many bits above it
NEGLIGIBLE = -24  # what is lost in an error below this counts as zero; above it, as unclear

mp = mpmath.MPContext()
mp.prec = PRECISION


class Number:
    __slots__ = ("error", "size", "value")

    def __init__(self, value: Any, error: float = -inf) -> None:
        self.value = value
        self.size: float = mp.mag(value) if value else -inf
        self.error: float = max(error, self.size - PRECISION)

    def __repr__(self) -> str:
        return str(mp.nstr(self.value, 12))

    def __neg__(self) -> Number:
        return Number(-self.value, self.error)

    def __add__(self, other: Number) -> Number:
        return Number(self.value + other.value, max(self.error, other.error))

    def __sub__(self, other: Number) -> Number:
        return Number(self.value - other.value, max(self.error, other.error))

    def __mul__(self, other: Number) -> Number:
        error = max(self.error + max(other.size, other.error), other.error + self.size)
        return Number(self.value * other.value, error)

    def __truediv__(self, other: Number) -> Number:
        if other.is_zero():
            raise Undefined("a division by zero")
        error = max(self.error, other.error + self.size - other.size) - other.size + 1
        return Number(self.value / other.value, error)

    def blurred(self, error: float) -> Number:
        return Number(self.value, max(self.error, error))

    @property
    def is_lost_in_error(self) -> bool:
        return self.size <= self.error + MARGIN

    def is_zero(self) -> bool:
        if self.is_lost_in_error and self.error > NEGLIGIBLE:
            raise Unclear("too close to call")
        return self.is_lost_in_error

    @property
    def re(self) -> Number:
        return Number(self.value.real, self.error)

    @property
    def im(self) -> Number:
        return Number(self.value.imag, self.error)

    def is_real(self) -> bool:
        return isinstance(self.value, mp.mpf) or self.im.is_zero()

    def real(self) -> Number:
        if not self.is_real():
            raise Unclear("a complex number where a real one is expected")
        return self if isinstance(self.value, mp.mpf) else self.re

    def sign(self) -> int:
        real = self.real()
        return 0 if real.is_zero() else 1 if real.value > 0 else -1

    def as_whole(self) -> int | None:
        if self.size > PRECISION // 2:
            raise Unclear("too large to tell whether it is whole")
        nearest = int(mp.nint(self.value.real))
        return nearest if (self - exact(nearest)).is_zero() else None

    def whole(self) -> int:
        nearest = self.as_whole()
        if nearest is None:
            raise Undefined("not a whole number")
        return nearest

    def nearest_fraction(self, largest_denominator: int) -> Fraction:
        scale = 2**128
        return Fraction(int(self.value.real * scale), scale).limit_denominator(largest_denominator)


def exact(value: int | Fraction) -> Number:
    top = mp.mpf(value.numerator)
    return Number(top if value.denominator == 1 else top / value.denominator)


def power_of_two(exponent: float) -> Number:
    return Number(mp.ldexp(1, int(exponent)))


ZERO, ONE, TWO, HALF = exact(0), exact(1), exact(2), exact(Fraction(1, 2))
PI, IMAGINARY = Number(+mp.pi), Number(mp.mpc(0, 1))
