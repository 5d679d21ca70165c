"""The facts in force at one line of a script, and the questions that they put to the kernel."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple, Protocol

from derive.meaning.scope import symbols_with_basis
from derive.meaning.sequences import indices_of
from derive.meaning.settling import settle, settle_givens
from derive.notation.printing.plain import plain
from derive.script.errors import ScriptError
from derive.script.grounds import Grounds, Held
from derive.script.model import Hypothesis, Kind
from derive.script.sorts import Proof, of_sort
from derive.script.variation import (
    ANY_CHANGE,
    Functions,
    Solution,
    Variation,
    has_calculus,
    operators_in,
    under_a_d,
    variables_of,
)
from derive.terms.operators import BINDERS, INEQUALITIES, Op
from derive.terms.sorts import Sort
from derive.terms.term import ZERO, Term, conjuncts, free_symbols, function_of, is_symbol, make


class Fact(Protocol):
    @property
    def statement(self) -> Term: ...
    @property
    def grounds(self) -> Grounds: ...
    @property
    def is_derived(self) -> bool: ...


class Part(NamedTuple):
    """One relation of a fact."""

    term: Term
    fact: int  # its place among the facts


@dataclass(frozen=True)
class Question:
    claim: Term
    givens: list[Term]  # the last of them are the parts
    parts: Sequence[Part]
    grounds: Grounds  # what the givens add to the facts' own

    def facts_at(self, positions: Iterable[int]) -> list[int]:
        first = len(self.givens) - len(self.parts)
        return sorted({self.parts[each - first].fact for each in positions if each >= first})

    def sorts_taken(self, needs: Sequence[int]) -> Grounds:
        """What a proof from the givens at these positions took as real or as whole."""
        needed = [
            given
            for position, given in enumerate(self.givens)
            if position in needs or given.op in (Op.DEPENDS, Op.INTEGER)
        ]
        proof = Proof.of(self.claim, needed, self.givens)
        return Grounds(proofs=frozenset({proof}), wholes=proof.wholes(self.givens))


@dataclass(frozen=True)
class Situation:
    facts: Sequence[Fact]
    functions: Functions
    conditions: Sequence[tuple[Term, Term]]  # a symbol, and what is assumed wherever it occurs
    differentials: frozenset[Term]  # under a `d` somewhere in the derivation
    readings: Mapping[Term, Term]  # of the formulas written in this derivation
    new_solutions: Mapping[Term, Solution] = field(default_factory=dict)

    @cached_property
    def grounds(self) -> Grounds:
        """Those of all the facts, none of them needed as yet."""
        merged = Grounds.merged(fact.grounds for fact in self.facts)
        solutions = {**merged.solutions, **self.new_solutions}
        return replace(merged, needed=frozenset(), solutions=solutions)

    @cached_property
    def parts(self) -> list[Part]:
        facts = enumerate(self.facts)
        return [Part(term, place) for place, fact in facts for term in conjuncts(fact.statement)]

    @cached_property
    def stated(self) -> list[Part]:
        return [part for part in self.parts if not self.facts[part.fact].is_derived]

    @cached_property
    def symbols(self) -> set[Term]:
        return {symbol for part in self.parts for symbol in free_symbols(part.term)}

    @cached_property
    def variation(self) -> Variation:
        stated = [fact for fact in self.facts if not fact.is_derived]
        changing = [*self.differentials, *(s for each in self.parts for s in under_a_d(each.term))]
        inherited = dict.fromkeys(changing, (ANY_CHANGE,)) | {
            symbol: fact.grounds.functions[symbol]
            for fact in stated
            for symbol in symbols_with_basis(fact.statement)
            if symbol in fact.grounds.functions
        }
        statements = {fact.statement for fact in stated}
        equations = [
            each
            for each in self.grounds.hypotheses
            if each.kind is Kind.DEFINITION or each.term in statements
        ]
        return Variation(self.functions, inherited, equations, self.grounds.solutions)

    def standing(self, terms: Iterable[Term]) -> list[Term]:
        """The conditions of the terms' symbols. A constant of integration cannot be given a sign."""
        symbols = dict.fromkeys(symbol for term in terms for symbol in symbols_with_basis(term))
        unsigned = {
            symbol for symbol, each in self.grounds.solutions.items() if not each.keeps_sign
        }
        found = (each for symbol in symbols for owner, each in self.conditions if owner == symbol)
        return [each for each in dict.fromkeys(found) if unsigned.isdisjoint(free_symbols(each))]

    def surroundings(self, statement: Term) -> Grounds:
        """What a statement written here means: which symbols vary, and which merely exist."""
        symbols = symbols_with_basis(statement)
        inherited = self.variation.inherited
        functions = {
            **{symbol: inherited[symbol] for symbol in symbols if symbol in inherited},
            **self.variation.implied(symbols, self.variation.variables),
            **self.functions,
        }
        solutions = {s: each for s, each in self.grounds.solutions.items() if s in symbols}
        readings = {usual: other for usual, other in self.readings.items() if usual in statement}
        return Grounds(functions=functions, solutions=solutions, readings=readings)

    def instants(self, grounds: Grounds, variables: Sequence[Term] = ()) -> list[Hypothesis]:
        variables = [*self.variation.variables, *variables]
        if not variables and not self.variation.inherited and not grounds.functions:
            return []
        variation, symbols = self.variation, self.symbols
        if grounds.of_kind(Kind.CASE, Kind.DATA):  # these may be about a symbol out of sight
            equations = [*variation.equations, *grounds.of_kind(Kind.LAW)]
            variation = Variation(
                self.functions, variation.inherited, equations, variation.solutions
            )
            symbols = symbols | grounds.symbols()
        implied = variation.implied(symbols, [*variables, ANY_CHANGE])
        return grounds.instants({**implied, **self.functions}, variables)

    def questions(self, claim: Term) -> Iterator[Question]:
        """From the least that might prove the claim to all that is known."""
        asked: list[list[Term]] = []
        fewest = without_mere_names(claim, self.stated)
        for parts, varying in ((fewest, False), (self.parts, False), (self.parts, True)):
            question = self.question(claim, parts, varying)
            if question.givens not in asked:
                asked.append(question.givens)
                yield question
        if claim.op is Op.EQ and (closed := self._from_zero_on(question.givens)) not in asked:
            yield replace(question, givens=closed)

    def _from_zero_on(self, givens: list[Term]) -> list[Term]:
        """A variable that is positive by nature starts at 0 if a function is taken there."""
        calls = (node for given in givens for node in given if node.op is Op.CALL)
        taken = (function_of(each.args[0]) for each in calls if each.args[1:] == (ZERO,))
        variables = [variable for each in taken for variable in self.functions.get(each, ())]
        signs = {make(Op.GT, each, ZERO) for each in variables}
        natural = signs.intersection(condition for _, condition in self.conditions)
        natural -= {part.term for part in self.parts}
        return [make(Op.GE, *each.args) if each in natural else each for each in givens]

    def question(self, claim: Term, parts: Sequence[Part], varying: bool = False) -> Question:
        """Unless it is `varying` or holds calculus, it is about one instant at a time."""
        terms = [claim, *(part.term for part in parts)]
        standing = self.standing(terms)
        conditions = tuple(Hypothesis(Kind.STANDING, each) for each in standing)
        grounds = Grounds(conditions, reals=self._reals(claim))
        if not (varying and self.functions) and not any(map(has_calculus, terms)):
            parts = _distinct(parts)
            return Question(claim, [*standing, *(part.term for part in parts)], parts, grounds)
        variables = self._variables(terms)
        parts = self._marked(parts, variables)
        givens = [*self._dependence(terms, variables), *standing, *(part.term for part in parts)]
        constants = self.held(terms, _refuse_undeclared(claim, givens))
        return Question(
            claim, givens, parts, replace(grounds, constants=constants, is_pointwise=False)
        )

    def held(self, terms: Sequence[Term], changing: Iterable[Term] = ()) -> Held:
        """What calculus on these terms takes as constant."""
        symbols = {symbol for term in terms for symbol in symbols_with_basis(term)}
        reach = {variable: set(symbols) for variable in self.variation.variables}
        for node in operators_in(terms):
            variable, inside = node.args[1], set(symbols_with_basis(node.args[0]))
            # An integrand with no function in it takes nothing from the other facts.
            has_function = inside & self.variation.moving(variable) - {variable}
            is_closed = node.op in BINDERS and not has_function
            reach.setdefault(variable, set()).update(inside if is_closed else symbols)
        if any(term.has(Op.DIFFERENTIAL) for term in terms):
            reach[ANY_CHANGE] = symbols.difference(changing)
        return frozenset(
            (symbol, variable)
            for variable, inside in reach.items()
            for symbol in inside - self.variation.moving(variable)
        )

    def _reals(self, claim: Term) -> frozenset[Term]:
        """The real symbols of a claim that need not hold for complex ones."""
        if not claim.has(*INEQUALITIES, Op.FN, Op.ROOT):
            return frozenset()
        return frozenset(free_symbols(claim).keys() - self.complex)

    def refuse_changed_meanings(self) -> None:
        """What a proof took as constant, or as real, must stay so."""
        moving = self.variation.moving
        if varying := [
            each for each, variable in self.grounds.constants if each in moving(variable)
        ]:
            raise ScriptError("constant varies", symbol=min(varying, key=repr))
        if self.grounds.proofs:
            self._refuse_complex(self.complex)

    def refuse_complex_in(self, claim: Term) -> None:
        """A claim can make a symbol complex by itself, as Im z = 0 does."""
        stated = [part.term for part in self.stated]
        self._refuse_complex(of_sort(Sort.COMPLEX, [*stated, claim]))

    def _refuse_complex(self, unreal: set[Term]) -> None:
        if not unreal:
            return
        declared = [make(Op.COMPLEX, each) for each in unreal]
        hidden = [each.term for each in self.grounds.hypotheses]
        spread = of_sort(Sort.COMPLEX, [*hidden, *declared])
        failures = (each.fails_for(spread) for each in self.grounds.proofs)
        if found := self.grounds.reals & unreal or frozenset().union(*failures):
            raise ScriptError("real is complex", symbol=min(found, key=repr))

    @cached_property
    def complex(self) -> set[Term]:
        return set(settle_givens([part.term for part in self.stated]).scope.complex)

    def _variables(self, terms: Sequence[Term]) -> list[Term]:
        written = (node.args[1] for node in operators_in(terms))
        return list(dict.fromkeys([*self.variation.variables, *written]))

    def _marked(self, parts: Sequence[Part], variables: Sequence[Term]) -> list[Part]:
        places = {part.fact for part in parts}
        local = {place for place in places if self.instants(self.facts[place].grounds, variables)}
        return _distinct(
            Part(make(Op.INSTANT, part.term), part.fact) if part.fact in local else part
            for part in parts
        )

    def _dependence(self, terms: Sequence[Term], variables: Sequence[Term]) -> list[Term]:
        symbols = dict.fromkeys(symbol for term in terms for symbol in symbols_with_basis(term))
        functions = {**self.functions, **self.variation.implied(symbols, variables)}
        givens = [make(Op.DEPENDS, symbol, *parents) for symbol, parents in functions.items()]
        if any(term.has(Op.DIFFERENTIAL) for term in terms):
            # Writing dP is how the meaning stage is told that P varies.
            changing = self.variation.moving(ANY_CHANGE) - {*functions, *variables_of(functions)}
            differentials = (make(Op.DIFFERENTIAL, each) for each in symbols if each in changing)
            givens += [make(Op.EQ, each, each) for each in differentials]
        return givens


