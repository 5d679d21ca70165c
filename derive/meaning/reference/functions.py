"""Powers and the named functions."""

from __future__ import annotations

import math
from collections.abc import Callable
from fractions import Fraction
from functools import reduce

from derive.meaning.reference.numbers import HALF, ONE, PI, TWO, ZERO, Number, exact, mp
from derive.meaning.reference.outcomes import Unclear, Undefined

LARGEST_ARGUMENT = 300  # bits; the exponential of more has too long an exponent
LARGEST_FACTORIAL = 2000  # beyond it, Stirling's series takes over


def _tame(x: Number) -> Number:
    if x.size > LARGEST_ARGUMENT or x.error > -4:
        raise Unclear("an argument that is too large or too vague")
    return x


def exp(x: Number) -> Number:
    result = Number(mp.exp(_tame(x).value))
    return result.blurred(x.error + result.size)


def ln(x: Number) -> Number:
    if x.sign() <= 0:
        raise Undefined("the logarithm of a number that is not positive")
    return Number(mp.ln(x.real().value), x.error - x.size + 1)


def _of_gentle_slope(name: str) -> Callable[[Number], Number]:
    """A function whose slope is at most about 1, or its own size."""

    def function(x: Number) -> Number:
        result = Number(getattr(mp, name)(_tame(x).value))
        return result.blurred(x.error + max(result.size, 0))

    return function


sin, cos, sinh, cosh = map(_of_gentle_slope, ("sin", "cos", "sinh", "cosh"))
_atan, _asinh, _erf = map(_of_gentle_slope, ("atan", "asinh", "erf"))


def whole_power(base: Number, count: int) -> Number:
    if count < 0:
        return ONE / whole_power(base, -count)
    if count == 0:
        return ONE
    if base.is_lost_in_error:
        return Number(mp.zero, max(base.size, base.error) * count)
    if count * abs(base.size) > 2**LARGEST_ARGUMENT:
        raise Unclear("too large a power")
    result = Number(base.value**count)
    return result.blurred(result.size + base.error - base.size + count.bit_length())


def root(x: Number, index: int) -> Number:
    """Odd roots of negative numbers are real."""
    sign = x.sign()
    if sign == 0:
        return Number(mp.zero, x.error / index)
    if sign < 0 and index % 2 == 0:
        raise Undefined("an even root of a negative number")
    result = Number(sign * mp.root(abs(x.value), index))
    return result.blurred(result.size + x.error - x.size + 1)


def rational_power(base: Number, exponent: Fraction) -> Number:
    rooted = base if exponent.denominator == 1 else root(base, exponent.denominator)
    return whole_power(rooted, exponent.numerator)


def power(base: Number, exponent: Number) -> Number:
    """Under an exponent that is not a written fraction, a negative base needs a whole one."""
    if base.is_zero():
        if exponent.sign() <= 0:
            raise Undefined("zero to a power that is not positive")
        return ZERO
    count = exponent.as_whole()
    return exp(exponent * ln(base)) if count is None else whole_power(base, count)


def modulus(x: Number) -> Number:
    return Number(abs(x.value), x.error)


def _argument(z: Number) -> Number:
    if z.is_zero():
        raise Undefined("the argument of zero")
    if z.is_real():
        return ZERO if z.sign() > 0 else PI
    return Number(mp.arg(z.value), z.error - z.size + 1)


def _asin(x: Number) -> Number:
    return TWO * _atan(x.real() / (ONE + root(ONE - x * x, 2)))


def _acosh(x: Number) -> Number:
    return TWO * _asinh(root((x - ONE) * HALF, 2))


def _floor(x: Number) -> Number:
    whole = x.real().as_whole()
    return exact(int(mp.floor(x.real().value)) if whole is None else whole)


def _factorial(x: Number) -> Number:
    count = x.whole()
    if count < 0:
        raise Undefined("the factorial of a negative number")
    if count <= LARGEST_FACTORIAL:
        return exact(math.factorial(count))
    return Number(mp.factorial(count))


def _binomial(top: Number, bottom: Number) -> Number:
    count = bottom.whole()
    if count < 0:
        raise Undefined("a negative number of choices")
    if count > LARGEST_FACTORIAL:
        return _factorial(top) / (_factorial(bottom) * _factorial(top - bottom))
    factors = ((top - exact(step)) / exact(step + 1) for step in range(count))
    return reduce(Number.__mul__, factors, ONE)


_OF_ONE: dict[str, Callable[[Number], Number]] = {
    "sin": sin,
    "cos": cos,
    "tan": lambda x: sin(x) / cos(x),
    "cot": lambda x: cos(x) / sin(x),
    "sec": lambda x: ONE / cos(x),
    "csc": lambda x: ONE / sin(x),
    "sinh": sinh,
    "cosh": cosh,
    "tanh": lambda x: sinh(x) / cosh(x),
    "coth": lambda x: cosh(x) / sinh(x),
    "sech": lambda x: ONE / cosh(x),
    "csch": lambda x: ONE / sinh(x),
    "asin": _asin,
    "acos": lambda x: PI * HALF - _asin(x),
    "atan": lambda x: _atan(x.real()),
    "asinh": lambda x: _asinh(x.real()),
    "acosh": _acosh,
    "atanh": lambda x: ln((ONE + x) / (ONE - x)) * HALF,
    "exp": exp,
    "ln": ln,
    "log10": lambda x: ln(x) / ln(exact(10)),
    "erf": lambda x: _erf(x.real()),
    "abs": modulus,
    "norm": modulus,
    "re": lambda z: z.re,
    "im": lambda z: z.im,
    "conj": lambda z: Number(mp.conj(z.value), z.error),
    "arg": _argument,
    "sign": lambda x: exact(x.sign()),
    "floor": _floor,
    "ceil": lambda x: -_floor(-x),
    "factorial": _factorial,
}
# With more than two arguments, these are folded from the left.
_OF_TWO: dict[str, Callable[[Number, Number], Number]] = {
    "max": lambda x, y: x if (x - y).sign() >= 0 else y,
    "min": lambda x, y: x if (x - y).sign() <= 0 else y,
    "log": lambda x, base: ln(x) / ln(base),
    "binomial": _binomial,
    "mod": lambda x, y: x - y * _floor(x / y),
    "gcd": lambda x, y: exact(math.gcd(x.whole(), y.whole())),
    "lcm": lambda x, y: exact(math.lcm(x.whole(), y.whole())),
}
NAMES = frozenset(_OF_ONE) | frozenset(_OF_TWO)


def applied(name: str, arguments: list[Number]) -> Number:
    if len(arguments) == 1 and name in _OF_ONE:
        return _OF_ONE[name](arguments[0])
    if len(arguments) > 1 and name in _OF_TWO:
        return reduce(_OF_TWO[name], arguments)
    raise Unclear(f"the function {name}")
