import json
import os
import pickle
import re
import subprocess
import sys
from hashlib import sha256
from pathlib import Path

import pytest
import yaml

from derive.document.formats.source import KINDS
from derive.document.options import Options
from derive.frontends.batch import check_file
from derive.frontends.cache import Cache, reports_on
from derive.frontends.starting import public_source

ROOT = Path(__file__).parents[2]
SLIP = "Donc $2 + 2 = 5$.\n\n"
MACROS = r"\newcommand{\om}{\omega}\newcommand{\half}{\tfrac12}\newcommand{\dd}[1]{\frac{d}{d#1}}"


def test_a_baseline_excuses_old_findings_wherever_they_move(derive_in, tmp_path):
    assert (
        derive_in("check", "a.md", "--write-baseline", "b.json", files={"a.md": SLIP}).returncode
        == 0
    )
    assert (tmp_path / "b.json").read_text() == (
        '{"version": 1, "findings": [\n'
        '  {"path": "a.md", "formula": "2 + 2 = 5", "finding": "wrong"}\n]}\n'
    )
    moved = {"a.md": "# Title\n\nSo $2+2=5$.", "derive.toml": 'baseline = "b.json"'}
    run = derive_in("check", "a.md", files=moved)
    assert run.returncode == 0 and "1 known finding" in run.stdout and "wrong" not in run.stdout
    run = derive_in("check", "a.md", "--format", "github", files={"a.md": SLIP * 2})
    assert (run.returncode, run.stdout.count("::error")) == (1, 1)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("# Notes", "line 1"),
        ("[]", "not a baseline"),
        ('{"version": 2, "findings": []}', "version"),
    ],
)
def test_what_is_no_baseline_is_not_overwritten(derive_in, tmp_path, content, cause):
    run = derive_in("check", "a.md", "--write-baseline", "b", files={"a.md": SLIP, "b": content})
    assert run.returncode == 2 and cause in run.stderr
    assert (tmp_path / "b").read_text() == content


@pytest.mark.parametrize(
    ("wrong", "right"),
    [
        (r"$v = \om r$, $E = \half m v^2$, so $E = \half\,m\,\om^2 r$", r"\half\,m\,\om^2 r^2$"),
        (r"$\dd{t}\sin(\om t) = \cos(\om t)$", r"= \om\cos(\om t)$"),
        (r"$\dd{t}\cos(\om t) = \om \sin(\om t)$", r"= -\om \sin(\om t)$"),
        (r"Expanding, $$2(x-3) = 2x + 6$$", "= 2x - 6$$"),
        (r"Expanding, $$(x+1)^2 = x^2+1$$", "= x^2+2x+1$$"),
        (r"$-2x < 4$ so $x < -2$", "$x > -2$"),
        (r"$\half m v^2 = mgh$ so $v = \sqrt{gh}$", r"$v = \sqrt{2gh}$"),
    ],
)
def test_a_correction_keeps_the_authors_notation(check, wrong, right):
    text = f"{MACROS}\n{wrong}"
    edit = check(text, "latex")[-1].fix.edit
    assert (text[: edit.start] + edit.new + text[edit.span[1] :]).endswith(right)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-be", "utf-16-le", "cp1252"])
def test_fix_changes_nothing_else(derive_in, tmp_path, encoding):
    text = (
        "\ufeff" * (encoding != "cp1252") + "Été\u00a0:\r\n$2 + 2 = 5$\r\n\r\n# Puis\n$3 + 3 = 7$"
    )
    real = tmp_path / "real.md"
    real.write_bytes(text.encode(encoding))
    real.chmod(0o640)
    (tmp_path / "a.md").symlink_to(real)
    assert derive_in("check", "a.md", "--fix", input="n\ny\n").returncode == 1
    assert real.read_bytes() == text.replace("7", "6").encode(encoding)
    assert (tmp_path / "a.md").is_symlink() and real.stat().st_mode & 0o777 == 0o640


def test_fix_without_an_answer_writes_nothing(derive_in, tmp_path):
    assert derive_in("check", "a.md", "--fix", input="", files={"a.md": SLIP}).returncode == 1
    assert (tmp_path / "a.md").read_text() == SLIP


