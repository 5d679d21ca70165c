"""A formula for an unknown that an equation holds once, among sums, products and powers."""

from __future__ import annotations

from derive.document.model.point import World
from derive.terms.operators import CALCULUS, PRODUCTS, Op
from derive.terms.term import Term, joined, make, minus, number, rational_value


def isolated(equation: Term, unknown: Term) -> Term | None:
    if equation.has(Op.VEC, Op.BASIS, Op.COLUMN) or sum(node == unknown for node in equation) != 1:
        return None
    side, formula = equation.args if unknown in equation.args[0] else equation.args[::-1]
    while side != unknown:
        place = next(index for index, arg in enumerate(side.args) if unknown in arg)
        if (undone := _undone(side, place, formula)) is None:
            return None
        side, formula = side.args[place], undone
    return formula


def _undone(side: Term, place: int, value: Term) -> Term | None:
    """What one argument is, if the side has that value."""
    rest = [*side.args[:place], *side.args[place + 1 :]]
    if side.op is Op.NEG:
        return make(Op.NEG, value)
    if side.op is Op.ADD:
        return minus(value, joined(Op.ADD, rest))
    if side.op in PRODUCTS:
        return make(Op.DIV, value, joined(Op.MUL, rest))
    if side.op is Op.DIV:
        return make(Op.DIV, rest[0], value) if place else make(Op.MUL, value, rest[0])
    if side.op is Op.ROOT and not place:
        return make(Op.POW, value, rest[0])
    if side.op is Op.POW and not place and (power := rational_value(rest[0])):
        root = make(Op.POW, value, number(1 / power))
        return root if power.numerator % 2 else make(Op.PM, root)
    return None


def spelled_out(term: Term, world: World) -> Term:
    """With the formula of each bound symbol in its place, outside derivatives and integrals."""

    def formula(node: Term) -> Term | None:
        binding = world.bindings.get(node)
        if binding and node.op is Op.SYM and not binding.is_root:
            return spelled_out(binding.term, world)
        return node if node.op in CALCULUS else None

    return term.rewrite(formula) if world.bindings else term
