"""It is exactly what a known misconception gives."""

from __future__ import annotations

from derive.document.discourse import cues
from derive.document.discourse.cues import Cue
from derive.document.discourse.links import Role
from derive.document.inquiry import Inquiry
from derive.document.misconceptions.recognition import LOST_SOLUTIONS, misconception_in
from derive.document.rules.rule import Accusation, Rule, Tier
from derive.terms.operators import Op
from derive.terms.term import free_symbols


def weigh(inquiry: Inquiry) -> Accusation | None:
    link = inquiry.link
    if (
        link.follows_a_gap
        or not link.symbols
        or (link.role is Role.POSED and link.next_side is None)
    ):
        return None
    direct = [
        each
        for each in inquiry.failures
        if each.facts
        and set(each.facts) <= set(inquiry.previous)
        and each.symbols == link.symbols
        and all(f.symbols >= link.symbols for f in each.facts)
    ]
    if direct and (
        _may_be_a_system(inquiry)
        or (
            link.site.is_latex
            and any(
                node.op is Op.FN
                for term in (link.claim, *direct[0].terms)
                for node in term
                if node.data not in ("ln", "log")
            )
        )
    ):
        return None
    is_an_equation = link.is_first and not free_symbols(link.claim.args[-1])
    is_being_solved = is_an_equation or bool(direct) or (link.is_first and link.statement.leads)
    candidates = [*direct[:1], *([inquiry.alone] if inquiry.alone and not is_being_solved else [])]
    for attempt in candidates if _is_a_calculation(inquiry) else ():
        if (name := misconception_in(attempt)) and name not in LOST_SOLUTIONS:
            return Accusation(attempt, inquiry.repair(attempt), misconception=name)
    return None


def _may_be_a_system(inquiry: Inquiry) -> bool:
    names = {symbol.data for symbol in inquiry.link.symbols}
    is_second = inquiry.link.cue is Cue.RUN and not any(
        fact.is_derived for fact in inquiry.previous
    )
    return (
        is_second
        and len(names) > 1
        and names <= set("xyz")
        and inquiry.link.claim.args[0] != inquiry.previous[0].term.args[0]
    )


def _is_a_calculation(inquiry: Inquiry) -> bool:
    """As against an equation that is posed, which a false identity may well be."""
    link = inquiry.link
    is_announced = cues.announces_rewriting(link.statement.words)
    if link.site.is_latex:
        return link.is_unbroken or is_announced or link.next_side is not None
    return (
        link.role is Role.CLAIMED
        or is_announced
        or link.next_side is not None
        or bool(inquiry.previous)
        or len(link.symbols) > 1
        or link.statement.is_last
    )


RULE = Rule(
    "misconception",
    Tier.ERROR,
    weigh,
    flags=("Simplify\n1/a + 1/b = 1/(a + b)",),
    spares=("Solve (x + 3)^2 = x^2 + 9",),
    precision=(80, 80),
)
