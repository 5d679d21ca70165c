"""An earlier formula gives another value, but the data may have changed since."""

from __future__ import annotations

from derive.document.discourse.links import Role
from derive.document.facts import Fact
from derive.document.inquiry import Inquiry
from derive.document.rules.rule import Accusation, Rule, Tier
from derive.terms.operators import Op
from derive.terms.term import ZERO, free_symbols, function_of

NEAR = 3  # in statements


def weigh(inquiry: Inquiry) -> Accusation | None:
    link = inquiry.link
    if (
        link.claim.op not in (Op.EQ, Op.APPROX)
        or link.role is Role.POSED
        or free_symbols(link.claim.args[1])
    ):
        return None
    if link.claim.has(Op.DERIV) and link.claim.args[1] == ZERO:
        return None  # it seeks a stationary point
    for attempt in inquiry.failures:
        formulas = [fact for fact in attempt.facts if _is_a_formula(fact)]
        data = [
            fact for fact in attempt.facts if fact.is_value and link.serial - fact.serial <= NEAR
        ]
        is_plain = len(formulas) == 1 and len(attempt.facts) == 1 + len(data)
        if (
            is_plain
            and formulas[0].subject == function_of(link.claim.args[0])
            and attempt.is_determined
        ):
            if not any(fact.is_retired or fact.is_inherited for fact in attempt.facts):
                return Accusation(attempt)
    return None


def _is_a_formula(fact: Fact) -> bool:
    return (
        fact.subject is not None
        and not fact.is_a_restriction
        and all(map(free_symbols, fact.term.args))
    )


RULE = Rule(
    "other-value",
    Tier.WARNING,
    weigh,
    flags=(
        "g(x) = x^2 - 3x\nThe curve is a parabola.\nu = 1\nv = 2\nw = 3\np = 4\nq = 5\nr = 6\nThe table has g(4) = 2",
    ),
    spares=("g(x) = x^2 - 3x\nWe want g(a) = 2",),
    precision=(3, 4),
)
