"""An exact claim: split into parts and cases, then judged again from the givens that it needed."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from itertools import chain, product

from derive.kernel.algebra.ring import Algebra
from derive.kernel.algebra.sizing import in_a_ring
from derive.kernel.budget import Budget
from derive.kernel.calculus.system import System
from derive.kernel.judgement import GiveUp, Judgement, Status, undecided
from derive.kernel.reasons import OUT_OF_BUDGET, Reason
from derive.kernel.search.needs import origins_of, widened
from derive.kernel.search.witness import Witnesses
from derive.kernel.trusted.attempt import Rigour
from derive.kernel.trusted.certificate import replay
from derive.kernel.trusted.conditions import require_readable
from derive.kernel.trusted.positivity import judged
from derive.kernel.trusted.prover import Prover
from derive.meaning.problem import Given, Problem
from derive.terms.logic import separate_claims, separate_givens
from derive.terms.operators import INEQUALITIES, Op
from derive.terms.term import Term

MOST_CASES = 16
_RANK = [Status.REFUTED, Status.UNDECIDED, Status.CONDITIONAL, Status.PROVED]


def decide_exactly(problem: Problem, rigour: Rigour, budget: Budget) -> Judgement:
    """Raises `GiveUp` if the budget ran out, whatever was found before or after that."""
    judgement = _over_parts(problem, rigour, budget)
    if not judgement.holds:
        return judgement
    if judgement.conditions:
        require_readable(problem, judgement.conditions)
    if len(judgement.needs) == len(origins_of(problem)):
        return judgement
    needs = _confirmed_needs(problem, rigour, budget, judgement)
    return replace(judgement, needs=tuple(sorted(needs)))


def _confirmed_needs(
    problem: Problem, rigour: Rigour, budget: Budget, judgement: Judgement
) -> set[int]:
    """The first guess from which the claim holds as it did. Failing that, all the givens."""
    tried = [origins_of(problem)]
    with budget.refining(min(budget.allowance, 2 * budget.operations + 300)):
        for guess in widened(problem, set(judgement.needs)):
            if guess in tried:
                continue
            tried.append(guess)
            kept = tuple(g for g in problem.givens if g.origin is None or g.origin in guess)
            again = _over_parts(replace(problem, givens=kept), rigour, budget, traces=False)
            if again.holds and set(again.conditions) == set(judgement.conditions):
                return guess
    return tried[0]


def _over_parts(problem: Problem, rigour: Rigour, budget: Budget, traces: bool = True) -> Judgement:
    claims = separate_claims(problem.claim)
    parts = (problem if each is problem.claim else replace(problem, claim=each) for each in claims)
    judgements = [each for part in parts for each in _over_cases(part, rigour, budget, traces)]
    judgement = weakest(judgements)
    # Each set of conditions was shown to be possible, but not their union.
    if judgement.holds and all(len(e.conditions) < len(judgement.conditions) for e in judgements):
        judgement = _if_possible(problem, budget, judgement)
    budget.check()
    return judgement


def _if_possible(problem: Problem, budget: Budget, judgement: Judgement) -> Judgement:
    givens = (*map(Given, judgement.conditions), *problem.givens)
    first = next(separate_claims(problem.claim))
    together = weakest(
        _over_cases(replace(problem, claim=first, givens=givens), Rigour.PLAIN, budget, False)
    )
    if together.holds:
        return judgement
    return together if together.reason in OUT_OF_BUDGET else undecided(Reason.NO_PROOF)


def weakest(judgements: Sequence[Judgement]) -> Judgement:
    """The judgement on all of them together."""
    if len(judgements) == 1:
        return judgements[0]
    worst = min(judgements, key=lambda judgement: _RANK.index(judgement.status))
    if not worst.holds:
        return worst
    conditions = dict.fromkeys(chain.from_iterable(each.conditions for each in judgements))
    needs = {origin for each in judgements for origin in each.needs}
    return replace(worst, conditions=tuple(conditions), needs=tuple(sorted(needs)))


def provided(proof: Judgement, conditions: Sequence[Term]) -> Judgement:
    """A proof that took these for granted."""
    every = tuple(dict.fromkeys((*conditions, *proof.conditions)))
    return replace(proof, status=Status.CONDITIONAL, reason=Reason.CONDITIONAL, conditions=every)


def has_no_point(problem: Problem, budget: Budget) -> bool:
    """Whether the givens are shown to contradict one another. If not, `budget.check` says why."""
    parts = [given.relation for given in problem.givens]
    needs_signs = any(
        part.has(*INEQUALITIES) or (part.has(Op.POW, Op.ROOT) and len(parts) < 6) for part in parts
    )

    def is_contradictory(algebra: Algebra) -> bool:
        system = System(algebra, problem)
        has_a_point = next(Witnesses(system, replay).quick_points(), None) is not None
        return not has_a_point and Prover(system).is_contradictory(needs_signs)

    try:
        return in_a_ring(parts, budget, is_contradictory)
    except GiveUp as failure:
        return failure.reason is Reason.UNDEFINED


def _over_cases(problem: Problem, rigour: Rigour, budget: Budget, traces: bool) -> list[Judgement]:
    """A given with `or` is taken one case at a time; an impossible case costs nothing."""
    if all(given.relation.op is not Op.OR for given in problem.givens):
        return [judged(problem, rigour, budget, traces)]
    rigour = Rigour.DEFINED if rigour is Rigour.WITNESSED else rigour
    judgements = []
    for count, case in enumerate(product(*map(_options, problem.givens))):
        if count == MOST_CASES:
            raise GiveUp(Reason.LIMIT, f"{MOST_CASES} cases")
        judgements += _over_cases(replace(problem, givens=sum(case, ())), rigour, budget, traces)
    possible = [
        each for each in judgements if each.reason not in (Reason.CONTRADICTORY, Reason.UNDEFINED)
    ]
    return possible or judgements


def _options(given: Given) -> list[tuple[Given, ...]]:
    options = given.relation.args if given.relation.op is Op.OR else (given.relation,)
    return [
        tuple(given._replace(relation=part) for part in separate_givens(option))
        for option in options
    ]
