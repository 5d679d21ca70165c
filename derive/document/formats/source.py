"""A file's text, whatever its encoding or container, and the lines and columns of offsets in it."""

from __future__ import annotations

import codecs
import json
import re
from bisect import bisect_right
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path
from typing import IO

from derive.document.formats.errors import UnreadableFile
from derive.document.formats.html import from_html
from derive.document.formats.pandoc import as_markdown
from derive.document.formats.translation import Translation
from derive.document.formats.typst.markup import from_typst
from derive.terms.term import Span

MAX_BYTES = 50_000_000
KINDS = {
    ".md": "markdown", ".markdown": "markdown", ".qmd": "markdown", ".rmd": "markdown", ".myst": "markdown",
    ".ipynb": "notebook", ".tex": "latex", ".ltx": "latex", ".txt": "text", ".docx": "docx",
    ".odt": "odt", ".html": "html", ".htm": "html", ".rst": "rst", ".typ": "typst",
}  # fmt: skip
EDITABLE = ("markdown", "latex", "text", "rst", "typst")  # the text that is read is the file's own
CONVERTED = ("docx", "odt", "html")  # by pandoc
LINE_END = re.compile("\r*\n|\r")
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"), (codecs.BOM_UTF32_BE, "utf-32"), (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"), (codecs.BOM_UTF16_BE, "utf-16"),
)  # fmt: skip
_LOOKALIKES = str.maketrans("\u00a0\u202f\u2009\u2007\u2002\u2003\f\v\x1a−", "         -")
_PICTURES = (b"\xff\xd8\xff", b"\x89PNG", b"GIF8")
_JSON_STRING = re.compile(r'"(?:[^"\\]|\\.)*"')


@dataclass
class Source:
    text: str
    kind: str  # markdown, latex, rst or text
    path: Path | None = None  # None when the text may not refer to other files
    file_lines: list[int] = field(
        default_factory=list
    )  # of a notebook or a page: where each line is stored
    made_from: tuple[Source, Translation] | None = None

    @property
    def as_written(self) -> Source:
        return self.made_from[0] if self.made_from else self

    def origin(self, span: Span) -> Span:
        """The same place in the text as written."""
        return self.made_from[1].origin(span) if self.made_from else span

    @cached_property
    def _starts(self) -> list[int]:
        return [0, *(match.end() for match in re.finditer("\n", self.text))]

    def place(self, offset: int) -> tuple[int, int]:
        """Line and column, from 1."""
        if self.made_from:
            return self.as_written.place(self.origin((offset, offset))[0])
        index = bisect_right(self._starts, offset) - 1
        line = self.file_lines[index] if self.file_lines else index + 1
        return line, offset - self._starts[index] + 1

    def line_at(self, offset: int) -> str:
        end = self.text.find("\n", offset)
        return self.text[
            self._starts[bisect_right(self._starts, offset) - 1] : end if end >= 0 else None
        ]


def decode(data: bytes) -> str:
    return decoded(data)[0]


def decoded(data: bytes) -> tuple[str, str]:
    """The text, and its encoding."""
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    if encoding is None and b"\0" in data:
        even, odd = data[:4000:2].count(0), data[1:4000:2].count(0)
        if max(even, odd) < len(data[:4000]) / 5 or min(even, odd) * 8 > max(even, odd):
            raise UnreadableFile("it is not a text file")
        encoding = "utf-16-be" if even > odd else "utf-16-le"
    lenient = data.decode("utf-8", errors="replace") if encoding is None else ""
    if 0 < lenient.count("\ufffd") * 2 < len(lenient) - len(lenient.encode("ascii", "ignore")):
        return lenient, "utf-8"  # UTF-8 with a stray byte, which costs its own formula at most
    for name in [encoding] if encoding else ["utf-8", "cp1252"]:
        try:
            return data.decode(name), name
        except UnicodeDecodeError:
            continue
    raise UnreadableFile("its encoding is not UTF-8, UTF-16 or Windows-1252")


