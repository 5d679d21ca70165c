"""A calculation goes through the logarithm of zero, or a division by zero."""

from __future__ import annotations

from derive.document.attempts import Attempt
from derive.document.inquiry import Inquiry
from derive.document.rules.rule import Accusation, Rule, Tier
from derive.kernel.judgement import undecided
from derive.kernel.reasons import Reason
from derive.terms.operators import Op
from derive.terms.term import INFINITY, ZERO, Term


def weigh(inquiry: Inquiry) -> Accusation | None:
    link = inquiry.link
    is_remarked_on = (
        link.claim.has(Op.LIMIT)
        or INFINITY in link.claim
        or (link.is_first and link.next_side is None)
    )
    if (
        link.claim.op is Op.EQ
        and not is_remarked_on
        and any(map(_is_undefined, link.claim.args[1]))
    ):
        if link.symbols and link.next_side != INFINITY:
            return Accusation(
                Attempt(link.claim, [], inquiry.scope), judgement=undecided(Reason.UNDEFINED)
            )
    return None


def _is_undefined(node: Term) -> bool:
    is_a_logarithm = node.op is Op.FN and node.data in ("ln", "log")
    return (is_a_logarithm and node.args[0] == ZERO) or (node.op is Op.DIV and node.args[1] == ZERO)


RULE = Rule(
    "undefined",
    Tier.WARNING,
    weigh,
    flags=("int(1/x, x, 1, R) = ln(R) - ln(0) = ln(R)",),
    spares=("One cannot write x = 1/0",),
    precision=(1, 1),
)
