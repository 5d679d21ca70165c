"""The search for points that satisfy the givens, with numbers small enough to check by hand."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from functools import cached_property

from flint import fmpq

from derive.kernel.algebra.balls import Point, Undefined
from derive.kernel.algebra.polynomial import (
    NONZERO,
    NULL,
    Constraint,
    Logic,
    Rational,
)
from derive.kernel.algebra.signs import satisfy
from derive.kernel.calculus.system import System
from derive.kernel.search.choices import ANY_VALUES, POSITIVE_VALUES, SMALL_VALUES, Dice
from derive.kernel.search.forms import (
    Condition,
    Form,
    condition_of,
    eliminated,
    solvable_for,
    solving_order,
)
from derive.kernel.search.placement import Misfit, Placement, Plan
from derive.kernel.search.validity import Replay, Validity, unchecked


class Witnesses:
    def __init__(self, system: System, replay: Replay = unchecked) -> None:
        """A verdict may rest on the points only if `replay` checks the lines that it is given."""
        self.system, self.algebra = system, (algebra := system.algebra)
        self.found: Point | None = None
        self._validity, self._dice = Validity(system, replay), Dice()
        self._misfits = 0  # attempts in which the equations did not solve one by one
        self._givens = list(system.equations)
        equations = [(given.poly, algebra.inputs_of(given.poly)) for given in self._givens]
        self._as_given = Form(equations, {given.defines for given in self._givens}, [])
        atoms = system.atoms()
        inputs = frozenset().union(*[atom.inputs for atom in atoms])
        self.free = sorted(inputs, key=lambda index: (sum(algebra.atoms[index].orders), index))
        self._computed = [atom.index for atom in atoms if not atom.is_free]
        lone = [algebra.lone_atom(atom.args[0]) for atom in atoms if atom.kind == "cos"]
        self._angles = {atom.index for atom in lone if atom and atom.is_free}
        hypotheses = [
            logic
            for logic in algebra.known.hypotheses
            if not (isinstance(logic, Constraint) and logic.signs == NULL)
        ]
        needs = [Constraint(poly, NONZERO) for poly in algebra.needs]
        self._conditions = [condition_of(algebra, logic) for logic in (*hypotheses, *needs)]

    def points(
        self, attempts: int, extra: Sequence[Logic] = (), positive: bool = True
    ) -> Iterator[Point]:
        """Points found in so many attempts. With `positive`, no negative value is chosen."""
        conditions = self._conditions_with(extra)
        attempts = max(min(attempts, 5), int(attempts * self.algebra.budget.effort))
        for attempt in range(attempts if self.free else 1):
            form = self._as_given if attempt % 3 == 0 else self._eliminated
            pool = ANY_VALUES if not positive else SMALL_VALUES if attempt < 2 else POSITIVE_VALUES
            if form and (point := self._attempt(form, conditions, pool, {}, shuffle=attempt > 2)):
                yield point

    def quick_points(self, extra: Sequence[Logic] = ()) -> Iterator[Point]:
        """Points found without elimination, which is enough for most givens."""
        conditions = self._conditions_with(extra)
        for attempt in range(max(8, int(24 * self.algebra.budget.effort))):
            if self._misfits > 2:
                return
            pool = POSITIVE_VALUES if attempt < 3 or attempt % 3 == 0 else ANY_VALUES
            if point := self._attempt(self._as_given, conditions, pool, {}, shuffle=attempt > 1):
                yield point

    def guided(self, extra: Sequence[Logic] = ()) -> Iterator[Point]:
        """Points near a model from z3, which knows the inequalities but not the functions."""
        algebra = self.algebra
        formulas = [*(each.logic for each in self._conditions), *algebra.known.hypotheses, *extra]
        hints = satisfy(algebra, formulas)
        if not isinstance(hints, dict):
            return
        turned, conditions = hints | self._directions(hints), self._conditions_with(extra)
        for guide in (hints, turned) if turned != hints else (hints,):
            for form in filter(None, (self._eliminated, self._as_given)):
                for shuffle in (False, True):
                    if point := self._attempt(form, conditions, POSITIVE_VALUES, guide, shuffle):
                        yield point

    def _directions(self, hints: Mapping[int, Rational]) -> dict[int, Rational]:
        """The angles that have about the cosines and sines of z3's model."""
        found = {}
        for atom in self.algebra.atoms:
            angle = self.algebra.lone_atom(atom.args[0]) if atom.kind == "cos" else None
            if angle and atom.index in hints:
                cosine, sine = float(hints[atom.index]), float(hints.get(atom.index + 1, 0))
                nearby = Fraction(math.atan2(sine, cosine)).limit_denominator(10**6)
                found[angle.index] = fmpq(nearby.numerator, nearby.denominator)
        return found

    def _conditions_with(self, extra: Sequence[Logic]) -> list[Condition]:
        return self._conditions + [condition_of(self.algebra, logic) for logic in extra]

    @cached_property
    def _eliminated(self) -> Form | None:
        return eliminated(self.system) if self.system.equations else self._as_given

    def _attempt(
        self,
        form: Form,
        conditions: list[Condition],
        pool: list[Rational],
        hints: Mapping[int, Rational],
        shuffle: bool,
    ) -> Point | None:
        is_graded = form is self._as_given and bool(self.system.order and form.equations)
        conditions = conditions + form.side_conditions
        plan = Plan(pool, self._dice, self._angles, hints, is_graded)
        placement = Placement(self._validity, plan, form.equations, conditions)
        try:
            placement.place(self._in_order(form, conditions, shuffle, is_graded))
            point = self._completed(placement, is_graded)
        except Misfit:
            self._misfits += 1
            return None
        except Undefined:
            return None
        self.found = point
        return point

    def _in_order(
        self, form: Form, conditions: list[Condition], shuffle: bool, is_graded: bool
    ) -> list[int]:
        """The atoms that need a value: first those to choose, then those to solve for."""
        needed = [each.inputs for each in conditions] + [inputs for _, inputs in form.equations]
        missing = self.free + sorted(frozenset().union(*needed).difference(self.free))
        if shuffle:
            self._dice.shuffle(missing)
        if not form.equations:
            return missing
        atoms, is_as_given = self.algebra.atoms, form is self._as_given
        turns = solving_order(form, self._solvable(shuffle)) if is_as_given else {}
        return sorted(
            missing,
            key=lambda index: (
                turns.get(index, -len(atoms)),
                sum(atoms[index].orders) if is_graded else 0,
                index in form.solved_for,
            ),
        )

    def _solvable(self, shuffle: bool) -> list[list[int]]:
        if not shuffle:
            return self._easiest_first
        solvable = [list(atoms) for atoms in self._easiest_first]
        for atoms in solvable:
            if not self._dice.below(3):
                self._dice.shuffle(atoms)
        return solvable

    @cached_property
    def _easiest_first(self) -> list[list[int]]:
        bounded = {index for c in self._conditions if len(c.inputs) == 1 for index in c.inputs}
        return [solvable_for(self.system, given, bounded) for given in self._givens]

    def _completed(self, placement: Placement, is_graded: bool) -> Point:
        """The placement's point, once all that was not solved for is checked."""
        point, validity = placement.point, self._validity
        for index in self._computed:
            point.of_atom(index)
        solved = [poly for poly, _ in placement.solved]
        if is_graded and not validity.hides_nothing(len(solved), self._givens):
            raise Misfit
        if not placement.meets(point, placement.unchecked):
            raise Misfit
        if not all(validity.is_solved(point, poly, solved) for poly, _ in placement.unsolved):
            raise Misfit
        if not validity.is_a_function(point, self.free):
            raise Undefined
        point.is_tangent = any(validity.is_tangent(point, *each) for each in placement.solved)
        return point
