"""What the kernel takes for granted of python-flint, z3, SymPy, Pint and latex2mathml."""

import signal
import threading
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction
from xml.etree import ElementTree

import flint
import pytest
import z3
from flint import arb, fmpq

import derive
from derive.kernel.algebra.balls import shown, signs_of_number
from derive.kernel.algebra.polynomial import ANY_SIGN, degrees, factors, ring, sparse_terms
from derive.notation import units
from derive.notation.printing.mathml import from_latex
from derive.notation.unit_names import COMMON_UNITS

X = ring(16)[1]


@pytest.mark.parametrize("ball", [arb(1, 2), arb("nan"), arb(-1).sqrt(), arb(0, 1e-90)])
def test_a_ball_has_a_sign_only_if_all_of_it_does(ball):
    assert signs_of_number(ball) == ANY_SIGN


def test_a_polynomial_gives_its_terms():
    poly = -X[1] * X[12] ** 10 / 3 + X[1] ** 2 - 5
    assert degrees(poly) == {1: 2, 12: 10}
    assert sparse_terms(poly) == [(1, ((1, 2),)), (fmpq(-1, 3), ((1, 1), (12, 10))), (-5, ())]


def test_factors_multiply_back():
    poly = -6 * X[0] ** 2 * (2 * X[0] - X[1]) ** 2 * (X[1] * X[2] / 3 + 1)
    product, parts = factors(poly)
    for factor, count in parts:
        product *= factor**count
    assert product == poly and len(parts) == 3


def test_a_ball_around_zero_can_be_squared():
    assert derive.decide("sin(x)^2 + x^2 < 10", ["x = pi"]).method == "ball arithmetic"


def test_a_rounded_value_does_not_pass_for_an_exact_one():
    assert shown(1 + fmpq(1, 10**30)) == "1.00000"
    assert shown(arb(2).sqrt() ** 2) == "2"
    assert "1.41421356237309" in derive.decide("sqrt(2) = 665857/470832").reason


def test_threads_take_turns_and_leave_the_precision_alone():
    precision, claims = flint.ctx.prec, [f"x^2 + {n}*y^2 >= 2*x*y" for n in range(24)]
    with ThreadPoolExecutor(4) as pool:
        statuses = [verdict.status for verdict in pool.map(derive.decide, claims)]
    assert statuses == ["refuted"] + ["proved"] * 23
    assert flint.ctx.prec == precision


@pytest.fixture
def interruptible():
    """A shell starts a background job with SIGINT ignored."""
    earlier = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, earlier)


def test_z3_lets_ctrl_c_through(monkeypatch, interruptible):
    check = z3.Solver.check

    def interrupted(solver):
        threading.Timer(0.05, signal.raise_signal, [signal.SIGINT]).start()
        solver.reset()
        solver.set("rlimit", 0)
        solver.set("timeout", 300)
        a, b, c, d = z3.Reals("a b c d", solver.ctx)
        for n, (u, v) in enumerate([(a, b), (b, c), (c, d), (d, a)]):
            solver.add(u * u * u * u * u + v * v * v * u * u + a * b * c * d + v == n + 2)
        return check(solver)

    monkeypatch.setattr(z3.Solver, "check", interrupted)
    with pytest.raises(KeyboardInterrupt):
        derive.decide("x^2 + y^2 >= 2*x*y + x - y - 1")


@pytest.mark.parametrize(
    ("name", "factor", "dimension"),
    [
        ("g", "0.001", {"kg": 1}),
        ("mL", "1e-6", {"m": 3}),
        ("eV", "1.602176634e-19", {"kg": 1, "m": 2, "s": -2}),
        ("kcal", "4184", {"kg": 1, "m": 2, "s": -2}),
        ("Hz", "1", {"s": -1}),
        ("yr", "31557600", {"s": 1}),
        ("au", "149597870700", {"m": 1}),
        ("ly", "9460730472580800", {"m": 1}),
        ("mph", "0.44704", {"m": 1, "s": -1}),
        ("T", "1", {"kg": 1, "s": -2, "A": -1}),
    ],
)
def test_units_are_exact_and_in_si(name, factor, dimension):
    assert units.unit(name) == units.Unit(Fraction(factor), 0, dimension)


def test_pint_knows_every_unit_that_is_read():
    assert all(units.unit(name).factor > 0 for name in COMMON_UNITS)


def test_text_in_a_formula_stays_text_in_mathml():
    root = ElementTree.fromstring(from_latex(r"x < \text{<b>&amp}"))
    assert "b" not in {element.tag.rpartition("}")[2] for element in root.iter()}
    assert "<b>" in "".join(root.itertext())
