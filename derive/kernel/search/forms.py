"""The forms in which the givens are solved: as they stand, or once they are triangular."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from derive.kernel.algebra.polynomial import (
    NONZERO,
    Constraint,
    Logic,
    Poly,
    constraints_in,
    degrees,
)
from derive.kernel.algebra.ring import Algebra
from derive.kernel.calculus.system import Equation, System
from derive.kernel.search.elimination import Elimination
from derive.kernel.search.roots import is_buried

Unsolved = tuple[Poly, frozenset[int]]  # with the free atoms that it holds


@dataclass(slots=True)
class Condition:
    logic: Logic
    inputs: frozenset[int]


@dataclass
class Form:
    """Equations that imply all the given ones wherever the side conditions hold."""

    equations: list[Unsolved]
    solved_for: set[int]
    side_conditions: list[Condition]


def condition_of(algebra: Algebra, logic: Logic) -> Condition:
    if isinstance(logic, Constraint):
        return Condition(logic, algebra.inputs_of(logic.poly))
    inputs = [algebra.inputs_of(part.poly) for part in constraints_in(logic)]
    return Condition(logic, frozenset().union(*inputs))


def eliminated(system: System) -> Form | None:
    """The triangular form. None if the equations contradict one another."""
    algebra, hidden = system.algebra, list[Equation]()
    elimination = _completed(system, hidden)
    # They hold where the pivots' coefficients do not vanish, which a proof may not suppose.
    system.equations = [g for g in system.equations if not any(g is h for h in hidden)]
    if elimination.contradiction:
        return None
    return Form(
        [(poly, algebra.inputs_of(poly)) for poly in elimination.remaining],
        {pivot.index for pivot in elimination.chain},
        [condition_of(algebra, Constraint(poly, NONZERO)) for poly in elimination.supposed],
    )


def _triangular(system: System, givens: Sequence[Equation]) -> Elimination:
    atoms = system.algebra.atoms

    def preference(index: int, used: dict[int, int]) -> int | None:
        if not atoms[index].is_free or is_buried(system.algebra, index, used):
            return None
        order = sum(atoms[index].orders)
        if system.order and any(
            sum(atoms[i].orders) > order for other in used for i in atoms[other].inputs
        ):
            return None
        return -2 * order + any(index in atom.inputs for atom in atoms if not atom.is_free)

    equations = [(given.poly, given.defines) for given in givens]
    return Elimination(system.algebra, equations, system.nonzeros(), preference, tidy=True).run()


def _completed(system: System, added: list[Equation]) -> Elimination:
    """The triangular form, after the constraints that a differential system hides are added."""
    algebra = system.algebra
    order = system.order
    if order and any(len(atom.variables) > 1 for atom in algebra.atoms):
        if any(
            sum(atom.orders)
            for given in system.equations
            for atom in algebra.reach(degrees(given.poly))
        ):
            order += 1  # mixed partial derivatives must agree
            system.prolong(order)
    for _ in range(5):
        identities = [given for given in system.equations if given.everywhere or not order]
        elimination = _triangular(system, identities)
        low = [poly for poly in elimination.remaining if system.order_of(poly) < order]
        hidden = [
            derived
            for poly in low
            for derived in system.derivatives(poly)
            if not algebra.tidy_poly(elimination.reduce(derived)[0]).is_zero()
        ]
        if not hidden or elimination.contradiction:
            break
        added += [Equation(poly) for poly in hidden]
        system.equations += added[-len(hidden) :]
    else:
        algebra.blind_spot = "the hidden constraints of a differential system"
    if len(identities) < len(system.equations):
        elimination = _triangular(system, system.equations)
    return elimination


def solvable_for(system: System, given: Equation, bounded: set[int]) -> list[int]:
    """The atoms that an equation can be solved for, easiest first."""
    atoms, used, order = system.algebra.atoms, degrees(given.poly), system.order_of(given.poly)
    free = [index for index in used if atoms[index].is_free]
    buried = {inner for index in used if index not in free for inner in atoms[index].inputs}
    plain = [index for index in free if index not in buried and sum(atoms[index].orders) == order]
    return sorted(plain, key=lambda i: (used[i] > 1, i in bounded, i != given.defines))


def solving_order(form: Form, solvable: list[list[int]]) -> dict[int, int]:
    """An atom that only one equation holds is solved for last; then likewise among the rest."""
    waiting = [(inputs, atoms) for (_, inputs), atoms in zip(form.equations, solvable, strict=True)]
    held = [index for inputs, _ in waiting for index in inputs]
    turns: dict[int, int] = {}
    for patience in (1, 2, len(held)):
        while waiting and (
            found := next(
                ((e, i) for e in waiting for i in e[1][:patience] if held.count(i) == 1), None
            )
        ):
            waiting.remove(found[0])
            for index in found[0][0]:
                held.remove(index)
            turns[found[1]] = -len(turns)
    return turns
