import re
import shutil
import subprocess
from pathlib import Path
from xml.etree import ElementTree

import pytest
from test_notation import skeleton

from derive.batch import check_source
from derive.document.edits import edits
from derive.document.options import Options
from derive.document.source import from_file
from derive.document.task import read_task
from derive.handout.build import handout_files, render
from derive.handout.outline import Outline, formulas_of
from derive.kernel import decision
from derive.kernel.attempt import Standard
from derive.kernel.term import ZERO, Term, conjuncts, make
from derive.notation.context import Context, Hints
from derive.notation.printer import latex
from derive.notation.reading import clauses_of, expression_of

OUTPUT = Path(__file__).parents[1] / "output"
pytestmark = pytest.mark.xdist_group("course")


def test_the_course_is_proved(course):
    assert course.verified
    assert len(course.derivations) >= 77
    assert all(any(step.status == "proved" for step in each._steps) for each in course.derivations)


def changed(claim, turn):
    """The claim with a sign, a factor or an exponent changed, and the two versions of that side."""
    side = int(claim.args[1] != ZERO)
    options = [
        edit for edit in edits(claim.args[side], []) if edit.kind in ("sign", "factor", "exponent")
    ]
    options = [
        edit for edit in options if edit.kind == ("sign", "factor", "exponent")[turn % 3]
    ] or options
    result = options[turn % len(options)].result
    return (
        Term(claim.op, (claim.args[0], result) if side else (result, claim.args[1])),
        claim.args[side],
        result,
    )


def test_no_changed_step_that_is_false_is_accepted(course):
    checked = [pair for each in course.derivations for pair in each._facts.checked]
    accepted = []
    for turn, (claim, givens) in enumerate(checked):
        mutant, before, after = changed(claim, turn)
        if decision.decide(mutant, givens, Standard.DEFINED).status == "proved":
            accepted.append(mutant)
            # The change may happen to keep the step true; then no point can show otherwise.
            denial = make(
                {"eq": "ne", "ne": "eq", "lt": "ge", "le": "gt", "gt": "le", "ge": "lt"}.get(
                    claim.op, "ne"
                ),
                *mutant.args,
            )
            assert decision.decide(denial, givens).status != "proved", latex(mutant)
            if claim.op == "eq":
                assert decision.decide(make("eq", before, after), givens).status == "proved", latex(
                    mutant
                )
    assert len(checked) > 280
    assert len([mutant for mutant in accepted if mutant.op == "eq"]) < len(checked) / 10


@pytest.mark.parametrize("french", [False, True])
def test_every_printed_formula_reads_back(course, french):
    for derivation in course.derivations:
        known = derivation._formulas.context
        context = Context(
            french=french,
            functions=known.functions,
            variables=known.variables,
            derived=known.derived,
        )
        for term in (term for block in derivation._blocks for term in formulas_of(block)):
            text = f"${latex(term, french)}$"
            again = expression_of(clauses_of(text, context, Hints()), text)
            assert list(map(skeleton, conjuncts(again))) == list(map(skeleton, conjuncts(term))), (
                text
            )


@pytest.mark.parametrize(
    "name", ["course-en.html", "course-fr.html", "course-en.tex", "course-fr.tex"]
)
def test_the_committed_handout_is_fresh(course, name):
    assert render(Outline(course.derivations), name[10:], name[7:9]) == (OUTPUT / name).read_text(
        "utf-8"
    ), "run make"


def test_the_page_is_self_contained_and_its_links_work():
    page = (OUTPUT / "course-fr.html").read_text("utf-8")
    formulas = re.findall("<math.*?</math>", page, re.S)
    assert len([ElementTree.fromstring(formula) for formula in formulas]) > 500
    assert "<script" not in page and "\\" not in page
    assert set(re.findall('href="#([^"]+)"', page)) <= set(re.findall(' id="([^"]+)"', page))
    assert all(
        (OUTPUT / source).is_file() for source in re.findall('<img src="([^"]+)" alt="[^"]+"', page)
    )
    assert not re.search('(src|href)="(https?:|//)', page)


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdflatex is not installed")
@pytest.mark.parametrize("language", ["en", "fr"])
def test_the_latex_compiles_cleanly(tmp_path, language):
    command = [
        "pdflatex",
        "-interaction=nonstopmode",
        f"-output-directory={tmp_path}",
        f"course-{language}.tex",
    ]
    for _ in range(2):
        log = subprocess.run(command, cwd=OUTPUT, capture_output=True, check=True).stdout.decode(
            "latin-1"
        )
    assert "undefined" not in log and "Overfull \\hbox" not in log


def test_a_chapter_alone_quotes_what_it_borrows_and_its_worksheet_sets_tasks(course, tmp_path):
    chapter = [each for each in course.derivations if each._id.startswith("binet")]
    files = handout_files(chapter, "binet", ["md"], ["en"], worksheet=True)
    sheet, key = (files[f"binet-{edition}-en.md"].decode() for edition in ("worksheet", "key"))
    assert "From “The area constant”" in key
    assert r"\ldots" in sheet and r"\ldots" not in key
    (tmp_path / "task.md").write_bytes(files["tasks/binet-velocity-en.md"])
    (tmp_path / "copy.md").write_text(
        "$$\\dot r = -Cu'$$\nso $$v^2 = \\dot r^2 + r^2\\dot\\theta^2 = C^2(u'^2 + u^2)$$"
    )
    task = read_task(tmp_path / "task.md", Options())
    assert check_source(from_file(tmp_path / "copy.md"), "copy", Options(), task).goal_reached
