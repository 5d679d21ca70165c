"""A calculation on numbers alone, with or without units, gives another value."""

from __future__ import annotations

from derive.document.attempts import Attempt
from derive.document.discourse.cues import Cue
from derive.document.discourse.links import Link
from derive.document.inquiry import Inquiry
from derive.document.rules.rule import Accusation, Rule, Tier
from derive.terms.numerals import is_value
from derive.terms.operators import Op
from derive.terms.term import EULER, IMAGINARY, Term


def weigh(inquiry: Inquiry) -> Accusation | None:
    link, attempt = inquiry.link, inquiry.alone
    if attempt is None or link.symbols or (link.is_first and link.cue is Cue.CONDITION):
        return None
    left, right = link.claim.args[0], link.claim.args[-1]
    if {EULER, IMAGINARY} & {left, right} or link.statement.may_lack_its_head:
        return None
    if (
        link.claim.op in (Op.EQ, Op.APPROX)
        and _is_bare(left)
        and _is_bare(right)
        and not _is_a_conversion(link, attempt)
    ):
        return None
    return Accusation(attempt, None if is_value(right) else inquiry.repair(attempt))


def _is_bare(side: Term) -> bool:
    return is_value(side) or (
        side.has(Op.UNIT)
        and sum(node.op is Op.NUM for node in side) <= 2
        and not side.has(Op.ADD, Op.TIMES, Op.POW, Op.FN)
    )


def _is_a_conversion(link: Link, attempt: Attempt) -> bool:
    """Two numbers are also equated to show an absurdity, in an unstated unit, or as a map's scale."""
    left, right = (side.has(Op.UNIT) for side in link.claim.args)
    if left != right or not link.is_first:
        return left == right
    is_a_scale = not 1e-3 <= abs(attempt.model.ratio or 1) <= 1e3
    return (left and not is_a_scale) or link.statement.names_a_base


RULE = Rule(
    "arithmetic",
    Tier.ERROR,
    weigh,
    flags=("12 × 13 = 146",),
    spares=("If x + 1 = x, then 1 = 0",),
    precision=(42, 46),
)
