"""One small edit would make it follow from earlier formulas, but it may be another case."""

from __future__ import annotations

from derive.document.attempts import Attempt
from derive.document.discourse.cues import Cue
from derive.document.discourse.links import Role
from derive.document.inquiry import Inquiry
from derive.document.letters import rates_in
from derive.document.repair.edits import LOOSE_KINDS
from derive.document.repair.quotation import is_a_quotation, may_be_another_case
from derive.document.rules.rule import Accusation, Rule, Tier
from derive.terms.operators import Op
from derive.terms.term import ZERO


def weigh(inquiry: Inquiry) -> Accusation | None:
    link = inquiry.link
    if (
        link.claim.op not in (Op.EQ, Op.APPROX)
        or not link.symbols
        or (link.is_first and link.cue is Cue.CONDITION)
    ):
        return None
    for attempt in filter(None, [None if link.is_first else inquiry.alone, *inquiry.informed]):
        repair = inquiry.repair(attempt) if inquiry.is_general(attempt) else None
        if repair and not (
            is_a_quotation(link, attempt, repair) or may_be_another_case(link, repair)
        ):
            if repair.kind not in LOOSE_KINDS or _is_a_long_calculation(inquiry, attempt):
                return Accusation(attempt, repair)
    return None


def _is_a_long_calculation(inquiry: Inquiry, attempt: Attempt) -> bool:
    link = inquiry.link
    if attempt.facts[:1] and attempt.facts[0].subject in rates_in(link.claim):
        return (
            len(attempt.facts) == 1 and inquiry.distance(attempt) <= 2
        )  # an equation beside its solution
    is_near = (
        inquiry.is_local(attempt) and len(attempt.facts) <= 2 and inquiry.distance(attempt) <= 3
    )
    return (
        link.role is Role.CLAIMED
        and is_near
        and link.claim.size > 12
        and ZERO not in link.claim.args
    )


RULE = Rule(
    "near-miss",
    Tier.WARNING,
    weigh,
    flags=("v = 2π r/T and a = v^2/r\nThe acceleration is a = 2π^2 r/T^2",),
    spares=("v = 2π r/T\nThe acceleration is a = v^2/r",),
    precision=(27, 43),
)
