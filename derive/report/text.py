"""Diagnostics for a terminal."""

from __future__ import annotations

import unicodedata
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import groupby

import click

from derive.kernel.judgement import Status
from derive.locales.messages import say
from derive.report.coverage import Coverage
from derive.report.style import Style, advice, goal_sentence, grounds_of, printable, summary
from derive.steps import FileReport, Step, explain, tally

_COLOURS = {Status.REFUTED: "red", Status.PROVED: "green", Status.ASSUMED: "blue"}
WIDEST = 110


def write(reports: Iterable[FileReport], style: Style) -> Iterator[str]:
    counts, coverage, language = Counter(tally([])), Coverage(), style.language or "en"
    for report in reports:
        language = style.language_of(report)
        counts.update(tally(report.steps))
        coverage.add(report)
        yield "".join(_file(report, style, language))
    if style.of_documents and counts.total():
        yield coverage.sentence(language, style.verbose) + "\n"
    yield summary(counts, language) + "\n"


def _file(report: FileReport, style: Style, language: str) -> Iterator[str]:
    path = printable(report.path)
    for name, group in groupby(report.steps, key=lambda step: step.derivation):
        steps = list(group)
        for step in (each for each in steps if style.verbose or not each.is_known):
            if (
                style.verbose
                or step.is_suspect
                or step.status in (Status.REFUTED, Status.UNREADABLE)
                or (style.strict and step.is_open)
            ):
                yield diagnostic(report, step, style, language)
            elif step.status is Status.CONDITIONAL or step.is_warning:
                yield f"{path}:{step.line}:{step.column}: {printable(_head(step, language))}\n"
        if (name and style.verbose) or (
            name and any(step.is_open or step.status is Status.REFUTED for step in steps)
        ):
            yield f"{name}: {summary({key: n for key, n in tally(steps).items() if n}, language)}\n\n"
    if report.error:
        yield f"{path}{f':{report.error_line}' if report.error_line else ''}: {printable(report.error)}\n"
    elif not report.steps:
        yield f"{path}: {say('no formula', language)}\n"
    if report.goal_reached is not None:
        yield f"{path}: {goal_sentence(report, language)}\n"


def _head(step: Step, language: str) -> str:
    sentence = explain(step.judgement, language)
    return say(f"head: {step.status}", language, detail=sentence)


def _width(text: str) -> int:
    return sum(not unicodedata.combining(character) for character in text)


def diagnostic(report: FileReport, step: Step, style: Style, language: str) -> str:
    def paint(text: str) -> str:
        return (
            click.style(text, fg=_COLOURS.get(step.status, "yellow"), bold=True)
            if style.colour
            else text
        )

    refuted = step.status is Status.REFUTED
    head = (
        say("wrong" if refuted else "probably wrong", language)
        if step.is_blamed
        else _head(step, language)
    )
    head += f" [{step.rule}]" if step.rule else ""
    number, start, end = step.marked or (step.line, step.column, step.column + 1)
    source = printable(report.lines.get(number, "").replace("\t", " "))
    before, marked, after = (
        source[: start - 1],
        source[start - 1 : end - 1][:WIDEST],
        source[end - 1 :],
    )
    if len(source) > WIDEST:
        before, after = (
            before if len(before) < 50 else "…" + before[-49:],
            after if len(after) < 30 else after[:29] + "…",
        )
    margin = " " * (len(str(number)) + 2)
    notes = [explain(step.judgement, language), advice(step, language)] if step.is_blamed else []
    if style.verbose or step.is_blamed:
        notes += grounds_of(step, language, is_brief=not style.verbose)
    lines = [
        f"{printable(report.path)}:{step.line}:{step.column}: {paint(printable(head))}",
        f" {number} │ {before}{marked}{after}",
        f"{margin}│ {' ' * _width(before)}{paint('^' * max(_width(marked), 1))}",
        *(f"{margin}  {printable(note)}" for note in notes if note),
    ]
    return "\n".join(lines) + "\n\n"
