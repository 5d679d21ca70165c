"""Where a computed formula is defined and continuous, and what that asks of its parameters."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import TypeGuard

from derive.kernel.algebra.polynomial import (
    NONNEGATIVE,
    NONZERO,
    NULL,
    Constraint,
    Logic,
    Poly,
    Quotient,
    coefficients,
    degrees,
)
from derive.kernel.algebra.ring import Algebra, Atom
from derive.kernel.algebra.signs import follows
from derive.kernel.calculus.pieces import distinct_factors, mentions, moves

LARGEST_IRREDUCIBLE = 12  # up to this degree, a factor in one variable has no rational root


@dataclass
class Demands:
    """What lowering the body of a binder asked for."""

    required: list[Logic] = field(default_factory=list)  # or the body is not defined
    needs: list[Poly] = field(default_factory=list)  # not zero, or its formula does not hold


@contextmanager
def demands_of(algebra: Algebra) -> Iterator[Demands]:
    """Take back what is supposed inside: it speaks of a bound variable, so the binder settles it."""
    demands, needs, kinks = Demands(), len(algebra.needs), len(algebra.kinks)
    try:
        with algebra.aside(), algebra.domain() as domain:
            yield demands
        demands.required += domain.required
        demands.needs += algebra.needs[needs:]
    finally:
        del algebra.needs[needs:], algebra.kinks[kinks:]


def is_a_divisor(logic: Logic) -> TypeGuard[Constraint]:
    return isinstance(logic, Constraint) and logic.signs == NONZERO


def assume_of_parameters(algebra: Algebra, required: list[Logic], variable: Atom) -> list[Logic]:
    """Assume what does not concern the variable, and give back the rest."""
    rest = []
    for logic in required:
        if not mentions(algebra, logic, variable):
            algebra.assume(logic)
            continue
        rest.append(logic)
        if isinstance(logic, Constraint) and not logic.signs & NULL:
            for factor in distinct_factors(logic.poly):
                if not moves(algebra, factor, variable):
                    algebra.assume(Constraint(factor, NONZERO))
    return rest


def bounds_of(algebra: Algebra, atom: Atom) -> Iterator[Quotient]:
    """What must not be negative for the atom to exist."""
    if atom.kind == "factorial" or (atom.kind == "root" and atom.data % 2 == 0):
        yield atom.args[0]
    elif atom.kind == "asin":
        yield algebra.one - atom.args[0] ** 2


def state_domain(algebra: Algebra, value: Quotient) -> Quotient:
    """The roots and arcsines in a computed value exist wherever it does."""
    for atom in algebra.reach(value.variables):
        if atom.kind != "factorial":
            for bound in bounds_of(algebra, atom):
                algebra.require(bound, NONNEGATIVE)
    return value


def divisors_of(algebra: Algebra, value: Quotient) -> Iterator[Poly]:
    """What must not be zero for the value to exist."""
    yield value.bottom
    for atom in algebra.reach(value.variables):
        if atom.kind not in ("integral", "unknown"):
            yield from (arg.bottom for arg in atom.args)
        if atom.kind == "log":
            yield atom.args[0].top


def needs_for_no_zero(algebra: Algebra, polys: list[Poly], variable: Atom) -> list[Poly] | None:
    """What the parameters must keep non-zero for none to vanish on the variable's range, or None."""
    needs = []
    for factor in (factor for poly in polys for factor in distinct_factors(poly)):
        atom = algebra.lone_atom(algebra.whole(factor))
        if atom and atom.kind == "power" and not moves(algebra, atom.args[0].top, variable):
            needs.append(atom.args[0].top)
        elif not moves(algebra, factor, variable):
            needs.append(factor)
        elif not _is_never_zero(algebra, factor, variable):
            return None
    return needs


def _is_never_zero(algebra: Algebra, factor: Poly, variable: Atom) -> bool:
    if variable.index in algebra.integers and list(degrees(factor)) == [variable.index]:
        parts = coefficients(factor, variable.index)
        if len(parts) == 2 and not parts[0].is_zero() and parts[0].leading_coefficient().q != 1:
            return True
        if 2 < len(parts) <= LARGEST_IRREDUCIBLE:
            return True
    return follows(algebra, Constraint(factor, NONZERO))


def needs_to_be_defined(algebra: Algebra, value: Quotient, variable: Atom) -> list[Poly] | None:
    """What the parameters must keep non-zero for the value to exist on the whole range, or None."""
    for atom in algebra.reach(value.variables):
        for bound in bounds_of(algebra, atom):
            if not follows(algebra, bound.has_sign(NONNEGATIVE)):
                return None
    return needs_for_no_zero(algebra, list(divisors_of(algebra, value)), variable)
