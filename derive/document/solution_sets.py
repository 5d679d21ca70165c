"""When a line in one unknown need not keep the solutions of the line before."""

from __future__ import annotations

from derive.document.attempts import Attempt
from derive.document.discourse import cues
from derive.document.discourse.cues import Cue
from derive.document.discourse.links import Link
from derive.document.facts import Fact, is_solved
from derive.document.model.model import Truth
from derive.kernel.budget import Budget
from derive.kernel.trusted import decision
from derive.meaning.settling import settle_givens
from derive.terms.logic import separate_claims
from derive.terms.numerals import is_value
from derive.terms.operators import INEQUALITIES, RELATIONS, Op
from derive.terms.term import Term, free_symbols


def starts_anew(link: Link, before: Term) -> bool:
    return _opens_another_problem(link, before) or _lists_another_solution(link, before)


def _opens_another_problem(link: Link, before: Term) -> bool:
    if link.claim.has(*INEQUALITIES) != before.has(*INEQUALITIES):
        return True
    goes_on = (
        before.op is not Op.OR
        and link.claim.args[0] == before.args[0]
        and not is_value(before.args[1])
    )
    goes_on &= not cues.says_more_than_so(link.statement.words)
    goes_on = goes_on or (before.op is Op.OR and link.claim.op is Op.OR)
    is_tightened = (
        link.cue is Cue.CONSEQUENCE and link.claim.op in INEQUALITIES and not link.site.is_latex
    )
    return is_solved(before) and link.cue is not Cue.ARROW and not (goes_on or is_tightened)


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


def drops_solutions_silently(link: Link, attempt: Attempt) -> bool:
    statement = link.statement
    around = statement.words + statement.words_after.partition("\n")[0]
    if cues.CHOICE.search(around) or statement.has_a_rival or _is_periodic(attempt.terms[0]):
        return False
    if link.claim.has(*INEQUALITIES):
        return (
            not (link.site.is_latex and statement.words.strip())
            and not attempt.facts[-1].is_conditional
        )
    lost = next(iter(attempt.judgement.point.values()), "")
    if lost.startswith("-") and link.claim.op is Op.EQ and _may_be_a_size(link):
        return False
    if link.site.is_latex:
        keeps_the_useful_root = (
            lost == "0" and link.cue is Cue.ARROW and statement.connective != "iff"
        )
        return not (statement.words.strip() or keeps_the_useful_root)
    return not statement.words.strip() or cues.is_an_instruction(statement.words)


def _is_periodic(equation: Term) -> bool:
    return any(node.op is Op.FN and node.data in ("sin", "cos", "tan") for node in equation)


def _may_be_a_size(link: Link) -> bool:
    """A length or a speed is the positive root."""
    (unknown,) = link.symbols
    is_typeset = link.site.is_latex and link.statement.connective != "iff"
    has_a_unit = link.next_side is not None and link.next_side.has(Op.UNIT)
    return (
        is_typeset
        or has_a_unit
        or unknown.data not in "xyz"
        or link.statement.reading.setting.geometry
    )


def offers_a_wrong_value(attempt: Attempt) -> bool:
    """As against some of the right ones."""
    claim = attempt.claim
    if claim.has(Op.NE, *INEQUALITIES):
        return decision.contradictory(settle_givens([*attempt.terms, claim]), Budget(0.29))
    if _is_periodic(attempt.terms[-1]) and not claim.has(Op.CONST, Op.UNIT, Op.FN):
        return False  # the unit of the angle is left unsaid
    options = next(separate_claims(claim))
    checks = (
        Attempt(attempt.terms[-1], [Fact(each)], attempt.scope)
        for each in (options.args if options.op is Op.OR else [claim])
    )
    return any(
        (each.truth is Truth.FALSE or (each.truth is Truth.UNKNOWN and each.judgement.refuted))
        and not any(other.seems_true for other in each.other_readings())
        for each in checks
    )
