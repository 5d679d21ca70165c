"""The kernel's entry: a claim is split into cases, and each is attempted."""

from __future__ import annotations

import logging
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from itertools import chain, product

import flint

from derive.kernel import numerical, units
from derive.kernel.algebra import Algebra, RingFull
from derive.kernel.attempt import Attempt, Standard
from derive.kernel.balls import PRECISION
from derive.kernel.budget import RING_SIZES, Budget
from derive.kernel.certificate import InvalidCertificate
from derive.kernel.dimensions import Dimensions, written
from derive.kernel.problem import Problem
from derive.kernel.proof import Prover
from derive.kernel.term import (
    INEQUALITIES,
    ZERO,
    Term,
    conjuncts,
    free_symbols,
    make,
    with_sign_chosen,
)
from derive.kernel.verdict import GiveUp, Judgement, Method, Reason, Status, undecided
from derive.kernel.witness import Witnesses

MOST_CASES = 16
_RANK = [Status.REFUTED, Status.UNDECIDED, Status.CONDITIONAL, Status.PROVED]
_TURN = threading.RLock()
log = logging.getLogger("derive")


def decide(
    claim: Term,
    givens: Sequence[Term] = (),
    standard: Standard = Standard.PLAIN,
    budget: Budget | None = None,
) -> Judgement:
    """Judge a claim under givens."""
    budget = budget or Budget()
    try:
        with _libraries(budget):
            return _judged(claim, flattened(givens), standard, budget)
    except GiveUp as failure:
        return Judgement(Status.UNDECIDED, failure.reason)
    except RecursionError:
        return undecided("limit", "nesting")
    except (InvalidCertificate, ArithmeticError, LookupError, ValueError) as fault:
        log.error("derive has a bug, please report it: %r on %r", fault, claim)
        return undecided("bug", repr(fault))


def contradictory(givens: Sequence[Term], budget: Budget | None = None) -> bool:
    """Whether the givens are shown to have no point in common."""
    budget = budget or Budget()
    with _libraries(budget):
        return _contradictory(flattened(givens), budget)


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


def _contradictory(parts: list[Term], budget: Budget) -> bool:
    for size in _ring_sizes(parts):
        try:
            problem = Problem(Algebra(size, budget), make("eq", ZERO, ZERO), parts)
            return next(Witnesses(problem).quick_points(), None) is None and Prover(
                problem
            ).is_contradictory(
                signs=any(
                    part.has(*INEQUALITIES) or (part.has("pow", "root") and len(parts) < 6)
                    for part in parts
                )
            )
        except RingFull:
            continue
        except GiveUp as failure:
            return failure.reason.key == "undefined"
    return False


def _either_sign(relation: Term) -> list[Term]:
    return [with_sign_chosen(relation, upper) for upper in (True, False)]


def _as_options(relation: Term) -> Term:
    options = relation.args if relation.op == "or" else [relation]
    return make("or", *dict.fromkeys(each for option in options for each in _either_sign(option)))


def flattened(givens: Sequence[Term]) -> list[Term]:
    """The givens without `and`, and with ± written as `or`."""
    return [part for given in givens for part in _parts(given)]


def _parts(given: Term) -> Iterator[Term]:
    if given.op == "instant":
        for part in _parts(given.args[0]):
            yield (
                make("or", *(make("instant", c) for c in part.args))
                if part.op == "or"
                else make("instant", part)
            )
        return
    for part in conjuncts(given):
        yield _as_options(part) if part.has("pm", "mp") else part


def _claims(claim: Term) -> Iterator[Term]:
    for part in conjuncts(claim):
        if not part.has("pm", "mp"):
            yield part
        elif part.op == "eq" and all(side.has("pm", "mp") for side in part.args):
            yield from _either_sign(part)  # cos(a ± b) = …: the signs go together
        else:
            yield _as_options(part)


def _judged(claim: Term, givens: list[Term], standard: Standard, budget: Budget) -> Judgement:
    if clash := _dimension_clash(claim, givens, budget):
        return clash
    judgement = _over_parts(claim, givens, standard, budget)
    if judgement.refuted and numerical.mixes_celsius([claim, *givens]):
        plain, *others = map(numerical.without_offset, (claim, *givens))
        if _over_parts(plain, others, standard, budget).holds:
            return undecided("blind", "whether °C marks a temperature or a difference")
    return judgement


def _over_parts(claim: Term, givens: list[Term], standard: Standard, budget: Budget) -> Judgement:
    return _weakest([_over_cases(part, givens, standard, budget) for part in _claims(claim)])


