"""Proofs of an equation from its logarithm, or from a power of both sides."""

from __future__ import annotations

from collections.abc import Iterable
from math import lcm

from derive.kernel.algebra import functions
from derive.kernel.algebra.polynomial import (
    NEGATIVE,
    NONNEGATIVE,
    NONPOSITIVE,
    NONZERO,
    NULL,
    POSITIVE,
    Constraint,
    Poly,
    Quotient,
    coefficients,
    degrees,
    factors,
)
from derive.kernel.algebra.ring import Algebra
from derive.kernel.algebra.signs import follows
from derive.kernel.budget import product
from derive.kernel.judgement import Method
from derive.kernel.trusted.prover import Proof, Prover


def by_logarithms(prover: Prover) -> Proof | None:
    """An equation between positive products of powers, from the logarithms of the givens."""
    algebra, system = prover.algebra, prover.system
    if len(system.targets) != 1:
        return None
    if not any(algebra.atoms[index].kind == "exp" for index in degrees(prover.goals[0])):
        return None
    goal = _logarithm(algebra, prover.goals[0])
    if goal is None:
        return None
    pairs = [(given.poly, _logarithm(algebra, given.poly)) for given in system.equations]
    pairs = [(given, logarithm) for given, logarithm in pairs if logarithm is not None]
    conditions = prover.certified([goal], [(logarithm, -1) for _, logarithm in pairs])
    if conditions is None:
        return None
    used = [given for given, logarithm in pairs if Constraint(logarithm, NULL) in prover.premises]
    prover.rely_on(Constraint(given, NULL) for given in used)
    _rely_on_signs(prover, [side for poly in (*prover.goals, *used) for side in _sides(poly)])
    return prover.proof(Method.CERTIFICATE, prover.open_factors(conditions))


def _sides(binomial: Poly) -> tuple[Poly, Poly]:
    """a and b, where the binomial is a - b."""
    left = binomial.context().term(binomial.leading_coefficient(), binomial.monomial(0))
    return left, left - binomial


def _logarithm(algebra: Algebra, poly: Poly) -> Poly | None:
    if len(poly) != 2:
        return None
    left, right = _sides(poly)
    if not algebra.signs(left) == algebra.signs(right) in (POSITIVE, NEGATIVE):
        return None
    return functions.log_of_size(algebra, Quotient.of(left, right)).top


def _rely_on_signs(prover: Prover, polys: Iterable[Poly]) -> None:
    prover.rely_on(Constraint(poly, prover.algebra.signs(poly)) for poly in polys)


def by_powers(prover: Prover) -> Proof | None:
    """Two products of roots are equal if their nth powers are, for odd n or known signs."""
    algebra = prover.algebra
    if len(prover.system.targets) != 1 or len(goal := prover.goals[0]) != 2:
        return None
    atoms = [algebra.atoms[index] for index in degrees(goal)]
    order = lcm(*(atom.data for atom in atoms if atom.kind == "root"))
    left, right = _sides(goal)
    may_be_opposite = (algebra.signs(left) | algebra.signs(right)) & NONZERO == NONZERO
    if order <= 2 or (order % 2 == 0 and may_be_opposite):
        return None
    conditions = prover.certified([left**order - right**order], prover.equations)
    if conditions is None:
        return None
    _rely_on_signs(prover, (left, right) if order % 2 == 0 else ())
    return prover.proof(
        Method.CERTIFICATE, prover.open_factors([*conditions, *prover.lemma_conditions])
    )


def by_squaring(prover: Prover) -> Proof | None:
    """P + Q·w = 0 for a root w ≥ 0, from P² = Q²w² and the sign of P·Q."""
    algebra, system = prover.algebra, prover.system
    if len(system.targets) != 1:
        return None
    goal = algebra.tidy_poly(prover.goals[0])
    for index in sorted(degrees(goal), reverse=True):
        atom = algebra.atoms[index]
        is_a_size = atom.kind == "abs" or (atom.kind == "root" and atom.data == 2)
        if not is_a_size or degrees(goal)[index] != 1:
            continue
        plain, weight = coefficients(goal, index)
        squares = product(plain, plain) - product(weight, weight) * atom.poly**2
        conditions = prover.certified([squares], prover.equations)
        if conditions is None:
            continue
        choice = _not_negative(prover, -plain * weight)
        left = [c for c in conditions if not follows(algebra, system.goal, [Constraint(c, NULL)])]
        left += prover.open_factors(prover.lemma_conditions)
        return prover.proof(Method.CERTIFICATE, left, [] if follows(algebra, choice) else [choice])
    return None


def _not_negative(prover: Prover, poly: Poly) -> Constraint:
    """That the polynomial is not negative, without its factors of known sign."""
    lead, parts = factors(poly)
    rest, side = prover.algebra.one.top, 1 if lead > 0 else -1
    for factor in (factor for factor, count in parts if count % 2):
        signs = prover.algebra.signs_of_factor(factor)
        if signs & NONZERO == NONZERO:
            rest *= factor
        else:
            side *= -1 if signs & NEGATIVE else 1
            prover.rely_on([Constraint(factor, signs | NULL)])
    return Constraint(rest, NONNEGATIVE if side > 0 else NONPOSITIVE)
