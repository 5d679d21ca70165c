"""An unbroken calculation goes on in the same symbols, but says something else."""

from __future__ import annotations

from derive.document.attempts import Attempt
from derive.document.discourse.cues import Cue
from derive.document.discourse.links import Link, Position
from derive.document.facts import Fact
from derive.document.inquiry import Inquiry
from derive.document.rules.rule import Accusation, Rule, Tier
from derive.terms.operators import CALCULUS, PRODUCTS, Op
from derive.terms.term import free_symbols, is_symbol

_NONLINEAR = (*PRODUCTS, Op.DIV, Op.POW, Op.ROOT, Op.FN)
NEAR = 5  # in statements


def weigh(inquiry: Inquiry) -> Accusation | None:
    link = inquiry.link
    if (
        link.claim.op is not Op.EQ
        or not link.is_unbroken
        or link.follows_a_gap
        or link.claim.has(*CALCULUS)
    ):
        return None
    for attempt in inquiry.informed:
        is_recent = inquiry.is_local(attempt) and inquiry.distance(attempt) <= NEAR
        if is_recent and not any(f.is_conditional or f.term.has(*CALCULUS) for f in attempt.facts):
            before = attempt.facts[0] if list(attempt.facts) == _line_before(inquiry) else None
            is_direct = before and before.symbols == link.symbols and before.term.op is Op.EQ
            if (before and is_direct and _continues(link, before)) or _substitutes(link, attempt):
                return Accusation(attempt, inquiry.repair(attempt))
    return None


def _line_before(inquiry: Inquiry) -> list[Fact]:
    """In typed work, data may come between a law and its rearrangement."""
    if inquiry.link.site.is_latex or not all(fact.is_value for fact in inquiry.previous):
        return inquiry.previous[:1]
    return [fact for fact in inquiry.scope.stated if not fact.is_value][-1:]


def _continues(link: Link, before: Fact) -> bool:
    """y = … and then y = … again; or a formula, and then one of its letters alone on the left."""
    left, right = link.claim.args
    if left == before.term.args[0]:
        return (
            (before.is_derived or _is_worked_on(link, before))
            and link.cue in (Cue.RUN, Cue.ARROW)
            and bool(free_symbols(right))
        )
    is_a_system = len(link.symbols) < 3 or {symbol.data for symbol in link.symbols} <= set("xyz")
    is_a_law = any(
        n.op in _NONLINEAR and len(free_symbols(n)) > (n.op in PRODUCTS) for n in before.term
    )
    return is_a_law and not is_a_system and left.op is Op.SYM and left not in right


def _is_worked_on(link: Link, before: Fact) -> bool:
    """A = … is an expression to rewrite, where y = … may be one curve of two."""
    return (
        not link.site.is_latex
        and before.term.args[0].data not in ("x", "y", "z")
        and is_symbol(before.term.args[0])
    )


def _substitutes(link: Link, attempt: Attempt) -> bool:
    """Whether the facts give the left side in exactly the unknowns of the right."""
    left, right = link.claim.args
    is_a_result = link.position is Position.ROW or (
        link.is_first
        and (link.cue is not Cue.RUN or not link.site.is_latex)
        and left.op in (Op.SYM, Op.POW)
    )
    restates = any(f.term.args[0] == left and f.symbols == link.symbols for f in attempt.facts)
    is_tied = attempt.is_balanced and not attempt.is_determined and bool(free_symbols(right))
    is_tied &= not is_symbol(right)
    return is_a_result and is_tied and not restates and not link.statement.reading.context.points


RULE = Rule(
    "rearrangement",
    Tier.ERROR,
    weigh,
    flags=("P V = n R T\nT = P V n^3 R",),
    spares=("x^2 + y^2 = z^2\nz = x + y",),
    precision=(5, 5),
)
