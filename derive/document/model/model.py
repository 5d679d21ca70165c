"""A claim at a few generic points that satisfy some facts."""

from __future__ import annotations

import math
import operator
from collections.abc import Iterator, Sequence
from contextlib import suppress
from enum import Enum, auto
from fractions import Fraction
from functools import cached_property

import flint

from derive.document.model.algebra import ALGEBRA
from derive.document.model.binders import COSTLY, INTEGRALS
from derive.document.model.dependence import (
    Habits,
    declarations,
    declared_variables,
    independent_in,
    vary_what_is_differentiated,
)
from derive.document.model.functions import SYMBOLS
from derive.document.model.generic import SEEDS
from derive.document.model.opaque import with_names
from derive.document.model.point import MOST_EVALUATIONS, MOST_IN_QUADRATURE, Point, World
from derive.document.model.solving import OtherCase, define, drawn_by, solve
from derive.document.model.values import PRECISION, NoValue, Value, Vector, gap, real, scalar, size
from derive.meaning.numbers import numerical_result
from derive.meaning.scope import PARAMETER
from derive.meaning.unfolding import unfolded
from derive.notation.doubts import Doubts
from derive.terms.building import TRUE
from derive.terms.numerals import has_decimal
from derive.terms.operators import CALCULUS, Op
from derive.terms.sorts import IllSorted, Undecidable
from derive.terms.term import (
    ZERO,
    Term,
    conjuncts,
    free_symbols,
    is_symbol,
    make,
    sym,
    with_sign_chosen,
)

_MEANINGS = ALGEBRA | SYMBOLS | INTEGRALS
_SINGLE_VALUED = frozenset("sin cos tan cot sec csc sinh cosh tanh exp re im conj norm".split())
_COMPARISONS = {Op.LT: operator.lt, Op.LE: operator.le, Op.GT: operator.gt, Op.GE: operator.ge}
_FAILURES = (NoValue, RecursionError, TypeError, ValueError, ZeroDivisionError, OverflowError)
CONSTANTS_OF_INTEGRATION = frozenset(map(sym, "CKc"))
_COUNTERS = frozenset(map(sym, "nkN"))
EXACT, QUADRATURE, ROUNDING = 1e-15, 1e-7, 0.03


class Truth(Enum):
    TRUE = auto()
    NEAR = auto()  # a rounding may explain the gap
    FALSE = auto()
    UNKNOWN = auto()
    OTHER_CASE = auto()  # the facts do not belong together


