"""The sorts of terms, and the sort that each operator gives."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from enum import Enum, auto

from derive.terms.operators import CALCULUS, DECLARATIONS, RELATIONS, Op
from derive.terms.term import IMAGINARY, ZERO, Term


class Sort(Enum):
    INTEGER = auto()
    REAL = auto()
    COMPLEX = auto()
    VECTOR = auto()  # a field too, if it varies with position
    MATRIX = auto()
    OPERATOR = auto()
    SEQUENCE = auto()  # a term of one, named by a subscript
    SET = auto()
    UNIT = auto()
    TRUTH = auto()


class IllSorted(Exception):
    """The term has no sort, as a vector plus a number has none."""


class Undecidable(Exception):
    """The term has a sort, but cannot be put in terms that the kernel knows. The argument names it."""


Sorts = Mapping[
    Term, Sort
]  # of symbols; one that is left out is real, or a vector if it has an arrow
_Rule = Callable[[Term, list[Sort]], Sort]

_REAL_VALUED = frozenset({"abs", "re", "im", "arg", "norm", "det", "tr"})
# The last of these among its arguments is the sort of a sum or a product.
_WIDENING = (Sort.REAL, Sort.COMPLEX, Sort.VECTOR, Sort.MATRIX, Sort.OPERATOR, Sort.SET)


def sort_of(term: Term, sorts: Sorts) -> Sort:
    if term.op is Op.SYM:
        return sorts.get(term, Sort.REAL)
    if term.op in _FIXED:
        return _FIXED[term.op]
    return _RULES.get(term.op, _widest)(term, [sort_of(arg, sorts) for arg in term.args])


def is_a_vector(term: Term) -> bool:
    return sort_of(term, {}) is Sort.VECTOR


def _widest(_: Term, parts: list[Sort]) -> Sort:
    return next((sort for sort in reversed(_WIDENING) if sort in parts), Sort.REAL)


def _alike(term: Term, parts: list[Sort]) -> Sort:
    """Only a zero may stand for a vector."""
    nonzero = [sort for arg, sort in zip(term.args, parts, strict=True) if arg != ZERO]
    if Sort.VECTOR in nonzero and (Sort.REAL in nonzero or Sort.INTEGER in nonzero):
        raise IllSorted
    return _widest(term, parts)


def _relation(term: Term, parts: list[Sort]) -> Sort:
    _alike(term, parts)
    return Sort.TRUTH


def _dot(term: Term, parts: list[Sort]) -> Sort:
    return Sort.REAL if parts == [Sort.VECTOR, Sort.VECTOR] else _widest(term, parts)


def _power(term: Term, parts: list[Sort]) -> Sort:
    return Sort.REAL if parts[0] is Sort.VECTOR else _widest(term, parts)


def _function(term: Term, parts: list[Sort]) -> Sort:
    return Sort.REAL if term.data in _REAL_VALUED else _widest(term, parts)


def _of_the_body(term: Term, parts: list[Sort]) -> Sort:
    return _widest(term, parts[:1])


def _field(term: Term, parts: list[Sort]) -> Sort:
    if term.data == "laplacian":
        return _widest(term, parts)
    return Sort.REAL if term.data == "div" else Sort.VECTOR


_FIXED = {
    Op.NUM: Sort.REAL,
    Op.UNIT: Sort.UNIT,
    Op.MATRIX: Sort.MATRIX,
    **dict.fromkeys((Op.VEC, Op.BASIS, Op.COLUMN), Sort.VECTOR),
    **dict.fromkeys((Op.SET, Op.INTERVAL, Op.LIST), Sort.SET),
    **dict.fromkeys(DECLARATIONS, Sort.TRUTH),
}
_RULES: dict[Op, _Rule] = {
    Op.CONST: lambda term, _: Sort.COMPLEX if term == IMAGINARY else Sort.REAL,
    Op.ADD: _alike,
    Op.CDOT: _dot,
    Op.POW: _power,
    Op.FN: _function,
    Op.NABLA: _field,
    **dict.fromkeys((*CALCULUS, Op.PIECEWISE), _of_the_body),
    **dict.fromkeys(RELATIONS, _relation),
    **dict.fromkeys((Op.AND, Op.OR, Op.INSTANT, Op.IN), lambda _, __: Sort.TRUTH),
}
