"""Finding the formulas, headings and directives of a text with delimited mathematics.

What is not prose or mathematics is overwritten with spaces, so that offsets stay true.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from enum import Enum, auto
from itertools import takewhile

from derive.document.formats.trailing_units import end_with_its_unit


class Kind(Enum):
    FORMULA = auto()
    BROKEN = auto()  # a formula that cannot be whole
    SECTION = auto()  # the heading of a section, an example or an exercise
    PART = auto()  # the label of a question or an item
    DIRECTIVE = auto()


@dataclass(frozen=True, slots=True)
class Item:
    kind: Kind
    start: int
    end: int
    display: bool = False
    latex: bool = True


@dataclass
class Scan:
    text: str
    items: list[Item]


DIRECTIVE = r"derive\s*:[ \t]*"
_ENVIRONMENTS = "equation|align|alignat|flalign|eqnarray|gather|multline|displaymath|math|dmath|aligned|split|cases"
_OPENING = re.compile(rf"\\\\|\\\$|\$\$|\$|\\\[|\\\(|\\begin\{{((?:{_ENVIRONMENTS})\*?)\}}")
_CLOSING = {
    "$$": re.compile(r"\\.|\$\$", re.S),
    "\\[": re.compile(r"\\.", re.S),
    "\\(": re.compile(r"\\.", re.S),
}
_INTERTEXT = re.compile(r"\\(?:short)?intertext\s*\{")
_COLUMNS = re.compile(r"\{\d\}")
_BRACE = re.compile(r"\\.|[{}]")
_INLINE = re.compile(r"\\.|[{}$]|\n[ \t]*\n", re.S)
DRAWINGS = "tikzpicture|circuitikz|pspicture|picture|verbatim|Verbatim|lstlisting|minted|comment|asy|axis|pycode"
LABEL = (
    r"(?:ex(?:o|er[cs]i[cs]e|[ae]mple)?|probl[eè]me?|question|partie|part|q)\.?[ \t]*(?:n°)?[ \t]*\d+\w?\b[.:)]?"
    r"|\(?(?:[a-h]|i{1,3}|iv|\d{1,2})\)(?=[\s*]|$)|\d{1,2}\.(?=[ \t*]+\S|$)"
)
_OF_A_SECTION = re.compile(r"#|chapter|section|ex[aeo]|probl|\n\W{3}", re.I)


def heading(title: str, offset: int) -> Item:
    return Item(Kind.SECTION if _OF_A_SECTION.search(title) else Kind.PART, offset, offset)


def _blanked(text: str) -> str:
    return (
        "\n".join(" " * len(line) for line in text.split("\n")) if "\n" in text else " " * len(text)
    )


class Canvas:
    def __init__(self, text: str) -> None:
        self.text = text
        self.items: list[Item] = []

    def blank(self, spans: list[tuple[int, int]]) -> None:
        pieces, position = [], 0
        for start, end in spans:
            start = max(start, position)
            if end > start:
                pieces += [self.text[position:start], _blanked(self.text[start:end])]
                position = end
        self.text = "".join([*pieces, self.text[position:]])

    def blank_all(self, pattern: str, flags: int = 0) -> None:
        self.blank([match.span() for match in re.finditer(pattern, self.text, flags)])

    def blank_between(self, opening: str, closing: str) -> None:
        """`closing` may hold {0} for the opening's first group. An unclosed block is left alone."""
        spans, position, unclosed = [], 0, set()
        pattern = re.compile(opening)
        while match := pattern.search(self.text, position):
            mark = closing.format(*match.groups())
            end = -1 if mark in unclosed else self.text.find(mark, match.end())
            position = match.end() if end < 0 else end + len(mark)
            spans += [(match.start(), position)] if end >= 0 else []
            unclosed |= {mark} if end < 0 else set()
        self.blank(spans)

    def directives(self, pattern: str) -> None:
        self.items += [
            Item(Kind.DIRECTIVE, *match.span(1)) for match in re.finditer(pattern, self.text, re.M)
        ]

    def finished(self, headings: re.Pattern[str]) -> Scan:
        formulas = [item for item in self.items if item.kind == Kind.FORMULA]
        whole = self.text
        self.blank([(item.start, item.end) for item in formulas])
        formulas += _delimited(self.text)
        self.text = whole
        self.blank(sorted((item.start, item.end) for item in formulas))
        titles = [heading(match[0], match.start()) for match in headings.finditer(self.text)]
        items = [*titles, *formulas, *(item for item in self.items if item.kind != Kind.FORMULA)]
        return Scan(whole, sorted(items, key=lambda item: item.start))


