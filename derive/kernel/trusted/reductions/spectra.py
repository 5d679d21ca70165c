"""Sp(A) = {a, b}: each is an eigenvalue, and a power of (A - aI)(A - bI) is zero."""

from __future__ import annotations

from dataclasses import replace

from derive.kernel.judgement import Judgement
from derive.kernel.trusted.cases import weakest
from derive.kernel.trusted.reductions.goal import Goal, without_refuting
from derive.meaning.matrices.grids import diagonal, entries
from derive.meaning.matrices.letters import argument_of
from derive.notation.printing.common import matrix_rows
from derive.terms.building import equation, raised, times
from derive.terms.operators import Op
from derive.terms.term import IMAGINARY, Term, fn, minus, rational_value

_NAMES = ("Sp", "sp", "Spec", "spec")


def about_a_spectrum(goal: Goal) -> Judgement | None:
    claim = goal.claim
    matrix = argument_of(claim.args[0], _NAMES) if claim.op is Op.EQ else None
    if matrix is None or claim.args[1].op is not Op.LIST or claim.has(Op.PM, Op.MP):
        return None
    written = (matrix_rows(n) for each in goal.relations for n in each if n.op is Op.MATRIX)
    sizes = {size for rows in written for size in (len(rows), len(rows[0]))}
    may_be_rounded = any(n.op is Op.NUM and not n.data.isdigit() for e in goal.relations for n in e)
    if len(sizes) != 1 or may_be_rounded:
        return None
    size, values = sizes.pop(), claim.args[1].args
    shifted = [minus(matrix, _scalar(size, each)) for each in values]
    are_eigenvalues = goal.each(equation(fn("det", each)) for each in shifted)
    if not are_eigenvalues.holds:
        return replace(are_eigenvalues, sides=())
    numbers = set(map(rational_value, values))
    is_counted = None not in numbers
    multiplicity = max(size - len(numbers) + 1, 1) if is_counted else size
    are_all = goal.ask(equation(times(*(raised(each, multiplicity) for each in shifted))))
    if not is_counted or multiplicity > 2 or any(IMAGINARY in each for each in goal.relations):
        are_all = without_refuting(are_all, "eigenvalues that may not be real")
    return replace(weakest([are_eigenvalues, are_all]), sides=())


def _scalar(size: int, value: Term) -> Term:
    return Term(Op.MATRIX, tuple(entries(diagonal(size, value))), f"pmatrix {size}")
