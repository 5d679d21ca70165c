"""Moves, initial conditions, and results as SymPy sees them."""

import nbclient
import nbformat
import pytest
import sympy as sp

from derive import Derivation, StepError, decide
from derive.notation.printing.plain import plain
from derive.script.errors import ScriptError


def derivation(functions="", *facts):
    d = Derivation("test", "Test", functions=functions)
    for fact in facts:
        d.law(fact)
    return d


def shown(result):
    return plain(result._relation)


def test_a_fall_is_projected_integrated_and_differentiated_back():
    d = derivation("z(t)", "m > 0", r"m\ddot z\,\vec e_z = -mg\,\vec e_z")
    assert shown(d.project(r"\vec e_z")) == "m*z̈ = -m*g"
    d.solve_for(r"\ddot z")
    speed = d.integrate("t", r"\dot z(0) = v_0")
    t, g, h, v0 = d.symbols("t, g, h, v_0")
    assert d.integrate("t", "z(0) = h").rhs == h + v0 * t - g * t**2 / 2
    assert d.differentiate("t").expr == speed.expr


def test_each_move_gives_its_reason_in_both_languages():
    d = derivation("x(t)", "x = a t^2")
    lead = d.differentiate("t")._display.lead
    assert lead["en"][0].startswith("Differentiating") and lead["fr"][0].startswith("En dérivant")


@pytest.mark.parametrize(
    ("functions", "facts", "move"),
    [
        ("", ["a x = b"], lambda d: d.solve_for("x")),
        ("", ["y = 2x"], lambda d: d.substitute("x = 3")),
        ("x(t)", ["x = t^2", "t = 1"], lambda d: d.differentiate("t")),
        (
            "x(t)",
            [r"\ddot x = -x"],
            lambda d: d.solve("x = cos t", initial="x(0) = 1 and x'(0) = 1"),
        ),
        ("x(t)", [r"\ddot x = -x"], lambda d: d.solve("x = cos t", initial="x(0) = 1")),
    ],
)
def test_a_move_is_checked(functions, facts, move):
    with pytest.raises((StepError, ScriptError)):
        move(derivation(functions, *facts))


def test_the_facts_choose_among_roots():
    assert shown(derivation("", "x^2 = 3x - 2").solve_for("x")) == "x = 1 or x = 2"
    assert shown(derivation("", "x > 1", "x^2 = 3x - 2").solve_for("x")) == "x = 2"


def test_a_separable_equation_is_integrated():
    d = derivation("N(t)", "N > 0 and N_0 > 0", r"\dot N/N = -λ")
    d.integrate("t", "N(0) = N_0")
    assert shown(d.solve_for("N")) == "N = N_0*exp(-λ*t)"


@pytest.mark.parametrize("time", [{"real": True}, {"positive": True}])
def test_a_result_goes_wherever_sympy_takes_a_relation(time):
    t, (a, w) = sp.Symbol("t", **time), sp.symbols("a omega", positive=True)
    x = sp.Function("x")
    d = derivation()
    law = d.law(sp.Eq(x(t).diff(t, 2), -(w**2) * x(t)))
    motion = d.solve(sp.dsolve(law), initial={x(0): a, x(t).diff(t).subs(t, 0): 0})
    assert motion.expr == sp.Eq(x(t), a * sp.cos(w * t)) == sp.simplify(motion)
    assert sp.checkodesol(law, motion) == (True, 0)
    assert sp.latex(motion) == sp.latex(motion.expr)


def test_all_four_display_as_mathematics():
    d = derivation("", "y = 2x")
    assert d.conclude("y^2 = 4x^2")._repr_latex_() == "$$y^{2} = 4 x^{2}$$"
    assert r"$$\boxed{y^{2} = 4 x^{2}}$$" in d._repr_markdown_()
    assert "x^{2}" in decide("x^2 = x x")._repr_markdown_()
    with pytest.raises(StepError) as caught:
        d.step("y^2 = 2x^2")
    assert "y^{2} = 2 x^{2}" in caught.value._repr_markdown_()


def test_a_box_shows_only_the_conditions_that_its_proof_needed():
    d = derivation("", "a x = b")
    d.assume("a ≠ 0")
    d.assume("c > 2")
    assert list(map(plain, d.conclude("x = b/a")._display.conditions)) == ["a ≠ 0"]


def test_the_notebook_of_the_manual_runs(request):
    notebook = nbformat.read(request.config.rootpath / "docs" / "orbit.ipynb", as_version=4)
    nbclient.NotebookClient(notebook, timeout=120).execute()
    last = notebook.cells[-1].outputs[-1].data["text/markdown"]
    assert r"\boxed{r = \frac{p}{1 + e \cos \theta}" in last
