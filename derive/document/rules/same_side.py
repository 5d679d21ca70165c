"""One side is kept from the line before, and the other is rewritten into something else."""

from __future__ import annotations

from derive.document.attempts import Attempt
from derive.document.discourse import cues
from derive.document.inquiry import Inquiry
from derive.document.model.model import Truth
from derive.document.rules.rule import Accusation, Rule, Tier
from derive.terms.operators import Op
from derive.terms.term import Term, free_symbols, make


def weigh(inquiry: Inquiry) -> Accusation | None:
    link, previous = inquiry.link, inquiry.scope.previous
    if not link.is_first or link.claim.op is not Op.EQ or len(previous) != 1 or link.follows_a_gap:
        return None
    (before,) = previous
    if (
        not cues.REWRITING.search(cues.last_sentence(link.statement.words))
        or before.term.op is not Op.EQ
    ):
        return None
    for kept in (0, 1):
        old, new = before.term.args[1 - kept], link.claim.args[1 - kept]
        is_alike = free_symbols(old).keys() == free_symbols(new).keys() and sum(1 for _ in old) > 4
        if is_alike and before.term.args[kept] == link.claim.args[kept]:
            attempt = Attempt(link.claim, previous, inquiry.scope)
            if attempt.truth is Truth.FALSE and _changes(inquiry, old, new):
                return Accusation(attempt, inquiry.repair(attempt))
    return None


def _changes(inquiry: Inquiry, old: Term, new: Term) -> bool:
    """Whether no other fact explains the difference."""
    return not inquiry.about(make(Op.EQ, old, new)).seems_true


RULE = Rule(
    "same-side",
    Tier.ERROR,
    weigh,
    flags=("y = (x + 1)^2 - (x - 1)^2 + x^2\nAfter simplifying, we find that y = x^2 + x + 7",),
    spares=("y = (x + 1)^2 - 1\nAnother curve is y = x^2 + x + 7",),
)
