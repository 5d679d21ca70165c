"""One link of a chain with its surroundings, the case against it, and what it is found to be."""

from __future__ import annotations

from dataclasses import dataclass
from enum import Enum, auto

from derive.document.cues import Cue
from derive.document.facts import Fact
from derive.document.repair import Repair
from derive.document.statements import Statement
from derive.document.trial import Outcome
from derive.kernel.judgement import Judgement, Status
from derive.kernel.reasons import Reason
from derive.terms.term import Term, free_symbols

DERIVING = (Cue.RUN, Cue.ARROW, Cue.CONSEQUENCE)


class Role(Enum):
    FIRST = auto()  # a statement's first link
    INNER = auto()  # a later link on the same line
    ROW = auto()  # a link that starts its line with the relation sign


@dataclass
class Link:
    claim: Term
    role: Role
    statement: Statement
    previous: list[Fact]  # the statement before, if this one may follow from it alone
    doubtful: bool  # something just before could not be read

    @property
    def cue(self) -> Cue:
        return self.statement.cue

    @property
    def symbols(self) -> set[Term]:
        return set(free_symbols(self.claim))


@dataclass
class Accusation:
    outcome: Outcome
    repair: Repair | None = None


@dataclass
class Finding:
    outcome: Outcome
    repair: Repair | None = None
    trusted: bool = True  # later steps may rest on it

    @property
    def judgement(self) -> Judgement:
        return self.outcome.judgement


def assumed(claim: Term, reason: Reason = Reason.PREMISE, detail: str = "") -> Finding:
    return Finding(Outcome(Judgement(Status.ASSUMED, reason, detail=detail), claim))
