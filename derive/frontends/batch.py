"""Checking many files at once, in workers that may hang or die without harm to the others."""

from __future__ import annotations

import sys
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import BrokenExecutor, Future
from contextlib import closing
from pathlib import Path
from typing import Any

import click

from derive.document.check import check_section, report_of
from derive.document.formats.errors import UnreadableFile
from derive.document.formats.source import Source
from derive.document.marking.copy import mark_copy
from derive.document.marking.task import Task
from derive.document.options import Options
from derive.document.sections import Document
from derive.frontends.inputs import Input, copies_in
from derive.frontends.long_documents import checked_sections
from derive.frontends.workers import Workers, cores, leave_interrupts_to_the_parent
from derive.steps import FileReport

SECONDS_A_COPY = 60
SECONDS_A_DOCUMENT = 3600


def check_source(
    source: Source, name: str, options: Options, task: Task | None, jobs: int | None = None
) -> FileReport:
    """With `jobs`, a long document shows its progress and is shared among so many processes."""
    if task:
        return mark_copy(source, name, options, task)
    document = Document(source, options)
    alone = (check_section(section, options.rules) for section in document.sections())
    checked = checked_sections(document, options.rules, jobs, name) if jobs else alone
    return report_of(name, document, options, checked)


def check_file(
    path: Path | Input, options: Options, task: Task | None, jobs: int | None = None
) -> FileReport:
    try:
        source = (path if isinstance(path, Input) else Input(path)).source()
        return check_source(source, str(path), options, task, jobs)
    except UnreadableFile as error:
        return FileReport(str(path), error=str(error))
    except MemoryError:
        return FileReport(str(path), error="checking it ran out of memory")
    except Exception as error:  # one file must not cost the others
        return FileReport(str(path), error=f"derive failed on it, please report this: {error!r}")


def check_all(
    paths: Sequence[Path], options: Options, task: Task | None, jobs: int | None
) -> Iterator[FileReport]:
    """The reports, in the order of the paths."""
    inputs = [each for path in paths for each in (copies_in(path) if task else [Input(path)])]
    if not paths or (len(paths) == 1 and not task) or Path("-") in paths:
        yield from (check_file(path, options, task, jobs or cores()) for path in inputs)
        return
    reports = in_workers(
        check_file,
        inputs,
        (options, task),
        jobs or cores(),
        SECONDS_A_COPY if task else SECONDS_A_DOCUMENT,
    )
    with click.progressbar(
        reports, len(inputs), file=sys.stderr, hidden=not sys.stderr.isatty(), show_pos=True
    ) as shown:
        yield from shown


def in_workers(
    work: Callable[..., FileReport],
    paths: Sequence[Path | Input],
    arguments: tuple[Any, ...],
    jobs: int,
    seconds: float,
) -> Iterator[FileReport]:
    from pebble import ProcessExpired

    def collected(path: Path | Input, future: Future[FileReport], retry: bool = True) -> FileReport:
        try:
            return future.result()
        except TimeoutError:
            return FileReport(
                str(path), error=f"checking it was stopped at the limit of {seconds:g} s"
            )
        except (ProcessExpired, BrokenExecutor) as error:
            if retry and isinstance(error, BrokenExecutor):  # not this file's doing
                return collected(
                    path, workers.schedule(work, (path, *arguments), seconds), retry=False
                )
            return FileReport(str(path), error="the process that checked it died")

    with closing(Workers(min(jobs, len(paths)), leave_interrupts_to_the_parent)) as workers:
        waiting: deque[tuple[Path | Input, Future[FileReport]]] = deque()
        for path in paths:
            waiting.append((path, workers.schedule(work, (path, *arguments), seconds)))
            if len(waiting) > 16 * jobs:  # a short queue keeps memory flat
                yield collected(*waiting.popleft())
        while waiting:
            yield collected(*waiting.popleft())
