"""A formula recalled wrongly: it looks like a premise, but its dimensions give it away."""

from __future__ import annotations

from derive.document.edits import edits
from derive.document.facts import Fact
from derive.document.link import Accusation
from derive.document.repair import Repair
from derive.document.trial import Trial
from derive.meaning.dimensions import Dimensions
from derive.terms.operators import Op
from derive.terms.term import Term, free_symbols

FEWEST_COLLAPSED = 3


class Memory:
    """The equations of the whole document so far, and the dimensions that they imply."""

    def __init__(self) -> None:
        self.dimensions = Dimensions()
        self.by_symbols: dict[frozenset[Term], list[Fact]] = {}

    def _collapses(self, relation: Term) -> bool:
        """Whether the relation would make several quantities pure numbers at a stroke."""
        before, after = self.dimensions, self.dimensions.copy()
        if after.accept(relation):
            return True
        if len(after.solved) == len(before.solved):
            return False
        lost = [
            symbol
            for symbol in after.solved
            if after.is_pure(symbol) and not before.is_pure(symbol)
        ]
        return sum(symbol in before.solved for symbol in lost) + 1 >= FEWEST_COLLAPSED

    def remember(self, fact: Fact) -> None:
        if fact.term.op == Op.EQ and len(fact.symbols) >= 3 and not fact.term.has(Op.UNIT):
            if len(self.dimensions.solved) > 150:  # symbols have long since changed their meanings
                self.dimensions = Dimensions()
            if not self._collapses(fact.term):
                self.dimensions.accept(fact.term)
                self.by_symbols[fact.symbols] = [fact, *self.by_symbols.get(fact.symbols, [])[:4]]

    def explains(self, claim: Term, against: list[Fact], trial: Trial) -> bool:
        """Whether another section's version of one of these facts would make the claim hold."""
        for fact in against:
            rest = [other for other in against if other is not fact]
            rivals = [
                rival
                for rival in self.by_symbols.get(fact.symbols, ())
                if rival.section != trial.section and rival.term != fact.term
            ]
            if fact.section != trial.section and any(
                trial.holds(claim, [rival, *rest]) for rival in rivals[:3]
            ):
                return True
        return False

    def misquoted(self, claim: Term, trial: Trial) -> Accusation | None:
        earlier = self.by_symbols.get(frozenset(free_symbols(claim)))
        if not earlier or claim.op != Op.EQ or not self._collapses(claim):
            return None
        for edit in edits(claim.args[1], [])[:150]:
            candidate = Term(Op.EQ, (claim.args[0], edit.result))
            if edit.kind in ("exponent", "inverted", "root") and not self._collapses(candidate):
                for fact in earlier:
                    if (
                        trial.holds(candidate, [fact])
                        and (outcome := trial.decide(claim, [fact])).judgement.refuted
                    ):
                        return Accusation(outcome, Repair(candidate, edit.kind, edit.old, 1))
        return None
