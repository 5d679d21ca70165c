"""Subscripts that are indices: uₙ₊₁ as the term of u at n + 1."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import lru_cache, partial

from derive.notation.printing.plain import plain
from derive.terms.building import linear_form, negated, tidied, times, total, upwards
from derive.terms.operators import BINDERS, Op
from derive.terms.sorts import Undecidable
from derive.terms.term import ONE, Term, free_symbols, is_symbol, make, minus, number, sym

TERM = "term"  # marks a call as a term of a sequence
_LETTERS = "nkmpijN"
_INDEX = re.compile(rf"(?:[-+]?(?:\d*[{_LETTERS}]|\d+))+")
_PART = re.compile(r"([-+]?)(\d*)([a-zN]?)")


def _index(symbol: Term) -> Term | None:
    label = symbol.data.partition("_")[2]
    if not _INDEX.fullmatch(label) or re.search(r"[a-zN]\w", label):
        return None
    parts = [each for each in _PART.findall(label) if any(each)]
    sizes = (
        times(number(int(digits or 1)), sym(letter) if letter else ONE)
        for _, digits, letter in parts
    )
    return total(
        negated(size) if sign == "-" else size
        for size, (sign, _, _) in zip(sizes, parts, strict=True)
    )


def _stem(symbol: Term) -> Term:
    return Term(symbol.op, data=symbol.data.partition("_")[0])


def indices_of(relations: Sequence[Term]) -> set[Term]:
    """The letters that count: shifted in a subscript, summed over, or whole beside numbered terms."""
    subscripted = {node for each in relations for node in _subscripted(each)}
    indexed = {symbol: index for symbol in subscripted if (index := _index(symbol))}
    if not any(map(free_symbols, indexed.values())):
        return set()
    nodes = [node for relation in relations for node in relation]
    found = {node.args[1] for node in nodes if node.op is Op.SEQUENCE}
    found.update(s for index in indexed.values() if index.args for s in free_symbols(index))
    for symbol, index in indexed.items():
        has_kin = any(_stem(other) == _stem(symbol) and other != symbol for other in indexed)
        if has_kin and (make(Op.INTEGER, index) in nodes or (index == sym("n") and index in nodes)):
            found.add(index)
    bounds = (
        s
        for node in nodes
        if node.op is Op.SEQUENCE
        for end in node.args[2:]
        for s in free_symbols(end)
    )
    return (found | set(bounds)) & {s for index in indexed.values() for s in free_symbols(index)}


@lru_cache(maxsize=1024)
def _subscripted(relation: Term) -> list[Term]:
    return [node for node in relation if "_" in node.data and is_symbol(node)]


def as_terms(relations: Sequence[Term]) -> Callable[[Term], Term]:
    """What turns each such symbol into a call."""
    indices = indices_of(relations)
    indexed = {s: index for each in relations for s in _subscripted(each) if (index := _index(s))}
    stems = {
        _stem(s) for s, index in indexed.items() if not indices.isdisjoint(free_symbols(index))
    }

    def rule(node: Term) -> Term:
        if node.op is Op.SEQUENCE:
            return Term(Op(node.data), node.args)
        is_a_term = node in indexed and _stem(node) in stems
        return Term(Op.CALL, (_stem(node), indexed[node]), TERM) if is_a_term else node

    return partial(upwards, rule=rule)


def is_a_term(node: Term) -> bool:
    return node.op is Op.CALL and node.data == TERM


def terms_in(term: Term) -> list[Term]:
    return list(filter(is_a_term, term))


def as_symbols(term: Term) -> Term:
    """Each term of a sequence under a name of its own."""

    def rule(node: Term) -> Term | None:
        if node.op in BINDERS and any(node.args[1] in each for each in terms_in(node.args[0])):
            raise Undecidable("the limit or the sum of a sequence with no formula")
        if not is_a_term(node):
            return None
        index = plain(tidied(node.args[1])).replace(" ", "").replace("*", "")
        return Term(
            node.args[0].op,
            data=f"{node.args[0].data}_{index if index.isdigit() else '{' + index + '}'}",
        )

    return term.rewrite(rule)


def offset(index: Term, counter: Term) -> int | None:
    """The 2 of n + 2. With ZERO for the counter, a numerical index itself."""
    rest = linear_form(minus(index, counter))
    value = rest.get(ONE, Fraction(0))
    return int(value) if rest.keys() <= {ONE} and value.denominator == 1 else None
