"""Scripts written for version 0.1.0, kept as they were. They end in .txt so that no tool rewrites them."""

import runpy
from pathlib import Path

import pytest

from derive.handout.build import handout_files
from derive.script.loader import load

RELEASED = Path(__file__).parents[1] / "data" / "released"


@pytest.mark.parametrize(
    ("name", "page"), [("proofs", "The area constant"), ("starter", "Speed after")]
)
def test_a_released_course_verifies_and_builds(name, page, tmp_path):
    for path in (RELEASED / name).iterdir():
        (tmp_path / path.stem).write_bytes(path.read_bytes())
    loaded = load(sorted(tmp_path.iterdir()))
    assert loaded.verified
    files = handout_files(loaded.derivations, name, ["html", "md"], ["en"], worksheet=False)
    assert all(page in files[f"{name}-en.{form}"].decode() for form in ("html", "md"))


@pytest.mark.parametrize(
    "path", sorted((RELEASED / "manual").iterdir()), ids=lambda path: path.name
)
def test_an_example_of_the_released_manual_runs(path):
    """Each one asserts what it shows, or raises at a step that is not proved."""
    runpy.run_path(str(path))
