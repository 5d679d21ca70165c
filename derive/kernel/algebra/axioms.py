"""What z3 is told of roots and transcendental atoms. Each axiom is true wherever they are defined."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import combinations

from flint import arb, fmpq

from derive.kernel.algebra.balls import Point, Undefined
from derive.kernel.algebra.polynomial import (
    ANY_SIGN,
    NEGATIVE,
    NONNEGATIVE,
    NONPOSITIVE,
    NULL,
    POSITIVE,
    Constraint,
    Logic,
    Quotient,
    all_of,
    any_of,
    implies,
)
from derive.kernel.algebra.ring import Algebra, Atom


def _enclosure(algebra: Algebra, atom: Atom) -> Iterator[Logic]:
    try:
        ball = arb(Point(algebra).of_atom(atom.index))
    except Undefined:
        return
    if abs(ball) < 10**60:
        scale = 2**64 if abs(ball) > 1e-9 else 2**256
        middle = fmpq((ball * scale).mid().floor().unique_fmpz(), scale)
        margin = fmpq((ball.rad() * scale).upper().ceil().unique_fmpz() + 2, scale)
        yield Constraint(atom.poly - middle + margin, POSITIVE)
        yield Constraint(atom.poly - middle - margin, NEGATIVE)


def ranges(algebra: Algebra, atoms: list[Atom]) -> Iterator[Logic]:
    """Defining relations and ranges: cheap, and enough for most steps."""
    has_pi = False
    for atom in atoms:
        if atom.index in algebra.relations:
            yield Constraint(algebra.relations[atom.index], NULL)
        signs = algebra.own_signs(atom.index)
        if signs != ANY_SIGN:
            yield Constraint(atom.poly, signs)
        if not atom.inputs and atom.kind not in ("root", "abs"):
            yield from _enclosure(algebra, atom)
        has_pi |= atom.kind == "pi"
        if atom.kind == "power":
            yield implies(atom.args[0].has_sign(POSITIVE), Constraint(atom.poly, POSITIVE))
    if not has_pi and any(atom.kind in ("sin", "asin", "atan") for atom in atoms):
        yield from _enclosure(algebra, algebra.pi)


def same_sign(left: Quotient, right: Quotient) -> Logic:
    return any_of(
        *(all_of(left.has_sign(sign), right.has_sign(sign)) for sign in (POSITIVE, NULL, NEGATIVE))
    )


def shapes(algebra: Algebra, atoms: list[Atom]) -> Iterator[Logic]:
    """Tangents, monotony and quadrants."""
    for atom in atoms:
        if atom.inputs and atom.kind in _SHAPES:
            yield from _SHAPES[atom.kind](algebra, atom)
    for first, second in combinations(atoms, 2):
        if first.kind == second.kind:
            yield from _monotony(algebra, first, second)


def _exponential(algebra: Algebra, atom: Atom) -> Iterator[Logic]:
    y, x, one = atom.value, atom.args[0], algebra.one
    yield same_sign(x, y - one)
    yield any_of(x.has_sign(NULL), (y - one - x).has_sign(POSITIVE))
    yield (y * (one - x) - one).has_sign(NONPOSITIVE)
    yield implies(
        x.has_sign(NONNEGATIVE), (y - one - x - (x * x).scaled(fmpq(1, 2))).has_sign(NONNEGATIVE)
    )


def _logarithm(algebra: Algebra, atom: Atom) -> Iterator[Logic]:
    y, x, one = atom.value, atom.args[0], algebra.one
    yield same_sign(y, x * x - one)
    tangent = any_of((x - one).has_sign(NULL), (x - one - y).has_sign(POSITIVE))
    yield implies(x.has_sign(POSITIVE), all_of(tangent, (x * y - x + one).has_sign(NONNEGATIVE)))


def _inverse_angle(algebra: Algebra, atom: Atom) -> Iterator[Logic]:
    y, x, one = atom.value, atom.args[0], algebra.one
    half_pi = algebra.pi.value.scaled(fmpq(1, 2))
    inside = NONNEGATIVE if atom.kind == "asin" else POSITIVE
    yield all_of((half_pi - y).has_sign(inside), (half_pi + y).has_sign(inside))
    yield same_sign(x, y)
    yield same_sign(x, y - x if atom.kind == "asin" else x - y)
    if atom.kind == "asin":
        yield all_of(same_sign(one - x, half_pi - y), same_sign(one + x, half_pi + y))


def _monotony(algebra: Algebra, first: Atom, second: Atom) -> Iterator[Logic]:
    """Of two values of one function."""
    if first.kind in ("exp", "log", "asin", "atan") and (first.inputs or second.inputs):
        a, b = first.args[0], second.args[0]
        gap = a * a - b * b if first.kind == "log" else a - b
        yield same_sign(gap, first.value - second.value)
    elif first.kind == "cos":
        a, b, pi = first.args[0], second.args[0], algebra.pi.value
        upper = all_of(*(v.has_sign(NONNEGATIVE) for v in (a, b, pi - a, pi - b)))
        yield implies(upper, same_sign(a - b, second.value - first.value))


def _quadrants(algebra: Algebra, atom: Atom) -> Iterator[Logic]:
    x, sine, cosine = atom.args[0], atom.value, algebra.atoms[atom.index - 1].value
    pi, half = algebra.pi.value, fmpq(1, 2)
    yield same_sign(x, x - sine)
    yield same_sign(x, x + sine)
    yield (cosine - algebra.one + (x * x).scaled(half)).has_sign(NONNEGATIVE)
    for quarter in range(-2, 5):
        start = x - pi.scaled(fmpq(quarter, 2))
        s, c = ((0, 1), (1, 0), (0, -1), (-1, 0))[quarter % 4]
        exact = (
            (sine - algebra.constant(s)).has_sign(NULL),
            (cosine - algebra.constant(c)).has_sign(NULL),
        )
        yield implies(start.has_sign(NULL), all_of(*exact))
        if quarter < 4:
            within = all_of(start.has_sign(POSITIVE), (start - pi.scaled(half)).has_sign(NEGATIVE))
            upper = sine.has_sign(POSITIVE if quarter % 4 < 2 else NEGATIVE)
            right = cosine.has_sign(POSITIVE if quarter % 4 in (0, 3) else NEGATIVE)
            yield implies(within, all_of(upper, right))


_SHAPES = {
    "exp": _exponential,
    "log": _logarithm,
    "sin": _quadrants,
    "asin": _inverse_angle,
    "atan": _inverse_angle,
}
