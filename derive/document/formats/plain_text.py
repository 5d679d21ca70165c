"""Finding the formulas in plain text, where only their look tells them from the words around."""

from __future__ import annotations

import re

from derive.document.formats.scanning import DIRECTIVE, LABEL, Item, Kind, Scan, heading
from derive.notation.function_names import FUNCTIONS
from derive.notation.unit_names import COMMON_UNITS
from derive.notation.vocabulary import KEYBOARD_GREEK

_RELATION = re.compile(r"[=<>≤≥≠≈≃⩽⩾⇒⇔⟹⟺∈∝≪≫]|\\(?:le|ge|ne|approx)")
_LABEL = re.compile(rf"[ \t]*(?:#{{1,6}}[ \t]|(?:\*\*)?(?:{LABEL})(?:\*\*)?)", re.I)
_BULLET = re.compile(r"[ \t]*(?:[•·▪]|[-*][ \t](?=[ \t]*[^\W\d]{3,} ))")
_DIRECTIVE = re.compile(rf"(?:(?:#|//|%|<!--)[ \t]*|^[ \t]*){DIRECTIVE}(.*?)[ \t]*(?:-->)?$")
_REMARK = re.compile(
    r"(?<=\s)(?:#|//|<-+\s|←|✓|✔|--\s)|(?<=\S)(?:[ ]{2,}|\t+)(?=\(\s*(?:[^\W\d_]{2,}[\s)]|\d{1,2}\)\s*$)|\[\w)|(?<=\s)\((?=[^\W\d_]{2,} [^\W\d_]{2,}|[^\W\d_]{4,}[ )])"
)
_WORD = re.compile(
    r"""[("“«*]*((?:[A-Za-zÀ-ÖØ-öø-ÿœ]+['’.-])*[A-Za-zÀ-ÖØ-öø-ÿœ]+)[)"”»*]*[.,;:!?]*"""
)
_SMALL_WORDS = frozenset(
    "so if is it in of on or to we by at as be do no up an and the for let but now get are has was put try use all its not "
    "then thus hence donc alors soit si et ou où de du le la les un une en on il ce se sa au aux par car sur que qui est ie ok".split()
)
_CHUNK = re.compile(r"(?::=|[^\s:])+:?|:")
_OPERATORS = "=<>≤≥≠≈+*/^×·±-"


def scan_plain(text: str) -> Scan:
    items: list[Item] = []
    lines = [match for match in re.finditer(r"[^\n]+", text) if match[0].strip()]
    found = [_items_of(match[0], match.start()) for match in lines]
    fragments = [_is_fragment(line[0], own) for line, own in zip(lines, found, strict=True)]
    for index in range(len(lines)):
        following = lines[index + 1][0].lstrip() if index + 1 < len(lines) else ""
        fragments[index] &= not following.startswith(("=", "≈", "⇔", "<=>", "+", "- "))
    for index, own in enumerate(found):
        # A numerator or a denominator alone on a line is what a PDF dump makes of a fraction.
        near = [
            other
            for other in (index - 1, index + 1)
            if 0 <= other < len(lines) and fragments[other]
        ]
        torn = any(
            text.count("\n", *sorted((lines[other].start(), lines[index].start()))) <= 1
            for other in near
        )
        for item in own:
            if item.kind != Kind.FORMULA or not _RELATION.search(text, item.start, item.end):
                items.append(item)
            else:
                items.append(Item(Kind.BROKEN, item.start, item.end) if torn else item)
    return Scan(text, _joined(text, items))


def _is_fragment(line: str, items: list[Item]) -> bool:
    formulas = [item for item in items if item.kind == Kind.FORMULA]
    if not formulas or (
        len(items) != len(formulas)
        or _RELATION.search(line)
        or (line.lstrip()[0] in "+-" and len(line.split()) > 1)
    ):
        return False
    return (
        len(line.split()) <= 6
        and len(line.strip()) <= 16
        and all(len(word) <= 3 or not word.isalpha() for word in line.split())
    )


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
            alone = not _RELATION.search(text, item.start, item.end)
            if alone and (
                text[last.end - 1] in "+-*×=" or re.match(r"[+×*]|- ", text[item.start : item.end])
            ):
                result[-1] = Item(
                    Kind.FORMULA, last.start, item.end, last.display, last.latex or item.latex
                )
                continue
        result.append(item)
    return result


