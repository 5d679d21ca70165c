"""Proofs from numbers and signs: by substituting values, and by z3."""

from __future__ import annotations

from derive.kernel.algebra import functions
from derive.kernel.algebra.axioms import same_sign
from derive.kernel.algebra.balls import Point, Undefined
from derive.kernel.algebra.polynomial import (
    NULL,
    POSITIVE,
    Constraint,
    Junction,
    Logic,
    Poly,
    Quotient,
    all_of,
    any_of,
    constraints_in,
    degrees,
    implies,
    variables_in,
)
from derive.kernel.algebra.ring import Algebra
from derive.kernel.algebra.signs import follows
from derive.kernel.judgement import Method
from derive.kernel.search.roots import is_buried, solutions
from derive.kernel.trusted.prover import Grounds, NormalForms, Proof, Prover


def by_substitution(prover: Prover) -> Proof | None:
    """A numerical result: the givens fix each of its symbols outright."""
    algebra, system = prover.algebra, prover.system
    point, waiting = Point(algebra), [given.poly for given in system.equations]
    solved: dict[int, Poly] = {}
    try:
        while entry := _next_solvable(algebra, waiting, solved):
            poly, index = entry
            waiting.remove(poly)
            for root in solutions(point, poly, index):
                point.values[index], solved[index] = root, poly
        if not point.truth(system.goal):
            return None
    except Undefined:
        return None
    wanted = {atom.index for atom in algebra.reach(variables_in(system.goal))}
    for index, poly in reversed(solved.items()):
        if index in wanted:
            wanted |= algebra.inputs_of(poly)
            prover.rely_on([Constraint(poly, NULL)])
    return prover.proof(Method.BALLS, [])


def _next_solvable(
    algebra: Algebra, equations: list[Poly], solved: dict[int, Poly]
) -> tuple[Poly, int] | None:
    for poly in equations:
        unknown = algebra.inputs_of(poly).difference(solved)
        if len(unknown) == 1 and _is_linear(algebra, poly, min(unknown)):
            return poly, min(unknown)
    return None


def _is_linear(algebra: Algebra, poly: Poly, index: int) -> bool:
    used = degrees(poly)
    return used.get(index) == 1 and not is_buried(algebra, index, used)


def by_signs(prover: Prover) -> Proof | None:
    system = prover.system
    can_be_reduced = not system.is_equality and bool(prover.equations)
    if (can_be_reduced and _follows_once_reduced(prover)) or _follows(prover, system.goal):
        return prover.proof(Method.BALLS, [])
    return None


def _follows_once_reduced(prover: Prover) -> bool:
    goal, grounds = prover.system.goal, Grounds()
    forms = NormalForms(prover, [part.poly for part in constraints_in(goal)])

    def reduced(logic: Logic) -> Logic:
        if isinstance(logic, Constraint):
            return forms.of(prover.algebra.whole(logic.poly), grounds).has_sign(logic.signs)
        return Junction(logic.every, tuple(map(reduced, logic.parts)))

    simpler = reduced(goal)
    if simpler == goal or prover.open_factors([*grounds.conditions, *prover.lemma_conditions]):
        return False
    if not _follows(prover, simpler):
        return False
    prover.rely_on(grounds.premises)
    return True


def _follows(prover: Prover, goal: Logic) -> bool:
    if isinstance(goal, Junction) and goal.every:
        return all(_follows(prover, part) for part in goal.parts)
    lemmas = [Constraint(lemma.poly, NULL) for lemma in prover.lemmas if not lemma.conditions]
    axioms = (_inverse_axiom(prover.algebra, part) for part in constraints_in(goal))
    if not follows(prover.algebra, goal, [*lemmas, *filter(None, axioms)]):
        return False
    prover.rely_on(lemmas)
    return True


def _inverse_axiom(algebra: Algebra, constraint: Constraint) -> Logic | None:
    """A logarithm is known by its exponential, and a small angle by its cosine and sine."""
    poly, signs = constraint
    for index, degree in degrees(poly).items():
        atom, slope = algebra.atoms[index], poly.derivative(index)
        if degree != 1 or not slope.is_constant():
            continue
        gap = algebra.whole(poly / slope)
        if atom.kind == "log":
            return same_sign(gap, algebra.tidy(functions.exponential(algebra, gap) - algebra.one))
        is_an_angle = atom.kind in ("asin", "atan") or ("cos", atom.value.key) in algebra.memo
        if signs == NULL and is_an_angle:
            has_whole_multiples = all(c.q == 1 for c in poly.coeffs())
            return _zero_if_small(algebra, algebra.whole(poly) if has_whole_multiples else gap)
    return None


def _zero_if_small(algebra: Algebra, angle: Quotient) -> Logic:
    c, s = map(algebra.tidy, functions.cos_sin(algebra, angle))

    def within(half_turns: int) -> Logic:
        bound = algebra.pi.value.scaled(half_turns)
        return all_of((bound - angle).has_sign(POSITIVE), (bound + angle).has_sign(POSITIVE))

    small = any_of(within(1), all_of(c.has_sign(POSITIVE), within(2)))
    return implies(all_of(s.has_sign(NULL), small), angle.has_sign(NULL))
