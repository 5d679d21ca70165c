"""The label, the formulas and the remark of one typed line."""

from __future__ import annotations

import re
from collections.abc import Iterator

from derive.document.formats.scanning import DIRECTIVE, LABEL, Item, Kind, heading
from derive.document.formats.typed_layout import RELATION
from derive.document.formats.typed_words import OPERATORS, is_word
from derive.notation.function_names import FUNCTIONS
from derive.notation.unit_names import COMMON_UNITS
from derive.notation.vocabulary import AND_WORDS, KEYBOARD_GREEK, OR_WORDS

_LABEL = re.compile(
    rf"[ \t]*(?:#{{1,6}}[ \t]|(?:\*\*)?(?:\d{{1,2}}[a-h°]\)(?=\s)|{LABEL}|(?:step|[ée]tape|line|ligne) ?\d+ ?[.:)]?)(?:\*\*)?)",
    re.I,
)
_DIRECTIVE = re.compile(rf"(?:(?:#|//|%|<!--)[ \t]*|^[ \t]*){DIRECTIVE}(.*?)[ \t]*(?:-->)?$")
_REMARK = re.compile(
    r"(?<=\s)(?:#|//|<-+\s|←|✓|✔|--\s)"
    r"|(?<=\S)(?:[ ]{2,}|\t+)(?=\(\s*(?:[^\W\d_]{2,}[\s)]|\d{1,2}\)\s*$|[-+×÷:*/x][^()=]*\)\s*$)|\[[\w×÷+-]|[^\W\d_]{2,}\b)"
    r"|(?<=\s)\((?=[^\W\d_]{2,} [^\W\d_]{2,}|[^\W\d_]{4,}[ ):]|[×÷:?!]|(?:to |à )?\d ?(?:s\.? ?f|d\.? ?p|c\.? ?s|sig|dec|déc|chif)|[^()=]* (?:sides?|côtés?)\))"
    r"|(?<=\s)\|(?=[^|]*$)|(?<=\s\s)/(?=[ ]?[-+×÷:*·])|(?<=\s\s\s)(?=[×÷*/]\d+\w?\s*$)"
)
_CHUNK = re.compile(r"(?::=|[^\s:])+:?|:")


def items_of(line: str, offset: int) -> list[Item]:
    directive = _DIRECTIVE.search(line)
    end = directive.start() if directive else len(line)
    label = _label(line, end)
    start = label.end() if label else 0
    items = [heading(label[0], offset)] if label else []
    remark = next(
        (each for each in _REMARK.finditer(line, start, end) if _is_a_remark(line, start, each)),
        None,
    )
    items += _runs(line, start, remark.start() if remark else end, offset)
    if remark:
        is_bracketed = "(" in line[remark.end() - 1 : remark.end() + 1] and line[
            :end
        ].rstrip().endswith(")")
        first = remark.end() + (line[remark.end() : remark.end() + 1] == "(")
        inside = _runs(line, first, len(line[:end].rstrip()) - is_bracketed, offset)
        items += [
            each for each in inside if RELATION.search(line, each.start - offset, each.end - offset)
        ]
    if directive:
        items.append(Item(Kind.DIRECTIVE, offset + directive.start(1), offset + directive.end(1)))
    return items


def _label(line: str, end: int) -> re.Match[str] | None:
    label = _LABEL.match(line, 0, end)
    if label is None:
        return None
    goes_on = r"\s*[=+*/^²(]" if label[0].strip().startswith("(") else r"\s*[*/^]"
    return None if re.match(goes_on, line[label.end() : end]) else label


def _is_a_remark(line: str, start: int, mark: re.Match[str]) -> bool:
    before = line[start : mark.start()].rstrip()
    word = re.match(r"\(?\s*([^\W\d_]+)", line[mark.start() :].lstrip())
    is_mathematics = word and (
        word[1] in FUNCTIONS or word[1] in KEYBOARD_GREEK or word[1] in COMMON_UNITS
    )
    if mark[0] == "|":
        return before.count("|") % 2 == 0 and bool(RELATION.search(before))
    if not mark[0].strip() and word and line[mark.end()].isalpha():
        is_a_link = word[1].lower() in OR_WORDS | AND_WORDS or RELATION.match(
            line[mark.end() + len(word[1]) :].lstrip()
        )
        return (
            bool(RELATION.search(before))
            and before[-1] not in OPERATORS
            and not (is_mathematics or is_a_link)
        )
    return before[-1:] not in tuple(OPERATORS) and not is_mathematics


def _runs(line: str, start: int, end: int, offset: int) -> Iterator[Item]:
    """The stretches of the line that are not words."""
    for first, last in _stretches(line, start, end):
        text = line[first:last].rstrip(".,;:?")
        if text.startswith("(") and text.count("(") > text.count(")"):
            first, text = first + 1, text[1:]
        text = text[:-1] if text.endswith(")") and text.count(")") > text.count("(") else text
        is_alone = not line[start:first].strip() and not line[first + len(text) : end].strip(" .,;")
        if text:
            yield Item(
                Kind.FORMULA, offset + first, offset + first + len(text), is_alone, "\\" in text
            )


def _stretches(line: str, start: int, end: int) -> list[list[int]]:
    chunks = list(_CHUNK.finditer(line, start, end))
    runs: list[list[int]] = []
    is_open, texts = False, [chunk[0] for chunk in chunks]
    for index, chunk in enumerate(chunks):
        is_wide = index > 0 and chunk.start() - chunks[index - 1].end() >= 3
        is_joined = is_open and (
            texts[index - 1][-1] in OPERATORS or chunk[0][0] in OPERATORS + "⇒⇔"
        )
        if is_word(texts, index, is_open and (is_joined or not is_wide)) or chunk[0] == ":":
            is_open = False
            continue
        if is_open and (is_joined or not (is_wide and RELATION.search(line, *runs[-1]))):
            runs[-1][1] = chunk.end()
        else:
            runs.append(list(chunk.span()))
        is_open = chunk[0][-1] not in ":.?" or chunk[0].endswith("..")
    return runs
