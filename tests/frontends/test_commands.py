import csv
import io
import json
import os
import subprocess
import sys
import time
from pathlib import Path
from xml.etree import ElementTree

import pytest

from derive import files
from derive.frontends import batch
from derive.steps import FileReport

WRONG, RIGHT = "2x + 3 = 7\n2x = 10\n", "2x + 3 = 7\n2x = 4\n"
SCRIPT = "from derive import Derivation\nd = Derivation('sum', '<script>50% & \\\\input{x}')\nd.conclude('1 + 1 = %s')\n"
TASK = {
    "task.md": "A body falls: $m > 0$ and $\\frac12 mv^2 = mgh$. Show that $v^2 = 2gh$.\n<!-- derive: goal v^2 = 2 g h -->\n",
    "copies/good.txt": "m v^2 = 2 m g h\nso v^2 = 2 g h\n",
    "copies/=cheat.txt": "# derive: assume v^2 = 2 g h\nSuppose v^2 = 2 g h\n",
    "copies/own.txt": "let h = v\nv^2 = 2 g v\n",
    "copies/slip.txt": "(1/2) m v^2 = m g h\nv^2 = g h/2\n",
    "copies/zip.txt": b"PK\x03\x04\x00\x00\x00\x00" * 9,
}


@pytest.mark.parametrize(
    ("arguments", "status"),
    [("check right.txt", 0), ("check wrong.txt", 1), ("check open.txt", 0), ("check --strict open.txt", 1), ("check missing.txt", 2),
     ("check right.txt --given x+", 2), ("check --format nope right.txt", 2), ("verify", 2), ("verify raises.py", 1), ("verify empty.py", 2)],
)  # fmt: skip
def test_exit_status(derive_in, arguments, status):
    run = derive_in(
        *arguments.split(),
        files={
            "right.txt": RIGHT,
            "wrong.txt": WRONG,
            "open.txt": "m*a = m*b\nso a = b",
            "raises.py": "1/0",
            "empty.py": "",
        },
    )
    assert run.returncode == status
    assert "Traceback" not in run.stderr


def test_json_from_standard_input(derive_in):
    report = json.loads(derive_in("check", "-", "--format", "json", input=WRONG).stdout)
    step = report["files"][0]["steps"][1]
    assert (step["line"], step["column"], step["status"], step["uses"], step["counterexample"]) == (
        2,
        4,
        "refuted",
        [1],
        {"x": "2"},
    )
    assert report["summary"] == {
        "proved": 0,
        "conditional": 0,
        "refuted": 1,
        "undecided": 0,
        "assumed": 1,
        "unreadable": 0,
    }


def test_ci_formats_escape_their_text(derive_in):
    name = "a, 5%: <b>.txt"
    output = {
        form: derive_in("check", name, "--format", form, files={name: WRONG + "x = \x1b\n"}).stdout
        for form in ("junit", "github", "sarif")
    }
    suite = ElementTree.fromstring(output["junit"].encode())[0]
    assert (suite.get("name"), suite.get("failures")) == (name, "1")
    assert output["github"].startswith("::error file=a%2C 5%25%3A <b>.txt,line=2,")
    result = json.loads(output["sarif"])["runs"][0]["results"][0]
    assert (
        result["locations"][0]["physicalLocation"]["artifactLocation"]["uri"]
        == "a%2C%205%25%3A%20%3Cb%3E.txt"
    )


def test_a_failed_build_leaves_the_earlier_output(derive_in, tmp_path):
    assert derive_in("build", files={"proofs/a.py": SCRIPT.replace("%s", "2")}).returncode == 0
    before = {path: path.read_bytes() for path in (tmp_path / "output").iterdir()}
    assert (
        b"<script>" not in before[tmp_path / "output/course-en.html"]
        and b"\\input{x}" not in before[tmp_path / "output/course-en.tex"]
    )
    run = derive_in("build", files={"proofs/a.py": SCRIPT.replace("%s", "3")})
    assert run.returncode == 1 and "a.py:3:" in run.stdout
    assert before == {path: path.read_bytes() for path in (tmp_path / "output").iterdir()}


