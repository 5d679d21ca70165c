"""A second opinion on what rests on SymPy's word. It can only withdraw a verdict."""

from __future__ import annotations

from derive.kernel.judgement import Judgement, Method, undecided
from derive.kernel.reasons import Reason
from derive.meaning.problem import Problem
from derive.terms.operators import Op
from derive.terms.term import INFINITY

POINTS = 16
# A rounded value or a Taylor polynomial is not meant to equal the other side.
_EXACT = frozenset({Reason.PROVED, Reason.CONDITIONAL, Reason.COUNTEREXAMPLE, Reason.LOST_SOLUTION})


def vetoed(problem: Problem, judgement: Judgement) -> Judgement:
    """The judgement, unless the reference evaluator clearly disagrees with it."""
    if judgement.reason not in _EXACT or not _may_rest_on_sympy(problem, judgement):
        return judgement
    from derive.meaning.reference import opinions, outcomes

    if judgement.holds:
        wrong = opinions.survey(problem, judgement.conditions, POINTS).counterexample is not None
    else:
        wrong = opinions.is_counterexample(problem, judgement.point) is outcomes.Truth.FALSE
    return undecided(Reason.VETOED) if wrong else judgement


def _may_rest_on_sympy(problem: Problem, judgement: Judgement) -> bool:
    """A refutation's method names the check of its point, not the source of its series."""
    nodes = (node for relation in problem.relations for node in relation)
    has_a_series = any(node.op is Op.SUM and node.args[3] == INFINITY for node in nodes)
    return judgement.method is Method.SYMPY_LIMIT or (judgement.refuted and has_a_series)
