"""The search for points that satisfy the givens, with numbers small enough to check by hand."""

from __future__ import annotations

import math
import random
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import combinations

from flint import arb, fmpq

from derive.kernel.algebra import Algebra
from derive.kernel.balls import Number, Point, Undefined, signs_of_number
from derive.kernel.elimination import Elimination
from derive.kernel.polynomial import (
    NEGATIVE,
    NONZERO,
    NULL,
    POSITIVE,
    Constraint,
    Logic,
    Poly,
    Rational,
    constraints_in,
    degrees,
)
from derive.kernel.problem import Given, Problem
from derive.kernel.proof import certified
from derive.kernel.roots import solutions
from derive.kernel.solver import satisfy

_SMALL = [fmpq(n) for n in (1, 2, 3)]
_POSITIVE = [fmpq(*pair) for pair in ((2, 1), (3, 1), (1, 2), (1, 1), (5, 1), (4, 1), (1, 3), (3, 2), (7, 1), (1, 4), (10, 1))]
_ANY = [fmpq(0), *_POSITIVE[:6], *(-size for size in _POSITIVE[:6])]
_ACUTE = [fmpq(0), fmpq(1, 3), fmpq(1, 2), fmpq(1, 6)]
_TURNS = [fmpq(n, 6) for n in (0, 2, 3, 4, 6, 8, 9, -2, -3, 12)]


@dataclass(slots=True)
class _Condition:
    logic: Logic
    inputs: frozenset[int]


@dataclass
class _System:
    """Equations that imply all the given ones wherever the side conditions hold."""

    equations: list[tuple[Poly, frozenset[int]]]
    solved_for: set[int]
    side_conditions: list[_Condition]