def from_text(text: str, kind: str | None = None, path: Path | None = None) -> Source:
    text = LINE_END.sub("\n", text).translate(_LOOKALIKES).lstrip("\ufeff")
    if kind == "typst":
        translation = from_typst(text)
        return Source(translation.text, "latex", made_from=(Source(text, "text"), translation))
    if kind is None and "\\documentclass" in text:
        kind = "latex"
    elif kind not in ("latex", "rst"):
        delimited = re.search(
            r"\$(?!\d[^$\\^_]*[ (]\$\d)(?<!\d \$)[^$]+\$(?!\d)|\\[(\[]|\\begin\{|\{math\}|```math",
            text,
        )
        kind = (
            "markdown"
            if delimited or (kind == "markdown" and re.search("^(```|~~~)", text, re.M))
            else "text"
        )
    return Source(text, kind, path)


def read_bytes(path: Path) -> bytes:
    try:
        if path.is_dir() or (path.exists() and not path.is_file() and not path.is_fifo()):
            raise UnreadableFile("it is not a regular file")
        with path.open("rb") as stream:
            return read_stream(stream)
    except OSError as error:
        raise UnreadableFile((error.strerror or str(error)).lower()) from None


def read_stream(stream: IO[bytes]) -> bytes:
    data = stream.read(MAX_BYTES + 1)
    if len(data) > MAX_BYTES:
        raise UnreadableFile(f"it is over the limit of {MAX_BYTES // 10**6} MB")
    return data


def from_file(path: Path) -> Source:
    return from_bytes(read_bytes(path), path.suffix, path)


def from_bytes(data: bytes, suffix: str, path: Path | None = None) -> Source:
    kind = KINDS.get(suffix.lower())
    if kind in ("docx", "odt"):
        return from_text(as_markdown(data, kind), "markdown")
    if kind == "html":
        text, lines = from_html(re.sub("\r\n?", "\n", decode(data)))
        return replace(from_text(text, "markdown"), file_lines=lines)
    if data.startswith(b"%PDF-"):
        raise UnreadableFile("it is a PDF: check the file that it was made from")
    if data.startswith(_PICTURES) or data[4:8] == b"ftyp":
        raise UnreadableFile("it is a picture, and handwriting is not read")
    if kind == "notebook":
        return _notebook(re.sub("\r\n?", "\n", decode(data)), path)
    return from_text(decode(data), kind, path)


def _notebook(raw: str, path: Path | None) -> Source:
    """The Markdown cells, with the line of the file that stores each of their lines."""
    try:
        cells = [(cell["cell_type"], cell["source"]) for cell in json.loads(raw)["cells"]]
        pieces = [
            (kind, [text] if isinstance(text, str) else list(map(str, text)))
            for kind, text in cells
        ]
    except json.JSONDecodeError as error:
        raise UnreadableFile(f"line {error.lineno}: it is not valid JSON: {error.msg}") from None
    except (KeyError, TypeError, RecursionError):
        raise UnreadableFile("it is not a Jupyter notebook of version 4") from None
    strings = _JSON_STRING.finditer(raw)
    text, lines, line, seen = [], [], 1, 0
    for kind, parts in pieces:
        next(
            (
                match
                for match in strings
                if match[0] == '"source"'
                and raw[match.end() : match.end() + 9].lstrip().startswith(":")
            ),
            None,
        )
        for position, (part, match) in enumerate(zip(parts, strings, strict=False)):
            line, seen = line + raw.count("\n", seen, match.start()), match.start()
            if kind == "markdown":
                piece = part.replace("\r", "") + ("\n\n" if position == len(parts) - 1 else "")
                text.append(piece)
                lines += [line] * piece.count("\n")
    return Source("".join(text).translate(_LOOKALIKES), "markdown", path, [*lines, line])
