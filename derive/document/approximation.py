"""An approximation between two formulas, checked as a truncated series."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from derive.document.facts import Fact
from derive.kernel.budget import Budget
from derive.kernel.judgement import Judgement, Method
from derive.kernel.trusted.attempt import Rigour
from derive.kernel.trusted.readings import judge
from derive.meaning.degrees import powers
from derive.terms.operators import Op
from derive.terms.term import ZERO, Term, free_symbols, function_of, make


class Scales:
    """What the text has called small or large so far."""

    def __init__(self) -> None:
        self.small: list[Term] = []
        self.large: set[Term] = set()

    def note(self, comparison: Term) -> None:
        lesser, greater = comparison.args[:: 1 if comparison.op == Op.SMALL else -1]
        small, large = free_symbols(lesser).keys(), free_symbols(greater).keys()
        self.small = [*small, *(each for each in self.small if each not in large)][:4]
        self.large = (self.large | large) - small


@dataclass
class Expansion:
    """The left side of an approximation, as a series in one symbol."""

    left: Term
    small: Term
    is_meant: bool  # the text calls the symbol small, or there is no other
    formulas: list[Fact]
    bounds: list[Fact]

    def against(self, right: Term) -> Judgement | None:
        """None unless it is a polynomial in the symbol, and is found right or wrong."""
        right = _spelled_out(right, self.formulas)
        if min(powers(right, [self.small]) or [-1]) < 0 or self.small not in self.left:
            return None
        givens = [*(fact.term for fact in self.bounds), make(Op.TENDS, self.small, ZERO)]
        found = judge(make(Op.APPROX, self.left, right), givens, Rigour.LENIENT, Budget(0.35))
        return found if found.method is Method.SERIES else None

    def facts_for(self, claim: Term) -> tuple[Fact, ...]:
        used = (
            f for f in self.formulas if f.term.args[0] in free_symbols(claim) and not f.is_value
        )
        return (*used, *self.bounds)


def expansions(claim: Term, facts: Sequence[Fact], scales: Scales) -> Iterator[Expansion]:
    """`facts` are newest first."""
    known = [fact for fact in facts if not (fact.is_tainted or fact.is_retired or fact.is_rounded)]
    formulas = [fact for fact in known if fact.subject and fact.term.args[1] != claim.args[0]]
    left, right = (_spelled_out(side, formulas) for side in claim.args)
    symbols = free_symbols(make(Op.EQ, left, right)).keys()
    named = (next(iter(free_symbols(_spelled_out(s, formulas))), s) for s in scales.small)
    declared = [symbol for symbol in named if symbol in symbols]
    shared = [s for s in free_symbols(right) if s in free_symbols(left) and s.op is Op.SYM]
    for small in declared or [s for s in shared if s not in scales.large][:3]:
        yield Expansion(
            left,
            small,
            bool(declared) or len(shared) == 1,
            formulas,
            _about(symbols - {small}, known),
        )


def _about(parameters: set[Term], known: list[Fact]) -> list[Fact]:
    """The newest sign or value of each parameter."""
    own = (
        f
        for f in reversed(known)
        if len(f.symbols) == 1 and f.symbols <= parameters and not f.is_inherited
    )
    return list(
        {fact.symbols: fact for fact in own if fact.is_value or not fact.is_equation}.values()
    )


def _spelled_out(term: Term, formulas: Sequence[Fact]) -> Term:
    """The term with each defined symbol replaced by its newest definition, unless it is a function."""
    sides = (fact.term.args for fact in reversed(formulas))
    bodies = {symbol: body for symbol, body in sides if symbol.op is Op.SYM and free_symbols(body)}
    while symbol := next((each for each in free_symbols(term) if each in bodies), None):
        body = bodies.pop(symbol)
        if not any(node.op is Op.CALL and function_of(node) == symbol for node in term):
            term = term.replace({symbol: body})
    return term
