"""Names that the givens define outright, and their replacement by what they name."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from functools import reduce

from derive.meaning.letters import variable_of
from derive.terms.building import substituted
from derive.terms.operators import RATES, Op
from derive.terms.sorts import Undecidable
from derive.terms.term import ZERO, Term, free_symbols, function_of, is_symbol, make


def formulas_in(givens: Sequence[Term], symbols: Collection[Term]) -> dict[Term, Term]:
    """The givens that spell a name out in terms of these symbols, by that name."""
    found: dict[Term, Term] = {}
    named = [(_name(given), given) for given in givens]
    for name, given in named * len(named):
        inside = free_symbols(given.args[-1]).keys()
        is_circular = name in free_symbols(spelled_out(given.args[-1], found)) if name else True
        if (
            name
            and name not in found
            and not is_circular
            and not inside.isdisjoint({*symbols, *found})
        ):
            found[name] = given
    return found


def _name(given: Term) -> Term | None:
    left = given.args[0] if given.op is Op.EQ and not given.has(*RATES) else ZERO
    head = left.args[0] if left.op is Op.CALL and all(map(is_symbol, left.args)) else left
    return head if is_symbol(head) else None


def spelled_out(term: Term, formulas: Mapping[Term, Term]) -> Term:
    """With each name replaced by its formula, under calls and derivatives too."""

    def rule(node: Term) -> Term | None:
        head = function_of(node)
        if head not in formulas or node.op not in (Op.CALL, Op.SYM, Op.VEC):
            return None
        left, formula = formulas[head].args
        body = formula.rewrite(rule)
        if node.op is not Op.CALL:
            return body
        variables = left.args[1:] or tuple(filter(None, [variable_of(body, is_needed=True)]))
        if len(variables) != len(node.args) - 1:
            raise Undecidable("a function whose variable is not clear")
        values = dict(zip(variables, (each.rewrite(rule) for each in node.args[1:]), strict=True))
        return _taken_at(node.args[0].replace({head: body}), values, is_a_rate=node.args[0] != head)

    return term.rewrite(rule) if formulas else term


def _taken_at(body: Term, values: Mapping[Term, Term], is_a_rate: bool) -> Term:
    moved = {variable: value for variable, value in values.items() if variable != value}
    if not is_a_rate and not body.has(*RATES):
        return substituted(body, moved)
    if len(moved) > 1:
        raise Undecidable("a derivative at a point with several coordinates")
    return reduce(lambda inner, pair: make(Op.AT, inner, *pair), moved.items(), body)
