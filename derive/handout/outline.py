"""A handout's content in reading order, numbered, before any format is chosen."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

from derive.meaning.dimensions import dimension_of
from derive.script.course import Chapter, Course, Quantity
from derive.script.derivation import Derivation
from derive.script.model import Block, Display, Figure, Kind, Paragraph, Recall, Text
from derive.terms.operators import BINDERS, Op
from derive.terms.term import Term, free_symbols

_SHORT = 12  # nodes
_DIMENSION_LETTERS = {"kg": "M", "m": "L", "s": "T", "A": "I", "K": "Θ", "mol": "N", "cd": "J"}


@dataclass
class Section:
    derivation: Derivation
    number: str
    blocks: list[Block] = field(default_factory=list)


@dataclass
class Part:
    chapter: Chapter
    sections: list[Section] = field(default_factory=list)
    figures: list[Figure] = field(default_factory=list)  # those before its first section


class Outline:
    def __init__(self, derivations: Sequence[Derivation]) -> None:
        self.parts: list[Part] = []
        self.numbers: dict[Display | Figure, str] = {}
        blocks = (block for each in derivations for block in each._blocks)
        self._cited = {block.source for block in blocks if isinstance(block, Recall)}
        for chapter, members in _chapters(derivations).items():
            self.parts.append(self._numbered(chapter, members))
        for section in self.sections:
            section.blocks = [each for each in section.blocks if not self._is_cited_later(each)]
        courses = [part.chapter._course for part in self.parts if part.chapter._course]
        self.course: Course | None = courses[0] if courses else None
        self.title = self.course._title if self.course else self.parts[0].chapter._title

    @property
    def sections(self) -> list[Section]:
        return [section for part in self.parts for section in part.sections]

    @property
    def displays(self) -> list[Display]:
        return [each for each in self.numbers if isinstance(each, Display)]

    @cached_property
    def named(self) -> list[Display]:
        return [each for each in self.displays if each.name]

    @property
    def figures(self) -> list[Figure]:
        return [each for each in self.numbers if isinstance(each, Figure)]

    def _numbered(self, chapter: Chapter, derivations: list[Derivation]) -> Part:
        part, equations, figures = Part(chapter), 0, 0
        entries: list[tuple[int, Derivation | Figure]] = [
            (each._place, each) for each in derivations
        ]
        for _, entry in sorted([*entries, *chapter._figures.items()], key=lambda pair: pair[0]):
            if isinstance(entry, Figure):
                figures += 1
                self.numbers[entry] = f"{chapter._number}.{figures}"
                (part.sections[-1].blocks if part.sections else part.figures).append(entry)
            else:
                part.sections.append(
                    Section(
                        entry, f"{chapter._number}.{len(part.sections) + 1}", list(entry._blocks)
                    )
                )
                for block in entry._blocks:
                    if isinstance(block, Display) and self._has_a_number(block):
                        equations += 1
                        self.numbers[block] = f"{chapter._number}.{equations}"
        return part

    def _has_a_number(self, display: Display) -> bool:
        is_passing = display.kind in ("step", "solution") or is_inline(display)
        return not is_passing or display in self._cited or display.name is not None

    def _is_cited_later(self, block: Block) -> bool:
        """A result of this handout is cited where it is needed. Any other is quoted."""
        return isinstance(block, Recall) and block.source in self.numbers and not block.where

    def recalled(self, section: Section) -> list[Display]:
        """The named formulas that it borrows, which its prose may mention."""
        sources = (each.source for each in section.derivation._blocks if isinstance(each, Recall))
        return [each for each in dict.fromkeys(sources) if each.name and each in self.numbers]

    def summary(self, part: Part) -> list[Display]:
        blocks = (block for section in part.sections for block in section.blocks)
        return [b for b in blocks if isinstance(b, Display) and b.kind == "result" and b.name]

    @property
    def headlines(self) -> list[Display]:
        return [display for display in self.displays if display.is_headline]

    def quantities(self) -> list[Quantity]:
        """The declared symbols that the handout uses."""
        blocks = (block for section in self.sections for block in section.blocks)
        used = {
            symbol
            for block in blocks
            for term in formulas_of(block)
            for symbol in free_symbols(term)
        }
        return [
            each
            for each in (self.course._quantities.values() if self.course else ())
            if each.symbol in used
        ]

    def declarations(self) -> list[tuple[Display, list[Display]]]:
        """Each thing declared, here or in a chapter left out, with the results that rest on it."""
        results = [display for display in self.displays if display.kind == "result"]
        declared = [display for display in self.displays if display.is_declared]
        premises = (each for r in results for each in r.premises if not is_inline(each))
        origins = dict.fromkeys([*declared, *premises])
        return [(origin, [r for r in results if origin in r.premises]) for origin in origins]

    def runs(self, results: list[Display]) -> list[tuple[Display, Display]]:
        """The first and last of each stretch of consecutive results."""
        order = [display for display in self.displays if display.kind == "result"]
        found: list[tuple[Display, Display]] = []
        for result in results:
            if found and order.index(result) == order.index(found[-1][1]) + 1:
                found[-1] = found[-1][0], result
            else:
                found.append((result, result))
        return found


def _chapters(derivations: Sequence[Derivation]) -> dict[Chapter, list[Derivation]]:
    """Derivations with no chapter get one for each file."""
    written = dict.fromkeys(each._chapter for each in derivations if each._chapter)
    chapters = {
        chapter: [each for each in derivations if each._chapter is chapter]
        for chapter in sorted(written, key=lambda chapter: chapter._number)
    }
    loose = [each for each in derivations if not each._chapter]
    for path in dict.fromkeys(each._path for each in loose):
        number = max((chapter._number for chapter in chapters), default=0) + 1
        chapter = Chapter(number, Text(Path(path).stem.replace("_", " ").capitalize()))
        chapters[chapter] = [each for each in loose if each._path == path]
    return chapters


def formulas_of(block: Block) -> list[Term]:
    if isinstance(block, Display):
        return [*(row.relation for row in block.rows), *block.conditions]
    if isinstance(block, Paragraph):
        return [part for words in block.text.values() for part in words if isinstance(part, Term)]
    return [block.statement] if isinstance(block, Recall) else []


def dimension_latex(quantity: Quantity) -> str:
    exponents = {
        key.data: n
        for key, n in ((quantity.unit and dimension_of(quantity.unit, [])) or {}).items()
    }
    parts = [
        rf"\mathsf{{{letter}}}" + (f"^{{{exponents[base]}}}" if exponents[base] != 1 else "")
        for base, letter in _DIMENSION_LETTERS.items()
        if base in exponents
    ]
    return r"\,".join(parts).replace(r"\mathsf{Θ}", r"\Theta") or ("1" if quantity.unit else "")


def is_short(formula: Term) -> bool:
    """Whether it can stand in a line of text."""
    return formula.size <= _SHORT and not formula.has(*BINDERS, Op.COLUMN, Op.MATRIX)


def is_inline(display: Display) -> bool:
    return display.kind == Kind.CASE and is_short(display.rows[0].relation)
