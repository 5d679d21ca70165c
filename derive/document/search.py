"""The small sets of facts from which a claim might follow, likeliest first.

A symbol is loose while it cannot cancel and only one of the formulas mentions it. The search adds
facts until no symbol is loose. Sets of symbols are integers, with a bit for each.
"""

from __future__ import annotations

import heapq
import math
from collections.abc import Iterable, Iterator, Mapping
from itertools import count, islice
from typing import NamedTuple

from derive.document.discourse.links import Link
from derive.document.facts import Fact
from derive.document.letters import differentiated, lone_symbols, one_sided, rates_in
from derive.document.model.binders import COSTLY
from derive.document.scope import FactsInForce
from derive.meaning.scope import symbols_with_basis
from derive.terms.numerals import has_decimal
from derive.terms.operators import Op
from derive.terms.term import ZERO, Term, free_symbols, make

MOST_EXPANSIONS, MOST_BRANCHES, MOST_FACTS_USED = 30, 4, 10


class Letters(NamedTuple):
    all: int
    needed: int  # by a fact, from the other formulas
    rates: int  # the derivatives that it gives a value to
    subject: int


class Offer(NamedTuple):
    fact: Fact
    price: float
    letters: Letters


class Choice(NamedTuple):
    cost: float
    order: int
    facts: tuple[Fact, ...]
    price: float  # of the facts alone
    seen: int
    loose: int
    doubtful: int  # on one side of the claim alone, but more than once


class Search:
    def __init__(self) -> None:
        self._bits: dict[Term, int] = {}
        self._letters: dict[Fact, Letters] = {}
        self._order = count()

    def _mask(self, symbols: Iterable[Term]) -> int:
        return sum({self._bits.setdefault(symbol, 1 << len(self._bits)) for symbol in symbols})

    def _rates(self, symbols: Iterable[Term]) -> int:
        return self._mask(make(Op.DIFFERENTIAL, symbol) for symbol in symbols)

    def _letters_of(self, fact: Fact) -> Letters:
        if fact not in self._letters:
            rates, defined = (
                self._rates(rates_in(fact.term)),
                self._rates(filter(None, [fact.subject])),
            )
            needed = self._mask(one_sided(fact.term) - rates_in(fact.term)) | rates
            self._letters[fact] = Letters(
                self._mask(fact.symbols) | rates,
                needed,
                defined,
                self._mask(filter(None, [fact.subject])),
            )
        return self._letters[fact]

    def sets(
        self, claim: Term, prices: Mapping[Fact, float], dearest: float
    ) -> Iterator[tuple[Fact, ...]]:
        moving = self._mask(differentiated(claim))
        pool = [Offer(fact, price, self._letters_of(fact)) for fact, price in prices.items()]
        is_a_number = not free_symbols(claim.args[-1]) and claim.args[-1] != ZERO
        waiting, met = [self._start(claim)], set()
        for _ in range(MOST_EXPANSIONS):
            if not waiting:
                return
            choice = heapq.heappop(waiting)
            if (not choice.loose and choice.doubtful.bit_count() <= 2) or _has_a_zero(choice):
                yield choice.facts
            offers = (
                each
                for each in _bearing_on(choice, pool, is_a_number)
                if choice.price + each.price <= dearest
            )
            children = sorted(self._with(choice, each, moving) for each in offers)
            for child in islice(
                (each for each in children if _belong_together(each.facts)), MOST_BRANCHES
            ):
                if (key := frozenset(child.facts)) not in met:
                    met.add(key)
                    heapq.heappush(waiting, child)

    def _start(self, claim: Term) -> Choice:
        bound = [node.args[1] for node in claim if node.op is Op.INTEGRAL]
        seen = self._mask([*symbols_with_basis(claim), *bound]) | self._rates(differentiated(claim))
        lone = self._mask(lone_symbols(claim))
        return Choice(0, 0, (), 0, seen, lone, self._mask(one_sided(claim)) & ~lone)

    def _with(self, choice: Choice, offer: Offer, moving: int) -> Choice:
        letters, price = offer.letters, choice.price + offer.price
        given, new = letters.all | letters.rates, letters.needed & ~choice.seen
        loose, doubtful = choice.loose & ~given, choice.doubtful & ~given
        if not letters.all & moving:
            loose |= new
        elif not letters.subject & moving:  # a derivative may remove its constants
            doubtful |= new
        cost = price + 1.0 * loose.bit_count() + 0.5 * doubtful.bit_count()
        facts = (*choice.facts, offer.fact)
        return Choice(cost, next(self._order), facts, price, choice.seen | given, loose, doubtful)


