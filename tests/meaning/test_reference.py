"""The evaluator on its own: values known from tables, and what it must not claim to know."""

import ast
from pathlib import Path

import mpmath
import pytest
from oracle.problems import problem_of

from derive.meaning import reference
from derive.meaning.reference.evaluator import Evaluator
from derive.meaning.reference.opinions import survey
from derive.meaning.reference.outcomes import Truth, Work
from derive.meaning.reference.point import Point
from derive.meaning.reference.statements import truth

AT_A_GLANCE = {
    Truth.TRUE: [
        "1/3 + 1/6 = 1/2",
        "1 + 1/10^60 > 1",
        "(-8)^(1/3) = -2",
        "(-8)^(2/3) = 4",
        "sin(pi) = 0",
        "arcsin(1) + arccos(-1) = 3*pi/2",
        "floor(sqrt(2)^2) = 2",
        r"\arg(-1 + \mathrm{i}) = \frac{3\pi}{4}",
        r"\vec e_x \wedge \vec e_y = \vec e_z",
        r"90\,\mathrm{km/h} = 25\,\mathrm{m/s}",
        "int(exp(-x^2), x, -oo, oo) = sqrt(pi)",
        "int(1/sqrt(x), x, 0, 1) = 2",
        "int(1/x^2, x, oo, 1) = -1",
        "sum(1/k^2, k, 1, oo) = pi^2/6",
        "sum((-1)^k/k, k, 1, oo) = -ln(2)",
        "limit((1 + 1/x)^x, x, oo) = exp(1)",
        "limit(sqrt(x), x, 0) = 0",
        "limit(ln(x), x, 0) = -oo",
        r"\left. \left(\frac{d^3}{dx^3}(x^5)\right) \right|_{x = 2} = 240",
        r"\left[\arctan x\right]_0^\infty = \frac{\pi}{2}",
        r"2 = 1 \pm 1",
    ],
    Truth.FALSE: [
        "1 + 1/10^60 = 1",
        "limit(1/x^2, x, 0) = 0",
        "int(x^2, x, 0, 1) = 1/3 + 1/10^9",
        r"1 \pm 1 = 1 \mp 1",
    ],
    Truth.UNDEFINED: [
        "1/(sqrt(2)^2 - 2) = 1",
        "tan(pi/2) > 0",
        "sqrt(-1) = 1 or 1 = 1",
        "(-2)^pi > 0",
        "limit(abs(x)/x, x, 0) = 1",
        "limit(1/x, x, 0) = oo",
    ],
    Truth.UNCLEAR: [
        "int(1/x, x, 1, oo) = 1",
        "int(1/(x - 1)^2, x, 0, 3) = -3/2",
        "sum((-1)^k, k, 0, oo) = 1/2",
        "sum(2^k, k, 0, oo) = -1",
        "sum(1/k, k, 1, oo) = 1",
        "limit(sin(x), x, oo) = 0",
        "limit(x*sin(x), x, oo) = oo",
        r"\left. \left(\frac{d}{dx}\lvert x\rvert\right) \right|_{x = 0} = 0",
        "exp(exp(exp(exp(3)))) > 0",
    ],
}


@pytest.mark.parametrize(
    "text, expected",
    [(text, expected) for expected, texts in AT_A_GLANCE.items() for text in texts],
)
def test_a_statement_without_symbols(text, expected):
    problem = problem_of(text)
    assert truth(problem.claim, Evaluator(Point(problem.scope, {}), Work(50_000))) is expected


@pytest.mark.parametrize(
    "claim, right, wrong, givens",
    [
        ("x^2 + y^2 = {}", "5", "4", ["x + y = 3", "x*y = 2"]),
        ("x^2 = {}", "4", "2*x", ["x = 2 or x = -2"]),
        ("a*b {} 0", ">=", ">", ["a >= 0", "b > 0"]),
        ("(a - b)^2 {} 0", ">=", ">", []),
        ("x > {}", "100", "101", ["x > 100", "x < 102"]),
        ("diff(x, t, 3) = {}", "-diff(x, t)", "diff(x, t)", ["diff(x, t, 2) = -x"]),
        ("diff(z, t) = {}", "0", "1", ["2*x = 0", "diff(x, t) = y", "diff(y, t) = z"]),
        ("f(2) = {}", "4*k", "8", ["f(x) = k*x^2"]),
        (r"\frac{{d}}{{dt}}\vec e_r = {}\dot\theta\,\vec e_\theta", "", "-", []),
        (r"\mathrm{{d}}(x^2) = {}x\,\mathrm{{d}}x", "2", "", []),
        (r"\int \cos x\,dx = {}\sin x + C", "", "-", []),
        (r"\frac{{\partial L}}{{\partial\dot q}} = {}m\dot q", "2", "", [r"L = m\dot q^2 - q^2"]),
        (r"\left(\frac{{\partial P}}{{\partial V}}\right)_T = {}P/V", "-", "", ["P V = n R T"]),
    ],
)
def test_points_meet_the_givens_and_tell_right_from_wrong(claim, right, wrong, givens):
    found = survey(problem_of(claim.format(right), *givens), count=4)
    assert found.agreeing and not found.counterexample
    assert survey(problem_of(claim.format(wrong), *givens), count=16).counterexample


def test_no_opinion_without_a_point_or_without_work():
    assert survey(problem_of("x = 1", "x > 1", "x < 0")) == (0, None)
    assert survey(problem_of("x + 1 = x"), work=2) == (0, None)


def test_a_local_solution_says_nothing_of_other_points():
    assert survey(problem_of("x(1) = x(0)*exp(1)", "diff(x, t) = x")) == (0, None)


def test_it_repeats_itself_and_leaves_mpmath_alone():
    problem, before = problem_of("x = y", "x^2 = y^2"), mpmath.mp.prec
    assert str(survey(problem).counterexample) == str(survey(problem).counterexample) != "None"
    assert mpmath.mp.prec == before


def test_it_imports_nothing_of_the_kernel():
    trees = [
        ast.parse(path.read_text("utf-8")) for path in Path(reference.__path__[0]).glob("*.py")
    ]
    imports = [
        n for tree in trees for n in ast.walk(tree) if isinstance(n, ast.Import | ast.ImportFrom)
    ]
    assert imports
    assert not [
        n for n in imports if any(w in ast.unparse(n) for w in ("kernel", "sympy", "flint"))
    ]