def _refuse_undeclared(claim: Term, givens: list[Term]) -> list[Term]:
    """The symbols that the meaning stage takes to vary. It may not guess at an operand."""
    declared = {given.args[0] for given in givens if given.op == Op.DEPENDS}
    if any(given.has(Op.DIFFERENTIAL) for given in givens):  # these say what varies themselves
        partials = (node for node in claim if node.op is Op.PARTIAL and len(node.args) > 2)
        declared.update(symbol for node in partials for symbol in free_symbols(node))
    written = {node for term in (claim, *givens) for node in term if is_symbol(node)}
    operands = (node.args[0] for node in operators_in([claim, *givens]))
    varying = settle(claim, givens, declared=True).scope.variables
    for symbol in (each for operand in operands for each in symbols_with_basis(operand)):
        if symbol in varying and symbol not in declared and written.issuperset(varying[symbol]):
            example = f"{plain(symbol)}({', '.join(map(plain, varying[symbol]))})"
            raise ScriptError("undeclared", symbol=symbol, example=example)
    return list(varying)


def _distinct(parts: Iterable[Part]) -> list[Part]:
    found: dict[Term, Part] = {}
    for part in parts:
        found.setdefault(part.term, part)
    return list(found.values())


def without_mere_names(claim: Term, parts: Sequence[Part]) -> list[Part]:
    """Without the equations that only name a symbol which nothing else mentions."""
    wanted = set(symbols_with_basis(claim))
    if indices_of([claim, *(part.term for part in parts)]):  # u₀ is no mere name beside uₙ
        return list(parts)
    while True:
        terms = {part.term for part in parts}
        counts = Counter(symbol for term in terms for symbol in symbols_with_basis(term))
        idle = {symbol for symbol, count in counts.items() if count == 1} - wanted
        kept = [each for each in parts if each.term.op != Op.EQ or idle.isdisjoint(each.term.args)]
        if len(kept) == len(parts):
            return kept
        parts = kept
