"""Finding the formulas in plain text, where only their look tells them from the words around."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

from derive.document.discourse import cues
from derive.document.formats.scanning import Canvas, Item, Kind, Scan
from derive.document.formats.typed_layout import RELATION, tidied
from derive.document.formats.typed_lines import items_of
from derive.terms.term import Span

_NUMBER = re.compile(r"[ \t]*(?:\(?\d{1,2}[.)]|(step|[ée]tape|line|ligne) ?\d+ ?[.:)]?)", re.I)
_ENDS_A_PROBLEM = re.compile(r"=>|⇒|⇔|→|->|[,;] |\b(?:so|donc|hence|then|alors|où)\b", re.I)


class Line(NamedTuple):
    start: int
    text: str
    items: list[Item]


def scan_plain(source: str) -> Scan:
    text = tidied(source)
    found = (match for match in re.finditer(r"[^\n]+", text) if match[0].strip())
    lines = [Line(match.start(), match[0], items_of(match[0], match.start())) for match in found]
    numbers = list(_numbers_of_steps(lines))
    items = [item for own in _with_torn_marked(text, lines) for item in own]
    canvas, starts = Canvas(text), {start for start, _ in numbers}
    canvas.blank(numbers)
    kept = [item for item in items if not (item.kind is Kind.PART and item.start in starts)]
    return Scan(canvas.text, _joined(text, kept))


def _numbers_of_steps(lines: list[Line]) -> Iterator[Span]:
    """A number labels a step, and not an exercise, if the one before it labels a single formula."""
    since: list[str] | None = None
    is_told = False  # the last number labels an instruction
    opening: list[Span] = []  # the very first number labels a step if the second does
    for line in lines:
        if (
            number := _NUMBER.match(line.text)
            if line.items and line.items[0].kind is Kind.PART
            else None
        ):
            is_one_formula = (
                since is not None and len(since) == 1 and not _ENDS_A_PROBLEM.search(since[0])
            )
            is_one_formula |= since == [] and is_told
            is_told = cues.is_an_instruction(line.text) and not RELATION.search(line.text)
            goes_on = RELATION.match(line.text[number.end() :].lstrip())
            if number[1] or goes_on or (is_one_formula and not re.match(r"\W*1\D", number[0])):
                yield from (*opening, (line.start, line.start + number.end()))
                opening = []
            else:
                opening = [(line.start, line.start + number.end())] if since is None else []
            since = []
        if since is not None and RELATION.search(line.text):
            since.append(line.text)


def _with_torn_marked(text: str, lines: list[Line]) -> Iterator[list[Item]]:
    """A numerator or a denominator alone on a line is what a PDF dump makes of a fraction."""
    following = [*(line.text.lstrip() for line in lines[1:]), ""]
    fragments = {
        index
        for index, line in enumerate(lines)
        if _is_fragment(line) and not following[index].startswith(("=", "≈", "⇔", "<=>", "+", "- "))
    }
    fragments = fragments if len(fragments) > 1 else set()
    for index, line in enumerate(lines):
        near = fragments & {index - 1, index + 1}
        is_torn = any(
            text.count("\n", *sorted((lines[other].start, line.start))) <= 1 for other in near
        )
        yield [
            Item(Kind.BROKEN, item.start, item.end)
            if is_torn and item.kind is Kind.FORMULA and RELATION.search(text, item.start, item.end)
            else item
            for item in line.items
        ]


def _is_fragment(line: Line) -> bool:
    words = line.text.split()
    is_a_formula = bool(line.items) and all(item.kind is Kind.FORMULA for item in line.items)
    if not is_a_formula or RELATION.search(line.text) or (words[0][0] in "+-" and len(words) > 1):
        return False
    has_words = (
        any(len(word) > 3 - word.isupper() and word.rstrip(":.").isalpha() for word in words)
        or ":" in line.text
    )
    has_words |= sum(word.isalpha() and len(word) > 1 for word in words) > 1
    return len(words) <= 6 and len(line.text.strip()) <= 16 and not has_words


def _joined(text: str, items: list[Item]) -> list[Item]:
    """A formula that ends with an operator, or whose next line starts with +, runs on."""
    result: list[Item] = []
    for item in items:
        last = result[-1] if result else None
        if (
            last
            and last.kind == item.kind == Kind.FORMULA
            and re.fullmatch(r"[ \t]*\n[ \t]*", text[last.end : item.start])
        ):
            alone = not RELATION.search(text, item.start, item.end)
            if alone and (
                text[last.end - 1] in "+-*×=" or re.match(r"[+×*]|- ", text[item.start : item.end])
            ):
                result[-1] = Item(
                    Kind.FORMULA, last.start, item.end, last.display, last.latex or item.latex
                )
                continue
        result.append(item)
    return result
