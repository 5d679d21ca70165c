"""A chain goes on in the same unknowns, but its value changes."""

from __future__ import annotations

import re

from derive.document.discourse import cues
from derive.document.discourse.links import Position
from derive.document.inquiry import Inquiry
from derive.document.repair.edits import LOOSE_KINDS
from derive.document.rules.rule import Accusation, Rule, Tier
from derive.terms.operators import CALCULUS, Op
from derive.terms.term import ZERO, Term

_LONE_EXPRESSION = re.compile(r"(?:^|\n)[ -]*□ *\n[\s-]*$")


def weigh(inquiry: Inquiry) -> Accusation | None:
    link = inquiry.link
    if link.is_first or link.claim.op is not Op.EQ or not link.symbols:
        return None
    attempt = inquiry.alone
    if attempt is None:
        return None
    left, right = attempt.model.unknowns
    if left and not right and _is_simplified_away(inquiry):
        return Accusation(attempt)
    if not (left and right and (left <= right or right <= left)):
        return None
    if any(len(each.data) > 3 and each.data.isalpha() for each in left ^ right):
        return None  # a word, such as the name of a unit
    repair = inquiry.repair(attempt)
    if repair and (attempt.is_balanced or repair.kind not in LOOSE_KINDS or repair.side):
        is_telling = attempt.is_balanced or link.position is Position.ROW or _is_long(link.claim)
        is_telling &= repair.kind != "extra term" or link.position is Position.ROW
        return Accusation(attempt, repair) if is_telling else None
    is_plain_algebra = not link.claim.has(*CALCULUS) and not link.follows_a_gap
    if not (attempt.is_balanced and is_plain_algebra):
        return None
    is_a_free_row = link.position is Position.ROW and not _may_be_tied(inquiry)
    return Accusation(attempt) if is_a_free_row else None


def _is_long(claim: Term) -> bool:
    return claim.size > 10


def _is_simplified_away(inquiry: Inquiry) -> bool:
    """An expression that was only to be rewritten ends on a number."""
    link = inquiry.link
    words = link.opening_words.strip().removesuffix("□")
    is_free = not any(map(inquiry.scope.knows, link.symbols))
    is_a_row = link.position is Position.ROW and link.claim.args[1] != ZERO
    stands_alone = bool(_LONE_EXPRESSION.search(link.opening_words)) and len(link.earlier_sides) > 1
    return is_a_row and is_free and (stands_alone or cues.announces_rewriting(words))


def _may_be_tied(inquiry: Inquiry) -> bool:
    """An earlier equation, or the prose, may relate several symbols."""
    link = inquiry.link
    has_prose = bool(link.statement.words.rpartition("□")[2].strip())
    return (len(link.symbols) > 1 and has_prose) or any(
        fact.is_equation
        and not fact.is_value
        and fact.symbols <= link.symbols
        and fact.serial != link.serial
        for fact in inquiry.scope.stated
    )


RULE = Rule(
    "rewriting",
    Tier.ERROR,
    weigh,
    flags=("(x + 1)(x + 2)\n= x^2 + 3x + 3", "Simplify (x^2 - 9)/(x^2 + 6)\n= 5"),
    spares=("F = m a = -k x", "We solve $f(x) = x^2 + 3 = 2x$."),
    precision=(21, 23),
)
