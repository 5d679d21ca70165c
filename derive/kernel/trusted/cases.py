"""An exact claim: split into parts and cases, each attempted in a ring that is large enough."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from itertools import chain, product

from derive.kernel.algebra.ring import Algebra, RingFull
from derive.kernel.budget import RING_SIZES, Budget
from derive.kernel.calculus.system import System
from derive.kernel.judgement import GiveUp, Judgement, Status, undecided
from derive.kernel.reasons import OUT_OF_BUDGET, Reason
from derive.kernel.search.witness import Witnesses
from derive.kernel.trusted.attempt import Attempt, Rigour
from derive.kernel.trusted.prover import Prover
from derive.meaning.problem import Given, Problem
from derive.terms.logic import separate_claims, separate_givens
from derive.terms.operators import INEQUALITIES, Op
from derive.terms.term import ZERO, Term, free_symbols, make

MOST_CASES = 16
_RANK = [Status.REFUTED, Status.UNDECIDED, Status.CONDITIONAL, Status.PROVED]


def decide_exactly(problem: Problem, rigour: Rigour, budget: Budget) -> Judgement:
    parts = (replace(problem, claim=part) for part in separate_claims(problem.claim))
    judgement = weakest([_over_cases(part, rigour, budget) for part in parts])
    budget.check()
    return judgement


def weakest(judgements: Sequence[Judgement]) -> Judgement:
    """The judgement on all of them together."""
    worst = min(judgements, key=lambda judgement: _RANK.index(judgement.status))
    if not worst.holds or len(judgements) == 1:
        return worst
    conditions = dict.fromkeys(chain.from_iterable(each.conditions for each in judgements))
    needs = {origin for each in judgements for origin in each.needs}
    return replace(worst, conditions=tuple(conditions), needs=tuple(sorted(needs)))


def has_no_point(problem: Problem, budget: Budget) -> bool:
    """Whether the givens are shown to contradict one another."""
    parts = [given.relation for given in problem.givens]
    for size in _ring_sizes(parts):
        try:
            system = System(Algebra(size, budget), problem)
            return next(Witnesses(system).quick_points(), None) is None and Prover(
                system
            ).is_contradictory(
                signs=any(
                    part.has(*INEQUALITIES) or (part.has(Op.POW, Op.ROOT) and len(parts) < 6)
                    for part in parts
                )
            )
        except RingFull:
            continue
        except GiveUp as failure:
            return failure.reason is Reason.UNDEFINED
    return False


def _over_cases(problem: Problem, rigour: Rigour, budget: Budget) -> Judgement:
    """A given with `or` is taken one case at a time; an impossible case costs nothing."""
    if all(given.relation.op is not Op.OR for given in problem.givens):
        return _in_growing_ring(problem, rigour, budget)
    rigour = Rigour.DEFINED if rigour is Rigour.WITNESSED else rigour
    judgements = []
    for count, case in enumerate(product(*map(_options, problem.givens))):
        if count == MOST_CASES:
            raise GiveUp(Reason.LIMIT, f"{MOST_CASES} cases")
        judgements.append(_over_cases(replace(problem, givens=sum(case, ())), rigour, budget))
    possible = [
        each for each in judgements if each.reason not in (Reason.CONTRADICTORY, Reason.UNDEFINED)
    ]
    return weakest(possible or judgements)


def _options(given: Given) -> list[tuple[Given, ...]]:
    options = given.relation.args if given.relation.op is Op.OR else (given.relation,)
    return [
        tuple(given._replace(relation=part) for part in separate_givens(option))
        for option in options
    ]


def _ring_sizes(terms: list[Term]) -> list[int]:
    """Small rings are faster; those that are plainly too small are skipped."""
    leaves = {node for term in terms for node in term if node.op in (Op.SYM, Op.VEC, Op.DERIV)}
    least = sum(3 if leaf.has(Op.VEC) else 1 for leaf in leaves)
    least += 2 + least // 3 * any(leaf.op == Op.DERIV for leaf in leaves)
    return [size for size in RING_SIZES if size >= least or size == RING_SIZES[-1]]


def _in_growing_ring(
    problem: Problem, rigour: Rigour, budget: Budget, retry: bool = True
) -> Judgement:
    when_positive = partial(_when_positive, problem, budget=budget) if retry else None
    for size in _ring_sizes(problem.relations):
        try:
            return Attempt(problem, rigour, Algebra(size, budget)).run(when_positive)
        except RingFull:
            continue
        except GiveUp as failure:
            if retry and failure.reason in (Reason.UNSUPPORTED, Reason.INTEGRAND):
                powered = [
                    each.relation for each in problem.givens if each.relation.has(Op.INTEGRAL)
                ]
                symbols = [
                    symbol
                    for symbol in free_symbols(make(Op.AND, problem.claim, *powered))
                    if symbol.op == Op.SYM
                ]
                return _when_positive(problem, symbols, budget, refute=True) or failure.judgement
            return failure.judgement
    return undecided(Reason.LIMIT, f"{RING_SIZES[-1]} quantities")


def _when_positive(
    problem: Problem, symbols: list[Term], budget: Budget, refute: bool = False
) -> Judgement | None:
    """Judge again with some symbols positive, and keep as conditions those that must be."""

    def attempt(chosen: list[Term]) -> Judgement:
        signs = [make(Op.GT, symbol, ZERO) for symbol in chosen]
        signed = replace(problem, givens=(*map(Given, signs), *problem.givens))
        found = _in_growing_ring(signed, Rigour.PLAIN, budget, retry=False)
        if not found.holds or not chosen:
            return found
        implied = {make(Op.NE, symbol, ZERO) for symbol in chosen}
        conditions = (*signs, *(each for each in found.conditions if each not in implied))
        return replace(
            found, status=Status.CONDITIONAL, reason=Reason.CONDITIONAL, conditions=conditions
        )

    stated = {
        given.args[0]
        for given, _, _ in problem.givens
        if given.op in (Op.GT, Op.LT) and given.args[1] == ZERO
    }
    symbols = [symbol for symbol in symbols if symbol not in stated]
    if not symbols:
        return None
    best = attempt(symbols)
    if not best.holds:
        return best if refute and best.refuted else None
    for symbol in list(symbols)[:8]:
        if len(symbols) == 1:
            break
        fewer = [each for each in symbols if each != symbol]
        found = attempt(fewer)
        if found.reason in OUT_OF_BUDGET:
            break
        if found.holds and len(found.conditions) <= len(best.conditions):
            best, symbols = found, fewer
    return best
