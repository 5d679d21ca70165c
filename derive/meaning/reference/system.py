"""Givens sorted into definitions, equations to solve, and conditions to check."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from itertools import combinations_with_replacement, product
from typing import NamedTuple

from derive.meaning.problem import Extent, Given, Problem
from derive.meaning.reference.dependence import (
    is_fixed_by,
    is_moving,
    moving_in,
    order_of,
    reached,
    roots_of,
    symbols_in,
)
from derive.meaning.reference.point import Coordinate, Orders, count_parts
from derive.meaning.reference.statements import without_constants_of_integration
from derive.terms.operators import Op
from derive.terms.term import ONE, Term, derivative, is_symbol, make, minus

_EQUATIONS = (Op.EQ, Op.APPROX)


class Equation(NamedTuple):
    residual: Term  # is zero
    order: int


class System:
    """An identity is met up to `margin` derivatives beyond the highest that anything takes."""

    def __init__(
        self, problem: Problem, givens: Sequence[Given], margin: int, valued: Collection[Term] = ()
    ) -> None:
        """The givens hold no `or`. The `valued` constants get no definition."""
        self.scope, self._identifies = problem.scope, problem.identifies
        self.definitions: dict[Term, Term] = {}
        others = [given for given in givens if not self._defines(given, valued)]
        self.checks = [
            make(Op.EQ, *given.relation.args) if given.relation.op is Op.APPROX else given.relation
            for given in givens
            if given.extent is not Extent.ELSEWHERE or given in others
        ]
        terms = [problem.claim, *self.checks]
        self.order = max(self.order_of(without_constants_of_integration(term)) for term in terms)
        self.depth = self.order + (margin if self.order else 0) + 4 * problem.identifies
        self.equations = [
            equation
            for given in others
            if given.relation.op in _EQUATIONS
            for equation in self._equations(given)
        ]
        self.local = frozenset(
            symbol
            for given in others
            if self._directions(given)
            for symbol in reached(given.relation, self.definitions)
        )
        symbols = self._symbols([problem.claim, *(given.relation for given in givens)])
        self.derivatives = {symbol: self._derivatives(symbol) for symbol in symbols}
        self.coordinates = [
            Coordinate(symbol, part, orders)
            for symbol in symbols
            for orders in self.derivatives[symbol]
            for part in range(count_parts(symbol, self.scope))
        ]

    def order_of(self, term: Term) -> int:
        return order_of(term, self.definitions)

    def _defines(self, given: Given, valued: Collection[Term]) -> bool:
        """Takes the given as a definition, if it can be one."""
        if given.relation.op not in _EQUATIONS or given.relation.has(Op.ANTIDERIVATIVE):
            return False
        for head, body in (given.relation.args, given.relation.args[::-1]):
            on_its_variables = (
                head.op is Op.CALL and self.scope.variables.get(head.args[0]) == head.args[1:]
            )
            symbol = head.args[0] if on_its_variables else head
            is_new = is_symbol(symbol) and symbol not in self.definitions and symbol not in valued
            if is_new and self._can_define(symbol, body, given.extent):
                self.definitions[symbol] = body
                return True
        return False

    def _can_define(self, symbol: Term, body: Term, extent: Extent) -> bool:
        scope, inside = self.scope, reached(body, self.definitions)
        if any(scope.depends(each, symbol) for each in inside) or symbol in scope.integers:
            return False
        if (symbol.op is Op.VEC) != _is_vector(body):
            return False
        if symbol not in scope.complex and scope.is_complex(body):
            return False
        moving = moving_in(body, scope)
        if variables := scope.variables.get(symbol):
            follows = all(is_fixed_by(each, variables, scope) for each in moving)
            return follows and extent is not Extent.AT_A_POINT
        return not moving or (extent is Extent.AT_A_POINT and not is_moving(symbol, scope))

    def _directions(self, given: Given) -> list[Term]:
        """The variables for all of whose values the given holds. ωt = π can only fix an instant."""
        moving = moving_in(given.relation, self.scope)
        has_function = any(symbol in self.scope.variables for symbol in moving)
        if given.extent is Extent.AT_A_POINT or not (has_function or self._identifies):
            return []
        return roots_of(moving, self.scope)

    def _equations(self, given: Given) -> Iterator[Equation]:
        relation = without_constants_of_integration(given.relation)
        (a, b), (c, d) = (side.args if side.op is Op.DIV else (side, ONE) for side in relation.args)
        residual = minus(make(Op.MUL, a, d), make(Op.MUL, c, b))  # fewer poles for Newton to cross
        order, directions = self.order_of(residual), self._directions(given)
        for count in range(self.depth - order + 1):
            for chosen in combinations_with_replacement(directions, count):
                derived = residual
                for variable in dict.fromkeys(chosen):
                    derived = derivative(derived, variable, chosen.count(variable))
                yield Equation(derived, order + count)

    def _symbols(self, terms: list[Term]) -> list[Term]:
        found = dict.fromkeys(symbol for term in terms for symbol in symbols_in(term))
        queue = list(found)
        while queue:
            parents = [p for p in self.scope.variables.get(queue.pop(), ()) if p not in found]
            found.update(dict.fromkeys(parents))
            queue += parents
        return [symbol for symbol in found if symbol not in self.definitions]

    def _derivatives(self, symbol: Term) -> list[Orders]:
        count = len(self.scope.variables.get(symbol, ()))
        degree = 0 if symbol in self.scope.integers else max(self.depth, 3 if count == 1 else 2)
        every = product(range(degree + 1), repeat=count)
        return sorted((orders for orders in every if sum(orders) <= degree), key=sum)


def _is_vector(term: Term) -> bool:
    if term.op in (Op.VEC, Op.BASIS, Op.COLUMN, Op.CROSS):
        return True
    if term.op in (Op.FN, Op.POW, Op.ROOT):
        return False
    vectors = sum(map(_is_vector, term.args))
    return vectors == 1 if term.op is Op.CDOT else vectors > 0
