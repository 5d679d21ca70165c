"""Which symbols of a formula could not cancel, so that another formula has to mention them."""

from __future__ import annotations

from collections import Counter
from functools import lru_cache

from derive.terms.operators import CALCULUS, PRODUCTS, RATES, RELATIONS, Op
from derive.terms.term import ZERO, Term, free_symbols, function_of, is_symbol, sym

_CHANGING = (*RATES, Op.INTEGRAL, Op.LIMIT)
_MAY_BE_CONSTANTS = frozenset(map(sym, "ije"))


@lru_cache(maxsize=512)
def lone_symbols(claim: Term) -> frozenset[Term]:
    """Those that are written once, and that no zero, derivative or limit may remove."""
    if claim.has(Op.ANTIDERIVATIVE):
        return lone_symbols(claim.args[0]) if is_symbol(claim.args[0]) else frozenset()
    counts = Counter(node for node in claim if is_symbol(node))
    for node in claim if claim.has(*CALCULUS) or ZERO in claim else ():
        if node.op in _CHANGING and is_symbol(function_of(node)):
            counts.update(filter(is_symbol, node.args[1:]))
        elif node.op is Op.CALL:
            counts.update(symbol for each in node.args[1:] for symbol in free_symbols(each))
        elif node.op in CALCULUS or (node.op in PRODUCTS and ZERO in node):
            counts.update(each for each in node if is_symbol(each))
    return frozenset(symbol for symbol, times in counts.items() if times == 1) - _MAY_BE_CONSTANTS


def one_sided(relation: Term) -> set[Term]:
    """Those that are not in every summand of an equation, nor the variables of its functions."""
    if relation.op not in RELATIONS:
        return set()
    left, right = relation.args
    parts = (left.args if left.op is Op.ADD else ()) if right == ZERO else relation.args
    symbols = set(free_symbols(relation))
    common = (
        symbols.intersection(*map(free_symbols, parts))
        if len(parts) > 1 or left.op is Op.MUL
        else set()
    )
    variables = {
        each for node in relation if node.op in (*RATES, Op.CALL) for each in node.args[1:]
    }
    return symbols - common - variables - _MAY_BE_CONSTANTS


def differentiated(term: Term) -> set[Term]:
    rates = (node for node in term if node.op in _CHANGING) if term.has(*_CHANGING) else ()
    return {
        symbol
        for node in rates
        for symbol in free_symbols(node.args[0])
        if symbol not in node.args[1:]
    }


def called_in(term: Term) -> set[Term]:
    """The functions that it writes with arguments."""
    return {function_of(node) for node in term if node.op is Op.CALL}


def rates_in(term: Term) -> set[Term]:
    """The unknown functions whose derivatives it holds."""
    rates = (node for node in term if node.op in RATES) if term.has(*RATES) else ()
    return set(filter(is_symbol, (function_of(node.args[0]) for node in rates)))
