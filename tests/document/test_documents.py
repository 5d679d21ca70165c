import json
import os
import subprocess
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from shapes import PIECES

from derive.document.formats.source import from_text
from derive.document.options import Options
from derive.frontends.batch import check_file, check_source
from derive.kernel.reasons import Reason
from derive.report import render
from derive.report.style import Style

HOMEWORK = Path(__file__).parents[1] / "data" / "homework"
KEY = list(map(json.loads, (HOMEWORK / "key.jsonl").read_text("utf-8").splitlines()))
# Each sample is a text in which the lines that end with ✗ are the wrong ones (model-labelled).
SAMPLES = (Path(__file__).parents[1] / "data" / "samples.txt").read_text("utf-8").split("\n----\n")


def refuted(steps):
    return [step.line for step in steps if step.status == "refuted"]


def steps_of(path):
    return check_file(path, Options(), None).steps


@pytest.mark.parametrize("entry", KEY, ids=[entry["file"] for entry in KEY])
def test_homework(entry):
    steps = steps_of(HOMEWORK / entry["file"])
    assert refuted(steps) == entry["wrong"]
    assert all(step.fix for step in steps if step.status == "refuted")


@pytest.mark.parametrize("sample", SAMPLES, ids=[sample.splitlines()[0][:30] for sample in SAMPLES])
def test_sample(check, sample):
    wrong = [number for number, line in enumerate(sample.splitlines(), 1) if line.endswith("✗")]
    steps = check(sample.replace(" ✗", ""))
    assert refuted(steps) == wrong
    assert "unreadable" not in [step.status for step in steps]


TEXT = "Résoudre, à résumer\n\n2x - 3 = 7\ndonc 2x = 4\nx = 2\n"


