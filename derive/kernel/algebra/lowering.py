"""From terms to rational functions of atoms, noting on the way where each term is defined."""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction
from functools import reduce

from derive.kernel.algebra import functions, values
from derive.kernel.algebra.polynomial import Quotient
from derive.kernel.algebra.ring import Algebra, Atom
from derive.kernel.algebra.values import Value, scalar
from derive.kernel.budget import TERMS_HANDLED
from derive.kernel.judgement import unsupported
from derive.meaning.scope import POLAR, THETA, Scope
from derive.notation import units
from derive.terms.building import basis
from derive.terms.operators import Op
from derive.terms.term import EULER, INFINITY, TWO, Term, fn, make

_HANDLERS = {op: f"_{op}" for op in Op}


class Lowering:
    def __init__(self, algebra: Algebra, scope: Scope) -> None:
        self.algebra, self.scope = algebra, scope
        self._leaves: dict[Term, Value] = {}

    def value(self, term: Term) -> Value:
        if not term.args and (leaf := self._leaves.get(term)):
            return leaf
        handler: Callable[[Term], Value] | None = getattr(self, _HANDLERS[term.op], None)
        if handler is None:
            raise unsupported(term.op)
        value = handler(term)
        if term.args:
            self.algebra.budget.spend(0.05 + len(value.parts[0].top) / TERMS_HANDLED)
        return value

    def real(self, term: Term) -> Quotient:
        return self.value(term).real

    def atom(self, term: Term, owner: Term | None = None) -> Atom:
        """The atom of a real symbol, or of one component of its owner."""
        atom, new = self.algebra.atom("symbol", (), term, lambda: term)
        if new and (self.scope.variables or self.scope.integers):
            atom.variables = tuple(map(self.atom, self.scope.variables.get(owner or term, ())))
            atom.orders = (0,) * len(atom.variables)
            if term in self.scope.integers:
                self.algebra.integers.add(atom.index)
        return atom

    def _num(self, term: Term) -> Value:
        number = int(term.data) if term.data.isdigit() else Fraction(term.data)
        value = self._leaves[term] = scalar(self.algebra.constant(number))
        return value

    def _sym(self, term: Term) -> Value:
        if term.op == Op.VEC:
            parts = [make(Op.CDOT, term, basis(axis)) for axis in "xyz"]
        else:
            parts = [fn("re", term), fn("im", term)] if term in self.scope.complex else [term]
        value = self._leaves[term] = Value(tuple([self.atom(p, term).value for p in parts]))
        return value

    _vec = _sym

    def _const(self, term: Term) -> Value:
        algebra = self.algebra
        if term.data == "i":
            return Value((algebra.zero, algebra.one))
        if term == INFINITY:
            raise unsupported("∞ as a number")
        return scalar(
            functions.exponential(algebra, algebra.one) if term == EULER else algebra.pi.value
        )

    def _basis(self, term: Term) -> Value:
        algebra = self.algebra
        if term.data in POLAR:
            c, s = functions.cos_sin(algebra, self.real(THETA))
            return Value((c, s, algebra.zero) if term.data == "r" else (-s, c, algebra.zero))
        return Value(tuple(algebra.constant(int(axis == term.data)) for axis in "xyz"))

    def _column(self, term: Term) -> Value:
        if len(term.args) > 3:
            raise unsupported("a vector with more than three components")
        return Value((*map(self.real, term.args), self.algebra.zero, self.algebra.zero)[:3])

    def _unit(self, term: Term) -> Value:
        with self.algebra.budget.paused():
            unit = units.unit(term.data)
        factor = self.algebra.constant(unit.factor)
        return scalar(factor * self.algebra.pi.value**unit.pi_power if unit.pi_power else factor)

    def _add(self, term: Term) -> Value:
        return reduce(Value.__add__, map(self.value, term.args))

    def _neg(self, term: Term) -> Value:
        return -self.value(term.args[0])

    def _mul(self, term: Term) -> Value:
        return reduce(Value.__mul__, map(self.value, term.args))

    _quantity = _mul

    def _div(self, term: Term) -> Value:
        bottom = self.value(term.args[1])
        return values.divided(self.algebra, self.value(term.args[0]), bottom)

    def _cdot(self, term: Term) -> Value:
        left, right = map(self.value, term.args)
        return scalar(left.dot(right)) if left.is_vector and right.is_vector else left * right

    def _times(self, term: Term) -> Value:
        left, right = map(self.value, term.args)
        if term.op == Op.CROSS or (left.is_vector and right.is_vector):
            return left.cross(right)
        return left * right

    _cross = _times

    def _pow(self, term: Term) -> Value:
        base, exponent = term.args
        if base == EULER:
            return values.applied(self.algebra, "exp", [self.value(exponent)])
        value = self.value(base)
        if exponent == TWO and value.is_real and not base.has(Op.POW):  # squares cannot pile up
            return scalar(value.real**2)
        return values.raised(self.algebra, value, self.value(exponent))

    def _root(self, term: Term) -> Value:
        inverse = self.algebra.divide(self.algebra.one, self.real(term.args[1]))
        return values.raised(self.algebra, self.value(term.args[0]), scalar(inverse))

    def _fn(self, term: Term) -> Value:
        return values.applied(self.algebra, term.data, list(map(self.value, term.args)))