def _weakest(judgements: Sequence[Judgement]) -> Judgement:
    weakest = min(judgements, key=lambda judgement: _RANK.index(judgement.status))
    if weakest.status is not Status.CONDITIONAL:
        return weakest
    conditions = dict.fromkeys(chain.from_iterable(each.conditions for each in judgements))
    return replace(weakest, conditions=tuple(conditions))


def _dimension_clash(claim: Term, givens: Sequence[Term], budget: Budget) -> Judgement | None:
    names = {node.data for term in (claim, *givens) for node in term if node.op == "unit"}
    if not names:
        return None
    with budget.paused():
        for name in names:
            units.unit(name)
    dimensions = Dimensions()
    if any(dimensions.accept(given) for given in givens):
        return undecided("given units")
    if clash := dimensions.accept(claim):
        sides = tuple(map(written, clash))
        return Judgement(Status.REFUTED, Reason("dimensions"), Method.DIMENSIONS, sides=sides)
    if claim.op in ("eq", "approx"):
        bare = [
            not side.has("unit") and not free_symbols(side) and side != ZERO for side in claim.args
        ]
        if any(bare) and any(n.op == "unit" and units.unit(n.data).dimension for n in claim):
            return undecided("unit missing")
    return None


def _over_cases(claim: Term, givens: list[Term], standard: Standard, budget: Budget) -> Judgement:
    """A given with `or` is taken one case at a time; an impossible case costs nothing."""
    options = [given.args if given.op == "or" else (given,) for given in givens]
    if all(len(option) == 1 for option in options):
        return _in_growing_ring(claim, givens, standard, budget)
    standard = Standard.DEFINED if standard is Standard.WITNESSED else standard
    judgements = []
    for count, case in enumerate(product(*options)):
        if count == MOST_CASES:
            raise GiveUp("limit", f"{MOST_CASES} cases")
        flat = flattened(case)
        judgements.append(_over_cases(claim, flat, standard, budget))
    possible = [
        each for each in judgements if each.reason.key not in ("contradictory", "undefined")
    ]
    return _weakest(possible or judgements)


def _ring_sizes(terms: list[Term]) -> list[int]:
    """Small rings are faster; those that are plainly too small are skipped."""
    leaves = {
        node
        for term in terms
        if term.op != "depends"
        for node in term
        if node.op in ("sym", "vec", "deriv")
    }
    least = sum(3 if leaf.has("vec") else 1 for leaf in leaves)
    least += 2 + least // 3 * any(leaf.op == "deriv" for leaf in leaves)
    return [size for size in RING_SIZES if size >= least or size == RING_SIZES[-1]]


def _in_growing_ring(
    claim: Term, givens: list[Term], standard: Standard, budget: Budget, retry: bool = True
) -> Judgement:
    when_positive = partial(_when_positive, claim, givens, budget=budget) if retry else None
    for size in _ring_sizes([claim, *givens]):
        try:
            return Attempt(claim, givens, standard, Algebra(size, budget)).run(when_positive)
        except RingFull:
            continue
        except GiveUp as failure:
            stuck = Judgement(Status.UNDECIDED, failure.reason)
            if retry and failure.reason.key in ("unsupported", "integrand"):
                powered = [given for given in givens if given.has("integral")]
                symbols = [
                    symbol
                    for symbol in free_symbols(make("and", claim, *powered))
                    if symbol.op == "sym"
                ]
                return _when_positive(claim, givens, symbols, budget, refute=True) or stuck
            return stuck
    return undecided("limit", f"{RING_SIZES[-1]} quantities")


def _when_positive(
    claim: Term, givens: list[Term], symbols: list[Term], budget: Budget, refute: bool = False
) -> Judgement | None:
    """Judge again with some symbols positive, and keep as conditions those that must be."""

    def attempt(chosen: list[Term]) -> Judgement:
        signs = [make("gt", symbol, ZERO) for symbol in chosen]
        found = _in_growing_ring(claim, [*signs, *givens], Standard.PLAIN, budget, retry=False)
        if not found.holds or not chosen:
            return found
        implied = {make("ne", symbol, ZERO) for symbol in chosen}
        conditions = (*signs, *(each for each in found.conditions if each not in implied))
        return replace(
            found, status=Status.CONDITIONAL, reason=Reason("conditional"), conditions=conditions
        )

    stated = {
        given.args[0] for given in givens if given.op in ("gt", "lt") and given.args[1] == ZERO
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
        if found.reason.key in ("time", "limit"):
            break
        if found.holds and len(found.conditions) <= len(best.conditions):
            best, symbols = found, fewer
    return best
