"""Points that satisfy the givens of a problem."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from itertools import combinations
from random import Random

from derive.meaning.problem import Given, Problem
from derive.meaning.reference import newton
from derive.meaning.reference.evaluator import Evaluator
from derive.meaning.reference.numbers import ONE, Number, exact
from derive.meaning.reference.outcomes import NoValue, Truth, Work
from derive.meaning.reference.point import Coordinate, Point
from derive.meaning.reference.statements import truth
from derive.meaning.reference.system import Equation, System
from derive.meaning.reference.values import parts_of
from derive.terms.operators import INEQUALITIES, SIGNS, Op
from derive.terms.term import ZERO, Term, conjuncts, make, minus, number

SPECIAL_VALUES = (0, 1, -1)
MOST_REPAIRS = 3  # of inequalities that a start breaks
LOST_IN_SOLVING = 12  # bits


@dataclass(frozen=True)
class Pins:
    """Coordinates that are chosen beforehand."""

    exact: Mapping[Coordinate, Number] = field(default_factory=dict)
    rounded: Mapping[Coordinate, Number] = field(default_factory=dict)  # these may still move


class Search:
    """Seeded: ordinary values first, then other signs, 0, ±1 and equal parameters in turn."""

    def __init__(
        self, problem: Problem, work: Work, margin: int = 1, pins: Pins | None = None
    ) -> None:
        self.problem, self.work, self.margin, self.pins = problem, work, margin, pins or Pins()
        self.dice = Random(0)
        self._systems: dict[tuple[Given, ...], System] = {}
        self._specials: list[tuple[Coordinate, Coordinate | int]] = []

    def points(self, attempts: int) -> Iterator[Point]:
        seen = set()
        for turn in range(attempts):
            system = self.system()
            start = self.start(system, turn)
            key = (system, *(value.value for value in start.coordinates.values()))
            if key not in seen and (point := self._settled(system, start)):
                yield point
            if self.work.left <= 0:
                return
            seen.add(key)

    def system(self) -> System:
        """The givens, with one option of each `or`."""
        givens = tuple(part for given in self.problem.givens for part in self._chosen(given))
        if givens not in self._systems:
            pinned = {each.symbol for each in (*self.pins.exact, *self.pins.rounded)}
            valued = pinned - set(self.problem.scope.variables)
            self._systems[givens] = System(self.problem, givens, self.margin, valued)
        return self._systems[givens]

    def _chosen(self, given: Given) -> Iterator[Given]:
        for part in conjuncts(given.relation):
            if part.op is Op.OR:
                yield from self._chosen(given._replace(relation=self.dice.choice(part.args)))
            else:
                yield given._replace(relation=part)

    def start(self, system: System, turn: int) -> Point:
        values = {each: self._ordinary(system, each, turn % 4 > 1) for each in system.coordinates}
        if turn % 2 and values:
            self._specials = self._specials or self._special_cases(system)
            target, source = self._specials.pop()
            values[target] = exact(source) if isinstance(source, int) else values.get(source, ONE)
        values |= {**self.pins.rounded, **self.pins.exact}
        return Point(system.scope, values, system.definitions, system.derivatives, system.local)

    def _ordinary(self, system: System, coordinate: Coordinate, signed: bool) -> Number:
        symbol, dice = coordinate.symbol, self.dice
        if symbol in system.scope.integers:
            return exact(dice.randint(-3 if signed else 1, 6))
        size = Fraction(dice.randint(15, 96) if dice.random() < 0.45 else dice.randint(98, 330), 97)
        stated = (each.op for each in system.checks if each.args == (symbol, ZERO))
        signs = [SIGNS[op] for op in stated if op in INEQUALITIES and not any(coordinate.orders)]
        if signs:
            return exact(size * sum(signs[0]))
        return exact(-size if signed and dice.random() < 0.5 else size)

    def _special_cases(self, system: System) -> list[tuple[Coordinate, Coordinate | int]]:
        plain = [each for each in system.coordinates if not any(each.orders)]
        real = [each for each in plain if each.symbol not in system.scope.integers]
        cases: list[tuple[Coordinate, Coordinate | int]] = [*combinations(real, 2)]
        cases += [(each, value) for each in plain for value in SPECIAL_VALUES]
        self.dice.shuffle(cases)
        return cases

    def _settled(self, system: System, start: Point) -> Point | None:
        """Solves the equations order by order, as one finds the terms of a series."""
        point: Point | None = start
        equations = list(system.equations)
        for order in range(system.depth + 1):
            point = point and self._solved(system, point, equations, order)
            checks = [each for each in system.checks if system.order_of(each) == order]
            point = point and self._repaired(system, point, equations, checks, order)
        return point if point and not self.broken(point, system.checks) else None

    def broken(self, point: Point, checks: Sequence[Term]) -> list[Term]:
        at = Evaluator(point, self.work)
        return [check for check in checks if truth(check, at) is not Truth.TRUE]

    def _repaired(
        self,
        system: System,
        point: Point,
        equations: list[Equation],
        checks: list[Term],
        order: int,
    ) -> Point | None:
        """A broken inequality joins the equations, with some room to spare or on its edge."""
        for _ in range(MOST_REPAIRS + 1):
            broken = self.broken(point, [each for each in checks if each.op in INEQUALITIES])
            if not broken:
                return point
            room = self.dice.choice(SIGNS[broken[0].op]) * Fraction(self.dice.randint(5, 60), 89)
            equations.append(Equation(minus(minus(*broken[0].args), number(room)), order))
            solved = self._solved(system, point, equations, order)
            if solved is None:
                break
            point = solved
        return None

    def _solved(
        self, system: System, point: Point, equations: list[Equation], order: int
    ) -> Point | None:
        newest = [each.residual for each in equations if each.order == order]
        if not newest:
            return point
        free = [
            each
            for each in system.coordinates
            if each not in self.pins.exact and each.symbol not in system.scope.integers
        ]
        self.dice.shuffle(free)
        highest = [each for each in free if sum(each.orders) == order]
        found = self._root(point, newest, highest)
        if found or len(highest) == len(free):
            return found
        free.sort(key=lambda each: (sum(each.orders) > order, -sum(each.orders)))
        return self._root(point, [each.residual for each in equations if each.order <= order], free)

    def _root(self, point: Point, residuals: list[Term], free: list[Coordinate]) -> Point | None:
        def moved(x: Sequence[Number]) -> Point:
            return replace(
                point, coordinates={**point.coordinates, **dict(zip(free, x, strict=True))}
            )

        def gaps(x: Sequence[Number]) -> list[Number]:
            at = Evaluator(moved(x), self.work)
            parts = [part for term in residuals for part in parts_of(at.value(term))]
            # Equations that overlap agree no better than the vaguest of them is known.
            error = max(point.error, *(part.error + LOST_IN_SOLVING for part in parts))
            parts = [part.blurred(error) for part in parts]
            return [part.re for part in parts] + [part.im for part in parts if is_complex]

        is_complex = bool(point.scope.complex) or point.scope.is_complex(make(Op.AND, *residuals))
        root = newton.solve(gaps, [point.coordinates[each] for each in free])
        if root is None:
            return None
        try:
            error = max(gap.error for gap in gaps(root))
        except NoValue:
            return None
        return replace(moved(root), error=error + LOST_IN_SOLVING)
