"""The powers of some symbols that a formula is written with."""

from __future__ import annotations

from collections.abc import Collection
from fractions import Fraction
from itertools import product

from derive.terms.operators import PRODUCTS, Op
from derive.terms.term import Term, free_symbols, rational_value


def powers(term: Term, symbols: Collection[Term]) -> set[Fraction] | None:
    """The degrees of its terms; None unless it is written out as a sum of powers."""
    if free_symbols(term).keys().isdisjoint(symbols):
        return {Fraction(0)}
    if term in symbols:
        return {Fraction(1)}
    if term.op in (Op.NEG, Op.DERIV, Op.PARTIAL, Op.CALL) and term.args[-1] not in symbols:
        return (
            powers(term.args[0], symbols) if term.args[1:2] not in [(s,) for s in symbols] else None
        )
    parts = [found for arg in term.args if (found := powers(arg, symbols)) is not None]
    return _combined(term, parts) if len(parts) == len(term.args) else None


def _combined(term: Term, parts: list[set[Fraction]]) -> set[Fraction] | None:
    if term.op in (Op.ADD, Op.NEG, Op.COLUMN, Op.MATRIX):
        return set[Fraction]().union(*parts)
    if term.op is Op.DIV and len(parts[1]) == 1:
        return {each - min(parts[1]) for each in parts[0]}
    if term.op in (*PRODUCTS, Op.CROSS) and sum(len(each) > 1 for each in parts) <= 1:
        return {sum(choice, Fraction(0)) for choice in product(*parts)}
    exponent = rational_value(term.args[-1]) if term.op in (Op.POW, Op.ROOT) else None
    if exponent and len(parts[0]) == 1:
        return {min(parts[0]) * (exponent if term.op is Op.POW else 1 / exponent)}
    return None


def is_linear(term: Term, symbol: Term) -> bool:
    return powers(term, [symbol]) in ({Fraction(1)}, {Fraction(0), Fraction(1)})
