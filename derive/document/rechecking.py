"""Checking a document again after an edit, with the work of its other sections kept.

The first pass checks the sections whose own text is new. The second checks those that
the edit reaches: through the facts that they inherit, their notation or the words around them.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple, TypeAlias

from derive.document.check import Placed, check_section, placed
from derive.document.directives import Directive
from derive.document.discourse.links import Link, Site
from derive.document.discourse.readings import PROSE_AFTER, PROSE_BEFORE
from derive.document.facts import Fact
from derive.document.findings import Finding
from derive.document.formats.source import Source
from derive.document.moving import Shift, moved_legacy, moved_site, moved_step
from derive.document.options import Options
from derive.document.scope import FactsInForce
from derive.document.sections import Carried, Document, Legacy, Stretch, legacies_of
from derive.kernel.judgement import Status
from derive.meaning.scope import symbols_with_basis
from derive.notation.context import Context
from derive.steps import Step
from derive.terms.term import Term

FAR = 30  # statements; greater distances count as one
Mark: TypeAlias = tuple[Term, int, str, bool, bool, bool]  # a fact, whatever its place


def _calls_for_an_edit(step: Step) -> bool:
    """A step that derive leaves open is no fault of its author's."""
    return step.status in (Status.REFUTED, Status.UNREADABLE) or step.is_warning


class Cancelled(Exception):
    pass


@dataclass
class Outcome:
    """One check of a section: what it was given, and what it gave."""

    place: Shift
    surroundings: tuple[str, str]
    before: Carried
    facts: list[Fact]  # from outside it
    cited: frozenset[str]
    symbols: frozenset[Term]
    after: Carried
    statements: int
    legacies: list[Legacy | Directive]
    found: Placed

    @cached_property
    def flagged(self) -> list[tuple[Site, Step]]:
        steps = ((site, step) for site, own in self.found.steps.items() for step in own)
        return [(site, step) for site, step in steps if _calls_for_an_edit(step)]

    @cached_property
    def marks(self) -> dict[Mark, Fact]:
        return _marked(self.facts, self.place.serial)

    def is_untouched_by(self, facts: dict[Mark, Fact]) -> bool:
        """No fact that came or went is tied to the section's symbols, even through others."""
        changed = self.marks.keys() ^ facts.keys()
        loose = (
            {mark: fact.symbols for mark, fact in (self.marks | facts).items()} if changed else {}
        )
        reach = set(self.symbols)
        while tied := [mark for mark, symbols in loose.items() if reach & symbols]:
            reach.update(*map(loose.pop, tied))
        return changed <= loose.keys()


class Located(NamedTuple):
    """An outcome, where its section now is."""

    outcome: Outcome
    place: Shift
    facts: list[Fact]  # from outside it

    @property
    def shift(self) -> Shift:
        return self.place.since(self.outcome.place)

    def _now(self, old: Fact) -> Fact:
        """The nearest of the facts that say the same."""
        same = (each for each in self.facts if each.term == old.term)
        distance = self.outcome.place.serial - old.serial
        return min(
            same, key=lambda new: abs(self.place.serial - new.serial - distance), default=old
        )

    def line_now(self, line: int) -> int:
        if line >= self.outcome.place.line:
            return line + self.shift.line
        return next((self._now(old).line for old in self.outcome.facts if old.line == line), line)

    def moved(self, site: Site, step: Step) -> tuple[Site, Step]:
        return moved_site(site, self.shift.offset), moved_step(step, self.shift, self.line_now)

    def doubts(self, source: Source) -> Iterator[tuple[Site, Step]]:
        for site, step in self.outcome.found.doubts.items():
            old = next((each for each in self.outcome.facts if each.site == site), None)
            if old is None:
                yield self.moved(site, step)
            elif (new := self._now(old)) is not old or new in self.facts:
                site = new.site or site
                shift = Shift(
                    0, source.origin(site.whole)[0] - step.span[0], new.line - old.line, 0
                )
                yield site, moved_step(step, shift, self.line_now)


@dataclass
class View:
    """The steps of one version of a document."""

    document: Document
    sections: list[Located] = field(default_factory=list)
    is_whole: bool = False  # a pass has just ended

    def _with_doubts(self, steps: list[tuple[Site, Step]]) -> list[Step]:
        doubts = {
            site: step
            for section in self.sections
            for site, step in section.doubts(self.document.source)
            if not self._is_confirmed(site)
        }
        return [*(step for site, step in steps if site not in doubts), *doubts.values()]

    def _is_confirmed(self, site: Site) -> bool:
        owner = [each for each in self.sections if each.place.offset <= site.sign[0]][-1]
        return moved_site(site, -owner.shift.offset) in owner.outcome.found.confirmed

    def flagged(self) -> list[Step]:
        steps = [own.moved(*each) for own in self.sections for each in own.outcome.flagged]
        return sorted(self._with_doubts(steps), key=lambda step: step.span)

    def at(self, offset: int) -> Step | None:
        owners = [each for each in self.sections if each.place.written <= offset][-1:]
        steps = [
            owner.moved(site, step)
            for owner in owners
            for site, own in owner.outcome.found.steps.items()
            for step in own
        ]
        around = (
            each for each in self._with_doubts(steps) if each.span[0] <= offset <= each.span[1]
        )
        return max(around, key=lambda step: step.span, default=None)


