"""How much of the documents was checked, in plain words."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass, field

from derive.kernel.judgement import Status
from derive.locales.messages import say, say_count
from derive.steps import FileReport

MOST_LINES_NAMED = 6


@dataclass
class Coverage:
    files: int = 0
    checked: int = 0
    premises: int = 0
    suspect: int = 0
    known: int = 0
    open: int = 0
    open_lines: list[int] = field(default_factory=list)  # of the last file

    def add(self, report: FileReport) -> None:
        statuses = Counter(step.status for step in report.steps)
        left = [
            step for step in report.steps if step.status in (Status.UNDECIDED, Status.UNREADABLE)
        ]
        self.files += 1
        self.checked += len(report.steps) - len(left) - statuses[Status.ASSUMED]
        self.premises += statuses[Status.ASSUMED]
        self.suspect += sum(step.is_suspect for step in report.steps)
        self.known += sum(step.is_known for step in report.steps)
        self.open += len(left)
        self.open_lines = sorted({step.line for step in left})

    def sentence(self, language: str, is_verbose: bool = False) -> str:
        total = self.checked + self.premises + self.open
        parts = [say_count("checked", self.checked, language, total=total)]
        parts += [say_count("suspects", self.suspect, language)] if self.suspect else []
        parts += [say_count("known findings", self.known, language)] if self.known else []
        if self.checked == total:
            return " ".join(parts)
        unchecked = [say_count("premises", self.premises, language)] if self.premises else []
        unchecked += (
            [say_count("left open", self.open, language) + self._lines(language)]
            if self.open
            else []
        )
        parts.append(say("not checked", language, detail=", ".join(unchecked)))
        return " ".join([*parts, *([] if is_verbose else [say("see verbose", language)])])

    def _lines(self, language: str) -> str:
        if self.files > 1 or len(self.open_lines) > MOST_LINES_NAMED:
            return ""
        return f" ({say_count('lines', len(self.open_lines), language, lines=', '.join(map(str, self.open_lines)))})"
