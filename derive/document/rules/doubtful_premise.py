"""A later step does not follow from this formula, but would after one small edit to it."""

from __future__ import annotations

from derive.document.attempts import Attempt
from derive.document.discourse.cues import Cue
from derive.document.discourse.links import Link, Role
from derive.document.facts import Fact
from derive.document.inquiry import Inquiry
from derive.document.model.model import Truth
from derive.document.repair.nearby import small_repair
from derive.document.repair.quotation import may_be_another_case
from derive.document.rules.rule import Accusation, Rule, Tier
from derive.terms.operators import Op

_TYPOS = ("sign", "exponent", "inverted", "sine", "number")


def weigh(inquiry: Inquiry) -> Accusation | None:
    link = inquiry.link
    if (
        link.claim.op is not Op.EQ
        or _defines_a_function(link)
        or len(link.symbols) < 2
        or (link.is_first and link.cue is Cue.CONDITION)
    ):
        return None
    for attempt in filter(inquiry.is_general, [*inquiry.informed, *inquiry.quoted[:1]]):
        for fact in filter(_is_unchecked, attempt.facts if len(attempt.facts) <= 3 else ()):
            others = [each for each in attempt.facts if each is not fact]
            converse = Attempt(fact.term, [*others, Fact(link.claim)], inquiry.scope)
            repair = small_repair(converse, True, _TYPOS) if converse.truth is Truth.FALSE else None
            if repair and not may_be_another_case(link, repair):
                return Accusation(converse, repair, fact)
    return None


def _defines_a_function(link: Link) -> bool:
    return link.role is not Role.CLAIMED and link.claim.args[0].op is Op.CALL


def _is_unchecked(fact: Fact) -> bool:
    """A formula that the author sets apart, and that nothing has borne out."""
    is_vouched_for = fact.is_derived or fact.is_confirmed or fact.is_standing
    return (
        not (is_vouched_for or fact.against or fact.is_conditional)
        and fact.is_displayed
        and len(fact.symbols) > 1
    )


RULE = Rule(
    "doubtful-premise",
    Tier.WARNING,
    weigh,
    flags=(
        "The period is $$T = \\frac{4\\pi r}{v}$$ With $v = \\omega r$, we get $T = 2\\pi/\\omega$.",
    ),
    spares=(
        "The period is $$T = \\frac{2\\pi r}{v}$$ With $v = \\omega r$, we get $T = 2\\pi/\\omega$.",
    ),
    precision=(32, 60),
)
