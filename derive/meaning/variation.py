"""What varies with what: what the notation shows, and what the givens tie to that."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from derive.meaning import dependence
from derive.meaning.dependence import Nodes
from derive.meaning.letters import usually_varies
from derive.meaning.scope import PARAMETER, Scope, live_symbols, symbols_with_basis
from derive.notation.doubts import Doubt, Doubts
from derive.terms.operators import BINDERS, CALCULUS, Op
from derive.terms.term import Term, function_of, is_symbol

_WITH_A_VARIABLE = (Op.DERIV, Op.PARTIAL, Op.ANTIDERIVATIVE, *sorted(BINDERS))
_VARYING = (Op.DEPENDS, *sorted(CALCULUS))
_RATES = (Op.DERIV, Op.PARTIAL, Op.DIFFERENTIAL)


class _Equation(NamedTuple):
    subject: Term | None  # the symbol alone on the left
    symbols: list[Term]  # the others
    has_rates: bool


def infer_variation(relations: Sequence[Term], doubts: Doubts, declared: bool = False) -> Scope:
    """`relations` are the givens, then the claim. With `declared`, the author has listed what varies."""
    scope = Scope()
    if not any(relation.has(*_VARYING) for relation in relations):
        return scope
    nodes = _by_operator(relations)
    givens = [given for given in relations[:-1] if given.op is Op.EQ]
    dependence.declare_written(scope, nodes, givens)
    operators = [node for op in _WITH_A_VARIABLE for node in nodes[op] if is_symbol(node.args[1])]
    scope.independent.update(n.args[1] for n in operators if n.args[1] not in scope.variables)
    equations = list(map(_equation, givens))
    under = _operands([*operators, *nodes[Op.DIFFERENTIAL]], equations)
    _declare_explicit(scope, equations, under, nodes)
    known = len(scope.variables)
    dependence.declare_compound(scope, nodes, doubts)
    if len(scope.variables) > known:
        _declare_explicit(scope, equations, under, nodes)
    if not (declared and nodes[Op.DEPENDS]):
        _declare_tied(scope, equations, operators, doubts)
        _declare_coefficients(scope, equations, nodes, doubts)
        _declare_implicit(scope, equations, under, doubts)
    return scope


def _by_operator(relations: Sequence[Term]) -> defaultdict[Op, list[Term]]:
    nodes: defaultdict[Op, list[Term]] = defaultdict(list)
    telling = (relation for relation in relations if relation.has(*_VARYING))
    for node in (node for relation in telling for node in relation if node.args):
        nodes[node.op].append(node)
    return nodes


def _equation(given: Term) -> _Equation:
    left, right = given.args
    is_general = left.op is Op.CALL and all(map(is_symbol, left.args))
    subject = function_of(left) if is_symbol(left) or is_general else None
    return _Equation(subject, live_symbols(given if subject is None else right), given.has(*_RATES))


def _operands(operators: list[Term], equations: list[_Equation]) -> set[Term]:
    """The symbols under an operator, and those that their definitions hold."""
    found = {symbol for node in operators for symbol in symbols_with_basis(node.args[0])}
    waiting = [each for each in equations if each.subject is not None]
    while reached := [each for each in waiting if each.subject in found]:
        waiting = [each for each in waiting if each.subject not in found]
        found.update(symbol for each in reached for symbol in each.symbols)
    return found


def _declare_explicit(
    scope: Scope, equations: list[_Equation], under: set[Term], nodes: Nodes
) -> None:
    """What is defined by a formula in a variable varies with it."""
    explicit = {variable: [variable] for variable in scope.independent}
    dummies = {node.args[1] for op in BINDERS for node in nodes[op]}.difference(
        *scope.variables.values(),
        (node.args[1] for op in (Op.DERIV, Op.PARTIAL) for node in nodes[op]),
    )
    for _ in equations:
        known = len(explicit)
        for subject, symbols, _ in equations:
            moving = list(filter(scope.moves, symbols))
            if (
                subject is None
                or subject in explicit
                or not moving
                or set(moving) - explicit.keys()
            ):
                continue
            variables = list(dict.fromkeys(v for each in moving for v in explicit[each]))
            if subject in under or not dummies.issuperset(variables):
                explicit[subject] = variables
                scope.declare(subject, variables)
        if len(explicit) == known:
            break


def _declare_tied(
    scope: Scope, equations: list[_Equation], operators: list[Term], doubts: Doubts
) -> None:
    """In ∫P dV under PV = nRT, or in the derivative of x² + y² on a circle, a symbol has to follow."""
    for body, variable in (node.args[:2] for node in operators):
        for subject, symbols, has_rates in equations:
            tied = [*symbols, *([subject] if subject else [])]
            if (
                has_rates
                or subject == variable
                or [s for s in tied if scope.moves(s)] != [variable]
            ):
                continue
            inside = symbols_with_basis(body)
            candidates = [symbol for symbol in tied if symbol in inside and symbol != variable]
            has_others = len(set(tied)) > len(candidates) + 1
            for symbol in _followers(candidates, variable in inside, has_others, doubts):
                scope.declare(symbol, [variable])


def _followers(
    candidates: list[Term], is_explicit: bool, has_others: bool, doubts: Doubts
) -> list[Term]:
    """`is_explicit`: the operand holds the variable too. `has_others`: the equation has more symbols."""
    likely = [each for each in candidates if not is_explicit or each.data in ("y", "z")]
    if not candidates or (has_others and not likely):
        return []
    if len(likely) == 1 and not has_others:
        return likely
    return (
        [] if doubts.other_reading(Doubt.VARIATION, even=len(likely) != 1) else likely or candidates
    )


def _declare_coefficients(
    scope: Scope, equations: list[_Equation], nodes: Nodes, doubts: Doubts
) -> None:
    """The P of P dV varies too, if an equation of state ties it to what does."""
    products = (node.args for node in nodes[Op.MUL] if node.has(Op.DIFFERENTIAL))
    coefficients = {factor for factors in products for factor in factors if usually_varies(factor)}
    for _, symbols, has_rates in equations if coefficients else ():
        still = [each for each in symbols if each in coefficients and not scope.moves(each)]
        is_of_state = not has_rates and any(scope.depends(each, PARAMETER) for each in symbols)
        if still and is_of_state and not doubts.other_reading(Doubt.VARIATION):
            for symbol in still:
                scope.declare(symbol, [PARAMETER])


def _declare_implicit(
    scope: Scope, equations: list[_Equation], under: set[Term], doubts: Doubts
) -> None:
    """u = 1/r varies with r. But C = r²θ̇, or L = x + y with L under no operator, says what is conserved."""
    waiting = [each for each in equations if each.subject and not each.has_rates]
    while ready := [each for each in waiting if _follows_its_formula(scope, each, waiting, under)]:
        if doubts.other_reading(Doubt.VARIATION):
            return
        subject, symbols, _ = ready[0]
        waiting.remove(ready[0])
        moving = list(filter(scope.moves, symbols))
        frames = {scope.variables.get(symbol, (symbol,)) for symbol in moving}
        roots = dict.fromkeys(root for symbol in moving for root in scope.roots(symbol))
        if subject is not None:
            scope.declare(subject, frames.pop() if len(frames) == 1 else list(roots))


def _follows_its_formula(
    scope: Scope, equation: _Equation, others: list[_Equation], under: set[Term]
) -> bool:
    subject, symbols, _ = equation
    if subject is None or scope.moves(subject) or not any(s in scope.variables for s in symbols):
        return False
    moving = list(filter(scope.moves, symbols))
    is_solved_back = any(each.subject in moving and subject in each.symbols for each in others)
    return not is_solved_back and (subject in under or len(moving) == 1)
