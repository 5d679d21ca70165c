"""Which letters stand for matrices: those that the formulas define as such, or treat as such."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from functools import lru_cache

from derive.terms.operators import ALGEBRA_OF_MATRICES, CALCULUS, INEQUALITIES, PRODUCTS, Op
from derive.terms.term import Term, free_symbols, function_of, is_symbol, sym

_IDENTITY = re.compile(r"(?:I|1)\u030a?(?:_(\d|[nd]))?|Id|𝟙")
_MARKS = (sym("T"), sym("t"))
_SEEN_THROUGH = (Op.ADD, Op.NEG, Op.LIST, *PRODUCTS)
_OF_THEIR_BODY = (Op.DIV, Op.POW, *CALCULUS)
_MATRICES, _COLUMNS = frozenset("ABCDPQSU"), frozenset("xyuvwb")


def is_identity(symbol: Term) -> bool:
    return is_symbol(symbol) and bool(_IDENTITY.fullmatch(symbol.data))


def shows_matrices(relations: Sequence[Term]) -> bool:
    return _show_matrices(tuple(relations))


@lru_cache(maxsize=64)
def _show_matrices(relations: tuple[Term, ...]) -> bool:
    telling = (Op.MATRIX, Op.SQUARE, Op.COLUMN, Op.FN, Op.POW)
    nodes = [
        node for each in relations if each.has(*telling) for node in each if node.op in telling
    ]
    has_products = any(map(_multiplies_columns, relations))
    return (
        has_products or any(map(_is_of_matrices, nodes)) or bool(_bare_transposes(nodes, relations))
    )


def _is_of_matrices(node: Term) -> bool:
    if node.op is Op.COLUMN:
        return len(node.args) > 3
    if node.op is Op.POW:
        return node.args[0].op is Op.COLUMN and node.args[1] in _MARKS
    return node.op is not Op.FN or node.data in ALGEBRA_OF_MATRICES


def _multiplies_columns(relation: Term) -> bool:
    products = (node for node in relation if node.op is Op.MUL) if relation.has(Op.COLUMN) else ()
    return any(sum(each.op is Op.COLUMN for each in node.args) > 1 for node in products)


def _bare_transposes(nodes: list[Term], relations: Sequence[Term]) -> list[Term]:
    """The bases of (AB)ᵀ, where T is nothing else."""
    bases = [node.args[0] for node in nodes if node.op is Op.POW and node.args[1] == _MARKS[0]]
    if not bases or len(bases) != sum(node == _MARKS[0] for each in relations for node in each):
        return []
    return [base for base in bases if any(each.data[0].isupper() for each in free_symbols(base))]


class Letters:
    """`relations` are the givens, then the claim."""

    def __init__(self, relations: Sequence[Term]) -> None:
        self._nodes = nodes = [node for relation in relations for node in relation]
        self.is_explicit = any(node.op in (Op.MATRIX, Op.COLUMN) for node in nodes)
        self._numbers = _shown_to_be_numbers(nodes)
        self._subjects = {function_of(each.args[0]) for each in relations[:-1] if each.op is Op.EQ}
        self.identities = set(filter(is_identity, nodes)) - self._subjects - self._numbers
        self.found = {node.args[0] for node in nodes if node.op is Op.SQUARE} | self.identities
        self.columns: set[Term] = (
            set()
        )  # of those found, the ones that are only multiplied from the left
        operands = [n.args[0] for n in nodes if n.op is Op.FN and n.data in ALGEBRA_OF_MATRICES]
        operands += _bare_transposes(nodes, relations)
        if not self.is_explicit:
            self.found.update(filter(self._may_be_one, (s for n in relations for s in _outer(n))))
            self.columns = set(filter(self._is_used_as_a_column, self.found))
        self._spread(operands)

    def is_matrix(self, term: Term) -> bool:
        if term.op is Op.FN:
            return term.data in ("transpose", "adjoint", "conj", "exp") and self.is_matrix(
                term.args[0]
            )
        if term.op in _SEEN_THROUGH:
            return any(map(self.is_matrix, term.args))
        if term.op in _OF_THEIR_BODY:
            return self.is_matrix(term.args[0])
        return (
            term.op in (Op.MATRIX, Op.COLUMN) and not is_determinant(term)
        ) or term in self.found

    def transposes(self, power: Term) -> bool:
        return power.args[1] in _MARKS and power.args[1] not in self._numbers

    def _is_used_as_a_column(self, symbol: Term) -> bool:
        """An X that only ends a product, or is transposed."""
        uses = [node for node in self._nodes if symbol in node.args]
        is_named_so = symbol.data[0] in "XY" and any(node.op is Op.MUL for node in uses)
        return is_named_so and all(
            (node.op is Op.MUL and node.args[-1] == symbol)
            or (node.op is Op.POW and self.transposes(node))
            or node.op in (Op.EQ, Op.NE, Op.ADD, Op.NEG)
            or node.data in ("transpose", "adjoint")
            for node in uses
        )

    def _may_be_one(self, symbol: Term) -> bool:
        return symbol.data[0].isupper() and symbol not in self._numbers

    def _spread(self, operands: list[Term]) -> None:
        count = -1
        while count < (count := len(self.found)):
            for node in self._nodes:
                if node.op in PRODUCTS:
                    self._from_product(node.args)
                elif node.op in (Op.EQ, Op.NE, Op.ADD):
                    self._from_peers(node)
        for operand in operands:
            if not self.is_matrix(operand) and (
                new := set(filter(self._may_be_one, _outer(operand)))
            ):
                self.found |= new
                self._spread([])

    def _from_peers(self, node: Term) -> None:
        """What is added to a matrix, or equal to one. A row times a column is a number."""
        if not any(map(self.is_matrix, node.args)):
            return
        for peer in (each for each in node.args if not self.is_matrix(each)):
            head = function_of(peer)
            if node.op is Op.EQ and is_symbol(head) and head in self._subjects:
                self.found.add(head)
            else:
                self.found.update(filter(self._may_be_one, _outer(peer)))

    def _from_product(self, factors: Sequence[Term]) -> None:
        places = [place for place, each in enumerate(factors) if self.is_matrix(each)]
        for place, factor in enumerate(factors if places else ()):
            if not is_symbol(factor) or factor in self.found | self._numbers | self._subjects:
                continue
            is_last = place == len(factors) - 1
            is_named_so = factor.data[0] in _COLUMNS | {"X", "Y", "V"} or factor.op is Op.VEC
            if is_last and is_named_so:
                self.columns.add(factor)
            is_a_pair = len(factors) == 2 and is_symbol(factors[1]) and factor.data[0] in "MRKN"
            is_placed_so = place > places[0] or is_a_pair or factor.data in _MATRICES
            if factor in self.columns or (self._may_be_one(factor) and is_placed_so):
                self.found.add(factor)


def argument_of(term: Term, names: Sequence[str]) -> Term | None:
    """The A of rank(A), whether the name was read as a function's or as a word."""
    if term.op is Op.CALL and len(term.args) == 2 and term.args[0].data in names:
        return term.args[1]
    return term.args[0] if term.op is Op.FN and term.data in names else None


