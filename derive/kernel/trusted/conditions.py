"""What a condition must be to be worth stating: readable, and more than the claim again."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from derive.kernel.algebra.polynomial import (
    NONZERO,
    NULL,
    SIGNS_OF_RELATION,
    Constraint,
    Junction,
    Logic,
    flipped,
)
from derive.kernel.algebra.ring import Algebra
from derive.kernel.algebra.signs import follows
from derive.kernel.algebra.sizing import in_a_ring
from derive.kernel.budget import Budget
from derive.kernel.calculus.system import System
from derive.kernel.judgement import GiveUp, unsupported
from derive.kernel.reasons import OUT_OF_BUDGET, Reason
from derive.meaning.problem import Extent, Problem
from derive.meaning.scope import PARAMETER, THETA
from derive.terms.operators import INEQUALITIES, Op
from derive.terms.term import ZERO, Term, free_symbols, make

MOST_NODES = 150  # about two lines
_RELATION_OF_SIGNS = {signs: op for op, signs in SIGNS_OF_RELATION.items()}


def written(algebra: Algebra, condition: Constraint) -> Term:
    poly, signs = condition
    if poly.leading_coefficient() < 0:
        poly, signs = -poly, flipped(signs)
    return make(_RELATION_OF_SIGNS[signs], algebra.term_of_poly(poly), ZERO)


def require_readable(problem: Problem, conditions: Sequence[Term]) -> None:
    """Give up on a condition that is too long, or has a symbol that the author has not."""
    known = {symbol for relation in problem.relations for symbol in free_symbols(relation)}
    for function, variables in problem.scope.variables.items():
        known |= {function, *variables} - {PARAMETER} if function in known else set()
    if any(relation.has(Op.BASIS) for relation in problem.relations):
        known.add(THETA)
    for condition in conditions:
        if condition.size > MOST_NODES:
            raise GiveUp(Reason.LIMIT, "length for a condition")
        if not free_symbols(condition).keys() <= known:
            raise unsupported("a condition that cannot be written with the step's own symbols")


def restates(problem: Problem, conditions: Sequence[Term], budget: Budget) -> bool:
    """Whether the claim is equivalent to some of the conditions, their boundaries aside.

    Givens that tie symbols together are left out: with v = 2t, “v > 0 if t > 0” says something.
    Nor is an equation restated by a sign: √(x²) = x if x ≥ 0.
    """
    if not problem.claim.has(Op.NE, *INEQUALITIES):
        return False
    givens = [g for g in problem.givens if _is_a_bound(g.relation) or g.extent is Extent.ELSEWHERE]
    bare = replace(problem, givens=tuple(givens))
    try:
        return in_a_ring(
            bare.relations, budget, lambda algebra: _restates(System(algebra, bare), conditions)
        )
    except GiveUp as failure:
        if failure.reason in OUT_OF_BUDGET:
            raise
        return problem.claim in conditions


def _is_a_bound(relation: Term) -> bool:
    return not relation.has(Op.EQ) and len(free_symbols(relation)) == 1


def _restates(system: System, conditions: Sequence[Term]) -> bool:
    algebra = system.algebra

    def comes_from_the_claim(condition: Logic) -> bool:
        closed = _closed(condition)
        return follows(algebra, closed, [system.goal]) and not follows(algebra, closed)

    implied = list(filter(comes_from_the_claim, map(system.logic, conditions)))
    return bool(implied) and follows(algebra, system.goal, implied)


def _closed(logic: Logic) -> Logic:
    """x ≥ 0 for x > 0."""
    if isinstance(logic, Junction):
        return Junction(logic.every, tuple(map(_closed, logic.parts)))
    return logic if logic.signs == NONZERO else Constraint(logic.poly, logic.signs | NULL)
