"""The functions of the ring, in a form that makes identities plain.

Inverse angles, factorials and opaque powers are made here; the rest is gathered from its files.
Each function takes an argument inside its domain: stating the domain is the caller's job.
"""

from __future__ import annotations

from math import factorial as integer_factorial

from flint import fmpq

from derive.kernel.algebra.angles import cos_sin
from derive.kernel.algebra.balls import Point
from derive.kernel.algebra.exponentials import exponential, log_of_size
from derive.kernel.algebra.multiples import (
    LARGEST_MULTIPLE,
    is_integer,
)
from derive.kernel.algebra.polynomial import (
    NONNEGATIVE,
    POSITIVE,
    Quotient,
    Rational,
    sparse_terms,
)
from derive.kernel.algebra.ring import Algebra, Atom
from derive.kernel.algebra.roots import absolute, atom_of, root
from derive.kernel.judgement import unsupported
from derive.terms import term as terms
from derive.terms.operators import Op

__all__ = [
    "LARGEST_MULTIPLE",
    "absolute",
    "cos_sin",
    "exponential",
    "factorial",
    "is_integer",
    "log_of_size",
    "odd_function",
    "opaque_power",
    "root",
]


def odd_function(algebra: Algebra, kind: str, value: Quotient) -> Quotient:
    """asin, atan or erf."""
    value = algebra.tidy(value)
    if value.is_zero:
        return value
    square = algebra.tidy(value * value).rational
    special = (
        {fmpq(1, 4): 6, fmpq(1, 2): 4, fmpq(3, 4): 3, fmpq(1): 2}
        if kind == "asin"
        else {fmpq(1, 3): 6, fmpq(1): 4, fmpq(3): 3}
    )
    if kind != "erf" and square in special and not algebra.inputs(value):
        sign = 1 if Point(algebra).of(value) > 0 else -1
        return algebra.pi.value.scaled(fmpq(sign, special[square]))
    if value.top.leading_coefficient() < 0:
        return -odd_function(algebra, kind, -value)
    return atom_of(algebra, kind, value)[0].value


def _constant_term(value: Quotient) -> Rational:
    if not value.is_polynomial:
        return fmpq(0)
    return next((c for c, monomial in sparse_terms(value.top) if not monomial), fmpq(0))


def factorial(algebra: Algebra, value: Quotient) -> Quotient:
    constant = value.rational
    if constant is not None:
        if constant.q != 1 or constant < 0:
            raise unsupported("a factorial of something other than a natural number")
        if constant <= 5000:
            return algebra.constant(integer_factorial(int(constant.p)))
    shift = _constant_term(value)
    key = ("factorial", (value - algebra.constant(shift)).key)
    atom, new = atom_of(algebra, "factorial", value)
    if new:
        algebra.set_sign(atom, POSITIVE)
        for other_shift, other in algebra.memo.setdefault(key, []):
            gap = shift - other_shift
            if gap.q == 1 and abs(gap) <= LARGEST_MULTIPLE:
                low, high = (other, atom) if gap > 0 else (atom, other)
                rising = low.poly
                for step in range(1, abs(int(gap.p)) + 1):
                    rising *= low.args[0].top + step
                algebra.links.append((high.index, high.poly - rising))
        algebra.memo[key].append((shift, atom))
    return atom.value


def opaque_power(algebra: Algebra, base: Quotient, exponent: Quotient) -> Quotient:
    """A power whose base may be negative, or which is too large to expand."""
    constant, sign = exponent.rational, 1
    if constant is not None and constant.q == 1 and base.top.leading_coefficient() < 0:
        base, sign = -base, -1 if constant.p % 2 else 1
    atom, new = algebra.atom(
        "power",
        (base, exponent),
        None,
        lambda: terms.make(Op.POW, algebra.term_of(base), algebra.term_of(exponent)),
    )
    if new:
        if constant is not None and constant.q == 1 and constant.p % 2 == 0:
            algebra.set_sign(atom, NONNEGATIVE)
        _link_powers(algebra, atom)
    return atom.value.scaled(sign)


def _link_powers(algebra: Algebra, atom: Atom) -> None:
    """xᵃ⁺ⁿ = xⁿ·xᵃ and xᵃ⁺ᵇ = xᵃ·xᵇ hold wherever all their powers are defined."""
    base = atom.args[0]
    family = [each for each in algebra.atoms if each.kind == "power" and each.args[0].same(base)]
    for first in family:
        gap = (atom.args[1] - first.args[1]).rational
        if first is not atom and gap is not None and gap.q == 1 and abs(gap) <= LARGEST_MULTIPLE:
            algebra.links.append((atom.index, (atom.value - first.value * base ** int(gap.p)).top))
        for second in family[family.index(first) :]:
            total = first.args[1] + second.args[1]
            whole = next((each for each in family if each.args[1].same(total)), None)
            if whole and atom in (first, second, whole):
                algebra.links.append((whole.index, whole.poly - first.poly * second.poly))
            elif total.is_zero and atom in (first, second):
                algebra.links.append((atom.index, first.poly * second.poly - 1))
