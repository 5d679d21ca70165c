"""Proved corrections, made in the author's file or printed as a patch."""

from __future__ import annotations

import codecs
import difflib
import re
import sys
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import click

from derive import files
from derive.document.formats.errors import UnreadableFile
from derive.document.formats.source import (
    EDITABLE,
    KINDS,
    LINE_END,
    decoded,
    from_bytes,
    from_text,
    read_bytes,
)
from derive.locales.messages import say, say_count
from derive.report.style import Style, printable
from derive.report.text import diagnostic
from derive.steps import Edit, FileReport, Step

_CHANGED = "it changed while it was being checked, so nothing was written"
_WITH_THEIR_MARK = {  # so that the byte order is kept
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
    codecs.BOM_UTF8: "utf-8",
}


@dataclass
class Original:
    """A file as it is stored. Whatever no edit touches keeps its bytes."""

    path: Path
    data: bytes

    @cached_property
    def encoding(self) -> str:
        marked = (name for mark, name in _WITH_THEIR_MARK.items() if self.data.startswith(mark))
        return next(marked, None) or decoded(self.data)[1]

    @cached_property
    def text(self) -> str:
        return self.data.decode(self.encoding, "surrogateescape")

    def _stored_offset(self, offset: int) -> int:
        offset += len(self.text) - len(self.text.lstrip("\ufeff"))
        for end in LINE_END.finditer(self.text):
            if end.start() >= offset:
                break
            offset += len(end[0]) - 1
        return offset

    def allows(self, edit: Edit) -> bool:
        """A stray byte may have moved the offsets, and Windows-1252 has no π."""
        end = self._stored_offset(edit.span[1])
        is_in_place = from_text(self.text[:end], "latex").text[edit.start :] == edit.old
        fits = edit.new.encode(self.encoding, "replace").decode(self.encoding) == edit.new
        return is_in_place and fits

    def edited(self, edits: Sequence[Edit]) -> str:
        text, line_end = self.text, next((each[0] for each in LINE_END.finditer(self.text)), "\n")
        for edit in sorted(edits, reverse=True):
            start, end = map(self._stored_offset, edit.span)
            text = text[:start] + edit.new.replace("\n", line_end) + text[end:]
        return text

    def diff(self, edits: Sequence[Edit], context: int = 3) -> str:
        name = files.relative_to(self.path.resolve(), Path.cwd().resolve()).as_posix()
        old, new = (
            re.findall(r"[^\n]*\n|[^\n]+", each) for each in (self.text, self.edited(edits))
        )
        tab = "\t" if " " in name else ""
        lines = difflib.unified_diff(old, new, f"a/{name}{tab}", f"b/{name}{tab}", n=context)
        return "".join(
            each if each.endswith("\n") else f"{each}\n\\ No newline at end of file\n"
            for each in lines
        )

    def save(self, edits: Sequence[Edit]) -> None:
        if read_bytes(self.path) != self.data:
            raise UnreadableFile(_CHANGED)
        data = self.edited(edits).encode(self.encoding, "surrogateescape")
        files.write_all({self.path.resolve(): data})


def _offers(report: FileReport, strict: bool) -> tuple[Original, list[tuple[Step, Edit]]] | None:
    path = Path(report.path)
    offered = [(s, s.fix.edit) for s in report.steps if s.fails(strict) and s.fix and s.fix.edit]
    if not offered or not path.is_file() or KINDS.get(path.suffix.lower(), "text") not in EDITABLE:
        return None
    original = Original(path, read_bytes(path))
    if from_bytes(original.data, path.suffix).as_written.text != report.text:
        raise UnreadableFile(_CHANGED)
    apart: list[tuple[Step, Edit]] = []
    for step, edit in sorted(offered, key=lambda each: each[1]):
        if original.allows(edit) and not (apart and apart[-1][1].span[1] >= edit.start):
            apart.append((step, edit))
    return original, apart


def patch(report: FileReport, strict: bool) -> bytes:
    """In the file's own bytes, so that `git apply` takes it."""
    if not (found := _offers(report, strict)):
        return b""
    original, offers = found
    if offers and original.encoding not in ("utf-8", "cp1252"):
        raise UnreadableFile("a patch cannot hold its encoding: correct it with --fix")
    return original.diff([edit for _, edit in offers]).encode(original.encoding, "surrogateescape")


def correct(report: FileReport, style: Style) -> bool:
    """Ask about each correction, and make those that are accepted. True if the file changed."""
    if not (found := _offers(report, style.strict)):
        return False
    original, offers = found
    accepted = [
        edit for step, edit in offers if _is_accepted(report, step, original.diff([edit], 0), style)
    ]
    if accepted:
        original.save(accepted)
        made = say_count("corrections made", len(accepted), style.language_of(report))
        click.echo(f"{printable(report.path)}: {made}\n", err=True)
    return bool(accepted)


def _is_accepted(report: FileReport, step: Step, diff: str, style: Style) -> bool:
    language = style.language_of(report)
    changed = [line.rstrip("\r") for line in diff.split("\n")[3:] if line.startswith(("+", "-"))]
    click.echo(diagnostic(report, step, style, language) + printable("\n".join(changed)), err=True)
    click.echo(say("apply?", language) + " ", nl=False, err=True)
    answer = sys.stdin.readline().strip().lower()
    click.echo(err=True)
    return answer in ("y", "yes", "o", "oui")
