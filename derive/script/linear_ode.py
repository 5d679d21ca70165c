"""What must hold for a formula to be the general solution of a linear differential equation."""

from __future__ import annotations

from collections.abc import Sequence

from derive.script.errors import ScriptError
from derive.terms.operators import Op
from derive.terms.term import (
    ONE,
    ZERO,
    Term,
    derivative,
    free_symbols,
    is_symbol,
    joined,
    make,
    minus,
)


def obligations(solution: Term, constants: Sequence[Term], variable: Term) -> list[Term]:
    """For X = y₀ + Σ cᵢ yᵢ: the yᵢ are independent, and X - y₀ solves the equation that they span."""
    if solution.op != Op.EQ or not 0 < len(constants) <= 4:
        raise ScriptError("not a solution")
    for each in (*constants, variable):
        if not is_symbol(each) or [*constants, variable].count(each) > 1:
            raise ScriptError("not a new symbol", symbol=each)
    unknown, formula = solution.args
    summands = list(formula.args) if formula.op == Op.ADD else [formula]
    basis, claims = [], []
    for constant in constants:
        holders = [summand for summand in summands if constant in free_symbols(summand)]
        if (
            len(holders) != 1
            or constant in free_symbols(unknown)
            or any(other in free_symbols(holders[0]) for other in constants if other != constant)
        ):
            raise ScriptError("not a factor", symbol=constant)
        summands.remove(holders[0])
        basis.append(holders[0].replace({constant: ONE}))
        claims.append(make(Op.EQ, holders[0], make(Op.MUL, basis[-1], constant)))
    rest = minus(unknown, joined(Op.ADD, summands)) if summands else unknown
    return [
        *claims,
        make(Op.NE, _wronskian(basis, variable), ZERO),
        make(Op.EQ, _wronskian([*basis, rest], variable), ZERO),
    ]


def _wronskian(functions: list[Term], variable: Term) -> Term:
    def entry(function: Term, order: int) -> Term:
        if not order:
            return function
        return (
            derivative(function, variable, order)
            if free_symbols(function) or function.has(Op.BASIS)
            else ZERO
        )

    def minor(columns: list[Term], order: int) -> Term:
        if len(columns) == 1:
            return entry(columns[0], order)
        products = [
            make(
                Op.MUL,
                entry(column, order),
                minor(columns[:place] + columns[place + 1 :], order + 1),
            )
            for place, column in enumerate(columns)
        ]
        return joined(
            Op.ADD,
            [make(Op.NEG, each) if place % 2 else each for place, each in enumerate(products)],
        )

    return minor(functions, 0)
