"""Formulas T with T(k + 1) - T(k) = t(k), found by undetermined coefficients, and checked."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice, product

from derive.kernel.algebra.polynomial import Poly, Quotient, degrees, factors
from derive.kernel.algebra.ring import Algebra, Atom
from derive.kernel.calculus.derivatives import evaluated_aside, substituted
from derive.kernel.calculus.linear import combination
from derive.kernel.calculus.pieces import (
    moving_atoms,
    outer_moving_atoms,
    product_of,
    split_by,
    vanishes,
)

MOST_SHAPES = 60
WIDEST_GAP = 6  # between two factors of a denominator that telescope


def shifted(algebra: Algebra, value: Quotient, k: Atom) -> Quotient:
    """The value at k + 1, with its powers and factorials written in terms of those at k."""

    def image(atom: Atom) -> Quotient | None:
        if atom is k:
            return k.value + algebra.one
        if atom.kind in ("power", "factorial") and k.index in atom.inputs:
            ratio = _ratio(algebra, atom, k)
            return None if ratio is None else atom.value * ratio
        return None

    with algebra.aside():
        return algebra.tidy(substituted(algebra, value, image))


def _ratio(algebra: Algebra, atom: Atom, k: Atom) -> Quotient | None:
    """By what a power or a factorial is multiplied from one index to the next."""
    index = atom.args[-1]
    slope = (evaluated_aside(algebra, index, {k: k.value + algebra.one}) - index).rational
    if slope is None or slope.q != 1 or abs(slope) > WIDEST_GAP:
        return None
    count = int(slope.p)
    if atom.kind == "power":
        return None if k.index in algebra.inputs(atom.args[0]) else atom.args[0] ** count
    steps = range(1, count + 1) if count > 0 else range(0, count, -1)
    rising = product_of(algebra, (index + algebra.constant(step) for step in steps))
    return rising if count > 0 else algebra.one / rising


def falling_bases(algebra: Algebra, formula: Quotient, k: Atom) -> list[Poly]:
    """To go from qⁿ⁻ᵏ to the next power divides by q."""
    powers = (atom for atom in moving_atoms(algebra, formula, k) if atom.kind == "power")
    return [shifted(algebra, atom.value, k).bottom for atom in powers]


def antidifference(algebra: Algebra, term: Quotient, k: Atom) -> Quotient | None:
    """Its difference is the term wherever it is defined both at k and at k + 1."""
    bottom = _denominator(algebra, term, k)
    shapes = list(islice(_shapes(algebra, term, bottom, k), MOST_SHAPES + 1))
    if len(shapes) > MOST_SHAPES:
        return None
    differences = [shifted(algebra, shape, k) - shape for shape in shapes]
    weights = combination(algebra, differences, term, k)
    if weights is None:
        return None
    found = algebra.total(weight * shapes[position] for position, weight in weights.items())
    return found if vanishes(algebra, shifted(algebra, found, k) - found - term) else None


def _denominator(algebra: Algebra, term: Quotient, k: Atom) -> Quotient:
    """For 1/(k(k + 2)) it is k(k + 1): each factor, and its shifts short of a later one."""
    below = [(algebra.whole(factor), count) for factor, count in factors(term.bottom)[1]]
    common = algebra.one
    for factor, count in below:
        if k.index in algebra.inputs(factor):
            for link in _chain(algebra, factor, [other for other, _ in below], k):
                common *= algebra.whole((link**count / common).top)
    return common


def _chain(algebra: Algebra, factor: Quotient, others: list[Quotient], k: Atom) -> list[Quotient]:
    atom = algebra.lone_atom(factor)
    if atom and atom.kind in ("exp", "power", "factorial"):
        return [factor]
    shifts, length = [factor], 0
    for gap in range(1, WIDEST_GAP + 1):
        shifts.append(shifted(algebra, shifts[-1], k))
        if any(k.index not in algebra.inputs(shifts[-1] / other) for other in others):
            length = gap
    return shifts[:length]


def _shapes(algebra: Algebra, term: Quotient, bottom: Quotient, k: Atom) -> Iterator[Quotient]:
    """The term's own monomials, with one more power of k, and with sines and cosines traded."""
    degree = degrees(term.top).get(k.index, 0) + degrees(bottom.top).get(k.index, 0) + 1
    seen = set()
    for _, monomial in split_by(algebra, term.top, k):
        for variant in _variants(algebra, monomial, k):
            if variant.key not in seen:
                seen.add(variant.key)
                yield from (variant * k.value**n / bottom for n in range(degree + 1))


def _variants(algebra: Algebra, monomial: Quotient, k: Atom) -> Iterator[Quotient]:
    powers, angles, choices = degrees(monomial.top), dict[int, int](), []
    for atom in outer_moving_atoms(algebra, monomial, k):
        if atom.kind in ("cos", "sin"):
            cosine = atom.index - (atom.kind == "sin")
            angles[cosine] = angles.get(cosine, 0) + powers[atom.index]
        elif atom.kind in ("exp", "power", "factorial"):
            choices.append([atom.value ** powers[atom.index]])
        elif atom is not k:
            choices.append([atom.value**n for n in range(powers[atom.index] + 1)])
    for cosine, degree in angles.items():
        c, s = algebra.atoms[cosine].value, algebra.atoms[cosine + 1].value
        choices.append([*(c**n for n in range(degree + 1)), *(s * c**n for n in range(degree))])
    return (product_of(algebra, parts) for parts in product(*choices))
