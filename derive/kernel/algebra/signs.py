"""Signs and inequalities, by z3. Transcendental atoms enter only through true axioms."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from derive.kernel.algebra.axioms import ranges, shapes
from derive.kernel.algebra.balls import Point, Undefined
from derive.kernel.algebra.polynomial import (
    NEGATIVE,
    NULL,
    POSITIVE,
    Constraint,
    Logic,
    Quotient,
    constraints_in,
    degrees,
    negation,
    variables_in,
)
from derive.kernel.algebra.ring import Algebra
from derive.kernel.algebra.solver import Core, Model, solve
from derive.kernel.judgement import Method

LARGEST_DEGREE = 60


def follows(algebra: Algebra, goal: Logic, extra: Sequence[Logic] = ()) -> bool:
    """Whether the goal certainly follows from what is known."""
    if isinstance(goal, Constraint):
        if not algebra.signs(goal.poly) & ~goal.signs:
            algebra.signs_used.append(goal)
            return True
        if not algebra.inputs_of(goal.poly):
            try:
                truth = Point(algebra).truth(goal)
            except Undefined:
                truth = None
            if truth is not None:
                return truth
    known = _connected(algebra, goal, [*algebra.known.hypotheses, *extra])
    if isinstance(goal, Constraint) and _plainly_fails(algebra, goal, known):
        return False
    *_, answer = _answers(algebra, [*known, negation(goal)])
    if not isinstance(answer, list):
        algebra.unanswered |= answer is None
        return False
    algebra.trusted.add(Method.Z3)
    algebra.hypotheses_used += [known[place] for place in sorted(answer) if place < len(known)]
    return True


def _plainly_fails(algebra: Algebra, goal: Constraint, known: list[Logic]) -> bool:
    """Linear in an atom that nothing else mentions, the goal takes every sign: no need to ask z3."""
    bound = set[int]().union(*map(variables_in, known))
    bound = {atom.index for atom in algebra.reach(bound)}.union(
        *(algebra.atoms[i].inputs for i in degrees(goal.poly) if not algebra.atoms[i].is_free)
    )
    used = degrees(goal.poly).items()
    return any(
        degree == 1
        and index not in bound
        and algebra.atoms[index].is_free
        and goal.poly.derivative(index).is_constant()
        for index, degree in used
    )


def strict_sign(algebra: Algebra, value: Quotient) -> int:
    """1 or -1 if the value is certainly positive or negative, else 0."""
    sides = {1: value.has_sign(POSITIVE), -1: value.has_sign(NEGATIVE)}
    plain = (sign for sign, side in sides.items() if not algebra.signs(side.poly) & ~side.signs)
    found = next(plain, 0) or next((sign for sign in sides if follows(algebra, sides[sign])), 0)
    if found:
        algebra.relied_on.append(sides[found])
    return found


def suppose(algebra: Algebra, value: Quotient, signs: int) -> bool:
    """Assume that the value has one of these signs. False if it is a constant that has none."""
    constraint = value.has_sign(signs)
    if not algebra.inputs(value):
        return not follows(algebra, negation(constraint))
    algebra.assume(constraint)
    return True


def _connected(algebra: Algebra, goal: Logic, hypotheses: list[Logic]) -> list[Logic]:
    """The hypotheses that share atoms with the goal, directly or through one another."""

    def touched(logic: Logic) -> set[int]:
        return {atom.index for atom in algebra.reach(variables_in(logic))}

    seen, waiting = touched(goal), [(touched(logic), logic) for logic in hypotheses]
    chosen = [logic for atoms, logic in waiting if not atoms]
    while linked := [entry for entry in waiting if entry[0] & seen]:
        waiting = [entry for entry in waiting if not entry[0] & seen]
        for atoms, logic in linked:
            seen |= atoms
            chosen.append(logic)
    return chosen


def satisfy(algebra: Algebra, formulas: Sequence[Logic]) -> Model | bool | None:
    """False if the formulas cannot hold together; else a hint of where they do, or None."""
    answers = [answer for answer in _answers(algebra, formulas) if answer is not None]
    if not answers:
        return None
    return False if isinstance(answers[-1], list) else answers[-1]


def _answers(algebra: Algebra, formulas: Sequence[Logic]) -> Iterator[Model | Core | None]:
    """z3's answer under the cheap axioms; then, unless it was a core, under all of them."""
    used = set[int]().union(*map(variables_in, formulas))
    reached = {atom.index for atom in algebra.reach(used)}
    links = [poly for _, poly in algebra.links if reached & set(degrees(poly))]
    atoms = algebra.reach(used.union(*map(degrees, links)))
    basic = [*formulas, *(Constraint(poly, NULL) for poly in links), *ranges(algebra, atoms)]
    answer = _answer(algebra, basic)
    yield answer
    if not isinstance(answer, list) and (finer := list(shapes(algebra, atoms))):
        yield _answer(algebra, basic + finer)


def _answer(algebra: Algebra, formulas: list[Logic]) -> Model | Core | None:
    if any(c.poly.total_degree() > LARGEST_DEGREE for f in formulas for c in constraints_in(f)):
        return None
    return solve(algebra, formulas)
