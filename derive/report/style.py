"""How a report is to be worded, and the sentences that all formats share."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import dataclass

from derive.kernel.judgement import Status
from derive.locales.messages import say, say_count
from derive.notation.printing.plain import plain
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


def lesson(step: Step, language: str) -> str:
    return (
        say(f"lesson: {step.misconception}", language, hint=step.hint) if step.misconception else ""
    )


def kind_of_slip(step: Step) -> str:
    """A key of the message catalogue."""
    if step.misconception:
        return f"misconception: {step.misconception}"
    return f"slip: {step.fix.kind if step.fix else 'other'}"


def advice(step: Step, language: str) -> str:
    if step.fix is None:
        return lesson(step, language)
    if step.misconception:
        return say(
            "did you mean, and why", language, fix=step.fix.text, lesson=lesson(step, language)
        )
    return say("did you mean", language, fix=step.fix.text, kind=say(kind_of_slip(step), language))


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


def goal_reason(report: FileReport, language: str) -> str:
    remark = report.goal_reason
    return say(remark.key, language, line=remark.line, detail=remark.detail) if remark else ""


def goal_sentence(report: FileReport, language: str) -> str:
    verdict = say("goal reached" if report.goal_reached else "goal missed", language)
    return say("with reason", language, verdict=verdict, reason=goal_reason(report, language))


def headline(report: FileReport, language: str) -> str:
    """What a student wants to know first."""
    if wrong := next((step for step in report.steps if step.status is Status.REFUTED), None):
        return say("first mistake", language, line=wrong.line)
    if doubted := next((step for step in report.steps if step.is_suspect), None):
        return say("first doubt", language, line=doubted.line)
    unchecked = (Status.UNDECIDED, Status.UNREADABLE)
    *others, last = sorted(
        {str(step.line) for step in report.steps if step.status in unchecked}, key=int
    ) or [""]
    if last:
        lines = say("and", language, first=", ".join(others), last=last) if others else last
        return say_count("some unchecked", len(others) + 1, language, lines=lines)
    return say(
        "no mistake" if any(step.judgement.holds for step in report.steps) else "nothing to check",
        language,
    )


def grounds_of(step: Step, language: str, is_brief: bool = False) -> list[str]:
    """How it was read, and what it rests on."""
    notes = {
        "read as": "" if step.claim is None or is_brief else plain(step.claim, language == "fr"),
        "rests on": ", ".join(map(str, step.uses)),
        "held constant": "" if is_brief else ", ".join(map(plain, step.judgement.constants)),
    }
    return [say(key, language, detail=detail) for key, detail in notes.items() if detail]
