"""Making a world satisfy some equations: each one binds an unknown that is still free."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from typing import Any

from derive.document.model.binders import COSTLY
from derive.document.model.functions import as_unknown
from derive.document.model.isolation import isolated, spelled_out
from derive.document.model.point import Binding, Point, World
from derive.document.model.values import NoValue, Value, Vector, gap, size
from derive.meaning.scope import POLAR, symbols_with_basis
from derive.terms.building import basis
from derive.terms.operators import RATES, Op
from derive.terms.term import ZERO, Term, free_symbols, function_of, is_symbol, make

TIGHT = 1e-18


class OtherCase(Exception):
    """The facts could only hold together if a parameter vanished, or two were equal."""


def drawn_by(world: World, term: Term) -> tuple[list[Value], list[Term]]:
    """The values of a relation's sides, and the free unknowns on which they depend."""
    world.drawn = {}
    values = list(map(Point(world), term.args))
    return values, list(world.drawn)


def define(
    world: World, equation: Term, independent: set[Term], moved: set[Term], constants: set[Term]
) -> bool:
    """Bind a side that is a lone unknown to the other, if that is how the equation is meant."""
    for subject, body in (equation.args, equation.args[::-1]):
        if subject.op in COSTLY and not is_symbol(body) and subject not in body:
            world.bindings[subject] = Binding(body)
            return True
        unknown = as_unknown(subject, world.variables)
        if unknown is None or unknown in world.bindings:
            continue
        inside = world.reach(symbols_with_basis(body))
        if is_symbol(unknown):
            is_backwards = unknown in independent and any(
                unknown in world.variables.get(each, ()) for each in inside
            )
            is_conserved = unknown in constants and not inside.isdisjoint(world.variables)
            is_conserved |= (
                subject is equation.args[1] and unknown not in moved and bool(inside & moved)
            )
            if unknown in inside or is_backwards or is_conserved:
                continue
        elif function_of(unknown) in world.bindings or body.has(*RATES):
            continue
        world.bindings[unknown] = Binding(body)
        return True
    return False


def solve(world: World, equation: Term, rank: Callable[[Term], Any], may_vanish: bool) -> None:
    """Bind the first unknown for which the equation has a generic root."""
    if equation.has(*COSTLY):
        raise NoValue
    (left, right), free = drawn_by(world, equation)
    if gap(left, right) < TIGHT:
        return
    if isinstance(left - right, Vector) and not any(each.has(Op.VEC) for each in free):
        for component in _components(equation):
            solve(world, component, rank, may_vanish)
        return
    is_alone = not any(symbol in world.bindings for symbol in free_symbols(equation))
    equation = spelled_out(equation, world)
    candidates = [e for e in free if e.has(Op.VEC) == isinstance(left - right, Vector)]
    failure: Exception = NoValue() if free else OtherCase()
    for unknown in sorted(
        candidates or free, key=lambda each: (rank(each), _count(each, equation))
    )[:3]:
        world.bindings[unknown] = _binding(world, equation, unknown, free)
        try:
            (point := Point(world))(unknown)
            vanishes = len(free) > 1 and size(point(unknown)) < 1e-30
            if (
                may_vanish
                or (is_alone and not vanishes)
                or not _is_degenerate(point, unknown, free, equation)
            ):
                return
            failure = OtherCase()
        except NoValue:
            pass
        del world.bindings[unknown]
    raise failure


def _binding(world: World, equation: Term, unknown: Term, free: Sequence[Term]) -> Binding:
    """A formula is far cheaper than a root, which is sought again at every point."""
    formula = isolated(equation, unknown) if unknown.op is Op.SYM else None
    if formula is not None and unknown not in world.reach(symbols_with_basis(formula)):
        return Binding(formula)
    return Binding(equation, True, frozenset(free) - {unknown})


def _count(unknown: Term, equation: Term) -> int:
    """A linear unknown is the cheapest to solve for, and has one root."""
    nodes = [node for node in equation if unknown in node.args]
    return 2 * len(nodes) + sum(node.op in (Op.POW, Op.FN, Op.ROOT) for node in nodes) or 5


def _components(equation: Term) -> Iterator[Term]:
    is_polar = any(node.op is Op.BASIS and node.data in POLAR for node in equation)
    for axis in "rθz" if is_polar else "xyz":
        yield make(
            Op.EQ,
            *(side if side == ZERO else make(Op.CDOT, side, basis(axis)) for side in equation.args),
        )


def _is_degenerate(point: Point, unknown: Term, free: Sequence[Term], equation: Term) -> bool:
    root, left = point(unknown), equation.args[0]
    if left.op is Op.ADD and all(size(point(each)) < 1e-30 for each in left.args):
        return True
    others = [point(each) for each in free if each != unknown and not each.has(Op.VEC)]
    if not others or isinstance(root, Vector):
        return bool(others) and size(root) < 1e-40
    return size(root) < 1e-30 or any(gap(root, other) < TIGHT for other in others)
