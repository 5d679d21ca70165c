"""The choice of a ring: small ones are faster, and a full one is replaced by the next."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import TypeVar

from derive.kernel.algebra.ring import Algebra, RingFull
from derive.kernel.budget import RING_SIZES, Budget
from derive.kernel.judgement import GiveUp
from derive.kernel.reasons import Reason
from derive.terms.operators import Op
from derive.terms.term import Term

Result = TypeVar("Result")
_LEAVES = frozenset({Op.SYM, Op.VEC, Op.DERIV})


def in_a_ring(terms: Sequence[Term], budget: Budget, work: Callable[[Algebra], Result]) -> Result:
    """The result of the work, in the first ring that is large enough for it."""
    least = min(_atoms_at_least(terms), RING_SIZES[-1])
    for size in RING_SIZES:
        try:
            if size >= least:
                return work(Algebra(size, budget))
        except RingFull:
            continue
    raise GiveUp(Reason.LIMIT, f"{RING_SIZES[-1]} quantities")


def _atoms_at_least(terms: Sequence[Term]) -> int:
    leaves = {node for term in terms for node in term if node.op in _LEAVES}
    count = len(leaves)
    if any(term.has(Op.VEC) for term in terms):
        count += 2 * sum(leaf.has(Op.VEC) for leaf in leaves)
    return count + 2 + count // 3 * any(term.has(Op.DERIV) for term in terms)
