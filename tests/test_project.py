import ast
import doctest
import graphlib
import importlib
import re
import shlex
import string
from pathlib import Path

import pytest
from babel.messages.mofile import read_mo
from babel.messages.pofile import read_po

from derive.document.rules.listing import rules_page
from derive.kernel.reasons import Reason
from derive.locales.messages import LANGUAGES, has_wording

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
KERNEL = ["algebra", "calculus", "search", "trusted"]
MODULES = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts): ast.parse(path.read_text("utf-8"))
    for path in (ROOT / "derive").rglob("*.py")
}


def imported_by(module):
    """The modules of derive that it imports, in functions and for types too."""
    found = set()
    for node in ast.walk(MODULES[module]):
        if isinstance(node, ast.ImportFrom):
            found |= {node.module, *(f"{node.module}.{alias.name}" for alias in node.names)}
    return found & MODULES.keys()


def upward_imports(rank, depth):
    def place(module):
        return module.split(".")[depth] if module.count(".") >= depth else None

    return [
        (module, target)
        for module in MODULES
        for target in imported_by(module)
        if module.split(".")[:depth] == target.split(".")[:depth]
        and {place(module), place(target)} <= rank.keys()
        and place(module) != place(target)
        and rank[place(target)] >= rank[place(module)]
    ]


def test_imports_point_one_way():
    rank = {name: level for level, names in enumerate(LAYERS) for name in names}
    assert {module.split(".")[1] for module in MODULES} == rank.keys()
    assert upward_imports(rank, 1) == []
    assert upward_imports({name: level for level, name in enumerate(KERNEL)}, 2) == []


def test_no_imports_go_in_a_circle():
    order = graphlib.TopologicalSorter({module: imported_by(module) for module in MODULES})
    assert len(list(order.static_order())) == len(MODULES)


def test_the_evaluator_shares_no_code_with_the_kernel():
    evaluator = [module for module in MODULES if module.startswith("derive.meaning.reference.")]
    assert evaluator
    assert not [each for module in evaluator for each in imported_by(module) if ".kernel" in each]


def test_only_the_trusted_kernel_says_that_a_step_holds():
    """Elsewhere these statuses may be compared with, but never passed on or stored."""

    def makes_one(tree):
        given = []
        for node in ast.walk(tree):
            if isinstance(node, ast.Call):
                given += [*node.args, *(keyword.value for keyword in node.keywords)]
            elif isinstance(node, ast.IfExp):
                given += [node.body, node.orelse]
            elif isinstance(node, ast.Assign | ast.Return) and node.value:
                given.append(node.value)
        names = {ast.unparse(node) for node in given if isinstance(node, ast.Attribute)}
        return not names.isdisjoint({"Status.PROVED", "Status.CONDITIONAL"})

    makers = {module.rpartition(".")[0] for module, tree in MODULES.items() if makes_one(tree)}
    assert makers == {"derive.kernel.trusted"}


def test_every_reason_has_its_wording():
    worded_otherwise = {Reason.COUNTEREXAMPLE, Reason.UNREADABLE}
    assert all(map(has_wording, set(Reason) - worded_otherwise))


def wording(language, suffix=".po"):
    with (ROOT / "derive" / "locales" / language / f"derive{suffix}").open("rb") as stream:
        messages = (read_po if suffix == ".po" else read_mo)(stream)
    return {
        (each.id[0] if each.pluralizable else each.id): list(each.string)
        if each.pluralizable
        else [each.string]
        for each in messages
        if each.id
    }


def test_both_languages_fill_the_same_blanks():
    def blanks(forms):
        return {field for form in forms for _, field, _, _ in string.Formatter().parse(form)} - {
            None
        }

    english, french = (
        {key: blanks(forms) for key, forms in wording(each).items()} for each in LANGUAGES
    )
    assert english == french


@pytest.mark.parametrize("language", LANGUAGES)
def test_the_catalogues_are_compiled(language):
    assert wording(language, ".mo") == wording(language), "run make locales"


def test_the_list_of_rules_is_up_to_date():
    assert (ROOT / "docs" / "rules.md").read_text("utf-8") == rules_page(), "run make rules"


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
