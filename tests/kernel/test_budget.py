"""Verdicts depend on work counted. Running out of it, or of time, is never read as an answer."""

import itertools
import types

import pytest
import z3

from derive.kernel import budget as limits
from derive.kernel.algebra import solver
from derive.kernel.algebra.polynomial import ring
from derive.kernel.algebra.ring import Algebra
from derive.kernel.algebra.tables import PolyTable
from derive.kernel.budget import Budget
from derive.kernel.reasons import Reason
from derive.kernel.trusted import decision
from derive.meaning.reading import read_together, relation_of
from derive.meaning.settling import settle
from derive.notation.context import Context

STEPS = [
    ("a = b", ["m*a = m*b", "m > k^2", "w = 2*a"]),
    ("v = sqrt(2*g*h)", ["v^2 = 2*g*h"]),
    ("sqrt(a^2*b^2) = a*b", []),
    ("x^2 + y^2 >= 3*x*y", []),
    ("int(1/(1 + x^2), x, 0, 1) = pi/4", []),
]


def judge(claim, givens, budget):
    texts = [*givens, claim]
    *stated, goal = map(relation_of, read_together(texts, Context())[0], texts)
    return decision.decide(settle(goal, stated), budget=budget)


def use_a_clock(monkeypatch, readings):
    monkeypatch.setattr(limits, "time", types.SimpleNamespace(monotonic=readings.__next__))


@pytest.mark.parametrize(("claim", "givens"), STEPS)
def test_the_backstop_is_reported_wherever_it_falls(monkeypatch, claim, givens):
    ticks = itertools.count()
    use_a_clock(monkeypatch, (0 * tick for tick in ticks))
    expected, readings = judge(claim, givens, Budget()), next(ticks)
    reasons = set()
    for moment in range(1, readings, 1 + readings // 12):
        use_a_clock(monkeypatch, itertools.chain([0] * moment, itertools.count(0, 1000)))
        judgement = judge(claim, givens, Budget())
        assert judgement.reason is Reason.TIME or judgement == expected
        reasons.add(judgement.reason)
    assert Reason.TIME in reasons


@pytest.mark.parametrize(("claim", "givens"), STEPS)
def test_too_little_work_gives_the_same_status_or_says_so(claim, givens):
    expected = judge(claim, givens, whole := Budget())
    for share in (0, 0.2, 0.4, 0.6, 0.8, 0.99):
        budget = Budget()
        budget.allowance = share * whole.operations
        judgement = judge(claim, givens, budget)
        assert judgement.reason is Reason.LIMIT, share
    assert expected.status != "undecided"


def test_the_work_does_not_depend_on_what_was_asked_before():
    def outcomes(steps):
        budgets = {claim: Budget() for claim, _ in steps}
        return {c: (judge(c, g, budgets[c]), budgets[c].operations) for c, g in steps}

    assert outcomes(STEPS) == outcomes(STEPS[::-1])


def test_what_z3_leaves_open_does_not_become_a_condition(monkeypatch):
    monkeypatch.setattr(z3.Solver, "check", lambda _: z3.unknown)
    monkeypatch.setattr(z3.Statistics, "get_key_value", lambda *_: 0)
    assert judge(*STEPS[0], Budget()).reason is Reason.LIMIT


def test_z3_stops_at_its_count_and_the_budget_pays():
    algebra, (a, b, c, d) = Algebra(16, Budget(0.1)), ring(16)[1][:4]
    pairs = enumerate([(a, b), (b, c), (c, d), (d, a)])
    hard = [u**3 + v**2 * u + a * b * c * d + v - n - 2 for n, (u, v) in pairs]
    script = "".join(f"(declare-const x{n} Real)" for n in range(4))
    script += "".join(f"(assert (= {solver._polynomial(poly)} 0.0))" for poly in hard)
    session = solver._Session(algebra.budget)
    before = algebra.budget.operations
    assert session.ask(script, {}, 900) is None
    assert algebra.budget.operations - before >= 900 / limits.SOLVER_RESOURCES


def test_equal_values_share_a_key_and_a_place_in_a_table():
    algebra, (x, y) = Algebra(16, Budget()), ring(16)[1][:2]
    values = [algebra.whole(poly) for poly in ((x + y) ** 2, x * x + 2 * x * y + y * y, x + y / 2)]
    keys = [value.key for value in (*values, algebra.one / values[2])]
    assert len(set(keys)) == 3 and sorted(keys).count(keys[0]) == 2
    table = PolyTable()
    table[values[0].top] = "square"
    assert [table.get(value.top, None) for value in values] == ["square", "square", None]
