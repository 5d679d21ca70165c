"""An annotated page for each document or copy, and an index."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable
from functools import partial
from pathlib import Path
from typing import Any

from jinja2 import Environment, PackageLoader
from markupsafe import Markup

from derive.files import write_all
from derive.kernel.judgement import Status
from derive.locales.messages import say
from derive.notation.printing.mathml import mathml
from derive.report.annotation import GROUPS, counts_of, sections_of
from derive.report.style import (
    advice,
    full_message,
    goal_sentence,
    grounds_of,
    headline,
    kind_of_slip,
    printable,
    summary,
)
from derive.report.table import COLUMNS, row_of
from derive.steps import FileReport, Step, explain, tally

# From the gravest.
MARKS = {
    "refuted": "✗",
    "suspect": "!",
    "unreadable": "□",
    "undecided": "?",
    "carried": "↳",
    "conditional": "◐",
    "proved": "✓",
    "assumed": "○",
}
_templates = Environment(
    loader=PackageLoader("derive.report"), autoescape=True, trim_blocks=True, lstrip_blocks=True
)


def _tone(step: Step) -> str:
    return "suspect" if step.is_suspect else "carried" if step.carries_a_slip else step.status.value


def step_view(step: Step, language: str) -> dict[str, Any]:
    """What a page shows of a step, beyond its JSON record."""
    tone = _tone(step)
    return {
        "mark": "!" if step.is_warning else MARKS[tone],
        "tone": tone,
        "label": say(f"count: {tone}", language),
        "mathml": mathml(step.claim, language == "fr", display=True)
        if step.claim is not None
        else None,
        "advice": advice(step, language),
    }


def _own_lines(report: FileReport, views: list[dict[str, Any]]) -> list[dict[str, Any]]:
    """Each line as the student wrote it, with its gravest step."""
    by_line: dict[int, dict[str, Any]] = {}
    for view in sorted(views, key=lambda each: -list(MARKS).index(each["tone"])):
        by_line[view["step"].line] = view
    is_line_for_line = report.text and not report.file_lines
    lines = enumerate(report.text.rstrip().split("\n"), 1) if is_line_for_line else ()
    return [{"number": number, "text": text, "view": by_line.get(number)} for number, text in lines]


def _page(template: str, language: str, **values: Any) -> bytes:
    text = _templates.get_template(template).render(
        language=language, say=lambda key: say(key, language), Markup=Markup, **values
    )
    return printable(text).encode()


def _title(path: str) -> str:
    """In an export, the student's name is often that of the folder."""
    return path.partition(".zip/")[2] or Path(path).name


def _view(step: Step, language: str) -> dict[str, Any]:
    return {"step": step, "message": explain(step.judgement, language), **step_view(step, language)}


def _copy_page(report: FileReport, language: str) -> bytes:
    steps = [_view(step, language) for step in report.steps]
    return _page(
        "copy.html",
        language,
        report=report,
        name=_title(report.path),
        steps=steps,
        lines=_own_lines(report, steps),
        headline=headline(report, language),
        goal=goal_sentence(report, language) if report.goal_reason else "",
        summary=summary(tally(report.steps), language),
    )


def _document_page(report: FileReport, language: str) -> bytes:
    return _page(
        "document.html",
        language,
        report=report,
        sections=list(sections_of(report)),
        groups=GROUPS,
        counts_of=counts_of,
        marks=MARKS,
        tone_of=_tone,
        tones_of=lambda steps: sorted(map(_tone, steps), key=list(MARKS).index),
        view=partial(_view, language=language),
        told=lambda step: "\n".join([full_message(step, language), *grounds_of(step, language)]),
        headline=headline(report, language),
    )


def _free_name(path: str, taken: set[str]) -> str:
    name = stem = re.sub(r"[^\w-]+", "-", _title(path).rpartition(".")[0] or path)[:80] or "copy"
    while name.casefold() in taken:
        name = f"{stem}-{len(taken)}-{len(name)}"
    taken.add(name.casefold())
    return f"{name}.html"


def write_pages(
    reports: Iterable[FileReport], folder: Path, language: str | None, of_a_class: bool
) -> Path:
    rows, slips, taken = list[object](), Counter[str](), {"index"}
    common = language or "en"
    for report in reports:
        name, page = _free_name(report.path, taken), _copy_page if of_a_class else _document_page
        write_all({folder / name: page(report, language or report.language)})
        cells = (
            row_of(report, common)
            if of_a_class
            else [report.path, *counts_of(report.steps).values(), report.error]
        )
        rows.append((name, cells))
        slips.update({kind_of_slip(step) for step in report.steps if step.status is Status.REFUTED})
    index = _page(
        "class.html" if of_a_class else "documents.html",
        common,
        rows=rows,
        columns=COLUMNS if of_a_class else GROUPS,
        slips=sorted(slips.items(), key=lambda entry: (-entry[1], entry[0])),
    )
    write_all({folder / "index.html": index})
    return folder / "index.html"
