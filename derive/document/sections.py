"""A document as sections, each with all that is needed to check it alone."""

from __future__ import annotations

import re
from collections import deque
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple, TypeAlias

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
from derive.document.formats.restructured_text import scan_restructured_text
from derive.document.formats.scanning import Item, Kind, prose_of
from derive.document.formats.source import Source
from derive.document.model.dependence import Habits, is_general
from derive.document.options import Options
from derive.notation.context import Context
from derive.terms.operators import Op
from derive.terms.term import Term, sym

MOST_INHERITED = 60
_DECIMAL_COMMA = re.compile(r"= ?-?\d+,(?:\d{1,2}|\d{4,})(?:[ .·×]+[^\W\d]|[ .·×x]+10)")
_DUMMIES = frozenset(map(sym, "xytfC"))
_SCANNERS = {
    "latex": scan_latex,
    "markdown": scan_markdown,
    "rst": scan_restructured_text,
    "text": scan_plain,
}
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

    @property
    def entries(self) -> list[Entry]:
        return [entry for part in self.parts for entry in part.entries]

    @property
    def cited(self) -> frozenset[str]:
        return frozenset().union(*(each.cited for each in self.entries if isinstance(each, Link)))


class Stretch(NamedTuple):
    """A section before it is read."""

    items: list[Item]
    start: int
    end: int


class Carried(NamedTuple):
    """What the reading of one section passes on to the next, apart from facts."""

    context: Context
    habits: Habits
    unknown: Term | None
    declared: Context
    ignores_next: bool


class Legacy(NamedTuple):
    """A formula that later sections may cite, or inherit if it is a law."""

    fact: Fact
    is_a_law: bool


class Document:
    def __init__(
        self, source: Source, options: Options, base: Context | None = None, obeys: bool = True
    ) -> None:
        """Unless it `obeys`, directives have no effect."""
        base = base or Context()
        self.source, self.obeys = source, obeys
        self.scan = _SCANNERS[source.kind](source.text)
        french = base.french if base.french is not None else cues.is_french(prose_of(self.scan))
        macros = {**base.macros, **options.own_macros, **macros_of(source)}
        has_commas = french is None and _DECIMAL_COMMA.search(self.scan.text, 0, 20_000)
        self.base = replace(base, french=True if has_commas else french, macros=macros)
        self.is_french = bool(french)
        self.language = options.language or ("fr" if french else "en")
        self._givens = options.standing()
        self.rewind()

    def rewind(self) -> None:
        self.context = self.base
        self.standing = [Fact(term, is_standing=True) for term in self._givens]
        self.directives = DirectiveReader(self.source)
        self._links, self._habits = LinkBuilder(self.source), Habits()
        self._laws: deque[Fact] = deque(maxlen=MOST_INHERITED)
        self._labelled: dict[str, Fact] = {}

    def headings(self) -> list[int]:
        starts = (item.start for item in self.scan.items if item.kind is Kind.SECTION)
        return [self.source.origin((start, start))[0] for start in starts]

    def stretches(self) -> Iterator[Stretch]:
        start = 0
        for items, end in _split(self.scan.items, len(self.source.text), Kind.SECTION):
            yield Stretch(items, start, end)
            start = end

    def sections(self) -> Iterator[Section]:
        """Each is read when it is asked for, so that a book is never in memory at once."""
        for stretch in self.stretches():
            section = self.read(stretch)
            if section.entries:
                yield section
            self.pass_on(legacies_of(section))

    def read(self, stretch: Stretch) -> Section:
        parts = [self._part(*each) for each in _split(stretch.items, stretch.end, Kind.PART)]
        section = Section(parts, list(self.standing), [], stretch.end)
        section.inherited = list(map(replace, self.inherited(section.cited)))
        return section

    @property
    def serial(self) -> int:
        return self._links.serial

    @property
    def carried(self) -> Carried:
        told = self.directives
        return Carried(
            self.context, self._habits, self._links.unknown, told.declared, told.ignores_next
        )

    def skip(self, stretch: Stretch, statements: int, after: Carried) -> None:
        """Go on as if the stretch had been read."""
        links, told = self._links, self.directives
        self.context, self._habits, links.unknown, told.declared, told.ignores_next = after
        links.serial, links.last = links.serial + statements, None
        ends = (item.end for item in reversed(stretch.items) if item.kind is Kind.FORMULA)
        links.prose_start = next(ends, links.prose_start)

    def _part(self, items: list[Item], end: int) -> Part:
        readings, self.context = read_part(self.scan.text, items, self.base, self.context)
        start = items[0].start if items and items[0].kind in (Kind.SECTION, Kind.PART) else 0
        builder = StatementBuilder(self.scan.text, start, self.source.kind == "text")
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

    def inherited(self, cited: frozenset[str]) -> list[Fact]:
        named = [self._labelled[label] for label in sorted(cited & self._labelled.keys())]
        return list(dict.fromkeys([*named, *self._laws]))

    def pass_on(self, legacies: Iterable[Legacy | Directive]) -> None:
        for each in legacies:
            if isinstance(each, Legacy):
                self._labelled |= {each.fact.label: each.fact} if each.fact.label else {}
                self._laws += [each.fact] if each.is_a_law else []
                continue
            self.standing = each.standing_after(self.standing)
            if each.name == "reset":
                self._laws.clear()
                self._labelled.clear()


def legacies_of(section: Section) -> Iterator[Legacy | Directive]:
    for entry in section.entries:
        if isinstance(entry, Directive):
            yield entry
        elif isinstance(entry, Link) and entry.claim.op is Op.EQ and is_usable(entry.whole):
            fact = replace(fact_of(entry, entry.whole), is_inherited=True)
            is_a_law = _is_a_law(fact) and entry.cue is not Cue.CONDITION
            if is_a_law or entry.label:
                yield Legacy(fact, is_a_law)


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
