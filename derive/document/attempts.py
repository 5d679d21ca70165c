"""One claim against one set of facts: first in the model, and then, if need be, in the kernel."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property

from derive.document.conventions import other_readings, with_decimal_logs
from derive.document.facts import Fact
from derive.document.model.binders import COSTLY
from derive.document.model.model import Model, Truth
from derive.document.model.opaque import with_names
from derive.document.scope import FactsInForce
from derive.document.temperatures import with_kelvins
from derive.kernel.budget import Budget
from derive.kernel.judgement import Judgement
from derive.kernel.reasons import Reason
from derive.kernel.trusted.attempt import Rigour
from derive.kernel.trusted.readings import judge
from derive.terms.numerals import has_decimal
from derive.terms.operators import CALCULUS, DECLARATIONS, INEQUALITIES, RATES, Op
from derive.terms.term import IMAGINARY, Term, free_symbols, make

EFFORT, LONG_EFFORT = 0.16, 0.71
_OF_PARTS = ("abs", "re", "im", "conj", "arg")


class Attempt:
    def __init__(
        self,
        claim: Term,
        facts: Sequence[Fact],
        scope: FactsInForce,
        terms: Sequence[Term] | None = None,
    ) -> None:
        """`terms` stand for those of the facts, if they are read another way."""
        self.claim, self.facts, self.scope = claim, tuple(facts), scope
        self.terms = with_kelvins([fact.term for fact in facts]) if terms is None else list(terms)
        self._habits = scope.habits

    def of(self, claim: Term) -> Attempt:
        """Another claim against the same facts."""
        return Attempt(claim, self.facts, self.scope, self.terms)

    def with_constants(self) -> Attempt:
        """The same, if nothing varied but what these formulas show to."""
        other = self.of(self.claim)
        other._habits = replace(self._habits, variables={})
        return other

    @cached_property
    def model(self) -> Model:
        return Model(self.claim, self.terms, self._habits)

    @cached_property
    def truth(self) -> Truth:
        is_beyond_the_model = self.claim.has(Op.NE, *INEQUALITIES) or (
            self.model.truth is Truth.UNKNOWN and not self.symbols
        )
        if not is_beyond_the_model:
            return (
                Truth.TRUE if self._is_at_a_zero_root and self.judgement.holds else self.model.truth
            )
        if self.judgement.holds:
            return Truth.TRUE
        return Truth.FALSE if self.judgement.refuted else Truth.UNKNOWN

    @property
    def _is_at_a_zero_root(self) -> bool:
        """Of an equation in one unknown. There the model compares only rounding errors."""
        is_solving = len(self.symbols) == 1 and any(not fact.is_value for fact in self.facts)
        if not is_solving or self.model.truth not in (Truth.FALSE, Truth.OTHER_CASE):
            return False
        root = self.model.gauge(*self.symbols)
        return root is not None and abs(root) < 1e-12

    @property
    def seems_true(self) -> bool:
        return self.truth in (Truth.TRUE, Truth.NEAR)

    @cached_property
    def judgement(self) -> Judgement:
        is_hard = self.claim.has(*COSTLY) and len(self.facts) < 4
        return self.judged(LONG_EFFORT if is_hard else EFFORT)

    def judged(self, effort: float) -> Judgement:
        is_being_solved = len(self.symbols) == 1 and self.claim.has(*INEQUALITIES)
        rigour = Rigour.PLAIN if is_being_solved else Rigour.LENIENT  # an unknown may be negative
        found = judge(with_names(self.claim), self.givens, rigour, Budget(effort))
        if found.reason is Reason.CONTRADICTORY and self.bounds:  # a bound of another case
            self.bounds = []
            del self.givens
            return self.judged(effort)
        return found

    @property
    def used(self) -> tuple[Fact, ...]:
        """The facts that a proof needed, or else all that the kernel was given."""
        given = (*self.facts, *self.bounds)
        if not self.judgement.holds:
            return given
        return tuple(
            fact
            for place, fact in enumerate(given)
            if place in self.judgement.needs or fact in self.facts
        )

    @cached_property
    def symbols(self) -> set[Term]:
        return set(free_symbols(self.claim)).union(*(fact.symbols for fact in self.facts))

    @cached_property
    def bounds(self) -> list[Fact]:
        """The signs and the sorts of the symbols. An unknown's bounds belong to its own problem."""
        return [
            fact
            for fact in self.scope.newest_first()
            if not (fact.is_equation or fact.is_retired or fact.is_derived or fact.is_tainted)
            and fact not in self.facts
            and fact.symbols <= self.symbols
            and (
                len(self.symbols) > 1
                or not self.facts
                or fact.is_standing
                or fact.term.op in DECLARATIONS
            )
        ][:8]

    @cached_property
    def givens(self) -> list[Term]:
        stated = [
            self._as_given(fact, term) for fact, term in zip(self.facts, self.terms, strict=True)
        ]
        stated = [with_names(term) for term in (*stated, *(fact.term for fact in self.bounds))]
        declared = [fact.term for fact in self.scope.standing if fact.term.op is Op.DEPENDS]
        has_calculus = any(term.has(*CALCULUS) for term in (self.claim, *self.terms))
        varying = declared or (self.model.declarations() if has_calculus else [])
        return [
            *stated,
            *(each for each in varying if each not in stated),
            *self._complex_symbols(),
        ]

    def _as_given(self, fact: Fact, term: Term) -> Term:
        if not (
            fact.is_equation and any(each.has(*CALCULUS) for each in (self.claim, *self.terms))
        ):
            return term
        is_a_formula = fact.subject is not None and (
            len(fact.symbols) > 2 or _defines_a_function(term)
        )
        is_at_one_point = (fact.is_conditional and not is_a_formula) or (
            fact.is_value and self.scope.habits.moves(term.args[0])
        )
        # Differentiating a fact that nothing calls for could only force its constants to vanish.
        is_idle = not (self.claim.has(*CALCULUS) or fact.is_standing) and term.has(*RATES)
        return make(Op.INSTANT, term) if is_at_one_point or is_idle else term

    def _complex_symbols(self) -> list[Term]:
        """Left unsaid, they would be taken as real, for which |z|² = z² holds."""
        known = self.scope.habits.complex
        if len(self.symbols) == 1 and any(IMAGINARY in term for term in (self.claim, *self.terms)):
            known = known | self.symbols
        if self.claim.has(*INEQUALITIES) or any(
            n.op is Op.FN and n.data in _OF_PARTS for n in self.claim
        ):
            known = known | self.scope.habits.may_be_complex
        return [make(Op.COMPLEX, symbol) for symbol in sorted(known & self.symbols, key=repr)]

    def other_readings(self) -> Iterator[Attempt]:
        defined = {fact.subject for fact in (*self.scope.stated, *self.facts)}
        for claim, terms in other_readings(self.claim, self.terms, defined):
            yield Attempt(claim, self.facts, self.scope, terms)
        if any(fact.has_a_bare_log for fact in self.facts) and has_decimal(self.claim):
            claim, *terms = map(with_decimal_logs, (self.claim, *self.terms))
            yield Attempt(claim, self.facts, self.scope, terms)
        if self._habits.variables and self.claim.has(Op.DERIV) and self._differentiates_a_formula:
            yield self.with_constants()

    @property
    def _differentiates_a_formula(self) -> bool:
        bodies = (node.args[0] for node in self.claim if node.op is Op.DERIV and node.args[0].args)
        return any(
            symbol in self._habits.variables for body in bodies for symbol in free_symbols(body)
        )

    @property
    def is_determined(self) -> bool:
        """Whether the facts give both sides a value."""
        return not any(self.model.unknowns)

    @property
    def is_balanced(self) -> bool:
        """Whether the facts leave the same unknowns on both sides."""
        left, right = self.model.unknowns
        return left == right


def _defines_a_function(term: Term) -> bool:
    head, body = term.args
    return head.op is Op.CALL and head.args[1] in free_symbols(body)
