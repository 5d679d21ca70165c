"""One try at a point: atoms are chosen in turn, and an equation is solved once it has one left."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from itertools import chain, permutations

from flint import fmpq

from derive.kernel.algebra.balls import Point, Undefined
from derive.kernel.algebra.polynomial import (
    Poly,
    Rational,
    degrees,
)
from derive.kernel.search.choices import ANY_VALUES, Choice, Dice
from derive.kernel.search.forms import (
    Condition,
    Unsolved,
)
from derive.kernel.search.roots import is_buried, solutions
from derive.kernel.search.validity import Validity


class Misfit(Exception):
    """The equations do not solve one by one in this order."""


@dataclass
class Plan:
    """How values are chosen."""

    pool: list[Rational]
    dice: Dice
    angles: set[int]
    hints: Mapping[int, Rational]
    is_graded: bool  # an equation may be solved only for a derivative of its highest order


class Placement:
    def __init__(
        self, validity: Validity, plan: Plan, equations: list[Unsolved], conditions: list[Condition]
    ) -> None:
        self._validity, self._plan = validity, plan
        self.system, self.algebra = validity.system, validity.algebra
        self.point = Point(self.algebra)
        self.unsolved, self.unchecked = list(equations), conditions
        self.solved: list[tuple[Poly, int]] = []  # each with the atom that it gave

    def place(self, atoms: list[int]) -> None:
        """Give each a value; in this order, where there is a choice. Raises `Undefined` if stuck."""
        missing, unknown = list(atoms), set(atoms)
        self.algebra.budget.spend(0.2 + 0.1 * len(atoms))
        while missing:
            if entry := self._solvable(unknown):
                (index,) = entry[1] & unknown
                candidates = self._roots(entry, index)
            else:
                index = missing[0]
                candidates = self._choices(index)
            missing.remove(index)
            unknown.remove(index)
            due = [each for each in self.unchecked if unknown.isdisjoint(each.inputs)]
            if due:
                self.unchecked = [each for each in self.unchecked if each.inputs & unknown]
            self._take_first_allowed(index, candidates, due)

    def _solvable(self, unknown: set[int]) -> Unsolved | None:
        pairs = []
        for entry in self.unsolved:
            count = len(entry[1] & unknown)
            if count == 1:
                return entry
            if count == 2:
                pairs.append(entry)
        return self._from_pair(pairs, unknown) if len(pairs) > 1 else None

    def _from_pair(self, pairs: list[Unsolved], unknown: set[int]) -> Unsolved | None:
        """Of two equations in the same two unknowns, replace one by an equation in one."""
        algebra, order_of = self.algebra, self.system.order_of
        for first, second in permutations(pairs, 2):
            if first[1] & unknown != second[1] & unknown:
                continue
            used = degrees(first[0]) | degrees(second[0])
            for index in sorted(first[1] & unknown):
                if degrees(first[0]).get(index) == 1 and not is_buried(algebra, index, used):
                    poly = first[0].resultant(second[0], index)
                    entry = poly, algebra.inputs_of(poly)
                    loses_order = self._plan.is_graded and order_of(poly) < order_of(second[0])
                    if entry[1] & unknown and not loses_order:
                        self.unsolved[self.unsolved.index(second)] = entry
                        return entry
        return None

    def _roots(self, entry: Unsolved, index: int) -> Iterable[Choice]:
        plan, poly = self._plan, entry[0]
        self.unsolved.remove(entry)
        if plan.is_graded and sum(self.algebra.atoms[index].orders) < self.system.order_of(poly):
            raise Misfit
        roots = solutions(self.point, poly, index)
        self.solved.append((poly, index))
        if index in plan.hints:
            roots.sort(key=lambda root: abs(float(root) - float(plan.hints[index])))
        elif plan.pool is ANY_VALUES:
            plan.dice.shuffle(roots)
        return [(root, None) for root in roots]

    def _choices(self, index: int) -> Iterable[Choice]:
        plan = self._plan
        if index in plan.hints:
            return chain([(plan.hints[index], None)], plan.dice.values(plan.pool))
        if index in plan.angles:
            return plan.dice.angles(plan.pool)
        return plan.dice.values(plan.pool)

    def _take_first_allowed(
        self, index: int, candidates: Iterable[Choice], due: list[Condition]
    ) -> None:
        for value, turns in candidates:
            if index in self.algebra.integers and not (isinstance(value, fmpq) and value.q == 1):
                continue
            trial = self.point.copy() if due else self.point
            trial.values[index] = value
            if turns is not None:
                trial.half_turns[index] = turns
            try:
                if not due or self.meets(trial, due):
                    self.point = trial
                    return
            except Undefined:
                continue
        raise Undefined

    def meets(self, point: Point, conditions: list[Condition]) -> bool:
        return all(self._validity.holds(point, each.logic, each.inputs) for each in conditions)
