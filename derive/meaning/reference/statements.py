"""Whether a statement holds at a point."""

from __future__ import annotations

from derive.meaning.reference.evaluator import Evaluator
from derive.meaning.reference.outcomes import Infinite, Truth, Unclear, Undefined
from derive.meaning.reference.values import Value, minus, parts_of, scalar
from derive.terms.operators import Op
from derive.terms.term import Term, derivative, with_sign_chosen

SIGNS = {
    Op.EQ: (0,), Op.NE: (-1, 1), Op.LT: (-1,), Op.LE: (-1, 0), Op.GT: (1,), Op.GE: (0, 1),
}  # fmt: skip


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
    if statement.op not in SIGNS:
        raise Unclear(statement.op)
    return _comparison(without_constants_of_integration(statement), at) in SIGNS[statement.op]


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
