"""A value seen as a function of one variable: what moves with it, and what does not."""

from __future__ import annotations

from collections.abc import Iterable

from derive.kernel.algebra.polynomial import (
    Logic,
    Monomial,
    Poly,
    Quotient,
    coefficients,
    constraints_in,
    degrees,
    factors,
    sparse_terms,
)
from derive.kernel.algebra.ring import Algebra, Atom

Piece = tuple[Quotient, Quotient]  # a coefficient free of the variable, and a function of it


def moves(algebra: Algebra, poly: Poly, variable: Atom) -> bool:
    return variable.index in algebra.inputs_of(poly)


def mentions(algebra: Algebra, logic: Logic, variable: Atom) -> bool:
    return any(moves(algebra, each.poly, variable) for each in constraints_in(logic))


def moving_atoms(algebra: Algebra, value: Quotient, variable: Atom) -> list[Atom]:
    """At any depth."""
    return [atom for atom in algebra.reach(value.variables) if variable.index in atom.inputs]


def outer_moving_atoms(algebra: Algebra, value: Quotient, variable: Atom) -> list[Atom]:
    """Those that are not merely inside another."""
    atoms = (algebra.atoms[index] for index in sorted(value.variables))
    return [atom for atom in atoms if variable.index in atom.inputs]


def is_rational_in(algebra: Algebra, value: Quotient, variable: Atom) -> bool:
    return all(atom is variable for atom in outer_moving_atoms(algebra, value, variable))


def distinct_factors(poly: Poly) -> list[Poly]:
    return [factor for factor, _ in factors(poly)[1]]


def product_of(algebra: Algebra, parts: Iterable[Quotient]) -> Quotient:
    result = algebra.one
    for part in parts:
        result *= part
    return result


def polynomial_at(algebra: Algebra, poly: Poly, variable: Atom, point: Quotient) -> Quotient:
    """The atom replaced where it stands alone, and not inside other atoms."""
    result = algebra.zero
    for coefficient in reversed(coefficients(poly, variable.index)):
        result = result * point + algebra.whole(coefficient)
    return result


def vanishes(algebra: Algebra, value: Quotient) -> bool:
    """Whether the value is zero by the identities between its atoms alone."""
    poly = algebra.tidy_poly(value.top)
    for _ in algebra.links:
        for index, link in algebra.links:
            if index in degrees(poly):
                parts = coefficients(link, index)
                if len(parts) == 2 and parts[1].is_constant():
                    poly = algebra.tidy_poly(poly.resultant(link, index))
    return bool(poly.is_zero())


def split_by(algebra: Algebra, poly: Poly, variable: Atom) -> list[Piece]:
    """The polynomial as Σ coefficient × monomial, where only the monomials hold the variable."""
    groups: dict[Monomial, Quotient] = {}
    for coefficient, monomial in sparse_terms(poly):
        moving = tuple(pair for pair in monomial if variable.index in algebra.atoms[pair[0]].inputs)
        fixed = _monomial(algebra, tuple(pair for pair in monomial if pair not in moving))
        groups[moving] = groups.get(moving, algebra.zero) + fixed.scaled(coefficient)
    return [(fixed, _monomial(algebra, moving)) for moving, fixed in groups.items()]


def _monomial(algebra: Algebra, monomial: Monomial) -> Quotient:
    return product_of(algebra, (algebra.atoms[index].value ** n for index, n in monomial))


def pieces(algebra: Algebra, value: Quotient, variable: Atom) -> list[Piece]:
    """The value as Σ coefficient × function of the variable."""
    constant = algebra.zero.top
    for coefficient, _ in split_by(algebra, value.bottom, variable):
        constant = constant.gcd(coefficient.top)
    bottom = algebra.whole(value.bottom / constant)
    return [
        (coefficient / algebra.whole(constant), shape / bottom)
        for coefficient, shape in split_by(algebra, value.top, variable)
    ]
