"""One side is kept from the line before, and the other is rewritten into something else."""

from __future__ import annotations

from derive.document.attempts import Attempt
from derive.document.discourse import cues
from derive.document.inquiry import Inquiry
from derive.document.model.model import Truth
from derive.document.rules.rule import Accusation, Rule, Tier
from derive.terms.numerals import is_value
from derive.terms.operators import Op
from derive.terms.term import ZERO, Term, free_symbols, make


def weigh(inquiry: Inquiry) -> Accusation | None:
    link, previous = inquiry.link, inquiry.scope.previous
    if not link.is_first or link.claim.op is not Op.EQ or len(previous) != 1 or link.follows_a_gap:
        return None
    (before,) = previous
    is_announced = bool(cues.REWRITING.search(cues.last_sentence(link.statement.words)))
    is_a_calculation = link.is_unbroken and not (
        link.site.is_latex or free_symbols(link.claim.args[1]) or link.claim.args[1] == ZERO
    )
    if not (is_announced or is_a_calculation) or before.term.op is not Op.EQ:
        return None
    for kept in (0, 1):
        old, new = before.term.args[1 - kept], link.claim.args[1 - kept]
        is_alike = (
            free_symbols(old).keys() == free_symbols(new).keys()
            and sum(1 for _ in old) > 4
            and not is_value(old)
        )
        if is_alike and before.term.args[kept] == link.claim.args[kept]:
            attempt = Attempt(link.claim, previous, inquiry.scope)
            if attempt.truth in (Truth.FALSE, Truth.UNKNOWN) and _changes(inquiry, old, new):
                return Accusation(attempt, inquiry.repair(attempt))
    return None


def _changes(inquiry: Inquiry, old: Term, new: Term) -> bool:
    """Whether no other fact explains the difference."""
    rewriting = inquiry.about(make(Op.EQ, old, new))
    return not rewriting.seems_true and rewriting.alone is not None


RULE = Rule(
    "same-side",
    Tier.ERROR,
    weigh,
    flags=("y = (x + 1)^2 - (x - 1)^2 + x^2\nAfter simplifying, we find that y = x^2 + x + 7",),
    spares=("y = (x + 1)^2 - 1\nAnother curve is y = x^2 + x + 7",),
)
