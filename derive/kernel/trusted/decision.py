"""The kernel's entry: a claim is split into cases, and each is attempted."""

from __future__ import annotations

import logging
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

import flint

from derive.kernel.algebra.balls import PRECISION
from derive.kernel.budget import Budget
from derive.kernel.judgement import GiveUp, Judgement, Method, Status, undecided
from derive.kernel.reasons import Reason
from derive.kernel.trusted.attempt import Rigour
from derive.kernel.trusted.cases import decide_exactly, has_no_point
from derive.kernel.trusted.certificate import InvalidCertificate
from derive.meaning.dimensions import Dimensions, written
from derive.meaning.problem import Problem
from derive.notation import units
from derive.terms.operators import Op
from derive.terms.term import ZERO, Term, free_symbols

_TURN = threading.RLock()
log = logging.getLogger("derive")


def decide(
    problem: Problem,
    rigour: Rigour = Rigour.PLAIN,
    budget: Budget | None = None,
) -> Judgement:
    """Judge a claim under givens."""
    budget = budget or Budget()
    try:
        with _libraries(budget):
            return _judged(problem, rigour, budget)
    except GiveUp as failure:
        return failure.judgement
    except RecursionError:
        return undecided(Reason.LIMIT, "nesting")
    except (InvalidCertificate, ArithmeticError, LookupError, ValueError) as fault:
        log.error("derive has a bug, please report it: %r on %r", fault, problem.claim)
        return undecided(Reason.BUG, repr(fault))


def contradictory(problem: Problem, budget: Budget | None = None) -> bool:
    """Whether the givens are shown to have no point in common."""
    budget = budget or Budget()
    with _libraries(budget):
        return has_no_point(problem, budget)


@contextmanager
def _libraries(budget: Budget) -> Iterator[None]:
    """Arb's precision is global and a z3 context is for one thread, so threads take turns."""
    with budget.paused():
        _TURN.acquire()
    try:
        with flint.ctx.workprec(PRECISION):
            yield
    finally:
        _TURN.release()


def _judged(problem: Problem, rigour: Rigour, budget: Budget) -> Judgement:
    givens = [given.relation for given in problem.givens]
    return _dimension_clash(problem.claim, givens, budget) or decide_exactly(
        problem, rigour, budget
    )


def _dimension_clash(claim: Term, givens: Sequence[Term], budget: Budget) -> Judgement | None:
    names = {node.data for term in (claim, *givens) for node in term if node.op == Op.UNIT}
    if not names:
        return None
    with budget.paused():
        for name in names:
            units.unit(name)
    dimensions = Dimensions()
    if any(dimensions.accept(given) for given in givens):
        return undecided(Reason.GIVEN_UNITS)
    if clash := dimensions.accept(claim):
        sides = tuple(map(written, clash))
        return Judgement(Status.REFUTED, Reason.DIMENSIONS, Method.DIMENSIONS, sides=sides)
    if claim.op in (Op.EQ, Op.APPROX):
        bare = [
            not side.has(Op.UNIT) and not free_symbols(side) and side != ZERO for side in claim.args
        ]
        if any(bare) and any(n.op == Op.UNIT and units.unit(n.data).dimension for n in claim):
            return undecided(Reason.UNIT_MISSING)
    return None
