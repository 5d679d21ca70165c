"""The dependence that the notation itself shows: declarations, calls, derivatives, differentials."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from derive.meaning.letters import (
    defines_in_general,
    is_usual_variable,
    usually_varies,
    variable_of,
)
from derive.meaning.scope import PARAMETER, THETA, TIME, Scope, live_symbols, symbols_with_basis
from derive.notation.doubts import Doubt, Doubts
from derive.terms.operators import Op
from derive.terms.term import Term, free_symbols, function_of, is_symbol, sym

Nodes = Mapping[Op, Sequence[Term]]  # the nodes of the formulas, by operator


def declare_written(scope: Scope, nodes: Nodes, equations: Sequence[Term]) -> None:
    for node in nodes[Op.DEPENDS]:
        scope.declare(node.args[0], node.args[1:])
    _declare_calls(scope, nodes, equations)
    _declare_held(scope, nodes[Op.PARTIAL])
    written = set(scope.variables)
    _declare_derivatives(scope, nodes[Op.DERIV])
    _add_variables(scope, nodes[Op.PARTIAL], scope.variables.keys() - written)
    _declare_partials(scope, nodes[Op.PARTIAL], equations)
    for node in nodes[Op.CALL]:  # a function that is only taken at points has variables of its own
        scope.declare(function_of(node), [sym(f"x̃{n}") for n in range(len(node.args) - 1)])
    for node in nodes[Op.DIFFERENTIAL]:
        for root in scope.roots(node.args[0]) if is_symbol(node.args[0]) else ():
            scope.declare(root, [PARAMETER])


def _declare_calls(scope: Scope, nodes: Nodes, equations: Sequence[Term]) -> None:
    """f(x) shows f's variable; f(a) is only one of its values."""
    calls = nodes[Op.CALL]
    for head, *arguments in (node.args for node in calls):
        if head.op is Op.DERIV and len(arguments) == 1:
            scope.declare(function_of(head), [head.args[1]])
    operators = (Op.DERIV, Op.PARTIAL, Op.ANTIDERIVATIVE)
    varied = {node.args[1] for op in operators for node in nodes[op]} if calls else set()
    stepped = {node.args[0] for node in nodes[Op.DIFFERENTIAL] if is_symbol(node.args[0])}
    for node in calls:
        arguments = list(node.args[1:])
        formulas = [each.args[1] for each in equations if each.args[0] == node]
        are_variables = all(
            is_usual_variable(each)
            or each in varied
            or (each in stepped and any(each in f for f in formulas))
            or any(defines_in_general(node.args[0], each, f) for f in formulas)
            for each in arguments
        )
        if are_variables and len(set(arguments)) == len(arguments):
            scope.declare(function_of(node), arguments)
    for node in calls:  # y(2), after y = x²
        formulas = [each.args[1] for each in equations if each.args[0] == node.args[0]]
        if len(node.args) == 2 and (
            variable := next(filter(None, map(variable_of, formulas)), None)
        ):
            scope.declare(node.args[0], [variable])


def _declare_held(scope: Scope, partials: Sequence[Term]) -> None:
    held = [node for node in partials if len(node.args) > 2]
    scope.state = held[0].args[1:] if held else ()
    for node in held:
        for symbol in (function_of(node), *node.args[1:]):
            if is_symbol(symbol) and symbol not in scope.state:
                scope.declare(symbol, scope.state)


def _declare_derivatives(scope: Scope, derivatives: Sequence[Term]) -> None:
    variables = {node.args[1] for node in derivatives}
    direct = [(function_of(node), node.args[1]) for node in derivatives]
    direct = [pair for pair in direct if is_symbol(pair[0])]
    direct += [
        (THETA, node.args[1])
        for node in derivatives
        if node.has(Op.BASIS) and THETA in symbols_with_basis(node)
    ]
    # In dr/dt = (dr/dθ)(dθ/dt), θ is settled first, and then r depends on θ.
    for symbol, variable in direct:
        if symbol in variables:
            scope.differentiate(symbol, variable)
    for symbol, variable in sorted(direct, key=lambda pair: pair[1] not in scope.variables):
        scope.differentiate(symbol, variable)


