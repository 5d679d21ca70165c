"""Carrying a result into another derivation, under a substitution."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace

from derive.meaning.scope import symbols_with_basis
from derive.notation.printing.printer import plain
from derive.script.checking import CALCULUS
from derive.script.model import Premise, Result, ScriptError
from derive.terms.operators import BINDERS, Op
from derive.terms.term import Term, free_symbols, is_symbol


def instance(
    result: Result, where: Mapping[Term, Term], tag: str
) -> tuple[Term, list[Premise], list[Term]]:
    """The statement and premises after substitution, and the standing conditions it must meet.

    Symbols that the statement does not show get names of their own: the hidden orbit of one
    planet is not that of another.
    """
    statement, premises = result._statement, list(result._premises)
    shown = free_symbols(statement)
    standing = [each for each in result._standing if free_symbols(each).keys() & shown.keys()]
    if not where:
        return statement, premises, standing
    for symbol in where:
        if symbol not in shown:
            raise ScriptError(f"{plain(symbol)} does not occur in the result")
    if statement.has(*CALCULUS, Op.BASIS) and (
        not all(map(is_symbol, where.values())) or statement.has(Op.BASIS, *BINDERS)
    ):
        raise ScriptError(
            "in a result with derivatives, integrals or a basis, symbols can only be renamed"
        )
    bound = {node.args[1] for node in statement if node.op in BINDERS}
    for symbol in bound & {*where, *(s for new in where.values() for s in free_symbols(new))}:
        raise ScriptError(f"{plain(symbol)} is a dummy variable of the result: use another letter")
    tag = next(
        (
            new.data.partition("_")[2]
            for new in where.values()
            if is_symbol(new) and "_" in new.data
        ),
        tag,
    )
    hidden = {
        symbol for premise in premises for symbol in free_symbols(premise.term)
    } - shown.keys()
    apart = {
        symbol: Term(symbol.op, data=symbol.data + ("," if "_" in symbol.data else "_") + tag)
        for symbol in hidden
    }
    mapping = {**apart, **where}
    conditions = [condition.replace(mapping) for condition in standing]
    return (
        statement.replace(mapping),
        [replace(each, term=each.term.replace(mapping)) for each in premises],
        conditions,
    )


def check_dependence(
    result: Result, where: Mapping[Term, Term], functions: Mapping[Term, tuple[Term, ...]]
) -> None:
    """What a proof took as constant must still be; what it differentiates must vary as it did."""
    independent = {variable for variables in functions.values() for variable in variables}
    for symbol in symbols_with_basis(result._statement):
        image = where.get(symbol, symbol)
        if symbol in result._constants and any(
            s in functions or s in independent for s in free_symbols(image)
        ):
            raise ScriptError(f"the result takes {plain(symbol)} as a constant, but it varies here")
        expected = result._functions.get(symbol)
        if (
            expected
            and result._statement.has(*CALCULUS)
            and functions.get(image) != tuple(where.get(v, v) for v in expected)
        ):
            example = f"{plain(image)}({', '.join(map(plain, expected))})"
            raise ScriptError(f'the result needs the declaration functions="{example}"')
