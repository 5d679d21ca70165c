"""A relation between differentials of state functions holds along every path."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import chain

from derive.kernel.judgement import Judgement
from derive.kernel.trusted.reductions.goal import IGNORED, Goal, without_refuting
from derive.meaning.letters import usually_varies
from derive.terms.building import all_of
from derive.terms.operators import Op
from derive.terms.term import ONE, Term, free_symbols, function_of, is_symbol, make


def along_every_path(goal: Goal) -> Judgement | None:
    """So dF = -S dT - P dV gives one equation for each coordinate of the state."""
    if not goal.has(Op.PARTIAL) or not any(part.has(Op.DIFFERENTIAL) for part in goal.parts):
        return None
    nodes = [node for relation in goal.relations for node in relation]
    state = _state(nodes)
    forms = [part for part in goal.parts if part.has(Op.DIFFERENTIAL)]
    if len(state) < 2 or goal.has(Op.DERIV) or not all(_is_general(each, state) for each in forms):
        return None
    declared = {node.args[0]: node.args[1:] for node in nodes if node.op is Op.DEPENDS}
    functions = [each for each in _state_functions(nodes) if each not in state]
    plain_rates = (node for node in nodes if node.op is Op.PARTIAL and len(node.args) == 2)
    is_unsaid = any(set(declared.get(function_of(n), state)) != set(state) for n in plain_rates)
    if goal.claim.has(Op.DIFFERENTIAL) or is_unsaid:
        return None

    def change(given: Term) -> Term:
        if given.op is Op.DEPENDS:
            return IGNORED if len(given.args) > len(state) else given
        return all_of(_along(given, each) for each in state) if given in forms else given

    found = goal.ask(goal.claim, change, (make(Op.DEPENDS, each, *state) for each in functions))
    may_be_constant = any("_" in each.data or each.data in "CcKk" for each in functions)
    return without_refuting(found, "which quantities vary") if may_be_constant else found


def _state(nodes: Sequence[Term]) -> tuple[Term, ...]:
    held = (node.args[1:] for node in nodes if node.op is Op.PARTIAL and len(node.args) > 2)
    declared = (node.args[1:] for node in nodes if node.op is Op.DEPENDS)
    steps = (
        [n.args[0] for n in side if n.op is Op.DIFFERENTIAL]
        for node in nodes
        if node.op is Op.EQ
        for side in node.args[1:]
    )
    found = next(chain(held, declared, filter(None, map(tuple, steps))), ())
    return found if all(map(is_symbol, found)) else ()


def _is_general(form: Term, state: Sequence[Term]) -> bool:
    """dS = 0 picks a path; a differential in terms of as many others as the state has does not."""
    steps = {node for node in form if node.op is Op.DIFFERENTIAL}
    is_linear = form.op is Op.EQ and not any(n.has(Op.DIFFERENTIAL) for n in form if n.op is Op.POW)
    is_exact = not any(n.data[:1] == "δ" for n in form) and all(
        e.args[0].data not in ("Q", "W") for e in steps
    )
    return is_linear and is_exact and len(steps) > len(state)


def _state_functions(nodes: Sequence[Term]) -> list[Term]:
    """What is differentiated or held, and the coefficient of a differential."""
    found = [s for n in nodes if n.op in (Op.PARTIAL, Op.DEPENDS) for s in n.args if is_symbol(s)]
    found += [s for n in nodes if n.op is Op.DIFFERENTIAL for s in n.args if is_symbol(s)]
    for product in (n for n in nodes if n.op is Op.MUL and n.has(Op.DIFFERENTIAL)):
        symbols = list(free_symbols(product))
        found += symbols if len(symbols) <= 2 else filter(usually_varies, symbols)
    return list(dict.fromkeys(found))


def _along(form: Term, coordinate: Term) -> Term:
    def rate(node: Term) -> Term | None:
        is_a_step = node.op is Op.DIFFERENTIAL
        return make(Op.PARTIAL, make(Op.MUL, ONE, node.args[0]), coordinate) if is_a_step else None

    return form.rewrite(rate)
