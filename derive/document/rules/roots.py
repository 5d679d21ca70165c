"""A value given as a solution, after working on other letters, does not satisfy the equation."""

from __future__ import annotations

import re

from derive.document.attempts import Attempt
from derive.document.discourse.links import Role
from derive.document.facts import is_solved
from derive.document.inquiry import Inquiry
from derive.document.rules.rule import Accusation, Rule, Tier
from derive.document.solution_sets import offers_a_wrong_value
from derive.terms.operators import CALCULUS, Op
from derive.terms.term import TWO, ZERO, Term, free_symbols, is_symbol, sym


def weigh(inquiry: Inquiry) -> Accusation | None:
    link, claim = inquiry.link, inquiry.link.whole
    if (
        not (is_solved(claim) and claim.has(Op.EQ))
        or len(free_symbols(claim)) != 1
        or not link.symbols
    ):
        return None
    (name,) = free_symbols(claim)
    unknown = sym(re.sub(r"_[12]$", "", name.data))
    own = [
        f
        for f in inquiry.scope.stated
        if f.part == link.part
        and unknown in f.symbols
        and f.serial < link.serial
        and not f.is_retired
    ]
    equation = (
        own[-1]
        if own and link.role is not Role.POSED and link.serial - own[-1].serial <= 8
        else None
    )
    if equation is None or equation.symbols != {unknown} or not _is_quadratic(equation.term):
        return None
    if any(fact.is_tainted and fact.serial > equation.serial for fact in inquiry.scope.stated):
        return None
    if name == unknown and equation in inquiry.previous:
        return None  # as any other line of a solution
    attempt = Attempt(claim, [equation], inquiry.scope, [equation.term.replace({unknown: name})])
    return Accusation(attempt) if offers_a_wrong_value(attempt) else None


def _is_quadratic(equation: Term) -> bool:
    has_a_square = any(
        node.op is Op.POW and is_symbol(node.args[0]) and node.args[1] == TWO for node in equation
    )
    return (
        equation.op is Op.EQ
        and equation.args[1] == ZERO
        and has_a_square
        and not equation.has(*CALCULUS)
    )


RULE = Rule(
    "roots",
    Tier.ERROR,
    weigh,
    flags=("x² - 4x - 5 = 0\nΔ = 16 + 20 = 36\nx1 = (-4 - 6)/2",),
    spares=("x² - 4x - 5 = 0\nΔ = 16 + 20 = 36\nx1 = (4 - 6)/2",),
    precision=(4, 4),
)
