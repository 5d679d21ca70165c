"""Whether a line is the goal, or an equivalent that is as simple."""

from __future__ import annotations

from derive.document.discourse.reach import is_usable
from derive.document.facts import is_solved
from derive.document.requirements import Requirements, is_factorised, size_of
from derive.kernel.budget import Budget
from derive.kernel.trusted import decision
from derive.kernel.trusted.attempt import Rigour
from derive.meaning.settling import settle
from derive.terms.numerals import has_decimal, is_value
from derive.terms.operators import RELATIONS, Op
from derive.terms.term import ONE, ZERO, Term, free_symbols, is_symbol, make


def holds(relation: Term, *givens: Term) -> bool:
    return decision.decide(settle(relation, givens), Rigour.LENIENT, Budget(0.24)).holds


def is_equivalent(claim: Term, goal: Term) -> bool:
    """Whether it has the goal's sides, or else follows from the goal and leads to it."""
    if claim == goal:
        return True
    if free_symbols(claim).keys() != free_symbols(goal).keys() or not is_usable(claim):
        return False
    if {claim.op, goal.op} <= {Op.EQ, Op.APPROX} and not goal.has(Op.PM, Op.MP):
        if any(_has_the_sides(left, right, goal) for left, right in (claim.args, claim.args[::-1])):
            return True
        if is_value(goal.args[1]) or holds(goal):
            return False
    signs = (
        [make(Op.GT, symbol, ZERO) for symbol in free_symbols(goal)]
        if len(free_symbols(goal)) > 2
        else []
    )
    return holds(claim, goal, *signs) and holds(goal, claim, *signs)


def follows_from(claim: Term, goal: Term) -> bool:
    """From the goal alone, and not as an identity."""
    is_comparable = free_symbols(claim).keys() == free_symbols(goal).keys() and is_usable(claim)
    return is_comparable and holds(claim, goal) and not holds(claim)


def _has_the_sides(left: Term, right: Term, goal: Term) -> bool:
    if not holds(make(Op.EQ, left, goal.args[0])):
        return False
    value = goal.args[1]
    are_rounded = (
        is_value(value)
        and is_value(right)
        and (has_decimal(value) or has_decimal(right) or value.has(Op.UNIT))
    )
    return holds(make(goal.op, right, value)) or (
        are_rounded and holds(make(Op.APPROX, value, right))
    )


def is_as_simple(claim: Term, goal: Term) -> bool:
    if claim.op is Op.OR or goal.op is Op.OR or goal.has(Op.PM):
        is_worked_out = goal.has(Op.ADD) or not claim.has(Op.ADD)  # unlike (5 ± 1)/2
        is_short = size_of(claim) <= 2 * size_of(goal)
        return is_solved(claim) >= is_solved(goal) and is_short and is_worked_out
    left, right = goal.args[0], goal.args[-1]
    if is_symbol(left) or left.op is Op.CALL or left in claim.args:
        if left not in claim.args:
            return False
        result = claim.args[claim.args[0] == left]
        keeps_the_form = is_factorised(result) or not is_factorised(right)
        return (
            is_value(result)
            if is_value(right) and right.op is not Op.DIV
            else keeps_the_form and _is_no_longer(result, right)
        )
    return _is_no_longer(claim, goal) and (
        is_factorised(claim.args[-1]) or not is_factorised(right)
    )


def _is_no_longer(term: Term, model: Term) -> bool:
    def letters(each: Term) -> int:
        repeats = sum(node.op is Op.POW and node.args[0].op is Op.ADD for node in each)
        return sum(map(is_symbol, each)) + repeats

    numbers_to_spare = 1 if free_symbols(model) else 0
    spread = _is_multiplied_out(term, model)
    most = size_of(model) + numbers_to_spare + term.has(Op.MUL) + 2 * spread
    return letters(term) <= letters(model) + spread and size_of(term) <= most


def _is_multiplied_out(term: Term, model: Term) -> bool:
    """(Mg - mg)/(M + m) for (M - m)g/(M + m)."""
    are_fractions = term.op is model.op is Op.DIV and len(free_symbols(model)) > 2
    return are_fractions and term.args[0].op is Op.ADD and model.args[0].op is not Op.ADD


def is_the_goal(claim: Term, goal: Term, requirements: Requirements) -> bool:
    """A line in the form that the task requires need not be as short as the goal."""
    if claim.op not in (*RELATIONS, Op.OR):
        return False
    has_its_form = (
        requirements.form and claim.args[0] == goal.args[0] and not requirements.unmet(claim, goal)
    )
    return bool(has_its_form or is_as_simple(claim, goal)) and is_equivalent(claim, goal)


def is_longer(claim: Term, goal: Term) -> bool:
    """The same left side, and a right side that has yet to be tidied."""
    return claim.args[0] == goal.args[0] and size_of(claim.args[-1]) > size_of(
        goal.args[-1]
    ) - is_factorised(claim.args[-1])


def is_a_copy(claim: Term, given: Term) -> bool:
    """The same letters and numbers on each side, in any order."""

    def sides(relation: Term) -> list[list[str]]:
        return sorted(
            sorted(node.data for node in side if not node.args and node not in (ZERO, ONE))
            for side in relation.args
        )

    return sides(claim) == sides(given)


def is_the_same(first: Term, second: Term) -> bool:
    is_comparable = free_symbols(first).keys() == free_symbols(second).keys()
    return first == second or (is_comparable and holds(make(Op.EQ, first, second)))


def by_coordinate(claim: Term) -> list[Term]:
    """(x, y) = (2, 5) answers for each."""
    left, right = claim.args[0], claim.args[-1]
    is_a_tuple = (
        claim.op is Op.EQ and left.op is right.op is Op.COLUMN and len(left.args) == len(right.args)
    )
    return (
        [make(Op.EQ, *pair) for pair in zip(left.args, right.args, strict=True)]
        if is_a_tuple
        else [claim]
    )
