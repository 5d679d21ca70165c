"""The facts of one derivation, and the checking of a claim against them."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from derive.kernel.judgement import Judgement, Method, Status
from derive.kernel.reasons import Reason
from derive.kernel.trusted import decision
from derive.kernel.trusted.attempt import Rigour
from derive.meaning import numbers as numerical
from derive.meaning.dimensions import Dimensions, written
from derive.meaning.scope import PARAMETER, infer_scope, symbols_with_basis
from derive.meaning.settling import settle, settle_givens
from derive.notation.printing.printer import plain
from derive.script.course import Quantity
from derive.script.formulas import Formulas
from derive.script.model import ScriptError
from derive.terms.operators import Op
from derive.terms.term import ZERO, Term, conjuncts, free_symbols, make

CALCULUS = (
    Op.DERIV,
    Op.PARTIAL,
    Op.DIFFERENTIAL,
    Op.INTEGRAL,
    Op.ANTIDERIVATIVE,
    Op.LIMIT,
    Op.CALL,
)


@dataclass(frozen=True)
class Fact:
    term: Term
    line: int
    derived: bool = False  # it follows from the others, and only shortens the way


class Facts:
    def __init__(self, formulas: Formulas, quantities: Mapping[Term, Quantity]) -> None:
        self.formulas, self.quantities = formulas, quantities
        self.known: list[Fact] = []
        self.constants: set[Term] = set()
        self.checked: list[
            tuple[Term, list[Term]]
        ] = []  # each claim, with the givens that proved it
        self._compatible: list[set[Term]] = []
        self._dimensions = Dimensions()
        self._measured: set[Term] = set()

    def add(self, term: Term, line: int, derived: bool = False) -> None:
        for part in conjuncts(term):
            rounded = derived and numerical.tolerance(part) is not None
            if not rounded and all(fact.term != part for fact in self.known):
                self.known.append(Fact(part, line, derived))

    def givens(self, claim: Term, terms: Sequence[Term]) -> list[Term]:
        """The terms, with the dependence and the standing conditions of the symbols in play."""
        depends = [
            make(Op.DEPENDS, f, *variables) for f, variables in self.formulas.functions.items()
        ]
        return [*depends, *self.standing([claim, *terms]), *terms]

    def standing(self, terms: Sequence[Term]) -> list[Term]:
        """The conditions that the symbols of these terms were declared with."""
        symbols = dict.fromkeys(symbol for term in terms for symbol in symbols_with_basis(term))
        standing = (
            self.quantities[symbol].condition for symbol in symbols if symbol in self.quantities
        )
        stated = (term for term in self.formulas.stated if term.args[0] in symbols)
        return [*filter(None, standing), *stated]

    def clash(self, term: Term) -> Judgement | None:
        """A refutation, if the relation is not homogeneous."""
        for symbol in free_symbols(term).keys() - self._measured:
            self._measured.add(symbol)
            if symbol in self.quantities and (dimension := self.quantities[symbol].dimension):
                self._dimensions.accept(dimension)
        trial = self._dimensions.copy()
        if clash := trial.accept(term):
            return Judgement(
                Status.REFUTED,
                Reason.DIMENSIONS,
                Method.DIMENSIONS,
                sides=tuple(map(written, clash)),
            )
        self._dimensions = trial
        return None

    def check(self, claim: Term, thorough: bool = True) -> tuple[Judgement, tuple[int, ...]]:
        """The verdict, and the lines of the facts that it took."""
        if clash := self.clash(claim):
            return clash, ()
        stated = [fact for fact in self.known if not fact.derived]
        attempts = [_needed(claim, stated), self.known] if thorough else [_needed(claim, stated)]
        judgement, facts = None, stated
        for position, facts in enumerate(attempts):
            if position and judgement and facts == attempts[0]:
                break
            givens = self.givens(claim, [fact.term for fact in facts])
            self._note_constants([*givens, claim])
            witnessed = any(
                set(earlier).issuperset(givens) for _, earlier in reversed(self.checked)
            )
            judgement = decision.decide(
                settle(claim, givens), Rigour.WITNESSED if witnessed else Rigour.DEFINED
            )
            if judgement.status is Status.PROVED:
                self.checked.append((claim, givens))
                break
        assert judgement is not None
        return judgement, tuple(sorted({fact.line for fact in facts}))

    def contradict(self, premises: list[Term]) -> bool:
        """Whether the facts and what they rest on are at odds, in their algebraic part."""
        terms = [part for premise in premises for part in conjuncts(premise)]
        terms += [fact.term for fact in self.known if not fact.derived]
        algebraic = [
            Fact(term, 0) for term in dict.fromkeys(terms) if not term.has(*CALCULUS, Op.VEC)
        ]
        kept = [fact.term for fact in _needed(ZERO, algebraic)]
        givens = [given for given in self.givens(ZERO, kept) if given.op != Op.DEPENDS]
        if any(earlier.issuperset(givens) for earlier in self._compatible):
            return False
        if decision.contradictory(settle_givens(givens)):
            return True
        self._compatible.append(set(givens))
        return False

    def _note_constants(self, relations: list[Term]) -> None:
        """A symbol must vary, or not, in every step alike."""
        if not any(relation.has(*CALCULUS) for relation in relations):
            return
        functions = self.formulas.functions
        for symbol, variables in infer_scope(relations).variables.items():
            if symbol not in functions and variables != (PARAMETER,):
                example = f"{plain(symbol)}({', '.join(map(plain, variables))})"
                raise ScriptError(
                    f'{plain(symbol)} varies here: declare it with functions="{example}"'
                )
        if not functions:  # the step then holds at each instant on its own
            return
        independent = {variable for variables in functions.values() for variable in variables}
        self.constants |= (
            {s for relation in relations for s in free_symbols(relation)}
            - functions.keys()
            - independent
        )


def _needed(claim: Term, facts: list[Fact]) -> list[Fact]:
    """Without the equations that only name a symbol which nothing else mentions."""
    wanted = set(symbols_with_basis(claim))
    while True:
        counts = Counter(symbol for fact in facts for symbol in symbols_with_basis(fact.term))
        idle = [
            fact
            for fact in facts
            if fact.term.op == Op.EQ
            and any(
                side.op in (Op.SYM, Op.VEC) and side not in wanted and counts[side] == 1
                for side in fact.term.args
            )
        ]
        if not idle:
            return facts
        facts = [fact for fact in facts if fact not in idle]
