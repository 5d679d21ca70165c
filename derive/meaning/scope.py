"""What is settled about the symbols of a problem: their sorts, and what varies with what."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field

from derive.terms.operators import RELATIONS, Op
from derive.terms.sorts import IllSorted, Sort, sort_of
from derive.terms.term import Term, free_symbols, sym

THETA, TIME = sym("θ"), sym("t")
PARAMETER = sym("τ̃")  # along which differentials are taken
POLAR = ("r", "θ")


@dataclass
class Scope:
    variables: dict[Term, tuple[Term, ...]] = field(default_factory=dict)  # by function
    sorts: dict[Term, Sort] = field(default_factory=dict)  # of the symbols that are not real
    state: tuple[Term, ...] = ()  # the coordinates for partial derivatives with a held variable
    independent: set[Term] = field(default_factory=set)  # what only varies on its own
    guessed: str = ""  # a symbol taken to vary only because nothing else in a derivative does

    @property
    def complex(self) -> set[Term]:
        return {symbol for symbol, sort in self.sorts.items() if sort is Sort.COMPLEX}

    @property
    def integers(self) -> set[Term]:
        return {symbol for symbol, sort in self.sorts.items() if sort is Sort.INTEGER}

    def is_complex(self, term: Term) -> bool:
        """Whether a number in it, or the term itself, may have an imaginary part."""
        if term.op in (Op.AND, *RELATIONS):
            return any(map(self.is_complex, term.args))
        try:
            return sort_of(term, self.sorts) is Sort.COMPLEX
        except IllSorted:
            return False

    def moves(self, symbol: Term) -> bool:
        return symbol in self.variables or symbol in self.independent

    def depends(self, symbol: Term, variable: Term) -> bool:
        return symbol == variable or any(
            self.depends(parent, variable) for parent in self.variables.get(symbol, ())
        )

    def declare(self, symbol: Term, variables: Sequence[Term]) -> None:
        if symbol not in self.variables and not any(self.depends(v, symbol) for v in variables):
            self.variables[symbol] = tuple(variables)
            self.independent.discard(symbol)
            self.independent.update(v for v in variables if v not in self.variables)

    def roots(self, symbol: Term) -> list[Term]:
        parents = self.variables.get(symbol)
        return [root for parent in parents for root in self.roots(parent)] if parents else [symbol]

    def differentiate(self, symbol: Term, variable: Term) -> None:
        """Make the derivative of the symbol in the variable mean something."""
        if self.depends(symbol, variable) or set(self.roots(symbol)) & set(self.roots(variable)):
            return
        if symbol not in self.variables:
            self.declare(symbol, [variable])
        elif self.roots(symbol) == [TIME]:
            self.declare(variable, [TIME])
        elif len(roots := self.roots(symbol)) == 1:
            self.declare(roots[0], [variable])
        elif variable == TIME:
            for root in roots:
                self.declare(root, [TIME])


def symbols_with_basis(term: Term) -> list[Term]:
    polar = term.has(Op.BASIS) and any(node.op is Op.BASIS and node.data in POLAR for node in term)
    return [*free_symbols(term), *([THETA] if polar else [])]


def arguments_only(term: Term) -> Term | None:
    """A rule for `rewrite`: x(0) does not vary, though x does."""
    return Term(Op.LIST, term.args[1:]).rewrite(arguments_only) if term.op is Op.CALL else None


def live_symbols(term: Term) -> list[Term]:
    """Those whose variation makes the term vary."""
    return symbols_with_basis(term.rewrite(arguments_only) if term.has(Op.CALL) else term)