class Witnesses:
    def __init__(self, problem: Problem) -> None:
        self.problem, self.algebra = problem, problem.algebra
        self._random = random.Random(0)
        self._implied: dict[tuple[str, ...], list[Poly] | None] = {}
        self.systems = self._prepare()
        atoms = problem.atoms()
        inputs = frozenset().union(*(atom.inputs for atom in atoms))
        inputs = inputs.union(*(needed for system in self.systems for _, needed in system.equations))
        self.free = sorted(inputs, key=lambda index: (sum(self.algebra.atoms[index].orders), index))
        self.computed = [atom.index for atom in atoms if not atom.is_free and atom.inputs <= inputs]
        lone = (self.algebra.lone_atom(atom.args[0]) for atom in atoms if atom.kind == "cos")
        self.angles = {atom.index for atom in lone if atom and atom.is_free}
        hypotheses = [
            logic
            for logic in self.algebra.known.hypotheses
            if not (isinstance(logic, Constraint) and logic.signs == NULL)
        ]
        needs = [Constraint(poly, NONZERO) for poly in self.algebra.needs]
        self.conditions = list(map(self._condition, [*hypotheses, *needs]))

    def _inputs(self, poly: Poly) -> frozenset[int]:
        return self.algebra.inputs(self.algebra.whole(poly))

    def _condition(self, logic: Logic) -> _Condition:
        return _Condition(logic, frozenset().union(*(self._inputs(c.poly) for c in constraints_in(logic))))

    def _triangular(self, givens: Sequence[Given]) -> Elimination:
        atoms = self.algebra.atoms

        def preference(index: int, used: dict[int, int]) -> int | None:
            if not atoms[index].is_free or any(other != index and index in atoms[other].inputs for other in used):
                return None
            order = sum(atoms[index].orders)
            if self.problem.order and any(sum(atoms[i].orders) > order for other in used for i in atoms[other].inputs):
                return None
            return -2 * order + any(index in atom.inputs for atom in atoms if not atom.is_free)

        equations = [(given.poly, given.defines) for given in givens]
        return Elimination(self.algebra, equations, self.problem.nonzeros(), preference, tidy=True)

    def _completed(self) -> Elimination:
        """The triangular form, after the constraints that a differential system hides are added."""
        problem, algebra = self.problem, self.algebra
        order = problem.order
        if order and any(len(atom.variables) > 1 for atom in algebra.atoms):
            if any(sum(atom.orders) for given in problem.equations for atom in algebra.reach(degrees(given.poly))):
                order += 1  # mixed partial derivatives must agree
                problem.prolong(order)
        for _ in range(5):
            identities = [given for given in problem.equations if given.everywhere or not order]
            elimination = self._triangular(identities)
            lines = [each.line for each in (*elimination.chain, *elimination.pool)]
            low = [line.poly for line in lines if problem.order_of(line.poly) < order]
            hidden = [
                derived
                for poly in low
                for derived in problem.derivatives(poly)
                if not algebra.tidy_poly(elimination.reduce(derived)[0]).is_zero()
            ]
            if not hidden or elimination.contradiction:
                break
            self._hidden += [Given(poly) for poly in hidden]
            problem.equations += self._hidden[-len(hidden) :]
        else:
            algebra.blind_spot = "the hidden constraints of a differential system"
        if len(identities) < len(problem.equations):
            elimination = self._triangular(problem.equations)
        return elimination

    def _prepare(self) -> list[_System]:
        problem = self.problem
        if not problem.equations:
            return [_System([], set(), [])]
        self._hidden: list[Given] = []
        elimination = self._completed()
        # They hold where the pivots' coefficients do not vanish, which a proof may not suppose.
        problem.equations = [given for given in problem.equations if not any(given is h for h in self._hidden)]
        systems = []
        if not elimination.contradiction:
            polys = [each.line.poly for each in (*elimination.pool, *reversed(elimination.chain))]
            generic = [self._condition(Constraint(poly, NONZERO)) for poly in elimination.supposed]
            pivots = {pivot.index for pivot in elimination.chain}
            systems.append(_System([(poly, self._inputs(poly)) for poly in polys], pivots, generic))
        if not problem.order:
            raw = [(given.poly, self._inputs(given.poly)) for given in problem.equations]
            systems.append(_System(raw, {given.defines for given in problem.equations}, []))
        return systems

    def points(self, attempts: int, extra: Sequence[Logic] = (), positive: bool = True) -> Iterator[Point]:
        """Points found in so many attempts. With `positive`, no negative value is chosen."""
        conditions = self.conditions + list(map(self._condition, extra))
        for attempt in range(attempts if self.free else 1):
            self.algebra.budget.check_clock()
            if not self.systems:
                return
            system = self.systems[-1 if attempt % 3 == 2 else 0]
            pool = _ANY if not positive else _SMALL if attempt < 2 else _POSITIVE
            if point := self._attempt(system, conditions, pool, {}, shuffle=attempt > 2):
                yield point

    def guided(self, extra: Sequence[Logic] = ()) -> Iterator[Point]:
        """Points near a model from z3, which knows the inequalities but not the functions."""
        algebra = self.algebra
        hints = satisfy(algebra, [*(c.logic for c in self.conditions), *algebra.known.hypotheses, *extra])
        if not isinstance(hints, dict):
            return
        turned = dict(hints)
        for atom in algebra.atoms:
            angle = algebra.lone_atom(atom.args[0]) if atom.kind == "cos" else None
            if angle and atom.index in hints:
                direction = math.atan2(float(hints.get(atom.index + 1, 0)), float(hints[atom.index]))
                nearby = Fraction(direction).limit_denominator(10**6)
                turned[angle.index] = fmpq(nearby.numerator, nearby.denominator)
        conditions = self.conditions + list(map(self._condition, extra))
        for guide in (hints, turned) if turned != hints else (hints,):
            for system in self.systems:
                for shuffle in (False, True):
                    if point := self._attempt(system, conditions, _POSITIVE, guide, shuffle):
                        yield point

    def _attempt(
        self,
        system: _System,
        conditions: list[_Condition],
        pool: list[Rational],
        hints: Mapping[int, Rational],
        shuffle: bool,
    ) -> Point | None:
        """Choose one atom at a time; solve an equation as soon as it has one unknown left."""
        point, missing = Point(self.algebra), list(self.free)
        equations, used = list(system.equations), list[Poly]()
        waiting = conditions + system.side_conditions
        missing += sorted({index for condition in waiting for index in condition.inputs} - set(missing))
        if shuffle:
            self._random.shuffle(missing)
        missing.sort(key=lambda index: index in system.solved_for)
        try:
            while missing:
                unknown = set(missing)
                entry = next((entry for entry in equations if len(entry[1] & unknown) == 1), None)
                if entry:
                    equations.remove(entry)
                    (index,) = entry[1] & unknown
                    candidates = [(root, None) for root in solutions(point, entry[0], index)]
                    used.append(entry[0])
                    if index in hints:
                        candidates.sort(key=lambda root: abs(float(root[0]) - float(hints[index])))
                    elif pool is _ANY:
                        self._random.shuffle(candidates)
                else:
                    index = missing[0]
                    candidates = self._choices(index, pool, hints)
                missing.remove(index)
                unknown.remove(index)
                due = [condition for condition in waiting if not condition.inputs & unknown]
                waiting = [condition for condition in waiting if condition.inputs & unknown]
                point = self._first_allowed(point, index, candidates, due)
            for index in self.computed:
                point.of_atom(index)
            valid = all(self._holds(point, condition) for condition in waiting)
            valid = valid and all(self._is_solved(point, poly, used) for poly, _ in equations)
            return point if valid and self._is_a_function(point) else None
        except Undefined:
            return None

    def _choices(self, index: int, pool: list[Rational], hints: Mapping[int, Rational]) -> list[tuple[Number, Rational | None]]:
        order = self._random.sample
        plain = [*([hints[index]] if index in hints else []), *order(pool, len(pool)), *_POSITIVE, *_ANY]
        choices: list[tuple[Number, Rational | None]] = [(value, None) for value in plain]
        if index in self.angles and not hints and (pool is _SMALL or self._random.random() < 0.5):
            turns = self._random.choice(_TURNS if pool is _ANY else _ACUTE)
            choices.insert(0, (arb.pi() * turns if turns else turns, turns))
        return choices

    def _first_allowed(
        self, point: Point, index: int, candidates: Sequence[tuple[Number, Rational | None]], due: list[_Condition]
    ) -> Point:
        for value, turns in candidates:
            if index in self.algebra.integers and not (isinstance(value, fmpq) and value.q == 1):
                continue
            trial = point.copy() if due else point
            trial.values[index] = value
            if turns is not None:
                trial.half_turns[index] = turns
            try:
                if all(self._holds(trial, condition) for condition in due):
                    return trial
            except Undefined:
                continue
        raise Undefined

    def _holds(self, point: Point, condition: _Condition) -> bool:
        logic = condition.logic
        if self.problem.order and isinstance(logic, Constraint) and logic.signs & NULL:
            # A function that touches its bound is not free to have any derivative.
            if any(self.algebra.atoms[index].variables for index in condition.inputs):
                identically = self.algebra.tidy_poly(logic.poly).is_zero()
                return identically or bool(point.truth(Constraint(logic.poly, logic.signs & NONZERO)))
        return bool(point.truth(logic))

    def _is_solved(self, point: Point, poly: Poly, used: list[Poly]) -> bool:
        """An equation that was not solved for anything must hold exactly, or follow from the rest."""
        signs = signs_of_number(point.of_poly(poly))
        if signs in (NULL, POSITIVE, NEGATIVE):
            return signs == NULL
        key = (str(poly), *sorted(map(str, used)))
        if key not in self._implied:
            self._implied[key] = certified(self.algebra, [poly], [(each, -1) for each in used], [])
        conditions = self._implied[key]
        return conditions is not None and all(point.truth(Constraint(c, NONZERO)) for c in conditions)

    def _is_a_function(self, point: Point) -> bool:
        """An unknown function has one value at one point."""
        samples = [(atom.data, atom.args, atom) for atom in map(self.algebra.atoms.__getitem__, self.free) if atom.kind == "value"]
        for function in {sample[0] for sample in samples}:
            if function.index in point.values and all(v.index in point.values for v in function.variables):
                samples.append((function, tuple(v.value for v in function.variables), function))
        for (f, here, first), (g, there, second) in combinations(samples, 2):
            if f is g and all(signs_of_number(point.of(a - b)) & NULL for a, b in zip(here, there, strict=True)):
                if signs_of_number(point.of(first.value - second.value)) != NULL:
                    return False
        return True


def is_all_positive(algebra: Algebra, point: Point) -> bool:
    """Whether no plain symbol is negative or zero, as is usual for physical quantities."""
    return all(
        value > 0 or index in point.half_turns
        for index, value in point.values.items()
        if algebra.atoms[index].kind == "symbol" and algebra.signs_of_factor(algebra.atoms[index].poly) & POSITIVE
    )
