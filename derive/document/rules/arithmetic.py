"""A calculation on numbers alone, with or without units, gives another value."""

from __future__ import annotations

from derive.document.attempts import Attempt
from derive.document.discourse.cues import Cue
from derive.document.inquiry import Inquiry
from derive.document.rules.rule import Accusation, Rule, Tier
from derive.terms.numerals import is_value
from derive.terms.operators import Op
from derive.terms.term import EULER


def weigh(inquiry: Inquiry) -> Accusation | None:
    link, attempt = inquiry.link, inquiry.alone
    if attempt is None or link.symbols or (link.is_first and link.cue is Cue.CONDITION):
        return None
    left, right = link.claim.args[0], link.claim.args[-1]
    if EULER in (left, right) or link.statement.may_lack_its_head:
        return None
    if link.claim.op in (Op.EQ, Op.APPROX) and is_value(left) and is_value(right):
        # Two bare numbers are equated only to show an absurdity, or in an unstated unit.
        is_a_conversion = left.has(Op.UNIT) and right.has(Op.UNIT) and not _is_a_scale(attempt)
        if left.has(Op.UNIT) != right.has(Op.UNIT) or (link.is_first and not is_a_conversion):
            return None
    return Accusation(attempt, None if is_value(right) else inquiry.repair(attempt))


def _is_a_scale(attempt: Attempt) -> bool:
    """1 cm = 5 km, on a map."""
    ratio = attempt.model.ratio
    return bool(ratio) and not 1e-3 <= abs(ratio or 1) <= 1e3


RULE = Rule(
    "arithmetic",
    Tier.ERROR,
    weigh,
    flags=("12 × 13 = 146",),
    spares=("If x + 1 = x, then 1 = 0",),
)
