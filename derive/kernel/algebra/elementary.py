"""The named real functions, with the conditions under which each is defined."""

from __future__ import annotations

from collections.abc import Callable, Sequence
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
    if name in _RATIOS:
        return _ratio(algebra, name, args[0])
    if name not in _OF_ONE:
        raise unsupported(name)
    return _OF_ONE[name](algebra, args[0])


def _ratio(algebra: Algebra, name: str, x: Quotient) -> Quotient:
    """A circular or hyperbolic function."""
    one = algebra.one
    if name.endswith("h"):
        up = functions.exponential(algebra, x)
        even, odd = (up + one / up).scaled(HALF), (up - one / up).scaled(HALF)
    else:
        even, odd = functions.cos_sin(algebra, x)
    top, bottom = ({"c": even, "s": odd, "1": one}[letter] for letter in _RATIOS[name])
    return top if bottom is one else algebra.divide(top, algebra.tidy(bottom))


def _sign(algebra: Algebra, x: Quotient) -> Quotient:
    if x.is_zero:
        return x
    algebra.needs.append(x.top)
    return functions.absolute(algebra, x) / x


def _asin(algebra: Algebra, x: Quotient) -> Quotient:
    algebra.require(algebra.one - x * x, NONNEGATIVE)
    return functions.odd_function(algebra, "asin", x)


def _acos(algebra: Algebra, x: Quotient) -> Quotient:
    return -_asin(algebra, x) + algebra.pi.value.scaled(HALF)


def _asinh(algebra: Algebra, x: Quotient) -> Quotient:
    return logarithm(algebra, x + square_root(algebra, x * x + algebra.one))


def _acosh(algebra: Algebra, x: Quotient) -> Quotient:
    algebra.require(x - algebra.one, NONNEGATIVE)
    return logarithm(algebra, x + square_root(algebra, x * x - algebra.one))


def _atanh(algebra: Algebra, x: Quotient) -> Quotient:
    return logarithm(algebra, algebra.divide(algebra.one + x, algebra.one - x)).scaled(HALF)


def _log10(algebra: Algebra, x: Quotient) -> Quotient:
    return logarithm(algebra, x) / logarithm(algebra, algebra.constant(10))


def _factorial(algebra: Algebra, x: Quotient) -> Quotient:
    algebra.require(x, NONNEGATIVE)
    return functions.factorial(algebra, x)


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


_OF_ONE: dict[str, Callable[[Algebra, Quotient], Quotient]] = {
    "exp": functions.exponential,
    "ln": logarithm,
    "log10": _log10,
    "abs": functions.absolute,
    "norm": functions.absolute,
    "re": lambda _, x: x,
    "conj": lambda _, x: x,
    "im": lambda algebra, _: algebra.zero,
    "sign": _sign,
    "asin": _asin,
    "acos": _acos,
    "atan": lambda algebra, x: functions.odd_function(algebra, "atan", x),
    "erf": lambda algebra, x: functions.odd_function(algebra, "erf", x),
    "asinh": _asinh,
    "acosh": _acosh,
    "atanh": _atanh,
    "factorial": _factorial,
    "floor": _floor,
    "ceil": lambda algebra, x: -_floor(algebra, -x),
}
