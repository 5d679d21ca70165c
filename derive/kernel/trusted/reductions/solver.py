"""The order in which a goal is reduced, down to the problems that the kernel decides."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence

from derive.kernel.budget import Budget
from derive.kernel.judgement import GiveUp, Judgement, undecided
from derive.kernel.reasons import Reason
from derive.kernel.trusted import decision
from derive.kernel.trusted.attempt import Rigour
from derive.kernel.trusted.reductions.approximations import asymptotically
from derive.kernel.trusted.reductions.differentials import along_every_path
from derive.kernel.trusted.reductions.dots import with_dots
from derive.kernel.trusted.reductions.equivalences import each_way
from derive.kernel.trusted.reductions.goal import Goal
from derive.kernel.trusted.reductions.matrices import about_matrices
from derive.kernel.trusted.reductions.partial_sums import by_partial_sums
from derive.kernel.trusted.reductions.piecewise import (
    in_each_case,
    with_corners_as_cases,
    with_formulas,
)
from derive.kernel.trusted.reductions.products import by_its_last_factor
from derive.kernel.trusted.reductions.sequences import about_sequences
from derive.kernel.trusted.reductions.solutions import general_solution
from derive.kernel.trusted.reductions.spectra import about_a_spectrum
from derive.kernel.trusted.reductions.statements import constancy, quantified
from derive.kernel.trusted.reductions.substitutions import without_the_substitution
from derive.meaning.problem import Problem
from derive.meaning.settling import settle
from derive.notation.doubts import Doubts
from derive.terms.operators import Op
from derive.terms.sorts import IllSorted, Undecidable
from derive.terms.term import Term

MOST_QUESTIONS, MOST_WORK = 150, 6  # the work, in what one step is allowed
Reduction = Callable[[Goal], Judgement | None]

# The first that applies gives the judgement.
_REDUCTIONS: tuple[Reduction, ...] = (
    each_way,
    quantified,
    with_dots,
    general_solution,
    about_sequences,
    with_formulas,
    asymptotically,
    in_each_case,
    constancy,
    along_every_path,
    about_a_spectrum,
    about_matrices,
    without_the_substitution,
)
# Tried on what the kernel leaves undecided.
_LAST_RESORTS: tuple[Reduction, ...] = (
    with_corners_as_cases,
    by_partial_sums,
    by_its_last_factor,
)
_OPEN = (Reason.UNSUPPORTED, Reason.NO_PROOF, Reason.BLIND, Reason.INTEGRAND, Reason.NO_WITNESS)


class Solver:
    """For one step, under each of its readings."""

    def __init__(self, rigour: Rigour, budget: Budget) -> None:
        self._rigour, self._budget = rigour, budget
        self._decided: list[tuple[Problem, Rigour, Judgement]] = []
        self._questions, self._work = 0, 0.0

    def judged(self, formulas: Sequence[Term], doubts: Doubts) -> Judgement:
        """`formulas` are the givens, then the claim."""
        self._questions, self._work = 0, 0.0
        try:
            return self._solved(
                Goal(formulas[-1], tuple(formulas[:-1]), self._rigour, doubts, self._solved)
            )
        except GiveUp as failure:
            return failure.judgement
        except RecursionError:
            return undecided(Reason.LIMIT, "nesting")

    def _solved(self, goal: Goal) -> Judgement:
        self._questions += 1
        if self._questions > MOST_QUESTIONS or self._work > MOST_WORK * self._budget.allowance:
            raise GiveUp(Reason.LIMIT, "work for one step")
        if found := next(_attempts(_REDUCTIONS, goal), None):
            return found
        found = self._by_the_kernel(goal)
        has_a_sign = bool(found.conditions) and any(node.data == "sign" for node in goal.claim)
        if has_a_sign and not goal.claim.has(Op.LIMIT):
            others = _attempts([with_corners_as_cases], goal)
            return next((each for each in others if each.holds and not each.conditions), found)
        others = _attempts(_LAST_RESORTS if found.reason in _OPEN else (), goal)
        return next((each for each in others if each.holds or each.refuted), found)

    def _by_the_kernel(self, goal: Goal) -> Judgement:
        problem = settle(
            goal.claim, goal.givens, goal.doubts, declared=self._rigour.shows_definedness
        )
        for known, rigour, judgement in self._decided:
            if (known, rigour) == (problem, goal.rigour):
                return judgement
        # That the givens have a point says nothing of a case, or of what they were turned into.
        is_as_put = not self._decided and self._questions == 1
        rigour = (
            Rigour.DEFINED
            if goal.rigour is Rigour.WITNESSED and self._questions > 1
            else goal.rigour
        )
        budget = self._budget if is_as_put else Budget(self._budget.effort)
        judgement = decision.decide(problem, rigour, budget)
        self._work += budget.operations
        self._decided.append((problem, goal.rigour, judgement))
        return judgement


def _attempts(reductions: Sequence[Reduction], goal: Goal) -> Iterator[Judgement]:
    for reduction in reductions:
        try:
            if found := reduction(goal):
                yield found
        except Undecidable as gap:
            yield undecided(Reason.UNSUPPORTED, gap.args[0])
        except IllSorted:
            yield undecided(Reason.MISMATCH)