def is_determinant(term: Term) -> bool:
    return term.op is Op.MATRIX and term.data.startswith("vmatrix")


def _outer(term: Term) -> list[Term]:
    """The symbols that would make the term a matrix by being one."""
    if is_symbol(term):
        return [term]
    is_an_operator = term.op is Op.FN and term.data in ALGEBRA_OF_MATRICES
    if term.op in (*_SEEN_THROUGH, Op.EQ, Op.NE, Op.AND) or is_an_operator:
        return [symbol for arg in term.args for symbol in _outer(arg)]
    return _outer(term.args[0]) if term.op in _OF_THEIR_BODY else []


def _shown_to_be_numbers(nodes: Iterable[Term]) -> set[Term]:
    """As entries, denominators, arguments or bounds."""
    places: list[Term] = []
    for node in nodes:
        is_elementary = node.op is Op.FN and node.data in (
            "sin",
            "cos",
            "tan",
            "ln",
            "sinh",
            "cosh",
        )
        if node.op in (Op.MATRIX, Op.COLUMN, Op.ROOT, Op.INTEGER, *INEQUALITIES) or is_elementary:
            places += [each for each in node.args if not _holds_an_operator(each)]
        elif node.op is Op.MUL and is_identity(node.args[-1]):
            places += [each for each in node.args[:-1] if each.data in ("X", "E", "T", "L")]
        elif node.op is Op.DIV and not _holds_an_operator(node.args[1]):
            places.append(node.args[1])
    return {symbol for place in places for symbol in free_symbols(place)}


def _holds_an_operator(term: Term) -> bool:
    return any(
        node.data in (*ALGEBRA_OF_MATRICES, "norm", "abs")
        or (node.op is Op.POW and node.args[1] in _MARKS)
        for node in term
    )
