"""A condition suffices, can be read, and is not the claim again."""

import pytest

import derive
from derive.kernel.trusted import decision
from derive.kernel.trusted.attempt import Rigour
from derive.meaning.reading import read_together, relation_of
from derive.meaning.settling import settle
from derive.notation.context import Context
from derive.notation.printing.plain import plain


def judge(claim, givens, rigour):
    texts = [*givens, claim]
    *stated, goal = map(relation_of, read_together(texts, Context())[0], texts)
    return decision.decide(settle(goal, stated), rigour)


@pytest.mark.parametrize("rigour", list(Rigour))
@pytest.mark.parametrize(
    ("claim", "givens"),
    [
        ("x > 0", []),
        ("2*x >= 0", []),
        ("x^3 > 0", []),
        ("exp(x) > 1", []),
        ("a != b", []),
        ("m*x > 0", ["m > 0"]),
        ("x > 0 and y > 0", []),
        ("x > 0", ["y = z + 1"]),
    ],
)
def test_the_claim_is_not_its_own_condition(claim, givens, rigour):
    assert judge(claim, givens, rigour).status == "refuted"


@pytest.mark.parametrize(
    ("claim", "givens", "rigour", "conditions"),
    [
        ("v > 0", ["v = 2*t"], Rigour.LENIENT, ["t > 0"]),
        ("m*g > 0", [], Rigour.LENIENT, ["m > 0", "g > 0"]),
        ("cos(x) > -1/a", ["1 + a*cos(x) > 0"], Rigour.LENIENT, ["a > 0"]),
        ("sqrt(x) >= 0", [], Rigour.DEFINED, ["x ≥ 0"]),
        ("a = b and c = k", ["m*a = m*b", "n*c = n*k"], Rigour.PLAIN, ["m ≠ 0", "n ≠ 0"]),
    ],
)
def test_a_condition_that_says_something_is_kept(claim, givens, rigour, conditions):
    assert list(map(plain, judge(claim, givens, rigour).conditions)) == conditions


@pytest.mark.parametrize(
    ("claim", "givens"),
    [
        ("v = sqrt(w) and v = -sqrt(u)", ["v^2 = w", "v^2 = u", "v != 0"]),
        ("v = sqrt(w) and u = sqrt(w)", ["v^2 = w", "u = -v", "w > 0"]),
    ],
)
def test_conditions_that_exclude_one_another_prove_nothing(claim, givens):
    assert derive.decide(claim, givens).status in ("refuted", "undecided")


def test_supposing_a_sign_does_not_excuse_a_script_from_being_defined():
    judgement = judge("ln(a*b)/(c - 1) = (ln(a) + ln(b))/(c - 1)", [], Rigour.DEFINED)
    assert "c - 1 ≠ 0" in map(plain, judgement.conditions)
    judgement = judge("(a^x)^2/(c - 1) = a^(2*x)/(c - 1)", [], Rigour.DEFINED)
    assert "c - 1 ≠ 0" in map(plain, judgement.conditions)


def test_a_condition_on_a_differential_is_written_as_one():
    verdict = judge(r"\frac{\mathrm{d}V}{\mathrm{d}V + m} \cdot 0 = 0", [], Rigour.DEFINED)
    assert "dV" in plain(verdict.conditions[0])


def test_a_condition_too_long_to_read_is_not_stated():
    verdict = derive.decide("x = y", ["((a + b + c + k)^4 - m^5)*(x - y) = 0"])
    assert verdict.status == "undecided" and "condition" in verdict.reason


@pytest.mark.parametrize(
    ("claim", "givens"),
    [
        ("int(exp(-a*x), x, 0, oo) = 1/a", []),
        ("int(exp(a*x), x, 0, oo) = -1/a", []),
        ("int(exp(a*x), x, 0, oo) = -1/a", ["a <= 0"]),
        ("int(1/(x + a), x, 0, 1) = ln((a + 1)/a)", []),
        ("int(exp(-a*x^2), x, -oo, oo) = sqrt(pi/a)", []),
        ("int(exp(-a*x), x, 0, oo) + f(-1) = 1/a - 1", ["f(x) = x"]),
        ("int(exp(-a*u), u, 0, oo) + f(-x) = 1/a + x", ["f(x) = abs(x)", "x >= 0"]),
    ],
)
def test_supposing_symbols_positive_refutes_no_right_step(claim, givens):
    assert derive.decide(claim, givens).status != "refuted"


def test_a_counterexample_in_positive_symbols_is_one():
    verdict = derive.decide("int(exp(-a*x), x, 0, oo) = 2/a")
    assert verdict.status == "refuted" and not verdict.counterexample["a"].startswith("-")
