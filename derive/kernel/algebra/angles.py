"""The cosine and sine of a sum, and their exact values at fractions of a turn."""

from __future__ import annotations

from flint import fmpq

from derive.kernel.algebra.balls import Point, signs_of_number
from derive.kernel.algebra.multiples import (
    LARGEST_MULTIPLE,
    Angle,
    is_integer,
    multiple_angle,
    multiple_atom,
    pair,
    summands,
    turn,
)
from derive.kernel.algebra.polynomial import (
    NULL,
    POSITIVE,
    Poly,
    Quotient,
    Rational,
    factors,
)
from derive.kernel.algebra.ring import Algebra
from derive.kernel.algebra.roots import root


def cos_sin(algebra: Algebra, value: Quotient) -> Angle:
    lone = algebra.lone_atom(value)
    if lone and lone.is_free:  # the usual case, and one that nothing known can change
        if ("angle", lone) not in algebra.memo:
            algebra.memo["angle", lone] = pair(
                algebra, multiple_atom(algebra, "cos", value, fmpq(1))
            )
        known: Angle = algebra.memo["angle", lone]
        return known
    result: Angle | None = None
    for coefficient, base in summands(algebra, value):
        angle = _cos_sin_of_multiple(algebra, coefficient, base)
        result = angle if result is None else turn(result, angle)
    return result or (algebra.one, algebra.zero)


def _cos_sin_of_multiple(algebra: Algebra, coefficient: Rational, base: Quotient) -> Angle:
    count, parts = int(coefficient.p), int(coefficient.q)
    inner = algebra.lone_atom(base)
    if inner and inner.kind == "pi":
        return _cos_sin_of_half_turns(algebra, coefficient)
    if abs(count) > LARGEST_MULTIPLE or parts > LARGEST_MULTIPLE:
        angle = pair(algebra, multiple_atom(algebra, "cos", base, abs(coefficient)))
        return multiple_angle(algebra, angle, 1 if count > 0 else -1)
    if inner and inner.kind in ("asin", "atan"):
        x, one = inner.args[0], algebra.one
        if inner.kind == "asin":
            exact = root(algebra, one - x * x, 2), x
        else:
            length = root(algebra, one + x * x, 2)
            exact = one / length, x / length
        if parts == 1:
            return multiple_angle(algebra, exact, count)
        angle = pair(algebra, multiple_atom(algebra, "cos", base, fmpq(1, parts)))
        for part, known in zip(multiple_angle(algebra, angle, parts), exact, strict=True):
            algebra.links.append((inner.index, (part - known).top))
        return multiple_angle(algebra, angle, count)
    cosine = multiple_atom(algebra, "cos", base, fmpq(1, parts))
    angle = pair(algebra, cosine)
    if parts == 1 and algebra.integers and is_integer(algebra, base / algebra.pi.value):
        algebra.links.append((cosine.index + 1, angle[1].top))
        return (cosine.value if count % 2 else algebra.one), algebra.zero
    return multiple_angle(algebra, angle, count)


def _cos_sin_of_half_turns(algebra: Algebra, turns: Rational) -> Angle:
    quarters = int((2 * turns + fmpq(1, 2)).floor())
    rest = turns - fmpq(quarters, 2)  # within an eighth of a turn
    size, half = abs(rest), algebra.constant(fmpq(1, 2))

    def surd(whole: int) -> Quotient:
        return root(algebra, algebra.constant(whole), 2)

    if size == 0:
        c, s = algebra.one, algebra.zero
    elif size == fmpq(1, 4):
        c = s = surd(2) * half
    elif size == fmpq(1, 6):
        c, s = surd(3) * half, half
    elif size == fmpq(1, 12):
        c, s = (surd(6) + surd(2)) * half * half, (surd(6) - surd(2)) * half * half
    elif size.q <= 18:
        cosine = multiple_atom(algebra, "cos", algebra.pi.value, fmpq(1, size.q))
        end = multiple_angle(algebra, pair(algebra, cosine), int(size.q))
        algebra.set_sign(cosine, POSITIVE)
        algebra.set_sign(algebra.atoms[cosine.index + 1], POSITIVE)
        if ("half turn", cosine.index) not in algebra.memo:
            algebra.memo["half turn", cosine.index] = True
            algebra.links.append((cosine.index, _vanishing_factor(algebra, end[0].top + 1)))
        c, s = multiple_angle(algebra, pair(algebra, cosine), int(size.p))
    else:
        c, s = pair(algebra, multiple_atom(algebra, "cos", algebra.pi.value.scaled(size), fmpq(1)))
    s = s if rest >= 0 else -s
    return ((c, s), (-s, c), (-c, -s), (s, -c))[quarters % 4]


def _vanishing_factor(algebra: Algebra, poly: Poly) -> Poly:
    """A constant that is zero, without the factors that certainly are not."""
    point, result = Point(algebra), algebra.one.top
    for factor, _ in factors(poly)[1]:
        if signs_of_number(point.of_poly(factor)) & NULL:
            result *= factor
    return result
