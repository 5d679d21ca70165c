"""The search for a certificate's lines. Nothing found here counts until it is replayed."""

from __future__ import annotations

from collections.abc import Sequence

from derive.kernel.algebra.identities import Equations
from derive.kernel.algebra.lines import Line
from derive.kernel.algebra.polynomial import Poly, factors
from derive.kernel.algebra.ring import Algebra
from derive.kernel.search.elimination import Elimination


def triangular(
    algebra: Algebra, equations: Equations, nonzeros: Sequence[Poly], safely: bool = False
) -> Elimination:
    atoms = algebra.atoms

    def preference(index: int, used: dict[int, int]) -> int | None:
        atom = atoms[index]
        if not atom.inputs:  # a constant such as √2 is solved for only from other constants
            return None if atom.kind == "pi" or any(atoms[other].inputs for other in used) else 3
        return -sum(atom.orders) if atom.is_free else 1

    return Elimination(algebra, equations, nonzeros, preference).run(safely)


def find_lines(
    algebra: Algebra, goals: Sequence[Poly], equations: Equations, nonzeros: Sequence[Poly]
) -> list[Line] | None:
    """For each goal, a line that shows it to be zero. Pivots that cannot vanish are tried first."""
    elimination = triangular(algebra, equations, nonzeros, safely=True)
    lines = _lines(elimination, goals)
    if lines is None and elimination.pool:
        return _lines(elimination.run(), goals) or _as_a_factor(goals, equations)
    return lines


def _as_a_factor(goals: Sequence[Poly], equations: Equations) -> list[Line] | None:
    """From q × goal = 0, where elimination would rather solve for an atom of q."""
    goal = goals[0]
    if len(goals) > 1 or goal.is_constant():
        return None
    for poly, _ in equations:
        quotient, rest = divmod(poly, goal)
        if rest.is_zero():
            lead, parts = factors(quotient)
            nonzeros = [Line(factor, zero=False) for factor, count in parts for _ in range(count)]
            one = goal**0
            return [Line(goal, True, one * lead, nonzeros, [(one, Line(poly, zero=True))])]
    return None


def _lines(elimination: Elimination, goals: Sequence[Poly]) -> list[Line] | None:
    lines = []
    for goal in goals:
        line = elimination.certify(goal)
        if line is None:
            return None
        lines.append(line)
    return lines
