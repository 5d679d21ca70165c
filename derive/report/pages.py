"""An annotated page for each copy, and one for the teacher."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from jinja2 import Environment, PackageLoader
from markupsafe import Markup

from derive.files import write_all
from derive.kernel.judgement import Status
from derive.locales.messages import say
from derive.notation.printing.mathml import mathml
from derive.report.style import advice, goal_sentence, headline, kind_of_slip, printable, summary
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


def step_view(step: Step, language: str) -> dict[str, Any]:
    """What a page shows of a step, beyond its JSON record."""
    tone = "suspect" if step.is_suspect else "carried" if step.carries_a_slip else step.status.value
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
    lines = enumerate(report.text.rstrip().split("\n"), 1) if report.text else ()
    return [{"number": number, "text": text, "view": by_line.get(number)} for number, text in lines]


def _page(template: str, language: str, **values: Any) -> bytes:
    text = _templates.get_template(template).render(
        language=language, say=lambda key: say(key, language), Markup=Markup, **values
    )
    return printable(text).encode()


def _title(path: str) -> str:
    """In an export, the student's name is often that of the folder."""
    return path.partition(".zip/")[2] or Path(path).name


def write_pages(reports: Iterable[FileReport], folder: Path, language: str | None) -> Path:
    rows, slips, taken = [], Counter[str](), {"index"}
    for report in reports:
        own = language or report.language
        name = stem = (
            re.sub(r"[^\w-]+", "-", _title(report.path).rpartition(".")[0] or report.path)[:80]
            or "copy"
        )
        while name.casefold() in taken:
            name = f"{stem}-{len(taken)}-{len(name)}"
        taken.add(name.casefold())
        steps = [
            {"step": step, "message": explain(step.judgement, own), **step_view(step, own)}
            for step in report.steps
        ]
        write_all(
            {
                folder / f"{name}.html": _page(
                    "copy.html",
                    own,
                    report=report,
                    name=_title(report.path),
                    steps=steps,
                    lines=_own_lines(report, steps),
                    headline=headline(report, own),
                    goal=goal_sentence(report, own) if report.goal_reason else "",
                    summary=summary(tally(report.steps), own),
                )
            }
        )
        rows.append((f"{name}.html", row_of(report, language or "en")))
        slips.update({kind_of_slip(step) for step in report.steps if step.status is Status.REFUTED})
    common = sorted(slips.items(), key=lambda entry: (-entry[1], entry[0]))
    write_all(
        {
            folder / "index.html": _page(
                "class.html", language or "en", rows=rows, columns=COLUMNS, slips=common
            )
        }
    )
    return folder / "index.html"