class Rechecker:
    def __init__(self) -> None:
        self._outcomes: dict[object, list[Outcome]] = {}
        self._setting: tuple[Options, Context, str] | None = None

    def views(
        self, source: Source, options: Options, is_stale: Callable[[], bool]
    ) -> Iterator[View]:
        """One after each section that is checked, and each pass. It stops once it `is_stale`."""
        document = Document(source, options)
        if self._setting != (setting := (options, document.base, source.kind)):
            self._outcomes, self._setting = {}, setting
        stretches = [(_key(document, each), each) for each in document.stretches()]
        self._outcomes = {key: self._outcomes.get(key, []) for key, _ in stretches}
        sections: list[Located] = []
        with suppress(Cancelled):
            for is_exact in (False, True):
                document.rewind()
                for index, (key, stretch) in enumerate(stretches):
                    kept = _kept(self._outcomes[key], document, stretch, is_exact)
                    section = kept or _checked(document, stretch, options, is_stale)
                    sections[index : index + 1] = [section]
                    if not kept:
                        self._outcomes[key].insert(0, section.outcome)
                        yield View(document, list(sections))
                yield View(document, list(sections), is_whole=True)
            self._outcomes = {}
            for (key, _), section in zip(stretches, sections, strict=True):
                self._outcomes.setdefault(key, []).append(section.outcome)


def _key(document: Document, stretch: Stretch) -> object:
    items, start, end = stretch
    written = document.source.as_written.text[slice(*document.source.origin((start, end)))]
    layout = tuple((item.start - start, item.end - start) for item in items)
    return written, document.scan.text[start:end], layout


def _place(document: Document, stretch: Stretch) -> Shift:
    source, start = document.source, stretch.start
    return Shift(start, source.origin((start, start))[0], source.place(start)[0], document.serial)


def _surroundings(document: Document, stretch: Stretch) -> tuple[str, str]:
    text, (_, start, end) = document.scan.text, stretch
    return text[max(start - PROSE_BEFORE, 0) : start], text[end : end + PROSE_AFTER]


def _marked(facts: list[Fact], serial: int) -> dict[Mark, Fact]:
    def mark(fact: Fact) -> Mark:
        distance = -1 if fact.is_standing else min(serial - fact.serial, FAR)
        return (
            fact.term,
            distance,
            fact.label,
            fact.is_displayed,
            fact.is_claimed,
            fact.has_a_bare_log,
        )

    return {mark(fact): fact for fact in facts}


def _kept(
    outcomes: list[Outcome], document: Document, stretch: Stretch, is_exact: bool
) -> Located | None:
    for outcome in outcomes:
        facts = [*document.standing, *document.inherited(outcome.cited)]
        if not is_exact or (
            outcome.surroundings == _surroundings(document, stretch)
            and outcome.before == document.carried
            and outcome.is_untouched_by(_marked(facts, document.serial))
        ):
            section = Located(outcome, _place(document, stretch), facts)
            shift, legacies = section.shift, outcome.legacies
            document.skip(stretch, outcome.statements, outcome.after)
            document.pass_on(
                [moved_legacy(each, shift) for each in legacies] if any(shift) else legacies
            )
            return section
    return None


def _checked(
    document: Document, stretch: Stretch, options: Options, is_stale: Callable[[], bool]
) -> Located:
    def unless_stale(_: Link, finding: Finding, __: FactsInForce) -> Finding:
        if is_stale():
            raise Cancelled
        return finding

    place, before = _place(document, stretch), document.carried
    section = document.read(stretch)
    facts = [*section.standing, *document.inherited(section.cited)]
    claims = [each.claim for each in section.entries if isinstance(each, Link)]
    claims += [
        f.term for each in section.entries if isinstance(each, Directive) for f in each.facts
    ]
    found = placed(document, options.rules, [check_section(section, options.rules, unless_stale)])
    outcome = Outcome(
        place,
        _surroundings(document, stretch),
        before,
        facts,
        section.cited,
        frozenset(symbol for claim in claims for symbol in symbols_with_basis(claim)),
        document.carried,
        document.serial - place.serial,
        list(legacies_of(section)),
        found,
    )
    document.pass_on(outcome.legacies)
    return Located(outcome, place, facts)
