"""A line in one unknown does not keep the solutions of the line before."""

from __future__ import annotations

from derive.document.attempts import Attempt
from derive.document.conventions import TURNS, as_periodic
from derive.document.discourse import cues
from derive.document.discourse.cues import Cue
from derive.document.discourse.links import Link, Role
from derive.document.facts import is_solved
from derive.document.inquiry import Inquiry
from derive.document.rules.rule import Accusation, Rule, Tier
from derive.document.solution_sets import (
    drops_solutions_silently,
    offers_a_wrong_value,
    starts_anew,
)
from derive.terms.building import TRUE
from derive.terms.numerals import is_value
from derive.terms.operators import CALCULUS, INEQUALITIES, Op
from derive.terms.term import ONE, PI, ZERO


def weigh(inquiry: Inquiry) -> Accusation | None:
    link, previous = inquiry.link, inquiry.previous
    if not link.symbols:
        return _loses_its_unknown(inquiry)
    if lost := _loses_a_turn(inquiry):
        return Accusation(lost)
    if (
        len(link.symbols) != 1
        or not _is_meant(link)
        or link.claim.has(*CALCULUS)
        or any(node.op is Op.UNIT and node.data != "°" for node in link.claim)
    ):
        return None
    if not previous or any(fact.symbols != link.symbols for fact in previous) or link.follows_a_gap:
        return None
    tried = (*inquiry.failures, *inquiry.partly_true, *inquiry.unclear)
    attempt = next((each for each in tried if list(each.facts) == previous), None)
    if attempt is None or starts_anew(link, previous[-1].term):
        return None
    if offers_a_wrong_value(attempt):
        is_brief = len(link.statement.words.split()) <= 12 and not previous[-1].is_conditional
        words = link.statement.words
        is_blamed = (
            is_brief
            or not words.strip()
            or (cues.is_an_instruction(words) and not link.site.is_latex)
        )
    else:
        is_blamed = drops_solutions_silently(link, attempt) or bool(
            link.claim.op in INEQUALITIES and inquiry.repair(attempt)
        )
    is_a_result = is_solved(link.claim) and link.claim.op is Op.EQ and is_value(link.claim.args[1])
    return (
        Accusation(attempt, None if is_a_result else inquiry.repair(attempt)) if is_blamed else None
    )


def _is_meant(link: Link) -> bool:
    """Words between two typed lines seldom start another problem before the first is solved."""
    is_a_heading = bool(cues.NEW_PROBLEM.search(link.statement.words))
    return link.role is Role.CLAIMED or (
        link.role is Role.UNKNOWN and not (link.site.is_latex or is_a_heading)
    )


def _loses_a_turn(inquiry: Inquiry) -> Attempt | None:
    """After 2x = a + 2kπ, the list x = b + 2kπ lacks the solution for k = 0 or k = 1."""
    link, previous = inquiry.link, inquiry.previous
    if not (link.is_unbroken and len(link.symbols) == 2 and len(previous) == 1):
        return None
    before, turns = previous[0].term, link.symbols & TURNS
    periodic = as_periodic(link.claim, [TRUE]) if previous[0].symbols == link.symbols else None
    if periodic is None or as_periodic(before, [TRUE]) is None or link.claim.has(Op.UNIT):
        return None
    options = before.args if before.op is Op.OR and link.claim.op is Op.OR else [before]
    cases = (each.replace(dict.fromkeys(turns, k)) for each in options for k in (ZERO, ONE))
    attempts = (Attempt(periodic, previous, inquiry.scope, [case]) for case in cases)
    is_comparable = (before.op is Op.OR) == (link.claim.op is Op.OR) and PI in before
    return next((each for each in attempts if is_comparable and each.judgement.refuted), None)


def _loses_its_unknown(inquiry: Inquiry) -> Accusation | None:
    """An equation that has a solution cannot lead to 0 = 1."""
    link, previous = inquiry.link, inquiry.previous
    is_direct = (
        link.cue in (Cue.RUN, Cue.ARROW) and len(previous) == 1 and len(previous[0].symbols) == 1
    )
    if not (is_direct and inquiry.alone and previous[0].is_equation) or previous[0].is_value:
        return None
    attempt = Attempt(link.claim, previous, inquiry.scope)
    return Accusation(attempt) if attempt.judgement.refuted else None


RULE = Rule(
    "solving",
    Tier.ERROR,
    weigh,
    flags=("2x + 3 = 11\n2x = 9",),
    spares=("x^2 = 25\nx = 5 (lengths are positive)", "3x = 12\nx = 4\n\n5x = 10"),
    precision=(54, 54),
)
