import sys
from pathlib import Path

import pytest
import sympy as sp

import derive
from derive.kernel.budget import Budget
from derive.kernel.judgement import GiveUp
from derive.kernel.reasons import Reason
from derive.kernel.sympy_budget import ask_sympy

LINES = (Path(__file__).parents[1] / "data" / "calculus.txt").read_text("utf-8").splitlines()
STEPS = [line.split(" :: ") for line in LINES if not line.startswith("#")]
ALLOWED = {
    "unproved": {"undecided", "refuted"},
    "unrefuted": {"undecided", "conditional", "proved"},
}
x = sp.Symbol("x")


@pytest.mark.parametrize("step", STEPS, ids=range(len(STEPS)))
def test_step(step):
    expected, claim, *given = step
    status, _, conditions = expected.partition(" if ")
    verdict = derive.decide(claim, given)
    assert verdict.status in ALLOWED.get(status, {status}), (claim, verdict.reason)
    if conditions:
        assert set(verdict.conditions) == set(conditions.split(", ")), claim


def test_only_a_series_that_sympy_sums_is_said_to_rest_on_it():
    assert derive.decide(r"\sum_{k=1}^\infty 1/k^2 = \pi^2/6").method == "SymPy limit"
    assert derive.decide(r"\sum_{k=1}^\infty k/2^k = 2").method != "SymPy limit"


def test_sympy_is_stopped_by_its_count_of_calls():
    def endless():
        while True:
            try:
                sp.expand((x + 1) ** 3, deep=False).subs(x, 1)
            except Exception:
                continue

    before = sys.getprofile()
    with pytest.raises(GiveUp) as stopped:
        ask_sympy(Budget(), endless, 3_000)
    assert stopped.value.reason is Reason.LIMIT
    assert sys.getprofile() is before


def test_a_question_costs_the_same_whatever_was_asked_before():
    def cost():
        budget = Budget()
        assert ask_sympy(budget, lambda: sp.integrate(x / (x + 1), x), 10**6) == x - sp.log(x + 1)
        return budget.operations

    cost()  # Python's own one-off work, such as filling a dispatch table
    assert cost() == cost() > 0


def test_a_question_that_sympy_rejects_has_no_answer():
    assert ask_sympy(Budget(), lambda: sp.Poly(1 / x, x), 10**6) is None
