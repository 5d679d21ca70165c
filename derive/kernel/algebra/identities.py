"""The identities between atoms, such as sin² + cos² = 1, that bear on some equations."""

from __future__ import annotations

from collections.abc import Sequence

from derive.kernel.algebra.polynomial import Poly, degrees
from derive.kernel.algebra.ring import Algebra

Equations = list[tuple[Poly, int]]  # a polynomial that is zero, and the atom it defines or -1


def with_identities(
    algebra: Algebra, goals: Sequence[Poly], equations: Equations, nonzeros: Sequence[Poly]
) -> Equations:
    """The equations, and the identities between the atoms that they and the goals hold."""
    if not algebra.relations and not algebra.links:
        return equations
    used = {
        index
        for poly in (*goals, *nonzeros, *(poly for poly, _ in equations))
        for index in degrees(poly)
    }
    reached = {atom.index for atom in algebra.reach(used)}
    links = [(poly, index) for index, poly in algebra.links if reached & set(degrees(poly))]
    reached = {
        atom.index for atom in algebra.reach(used.union(*(degrees(poly) for poly, _ in links)))
    }
    return [
        *equations,
        *links,
        *((poly, -1) for index, poly in algebra.relations.items() if index in reached),
    ]
