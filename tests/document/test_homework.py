"""Homework as students type it, and copies as a teacher marks them (model-labelled)."""

import csv
import io
import json
import subprocess
import zipfile
from pathlib import Path

import pytest

from derive.document.formats.errors import UnreadableFile
from derive.document.formats.source import from_text
from derive.document.marking.task import read_task
from derive.document.misconceptions.recognition import NAMES
from derive.document.options import Options
from derive.frontends.batch import check_file, check_source
from derive.locales.messages import has_wording
from derive.report.style import advice, headline

DATA = Path(__file__).parents[1] / "data"
UNTIDY = (DATA / "untidy.txt").read_text("utf-8").split("\n----\n")
SAMPLES = list(map(json.loads, (DATA / "samples.jsonl").read_text("utf-8").splitlines()))
COPIES = list(map(json.loads, (DATA / "marking" / "key.jsonl").read_text("utf-8").splitlines()))
BEYOND_REACH = {"solution-list-4"}
MISCONCEPTIONS = {
    "square of a sum": "(x + 3)^2¦= x^2 + 9",
    "cross term": "(x + 3)^2¦= x^2 + 3x + 9",
    "root of a sum": "sqrt(9 + 16) = 3 + 4",
    "sum of roots": "sqrt(2) + sqrt(3) = sqrt(5)",
    "reciprocal of a sum": "1/(a + b)¦= 1/a + 1/b",
    "fractions added": "1/2 + 1/3 = 2/5",
    "logarithm of a sum": "ln(x + 2) = 3¦ln x + ln 2 = 3",
    "logarithm of a product": "ln(a b)¦= ln(a) ln(b)",
    "function of a sum": "sin(a + b)¦= sin a + sin b",
    "factor out of a function": "sin(2x)¦= 2 sin(x)",
    "minus not distributed": "7 - (x + 3) = 10¦7 - x + 3 = 10",
    "factor not distributed": "3(x + 4) = 18¦3x + 4 = 18",
    "brackets termwise": "(x + 2)(x + 5)¦= x^2 + 10",
    "terms cancelled": "(2x + 6)/2¦= x + 6",
    "not inverted": "(2/3) ÷ (5/7) = 10/21",
    "exponents multiplied": "x^3 * x^4¦= x^12",
    "exponents divided": "x^8/x^2¦= x^4",
    "power of a power": "(x^3)^4¦= x^7",
    "factor not raised": "(3x)^2¦= 3x^2",
    "powers added": "x^2 + x^3¦= x^5",
    "negative exponent": "2^(-3) = -8",
    "square of a negative": "(-3)^2 = -9",
    "two minuses": "5 - (-3) = 2",
    "power as product": "5^2 = 10",
    "priority": "2 + 3 × 4 = 20",
    "unlike terms": "3x + 2¦= 5x",
    "angle in radians": "sin(30°) = -0.988",
    "degrees for radians": "θ = 30°¦h = 20 m¦y = h sin θ¦y = 20 × sin(30) = -19.8 m",
    "unit not converted": "d = 3 km¦t = 120 s¦v = d/t = 3/120 = 0.025 m/s",
    "wrong unit": "v = 4 m/s, t = 5 s¦s = v t¦s = 4 × 5¦s = 20 m/s",
    "product rule": "f(x) = x^2 e^x¦f'(x) = 2x e^x",
    "quotient rule": "y = sin(x)/(x^2 + 1)¦dy/dx = cos(x)/(2x)",
    "chain rule": "y = sin(3x)¦dy/dx = cos(3x)",
    "inner factor": "int(cos(3x), x) = sin(3x) + C",
    "power not divided": "int(x^2, x) = x^3 + C",
    "differentiated": "int(x^3, x) = 3x^2 + C",
    "sign of a sine": "y = cos(x)¦dy/dx = sin(x)",
    "sign not changed": "2x + 3 = 11¦2x = 14",
    "wrong operation": "4x = 20¦x = 16",
    "upside down": "4x = 20¦x = 1/5",
    "reciprocal forgotten": "1/R = 5/12¦R = 5/12",
    "one term only": "x/3 + 2 = 5¦x + 2 = 15",
    "reciprocal of each term": "1/R = 1/a + 1/b¦R = a + b",
    "root of each term": "c^2 = a^2 + b^2¦c = a + b",
    "square of each term": "sqrt(x) + 1 = 4¦x + 1 = 16",
    "partly squared": "T = 2π√(l/g)¦T² = 2π l/g",
    "product not zero": "(x - 1)(x + 4) = 6¦x - 1 = 6",
    "inequality not reversed": "-2x > 4¦x > -2",
    "running equals": "3 + 4 = 7 × 2 = 14",
    "lost root": "x^2 = 9¦x = 3",
    "divided by the unknown": "x^2 = 5x¦x = 5",
}


