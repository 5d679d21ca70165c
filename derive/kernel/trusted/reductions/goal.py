"""A claim under givens, as written, and the questions that it may be reduced to."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace

from derive.kernel.judgement import Judgement, undecided
from derive.kernel.reasons import Reason
from derive.kernel.trusted.attempt import Rigour
from derive.kernel.trusted.cases import weakest
from derive.notation.doubts import Doubts
from derive.notation.printing.plain import plain
from derive.terms.building import TRUE, all_of, equation
from derive.terms.operators import Op
from derive.terms.term import ONE, Term, conjuncts

IGNORED = equation(
    ONE, ONE
)  # in the place of a given that is left out; TRUE, of one that is put to use


@dataclass(frozen=True)
class Goal:
    claim: Term
    givens: tuple[Term, ...]
    rigour: Rigour
    doubts: Doubts
    solver: Callable[[Goal], Judgement]

    @property
    def relations(self) -> list[Term]:
        return [*self.givens, self.claim]

    @property
    def parts(self) -> list[Term]:
        """Each relation of the givens."""
        return [part for given in self.givens for part in conjuncts(given)]

    def has(self, *ops: Op) -> bool:
        return self.claim.has(*ops) or any(given.has(*ops) for given in self.givens)

    def ask(
        self, claim: Term, change: Callable[[Term], Term] | None = None, also: Iterable[Term] = ()
    ) -> Judgement:
        """Another claim, with `change` made to each relation of the givens, and more of them."""
        changed = [
            conjuncts(all_of(map(change, conjuncts(given)))) if change else [given]
            for given in self.givens
        ]
        givens = (*map(all_of, changed), *also)
        found = self.solver(replace(self, claim=claim, givens=givens))
        absorbed = (place for place, parts in enumerate(changed) if TRUE in parts)
        needs = {*absorbed, *(each for each in found.needs if each < len(changed))}
        return replace(found, needs=tuple(sorted(needs))) if found.holds else found

    def each(self, claims: Iterable[Term]) -> Judgement:
        return weakest([self.ask(claim) for claim in claims])


def without_refuting(judgement: Judgement, blind_spot: str) -> Judgement:
    """For a question that says less than the goal's givens do."""
    return undecided(Reason.BLIND, blind_spot) if judgement.refuted else judgement


def at_point(judgement: Judgement, values: Mapping[Term, Term]) -> Judgement:
    """A refutation that was found with these values put in."""
    shown = {symbol: plain(value) for symbol, value in values.items()}
    return replace(judgement, point={**shown, **judgement.point})


def is_void(judgement: Judgement) -> bool:
    """Whether its case has no point at which everything is defined."""
    return judgement.reason in (Reason.CONTRADICTORY, Reason.UNDEFINED)
