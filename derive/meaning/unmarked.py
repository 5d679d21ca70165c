"""Signs that plain letters stand for vectors or matrices."""

from __future__ import annotations

from collections.abc import Sequence

from derive.notation.vocabulary import ACCENTS
from derive.terms.operators import Op
from derive.terms.term import Term, free_symbols, make, number, sym

_MATRIX_LETTERS, _IDENTITIES = frozenset("ABCDJMNPQ"), frozenset({"I", "I_n", "Id"})


def may_hold_the_basis(relations: Sequence[Term]) -> bool:
    """3i + 4j with no arrows, or the vectors j and k with no i."""
    symbols = {symbol for each in relations for symbol in free_symbols(each)}
    vectors = {symbol.data for symbol in symbols if symbol.op is Op.VEC}
    is_alone = len(relations) == 1 and bool(vectors) and vectors <= {"j", "k"}
    return is_alone or {sym("i"), sym("j")} <= symbols


def multiplies_unmarked_vectors(relations: Sequence[Term]) -> bool:
    """Some schools underline a vector, and type the basis as plain letters."""
    products = [
        node
        for each in relations
        if each.has(Op.TIMES, Op.CDOT)
        for node in each
        if node.op in (Op.TIMES, Op.CDOT)
    ]

    def may_be_a_vector(factor: Term) -> bool:
        names = {symbol.data for symbol in free_symbols(factor) if symbol.op is Op.SYM}
        is_underlined = any(
            ACCENTS["underline"] in name and name[0] in "abcdpqrvwnF" for name in names
        )
        return is_underlined or (not names.isdisjoint("ijk") and may_hold_the_basis(relations))

    return any(all(map(may_be_a_vector, product.args)) for product in products)


def may_hold_the_identity(relations: Sequence[Term]) -> bool:
    """A² - 3A + 2I = 0, or AB = I: an I is added to capitals, or comes of their product."""
    identities = {s for each in relations for s in free_symbols(each) if s.data in _IDENTITIES}
    nodes = [node for each in relations for node in each] if identities else []
    terms = [each for node in nodes if node.op is Op.ADD for each in node.args]
    terms += [node.args[1] for node in nodes if node.op is Op.EQ]
    if not any(free_symbols(each).keys() == identities for each in terms):
        return False
    products = (node for node in nodes if node.op in (Op.POW, Op.MUL))
    return any(sum(map(_has_a_capital, node.args)) > (node.op is Op.MUL) for node in products)


def _has_a_capital(term: Term) -> bool:
    return any(symbol.data in _MATRIX_LETTERS for symbol in free_symbols(term))


def conjugates_a_capital(relation: Term) -> bool:
    """PDP⁻¹: nobody writes that of numbers."""
    products = (node.args for node in relation if node.op is Op.MUL) if relation.has(Op.POW) else ()
    return any(
        make(Op.POW, factor, number(-1)) in factors and len(factors) > 2
        for factors in products
        for factor in factors
        if factor.data in ("P", "Q")
    )
