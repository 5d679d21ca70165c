"""Square matrices of numbers."""

from __future__ import annotations

import itertools
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from math import isqrt

from derive.meaning.reference.numbers import ONE, ZERO, Number
from derive.meaning.reference.values import Value, Vector, scalar, times, total


@dataclass(frozen=True, slots=True)
class Matrix(Vector):
    """Its parts are its entries, row by row."""

    @property
    def rows(self) -> list[tuple[Number, ...]]:
        size = isqrt(len(self.parts))
        return [self.parts[start : start + size] for start in range(0, len(self.parts), size)]

    def transposed(self) -> Matrix:
        return Matrix(sum(zip(*self.rows, strict=True), ()))

    def times(self, other: Vector) -> Vector:
        if isinstance(other, Matrix):
            pairs = itertools.product(self.rows, other.transposed().rows)
            return Matrix(tuple(Vector(row).dot(Vector(column)) for row, column in pairs))
        return Vector((*(Vector(row).dot(other) for row in self.rows), ZERO)[:3])

    def trace(self) -> Number:
        return scalar(total(row[place] for place, row in enumerate(self.rows)))

    def power(self, exponent: int) -> Vector:
        size = len(self.rows)
        result: Vector = Matrix(
            tuple(ONE if i == j else ZERO for i in range(size) for j in range(size))
        )
        factor = self if exponent >= 0 else self._inverse()
        for _ in range(abs(exponent)):
            result = factor.times(result)
        return result

    def _inverse(self) -> Matrix:
        """By Cramer's rule."""
        rows, places = self.rows, range(len(self.rows))
        units = [tuple(ONE if i == j else ZERO for j in places) for i in places]
        tops = (determinant([*rows[:j], units[i], *rows[j + 1 :]]) for i in places for j in places)
        return Matrix(tuple(scalar(each) / scalar(determinant(rows)) for each in tops))


def determinant(rows: Sequence[Sequence[Value]]) -> Value:
    if not rows:
        return ONE
    minors = (
        [[*row[:column], *row[column + 1 :]] for row in rows[1:]] for column in range(len(rows))
    )
    return total(
        times(-entry if column % 2 else entry, determinant(minor))
        for column, (entry, minor) in enumerate(zip(rows[0], minors, strict=True))
    )


def multiplied(left: Value, right: Value) -> Value:
    return (
        left.times(right)
        if isinstance(left, Matrix) and isinstance(right, Vector)
        else times(left, right)
    )


OF_A_MATRIX: dict[str, Callable[[Matrix], Value]] = {
    "det": lambda matrix: determinant(matrix.rows),
    "tr": Matrix.trace,
    "transpose": Matrix.transposed,
}
