"""Explicit formulas for unknown functions, read off the givens, to evaluate them elsewhere."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import NamedTuple

from derive.kernel.algebra.functions import is_integer
from derive.kernel.algebra.polynomial import (
    NONZERO,
    NULL,
    Constraint,
    Poly,
    Quotient,
    coefficients,
)
from derive.kernel.algebra.ring import Algebra, Atom, Domain
from derive.kernel.algebra.signs import follows, suppose
from derive.kernel.calculus.derivatives import (
    Derivation,
    base_of,
    depends_on,
    evaluated,
    evaluated_if_defined,
    substituted,
)
from derive.kernel.calculus.limits import state_domain
from derive.kernel.judgement import unsupported


class Identity(NamedTuple):
    poly: Poly  # zero for all values of the variables in the domain
    defined: Atom | None  # what is written alone on one side
    domain: Domain


def _moves_with(point: dict[Atom, Quotient]) -> Callable[[Atom], bool]:
    return lambda atom: atom not in point and any(depends_on(atom, each) for each in point)


class Definitions:
    def __init__(self, algebra: Algebra) -> None:
        self.algebra = algebra
        self.identities: list[Identity] = []
        self._used: list[Domain] = []  # of the identities behind the formula being spelled out
        self.restrictions: list[Constraint] = []  # the given inequalities

    def at(self, value: Quotient, point: dict[Atom, Quotient]) -> Quotient:
        """The value at a point, with each unknown function spelled out if it can be."""
        algebra = self.algebra
        atom = algebra.lone_atom(value)
        if atom and (atom in point or (atom.is_free and not atom.variables and not atom.args)):
            return point.get(atom, value)
        # A formula given for x > 0 says nothing at x = -1.
        whole = all(is_integer(algebra, x) for v, x in point.items() if v.index in algebra.integers)
        if whole and self._hold_at(self.restrictions, point):
            self._used, kinks = [], len(algebra.kinks)
            formula = self._resolved(value, _moves_with(point), ())
            del algebra.kinks[kinks:]  # at a corner, the formula's denominator vanishes
            if all(self.enter(domain, point) for domain in list(self._used)):
                value = formula
        return state_domain(algebra, evaluated(algebra, value, point))

    def enter(self, domain: Domain, point: dict[Atom, Quotient]) -> bool:
        """Suppose that a formula is defined at the point. False if it does not hold there."""
        algebra, is_open = self.algebra, _moves_with(point)
        for logic in domain.required:
            if not isinstance(logic, Constraint):
                continue
            value = self._resolved(algebra.whole(logic.poly), is_open, ())
            if any(is_open(algebra.atoms[index]) for index in algebra.inputs(value)):
                continue
            moved = evaluated_if_defined(algebra, value, point)
            if moved is None or not suppose(algebra, moved, logic.signs):
                return False
        return self._hold_at(domain.relied_on, point)

    def spelled_out(self, value: Quotient, coordinate: Atom) -> Quotient:
        """The value with a lone symbol replaced by its formula, for ∂L/∂q."""
        atom = self.algebra.lone_atom(value)
        if atom is None or depends_on(atom, coordinate):
            return value
        formula = self._formula(atom, lambda other: other is atom, (atom,))
        if formula is None:
            raise unsupported("a partial derivative of a quantity with no given formula")
        return formula

    def _hold_at(self, constraints: Iterable[Constraint], point: dict[Atom, Quotient]) -> bool:
        """Whether those that bound the variables themselves are met."""
        algebra, is_open = self.algebra, _moves_with(point)
        for poly, signs in list(constraints):
            inputs = [algebra.atoms[index] for index in algebra.inputs(algebra.whole(poly))]
            if any(atom in point for atom in inputs) and not any(map(is_open, inputs)):
                moved = evaluated(algebra, algebra.whole(poly), point).has_sign(signs)
                if not follows(algebra, moved):
                    return False
                algebra.relied_on.append(moved)
        return True

    def _resolved(
        self, value: Quotient, is_open: Callable[[Atom], bool], busy: tuple[Atom, ...]
    ) -> Quotient:
        def image(atom: Atom) -> Quotient | None:
            if atom in busy or not is_open(atom):
                return None
            return self._formula(atom, is_open, (*busy, atom))

        with self.algebra.aside():
            return substituted(self.algebra, value, image)

    def _formula(
        self, atom: Atom, is_open: Callable[[Atom], bool], busy: tuple[Atom, ...]
    ) -> Quotient | None:
        algebra = self.algebra
        if len(busy) > 5:
            return None
        if atom.kind == "jet" and (formula := self._formula(base_of(atom), is_open, busy)):
            for variable, order in zip(atom.variables, atom.orders, strict=True):
                for _ in range(order):
                    formula = Derivation(algebra, variable, atom.variables)(formula)
            return formula
        in_terms_of_others = None
        for identity, defined, domain in self.identities:
            # An identity that alone defines another open function cannot define this one too.
            if defined and defined is not atom and is_open(defined):
                if sum(other.defined is defined for other in self.identities) == 1:
                    continue
            parts = coefficients(identity, atom.index)
            if len(parts) == 2:
                formula = self._resolved(
                    -algebra.whole(parts[0]) / algebra.whole(parts[1]), is_open, busy
                )
                inputs = [algebra.atoms[index] for index in algebra.inputs(formula)]
                if not any(map(is_open, inputs)):
                    lead = algebra.whole(parts[1])
                    if not follows(algebra, lead.has_sign(NONZERO)):
                        algebra.needs.append(lead.top)
                    self._used.append(domain)
                    return formula
                if defined is atom and atom not in inputs and not algebra.signs(parts[1]) & NULL:
                    self._used.append(domain)
                    in_terms_of_others = formula
        return in_terms_of_others
