"""What a proof script leaves behind: hypotheses, and the blocks that a handout prints."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from enum import StrEnum
from typing import Any, NamedTuple

from derive.terms.logic import end_to_end
from derive.terms.operators import Op
from derive.terms.term import Term, joined


class Text(NamedTuple):
    """Prose in English and, optionally, in French. Formulas go between dollar signs."""

    en: str
    fr: str = ""

    def __call__(self, language: str) -> str:
        return self.fr if language == "fr" and self.fr else self.en


Prose = str | Text
Words = tuple[str | Term, ...]
Passage = Mapping[str, Words]  # by language


class Kind(StrEnum):
    """Why a hypothesis is there. The first six are also the kinds of a declaration's display."""

    LAW = "law"
    DEFINITION = "definition"
    DATA = "data"
    THEOREM = "theorem"
    ASSUMPTION = "assumption"
    CASE = "case"  # the assumption of a `with` block
    DOMAIN = "domain"  # what the definition of `subject` needs in order to mean something
    STANDING = "standing"  # a symbol's own condition, which every user must meet
    BACKGROUND = "background"  # the same, once the symbol is out of sight
    LEMMA = "lemma"  # a result that was used: its own hypotheses stand beside it
    POINT = "point"  # `subject` stands for its value where this holds


ASSUMED = frozenset({Kind.ASSUMPTION, Kind.CASE})
DECLARED = ASSUMED | {Kind.LAW, Kind.DEFINITION, Kind.DATA, Kind.THEOREM}


@dataclass(frozen=True)
class Hypothesis:
    """Something that a theorem takes without proving it."""

    kind: Kind
    term: Term
    origin: Display | None = field(default=None, compare=False)  # as it was first written
    subject: Term | None = None


@dataclass(frozen=True)
class Row:
    """One line of a display: a relation, or the next link of a chain."""

    relation: Term
    continues: bool = False
    why: Passage | None = None
    blank: bool = False
    cites: tuple[Recall, ...] = ()  # the borrowed results that it is the first to need


class Accuracy(NamedTuple):
    small: Term
    order: int


@dataclass(eq=False)
class Display:
    kind: str  # step, result, solution, or the kind of a declaration
    derivation: str
    title: Text  # of that derivation
    lead: Passage | None
    rows: list[Row] = field(default_factory=list)
    name: Text | None = None
    is_headline: bool = False
    accuracy: Accuracy | None = None  # of an approximation
    conditions: tuple[Term, ...] = ()  # those that its proof needed, and that must be printed
    premises: tuple[Display, ...] = ()  # of a result: the declarations that it rests on
    givens: tuple[Term, ...] = ()  # what its derivation started from

    @property
    def statement(self) -> Term:
        whole = joined(Op.AND, [row.relation for row in self.rows])
        return end_to_end(whole) if len(self.rows) > 1 else whole

    @property
    def is_declared(self) -> bool:
        return self.kind in DECLARED


@dataclass(frozen=True)
class Paragraph:
    text: Passage


@dataclass(frozen=True)
class Recall:
    """A result of another derivation, as it is used here."""

    source: Display
    statement: Term
    where: tuple[tuple[Term, Term], ...] = ()


@dataclass(frozen=True, eq=False)
class Figure:
    id: str
    caption: Passage
    description: Text
    draw: Callable[[Any, str], None]


Block = Paragraph | Display | Recall | Figure
