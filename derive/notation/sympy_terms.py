"""SymPy expressions to terms, in the order a physicist writes them, and terms to SymPy."""

from __future__ import annotations

from fractions import Fraction
from functools import lru_cache
from typing import Any

import sympy
from sympy.core.function import AppliedUndef

from derive.notation.errors import ReadError
from derive.notation.vocabulary import KEYBOARD_GREEK
from derive.terms import term as terms
from derive.terms.operators import Op
from derive.terms.term import Term, fn, joined, make, number, sym

Expr = Any
_RELATIONS = {"==": Op.EQ, "!=": Op.NE, "<": Op.LT, "<=": Op.LE, ">": Op.GT, ">=": Op.GE}
_NAMES = {
    "log": "ln",
    "Abs": "abs",
    "conjugate": "conj",
    "ceiling": "ceil",
    "Max": "max",
    "Min": "min",
    "Mod": "mod",
}
_CONSTANTS = {
    sympy.pi: terms.PI,
    sympy.E: terms.EULER,
    sympy.I: terms.IMAGINARY,
    sympy.oo: terms.INFINITY,
}
_SIGNS = (
    ("positive", Op.GT),
    ("negative", Op.LT),
    ("nonnegative", Op.GE),
    ("nonpositive", Op.LE),
    ("nonzero", Op.NE),
)


@lru_cache(maxsize=4096)
def _name(name: str) -> str:
    """theta0, theta_0 and \\theta_{0} are all θ_0."""
    stem, _, subscript = name.replace("\\", "").replace("{", "").replace("}", "").partition("_")
    letters = stem.rstrip("0123456789")
    if letters and letters != stem and not subscript:
        stem, subscript = letters, stem[len(letters) :]
    stem, subscript = KEYBOARD_GREEK.get(stem, stem), KEYBOARD_GREEK.get(subscript, subscript)
    return f"{stem}_{subscript}" if subscript else stem


