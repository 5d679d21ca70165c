"""Explicit formulas for unknown functions, read off the givens, to evaluate them elsewhere."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import NamedTuple

from derive.kernel.algebra.multiples import is_integer
from derive.kernel.algebra.polynomial import (
    NONZERO,
    NULL,
    Constraint,
    Poly,
    Quotient,
    coefficients,
    constraints_in,
)
from derive.kernel.algebra.ring import Algebra, Atom, Domain
from derive.kernel.algebra.signs import follows, suppose
from derive.kernel.calculus.derivatives import (
    Derivation,
    base_of,
    depends_on,
    evaluated,
    evaluated_aside,
    evaluated_if_defined,
    is_carried_along,
    substituted,
    unless_undefined,
    varies_with,
)
from derive.kernel.calculus.pieces import distinct_factors
from derive.kernel.calculus.regularity import divisors_of, state_domain
from derive.kernel.judgement import unsupported


class Identity(NamedTuple):
    poly: Poly  # zero for all values of the variables in the domain
    defined: Atom | None  # what is written alone on one side
    domain: Domain


class _Uses(NamedTuple):
    """What the formula being spelled out rests on."""

    domains: list[Domain]  # of the identities behind it
    divisors: list[Poly]  # by which they were divided


Point = dict[Atom, Quotient]
IsOpen = Callable[[Atom], bool]  # whether an unknown function is still to be spelled out
DEEPEST_CHAIN = 5  # of formulas that are given in terms of one another


def _moves_with(point: Point) -> IsOpen:
    def is_open(atom: Atom) -> bool:
        follows_it = atom not in point and any(depends_on(atom, each) for each in point)
        return follows_it or is_carried_along(atom, point)

    return is_open


def _beyond(domains: list[Domain], needs: list[Poly]) -> list[Poly]:
    """The factors that the domains do not already keep from vanishing."""
    required = (logic for domain in domains for logic in domain.required)
    strict = (c for c in required if isinstance(c, Constraint) and not c.signs & NULL)
    known = [factor for constraint in strict for factor in distinct_factors(constraint.poly)]
    return [factor for poly in needs for factor in distinct_factors(poly) if factor not in known]


class Definitions:
    def __init__(self, algebra: Algebra) -> None:
        self.algebra = algebra
        self.identities: list[Identity] = []
        self.restrictions: list[Constraint] = []  # the given inequalities
        self._uses = _Uses([], [])
        self._needs_by_count: dict[int, list[Poly]] = {}  # of identities: what those needed

    def at(self, value: Quotient, point: Point) -> Quotient:
        """The value at a point, with each unknown function spelled out if it can be."""
        algebra = self.algebra
        atom = algebra.lone_atom(value)
        is_plain = atom and atom.is_free and not atom.variables and not atom.args
        if atom and (atom in point or (is_plain and not is_carried_along(atom, point))):
            return point.get(atom, value)
        if found := self._formula_at(value, point):
            return state_domain(algebra, found)
        return state_domain(algebra, evaluated(algebra, value, point))

    def _formula_at(self, value: Quotient, point: Point) -> Quotient | None:
        """None if no formula is known to hold there: one given for x > 0 says nothing at -1."""
        algebra = self.algebra
        whole = all(is_integer(algebra, x) for v, x in point.items() if v.index in algebra.integers)
        if not (whole and self._hold_at(self.restrictions, point)):
            return None
        self._uses, kinks = _Uses([], []), len(algebra.kinks)
        formula = self._resolved(value, _moves_with(point), ())
        del algebra.kinks[kinks:]  # at a corner, the formula's denominator vanishes
        domains, divisors = map(list, self._uses)
        if not domains:
            return None
        # What the givens' formulas needed of their variable, they need of the point.
        given = self._needs_by_count.setdefault(len(self.identities), list(algebra.needs))
        inherited = [poly for poly in given if self._concerns(poly, point)]
        needs = _beyond(domains, [*divisors, *inherited, *divisors_of(algebra, formula)])
        if all(self.enter(domain, point) for domain in domains) and self.need(needs, point):
            return evaluated_aside(algebra, formula, point)
        return None

    def is_fixed(self, coordinates: Iterable[Quotient]) -> bool:
        atoms = self.algebra.atoms
        variables = {each for atom in atoms for each in atom.variables}
        inputs = (atoms[index] for each in coordinates for index in self.algebra.inputs(each))
        return not any(atom.variables or atom in variables for atom in inputs)

    def instance(self, identity: Poly, point: Point) -> Poly | None:
        """None unless the point is inside the domain of every identity."""
        algebra = self.algebra
        value = algebra.whole(identity)
        is_plain = all(
            a.kind not in ("integral", "unknown") for a in algebra.reach(value.variables)
        )
        is_restricted = any(each.variables or each.index in algebra.integers for each in point)
        if is_restricted or not (is_plain and self._concerns(identity, point)):
            return None
        domains = [each.domain for each in self.identities]
        limits = [c for each in domains for c in (*each.required, *each.relied_on)]
        limits += [Constraint(poly, NONZERO) for poly in (*algebra.needs, *algebra.kinks)]
        with algebra.aside(), unless_undefined():
            parts = (part for each in limits for part in constraints_in(each))
            if self._hold_at([*self.restrictions, *parts], point):
                moved = algebra.tidy(evaluated(algebra, value, point))
                return moved.top if moved.is_polynomial and not moved.is_zero else None
        return None

    def is_unconstrained(self, function: Atom) -> bool:
        """Whether no given speaks of the function at large, so that none can give it a pole."""
        polys = [each.poly for each in self.identities] + [each.poly for each in self.restrictions]
        return all(base_of(function) not in self._functions_in(poly) for poly in polys)

    def may_have_a_pole(self, value: Quotient, point: Point) -> bool:
        """Whether an identity may fail at the point, on a function that the value differentiates."""
        sampled = (self.algebra.atoms[index] for index in self.algebra.inputs(value))
        derived = {base_of(a.data) for a in sampled if a.kind == "value" and a.data.kind == "jet"}
        required = [
            logic
            for poly, _, domain in self.identities
            if derived & self._functions_in(poly)
            for logic in domain.required
            if isinstance(logic, Constraint)
        ]
        return not self._hold_at(required, point)

    def _functions_in(self, poly: Poly) -> set[Atom]:
        """Those that are taken at a point that varies."""
        algebra = self.algebra
        atoms = (algebra.atoms[index] for index in algebra.inputs_of(poly))
        general = (a for a in atoms if a.kind != "value" or any(map(algebra.inputs, a.args)))
        return {base_of(atom.data if atom.kind == "value" else atom) for atom in general}

    def need(self, polys: list[Poly], point: Point) -> bool:
        """Note that they must not vanish at the point. False if one of them does."""
        algebra, needs = self.algebra, []
        for poly in polys:
            with algebra.aside():
                general = self._resolved(algebra.whole(poly), _moves_with(point), ())
                moved = evaluated_if_defined(algebra, general, point)
            if moved is None or moved.is_zero:
                return False
            if algebra.signs(moved.top) & NULL:
                needs.append(moved.top)
        algebra.needs += needs
        return True

    def _concerns(self, poly: Poly, point: Point) -> bool:
        value = self.algebra.whole(poly)
        return any(varies_with(self.algebra, value, variable) for variable in point)

    def enter(self, domain: Domain, point: Point) -> bool:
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
        """The value with its symbols replaced by their formulas, for ∂L/∂q."""
        algebra, atom = self.algebra, self.algebra.lone_atom(value)
        named = {identity.defined for identity in self.identities}
        held = {v for index in algebra.inputs(value) for v in algebra.atoms[index].variables}
        if atom and atom is not coordinate and not depends_on(atom, coordinate):
            named.add(atom)
        names = {each for each in named - held - {coordinate} if each and each.kind == "symbol"}
        self._uses = _Uses([], [])
        formula = self._resolved(value, lambda other: other in names, ())
        algebra.needs += _beyond(*self._uses)
        is_unknown = atom in names and formula.same(value)
        if is_unknown or self._hides(coordinate, formula):
            raise unsupported("a partial derivative of a quantity with no given formula")
        return formula

    def _hides(self, coordinate: Atom, formula: Quotient) -> bool:
        """With p = mẋ, a formula in ẋ does not show how it depends on p."""
        algebra = self.algebra
        others = {
            i for i in algebra.inputs(formula) - {coordinate.index} if algebra.atoms[i].variables
        }
        return any(
            defined is coordinate and others & algebra.inputs_of(poly)
            for poly, defined, _ in self.identities
        )

    def _hold_at(self, constraints: Iterable[Constraint], point: Point) -> bool:
        """Whether those that bound the variables themselves are met."""
        algebra, is_open = self.algebra, _moves_with(point)
        for poly, signs in list(constraints):
            inputs = [algebra.atoms[index] for index in algebra.inputs_of(poly)]
            if any(atom in point for atom in inputs) and not any(map(is_open, inputs)):
                moved = evaluated(algebra, algebra.whole(poly), point).has_sign(signs)
                if not follows(algebra, moved):
                    return False
                algebra.relied_on.append(moved)
        return True

    def _resolved(self, value: Quotient, is_open: IsOpen, busy: tuple[Atom, ...]) -> Quotient:
        def image(atom: Atom) -> Quotient | None:
            if atom in busy or not is_open(atom):
                return None
            return self._formula(atom, is_open, (*busy, atom))

        with self.algebra.aside():
            return substituted(self.algebra, value, image)

    def _formula(self, atom: Atom, is_open: IsOpen, busy: tuple[Atom, ...]) -> Quotient | None:
        if len(busy) > DEEPEST_CHAIN:
            return None
        if atom.kind == "jet" and (formula := self._formula(base_of(atom), is_open, busy)):
            for variable, order in zip(atom.variables, atom.orders, strict=True):
                for _ in range(order):
                    formula = Derivation(self.algebra, variable, atom.variables)(formula)
            return formula
        return self._solved_for(atom, is_open, busy)

    def _solved_for(self, atom: Atom, is_open: IsOpen, busy: tuple[Atom, ...]) -> Quotient | None:
        """From an identity that is linear in the atom; in terms of nothing open, if it can be."""
        algebra, in_terms_of_others = self.algebra, None
        for identity, defined, domain in self.identities:
            parts = coefficients(identity, atom.index)
            if len(parts) != 2 or (defined is not atom and self._is_spoken_for(defined, is_open)):
                continue
            rest, lead = map(algebra.whole, parts)
            formula = self._resolved(-rest / lead, is_open, busy)
            inputs = [algebra.atoms[index] for index in algebra.inputs(formula)]
            if not any(map(is_open, inputs)):
                self._uses.domains.append(domain)
                self._uses.divisors.append(lead.top)
                return formula
            if defined is atom and atom not in inputs and not algebra.signs(lead.top) & NULL:
                self._uses.domains.append(domain)
                in_terms_of_others = formula
        return in_terms_of_others

    def _is_spoken_for(self, defined: Atom | None, is_open: IsOpen) -> bool:
        """An identity that alone defines one open function cannot define another too."""
        if defined is None or not is_open(defined):
            return False
        return sum(other.defined is defined for other in self.identities) == 1
