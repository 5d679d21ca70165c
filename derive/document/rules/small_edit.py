"""One small edit makes it a consequence of the lines before, and more than a quotation of one."""

from __future__ import annotations

from derive.document.attempts import Attempt
from derive.document.discourse.links import Link, Role
from derive.document.inquiry import Inquiry
from derive.document.repair.edits import LOOSE_KINDS
from derive.document.repair.quotation import is_a_quotation
from derive.document.repair.repair import Repair
from derive.document.rules.rule import Accusation, Rule, Tier
from derive.terms.operators import INEQUALITIES, Op
from derive.terms.term import ZERO, free_symbols

MOST_FACTS = 5


def weigh(inquiry: Inquiry) -> Accusation | None:
    link = inquiry.link
    if (
        link.role is not Role.CLAIMED
        or link.follows_a_gap
        or len(link.symbols) < 2
        or link.claim.op is Op.OR
    ):
        return None
    for attempt in inquiry.informed[: 1 if link.claim.has(*INEQUALITIES) else None]:
        is_at_hand = inquiry.is_local(attempt) and len(attempt.facts) <= MOST_FACTS
        repair = (
            inquiry.repair(attempt)
            if is_at_hand and inquiry.is_general(attempt) and _is_one_case(link, attempt)
            else None
        )
        if (
            repair
            and not is_a_quotation(link, attempt, repair)
            and _is_telling(inquiry, attempt, repair)
        ):
            return Accusation(attempt, repair)
    return None


def _is_one_case(link: Link, attempt: Attempt) -> bool:
    """A zero set some lines ago may have been for another."""
    zeros = (fact for fact in attempt.facts if fact.is_value and fact.term.args[1] == ZERO)
    is_stale = any(link.serial - fact.serial > 2 for fact in zeros if not fact.is_standing)
    return not is_stale and len({fact.serial for fact in attempt.facts if fact.is_conditional}) <= 1


def _is_telling(inquiry: Inquiry, attempt: Attempt, repair: Repair) -> bool:
    link = inquiry.link
    if link.statement.reading.context.points:  # the figure holds facts that the text does not
        return list(attempt.facts) == inquiry.previous
    if link.statement.connective == "comma" and any(fact.is_tainted for fact in attempt.facts):
        return False
    if repair.kind in LOOSE_KINDS:
        is_general = ZERO not in link.claim.args and bool(free_symbols(link.claim.args[-1]))
        return (
            is_general and link.is_unbroken and repair.kind != "letter" and len(attempt.facts) <= 2
        )
    return True


RULE = Rule(
    "small-edit",
    Tier.ERROR,
    weigh,
    flags=("T = 2π sqrt(l/g)\nso T^2 = 4π^2 l/g\nso g = 4π^2 l/T",),
    spares=("If k > 0, E = -k/(2a).\nIf k < 0, E = k/(2a).",),
    precision=(79, 88),
)
