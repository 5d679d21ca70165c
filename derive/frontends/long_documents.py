"""The sections of one document on several cores, with a sign of progress."""

from __future__ import annotations

import sys
import time
from collections import deque
from collections.abc import Iterator, Mapping
from concurrent.futures import BrokenExecutor, Future
from contextlib import closing
from itertools import chain

import click

from derive.document.check import Checked, check_section
from derive.document.sections import Document, Section
from derive.frontends.workers import Workers, leave_interrupts_to_the_parent
from derive.report.style import printable

SECONDS_ALONE, SECONDS_SILENT = 1.0, 2.0


def checked_sections(
    document: Document, tiers: Mapping[str, str], jobs: int, name: str
) -> Iterator[Checked]:
    start, is_shown = time.monotonic(), False
    for end, checked in _in_order(document.sections(), tiers, jobs, start):
        if sys.stderr.isatty() and time.monotonic() - start > SECONDS_SILENT:
            click.echo(
                f"\r{printable(name)[-60:]}: {end / len(document.source.text):.0%}",
                err=True,
                nl=False,
            )
            is_shown = True
        yield checked
    if is_shown:
        click.echo("\r\x1b[K", err=True, nl=False)


def _in_order(
    sections: Iterator[Section], tiers: Mapping[str, str], jobs: int, start: float
) -> Iterator[tuple[int, Checked]]:
    """Most documents are done before a worker could start."""
    for section in sections:
        if jobs > 1 and time.monotonic() - start > SECONDS_ALONE:
            yield from _in_workers(chain([section], sections), tiers, jobs)
        else:
            yield section.end, check_section(section, tiers)


def _in_workers(
    sections: Iterator[Section], tiers: Mapping[str, str], jobs: int
) -> Iterator[tuple[int, Checked]]:
    from pebble import ProcessExpired

    def collected(section: Section, future: Future[Checked]) -> tuple[int, Checked]:
        try:
            return section.end, future.result()
        except (
            ProcessExpired,
            BrokenExecutor,
            RecursionError,
        ):  # it died, or could not be sent the section
            return section.end, check_section(section, tiers)

    with closing(Workers(jobs, leave_interrupts_to_the_parent)) as workers:
        waiting: deque[tuple[Section, Future[Checked]]] = deque()
        for section in sections:
            waiting.append((section, workers.schedule(check_section, (section, tiers))))
            if len(waiting) > 4 * jobs:  # a short queue keeps memory flat
                yield collected(*waiting.popleft())
        while waiting:
            yield collected(*waiting.popleft())
