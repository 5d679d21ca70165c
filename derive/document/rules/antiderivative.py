"""A typed line integrates the one before it, or names F after f, but its derivative is another function."""

from __future__ import annotations

from derive.document.attempts import Attempt
from derive.document.discourse import cues
from derive.document.inquiry import Inquiry
from derive.document.model.model import CONSTANTS_OF_INTEGRATION, Truth
from derive.document.rules.rule import Accusation, Rule, Tier
from derive.terms.operators import Op
from derive.terms.term import ONE, Term, derivative, free_symbols, function_of, make, sym

NEAR = 4  # in statements


def weigh(inquiry: Inquiry) -> Accusation | None:
    link = inquiry.link
    head, formula = link.claim.args[0], link.claim.args[-1]
    variables = free_symbols(formula).keys() - CONSTANTS_OF_INTEGRATION
    is_meant = not link.site.is_latex or bool(
        cues.ANTIDERIVATIVE.search(link.statement.words[-60:])
    )
    if (
        link.claim.op is not Op.EQ
        or not (is_meant and link.is_first)
        or link.next_side
        or len(variables) != 1
    ):
        return None
    (variable,) = variables
    integrand = _rate_before(inquiry, head, variable) or _lower_case_before(inquiry, head, variable)
    if integrand is None or not free_symbols(integrand).keys() <= {variable}:
        return None
    attempt = Attempt(make(Op.EQ, derivative(formula, variable), integrand), [], inquiry.scope)
    if attempt.truth is not Truth.FALSE:
        return None
    is_announced = (
        cues.ANTIDERIVATIVE.search(link.statement.prose[-60:]) and "□" not in link.statement.words
    )
    return (
        Accusation(attempt)
        if is_announced or _is_close(formula, integrand, variable, inquiry)
        else None
    )


def _is_close(formula: Term, integrand: Term, variable: Term, inquiry: Inquiry) -> bool:
    """One small edit mends it, as none would a tangent line or another function."""
    claim = make(Op.EQ, make(Op.ANTIDERIVATIVE, integrand, variable), formula)
    is_a_line = not formula.has(Op.POW, Op.FN, Op.ROOT, Op.DIV)
    repair = None if is_a_line else inquiry.repair(Attempt(claim, [], inquiry.scope))
    return repair is not None


def _rate_before(inquiry: Inquiry, head: Term, variable: Term) -> Term | None:
    """The g of dy/dx = g, if this line reads y = G + c."""
    if CONSTANTS_OF_INTEGRATION.isdisjoint(inquiry.link.symbols) or head.has(Op.DERIV):
        return None
    for fact in inquiry.previous:
        left = fact.term.args[0]
        rate = left.args[0] if left.op is Op.CALL else left
        if fact.term.op is Op.EQ and rate.args == (function_of(head), variable, ONE):
            return fact.term.args[1]
    return None


def _lower_case_before(inquiry: Inquiry, head: Term, variable: Term) -> Term | None:
    """The formula for f(x), if this line is the first about F(x)."""
    name, scope = function_of(head), inquiry.scope
    if head.args[1:] != (variable,) or name.data not in ("F", "G", "H") or scope.knows(name):
        return None
    function = make(Op.CALL, sym(name.data.lower()), variable)
    recent = (f.term for f in reversed(scope.stated) if inquiry.link.serial - f.serial <= NEAR)
    return next(
        (each.args[1] for each in recent if each.op is Op.EQ and each.args[0] == function), None
    )


RULE = Rule(
    "antiderivative",
    Tier.ERROR,
    weigh,
    flags=("f(x) = 3x^2 + 4x\nF(x) = x^3 + 4x^2", "dy/dx = 6x - 4\ny = 6x^2 - 4x + c"),
    spares=("f(x) = 3x^2 + 4x\nF(x) = x^3 + 2x^2 + C", "dy/dx = 6x - 4\ny = 3x^2 - 4x + c"),
)
