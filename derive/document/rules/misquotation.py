"""It repeats an earlier formula but for one small change."""

from __future__ import annotations

from derive.document.discourse.cues import Cue
from derive.document.discourse.links import Link, Role
from derive.document.facts import Fact
from derive.document.inquiry import Inquiry
from derive.document.repair.edits import LOOSE_KINDS
from derive.document.repair.quotation import may_be_another_case
from derive.document.rules.rule import Accusation, Rule, Tier
from derive.terms.operators import Op
from derive.terms.term import free_symbols


def weigh(inquiry: Inquiry) -> Accusation | None:
    link = inquiry.link
    if (
        link.claim.op is not Op.EQ
        or link.cue is Cue.CONDITION
        or link.statement.connective == "comma"
    ):
        return None
    for attempt in inquiry.quoted:
        (fact,) = attempt.facts
        is_listed = link.serial - fact.serial == 1 and not link.is_unbroken
        if _is_distinctive(link, fact) and not (is_listed or fact.is_conditional):
            repair = inquiry.repair(attempt)
            if repair and repair.kind not in LOOSE_KINDS and not may_be_another_case(link, repair):
                return Accusation(attempt, repair)
    return None


def _is_distinctive(link: Link, fact: Fact) -> bool:
    """A law in several symbols; or a formula for a function that is recalled, and not posed."""
    left, right = link.claim.args
    if left.op is not Op.CALL:
        return len(link.symbols) > 2
    is_recalled = (
        link.role is not Role.POSED and not fact.is_inherited and fact.term.args[0] == left
    )
    return is_recalled and right.op is Op.ADD and bool(free_symbols(right))


RULE = Rule(
    "misquotation",
    Tier.WARNING,
    weigh,
    flags=("r = p/(1 + e cos θ)\nv = 3 m/s\nRecall that r = p/(1 + e sin θ)",),
    spares=("x = r cos θ and x = r sin θ",),
    precision=(19, 24),
)
