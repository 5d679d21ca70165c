"""What a proof owes to the sorts of its symbols, which nobody wrote down: real, or whole."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

from derive.kernel.judgement import Status
from derive.kernel.trusted.attempt import Rigour
from derive.kernel.trusted.readings import judge
from derive.meaning.symbol_sorts import infer_sorts
from derive.notation.doubts import Doubts
from derive.terms.operators import Op
from derive.terms.sorts import Sort
from derive.terms.term import Term, free_symbols, make


class Proof(NamedTuple):
    """A claim with the givens that it needed."""

    claim: Term
    givens: tuple[Term, ...]
    reals: frozenset[Term]

    @classmethod
    def of(cls, claim: Term, needed: Sequence[Term], givens: Sequence[Term]) -> Proof:
        unreal = of_sort(Sort.COMPLEX, [*givens, claim])
        return cls(claim, tuple(needed), frozenset(symbols_in([claim, *needed]) - unreal))

    def substituted(self, mapping: Mapping[Term, Term]) -> Proof:
        if self.reals.isdisjoint(mapping) and self.symbols.isdisjoint(mapping):
            return self
        reals = symbols_in([mapping.get(each, each) for each in self.reals])
        givens = tuple(each.replace(mapping) for each in self.givens)
        return Proof(self.claim.replace(mapping), givens, frozenset(reals))

    @property
    def symbols(self) -> set[Term]:
        return symbols_in([self.claim, *self.givens])

    def fails_for(self, unreal: Collection[Term]) -> frozenset[Term]:
        """The symbols that it took as real, if it does not hold once these are complex."""
        changed = self.reals.intersection(unreal)
        if not changed:
            return changed
        declared = (
            make(Op.COMPLEX, each) for each in sorted(self.symbols, key=repr) if each in unreal
        )
        return frozenset() if _holds(self.claim, (*declared, *self.givens)) else changed

    def wholes(self, givens: Sequence[Term]) -> frozenset[Term]:
        """Those that it may have needed to be whole, of the symbols that are so by inference."""
        declared = {each.args[0] for each in givens if each.op == Op.INTEGER}
        inferred = (of_sort(Sort.INTEGER, [*givens, self.claim]) - declared) & self.symbols
        own = inferred & of_sort(Sort.INTEGER, [*self.givens, self.claim])
        return frozenset(own if own == inferred or _holds(self.claim, self.givens) else inferred)


def symbols_in(terms: Sequence[Term]) -> set[Term]:
    return {symbol for term in terms for symbol in free_symbols(term)}


def of_sort(sort: Sort, relations: Sequence[Term]) -> set[Term]:
    """`relations` are the givens, then the claim."""
    return {symbol for symbol, found in infer_sorts(relations, Doubts()).items() if found is sort}


@lru_cache(maxsize=256)
def _holds(claim: Term, givens: tuple[Term, ...]) -> bool:
    return judge(claim, givens, Rigour.DEFINED).status is Status.PROVED
