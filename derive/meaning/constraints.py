"""An equation beside the formula that is differentiated: does it pick a point, or tie a letter?"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from derive.meaning.letters import is_a_flow, is_a_side, usually_varies
from derive.meaning.scope import TIME
from derive.meaning.ties import Equation, Ties
from derive.notation.doubts import Doubt, Doubts
from derive.terms.operators import Op
from derive.terms.term import Term

_ALONG_A_VARIABLE = (Op.DERIV, Op.INTEGRAL, Op.ANTIDERIVATIVE)


class _Constraint(NamedTuple):
    equation: Equation
    mover: Term  # the one symbol in it that is known to vary
    letters: list[Term]  # those that could follow it, the likeliest first
    is_the_only_link: bool  # without it, what is differentiated would be a constant


def follow_constraints(
    ties: Ties, operators: Sequence[Term], doubts: Doubts, is_listed: bool
) -> None:
    """Beside A = xy, x + y = 10 makes y follow x. Beside y = ax², x = a picks a point."""
    scope = ties.scope
    variables = {node.args[1] for node in operators if node.op in _ALONG_A_VARIABLE} - {TIME}
    for equation in list(ties.waiting):
        constraint = _as_constraint(equation, ties, variables)
        if constraint is None or not _is_read_as_a_tie(constraint, ties, doubts, is_listed):
            continue
        mover, letters = constraint.mover, constraint.letters
        followers = list(filter(_is_a_state, letters)) or letters[:1]
        if mover in scope.independent:
            ties.settle(equation, followers, [mover])
        for follower in followers if mover in scope.variables else ():
            scope.declare(follower, scope.variables[mover])


def _as_constraint(equation: Equation, ties: Ties, variables: set[Term]) -> _Constraint | None:
    """If it holds one thing that varies, and a letter of what is differentiated."""
    symbols = list(dict.fromkeys(equation.all_symbols))
    movers = list(filter(ties.scope.moves, symbols))
    others_moving = [each for each in movers if each != equation.subject]
    if len(others_moving) == 1 and others_moving[0] in variables:
        movers = others_moving  # that the subject varies may only have been inferred
    if equation.has_rates or len(movers) != 1:
        return None
    (mover,) = movers
    is_a_function = mover in ties.scope.variables
    is_a_definition = equation.subject != mover and equation.subject in _needed(ties)
    if is_a_definition or not (is_a_function or mover in variables):
        return None
    others = [each for each in ties.waiting if each is not equation]
    brought_in = {s for each in others if each.subject in ties.defining for s in each.symbols}
    shared = brought_in | ties.operands if is_a_function else brought_in - ties.operands
    free = shared - {mover, equation.subject, *(each.subject for each in others)}
    letters = [each for each in symbols if each in free]
    letters.sort(key=lambda each: (not _is_a_state(each), not is_a_side(each)))
    is_the_only_link = not any(map(ties.scope.moves, brought_in)) and not is_a_function
    return _Constraint(equation, mover, letters, is_the_only_link) if letters else None


def _needed(ties: Ties) -> set[Term]:
    """The operands, and the symbols of the first formula for each of those found."""
    formulas = {each.subject: each.symbols for each in reversed(ties.waiting) if each.subject}
    found = set(ties.operands)
    while more := {symbol for each in found for symbol in formulas.get(each, ())} - found:
        found |= more
    return found


def _is_a_state(symbol: Term) -> bool:
    return usually_varies(symbol) or is_a_flow(symbol)


def _is_read_as_a_tie(constraint: _Constraint, ties: Ties, doubts: Doubts, is_listed: bool) -> bool:
    equation, mover, letters, is_the_only_link = constraint
    states = list(filter(_is_a_state, letters))
    likely = states or list(filter(is_a_side, letters))
    has_a_value = any(
        each.subject == equation.subject and not each.symbols for each in ties.waiting
    )
    if is_the_only_link:
        is_usual, is_even = len(letters) == 1, len(letters) > 1
    elif equation.subject == mover:  # x = 10 - y, but x = l/2 and x = r
        is_usual, is_even = len(states) == 1 and states[0] not in equation.alone, False
    elif equation.subject is None or has_a_value:
        is_plain = any(usually_varies(each) and each not in equation.alone for each in likely)
        is_usual = len(likely) == 1 and (is_plain or has_a_value or equation.is_fixed)
        is_even = not is_usual and mover not in equation.alone
    else:  # P = 2x + 2y may define P, or fix it
        is_usual, is_even = False, any(each.data not in "qQ" for each in likely)
    if is_listed:  # the author's list stands, but no proof may rest on its being complete
        is_open = is_usual or (is_even and mover in ties.scope.independent)
        return is_open and doubts.other_reading(Doubt.CONSTRAINT, even=True)
    return is_usual != doubts.other_reading(Doubt.CONSTRAINT, even=is_even)
