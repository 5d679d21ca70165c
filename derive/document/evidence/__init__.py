"""Whether a claim that does not follow was meant to. A false alarm costs more than a miss."""

from __future__ import annotations

from collections.abc import Sequence

from derive.document.cues import Cue
from derive.document.evidence.consequences import as_consequence
from derive.document.evidence.corrections import covers, proved_repair
from derive.document.evidence.excuses import hides_a_fact
from derive.document.evidence.identities import as_identity
from derive.document.evidence.solving import as_solving
from derive.document.evidence.values import as_number, is_contradicted
from derive.document.link import Accusation, Link, Role
from derive.document.trial import Outcome, Trial
from derive.terms.numerals import is_value
from derive.terms.operators import Op
from derive.terms.term import free_symbols


def accuse(link: Link, outcomes: Sequence[Outcome], trial: Trial) -> Accusation | None:
    """`outcomes` are the refutations, from no facts to the widest set."""
    plain = [outcome for outcome in outcomes if not outcome.facts]
    informed = sorted(
        (outcome for outcome in outcomes if outcome.facts), key=lambda each: not covers(link, each)
    )
    return next(
        filter(None, (_accuse(link, outcome, trial) for outcome in (*plain, *informed[:3]))), None
    )


def _accuse(link: Link, outcome: Outcome, trial: Trial) -> Accusation | None:
    if not link.symbols:
        if not _is_arithmetic(link):
            return None
        return Accusation(
            outcome,
            None if is_value(link.claim.args[-1]) else proved_repair(link, outcome, trial),
        )
    equations = [fact for fact in outcome.facts if fact.is_equation or fact in link.previous]
    if hides_a_fact(link, equations, trial):
        return None
    if not equations:
        return as_identity(link, outcome, trial)
    if link.doubtful or (
        link.cue in (Cue.PREMISE, Cue.CONDITION)
        and (
            link.role is Role.FIRST or (link.role is Role.INNER and link.claim.args[0].op == Op.SYM)
        )
    ):
        return None
    if (
        len(link.symbols) == 1
        and all(fact.symbols == link.symbols for fact in equations)
        and not link.claim.has(Op.DERIV, Op.CALL, Op.UNIT)
    ):
        return as_solving(link, outcome, trial, equations)
    if (
        link.claim.op in (Op.EQ, Op.APPROX)
        and not free_symbols(link.claim.args[1])
        and is_contradicted(link, outcome, trial)
    ):
        return as_number(link, outcome, equations, trial)
    return as_consequence(link, outcome, trial, equations)


def _is_arithmetic(link: Link) -> bool:
    """Two bare numbers are equated only to show an absurdity, or in an unstated unit."""
    left, right = link.claim.args[0], link.claim.args[-1]
    if link.claim.op in (Op.EQ, Op.APPROX) and all(is_value(side) for side in (left, right)):
        return link.role is not Role.FIRST and (left.has(Op.UNIT) == right.has(Op.UNIT))
    return link.role is not Role.FIRST or link.cue not in (Cue.CONDITION,)
