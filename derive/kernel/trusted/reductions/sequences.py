"""Sequences: a formula is put in, and a recurrence is unrolled or followed by induction."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from derive.kernel.judgement import Judgement, undecided
from derive.kernel.reasons import Reason
from derive.kernel.trusted.attempt import Rigour
from derive.kernel.trusted.cases import weakest
from derive.kernel.trusted.reductions.goal import Goal, at_point, without_refuting
from derive.kernel.trusted.reductions.partial_sums import peeled, sum_domains
from derive.meaning.branches import by_cases, chosen
from derive.meaning.degrees import is_linear
from derive.meaning.sequences import as_symbols, as_terms, indices_of, is_a_term, offset, terms_in
from derive.notation.printing.plain import plain
from derive.terms.building import TRUE, all_of, substituted, tidied, total
from derive.terms.operators import INEQUALITIES, SIGNS, Op
from derive.terms.term import (
    ONE,
    ZERO,
    Term,
    conjuncts,
    free_symbols,
    is_symbol,
    make,
    minus,
    number,
    sym,
)

LAST_INDEX, LAST_CURVED = 64, 12  # up to which a recurrence is unrolled, if it is linear or not
FIRST_TRIED = 5


def about_sequences(goal: Goal) -> Judgement | None:
    if not indices_of(goal.relations):
        return None
    facts = _Facts(goal)
    if not facts.recurrences:
        return facts.without_recurrences()
    counters = [each for each in free_symbols(facts.claim) if each in facts.indices]
    if not counters:
        return facts.at(None, 0)
    found = facts.in_general(counters[0], facts.claim, [])
    if found.holds or len(counters) > 1:
        return without_refuting(found, Op.SEQUENCE)
    first = facts.first_value(counters[0])
    tried = [facts.at(counters[0], first + step) for step in range(FIRST_TRIED)]
    wrong = next((each for each in tried if each.refuted), None)
    return wrong or facts.by_induction(counters[0], tried) or without_refuting(found, Op.SEQUENCE)


class _Recurrence(NamedTuple):
    equation: Term
    counter: Term
    offsets: list[int]

    @property
    def is_linear(self) -> bool:
        unknown = sym("ũ")
        return is_linear(
            minus(*self.equation.args).rewrite(lambda n: unknown if is_a_term(n) else None), unknown
        )

    @property
    def only_defines(self) -> bool:
        """uₙ = Sₙ - Sₙ₋₁ is no recurrence for S."""
        terms = terms_in(self.equation)
        lone = (
            side for side in self.equation.args if is_a_term(side) and side.args[1] == self.counter
        )
        return any(sum(each.args[0] == side.args[0] for each in terms) == 1 for side in lone)

    def at(self, value: Term) -> Term:
        return substituted(self.equation, {self.counter: value})


class _Facts:
    """The givens by their part: formulas for all n, recurrences, bounds on n, and the rest."""

    def __init__(self, goal: Goal) -> None:
        self.goal, self.indices = goal, indices_of(goal.relations)
        convert = as_terms(goal.relations)
        written = {given: convert(given) for given in goal.parts}
        laws = {
            given: found for given, each in written.items() if (found := self._recurrence(each))
        }
        recurring = {
            term.args[0]
            for each in laws.values()
            if not each.only_defines
            for term in terms_in(each.equation)
        }
        self._formulas: dict[Term, Term] = {}
        for each in written.values():
            self._note_formula(each, recurring)
        self.claim = self._spelled(convert(goal.claim))
        self.recurrences = {
            g: law._replace(equation=self._spelled(law.equation)) for g, law in laws.items()
        }
        defining = self._formulas.values()
        self.others = {
            g: self._spelled(each)
            for g, each in written.items()
            if g not in laws and each not in defining
        }
        terms = [t for each in (self.claim, *self.others.values()) for t in terms_in(each)]
        self._numbered = [n for term in terms if (n := offset(term.args[1], ZERO)) is not None]
        self.hypotheses = [
            each
            for each in self.others.values()
            if any(free_symbols(t.args[1]) for t in terms_in(each))
        ]

    def _recurrence(self, given: Term) -> _Recurrence | None:
        terms = terms_in(given) if given.op is Op.EQ and not given.has(Op.SUM) else []
        counters = {symbol for term in terms for symbol in free_symbols(term.args[1])}
        if len(counters) != 1:
            return None
        (counter,) = counters
        offsets = [offset(term.args[1], counter) for term in terms if counter in term]
        whole = sorted({each for each in offsets if each is not None})
        return (
            _Recurrence(given, counter, whole) if len(whole) > 1 and None not in offsets else None
        )

    def _note_formula(self, given: Term, recurring: set[Term]) -> None:
        """Beside a recurrence, uₙ = … is the hypothesis of an induction, for one n."""
        left = given.args[0]
        if given.op is not Op.EQ or not is_a_term(left) or not is_symbol(left.args[1]):
            return
        formula = self._spelled(given.args[1])
        is_own = any(
            t.args[0] == left.args[0] and free_symbols(t.args[1]) for t in terms_in(formula)
        )
        is_auxiliary = any(free_symbols(term.args[1]) for term in terms_in(formula))
        is_new = left.args[0] not in self._formulas and (
            is_auxiliary or left.args[0] not in recurring
        )
        if is_new and not is_own and left.args[1] in free_symbols(formula):
            self._formulas[left.args[0]] = given

    def _spelled(self, term: Term, busy: tuple[Term, ...] = ()) -> Term:
        def rule(node: Term) -> Term | None:
            if not is_a_term(node) or node.args[0] not in self._formulas or node.args[0] in busy:
                return None
            left, formula = self._formulas[node.args[0]].args
            if node in formula:  # the E₀ of Eₙ = E₀/n²
                return None
            return self._spelled(
                substituted(formula, {left.args[1]: node.args[1]}), (*busy, node.args[0])
            )

        return term.rewrite(rule)

    def _ask(
        self, goal: Goal, claim: Term, written: Mapping[Term, Term], also: Sequence[Term]
    ) -> Judgement:
        named = peeled([claim, *written.values(), *also], lambda each: bool(terms_in(each)))
        shown = free_symbols(all_of([claim, *written.values(), *also]))
        wholes = [
            make(Op.INTEGER, each) for each in sorted(self.indices, key=repr) if each in shown
        ]
        domains = sum_domains([claim], lambda each: bool(terms_in(each)))
        more = [
            *(as_symbols(named(each)) for each in also),
            *wholes,
            *self._ranges(claim),
            *domains,
        ]
        found = goal.ask(
            as_symbols(named(claim)), lambda g: as_symbols(named(written.get(g, TRUE))), more
        )
        has_a_sum = any(each.data.startswith("Σ_(") for each in found.point)
        return without_refuting(found, "a sum with no closed form") if has_a_sum else found

    def _is_signed(self, counter: Term) -> bool:
        """Whether it is declared to range over all of ℤ."""
        bounds = (g for g in self.goal.parts if g.op in INEQUALITIES and counter in g.args)
        return make(Op.INTEGER, counter) in self.goal.parts and not any(bounds)

    def _ranges(self, claim: Term) -> Iterator[Term]:
        """Unless it is said otherwise, no index is negative."""
        written = terms_in(as_terms(self.goal.relations)(self.goal.claim))
        for counter in (each for each in free_symbols(claim) if each in self.indices):
            offsets = [n for term in written if (n := offset(term.args[1], counter)) is not None]
            if not self._is_signed(counter):
                yield make(Op.GE, counter, number(-min([0, *offsets])))

    def _may_start_lower(self, counter: Term) -> bool:
        """Whether the givens allow an index below the first numbered term."""
        first = self.first_value(counter)
        is_bounded = any(list(free_symbols(g)) == [counter] for g in self.others.values())
        lowest = first + min(
            (offset(t.args[1], counter) or 0 for t in terms_in(self.claim)), default=0
        )
        return self._is_signed(counter) or (
            is_bounded and lowest > 0 and self._allows(counter, first - 1)
        )

    def without_recurrences(self) -> Judgement:
        found = self._ask(self.goal, self.claim, self.others, [])
        indices = {
            tidied(t.args[1]) for each in (self.claim, *self.hypotheses) for t in terms_in(each)
        }
        may_coincide = len({frozenset(free_symbols(each)) for each in indices}) > 1
        is_open = len(indices) > 1 and (may_coincide or bool(self.hypotheses))
        return without_refuting(found, Op.SEQUENCE) if is_open else found

    def _allows(self, counter: Term, value: int) -> bool:
        bounds = (
            g for g in self.others.values() if g.op in SIGNS and list(free_symbols(g)) == [counter]
        )
        return _meets(bounds, counter, number(value))

    def _start(self, law: _Recurrence) -> int:
        """The least n for which it is about terms that exist."""
        return min(self._numbered, default=0) - law.offsets[0]

    def first_value(self, counter: Term) -> int:
        offsets = [
            n for term in terms_in(self.claim) if (n := offset(term.args[1], counter)) is not None
        ]
        least = max(min(self._numbered, default=0) - min(offsets, default=0), 0)
        return next((n for n in range(least, LAST_INDEX) if self._allows(counter, n)), least)

    def at(self, counter: Term | None, value: int) -> Judgement:
        """A bound on n may be meant for the claim alone: a proof keeps to it, and a refutation does not."""
        point = {counter: number(value)} if counter else {}
        claim = _unrolled(substituted(self.claim, point))
        written = {
            g: substituted(each, point)
            for g, each in self.others.items()
            if each.args != (counter,)
        }
        indices = [
            offset(t.args[1], ZERO) for each in (claim, *written.values()) for t in terms_in(each)
        ]
        last = max((each for each in indices if each is not None), default=0)
        most = (
            LAST_INDEX if all(law.is_linear for law in self.recurrences.values()) else LAST_CURVED
        )
        if last > most:
            return undecided(Reason.LIMIT, f"{most} terms")

        def judged(keeps_to_bounds: bool, also: Sequence[Term] = ()) -> Judgement:
            instances = {
                given: all_of(
                    law.at(number(n))
                    for n in range(self._start(law), last - law.offsets[-1] + 1)
                    if not keeps_to_bounds or self._allows(law.counter, n)
                )
                for given, law in self.recurrences.items()
            }
            return self._ask(self.goal, claim, written | instances, also)

        found = judged(keeps_to_bounds=True)
        if found.refuted and not (found := judged(False, self._beside(counter, value))).refuted:
            return undecided(Reason.BLIND, Op.SEQUENCE)
        may_be_general = any(each.op is not Op.EQ for each in self.hypotheses) or None in indices
        if may_be_general:
            return without_refuting(found, Op.SEQUENCE)
        return at_point(found, point) if found.refuted else found

    def _beside(self, counter: Term | None, value: int) -> list[Term]:
        """A formula for one n may be meant for the next and the last too."""
        if counter is None:
            return []
        nearby = [number(n) for n in (value - 1, value + 1) if n >= 0]
        return [substituted(each, {counter: n}) for each in self.hypotheses for n in nearby]

    def in_general(self, counter: Term, claim: Term, also: Sequence[Term]) -> Judgement:
        """From the recurrences that tie the terms which are written."""
        relations = [claim, *also, *self.hypotheses]
        named = peeled(relations, lambda each: bool(terms_in(each)))
        shifts = [
            n
            for r in relations
            for t in terms_in(named(r))
            if (n := offset(t.args[1], counter)) is not None
        ]
        first, instances = self.first_value(counter), {}
        for given, law in self.recurrences.items():
            steps = range(
                min(shifts, default=0) - law.offsets[0],
                max(shifts, default=0) - law.offsets[-1] + 1,
            )
            is_endless = self._allows(law.counter, 10**9)
            usable = (
                n
                for n in steps[:LAST_INDEX]
                if is_endless and (n >= 0 or self._allows(law.counter, first + n))
            )
            instances[given] = all_of(law.at(total((counter, number(n)))) for n in usable)
        goal = replace(self.goal, rigour=Rigour.DEFINED) if also else self.goal
        return self._ask(goal, claim, self.others | instances, also)

    def by_induction(self, counter: Term, first_ones: Sequence[Judgement]) -> Judgement | None:
        span = max(law.offsets[-1] - law.offsets[0] for law in self.recurrences.values())
        if (
            self.hypotheses
            or span > len(first_ones)
            or not all(each.holds for each in first_ones[:span])
        ):
            return None
        if self._may_start_lower(counter):
            return None
        *known, claim = (
            substituted(self.claim, {counter: total((counter, number(n)))}) for n in range(span + 1)
        )
        onwards = make(Op.GE, counter, number(self.first_value(counter)))
        step = self.in_general(counter, claim, [*known, onwards])
        is_uniform = not any(counter in c or "{" in plain(c) for c in step.conditions)
        return weakest([*first_ones[:span], step]) if step.holds and is_uniform else None


def _unrolled(term: Term) -> Term:
    return peeled([term], lambda each: bool(terms_in(each)))(term)


def leaves_its_range(goal: Goal, universal: Term) -> bool:
    """Whether a formula that is given for some indices only may be wanted at another."""
    condition, statement = universal.args
    convert = as_terms(goal.relations)
    left, *_ = (written := convert(statement)).args
    bounds = [each for each in conjuncts(condition) if each.op in SIGNS]
    if not is_a_term(left) or sum(t.args[0] == left.args[0] for t in terms_in(written)) > 1:
        return False
    counter, others = left.args[1], convert(all_of(r for r in goal.relations if universal not in r))
    lows = {node.args[1]: node.args[2] for node in others if node.op is Op.SUM}
    indices = (t.args[1].replace(lows) for t in terms_in(others) if t.args[0] == left.args[0])
    is_natural = all(each.op is Op.GE and each.args[1] == ZERO for each in bounds)
    shifts = ((offset(index, counter), index) for index in indices)
    return not is_natural and any(
        shift < 0
        if shift is not None
        else not free_symbols(index) and not _meets(bounds, counter, index)
        for shift, index in shifts
    )


def _meets(bounds: Iterable[Term], counter: Term, value: Term) -> bool:
    return all(
        chosen(by_cases(ONE, each.replace({counter: value})), lambda _: None) == ONE
        for each in bounds
    )