class FromSympy:
    """Converts expressions, and gathers what their symbols declare: signs and dependence."""

    def __init__(self, ordered: bool = True) -> None:
        self.ordered = ordered  # needless when nothing will be printed
        self.declared: dict[Term, None] = {}
        self._variables: dict[str, tuple[Term, ...]] = {}
        self._done: dict[Expr, Term] = {}

    def __call__(self, expr: Expr) -> Term:
        if isinstance(expr, sympy.Basic) and not expr.is_Matrix:
            if expr not in self._done:
                self._done[expr] = self._converted(expr)
            return self._done[expr]
        if isinstance(expr, bool | int | float | Fraction):
            return self(sympy.S(expr))
        if isinstance(expr, sympy.MatrixBase) and 1 in expr.shape:
            return make(Op.COLUMN, *map(self, expr))
        raise TypeError(f"expected text or a SymPy expression, not {type(expr).__name__}")

    def _converted(self, expr: Expr) -> Term:
        if expr.is_Symbol:
            if expr._assumptions.get("real") is False:  # also what a non-commutative one says
                raise ReadError("unexpected", "a symbol that is not real", 0, 0, str(expr))
            return self._declare(
                sym(_name(expr.name) + (f"_{expr.dummy_index}" if expr.is_Dummy else "")), expr
            )
        if expr.is_Rational:
            return number(expr.p if expr.q == 1 else Fraction(expr.p, expr.q))
        if expr.is_Float:
            size = abs(float(f"{float(expr):.15g}"))
            if not (1e-300 < size < 1e300 or expr.is_zero):
                raise ReadError("limit", "floats from 1e-300 to 1e300", 0, 0, str(expr))
            digits = Term(Op.NUM, data=repr(size))
            return make(Op.NEG, digits) if expr < 0 else digits
        if expr.is_Add:
            parts = list(map(self, expr.args))
            return joined(Op.ADD, sorted(parts, key=_place_in_sum) if self.ordered else parts)
        if expr.is_Mul or expr.is_Pow:
            return self._product(expr)
        if isinstance(expr, AppliedUndef):
            return self._function(expr)
        if expr.is_Derivative:
            return self._derivative(expr)
        if expr.is_Relational:
            return make(_RELATIONS[expr.rel_op], self(expr.lhs), self(expr.rhs))
        if expr in _CONSTANTS or expr is sympy.S.NegativeInfinity:
            return _CONSTANTS.get(expr) or make(Op.NEG, terms.INFINITY)
        if expr is sympy.true or expr is sympy.false:
            return make(Op.EQ, terms.ZERO, number(int(expr is sympy.false)))
        if isinstance(expr, sympy.And | sympy.Or):
            return make(Op.AND if isinstance(expr, sympy.And) else Op.OR, *map(self, expr.args))
        return self._operator(expr)

    def _operator(self, expr: Expr) -> Term:
        if isinstance(expr, sympy.Integral | sympy.Sum | sympy.Product):
            body = self(expr.function)
            for limits in expr.limits:
                body = make(
                    Op(type(expr).__name__.lower()) if len(limits) == 3 else Op.ANTIDERIVATIVE,
                    body,
                    *map(self, limits),
                )
            return body
        if isinstance(expr, sympy.Limit):
            side = str(expr.args[3])
            return Term(
                Op.LIMIT,
                tuple(map(self, expr.args[:3])),
                side if len(side) == 1 and expr.args[2].is_finite else "",
            )
        if isinstance(expr, sympy.Subs):
            body = self(expr.expr)
            for variable, value in zip(expr.variables, expr.point, strict=True):
                body = make(Op.AT, body, self(variable), self(value))
            return body
        if isinstance(expr, sympy.UnevaluatedExpr):
            return self(expr.args[0])
        name = type(expr).__name__
        if name == "exp":
            return make(Op.POW, terms.EULER, self(expr.args[0]))
        if (expr.is_Function and not expr.is_Piecewise) or name in ("Max", "Min"):
            return fn(
                _NAMES.get(name, name) if len(expr.args) == 1 or name != "log" else name,
                *map(self, expr.args),
            )
        raise ReadError("unexpected", name, 0, 0, str(expr))

    def _declare(self, symbol: Term, expr: Expr) -> Term:
        facts = expr._assumptions  # those stated; asking is_positive would search for more
        op = next((op for name, op in _SIGNS if facts.get(name)), None)
        if op:
            self.declared[make(op, symbol, terms.ZERO)] = None
        if facts.get("integer"):
            self.declared[make(Op.INTEGER, symbol)] = None
        return symbol

    def _function(self, expr: Expr) -> Term:
        symbol, arguments = sym(_name(expr.func.__name__)), tuple(map(self, expr.args))
        if (
            all(argument.op == Op.SYM for argument in arguments)
            and self._variables.setdefault(symbol.data, arguments) == arguments
        ):
            self.declared[make(Op.DEPENDS, symbol, *arguments)] = None
            return self._declare(symbol, expr)
        return make(Op.CALL, symbol, *arguments)

    def _derivative(self, expr: Expr) -> Term:
        body = self(expr.expr)
        for variable, count in expr.variable_count:
            along, own = (
                self(variable),
                self._variables.get(body.data if body.op == Op.SYM else "", ()),
            )
            if (
                isinstance(expr.expr, AppliedUndef)
                and len(expr.expr.args) > 1
                and variable in expr.expr.args
            ):
                for _ in range(count):
                    body = make(Op.PARTIAL, body, along)
                continue
            if variable not in expr.expr.args and not expr.expr.has(
                variable
            ):  # SymPy's own meaning: a symbol is a constant
                return terms.ZERO
            style = (
                ""
                if body.op != Op.SYM
                else "dot"
                if along == sym("t")
                else "prime"
                if own == (along,)
                else ""
            )
            body = terms.derivative(body, along, int(count), style)
        return body

    def _product(self, expr: Expr) -> Term:
        above: list[Term] = []
        below: list[Term] = []
        negative = False
        for factor in expr.args if expr.is_Mul else (expr,):
            if factor.is_Rational:
                negative ^= factor.p < 0
                above += [number(abs(factor.p))] if abs(factor.p) != 1 else []
                below += [number(factor.q)] if factor.q != 1 else []
            elif factor.is_Pow:
                inverse = factor.exp.is_Rational and factor.exp.p < 0
                (below if inverse else above).append(self._power(factor.base, factor.exp, inverse))
            else:
                above.append(self(factor))
        if self.ordered:
            above.sort(key=_place_in_product)
            below.sort(key=_place_in_product)
        sums = (
            [part for part in above if part.op == Op.ADD]
            if below and all(part.op != Op.ADD for part in below)
            else []
        )
        rest = [part for part in above if part not in sums]
        if sums and rest:  # k/(2p) (e² - 1)
            result = make(Op.MUL, make(Op.DIV, joined(Op.MUL, rest), joined(Op.MUL, below)), *sums)
        else:
            result = (
                make(Op.DIV, joined(Op.MUL, above), joined(Op.MUL, below))
                if below
                else joined(Op.MUL, above)
            )
        return make(Op.NEG, result) if negative else result

    def _power(self, base: Expr, exponent: Expr, inverse: bool) -> Term:
        if not exponent.is_Rational:
            return make(Op.POW, self(base), self(exponent))
        count, parts = -exponent.p if inverse else exponent.p, exponent.q
        if count == 1 and parts <= 2:
            return self(base) if parts == 1 else make(Op.ROOT, self(base), terms.TWO)
        if parts > 1 and base.is_negative:
            raise ReadError("unexpected", "a complex root", 0, 0, str(base**exponent))
        return make(Op.POW, self(base), number(count if parts == 1 else Fraction(count, parts)))


