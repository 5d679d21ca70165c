"""Explicit formulas for unknown functions, read off the givens, to evaluate them elsewhere."""

from __future__ import annotations

from collections.abc import Callable

from derive.kernel.algebra import Algebra, Atom
from derive.kernel.calculus import Derivation, base_of, depends_on, evaluated, substituted
from derive.kernel.limits import state_domain
from derive.kernel.polynomial import NONZERO, NULL, Constraint, Poly, Quotient, coefficients
from derive.kernel.solver import follows
from derive.kernel.verdict import unsupported


class Definitions:
    def __init__(self, algebra: Algebra) -> None:
        self.algebra = algebra
        # Zero for all values of the variables; with the atom written alone on one side, if any.
        self.identities: list[tuple[Poly, Atom | None]] = []
        self.restrictions: list[Constraint] = []  # the given inequalities

    def at(self, value: Quotient, point: dict[Atom, Quotient]) -> Quotient:
        """The value at a point, with each unknown function spelled out if it can be."""
        algebra = self.algebra
        atom = algebra.lone_atom(value)
        if atom and (atom in point or (atom.is_free and not atom.variables and not atom.args)):
            return point.get(atom, value)

        def is_open(atom: Atom) -> bool:
            return atom not in point and any(depends_on(atom, variable) for variable in point)

        if self._within_restrictions(point, is_open):
            value = self._resolved(value, is_open, ())
        return state_domain(algebra, evaluated(algebra, value, point))

    def spelled_out(self, value: Quotient, coordinate: Atom) -> Quotient:
        """The value with a lone symbol replaced by its formula, for ∂L/∂q."""
        atom = self.algebra.lone_atom(value)
        if atom is None or depends_on(atom, coordinate):
            return value
        formula = self._formula(atom, lambda other: other is atom, (atom,))
        if formula is None:
            raise unsupported("a partial derivative of a quantity with no given formula")
        return formula

    def _within_restrictions(
        self, point: dict[Atom, Quotient], is_open: Callable[[Atom], bool]
    ) -> bool:
        """A formula given for x > 0 says nothing at x = -1."""
        algebra = self.algebra
        for poly, signs in self.restrictions:
            inputs = [algebra.atoms[index] for index in algebra.inputs(algebra.whole(poly))]
            if any(atom in point for atom in inputs) and not any(map(is_open, inputs)):
                moved = evaluated(algebra, algebra.whole(poly), point)
                if not follows(algebra, moved.has_sign(signs)):
                    return False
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
        for identity, defined in self.identities:
            # An identity that alone defines another open function cannot define this one too.
            if defined and defined is not atom and is_open(defined):
                if sum(other is defined for _, other in self.identities) == 1:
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
                    return formula
                if defined is atom and atom not in inputs and not algebra.signs(parts[1]) & NULL:
                    in_terms_of_others = formula
        return in_terms_of_others
