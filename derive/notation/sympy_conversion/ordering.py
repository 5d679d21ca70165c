"""The order in which a physicist writes sums and products, since SymPy keeps none."""

from __future__ import annotations

from derive.terms.operators import Op
from derive.terms.term import EULER, Term

_AXES = "rθxyz"


def order_of(term: Term) -> int:
    return (
        int(term.args[2].data) if term.op == Op.DERIV else max(map(order_of, term.args), default=0)
    )


def place_in_sum(term: Term) -> tuple[object, ...]:
    """By basis vector; positive terms first; then the highest derivative; 1 before e cos θ."""
    names = [node.data for node in term if node.op in (Op.SYM, Op.FN)]
    axes = [_AXES.index(node.data) for node in term if node.op is Op.BASIS]
    return axes, term.op == Op.NEG, -order_of(term), term.has(Op.FN), names


def place_in_product(term: Term) -> tuple[object, ...]:
    """Numbers, π, G, masses, other constants, variables, derivatives, functions, brackets."""
    base = term.args[0] if term.op == Op.POW and term.args[0] != EULER else term
    rank = {"num": 0, "const": 1, "sym": 3, "deriv": 4, "root": 5, "call": 3, "add": 8}.get(
        base.op, 6
    )
    name = base.data if base.op == Op.SYM else ""
    return (
        term.has(Op.VEC, Op.BASIS),
        rank,
        name[:1] != "G",
        name[:1] != "M",
        name[:1] != "m",
        name[:1] in tuple("rtuvwxyz"),
        order_of(base),
        name.lower(),
    )