@pytest.mark.parametrize(
    "data",
    [
        b"\xff " + TEXT.encode(),
        *(TEXT.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-be", "cp1252")),
        *(
            TEXT.replace(old, new).encode()
            for old, new in (("\n", "\r\n"), ("\n", "\r"), (" ", "\u00a0"), ("-", "−"))
        ),
    ],
)
def test_the_way_a_file_was_saved_changes_nothing(tmp_path, data):
    (tmp_path / "a.txt").write_bytes(data)
    assert [(step.line, step.status) for step in steps_of(tmp_path / "a.txt")] == [
        (3, "assumed"),
        (4, "refuted"),
        (5, "proved"),
    ]


def test_code_comments_and_drawings_are_not_mathematics(check):
    assert refuted(
        check(
            "```python\n$1 = 2 + 3$\n```\n`$1=2+2$` <!-- $1 = 2+2$ -->\n\n```{math}\n:label: a\n1 = 2 + 2\n```\n"
        )
    ) == [8]
    assert refuted(
        check("% $1 = 2+2$\n\\begin{tikzpicture}$1=2+2$\\end{tikzpicture}\n$1 = 2 + 2$", "latex")
    ) == [3]


def test_an_unreadable_formula_costs_itself_alone(check):
    assert [step.status for step in check(r"$x = \what$ and $1 + 1 = 2$")] == [
        "unreadable",
        "proved",
    ]


def test_fractions_torn_by_a_pdf_dump_are_not_wrong(check):
    assert {step.status for step in check("1\nE = m v^2\n2\nso 2 E = m v^2 3\n4\n")} == {
        "unreadable"
    }


def test_directives(check):
    assert refuted(check("<!-- derive: ignore -->\n$1 + 1 = 3$\n\n$2 + 2 = 5$")) == [4]
    assert check("% derive: assume m > 0\n$ma = mb$ so $a = b$", "latex")[-1].status == "proved"
    assert refuted(check("2x = 4\n# derive: reset\n2x = 6")) == []
    assert check("m*a = m*b\nso a = b", givens=("m > 0",))[-1].status == "proved"


def test_a_notebook_is_reported_on_the_lines_of_its_file(tmp_path):
    cells = [
        {"cell_type": "code", "source": ["$1 = 2 + 2$"]},
        {"cell_type": "markdown", "source": ["Text\n", "$2 \\cdot 2 = 5$"]},
    ]
    text = json.dumps({"cells": cells}, indent=1)
    (tmp_path / "a.ipynb").write_text(text)
    (line,) = refuted(steps_of(tmp_path / "a.ipynb"))
    assert "cdot" in text.splitlines()[line - 1]


def test_word(tmp_path, pandoc):
    subprocess.run([pandoc, "-o", tmp_path / "a.docx"], input=b"$\\frac{6}{2} = 4$", check=True)
    assert len(refuted(steps_of(tmp_path / "a.docx"))) == 1


def test_macros_come_from_the_project_and_from_nowhere_else(tmp_path):
    book = tmp_path / "book"
    book.mkdir()
    (tmp_path / "outside.tex").write_text(r"\newcommand{\far}{2}")
    (book / "mine.sty").write_text(r"\newcommand{\twice}[1]{2#1}\input{mine.sty}\def\loop{\loop}")
    (book / "main.tex").write_text(
        r"\documentclass{book}\usepackage{mine}\input{../outside}\begin{document}\include{one}\end{document}"
    )
    (book / "one.tex").write_text("$\\twice{x} = x + x$\n$\\far = 2$\n$\\loop = 1$")
    assert [(step.status, step.judgement.fault) for step in steps_of(book / "one.tex")] == [
        ("proved", ""),
        ("unreadable", "unknown command"),
        ("unreadable", "limit"),
    ]


@pytest.mark.parametrize(
    "formula",
    [
        "(" * 20_000 + "1" + ")" * 20_000,
        "1" * 5000,
        "x+" * 200_000 + "1",
        "-" * 5000 + "1",
        "(a+b+c+d+f+g+h)^{400} - 1",
        r"\prod_{k=1}^{999}\prod_{j=1}^{99} 5000!",
        r"(9^{9999} e^{i\pi/2} + 1)^{9999}",
    ],
    ids=range(7),
)
def test_a_limit_is_named_or_avoided(check, formula):
    (step,) = check(f"$0 = {formula}$")
    assert "limit" in (step.judgement.reason, step.judgement.fault) or step.status == "assumed"


def test_an_enormous_value_is_not_written_out(check):
    assert refuted(check("(10^12)! = 3.5")) == [1]
    assert refuted(check("sqrt(5000! + 1) = 2")) == [1]


def test_a_gained_solution_is_a_warning(check):
    assert check("sqrt(x + 2) = x\nx + 2 = x^2")[-1].is_warning


def test_nothing_is_refuted_in_our_own_handout():
    """The chapters in which steps most depend on one another."""
    text = (Path(__file__).parents[2] / "output" / "course-en.tex").read_text("utf-8")
    part = text[text.index("\\section{Binet") : text.index("\\subsection{The hodograph")]
    assert refuted(check_source(from_text(part, "latex"), "-", Options(), None).steps) == []


@settings(max_examples=int(os.environ.get("FUZZ_EXAMPLES", "150")))
@given(
    st.sampled_from(SAMPLES),
    st.lists(
        st.tuples(st.integers(0, 300), st.integers(0, 4), st.sampled_from(["", *PIECES])),
        max_size=4,
    ),
)
def test_any_damage_to_a_document_still_gives_a_report(sample, damage):
    for place, length, piece in damage:
        place %= len(sample) + 1
        sample = sample[:place] + piece + sample[place + length :]
    report = check_source(from_text(sample), "-", Options(), None)
    assert json.loads("".join(render("json", [report], Style())))["version"] == 1
    assert all(
        step.line <= step.end_line and step.judgement.reason != Reason.BUG for step in report.steps
    )


def test_a_defined_function_is_integrated_to_infinity(check):
    text = r"Let $p(x) = k e^{-k x}$ with $k > 0$. Then $\int_0^\infty p(x)\,dx = 1$."
    assert check(text)[-1].status == "proved"


@pytest.mark.parametrize(
    ("text", "status"),
    [
        ("$Im(2 + 5i) = 5$", "proved"),
        ("$Re(2 + 5i) = 5$", "refuted"),
        (r"On résout $x^2 = 2$, donc les solutions sont $S = \{-2,2 + a, 3\}$.", "unreadable"),
    ],
)
def test_a_name_or_a_list_is_not_read_as_a_product_or_a_decimal(check, text, status):
    assert check(text)[-1].status == status


def test_a_derivative_before_a_differential_is_not_refuted(check):
    steps = check(
        r"$$\ln a = \ln b + \ln c$$ so "
        r"$$\frac{d}{da}\ln a(da) = \frac{d}{db}\ln b(db) + \frac{d}{dc}\ln c(dc)$$"
    )
    assert len(steps) == 2
    assert not refuted(steps)
