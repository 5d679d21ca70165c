"""An expansion or a factorisation is wrong, whatever its letters stand for."""

from __future__ import annotations

from derive.document.discourse import cues
from derive.document.discourse.cues import Cue
from derive.document.discourse.links import Role
from derive.document.inquiry import Inquiry
from derive.document.repair.edits import LOOSE_KINDS
from derive.document.rules.rule import Accusation, Rule, Tier
from derive.terms.operators import Op
from derive.terms.term import Term


def weigh(inquiry: Inquiry) -> Accusation | None:
    link, attempt = inquiry.link, inquiry.alone
    if not (
        attempt
        and link.is_first
        and link.claim.op is Op.EQ
        and link.symbols
        and attempt.is_balanced
    ):
        return None
    if not any(f.symbols == link.symbols for f in inquiry.previous) and cues.announces_rewriting(
        link.statement.words
    ):
        return Accusation(attempt, inquiry.repair(attempt))
    repair = inquiry.repair(attempt) if _looks_rewritten(inquiry) else None
    return Accusation(attempt, repair) if repair and repair.kind not in LOOSE_KINDS else None


def _looks_rewritten(inquiry: Inquiry) -> bool:
    """As against an equation that is posed."""
    link = inquiry.link
    is_chained = link.next_side is not None
    is_being_solved = len(link.symbols) == 1 and any(
        f.symbols == link.symbols for f in inquiry.previous
    )
    if is_being_solved or (link.role is Role.POSED and not is_chained):
        return False
    left, right = map(_has_a_bracket, link.claim.args)
    stands_alone = link.statement.is_last and not (link.site.is_latex or inquiry.scope.stated)
    is_curved = link.claim.has(Op.POW, Op.FN) and link.claim.size > 12
    return is_curved and (
        is_chained
        or (
            left != right and (len(link.symbols) > 1 or link.cue is Cue.CONSEQUENCE or stands_alone)
        )
    )


def _has_a_bracket(side: Term) -> bool:
    return any(
        n.op in (Op.MUL, Op.POW, Op.FN) and any(a.op is Op.ADD for a in n.args) for n in side
    )


RULE = Rule(
    "identity",
    Tier.ERROR,
    weigh,
    flags=("(a - b)^2 = a^2 + 2ab + b^2",),
    spares=("Solve (x - 1)^2 = x^2 + 2x + 1",),
    precision=(1, 1),
)
