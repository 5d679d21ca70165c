"""A numerical value that the data give otherwise."""

from __future__ import annotations

from derive.document.cues import Cue
from derive.document.facts import Fact
from derive.document.link import DERIVING, Accusation, Link, Role
from derive.document.trial import Outcome, Trial
from derive.kernel.budget import Budget
from derive.kernel.reasons import Reason
from derive.kernel.trusted import decision
from derive.meaning.numbers import is_numerical
from derive.meaning.settling import settle_givens
from derive.terms.numerals import has_decimal, is_value
from derive.terms.operators import Op
from derive.terms.term import ZERO, make


def is_contradicted(link: Link, outcome: Outcome, trial: Trial) -> bool:
    claim = link.claim
    if is_numerical(claim) or claim.has(Op.UNIT) or outcome.judgement.reason == Reason.DIMENSIONS:
        return trial.settles(make(Op.EQ, claim.args[0], ZERO), outcome.facts)
    return decision.contradictory(
        settle_givens([*trial.givens(claim, outcome.facts), make(Op.INSTANT, claim)]), Budget(0.29)
    )


def as_number(
    link: Link, outcome: Outcome, equations: list[Fact], trial: Trial
) -> Accusation | None:
    """A value that the facts give otherwise; unless it is simply a new datum."""
    subject = link.claim.args[0]
    if not link.symbols <= {
        symbol for fact in equations if fact.is_equation for symbol in fact.symbols
    }:
        return None  # only a bound is in the way, and bounds come and go with the case
    restated = any(
        fact.term.op == Op.EQ and fact.term.args[0] == subject and is_value(fact.term.args[1])
        for fact in equations
    )
    if restated and link.role is Role.FIRST and link.cue is not Cue.ARROW:
        return None
    measured = link.claim.op == Op.APPROX or link.claim.has(Op.UNIT)
    fresh = all(fact.section == link.statement.section or fact.standing for fact in equations)
    if (
        link.role is Role.FIRST
        and link.cue not in DERIVING
        and not (measured and fresh and (link.claim.op == Op.APPROX or link.statement.new_sentence))
    ):
        return None
    if measured:
        given = {fact.subject for fact in equations}
        forwards = all(fact.symbols <= given | link.symbols for fact in equations)
        return (
            Accusation(outcome)
            if forwards and (link.symbols <= given or (link.role is not Role.INNER and fresh))
            else None
        )
    # Whole numbers are cases as often as they are data: only a plain substitution is blamed.
    recent = fresh and all(
        fact.standing or link.statement.serial - fact.serial <= 4 for fact in equations
    )
    plain = (
        all(fact.subject and not fact.passing for fact in equations)
        or link.cue in (Cue.RUN, Cue.ARROW)
        or has_decimal(link.claim)
    )
    lone = link.role is not Role.FIRST or subject.op in (Op.SYM, Op.CALL) or link.cue is Cue.ARROW
    brief = len(link.statement.words.split()) <= 2
    # In a system of linear equations there are no cases.
    section = [fact for fact in trial.facts.stated if fact.section == trial.section]
    linear = not any(
        f.passing or f.term.has(Op.POW, Op.OR, Op.CALL, Op.FN, Op.ROOT) for f in section
    ) and not link.claim.has(Op.POW, Op.CALL)
    return (
        Accusation(outcome)
        if recent
        and (linear or (plain and lone))
        and brief
        and not link.statement.reading.context.points
        else None
    )
