"""Steps about orders, dots and sequences. No one point can test them, so the kernel does."""

from __future__ import annotations

from collections.abc import Sequence

from derive.document.attempts import Attempt
from derive.document.discourse.links import Link
from derive.document.discourse.reach import FOR_THE_KERNEL_ALONE
from derive.document.facts import Fact
from derive.document.scope import FactsInForce
from derive.meaning.sequences import indices_of
from derive.terms.operators import Op
from derive.terms.term import Term, free_symbols

MOST_FACTS = 5


def direct_attempt(link: Link, scope: FactsInForce) -> Attempt | None:
    """The claim against the newest facts about its sequences and its names."""
    claim = link.claim
    local = [f for f in scope.usable_for(link) if f.part == link.part and f.term.op is Op.EQ]
    local = [f for f in local if not (f.is_retired or f.is_tainted or f.is_derived)]
    kin = _about_its_sequences(claim, local)
    if kin and indices_of([claim, *(fact.term for fact in kin)]):
        return Attempt(claim, [*kin, *_values_in(kin, local)], scope)
    if not claim.has(*FOR_THE_KERNEL_ALONE):
        return None
    formulas = {
        f.subject: f for f in reversed(local) if f.subject in link.symbols and not f.is_value
    }
    return Attempt(claim, list(formulas.values()), scope)


def _stems(term: Term) -> set[str]:
    return {each.data.partition("_")[0] for each in free_symbols(term) if "_" in each.data}


def _values_in(formulas: Sequence[Fact], facts: Sequence[Fact]) -> list[Fact]:
    """The newest value of each of their constants. An index has none."""
    constants = {symbol for fact in formulas for symbol in fact.symbols if "_" not in symbol.data}
    indices = {
        letter for fact in formulas for s in fact.symbols for letter in s.data.partition("_")[2]
    }
    values = {fact.subject: fact for fact in reversed(facts) if fact.is_value}
    return [
        fact
        for name, fact in values.items()
        if name in constants and name and name.data not in indices
    ]


def _about_its_sequences(claim: Term, facts: Sequence[Fact]) -> list[Fact]:
    """`facts` are newest first, and each hides the older ones with the same left side."""
    found: dict[Term, Fact] = {}
    stems = _stems(claim)
    for fact in [*facts, *facts] if stems else ():
        if _stems(fact.term.args[0]) & stems and len(found) < MOST_FACTS:
            found.setdefault(fact.term.args[0], fact)
            stems |= _stems(fact.term)
    return list(found.values())
