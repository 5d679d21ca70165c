"""Whether a polynomial is the start of a function's Taylor series."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from derive.kernel.budget import Budget
from derive.kernel.judgement import Judgement, Method, Status
from derive.kernel.reasons import Reason
from derive.kernel.trusted import decision
from derive.kernel.trusted.attempt import Rigour
from derive.kernel.trusted.cases import weakest
from derive.meaning.settling import settle
from derive.notation.printing.plain import plain
from derive.terms.operators import Op
from derive.terms.term import ZERO, Term, derivative, free_symbols, make, minus

HIGHEST_ORDER = 6


def as_series(
    left: Term, right: Term, small: Term, givens: Sequence[Term], budget: Budget
) -> Judgement | None:
    """The judgement on `right` as a series of `left` in `small`; None if it is no polynomial in it."""

    def derived(term: Term, order: int) -> Term:
        varying = make(Op.ADD, term, make(Op.MUL, ZERO, small))
        return derivative(varying, small, order) if order else term

    def vanishes(term: Term) -> Judgement:
        return decision.decide(settle(make(Op.EQ, term, ZERO), givens), Rigour.LENIENT, budget)

    degree = next(
        (n for n in range(HIGHEST_ORDER + 1) if vanishes(derived(right, n + 1)).holds), None
    )
    if degree is None or small not in free_symbols(left):
        return None
    coefficients = []
    for order in range(degree + 1):
        judgement = vanishes(make(Op.AT, derived(minus(left, right), order), small, ZERO))
        if judgement.refuted:
            point, power = {small: "0", **judgement.point}, f"{plain(small)}^{order}"
            return Judgement(
                Status.REFUTED, Reason.SERIES_DIFFERS, Method.SERIES, power, point=point
            )
        if not judgement.holds:
            return None
        coefficients.append(judgement)
    whole = weakest(coefficients)
    reason = Reason.CONDITIONAL_SERIES if whole.conditions else Reason.SERIES
    return replace(whole, reason=reason, method=Method.SERIES, detail=f"{plain(small)}^{degree}")
