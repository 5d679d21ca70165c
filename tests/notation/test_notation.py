import os

import pytest
import sympy as sp
from hypothesis import given, settings
from hypothesis import strategies as st
from shapes import PIECES, skeleton

import derive
from derive.meaning.reading import clauses_of, expression_of
from derive.notation.context import Context, Hints
from derive.notation.printing.latex import latex
from derive.notation.printing.mathml import mathml
from derive.notation.printing.plain import plain
from derive.notation.sympy_conversion.reading import FromSympy
from derive.terms.operators import Op
from derive.terms.term import PI, TWO, Term, derivative, fn, make, number, sym


def read(text, **context):
    return expression_of(clauses_of(text, Context(**context), Hints()), text)


LEAVES = st.sampled_from(
    [
        *map(sym, ["x", "e", "d", "θ", "v_0", "E_kin", "Δx", "Ω", "m", "s"]),
        number(2),
        number(10),
        Term(Op.NUM, data="0.5"),
        PI,
    ]
)
TERMS = st.recursive(
    LEAVES,
    lambda inner: st.one_of(
        st.builds(make, st.sampled_from(["add", "mul", "div", "pow"]), inner, inner),
        st.builds(lambda a: make(Op.NEG, a), inner),
        st.builds(lambda a: make(Op.ROOT, a, TWO), inner),
        st.builds(
            fn, st.sampled_from(["sin", "cos", "ln", "abs", "exp", "atan", "factorial"]), inner
        ),
        st.builds(lambda a, n: derivative(a, sym("t"), n), inner, st.integers(1, 2)),
    ),
    max_leaves=7,
)


@settings(max_examples=600)
@given(TERMS, st.booleans())
def test_the_parser_reads_back_what_the_printer_writes(term, french):
    assert skeleton(read(f"${latex(term, french)}$", french=french)) == skeleton(term)


@settings(max_examples=int(os.environ.get("FUZZ_EXAMPLES", "1500")))
@given(st.lists(st.sampled_from(PIECES), max_size=14).map("".join))
def test_any_text_gets_a_verdict_or_a_read_error(text):
    try:
        assert derive.decide(f"x = {text}").status in (
            "proved",
            "conditional",
            "refuted",
            "undecided",
        )
    except derive.ReadError as error:
        assert "column" in str(error)


@pytest.mark.parametrize(
    ("text", "meaning"),
    [
        (r"\frac12 mv^2", "(1/2)*m*v^2"),
        (r"\cos\omega t", "cos(ω*t)"),
        (r"\sin\alpha\cos\beta", "sin(α)*cos(β)"),
        (r"\tan^{-1} s + \tan^2 s", "arctan(s) + (tan(s))^2"),
        ("b/2m", "b/(2*m)"),
        ("GMm", "G*M*m"),
        ("a(1-e^2)", "a*(1 - e^2)"),
        (r"\Delta y^2", "Δy^2"),
        (r"x^2_0", "x_0^2"),
        ("√(x²−1)", "sqrt(x^2 - 1)"),
        (r"9{,}81\,\mathrm{m/s^2}", "9.81 m·s^-2"),
        (r"\SI{4.7}{\kilo\ohm}", "4.7 kΩ"),
        (r"\dv[2]{x}{t}", "diff(x, t, 2)"),
        (r"\int dk\,k^2", "int(k^2, k)"),
        (r"\underbrace{a - a}_{=0} + b", "a - a + b"),
        ("(-2)^2", "(-2)^2"),
    ],
)
def test_reading(text, meaning):
    assert plain(read(text)) == meaning


@pytest.mark.parametrize(
    ("text", "column"),
    [
        (r"x = \foo y", 5),
        ("x = (a + b", 5),
        ("x = 1 +", 8),
        ("x = 1,000", 5),
        ("x = 2 @ 3", 7),
        ("x + 1", 1),
    ],
)
def test_an_error_names_its_place(text, column):
    with pytest.raises(derive.ReadError, match=f"column {column} "):
        derive.decide(text)


def test_sympy_is_printed_as_a_physicist_writes():
    t, k, p, e, area = sp.symbols("t k p e C")
    theta = sp.Function("theta")(t)
    u = sp.Function("u")(theta)
    assert latex(FromSympy()(area**2 * u**2 * (u + u.diff(theta, 2)))) == r"C^{2} u^{2} (u'' + u)"
    assert latex(FromSympy()(k * (e**2 - 1) / (2 * p))) == r"\frac{k}{2 p} (e^{2} - 1)"
    assert latex(FromSympy()(sp.Function("r")(t).diff(t))) == r"\dot{r}"


def test_parse_keeps_what_was_written():
    assert derive.parse("x/x").args != ()
    assert derive.parse("9^9^9^9").is_Pow


def test_a_prime_never_lands_on_a_superscript():
    term = Term(Op.DERIV, (sym("n^-"), sym("x"), number(1)), "prime")
    assert latex(term) == "{n^{-}}'"
    assert "mtext" not in mathml(term)


def test_a_tower_of_functions_is_read_once():
    assert derive.parse("f(x) = " + "^".join("f" * 25)).rhs.is_Pow
