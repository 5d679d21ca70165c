"""Derivatives, integrals, limits and series of functions that can only be sampled."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import cache
from itertools import pairwise
from math import comb, inf, prod

from derive.meaning.reference.numbers import (
    HALF,
    MARGIN,
    ONE,
    PRECISION,
    ZERO,
    Number,
    exact,
    mp,
    power_of_two,
)
from derive.meaning.reference.outcomes import Infinite, Unclear, Undefined
from derive.meaning.reference.values import Value, Vector, minus, over, plus, times, total

Function = Callable[[Number], Value]
End = Number | int  # a point, or ±1 for ±∞

ACCURATE = 64  # bits at which a quadrature or a series stops
ROUGH = 12  # bits without which nothing is said to converge
QUADRATURE_LEVELS = 6
DEGREE = 20  # of the polynomial in 1/n that extrapolates a series
MOST_TERMS = 400
# A limit is sampled at these distances. Their factors are irregular, so that no period fits them.
_APPROACH = [(10 * (n + 1), Fraction(101 + 7 * n * n % 5, 103)) for n in range(1, 8)]


def derivative(function: Function, x: Number, order: int, centre: Value) -> Value:
    """The mean of a difference quotient from the left and of one from the right."""
    scale = max(centre.size, 0)
    bits = min(scale - centre.error, PRECISION) // (order + 2)
    if bits < ROUGH:
        raise Unclear("too few digits for a derivative")
    step = power_of_two(-bits + (0 if x.is_lost_in_error else min(x.size, 0)))
    offsets = (Fraction(2 * place - order - 1, 2) for place in range(order + 2))
    samples = [function(x + step * exact(offset)) if offset else centre for offset in offsets]
    for _ in range(order):
        samples = [over(minus(after, before), step) for before, after in pairwise(samples)]
    left, right = samples
    rate, jump = times(plus(left, right), HALF), minus(right, left)
    if jump.size > max(max(scale, rate.size) - bits / 2, jump.error + MARGIN):
        raise Unclear("a corner")
    return rate.blurred(max(scale, rate.size, jump.size + bits) - 2 * bits + MARGIN)


@cache
def _nodes(level: int) -> list[tuple[Number, Number]]:
    """The nodes that a level of the double-exponential rule adds on (0, ∞), with their weights."""
    reach, step = 9 * 2**level, mp.ldexp(1, -level - 1)
    found = []
    for place in range(-reach, reach + 1):
        if level == 0 or place % 2:
            node = mp.exp(mp.pi / 2 * mp.sinh(place * step))
            found.append((Number(node), Number(node * mp.pi / 2 * mp.cosh(place * step) * step)))
    return found


def _over_the_half_line(function: Function) -> Value:
    terms = [times(function(node), weight) for node, weight in _nodes(0)]
    estimate, scale = total(terms), max(term.size for term in terms)
    tail = max(terms[0].size, terms[-1].size)
    if tail > scale - ROUGH:
        raise Unclear("an integrand that does not die out")
    changes = []
    for level in range(1, QUADRATURE_LEVELS):
        added = total(times(function(node), weight) for node, weight in _nodes(level))
        previous, estimate = estimate, plus(times(estimate, HALF), added)
        changes.append(minus(estimate, previous).size - scale)
        if level > 1 and changes[-1] <= max(estimate.error, tail) - scale:
            return estimate.blurred(tail)
        # Once the rule has caught on, each level doubles the number of right digits.
        if level > 1 and changes[-1] < min(-ACCURATE / 2, 1.6 * changes[-2]):
            return estimate.blurred(max(scale + 1.4 * changes[-1], tail))
    if max(changes[-2:]) > -ROUGH:
        raise Unclear("a quadrature that does not converge")
    return estimate.blurred(max(scale + max(changes[-2:]), tail))


def integral(function: Function, low: End, high: End) -> Value:
    if isinstance(low, int):
        if isinstance(high, int):
            return minus(integral(function, ZERO, high), integral(function, ZERO, low))
        return -integral(function, high, low)
    if isinstance(high, int):
        way = exact(high)
        return times(_over_the_half_line(lambda u: function(low + way * u)), way)
    width = high - low
    if width.is_zero():
        return times(function(low), width)

    def stretched(u: Number) -> Value:
        share = ONE / (ONE + u)
        return times(function(high - width * share), width * share * share)

    return _over_the_half_line(stretched)


def _approach(end: End, side: int, whole: bool) -> Iterator[Number]:
    for turn, (bits, factor) in enumerate(_APPROACH):
        if isinstance(end, int):
            yield exact(end * (2**bits + turn if whole else 2**bits * factor))
        else:
            yield end + exact(side * factor / 2**bits)


def one_sided_limit(function: Function, end: End, side: int, whole: bool = False) -> Value:
    """From above if the side is 1, from below if -1. With `whole`, through whole numbers."""
    samples = [function(x) for x in _approach(end, side, whole)]
    steps = [minus(after, before) for before, after in pairwise(samples)]
    sizes = [step.size if step.size > step.error + MARGIN else -inf for step in steps]
    last = samples[-1]
    shrinking = all(after < before or after == -inf for before, after in pairwise(sizes[-4:]))
    if shrinking and max(sizes[-2:]) < max(last.size, 0) - ROUGH:
        return last.blurred(max(sizes[-1], steps[-1].error))
    raise Infinite(_direction_of_growth(steps))


def _direction_of_growth(steps: list[Value]) -> int:
    """The sign of steps that all go one way and do not shrink, as those of a logarithm."""
    numbers = [step for step in steps if not isinstance(step, Vector)]
    signs = {step.sign() for step in numbers}
    if signs in ({1}, {-1}) and numbers[-1].size > -ROUGH:
        if all(after.value / before.value > 0.98 for before, after in pairwise(numbers)):
            return signs.pop()
    raise Unclear("no sign of a limit")


def limit(function: Function, end: End, sides: list[int], whole: bool = False) -> Value:
    """A side on which the function does not exist is left out: √x tends to 0 at 0."""
    finite: list[Value] = []
    infinite: set[int] = set()
    for side in sides:
        try:
            finite.append(one_sided_limit(function, end, side, whole))
        except Infinite as growth:
            infinite.add(growth.sign)
        except Undefined:
            continue
    if len(infinite) == 1 and not finite:
        raise Infinite(infinite.pop())
    if infinite or not finite:
        raise Undefined("no limit")
    gap = minus(finite[0], finite[-1])
    if gap.size > gap.error + MARGIN:
        raise Undefined("the two sides have different limits")
    return finite[0].blurred(gap.error)


def series(term: Callable[[int], Value]) -> Value:
    """The sum of term(0), term(1), and so on."""
    sums: list[Value] = [ZERO]
    sizes: list[float] = []
    for index in range(MOST_TERMS):
        value = term(index)
        sums.append(plus(sums[-1], value))
        sizes.append(value.size)
        tail = max(sizes[-12:]) + MARGIN
        if index >= 24 and tail <= max(max(sizes) - ACCURATE, sums[-1].error):
            return sums[-1].blurred(tail)
        if index == 100 and (found := _extrapolated(sums)):
            return found
    raise Unclear("a series that converges slowly, if at all")


def _extrapolated(sums: list[Value]) -> Value | None:
    """Richardson's limit of the partial sums, if those of even and of odd length agree on it."""
    even, odd = (
        total(times(sums[count], weight) for count, weight in _richardson(first))
        for first in (60, 51)
    )
    gap = minus(even, odd).size
    return even.blurred(gap) if gap < sums[-1].size - ACCURATE // 2 else None


@cache
def _richardson(first: int) -> list[tuple[int, Number]]:
    """The weights that extrapolate a polynomial in 1/n to 0, from every other n."""
    divisor = prod(range(2, 2 * DEGREE + 1, 2))
    return [
        (n, exact(Fraction((-1) ** (DEGREE - place) * comb(DEGREE, place) * n**DEGREE, divisor)))
        for place, n in enumerate(range(first, first + 2 * DEGREE + 1, 2))
    ]