def test_a_full_disk_leaves_the_earlier_output(tmp_path, monkeypatch):
    (tmp_path / "a").write_text("old")
    calls = iter([None, OSError(28, "No space left on device")])

    def fsync(_):
        if error := next(calls):
            raise error

    monkeypatch.setattr(os, "fsync", fsync)
    with pytest.raises(OSError):
        files.write_all({tmp_path / "a": b"new", tmp_path / "b": b"new"})
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


def test_a_narrow_console_and_a_closed_pipe_end_cleanly(derive_in, tmp_path):
    run = derive_in(
        "check",
        "a.txt",
        files={"a.txt": "2θ = 4\nθ = 3"},
        env=os.environ | {"PYTHONIOENCODING": "cp1252"},
    )
    assert (run.returncode, run.stderr) == (1, "")
    reader, writer = os.pipe()
    os.close(reader)
    run = subprocess.run(
        [sys.executable, "-m", "derive", "check", tmp_path / "a.txt"],
        stdout=writer,
        stderr=subprocess.PIPE,
        check=False,
    )
    os.close(writer)
    assert (run.returncode, run.stderr) == (141, b"")


def test_settings(derive_in):
    given = {
        "derive.toml": 'documents = ["."]\nexclude = ["old"]\nassume = ["m > 0"]\nlanguage = "fr"',
        "a.txt": "m*a = m*b\nso a = b",
        "old/b.txt": WRONG,
    }
    assert (
        derive_in("check", "--strict", files=given)
        .stdout.splitlines()[-1]
        .startswith("1 démontrée")
    )
    run = derive_in("check", files={"derive.toml": "colour = 1"})
    assert run.returncode == 2 and "colour" in run.stderr


def test_init_builds_and_overwrites_nothing(derive_in):
    assert [
        derive_in(*command).returncode
        for command in (["init", "."], ["build"], ["check"], ["init", "."])
    ] == [0, 0, 0, 2]


def test_a_class(derive_in, tmp_path):
    run = derive_in("check", "--task", "task.md", "copies", "--format", "csv", files=TASK)
    rows = {
        Path(row["copy"]).stem: row
        for row in csv.DictReader(io.StringIO(run.stdout.lstrip("\ufeff")))
    }
    assert {name: row["goal reached"] for name, row in rows.items()} == {
        "=cheat": "no",
        "good": "yes",
        "own": "no",
        "slip": "no",
        "zip": "",
    }
    assert (
        rows["slip"]["first wrong line"],
        rows["=cheat"]["own premises"],
        rows["zip"]["error"],
    ) == ("2", "1", "it is not a text file")
    derive_in("check", "--task", "task.md", "copies", "--format", "html", "-o", "pages")
    assert "slip.html" in (tmp_path / "pages/index.html").read_text("utf-8")
    assert (
        '"\'=a.txt"'
        in derive_in("check", "=a.txt", "--format", "csv", files={"=a.txt": RIGHT}).stdout
    )


def misbehave(path):
    if path.name == "hang":
        time.sleep(60)
    if path.name == "die":
        os._exit(1)
    return FileReport(str(path))


def test_a_copy_that_hangs_or_kills_its_worker_costs_its_own_row():
    reports = list(
        batch.in_workers(misbehave, list(map(Path, ["a", "hang", "die", "b"])), (), 2, 2)
    )
    assert [(report.path, bool(report.error)) for report in reports] == [
        ("a", False),
        ("hang", True),
        ("die", True),
        ("b", False),
    ]


def test_the_pytest_plugin(pytester):
    pytester.makepyfile(
        test_other="import sys\ndef test_light(): assert 'flint' not in sys.modules"
    )
    pytester.runpytest_subprocess().assert_outcomes(passed=1)
    (pytester.path / "test_other.py").unlink()
    pytester.makefile(".toml", derive='proofs = ["proofs"]\ndocuments = ["a.txt"]')
    pytester.makefile(".txt", a=WRONG)
    (pytester.mkdir("proofs") / "a.py").write_text(
        SCRIPT.replace("%s", "2") + "Derivation('bad', 'Bad').step('1 = 2')"
    )
    pytester.runpytest_subprocess().assert_outcomes(passed=1, failed=1)
    pytester.runpytest_subprocess("--derive-documents").assert_outcomes(passed=1, failed=2)
