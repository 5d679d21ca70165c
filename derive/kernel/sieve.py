"""Sifting many candidate claims at a few points, before any is worth proving."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice

import flint

from derive.kernel.algebra import Algebra, RingFull
from derive.kernel.balls import PRECISION, Point, Undefined, shown, signs_of_number
from derive.kernel.budget import RING_SIZES, Budget
from derive.kernel.decision import flattened
from derive.kernel.polynomial import NULL, SIGNS_OF_RELATION
from derive.kernel.problem import Problem
from derive.kernel.term import ZERO, Term, free_symbols, make
from derive.kernel.values import Value
from derive.kernel.verdict import GiveUp
from derive.kernel.witness import Witnesses


class Sieve:
    def __init__(self, claim: Term, givens: Sequence[Term], budget: Budget) -> None:
        self._start = claim, givens, budget
        self._restart()

    def _restart(self) -> None:
        claim, givens, budget = self._start
        self.points: list[Point] = []
        self._values: dict[Term, Value] = {}
        parts = [given.args[0] if given.op == "or" else given for given in flattened(givens)]
        positive = [
            make("gt", symbol, ZERO) for symbol in free_symbols(claim) if symbol.op == "sym"
        ]
        for signs in ([], positive):  # some integrals and powers exist only for positive symbols
            try:
                self.problem = Problem(Algebra(RING_SIZES[-2], budget), claim, [*signs, *parts])
                with flint.ctx.workprec(PRECISION):
                    search = Witnesses(self.problem)
                    self.points = list(islice(chain(search.quick_points(), search.points(9)), 3))
                return
            except (GiveUp, RingFull):
                continue

    def _value(self, term: Term) -> Value:
        if term not in self._values:
            self.problem.algebra.budget.operations = 0
            with self.problem.algebra.aside():
                self._values[term] = self.problem.lowering.value(term)
        return self._values[term]

    def passing(self, candidates: Iterable[Term]) -> Iterator[Term]:
        """Those that no point refutes."""
        for candidate in candidates if self.points else ():
            try:
                self.problem.algebra.budget.check_clock()
                gap = self._value(candidate.args[0]) + -self._value(candidate.args[1])
                gap = (
                    gap.each(self.problem.up_to_a_constant)
                    if candidate.has("antiderivative")
                    else gap
                )
                allowed = SIGNS_OF_RELATION.get(candidate.op, NULL)
                with flint.ctx.workprec(PRECISION):
                    possible = all(
                        signs_of_number(point.of(part)) & allowed
                        for point in self.points
                        for part in gap.parts
                    )
            except Undefined:
                continue
            except RingFull:  # the candidates' own functions have filled the ring
                self._restart()
                continue
            except GiveUp as failure:
                if failure.reason.key == "time":
                    return
                continue
            if possible and self.points:
                yield candidate

    def number(self, term: Term) -> str | None:
        """The term's value at the first point."""
        try:
            return shown(self.points[0].of(self._value(term).real)) if self.points else None
        except (GiveUp, RingFull, Undefined):
            return None

    def expanded(self, term: Term) -> Term | None:
        """The term as one fraction with nothing left to expand."""
        try:
            if not self.points:
                return None
            algebra = self.problem.algebra
            return algebra.term_of(algebra.tidy(self._value(term).real))
        except (GiveUp, RingFull):
            return None
