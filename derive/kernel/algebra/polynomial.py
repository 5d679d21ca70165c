"""Polynomials and their quotients, over FLINT, and sign constraints on them."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from itertools import compress
from typing import Any, NamedTuple

from flint import fmpq, fmpq_mpoly_ctx

from derive.kernel.budget import power, product
from derive.kernel.judgement import GiveUp
from derive.kernel.reasons import Reason
from derive.terms.operators import Op

Poly = Any  # flint.fmpq_mpoly
Rational = Any  # flint.fmpq
Monomial = tuple[tuple[int, int], ...]  # (variable, exponent)

# A set of signs is a mask of these bits.
NEGATIVE, NULL, POSITIVE = 1, 2, 4
NONZERO, NONNEGATIVE, NONPOSITIVE, ANY_SIGN = 5, 6, 3, 7
SIGNS_OF_RELATION = {
    Op.EQ: NULL,
    Op.NE: NONZERO,
    Op.LT: NEGATIVE,
    Op.LE: NONPOSITIVE,
    Op.GT: POSITIVE,
    Op.GE: NONNEGATIVE,
}
LARGEST_FACTORED = 400
MOST_REMEMBERED = 4096
_ZERO, _ONE = fmpq(0), fmpq(1)


class Constraint(NamedTuple):
    """The polynomial's sign is one of `signs`."""

    poly: Poly
    signs: int


class Junction(NamedTuple):
    """All of the parts hold, or at least one."""

    every: bool
    parts: tuple[Logic, ...]


Logic = Constraint | Junction


def all_of(*parts: Logic) -> Logic:
    return parts[0] if len(parts) == 1 else Junction(True, parts)


def any_of(*parts: Logic) -> Logic:
    return parts[0] if len(parts) == 1 else Junction(False, parts)


def negation(logic: Logic) -> Logic:
    if isinstance(logic, Constraint):
        return Constraint(logic.poly, ANY_SIGN ^ logic.signs)
    return Junction(not logic.every, tuple(map(negation, logic.parts)))


def implies(premise: Logic, consequence: Logic) -> Logic:
    return any_of(negation(premise), consequence)


def constraints_in(logic: Logic) -> Iterator[Constraint]:
    if isinstance(logic, Constraint):
        yield logic
    else:
        for part in logic.parts:
            yield from constraints_in(part)


def sign_of(value: Rational) -> int:
    return (POSITIVE if value > _ZERO else NEGATIVE) if value else NULL


def flipped(signs: int) -> int:
    return (signs & NULL) | (POSITIVE if signs & NEGATIVE else 0) | (signs >> 2)


def signs_of_product(left: int, right: int) -> int:
    signs = (left | right) & NULL
    if left & POSITIVE:
        signs |= right & NONZERO
    if left & NEGATIVE:
        signs |= flipped(right) & NONZERO
    return signs


@cache
def ring(size: int) -> tuple[Any, tuple[Poly, ...]]:
    context = fmpq_mpoly_ctx.get(("x", size), "lex")
    return context, tuple(context.gens())


class _Structure:
    """What was read off a polynomial, which is slow: FLINT hands over vectors of big integers."""

    __slots__ = ("degrees", "factors", "terms")

    def __init__(self) -> None:
        self.degrees: dict[int, int] | None = None
        self.terms: list[tuple[Rational, Monomial]] | None = None
        self.factors: tuple[Rational, list[tuple[Poly, int]]] | None = None


# An entry keeps its polynomial alive, so that the id is not reused.
_BY_IDENTITY: dict[int, tuple[Poly, _Structure]] = {}
_BY_LENGTH: dict[int, list[Poly]] = {}


def _structure(poly: Poly) -> _Structure:
    """The one that is shared by all the polynomials equal to this."""
    if entry := _BY_IDENTITY.get(id(poly)):
        return entry[1]
    if len(_BY_IDENTITY) > MOST_REMEMBERED:
        clear_caches()
    alike = _BY_LENGTH.setdefault(len(poly), [])
    if poly in alike:
        entry = _BY_IDENTITY.get(id(alike[alike.index(poly)]))
    else:
        alike.append(poly)
    structure = entry[1] if entry else _Structure()
    _BY_IDENTITY[id(poly)] = poly, structure
    return structure


def clear_caches() -> None:
    _BY_LENGTH.clear()
    _BY_IDENTITY.clear()


def generator(generators: tuple[Poly, ...], index: int) -> Poly:
    """One variable of a ring, whose structure need not be read off."""
    poly = generators[index]
    structure = _structure(poly)
    structure.degrees, structure.factors = {index: 1}, (_ONE, [(poly, 1)])
    return poly


def degrees(poly: Poly) -> dict[int, int]:
    """The degree in each variable that occurs. Not to be changed."""
    entry = _BY_IDENTITY.get(id(poly))  # spelled out: nothing is called more often than this
    structure = entry[1] if entry else _structure(poly)
    if structure.degrees is None:
        every = poly.degrees() if poly and not poly.is_one() else ()
        structure.degrees = {i: int(every[i]) for i in compress(range(len(every)), every)}
    return structure.degrees


def variables_in(logic: Logic) -> set[int]:
    return {index for constraint in constraints_in(logic) for index in degrees(constraint.poly)}


def is_constant(poly: Poly) -> bool:
    return len(poly) <= 1 and poly.is_constant()  # the length is much quicker to ask for


def constant_of(poly: Poly) -> Rational:
    return _ZERO if poly.is_zero() else poly.leading_coefficient()