def test_git_applies_the_patch(derive_in, tmp_path):
    files = {"my notes.md": "Words\r\n\r\n$2 + 2 = 5$"}
    assert derive_in("check", ".", "--diff", "-o", "patch", files=files).returncode == 1
    subprocess.run(["git", "apply", "--whitespace=nowarn", "patch"], cwd=tmp_path, check=True)
    assert (tmp_path / "my notes.md").read_bytes() == b"Words\r\n\r\n$2 + 2 = 4$"


def test_the_cache_follows_content_macros_and_options(tmp_path, own_cache):
    path, checked = tmp_path / "a.tex", []
    path.write_text("\\input{macros}\n$2 + 2 = \\four$")

    def status(four, *givens):
        options = Options(givens)

        def check(paths):
            checked.extend(paths)
            return (check_file(each, options, None) for each in paths)

        (tmp_path / "macros.tex").write_text(f"\\newcommand{{\\four}}{{{four}}}")
        [report] = reports_on([path], Cache(options), check)
        return report.steps[0].status, len(checked)

    assert [status(4), status(4), status(5)] == [("proved", 1), ("proved", 1), ("refuted", 2)]
    assert status(4, "x > 0") == ("proved", 3)
    for entry in (own_cache / "reports").iterdir():
        entry.write_bytes(entry.read_bytes()[:-9])
    assert [status(4), status(4)] == [("proved", 4), ("proved", 4)]


def test_the_cache_runs_no_code(tmp_path):
    class Planted:
        def __reduce__(self):
            return os.mkdir, (str(tmp_path / "made"),)

    entry, data = tmp_path / "entry", pickle.dumps(Planted())
    entry.write_bytes(sha256(b"entry" + data).digest() + data)
    assert Cache(Options()).load(entry, tmp_path) is None
    assert not (tmp_path / "made").exists()


def test_a_page_shows_the_document_by_section(derive_in, tmp_path):
    text = "# One <i>\n$1 + 1 = 2$ <b>\n# Two\n$2 + 2 = 5$"
    derive_in("check", "a.md", "--format", "html", "-o", "out", files={"a.md": text})
    page = (tmp_path / "out" / "a.html").read_text("utf-8")
    assert re.findall(r'href="#section-\d">(.*?)<', page) == ["One &lt;i&gt;", "Two"]
    assert re.search(r'refuted blamed"[^>]*>5<', page) and "<b>" not in page


def test_junit_does_not_pass_a_conditional_step(derive_in):
    run = derive_in("check", "-", "--format", "junit", input="$a x = a b$, so $x = b$")
    assert re.search('<skipped message="[^"]*a ≠ 0', run.stdout)


@pytest.mark.parametrize(
    ("schema", "path"),
    [("workflows", "derive/frontends/starter/workflow.yml.txt"), ("actions", "action.yml")],
)
def test_githubs_schemas(schema, path):
    options = ["--builtin-schema", f"vendor.github-{schema}", "--force-filetype", "yaml"]
    assert subprocess.call([sys.executable, "-m", "check_jsonschema", *options, ROOT / path]) == 0


@pytest.mark.parametrize(
    ("url", "source"),
    [
        ("https://example.org/d.git", "git+https://example.org/d.git@abc"),
        ("https://token@example.org/d.git", None),
        ("file:///d", None),
    ],
)
def test_the_workflow_names_only_a_public_source(url, source):
    record = {"url": url, "vcs_info": {"vcs": "git", "commit_id": "abc"}}
    assert public_source(json.dumps(record)) == source


def test_the_hook_takes_what_a_folder_gives():
    pattern = yaml.safe_load((ROOT / ".pre-commit-hooks.yaml").read_text())[0]["files"]
    assert {each for each in KINDS if not re.search(pattern, f"a{each}")} == {".html", ".htm"}


def test_a_correction_for_one_sign_alone_is_not_offered(check):
    step = check(r"$f(x) = \sqrt{1+x^2}$, so $f'(x) = 1/\sqrt{1+x^2}$")[-1]
    assert step.status == "refuted" and not (step.fix and "x^{-2}" in step.fix.text)
