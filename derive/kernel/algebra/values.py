"""Real numbers, complex numbers and vectors, as one, two or three rational functions."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

from derive.kernel.algebra import elementary, functions
from derive.kernel.algebra.polynomial import NONZERO, Quotient
from derive.kernel.algebra.powers import real_power
from derive.kernel.algebra.ring import Algebra
from derive.kernel.algebra.signs import strict_sign
from derive.kernel.judgement import GiveUp, unsupported
from derive.kernel.reasons import Reason


@dataclass(slots=True)
class Value:
    parts: tuple[Quotient, ...]

    @property
    def is_vector(self) -> bool:
        return len(self.parts) == 3

    @property
    def is_real(self) -> bool:
        return len(self.parts) == 1

    @property
    def real(self) -> Quotient:
        if len(self.parts) == 1 or (len(self.parts) == 2 and self.parts[1].is_zero):
            return self.parts[0]
        raise (
            GiveUp(Reason.MISMATCH)
            if self.is_vector
            else unsupported("this use of a complex number")
        )

    def each(self, function: Callable[[Quotient], Quotient]) -> Value:
        return Value(tuple(map(function, self.parts)))

    def __neg__(self) -> Value:
        return self.each(Quotient.__neg__)

    def __add__(self, other: Value) -> Value:
        if len(self.parts) == len(other.parts) == 1:
            return Value((self.parts[0] + other.parts[0],))
        short, long = sorted((self.parts, other.parts), key=len)
        if len(short) < len(long) == 3 and not all(part.is_zero for part in short):
            raise GiveUp(Reason.MISMATCH)
        return Value(tuple(map(Quotient.__add__, short, long)) + long[len(short) :])

    def __mul__(self, other: Value) -> Value:
        if len(self.parts) == len(other.parts) == 1:
            return Value((self.parts[0] * other.parts[0],))
        if self.is_real or other.is_real:
            scalar, rest = (self, other) if self.is_real else (other, self)
            return rest.each(scalar.parts[0].__mul__)
        if self.is_vector or other.is_vector:
            raise unsupported("a product of vectors that is neither a dot nor a cross product")
        (a, b), (c, d) = self.parts, other.parts
        return Value((a * c - b * d, a * d + b * c))

    def dot(self, other: Value) -> Quotient:
        first, *rest = map(Quotient.__mul__, self.parts, other.parts)
        return sum(rest, first)

    def cross(self, other: Value) -> Value:
        if not (self.is_vector and other.is_vector):
            raise GiveUp(Reason.MISMATCH)
        (a, b, c), (x, y, z) = self.parts, other.parts
        return Value((b * z - c * y, c * x - a * z, a * y - b * x))


def scalar(value: Quotient) -> Value:
    return Value((value,))


def divided(algebra: Algebra, top: Value, bottom: Value) -> Value:
    if bottom.is_vector:
        raise GiveUp(Reason.MISMATCH)
    if bottom.is_real:
        size = bottom.parts[0]
    else:
        size = algebra.tidy(bottom.dot(bottom))
        top = top * Value((bottom.parts[0], -bottom.parts[1]))
    algebra.require(size, NONZERO)
    return top.each(lambda part: part / size)


def raised(algebra: Algebra, base: Value, exponent: Value) -> Value:
    if not exponent.is_real:
        return applied(
            algebra, "exp", [exponent * scalar(elementary.logarithm(algebra, base.real))]
        )
    if base.is_real:
        return scalar(real_power(algebra, base.real, exponent.real))
    count = exponent.real.rational
    if base.is_vector:
        if count != 2:
            raise GiveUp(Reason.MISMATCH)
        return scalar(base.dot(base))
    if count is None or count.q != 1 or abs(count) > 10_000:
        return scalar(real_power(algebra, base.real, exponent.real))
    result = scalar(algebra.one)
    for bit in bin(abs(int(count.p)))[2:]:
        result = result * result
        result = (result * base if bit == "1" else result).each(algebra.tidy)
    return result if count >= 0 else divided(algebra, scalar(algebra.one), result)


def applied(algebra: Algebra, name: str, args: list[Value]) -> Value:
    z = args[0]
    if len(args) > 1 or (z.is_real and name != "arg"):
        return scalar(elementary.applied(algebra, name, [arg.real for arg in args]))
    if name in ("abs", "norm"):
        return scalar(functions.root(algebra, z.dot(z), 2))
    if z.is_vector:
        raise GiveUp(Reason.MISMATCH)
    x, y = (*z.parts, algebra.zero)[:2]
    match name:
        case "re" | "im":
            return scalar(x if name == "re" else y)
        case "conj":
            return Value((x, -y))
        case "exp":
            return Value(functions.cos_sin(algebra, y)) * scalar(functions.exponential(algebra, x))
        case "cos" | "sin":
            c, s = functions.cos_sin(algebra, x)
            ch, sh = (elementary.applied(algebra, each, [y]) for each in ("cosh", "sinh"))
            return Value((c * ch, -(s * sh)) if name == "cos" else (s * ch, c * sh))
        case "arg":
            return scalar(_argument(algebra, x, y))
    return scalar(elementary.applied(algebra, name, [z.real]))


def _argument(algebra: Algebra, x: Quotient, y: Quotient) -> Quotient:
    if strict_sign(algebra, x) > 0:
        return functions.odd_function(algebra, "atan", y / x)
    if side := strict_sign(algebra, y):
        right_angle = algebra.pi.value.scaled(elementary.HALF * side)
        return right_angle - functions.odd_function(algebra, "atan", x / y)
    raise unsupported("the argument of a complex number in an unknown quadrant")
