"""A sum over a set and an integral over a region, taken as quantities of unknown value."""

from __future__ import annotations

from functools import lru_cache

from derive.notation.printing.plain import plain
from derive.terms.operators import Op
from derive.terms.term import Term

OPAQUE = (Op.SUM_OVER_A_SET, Op.INTEGRAL_OVER_A_REGION)


@lru_cache(maxsize=256)
def with_names(term: Term) -> Term:
    """Each becomes a symbol, named as it is written."""
    return term.rewrite(_named) if term.has(*OPAQUE) else term


def _named(node: Term) -> Term | None:
    if node.op not in OPAQUE:
        return None
    vectors = sum(each.has(Op.VEC, Op.BASIS) for each in node.args)
    is_a_vector = vectors == 1 and not node.has(Op.CDOT)
    inside = ", ".join(map(plain, node.args))
    return Term(Op.VEC if is_a_vector else Op.SYM, data=f"{node.data.replace('_', ' ')}⟨{inside}⟩")
