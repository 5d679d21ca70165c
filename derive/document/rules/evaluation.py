"""A derivative, an integral, a limit, a sum or a value of a known function is worked out wrongly."""

from __future__ import annotations

from derive.document.attempts import Attempt
from derive.document.discourse.cues import Cue
from derive.document.discourse.links import Link, Role
from derive.document.inquiry import Inquiry
from derive.document.letters import called_in, rates_in
from derive.document.model.model import CONSTANTS_OF_INTEGRATION, Truth
from derive.document.rules.rule import Accusation, Rule, Tier
from derive.terms.operators import RATES, Op
from derive.terms.term import free_symbols, function_of

_OPERATIONS = (
    Op.DERIV,
    Op.PARTIAL,
    Op.INTEGRAL,
    Op.ANTIDERIVATIVE,
    Op.LIMIT,
    Op.BRACKET,
    Op.AT,
    Op.SUM,
    Op.CALL,
)
NEAR = 6  # in statements


def weigh(inquiry: Inquiry) -> Accusation | None:
    link = inquiry.link
    if link.is_unbroken and (tidying := _tidies_a_result(inquiry)):
        return Accusation(tidying, inquiry.repair(tidying))
    if (
        link.claim.op is not Op.EQ
        or not link.claim.has(*_OPERATIONS)
        or (link.is_first and link.cue is Cue.CONDITION)
    ):
        return None
    for attempt in filter(None, [inquiry.alone, *inquiry.informed]):
        is_recent = inquiry.distance(attempt) <= (
            NEAR if inquiry.is_local(attempt) else 2 * (link.role is not Role.POSED)
        )
        is_recent &= not any(
            fact.is_inherited and fact.label not in link.cited for fact in attempt.facts
        )
        if is_recent and _is_explicit(attempt) and not _may_be_an_equation(link, attempt):
            repair = inquiry.repair(attempt)
            is_telling = repair and not (attempt.facts and repair.kind == "letter")
            if is_telling or (attempt.is_balanced and _only_evaluates(link, attempt)):
                return Accusation(attempt, repair)
    return None


def _tidies_a_result(inquiry: Inquiry) -> Attempt | None:
    """The line before is an integral or a derivative, and this one has its left side again."""
    claim, previous, old = inquiry.claim, inquiry.previous, inquiry.earlier_form
    if old is None or CONSTANTS_OF_INTEGRATION & (free_symbols(old).keys() - inquiry.link.symbols):
        return None  # a constant may have been chosen
    is_an_integral = old.has(Op.INTEGRAL, Op.ANTIDERIVATIVE, Op.BRACKET)
    if not (is_an_integral or (previous[0].is_derived and previous[0].term.has(*RATES))):
        return None
    before, after = (
        free_symbols(side).keys() - CONSTANTS_OF_INTEGRATION for side in (old, claim.args[1])
    )
    attempt = (
        Attempt(claim.with_args((old, claim.args[1])), [], inquiry.scope)
        if is_an_integral
        else Attempt(claim, previous, inquiry.scope)
    )
    is_alike = before == after and (is_an_integral or bool(after))
    return attempt if is_alike and attempt.truth is Truth.FALSE else None


def _is_explicit(attempt: Attempt) -> bool:
    """Whether every function in the claim has a formula."""
    functions = rates_in(attempt.claim) | called_in(attempt.claim)
    unknown = {function_of(each) for side in attempt.model.unknowns for each in side}
    has_formulas = all(fact.subject and not fact.is_a_restriction for fact in attempt.facts)
    has_formulas &= not any(fact.is_value and fact.subject in functions for fact in attempt.facts)
    return has_formulas and functions.isdisjoint(unknown)


def _may_be_an_equation(link: Link, attempt: Attempt) -> bool:
    """f′(x) = 0 seeks a point, and f(x) = … again is another function."""
    left, right = attempt.model.unknowns
    seeks_a_point = bool(left) != bool(right) and not all(map(free_symbols, attempt.claim.args))
    restates = any(fact.term.args[0] == link.claim.args[0] for fact in attempt.facts)
    return seeks_a_point or (link.is_first and restates)


def _only_evaluates(link: Link, attempt: Attempt) -> bool:
    """Without an edit to point at, the function has to stand alone on the left."""
    if not attempt.facts:
        return not (link.is_first and link.statement.leads)
    left, right = link.claim.args
    is_alone = left.op in _OPERATIONS and function_of(left) not in free_symbols(right)
    return is_alone and not (link.is_first and (link.role is Role.POSED or link.statement.leads))


RULE = Rule(
    "evaluation",
    Tier.ERROR,
    weigh,
    flags=("f(x) = x^2 e^x\nf'(x) = 2x e^x",),
    spares=("f(x) = x^2 - 4x\nf'(x) = 0\nx = 2",),
    precision=(38, 39),
)
