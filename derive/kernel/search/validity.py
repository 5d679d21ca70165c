"""What a point must meet to be one of the givens' own, beyond solving their equations."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Sequence
from itertools import combinations

from derive.kernel.algebra.balls import Point, signs_of_number
from derive.kernel.algebra.identities import with_identities
from derive.kernel.algebra.lines import Line, premises
from derive.kernel.algebra.polynomial import (
    NEGATIVE,
    NONZERO,
    NULL,
    POSITIVE,
    Constraint,
    Logic,
    Poly,
    degrees,
)
from derive.kernel.calculus.system import Equation, System
from derive.kernel.search.certificates import find_lines
from derive.kernel.search.roots import crosses

# Takes a line, its goal, and what is and is not zero. Gives what else must not be zero.
Replay = Callable[[Line, Poly, Sequence[Poly], Sequence[Poly]], list[Poly]]


def unchecked(line: Line, *_: object) -> list[Poly]:
    return [each.poly for each in premises(line) if not each.zero]


class Validity:
    def __init__(self, system: System, replay: Replay) -> None:
        self.system, self.algebra, self._replay = system, system.algebra, replay
        self._implied: dict[Hashable, list[Poly] | None] = {}

    def holds(self, point: Point, logic: Logic, inputs: frozenset[int]) -> bool:
        if self.system.order and isinstance(logic, Constraint) and logic.signs & NULL:
            # A function that touches its bound is not free to have any derivative.
            if any(self.algebra.atoms[index].variables for index in inputs):
                identically = self.algebra.tidy_poly(logic.poly).is_zero()
                return identically or bool(
                    point.truth(Constraint(logic.poly, logic.signs & NONZERO))
                )
        return bool(point.truth(logic))

    def is_solved(self, point: Point, poly: Poly, used: list[Poly]) -> bool:
        """An equation that was not solved for anything must hold exactly, or follow from the rest."""
        signs = signs_of_number(point.of_poly(poly))
        if signs in (NULL, POSITIVE, NEGATIVE):
            return signs == NULL
        key = self.algebra.whole(poly).key, frozenset(self.algebra.whole(u).key for u in used)
        if key not in self._implied:
            equations = with_identities(self.algebra, [poly], [(each, -1) for each in used], [])
            lines = find_lines(self.algebra, [poly], equations, [])
            zeros = [each for each, _ in equations]
            self._implied[key] = self._replay(lines[0], poly, zeros, []) if lines else None
        conditions = self._implied[key]
        return conditions is not None and all(
            point.truth(Constraint(c, NONZERO)) for c in conditions
        )

    def is_a_function(self, point: Point, free: list[int]) -> bool:
        """An unknown function has one value at one point."""
        samples = [
            (atom.data, atom.args, atom)
            for atom in map(self.algebra.atoms.__getitem__, free)
            if atom.kind == "value"
        ]
        if not samples:
            return True
        for function in {sample[0] for sample in samples}:
            if function.index in point.values and all(
                v.index in point.values for v in function.variables
            ):
                samples.append((function, tuple(v.value for v in function.variables), function))
        for (f, here, first), (g, there, second) in combinations(samples, 2):
            if f is g and all(
                signs_of_number(point.of(a - b)) & NULL for a, b in zip(here, there, strict=True)
            ):
                if signs_of_number(point.of(first.value - second.value)) != NULL:
                    return False
        return True

    def is_tangent(self, point: Point, poly: Poly, index: int) -> bool:
        """x² + y² = 0 forces ẋ = 0, which its derivative does not show."""
        if not self.system.order or degrees(poly).get(index) == 1:
            return False
        moving = any(self.algebra.atoms[each].variables for each in self.algebra.inputs_of(poly))
        return moving and not crosses(point, poly, index)

    def hides_nothing(self, solved: int, givens: Sequence[Equation]) -> bool:
        """Whether these are ordinary differential equations, each solved for its highest order."""
        atoms = self.algebra.atoms
        return (
            solved == len(givens)
            and all(len(atom.variables) <= 1 for atom in atoms)
            and all(given.everywhere for given in givens)
            and len({root for atom in atoms for root in atom.variables if not root.variables}) <= 1
        )
