"""Terms as SymPy expressions."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from fractions import Fraction

import sympy

from derive.notation.errors import ReadError
from derive.notation.sympy_conversion import objects
from derive.notation.sympy_conversion.objects import vector_name
from derive.notation.sympy_conversion.tables import (
    CONSTANTS,
    FUNCTIONS,
    OF_A_MATRIX,
    RELATIONS,
    Expr,
)
from derive.notation.units import unit
from derive.terms.building import TRUE
from derive.terms.numerals import is_value
from derive.terms.operators import Op
from derive.terms.sorts import Sort, sort_of
from derive.terms.term import Term, function_of, is_symbol, sym

Named = Callable[[Term, bool], Expr]  # the object for a symbol, or its class if it is a function
_POLAR = {"r": objects.Radial, "θ": objects.Transverse}
_OF_A_MATRIX = {name: kind for kind, name in OF_A_MATRIX.items()}
_CONSTANTS = {term: constant for constant, term in CONSTANTS.items()}
_RELATIONS = {op: sign for sign, op in RELATIONS.items()}


def _real(symbol: Term, is_function: bool) -> Expr:
    name = vector_name(symbol.data) if symbol.op is Op.VEC else symbol.data
    return (sympy.Function if is_function else sympy.Symbol)(name, real=True)


def to_sympy(term: Term, variables: Mapping[Term, tuple[Term, ...]], named: Named = _real) -> Expr:
    """The term unevaluated, so that x/x and 9^9^9 stay as written."""

    def written(node: Term) -> Expr:
        if node == TRUE and node is not term:
            return sympy.true
        if is_symbol(node):
            is_function = node in variables
            head = named(node, is_function)
            is_applied = isinstance(head, sympy.FunctionClass)
            return head(*map(written, variables[node])) if is_applied else head
        if node.op is Op.BASIS:
            polar = _POLAR.get(node.data)
            return polar(written(sym("θ"))) if polar else objects.FIXED_BASIS[node.data]
        if node.op is Op.CALL and is_symbol(node.args[0]):
            return named(node.args[0], True)(*map(written, node.args[1:]))
        if node.op is Op.CALL and (own := variables.get(function_of(node))):
            points = (tuple(map(written, each)) for each in (own, node.args[1:]))
            return sympy.Subs(written(node.args[0]), *points)
        if node.op is Op.COLUMN and term.has(Op.VEC, Op.BASIS):
            return objects.from_components(map(written, node.args))
        return _applied(node, list(map(written, node.args)))

    return written(term)


def _applied(term: Term, args: list[Expr]) -> Expr:
    try:
        expr = _WRITERS[term.op](term, *args) if term.op in _WRITERS else None
    except (TypeError, ValueError):  # how SymPy refuses arguments
        expr = None
    if expr is None:
        raise ReadError("no sympy", term.data or term.op, *(term.span or (0, 0)))
    return expr


def evaluated(expr: Expr) -> Expr:
    """As SymPy would have built it, except that a relation stays one."""
    if not expr.args or _is_unit(expr) or isinstance(expr, sympy.MatrixBase):
        return expr
    args = map(evaluated, expr.args)
    return expr.func(*args, evaluate=False) if expr.is_Relational else expr.func(*args)


def _is_unit(expr: Expr) -> bool:
    return hasattr(expr, "scale_factor")


def _unit(term: Term) -> Expr:
    """SymPy's unit if it goes by the same symbol, and else the value in base units."""
    from sympy.physics import units

    same: Expr = getattr(units, term.data, None)
    if _is_unit(same) and str(same.abbrev) == term.data and not same.is_physical_constant:
        return same
    value = unit(term.data)
    bases = (getattr(units, base) ** sympy.Rational(n) for base, n in value.dimension.items())
    size = sympy.Mul(sympy.Rational(value.factor), sympy.pi**value.pi_power, *bases)
    return None if value.offset or value.is_logarithmic else size


