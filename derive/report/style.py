"""How a report is to be worded, and the sentences that all formats share."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import dataclass

from derive.locales.messages import say, say_count
from derive.steps import FileReport, Step, explain

_UNPRINTABLE = re.compile(
    "[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]"
)


@dataclass(frozen=True)
class Style:
    language: str | None = None  # by default, each file's own
    verbose: bool = False
    strict: bool = False
    colour: bool = False
    of_documents: bool = False  # as against scripts, in which every step is checked or declared

    def language_of(self, report: FileReport) -> str:
        return self.language or report.language


def printable(text: str) -> str:
    """Without the characters that would steer a terminal or break XML."""
    return _UNPRINTABLE.sub("\ufffd", text)


def advice(step: Step, language: str) -> str:
    if step.fix is None:
        return ""
    return say(
        "did you mean", language, fix=step.fix.text, kind=say(f"slip: {step.fix.kind}", language)
    )


def full_message(step: Step, language: str) -> str:
    head = say(
        f"head: {'suspect' if step.is_suspect else step.status}",
        language,
        detail=explain(step.judgement, language),
    )
    rule = f" [{step.rule}]" if step.rule else ""
    return printable(". ".join(filter(None, [head, advice(step, language)])) + rule)


def summary(counts: Mapping[str, int], language: str) -> str:
    return ", ".join(
        say_count(f"tally: {status}", count, language) for status, count in counts.items()
    )
