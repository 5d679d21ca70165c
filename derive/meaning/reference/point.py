"""A point: a value for each constant, and an explicit function for each unknown one."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from math import inf
from operator import sub
from typing import NamedTuple

from derive.meaning.reference.numbers import IMAGINARY, ONE, ZERO, Number
from derive.meaning.reference.values import Value, Vector, product, total
from derive.meaning.scope import Scope
from derive.terms.operators import Op
from derive.terms.sorts import Sort
from derive.terms.term import Term

Orders = tuple[int, ...]  # of a derivative, in each of the function's variables


class Coordinate(NamedTuple):
    """One real number of a point."""

    symbol: Term
    part: int = 0  # the axis of a vector; 1 for the imaginary part of a complex number
    orders: Orders = ()


def count_parts(symbol: Term, scope: Scope) -> int:
    return 3 if symbol.op is Op.VEC else 2 if scope.sorts.get(symbol) is Sort.COMPLEX else 1


@dataclass(frozen=True)
class Point:
    """An unknown function without a definition is the polynomial that has the given derivatives."""

    scope: Scope
    coordinates: Mapping[Coordinate, Number]
    definitions: Mapping[Term, Term] = field(default_factory=dict)
    derivatives: Mapping[Term, Sequence[Orders]] = field(default_factory=dict)  # by function
    local: frozenset[Term] = frozenset()  # functions that meet the givens only next to the point
    error: float = -inf  # with which the givens are met

    def value(self, symbol: Term, orders: Orders = ()) -> Value:
        """A constant, or a derivative of a function at the point itself."""
        parts = [
            self.coordinates.get(Coordinate(symbol, part, orders), ZERO)
            for part in range(count_parts(symbol, self.scope))
        ]
        if len(parts) == 3:
            return Vector(tuple(parts))
        return parts[0] if len(parts) == 1 else parts[0] + IMAGINARY * parts[1]

    def polynomial(self, function: Term, offsets: Sequence[Number], taken: Orders) -> Value:
        """A derivative of the function, away from the point."""
        degree = sum(self.derivatives[function][-1]) - sum(taken)
        monomials = [_monomials(offset, degree) for offset in offsets]
        return total(
            product([self.value(function, orders), *map(list.__getitem__, monomials, powers)])
            for orders in self.derivatives[function]
            if min(powers := tuple(map(sub, orders, taken))) >= 0
        )

    def __str__(self) -> str:
        return ", ".join(
            f"{symbol!r}{f'[{part}]' if part else ''}{orders if any(orders) else ''} = {value}"
            for (symbol, part, orders), value in self.coordinates.items()
            if sum(orders) < 3
        )


def _monomials(x: Number, degree: int) -> list[Number]:
    """1, x, x²/2!, and so on."""
    found = [ONE]
    for count in range(1, degree + 1):
        found.append(Number(found[-1].value * x.value / count, found[-1].size + x.error))
    return found
