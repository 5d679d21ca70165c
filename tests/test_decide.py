import json
import os
import subprocess
import sys

import pytest
import sympy as sp
from labelled import labelled

import derive

WRONG = {"true": "refuted", "right": "refuted", "false": "proved", "trap": "proved"}


@pytest.mark.parametrize("step", list(labelled()), ids=lambda step: step.place)
def test_labelled_step(step):
    try:
        status = derive.decide(step.claim, given=step.givens).status
    except derive.ReadError:
        status = "unreadable"
    assert status != WRONG[step.truth], step.claim
    assert status == step.status, step.claim


@pytest.mark.parametrize(
    ("claim", "given", "conditions"),
    [
        ("a = -G*M/r^2", ["m*a = -G*M*m/r^2"], ["m ≠ 0"]),
        ("v^2 = 2*g*h", ["m*g*h = m*v^2/2"], ["m ≠ 0"]),
        ("v = sqrt(2*g*h)", ["v^2 = 2*g*h"], ["v ≥ 0"]),
    ],
)
def test_division_and_roots_are_never_silent(claim, given, conditions):
    verdict = derive.decide(claim, given)
    assert (verdict.status, verdict.conditions) == ("conditional", conditions)


def test_contradictory_givens_prove_nothing():
    verdict = derive.decide("x = 5", ["x > 1", "x < 0"])
    assert verdict.status == "undecided"
    assert "contradict" in verdict.reason


def test_a_counterexample_satisfies_the_givens_and_breaks_the_claim():
    point = derive.decide("c = a - b", ["c = a + b", "b > 2"]).counterexample
    a, b, c = (sp.Rational(point[name]) for name in "abc")
    assert c == a + b and b > 2 and c != a - b


def test_sympy_objects_with_the_chain_rule_and_assumptions():
    t, area = sp.symbols("t C")
    theta, r = sp.Function("theta")(t), sp.Function("r")(t)
    u = sp.Function("u")(theta)
    givens = [sp.Eq(u, 1 / r), sp.Eq(r**2 * theta.diff(t), area)]
    assert derive.decide(sp.Eq(r.diff(t), -area * u.diff(theta)), givens).status == "proved"
    assert derive.decide(sp.Eq(r.diff(t), area * u.diff(theta)), givens).status == "refuted"
    m = sp.Symbol("m", positive=True)
    assert (
        derive.decide("a = b", [sp.Eq(m * sp.Symbol("a"), m * sp.Symbol("b"))]).status == "proved"
    )


def test_verdicts_do_not_depend_on_the_hash_seed():
    program = (
        "import derive, json, sys\nfor _, c, g in json.load(sys.stdin): print(derive.decide(c, g))"
    )
    outputs = {
        subprocess.run(
            [sys.executable, "-X", "utf8", "-c", program],
            input=json.dumps(
                [step[2:] for step in labelled("orbits", "meaning") if step.status != "unreadable"][
                    ::5
                ]
            ).encode(),
            env=os.environ | {"PYTHONHASHSEED": seed},
            capture_output=True,
            check=True,
        ).stdout
        for seed in ("1", "2")
    }
    assert len(outputs) == 1


@pytest.mark.parametrize(
    "side", [sp.Symbol("A", commutative=False), sp.Symbol("z", imaginary=True), sp.Float("1e-400")]
)
def test_what_is_not_a_real_number_is_not_taken_for_one(side):
    with pytest.raises(derive.ReadError):
        derive.decide(sp.Eq(sp.Symbol("x"), side, evaluate=False))
