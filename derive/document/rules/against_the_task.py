"""A line of a copy cannot hold together with what the task gives."""

from __future__ import annotations

from derive.document.attempts import Attempt
from derive.document.discourse.links import Role
from derive.document.facts import Fact
from derive.document.inquiry import Inquiry
from derive.document.model.model import Truth
from derive.document.rules.rule import Accusation, Rule, Tier
from derive.document.solution_sets import offers_a_wrong_value
from derive.kernel.budget import Budget
from derive.kernel.trusted import decision
from derive.meaning.settling import settle_givens
from derive.terms.numerals import has_decimal
from derive.terms.operators import CALCULUS, Op
from derive.terms.term import ZERO, Term, free_symbols, make


def weigh(inquiry: Inquiry) -> Accusation | None:
    link, scope = inquiry.link, inquiry.scope
    givens = [fact for fact in scope.standing if fact.is_of_the_task and fact.is_equation]
    known = {symbol for fact in givens for symbol in fact.symbols}
    is_about_them = bool(link.symbols) and link.symbols <= known and link.claim.op is Op.EQ
    is_a_trial = link.role is Role.POSED or any(f.is_conditional for f in scope.previous)
    if not is_about_them or is_a_trial or link.follows_a_gap or not link.is_first:
        return None
    if any(fact.is_tainted for fact in scope.stated):
        return None
    attempt = Attempt(link.claim, givens, scope)
    if any(each.seems_true for each in (attempt, *attempt.other_readings())):
        return None
    if link.claim.has(Op.CALL, *CALCULUS):
        is_excluded = attempt.truth is Truth.FALSE and attempt.is_determined
    elif len(known) == 1 and attempt.truth is Truth.FALSE:
        is_excluded = offers_a_wrong_value(attempt)
    else:
        is_excluded = _misstates(link.claim, givens) or _contradicts(link.claim, givens, known)
    return Accusation(attempt, inquiry.repair(attempt)) if is_excluded else None


def _misstates(claim: Term, givens: list[Fact]) -> bool:
    """The task's one formula for A, rewritten in the same letters."""
    (given, *others), symbols = givens, free_symbols(claim).keys()
    return not others and given.subject == claim.args[0] and given.symbols == symbols


def _contradicts(claim: Term, givens: list[Fact], symbols: set[Term]) -> bool:
    """The letters of a law are not zero, though the unknowns of a system may be."""
    terms = [fact.term for fact in givens]
    if len(symbols) > len(givens) + 1:
        terms += [make(Op.NE, symbol, ZERO) for symbol in sorted(symbols, key=repr)]
    leaves_units_out = not (claim.has(Op.UNIT) or all(map(free_symbols, claim.args)))
    if any(term.has(Op.UNIT) for term in terms) and (leaves_units_out or has_decimal(claim)):
        return False

    def has_no_point(relations: list[Term]) -> bool:
        return decision.contradictory(settle_givens(relations), Budget(0.29))

    return has_no_point([*terms, claim]) and not has_no_point(terms)


RULE = Rule(
    "against-the-task",
    Tier.ERROR,
    weigh,
    flags=("x^2 + y^2 = 7",),
    spares=("x - y = 1", "Try a number: if x = 1, the second fails"),
    task="Solve $x + 2y = 7$ and $2x + y = 8$. <!-- derive: goal x = 3 -->",
)
