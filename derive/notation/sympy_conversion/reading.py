"""SymPy expressions as terms. What a term cannot say exactly is refused by name."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping
from fractions import Fraction
from functools import lru_cache

import sympy
from mpmath.libmp import prec_to_dps, to_str
from sympy.core.function import AppliedUndef
from sympy.core.relational import Relational

from derive.notation.errors import MAX_DIGITS, MAX_ORDER, ReadError
from derive.notation.lexing.unit_text import unit_of
from derive.notation.parsing.sets import membership
from derive.notation.sympy_conversion import objects
from derive.notation.sympy_conversion.ordering import place_in_product, place_in_sum
from derive.notation.sympy_conversion.symbols import assumed, symbol_named
from derive.notation.sympy_conversion.tables import (
    CONSTANTS,
    FUNCTIONS,
    OF_A_MATRIX,
    RELATIONS,
    Expr,
)
from derive.terms.building import TRUE, basis
from derive.terms.operators import EXPLICIT, FAMILY, ROW, UNION, Op
from derive.terms.term import (
    EULER,
    MINUS_INFINITY,
    ONE,
    TWO,
    ZERO,
    Term,
    derivative,
    fn,
    function_of,
    is_symbol,
    joined,
    make,
    number,
    sym,
)

_FUNCTION_NAMES = {function: name for name, function in FUNCTIONS.items()}
_FIXED = {type(constant): term for constant, term in CONSTANTS.items()} | {
    type(-sympy.oo): MINUS_INFINITY,
    type(sympy.true): TRUE,
    type(sympy.false): make(Op.EQ, ZERO, ONE),
}
_BINDERS = {sympy.Integral: Op.INTEGRAL, sympy.Sum: Op.SUM, sympy.Product: Op.PRODUCT}
_OWN = {
    objects.Dot: Op.CDOT,
    objects.Cross: Op.CROSS,
    objects.Differential: Op.DIFFERENTIAL,
    objects.Approx: Op.APPROX,
}
_LARGEST = 10**MAX_DIGITS


def _refusal(key: str, detail: object, expr: Expr) -> ReadError:
    return ReadError(key, str(detail), 0, 0, str(expr))


def _number(value: int | Fraction) -> Term:
    if abs(value.numerator) >= _LARGEST or value.denominator >= _LARGEST:
        raise ReadError("limit", f"{MAX_DIGITS} digits", 0, 0)
    return number(value)


class FromSympy:
    """Converts expressions, and gathers what their symbols declare: signs and dependence."""

    def __init__(
        self, ordered: bool = True, functions: Mapping[Term, tuple[Term, ...]] | None = None
    ) -> None:
        """A script gives its `functions`; its derivatives then mean what they would in text."""
        self.ordered = ordered  # needless when nothing will be printed
        self.declared: dict[Term, None] = {}
        self.objects: dict[Term, Expr] = {}  # the user's own symbols and function classes
        self._is_scripted = functions is not None
        self._variables = dict(functions or {})
        self._owners: dict[Term, tuple[object, ...]] = {}  # what each name stands for
        self._done: dict[Expr, Term] = {}

    def __call__(self, expr: Expr) -> Term:
        if hasattr(type(expr), "_sympy_"):
            expr = expr._sympy_()
        if isinstance(expr, bool | int | float | Fraction):
            expr = sympy.S(expr)
        elif isinstance(expr, sympy.MatrixBase):
            expr = expr.as_immutable()
        elif not isinstance(expr, sympy.Basic):
            raise TypeError(f"expected text or a SymPy expression, not {type(expr).__name__}")
        try:
            return self._term(expr)
        except RecursionError:
            raise ReadError("sympy depth", "", 0, 0) from None

    def _term(self, expr: Expr) -> Term:
        term = self._done.get(expr)
        if term is None:
            term = self._done[expr] = _rule_for(expr.__class__)(self, expr)
        return term

    def _terms(self, exprs: Expr) -> tuple[Term, ...]:
        return tuple(map(self._term, exprs))

    def _named(self, name: str, expr: Expr, kind: object) -> Term:
        """The symbol for a name, which no other symbol or function may share."""
        symbol = symbol_named(name)
        facts = assumed(symbol, expr)
        owner = (name, kind, facts)
        if self._owners.setdefault(symbol, owner) != owner:
            raise _refusal("sympy name", symbol.data, expr)
        self.objects[symbol] = expr.func if isinstance(expr, AppliedUndef) else expr
        for fact in facts:
            self.declared[fact] = None
        return symbol

    def _symbol(self, expr: Expr) -> Term:
        return self._named(
            f"{expr.name}_{expr.dummy_index}" if expr.is_Dummy else expr.name, expr, None
        )

    def _indexed(self, expr: Expr) -> Term:
        label = ",".join(map(str, expr.indices)).replace(" ", "").replace("*", "")
        if not re.fullmatch(r"[\w,+-]+", label):
            return self._unknown(expr)
        self._terms(each for index in expr.indices for each in sorted(index.free_symbols, key=str))
        return self._named(f"{expr.base.name}_{label}", expr, "indexed")

    def _function(self, expr: Expr) -> Term:
        arguments = self._terms(expr.args)
        symbol = self._named(expr.func.__name__, expr, len(arguments))
        are_variables = len({each for each in arguments if each.op == Op.SYM}) == len(arguments)
        if are_variables and self._variables.setdefault(symbol, arguments) == arguments:
            self.declared[make(Op.DEPENDS, symbol, *arguments)] = None
            return symbol
        return make(Op.CALL, symbol, *arguments)

    def _rational(self, expr: Expr) -> Term:
        return _number(expr.p if expr.q == 1 else Fraction(expr.p, expr.q))

    def _float(self, expr: Expr) -> Term:
        """With all the digits of its precision, and no others."""
        if not (1e-300 < abs(float(expr)) < 1e300 or expr.is_zero):
            raise _refusal("limit", "floats from 1e-300 to 1e300", expr)
        if prec_to_dps(expr._prec) > MAX_DIGITS:
            raise ReadError("limit", f"{MAX_DIGITS} digits", 0, 0)
        text = to_str(expr._mpf_, prec_to_dps(expr._prec))
        digits = Term(Op.NUM, data=re.sub(r"\.0(?=e)", "", text.lstrip("-")))
        return make(Op.NEG, digits) if text[0] == "-" else digits

    def _fixed(self, expr: Expr) -> Term:
        return _FIXED[type(expr)]

    def _add(self, expr: Expr) -> Term:
        parts = list(map(self._term, expr.args))
        return joined(Op.ADD, sorted(parts, key=place_in_sum) if self.ordered else parts)

    def _product(self, expr: Expr) -> Term:
        if expr.is_Mul and (quantity := self._quantity(expr)):
            return quantity
        above: list[Term] = []
        below: list[Term] = []
        negative = False
        for factor in expr.args if expr.is_Mul else (expr,):
            if factor.is_Rational:
                negative ^= factor.p < 0
                above += [_number(abs(factor.p))] if abs(factor.p) != 1 else []
                below += [_number(factor.q)] if factor.q != 1 else []
            elif factor.is_Pow:
                base, exponent = factor.args
                inverse = exponent.is_Rational and exponent.p < 0
                (below if inverse else above).append(self._power(base, exponent, inverse))
            else:
                above.append(self._term(factor))
        if self.ordered:
            above.sort(key=place_in_product)
            below.sort(key=place_in_product)
        result = _quotient(above, below) if below else joined(Op.MUL, above)
        return Term(Op.NEG, (result,)) if negative else result

    def _quantity(self, expr: Expr) -> Term | None:
        """A product with units among its factors."""
        powers = [factor.as_base_exp() for factor in expr.args]
        measured = [(base, n) for base, n in powers if _is_unit(type(base)) and n.is_Integer]
        if not measured:
            return None
        units = [
            make(Op.POW, unit, number(n.p)) if n != 1 else unit
            for base, n in sorted(measured, key=lambda pair: -pair[1].p)
            for unit in self._unit(base).args[1:]
        ]
        value = self._term(expr / sympy.Mul(*(base**n for base, n in measured)))
        return make(Op.QUANTITY, value, joined(Op.MUL, units))

    def _power(self, base: Expr, exponent: Expr, inverse: bool) -> Term:
        if not exponent.is_Rational:
            return Term(Op.POW, (self._term(base), self._term(exponent)))
        count, parts = -exponent.p if inverse else exponent.p, exponent.q
        if count == 1 and parts <= 2:
            return self._term(base) if parts == 1 else make(Op.ROOT, self._term(base), TWO)
        if parts > 1 and base.is_negative:
            raise _refusal(
                "unexpected", "a complex root", sympy.Pow(base, exponent, evaluate=False)
            )
        power = _number(count if parts == 1 else Fraction(count, parts))
        return Term(Op.POW, (self._term(base), power))

    def _known_function(self, expr: Expr) -> Term:
        name = _FUNCTION_NAMES[type(expr)]
        is_reversed = name == "cos" and self.ordered and _leads_with_a_constant(expr.args[0])
        arguments = self._terms([-expr.args[0]] if is_reversed else expr.args)
        if name == "exp":
            return make(Op.POW, EULER, *arguments)
        return fn("log" if name == "ln" and len(arguments) == 2 else name, *arguments)

    def _relation(self, expr: Expr) -> Term:
        return Term(RELATIONS[expr.rel_op], self._terms(expr.args))

    def _own(self, expr: Expr) -> Term:
        return Term(_OWN[type(expr)], self._terms(expr.args))

    def _polar(self, expr: Expr) -> Term:
        if self._term(expr.args[0]) != sym("θ"):
            return self._unknown(expr)
        return basis("r" if isinstance(expr, objects.Radial) else "θ")

    def _unit(self, expr: Expr) -> Term:
        names = (str(expr.abbrev), str(expr.name))
        is_constant = getattr(expr, "is_physical_constant", False)
        unit = None if is_constant else next(filter(None, map(unit_of, names)), None)
        return make(Op.QUANTITY, ONE, unit) if unit else self._unknown(expr)

    def _connective(self, expr: Expr) -> Term:
        return Term(Op.AND if isinstance(expr, sympy.And) else Op.OR, self._terms(expr.args))

    def _derivative(self, expr: Expr) -> Term:
        inner, *steps = expr.args
        body = self._term(inner)
        if _is_of_a_value(body, expr):
            (variable,) = self._variables.get(body.args[0], body.args[1:])
            rate = derivative(body.args[0], variable, expr.derivative_count.p, "prime")
            return body.with_args((rate, body.args[1]))
        for variable, count in (step.args for step in steps):
            if not count.is_Integer or count.p > MAX_ORDER:
                raise _refusal("limit", f"derivatives of order {MAX_ORDER}", expr)
            along = self._term(variable)
            if not (self._is_scripted or _holds(inner, variable)) and inner.free_symbols:
                raise _refusal("sympy constant", variable, expr)
            if self._is_partial(inner, variable):
                for _ in range(count.p):
                    body = Term(Op.PARTIAL, (body, along), "" if self._is_scripted else EXPLICIT)
            else:
                body = derivative(body, along, count.p, self._style(body, along))
        return body

    def _is_partial(self, body: Expr, variable: Expr) -> bool:
        """Whether SymPy holds something fixed that would otherwise change with the variable."""
        if variable.is_Symbol:
            return _is_one_of_several(body, variable)
        if self._is_scripted and not _holds(body, variable):
            return True  # of a name, such as a Lagrangian's
        moves_otherwise = any(_holds(body, each, variable) for each in variable.free_symbols)
        return moves_otherwise or not isinstance(variable, AppliedUndef)

    def _style(self, body: Term, along: Term) -> str:
        if not is_symbol(body):
            return ""
        if along.data == "t":
            return "dot"
        return "prime" if self._variables.get(body) == (along,) else ""

    def _binder(self, expr: Expr) -> Term:
        body = self._term(expr.function)
        for limits in expr.limits:
            if len(limits) == 2:  # an antiderivative at one point
                return self._unknown(expr)
            op = _BINDERS[type(expr)] if len(limits) == 3 else Op.ANTIDERIVATIVE
            is_indexed = any(each.has(limits[0]) for each in expr.atoms(sympy.Indexed))
            parts = (body, *self._terms(limits))
            body = Term(Op.SEQUENCE, parts, op) if is_indexed else Term(op, parts)
        return body

    def _limit(self, expr: Expr) -> Term:
        side = str(expr.args[3])
        one_sided = len(side) == 1 and not expr.args[2].is_infinite
        if any(each.has(expr.args[1]) for each in expr.atoms(sympy.Indexed)):
            return Term(Op.SEQUENCE, self._terms(expr.args[:3]), Op.LIMIT)
        return Term(Op.LIMIT, self._terms(expr.args[:3]), side if one_sided else "")

    def _substitution(self, expr: Expr) -> Term:
        if len(expr.variables) > 1 and expr.point.has(*expr.variables):  # the order would matter
            return self._unknown(expr)
        body = self._term(expr.expr)
        if body.op is Op.CALL and body.args[1:] == self._terms(expr.variables):
            return make(Op.CALL, body.args[0], *self._terms(expr.point))
        if self._variables.get(function_of(body)) == self._terms(expr.variables):
            return make(Op.CALL, body, *self._terms(expr.point))
        for pair in zip(expr.variables, expr.point, strict=True):
            body = make(Op.AT, body, *self._terms(pair))
        return body

    def _unevaluated(self, expr: Expr) -> Term:
        return self._term(expr.args[0])

    def _matrix(self, expr: Expr) -> Term:
        if 0 in expr.shape:
            return self._unknown(expr)
        if 1 in expr.shape:
            return Term(Op.COLUMN, self._terms(expr), ROW * (expr.cols > 1))
        return Term(Op.MATRIX, self._terms(expr), f"pmatrix {expr.rows}")

    def _piecewise(self, expr: Expr) -> Term:
        return Term(Op.PIECEWISE, self._terms(part for case in expr.args for part in case.args))

    def _order(self, expr: Expr) -> Term:
        if len(expr.variables) != 1:
            return self._unknown(expr)
        order = Term(Op.ORDER, (self._term(expr.expr),), "O")
        base, exponent = expr.expr.as_base_exp()
        goes_without_saying = (
            expr.variables == (base,) and expr.point == (0,) and exponent.is_positive
        )
        is_plain = goes_without_saying and str(base) != "n"
        return (
            order
            if is_plain
            else make(Op.NEAR, order, *self._terms((*expr.variables, *expr.point)))
        )

    def _matrix_symbol(self, expr: Expr) -> Term:
        if expr.rows != expr.cols:
            return self._unknown(expr)
        symbol = sym("I") if expr.is_Identity else symbol_named(expr.name)
        self.objects[symbol] = expr
        if not expr.is_Identity:
            self.declared[make(Op.SQUARE, symbol, self._term(expr.rows))] = None
        return symbol

    def _of_matrices(self, expr: Expr) -> Term:
        """In the order in which they stand."""
        parts = self._terms(expr.args)
        if type(expr) in OF_A_MATRIX:
            return fn(OF_A_MATRIX[type(expr)], *parts)
        return joined(
            Op.ADD if expr.is_MatAdd else Op.MUL if expr.is_MatMul else Op.POW, list(parts)
        )

    def _member(self, expr: Expr) -> Term:
        return membership(self._term(expr.args[0]), self._set(expr.args[1]))

    def _set(self, expr: Expr) -> Term:
        if expr.is_Union:
            return Term(Op.SET, tuple(map(self._set, expr.args)), UNION)
        if expr.is_Interval:
            closed = f"{int(not expr.left_open)}{int(not expr.right_open)}"
            return Term(Op.INTERVAL, self._terms(expr.args[:2]), closed)
        if isinstance(expr, sympy.ImageSet) and expr.base_sets == (sympy.Integers,):
            counter = sympy.Symbol("k")
            return Term(Op.SET, self._terms((counter, expr.lamda(counter))), FAMILY)
        return (
            Term(Op.SET, self._terms(expr.args), "{}") if expr.is_FiniteSet else self._unknown(expr)
        )

    def _unknown(self, expr: Expr) -> Term:
        raise _refusal("sympy object", type(expr).__name__, expr)


_Rule = Callable[[FromSympy, Expr], Term]
# The first class that an expression belongs to gives its rule.
_RULES: list[tuple[Expr, _Rule]] = [
    (sympy.MatrixBase, FromSympy._matrix),
    ((sympy.MatrixSymbol, sympy.Identity), FromSympy._matrix_symbol),
    ((sympy.MatAdd, sympy.MatMul, sympy.MatPow, *OF_A_MATRIX), FromSympy._of_matrices),
    (sympy.MatrixExpr, FromSympy._unknown),
    (sympy.Contains, FromSympy._member),
    (sympy.Symbol, FromSympy._symbol),
    (sympy.Rational, FromSympy._rational),
    (sympy.Float, FromSympy._float),
    (tuple(_FIXED), FromSympy._fixed),
    (sympy.Add, FromSympy._add),
    ((sympy.Mul, sympy.Pow), FromSympy._product),
    (AppliedUndef, FromSympy._function),
    (sympy.Derivative, FromSympy._derivative),
    (tuple(_OWN), FromSympy._own),
    ((objects.Radial, objects.Transverse), FromSympy._polar),
    (Relational, FromSympy._relation),
    ((sympy.And, sympy.Or), FromSympy._connective),
    (sympy.Limit, FromSympy._limit),
    (sympy.Subs, FromSympy._substitution),
    (sympy.UnevaluatedExpr, FromSympy._unevaluated),
    (sympy.Indexed, FromSympy._indexed),
    (sympy.Piecewise, FromSympy._piecewise),
    (sympy.Order, FromSympy._order),
]


def _leads_with_a_constant(angle: Expr) -> bool:
    """SymPy turns cos(θ - θ₀) round."""
    varying = [each for each in angle.args if each.has(AppliedUndef)] if angle.is_Add else []
    return bool(varying) and all(each.could_extract_minus_sign() for each in varying)


def _is_unit(kind: type) -> bool:
    """By name, since importing SymPy's units takes time."""
    return kind.__module__ == "sympy.physics.units.quantities"


