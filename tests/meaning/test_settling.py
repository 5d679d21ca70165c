"""What is settled before the kernel is called, and what a verdict says of it."""

import dataclasses
import json

import pytest

import derive
from derive.meaning.problem import Extent
from derive.meaning.reading import read_together, relation_of
from derive.meaning.settling import settle
from derive.notation.context import Context
from derive.terms.sorts import Sort


def settled(claim, *givens):
    texts = [*givens, claim]
    *terms, last = map(relation_of, read_together(texts, Context())[0], texts)
    return settle(last, terms)


@pytest.mark.parametrize(
    ("formulas", "sorts"),
    [
        (["Re(z) = a"], {"z": Sort.COMPLEX}),
        (["Re(a + i b) = a"], {}),
        (["u = 1", "u = 2 w", "w = e^{i x}"], {"u": Sort.COMPLEX, "w": Sort.COMPLEX}),
        (["n! = 6"], {"n": Sort.INTEGER}),
        (["u_3 = 9", "u_n = n^2"], {"u_3": Sort.SEQUENCE, "u_n": Sort.SEQUENCE}),
        (["v_t = v_n"], {}),
        ([r"\hat A\hat B = 1"], {"A\u0302": Sort.OPERATOR, "B\u0302": Sort.OPERATOR}),
    ],
)
def test_sorts(formulas, sorts):
    assert {symbol.data: sort for symbol, sort in settled(*formulas).scope.sorts.items()} == sorts


@pytest.mark.parametrize(
    ("formulas", "varying"),
    [
        ([r"\int_0^1 z\,dx = 1", "y = x^2", "z = k y"], {"y", "z"}),
        ([r"\int_0^1 x\,dx = a", "y = x^2"], set()),
        ([r"\int_a^b P\,dV = W", "PV = nRT"], {"P"}),
        ([r"\dot r = 0", r"C = r^2\dot θ"], {"r", "θ"}),
        ([r"\dot r = 0", "u = 1/r"], {"r", "u"}),
        ([r"d(m v) = F\,dt"], {"v", "t"}),
    ],
)
def test_what_varies(formulas, varying):
    assert {symbol.data for symbol in settled(*formulas).scope.variables} == varying


def test_where_each_given_holds():
    problem = settled(r"\dot v = g", "v = g t", "t = 1", "v = 5", "g ≈ 5")
    assert [given.extent for given in problem.givens] == [
        Extent.EVERYWHERE,
        Extent.AT_A_POINT,
        Extent.AT_A_POINT,
        Extent.APPROXIMATELY,
    ]


@pytest.mark.parametrize(
    ("claim", "both"),
    [
        ("1/2x = x/2", ["(1/2)*x = x/2", "1/(2*x) = x/2"]),
        ("log(2) = 0.693", ["base e", "base 10"]),
        ("(1 + i)^2 = 2i", ["real symbol", "imaginary unit"]),
    ],
)
def test_two_readings_with_different_verdicts_are_both_given(claim, both):
    verdict = derive.decide(claim)
    assert verdict.status == "undecided"
    assert all(reading in verdict.reason for reading in both)


@pytest.mark.parametrize(
    ("claim", "name"),
    [
        (r"\sin x \sim x", "no stated point"),
        (r"\operatorname{rank}(A) = 0", "rank"),
        (r"\Gamma(4) = 6", "Γ"),
        (r"\vec v = 3", "vectors and numbers"),
    ],
)
def test_notation_with_no_meaning_is_named(claim, name):
    verdict = derive.decide(claim)
    assert verdict.status == "undecided"
    assert name in verdict.reason


def test_words_are_never_dropped():
    with pytest.raises(derive.ReadError, match="apples"):
        derive.decide(r"x = 2\text{ apples}", ["x = 2"])


def test_a_verdict_says_what_it_read_needed_and_supposed():
    verdict = derive.decide(r"\dot p = m\dot v", ["y = 2", "p = m v"])
    assert verdict and not derive.decide("v = sqrt(a)", ["v^2 = a"])
    assert verdict.read_as == r"\dot{p} = m \dot{v}"
    assert (verdict.uses, verdict.constants) == ([1], ["m"])
    assert json.loads(json.dumps(dataclasses.asdict(verdict)))["status"] == "proved"