def sparse_terms(poly: Poly) -> list[tuple[Rational, Monomial]]:
    """Each coefficient with its monomial. Not to be changed."""
    structure = _structure(poly)
    if structure.terms is None:
        used = degrees(poly)
        monomials = (
            [tuple(used.items())]
            if len(poly) == 1
            else [
                tuple([(i, int(powers[i])) for i in used if powers[i]]) for powers in poly.monoms()
            ]
        )
        structure.terms = list(zip(poly.coeffs(), monomials, strict=True))
    return structure.terms


def coefficients(poly: Poly, index: int) -> list[Poly]:
    """The coefficients of the powers of one variable, constant term first."""
    variable = poly.context().gen(index)
    found = []
    while not poly.is_zero():
        poly, rest = divmod(poly, variable)
        found.append(rest)
    return found or [poly]


def factors(poly: Poly) -> tuple[Rational, list[tuple[Poly, int]]]:
    """The leading coefficient and the monic factors; irreducible, unless the input is huge."""
    structure = _structure(poly)
    if structure.factors is None:
        lead = constant_of(poly)
        structure.factors = lead, _factors(poly, lead)
    lead, parts = structure.factors
    return lead, parts.copy()


def _factors(poly: Poly, lead: Rational) -> list[tuple[Poly, int]]:
    if len(poly) <= 1:
        variables = ring(poly.context().nvars())[1]
        return [(variables[index], degree) for index, degree in degrees(poly).items()]
    content, monic = poly.term_content(), poly if lead == _ONE else poly / lead
    if content.is_one():
        return _factors_without_content(monic)
    return _factors(content, _ONE) + _factors_without_content(monic / content)


def _factors_without_content(poly: Poly) -> list[tuple[Poly, int]]:
    used = degrees(poly)
    for index, degree in used.items():
        if degree == 1:  # a gcd settles it, a hundred times faster than factoring
            slope = poly.derivative(index)
            if len(slope) == 1 or (common := poly.gcd(slope)).is_one():
                return [(poly, 1)]
            return [(poly / common, 1), *_factors_without_content(common)]
    if len(poly) > LARGEST_FACTORED or max(used.values(), default=0) > 40:
        return [(poly, 1)]
    return [(factor / factor.leading_coefficient(), int(n)) for factor, n in poly.factor()[1]]


@dataclass(slots=True, eq=False)
class Quotient:
    """A rational function in lowest terms, with a monic denominator."""

    top: Poly
    bottom: Poly

    @staticmethod
    def of(top: Poly, bottom: Poly) -> Quotient:
        if bottom.is_zero():
            raise GiveUp(Reason.UNDEFINED)
        if bottom.is_one():
            return Quotient(top, bottom)
        common = top.gcd(bottom)
        if not common.is_one():
            top, bottom = top / common, bottom / common
        lead = bottom.leading_coefficient()
        return Quotient(top, bottom) if lead == _ONE else Quotient(top / lead, bottom / lead)

    def __add__(self, other: Quotient) -> Quotient:
        if self.top.is_zero() or other.top.is_zero():
            return other if self.top.is_zero() else self
        if self.bottom == other.bottom:
            return self.of(self.top + other.top, self.bottom)
        top = product(self.top, other.bottom) + product(other.top, self.bottom)
        if self.bottom.is_one() or other.bottom.is_one():  # nothing can cancel
            return Quotient(top, product(self.bottom, other.bottom))
        return self.of(top, product(self.bottom, other.bottom))

    def __neg__(self) -> Quotient:
        return Quotient(-self.top, self.bottom)

    def __sub__(self, other: Quotient) -> Quotient:
        return self + -other

    def __mul__(self, other: Quotient) -> Quotient:
        top = product(self.top, other.top)
        if self.bottom.is_one() and other.bottom.is_one():
            return Quotient(top, self.bottom)
        return self.of(top, product(self.bottom, other.bottom))

    def __truediv__(self, other: Quotient) -> Quotient:
        return self.of(product(self.top, other.bottom), product(self.bottom, other.top))

    def __pow__(self, exponent: int) -> Quotient:
        if exponent == 2:
            return Quotient(product(self.top, self.top), product(self.bottom, self.bottom))
        top, bottom = power(self.top, abs(exponent)), power(self.bottom, abs(exponent))
        return Quotient(top, bottom) if exponent >= 0 else self.of(bottom, top)

    def scaled(self, factor: Rational) -> Quotient:
        return self.of(self.top * factor, self.bottom)

    def same(self, other: Quotient) -> bool:
        return bool(self.top == other.top and self.bottom == other.bottom)

    @property
    def is_zero(self) -> bool:
        return bool(self.top.is_zero())

    @property
    def is_polynomial(self) -> bool:
        return bool(self.bottom.is_one())

    @property
    def rational(self) -> Rational | None:
        return constant_of(self.top) if self.bottom.is_one() and is_constant(self.top) else None

    @property
    def key(self) -> tuple[tuple[int, Monomial, int, int], ...]:
        """Equal for equal values, and ordered. It has an entry for each term."""
        return tuple(
            [
                (level, monomial, int(coefficient.p), int(coefficient.q))
                for level, poly in enumerate((self.top, self.bottom))
                for coefficient, monomial in sparse_terms(poly)
            ]
        )

    @property
    def variables(self) -> list[int]:
        above = degrees(self.top)
        return list(above if self.bottom.is_one() else above | degrees(self.bottom))

    def has_sign(self, signs: int) -> Constraint:
        """The same constraint on a polynomial, given that the denominator is not zero."""
        if signs in (NULL, NONZERO) or self.is_polynomial:
            return Constraint(self.top, signs)
        return Constraint(product(self.top, self.bottom), signs)
