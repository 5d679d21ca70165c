"""In A = B = C, A equals C and B equals neither: the middle is miscopied."""

from __future__ import annotations

from derive.document.inquiry import Inquiry
from derive.document.model.model import Truth
from derive.document.rules.rule import Accusation, Rule, Tier
from derive.terms.operators import Op
from derive.terms.term import free_symbols, is_symbol, make


def weigh(inquiry: Inquiry) -> Accusation | None:
    link = inquiry.link
    if link.next_side is None or link.claim.op is not Op.EQ:
        return None
    first, middle = link.claim.args
    if not free_symbols(middle) and free_symbols(first):
        return None  # a value, on the way from one name to another
    ends = next(inquiry.about(make(Op.EQ, first, link.next_side)).supports(), None)
    if ends is None or inquiry.about(make(Op.EQ, middle, link.next_side)).seems_true:
        return None
    attempt = ends.of(link.claim)
    if attempt.truth is not Truth.FALSE or not free_symbols(middle).keys() <= ends.symbols:
        return None  # a new letter is being defined
    repair = inquiry.repair(attempt)
    is_a_rewriting = attempt.is_balanced and not is_symbol(middle)
    return Accusation(attempt, repair) if repair or is_a_rewriting else None


RULE = Rule(
    "chain-recovers",
    Tier.ERROR,
    weigh,
    flags=("(a + b)(a - b) = a^2 + ab + ab - b^2 = a^2 - b^2",),
    spares=("(a + b)^2 = s^2 = a^2 + 2ab + b^2",),
    precision=(17, 19),
)
