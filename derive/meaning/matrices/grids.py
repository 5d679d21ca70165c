"""The arithmetic of matrices whose entries are terms."""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction
from functools import lru_cache
from math import prod

from derive.terms.building import negated, times, total
from derive.terms.operators import PRODUCTS, Op
from derive.terms.sorts import IllSorted, Undecidable
from derive.terms.term import ONE, ZERO, Term, make

Grid = tuple[tuple[Term, ...], ...]
Shape = tuple[int, int]
LARGEST_DETERMINANT, LARGEST_POWER = 6, 16


def shape_of(grid: Grid) -> Shape:
    return len(grid), len(grid[0])


def built(shape: Shape, entry: Callable[[int, int], Term]) -> Grid:
    return tuple(tuple(entry(i, j) for j in range(shape[1])) for i in range(shape[0]))


def mapped(grid: Grid, function: Callable[[Term], Term]) -> Grid:
    return tuple(tuple(map(function, row)) for row in grid)


def entries(grid: Grid) -> list[Term]:
    return [entry for row in grid for entry in row]


def diagonal(size: int, value: Term = ONE) -> Grid:
    return built((size, size), lambda i, j: value if i == j else ZERO)


def transposed(grid: Grid) -> Grid:
    return tuple(zip(*grid, strict=True))


def size_of(square: Grid) -> int:
    if len(square) != len(square[0]):
        raise IllSorted
    return len(square)


def added(left: Grid, right: Grid) -> Grid:
    if shape_of(left) != shape_of(right):
        raise IllSorted
    return built(shape_of(left), lambda i, j: total((left[i][j], right[i][j])))


def multiplied(left: Grid, right: Grid) -> Grid:
    if len(left[0]) != len(right):
        raise IllSorted
    columns = transposed(right)
    return built((len(left), len(columns)), lambda i, j: total(map(times, left[i], columns[j])))


def trace(square: Grid) -> Term:
    return total(square[i][i] for i in range(size_of(square)))


def determinant(square: Grid) -> Term:
    if size_of(square) > LARGEST_DETERMINANT:
        raise Undecidable("a determinant of this size")
    row = enumerate(square[0])
    return total(times(entry, _cofactor(square, 0, j)) for j, entry in row if entry != ZERO)


def _cofactor(square: Grid, i: int, j: int) -> Term:
    minor = tuple(row[:j] + row[j + 1 :] for row in square[:i] + square[i + 1 :])
    value = determinant(minor) if minor else ONE
    return negated(value) if (i + j) % 2 else value


def rank(grid: Grid) -> int:
    """By elimination, in exact fractions."""
    rows, found = [list(map(_fraction, row)) for row in grid], 0
    for column in range(len(grid[0])):
        if pivot := next((row for row in rows if row[column]), None):
            found += 1
            rows = [
                [a - b * row[column] / pivot[column] for a, b in zip(row, pivot, strict=True)]
                for row in rows
            ]
    return found


@lru_cache(maxsize=4096)
def _fraction(entry: Term) -> Fraction:
    if entry.op is Op.NUM and entry.data.isdigit():  # a decimal may be rounded
        return Fraction(entry.data)
    parts = list(map(_fraction, entry.args))
    if entry.op in (Op.ADD, Op.NEG):
        return sum(parts, Fraction(0)) * (-1 if entry.op is Op.NEG else 1)
    if entry.op in PRODUCTS:
        return prod(parts, start=Fraction(1))
    if entry.op is Op.DIV and parts[1]:
        return parts[0] / parts[1]
    raise Undecidable("the rank of a matrix whose entries are not fractions")


def inverse(square: Grid) -> Grid:
    below = determinant(square)
    return built(shape_of(square), lambda i, j: make(Op.DIV, _cofactor(square, j, i), below))


def power(square: Grid, exponent: int) -> Grid:
    if abs(exponent) > LARGEST_POWER:
        raise Undecidable("a high power of a matrix")
    if exponent < 0:
        return inverse(power(square, -exponent))
    if exponent < 2:
        return square if exponent else diagonal(size_of(square))
    half = power(square, exponent // 2)
    whole = multiplied(half, half)
    return multiplied(whole, square) if exponent % 2 else whole
