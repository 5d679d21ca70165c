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


def follow_constraints(ties: Ties, operators: Sequence[Term], doubts: Doubts) -> None:
    """Beside A = xy, x + y = 10 makes y follow x. Beside y = ax², x = a picks a point."""
    scope = ties.scope
    variables = {node.args[1] for node in operators if node.op in _ALONG_A_VARIABLE} - {TIME}
    for equation in list(ties.waiting):
        constraint = _as_constraint(equation, ties, variables)
        if constraint is None or not _is_read_as_a_tie(constraint, ties, doubts):
            continue
        mover, follower = constraint.mover, constraint.letters[0]
        if mover in scope.independent:
            ties.settle(equation, [follower], [mover])
        else:
            scope.declare(follower, scope.variables[mover])


def _as_constraint(equation: Equation, ties: Ties, variables: set[Term]) -> _Constraint | None:
    """If it holds one thing that varies, and a letter of what is differentiated."""
    symbols = list(dict.fromkeys(equation.all_symbols))
    movers = list(filter(ties.scope.moves, symbols))
    if equation.has_rates or len(movers) != 1:
        return None
    (mover,) = movers
    is_a_function = mover in ties.scope.variables
    is_a_definition = equation.subject != mover and equation.subject in ties.defining
    if is_a_definition or not (is_a_function or mover in variables):
        return None
    others = [each for each in ties.waiting if each is not equation]
    brought_in = {s for each in others if each.subject in ties.defining for s in each.symbols}
    shared = brought_in | ties.operands if is_a_function else brought_in - ties.operands
    free = shared - {mover, *(each.subject for each in others)}
    letters = [each for each in symbols if each in free]
    letters.sort(key=lambda each: (not _is_a_state(each), not is_a_side(each)))
    return _Constraint(equation, mover, letters) if letters else None


def _is_a_state(symbol: Term) -> bool:
    return usually_varies(symbol) or is_a_flow(symbol)


def _is_read_as_a_tie(constraint: _Constraint, ties: Ties, doubts: Doubts) -> bool:
    equation, mover, letters = constraint
    states = list(filter(_is_a_state, letters))
    likely = states or list(filter(is_a_side, letters))
    has_a_value = any(
        each.subject == equation.subject and not each.symbols for each in ties.waiting
    )
    if equation.subject == mover:  # x = 10 - y, but x = l/2 and x = r
        is_usual, is_even = len(states) == 1 and states[0] not in equation.alone, False
    elif equation.subject is None or has_a_value:
        is_usual = len(likely) == 1
        is_even = not is_usual and mover not in equation.alone
    else:  # P = 2x + 2y may define P, or fix it
        is_usual, is_even = False, bool(likely)
    return is_usual != doubts.other_reading(Doubt.CONSTRAINT, even=is_even)
