import subprocess
from pathlib import Path

import pytest

from derive.document.formats.source import from_text
from derive.document.options import Options
from derive.frontends.batch import check_file

FIVE_TWO = "<mn>5</mn><mn>2</mn>"
FOLDER = Path(__file__).parents[1] / "data" / "formats"


def lines_by_status(path):
    found = {}
    for step in check_file(path, Options(), None).steps:
        found.setdefault(step.status, []).append(step.line)
    return found


def test_typst():
    found = lines_by_status(FOLDER / "notes.typ")
    assert len(found.pop("proved")) == 20
    assert found == {"refuted": [4, 6], "assumed": [4, 13, 14], "unreadable": [12]}


@pytest.mark.parametrize(
    ("typst", "latex"),
    [
        ("1/2 m v^2", r"\frac{1}{2} m v^{2}"),
        ("√4/2", r"\frac{\sqrt{4}}{2}"),
        ("3,5/7", r"\frac{3,5}{7}"),
        ('mat(1, 2; 3, 4; delim: "|")', r"\begin{vmatrix}1 & 2 \\ 3 & 4\end{vmatrix}"),
        ("2^3!", "2^{3!}"),
        ("5 #h(1cm) (2)", r"5 \quad (2)"),
        ('1","5', "1{,}5"),
        ("a/b/c", r"\frac{\frac{a}{b}}{c}"),
        ("(a + b)/(2 c)", r"\frac{a + b}{2 c}"),
        ("2(a + b)/c", r"2\frac{a + b}{c}"),
        ("f(x)/x^2", r"\frac{f(x)}{x^{2}}"),
        ("x^10 y^(n + 1)", "x^{10} y^{n + 1}"),
        ("a^b^c", "a^{b^{c}}"),
        ("dot(x) dot (y)", r"\dot{x} \cdot (y)"),
        ("vec(1, 2)", r"\begin{pmatrix}1 \\ 2\end{pmatrix}"),
        ('mat(delim: "|", a, b; c, d)', r"\begin{vmatrix}a & b \\ c & d\end{vmatrix}"),
    ],
)
def test_a_typst_formula(typst, latex):
    assert "".join(from_text(f"${typst}$", "typst").text.split()) == rf"\({latex}\)".replace(
        " ", ""
    )


def test_typst_is_reported_as_it_was_written(check):
    wrong, unread = check("Text\n$ (a + b)^2 = a^2 - 2 a b + b^2 $ $#f(1) = 2$", "typst")
    assert (wrong.line, wrong.column, wrong.source) == (2, 13, "(a + b)^2 = a^2 - 2 a b + b^2")
    assert (wrong.fix.edit.old, wrong.fix.edit.new) == ("-", "+")
    assert unread.judgement.detail == "#f"


def test_restructured_text():
    assert lines_by_status(FOLDER / "notes.rst") == {
        "assumed": [4, 24],
        "refuted": [9, 13, 28, 33],
        "proved": [11, 32],
    }


def test_html_is_reported_on_its_own_lines(pandoc):
    assert lines_by_status(FOLDER / "notes.html") == {
        "assumed": [4, 11],
        "refuted": [6, 9, 13, 14, 15, 16],
        "proved": [12],
    }


def test_the_rows_of_an_odt_formula(pandoc, tmp_path):
    text = r"$$\begin{aligned} (x+1)^2 &= (x+1)(x+1) \\ &= x^2 + 2x + 2 \end{aligned}$$"
    subprocess.run([pandoc, "-o", tmp_path / "a.odt"], input=text, text=True, check=True)
    assert list(lines_by_status(tmp_path / "a.odt")) == ["proved", "refuted"]


@pytest.mark.parametrize(
    ("suffix", "text"),
    [
        ("typ", '#image("a/*.png") #text("5 $")\n$7 dot 8 = 54$'),
        ("typ", "#let a = [\n$7 dot 8 = 54$]"),
        ("typ", "\n#set text(red); $7 dot 8 = 54$"),
        ("typ", '#set math.mat(delim: "|"); $mat(1, 2; 3, 4) = -2$\n$7 dot 8 = 54$'),
        ("rst", ".. role:: m(math)\n:m:`7 + 8 = 54`"),
        ("rst", "..  MATH ::\n\t7 + 8 = 54"),
        ("rst", ".. _a:\n  :math:`7 + 8 = 54`"),
        ("html", "<table><tr><td>a<br>b</td>\n<td>\\[7 + 8 = 54\\]</td></tr></table>"),
        ("typ", "\n#let note = box($7 dot 8 = 54$)"),
        (
            "html",
            f'<math><mo>(</mo><mfrac linethickness="0">{FIVE_TWO}</mfrac><mo>)</mo><mo>=</mo><mn>10</mn></math>\n\\(1 + 1 = 3\\)',
        ),
        ("html", "\n<math><mn>2</mn><mo>&it;</mo><mn>3</mn><mo>=</mo><mn>23</mn></math>"),
        ("html", "<main>a</main>\n<header>\\(7 + 8 = 54\\)</header>"),
        ("html", '<p>a\n<script type="math/tex">7 + 8 = 54</script></p>'),
    ],
)
def test_markup_hides_no_formula(suffix, text, tmp_path, request):
    if suffix == "html":
        request.getfixturevalue("pandoc")
    (path := tmp_path / f"a.{suffix}").write_text(text)
    assert lines_by_status(path)["refuted"] == [2]


def test_a_typst_norm_is_no_determinant(check):
    [step] = check('$mat(delim: "||", 1, 2; 3, 4) = -2$', "typst")
    assert step.status == "unreadable"
