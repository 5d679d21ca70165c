"""Both sides of an equation are said to be differentiated, and only one of them rightly is."""

from __future__ import annotations

from itertools import islice

from derive.document.attempts import Attempt
from derive.document.discourse import cues
from derive.document.inquiry import Inquiry
from derive.document.letters import called_in
from derive.document.model.model import Truth
from derive.document.rules.rule import Accusation, Rule, Tier
from derive.meaning.letters import is_usual_variable
from derive.meaning.scope import TIME
from derive.terms.operators import Op
from derive.terms.term import Term, derivative, free_symbols, make


def weigh(inquiry: Inquiry) -> Accusation | None:
    link = inquiry.link
    words = cues.last_sentence(link.statement.words)
    if not (link.is_first and link.claim.op is Op.EQ and cues.DIFFERENTIATING.search(words)):
        return None
    if not all(map(free_symbols, link.claim.args)):
        return None  # it seeks a stationary point
    recent = (
        f
        for f in inquiry.scope.stated[:-12:-1]
        if f.term.op is Op.EQ
        and f.symbols | {TIME} >= link.symbols
        and not _freezes(link.claim, f.term)
    )
    for fact in islice(recent, 3):
        for variable in islice(filter(is_usual_variable, free_symbols(link.claim)), 2):
            pairs = zip(fact.term.args, link.claim.args, strict=True)
            sides = [
                Attempt(make(Op.EQ, derivative(old, variable), new), [], inquiry.scope)
                for old, new in pairs
            ]
            right, wrong = sorted(sides, key=lambda each: not each.seems_true)
            is_alike = free_symbols(wrong.claim.args[1]).keys() >= free_symbols(
                wrong.claim.args[0]
            ).keys() - {variable}
            if (
                right.seems_true
                and free_symbols(right.claim.args[1])
                and wrong.truth is Truth.FALSE
                and is_alike
            ):
                attempt = Attempt(link.claim, [fact], inquiry.scope)
                return Accusation(attempt, inquiry.repair(attempt))
    return None


def _freezes(claim: Term, before: Term) -> bool:
    """T(x) has become a bare T beside other values at x: the text takes it for a constant."""
    called, still_called = called_in(before), called_in(claim)
    return bool(still_called and (called - still_called) & free_symbols(claim).keys())


RULE = Rule(
    "both-sides",
    Tier.ERROR,
    weigh,
    flags=(
        "Let $x^5 + a x = (x^2 + x) q(x)$. Differentiating, $5x^4 + a = 2x q(x) + (x^2 + x) q'(x)$.",
    ),
    spares=(
        "Let $V(x) = H(x) y'(x)$. As the tension is constant, differentiating gives $V'(x) = H y''(x)$.",
        "Let $f(x) = x^2 + 1$. Setting the derivative to zero, $f'(x) = 0$.",
        "Let $x^5 + a x = (x^2 + x) q(x)$. Differentiating, $5x^4 + a = (2x + 1) q(x) + (x^2 + x) q'(x)$.",
    ),
    precision=(1, 1),
)