def _is_zero(fact: Fact) -> bool:
    return (
        fact.term.args[-1] == ZERO
        and fact.term.args[0].op in (Op.SYM, Op.DERIV)
        and len(fact.symbols) <= 2
    )


def _has_a_zero(choice: Choice) -> bool:
    """After which a loose factor may cancel."""
    return len(choice.facts) > 0 and _is_zero(choice.facts[-1]) and choice.loose.bit_count() <= 2


def _bearing_on(choice: Choice, pool: list[Offer], is_a_number: bool) -> list[Offer]:
    """The facts that mention the rarest loose symbol; or without any, those that bring in little."""
    if len(choice.facts) >= MOST_FACTS_USED:
        return []
    pool = [each for each in pool if each.fact not in choice.facts]
    if not choice.loose:
        near = (each for each in pool if each.letters.all & choice.seen)
        return [each for each in near if (each.letters.needed & ~choice.seen).bit_count() <= 3]
    lowest = choice.loose & -choice.loose
    defining = [each for each in pool if each.letters.subject == lowest]
    if (
        is_a_number
        and choice.facts
        and any(each.fact.is_value and not each.fact.is_retired for each in defining)
    ):
        return defining  # a numerical application uses the data
    zeros = [each for each in pool if _is_zero(each.fact) and not each.letters.all & ~choice.seen]
    return [
        each for each in pool if (each.letters.all | each.letters.rates) & lowest or each in zeros
    ]


def _belong_together(facts: tuple[Fact, ...]) -> bool:
    """Not a slip with its source, nor a fact with another form or another case of itself."""
    *others, last = facts
    if any(fact.against and all(each in facts for each in fact.against) for fact in facts):
        return False
    return not any(_are_versions(each, last) or _are_cases(each, last) for each in others)


def _are_versions(one: Fact, other: Fact) -> bool:
    if one.serial == other.serial and one.term.args[0] == other.term.args[0]:
        return one.is_derived or other.is_derived
    pairs = ((one, other), (other, one))
    return one.symbols == other.symbols and any(
        [each.term for each in new.grounds] == [old.term] for new, old in pairs
    )


def _are_cases(one: Fact, other: Fact) -> bool:
    """t = 0 and t = T"""
    is_short = not (one.term.args[-1].args or other.term.args[-1].args)
    return is_short and one.term.args[0] == other.term.args[0]


def prices_for(link: Link, facts: FactsInForce) -> dict[Fact, float]:
    """How unlikely it is that the author had each equation in mind."""
    found = {}
    for fact in facts.usable_for(link):
        if fact.is_equation and _is_of_use(fact, link):
            distance = (
                0 if fact.is_standing or fact.label in link.cited else link.serial - fact.serial
            )
            is_at_hand = fact.is_value or fact in facts.previous or not distance
            found[fact] = (
                (0.3 if is_at_hand else 0.7)
                + 0.25 * math.log1p(distance) * (0.3 if fact.is_value else 1)
                + 0.5 * (fact.is_inherited and distance > 0)
                + 1.5 * fact.is_retired
                + 1.2 * (fact.serial == link.serial and fact.term.args[-1] == link.claim.args[0])
            )
    return found


def _is_of_use(fact: Fact, link: Link) -> bool:
    claim = link.claim
    is_measured = fact.is_value and fact.term.has(Op.UNIT)
    if (
        is_measured
        and all(map(free_symbols, claim.args))
        and not (claim.has(Op.UNIT) or has_decimal(claim))
    ):
        return False
    if fact.term.has(Op.ANTIDERIVATIVE):
        return claim.has(Op.ANTIDERIVATIVE, Op.DERIV) or fact.subject in link.symbols
    is_costly = fact.term.has(*COSTLY)
    return not is_costly or fact.subject in link.symbols or claim.has(*COSTLY)