class Model:
    def __init__(self, claim: Term, facts: Sequence[Term], habits: Habits) -> None:
        self._written, self.habits = list(map(with_names, facts)), habits
        *self.facts, self.claim = _in_numbers(self._written, claim)
        self._terms = [self.claim, *self.facts]
        self._is_rounded = any(
            has_decimal(t) or t.has(Op.APPROX, Op.UNIT, Op.QUANTITY) for t in self._terms
        )
        self._has_constants = any(term.has(Op.ANTIDERIVATIVE) for term in self._terms)
        self.is_rough = any(term.has(*COSTLY) for term in self._terms)
        self._tolerance = QUADRATURE if self.is_rough else EXACT
        self._allowance = MOST_IN_QUADRATURE if self.is_rough else MOST_EVALUATIONS
        self._gauged: dict[Term, complex | None] = {}
        self._worlds: dict[int, World] = {}
        self._points: dict[int, Point | Truth] = {}

    @cached_property
    def truth(self) -> Truth:
        """True at one generic point is true on a region; false means false at all of them."""
        found = [self._truth(self.claim, 0)]
        if any(term.has(Op.PIECEWISE) for term in self._terms) and self.is_rough:
            return Truth.UNKNOWN  # quadrature and limits do not see a joint
        if (
            found[0] not in (Truth.TRUE, Truth.NEAR)
            and self._has_branches
            and self.work < self._allowance
        ):
            found += [self._truth(self.claim, seed) for seed in SEEDS[1:]]
        if (
            found == [Truth.NEAR]
            and any(self.unknowns)
            and self._truth(self.claim, 1) is Truth.FALSE
        ):
            return Truth.FALSE  # it was near by chance
        return next(each for each in Truth if each in found)

    def pins(self, symbol: Term) -> bool:
        """Whether the facts leave the symbol no freedom."""
        return symbol in self._worlds[0].bindings and not self._free_in(symbol)

    @property
    def work(self) -> int:
        return sum(world.work for world in self._worlds.values())

    def accepts(self, claim: Term) -> bool:
        """Whether another claim, in the same symbols, holds exactly."""
        claim = _in_numbers(self._written, claim)[-1]
        if self._truth(claim, 0) is Truth.TRUE:
            return True
        return self._has_options and self._truth(claim, 1) is Truth.TRUE

    def gauge(self, term: Term) -> complex | None:
        """A rough value, where one point decides what is true."""
        if term not in self._gauged:
            self._gauged[term] = None
            point = self._points.get(0)
            if isinstance(point, Point) and not (self._has_constants or self._has_options):
                with flint.ctx.workprec(PRECISION), suppress(*_FAILURES):
                    self._gauged[term] = complex(scalar(point(with_names(term))))
        return self._gauged[term]

    @property
    def ratio(self) -> float | None:
        """Of the left side of the claim to its right."""
        with flint.ctx.workprec(PRECISION), suppress(*_FAILURES):
            if not isinstance(point := self._point(0), Truth):
                return real(point(make(Op.DIV, *self.claim.args)))
        return None

    @cached_property
    def unknowns(self) -> tuple[set[Term], set[Term]]:
        """What the facts leave free in each side of the claim."""
        if self.claim.op is Op.AND:  # of matrices, entry by entry
            left, right = (
                make(Op.LIST, *(link.args[n] for link in conjuncts(self.claim))) for n in (0, -1)
            )
            return self._free_in(left), self._free_in(right)
        return self._free_in(self.claim.args[0]), self._free_in(self.claim.args[-1])

    def _free_in(self, term: Term) -> set[Term]:
        with flint.ctx.workprec(PRECISION), suppress(*_FAILURES):
            if not isinstance(point := self._point(0), Truth):
                point.world.most_work = point.world.work + self._allowance
                return (
                    set(drawn_by(point.world, make(Op.LIST, term))[1])
                    - {PARAMETER}
                    - self._arbitrary
                )
        return set(free_symbols(term))

    def declarations(self) -> list[Term]:
        with flint.ctx.workprec(PRECISION):
            self._point(0)
        return declarations(self._worlds[0], self._terms)

    @cached_property
    def _arbitrary(self) -> set[Term]:
        """The constants of integration."""
        integrals = {node for term in self._terms for node in term if node.op is Op.ANTIDERIVATIVE}
        return integrals and integrals | CONSTANTS_OF_INTEGRATION

    @cached_property
    def _has_options(self) -> bool:
        return any(term.has(Op.OR, Op.PM, Op.MP) for term in self._terms)

    @cached_property
    def _has_branches(self) -> bool:
        nodes = [node for term in self._terms if term.has(Op.ROOT, Op.FN) for node in term]
        bindings = self._worlds[0].bindings.values()
        return (
            self._has_options
            or any(
                n.op is Op.ROOT or (n.op is Op.FN and n.data not in _SINGLE_VALUED) for n in nodes
            )
            or (any(node.op is Op.FN for node in nodes) and not _COUNTERS.isdisjoint(nodes))
            or any(
                each.term.has(Op.POW, Op.FN) if each.is_root else each.term.has(Op.PM)
                for each in bindings
            )
        )

    def _truth(self, claim: Term, seed: int) -> Truth:
        with flint.ctx.workprec(PRECISION):
            point = self._point(seed)
            self._worlds[seed].most_work = self._worlds[seed].work + self._allowance
            try:
                return point if isinstance(point, Truth) else self._truth_at(point, claim)
            except _FAILURES:
                return Truth.UNKNOWN

    def _truth_at(self, point: Point, claim: Term) -> Truth:
        if claim.op in (Op.OR, Op.AND):
            found = [self._truth_at(point, part) for part in claim.args]
            order = list(Truth) if claim.op is Op.OR else list(Truth)[::-1]
            return next(each for each in order if each in found)
        if claim.has(Op.PM, Op.MP):
            options = (with_sign_chosen(claim, upper) for upper in (True, False))
            return self._truth_at(point, make(Op.OR, *options))
        if claim.op in (Op.EQ, Op.APPROX):
            return self._equality(point, claim)
        left, right = map(point, claim.args)
        is_equal = gap(left, right) < self._tolerance
        if claim.op is Op.NE:
            return Truth.FALSE if is_equal else Truth.TRUE
        if claim.op not in _COMPARISONS:
            return Truth.UNKNOWN
        holds = _COMPARISONS[claim.op](0 if is_equal else real(left - right), 0)
        return Truth.TRUE if holds else Truth.FALSE

    def _equality(self, point: Point, claim: Term) -> Truth:
        left, right = map(point, claim.args)
        scale = max(size(point(part)) for side in claim.args for part in _summands(side))
        is_null = ZERO in claim.args and not self._is_rounded
        if is_null and scale < 1e-30 and claim.args[0].op is Op.ADD and self._worlds[0].bindings:
            return Truth.OTHER_CASE
        apart = gap(left, right, max(scale, 1e-6 * is_null))
        if apart < self._tolerance:
            return Truth.TRUE
        if self._has_constants:
            first, second = (point(make(Op.DIFFERENTIAL, side)) for side in claim.args)
            return Truth.TRUE if gap(first, second, 1e-9) < QUADRATURE else Truth.FALSE
        if self._is_rounded and (gap(left, right) < ROUNDING or _rounds_to(claim, left, right)):
            return Truth.NEAR
        return Truth.FALSE

    def _point(self, seed: int) -> Point | Truth:
        if seed not in self._points:
            variables = declared_variables(self._terms, self.habits)
            integers = self.habits.integers | _counters(self._terms, seed)
            world = self._worlds[seed] = World(
                _MEANINGS, seed, variables, self.habits.signs, integers
            )
            try:
                self._satisfy(world)
                self._points[seed] = Point(world)
            except OtherCase:
                self._points[seed] = Truth.OTHER_CASE
            except _FAILURES:
                self._points[seed] = Truth.UNKNOWN
        return self._points[seed]

    def _satisfy(self, world: World) -> None:
        equations = [each for fact in self.facts for each in _equations(fact, world.seed)]
        equations.sort(
            key=lambda each: (each.has(Op.DERIV, Op.DIFFERENTIAL), not free_symbols(each.args[1]))
        )
        independent = independent_in([self.claim])
        moved = {s for n in self.claim if n.op in CALCULUS for s in free_symbols(n.args[0])}
        constants = self.habits.constants if independent else set()
        rest = [
            each
            for each in equations
            if not define(world, each, independent, moved - independent, constants)
        ]
        vary_what_is_differentiated(world, self._terms, self.habits)
        arguments = independent_in(self._terms).union(*world.variables.values())

        def rank(unknown: Term) -> tuple[bool, int, bool]:
            order = int(unknown.args[2].data) if unknown.op is Op.DERIV else int(bool(unknown.args))
            is_still = unknown not in world.variables and unknown not in moved
            return unknown in arguments or unknown in world.integers, -order, is_still

        may_vanish = ZERO in self.claim.args or all(map(is_symbol, self.claim.args))
        for equation in rest:
            solve(world, equation, rank, may_vanish and any(map(is_symbol, self.claim.args)))


