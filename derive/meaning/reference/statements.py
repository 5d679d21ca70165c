"""Whether a statement holds at a point."""

from __future__ import annotations

from fractions import Fraction

from derive.meaning.reference.evaluator import Evaluator
from derive.meaning.reference.numbers import exact
from derive.meaning.reference.outcomes import Infinite, Truth, Unclear, Undefined
from derive.meaning.reference.values import Value, minus, parts_of, scalar
from derive.terms.logic import without_order
from derive.terms.operators import SIGNS, Op
from derive.terms.term import Term, derivative, free_symbols, make, with_sign_chosen


def truth(statement: Term, at: Evaluator) -> Truth:
    """A statement is undefined as soon as anything written in it is."""
    try:
        return Truth.TRUE if _holds(statement, at) else Truth.FALSE
    except Undefined:
        return Truth.UNDEFINED
    except Unclear:
        return Truth.UNCLEAR


def without_constants_of_integration(relation: Term) -> Term:
    """An equation between indefinite integrals says that the derivatives agree."""
    indefinite = next((node for node in relation if node.op is Op.ANTIDERIVATIVE), None)
    if indefinite is None or relation.op not in (Op.EQ, Op.NE):
        return relation
    if not any(map(_keeps_a_constant, relation.args)):
        return relation
    return relation.with_args(tuple(derivative(side, indefinite.args[1]) for side in relation.args))


def _keeps_a_constant(term: Term) -> bool:
    if term.op in (Op.DERIV, Op.PARTIAL):
        return False
    return term.op is Op.ANTIDERIVATIVE or any(map(_keeps_a_constant, term.args))


def _holds(statement: Term, at: Evaluator) -> bool:
    if statement.op in (Op.AND, Op.OR):
        parts = [_holds(part, at) for part in statement.args]
        return all(parts) if statement.op is Op.AND else any(parts)
    if statement.has(Op.PM, Op.MP):
        both = [_holds(with_sign_chosen(statement, upper), at) for upper in (True, False)]
        together = all(side.has(Op.PM, Op.MP) for side in statement.args)
        return all(both) if together and statement.op is Op.EQ else any(both)
    if statement.op is Op.EXISTS:
        return _holds_for_some(statement, at)
    if statement.op is Op.EQ and statement.has(Op.ORDER):
        return _is_of_that_order(statement, at)
    if statement.op not in SIGNS:
        raise Unclear(statement.op)
    return _comparison(without_constants_of_integration(statement), at) in SIGNS[statement.op]


def _holds_for_some(statement: Term, at: Evaluator) -> bool:
    """Among the small whole numbers."""
    condition, body = statement.args
    if condition.op is not Op.INTEGER:
        raise Unclear(statement.op)
    return any(_holds(body, at.moved({condition.args[0]: exact(n)})) for n in range(-40, 41))


def _is_of_that_order(relation: Term, at: Evaluator) -> bool:
    """By how the gap shrinks against its scale, as the scale's one symbol nears zero."""
    (order,) = (node for node in relation if node.op is Op.ORDER)
    (variable,), gap = (
        free_symbols(order),
        make(Op.ADD, relation.args[0], make(Op.NEG, relation.args[1])),
    )
    ratio = make(Op.DIV, gap.rewrite(without_order), order.args[0])
    far, near = (at.moved({variable: exact(Fraction(1, 2**n))}).number(ratio) for n in (10, 18))
    return near.is_lost_in_error or near.size - far.size < (4 if order.data == "O" else -4)


def _comparison(relation: Term, at: Evaluator) -> int:
    """The sign of left - right; 1 for vectors or complex numbers that differ."""
    left, right = (_extended(side, at) for side in relation.args)
    if isinstance(left, int) or isinstance(right, int):
        first, second = (side if isinstance(side, int) else 0 for side in (left, right))
        return (first > second) - (first < second)
    gap = minus(left, right).blurred(at.point.error + max(left.size, right.size, 0))
    if relation.op in (Op.EQ, Op.NE):
        differs = any(not part.is_lost_in_error for part in parts_of(gap))
        return int(differs or not all(part.is_zero() for part in parts_of(gap)))
    return scalar(gap).sign()


def _extended(side: Term, at: Evaluator) -> Value | int:
    try:
        return at.value(side)
    except Infinite as infinity:
        return infinity.sign
