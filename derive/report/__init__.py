"""Checked steps as text, JSON, JUnit, GitHub annotations, SARIF, CSV and pages."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from derive.report import machine, table, text
from derive.report.style import Style
from derive.steps import FileReport

__all__ = ["Style", "render"]
_WRITERS = {
    "text": text.write,
    "json": machine.as_json,
    "junit": machine.as_junit,
    "github": machine.as_github,
    "sarif": machine.as_sarif,
    "csv": table.as_csv,
}


def render(form: str, reports: Iterable[FileReport], style: Style) -> Iterator[str]:
    """The report in pieces, each file's as soon as it is checked."""
    return _WRITERS[form](reports, style)