def _in_numbers(facts: Sequence[Term], claim: Term) -> list[Term]:
    """The facts and then the claim, with their matrices and fields written out."""
    try:
        (*written, claim), tacit = unfolded([*facts, with_names(claim)], Doubts())
    except (Undecidable, IllSorted):
        return [make(Op.EQ, Term(Op.LIST), ZERO)]  # which has no value
    return [*tacit, *(each for each in written if each != TRUE), claim]


def _equations(fact: Term, seed: int) -> Iterator[Term]:
    """Each seed takes another of the options that a fact leaves."""
    for part in conjuncts(fact.args[seed % len(fact.args)] if fact.op is Op.OR else fact):
        if part.op in (Op.EQ, Op.APPROX):
            yield part


def _summands(side: Term) -> Sequence[Term]:
    return side.args if side.op is Op.ADD else (side,)


def _counters(terms: Sequence[Term], seed: int) -> set[Term]:
    """The symbols that count terms; at the last seed, those that usually do."""
    found = set(_COUNTERS) if seed == SEEDS[-1] else set()
    for node in (node for term in terms if term.has(Op.SUM, Op.PRODUCT) for node in term):
        if node.op in (Op.SUM, Op.PRODUCT):
            found.update(*map(free_symbols, node.args[2:]))
    return found


def _rounds_to(claim: Term, left: Value, right: Value) -> bool:
    result = numerical_result(claim)
    if result is None or not size(right) or isinstance(left - right, Vector):
        return False
    ratio = complex(right / left if result.is_first else left / right).real
    return math.isfinite(ratio) and Fraction(ratio) * result.size in result.coarse
