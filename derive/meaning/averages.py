"""⟨…⟩ as the average over time of what is periodic."""

from __future__ import annotations

from collections.abc import Sequence

from derive.meaning.scope import TIME
from derive.terms.building import over, upwards
from derive.terms.operators import Op
from derive.terms.term import (
    EULER,
    IMAGINARY,
    INFINITY,
    ONE,
    ZERO,
    Term,
    free_symbols,
    function_of,
    make,
    sym,
)

_DURATION = sym("T̃")


def with_averages(relations: Sequence[Term]) -> list[Term]:
    """Of any other quantity it may be a mean over a sample, and stays as it is."""
    sides = (each.args for each in relations[:-1] if each.op is Op.EQ)
    formulas = {left: right for left, right in sides if function_of(left) not in right}
    formulas = {
        left: right for left, right in formulas.items() if left.op in (Op.SYM, Op.VEC, Op.CALL)
    }
    formulas |= {
        left.args[0]: right for left, right in formulas.items() if left.args[1:] == (TIME,)
    }
    functions = {n.args[0] for each in relations for n in each if n.op in (Op.DEPENDS, Op.CALL)}

    def average(node: Term) -> Term:
        if node.op is not Op.FN or node.data != "mean":
            return node
        body = node.args[0]
        for _ in formulas:
            body = body.replace(formulas)
        if not _is_periodic(body) or not functions.isdisjoint(free_symbols(body)):
            return node
        mean = over(make(Op.INTEGRAL, body, TIME, ZERO, _DURATION), _DURATION)
        return make(Op.LIMIT, mean, _DURATION, INFINITY)

    return [upwards(each, average) for each in relations]


def _is_periodic(body: Term) -> bool:
    """Whether time shows in it, and only in phases."""

    def without_phases(node: Term) -> Term | None:
        is_turning = node.op is Op.POW and node.args[0] == EULER and IMAGINARY in node.args[1]
        if node.op is Op.DERIV:
            return node.args[0].rewrite(without_phases)
        return ONE if is_turning or (node.op is Op.FN and node.data in ("cos", "sin")) else None

    return TIME in body and TIME not in body.rewrite(without_phases)
