"""The facts of one derivation, each with its line, and the rules that add to them."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager

from derive.kernel.judgement import Judgement, Method, Status
from derive.kernel.reasons import Reason
from derive.meaning.dimensions import Dimensions, written
from derive.meaning.scope import symbols_with_basis
from derive.script.checking import Checker
from derive.script.course import Quantity
from derive.script.formulas import Formulas
from derive.script.glossary import Glossary
from derive.script.situation import Situation
from derive.script.theorem import Rules, Theorem
from derive.terms.operators import Op
from derive.terms.term import Term, conjuncts, free_symbols, make

# Takes a claim, its judgement, and the facts used with their lines.
Record = Callable[[Term, Judgement, Mapping[Theorem, int]], None]


class Facts:
    def __init__(self, formulas: Formulas, quantities: Mapping[Term, Quantity]) -> None:
        self._formulas, self._quantities = formulas, quantities
        self._lines: dict[Theorem, int] = {}
        self._checker = Checker()
        self._situation = Situation([], {}, [], frozenset(), {})
        self._dimensions = Dimensions()
        self._measured: set[Term] = set()

    @property
    def checked(self) -> list[tuple[Term, list[Term]]]:
        """Each claim, with the givens that proved it."""
        return self._checker.checked

    @property
    def situation(self) -> Situation:
        formulas = self._formulas
        conditions = [(s, each.condition) for s, each in self._quantities.items() if each.condition]
        conditions += [(term.args[0], term) for term in formulas.stated]
        differentials = frozenset(formulas.differentials)
        now = Situation(
            list(self._lines),
            dict(formulas.functions),
            conditions,
            differentials,
            dict(formulas.readings),
        )
        if now != self._situation:  # else keep what the last one has worked out
            self._situation = now
        return self._situation

    def rules(self, record: Record) -> Rules:
        lines = list(self._lines.items())

        def report(claim: Term, judgement: Judgement, places: Sequence[int]) -> None:
            record(claim, judgement, dict(lines[place] for place in places))

        situation = self.situation
        situation.refuse_changed_meanings()
        source = next((fact.source for fact in reversed(self._lines) if fact.source), "")
        return Rules(situation, self._checker, report, source)

    def add(self, theorem: Theorem, line: int) -> None:
        self._lines[theorem] = line

    @contextmanager
    def for_a_while(self) -> Iterator[None]:
        """What is added inside the block is forgotten after it."""
        before = dict(self._lines)
        try:
            yield
        finally:
            self._lines = before

    def glossary(self, terms: Sequence[Term]) -> Glossary:
        """For the author's use: only a symbol's own condition is an assumption of SymPy's."""
        situation = self.situation
        symbols = [symbol for term in terms for symbol in symbols_with_basis(term)]
        variation = situation.variation
        variables = {**variation.implied(symbols, variation.variables), **situation.functions}
        facts = [part for _, each in situation.conditions for part in conjuncts(each)]
        facts += [make(Op.COMPLEX, each) for each in situation.complex]
        return Glossary(variables, facts, dict(self._formulas.objects))

    def starting_point(self, goal: Term) -> tuple[Term, ...]:
        """What a student is given in order to reach the goal."""
        situation = self.situation
        terms = list(dict.fromkeys(part.term for part in situation.stated))
        depends = (make(Op.DEPENDS, f, *variables) for f, variables in situation.functions.items())
        return (*depends, *situation.standing([goal, *terms]), *terms)

    def clash(self, term: Term) -> Judgement | None:
        """A refutation, if the relation is not homogeneous."""
        for symbol in free_symbols(term).keys() - self._measured:
            self._measured.add(symbol)
            if symbol in self._quantities and (dimension := self._quantities[symbol].dimension):
                self._dimensions.accept(dimension)
        trial = self._dimensions.copy()
        if clash := trial.accept(term):
            sides = tuple(map(written, clash))
            return Judgement(Status.REFUTED, Reason.DIMENSIONS, Method.DIMENSIONS, sides=sides)
        self._dimensions = trial
        return None