def refuted(steps):
    return sorted({step.line for step in steps if step.status == "refuted"})


def marked(task, text, tmp_path):
    (tmp_path / "task.md").write_text(task, "utf-8")
    copy = from_text(text.replace("¦", "\n"))
    return check_source(copy, "-", Options(), read_task(tmp_path / "task.md", Options()))


@pytest.mark.parametrize("piece", UNTIDY, ids=range(len(UNTIDY)))
def test_untidy_work(check, piece):
    wrong = [number for number, line in enumerate(piece.splitlines(), 1) if "✗" in line]
    assert refuted(check(piece.replace(" ✗", ""))) == wrong


@pytest.mark.parametrize("sample", SAMPLES, ids=[each["id"] for each in SAMPLES])
def test_sample(sample, tmp_path):
    (path := tmp_path / sample["name"]).write_text(sample["text"], "utf-8")
    steps = check_file(path, Options(), None).steps
    assert set(refuted(steps)) <= set(sample["refuted"])
    held = {n for s in steps if s.judgement.holds for n in range(s.line, s.end_line + 1)}
    is_met = refuted(steps) == sample["refuted"] and held >= set(sample["proved"])
    assert is_met == (sample["id"] not in BEYOND_REACH)


@pytest.mark.parametrize("name", NAMES)
def test_a_misconception_is_named_and_explained(check, name):
    steps = check(MISCONCEPTIONS[name].replace("¦", "\n"))
    assert [step.misconception for step in steps if step.status == "refuted"] == [name]
    assert has_wording(f"misconception: {name}") and has_wording(f"lesson: {name}")


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("(2x + 3)²\n= 4x² + 9", "did you mean 4x² + 12x + 9?"),
        ("A = 2/3 + 1/4\nA = 3/7", "did you mean 11/12?"),
        ("m = 800 kg ; v = 72 km/h\nE = m v²/2\nE = 800 × 72²/2 = 2073600 J", "v = 72 km"),
    ],
)
def test_advice_is_in_the_students_notation(check, text, said):
    (wrong,) = (step for step in check(text) if step.status == "refuted")
    assert said in advice(wrong, "en")


def test_a_line_that_carries_a_slip_says_so(check):
    assert [step.carries_a_slip for step in check("2x + 3 = 11\n2x = 14\nx = 7")] == [
        False,
        False,
        True,
    ]


def test_the_headline_names_the_lines_not_checked():
    text = "a = b + c\nso a b = c^5 + 7 a^3\n$x = \\what$"
    said = headline(check_source(from_text(text), "-", Options(), None), "en")
    assert said == "No mistake found, but lines 2 and 3 were not checked."


@pytest.mark.parametrize("copy", COPIES, ids=[each["id"] for each in COPIES])
def test_a_copy_is_marked_as_a_teacher_would(copy):
    task = read_task(DATA / "marking" / copy["task"], Options())
    report = check_source(from_text(copy["text"]), "-", Options(), task)
    assert report.goal_reached == copy["reached"]
    if "wrong" in copy:
        assert refuted(report.steps) == [copy["wrong"]]


