"""Exponentials and angles of multiples of one argument, each written with the finest of them."""

from __future__ import annotations

from math import lcm

from flint import fmpq

from derive.kernel.algebra.polynomial import (
    POSITIVE,
    Quotient,
    Rational,
    degrees,
)
from derive.kernel.algebra.ring import Algebra, Atom
from derive.kernel.algebra.roots import atom_of

LARGEST_MULTIPLE = 24  # sin(nx) is expanded, and x^(1/n) is algebraic, up to this n
Angle = tuple[Quotient, Quotient]  # cosine, sine


def summands(algebra: Algebra, value: Quotient) -> list[tuple[Rational, Quotient]]:
    """The value as Σ coefficient × base, so that f(a + b) can be written with f(a) and f(b)."""
    value = algebra.tidy(value)
    top, found = value.top, []
    if len(top) > 12:
        return [(top.leading_coefficient(), value.scaled(1 / top.leading_coefficient()))]
    if len(value.bottom) > 1:
        whole, top = divmod(top, value.bottom)
        found = summands(algebra, algebra.whole(whole))
    for powers, coefficient in top.terms():
        found.append((coefficient, Quotient.of(algebra.context.term(1, powers), value.bottom)))
    return found


def multiple_atom(algebra: Algebra, kind: str, base: Quotient, scale: Rational) -> Atom:
    """The atom exp or cos of scale × base, tied to those of other multiples of the base."""
    argument = base if scale == 1 else base.scaled(scale)
    atom, new = atom_of(algebra, kind, argument)
    if not new:
        return atom
    if kind == "exp":
        algebra.set_sign(atom, POSITIVE)
    else:
        sine = atom_of(algebra, "sin", argument)[0]
        algebra.relations[sine.index] = sine.poly**2 + atom.poly**2 - 1
    family = algebra.memo.setdefault((kind, base.key), [])
    if scale.p != 1 or scale.q > LARGEST_MULTIPLE:
        return atom
    others = list(family)
    family.append((int(scale.q), atom))
    if others:
        coarse, other = max(others, key=lambda entry: entry[0])
        common = lcm(coarse, int(scale.q))
        if common <= LARGEST_MULTIPLE:
            finest = multiple_atom(algebra, kind, base, fmpq(1, common))
            for parts, each in ((coarse, other), (int(scale.q), atom)):
                if each is not finest:
                    _link(algebra, each, finest, common // parts)
    return atom


def _link(algebra: Algebra, atom: Atom, finer: Atom, multiple: int) -> None:
    if atom.kind == "exp":
        algebra.links.append((atom.index, atom.poly - finer.poly**multiple))
        return
    for offset, part in enumerate(multiple_angle(algebra, pair(algebra, finer), multiple)):
        algebra.links.append(
            (atom.index + offset, algebra.atoms[atom.index + offset].poly - part.top)
        )


def pair(algebra: Algebra, cosine: Atom) -> Angle:
    return cosine.value, algebra.atoms[cosine.index + 1].value


def turn(first: Angle, second: Angle) -> Angle:
    (c, s), (d, t) = first, second
    return c * d - s * t, s * d + c * t


def multiple_angle(algebra: Algebra, angle: Angle, count: int) -> Angle:
    result = angle if count else (algebra.one, algebra.zero)
    for _ in range(abs(count) - 1):
        c, s = turn(result, angle)
        result = algebra.tidy(c), algebra.tidy(s)
    return result if count >= 0 else (result[0], -result[1])


def is_integer(algebra: Algebra, value: Quotient) -> bool:
    return (
        value.is_polynomial
        and set(degrees(value.top)) <= algebra.integers
        and all(coefficient.q == 1 for coefficient in value.top.coeffs())
    )
