"""Whether a body is O(1) or o(1): the coefficients of its expansion that must then vanish."""

from __future__ import annotations

from contextlib import suppress
from itertools import combinations

from derive.kernel.algebra.polynomial import Quotient
from derive.kernel.algebra.ring import Algebra
from derive.kernel.calculus.asymptotics import Expander
from derive.kernel.calculus.expansions import Inconclusive
from derive.kernel.calculus.limits import (
    Body,
    IsFree,
    OutsideDomain,
    Tendency,
    approached,
    assume_either,
)
from derive.kernel.judgement import GiveUp, unsupported
from derive.kernel.reasons import Reason


def excess(
    algebra: Algebra, body: Body, ways: list[Tendency], is_free: IsFree, vanishes: bool
) -> list[Quotient]:
    """On each side where the body is defined. With `vanishes`, for o(1)."""

    def read(value: Quotient, expander: Expander) -> list[Quotient]:
        found = _too_large(expander, value, vanishes)
        if not all(map(is_free, expander.smoothed)):
            raise unsupported("the limit of an unknown function")
        return found

    sides = []
    for way in ways:
        with suppress(OutsideDomain):
            sides.append(approached(algebra, body, way, read, list))
    if not sides:
        raise GiveUp(Reason.UNDEFINED)
    assume_either(algebra, sides[0][1], sides[-1][1])
    return [coefficient for coefficients, _ in sides for coefficient in coefficients]


def _too_large(expander: Expander, value: Quotient, vanishes: bool) -> list[Quotient]:
    scales, allowed = expander.scales, (-1,) if vanishes else (-1, 0)
    large, constant, rest = expander.arithmetic.parted(expander.of(value))
    if any(scales.compare(*pair) not in (-1, 1) for pair in combinations(large, 2)):
        raise Inconclusive  # for some parameters, two of them may cancel
    if all(scales.trend(error) in allowed for error in rest.errors):
        return [*large.values(), *([constant] if vanishes else [])]
    for scale, coefficient in large.items():
        is_above_the_errors = all(scales.compare(scale, error) == 1 for error in rest.errors)
        if is_above_the_errors and scales.is_nonzero(coefficient):
            return [coefficient]
    raise Inconclusive
