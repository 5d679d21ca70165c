"""The formulas that are read, but that real algebra must neither judge nor rest on."""

from __future__ import annotations

from itertools import combinations, product

from derive.document.discourse.readings import Setting
from derive.document.model.opaque import OPAQUE
from derive.meaning.scope import POLAR
from derive.meaning.tacit import is_unnamed_constant
from derive.terms.operators import CALCULUS, Op
from derive.terms.term import Term, free_symbols

_BEYOND = frozenset({Op.LIST, Op.MULTIPLE_INTEGRAL})
FOR_THE_KERNEL_ALONE = (Op.ELLIPSIS, Op.SEQUENCE, Op.ORDER, Op.NEAR, Op.EXISTS)


def out_of_reach(claim: Term, setting: Setting) -> str | None:
    """What keeps the claim from being decided, whatever the facts."""
    if setting.matrices and _reorders_capitals(claim):
        return "matrix"
    if setting.spherical and _leaves_the_plane(claim):
        return "spherical coordinates"
    return _beyond(claim)


def _beyond(claim: Term) -> Op | None:
    under_calculus = (
        (inner for node in claim if node.op in CALCULUS for inner in node)
        if claim.has(*OPAQUE)
        else ()
    )
    if varying := next((node.op for node in under_calculus if node.op in OPAQUE), None):
        return varying
    return (
        next((node.op for node in claim if node.op in _BEYOND), None)
        if claim.has(*_BEYOND)
        else None
    )


def is_usable(claim: Term) -> bool:
    """Whether the kernel can take it as a given."""
    is_loose = claim.has(
        Op.PROPORTIONAL, Op.SIMILAR, Op.SMALL, Op.LARGE, Op.IN, *FOR_THE_KERNEL_ALONE
    )
    return not (is_loose or _beyond(claim) or any(map(is_unnamed_constant, claim.args)))


def _reorders_capitals(claim: Term) -> bool:
    """Whether the step needs AB = BA: it writes both orders, or raises a bracket with both."""
    orders: set[tuple[Term, Term]] = set()
    for node in claim:
        if node.op in (Op.MUL, Op.POW):
            factors = node.args if node.op == Op.MUL else (node.args[0],) * 2
            capitals = [[s for s in free_symbols(f) if s.data[0].isupper()] for f in factors]
            orders.update(pair for both in combinations(capitals, 2) for pair in product(*both))
    return any(first != second and (second, first) in orders for first, second in orders)


def _leaves_the_plane(claim: Term) -> bool:
    axes = {node.data for node in claim if node.op == Op.BASIS}
    azimuth = any(symbol.data[-1] in "φϕ" for symbol in free_symbols(claim))
    return not axes.isdisjoint(POLAR) and ("z" in axes or azimuth)