def _items_of(line: str, offset: int) -> list[Item]:
    items, start, end = [], 0, len(line)
    if directive := _DIRECTIVE.search(line):
        end = directive.start()
    if label := _LABEL.match(line, 0, end):
        if not re.match(
            r"\s*[=+*/^²(]" if label[0].strip().startswith("(") else r"\s*[=*/^]",
            line[label.end() : end],
        ):
            items.append(heading(label[0], offset))
            start = label.end()
    elif bullet := _BULLET.match(line):
        start = bullet.end()
    for remark in _REMARK.finditer(line, start, end):
        word = re.match(r"\(?\s*([^\W\d_]+)", line[remark.start() :].lstrip())
        operand = line[start : remark.start()].rstrip()[-1:] in tuple(_OPERATORS) or (
            word and (word[1] in FUNCTIONS or word[1] in KEYBOARD_GREEK)
        )
        if not operand:
            items += _runs(line, start, remark.start(), offset)
            closes = line[remark.end() - 1 : remark.end() + 1].count("(") and line[
                :end
            ].rstrip().endswith(")")
            start = remark.end() + (line[remark.end() : remark.end() + 1] == "(")
            items += _runs(
                line, start, len(line[:end].rstrip()) - bool(closes), offset, relations_only=True
            )
            break
    else:
        items += _runs(line, start, end, offset)
    if directive:
        items.append(Item(Kind.DIRECTIVE, offset + directive.start(1), offset + directive.end(1)))
    return items


def _runs(line: str, start: int, end: int, offset: int, relations_only: bool = False) -> list[Item]:
    """The stretches of the line that are not words."""
    chunks = list(_CHUNK.finditer(line, start, end))
    runs: list[list[int]] = []
    open_run, texts = False, [chunk[0] for chunk in chunks]
    for index, chunk in enumerate(chunks):
        wide = index > 0 and chunk.start() - chunks[index - 1].end() >= 3
        if _is_word(texts, index, open_run and not wide) or chunk[0] == ":":
            open_run = False
            continue
        separate = (
            wide
            and open_run
            and texts[index - 1][-1] not in _OPERATORS
            and chunk[0][0] not in _OPERATORS + "⇒⇔"
            and bool(_RELATION.search(line, *runs[-1]))
        )
        if open_run and not separate:
            runs[-1][1] = chunk.end()
        else:
            runs.append(list(chunk.span()))
        open_run = chunk[0][-1] not in ":.?" or chunk[0].endswith("..")
    items = []
    for first, last in runs:
        text = line[first:last].rstrip(".,;:?")
        if text.startswith("(") and text.count("(") > text.count(")"):
            first, text = first + 1, text[1:]
        text = text[:-1] if text.endswith(")") and text.count(")") > text.count("(") else text
        whole_line = not line[start:first].strip() and not line[first + len(text) : end].strip(
            " .,;"
        )
        if text and (_RELATION.search(text) or not relations_only):
            items.append(
                Item(
                    Kind.FORMULA,
                    offset + first,
                    offset + first + len(text),
                    whole_line,
                    "\\" in text,
                )
            )
    return items


def _is_word(texts: list[str], index: int, in_formula: bool) -> bool:
    match = _WORD.fullmatch(texts[index])
    if not match:
        return texts[index] in ("«", "»", "?", "!", "–", "—") and not in_formula
    word, before = match[1], texts[index - 1] if index else ""
    after = texts[index + 1] if index + 1 < len(texts) else ""
    is_operand = (
        after[:1] in tuple(_OPERATORS)
        and after not in ("=>", "<=>", "->")
        and texts[index][-1] not in ".,;:"
    )
    if len(word) == 1:
        return word in "àÀ" or (
            not in_formula and not is_operand and _is_an_article(word, before, after)
        )
    if _is_mathematical(word):
        return False
    if (
        in_formula
        and word in COMMON_UNITS
        and (before[-1].isdigit() or before[-1] in ")²³" or before in COMMON_UNITS)
    ):
        return word in ("an", "ans") and bool(after)
    if in_formula and before[-1] in _OPERATORS + "(":
        return False
    return _reads_as_a_word(word, after, in_formula, is_operand)


def _is_an_article(letter: str, before: str, after: str) -> bool:
    precedes_a_word = (
        after.isalpha()
        and len(after) > 2
        and after not in FUNCTIONS
        and after not in KEYBOARD_GREEK
    )
    return letter in "aAyI" and (before.lower() in _SMALL_WORDS | {"y"} or precedes_a_word)


def _is_mathematical(word: str) -> bool:
    is_also_a_word = word in ("limit", "sum", "sign", "floor", "cross", "dot", "norm", "max", "min")
    return (
        word in KEYBOARD_GREEK
        or word == "ln"
        or (word in FUNCTIONS and len(word) > 2 and not is_also_a_word)
    )


def _reads_as_a_word(word: str, after: str, in_formula: bool, is_operand: bool) -> bool:
    """As against a product of letters."""
    if word.lower() in _SMALL_WORDS and not word.isupper():
        is_a_subject = (
            is_operand and after[0] in "=+*/" and word in ("at", "an", "as", "ma", "un", "ie")
        )
        return not is_a_subject and not (word == "at" and in_formula and not after)
    if is_operand:
        return "'" in word or "’" in word or (after[0] == "-" and len(word) > 3)
    is_unpronounceable = not re.search("[aeiouy]", word.lower()) or (
        len(word) <= 4 and not word[1:].islower()
    )
    are_symbols = word.isalpha() and word.isascii() and is_unpronounceable
    return not (
        (are_symbols and (in_formula or not after.isalpha())) or (in_formula and len(word) == 2)
    )
