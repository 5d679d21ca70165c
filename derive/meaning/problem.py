"""The typed problem: all that the kernel is told."""

from __future__ import annotations

from dataclasses import dataclass
from enum import Enum, auto
from typing import NamedTuple

from derive.meaning.gaps import blind_spot_in
from derive.meaning.scope import Scope
from derive.terms.term import Term


class Extent(Enum):
    """Where a given holds."""

    EVERYWHERE = auto()  # for all values of the variables, so it may be differentiated
    AT_A_POINT = auto()  # at the point under study, and has no derivative
    ELSEWHERE = auto()  # a formula for a function that is only taken at other points
    APPROXIMATELY = auto()


class Given(NamedTuple):
    relation: Term  # holds no `and`, no ± and no declaration
    extent: Extent = Extent.EVERYWHERE
    origin: int | None = None  # its place among the givens as stated; None if nobody stated it


@dataclass(frozen=True)
class Problem:
    claim: Term
    givens: tuple[Given, ...]
    scope: Scope
    is_ill_sorted: bool = False  # it adds a vector to a number, say
    unsupported: str = ""  # notation that has a sort, but that the kernel cannot be given
    written: tuple[Term, ...] = ()  # the givens with their declarations, then the claim
    absorbed: tuple[int, ...] = ()  # the origins of the givens that were put into the others
    identifies: bool = False  # the givens are identities in which coefficients are to be matched

    @property
    def blind_spot(self) -> str:
        """What the notation says and the givens do not. It bars a refutation."""
        return blind_spot_in(self.written, self.scope) if self.written else ""

    @property
    def relations(self) -> list[Term]:
        return [*(given.relation for given in self.givens), self.claim]
