"""Lemmas: what the equations say inside functions, and through them."""

from __future__ import annotations

from collections.abc import Iterator

from derive.kernel.algebra import functions
from derive.kernel.algebra.polynomial import (
    NONNEGATIVE,
    NONPOSITIVE,
    NULL,
    Constraint,
    Poly,
    Quotient,
    coefficients,
    degrees,
)
from derive.kernel.algebra.ring import Algebra, Atom
from derive.kernel.algebra.signs import follows
from derive.kernel.calculus.integrals import with_arguments
from derive.kernel.judgement import GiveUp
from derive.kernel.reasons import OUT_OF_BUDGET
from derive.kernel.trusted.prover import Grounds, Lemma, NormalForms, Proof, Prover

ROUNDS = 3


def with_lemmas(prover: Prover) -> Proof | None:
    """Add lemmas, and look for a certificate again."""
    seen: list[Poly] = []
    for _ in range(ROUNDS):
        before = len(prover.lemmas)
        for poly, defines, grounds in _candidates(prover):
            if not poly.is_zero() and poly not in seen:
                seen.append(poly)
                _add(prover, poly, defines, grounds)
        if len(prover.lemmas) == before:
            break
        if proof := prover.by_certificate():
            return proof
    return None


def _add(prover: Prover, poly: Poly, defines: int, grounds: Grounds) -> None:
    conditions = prover.open_factors(grounds.conditions)
    if not (conditions and prover.has_certificate):  # one conditional proof is enough
        prover.lemmas.append(Lemma(poly, defines, conditions, grounds.premises))


def _candidates(prover: Prover) -> Iterator[tuple[Poly, int, Grounds]]:
    algebra, system = prover.algebra, prover.system
    used = [index for lemma in prover.lemmas for index in degrees(lemma.poly)]
    reached = algebra.reach([*used, *(atom.index for atom in system.atoms())])
    atoms = [atom for atom in reached if atom.args]
    if not atoms:
        return
    forms = NormalForms(prover, [atom.poly for atom in atoms])
    for atom in atoms:
        grounds = Grounds()
        for gap in _inside(algebra, atom, forms, grounds):
            yield gap.top, atom.index, grounds
    for given in system.equations:
        for gap in _through_logarithms(algebra, given.poly):
            yield gap.top, -1, Grounds(premises=[Constraint(given.poly, NULL)])


def _inside(algebra: Algebra, atom: Atom, forms: NormalForms, grounds: Grounds) -> list[Quotient]:
    try:
        with algebra.aside():
            args = [forms.of(arg, grounds) for arg in atom.args]
            return list(_consequences(algebra, atom, args, forms.of(atom.value, grounds)))
    except GiveUp as failure:
        if failure.reason in OUT_OF_BUDGET:
            raise
        return []


def _consequences(
    algebra: Algebra, atom: Atom, args: list[Quotient], value: Quotient
) -> Iterator[Quotient]:
    """Equal arguments give equal values; and a known value gives back the argument."""
    if atom.kind == "unknown":
        return
    if atom in algebra.reach(index for arg in args for index in arg.variables):
        args = list(atom.args)
    may_know_a_sign = atom.kind in ("root", "abs") and atom.inputs
    if may_know_a_sign or not all(map(Quotient.same, args, atom.args)):
        yield atom.value - with_arguments(algebra, atom, args)
    if atom.kind == "abs":
        for signs, side in ((NONNEGATIVE, 1), (NONPOSITIVE, -1)):
            if follows(algebra, atom.args[0].has_sign(signs)):
                yield atom.value - atom.args[0].scaled(side)
                break
    elif not value.same(atom.value):
        yield from _inverted(algebra, atom, value)


def _inverted(algebra: Algebra, atom: Atom, value: Quotient) -> Iterator[Quotient]:
    x = atom.args[0]
    if atom.kind == "exp":
        yield x - functions.log_of_size(algebra, value)
    elif atom.kind == "log":
        yield functions.absolute(algebra, x) - functions.exponential(algebra, value)
    elif atom.kind in ("asin", "atan"):
        c, s = functions.cos_sin(algebra, value)
        yield (x * c if atom.kind == "atan" else x) - s


def _through_logarithms(algebra: Algebra, poly: Poly) -> Iterator[Quotient]:
    """a·eˣ = b gives x = ln|b/a|, and ln a = b gives |a| = eᵇ."""
    for atom in [algebra.atoms[index] for index in degrees(poly)]:
        parts = coefficients(poly, atom.index)
        has_two_terms = all(part.is_zero() for part in parts[1:-1]) and not parts[0].is_zero()
        if atom.kind == "exp" and has_two_terms:
            if any(not algebra.signs(part) & NULL for part in (parts[0], parts[-1])):
                ratio = algebra.whole(parts[0]) / algebra.whole(parts[-1])
                yield atom.args[0].scaled(len(parts) - 1) - functions.log_of_size(algebra, ratio)
        elif atom.kind == "log" and atom.inputs and len(parts) == 2 and parts[1].is_constant():
            yield functions.exponential(algebra, algebra.whole(poly / parts[1])) - algebra.one
