"""A line in one unknown does not keep the solutions of the line before."""

from __future__ import annotations

from derive.document.attempts import Attempt
from derive.document.discourse import cues
from derive.document.discourse.cues import Cue
from derive.document.discourse.links import Link, Role
from derive.document.facts import Fact, is_solved
from derive.document.inquiry import Inquiry
from derive.document.rules.rule import Accusation, Rule, Tier
from derive.kernel.budget import Budget
from derive.kernel.trusted import decision
from derive.meaning.settling import settle_givens
from derive.terms.numerals import is_value
from derive.terms.operators import CALCULUS, INEQUALITIES, RELATIONS, Op
from derive.terms.term import Term, free_symbols


def weigh(inquiry: Inquiry) -> Accusation | None:
    link, previous = inquiry.link, inquiry.previous
    if not link.symbols:
        return _loses_its_unknown(inquiry)
    if (
        len(link.symbols) != 1
        or link.role is not Role.CLAIMED
        or link.claim.has(*CALCULUS, Op.UNIT)
    ):
        return None
    if not previous or any(fact.symbols != link.symbols for fact in previous) or link.follows_a_gap:
        return None
    attempt = next((each for each in inquiry.failures if list(each.facts) == previous), None)
    if attempt is None or _opens_another_problem(link, previous[-1].term):
        return None
    if _lists_another_solution(link, previous[-1].term):
        return None
    is_brief = len(link.statement.words.split()) <= 12 and not previous[-1].is_conditional
    if _keeps_a_solution(attempt):
        is_blamed = _is_unexplained(link, attempt) or (
            link.claim.op in INEQUALITIES and inquiry.repair(attempt)
        )
    else:
        is_blamed = not link.statement.words.strip() or (is_brief and not _may_be_complex(attempt))
    is_a_result = is_solved(link.claim) and link.claim.op is Op.EQ and is_value(link.claim.args[1])
    return (
        Accusation(attempt, None if is_a_result else inquiry.repair(attempt)) if is_blamed else None
    )


def _loses_its_unknown(inquiry: Inquiry) -> Accusation | None:
    """An equation that has a solution cannot lead to 0 = 1."""
    link, previous = inquiry.link, inquiry.previous
    is_direct = (
        link.cue in (Cue.RUN, Cue.ARROW) and len(previous) == 1 and len(previous[0].symbols) == 1
    )
    if not (is_direct and inquiry.alone and previous[0].is_equation) or previous[0].is_value:
        return None
    attempt = Attempt(link.claim, previous, inquiry.scope)
    return Accusation(attempt) if attempt.judgement.refuted else None


def _opens_another_problem(link: Link, before: Term) -> bool:
    if link.claim.has(*INEQUALITIES) != before.has(*INEQUALITIES):
        return True
    goes_on = (
        before.op is not Op.OR
        and link.claim.args[0] == before.args[0]
        and not is_value(before.args[1])
    )
    goes_on = goes_on or (before.op is Op.OR and link.claim.op is Op.OR)
    return is_solved(before) and link.cue is not Cue.ARROW and not goes_on


def _lists_another_solution(link: Link, before: Term) -> bool:
    """x - 3 = 0, x - 7 = 0; or sin θ = a, and then sin θ = b."""
    claim = link.claim
    if link.site.is_latex and (
        link.statement.is_in_a_list
        or link.statement.words.strip() == ","
        or link.statement.connective == "comma"
    ):
        return True
    is_alike = claim.op in RELATIONS and before.op in RELATIONS and claim.args[0] == before.args[0]
    are_numbers = not (free_symbols(claim.args[-1]) or free_symbols(before.args[-1]))
    is_another_case = link.cue is not Cue.ARROW or claim.args == before.args
    return is_alike and are_numbers and link.site.is_latex and is_another_case


def _may_be_complex(attempt: Attempt) -> bool:
    """The claim has no real solution, and holds for the complex ones of the line before."""
    return attempt.seems_true or (
        attempt.claim.has(Op.POW)
        and Attempt(attempt.terms[-1], [Fact(attempt.claim)], attempt.scope).seems_true
    )


def _keeps_a_solution(attempt: Attempt) -> bool:
    return not decision.contradictory(settle_givens([*attempt.terms, attempt.claim]), Budget(0.29))


def _is_unexplained(link: Link, attempt: Attempt) -> bool:
    """Whether solutions are dropped without a word. Typeset work often keeps the positive root."""
    statement = link.statement
    lost = next(iter(attempt.judgement.point.values()), "")
    is_unphysical = lost.startswith("-") or (lost == "0" and link.cue is Cue.ARROW)
    is_typeset = link.site.is_latex and statement.connective != "iff"
    is_periodic = any(
        node.op is Op.FN and node.data in ("sin", "cos", "tan") for node in attempt.terms[0]
    )
    if (
        statement.words.strip()
        or is_periodic
        or (link.claim.op is Op.EQ and is_unphysical and is_typeset)
    ):
        return False
    return not cues.CHOICE.search(statement.words_after.partition("\n")[0])


RULE = Rule(
    "solving",
    Tier.ERROR,
    weigh,
    flags=("2x + 3 = 11\n2x = 14",),
    spares=("x^2 = 25\nx = 5 (lengths are positive)", "3x = 12\nx = 4\n\n5x = 10"),
)
