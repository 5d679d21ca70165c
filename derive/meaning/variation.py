"""What varies with what: what the notation shows, and what the givens tie to that."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence

from derive.meaning import dependence
from derive.meaning.constraints import follow_constraints
from derive.meaning.dependence import Nodes
from derive.meaning.letters import usually_varies
from derive.meaning.scope import PARAMETER, Scope
from derive.meaning.ties import Equation, Ties, equation_of
from derive.notation.doubts import Doubt, Doubts
from derive.terms.operators import CALCULUS, WITH_A_VARIABLE, Op
from derive.terms.term import Term, is_symbol

_VARYING = (Op.DEPENDS, *sorted(CALCULUS))


def infer_variation(relations: Sequence[Term], doubts: Doubts, declared: bool = False) -> Scope:
    """`relations` are the givens, then the claim. With `declared`, the author has listed what varies."""
    scope = Scope()
    if not any(relation.has(*_VARYING) for relation in relations):
        return scope
    nodes = _by_operator(relations)
    givens = [given for given in relations[:-1] if given.op is Op.EQ]
    dependence.declare_written(scope, nodes, givens)
    operators = [node for op in WITH_A_VARIABLE for node in nodes[op] if is_symbol(node.args[1])]
    scope.independent.update(n.args[1] for n in operators if n.args[1] not in scope.variables)
    equations = list(map(equation_of, givens))
    is_listed = declared and bool(nodes[Op.DEPENDS])
    ties = Ties(
        scope, equations, [*operators, *nodes[Op.DIFFERENTIAL]], None if is_listed else doubts
    )
    follow_constraints(ties, operators, doubts, is_listed)
    ties.follow()
    dependence.declare_compound(scope, nodes, doubts)
    ties.follow()
    if not is_listed:
        _declare_coefficients(scope, equations, nodes, doubts)
        _declare_implicit(scope, equations, ties.defining, doubts)
    return scope


def _by_operator(relations: Sequence[Term]) -> defaultdict[Op, list[Term]]:
    nodes: defaultdict[Op, list[Term]] = defaultdict(list)
    telling = (relation for relation in relations if relation.has(*_VARYING))
    for node in (node for relation in telling for node in relation if node.args):
        nodes[node.op].append(node)
    return nodes


def _declare_coefficients(
    scope: Scope, equations: list[Equation], nodes: Nodes, doubts: Doubts
) -> None:
    """The P of P dV varies too, if an equation of state ties it to what does."""
    products = (node.args for node in nodes[Op.MUL] if node.has(Op.DIFFERENTIAL))
    coefficients = {factor for factors in products for factor in factors if usually_varies(factor)}
    for equation in equations if coefficients else ():
        symbols, has_rates = equation.symbols, equation.has_rates
        still = [each for each in symbols if each in coefficients and not scope.moves(each)]
        is_of_state = not has_rates and any(scope.depends(each, PARAMETER) for each in symbols)
        if still and is_of_state and not doubts.other_reading(Doubt.VARIATION):
            for symbol in still:
                scope.declare(symbol, [PARAMETER])


def _declare_implicit(
    scope: Scope, equations: list[Equation], under: set[Term], doubts: Doubts
) -> None:
    """u = 1/r varies with r. But C = r²θ̇, or L = x + y with L under no operator, says what is conserved."""
    waiting = [each for each in equations if each.subject and not each.has_rates]
    while ready := [each for each in waiting if _follows_its_formula(scope, each, waiting, under)]:
        if doubts.other_reading(Doubt.VARIATION):
            return
        subject, symbols = ready[0][:2]
        waiting.remove(ready[0])
        moving = list(filter(scope.moves, symbols))
        frames = {scope.variables.get(symbol, (symbol,)) for symbol in moving}
        roots = dict.fromkeys(root for symbol in moving for root in scope.roots(symbol))
        if subject is not None:
            scope.declare(subject, frames.pop() if len(frames) == 1 else list(roots))


def _follows_its_formula(
    scope: Scope, equation: Equation, others: list[Equation], under: set[Term]
) -> bool:
    subject, symbols = equation[:2]
    if subject is None or scope.moves(subject) or not any(s in scope.variables for s in symbols):
        return False
    moving = list(filter(scope.moves, symbols))
    is_solved_back = any(each.subject in moving and subject in each.symbols for each in others)
    return not is_solved_back and (subject in under or len(moving) == 1)
