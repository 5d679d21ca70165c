"""Antiderivatives by undetermined coefficients over the shapes that the integrand suggests."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import combinations, islice, product

from flint import fmpq

from derive.kernel.algebra import functions
from derive.kernel.algebra.polynomial import Poly, Quotient, coefficients, degrees, factors
from derive.kernel.algebra.ring import Algebra, Atom
from derive.kernel.algebra.signs import strict_sign
from derive.kernel.calculus.derivatives import Derivation
from derive.kernel.calculus.linear import combination
from derive.kernel.calculus.pieces import moves, moving_atoms, product_of

MOST_SHAPES = 90


def by_undetermined_coefficients(algebra: Algebra, body: Quotient, x: Atom) -> Iterator[Quotient]:
    moving = moving_atoms(algebra, body, x)
    if any(atom.is_free and atom is not x for atom in moving):
        return
    below = [(f, n) for f, n in factors(body.bottom)[1] if moves(algebra, f, x)]
    bottom = algebra.one
    for factor, count in below:
        lone = algebra.lone_atom(algebra.whole(factor))
        keeps = lone is not None and lone.kind in ("exp", "root")  # their derivatives add no power
        bottom *= algebra.whole(factor) ** (count - (not keeps))
    shapes = [monomial / bottom for monomial in _monomials(algebra, body, moving, x)]
    divisors = [factor for factor, _ in below]
    shapes += _from_denominators(algebra, divisors, moving, x)
    shapes += _from_angles(algebra, divisors, moving)
    shapes += _from_square_roots(algebra, moving, x)
    shapes += _from_bell(algebra, divisors, moving, x)
    if len(shapes) <= MOST_SHAPES:
        differentiate = Derivation(algebra, x)
        weights = combination(algebra, [differentiate(shape) for shape in shapes], body, x)
        if weights is not None:
            yield algebra.total(weight * shapes[position] for position, weight in weights.items())


def _monomials(algebra: Algebra, body: Quotient, moving: list[Atom], x: Atom) -> Iterator[Quotient]:
    above, below = degrees(body.top), degrees(body.bottom)
    ranges = []
    for atom in moving:
        degree, under = above.get(atom.index, 0), below.get(atom.index, 0)
        if atom.kind == "exp":
            powers = range(
                degree if not under or len(body.bottom) == 1 else 0,
                max(degree, under * (len(body.bottom) > 1)) + 1,
            )
        elif atom.kind in ("sin", "root", "abs"):
            powers = range(atom.data or 2)
        elif atom.kind == "cos":
            powers = range(
                max(degree + above.get(atom.index + 1, 0), under + below.get(atom.index + 1, 0)) + 1
            )
        else:
            powers = range(
                max(degree, under if atom is x else 0)
                + 2
                + (atom is x and any(a.kind == "root" for a in moving))
            )
        ranges.append([atom.value**power for power in powers])
    return (product_of(algebra, parts) for parts in islice(product(*ranges), MOST_SHAPES + 1))


def _quadratic(algebra: Algebra, value: Quotient, x: Atom) -> list[Quotient] | None:
    """The c, b and a of ax² + bx + c."""
    bottom = algebra.whole(value.bottom)
    parts = [algebra.whole(part) / bottom for part in coefficients(value.top, x.index)]
    is_quadratic = len(parts) == 3 and all(x.index not in algebra.inputs(p) for p in parts)
    return parts if is_quadratic else None


def _from_denominators(
    algebra: Algebra, below: list[Poly], moving: list[Atom], x: Atom
) -> Iterator[Quotient]:
    """The logarithms and arctangents of denominators, and of those that derivatives bring."""
    inner = [atom.args[0] for atom in moving if atom.kind == "log"]
    inner += [algebra.one + atom.args[0] ** 2 for atom in moving if atom.kind == "atan"]
    for value in [*map(algebra.whole, below), *inner]:
        yield functions.log_of_size(algebra, value)
        if parts := _quadratic(algebra, value, x):
            c, b, a = parts
            gap = (a * c).scaled(4) - b * b
            if sign := strict_sign(algebra, gap):
                width = functions.root(algebra, gap.scaled(sign), 2)
                slope = (a * x.value).scaled(2) + b
                if sign > 0:
                    yield functions.odd_function(algebra, "atan", slope / width)
                else:
                    yield functions.log_of_size(algebra, (slope - width) / (slope + width))


def _from_angles(algebra: Algebra, below: list[Poly], moving: list[Atom]) -> Iterator[Quotient]:
    for atom in moving:
        if atom.kind == "asin":
            yield functions.root(algebra, algebra.one - atom.args[0] ** 2, 2)
        elif atom.kind == "sin" and below:
            for part in (atom.value, algebra.atoms[atom.index - 1].value):
                yield functions.log_of_size(algebra, (algebra.one + part) / (algebra.one - part))


def _from_square_roots(algebra: Algebra, moving: list[Atom], x: Atom) -> Iterator[Quotient]:
    surds = [(a.value, a.args[0]) for a in moving if a.kind == "root" and a.data == 2]
    surds += [(u * v, p * q) for (u, p), (v, q) in combinations(surds, 2)]
    for surd, radicand in surds:
        if parts := _quadratic(algebra, radicand, x):
            c, b, a = parts
            sign, slope = strict_sign(algebra, a), (a * x.value).scaled(2) + b
            if sign > 0:
                twice = (functions.root(algebra, a, 2) * surd).scaled(2)
                yield functions.log_of_size(algebra, slope + twice)
            elif sign < 0:
                width = functions.root(algebra, b * b - (a * c).scaled(4), 2)
                yield functions.odd_function(algebra, "asin", slope / width)


def _from_bell(
    algebra: Algebra, below: list[Poly], moving: list[Atom], x: Atom
) -> Iterator[Quotient]:
    """The error functions of exp(-ax²) and of its square."""
    bells = [a for a in moving if a.kind == "exp" and _quadratic(algebra, a.args[0], x)]
    if len(bells) != 1:
        return
    rate = bells[0].args[0] / x.value**2
    sign = 0 if x.index in algebra.inputs(rate) else strict_sign(algebra, rate)
    divides = any(bells[0].index in degrees(factor) for factor in below)
    if sign == (1 if divides else -1):
        for multiple in (1, 2):
            sharpness = functions.root(algebra, rate.scaled(fmpq(sign * multiple)), 2)
            yield functions.odd_function(algebra, "erf", sharpness * x.value)
