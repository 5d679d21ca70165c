"""Undetermined coefficients: a function as a combination of others, with constant weights."""

from __future__ import annotations

from collections.abc import Hashable

from derive.kernel.algebra.polynomial import Quotient
from derive.kernel.algebra.ring import Algebra, Atom
from derive.kernel.calculus.pieces import split_by

Row = dict[int, Quotient]  # the entries that are not zero, by column


def combination(algebra: Algebra, columns: list[Quotient], target: Quotient, x: Atom) -> Row | None:
    """Weights free of x with Σ weight × column = target, by Gauss-Jordan elimination."""
    last, waiting = len(columns), _rows(algebra, [*columns, target], x)
    solved: dict[int, Row] = {}
    while waiting:
        row = waiting.pop(min(range(len(waiting)), key=lambda position: len(waiting[position])))
        if not row:
            continue
        if (pivot := min(row)) == last:
            return None
        algebra.budget.spend()
        row = {position: algebra.tidy(entry / row[pivot]) for position, entry in row.items()}
        for other in (*waiting, *solved.values()):
            if pivot in other:
                _subtract(algebra, other, row, other[pivot])
        solved[pivot] = row
    return {pivot: row[last] for pivot, row in solved.items() if last in row}


def _rows(algebra: Algebra, columns: list[Quotient], x: Atom) -> list[Row]:
    """One equation for each monomial in x, once denominators are cleared."""
    common = algebra.one.top
    for column in columns:
        common = common * (column.bottom / common.gcd(column.bottom))
    rows: dict[Hashable, Row] = {}
    for position, column in enumerate(columns):
        cleared = algebra.tidy_poly(column.top * (common / column.bottom))
        for coefficient, shape in split_by(algebra, cleared, x):
            rows.setdefault(shape.key, {})[position] = coefficient
    return list(rows.values())


def _subtract(algebra: Algebra, row: Row, other: Row, weight: Quotient) -> None:
    for position, entry in other.items():
        row[position] = algebra.tidy(row.get(position, algebra.zero) - weight * entry)
        if row[position].is_zero:
            del row[position]
