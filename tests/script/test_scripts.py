import inspect

import pytest
import sympy as sp

from derive import Chapter, Course, Derivation, StepError


def test_a_wrong_step_fails_at_its_own_line_with_a_counterexample():
    d = Derivation("square", "A square")
    d.step("(a + b)^2 = (a + b)(a + b)")
    with pytest.raises(StepError, match=r"left side is .* right side") as caught:
        d.step("= a^2 + b^2")
    assert f"test_scripts.py:{inspect.currentframe().f_lineno - 1}:" in str(caught.value)


def test_plain_sympy():
    t, area = sp.symbols("t C")
    theta, r = sp.Function("theta")(t), sp.Function("r")(t)
    u = sp.Function("u")(theta)
    d = Derivation("binet", "Binet")
    d.define(sp.Eq(u, 1 / r))
    d.law(sp.Eq(r**2 * theta.diff(t), area))
    d.step(sp.Eq(r.diff(t), -u.diff(theta) * theta.diff(t) / u**2))
    d.equals(-area * u.diff(theta))
    with pytest.raises(StepError):
        d.equals(area * u.diff(theta))


def test_a_step_must_be_defined():
    with pytest.raises(StepError, match="x ≠ 0"):
        Derivation("ratio", "A ratio").step("x/x = 1")


def test_a_formula_in_prose_is_checked():
    with pytest.raises(StepError):
        Derivation("prose", "Prose").say("Clearly $2 + 2 = 5$.")


def bound_energy():
    d = Derivation("bound", "Bound")
    d.law("E = k (e^2 - 1)")
    d.assume("k > 0 and 0 < e < 1")
    return d.conclude("E < 0")


def test_a_result_does_not_leak_into_the_opposite_case():
    d = Derivation("unbound", "Unbound")
    d.assume("e > 1")
    with pytest.raises(StepError, match="contradict"):
        d.use(bound_energy())


def test_assumptions_are_inherited_or_discharged():
    def conditions(*assumptions):
        d = Derivation("user", "User")
        for assumption in assumptions:
            d.define(assumption)
        d.use(bound_energy())
        return d.conclude("E < 1")._display.conditions

    assert conditions() != ()
    assert conditions("k = 1 and e = 1/2") == ()


def test_a_constant_may_not_start_to_vary():
    first = Derivation("first", "First", functions="x(t)")
    first.law("x = a t")
    rate = first.conclude(r"\dot x = a")
    with pytest.raises(ValueError, match="constant"):
        Derivation("second", "Second", functions="x(t), a(t)").use(rate)


@pytest.mark.parametrize(
    ("solution", "constants"),
    [
        ("x = A cos t", ["A"]),
        ("x = A cos t + B cos t", ["A", "B"]),
        ("x = A cos(2t) + B sin(2t)", ["A", "B"]),
    ],
)
def test_a_solution_must_be_the_general_one(solution, constants):
    d = Derivation("spring", "Spring", functions="x(t)")
    d.law(r"\ddot x + x = 0")
    with pytest.raises(StepError):
        d.solve(solution, constants, "t")


def test_declared_dimensions_are_checked():
    course = Course("Units")
    course.symbol("x", "length", "m")
    course.symbol("t", "time", "s")
    with pytest.raises(StepError, match="dimensions"):
        Derivation("clash", "Clash", Chapter(1, "One", course)).law("x = t")


def root_of_a_length():
    course = Course("Lengths")
    course.symbol("x", "length", condition="x > 0")
    return Derivation("root", "Root", Chapter(1, "One", course)).conclude("sqrt(x^2) = x")


def root_of_a_positive_symbol():
    x = sp.Symbol("x", positive=True)
    return Derivation("root", "Root").conclude(sp.Eq(sp.Abs(x, evaluate=False), x, evaluate=False))


@pytest.mark.parametrize("result", [root_of_a_length, root_of_a_positive_symbol])
@pytest.mark.parametrize("where", [{}, {"x": "y"}])
def test_a_result_takes_the_conditions_of_its_symbols_with_it(result, where):
    with pytest.raises(StepError):
        Derivation("careless", "Careless").use(result(), where=where)
    careful = Derivation("careful", "Careful")
    careful.assume("x > 1 and y > 1")
    careful.use(result(), where=where)


def test_a_substitution_may_not_capture_a_dummy_variable():
    total = Derivation("sum", "Sum").conclude(r"\sum_{k=1}^3 a k = 6a")
    with pytest.raises(ValueError, match="dummy"):
        Derivation("capture", "Capture").use(total, where={"a": "k"})
