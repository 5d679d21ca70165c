"""Terms as SymPy expressions."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from fractions import Fraction

import sympy

from derive.notation.errors import ReadError
from derive.notation.sympy_conversion.tables import CONSTANTS, FUNCTIONS, RELATIONS, Expr
from derive.terms.operators import Op
from derive.terms.term import Term

_CONSTANTS = {term: constant for constant, term in CONSTANTS.items()}
_RELATIONS = {op: sign for sign, op in RELATIONS.items()}


def to_sympy(term: Term, variables: Mapping[Term, tuple[Term, ...]]) -> Expr:
    """The term unevaluated, so that x/x and 9^9^9 stay as written."""
    if term.op == Op.SYM and term in variables:
        arguments = (to_sympy(each, variables) for each in variables[term])
        return sympy.Function(term.data, real=True)(*arguments)
    args = [to_sympy(arg, variables) for arg in term.args]
    multiplies_vectors = term.op in (Op.CDOT, Op.TIMES) and term.has(Op.COLUMN)
    try:
        expr = (
            _WRITERS[term.op](term, *args)
            if term.op in _WRITERS and not multiplies_vectors
            else None
        )
    except (TypeError, ValueError):  # how SymPy refuses arguments
        expr = None
    if expr is None:
        raise ReadError("no sympy", term.data or term.op, *(term.span or (0, 0)))
    return expr


def _product(_: Term, *factors: Expr) -> Expr:
    return sympy.Mul(*factors, evaluate=False)


def _power(_: Term, base: Expr, exponent: Expr) -> Expr:
    return sympy.Pow(base, exponent, evaluate=False)


def _root(term: Term, radicand: Expr, index: Expr) -> Expr:
    """An odd root is real, where SymPy's power of a negative number is complex."""
    if not (index.is_Integer and index.p % 2) or (radicand.is_Rational and radicand.p >= 0):
        return _power(term, radicand, 1 / index)
    size = _power(term, sympy.Abs(radicand, evaluate=False), 1 / index)
    return _product(term, sympy.sign(radicand, evaluate=False), size)


def _function(term: Term, *args: Expr) -> Expr:
    if term.data == "log10":
        return sympy.log(args[0], 10, evaluate=False)
    return FUNCTIONS[term.data](*args, evaluate=False) if term.data in FUNCTIONS else None


def _call(term: Term, _: Expr, *args: Expr) -> Expr:
    head = term.args[0]
    return sympy.Function(head.data, real=True)(*args) if head.op == Op.SYM else None


def _relation(term: Term, left: Expr, right: Expr) -> Expr:
    return sympy.Rel(left, right, _RELATIONS[term.op], evaluate=False)


# Each takes the term and its converted arguments, and gives None where SymPy has no equal.
_WRITERS: dict[Op, Callable[..., Expr]] = {
    Op.NUM: lambda term: sympy.Rational(Fraction(term.data)),
    Op.SYM: lambda term: sympy.Symbol(term.data, real=True),
    Op.CONST: _CONSTANTS.get,
    Op.ADD: lambda _, *parts: sympy.Add(*parts, evaluate=False),
    Op.NEG: lambda term, value: -value if value.is_Rational else _product(term, -1, value),
    **dict.fromkeys((Op.MUL, Op.CDOT, Op.TIMES), _product),
    Op.DIV: lambda term, top, bottom: _product(term, top, _power(term, bottom, -1)),
    Op.POW: _power,
    Op.ROOT: _root,
    Op.FN: _function,
    Op.CALL: _call,
    Op.DERIV: lambda _, body, variable, order: sympy.Derivative(body, (variable, order)),
    Op.PARTIAL: lambda _, body, variable, *held: None if held else sympy.Derivative(body, variable),
    Op.INTEGRAL: lambda _, body, *limits: sympy.Integral(body, limits),
    Op.ANTIDERIVATIVE: lambda _, body, variable: sympy.Integral(body, variable),
    Op.SUM: lambda _, body, *limits: sympy.Sum(body, limits),
    Op.PRODUCT: lambda _, body, *limits: sympy.Product(body, limits),
    Op.LIMIT: lambda term, *args: sympy.Limit(*args, term.data or "+-"),
    Op.AT: lambda _, *args: sympy.Subs(*args),
    Op.COLUMN: lambda _, *entries: sympy.ImmutableMatrix(entries),
    Op.AND: lambda _, *parts: sympy.And(*parts, evaluate=False),
    Op.OR: lambda _, *parts: sympy.Or(*parts, evaluate=False),
    **dict.fromkeys(_RELATIONS, _relation),
}