def _order(term: Term) -> int:
    return int(term.args[2].data) if term.op == Op.DERIV else max(map(_order, term.args), default=0)


def _place_in_sum(term: Term) -> tuple[object, ...]:
    """Positive terms first; then the highest derivative; 1 before e cos θ."""
    names = [node.data for node in term if node.op in (Op.SYM, Op.FN)]
    return term.op == Op.NEG, -_order(term), term.has(Op.FN), names


def _place_in_product(term: Term) -> tuple[object, ...]:
    """Numbers, π, G, masses, other constants, variables, derivatives, functions, brackets."""
    base = term.args[0] if term.op == Op.POW and term.args[0] != terms.EULER else term
    rank = {"num": 0, "const": 1, "sym": 3, "deriv": 4, "root": 5, "add": 8}.get(base.op, 6)
    name = base.data if base.op == Op.SYM else ""
    return (
        rank,
        name[:1] != "G",
        name[:1] != "M",
        name[:1] != "m",
        name[:1] in tuple("rtuvwxyz"),
        _order(base),
        name.lower(),
    )


def to_sympy(term: Term, variables: dict[Term, tuple[Term, ...]]) -> Expr:
    """The term unevaluated, so that x/x and 9^9^9 stay as written."""

    def of(node: Term) -> Expr:
        op, args = node.op, [of(arg) for arg in node.args]
        match op:
            case Op.NUM:
                return sympy.Rational(Fraction(node.data))
            case Op.SYM if node in variables:
                return sympy.Function(node.data, real=True)(*map(of, variables[node]))
            case Op.SYM:
                return sympy.Symbol(node.data, real=True)
            case Op.CONST:
                return next(key for key, value in _CONSTANTS.items() if value == node)
            case Op.ADD:
                return sympy.Add(*args, evaluate=False)
            case Op.NEG:
                return -args[0] if args[0].is_Rational else sympy.Mul(-1, args[0], evaluate=False)
            case Op.MUL | Op.CDOT | Op.TIMES:
                return sympy.Mul(*args, evaluate=False)
            case Op.DIV:
                return sympy.Mul(args[0], sympy.Pow(args[1], -1, evaluate=False), evaluate=False)
            case Op.POW | Op.ROOT:
                return sympy.Pow(args[0], args[1] if op == Op.POW else 1 / args[1], evaluate=False)
            case Op.FN if node.data == "log10":
                return sympy.log(args[0], 10, evaluate=False)
            case Op.FN if hasattr(
                sympy, name := next((k for k, v in _NAMES.items() if v == node.data), node.data)
            ):
                return getattr(sympy, name)(*args, evaluate=False)
            case Op.DERIV | Op.PARTIAL if op == Op.DERIV or len(args) == 2:
                return sympy.Derivative(args[0], (args[1], args[2] if op == Op.DERIV else 1))
            case Op.CALL if node.args[0].op == Op.SYM:
                return sympy.Function(node.args[0].data, real=True)(*args[1:])
            case Op.INTEGRAL | Op.ANTIDERIVATIVE | Op.SUM | Op.PRODUCT:
                return {"sum": sympy.Sum, "product": sympy.Product}.get(op, sympy.Integral)(
                    args[0], tuple(args[1:])
                )
            case Op.LIMIT:
                return sympy.Limit(*args, node.data or "+-")
            case Op.AT:
                return sympy.Subs(*args)
            case Op.COLUMN:
                return sympy.ImmutableMatrix(args)
            case Op.AND | Op.OR:
                return (sympy.And if op == Op.AND else sympy.Or)(*args, evaluate=False)
            case _ if op in _RELATIONS.values():
                return sympy.Rel(
                    *args, next(k for k, v in _RELATIONS.items() if v == op), evaluate=False
                )
        raise ReadError("no sympy", node.data or op, *(node.span or (0, 0)))

    return of(term)
