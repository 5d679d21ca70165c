"""The kernel's entry: one typed problem in, one judgement out."""

from __future__ import annotations

import logging
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace

import flint

from derive.kernel.algebra.balls import PRECISION
from derive.kernel.budget import Budget
from derive.kernel.judgement import GiveUp, Judgement, Method, Status, undecided
from derive.kernel.reasons import Reason
from derive.kernel.trusted.attempt import Rigour
from derive.kernel.trusted.cases import has_no_point
from derive.kernel.trusted.certificate import InvalidCertificate
from derive.kernel.trusted.rounding import decide_with_rounding
from derive.kernel.trusted.veto import vetoed
from derive.meaning.dimensions import Dimensions, written
from derive.meaning.problem import Extent, Problem
from derive.terms.operators import Op
from derive.terms.term import Term, conjuncts, free_symbols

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
    """Whether the givens are shown to have no point in common. If not, `budget.check` may say why."""
    budget = budget or Budget()
    with _libraries(budget):
        exact = tuple(each for each in problem.givens if each.extent is not Extent.APPROXIMATELY)
        return has_no_point(replace(problem, givens=exact), budget)


def vacuously(problem: Problem) -> Judgement | None:
    """For a case of an implication: anything holds where the givens have no point."""
    is_empty = not problem.unsupported and contradictory(problem)
    return Judgement(Status.PROVED, Reason.PROVED, Method.Z3) if is_empty else None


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
    if problem.unsupported:
        return undecided(Reason.UNSUPPORTED, problem.unsupported)
    if problem.is_ill_sorted:
        return undecided(Reason.MISMATCH)
    givens = [given.relation for given in problem.givens]
    judgement = _dimension_clash(problem.claim, givens) or decide_with_rounding(
        problem, rigour, budget
    )
    budget.check_clock()
    if judgement.refuted and (blind_spot := problem.blind_spot):
        return undecided(Reason.BLIND, blind_spot)
    if judgement.holds and problem.scope.independent:
        judgement = replace(judgement, constants=_constants(problem, judgement.needs))
    if judgement.holds and problem.absorbed:
        judgement = replace(judgement, needs=tuple(sorted({*judgement.needs, *problem.absorbed})))
    return vetoed(problem, judgement)


def _constants(problem: Problem, needs: Sequence[int]) -> tuple[Term, ...]:
    """The symbols that a proof held constant, where anything is differentiated or summed."""
    used = [problem.claim, *(given.relation for given in problem.givens if given.origin in needs)]
    symbols = dict.fromkeys(symbol for relation in used for symbol in free_symbols(relation))
    return tuple(symbol for symbol in symbols if not problem.scope.moves(symbol))


def _dimension_clash(claim: Term, givens: Sequence[Term]) -> Judgement | None:
    if not any(term.has(Op.UNIT) for term in (claim, *givens)):
        return None
    dimensions = Dimensions()
    if any(dimensions.accept(given) for given in givens):
        return undecided(Reason.GIVEN_UNITS)
    if clash := dimensions.accept(claim):
        sides = tuple(map(written, clash))
        return Judgement(Status.REFUTED, Reason.DIMENSIONS, Method.DIMENSIONS, sides=sides)
    if any(map(dimensions.lacks_a_unit, conjuncts(claim))):
        return undecided(Reason.UNIT_MISSING)
    return None
