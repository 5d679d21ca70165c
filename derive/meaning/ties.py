"""An equation that holds a variable needs a symbol that follows it: which one."""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property
from typing import NamedTuple

from derive.meaning.letters import usually_varies
from derive.meaning.scope import Scope, live_symbols, symbols_with_basis
from derive.notation.doubts import Doubt, Doubts
from derive.terms.operators import BINDERS, RATES, Op
from derive.terms.term import ZERO, Term, free_symbols, function_of, is_symbol


class Equation(NamedTuple):
    subject: Term | None  # the symbol alone on the left
    symbols: list[Term]  # the others
    has_rates: bool
    alone: list[Term]  # the symbols that make a side, or whose power does
    is_fixed: bool  # a side is a number other than zero

    @property
    def all_symbols(self) -> list[Term]:
        return [self.subject, *self.symbols] if self.subject else self.symbols


def equation_of(given: Term) -> Equation:
    left, right = given.args
    is_general = left.op is Op.CALL and all(map(is_symbol, left.args))
    subject = function_of(left) if is_symbol(left) or is_general else None
    bases = (side.args[0] if side.op is Op.POW else side for side in given.args)
    symbols = live_symbols(given if subject is None else right)
    is_fixed = any(side != ZERO and not free_symbols(side) for side in given.args)
    return Equation(subject, symbols, given.has(*RATES), list(filter(is_symbol, bases)), is_fixed)


class Ties:
    """Follows the equations outwards from the variables. Without `doubts`, only the definitions."""

    def __init__(
        self, scope: Scope, equations: list[Equation], operators: list[Term], doubts: Doubts | None
    ) -> None:
        self.scope, self.waiting, self.doubts = scope, list(equations), doubts
        self.bodies = [(symbols_with_basis(node.args[0]), node.args[1:2]) for node in operators]
        self.operands = {symbol for inside, _ in self.bodies for symbol in inside}
        self.defining = self._reached(lambda each, found: each.subject in found)
        self.determined: dict[
            Term, list[Term]
        ] = {}  # the variables of each symbol that is known outright
        self.parameters: set[Term] = set()  # held constant in order to know them
        dummies = {node.args[1] for node in operators if node.op in BINDERS}
        differentiated = (node.args[1] for node in operators if node.op in (Op.DERIV, Op.PARTIAL))
        self.dummies = dummies.difference(differentiated, *scope.variables.values())

    def follow(self) -> None:
        self.determined |= {variable: [variable] for variable in self.scope.independent}
        self.determined = {
            s: v for s, v in self.determined.items() if self.scope.independent.issuperset(v)
        }
        while any(map(self._defines, list(self.waiting))) or (
            self.doubts and any(map(self._ties, list(self.waiting)))
        ):
            pass

    def _reached(self, leads_on: Callable[[Equation, set[Term]], bool]) -> set[Term]:
        """The symbols under an operator, and those of the equations that they lead to."""
        found, waiting = set(self.operands), self.waiting
        while reached := [each for each in waiting if leads_on(each, found)]:
            waiting = [each for each in waiting if each not in reached]
            found.update(symbol for each in reached for symbol in each.all_symbols)
        return found

    @cached_property
    def nearby(self) -> set[Term]:
        """Those that an operand is tied to, by any equation."""

        def leads_on(equation: Equation, found: set[Term]) -> bool:
            still = (
                each
                for each in equation.all_symbols
                if each in found and not self.scope.moves(each)
            )
            return equation.subject in found or any(
                each in self.operands or usually_varies(each) for each in still
            )

        return self._reached(leads_on) | self.defining

    def _variables(self, symbols: list[Term]) -> list[Term]:
        """Those on which the symbols depend; none unless every moving one is known outright."""
        moving = list(filter(self.scope.moves, symbols))
        if not all(each in self.determined for each in moving):
            return []
        return list(
            dict.fromkeys(variable for each in moving for variable in self.determined[each])
        )

    def settle(self, equation: Equation, followers: list[Term], variables: list[Term]) -> bool:
        self.waiting.remove(equation)
        for symbol in followers:
            self.determined[symbol] = variables
            self.scope.declare(symbol, variables)
        self.parameters.update(each for each in equation.symbols if not self.scope.moves(each))
        return True

    def _defines(self, equation: Equation) -> bool:
        """What is defined by a formula in a variable varies with it."""
        subject = equation.subject
        if (
            subject is None
            or subject in self.determined
            or not (variables := self._variables(equation.symbols))
        ):
            return False
        is_idle = self.dummies.issuperset(variables) and subject not in (
            self.nearby if self.doubts else self.defining
        )
        is_of_a_constant = subject not in self.defining and any(
            self._is_all_that_could_vary(each, variables) for each in equation.symbols
        )  # k = F/x under ∫F dx
        return not (is_idle or (is_of_a_constant and self.doubts)) and self.settle(
            equation, [subject], variables
        )

    def _ties(self, equation: Equation) -> bool:
        symbols = list(dict.fromkeys(equation.all_symbols))
        unknown = [
            each for each in symbols if self.scope.moves(each) and each not in self.determined
        ]
        variables = self._variables([each for each in symbols if each not in unknown])
        if equation.has_rates or not variables or len(unknown) > 1:
            return False
        followers = unknown or self._followers(equation, symbols, variables)
        return bool(followers) and self.settle(equation, followers, variables)

    def _followers(
        self, equation: Equation, symbols: list[Term], variables: list[Term]
    ) -> list[Term]:
        """In ∫P dV under PV = nRT it is P, and in the derivative of x² + y² on a circle, y."""
        free = [
            each for each in symbols if not self.scope.moves(each) and each not in self.parameters
        ]
        candidates = [each for each in free if each in self.nearby]
        if self.doubts is None or not candidates:
            return []
        likely = self._likeliest(equation, free, variables)
        if len(likely) == 1 and likely[0] not in self.nearby:
            return likely
        if self.doubts.other_reading(Doubt.VARIATION, even=len(likely) != 1):
            return []
        return likely or [each for each in candidates if each in self.defining] or candidates

    def _likeliest(self, equation: Equation, free: list[Term], variables: list[Term]) -> list[Term]:
        tests: list[Callable[[Term], bool]] = [
            lambda each: self._is_all_that_could_vary(each, variables) and usually_varies(each),
            lambda each: self._is_all_that_could_vary(each, variables),
            lambda each: each in equation.alone and "_" not in each.data and each in self.nearby,
            lambda each: each.data in ("y", "z") and each in self.operands,
            lambda each: usually_varies(each) and each not in self.operands,
            usually_varies,
            lambda each: each in equation.alone and "_" not in each.data,
        ]
        return next(filter(None, (list(filter(test, free)) for test in tests)), [])

    def _is_all_that_could_vary(self, symbol: Term, variables: list[Term]) -> bool:
        """Under an operator in one of these variables, whose body shows nothing that moves."""
        return any(
            symbol in inside and variable[0] in variables and not any(map(self.scope.moves, inside))
            for inside, variable in self.bodies
            if variable
        )
