"""The values of terms at a point that satisfies the givens."""

from __future__ import annotations

from dataclasses import replace
from fractions import Fraction
from itertools import chain, islice

import flint

from derive.kernel.algebra.balls import PRECISION, Point, Undefined, shown
from derive.kernel.algebra.ring import Algebra, RingFull
from derive.kernel.algebra.values import Value
from derive.kernel.budget import RING_SIZES, Budget
from derive.kernel.calculus.system import System
from derive.kernel.judgement import GiveUp
from derive.kernel.search.witness import Witnesses
from derive.meaning.numbers import read_back
from derive.meaning.problem import Given, Problem
from derive.terms.operators import Op
from derive.terms.term import ZERO, Term, free_symbols, make


def _first_case(given: Given) -> Given:
    return given._replace(relation=given.relation.args[0]) if given.relation.op is Op.OR else given


class Sieve:
    def __init__(self, problem: Problem, budget: Budget) -> None:
        self.points: list[Point] = []
        self._values: dict[Term, Value] = {}
        parts = [_first_case(given) for given in problem.givens]
        positive = [
            Given(make(Op.GT, symbol, ZERO))
            for symbol in free_symbols(problem.claim)
            if symbol.op == Op.SYM
        ]
        for signs in ([], positive):  # some integrals and powers exist only for positive symbols
            try:
                self.system = System(
                    Algebra(RING_SIZES[-2], budget), replace(problem, givens=(*signs, *parts))
                )
                with flint.ctx.workprec(PRECISION):
                    search = Witnesses(self.system)
                    self.points = list(islice(chain(search.quick_points(), search.points(9)), 3))
                return
            except (GiveUp, RingFull):
                continue

    def _value(self, term: Term) -> Value:
        if term not in self._values:
            with self.system.algebra.aside():
                self._values[term] = self.system.lowering.value(term)
        return self._values[term]

    def value(self, term: Term) -> Fraction | None:
        """The term's value at the first point, to many digits."""
        text = self.number(term, digits=40)
        return None if text is None else read_back(text)

    def number(self, term: Term, digits: int = 6) -> str | None:
        """The term's value at the first point."""
        try:
            with flint.ctx.workprec(PRECISION):
                return (
                    shown(self.points[0].of(self._value(term).real), digits)
                    if self.points
                    else None
                )
        except (GiveUp, RingFull, Undefined):
            return None

    def expanded(self, term: Term) -> Term | None:
        """The term as one fraction with nothing left to expand."""
        try:
            if not self.points:
                return None
            algebra = self.system.algebra
            return algebra.term_of(algebra.tidy(self._value(term).real))
        except (GiveUp, RingFull):
            return None
