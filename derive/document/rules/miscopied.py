"""An earlier formula is restated with another exponent, and its dimensions no longer fit."""

from __future__ import annotations

from derive.document.homogeneity import FEWEST_COLLAPSED
from derive.document.inquiry import Inquiry
from derive.document.rules.rule import Accusation, Rule, Tier
from derive.terms.operators import Op


def weigh(inquiry: Inquiry) -> Accusation | None:
    link = inquiry.link
    if link.claim.op is not Op.EQ or len(link.symbols) < 3:
        return None
    for attempt in inquiry.quoted:
        repair = inquiry.repair(attempt)
        if repair and repair.kind in ("exponent", "inverted", "root"):
            lost = inquiry.scope.homogeneity.made_pure_by
            if len(lost(link.claim)) >= FEWEST_COLLAPSED and not lost(repair.claim):
                return Accusation(attempt, repair)
    return None


RULE = Rule(
    "miscopied",
    Tier.ERROR,
    weigh,
    flags=("c = e a\nb^2 = a^2 - c^2\nr = p/(1 + e cos θ)\np = b^2/a\nRecall that p = b/a^2",),
    spares=("I = m r^2/2\nAbout a diameter, I = m r^2/4",),
    precision=(3, 3),
)
