"""The coordinates that the formulas are written in, and the basis that goes with them."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import NamedTuple

from derive.meaning.scope import POLAR, THETA, TIME
from derive.notation.doubts import Doubt, Doubts
from derive.terms.building import basis, negated, over, times, total
from derive.terms.operators import Op
from derive.terms.sorts import Undecidable
from derive.terms.term import ONE, TWO, ZERO, Term, fn, is_symbol, make, minus, sym

X, Y, Z, R = map(sym, "xyzr")
POSITION = Term(Op.VEC, data="r")
_AZIMUTHS = (sym("φ"), sym("ϕ"))
_UNIT_VECTOR = re.compile(r"[eu]\u0302?_([ρsφϕ])|([ρsφϕ])\u0302")
_FIXED = tuple(map(basis, "xyz"))


class Axis(NamedTuple):
    coordinate: Term
    direction: Term  # its unit vector, in the fixed basis
    scale: Term  # the length of a unit step


class Frame(NamedTuple):
    axes: tuple[Axis, ...]
    position: Term
    known: tuple[Term, ...] = ()  # the ranges of the coordinates

    @property
    def coordinates(self) -> list[Term]:
        return [axis.coordinate for axis in self.axes]


def _vector(*components: Term) -> Term:
    return total(map(times, components, _FIXED))


CARTESIAN = Frame(tuple(map(Axis, (X, Y, Z), _FIXED, (ONE,) * 3)), _vector(X, Y, Z))


def _cylindrical(radius: Term, angle: Term) -> Frame:
    cos, sin = fn("cos", angle), fn("sin", angle)
    outwards = Axis(radius, _vector(cos, sin), ONE)
    axes = (outwards, Axis(angle, _vector(negated(sin), cos), radius), CARTESIAN.axes[2])
    position = total((times(radius, outwards.direction), _vector(ZERO, ZERO, Z)))
    return Frame(axes, position, (make(Op.GT, radius, ZERO),))


def _spherical(azimuth: Term) -> Frame:
    cos, sin = fn("cos", THETA), fn("sin", THETA)
    flat, around, up = (axis.direction for axis in _cylindrical(R, azimuth).axes)
    outwards = total((times(sin, flat), times(cos, up)))
    south = minus(times(cos, flat), times(sin, up))
    axes = (Axis(R, outwards, ONE), Axis(THETA, south, R), Axis(azimuth, around, times(R, sin)))
    return Frame(axes, times(R, outwards), (make(Op.GT, R, ZERO), make(Op.GT, sin, ZERO)))


def axis_named(term: Term) -> Term | None:
    """The coordinate of a unit vector that is not fixed."""
    if term.op is Op.BASIS:
        return sym(term.data) if term.data in POLAR else None
    match = _UNIT_VECTOR.fullmatch(term.data) if is_symbol(term) else None
    return sym(match[1] or match[2]) if match else None


def frame_of(relations: Sequence[Term], doubts: Doubts) -> Frame:
    """`relations` are the givens, then the claim."""
    nodes = [node for relation in relations for node in relation]
    along = set(filter(None, map(axis_named, nodes)))
    along.update(each for node in nodes if node.op is Op.DEPENDS for each in node.args[1:])
    functions = {node.args[0] for node in nodes if node.op in (Op.DEPENDS, Op.NABLA) and node.args}
    formulas = _formulas(relations[:-1])
    moving = {node.args[0] for node in nodes if node.op is Op.DEPENDS and node.args[1:] == (TIME,)}
    shown = along | (
        set(filter(is_symbol, nodes)) - formulas.keys() - (functions - moving - {R, THETA})
    )
    is_radial = R in along or (POSITION in shown and shown.isdisjoint((X, Y, Z)))
    azimuth = next((each for each in _AZIMUTHS if each in shown), None)
    radius = next((each for each in map(sym, "ρs") if each in along), None)
    if R in formulas or not (radius or is_radial or (R in shown and shown.isdisjoint((X, Y)))):
        return CARTESIAN
    flat = _cylindrical(radius or R, azimuth if azimuth and THETA not in shown else THETA)
    if radius or Z in along or (Z in shown and not (azimuth and THETA in shown)):
        return flat
    is_spherical = (
        (azimuth and THETA in shown) or POSITION in shown or _is_a_height(formulas.get(Z))
    )
    is_polar = basis("z") in nodes and any(map(axis_named, nodes))
    if is_spherical or doubts.other_reading(Doubt.COORDINATES, even=not is_polar):
        return _spherical(azimuth or _AZIMUTHS[0])
    return flat


def _formulas(givens: Sequence[Term]) -> dict[Term, Term]:
    """Of one set of coordinates in terms of another."""
    sides = (each.args for each in givens if each.op is Op.EQ)
    named = ((left.args[0] if left.op is Op.POW else left, right) for left, right in sides)
    return {
        left: right
        for left, right in named
        if (left == R and (X in right or Y in right)) or (left in (X, Y, Z) and R in right)
    }


def _is_a_height(formula: Term | None) -> bool:
    return formula is not None and THETA in formula


def in_fixed_basis(relations: Sequence[Term], frame: Frame) -> list[Term]:
    """With each unit vector, and each component along one, written out."""
    directions = {axis.coordinate: axis.direction for axis in frame.axes}
    formula = _formulas(relations[:-1]).get(R)
    if formula and all(
        node in (X, Y, Z, TWO) or node.op in (Op.ADD, Op.POW, Op.ROOT) for node in formula
    ):
        directions[R] = over(_vector(X, Y, Z if Z in formula else ZERO), R)
        directions |= {} if Z in formula else {THETA: over(_vector(negated(Y), X), R)}
    vectors = {node.data for relation in relations for node in relation if node.op is Op.VEC}

    def written_out(node: Term) -> Term | None:
        if axis := axis_named(node):
            if axis not in directions:
                raise Undecidable("a basis that does not fit the coordinates")
            return directions[axis]
        name, _, along = node.data.partition("_")
        is_a_component = node.op is Op.SYM and name in vectors and sym(along) in directions
        return (
            make(Op.CDOT, Term(Op.VEC, data=name), directions[sym(along)])
            if is_a_component
            else None
        )

    def keeps_its_name(node: Term) -> Term | None:
        return node if node.op is Op.DEPENDS else written_out(node)

    return [relation.rewrite(keeps_its_name) for relation in relations]


def leaves_the_polar_basis(relations: Sequence[Term]) -> bool:
    vectors = (n for each in relations if each.has(Op.VEC) for n in each if n.op is Op.VEC)
    return any(map(axis_named, vectors))
