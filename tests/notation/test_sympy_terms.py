"""SymPy expressions are converted rightly, or refused by name."""

import pytest
import sympy as sp

import derive
from derive.locales.messages import has_wording
from derive.notation.printing.plain import plain
from derive.notation.sympy_conversion.reading import FromSympy

x, y, t, n = sp.symbols("x y t n")
f, q = sp.Function("f"), sp.Function("q")(t)
D = sp.Derivative


@pytest.mark.parametrize(
    ("expr", "text"),
    [
        (sp.Float("1.00000000000000000001", 30), "1.00000000000000000001"),
        (sp.Float("-3.14", 3), "-3.14"),
        (0.1 + 0.2, "0.3"),
        (1e-7, "1e-7"),
        (sp.log(x, 2, evaluate=False), "log(x, 2)"),
        (sp.log(x), "ln(x)"),
        (f(x, x), "f(x, x)"),
        (D(f(x, y), x), "∂f/∂x"),
        (D(f(q, t), t), "f\u0307"),
        (D(f(q), q), "f'"),
        (sp.Matrix([[1, x], [y, 2]]), "[[1, x], [y, 2]]"),
        (sp.Matrix([1, x]), "(1, x)"),
        (sp.Piecewise((x, x > 0), (0, True)), "{x if x > 0; 0 otherwise}"),
        (sp.O(x**2), "O(x^2)"),
        (sp.IndexedBase("a")[1], "a_1"),
        (x + sp.Symbol("x", real=True), "x + x"),
    ],
)
def test_conversions(expr, text):
    assert plain(FromSympy()(expr)) == text


@pytest.mark.parametrize(
    ("assumption", "facts"),
    [("complex", ["z ∈ ℂ"]), ("odd", ["z ≠ 0", "z ∈ ℤ", "(z mod 2) = 1"]), ("positive", ["z > 0"])],
)
def test_assumptions_are_declared(assumption, facts):
    convert = FromSympy()
    convert(sp.Symbol("z", **{assumption: True}))
    assert list(map(plain, convert.declared)) == facts


@pytest.mark.parametrize(
    ("expr", "key"),
    [
        (sp.Symbol("x0") - sp.Symbol("x_0"), "sympy name"),
        (x - sp.Symbol("x", positive=True), "sympy name"),
        (sp.Symbol("q") - q, "sympy name"),
        (f(x) - f(x, y), "sympy name"),
        (sp.Symbol("z", imaginary=True), "sympy assumption"),
        (sp.Symbol("A", commutative=False), "sympy assumption"),
        (sp.Symbol("p", prime=True), "sympy assumption"),
        (D(y, x), "sympy constant"),
        (D(f(x), (x, n)), "limit"),
        (sp.acot(x), "sympy object"),
        (type("sin", (sp.Function,), {})(x), "sympy object"),
        (sp.O(x * y), "sympy object"),
        (sp.IndexedBase("a")[n / 2], "sympy object"),
        (sp.MatrixSymbol("M", 2, 3) * 2, "sympy object"),
        (sp.Integral(x, (x, 1)), "sympy object"),
        (sp.nan, "sympy object"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_refusals(expr, key):
    with pytest.raises(derive.ReadError) as raised:
        FromSympy()(expr)
    assert raised.value.key == key
    assert has_wording(key)


def test_an_odd_root_stays_real_in_sympy():
    assert derive.parse(r"\sqrt[3]{-8}").doit() == -2


def test_an_operators_name_calls_nothing_in_sympy():
    with pytest.raises(derive.ReadError, match="expand"):
        derive.parse(r"\operatorname{expand}(x)")
