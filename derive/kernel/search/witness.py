"""The search for points that satisfy the givens, with numbers small enough to check by hand."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import combinations, permutations
from typing import Any

from flint import arb, fmpq

from derive.kernel.algebra.balls import Number, Point, Undefined, signs_of_number
from derive.kernel.algebra.identities import with_identities
from derive.kernel.algebra.lines import Line, premises
from derive.kernel.algebra.polynomial import (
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
from derive.kernel.algebra.signs import satisfy
from derive.kernel.calculus.system import Equation, System
from derive.kernel.search.certificates import find_lines
from derive.kernel.search.elimination import Elimination
from derive.kernel.search.roots import crosses, solutions

_SMALL = [fmpq(n) for n in (1, 2, 3)]
_POSITIVE = [
    fmpq(*pair)
    for pair in (
        (2, 1),
        (3, 1),
        (1, 2),
        (1, 1),
        (5, 1),
        (4, 1),
        (1, 3),
        (3, 2),
        (7, 1),
        (1, 4),
        (10, 1),
    )
]
_ANY = [fmpq(0), *_POSITIVE[:6], *(-size for size in _POSITIVE[:6])]
_ACUTE = [fmpq(0), fmpq(1, 3), fmpq(1, 2), fmpq(1, 6)]
_Equation = tuple[Poly, frozenset[int]]  # with the free atoms that it holds
_Choice = tuple[Number, Rational | None]
_TURNS = [fmpq(n, 6) for n in (0, 2, 3, 4, 6, 8, 9, -2, -3, 12)]


class _Dice:
    """A fixed sequence of choices, the same under every version of Python."""

    def __init__(self) -> None:
        self.state = 7

    def below(self, bound: int) -> int:
        self.state = (self.state * 1103515245 + 12345) % 2**31
        return (self.state >> 12) % bound

    def shuffle(self, items: list[Any]) -> None:
        items.sort(key=lambda _: self.below(1000))


@dataclass(slots=True)
class _Condition:
    logic: Logic
    inputs: frozenset[int]


@dataclass
class _Form:
    """Equations that imply all the given ones wherever the side conditions hold."""

    equations: list[_Equation]
    solved_for: set[int]
    side_conditions: list[_Condition]


# Takes a line, its goal, and what is and is not zero. Gives what else must not be zero.
Replay = Callable[[Line, Poly, Sequence[Poly], Sequence[Poly]], list[Poly]]


def _unchecked(line: Line, *_: object) -> list[Poly]:
    return [each.poly for each in premises(line) if not each.zero]


class Witnesses:
    def __init__(self, system: System, replay: Replay = _unchecked) -> None:
        """A verdict may rest on the points only if `replay` checks the lines that it is given."""
        self._replay = replay
        self.system, self.algebra = system, system.algebra
        self._random = _Dice()
        self._implied: dict[Hashable, list[Poly] | None] = {}
        self._hidden: list[Equation] = []
        self.found: Point | None = None
        self._misfits = 0  # attempts in which the equations did not solve one by one
        self._givens = list(system.equations)
        equations = [(given.poly, self._inputs(given.poly)) for given in system.equations]
        self._as_given = _Form(equations, {given.defines for given in system.equations}, [])
        atoms = system.atoms()
        inputs = frozenset().union(*(atom.inputs for atom in atoms))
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
        return _Condition(
            logic, frozenset().union(*(self._inputs(c.poly) for c in constraints_in(logic)))
        )

    def _triangular(self, givens: Sequence[Equation]) -> Elimination:
        atoms = self.algebra.atoms

        def preference(index: int, used: dict[int, int]) -> int | None:
            if not atoms[index].is_free or any(
                other != index and index in atoms[other].inputs for other in used
            ):
                return None
            order = sum(atoms[index].orders)
            if self.system.order and any(
                sum(atoms[i].orders) > order for other in used for i in atoms[other].inputs
            ):
                return None
            return -2 * order + any(index in atom.inputs for atom in atoms if not atom.is_free)

        equations = [(given.poly, given.defines) for given in givens]
        return Elimination(
            self.algebra, equations, self.system.nonzeros(), preference, tidy=True
        ).run()

    def _completed(self) -> Elimination:
        """The triangular form, after the constraints that a differential system hides are added."""
        system, algebra = self.system, self.algebra
        order = system.order
        if order and any(len(atom.variables) > 1 for atom in algebra.atoms):
            if any(
                sum(atom.orders)
                for given in system.equations
                for atom in algebra.reach(degrees(given.poly))
            ):
                order += 1  # mixed partial derivatives must agree
                system.prolong(order)
        for _ in range(5):
            identities = [given for given in system.equations if given.everywhere or not order]
            elimination = self._triangular(identities)
            low = [poly for poly in elimination.remaining if system.order_of(poly) < order]
            hidden = [
                derived
                for poly in low
                for derived in system.derivatives(poly)
                if not algebra.tidy_poly(elimination.reduce(derived)[0]).is_zero()
            ]
            if not hidden or elimination.contradiction:
                break
            self._hidden += [Equation(poly) for poly in hidden]
            system.equations += self._hidden[-len(hidden) :]
        else:
            algebra.blind_spot = "the hidden constraints of a differential system"
        if len(identities) < len(system.equations):
            elimination = self._triangular(system.equations)
        return elimination

    @cached_property
    def _eliminated(self) -> _Form | None:
        system = self.system
        if not system.equations:
            return self._as_given
        elimination = self._completed()
        # They hold where the pivots' coefficients do not vanish, which a proof may not suppose.
        system.equations = [g for g in system.equations if not any(g is h for h in self._hidden)]
        if elimination.contradiction:
            return None
        polys = elimination.remaining
        generic = [self._condition(Constraint(poly, NONZERO)) for poly in elimination.supposed]
        pivots = {pivot.index for pivot in elimination.chain}
        return _Form([(poly, self._inputs(poly)) for poly in polys], pivots, generic)

    def points(
        self, attempts: int, extra: Sequence[Logic] = (), positive: bool = True
    ) -> Iterator[Point]:
        """Points found in so many attempts. With `positive`, no negative value is chosen."""
        conditions = self.conditions + list(map(self._condition, extra))
        for attempt in range(
            max(min(attempts, 5), int(attempts * self.algebra.budget.effort)) if self.free else 1
        ):
            self.algebra.budget.spend(0.2)
            form = self._as_given if attempt % 3 == 0 else self._eliminated
            pool = _ANY if not positive else _SMALL if attempt < 2 else _POSITIVE
            if form and (point := self._attempt(form, conditions, pool, {}, shuffle=attempt > 2)):
                yield point

    def quick_points(self, extra: Sequence[Logic] = ()) -> Iterator[Point]:
        """Points found without elimination, which is enough for most givens."""
        conditions = self.conditions + list(map(self._condition, extra))
        for attempt in range(max(8, int(24 * self.algebra.budget.effort))):
            if self._misfits > 2:
                return
            self.algebra.budget.spend(0.2)
            pool = _POSITIVE if attempt < 3 or attempt % 3 == 0 else _ANY
            if point := self._attempt(self._as_given, conditions, pool, {}, shuffle=attempt > 1):
                yield point

    def _hides_nothing(self, solved: list[tuple[Poly, int]]) -> bool:
        """Ordinary differential equations that are each solved for a derivative of their highest order."""
        atoms = self.algebra.atoms
        return (
            len(solved) == len(self._givens)
            and all(len(atom.variables) <= 1 for atom in atoms)
            and all(given.everywhere for given in self._givens)
            and len({root for atom in atoms for root in atom.variables if not root.variables}) <= 1
        )

    def guided(self, extra: Sequence[Logic] = ()) -> Iterator[Point]:
        """Points near a model from z3, which knows the inequalities but not the functions."""
        algebra = self.algebra
        hints = satisfy(
            algebra, [*(c.logic for c in self.conditions), *algebra.known.hypotheses, *extra]
        )
        if not isinstance(hints, dict):
            return
        turned = dict(hints)
        for atom in algebra.atoms:
            angle = algebra.lone_atom(atom.args[0]) if atom.kind == "cos" else None
            if angle and atom.index in hints:
                direction = math.atan2(
                    float(hints.get(atom.index + 1, 0)), float(hints[atom.index])
                )
                nearby = Fraction(direction).limit_denominator(10**6)
                turned[angle.index] = fmpq(nearby.numerator, nearby.denominator)
        conditions = self.conditions + list(map(self._condition, extra))
        for guide in (hints, turned) if turned != hints else (hints,):
            for form in filter(None, (self._eliminated, self._as_given)):
                for shuffle in (False, True):
                    if point := self._attempt(form, conditions, _POSITIVE, guide, shuffle):
                        yield point

    def _attempt(
        self,
        form: _Form,
        conditions: list[_Condition],
        pool: list[Rational],
        hints: Mapping[int, Rational],
        shuffle: bool,
    ) -> Point | None:
        """Choose one atom at a time; solve an equation as soon as it has one unknown left."""
        point, missing = Point(self.algebra), list(self.free)
        equations, used = list(form.equations), list[tuple[Poly, int]]()
        waiting = conditions + form.side_conditions
        needed = [
            *(condition.inputs for condition in waiting),
            *(inputs for _, inputs in equations),
        ]
        missing += sorted(frozenset().union(*needed).difference(missing))
        if shuffle:
            self._random.shuffle(missing)
        graded = form is self._as_given and bool(self.system.order and equations)
        atoms = self.algebra.atoms
        last = self._peeled(form, shuffle) if form is self._as_given else {}
        missing.sort(
            key=lambda index: (
                last.get(index, -len(atoms)),
                sum(atoms[index].orders) if graded else 0,
                index in form.solved_for,
            )
        )
        try:
            while missing:
                self.algebra.budget.spend(0.1)
                unknown = set(missing)
                entry = next((entry for entry in equations if len(entry[1] & unknown) == 1), None)
                entry = entry or self._from_pair(equations, unknown, graded)
                if entry:
                    equations.remove(entry)
                    (index,) = entry[1] & unknown
                    if graded and sum(atoms[index].orders) < self.system.order_of(entry[0]):
                        self._misfits += 1
                        return None
                    roots = solutions(point, entry[0], index)
                    used.append((entry[0], index))
                    if index in hints:
                        roots.sort(key=lambda root: abs(float(root) - float(hints[index])))
                    elif pool is _ANY:
                        self._random.shuffle(roots)
                    candidates: Iterable[_Choice] = [(root, None) for root in roots]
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
            valid = not graded or self._hides_nothing(used)
            valid = valid and all(self._holds(point, condition) for condition in waiting)
            solved = [poly for poly, _ in used]
            valid = valid and all(self._is_solved(point, poly, solved) for poly, _ in equations)
            self._misfits += not valid
            if not (valid and self._is_a_function(point)):
                return None
            point.is_tangent = any(self._is_tangent(point, poly, index) for poly, index in used)
            self.found = point
            return point
        except Undefined:
            return None

    def _is_tangent(self, point: Point, poly: Poly, index: int) -> bool:
        """x² + y² = 0 forces ẋ = 0, which its derivative does not show."""
        if not self.system.order or degrees(poly).get(index) == 1:
            return False
        moving = any(self.algebra.atoms[each].variables for each in self._inputs(poly))
        return moving and not crosses(point, poly, index)

    def _from_pair(
        self, equations: list[_Equation], unknown: set[int], graded: bool
    ) -> _Equation | None:
        """Of two equations in the same two unknowns, replace one by an equation in one."""
        atoms, order_of = self.algebra.atoms, self.system.order_of
        pairs = [entry for entry in equations if len(entry[1] & unknown) == 2]
        for first, second in permutations(pairs, 2):
            if first[1] & unknown != second[1] & unknown:
                continue
            used = degrees(first[0]) | degrees(second[0])
            for index in sorted(first[1] & unknown):
                buried = any(other != index and index in atoms[other].inputs for other in used)
                if degrees(first[0]).get(index) == 1 and not buried:
                    poly = first[0].resultant(second[0], index)
                    entry = poly, self._inputs(poly)
                    if entry[1] & unknown and not (graded and order_of(poly) < order_of(second[0])):
                        equations[equations.index(second)] = entry
                        return entry
        return None

    @cached_property
    def _solvable(self) -> list[list[int]]:
        """For each given equation, the atoms that it can be solved for, easiest first."""
        atoms, found = self.algebra.atoms, []
        bounded = {index for c in self.conditions if len(c.inputs) == 1 for index in c.inputs}
        for given in self._givens:
            used, order = degrees(given.poly), self.system.order_of(given.poly)
            buried = {
                inner for index in used if not atoms[index].is_free for inner in atoms[index].inputs
            }
            plain = [
                i
                for i in used
                if atoms[i].is_free and i not in buried and sum(atoms[i].orders) == order
            ]
            found.append(
                sorted(plain, key=lambda i: (used[i] > 1, i in bounded, i != given.defines))
            )
        return found

    def _peeled(self, form: _Form, shuffle: bool) -> dict[int, int]:
        """An atom that only one equation holds is solved for last; then likewise among the rest."""
        counts = Counter(index for _, inputs in form.equations for index in inputs)
        waiting = [
            (inputs, list(solvable))
            for (_, inputs), solvable in zip(form.equations, self._solvable, strict=False)
        ]
        for _, solvable in waiting if shuffle else ():
            if not self._random.below(3):
                self._random.shuffle(solvable)
        turns: dict[int, int] = {}
        for patience in (1, 2, len(counts)):
            while found := next(
                ((e, i) for e in waiting for i in e[1][:patience] if counts[i] == 1), None
            ):
                waiting.remove(found[0])
                counts.subtract(found[0][0])
                turns[found[1]] = -len(turns)
        return turns

    def _choices(
        self, index: int, pool: list[Rational], hints: Mapping[int, Rational]
    ) -> Iterator[_Choice]:
        """Values to try for an atom, each with its multiple of π if it is such an angle."""
        if index in hints:
            yield hints[index], None
        elif index in self.angles and (pool is _SMALL or self._random.below(2)):
            angles = _TURNS if pool is _ANY else _ACUTE
            turns = angles[self._random.below(len(angles))]
            yield arb.pi() * turns if turns else turns, turns
        first = self._random.below(len(pool))
        for value in (*pool[first:], *pool[:first], *_POSITIVE, *_ANY):
            yield value, None

    def _first_allowed(
        self, point: Point, index: int, candidates: Iterable[_Choice], due: list[_Condition]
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
        if self.system.order and isinstance(logic, Constraint) and logic.signs & NULL:
            # A function that touches its bound is not free to have any derivative.
            if any(self.algebra.atoms[index].variables for index in condition.inputs):
                identically = self.algebra.tidy_poly(logic.poly).is_zero()
                return identically or bool(
                    point.truth(Constraint(logic.poly, logic.signs & NONZERO))
                )
        return bool(point.truth(logic))

    def _is_solved(self, point: Point, poly: Poly, used: list[Poly]) -> bool:
        """An equation that was not solved for anything must hold exactly, or follow from the rest."""
        signs = signs_of_number(point.of_poly(poly))
        if signs in (NULL, POSITIVE, NEGATIVE):
            return signs == NULL
        key = self.algebra.whole(poly).key, frozenset(self.algebra.whole(u).key for u in used)
        if key not in self._implied:
            equations = with_identities(self.algebra, [poly], [(each, -1) for each in used], [])
            lines = find_lines(self.algebra, [poly], equations, [])
            zeros = [each for each, _ in equations]
            self._implied[key] = self._replay(lines[0], poly, zeros, []) if lines else None
        conditions = self._implied[key]
        return conditions is not None and all(
            point.truth(Constraint(c, NONZERO)) for c in conditions
        )

    def _is_a_function(self, point: Point) -> bool:
        """An unknown function has one value at one point."""
        samples = [
            (atom.data, atom.args, atom)
            for atom in map(self.algebra.atoms.__getitem__, self.free)
            if atom.kind == "value"
        ]
        for function in {sample[0] for sample in samples}:
            if function.index in point.values and all(
                v.index in point.values for v in function.variables
            ):
                samples.append((function, tuple(v.value for v in function.variables), function))
        for (f, here, first), (g, there, second) in combinations(samples, 2):
            if f is g and all(
                signs_of_number(point.of(a - b)) & NULL for a, b in zip(here, there, strict=True)
            ):
                if signs_of_number(point.of(first.value - second.value)) != NULL:
                    return False
        return True
