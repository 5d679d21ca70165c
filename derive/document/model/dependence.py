"""What varies with what, in one claim and its facts."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import TypeAlias

from derive.document.model.point import World
from derive.meaning.letters import defines_in_general, is_usual_variable, usually_varies
from derive.meaning.scope import PARAMETER, Scope, symbols_with_basis
from derive.terms.operators import BINDERS, CALCULUS, RATES, Op
from derive.terms.term import Term, function_of, is_symbol, make

Variables: TypeAlias = dict[Term, tuple[Term, ...]]
_VARYING = (*RATES, Op.ANTIDERIVATIVE)  # something in each must vary


@dataclass
class Habits:
    """What a section says of its symbols as a whole."""

    variables: Variables = field(default_factory=dict)
    constants: set[Term] = field(default_factory=set)
    signs: dict[Term, int] = field(default_factory=dict)
    integers: set[Term] = field(default_factory=set)
    complex: set[Term] = field(default_factory=set)
    may_be_complex: set[Term] = field(default_factory=set)  # tied to an imaginary unit
    has_partials: bool = False

    def moves(self, symbol: Term) -> bool:
        return symbol in self.variables or any(symbol in own for own in self.variables.values())


def independent_in(terms: Iterable[Term]) -> set[Term]:
    """The variables of derivatives and integrals, and what a partial derivative holds fixed."""
    found: set[Term] = set()
    for node in (node for term in terms if term.has(*CALCULUS) for node in term):
        if node.op is Op.PARTIAL:
            found.update(node.args[1:])
        elif node.op in (Op.DERIV, Op.ANTIDERIVATIVE, *BINDERS):
            found.add(node.args[1])
    return found


def declared_variables(terms: Sequence[Term], habits: Habits) -> Variables:
    """The variables of each function, as the terms write them or else as the section does."""
    found: Variables = {}
    if not any(term.has(*CALCULUS) for term in terms):
        return found
    for term in reversed(terms):
        for call in (node for node in term if node.op is Op.CALL):
            function = function_of(call)
            is_defined = (
                term.op is Op.EQ and call is term.args[0] and is_general(call, term.args[1])
            )
            if is_defined or (function not in habits.variables and is_general(call, None)):
                found[function] = (
                    call.args[1:] if is_defined else found.get(function, call.args[1:])
                )
    for function, variables in habits.variables.items():
        found.setdefault(function, variables)
    return _without_circles(found)


def is_general(call: Term, formula: Term | None) -> bool:
    """Whether f(x) is the function itself, and not its value at one point."""
    arguments = call.args[1:]
    if not all(map(is_symbol, arguments)) or len(set(arguments)) < len(arguments):
        return False
    return all(
        is_usual_variable(each)
        or (formula is not None and defines_in_general(function_of(call), each, formula))
        for each in arguments
    )


def _without_circles(variables: Variables) -> Variables:
    scope = Scope()
    for function, own in variables.items():
        scope.declare(function, own)
    return scope.variables


def vary_what_is_differentiated(world: World, terms: Iterable[Term], habits: Habits) -> None:
    """Nobody differentiates a constant: something in each derivative varies."""
    rates = [node for term in terms if term.has(*_VARYING) for node in term if node.op in _VARYING]
    for node in sorted(rates, key=lambda each: each.op in (Op.DIFFERENTIAL, Op.ANTIDERIVATIVE)):
        is_total = node.op in (Op.DIFFERENTIAL, Op.ANTIDERIVATIVE)
        body = node.args[1] if node.op is Op.ANTIDERIVATIVE else node.args[0]
        variable = PARAMETER if is_total else node.args[1]
        inside = world.reach(symbols_with_basis(body))
        if inside.isdisjoint(world.reach([variable])) or is_total:
            for symbol in _likeliest_to_vary(world, inside, variable, habits):
                world.variables[symbol] = (*world.variables.get(symbol, ()), variable)


def _likeliest_to_vary(
    world: World, inside: set[Term], variable: Term, habits: Habits
) -> list[Term]:
    free = [each for each in inside - habits.constants if each not in world.bindings]
    free = [each for each in free if each != PARAMETER and variable not in world.reach([each])]
    if variable != PARAMETER:
        return [each for each in free if usually_varies(each)] or free
    independent = {each for variables in world.variables.values() for each in variables}
    roots = [each for each in free if each not in world.variables]
    likely = [each for each in roots if each in independent or usually_varies(each)]
    return likely or ([] if PARAMETER in inside else roots)


def declarations(world: World, terms: Sequence[Term]) -> list[Term]:
    """What to tell the kernel, which works out differentials and partial derivatives for itself."""
    if not any(term.has(*CALCULUS) for term in terms) or any(t.has(Op.PARTIAL) for t in terms):
        return []
    independent = independent_in(terms).union(*world.variables.values()) - {PARAMETER}
    symbols = dict.fromkeys(symbol for term in terms for symbol in symbols_with_basis(term))
    found = []
    for symbol in symbols:
        variables = [each for each in world.variables.get(symbol, ()) if each != PARAMETER]
        if not variables and symbol in world.bindings and symbol not in independent:
            moving = world.reach([symbol]) & independent
            variables = sorted(
                (v for v in moving if not (world.reach([v]) - {v}) & moving), key=repr
            )
        if variables:
            found.append(make(Op.DEPENDS, symbol, *variables))
    return found
