"""A corrected form of a wrong step."""

from __future__ import annotations

from dataclasses import dataclass

from derive.terms.term import Term


@dataclass(frozen=True)
class Repair:
    claim: Term
    kind: str
    wrong: Term  # the part to underline
    side: int | None  # the side that changed; None for the whole relation