SPEED = (
    "$d = 100\\,\\mathrm{m}$, $t = 3\\,\\mathrm{s}$, $v = d/t$. <!-- derive: goal v = 33.3 m/s -->"
)
PRODUCT = "$A = (x + 1)(x + 2) + (x + 1)$ <!-- derive: goal A = x^2 + 4x + 3 -->"


@pytest.mark.parametrize(
    ("task", "directive", "text", "reason"),
    [
        (SPEED, "figures 3", "v = 100/3¦v = 33.3 m/s", "reached"),
        (SPEED, "figures 3", "v = 100/3¦v = 33.33 m/s", "figures"),
        (SPEED, "unit m/s", "v = 100/3¦v = 33.3 m/s¦v = 120 km/h", "reached"),
        (SPEED, "unit km/h", "v = 100/3¦v = 33.3 m/s", "unit"),
        (PRODUCT, "form expanded", "A = x^2 + 3x + 2 + x + 1¦A = x^2 + 4x + 3", "reached"),
        (PRODUCT, "form expanded", "A = (x + 1)(x + 2 + 1)¦A = (x + 1)(x + 3)", "expanded"),
        (PRODUCT, "form factorised", "A = (x + 1)(x + 2 + 1)¦A = (x + 1)(x + 3)", "reached"),
        (PRODUCT, "form factorised", "A = x^2 + 3x + 2 + x + 1¦A = x^2 + 4x + 3", "factorised"),
        (
            "$8x + 1 = 7$ <!-- derive: goal x = 3/4 -->",
            "form simplified",
            "8x = 6¦x = 6/8",
            "simplified",
        ),
        (
            "$a x + b = c$ <!-- derive: goal a x = c - b -->",
            "form solved for x",
            "2a x + 2b = 2c¦a x = c - b",
            "solved for",
        ),
    ],
)
def test_a_task_can_require_a_form(task, directive, text, reason, tmp_path):
    report = marked(f"{task}\n<!-- derive: {directive} -->", text, tmp_path)
    assert (report.goal_reason.key, report.goal_reached) == (f"why: {reason}", reason == "reached")


def test_a_requirement_that_is_not_understood_is_an_error(tmp_path):
    with pytest.raises(UnreadableFile, match=r"line 2: .*form pretty"):
        marked(f"{PRODUCT}\n<!-- derive: form pretty -->", "", tmp_path)


def test_every_student_of_an_export_gets_a_row(derive_in, tmp_path, pandoc):
    work = "<p>A = x<sup>2</sup> + 3*x + 2 + x + 1</p><p>A = x<sup>2</sup> + 4x + 3</p>"
    with zipfile.ZipFile(tmp_path / "export.zip", "w") as archive:
        for form in ("docx", "odt"):
            command = [pandoc, "-f", "html", "-t", form, "-o", "-"]
            made = subprocess.run(command, input=work.encode(), capture_output=True, check=True)
            archive.writestr(f"{form}_1/copy.{form}", made.stdout)
        archive.writestr("online_2/onlinetext.html", work)
        archive.writestr("photo_3/copy.jpg", b"\xff\xd8\xff\xe0")
        archive.writestr("empty_4/", "")
        archive.writestr("../escape.txt", "A = 1")
        archive.writestr("__MACOSX/._copy", "")
    run = derive_in(
        "check", "--task", "task.md", "export.zip", "--format", "csv", files={"task.md": PRODUCT}
    )
    rows = csv.DictReader(io.StringIO(run.stdout.lstrip("\ufeff")))
    assert {row["copy"].split("/")[1]: row["goal reached"] or row["error"] for row in rows} == {
        "..": "its path leads out of the archive",
        "docx_1": "yes",
        "odt_1": "yes",
        "online_2": "yes",
        "photo_3": "it is a picture, and handwriting is not read",
        "empty_4": "nothing was handed in",
    }


def test_a_zero_with_several_digits_is_no_factor_to_divide_by(check):
    text = "v = 20\nE = 1/2 m v²\nE = ± 0.5 x 900 x 20²\nE = 450 x 400\nE = (x-1)e^x 000 J"
    assert [step.line for step in check(text)] == [1, 2, 3, 4, 5]
