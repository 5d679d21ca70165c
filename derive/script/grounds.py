"""All that a statement rests on. It is merged and substituted as a whole, so no part gets lost."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field, replace

from derive.meaning.scope import symbols_with_basis
from derive.script.model import ASSUMED, Hypothesis, Kind
from derive.script.sorts import Proof
from derive.script.variation import (
    Functions,
    Solution,
    defined_symbol,
    fixes_an_instant,
    oriented,
    variables_of,
)
from derive.terms.operators import Op
from derive.terms.term import Term, conjuncts, free_symbols, is_symbol

Held = frozenset[tuple[Term, Term]]  # a symbol, and a variable that it does not change with


@dataclass(frozen=True)
class Grounds:
    hypotheses: tuple[Hypothesis, ...] = ()  # all that were in force
    needed: frozenset[Hypothesis] = frozenset()  # those that a proof took
    functions: Functions = field(default_factory=dict)
    constants: Held = frozenset()
    solutions: Mapping[Term, Solution] = field(default_factory=dict)  # symbols that merely exist
    readings: Mapping[Term, Term] = field(default_factory=dict)  # for a relation, its other reading
    reals: frozenset[Term] = frozenset()  # the symbols that a proof needed to be real
    proofs: frozenset[Proof] = frozenset()  # to be made again if a symbol turns out complex
    wholes: frozenset[Term] = frozenset()  # whole only because of a sum or a factorial
    is_pointwise: bool = True  # no proof looked beyond one instant
    is_proved: bool = True

    @classmethod
    def taking(cls, *hypotheses: Hypothesis) -> Grounds:
        return cls(hypotheses, frozenset(hypotheses))

    @classmethod
    def merged(cls, parts: Iterable[Grounds]) -> Grounds:
        parts = list(parts)
        return cls(
            tuple(dict.fromkeys(each for part in parts for each in part.hypotheses)),
            frozenset().union(*(part.needed for part in parts)),
            {symbol: each for part in parts for symbol, each in part.functions.items()},
            frozenset().union(*(part.constants for part in parts)),
            {symbol: each for part in parts for symbol, each in part.solutions.items()},
            {usual: other for part in parts for usual, other in part.readings.items()},
            frozenset().union(*(part.reals for part in parts)),
            frozenset().union(*(part.proofs for part in parts)),
            frozenset().union(*(part.wholes for part in parts)),
            all(part.is_pointwise for part in parts),
            all(part.is_proved for part in parts),
        )

    def __or__(self, other: Grounds) -> Grounds:
        return Grounds.merged([self, other])

    def of_kind(self, *kinds: Kind) -> list[Hypothesis]:
        return [each for each in self.hypotheses if each.kind in kinds]

    def symbols(self) -> set[Term]:
        terms = [each.term for each in self.hypotheses]
        return {*self.solutions, *(symbol for term in terms for symbol in free_symbols(term))}

    def provisos(self, statement: Term) -> list[Hypothesis]:
        """The assumptions, and the domain of each definition that the statement no longer shows."""
        shown = set(symbols_with_basis(statement))

        def is_unseen_domain(each: Hypothesis) -> bool:
            unseen = each.kind is Kind.DOMAIN and each.subject not in shown
            is_in_sight = free_symbols(each.term).keys() <= shown
            return unseen and (is_in_sight or self._only_restricts(each.subject))

        return [each for each in self.hypotheses if each.kind in ASSUMED or is_unseen_domain(each)]

    def conditions(self, statement: Term) -> list[Hypothesis]:
        """The provisos that its proof needed. Proofs do not trace the sorts that they take."""
        taken = [statement, *(each.term for each in self.needed)]
        symbols = {symbol for term in taken for symbol in free_symbols(term)}
        origins = {each.origin for each in self.needed}

        def is_needed(each: Hypothesis) -> bool:
            if each.kind is Kind.DOMAIN:
                return each.origin in origins
            is_a_sort = each.term.has(Op.INTEGER, Op.COMPLEX)
            return each in self.needed or (
                is_a_sort and not symbols.isdisjoint(free_symbols(each.term))
            )

        return list(filter(is_needed, self.provisos(statement)))

    def needing(self, hypotheses: Iterable[Hypothesis]) -> Grounds:
        return self | Grounds.taking(*hypotheses)

    def _only_restricts(self, name: Term | None) -> bool:
        """Whether a proof took its definition, and nothing else about it."""
        taken = [each for each in self.needed if name in free_symbols(each.term)]
        is_alone = len(taken) == 1 and len(conjuncts(taken[0].term)) == 1
        return is_alone and taken[0].kind is Kind.DEFINITION

    def instants(self, functions: Functions, variables: Collection[Term]) -> list[Hypothesis]:
        """The hypotheses that confine the statement to one instant, given what else varies."""
        every_function = {**self.functions, **functions}
        every_variable = {*variables, *variables_of(self.functions), *variables_of(functions)}
        return [
            each
            for each in self.hypotheses
            if each in self.needed and fixes_an_instant(each, every_function, every_variable)
        ]

    def without(self, hypothesis: Hypothesis) -> Grounds:
        others = tuple(each for each in self.hypotheses if each != hypothesis)
        return replace(self, hypotheses=others, needed=self.needed - {hypothesis})

    def substituted(self, mapping: Mapping[Term, Term]) -> Grounds:
        def image(symbol: Term) -> Term:
            return mapping.get(symbol, symbol)

        def instance(each: Hypothesis) -> Hypothesis:
            subject = each.subject and image(each.subject)
            kind = Kind.ASSUMPTION if _gets_a_value(each, mapping) else each.kind
            return replace(each, kind=kind, term=each.term.replace(mapping), subject=subject)

        functions = {
            image(symbol): tuple(map(image, variables))
            for symbol, variables in self.functions.items()
            if all(image(each) == each or is_symbol(image(each)) for each in (symbol, *variables))
        }
        constants = frozenset(
            (part, image(variable))
            for symbol, variable in self.constants
            for part in free_symbols(image(symbol))
        )
        solutions = {
            image(symbol): Solution(
                relation.replace(mapping), frozenset(map(image, along)), keeps_sign
            )
            for symbol, (relation, along, keeps_sign) in self.solutions.items()
        }
        return replace(
            self,
            hypotheses=tuple(dict.fromkeys(map(instance, self.hypotheses))),
            needed=frozenset(map(instance, self.needed)),
            functions=functions,
            constants=constants,
            solutions=solutions,
            readings={a.replace(mapping): b.replace(mapping) for a, b in self.readings.items()},
            reals=frozenset(part for each in self.reals for part in free_symbols(image(each))),
            proofs=frozenset(each.substituted(mapping) for each in self.proofs),
            wholes=frozenset(each.replace(mapping) for each in self.wholes),
        )


def _gets_a_value(hypothesis: Hypothesis, mapping: Mapping[Term, Term]) -> bool:
    """With a - b in the place of y, the definition y = x² assumes something of a and b."""
    named = (defined_symbol(oriented(each)) for each in conjuncts(hypothesis.term))
    is_given = any(each in mapping and not is_symbol(mapping[each]) for each in named if each)
    return is_given and hypothesis.kind in (Kind.DEFINITION, Kind.DATA)
