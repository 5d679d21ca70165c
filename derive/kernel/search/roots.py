"""Solving one equation for one atom at a point, exactly or inside a certified ball."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import pairwise

from flint import arb, fmpq, fmpq_poly

from derive.kernel.algebra.balls import Number, Point, Undefined, real_root, signs_of_number
from derive.kernel.algebra.polynomial import (
    ANY_SIGN,
    NEGATIVE,
    NULL,
    POSITIVE,
    Poly,
    degrees,
)
from derive.kernel.algebra.ring import Algebra

_SIZES = [fmpq(n, 4) for n in (1, 2, 3, 4, 6, 8, 12, 16, 20, 24, 32, 40, 100, 400)]
_SCALES = [fmpq(10) ** n for n in (-30, -20, -12, -8, -5, -3, -2, -1, 3, 4, 6, 9, 13, 20, 32)]
_GRID = sorted({fmpq(0), *(sign * size for size in _SIZES + _SCALES for sign in (1, -1))})
BISECTIONS = 56
_NUDGE = fmpq(1, 2**60)


def solutions(point: Point, poly: Poly, index: int) -> list[Number]:
    """Simple real solutions for the atom, positive ones first. The rest must have values."""
    algebra = point.algebra
    found = None
    if not is_buried(algebra, index, degrees(poly)):
        found = _of_polynomial(point.of_coefficients(poly, index))
    if found is None:
        if not algebra.budget.allows_bisection():
            return []
        found = _by_bisection(point, poly, index)
    return (
        found
        if len(found) < 2
        else sorted(
            found, key=lambda root: (not root > 0, not isinstance(root, fmpq), abs(float(root)))
        )
    )


def is_buried(algebra: Algebra, index: int, others: Iterable[int]) -> bool:
    """Whether the atom is inside one of the others, as x is in sin x."""
    return any(other != index and index in algebra.atoms[other].inputs for other in others)


def crosses(point: Point, poly: Poly, index: int) -> bool:
    """Whether the polynomial changes sign as the atom passes through its value."""
    root = point.values[index]
    if not isinstance(root, fmpq) and not root.is_exact():
        return True  # an inexact root is only ever certified by a change of sign
    free = {i: value for i, value in point.values.items() if point.algebra.atoms[i].is_free}
    try:
        signs = {
            signs_of_number(Point(point.algebra, free | {index: root + step}).of_poly(poly))
            for step in (_NUDGE, -_NUDGE)
        }
    except Undefined:
        return False
    return signs == {POSITIVE, NEGATIVE}


def _of_polynomial(parts: list[Number]) -> list[Number] | None:
    if signs_of_number(parts[-1]) not in (POSITIVE, NEGATIVE):
        return []
    if len(parts) == 2:
        return [-parts[0] / parts[1]]
    if all(signs_of_number(part) == NULL for part in parts[1:-1]):
        root = real_root(-parts[0] / parts[-1], len(parts) - 1)
        return [root, -root] if len(parts) % 2 else [root]
    if len(parts) == 3:
        c, b, a = parts
        width = real_root(b * b - 4 * a * c, 2)
        return [(-b + width) / (2 * a), (-b - width) / (2 * a)]
    if len(parts) > 40 or not all(isinstance(part, fmpq) for part in parts):
        return None
    found = []
    for factor, _ in fmpq_poly(parts).factor()[1]:
        if factor.degree() == 1:
            found.append(-factor[0] / factor[1])
        else:
            found += [root.real for root, _ in factor.complex_roots() if root.imag.is_zero()]
    return found


def _by_bisection(point: Point, poly: Poly, index: int) -> list[Number]:
    """A change of sign across a ball on which the function is bounded holds a root."""

    def sign_at(x: Number) -> int:
        trial = point.copy()
        trial.values[index] = x
        try:
            return signs_of_number(trial.of_poly(poly))
        except Undefined:
            return 0

    signs = [(x, sign) for x in _GRID if (sign := sign_at(x)) != ANY_SIGN]
    found = [x for x, sign in signs if sign == NULL][:4]
    changes = [
        (a, b, left)
        for (a, left), (b, right) in pairwise(signs)
        if {left, right} == {POSITIVE, NEGATIVE}
    ]
    for low, high, left in sorted(changes, key=lambda change: (change[0] < 0, abs(change[0])))[:3]:
        for _ in range(BISECTIONS):
            middle = (63 * low + 65 * high) / 128  # off centre: a ball at a round root has no sign
            sign = sign_at(middle)
            if sign not in (POSITIVE, NEGATIVE):
                low, high = (middle, middle) if sign == NULL else (low, high)
                break
            low, high = (middle, high) if sign == left else (low, middle)
        ball = low if low == high else arb(low).union(arb(high))
        if sign_at(ball):
            found.append(ball)
    return found
