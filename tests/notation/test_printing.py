"""Every operator and every unit can be printed."""

import re

import pytest

from derive.notation.printing.latex import latex
from derive.notation.printing.mathml import from_latex
from derive.notation.printing.plain import plain
from derive.notation.unit_names import COMMON_UNITS
from derive.terms.operators import Op
from derive.terms.term import INFINITY, ONE, TWO, ZERO, Term, fn, make, number, sym

x, y = sym("x"), sym("y")
POSITIVE = make(Op.GT, x, ZERO)


def quantity(name, power=1):
    unit = Term(Op.UNIT, data=name)
    return make(Op.QUANTITY, TWO, unit if power == 1 else make(Op.POW, unit, number(power)))


@pytest.mark.parametrize(
    ("term", "text", "tex"),
    [
        (Term(Op.ORDER, (x,), "o"), "o(x)", "o(x)"),
        (Term(Op.NABLA, (x,), "grad"), "∇x", r"\nabla x"),
        (Term(Op.NABLA, (x,), "curl"), "∇×x", r"\nabla\times x"),
        (Term(Op.NABLA, (make(Op.MUL, x, y),), "laplacian"), "∇²(x*y)", r"\nabla^{2}(x y)"),
        (Term(Op.MATRIX, (x, y, ONE, TWO), "vmatrix 2"), "det([[x, y], [1, 2]])",
         r"\begin{vmatrix}x & y \\ 1 & 2\end{vmatrix}"),
        (make(Op.PIECEWISE, y, POSITIVE), "{y if x > 0}", r"\begin{cases}y & \text{if }x > 0\end{cases}"),
        (make(Op.COMPLEX, x), "x ∈ ℂ", r"x \in \mathbb{C}"),
        (fn("conj", make(Op.ADD, x, y)), "conj(x + y)", r"\overline{x + y}"),
        (fn("mod", x, TWO), "(x mod 2)", r"(x \bmod 2)"),
        (make(Op.IN, x, Term(Op.SET, data="R*+")), "x ∈ ℝ_+^*", r"x \in \mathbb{R}_+^*"),
        (Term(Op.INTERVAL, (ZERO, INFINITY), "10"), "[0, ∞)", r"[0, \infty)"),
        (Term(Op.LIMIT, (y, x, ZERO), "+"), "limit(y, x, 0⁺)", r"\lim_{x \to 0^{+}} y"),
        (quantity("°F"), "2 °F", r"2\,\mathrm{{}^\circ F}"),
        (quantity("μF"), "2 μF", r"2\,\mathrm{\mu F}"),
        (quantity("ms", -1), "2 (ms)^-1", r"2\,(\mathrm{ms})^{-1}"),
    ],
)  # fmt: skip
def test_printing(term, text, tex):
    assert (plain(term), latex(term)) == (text, tex)
    assert from_latex(tex).startswith("<math")


def test_or_is_bracketed_under_and():
    either = make(Op.OR, POSITIVE, make(Op.EQ, y, ONE))
    assert plain(make(Op.AND, either, POSITIVE)) == "(x > 0 or y = 1) and x > 0"


def test_no_unit_breaks_latex():
    for name in (*COMMON_UNITS, "light_years", "℃", "ångström", "kΩ"):
        outside_text = re.sub(r"\\text\{.\}", "x", latex(quantity(name)))
        assert outside_text.isascii() and not re.search(r"(?<!\\)[%_]|mathrm\{\}", outside_text), (
            name
        )
