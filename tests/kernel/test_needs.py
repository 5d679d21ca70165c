"""A proof names the givens that it needed: enough of them, and no idle ones."""

from dataclasses import replace

import pytest
from labelled import labelled

import derive
from derive.kernel.trusted import cases, decision

LABELLED = [
    (step.truth, step.claim, *step.givens) for step in labelled("orbits", "physics", "traps")
]


@pytest.fixture
def judge(monkeypatch):
    """Gives the first problem that a step hands to the kernel, and its judgement."""
    decide, seen = decision.decide, []

    def watched(problem, *arguments, **options):
        seen.append((problem, decide(problem, *arguments, **options)))
        return seen[-1][1]

    def first(claim, givens):
        seen.clear()
        derive.decide(claim, givens)
        return seen[0]

    monkeypatch.setattr(decision, "decide", watched)
    return first


def test_every_labelled_proof_holds_with_only_the_givens_it_names(judge):
    narrowed = 0
    for truth, claim, *givens in LABELLED:
        if truth == "false" or not givens:
            continue
        problem, judgement = judge(claim, givens)
        kept = tuple(each for each in problem.givens if each.origin in (None, *judgement.needs))
        if judgement.holds and kept != problem.givens:
            narrowed += 1
            again = decision.decide(replace(problem, givens=kept))
            assert again.status == judgement.status, claim
            assert set(again.conditions) == set(judgement.conditions), claim
    assert narrowed > 10


@pytest.mark.parametrize(
    ("claim", "needed", "idle"),
    [
        ("(a + b)^2 = a^2 + 2*a*b + b^2", [], ["a > 0", "b = 2*a"]),
        ("b = a - c", ["a = b + c"], ["c > 0", "w = a*b", "y = z^2"]),
        ("a = b", ["m*a = m*b", "m > 0"], ["a > 0", "w = 1/m", "k > m"]),
        ("a = b", ["m*a = m*b"], ["a > 0", "w = a + m"]),
        ("a = b", ["m*a = m*b", "w = 1/m"], ["a > 0"]),
        ("sqrt(x^2) = x", ["x > 0"], ["y > x", "z = x + 1"]),
        ("sqrt(x^2) = x", ["x > y", "y > 0"], ["z > 0"]),
        ("v = sqrt(2*g*h)", ["v^2 = 2*g*h", "v > 0"], ["m > 0", "E = m*g*h"]),
        ("x^2 > 1", ["x > y", "y > 1"], ["z > x", "w = x*y"]),
        ("y < 7", ["x = 2", "y = 3*x"], ["z = y + 1", "w = 5"]),
        ("sin(a) = sin(b)", ["a = b"], ["w = cos(c)", "c = 2*a"]),
        (r"\ddot x = a", [r"\dot x = a t"], [r"\dot y = b t", "a > 0"]),
        ("f(2) = 4", ["f(x) = x^2"], ["g(x) = x^3", "a = 1"]),
        ("x^2 = 1", ["x = 1 or x = -1"], ["y = x + 1"]),
        ("x = 2 and y = 3", ["x + 1 = 3", "y = x + 1"], ["z = x*y"]),
    ],
)
@pytest.mark.parametrize("idle_first", [False, True])
def test_idle_givens_are_left_out(judge, claim, needed, idle, idle_first):
    givens = [*idle, *needed] if idle_first else [*needed, *idle]
    judgement = judge(claim, givens)[1]
    assert judgement.holds
    assert [givens[origin] for origin in judgement.needs] == needed


def test_a_wrong_guess_is_not_believed(judge, monkeypatch):
    widened = cases.widened
    monkeypatch.setattr(cases, "widened", lambda problem, _: widened(problem, set()))
    assert judge("a = b", ["m*a = m*b", "m > 0", "y = z"])[1].needs == (0, 1)
