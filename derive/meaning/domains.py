"""Where an elementary formula is defined."""

from __future__ import annotations

from collections.abc import Iterator

from derive.terms.operators import PRODUCTS, Op
from derive.terms.sorts import Undecidable
from derive.terms.term import (
    IMAGINARY,
    INFINITY,
    ONE,
    ZERO,
    Term,
    fn,
    free_symbols,
    make,
    number,
    rational_value,
)

NOT_ELEMENTARY = "an equivalence between formulas that are not elementary"
_TOTAL_OPS = frozenset({Op.NUM, Op.SYM, Op.CONST, Op.ADD, Op.NEG, *PRODUCTS})
_OF_ANY_NUMBER = frozenset({"abs", "re", "im", "conj", "exp"})
_TOTAL = _OF_ANY_NUMBER | set("sin cos sinh cosh tanh atan asinh max min sign floor ceil".split())
_DENOMINATORS = {"tan": "cos", "sec": "cos", "cot": "sin", "csc": "sin", "coth": "sinh"}


def domain_of(term: Term, has_complex_numbers: bool) -> list[Term]:
    """Relations that all hold exactly where it is defined. Each is defined if those before it hold."""
    inner = [each for arg in term.args for each in domain_of(arg, has_complex_numbers)]
    if term == INFINITY or (has_complex_numbers and _needs_real_numbers(term)):
        raise Undecidable(NOT_ELEMENTARY)
    return list(dict.fromkeys((*inner, *_own_conditions(term))))


def _needs_real_numbers(node: Term) -> bool:
    if node.op is Op.POW and _whole(node.args[1]) is None:
        return not _is_a_real_constant(node.args[0])
    is_real_only = node.op is Op.ROOT or (node.op is Op.FN and node.data not in _OF_ANY_NUMBER)
    return is_real_only and not _is_a_real_constant(node)


def _is_a_real_constant(term: Term) -> bool:
    return not free_symbols(term) and IMAGINARY not in term


def _whole(term: Term) -> int | None:
    value = rational_value(term)
    return int(value) if value is not None and value.denominator == 1 else None


def _own_conditions(node: Term) -> Iterator[Term]:
    if node.op is Op.DIV:
        yield make(Op.NE, node.args[1], ZERO)
    elif node.op is Op.POW:
        yield from _of_a_power(*node.args)
    elif node.op is Op.ROOT and (index := _whole(node.args[1]) or 0) > 1:
        yield from () if index % 2 else [make(Op.GE, node.args[0], ZERO)]
    elif node.op is Op.FN:
        yield from _of_a_function(node.data, *node.args)
    elif node.op not in _TOTAL_OPS:
        raise Undecidable(NOT_ELEMENTARY)


def _of_a_power(base: Term, exponent: Term) -> list[Term]:
    """Schools differ on 0⁰, and on the other powers of a negative number."""
    if whole := _whole(exponent):
        return [] if whole > 0 else [make(Op.NE, base, ZERO)]
    if free_symbols(base):
        raise Undecidable(NOT_ELEMENTARY)
    return [make(Op.GT, base, ZERO)]


def _of_a_function(name: str, argument: Term, *others: Term) -> list[Term]:
    if name in _TOTAL:
        return []
    if name in _DENOMINATORS:
        return [make(Op.NE, fn(_DENOMINATORS[name], argument), ZERO)]
    if name in ("asin", "acos"):
        return [make(Op.GE, argument, number(-1)), make(Op.LE, argument, ONE)]
    if name in ("ln", "log", "log10"):
        positive = [make(Op.GT, each, ZERO) for each in (argument, *others)]
        return [*positive, *(make(Op.NE, base, ONE) for base in others)]
    raise Undecidable(NOT_ELEMENTARY)
