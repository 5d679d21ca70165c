"""What must hold for a formula to be the general solution of a linear differential equation."""

from __future__ import annotations

from collections.abc import Sequence

from derive.script.errors import ScriptError
from derive.terms.operators import PRODUCTS, Op
from derive.terms.term import (
    ONE,
    PI,
    TWO,
    ZERO,
    Term,
    derivative,
    fn,
    free_symbols,
    is_symbol,
    joined,
    make,
    minus,
)

Combination = tuple[list[tuple[Term, Term]], list[Term]]  # each yᵢ with its cᵢ; the terms of y₀


def obligations(solution: Term, constants: Sequence[Term], variable: Term) -> list[Term]:
    """For X = y₀ + Σ cᵢ yᵢ: the yᵢ are independent, and X - y₀ solves the equation that they span."""
    if solution.op not in (Op.EQ, Op.APPROX) or not 0 < len(constants) <= 4:
        raise ScriptError("not a solution")
    for each in (*constants, variable):
        if not is_symbol(each) or [*constants, variable].count(each) > 1:
            raise ScriptError("not a new symbol", symbol=each)
    unknown, formula = solution.args
    for constant in constants:
        if constant in free_symbols(unknown) or constant not in free_symbols(formula):
            raise ScriptError("not a factor", symbol=constant)
    parts, rest = _as_written(formula, constants) or _by_values(formula, constants)
    combination = [make(Op.MUL, function, factor) for function, factor in parts]
    basis = [function for function, _ in parts]
    gap = minus(unknown, joined(Op.ADD, rest)) if rest else unknown
    return [
        make(Op.EQ, formula, joined(Op.ADD, [*rest, *combination])),
        make(Op.NE, _wronskian(basis, variable), ZERO),
        solution.with_args((_wronskian([*basis, gap], variable), ZERO)),
    ]


def _as_written(formula: Term, constants: Sequence[Term]) -> Combination | None:
    """If each constant is a factor of a term of its own."""
    summands, parts = list(formula.args) if formula.op == Op.ADD else [formula], []
    for constant in constants:
        holders = [summand for summand in summands if constant in free_symbols(summand)]
        is_alone = len(holders) == 1 and free_symbols(holders[0]).keys() & constants == {constant}
        if not is_alone or not _is_a_factor(constant, holders[0]):
            return None
        summands.remove(holders[0])
        parts.append((holders[0].replace({constant: ONE}), constant))
    return parts, summands


def _is_a_factor(constant: Term, term: Term) -> bool:
    inner = (
        term.args[:1] if term.op is Op.DIV else term.args if term.op in (Op.NEG, *PRODUCTS) else ()
    )
    return term == constant or any(_is_a_factor(constant, each) for each in inner)


def _by_values(formula: Term, constants: Sequence[Term]) -> Combination:
    """With each constant set to 1 in turn. Any two numbers are A cos φ and A sin φ."""
    if any(each.op is Op.VEC for each in constants):
        raise ScriptError("not a factor", symbol=constants[0])
    zeros = dict.fromkeys(constants, ZERO)
    rest = formula.replace(zeros)

    def function(values: dict[Term, Term]) -> Term:
        return minus(formula.replace(zeros | values), rest)

    phases = _phases(formula, constants)
    parts = [(function({c: ONE}), c) for c in constants if c not in (*phases, *phases.values())]
    for amplitude, phase in phases.items():
        for name, angle in (("cos", ZERO), ("sin", make(Op.DIV, PI, TWO))):
            factor = make(Op.MUL, amplitude, fn(name, phase))
            parts.append((function({amplitude: ONE, phase: angle}), factor))
    return parts, [rest]


def _phases(formula: Term, constants: Sequence[Term]) -> dict[Term, Term]:
    """For each A cos(… + φ), its φ by its A."""
    found: dict[Term, Term] = {}
    for node in formula:
        waves = [each for each in node.args if each.op is Op.FN and each.data in ("cos", "sin")]
        inside = [c for c in constants if any(c in wave for wave in waves)]
        factors = [c for c in constants if _is_a_factor(c, node)]
        is_new = {*inside, *factors}.isdisjoint((*found, *found.values()))
        if len(inside) == len(factors) == 1 and inside != factors and is_new:
            found[factors[0]] = inside[0]
    return found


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
