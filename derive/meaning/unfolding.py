"""Notation that abbreviates: matrices, fields and averages, put in terms of numbers and vectors."""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from derive.meaning.averages import with_averages
from derive.meaning.coordinates import CARTESIAN, frame_of, in_fixed_basis, leaves_the_polar_basis
from derive.meaning.fields import by_partials, with_arrows, with_laplacians
from derive.meaning.matrices.entries import by_entries
from derive.meaning.matrices.letters import shows_matrices
from derive.notation.doubts import Doubts
from derive.terms.operators import Op
from derive.terms.term import Term


class Unfolded(NamedTuple):
    relations: Sequence[Term]  # each in its place; a given that was put into the others is TRUE
    tacit: Sequence[Term] = ()


def unfolded(relations: Sequence[Term], doubts: Doubts) -> Unfolded:
    """`relations` are the givens, then the claim. Raises `Undecidable` or `IllSorted`."""
    if not abbreviates(relations):
        return Unfolded(relations)
    relations, tacit = with_laplacians(with_arrows(relations)), list[Term]()
    if shows_matrices(relations):
        relations = by_entries(relations)
    if any(each.has(Op.NABLA) for each in relations):
        relations, tacit = by_partials(relations, doubts)
    elif leaves_the_polar_basis(relations):
        frame = frame_of(relations, doubts)
        relations = relations if frame is CARTESIAN else in_fixed_basis(relations, frame)
    return Unfolded(with_averages(relations), tacit)


def abbreviates(relations: Sequence[Term]) -> bool:
    return any(map(_abbreviates, relations)) or shows_matrices(relations)


@lru_cache(maxsize=1024)
def _abbreviates(relation: Term) -> bool:
    return (
        relation.has(Op.NABLA)
        or leaves_the_polar_basis([relation])
        or any(node.data[:1] == "Δ" or node.data == "mean" for node in relation)
    )
