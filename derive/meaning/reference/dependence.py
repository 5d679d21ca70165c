"""What a term varies with, according to a scope."""

from __future__ import annotations

from collections.abc import Collection, Mapping

from derive.meaning.scope import PARAMETER, POLAR, THETA, Scope
from derive.terms.operators import BINDERS, Op
from derive.terms.term import Term, free_symbols, is_symbol


def symbols_in(term: Term) -> list[Term]:
    """The free symbols, with those that the polar basis and differentials leave unwritten."""
    polar = any(node.op is Op.BASIS and node.data in POLAR for node in term)
    return [*free_symbols(term), *[THETA] * polar, *[PARAMETER] * term.has(Op.DIFFERENTIAL)]


def is_moving(symbol: Term, scope: Scope) -> bool:
    return symbol in scope.variables or any(symbol in each for each in scope.variables.values())


def moving_in(term: Term, scope: Scope) -> list[Term]:
    """The functions and variables that move the term. f(0) and ∫₀¹ f dx have none."""
    if term.op is Op.CALL:
        return [each for argument in term.args[1:] for each in moving_in(argument, scope)]
    if term.op in BINDERS:
        body, variable, *ends = term.args
        inside = [s for s in moving_in(body, scope) if not is_fixed_by(s, [variable], scope)]
        return inside + [each for end in ends for each in moving_in(end, scope)]
    if term.args:
        return [each for argument in term.args for each in moving_in(argument, scope)]
    return [symbol for symbol in symbols_in(term) if is_moving(symbol, scope)]


def is_fixed_by(symbol: Term, variables: Collection[Term], scope: Scope) -> bool:
    """Whether the values of these variables settle that of a moving symbol."""
    parents = scope.variables.get(symbol, ())
    return symbol in variables or (
        bool(parents) and all(is_fixed_by(parent, variables, scope) for parent in parents)
    )


def roots_of(symbols: Collection[Term], scope: Scope) -> list[Term]:
    return list(dict.fromkeys(root for symbol in symbols for root in scope.roots(symbol)))


def order_of(term: Term, definitions: Mapping[Term, Term]) -> int:
    """How many derivatives deep the term looks into an unknown function."""
    if is_symbol(term):
        return order_of(definitions[term], definitions) if term in definitions else 0
    inner = max((order_of(argument, definitions) for argument in term.args), default=0)
    if term.op is Op.DERIV:
        return inner + int(term.args[2].data)
    return inner + (term.op in (Op.PARTIAL, Op.DIFFERENTIAL, Op.LIMIT))


def reached(term: Term, definitions: Mapping[Term, Term]) -> list[Term]:
    """The symbols of the term, and those of their definitions."""
    found = dict.fromkeys(symbols_in(term))
    for symbol in list(found):
        if symbol in definitions:
            found.update(dict.fromkeys(reached(definitions[symbol], definitions)))
    return list(found)


def spelled_out(term: Term, definitions: Mapping[Term, Term]) -> Term:
    """The term with its defined symbols replaced, except where they are called or bound."""

    def replaced(node: Term) -> Term | None:
        if node in definitions:
            return spelled_out(definitions[node], definitions)
        return node if node.op is Op.CALL or node.op in BINDERS else None

    return term.rewrite(replaced)
