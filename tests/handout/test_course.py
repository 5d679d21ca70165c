import re
import shutil
import subprocess
from pathlib import Path
from xml.etree import ElementTree

import pytest
from shapes import skeleton

from derive.document.formats.source import from_file
from derive.document.marking.task import read_task
from derive.document.options import Options
from derive.frontends.batch import check_source
from derive.handout.build import handout_files, render
from derive.handout.outline import Outline, formulas_of
from derive.meaning.reading import clauses_of, expression_of
from derive.notation.context import Context, Hints
from derive.notation.printing.latex import latex
from derive.terms.term import conjuncts

OUTPUT = Path(__file__).parents[2] / "output"
pytestmark = pytest.mark.xdist_group("course")


def test_the_course_is_proved(course):
    assert course.verified
    assert len(course.derivations) >= 77
    assert all(any(step.status == "proved" for step in each._steps) for each in course.derivations)


@pytest.mark.parametrize("french", [False, True])
def test_every_printed_formula_reads_back(course, french):
    for derivation in course.derivations:
        known = derivation._formulas.reader.context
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