def _add_variables(scope: Scope, partials: Sequence[Term], functions: set[Term]) -> None:
    """Beside dψ/dx, ∂ψ/∂t shows a second variable: it is not zero."""
    for node in partials:
        symbol, variable = function_of(node), node.args[1]
        is_unrelated = is_symbol(variable) and not set(scope.roots(symbol)) & set(
            scope.roots(variable)
        )
        if symbol in functions and is_unrelated:
            scope.variables[symbol] += (variable,)
            scope.independent.update({variable} - scope.variables.keys())


def _declare_partials(scope: Scope, partials: Sequence[Term], equations: Sequence[Term]) -> None:
    coordinates = list(dict.fromkeys(node.args[1] for node in partials))
    of_rates = {each.args[0] for each in equations if each.args[1].has(Op.DERIV)}
    is_lagrangian = not all(map(is_symbol, coordinates)) or any(
        node.args[0] in of_rates for node in partials
    )
    is_lagrangian |= _declare_phase_space(scope, partials, equations)
    is_chained = any(function_of(node) in coordinates for node in partials)
    for node in partials:
        symbol = function_of(node)
        if is_symbol(symbol) and symbol != node.args[1]:
            own = dict.fromkeys(each.args[1] for each in partials if function_of(each) == symbol)
            scope.declare(
                symbol, [TIME] if is_lagrangian else list(own) if is_chained else coordinates
            )


def _declare_phase_space(scope: Scope, partials: Sequence[Term], equations: Sequence[Term]) -> bool:
    """In a Hamiltonian, q moves if p does. Says whether there is one."""
    energies = {node.args[0] for node in partials if node.args[0].data[:1] in ("H", "ℋ")}
    formulas = [each.args[1] for each in equations if each.args[0] in energies]
    timed = {symbol for symbol, variables in scope.variables.items() if variables == (TIME,)}
    coordinates = [node.args[1] for node in partials]
    if TIME in coordinates or all(timed.isdisjoint(free_symbols(each)) for each in formulas):
        return False
    moving = [each for each in coordinates if each.op is Op.SYM and each.data[0] in "qpxθr"]
    for coordinate in moving:
        scope.declare(coordinate, [TIME])
    return bool(moving)


def declare_compound(scope: Scope, nodes: Nodes, doubts: Doubts) -> None:
    """Something must vary in d(xy), and in the derivative of an expression."""
    for body, variable, _ in (node.args for node in nodes[Op.DERIV]):
        inside = [] if is_symbol(body) else symbols_with_basis(body)
        if inside and not any(_is_related(scope, symbol, variable) for symbol in inside):
            _vary(scope, inside, variable)
    for body in (node.args[0] for node in nodes[Op.DIFFERENTIAL]):
        still = [each for each in live_symbols(body) if not _is_related(scope, each, PARAMETER)]
        moving = [each for each in still if scope.moves(each)]
        usual = [each for each in still if usually_varies(each) and each not in moving]
        if not nodes[Op.DEPENDS] and usual and not doubts.other_reading(Doubt.VARIATION):
            moving += usual
        for root in (root for symbol in moving for root in scope.roots(symbol)):
            scope.declare(root, [PARAMETER])
        if not any(_is_related(scope, symbol, PARAMETER) for symbol in live_symbols(body)):
            _vary(scope, still, PARAMETER)


def _is_related(scope: Scope, symbol: Term, variable: Term) -> bool:
    return not set(scope.roots(symbol)).isdisjoint(scope.roots(variable))


def _vary(scope: Scope, symbols: list[Term], variable: Term) -> None:
    for symbol in symbols:
        scope.differentiate(symbol, variable)
    if len(symbols) > 1:
        scope.guessed = symbols[-1].data
