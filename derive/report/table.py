"""One row a copy, for a spreadsheet."""

from __future__ import annotations

import csv
import io
from collections.abc import Iterable, Iterator

from derive.kernel.judgement import Status
from derive.locales.messages import say
from derive.report.style import Style, goal_reason, kind_of_slip, printable
from derive.steps import FileReport

COLUMNS = (
    "copy",
    "goal reached",
    "steps",
    "proved steps",
    "first wrong line",
    "kind of slip",
    "own premises",
    "error",
    "suspect lines",
    "reason",
)


def row_of(report: FileReport, language: str) -> list[str | int]:
    wrong = next((step for step in report.steps if step.status is Status.REFUTED), None)
    return [
        report.path,
        ""
        if report.goal_reached is None
        else say("yes" if report.goal_reached else "no", language),
        len(report.steps),
        sum(step.judgement.holds for step in report.steps),
        wrong.line if wrong else "",
        say(kind_of_slip(wrong), language) if wrong else "",
        sum(step.is_unearned for step in report.steps),
        report.error,
        " ".join(dict.fromkeys(str(step.line) for step in report.steps if step.is_suspect)),
        goal_reason(report, language),
    ]


def _inert(cell: str | int) -> str | int:
    """A spreadsheet runs a cell that starts like a formula."""
    if isinstance(cell, int):
        return cell
    text = printable(cell)
    return (
        "'" + text
        if text.lstrip().startswith(tuple("=+-@＝＋－＠")) or text.startswith(("\t", "\n"))
        else text
    )


def as_csv(reports: Iterable[FileReport], style: Style) -> Iterator[str]:
    language = style.language or "en"

    def line(cells: Iterable[str | int]) -> str:
        buffer = io.StringIO()
        # Text is always quoted, so that a spreadsheet set to the other separator cannot split a cell.
        csv.writer(
            buffer, delimiter=";" if language == "fr" else ",", quoting=csv.QUOTE_NONNUMERIC
        ).writerow(map(_inert, cells))
        return buffer.getvalue()

    yield "\ufeff" + line(
        say(f"column: {name}", language) for name in COLUMNS
    )  # the mark tells Excel it is UTF-8
    for report in reports:
        yield line(row_of(report, language))
