"""Its dimensions fit the formulas before it only with another exponent."""

from __future__ import annotations

from fractions import Fraction
from itertools import islice

from derive.document.attempts import Attempt
from derive.document.inquiry import Inquiry
from derive.document.repair.nearby import repairs_of
from derive.document.repair.repair import Repair
from derive.document.rules.rule import Accusation, Rule, Tier
from derive.kernel.judgement import undecided
from derive.kernel.reasons import Reason
from derive.terms.operators import Op
from derive.terms.term import Term, rational_value


def weigh(inquiry: Inquiry) -> Accusation | None:
    claim, known = inquiry.link.claim, inquiry.scope.homogeneity
    if claim.op is not Op.EQ or len(inquiry.link.symbols) < 3 or not _is_a_law(claim):
        return None
    if not any(
        known.laws[symbol] > 1 and symbol in inquiry.link.symbols
        for symbol in known.made_pure_by(claim)
    ):
        return None
    constraints = known.constraints_of(claim)
    for repair in islice(repairs_of(claim, [], kinds=["exponent"]), 60):
        if _is_off_by_one(claim, repair) and known.constraints_of(repair.claim) < constraints:
            if not known.made_pure_by(repair.claim):
                return Accusation(
                    Attempt(claim, [], inquiry.scope),
                    repair,
                    judgement=undecided(Reason.INHOMOGENEOUS),
                )
    return None


def _is_off_by_one(claim: Term, repair: Repair) -> bool:
    def total(term: Term) -> Fraction:
        return sum(
            ((rational_value(n.args[1]) or 1) - Fraction(1) for n in term if n.op is Op.POW),
            Fraction(),
        )

    return repair.wrong.op is Op.POW and abs(total(claim) - total(repair.claim)) == 1


def _is_a_law(claim: Term) -> bool:
    """It has a power, and no number with a unit left unsaid."""
    numbers = (node for node in claim if node.op is Op.NUM)
    return (
        claim.has(Op.POW)
        and not claim.has(Op.UNIT, Op.VEC, Op.CALL)
        and not any(node.data == "ln" for node in claim)
        and all(len(each.data) == 1 for each in numbers)
    )


RULE = Rule(
    "dimensions",
    Tier.WARNING,
    weigh,
    flags=("F = m a\nv = a t\nx = v t\np = m v\nW = F x\nThe energy is E = W + m v^3/2",),
    spares=("F = m a\nv = a t\nx = v t\nW = F x\nThe energy is E = W + m v^2/2",),
    precision=(9, 12),
)
