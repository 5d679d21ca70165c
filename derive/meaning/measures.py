"""What a unit measures: a temperature or a difference, an angle or a count of turns."""

from __future__ import annotations

from collections.abc import Callable

from derive.meaning.omissions import with_omissions
from derive.notation import units
from derive.notation.doubts import Doubt, Doubts
from derive.terms.building import unsigned
from derive.terms.numerals import split_unit
from derive.terms.operators import RELATIONS, Op
from derive.terms.term import PI, TWO, Term, free_symbols, make, minus, number

_TURN = make(Op.MUL, TWO, PI)
_KELVIN = Term(Op.UNIT, data="K")
_ANGLES, _COUNTS = frozenset("ωΩθφϕα"), frozenset("fνnN")


def measured(relations: list[Term], doubts: Doubts) -> list[Term]:
    """The relations with every unit standing for a plain factor."""
    relations = with_omissions(relations, doubts.choices)
    found = {node for each in relations if each.has(Op.UNIT) for node in each if node.op is Op.UNIT}
    if not found:
        return relations
    known = [units.unit(node.data) for node in found]
    if any(unit.offset for unit in known):
        relations = _each_link(relations, lambda link: _with_zeros(link, doubts))
    if any(map(_is_hertz, found)) and any(unit.radians and not unit.dimension for unit in known):
        if doubts.other_reading(Doubt.HERTZ, even=not any(PI in each for each in relations)):
            as_turns = {node: make(Op.MUL, node, _TURN) for node in found if _is_hertz(node)}
            return [relation.replace(as_turns) for relation in relations]
    if any(unit.turns for unit in known):
        relations = _each_link(relations, lambda link: _with_turns(link, found, doubts))
    return relations


def _each_link(relations: list[Term], change: Callable[[Term], Term]) -> list[Term]:
    return [
        each.rewrite(lambda node: change(node) if node.op in RELATIONS else None)
        for each in relations
    ]


def _is_hertz(unit: Term) -> bool:
    return unit.data.endswith(("Hz", "hertz"))


def _with_turns(link: Term, in_scope: set[Term], doubts: Doubts) -> Term:
    """A turn is 2π in ω = 60 rpm, and 1 in f = 60 rpm."""
    own = {node for node in link if node.op is Op.UNIT}
    turning = {node: turns for node in own if (turns := units.unit(node.data).turns)}
    if not turning:
        return link
    letters = {symbol.data[0] for symbol in free_symbols(link)}
    is_angle = (
        bool(letters & _ANGLES)
        or PI in link
        or any(units.unit(n.data).radians for n in own - turning.keys())
    )
    is_count = bool(letters & _COUNTS) or any(map(_is_hertz, own if letters else in_scope))
    if (is_count and not is_angle) == doubts.other_reading(Doubt.TURNS, even=is_count == is_angle):
        return link
    return link.replace(
        {
            node: make(Op.MUL, node, make(Op.POW, _TURN, number(-turns)))
            for node, turns in turning.items()
        }
    )


def _zero_of(term: Term) -> Term | None:
    """For a value in °C or °F, the zero of its scale."""
    unit = split_unit(term)[1]
    offset = units.unit(unit.data).offset if unit is not None and unit.op is Op.UNIT else 0
    return make(Op.QUANTITY, number(offset), _KELVIN) if offset else None


def _with_zeros(link: Term, doubts: Doubts) -> Term:
    """The link with its temperatures counted from absolute zero; differences need no shift."""
    if not any(map(_zero_of, link)):
        return link
    if _shifts_a_temperature(link):
        return link
    are_differences = any(map(_is_difference, link.args))
    left, right = link.args
    if zero := _zero_of(right):  # the value stays as written, for its last digit to be seen
        shifted = _absolute(left, doubts)
        return link.with_args(
            (shifted if _is_plain(are_differences, doubts) else minus(shifted, zero), right)
        )
    if zero := _zero_of(left):
        shifted = _absolute(right, doubts)
        return link.with_args(
            (left, shifted if _is_plain(are_differences, doubts) else minus(shifted, zero))
        )
    return link.with_args((_absolute(left, doubts), _absolute(right, doubts)))


def _shifts_a_temperature(link: Term) -> bool:
    """In T₂ = T₁ - 5 °C, the 5 °C is a drop."""
    new, shifted = sorted(link.args, key=lambda side: side.op is Op.ADD)
    if new.op is not Op.SYM or shifted.op is not Op.ADD or _is_difference(new):
        return False
    old, *changes = shifted.args
    is_alike = old.op is Op.SYM and old.data[0] == new.data[0]
    return is_alike and all(_zero_of(unsigned(each)) for each in changes)


def _is_plain(are_differences: bool, doubts: Doubts) -> bool:
    return doubts.other_reading(Doubt.CELSIUS) or are_differences


def _is_difference(side: Term) -> bool:
    """ΔT, T₂ - T₁, or 30 °C - 20 °C."""
    if side.op is Op.FN and side.data == "abs":
        return _is_difference(side.args[0])
    if side.op is Op.SYM:
        return side.data[0] in "Δδ"
    if side.op is not Op.ADD or len(side.args) != 2 or side.args[1].op is not Op.NEG:
        return False
    first, second = side.args[0], side.args[1].args[0]
    is_temperature = [
        bool(_zero_of(each)) or (each.op is Op.SYM and not _is_difference(each))
        for each in (first, second)
    ]
    return all(is_temperature) or not (first.has(Op.SYM) or any(is_temperature))


def _absolute(term: Term, doubts: Doubts) -> Term:
    if zero := _zero_of(term):
        return term if doubts.other_reading(Doubt.CELSIUS) else make(Op.ADD, term, zero)
    if term.op is Op.ADD:
        return _absolute_sum(term, doubts)
    if (
        term.op is Op.DIV
        and term.args[0].op is Op.ADD
        and term.args[1] == number(len(term.args[0].args))
    ):
        parts = tuple(_absolute(part, doubts) for part in term.args[0].args)  # a mean
        return term.with_args((term.args[0].with_args(parts), term.args[1]))
    if term.op is not Op.QUANTITY and any(map(_zero_of, term.args)):
        # A factor may be the T of nRT, or the ΔT of mcΔT.
        doubts.note(Doubt.CELSIUS, even=True)
    return term.with_args(tuple(_absolute(arg, doubts) for arg in term.args))


def _absolute_sum(total: Term, doubts: Doubts) -> Term:
    """What is added to a temperature is a difference; what is taken from one is a temperature."""
    first, *rest = total.args
    parts = [_absolute(first, doubts)]
    for part in rest:
        if part.op is Op.NEG:
            parts.append(make(Op.NEG, _absolute(part.args[0], doubts)))
        else:
            parts.append(part if _zero_of(part) else _absolute(part, doubts))
    return total.with_args(tuple(parts))
