"""`derive check`: which files, and what becomes of their reports."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import click

from derive import files
from derive.document.formats.errors import UnreadableFile
from derive.document.formats.source import KINDS
from derive.frontends.baseline import Baseline, baseline_of, read_baseline
from derive.frontends.cache import Cache, reports_on
from derive.frontends.fixing import correct, patch
from derive.frontends.options import options_of, task_of
from derive.frontends.output import emit
from derive.frontends.settings import Settings, Unusable
from derive.locales.messages import say_count
from derive.report import render
from derive.report.style import Style
from derive.steps import FileReport


@dataclass(frozen=True)
class Request:
    """The command line."""

    paths: Sequence[Path]
    form: str
    givens: Sequence[str]
    strict: bool
    task: Path | None
    jobs: int | None
    output: Path | None
    language: str | None
    verbose: bool
    baseline: Path | None
    write_baseline: Path | None
    fix: bool
    diff: bool
    no_cache: bool

    def refuse_conflicts(self) -> None:
        modes = {
            "--fix": self.fix,
            "--diff": self.diff,
            "--write-baseline": self.write_baseline,
            "--task": self.task,
        }
        if len(chosen := [name for name, value in modes.items() if value]) > 1:
            raise Unusable(f"{' and '.join(chosen)} cannot be used together")
        if (self.fix or self.diff) and Path("-") in self.paths:
            raise Unusable(f"{chosen[0]} needs a file, not standard input")
        if self.form == "html" and self.output is None:
            raise Unusable("--format html writes a folder of pages: name it with -o")


class Check:
    def __init__(self, settings: Settings, request: Request) -> None:
        request.refuse_conflicts()
        self._settings, self._request = settings, request
        self._options = options_of(settings, request.givens, request.language)
        self._task = task_of(request.task, self._options)
        is_coloured = not request.output and "NO_COLOR" not in os.environ
        self._style = Style(
            self._options.language, request.verbose, request.strict, is_coloured, of_documents=True
        )
        self._baseline = self._known()
        self._status = 0

    def _known(self) -> Baseline | None:
        if self._request.write_baseline:
            return None
        if self._request.baseline:
            return read_baseline(self._request.baseline)
        return None if self._task else baseline_of(self._settings)

    def run(self) -> int:
        request, reports = self._request, self._reports(self._documents())
        if request.write_baseline:
            return self._record(reports, request.write_baseline)
        if request.diff:
            emit(map(self._patch, self._counted(reports)), request.output)
        else:
            self._show(self._counted(map(self._corrected, reports) if request.fix else reports))
        return self._status

    def _documents(self) -> list[Path]:
        settings, paths, task = self._settings, self._request.paths, self._request.task
        if not paths and not settings.documents:
            raise Unusable("name a document or a folder to check")
        sources = KINDS.keys() - {".html", ".htm"}  # in a course, HTML is what it is built into
        named = paths or settings.paths(settings.documents)
        found = files.expand(named, None if task else sources, settings.exclude, settings.root)
        found = [
            each for each in found if not task or each.resolve() != task.resolve() or each in paths
        ]
        if not found and not any(path.is_file() for path in paths):
            raise Unusable(
                f"no document found in {', '.join(map(str, paths or settings.documents))}"
            )
        return found

    def _reports(self, paths: list[Path]) -> Iterator[FileReport]:
        def check(some: list[Path]) -> Iterator[FileReport]:
            from derive.frontends.batch import (
                check_all,  # slow to load, and a cached run needs none
            )

            return check_all(some, self._options, self._task, self._request.jobs)

        is_cached = not (self._task or self._request.no_cache)
        reports = reports_on(paths, Cache(self._options), check) if is_cached else check(paths)
        return map(self._baseline.applied, reports) if self._baseline else reports

    def _complain(self, path: str, error: object) -> None:
        click.echo(f"derive: {path}: {error}", err=True)
        self._status = 2

    def _counted(self, reports: Iterable[FileReport]) -> Iterator[FileReport]:
        shows_errors = self._request.form == "text" and not self._request.diff
        for report in reports:
            if report.error and not shows_errors:
                self._complain(report.path, report.error)
            self._status = max(
                self._status, 2 if report.error else int(report.fails(self._request.strict))
            )
            yield report

    def _show(self, reports: Iterator[FileReport]) -> None:
        form, output = self._request.form, self._request.output
        if form == "html" and output:
            from derive.report.pages import write_pages

            click.echo(write_pages(reports, output, self._options.language, bool(self._task)))
        else:
            emit(render(form, reports, self._style), output, is_for_people=form == "text")

    def _record(self, reports: Iterator[FileReport], path: Path) -> int:
        baseline = read_baseline(path, may_be_new=True)
        for report in reports:
            baseline.record(report, self._request.strict)
            if report.error:
                self._complain(report.path, report.error)
        click.echo(
            f"{path}: {say_count('known findings', baseline.write(), self._options.language or 'en')}"
        )
        return self._status

    def _patch(self, report: FileReport) -> bytes:
        try:
            return patch(report, self._request.strict)
        except UnreadableFile as error:
            self._complain(report.path, error)
            return b""

    def _corrected(self, report: FileReport) -> FileReport:
        try:
            is_changed = correct(report, self._style)
        except UnreadableFile as error:
            return replace(report, error=str(error))
        return list(self._reports([Path(report.path)]))[-1] if is_changed else report
