"""Relations between matrices as relations between their entries."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from functools import lru_cache, partial, reduce

from derive.meaning.matrices.grids import (
    Grid,
    Shape,
    added,
    built,
    determinant,
    diagonal,
    entries,
    mapped,
    multiplied,
    power,
    rank,
    shape_of,
    trace,
    transposed,
)
from derive.meaning.matrices.letters import Letters, argument_of, is_determinant, is_identity
from derive.notation.printing.common import matrix_rows
from derive.terms.building import (
    TRUE,
    all_of,
    basis,
    raised,
    substituted,
    tidied,
    tied,
    times,
    total,
)
from derive.terms.operators import ALGEBRA_OF_MATRICES, CALCULUS, PRODUCTS, ROW, Op
from derive.terms.sorts import IllSorted, Undecidable, is_a_vector
from derive.terms.term import (
    TWO,
    ZERO,
    Term,
    conjuncts,
    fn,
    free_symbols,
    is_symbol,
    joined,
    make,
    minus,
    number,
    rational_value,
    sym,
)

Entry = Term | Grid
MOST_NODES = 40_000
_RANKS = ("rank", "rg", "rang", "rk")
_LINEAR = frozenset({Op.NEG, *CALCULUS - {Op.CALL, Op.PRODUCT}})


def by_entries(relations: Sequence[Term]) -> list[Term]:
    """`relations` are the givens, then the claim. One that defines a matrix is put in its place."""
    *givens, claim = relations
    writer = _Writer([*(part for given in givens for part in conjuncts(given)), claim])
    stated = (
        [p for p in conjuncts(given) if p not in writer.definitions.values()] for given in givens
    )
    found = [all_of(map(writer.statement, parts)) for parts in stated]
    found.append(writer.statement(claim))
    if sum(map(_nodes, found)) > MOST_NODES:
        raise Undecidable("a long product of matrices")
    return found


@lru_cache(maxsize=4096)
def _nodes(term: Term) -> int:
    """Counted without walking a shared part twice."""
    return 1 + sum(map(_nodes, term.args))


class _Writer:
    def __init__(self, relations: Sequence[Term]) -> None:
        self.letters = Letters(relations)
        self.definitions: dict[Term, Term] = {}
        for given in relations[:-1]:
            self._note_definition(given)
        nodes = [node for relation in relations for node in relation]
        self._declared = {n.args[0]: rational_value(n.args[1]) for n in nodes if n.op is Op.SQUARE}
        matrices = (matrix_rows(node) for node in nodes if node.op is Op.MATRIX)
        self._sizes = {len(each[0]) for each in matrices} | {
            int(n) for n in self._declared.values() if n
        }
        self._sizes = self._sizes or {len(node.args) for node in nodes if node.op is Op.COLUMN}

        if not self._sizes:
            raise Undecidable("a matrix of unknown size")

    def _note_definition(self, given: Term) -> None:
        if given.op is not Op.EQ:
            return
        left, right = given.args
        head = left.args[0] if left.op is Op.CALL and all(map(is_symbol, left.args)) else left
        is_new = head in self.letters.found and head not in self.definitions
        if is_new and self.letters.is_matrix(right) and not self._reaches(right, head):
            self.definitions[head] = given

    def _reaches(self, term: Term, letter: Term) -> bool:
        formulas = (
            self.definitions[s].args[1] for s in free_symbols(term) if s in self.definitions
        )
        return letter in term or any(self._reaches(each, letter) for each in formulas)

    def statement(self, relation: Term) -> Term:
        if (
            relation.op is Op.SQUARE
            and relation.data == "C"
            and relation.args[0] not in self.definitions
        ):
            unknowns = entries(self._grid(self.value(relation.args[0]), (1, 1)))
            return all_of(make(Op.COMPLEX, each) for each in unknowns)
        if relation.op is Op.SQUARE or (
            relation.op is Op.DEPENDS and relation.args[0] in self.definitions
        ):
            return TRUE
        if relation.op in (Op.AND, Op.OR, Op.INSTANT):
            return relation.with_args(tuple(map(self.statement, relation.args)))
        if relation.op is Op.DEPENDS:
            cells = self._grid(self.value(relation.args[0]), (1, 1))
            return all_of(relation.with_args((each, *relation.args[1:])) for each in entries(cells))
        sides = list(map(self.value, relation.args))
        if all(isinstance(side, Term) for side in sides):
            return relation.with_args(tuple(map(_number, sides)))
        if relation.op not in (Op.EQ, Op.NE, Op.APPROX):
            raise IllSorted
        left, right = self._alike(sides)
        links = [
            make(relation.op, *pair) for pair in zip(entries(left), entries(right), strict=True)
        ]
        return joined(Op.OR if relation.op is Op.NE else Op.AND, links)

    def value(self, term: Term) -> Entry:
        matrix = argument_of(term, _RANKS)
        if matrix is not None and not isinstance(grid := self.value(matrix), Term):
            return number(rank(grid))
        found = _RULES.get(term.op, _Writer._other)(self, term)
        is_a_number = not isinstance(found, Term) and shape_of(found) == (1, 1)
        return found[0][0] if is_a_number and not isinstance(found, Term) else found

    def _letter(self, symbol: Term) -> Entry:
        if symbol in self.definitions:
            return self.value(self.definitions[symbol].args[1])
        if symbol not in self.letters.found:
            return self._entry_named(symbol) or symbol
        size = self._size_of(symbol)
        if symbol in self.letters.identities:
            return diagonal(size)
        if symbol.op is Op.VEC and symbol in self.letters.columns and size == 3:
            return symbol
        stem = symbol.data if "_" in symbol.data else symbol.data + "_"
        if symbol in self.letters.columns and symbol not in self._declared:
            return built((size, 1), lambda i, _: sym(f"{stem}{i + 1}"))
        return built((size, size), lambda i, j: sym(f"{stem}{i + 1}{j + 1}"))

    def _entry_named(self, symbol: Term) -> Term | None:
        """A₁₂, for a matrix that has a formula."""
        match = re.fullmatch(r"(.+)_([1-9]),?([1-9])", symbol.data)
        if (
            not match
            or sym(match[1]) not in self.definitions
            or symbol in self.definitions[sym(match[1])]
        ):
            return None
        grid = self._grid(self._letter(sym(match[1])), (1, 1))
        row, column = int(match[2]) - 1, int(match[3]) - 1
        return grid[row][column] if row < len(grid) and column < len(grid[0]) else None

    def _size_of(self, symbol: Term) -> int:
        own = self._declared.get(symbol) or (
            is_identity(symbol) and symbol.data[-1] in "23456" and symbol.data[-1]
        )
        if own:
            return int(own)
        if len(self._sizes) != 1:
            raise Undecidable("a matrix of unknown size")
        return min(self._sizes)

    def _call(self, term: Term) -> Entry:
        head, *arguments = term.args
        if head not in self.definitions:
            return self._other(term)
        left, formula = self.definitions[head].args
        if len(left.args) != len(term.args):
            raise Undecidable("a matrix as a function")
        values = dict(zip(left.args[1:], map(_number, map(self.value, arguments)), strict=True))
        return _each(self.value(formula), lambda entry: substituted(entry, values))

    def _written(self, term: Term) -> Entry:
        if any(node.op is Op.DIV and rational_value(node.args[1]) == 0 for node in term):
            raise Undecidable("an entry that divides by zero")  # a factor 0 would hide it
        cells = [_number(self.value(each)) for each in term.args]
        if term.op is Op.COLUMN:
            if term.args == (ZERO,) * 3:
                return ZERO  # the null vector, of any size
            return (tuple(cells),) if term.data == ROW else transposed((tuple(cells),))
        grid = tuple(matrix_rows(term.with_args(tuple(cells))))
        return determinant(grid) if is_determinant(term) else grid

    def _grid(self, value: Entry, shape: Shape) -> Grid:
        """A number stands for that many identities, and a vector for its components."""
        if not isinstance(value, Term):
            return value
        if value == ZERO:
            return built(shape, lambda *_: ZERO)
        if _shows_a_vector(value) and shape == (3, 1):
            return tuple((make(Op.CDOT, value, basis(axis)),) for axis in "xyz")
        if shape[0] != shape[1] or _shows_a_vector(value):
            raise IllSorted
        return diagonal(shape[0], value)

    def _alike(self, values: Sequence[Entry]) -> list[Grid]:
        shape = next(shape_of(each) for each in values if not isinstance(each, Term))
        grids = [self._grid(each, shape) for each in values]
        if any(shape_of(each) != shape for each in grids):
            raise IllSorted
        return grids

    def _sum(self, term: Term) -> Entry:
        parts = list(map(self.value, term.args))
        if all(isinstance(each, Term) for each in parts):
            return term.with_args(tuple(map(_number, parts)))
        return reduce(added, self._alike(parts))

    def _product(self, term: Term) -> Entry:
        parts = list(map(self.value, term.args))
        if term.op is not Op.MUL and all(map(_may_be_a_vector, parts)):
            return _of_vectors(term, parts)
        return reduce(self._times, parts)

    def _times(self, left: Entry, right: Entry) -> Entry:
        if isinstance(left, Term):
            return _each(right, partial(times, left))
        if isinstance(right, Term) and not _shows_a_vector(right):
            return mapped(left, partial(times, right))
        product = multiplied(left, self._grid(right, (len(left[0]), 1)))
        return product[0][0] if shape_of(product) == (1, 1) else product

    def _commutator(self, term: Term) -> Entry:
        if len(term.args) != 2:
            raise Undecidable(Op.LIST)
        return self.value(minus(make(Op.MUL, *term.args), make(Op.MUL, *term.args[::-1])))

    def _quotient(self, term: Term) -> Entry:
        below = _number(self.value(term.args[1]))
        return _each(self.value(term.args[0]), lambda entry: make(Op.DIV, entry, below))

    def _power(self, term: Term) -> Entry:
        base = self.value(term.args[0])
        if self.letters.transposes(term) and self.letters.is_matrix(term.args[0]):
            return self._function(fn("transpose", term.args[0]))
        if isinstance(base, Term) or _may_be_a_vector(base):
            return term.with_args((_vector(base), _number(self.value(term.args[1]))))
        exponent = rational_value(tidied(term.args[1]))
        if exponent is None or exponent.denominator != 1:
            raise Undecidable("this power of a matrix")
        return power(base, int(exponent))

    def _function(self, term: Term) -> Entry:
        if term.data not in (*ALGEBRA_OF_MATRICES, "conj", "norm", "abs"):
            return self._other(term)
        value = self.value(term.args[0])
        if isinstance(value, Term) and (term.data not in ALGEBRA_OF_MATRICES):
            return term.with_args((value,))
        grid = self._grid(
            value, (3, 1) if isinstance(value, Term) and _shows_a_vector(value) else (1, 1)
        )
        if term.data in ("norm", "abs") and 1 in shape_of(grid):
            return make(Op.ROOT, total(raised(fn("abs", each), 2) for each in entries(grid)), TWO)
        if term.data == "norm":
            raise Undecidable("the norm of a matrix")
        return _OF_A_GRID[term.data](grid)

    def _linear(self, term: Term) -> Entry:
        body, rest = self.value(term.args[0]), tuple(_number(self.value(e)) for e in term.args[1:])
        if isinstance(body, Term) or term.op not in (Op.DERIV, Op.PARTIAL):
            return _each(body, lambda entry: term.with_args((entry, *rest)))
        if any(rest[0] in entry for entry in entries(body)):
            body = mapped(body, lambda entry: tied(entry, rest[0]))
        return mapped(body, lambda entry: term.with_args((entry, *rest)))

    def _other(self, term: Term) -> Entry:
        parts = list(map(self.value, term.args))
        if not all(isinstance(each, Term) for each in parts):
            raise Undecidable("this function of a matrix")
        return term.with_args(tuple(map(_number, parts)))


def _each(value: Entry, function: Callable[[Term], Term]) -> Entry:
    return function(value) if isinstance(value, Term) else mapped(value, function)


def _number(value: Entry) -> Term:
    if not isinstance(value, Term):
        raise Undecidable("a matrix where a number is expected")
    return value


def _shows_a_vector(term: Term) -> bool:
    return term.has(Op.VEC, Op.BASIS, Op.COLUMN) and is_a_vector(term)


def _may_be_a_vector(value: Entry) -> bool:
    return _shows_a_vector(value) if isinstance(value, Term) else len(value[0]) == 1


def _vector(value: Entry) -> Term:
    return value if isinstance(value, Term) else make(Op.COLUMN, *entries(value))


def _of_vectors(product: Term, parts: list[Entry]) -> Term:
    left, right = parts
    if product.op is Op.CDOT and not isinstance(left, Term) and not isinstance(right, Term):
        return multiplied(transposed(left), right)[0][0]
    return product.with_args(tuple(map(_vector, parts)))


def _conjugated(grid: Grid) -> Grid:
    return mapped(grid, partial(fn, "conj"))


_OF_A_GRID: dict[str, Callable[[Grid], Entry]] = {
    "det": determinant,
    "abs": determinant,
    "tr": trace,
    "transpose": transposed,
    "conj": _conjugated,
    "adjoint": lambda grid: _conjugated(transposed(grid)),
}
_RULES: dict[Op, Callable[[_Writer, Term], Entry]] = {
    **dict.fromkeys((Op.SYM, Op.VEC), _Writer._letter),
    **dict.fromkeys((Op.MATRIX, Op.COLUMN), _Writer._written),
    **dict.fromkeys((*PRODUCTS, Op.CROSS), _Writer._product),
    **dict.fromkeys(_LINEAR, _Writer._linear),
    Op.CALL: _Writer._call,
    Op.ADD: _Writer._sum,
    Op.LIST: _Writer._commutator,
    Op.DIV: _Writer._quotient,
    Op.POW: _Writer._power,
    Op.FN: _Writer._function,
}