def _inline_end(text: str, start: int) -> int:
    depth = 0
    for match in _INLINE.finditer(text, start):
        depth += (match[0] == "{") - (match[0] == "}")
        if match[0] == "$" and (depth <= 0 or "\\text" not in text[start : match.start()]):
            inside, after = text[start : match.start()], text[match.end() : match.end() + 1]
            price = inside[:1].isdigit() and after.isdigit() and inside[-1].isspace()
            return -1 if price else match.start()
        if match[0][0] == "\n":
            break
    return -1


def _closing(text: str, opening: re.Match[str]) -> tuple[int, int]:
    """Where the closing delimiter starts, or -1, and its length."""
    if opening[0] == "$":
        return _inline_end(text, opening.end()), 1
    if opening[1]:
        closing = f"\\end{{{opening[1]}}}"
        return text.find(closing, opening.end()), len(closing)
    closing = {"$$": "$$", "\\[": "\\]", "\\(": "\\)"}[opening[0]]
    marks = _CLOSING[opening[0]].finditer(text, opening.end())
    return next((each.start() for each in marks if each[0] == closing), -1), 2


def _delimited(text: str) -> list[Item]:
    found, position, unclosed = list[Item](), 0, set()
    while match := _OPENING.search(text, position):
        opening, position = match[0], match.end()
        if opening in ("\\\\", "\\$") or opening in unclosed:
            continue
        end, length = _closing(text, match)
        if end < 0:
            unclosed |= {opening} - {"$"}
            rest = text[position : position + 500].partition("\n")[0]
            if opening != "$" or ("=" in rest and "\\" in rest and "$" not in rest):
                found.append(Item(Kind.BROKEN, match.start(), position + len(rest)))
                position += len(rest)
            continue
        if match[1] and "intertext" in text[position:end]:
            found += _around_intertext(text, position, end)
        else:
            span = (match.start(), end + length) if match[1] else (position, end)
            is_inline = opening in ("$", "\\(")
            last = end_with_its_unit(text, *span, end + length) if is_inline else span[1]
            found.append(Item(Kind.FORMULA, span[0], last, display=not is_inline))
        position = end + length
    return found


def _around_intertext(text: str, start: int, end: int) -> Iterator[Item]:
    """The rows of a display, and the formulas of the prose that parts them."""
    start = columns.end() if (columns := _COLUMNS.match(text, start)) else start
    while match := _INTERTEXT.search(text, start, end):
        yield Item(Kind.FORMULA, start, match.start(), display=True)
        depth, start = 1, end
        for brace in _BRACE.finditer(text, match.end(), end):
            if not (depth := depth + (brace[0] == "{") - (brace[0] == "}")):
                start = brace.end()
                break
        prose = _delimited(text[match.end() : start].replace("intertext", " " * 9))
        yield from (
            replace(each, start=each.start + match.end(), end=each.end + match.end())
            for each in prose
        )
    yield Item(Kind.FORMULA, start, end, display=True)


def prose_of(scan: Scan) -> str:
    """The start of the text without its formulas and commands, and with the words inside them."""
    pieces, position = [], 0
    for item in takewhile(lambda each: each.start < 200_000, scan.items):
        pieces.append(scan.text[position : item.start])
        pieces += re.findall(r"\\(?:text|mbox)\w*\{([^{}]*)", scan.text[item.start : item.end])
        position = max(position, item.end)
    return re.sub(r"\\[A-Za-z]+", " ", " ".join([*pieces, scan.text[position:200_000]]))
