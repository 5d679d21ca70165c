"""The claim at points that satisfy the givens: one that breaks it, and how to show it."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import chain
from typing import NamedTuple

import flint

from derive.kernel.algebra.balls import Point, Undefined, shown
from derive.kernel.algebra.polynomial import POSITIVE, Logic, negation
from derive.kernel.algebra.ring import Algebra
from derive.kernel.search.witness import Witnesses
from derive.terms.operators import Op
from derive.terms.term import Term


class Sample(NamedTuple):
    counterexample: Point | None = None
    is_usual: bool = False  # all the counterexample's symbols are positive
    agreeing: Point | None = None  # a point that does not break the claim


class Counterexamples:
    def __init__(self, witnesses: Witnesses) -> None:
        self._witnesses, self.system, self.algebra = witnesses, witnesses.system, witnesses.algebra

    def truth(self, point: Point) -> bool | None:
        try:
            return None if point.is_tangent else point.truth(self.system.goal)
        except Undefined:
            return None

    def sample(self) -> Sample:
        counterexample = agreeing = None
        for count, point in enumerate(self._witnesses.points(14)):
            usual = _is_all_positive(self.algebra, point)
            if self.truth(point) is False:
                if usual:
                    return Sample(self._plainest(point), True, agreeing)
                counterexample = counterexample or point
            elif not agreeing or (usual and not _is_all_positive(self.algebra, agreeing)):
                agreeing = point
            if count >= 3 and not counterexample:
                break
        if not (counterexample or agreeing) and (found := next(self._witnesses.guided(), None)):
            if self.truth(found) is False:
                return Sample(found, _is_all_positive(self.algebra, found))
            agreeing = found
        return Sample(counterexample, False, agreeing)

    def _plainest(self, point: Point) -> Point:
        """Of a few counterexamples, the easiest to check by hand."""

        def effort(candidate: Point) -> int:
            values = (
                candidate.values[i] for i in self._witnesses.free if i not in candidate.half_turns
            )
            return sum(len(shown(value)) - 1 for value in values)

        others = (
            self._witnesses.points(5)
            if not self.algebra.budget.is_brief and effort(point) > 2
            else ()
        )
        return min(
            [
                point,
                *(
                    each
                    for each in others
                    if self.truth(each) is False and _is_all_positive(self.algebra, each)
                ),
            ],
            key=effort,
        )

    def search_widely(self) -> Point | None:
        denial = negation(self.system.goal)
        points = chain(self._witnesses.points(60, positive=False), self._witnesses.guided([denial]))
        return next((point for point in points if self.truth(point) is False), None)

    def witness(self, conditions: Sequence[Logic]) -> Point | None:
        search = self._witnesses
        if search.found and not conditions:
            return search.found
        points = chain(
            search.quick_points(conditions),
            search.points(9, conditions),
            search.points(9, conditions, positive=False),
            search.guided(conditions),
        )
        return next(points, None)

    def coordinates(self, point: Point) -> dict[Term, str]:
        values = {}
        for index in self._witnesses.free:
            turns = point.half_turns.get(index)
            value = _half_turns(turns) if turns else shown(point.values[index])
            values[self.algebra.atoms[index].show()] = value
        return values

    def sides(self, point: Point) -> tuple[str, ...]:
        """The values of the two sides, with enough digits to tell them apart."""
        try:
            values = [list(map(point.of, side.parts)) for side in self.system.sides]
        except Undefined:
            return ()
        if self.system.claim.op in (Op.AND, Op.OR):
            return ()
        versions = [
            tuple(_shown_parts([shown(part, digits) for part in side]) for side in values)
            for digits in (6, 12, 24, 48)
        ]
        return next((sides for sides in versions if len(set(sides)) == 2), versions[0])


def _half_turns(turns: flint.fmpq) -> str:
    count = {1: "", -1: "-"}.get(int(turns.p), str(turns.p))
    return f"{count}π" + (f"/{turns.q}" if turns.q != 1 else "")


def _shown_parts(parts: list[str]) -> str:
    if len(parts) == 2:
        return f"{parts[0]} + ({parts[1]})i"
    return parts[0] if len(parts) == 1 else f"({', '.join(parts)})"


def _is_all_positive(algebra: Algebra, point: Point) -> bool:
    """Whether no plain symbol is negative or zero, as is usual for physical quantities."""
    return all(
        value > 0 or index in point.half_turns
        for index, value in point.values.items()
        if algebra.atoms[index].kind == "symbol" and algebra.signs_of_atom(index) & POSITIVE
    )
