"""One side is kept from the line before, and the other is rewritten into something else."""

from __future__ import annotations

from derive.document.attempts import Attempt
from derive.document.discourse import cues
from derive.document.inquiry import Inquiry
from derive.document.rules.rule import Accusation, Rule, Tier
from derive.terms.numerals import is_value
from derive.terms.operators import Op
from derive.terms.term import ZERO, Term, free_symbols, make


def weigh(inquiry: Inquiry) -> Accusation | None:
    link, previous = inquiry.link, inquiry.scope.previous
    if not link.is_first or link.claim.op is not Op.EQ or len(previous) != 1 or link.follows_a_gap:
        return None
    (before,), right = previous, link.claim.args[1]
    is_announced = bool(cues.REWRITING.search(cues.last_sentence(link.statement.words)))
    is_a_calculation = link.is_unbroken and not (
        link.site.is_latex or free_symbols(right) or right == ZERO
    )
    is_a_calculation &= not cues.says_more_than_so(link.statement.words)
    for kept in (0, 1) if (is_announced or is_a_calculation) and before.term.op is Op.EQ else ():
        old, new = before.term.args[1 - kept], link.claim.args[1 - kept]
        is_worked_on = (
            old.size > (4 if free_symbols(old) or link.site.is_latex else 2)
            and not is_value(old)
            and bool(free_symbols(link.claim.args[kept]))
        )
        if (
            is_worked_on
            and before.term.args[kept] == link.claim.args[kept]
            and (change := _change(inquiry, old, new))
        ):
            attempt = Attempt(link.claim, [before, *change.facts], inquiry.scope)
            if not attempt.seems_true:
                return Accusation(attempt, inquiry.repair(attempt))
    return None


def _change(inquiry: Inquiry, old: Term, new: Term) -> Attempt | None:
    """The failure of the rewriting, if no fact explains the difference."""
    rewriting = inquiry.about(make(Op.EQ, old, new))
    if rewriting.seems_true:
        return None
    if free_symbols(old).keys() == free_symbols(new).keys():
        return rewriting.alone
    values = (each for each in rewriting.informed if each.is_determined and inquiry.is_local(each))
    return next((each for each in values if old.has(Op.CALL) and len(each.facts) == 1), None)


RULE = Rule(
    "same-side",
    Tier.ERROR,
    weigh,
    flags=("y = (x + 1)^2 - (x - 1)^2 + x^2\nAfter simplifying, we find that y = x^2 + x + 7",),
    spares=("y = (x + 1)^2 - 1\nAnother curve is y = x^2 + x + 7",),
    precision=(6, 6),
)
