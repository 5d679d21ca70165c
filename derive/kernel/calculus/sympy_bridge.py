"""Asking SymPy for antiderivatives, which are checked, and for numerical series, which are not."""

from __future__ import annotations

from collections.abc import Hashable
from functools import cache
from typing import Any

from flint import fmpq

from derive.kernel.algebra import elementary, functions
from derive.kernel.algebra.polynomial import Poly, Quotient, sparse_terms
from derive.kernel.algebra.powers import real_power
from derive.kernel.algebra.ring import Algebra, Atom
from derive.kernel.algebra.signs import strict_sign
from derive.kernel.calculus.pieces import product_of
from derive.kernel.judgement import unsupported
from derive.kernel.sympy_budget import ask_sympy

Expr = Any
CALLS_FOR_A_SERIES = 800_000
_SYMPY_NAMES = {"abs": "Abs"}
_OUR_NAMES = {"Abs": "abs", "ceiling": "ceil"}


# SymPy builds these tables at first use, which must not count against whichever step comes first.
@cache
def _build_table_of_integrals(sympy: Any) -> None:
    x = sympy.Symbol("x")
    sympy.integrals.manualintegrate.manualintegrate(sympy.exp(x) / x, x)


@cache
def _build_table_of_series(sympy: Any) -> None:
    sympy.hyperexpand(sympy.hyper([1, 1], [2], sympy.Symbol("x")))


class Translation:
    """One value in SymPy's terms, as a function of one atom; the rest are its parameters."""

    def __init__(self, algebra: Algebra, variable: Atom, **assumptions: bool) -> None:
        with algebra.budget.paused():
            import sympy
            import sympy.integrals.manualintegrate

            _build_table_of_integrals(sympy)

        self.sympy, self.algebra, self.variable = sympy, algebra, variable
        self.x = sympy.Symbol("x", real=True, **assumptions)
        self.meaning: dict[Expr, Quotient] = {self.x: variable.value}
        self._parameters: dict[Hashable, Expr] = {}

    def varies(self, value: Quotient) -> bool:
        return self.variable.index in self.algebra.inputs(value)

    def parameter(self, value: Quotient) -> Expr:
        if (constant := value.rational) is not None:
            return self.sympy.Rational(int(constant.p), int(constant.q))
        if (lead := value.top.leading_coefficient()) != 1:
            return self.parameter(self.algebra.constant(lead)) * self.parameter(
                value.scaled(1 / lead)
            )
        if value.key not in self._parameters:
            sign = strict_sign(self.algebra, value)
            name = f"p{len(self._parameters)}"
            symbol = (
                self.sympy.Symbol(name, positive=True)
                if sign
                else self.sympy.Symbol(name, real=True)
            )
            self.meaning[symbol] = value.scaled(sign or 1)
            self._parameters[value.key] = symbol * (sign or 1)
        return self._parameters[value.key]

    def of(self, value: Quotient) -> Expr:
        return self._of_poly(value.top) / self._of_poly(value.bottom)

    def _of_poly(self, poly: Poly) -> Expr:
        total = self.sympy.Integer(0)
        for coefficient, monomial in sparse_terms(poly):
            summand = self.sympy.Rational(int(coefficient.p), int(coefficient.q))
            for index, exponent in monomial:
                summand *= self._of_atom(self.algebra.atoms[index]) ** exponent
            total += summand
        return total

    def _of_atom(self, atom: Atom) -> Expr:
        sympy = self.sympy
        if atom is self.variable:
            return self.x
        if atom.kind == "pi":
            return sympy.pi
        if (atom.inputs and not self.varies(atom.value)) or (
            atom.kind == "integral" and not atom.inputs
        ):
            return self.parameter(atom.value)
        if atom.is_free or atom.kind == "integral":
            raise unsupported("an unknown function under an integral, a sum or a limit")
        return self._of_function(atom)

    def _of_function(self, atom: Atom) -> Expr:
        sympy, argument = self.sympy, self.of(atom.args[0])
        if atom.kind == "root":
            if atom.data % 2 and not argument.is_nonnegative:
                raise unsupported("an odd root of what may be negative")
            return argument ** sympy.Rational(1, atom.data)
        if atom.kind == "power":
            return argument ** self.of(atom.args[1])
        if atom.kind == "log":
            return sympy.log(
                argument * (strict_sign(self.algebra, atom.args[0]) or sympy.sign(argument))
            )
        if atom.kind == "exp" and self.x.is_integer:  # SymPy sums 2ᵏ, but not exp(k ln 2)
            rate, rest = argument.as_independent(self.x, as_Add=False)
            return sympy.exp(rate) ** rest
        if atom.kind == "cos" and (turns := argument / sympy.pi).is_integer:
            return (-1) ** turns
        return getattr(sympy, _SYMPY_NAMES.get(atom.kind, atom.kind))(argument)

    def with_plain_rates(self, expr: Expr) -> Expr:
        """Merge exponentials and name each one's rate, so that SymPy sees its sign."""

        def rename(argument: Expr) -> Expr:
            rate, rest = self.sympy.factor_terms(self.sympy.together(argument)).as_independent(
                self.x, as_Add=False
            )
            plain = self.parameter(self.back(rate)) if rate.free_symbols else rate
            return self.sympy.exp(plain * rest)

        return self.sympy.powsimp(expr, combine="exp").replace(self.sympy.exp, rename)

    def back(self, expr: Expr) -> Quotient:
        algebra, sympy = self.algebra, self.sympy
        if expr in self.meaning:
            return self.meaning[expr]
        if expr.is_Rational:
            return algebra.constant(fmpq(expr.p, expr.q))
        if expr is sympy.pi:
            return algebra.pi.value
        if expr is sympy.E:
            return functions.exponential(algebra, algebra.one)
        if not (expr.is_Add or expr.is_Mul or expr.is_Pow or expr.is_Function) or expr.is_Piecewise:
            raise unsupported("what SymPy answered")
        return self._combined(expr, [self.back(arg) for arg in expr.args])

    def _combined(self, expr: Expr, args: list[Quotient]) -> Quotient:
        algebra, name = self.algebra, type(expr).__name__
        if expr.is_Add:
            return algebra.total(args)
        if expr.is_Mul:
            return product_of(algebra, args)
        if expr.is_Pow:
            return real_power(algebra, *args)
        if name == "log":
            return functions.log_of_size(algebra, args[0])
        return elementary.applied(algebra, _OUR_NAMES.get(name, name), args)

    def series(self, term: Quotient, start: int) -> Quotient | None:
        sympy, expr = self.sympy, self.of(term)
        with self.algebra.budget.paused():
            _build_table_of_series(sympy)
        whole = (self.x, start, sympy.oo)
        answer = ask_sympy(
            self.algebra.budget, lambda: sympy.summation(expr, whole), CALLS_FOR_A_SERIES
        )
        return None if answer is None or not answer.is_real else self.back(answer)

    def branches(self, expr: Expr) -> list[Expr]:
        """The expression with each case of its piecewise parts in turn."""
        piece = next(
            (part for part in self.sympy.preorder_traversal(expr) if part.is_Piecewise), None
        )
        if piece is None:
            return [expr]
        return [
            found for case, _ in piece.args for found in self.branches(expr.xreplace({piece: case}))
        ][:8]