def _two_factors(term: Term, left: Expr, right: Expr) -> Expr:
    if not all(sort_of(each, {}) is Sort.VECTOR for each in term.args):
        return _product(term, left, right)
    if not term.has(Op.VEC, Op.BASIS):
        return None
    return (objects.Dot if term.op is Op.CDOT else objects.Cross)(left, right)


def _approximate(term: Term, left: Expr, right: Expr) -> Expr:
    return objects.Approx(left, sympy.nfloat(evaluated(right)) if is_value(term.args[1]) else right)


def _product(_: Term, *factors: Expr) -> Expr:
    has_a_matrix = any(getattr(each, "is_Matrix", False) for each in factors)
    return (sympy.MatMul if has_a_matrix else sympy.Mul)(*factors, evaluate=False)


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
    if term.data in _OF_A_MATRIX:
        return _OF_A_MATRIX[term.data](*args)
    if term.data == "norm":
        return sympy.sqrt(objects.Dot(*args, *args))
    return FUNCTIONS[term.data](*args, evaluate=False) if term.data in FUNCTIONS else None


def _matrix(term: Term, *entries: Expr) -> Expr:
    rows = int(term.data.split()[1])
    matrix = sympy.ImmutableMatrix(rows, len(entries) // rows, entries)
    return sympy.Determinant(matrix) if term.data.startswith("vmatrix") else matrix


def _relation(term: Term, left: Expr, right: Expr) -> Expr:
    return sympy.Rel(left, right, _RELATIONS[term.op], evaluate=False)


# Each takes the term and its converted arguments, and gives None where SymPy has no equal.
_WRITERS: dict[Op, Callable[..., Expr]] = {
    Op.NUM: lambda term: sympy.Rational(Fraction(term.data)),
    Op.CONST: _CONSTANTS.get,
    Op.ADD: lambda _, *parts: sympy.Add(*parts, evaluate=False),
    Op.NEG: lambda term, value: -value if value.is_Rational else _product(term, -1, value),
    **dict.fromkeys((Op.MUL, Op.QUANTITY), _product),
    **dict.fromkeys((Op.CDOT, Op.TIMES, Op.CROSS), _two_factors),
    Op.DIV: lambda term, top, bottom: _product(term, top, _power(term, bottom, -1)),
    Op.POW: _power,
    Op.ROOT: _root,
    Op.FN: _function,
    Op.DIFFERENTIAL: lambda _, body: objects.Differential(body),
    Op.BRACKET: lambda _, body, x, low, high: sympy.Subs(body, x, high) - sympy.Subs(body, x, low),
    Op.UNIT: _unit,
    Op.APPROX: _approximate,
    Op.DERIV: lambda _, body, variable, order: sympy.Derivative(body, (variable, order)),
    Op.PARTIAL: lambda _, body, variable, *held: None if held else sympy.Derivative(body, variable),
    Op.INTEGRAL: lambda _, body, *limits: sympy.Integral(body, limits),
    Op.ANTIDERIVATIVE: lambda _, body, variable: sympy.Integral(body, variable),
    Op.SUM: lambda _, body, *limits: sympy.Sum(body, limits),
    Op.PRODUCT: lambda _, body, *limits: sympy.Product(body, limits),
    Op.LIMIT: lambda term, *args: sympy.Limit(*args, term.data or "+-"),
    Op.AT: lambda _, *args: sympy.Subs(*args),
    Op.COLUMN: lambda term, *entries: sympy.ImmutableMatrix([entries] if term.data else entries),
    Op.MATRIX: _matrix,
    Op.PIECEWISE: lambda _, *parts: sympy.Piecewise(*zip(parts[::2], parts[1::2], strict=True)),
    Op.ORDER: lambda term, scale: sympy.Order(scale) if term.data == "O" else None,
    Op.AND: lambda _, *parts: sympy.And(*parts, evaluate=False),
    Op.OR: lambda _, *parts: sympy.Or(*parts, evaluate=False),
    **dict.fromkeys(_RELATIONS, _relation),
}
