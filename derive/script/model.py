"""What a proof script leaves behind: results, and the blocks that a handout prints."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from derive.steps import Step, explain
from derive.terms.term import Term


class Text(NamedTuple):
    """Prose in English and, optionally, in French. Formulas go between dollar signs."""

    en: str
    fr: str = ""

    def __call__(self, language: str) -> str:
        return self.fr if language == "fr" and self.fr else self.en


Prose = str | Text
Words = tuple[str | Term, ...]
Passage = Mapping[str, Words]  # by language


class StepError(AssertionError):
    """A step of a proof script that is not proved."""

    def __init__(self, path: str, step: Step) -> None:
        sentence = explain(step.judgement, "en")
        super().__init__(
            f"{path}:{step.line}: {step.status}: {step.read_as() or step.source}\n  {sentence}"
        )


class ScriptError(ValueError):
    """A use of the API that makes no sense, whatever the mathematics."""


@dataclass(frozen=True, eq=False)
class Premise:
    """Something declared rather than proved."""

    kind: str  # law, definition, assumption, data or theorem
    term: Term
    origin: Display  # where it was declared, before any substitution


@dataclass(frozen=True, eq=False, repr=False)
class Result:
    """A proved or declared statement, with all that it rests on. `Derivation.use` takes it."""

    _statement: Term
    _premises: tuple[Premise, ...]
    _functions: Mapping[Term, tuple[Term, ...]]
    _constants: frozenset[Term]  # the symbols whose derivatives its proof took to be zero
    _standing: tuple[Term, ...]  # the conditions that its symbols were declared with
    _display: Display
    _proved: bool = True

    def __repr__(self) -> str:
        return f"<Result of {self._display.derivation}: {self._statement!r}>"

    def value(self, **values: Any) -> Any:
        """The right side, for numbers or NumPy arrays: `orbit.value(p=1, e=0.5, theta=angles)`."""
        from derive.script.numeric import evaluate

        return evaluate(self._statement, values)


@dataclass(frozen=True)
class Row:
    """One line of a display: a relation, or the next link of a chain."""

    relation: Term
    continues: bool = False
    why: Passage | None = None
    blank: bool = False


@dataclass(eq=False)
class Display:
    kind: str  # step, result, or the kind of a premise
    derivation: str
    title: Text  # of that derivation
    lead: Passage | None
    rows: list[Row] = field(default_factory=list)
    conditions: tuple[Term, ...] = ()
    premises: tuple[Premise, ...] = ()
    givens: tuple[Term, ...] = ()  # of a result: what its derivation started from


@dataclass(frozen=True)
class Paragraph:
    text: Passage


@dataclass(frozen=True)
class Recall:
    """A result of another derivation, as it is used here."""

    source: Display
    statement: Term


@dataclass(frozen=True, eq=False)
class Figure:
    id: str
    caption: Passage
    description: Text
    draw: Callable[[Any, str], None]


Block = Paragraph | Display | Recall | Figure
