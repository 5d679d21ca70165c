"""Pieces of formulas, and the comparison of terms whatever their look."""

from derive.notation.units import unit
from derive.terms.operators import Op
from derive.terms.term import EULER, Term, make


def skeleton(term):
    """The term without what only its look depends on."""
    op = (
        {"times": "mul", "cdot": "mul", "cross": "mul"}.get(term.op, term.op)
        if not term.has(Op.VEC, Op.BASIS)
        else term.op.replace("times", "cross")
    )
    parts = [skeleton(arg) for arg in term.args]
    if op == Op.MUL:
        parts = [inner for part in parts for inner in (part.args if part.op == Op.MUL else [part])]
    if op == Op.UNIT:
        return Term(op, data=repr(unit(term.data)))
    if op == Op.FN and term.data == "exp":
        return make(Op.POW, EULER, *parts)
    return Term(op, tuple(parts), term.data if op not in (Op.DERIV, Op.APPROX) else "")


PIECES = [
    *"xyde12(){}[]^_+-=<,.|'!/ &$%\n",
    *r"\frac \sqrt \int \sum \lim \left \right \text{ \vec \dot \sin \\ \to \in \begin{cases} \end{cases} \mathrm{d} \partial \SI \dv \pm \quad ² θ kg".split(),
]
