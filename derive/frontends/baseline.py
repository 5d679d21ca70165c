"""The findings that a course already has, so that only new ones fail."""

from __future__ import annotations

import json
import re
from collections import Counter
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

from derive import files
from derive.document.formats.errors import UnreadableFile
from derive.document.formats.source import decode, read_bytes
from derive.frontends.settings import Settings, Unusable
from derive.steps import FileReport, Step

VERSION = 1
_LAYOUT = re.compile(r"[\s&]|\\[,;:!]")


class Entry(NamedTuple):
    """It holds no line, so that it survives the edits around it."""

    formula: str
    finding: str

    @property
    def key(self) -> tuple[str, str]:
        return _LAYOUT.sub("", self.formula), self.finding


def _entry(step: Step) -> Entry:
    return Entry(" ".join(step.source.split()), "wrong" if step.is_blamed else "open")


class Baseline:
    def __init__(self, path: Path, entries: dict[str, list[Entry]]) -> None:
        self.path, self._entries = path, entries

    def _name(self, document: Path) -> str:
        return files.relative_to(document.resolve(), self.path.parent.resolve()).as_posix()

    def marked(self, document: Path, steps: Iterable[Step]) -> list[Step]:
        """Each entry excuses one step: a second copy of a slip is a new finding."""
        left = Counter(entry.key for entry in self._entries.get(self._name(document), ()))

        def mark(step: Step) -> Step:
            if not (step.fails(strict=True) and left[key := _entry(step).key]):
                return step
            left[key] -= 1
            return replace(step, is_known=True)

        return list(map(mark, steps))

    def applied(self, report: FileReport) -> FileReport:
        return replace(report, steps=self.marked(Path(report.path), report.steps))

    def record(self, report: FileReport, strict: bool) -> None:
        if not report.error:
            steps = (step for step in report.steps if step.fails(strict) or step.is_suspect)
            self._entries[self._name(Path(report.path))] = list(map(_entry, steps))

    def write(self) -> int:
        """One finding a line, sorted. Those of documents that are gone are dropped."""
        rows = [
            json.dumps({"path": name, **entry._asdict()}, ensure_ascii=False)
            for name, entries in sorted(self._entries.items())
            if name.endswith("-") or (self.path.parent / name).exists()
            for entry in sorted(entries)
        ]
        body = ",".join(f"\n  {row}" for row in rows)
        text = f'{{"version": {VERSION}, "findings": [{body}\n]}}\n'
        files.write_all({self.path: text.encode("utf-8", "backslashreplace")})
        return len(rows)


def read_baseline(path: Path, may_be_new: bool = False) -> Baseline:
    if may_be_new and not (path.exists() and path.stat().st_size):
        return Baseline(path, {})
    try:
        return Baseline(path, _entries(json.loads(decode(read_bytes(path)))))
    except UnreadableFile as error:
        hint = "" if path.exists() else "; make it with --write-baseline"
        raise Unusable(f"{path}: {error}{hint}") from None
    except json.JSONDecodeError as error:
        raise Unusable(f"{path}: line {error.lineno}: it is not valid JSON: {error.msg}") from None
    except (ValueError, RecursionError) as error:
        raise Unusable(f"{path}: {error}") from None


def _entries(content: Any) -> dict[str, list[Entry]]:
    if not isinstance(content, dict) or not isinstance(content.get("findings"), list):
        raise ValueError("it is not a baseline")
    if content.get("version") != VERSION:
        raise ValueError(
            f"its version is {content.get('version')!r}, and derive reads version {VERSION}"
        )
    entries: dict[str, list[Entry]] = {}
    for number, row in enumerate(content["findings"], 1):
        match row:
            case {
                "path": str(name),
                "formula": str(formula),
                "finding": "wrong" | "open" as finding,
            }:
                entries.setdefault(name, []).append(Entry(formula, finding))
            case _:
                raise ValueError(f'finding {number} needs a path, a formula, and "wrong" or "open"')
    return entries


def baseline_of(settings: Settings) -> Baseline | None:
    return read_baseline(settings.paths((settings.baseline,))[0]) if settings.baseline else None
