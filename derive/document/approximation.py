"""An approximation between two formulas, checked as a truncated series."""

from __future__ import annotations

from collections.abc import Sequence

from derive.kernel import decision
from derive.kernel.budget import Budget
from derive.kernel.decision import Standard
from derive.kernel.term import ZERO, Term, derivative, free_symbols, make
from derive.kernel.verdict import Judgement, Method, Reason, Status
from derive.notation.printer import plain

HIGHEST_ORDER = 6


def spelled_out(term: Term, equations: Sequence[Term]) -> Term:
    """The term with each defined symbol replaced by its definition."""
    definitions = {
        each.args[0]: each.args[1]
        for each in reversed(equations)
        if each.op == "eq" and each.args[0].op == "sym" and free_symbols(each.args[1])
    }
    while symbol := next((symbol for symbol in free_symbols(term) if symbol in definitions), None):
        term = term.replace({symbol: definitions.pop(symbol)})
    return term


def as_series(claim: Term, small: Term) -> Judgement | None:
    """Whether the right side is the start of the left one's series; None if it is no polynomial."""
    budget = Budget(0.6)

    def vanishes(term: Term) -> Judgement:
        return decision.decide(make("eq", term, ZERO), standard=Standard.LENIENT, budget=budget)

    def derived(term: Term, order: int) -> Term:
        return (
            derivative(make("add", term, make("mul", ZERO, small)), small, order) if order else term
        )

    left, right = claim.args
    degree = next(
        (n for n in range(HIGHEST_ORDER + 1) if vanishes(derived(right, n + 1)).holds), None
    )
    if degree is None or small not in free_symbols(left):
        return None
    conditions: list[Term] = []
    for order in range(degree + 1):
        at_zero = make("at", derived(make("add", left, make("neg", right)), order), small, ZERO)
        if not (judgement := vanishes(at_zero)).holds:
            if not judgement.refuted:
                return None
            reason = Reason("series differs", f"{plain(small)}^{order}")
            return Judgement(
                Status.REFUTED, reason, Method.SERIES, point={small: "0", **judgement.point}
            )
        conditions += [each for each in judgement.conditions if each not in conditions]
    status = Status.CONDITIONAL if conditions else Status.PROVED
    reason = Reason("series", f"{plain(small)}^{degree}")
    return Judgement(status, reason, Method.SERIES, conditions=tuple(conditions))
