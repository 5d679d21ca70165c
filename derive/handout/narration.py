"""A section as a lecturer would tell it: each formula with its lead-in, and what it draws on."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import chain

from derive.handout.outline import Section, is_inline, is_short
from derive.handout.writers import Writer
from derive.script.model import Block, Display, Figure, Kind, Paragraph, Passage, Recall, Row
from derive.terms.logic import is_chain
from derive.terms.operators import RELATIONS, Op
from derive.terms.term import Term, conjuncts, joined

_GAP = Term(Op.ELLIPSIS)


@dataclass
class Line:
    """A row of a display, as LaTeX, cut before its relation sign."""

    left: str
    right: str
    why: str = ""
    is_blank: bool = False


@dataclass
class Item:
    """One block, with its words in the writer's format."""

    kind: str  # paragraph, sentence, formula or figure
    text: str = ""
    lines: Sequence[Line] = ()
    target: Display | Figure | None = None  # if it has a number
    tag: str = ""  # the kind of a declaration
    note: str = ""
    conditions: str = ""
    is_boxed: bool = False


def narrated(section: Section, writer: Writer) -> list[Item]:
    narrator = _Narrator(writer, writer.outline.recalled(section))
    return list(map(narrator.item, section.blocks, [None, *section.blocks]))


def is_left_blank(block: Block | None) -> bool:
    return isinstance(block, Display) and any(row.blank for row in block.rows)


class _Narrator:
    def __init__(self, writer: Writer, names: list[Display]) -> None:
        self.w, self._unmentioned = writer, names
        self._mentioned: list[Display] = []

    def item(self, block: Block, before: Block | None) -> Item:
        if isinstance(block, Figure):
            return Item("figure", target=block)
        if isinstance(block, Paragraph):
            return Item("paragraph", self._prose(block.text))
        if isinstance(block, Recall):
            return Item("formula", self._quotation(block), [Line("", self.w.tex(block.statement))])
        if block not in self.w.outline.numbers and is_inline(block):
            text = f"{self._lead(block, before)} {self.w.formula(block.rows[0].relation)}."
            return Item("sentence", text)
        return self._display(block, before)

    def _display(self, display: Display, before: Block | None) -> Item:
        w, is_boxed = self.w, display.kind == "result"
        lead = self._lead(display, before)
        gives_it_away = is_boxed and is_left_blank(before)
        lines = [self._line(row, gives_it_away) for row in display.rows]
        notes = [self._using(display.rows[0]), "" if is_boxed else w.conditions(display)]
        self._unmentioned += [display] if display.name else []
        kind = Kind.ASSUMPTION if display.kind == Kind.CASE else display.kind
        return Item(
            "formula",
            lead,
            lines,
            target=display if display in w.outline.numbers else None,
            tag=w.say(kind) if display.is_declared else "",
            note=w.text(" ; " if w.french else "; ").join(filter(None, notes)),
            conditions=w.conditions(display) if is_boxed else "",
            is_boxed=is_boxed,
        )

    def _lead(self, display: Display, before: Block | None) -> str:
        if display.lead:
            return self._prose(display.lead)
        if display.is_declared:
            return self.w.say(f"lead: {display.kind}")
        if sources := self._sources(display.rows[0]):
            return self.w.say("lead: using", sources)
        if not isinstance(before, Display | Recall):
            return self.w.say("lead: first")
        follows_a_step = isinstance(before, Display) and not before.is_declared
        return self.w.say("lead: hence" if follows_a_step else "lead: then")

    def _prose(self, passage: Passage) -> str:
        """A result's name is followed by its number, the first time."""
        text = self.w.prose(passage)
        for display in list(self._unmentioned):
            name = self._pattern(display)
            if found := name.search(text):
                text = f"{text[: found.end()]}{self.w.tie}{self.w.reference(display)}{text[found.end() :]}"
                self._unmentioned.remove(display)
                self._mentioned.append(display)
        return text

    def _pattern(self, display: Display) -> re.Pattern[str]:
        """Its name, unless that begins a longer one: "the orbit" in "the orbit equation"."""
        name, others = self.w.name(display), map(self.w.name, self.w.outline.named)
        longer = [each for each in others if each != name and each.startswith(name)]
        guards = "".join(f"(?!{re.escape(each)})" for each in longer)
        return re.compile(rf"{guards}{re.escape(name)}(?!\w)", re.IGNORECASE)

    def _sources(self, row: Row) -> str:
        """Those that the row needs, and that the prose has not named."""
        numbers = self.w.outline.numbers
        cited = [r for r in row.cites if r.source in numbers and r.source not in self._mentioned]
        self._mentioned += [each.source for each in cited]
        return self.w.listed(list(dict.fromkeys(chain.from_iterable(map(self._citation, cited)))))

    def _citation(self, recall: Recall) -> list[str]:
        may_be_shown = not self.w.blanks or recall.source.is_declared
        if not recall.source.name and may_be_shown and is_short(recall.statement):
            return self.w.parts_of(recall.statement)
        return [self.w.cited(recall.source)]

    def _using(self, row: Row) -> str:
        return self.w.say("using", sources) if (sources := self._sources(row)) else ""

    def _quotation(self, recall: Recall) -> str:
        w = self.w
        values = w.listed(
            [
                w.say("in place of", w.formula(new), other=w.formula(old))
                for old, new in recall.where
            ]
        )
        if recall.source in w.outline.numbers:
            self._mentioned.append(recall.source)
            self._unmentioned = [each for each in self._unmentioned if each is not recall.source]
            return w.say("recall as", values, other=w.cited(recall.source))
        title = w.text(recall.source.title(w.language))
        return w.say("quoted as", values, other=title) if values else w.say("quoted", title)

    def _line(self, row: Row, gives_it_away: bool) -> Line:
        is_blank = self.w.blanks and (row.blank or gives_it_away)
        relation = _blanked(row.relation) if is_blank else row.relation
        text = self.w.tex(relation)
        text = (
            text.replace(r"\cdots", r"\ldots" * (12 // len(conjuncts(relation))))
            if is_blank
            else text
        )
        head = self.w.tex(conjuncts(relation)[0].args[0]) if is_chain(relation) else ""
        if not row.continues:
            return Line(head, text[len(head) :], "", is_blank)
        why = self._prose(row.why) if row.why else ""
        return Line("", text[len(head) :], why or self._using(row), is_blank)


def _blanked(relation: Term) -> Term:
    if relation.op is Op.OR:
        return _blanked(relation.args[0])
    links = conjuncts(relation)[: 1 if is_chain(relation) else None]
    return joined(
        Op.AND,
        [link.with_args((link.args[0], _GAP)) if link.op in RELATIONS else link for link in links],
    )
