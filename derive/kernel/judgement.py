"""What the kernel answers. Data only: wording belongs to the reports."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum

from derive.kernel.reasons import Reason
from derive.terms.term import Term


class Status(StrEnum):
    """The outcome of one step."""

    PROVED = "proved"
    CONDITIONAL = "conditional"
    REFUTED = "refuted"
    UNDECIDED = "undecided"
    ASSUMED = "assumed"
    UNREADABLE = "unreadable"


class Method(StrEnum):
    """What a proof or a refutation trusts."""

    CERTIFICATE = "certificate"
    Z3 = "z3"
    BALLS = "ball arithmetic"
    SYMPY_LIMIT = "SymPy limit"
    DIMENSIONS = "dimensions"
    SERIES = "series"


@dataclass(frozen=True)
class Judgement:
    status: Status
    reason: Reason
    method: Method | None = None
    detail: str = ""  # for the blank in the reason's wording
    fault: str = ""  # of an unreadable formula: the key of its wording
    conditions: tuple[Term, ...] = ()
    point: Mapping[Term, str] = field(default_factory=dict)
    sides: tuple[str, ...] = ()  # the values of the two sides at the point

    remainder: Term | None = None  # of an approximation: the o(…) that it was shown to leave out
    needs: tuple[int, ...] = ()  # the origins of the givens that a proof needed
    constants: tuple[Term, ...] = ()  # the undeclared symbols that a proof held constant

    @property
    def holds(self) -> bool:
        return self.status in (Status.PROVED, Status.CONDITIONAL)

    @property
    def refuted(self) -> bool:
        return self.status is Status.REFUTED


def undecided(reason: Reason, detail: str = "") -> Judgement:
    return Judgement(Status.UNDECIDED, reason, detail=detail)


class GiveUp(Exception):
    """The kernel stops short of an answer, for a reason that it can state."""

    def __init__(self, reason: Reason, detail: str = "") -> None:
        super().__init__(reason, detail)
        self.reason, self.detail = reason, detail

    @property
    def judgement(self) -> Judgement:
        return undecided(self.reason, self.detail)


def unsupported(what: str) -> GiveUp:
    return GiveUp(Reason.UNSUPPORTED, what)
