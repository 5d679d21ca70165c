"""Newton's method, for systems with any number of equations and of unknowns."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

from derive.meaning.reference.numbers import MARGIN, PRECISION, Number, exact, mp, power_of_two
from derive.meaning.reference.outcomes import NoValue

Residuals = Callable[[Sequence[Number]], list[Number]]

MOST_STEPS = 24
MOST_HALVINGS = 6
SIMPLE = 1000  # the largest denominator to which a root is rounded


def solve(residuals: Residuals, start: Sequence[Number]) -> list[Number] | None:
    """A common root. As few unknowns as possible move, and the first ones by preference."""
    x = list(start)
    try:
        gaps = residuals(x)
        for _ in range(MOST_STEPS):
            if _vanish(gaps):
                return _simplified(residuals, x, -60) or x
            moved = _damped(residuals, x, gaps, _direction(residuals, x, gaps))
            if moved is None:
                break
            x, gaps = moved
    except NoValue:
        return None
    return _simplified(residuals, x, -12)  # a multiple root is approached too slowly


def _vanish(gaps: list[Number]) -> bool:
    return all(gap.is_zero() for gap in gaps)


def _simplified(residuals: Residuals, x: list[Number], distance: int) -> list[Number] | None:
    """The nearby simple fractions, if they are a root."""
    fractions = [exact(v.nearest_fraction(SIMPLE)) if v.size < 64 else v for v in x]
    rounded = [f if (f - v).size < distance else v for f, v in zip(fractions, x, strict=True)]
    try:
        return rounded if _vanish(residuals(rounded)) else None
    except NoValue:
        return None


def _norm(gaps: list[Number]) -> Any:
    return mp.fsum(abs(gap.value) for gap in gaps if not gap.is_lost_in_error)


def _damped(
    residuals: Residuals, x: list[Number], gaps: list[Number], direction: dict[int, Any]
) -> tuple[list[Number], list[Number]] | None:
    for halvings in range(MOST_HALVINGS if direction else 0):
        moved = list(x)
        for place, change in direction.items():
            moved[place] = Number(x[place].value + mp.ldexp(change, -halvings))
        try:
            found = residuals(moved)
        except NoValue:
            continue
        if _norm(found) < _norm(gaps):
            return moved, found
    return None


def _direction(residuals: Residuals, x: list[Number], gaps: list[Number]) -> dict[int, Any]:
    """Solves the linearised system by elimination, one column at a time until it is met."""
    bits = min(max(gap.size, 0) - gap.error for gap in gaps)
    bits = min(bits, PRECISION) // 2
    rest = list(gaps)
    pivots: list[tuple[int, list[Number], dict[int, Any]]] = []  # row, column, its make-up
    direction: dict[int, Any] = {}
    for place in range(len(x)):
        column, mix = _column(residuals, x, gaps, place, bits), {place: mp.one}
        for row, other, other_mix in pivots:
            share = column[row] / other[row]
            column = [mine - share * theirs for mine, theirs in zip(column, other, strict=True)]
            _subtract(mix, share, other_mix)
        clear = [row for row, entry in enumerate(column) if entry.size > entry.error + 2 * MARGIN]
        if clear:
            row = max(clear, key=lambda each: column[each].size)
            pivots.append((row, column, mix))
            share = rest[row] / column[row]
            rest = [gap - share * entry for gap, entry in zip(rest, column, strict=True)]
            _subtract(direction, share, mix)
            if all(gap.is_lost_in_error for gap in rest):
                break
    return direction


def _subtract(weights: dict[int, Any], share: Number, others: dict[int, Any]) -> None:
    for place, weight in others.items():
        weights[place] = weights.get(place, 0) - share.value * weight


def _column(
    residuals: Residuals, x: list[Number], gaps: list[Number], place: int, bits: float
) -> list[Number]:
    """The derivatives of the residuals in one unknown."""
    scale = max(x[place].size, 0)
    step = power_of_two(scale - bits)
    moved = residuals([*x[:place], x[place] + step, *x[place + 1 :]])
    rates = [(after - before) / step for before, after in zip(gaps, moved, strict=True)]
    return [rate.blurred(rate.size - bits) for rate in rates]
