"""One case of a claim; and where it fails, the same with some of its symbols positive."""

from __future__ import annotations

from dataclasses import dataclass, replace

from derive.kernel.algebra.sizing import in_a_ring
from derive.kernel.budget import Budget
from derive.kernel.judgement import GiveUp, Judgement, Status
from derive.kernel.reasons import OUT_OF_BUDGET, Reason
from derive.kernel.trusted.attempt import Attempt, Rigour, WhenPositive
from derive.kernel.trusted.conditions import restates
from derive.meaning.problem import Given, Problem
from derive.terms.operators import Op
from derive.terms.term import ZERO, Term, free_symbols, make

MOST_DROPPED = 8  # conditions that are tried without


def judged(problem: Problem, rigour: Rigour, budget: Budget, traces: bool) -> Judgement:
    """With `traces`, a proof comes with a guess at the givens that it needed."""
    case = _Case(problem, rigour, budget, traces)
    try:
        return case.attempt(problem, rigour, case.excuse)
    except GiveUp as failure:
        if failure.reason not in (Reason.UNSUPPORTED, Reason.INTEGRAND):
            return failure.judgement
        return case.in_positive_symbols() or failure.judgement


@dataclass
class _Case:
    problem: Problem
    rigour: Rigour
    budget: Budget
    traces: bool

    def attempt(self, problem: Problem, rigour: Rigour, excuse: WhenPositive | None) -> Judgement:
        return in_a_ring(
            problem.relations,
            self.budget,
            lambda algebra: Attempt(problem, rigour, algebra).run(excuse, self.traces),
        )

    def excuse(self, symbols: list[Term]) -> Judgement | None:
        """The verdict if the claim holds for positive symbols, or if that could not be found out."""
        found = self._when_positive(symbols)
        return found if found and (found.holds or found.reason in OUT_OF_BUDGET) else None

    def in_positive_symbols(self) -> Judgement | None:
        """Some integrals and powers can be lowered only then.

        A counterexample with more givens is one to the problem as it was put.
        """
        integrals = [g.relation for g in self.problem.givens if g.relation.has(Op.INTEGRAL)]
        symbols = free_symbols(make(Op.AND, self.problem.claim, *integrals))
        found = self._when_positive([symbol for symbol in symbols if symbol.op is Op.SYM])
        return found if found and (found.holds or found.refuted) else None

    def _when_positive(self, symbols: list[Term]) -> Judgement | None:
        symbols = list(filter(self._may_be_supposed_positive, symbols))
        if not symbols:
            return None
        found = self._supposing(symbols)
        if not found.holds:
            return found
        found = self._with_fewest(symbols, found)
        return None if restates(self.problem, found.conditions, self.budget) else found

    def _may_be_supposed_positive(self, symbol: Term) -> bool:
        problem, positive = self.problem, make(Op.GT, symbol, ZERO)
        if any(g.relation in (positive, make(Op.LT, symbol, ZERO)) for g in problem.givens):
            return False
        return symbol not in problem.claim or not restates(problem, [positive], self.budget)

    def _with_fewest(self, symbols: list[Term], best: Judgement) -> Judgement:
        """Keep as conditions only the symbols that must be positive."""
        with self.budget.refining(self.budget.allowance - self.budget.operations):
            for symbol in symbols[:MOST_DROPPED]:
                if fewer := [each for each in symbols if each != symbol]:
                    found = self._supposing(fewer)
                    self.budget.check()
                    if found.holds and len(found.conditions) <= len(best.conditions):
                        best, symbols = found, fewer
        return best

    def _supposing(self, symbols: list[Term]) -> Judgement:
        signs = [make(Op.GT, symbol, ZERO) for symbol in symbols]
        signed = replace(self.problem, givens=(*map(Given, signs), *self.problem.givens))
        rigour = Rigour.DEFINED if self.rigour.shows_definedness else Rigour.PLAIN
        try:
            found = self.attempt(signed, rigour, None)
        except GiveUp as failure:
            return failure.judgement
        if not found.holds:
            return found
        implied = {make(Op.NE, symbol, ZERO) for symbol in symbols}
        conditions = (*signs, *(each for each in found.conditions if each not in implied))
        return replace(
            found, status=Status.CONDITIONAL, reason=Reason.CONDITIONAL, conditions=conditions
        )
