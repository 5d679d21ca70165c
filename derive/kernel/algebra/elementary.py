"""The named real functions, with the conditions under which each is defined."""

from __future__ import annotations

from collections.abc import Sequence
from math import gcd, lcm

from flint import arb, fmpq

from derive.kernel.algebra import functions
from derive.kernel.algebra.balls import Point, Undefined
from derive.kernel.algebra.polynomial import NONNEGATIVE, POSITIVE, Quotient
from derive.kernel.algebra.ring import Algebra
from derive.kernel.judgement import unsupported

HALF = fmpq(1, 2)
_RATIOS = {
    "cos": "c1", "sin": "s1", "tan": "sc", "cot": "cs", "sec": "1c", "csc": "1s",
    "cosh": "c1", "sinh": "s1", "tanh": "sc", "coth": "cs", "sech": "1c", "csch": "1s",
}  # fmt: skip


def logarithm(algebra: Algebra, x: Quotient) -> Quotient:
    algebra.require(x, POSITIVE)
    return functions.log_of_size(algebra, x)


def square_root(algebra: Algebra, x: Quotient) -> Quotient:
    algebra.require(x, NONNEGATIVE)
    return functions.root(algebra, x, 2)


def applied(algebra: Algebra, name: str, args: Sequence[Quotient]) -> Quotient:
    if len(args) > 1:
        return _of_several(algebra, name, args)
    x, one = args[0], algebra.one
    if name in _RATIOS:
        if name.endswith("h"):
            up = functions.exponential(algebra, x)
            even, odd = (up + one / up).scaled(HALF), (up - one / up).scaled(HALF)
        else:
            even, odd = functions.cos_sin(algebra, x)
        top, bottom = ({"c": even, "s": odd, "1": one}[letter] for letter in _RATIOS[name])
        return top if bottom is one else algebra.divide(top, algebra.tidy(bottom))
    match name:
        case "exp":
            return functions.exponential(algebra, x)
        case "ln":
            return logarithm(algebra, x)
        case "log10":
            return logarithm(algebra, x) / logarithm(algebra, algebra.constant(10))
        case "abs" | "norm":
            return functions.absolute(algebra, x)
        case "re" | "conj":
            return x
        case "im":
            return algebra.zero
        case "sign":
            if x.is_zero:
                return x
            algebra.needs.append(x.top)
            return functions.absolute(algebra, x) / x
        case "asin" | "acos":
            algebra.require(one - x * x, NONNEGATIVE)
            angle = functions.odd_function(algebra, "asin", x)
            return angle if name == "asin" else algebra.pi.value.scaled(HALF) - angle
        case "atan" | "erf":
            return functions.odd_function(algebra, name, x)
        case "asinh":
            return functions.log_of_size(
                algebra, _positive(algebra, x + square_root(algebra, x * x + one))
            )
        case "acosh":
            algebra.require(x - one, NONNEGATIVE)
            return functions.log_of_size(
                algebra, _positive(algebra, x + square_root(algebra, x * x - one))
            )
        case "atanh":
            return logarithm(algebra, algebra.divide(one + x, one - x)).scaled(HALF)
        case "factorial":
            algebra.require(x, NONNEGATIVE)
            return functions.factorial(algebra, x)
        case "floor":
            return _floor(algebra, x)
        case "ceil":
            return -_floor(algebra, -x)
    raise unsupported(name)


def _positive(algebra: Algebra, x: Quotient) -> Quotient:
    algebra.require(x, POSITIVE)
    return x


def _floor(algebra: Algebra, x: Quotient) -> Quotient:
    if not algebra.inputs(x):
        try:
            value = Point(algebra).of(x)
            whole = value.floor() if isinstance(value, fmpq) else arb(value).floor().unique_fmpz()
        except Undefined:
            whole = None
        if whole is not None:
            return algebra.constant(whole)
    raise unsupported("the integer part of a variable")


def _of_several(algebra: Algebra, name: str, args: Sequence[Quotient]) -> Quotient:
    x, y = args[0], args[1] if len(args) == 2 else _of_several(algebra, name, args[1:])
    if name in ("max", "min"):
        gap = functions.absolute(algebra, x - y)
        return (x + y + (gap if name == "max" else -gap)).scaled(HALF)
    if name == "log":
        return algebra.divide(logarithm(algebra, x), logarithm(algebra, y))
    count = y.rational
    if name == "binomial":
        if count is not None and count.q == 1 and 0 <= count <= 200:
            result = algebra.one
            for step in range(int(count.p)):
                result *= (x - algebra.constant(step)).scaled(fmpq(1, step + 1))
            return result
        top, left, right = (applied(algebra, "factorial", [each]) for each in (x, y, x - y))
        return top / (left * right)
    first = x.rational
    if name == "mod" and first is not None and count:
        return algebra.constant(first - count * (first / count).floor())
    if (
        name in ("gcd", "lcm")
        and first is not None
        and count is not None
        and first.q == count.q == 1
    ):
        return algebra.constant((gcd if name == "gcd" else lcm)(int(first.p), int(count.p)))
    raise unsupported(name)
