import ast
import doctest
import importlib
import re
import shlex
import string
from pathlib import Path

import pytest

from derive.locales.messages import catalogue

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
LAYERS = [
    {"terms", "locales", "files"},
    {"notation"},
    {"meaning"},
    {"kernel"},
    {"steps"},
    {"script", "document", "api"},
    {"report", "handout"},
    {"frontends"},
    {"__main__", "__init__"},
]


def test_imports_point_one_way():
    rank = {name: level for level, names in enumerate(LAYERS) for name in names}
    upward = []
    for path in (ROOT / "derive").rglob("*.py"):
        own = path.relative_to(ROOT / "derive").parts[0].removesuffix(".py")
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if (
                isinstance(node, ast.ImportFrom)
                and (parts := node.module.split("."))[0] == "derive"
            ):
                targets = parts[1:2] or [alias.name for alias in node.names if alias.name in rank]
                upward += [
                    (path.name, target)
                    for target in targets
                    if target != own and rank[target] >= rank[own]
                ]
    assert upward == []


def test_both_languages_fill_the_same_blanks():
    for english, french in catalogue().values():
        assert {field for _, field, _, _ in string.Formatter().parse(english)} - {None} == {
            field for _, field, _, _ in string.Formatter().parse(french)
        } - {None}


@pytest.mark.parametrize("name", ["derive.api", "derive.script.derivation"])
def test_docstrings(name):
    failed, tried = doctest.testmod(importlib.import_module(name))
    assert tried and not failed


@pytest.mark.parametrize("page", PAGES, ids=[page.name for page in PAGES])
def test_the_examples_in_the_manual(page, derive_in):
    """Python blocks run; a block titled with a file name is that file; a console block shows real output."""
    text, scope, written = page.read_text("utf-8"), {"__name__": "manual"}, {}
    for kind, title, body in re.findall(
        r"^```(\w+)(?: title=(\S+))?\n(.*?)^```", text, re.M | re.S
    ):
        if title:
            written[title] = body
        elif kind == "python":
            exec(compile(body, page.name, "exec"), scope)
        elif kind == "console":
            command, _, shown = body.partition("\n")
            assert (
                derive_in(*shlex.split(command)[2:], files=written).stdout.lstrip("\ufeff") == shown
            )
    links = re.findall(r"\]\(([\w./-]+)(?:#[\w-]+)?\)", text)
    assert all((page.parent / link).exists() for link in links)
