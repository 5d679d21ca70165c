"""Polynomials and their quotients, over FLINT, and sign constraints on them."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache, lru_cache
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
SHORT = 8
_POWER = re.compile(r"x(\d+)(?:\^(\d+))?")
_FACTORED: dict[tuple[Any, str], list[tuple[Poly, int]]] = {}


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
    return POSITIVE if value > 0 else NEGATIVE if value < 0 else NULL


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


def degrees(poly: Poly) -> dict[int, int]:
    """The degree in each variable that occurs."""
    if poly.is_constant():
        return {}
    if len(poly) > SHORT:
        return {index: int(degree) for index, degree in enumerate(poly.degrees()) if degree}
    return _degrees_in(str(poly))


@lru_cache(maxsize=2048)
def _degrees_in(text: str) -> dict[int, int]:
    # For a short polynomial, reading its text is quicker than FLINT's vector of big integers.
    found: dict[int, int] = {}
    for variable, exponent in _POWER.findall(text):
        index = int(variable)
        found[index] = max(found.get(index, 0), int(exponent or 1))
    return dict(sorted(found.items()))


@lru_cache(maxsize=2048)
def _monomials_in(text: str) -> list[Monomial]:
    return [
        tuple(
            [(int(variable), int(exponent or 1)) for variable, exponent in _POWER.findall(summand)]
        )
        for summand in text.split(" ")[::2]
    ]


def clear_caches() -> None:
    _monomials_in.cache_clear()
    _degrees_in.cache_clear()
    _FACTORED.clear()


def constant_of(poly: Poly) -> Rational:
    return fmpq(0) if poly.is_zero() else poly.leading_coefficient()


def sparse_terms(poly: Poly) -> list[tuple[Rational, Monomial]]:
    if len(poly) <= SHORT:
        return list(zip(poly.coeffs(), _monomials_in(str(poly)), strict=False))
    used = list(degrees(poly))
    return [
        (coefficient, tuple((index, int(powers[index])) for index in used if powers[index]))
        for powers, coefficient in zip(poly.monoms(), poly.coeffs(), strict=True)
    ]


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
    if poly.is_constant():
        return constant_of(poly), []
    key = (poly.context(), str(poly))
    found = _FACTORED.get(key)
    if found is None:
        if len(_FACTORED) > 2048:
            _FACTORED.clear()
        found = _FACTORED[key] = _factors(poly)
    return poly.leading_coefficient(), list(found)


def _factors(poly: Poly) -> list[tuple[Poly, int]]:
    lead, content, context = poly.leading_coefficient(), poly.term_content(), poly.context()
    found = [(context.gen(index), degree) for index, degree in degrees(content).items()]
    if len(poly) > 1:
        found += _factors_without_content(poly / content / lead)
    return found


def _factors_without_content(poly: Poly) -> list[tuple[Poly, int]]:
    used = degrees(poly)
    for index, degree in used.items():
        if degree == 1:  # a gcd settles it, a hundred times faster than factoring
            common = poly.gcd(poly.derivative(index))
            if common.is_constant():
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
        if not bottom.is_constant():
            common = top.gcd(bottom)
            if not common.is_one():
                top, bottom = top / common, bottom / common
        lead = bottom.leading_coefficient()
        return Quotient(top, bottom) if lead == 1 else Quotient(top / lead, bottom / lead)

    def __add__(self, other: Quotient) -> Quotient:
        if self.bottom == other.bottom:
            top = self.top + other.top
            return Quotient(top, self.bottom) if self.is_polynomial else self.of(top, self.bottom)
        top = product(self.top, other.bottom) + product(other.top, self.bottom)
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
        return constant_of(self.top) if self.top.is_constant() and self.is_polynomial else None

    @property
    def key(self) -> str:
        return f"{self.top}|{self.bottom}"

    @property
    def variables(self) -> list[int]:
        above = degrees(self.top)
        return list(above if self.bottom.is_one() else above | degrees(self.bottom))

    def has_sign(self, signs: int) -> Constraint:
        """The same constraint on a polynomial, given that the denominator is not zero."""
        if signs in (NULL, NONZERO) or self.is_polynomial:
            return Constraint(self.top, signs)
        return Constraint(product(self.top, self.bottom), signs)
