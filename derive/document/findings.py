"""What a step is found to be, before it is placed in the source."""

from __future__ import annotations

from dataclasses import dataclass

from derive.document.facts import Fact
from derive.document.repair.repair import Repair
from derive.kernel.judgement import Judgement, Status, undecided
from derive.kernel.reasons import Reason
from derive.steps import Edit
from derive.terms.term import Term


@dataclass(frozen=True)
class Finding:
    judgement: Judgement
    claim: Term | None  # as it was read
    facts: tuple[Fact, ...] = ()
    repair: Repair | None = None
    rule: str | None = None
    is_suspect: bool = False
    misconception: str | None = None
    hint: str = ""  # for the blank in the wording of the misconception
    is_loose: bool = False  # it holds with a unit left out, or an angle in degrees
    is_trusted: bool = True  # later steps may rest on it
    edit: Edit | None = None  # that makes the repair

    @property
    def is_blamed(self) -> bool:
        return self.judgement.refuted or self.is_suspect


def assumed(claim: Term | None, reason: Reason = Reason.PREMISE, detail: str = "") -> Finding:
    return Finding(Judgement(Status.ASSUMED, reason, detail=detail), claim)


def left_open(claim: Term, reason: Reason, detail: str = "") -> Finding:
    return Finding(undecided(reason, detail), claim)
