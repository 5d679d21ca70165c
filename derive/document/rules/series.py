"""After ≈, a polynomial is one small edit away from the start of the Taylor series."""

from __future__ import annotations

from itertools import islice

from derive.document.attempts import Attempt
from derive.document.inquiry import Inquiry
from derive.document.repair.edits import edits
from derive.document.repair.repair import Repair
from derive.document.rules.rule import Accusation, Rule, Tier
from derive.terms.operators import Op
from derive.terms.term import make

MOST_EDITS = 40


def weigh(inquiry: Inquiry) -> Accusation | None:
    claim = inquiry.claim
    for expansion, judgement in inquiry.series:
        slips = edits(claim.args[1], [], ("sign", "factor", "number"))
        for edit in islice(slips, MOST_EDITS if expansion.is_meant else 0):
            if (mended := expansion.against(edit.result)) and mended.holds:
                repair = Repair(make(Op.APPROX, claim.args[0], edit.result), edit.kind, edit.old, 1)
                attempt = Attempt(claim, expansion.facts_for(claim), inquiry.scope)
                return Accusation(attempt, repair, judgement=judgement)
    return None


RULE = Rule(
    "series",
    Tier.ERROR,
    weigh,
    flags=("For x ≪ 1, cos(x) ≈ 1 + x^2/2",),
    spares=("For x ≪ 1, sin(x) ≈ x",),
)
