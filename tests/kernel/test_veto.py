import subprocess
import sys
from dataclasses import replace

import pytest
import sympy
from oracle.problems import problem_of

from derive.kernel.judgement import Judgement, Method, Status
from derive.kernel.reasons import Reason
from derive.kernel.trusted import decision
from derive.kernel.trusted.veto import vetoed
from derive.terms.term import sym

ON_SYMPYS_WORD = Judgement(Status.PROVED, Reason.PROVED, Method.SYMPY_LIMIT)
REFUTED = Judgement(Status.REFUTED, Reason.COUNTEREXAMPLE, Method.BALLS)


def judged(*texts):
    problem = problem_of(*texts)
    return vetoed(problem, decision.decide(problem))


@pytest.mark.parametrize("value", ["7", "pi^4/90"])
def test_a_lie_of_sympy_neither_proves_nor_refutes(monkeypatch, value):
    monkeypatch.setattr(sympy, "summation", lambda *_, **__: sympy.Integer(7))
    assert judged(f"sum(1/k^4, k, 1, oo) = {value}").reason is Reason.VETOED


def test_the_truth_is_left_alone():
    assert judged("sum(1/k^2, k, 1, oo) = pi^2/6").status is Status.PROVED
    assert judged("sum(1/k^2, k, 1, oo) = pi^2/7").status is Status.REFUTED


@pytest.mark.parametrize(
    "texts",
    [
        ["limit(exp(a*x)/(exp(a*x) + exp(b*x)), x, oo) = 1", "a > 0", "b > 0"],
        ["limit(exp(a*x)/(exp(a*x) + exp(b*x)), x, oo) = 1", "a >= b", "b > 0"],
        ["limit(exp(-a*x), x, oo) = 0", "a >= 0"],
        ["limit(a^x, x, oo) = 0", "a > 0", "a <= 1"],
        ["limit(a*x, x, oo) = oo"],
    ],
)
def test_an_ordering_or_a_special_value_of_the_parameters_is_found(texts):
    assert vetoed(problem_of(*texts), ON_SYMPYS_WORD).reason is Reason.VETOED


def test_conditions_count_as_givens():
    condition = problem_of("a > 0").claim
    judgement = replace(
        ON_SYMPYS_WORD,
        status=Status.CONDITIONAL,
        reason=Reason.CONDITIONAL,
        conditions=(condition,),
    )
    assert vetoed(problem_of("limit(exp(-a*x), x, oo) = 0"), judgement) is judgement


@pytest.mark.parametrize("value, stands", [("1/3", True), ("1/2", False), ("-1/2", False)])
def test_a_counterexample_must_meet_the_givens_and_break_the_claim(value, stands):
    problem = problem_of("sum(a^k, k, 0, oo) = 2", "a >= 0")
    judgement = replace(REFUTED, point={sym("a"): value})
    assert (vetoed(problem, judgement) is judgement) == stands


def test_what_the_evaluator_cannot_tell_is_left_alone():
    assert vetoed(problem_of("limit(1/ln(ln(x)), x, oo) = 0"), ON_SYMPYS_WORD) is ON_SYMPYS_WORD


def test_an_algebraic_step_does_not_load_mpmath():
    code = (
        "import sys, derive, derive.kernel.trusted.veto; derive.decide('x + x = 2*x');"
        "sys.exit('mpmath' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0