@lru_cache(maxsize=512)
def _rule_for(kind: type) -> _Rule:
    if kind in _FUNCTION_NAMES:
        return FromSympy._known_function
    if _is_unit(kind):
        return FromSympy._unit
    if kind in _BINDERS:
        return FromSympy._binder
    return next((rule for base, rule in _RULES if issubclass(kind, base)), FromSympy._unknown)


def _quotient(above: list[Term], below: list[Term]) -> Term:
    """Sums and vectors stand beside a simple fraction: k/(2p) (e² - 1)."""
    is_simple = all(part.op != Op.ADD for part in below)
    beside = [p for p in above if (p.op is Op.ADD and is_simple) or p.op in (Op.VEC, Op.BASIS)]
    rest = [part for part in above if part not in beside]
    if not rest and not any(part.has(Op.VEC, Op.BASIS) for part in beside):
        beside, rest = [], above
    return joined(Op.MUL, [make(Op.DIV, joined(Op.MUL, rest), joined(Op.MUL, below)), *beside])


def _holds(expr: Expr, part: Expr, skipped: Expr = None) -> bool:
    """Whether `part` occurs in `expr`, outside any occurrence of `skipped`."""
    if expr is part or (type(expr) is type(part) and expr == part):
        return True
    if type(expr) is type(skipped) and expr == skipped:
        return False
    return any(_holds(each, part, skipped) for each in expr.args)


def _is_one_of_several(function: Expr, variable: Expr) -> bool:
    """Whether a variable is one of several arguments, and is in no other."""
    if len(function.args) < 2 or not isinstance(function, AppliedUndef):
        return False
    return variable in function.args and sum(_holds(each, variable) for each in function.args) == 1


def _is_of_a_value(body: Term, expr: Expr) -> bool:
    """SymPy writes U′(r₀) as the derivative of U(r₀) in r₀."""
    is_a_value = body.op is Op.CALL and len(body.args) == 2 and isinstance(expr.expr, AppliedUndef)
    is_small = expr.derivative_count.is_Integer and expr.derivative_count <= MAX_ORDER
    return is_a_value and is_small and set(expr._wrt_variables) == set(expr.expr.args)
