"""A document as sections, each with all that is needed to check it alone."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import TypeAlias

from derive.document.directives import Directive, DirectiveReader
from derive.document.discourse import cues
from derive.document.discourse.cues import Cue
from derive.document.discourse.habits import habits_of
from derive.document.discourse.links import Gap, Link, LinkBuilder
from derive.document.discourse.reach import is_usable
from derive.document.discourse.readings import read_part
from derive.document.discourse.statements import StatementBuilder
from derive.document.facts import Fact, fact_of
from derive.document.formats.latex import scan_latex
from derive.document.formats.markdown import scan_markdown
from derive.document.formats.plain_text import scan_plain
from derive.document.formats.preamble import macros_of
from derive.document.formats.scanning import Item, Kind, prose_of
from derive.document.formats.source import Source
from derive.document.model.dependence import Habits, is_general
from derive.document.options import Options
from derive.notation.context import Context
from derive.terms.operators import Op
from derive.terms.term import sym

MOST_INHERITED = 60
_DUMMIES = frozenset(map(sym, "xytfC"))
_SCANNERS = {"latex": scan_latex, "markdown": scan_markdown, "text": scan_plain}
Entry: TypeAlias = Link | Gap | Directive


@dataclass
class Part:
    """What comes under one heading or label."""

    entries: list[Entry]
    habits: Habits


@dataclass
class Section:
    parts: list[Part]
    standing: list[Fact]
    inherited: list[Fact]  # as earlier sections wrote them, right or wrong
    end: int  # its offset in the source


class Document:
    def __init__(
        self, source: Source, options: Options, base: Context | None = None, obeys: bool = True
    ) -> None:
        """Unless it `obeys`, directives have no effect."""
        base = base or Context()
        self.source, self.obeys = source, obeys
        self._scan = _SCANNERS[source.kind](source.text)
        french = base.french if base.french is not None else cues.is_french(prose_of(self._scan))
        macros = {**base.macros, **options.own_macros, **macros_of(source)}
        self.context = self._base = replace(base, french=french, macros=macros)
        self.is_french = bool(french)
        self.standing = [Fact(term, is_standing=True) for term in options.standing()]
        self.directives = DirectiveReader(source)
        self._links, self._habits = LinkBuilder(source), Habits()
        self._laws: deque[Fact] = deque(maxlen=MOST_INHERITED)
        self._labelled: dict[str, Fact] = {}

    def sections(self) -> Iterator[Section]:
        """Each is read when it is asked for, so that a book is never in memory at once."""
        items, size = self._scan.items, len(self.source.text)
        for own, end in _split(items, size, Kind.SECTION):
            parts = [self._part(*each) for each in _split(own, end, Kind.PART)]
            entries = [entry for part in parts for entry in part.entries]
            if entries:
                yield Section(parts, list(self.standing), self._inherited(entries), end)
            for entry in entries:
                self._pass_on(entry)

    def _part(self, items: list[Item], end: int) -> Part:
        readings, self.context = read_part(self._scan.text, items, self._base, self.context)
        start = items[0].start if items and items[0].kind in (Kind.SECTION, Kind.PART) else 0
        builder = StatementBuilder(self._scan.text, start, self.source.kind == "text")
        for item in items:
            if item in readings:
                builder.add(readings[item])
            else:
                builder.skip(item)
        builder.finish(end)
        entries: list[Entry] = [
            entry for each in builder.statements for entry in self._links.links_of(each, start)
        ]
        if self.obeys:
            entries = self.directives.applied(entries, items, list(readings), self.context)
        self._habits = habits_of([each for each in entries if isinstance(each, Link)], self._habits)
        return Part(entries, self._habits)

    def _inherited(self, entries: list[Entry]) -> list[Fact]:
        cited = {label for each in entries if isinstance(each, Link) for label in each.cited}
        named = [self._labelled[label] for label in sorted(cited & self._labelled.keys())]
        return list(map(replace, dict.fromkeys([*named, *self._laws])))

    def _pass_on(self, entry: Entry) -> None:
        if isinstance(entry, Directive):
            self.standing = entry.standing_after(self.standing)
            if entry.name == "reset":
                self._laws.clear()
                self._labelled.clear()
        elif isinstance(entry, Link) and entry.claim.op is Op.EQ and is_usable(entry.whole):
            fact = replace(fact_of(entry, entry.whole), is_inherited=True)
            if entry.label:
                self._labelled[entry.label] = fact
            if _is_a_law(fact) and entry.cue is not Cue.CONDITION:
                self._laws.append(fact)


def _is_a_law(fact: Fact) -> bool:
    """Letters such as x and y mean something new in each example; a law ties others."""
    left, right = fact.term.args
    is_a_formula = left.op is Op.CALL and is_general(left, right)
    has_own_letters = len(fact.symbols) > 2 and len(fact.symbols - _DUMMIES) > 1
    return has_own_letters or is_a_formula or (bool(fact.symbols) and fact.term.has(Op.UNIT))


def _split(items: list[Item], end: int, heading: Kind) -> Iterator[tuple[list[Item], int]]:
    """The items from each heading to the next, and the offset at which they end."""
    group: list[Item] = []
    for item in items:
        if item.kind is heading and group:
            yield group, item.start
            group = []
        group.append(item)
    yield group, end
