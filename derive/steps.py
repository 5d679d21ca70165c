"""The record of one checked step, which scripts and documents both produce."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field
from fractions import Fraction
from typing import NamedTuple

from derive.kernel.judgement import Judgement, Status
from derive.kernel.reasons import Reason
from derive.locales.messages import say
from derive.notation.printing.latex import latex
from derive.notation.printing.markdown import markdown_text
from derive.notation.printing.plain import plain
from derive.terms.operators import Op
from derive.terms.term import Span, Term


class Edit(NamedTuple):
    start: int  # an offset in the source
    old: str
    new: str

    @property
    def span(self) -> Span:
        return self.start, self.start + len(self.old)


@dataclass(frozen=True, slots=True)
class Fix:
    """A corrected right side, itself proved."""

    text: str  # in the author's notation
    kind: str  # a key of the message catalogue: sign, factor, exponent, ...
    edit: Edit | None = None  # that makes it, where one is sure


@dataclass(frozen=True, slots=True)
class Step:
    line: int
    end_line: int
    column: int
    source: str
    judgement: Judgement
    claim: Term | None = None
    uses: tuple[int, ...] = ()
    fix: Fix | None = None
    marked: tuple[int, int, int] | None = (
        None  # what to underline: a line, from a column to another
    )
    derivation: str = ""
    rule: str | None = None  # that blamed it
    misconception: str | None = None  # a key of the message catalogue
    hint: str = ""  # for the blank in its lesson
    is_suspect: bool = False  # it is probably wrong
    is_raised: bool = False  # the settings make an error of this suspicion
    is_known: bool = False  # the baseline records it
    span: Span = (0, 0)  # in a document: the offsets of its source
    blamed: Span = (0, 0)  # and those of what to underline

    @property
    def status(self) -> Status:
        return self.judgement.status

    @property
    def is_open(self) -> bool:
        return self.status in (Status.CONDITIONAL, Status.UNDECIDED, Status.UNREADABLE)

    @property
    def is_unearned(self) -> bool:
        return self.judgement.reason in (Reason.OWN_PREMISE, Reason.GOAL_ASSUMED)

    @property
    def carries_a_slip(self) -> bool:
        return self.judgement.reason is Reason.CARRIES_A_SLIP

    @property
    def is_warning(self) -> bool:
        return (
            self.is_suspect or self.is_unearned or self.judgement.reason == Reason.GAINS_SOLUTIONS
        )

    @property
    def is_blamed(self) -> bool:
        return self.status is Status.REFUTED or self.is_suspect

    @property
    def is_remarkable(self) -> bool:
        return self.status is Status.REFUTED or self.is_open or self.is_warning

    def fails(self, strict: bool) -> bool:
        return not self.is_known and (
            self.status is Status.REFUTED
            or self.is_raised
            or (strict and (self.is_open or self.is_suspect))
        )

    def read_as(self, french: bool = False) -> str:
        return latex(self.claim, french) if self.claim is not None else ""


class Remark(NamedTuple):
    key: str  # of its wording
    line: int = 0
    detail: str = ""


@dataclass
class FileReport:
    path: str
    steps: list[Step] = field(default_factory=list)
    lines: dict[int, str] = field(default_factory=dict)  # the source lines that hold a step
    language: str = "en"
    error: str = ""  # why the file could not be read, or what its script raised
    error_line: int = 0
    goal_reached: bool | None = None  # None without a task
    goal_reason: Remark | None = None
    text: str = ""  # for its page
    file_lines: list[int] = field(default_factory=list)  # of that text, if they are not its own
    headings: list[int] = field(default_factory=list)  # the offsets of its sections

    def fails(self, strict: bool) -> bool:
        missed = strict and self.goal_reached is False
        return missed or any(step.fails(strict) for step in self.steps)


def tally(steps: Iterable[Step]) -> dict[str, int]:
    counts = Counter(step.status for step in steps)
    return {status.value: counts[status] for status in Status}


def _name(term: Term) -> str:
    if term.op == Op.CDOT and term.args[1].op == Op.BASIS:
        return f"{plain(term.args[0])}[{term.args[1].data}]"
    return plain(term)


def counterexample_of(judgement: Judgement) -> dict[str, str] | None:
    if not judgement.refuted:
        return None
    return {_name(term): value for term, value in judgement.point.items()}


def _alike(sides: tuple[str, ...]) -> list[str]:
    """A fraction is hard to compare with a decimal."""
    has_a_decimal = any("." in side for side in sides)
    is_long = [has_a_decimal and bool(re.fullmatch(r"-?\d{1,30}/\d{1,30}", side)) for side in sides]
    return [
        f"{float(Fraction(side)):g}" if long else side
        for side, long in zip(sides, is_long, strict=True)
    ]


def explain(judgement: Judgement, language: str) -> str:
    """One sentence for a person."""
    key, french = judgement.fault or judgement.reason.value, language == "fr"

    def number(text: str) -> str:
        return text.replace(".", ",") if french else text

    sides = dict(zip(("left", "right"), map(number, _alike(judgement.sides)), strict=False))
    if judgement.reason in (Reason.COUNTEREXAMPLE, Reason.LOST_SOLUTION):
        values = counterexample_of(judgement) or {}
        point = (" ; " if french else ", ").join(
            f"{name} = {number(value)}" for name, value in values.items()
        )
        if judgement.reason is Reason.COUNTEREXAMPLE:
            key = (
                ("values" if point else "plain values")
                if len(sides) == 2
                else "fails at"
                if point
                else "false"
            )
        return say(key, language, point=point, **sides)
    conditions = ", ".join(plain(condition, french) for condition in judgement.conditions)
    return say(key, language, detail=judgement.detail, conditions=conditions, **sides)


def step_markdown(claim: Term | None, status: Status, sentence: str) -> str:
    """For a notebook."""
    formula = "" if claim is None else f"$${latex(claim)}$$\n\n"
    return f"{formula}**{status}**" + ("" if sentence == status else f": {markdown_text(sentence)}")
