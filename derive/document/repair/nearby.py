"""The correction that one small edit gives, sought at the points of the model."""

from __future__ import annotations

import heapq
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import chain, islice, takewhile

from derive.document.attempts import Attempt
from derive.document.facts import Fact
from derive.document.model.model import Model
from derive.document.repair.edits import KINDS, edits
from derive.document.repair.places import Gauge
from derive.document.repair.repair import Repair
from derive.terms.operators import INEQUALITIES, MIRRORED, RELATIONS, Op
from derive.terms.term import ONE, ZERO, Term, free_symbols, is_symbol, make

MOST_WORK, LARGEST_CLAIM = 1_200, 400  # in values of terms, and in nodes


def small_repair(attempt: Attempt, is_first: bool, kinds: Sequence[str] = ()) -> Repair | None:
    claim = attempt.claim
    if claim.size > LARGEST_CLAIM:
        return None
    if claim.op in INEQUALITIES:
        return next((each for each in _of_a_bound(attempt) if _is_equivalent(attempt, each)), None)
    candidates = (
        _of_options(claim)
        if claim.op is Op.OR
        else repairs_of(claim, attempt.terms, attempt.model.gauge, kinds, is_first)
    )
    most = attempt.model.work + MOST_WORK * (4 if attempt.model.is_rough else 1)
    for repair in takewhile(lambda _: attempt.model.work < most, candidates):
        is_a_tautology = is_first and repair.claim.args[0] == repair.claim.args[-1]
        if (
            attempt.model.accepts(repair.claim)
            and not is_a_tautology
            and not _is_vacuous(attempt, repair)
        ):
            return repair
    return None


def repairs_of(
    claim: Term,
    facts: Sequence[Term],
    gauge: Gauge = lambda _: None,
    kinds: Sequence[str] = (),
    is_first: bool = True,
) -> Iterator[Repair]:
    """The commonest kind of edit first; but first of all on the side that is new, if one is not."""
    if claim.op not in RELATIONS:
        return
    is_kept = any(claim.args[1] in fact.args for fact in facts[:1]) and not is_symbol(claim.args[0])
    streams = [
        _on_side(claim, side, facts, gauge, kinds)
        for side in ((0, 1) if is_kept and free_symbols(claim.args[1]) else (1, 0))
        if side or claim.args[0].op not in (Op.SYM, Op.VEC, Op.CALL) or claim.args[1].op is Op.SYM
    ]
    yield from (
        heapq.merge(*streams, key=lambda repair: KINDS.index(repair.kind))
        if is_first and not is_kept
        else chain(*streams)
    )


def _on_side(
    claim: Term, side: int, facts: Sequence[Term], gauge: Gauge, kinds: Sequence[str]
) -> Iterator[Repair]:
    term, other = claim.args[side], claim.args[1 - side]
    for edit in edits(term, [other, *facts], kinds, gauge, gauge(other)):
        sides = (other, edit.result) if side else (edit.result, other)
        yield Repair(Term(claim.op, sides), edit.kind, edit.old, side)


def _of_options(claim: Term) -> Iterator[Repair]:
    """A sign or a number in a set of solutions."""
    for place, part in enumerate(claim.args):
        for repair in islice(repairs_of(part, []), 30):
            options = (*claim.args[:place], repair.claim, *claim.args[place + 1 :])
            yield Repair(make(Op.OR, *options), repair.kind, repair.wrong, None)


def _of_a_bound(attempt: Attempt) -> Iterator[Repair]:
    """The boundary of an inequality is an equation, which the model can sieve."""
    claim = attempt.claim
    yield Repair(Term(MIRRORED[claim.op], claim.args), "direction", claim, None)
    edges = [
        Term(Op.EQ, term.args) if term.op in INEQUALITIES else term
        for term in (claim, *attempt.terms)
    ]
    model = Model(edges[0], edges[1:], attempt.scope.habits)
    sieved = (
        each for each in repairs_of(edges[0], edges[1:], model.gauge) if model.accepts(each.claim)
    )
    for repair in islice(sieved, 4):
        yield replace(repair, claim=Term(claim.op, repair.claim.args))


def _is_equivalent(attempt: Attempt, repair: Repair) -> bool:
    """A weaker bound follows too, but is not what the author meant."""
    if not attempt.of(repair.claim).judgement.holds:
        return False
    others = [Fact(repair.claim), *attempt.facts[1:]]
    return all(Attempt(term, others, attempt.scope).judgement.holds for term in attempt.terms[:1])


def _is_vacuous(attempt: Attempt, repair: Repair) -> bool:
    """A correction that holds only because something in it is zero, or is one."""
    if repair.side is None:
        return False
    side = repair.claim.args[repair.side]
    added = free_symbols(side).keys() - free_symbols(attempt.claim.args[repair.side]).keys()
    trivial = [make(Op.EQ, symbol, value) for symbol in added for value in (ZERO, ONE)]
    if ZERO not in repair.claim.args:
        trivial.append(make(Op.EQ, side, ZERO))
    return any(map(attempt.model.accepts, trivial))
