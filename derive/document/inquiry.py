"""The attempts to make one step follow from the facts in force, and those that failed."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import chain, islice

from derive.document.approximation import Expansion, expansions
from derive.document.attempts import Attempt
from derive.document.discourse.links import Link, Role
from derive.document.facts import Fact
from derive.document.letters import lone_symbols
from derive.document.model.model import Truth
from derive.document.patterns import direct_attempt
from derive.document.repair.nearby import small_repair
from derive.document.repair.repair import Repair
from derive.document.scope import FactsInForce
from derive.document.search import Search, prices_for
from derive.kernel.judgement import Judgement
from derive.meaning.numbers import is_numerical
from derive.terms.operators import INEQUALITIES, Op
from derive.terms.term import ZERO, Term, free_symbols, make

MOST_ATTEMPTS = {Role.CLAIMED: 8, Role.UNKNOWN: 5, Role.POSED: 3}
DEAREST_FACTS = {Role.CLAIMED: 6.0, Role.UNKNOWN: 4.5, Role.POSED: 3.0}
MOST_WORK = 1_500  # in values of terms


class Inquiry:
    def __init__(
        self, link: Link, scope: FactsInForce, search: Search, claim: Term | None = None
    ) -> None:
        """`claim` is another reading of the link, or another link of its chain."""
        self.link, self.scope, self._search = link, scope, search
        self.claim = claim or link.claim
        self.failures: list[Attempt] = []
        self.partly_true: list[Attempt] = []  # on one branch of a root only
        self.unclear: list[Attempt] = []  # the model could not tell
        self._repairs: dict[Attempt, Repair | None] = {}

    def about(self, claim: Term) -> Inquiry:
        return Inquiry(self.link, self.scope, self._search, claim)

    @property
    def previous(self) -> list[Fact]:
        """The statement before, if this one may follow from it alone."""
        return (
            self.scope.previous if self.link.is_first and self.link.role is not Role.POSED else []
        )

    @property
    def earlier_form(self) -> Term | None:
        """The right side of the line before, if this one repeats its left side."""
        terms = [fact.term for fact in self.previous]
        if len(terms) != 1 or not terms[0].op is self.claim.op is Op.EQ:
            return None
        return terms[0].args[1] if terms[0].args[0] == self.claim.args[0] else None

    def supports(self) -> Iterator[Attempt]:
        """The attempts that succeed in the model."""
        work = 0
        for attempt in islice(self._attempts(), MOST_ATTEMPTS[self.link.role]):
            readings = chain([attempt], attempt.other_readings())
            if found := next((each for each in readings if each.seems_true), None):
                yield from [] if self._is_a_coincidence(found) else [found]
            elif attempt.truth is Truth.FALSE:
                self.failures.append(attempt)
            elif attempt.truth is Truth.UNKNOWN:
                self.unclear.append(attempt)
            if (work := work + attempt.model.work * bool(attempt.facts)) > MOST_WORK:
                return

    @property
    def seems_true(self) -> bool:
        return next(self.supports(), None) is not None

    def _attempts(self) -> Iterator[Attempt]:
        claim, met = self.claim, set()
        is_a_bound = claim.has(Op.NE, *INEQUALITIES)
        for facts in self._sets_for_a_bound() if is_a_bound else self._sets():
            if (terms := frozenset(fact.term for fact in facts)) not in met:
                met.add(terms)
                attempt = Attempt(claim, facts, self.scope)
                yield from [] if is_a_bound and _leaves_a_symbol_free(attempt) else [attempt]

    def _sets(self) -> Iterator[Sequence[Fact]]:
        symbols = free_symbols(self.claim).keys()
        if not lone_symbols(self.claim) or not self.link.is_first:
            yield ()
        previous = [fact for fact in self.previous if fact.is_equation and fact.symbols & symbols]
        if (
            previous
            and len(lone_symbols(self.claim).difference(*(f.symbols for f in previous))) <= 1
        ):
            yield previous
        if (
            len(symbols) == 1
            and not self.link.site.is_latex
            and (applied := self._with_its_data(*symbols))
        ):
            yield applied
        if symbols:
            yield from self._search.sets(
                self.claim, prices_for(self.link, self.scope), DEAREST_FACTS[self.link.role]
            )

    def _with_its_data(self, unknown: Term) -> list[Fact]:
        """The last formula that holds the unknown, if each of its other letters has been given a value."""
        facts = [f for f in self.scope.usable_for(self.link) if f.is_equation and not f.is_retired]
        formula = next((fact for fact in facts if unknown in fact.symbols), None)
        if formula is None or len(formula.symbols) < 3:
            return []
        values = {fact.subject: fact for fact in reversed(facts) if fact.is_value}
        others = [symbol for symbol in free_symbols(formula.term) if symbol != unknown]
        return [formula, *(values[each] for each in others)] if values.keys() >= set(others) else []

    def _sets_for_a_bound(self) -> Iterator[Sequence[Fact]]:
        """Each costs a call of the kernel, so only the line before and plain substitutions are tried."""
        symbols = free_symbols(self.claim).keys()
        is_typed_on = (
            self.link.role is Role.UNKNOWN and not self.link.site.is_latex and len(symbols) == 1
        )
        if self.link.role is not Role.CLAIMED and symbols and not is_typed_on:
            return
        previous = [fact for fact in self.previous if fact.symbols & symbols]
        yield previous
        near = [f for f in self.scope.usable_for(self.link) if not (f.is_inherited or f.is_retired)]
        formulas = {fact.subject: fact for fact in reversed(near) if fact.subject in symbols}
        yield list(dict.fromkeys([*previous, *formulas.values()]))
        if previous:
            yield [each for fact in previous for each in fact.against or [fact]]

    def _is_a_coincidence(self, attempt: Attempt) -> bool:
        """A rewriting is meant for all values: that it holds at the one which the facts give is chance."""
        if self.claim.op is not Op.EQ or not attempt.facts:
            return False
        is_next = list(attempt.facts) == self.previous and not attempt.facts[0].is_value
        if self.link.is_first and len(attempt.symbols) == 1 and is_next:
            return False  # an equation is being solved
        left, right = (free_symbols(side).keys() for side in self.claim.args)
        if left and right and attempt.model.gauge(self.claim.args[1]) == 0:
            return ZERO not in self.claim
        pinned = [symbol for symbol in left & right if attempt.model.pins(symbol)]
        is_general = (not self.link.is_first and left == right) or self.claim.has(Op.ANTIDERIVATIVE)
        return any(is_general or attempt.model.accepts(make(Op.EQ, each, ZERO)) for each in pinned)

    def widened(self, attempt: Attempt) -> Attempt:
        """With the recent equations in the same symbols, one of which may settle a sign."""
        near = (f for f in self.scope.stated[:-7:-1] if f.is_equation and f.part == self.link.part)
        more = [
            f
            for f in near
            if f.symbols <= attempt.symbols
            and not (f.is_retired or f.is_tainted or f in attempt.facts)
        ]
        return (
            Attempt(attempt.claim, [*attempt.facts, *more[:3]], self.scope)
            if more and attempt.facts
            else attempt
        )

    def repair(self, attempt: Attempt) -> Repair | None:
        """One small edit after which the claim seems to follow."""
        if attempt not in self._repairs:
            found = small_repair(attempt, self.link.is_first)
            # In typed work, the side that a chain has come through is not the one to change.
            is_behind = (
                found
                and found.side == 0
                and not ((self.link.is_first and self.link.symbols) or self.link.site.is_latex)
            )
            is_absurd = found and _spoils_a_common_denominator(attempt.claim, found.claim)
            self._repairs[attempt] = None if is_behind or is_absurd else found
        return self._repairs[attempt]

    def is_local(self, attempt: Attempt) -> bool:
        """Whether its facts come under the same heading, or are cited."""
        link = self.link
        return all(
            f.is_standing or f.part == link.part or f.label in link.cited for f in attempt.facts
        )

    def is_general(self, attempt: Attempt) -> bool:
        """Whether it is about formulas. A number is always one edit from another, and so is an exercise."""
        link = self.link
        has_a_case = any(term.has(Op.OR, Op.PM) for term in attempt.terms) and not link.claim.has(
            Op.PM
        )
        is_old = self.distance(attempt) > 3 or not self.is_local(attempt)
        if has_a_case or (
            is_old
            and (
                (len(link.symbols) < 3 and (link.is_first or not link.claim.has(Op.CALL)))
                or any(f.term.args[1] == ZERO and f.is_value for f in attempt.facts)
            )
        ):
            return False
        is_measured = link.claim.has(Op.UNIT) and not attempt.is_balanced
        return not (attempt.is_determined or is_measured) and (
            len(link.symbols) > 1 or not link.is_first
        )

    def distance(self, attempt: Attempt) -> int:
        """In statements, to its oldest fact."""
        link = self.link
        far = (f for f in attempt.facts if not (f.is_standing or f.label in link.cited))
        return max((link.serial - fact.serial for fact in far), default=0)

    @property
    def alone(self) -> Attempt | None:
        """The failure of the claim without any fact."""
        return next((each for each in self.failures if not each.facts), None)

    @property
    def is_a_series(self) -> bool:
        """Whether the claim is an ≈ between formulas."""
        return self.claim.op is Op.APPROX and not is_numerical(self.claim)

    @cached_property
    def series(self) -> list[tuple[Expansion, Judgement]]:
        """Its verdict as each series that it may be, up to one that holds."""
        found = []
        facts = self.scope.usable_for(self.link)
        for expansion in (
            expansions(self.claim, facts, self.scope.scales) if self.is_a_series else ()
        ):
            if judgement := expansion.against(self.claim.args[1]):
                found.append((expansion, judgement))
                if judgement.holds:
                    break
        return found

    @cached_property
    def direct(self) -> Attempt | None:
        """For a step that the model cannot test."""
        return direct_attempt(self.link, self.scope)

    @cached_property
    def quoted(self) -> list[Attempt]:
        """The failures against the last formulas in the very same symbols."""
        alike = (f for f in self.scope.usable_for(self.link) if f.symbols == self.link.symbols)
        older = (f for f in alike if f.term.op is Op.EQ and f.serial < self.link.serial)
        attempts = (Attempt(self.claim, [fact], self.scope) for fact in islice(older, 3))
        return [each for each in attempts if each.truth is Truth.FALSE]

    @property
    def against_facts(self) -> list[Attempt]:
        """The failures with facts that are still in force."""
        current = (each for each in self.failures if not any(f.is_retired for f in each.facts))
        return [each for each in current if each.facts]

    @property
    def informed(self) -> list[Attempt]:
        """The likeliest of those."""
        return self.against_facts[:3]


def _leaves_a_symbol_free(attempt: Attempt) -> bool:
    """No bound follows on a symbol that nothing mentions, unless it is squared or in a function."""
    claim = attempt.claim
    free = lone_symbols(claim).difference(
        *(fact.symbols for fact in (*attempt.facts, *attempt.bounds))
    )
    curved = (node.args[0] for node in claim if node.op in (Op.POW, Op.FN, Op.ROOT))
    return bool(free.difference(*map(free_symbols, curved))) and not claim.has(Op.CONST)


def _spoils_a_common_denominator(claim: Term, mended: Term) -> bool:
    """27/12 + 15/9 may have the right value, but nobody meant it."""

    def denominators(term: Term) -> list[Term]:
        return [node.args[1] for node in term.args[-1] if node.op is Op.DIV]

    before, after = denominators(claim), denominators(mended)
    is_common = len(before) > 1 and len(set(before)) == 1 and before[0].op is Op.NUM
    return is_common and len(set(after)) > 1 and not free_symbols(claim.args[-1])
