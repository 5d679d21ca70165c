"""The dimensions that a text's formulas imply, though it gives no units."""

from __future__ import annotations

from collections import Counter

from derive.document.facts import Fact
from derive.meaning.dimensions import Dimensions
from derive.terms.operators import Op
from derive.terms.term import Term, free_symbols

FEWEST_COLLAPSED = 3


class Homogeneity:
    def __init__(self) -> None:
        self.known = Dimensions()
        self.laws = Counter[Term]()  # how many formulas each symbol is in
        self._waiting: list[Term] = []

    def note(self, fact: Fact) -> None:
        if (
            fact.term.op is Op.EQ
            and len(fact.symbols) >= 3
            and not (fact.term.has(Op.UNIT) or fact.is_derived or fact.against)
        ):
            self._waiting.append(fact.term)

    def made_pure_by(self, relation: Term) -> list[Term]:
        """The quantities that would have to be pure numbers, for the relation to be homogeneous."""
        for term in self._waiting:
            after, lost = self._with(term)
            if len(lost) + 1 < FEWEST_COLLAPSED or not any(self.laws[each] > 1 for each in lost):
                self.known = after
                self.laws.update(free_symbols(term).keys())
        self._waiting = []
        return self._with(relation)[1]

    def _with(self, relation: Term) -> tuple[Dimensions, list[Term]]:
        after = self.known.copy()
        after.accept(relation)
        added = after.solved.keys() - self.known.solved.keys()
        suspects = [*self.known.solved, *added] if any(self.laws[each] for each in added) else []
        return after, [
            each
            for each in suspects
            if self.laws[each] and after.is_pure(each) and not self.known.is_pure(each)
        ]

    def constraints_of(self, relation: Term) -> int:
        return len(self._with(relation)[0].solved) - len(self.known.solved)
