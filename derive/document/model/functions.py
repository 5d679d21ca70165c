"""The meaning of symbols, of functions and of their derivatives."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping

from flint import acb

from derive.document.model.generic import generic, generic_function, generic_integer
from derive.document.model.methods import slope
from derive.document.model.point import Meaning, Point, World
from derive.document.model.values import NoValue, Value, scalar, size
from derive.meaning.letters import is_usual_variable
from derive.meaning.scope import PARAMETER, symbols_with_basis
from derive.terms.operators import RATES, Op
from derive.terms.term import Term, derivative, function_of, is_symbol, make

NEARBY = 1e-6  # how far a differential equation says what its solution does


def as_unknown(term: Term, variables: Mapping[Term, tuple[Term, ...]]) -> Term | None:
    """The function or the derivative that the term stands for: f for f(x), f′ for d f(x)/dx."""
    if is_symbol(term):
        return term
    if term.op is Op.CALL:
        is_general = variables.get(function_of(term)) == term.args[1:]
        return as_unknown(term.args[0], variables) if is_general else None
    is_a_rate = term.op in RATES
    if not is_a_rate or (inner := as_unknown(term.args[0], variables)) is None:
        return None
    if term.op is Op.PARTIAL:
        return make(Op.PARTIAL, inner, *term.args[1:])
    variable, order = _variable_and_order(term)
    if inner.op is Op.DERIV and inner.args[1] == variable:
        return derivative(inner.args[0], variable, order + int(inner.args[2].data))
    return derivative(inner, variable, order)


def _variable_and_order(term: Term) -> tuple[Term, int]:
    if term.op is Op.DIFFERENTIAL:
        return PARAMETER, 1
    return term.args[1], int(term.args[2].data) if term.op is Op.DERIV else 1


def _symbol(point: Point, symbol: Term) -> Value:
    world = point.world
    world.drawn[symbol] = None
    if variables := world.variables.get(symbol):
        value = generic_function(symbol, world.seed, list(map(point, variables)))
        return value * acb(world.signs.get(symbol, 1)) + _bent(point, symbol)
    if symbol in world.integers:
        return generic_integer(symbol, world.seed)
    return generic(symbol, world.seed) * acb(world.signs.get(symbol, 1))


def _bent(point: Point, function: Term) -> Value:
    """What a function gains near the base point, so as to have the derivative that a fact binds."""
    world, base = point.world, point.base
    bound = [key for key in world.bindings if key.op is Op.DERIV and key.args[0] == function]
    if base is None or not bound or function in world.bending or bound[0] in point.set:
        return acb(0)
    _, variable, order = bound[0].args
    shift, power = point(variable) - base(variable), int(order.data)
    if size(shift) > NEARBY:
        raise NoValue
    if shift.mid().is_zero():
        return acb(0)
    world.bending.add(function)
    try:
        excess = base(bound[0]) - _difference(base, function, variable, power)
    finally:
        world.bending.remove(function)
    return excess * (shift**power / math.factorial(power))


def _call(point: Point, term: Term) -> Value:
    head, *arguments = term.args
    world, function = point.world, function_of(term)
    variables = world.variables.get(function, ())
    if variables == term.args[1:]:
        return point(head)
    is_known = function in world.bindings or as_unknown(head, world.variables) in world.bindings
    if not is_known:
        world.drawn[term] = None
    if len(variables) != len(arguments):
        if function in world.bindings or head != function:
            raise NoValue
        return generic_function(function, world.seed, list(map(point, arguments)))
    drawn = dict(world.drawn)
    value = point.moved(dict(zip(variables, map(point, arguments), strict=True)))(head)
    world.drawn = world.drawn if is_known else drawn
    return value


def _derivative(point: Point, term: Term) -> Value:
    world, (variable, order) = point.world, _variable_and_order(term)
    unknown = as_unknown(term, world.variables)
    if unknown is None:
        return _difference(point, term.args[0], variable, order, term.op is Op.PARTIAL)
    if unknown in point.set or (unknown in world.bindings and unknown != term):
        return point(unknown)
    function, (variable, order) = unknown.args[0], _variable_and_order(unknown)
    for lower in range(order - 1, 0, -1):
        if derivative(function, variable, lower) in world.bindings:
            return _difference(
                point, derivative(function, variable, lower), variable, order - lower
            )
    drawn = dict(world.drawn)
    value = _difference(point, function, variable, order, term.op is Op.PARTIAL)
    if function not in world.bindings and function != variable:
        world.drawn = {**drawn, unknown: None}
    return value


def _difference(
    point: Point, body: Term, variable: Term, order: int, is_partial: bool = False
) -> Value:
    driver = variable if is_partial else _driver(point.world, body, variable)

    def along(start: Point, function: Callable[[Point], Value], times: int = 1) -> Value:
        return slope(lambda at: function(start.moved({driver: at})), scalar(start(driver)), times)

    def chained(start: Point, times: int) -> Value:
        if not times:
            return start(body)
        top = along(start, lambda near: chained(near, times - 1))
        return top / along(start, lambda near: near(variable))

    found = (
        along(point, lambda near: near(body), order)
        if driver == variable
        else chained(point, order)
    )
    return found * acb(0) if size(found) < 1e-19 * size(point(body)) else found


def _driver(world: World, body: Term, variable: Term) -> Term:
    """What to move for a total derivative: dr/dθ is ṙ/θ̇ when both follow the time."""
    behind = world.reach([variable]) - {variable}
    direct = world.reach(symbols_with_basis(body), stop=variable)
    independent = {each for variables in world.variables.values() for each in variables}
    shared = [each for each in behind & direct if each not in world.bindings]
    movers = [each for each in shared if each in independent and each not in world.variables]
    if variable not in direct:
        movers = movers or [each for each in shared if is_usual_variable(each)] or shared
    return min(movers, key=repr, default=variable)


SYMBOLS: dict[Op, Meaning] = {
    Op.SYM: _symbol,
    Op.VEC: _symbol,
    Op.CALL: _call,
    Op.DERIV: _derivative,
    Op.PARTIAL: _derivative,
    Op.DIFFERENTIAL: _derivative,
}
