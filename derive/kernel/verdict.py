"""What the kernel answers. Data only: wording belongs to the reports."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum

from derive.kernel.term import Term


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
class Reason:
    """A key into the message catalogue, and the text for its blank."""

    key: str
    detail: str = ""


@dataclass(frozen=True)
class Judgement:
    status: Status
    reason: Reason
    method: Method | None = None
    conditions: tuple[Term, ...] = ()
    point: Mapping[Term, str] = field(default_factory=dict)
    sides: tuple[str, ...] = ()  # the values of the two sides at the point

    @property
    def holds(self) -> bool:
        return self.status in (Status.PROVED, Status.CONDITIONAL)

    @property
    def refuted(self) -> bool:
        return self.status is Status.REFUTED


def undecided(key: str, detail: str = "") -> Judgement:
    return Judgement(Status.UNDECIDED, Reason(key, detail))


class GiveUp(Exception):
    """The kernel stops short of an answer, for a reason that it can state."""

    def __init__(self, key: str, detail: str = "") -> None:
        super().__init__(key, detail)
        self.reason = Reason(key, detail)


def unsupported(what: str) -> GiveUp:
    return GiveUp("unsupported", what)
