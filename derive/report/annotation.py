"""The author's document, by sections and lines, with each step marked."""

from __future__ import annotations

import re
from bisect import bisect_right
from collections import Counter
from collections.abc import Iterator
from itertools import groupby
from typing import NamedTuple

from derive.steps import FileReport, Step

GROUPS = ("refuted", "suspect", "proved", "undecided", "assumed")
_TITLE_MARKUP = re.compile(
    r"^\s*(?:#+|=+|\\\w*(?:chapter|section)\*?|\\begin)|\\label\{.*?\}|[{}*]"
)


class Run(NamedTuple):
    """Characters of one line that belong to the same step, or to none."""

    text: str
    step: Step | None
    is_blamed: bool


class Line(NamedTuple):
    number: int
    runs: list[Run]
    steps: list[Step]  # those that it ends


class Section(NamedTuple):
    title: str
    lines: list[Line]

    @property
    def steps(self) -> list[Step]:
        return [step for line in self.lines for step in line.steps]


def counts_of(steps: list[Step]) -> dict[str, int]:
    """By what a reader does about them."""

    def group(step: Step) -> str:
        if step.is_blamed:
            return "suspect" if step.is_suspect else "refuted"
        return "proved" if step.judgement.holds else "undecided" if step.is_open else "assumed"

    counts = Counter(map(group, steps))
    return {name: counts[name] for name in GROUPS}


def _lines(report: FileReport) -> Iterator[tuple[int, Line]]:
    owners: dict[int, tuple[int, bool]] = {}
    ending: dict[int, list[Step]] = {}
    for index, step in enumerate(report.steps):
        owners |= dict.fromkeys(range(*step.span), (index, False))
        if step.is_blamed:
            owners |= dict.fromkeys(range(*step.blamed), (index, True))
        ending.setdefault(report.text.rfind("\n", 0, max(step.span[1] - 1, 0)) + 1, []).append(step)
    start = 0
    for position, text in enumerate(report.text.rstrip().split("\n")):
        runs = [
            Run(
                "".join(each for _, each in run),
                owner and report.steps[owner[0]],
                bool(owner and owner[1]),
            )
            for owner, run in groupby(enumerate(text, start), key=lambda each: owners.get(each[0]))
        ]
        number = report.file_lines[position] if report.file_lines else position + 1
        yield start + len(text), Line(number, runs, ending.get(start, []))
        start += len(text) + 1


def sections_of(report: FileReport) -> Iterator[Section]:
    for headings, own in groupby(
        _lines(report), key=lambda each: bisect_right(report.headings, each[0])
    ):
        lines = [line for _, line in own]
        title = (
            _TITLE_MARKUP.sub("", "".join(run.text for run in lines[0].runs)) if headings else ""
        )
        yield Section(title.strip()[:80], lines)
