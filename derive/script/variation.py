"""What varies with what in a derivation, and which formulas hold at one instant only."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from typing import NamedTuple

from derive.meaning.scope import symbols_with_basis
from derive.script.model import ASSUMED, Hypothesis, Kind
from derive.terms.building import upwards
from derive.terms.operators import BINDERS, CALCULUS, RATES, WITH_A_VARIABLE, Op
from derive.terms.term import Term, conjuncts, free_symbols, function_of, is_symbol, make

Functions = Mapping[Term, tuple[Term, ...]]  # each symbol that varies, with its variables
ANY_CHANGE = Term(Op.DIFFERENTIAL)  # the variable of what stands under a `d`
_ABOUT_VALUES = ASSUMED | {Kind.DATA}


class Solution(NamedTuple):
    """The general solution that gives a constant of integration its meaning."""

    relation: Term
    along: frozenset[Term]  # its variable, and whatever varies with that
    keeps_sign: bool = False  # the constant's standing condition applies


@dataclass
class Variation:
    """Besides the declared functions, whatever could not be constant given how it was introduced."""

    declared: Functions
    inherited: Functions = field(default_factory=dict)  # from the results in use
    equations: Sequence[Hypothesis] = ()
    solutions: Mapping[Term, Solution] = field(default_factory=dict)
    _moving: dict[Term, set[Term]] = field(default_factory=dict)

    @property
    def variables(self) -> list[Term]:
        return variables_of(self.declared)

    def moving(self, variable: Term) -> set[Term]:
        """The symbols that change when the variable does, itself included."""
        if variable not in self._moving:
            found = self._family(variable)
            while new := set(self._following(variable, found)) - found:
                found |= new
            self._moving[variable] = found
        return self._moving[variable]

    def implied(self, symbols: Iterable[Term], variables: Collection[Term]) -> Functions:
        """Those of the symbols that vary with these variables, though nobody declared it."""
        roots = [each for each in variables if not self._has_parent_among(each, variables)]
        found = {
            symbol: tuple(root for root in roots if symbol in self.moving(root))
            for symbol in symbols
            if symbol not in self.declared and symbol not in variables
        }
        return {symbol: parents for symbol, parents in found.items() if parents}

    def given_as_rates(self) -> list[Term]:
        """The undeclared symbols that a law gives from a derivative, as F = m ẍ gives F."""
        laws = (
            part
            for each in self.equations
            if each.kind is Kind.LAW
            for part in conjuncts(each.term)
        )
        named = (defined_symbol(each) for each in laws if each.has(Op.DERIV, Op.PARTIAL))
        return [each for each in named if each and each not in self.declared]

    def _has_parent_among(self, symbol: Term, variables: Collection[Term]) -> bool:
        return any(parent in variables for parent in self.declared.get(symbol, ()))

    def _ancestors(self, symbol: Term) -> set[Term]:
        found, waiting = set(), [symbol]
        while waiting:
            if (each := waiting.pop()) not in found:
                found.add(each)
                waiting += self.declared.get(each) or self.inherited.get(each, ())
        return found

    def _family(self, variable: Term) -> set[Term]:
        symbols = {*self.declared, *self.inherited, *self.variables, *variables_of(self.inherited)}
        if variable == ANY_CHANGE:
            return {variable, *self.declared, *self.variables, *self.inherited}
        ancestors = self._ancestors(variable)
        if variable in self.variables:
            ancestors.add(ANY_CHANGE)
        return {variable, *(each for each in symbols if self._ancestors(each) & ancestors)}

    def _following(self, variable: Term, moving: set[Term]) -> Iterator[Term]:
        for hypothesis in self.equations:
            for equation in conjuncts(hypothesis.term):
                followers = self._followers(equation, hypothesis.kind, variable, moving)
                yield from (each for each in followers if each not in self.solutions)
        for constant, solution in self.solutions.items():
            along = variable == ANY_CHANGE or self._ancestors(variable) & solution.along
            if not along and moving & _in_motion(solution.relation):
                yield constant

    def _followers(
        self, equation: Term, kind: Kind, variable: Term, moving: set[Term]
    ) -> list[Term]:
        """A definition follows its body. A law needs one symbol at least to follow a variable."""
        causes = moving & _in_motion(equation, moving) if equation.op == Op.EQ else set()
        if not causes:
            return []
        named = defined_symbol(
            oriented(equation) if kind is Kind.DEFINITION else _unsigned(equation)
        )
        if named and (kind is Kind.DEFINITION or self._would_freeze(equation, kind, moving)):
            return [named] if named != variable else []
        functions = self.declared.keys() | self.inherited.keys()
        if variable == ANY_CHANGE or not functions.isdisjoint(causes - {variable}):
            return []
        if kind in _ABOUT_VALUES and not is_symbol(equation.args[0]):
            return []
        followers = _unknowns(equation, variable)
        return [] if causes - {variable} >= set(followers) else followers

    def _would_freeze(self, equation: Term, kind: Kind, moving: set[Term]) -> bool:
        """With a constant F, the law F = -k x would make x constant, and F = -h ẋ would ẋ."""
        quantities = set(_quantities(equation.args[1], moving))
        if len(quantities) != 1 or kind in _ABOUT_VALUES:
            return False
        (quantity,) = quantities
        return not is_symbol(quantity) or quantity in self.declared or self._is_defined(quantity)

    def _is_defined(self, symbol: Term) -> bool:
        definitions = (each.term for each in self.equations if each.kind is Kind.DEFINITION)
        parts = (part for each in definitions for part in conjuncts(each))
        return any(defined_symbol(oriented(part)) == symbol for part in parts)


def variables_of(functions: Functions) -> list[Term]:
    return list(dict.fromkeys(each for variables in functions.values() for each in variables))


def operators_in(terms: Iterable[Term]) -> list[Term]:
    """The derivatives, integrals, sums and limits. The variable of each is its second argument."""
    nodes = (
        node for term in map(_without_nablas, terms) if term.has(*WITH_A_VARIABLE) for node in term
    )
    return [node for node in nodes if node.op in WITH_A_VARIABLE and is_symbol(node.args[1])]


def has_calculus(term: Term) -> bool:
    return term.has(*CALCULUS, Op.NABLA) or any(node.data[:1] == "Δ" for node in term)


def _without_nablas(term: Term) -> Term:
    """With each ∇ as derivatives in the coordinates that its operand may vary with."""

    def rule(node: Term) -> Term:
        if node.op is not Op.NABLA or not node.args:
            return node
        coordinates = [s for s in free_symbols(node) if s.op is Op.SYM and s.data in "xyzrθφϕ"]
        return make(Op.LIST, *(make(Op.PARTIAL, node.args[0], each) for each in coordinates))

    return upwards(term, rule) if term.has(Op.NABLA) else term


def under_a_d(term: Term) -> list[Term]:
    """The symbols whose differential is written."""
    bodies = (node.args[0] for node in term if node.op == Op.DIFFERENTIAL)
    return list(filter(is_symbol, bodies))


def defined_symbol(equation: Term) -> Term | None:
    """The y of y = …, unless it is on the right too."""
    if equation.op != Op.EQ or not is_symbol(equation.args[0]):
        return None
    return None if equation.args[0] in free_symbols(equation.args[1]) else equation.args[0]


def oriented(equation: Term) -> Term:
    """A definition with its name on the left: y = √x for √x = y."""
    if equation.op != Op.EQ or is_symbol(equation.args[0]):
        return equation
    mirrored = equation.with_args(equation.args[::-1])
    return mirrored if defined_symbol(mirrored) else equation


def _unsigned(equation: Term) -> Term:
    left, right = equation.args
    return equation.with_args((left.args[0], right)) if left.op == Op.NEG else equation


def fixes_an_instant(hypothesis: Hypothesis, functions: Functions, variables: set[Term]) -> bool:
    """Whether it picks values of the variables, as t = 1 does, and so has no derivative."""
    if hypothesis.kind is Kind.POINT:
        return True
    equations = (node for node in hypothesis.term if node.op in (Op.EQ, Op.APPROX))
    return any(_picks_values(each, hypothesis.kind, functions, variables) for each in equations)


def _picks_values(equation: Term, kind: Kind, functions: Functions, variables: set[Term]) -> bool:
    quantities = set(_quantities(equation, {*functions, *variables}))
    if not quantities:
        return False
    if quantities <= variables and (len(quantities) == 1 or quantities.isdisjoint(functions)):
        about_values = kind in _ABOUT_VALUES and not defined_symbol(equation)
        if about_values or any(not _unknowns(equation, each) for each in quantities):
            return True
    if kind not in (Kind.CASE, Kind.DATA) or any(each.op == Op.CALL for each in quantities):
        return False
    return len(quantities) == 1 or quantities == set(equation.args)


def _quantities(term: Term, varying: set[Term]) -> Iterator[Term]:
    """What varies in the term: x, ẋ and x(t) are one quantity each, and x(0) is none."""
    if term.op in (*RATES, Op.CALL) or term.op in BINDERS:
        if varying & _in_motion(term, varying):
            yield term
    elif term in varying:
        yield term
    else:
        for arg in term.args:
            yield from _quantities(arg, varying)


def _in_motion(term: Term, dummies: Collection[Term] = ()) -> frozenset[Term]:
    """Its symbols, without a function taken at a given point or an integrand in a dummy variable."""
    if not term.has(Op.CALL, *BINDERS):
        return _symbols(term)

    def outer_part(node: Term) -> Term | None:
        if node.op == Op.CALL and is_symbol(function_of(node)):
            return Term(Op.LIST, node.args[1:]).rewrite(outer_part)
        if node.op in BINDERS and node.args[1] in dummies:
            others = (each for each in free_symbols(node) if each not in dummies)
            return Term(Op.LIST, (*others, *node.args[2:]))
        return None

    return _symbols(term.rewrite(outer_part))


@lru_cache(maxsize=1024)
def _symbols(term: Term) -> frozenset[Term]:
    return frozenset(symbols_with_basis(term))


def _unknowns(equation: Term, variable: Term) -> list[Term]:
    """The symbols that an equation is written to give, other than the variable."""
    left, right = equation.args
    is_reversed = not free_symbols(left) or (is_symbol(right) and not is_symbol(left))
    subject = right if is_reversed and right != variable else left
    return [symbol for symbol in free_symbols(subject) if symbol != variable]
