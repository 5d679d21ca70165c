"""A correction as the smallest change to the author's own text, macros and spacing kept."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import replace
from difflib import SequenceMatcher
from itertools import takewhile

from derive.document.discourse.links import Link
from derive.document.discourse.readings import Reading
from derive.document.repair.own_notation import as_typed
from derive.document.repair.repair import Repair
from derive.notation.parsing.clauses import Clause
from derive.notation.printing.latex import latex
from derive.notation.printing.plain import plain
from derive.steps import Edit
from derive.terms.operators import RELATIONS
from derive.terms.term import Span, Term

_TOKEN = re.compile(r"\\[A-Za-z]+|\\.|\d+|\S")
_LAYOUT = re.compile(r"&|\\[,;:! \\]|\\q?quad|\\nonumber")


def edit_for(link: Link, repair: Repair) -> Edit | None:
    """Only an edit that is read back as the proved correction."""
    old, new, reading = link.claim, repair.claim, link.statement.reading
    if old.op not in RELATIONS or new.op not in RELATIONS or link.statement.options:
        return None
    if repair.side == 1:
        new = old.with_args((old.args[0], new.args[1]))
    expected = _expected(link, new)
    for span, before, after in reversed(list(_places(link, old, new))):
        start, end = (offset - reading.item.start for offset in span)
        doubles_a_sign = plain(after)[0] == "-" and reading.text[:start].rstrip().endswith(
            ("+", "-")
        )
        holds_a_delimiter = "$" in reading.text[start:end] or "\\)" in reading.text[start:end]
        if doubles_a_sign or holds_a_delimiter or not 0 <= start < end <= len(reading.text):
            continue
        for text in _spellings(reading, reading.text[start:end], before, after):
            changed = reading.text[:start] + text + reading.text[end:]
            if _outline(reading.with_text(changed)) == expected:
                return _narrowed(reading, changed)
    return None


def _outline(clauses: list[Clause]) -> list[str]:
    """The sides and then the signs of each clause, in a form that ignores their spelling."""
    return [
        text
        for clause in clauses
        for text in (
            *(plain(side.term) if side.term else "" for side in clause.sides),
            *(sign.op for sign in clause.signs),
        )
    ]


def _expected(link: Link, new: Term) -> list[str]:
    clauses = []
    for clause in link.statement.reading.clauses:
        sides, signs = list(clause.sides), list(clause.signs)
        for index, sign in enumerate(signs):
            if sign.span == link.site.sign:
                signs[index] = replace(sign, op=new.op)
                for place, term in enumerate(new.args):
                    if plain(term) != plain(link.claim.args[place]):
                        sides[index + place] = replace(sides[index + place], term=term)
        clauses.append(replace(clause, sides=sides, signs=signs))
    return _outline(clauses)


def _places(link: Link, old: Term, new: Term) -> Iterator[tuple[Span, Term, Term]]:
    """The parts that hold the whole change, from the widest."""
    if link.is_first:
        yield link.site.whole, old, new
    elif plain(old.args[0]) != plain(new.args[0]):  # that side belongs to the step before
        return
    while (old.op, old.data, len(old.args)) == (new.op, new.data, len(new.args)):
        changed = [(a, b) for a, b in zip(old.args, new.args, strict=True) if plain(a) != plain(b)]
        if len(changed) != 1:
            return
        [(old, new)] = changed
        if old is link.claim.args[1]:
            yield link.site.right, old, new
        elif old.span:
            yield old.span, old, new


def _spellings(reading: Reading, written: str, old: Term, new: Term) -> Iterator[str]:
    """From the closest to the author's."""

    def printed(term: Term) -> str:
        french = bool(reading.context.french)
        if reading.item.latex:
            return latex(term, french)
        return as_typed(plain(term, french), reading.text)

    own = {
        printed(node): reading.text[
            node.span[0] - reading.item.start : node.span[1] - reading.item.start
        ]
        for node in old
        if node.span and node.span[0] >= reading.item.start and node in new
    }
    for text in (_in_own_words(printed(new), own), printed(new)):
        yield _with_own_spacing(written, _in_own_style(text, reading.text, written))
        yield _with_own_spacing(written, text)
        yield text
        yield f"{{{text}}}" if reading.item.latex and len(written) == 1 else f"({text})"


def _in_own_words(text: str, own: dict[str, str]) -> str:
    """Each part that has not changed, as its author wrote it."""
    parts = sorted(filter(None, own), key=len, reverse=True)
    pattern = "".join(
        re.escape(part) + (r"(?![A-Za-z])" if part[-1].isalpha() else r"(?!\d)") + "|"
        for part in parts
    )
    return re.sub(pattern + _TOKEN.pattern, lambda found: own.get(found[0], found[0]), text)


def _in_own_style(text: str, formula: str, written: str) -> str:
    text = text if re.search(r"\^\{\d\}", formula) else re.sub(r"\^\{(\d)\}", r"^\1", text)
    is_tight = len(written) > 2 and " " not in written
    return re.sub(r"(\\[A-Za-z]+ (?=[A-Za-z]))| ", r"\1", text) if is_tight else text


def _with_own_spacing(written: str, text: str) -> str:
    """`written`, with only the tokens changed in which it differs from `text`."""
    old, new = (
        [token for token in _TOKEN.finditer(each) if not _LAYOUT.fullmatch(token[0])]
        for each in (written, text)
    )
    matcher = SequenceMatcher(None, [each[0] for each in old], [each[0] for each in new], False)
    for kind, first, last, start, end in reversed(matcher.get_opcodes()):
        if kind != "equal":
            added = text[new[start].start() : new[end - 1].end()] if end > start else ""
            low = old[first].start() if last > first else old[first - 1].end() if first else 0
            high = old[last - 1].end() if last > first else low
            if low == high and start and text[new[start].start() - 1] == " ":
                added = " " + added
            written = written[:low] + added + written[high:]
    return written


def _narrowed(reading: Reading, changed: str) -> Edit | None:
    written = reading.text
    same = _shared(written, changed)
    tail = _shared(written[same:][::-1], changed[same:][::-1])
    old, new = written[same : len(written) - tail], changed[same : len(changed) - tail]
    return Edit(reading.item.start + same, old, new) if old != new else None


def _shared(one: str, other: str) -> int:
    return sum(takewhile(bool, map(str.__eq__, one, other)))
