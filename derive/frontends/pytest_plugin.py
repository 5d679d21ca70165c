"""Each derivation as a pytest test, and documents too with --derive-documents.

In a project without derive's settings this does nothing, and imports none of the engine.
"""

from __future__ import annotations

from collections.abc import Generator, Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pytest

from derive.files import expand, scripts_under
from derive.frontends.settings import Settings, Unusable, load_settings

if TYPE_CHECKING:
    from derive.script.loader import Loaded
    from derive.steps import FileReport

_SETTINGS = pytest.StashKey[Settings]()
_SCRIPTS = pytest.StashKey[list[Path]]()
_DOCUMENTS = pytest.StashKey[list[Path]]()
_LOADED: pytest.StashKey[Loaded] = pytest.StashKey()


def pytest_addoption(parser: pytest.Parser) -> None:
    parser.getgroup("derive").addoption(
        "--derive-documents",
        action="store_true",
        help="also check the documents in derive's settings",
    )


def pytest_configure(config: pytest.Config) -> None:
    try:
        settings = config.stash[_SETTINGS] = load_settings(config.rootpath)
    except Unusable as error:
        raise pytest.UsageError(str(error)) from None
    roots = [settings.root / name for name in settings.proofs] if settings.found else []
    config.stash[_SCRIPTS] = [
        path.resolve()
        for path in scripts_under(roots, settings.exclude, settings.root)
        if path.is_file()
    ]
    config.stash[_DOCUMENTS] = []
    if settings.found and config.getoption("derive_documents"):
        from derive.document.formats.source import KINDS

        found = expand(
            [settings.root / name for name in settings.documents],
            KINDS,
            settings.exclude,
            settings.root,
        )
        config.stash[_DOCUMENTS] = [path.resolve() for path in found]


@pytest.hookimpl(hookwrapper=True)  # the older form, so that a project on pytest 7 still starts
def pytest_collect_file(file_path: Path, parent: pytest.Collector) -> Generator[None, Any, None]:
    outcome = yield
    for key, collector in ((_SCRIPTS, Script), (_DOCUMENTS, Document)):
        if (paths := parent.config.stash[key]) and file_path.resolve() in paths:
            # In place of any other collector: a script is not also a test module.
            outcome.force_result([collector.from_parent(parent, path=file_path)])


class Script(pytest.File):
    def collect(self) -> Iterator[pytest.Item]:
        from derive.script.loader import load
        from derive.steps import FileReport

        stash = self.config.stash
        if _LOADED not in stash:  # once for all: the scripts import one another
            stash[_LOADED] = load(stash[_SCRIPTS])
        for report in stash[_LOADED].reports:
            if Path(report.path) == self.path.resolve():
                for name in dict.fromkeys(step.derivation for step in report.steps):
                    steps = [step for step in report.steps if step.derivation == name]
                    yield Check.from_parent(
                        self, name=name, report=FileReport(report.path, steps, report.lines)
                    )
                if report.error:
                    yield Check.from_parent(
                        self,
                        name="runs",
                        report=FileReport(
                            report.path, error=report.error, error_line=report.error_line
                        ),
                    )


class Document(pytest.File):
    def collect(self) -> Iterator[pytest.Item]:
        yield Check.from_parent(self, name="steps", report=None)


def _checked(path: Path, settings: Settings) -> FileReport:
    from derive.frontends.baseline import baseline_of
    from derive.frontends.batch import check_file
    from derive.frontends.options import options_of

    try:
        baseline, report = (
            baseline_of(settings),
            check_file(path, options_of(settings, (), None), None),
        )
    except Unusable as error:
        return FileReport(str(path), error=str(error))
    return baseline.applied(report) if baseline else report


class Check(pytest.Item):
    def __init__(self, *, report: FileReport | None, **arguments: Any) -> None:
        super().__init__(**arguments)
        self.report = report

    def runtest(self) -> None:
        from derive.report import render
        from derive.report.style import Style

        settings, strict = self.config.stash[_SETTINGS], self.report is not None
        report = self.report or _checked(self.path, settings)
        if report.error or report.fails(strict):
            pytest.fail(
                "".join(render("text", [report], Style(settings.language, strict=strict))),
                pytrace=False,
            )

    def reportinfo(self) -> tuple[Path, int, str]:
        return (
            self.path,
            self.report.steps[0].line - 1 if self.report and self.report.steps else 0,
            self.name,
        )
