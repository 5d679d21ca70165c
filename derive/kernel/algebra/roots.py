"""Absolute values and roots as atoms, with what is plain taken out of them."""

from __future__ import annotations

from math import gcd

from flint import fmpz

from derive.kernel.algebra.balls import Point, Undefined, signs_of_number
from derive.kernel.algebra.polynomial import (
    NEGATIVE,
    NONNEGATIVE,
    NONZERO,
    NULL,
    POSITIVE,
    Constraint,
    Poly,
    Quotient,
    Rational,
    factors,
)
from derive.kernel.algebra.ring import Algebra, Atom
from derive.terms import term as terms
from derive.terms.operators import Op
from derive.terms.term import Term


def atom_of(algebra: Algebra, kind: str, argument: Quotient) -> tuple[Atom, bool]:
    return algebra.atom(kind, (argument,), None, lambda: terms.fn(kind, algebra.term_of(argument)))


def factored(value: Quotient) -> tuple[Rational, list[tuple[Poly, int]]]:
    lead, parts = factors(value.top)
    return lead, parts + [(factor, -count) for factor, count in factors(value.bottom)[1]]


def primes(value: Rational) -> list[tuple[int, int]]:
    found = []
    for whole, direction in ((abs(value.p), 1), (value.q, -1)):
        parts = fmpz(whole).factor() if whole < 2**64 else fmpz(whole).factor(trial_limit=200)
        found += [(int(prime), direction * int(count)) for prime, count in parts]
    return found


def side_of(algebra: Algebra, factor: Poly) -> int:
    """1 if the factor is plainly never negative, -1 if never positive, else 0."""
    signs = algebra.signs_of_factor(factor)
    if signs & NONZERO == NONZERO and not algebra.inputs_of(factor):
        try:
            signs = signs_of_number(Point(algebra).of_poly(factor))
        except Undefined:
            return 0
    if signs & NONZERO == NONZERO:
        return 0
    algebra.relied_on.append(Constraint(factor, signs | NULL))
    return -1 if signs & NEGATIVE else 1


def size_of(algebra: Algebra, factor: Poly) -> Quotient:
    value = algebra.whole(factor)
    if side := side_of(algebra, factor):
        return value if side > 0 else -value
    atom, new = atom_of(algebra, "abs", value)
    if new:
        algebra.relations[atom.index] = atom.poly**2 - factor**2
        algebra.set_sign(atom, NONNEGATIVE)
    return atom.value


def absolute(algebra: Algebra, value: Quotient) -> Quotient:
    lead, parts = factored(value)
    result = algebra.constant(abs(lead))
    for factor, count in parts:
        result *= (size_of(algebra, factor) if count % 2 else algebra.whole(factor)) ** count
    return result


def _root_atom(algebra: Algebra, radicand: Poly, index: int) -> Quotient:
    value = algebra.whole(radicand)
    atom, new = algebra.atom(
        "root",
        (value,),
        index,
        lambda: Term(Op.ROOT, (algebra.term_of(value), terms.number(index))),
    )
    if new:
        algebra.relations[atom.index] = atom.poly**index - radicand
        if radicand.is_constant() or index % 2 == 0:
            algebra.set_sign(atom, POSITIVE if radicand.is_constant() else NONNEGATIVE)
        for other in algebra.atoms[:-1]:
            if other.kind == "root" and other.args[0].same(value):
                common = gcd(index, other.data)
                if common > 1:
                    link = atom.poly ** (index // common) - other.poly ** (other.data // common)
                    algebra.links.append((atom.index, link))
    signs = algebra.signs(radicand)
    if not signs & NULL:
        kept = POSITIVE if index % 2 == 0 else signs
        algebra.known.signs[atom.poly] = kept
    return atom.value


def _fractional_power(algebra: Algebra, base: Poly, count: int, index: int) -> Quotient:
    whole, rest = divmod(count, index)
    result = algebra.whole(base) ** whole
    if rest:
        common = gcd(rest, index)
        result *= _root_atom(algebra, base, index // common) ** (rest // common)
    return result


def root(algebra: Algebra, value: Quotient, index: int) -> Quotient:
    """The real root: never negative when the index is even."""
    value = algebra.tidy(value)
    if value.is_zero or index == 1:
        return value
    lead, parts = factored(value)
    result, sign = algebra.one, 1 if lead > 0 else -1
    for prime, count in primes(lead):
        result *= _fractional_power(algebra, algebra.constant(prime).top, count, index)
    if index % 2:
        for factor, count in parts:
            result *= _fractional_power(algebra, factor, count, index)
        return result.scaled(sign)
    sides = [side_of(algebra, factor) for factor, _ in parts]
    # √(x²y) is |x|√y only if x ≠ 0: at x = 0 it is defined for a negative y too.
    mixed = any(not side and count % 2 for side, (_, count) in zip(sides, parts, strict=True))
    flips = sum(side < 0 and count % 2 for side, (_, count) in zip(sides, parts, strict=True))
    sign *= -1 if flips % 2 else 1
    careful = mixed or sign < 0
    inside = algebra.constant(sign).top
    for side, (factor, count) in zip(sides, parts, strict=True):
        may_vanish = count > 0 and bool(algebra.signs_of_factor(factor) & NULL)
        if careful and may_vanish:
            inside *= (factor * (side or 1)) ** count
        elif side:
            result *= _fractional_power(algebra, factor * side, count, index)
        else:
            whole, rest = divmod(count, index)
            inside *= factor**rest
            if whole:
                result *= size_of(algebra, factor) ** whole
    return result if inside.is_one() else result * _root_atom(algebra, inside, index)
