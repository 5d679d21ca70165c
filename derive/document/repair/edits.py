"""The small edits that undo the usual slips."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from derive.document.repair.places import Gauge, Place, places_in
from derive.terms.building import opposite
from derive.terms.numerals import has_decimal
from derive.terms.operators import Op
from derive.terms.term import (
    ONE,
    PI,
    TWO,
    ZERO,
    Term,
    fn,
    free_symbols,
    joined,
    make,
    number,
    rational_value,
)

_PARTNER = {"sin": "cos", "cos": "sin", "sinh": "cosh", "cosh": "sinh"}


_ODD_FUNCTIONS = ("sin", "tan", "sinh", "tanh")


class Edit(NamedTuple):
    kind: str
    old: Term  # the wrong part, with its span
    result: Term  # the whole side, corrected


class Stock:
    """What the side and the formulas around it hold, which a correction may draw on."""

    def __init__(self, terms: Sequence[Term], gauge: Gauge) -> None:
        self.gauge = gauge
        self.nodes = [node for term in terms for node in term]

    def fits(self, place: Place, factor: Term, power: int) -> bool:
        """Whether the place may lack that power of the factor."""
        if (
            place.needed is None
            or (value := self.gauge(place.term)) is None
            or not (scale := self.gauge(factor))
        ):
            return True
        return place.may_take(value * math.prod([scale] * power) if power > 0 else value / scale)

    @cached_property
    def numbers(self) -> list[Term]:
        return list(dict.fromkeys(n for n in self.nodes if n.op is Op.NUM and n not in (ZERO, ONE)))

    @cached_property
    def symbols(self) -> list[Term]:
        return list(dict.fromkeys(node for node in self.nodes if node.op is Op.SYM))[:12]

    @cached_property
    def constants(self) -> list[Term]:
        pi = [PI] if PI in self.nodes else []
        return list(dict.fromkeys([TWO, *pi, number(3), number(4), *self.numbers]))[:7]

    @cached_property
    def factors(self) -> list[Term]:
        exponents = [n.args[1] for n in self.nodes if n.op is Op.POW and free_symbols(n.args[1])]
        inner = [make(Op.ADD, ONE, each) for each in exponents]
        inner += [each for each in exponents if each.op is Op.ADD]
        inner += [node for node in self.nodes if node.op is Op.DERIV and node.args[0].op is Op.SYM]
        return list(dict.fromkeys([*self.symbols, *inner[:4]]))


def edits(
    side: Term,
    others: Sequence[Term],
    kinds: Sequence[str] = (),
    gauge: Gauge = lambda _: None,
    needed: complex | None = None,
) -> Iterator[Edit]:
    """The one-place changes that may give the side the value needed: the commonest kinds first."""
    places = list(places_in(Place(side, (), True, needed), gauge))
    places.sort(key=lambda place: place.term.size)
    stock = Stock([side, *others], gauge)
    for kind in kinds or KINDS:
        for place in places:
            for new in _CHANGES[kind](place, stock):
                if place.needed is None or place.may_take(gauge(new)):
                    old = place.term if place.term.span or not place.path else place.path[0][0]
                    yield Edit(kind, old, place.holding(new))


def _sign(place: Place, _: Stock) -> Iterator[Term]:
    term = place.term
    is_negated = bool(place.path) and place.path[0][0].op is Op.NEG
    is_better_outside = bool(place.path) and place.path[0][0].data in _ODD_FUNCTIONS
    if term.op is Op.NEG or (place.is_whole and not is_negated and not is_better_outside):
        yield opposite(term)
    if term.op is Op.ADD and any(arg.op is Op.NEG for arg in term.args):
        for start in range(1, len(term.args) - 1):  # a minus that did not reach a whole bracket
            yield make(Op.ADD, *term.args[:start], *map(opposite, term.args[start:]))


def _square_of_a_sum(place: Place, _: Stock) -> Iterator[Term]:
    squares = [arg.args[0] if arg.op is Op.NEG else arg for arg in place.term.args]
    if place.term.op is Op.ADD and len(squares) == 2:
        if all(each.op is Op.POW and each.args[1] == TWO for each in squares):
            first, second = (each.args[0] for each in squares)
            for other in (second, make(Op.NEG, second)):
                yield make(Op.POW, make(Op.ADD, first, other), TWO)


def _exponent(place: Place, _: Stock) -> Iterator[Term]:
    term = place.term
    is_a_base = bool(place.path) and place.path[0][0].op is Op.POW and not place.path[0][1]
    if term.op in (Op.SYM, Op.ADD, Op.FN) and not is_a_base:
        yield from (
            _raised(term, Fraction(power)) for power in ((2, 3) if term.op is Op.SYM else (2,))
        )
    elif term.op is Op.POW and (power := rational_value(term.args[1])):
        near = [power - 1, power + 1, -power, power * 2, power / 2, 1 / power, Fraction(1)]
        yield from (
            _raised(term.args[0], each) for each in dict.fromkeys(near) if each and each != power
        )
        if power == 2 and term.args[0].op is Op.SYM:
            yield make(Op.MUL, TWO, term.args[0])
    elif term.op is Op.DIV:
        yield from _with_exponent_moved(*term.args)


def _with_exponent_moved(top: Term, bottom: Term) -> Iterator[Term]:
    if bottom.op is Op.POW:
        is_signed = top.op is Op.NEG
        moved = make(Op.POW, top.args[0] if is_signed else top, bottom.args[1])
        yield make(Op.DIV, make(Op.NEG, moved) if is_signed else moved, bottom.args[0])
    if top.op is Op.POW:
        yield make(Op.DIV, top.args[0], make(Op.POW, bottom, top.args[1]))


def _inverted(place: Place, _: Stock) -> Iterator[Term]:
    if place.term.op is Op.DIV:
        yield make(Op.DIV, *place.term.args[::-1])


def _sine(place: Place, _: Stock) -> Iterator[Term]:
    if place.term.op is Op.FN and place.term.data in _PARTNER:
        yield fn(_PARTNER[place.term.data], *place.term.args)


def _root(place: Place, _: Stock) -> Iterator[Term]:
    if place.term.op is Op.ROOT:
        yield place.term.args[0]
    elif place.term.op is Op.DIV or (place.term.op is Op.ADD and place.path):
        yield make(Op.ROOT, place.term, TWO)


def _scaled(
    place: Place, stock: Stock, factors: list[Term], powers: tuple[int, ...]
) -> Iterator[Term]:
    term = place.term
    is_a_radicand = bool(place.path) and place.path[0][0].op is Op.ROOT and term.op is Op.NUM
    for factor in factors if place.is_whole and not is_a_radicand and term.op is not Op.NEG else ():
        for power in powers:
            if stock.fits(place, factor, power):
                yield (
                    _times(term, _raised(factor, Fraction(power)))
                    if power > 0
                    else _over(term, factor)
                )


def _factor(place: Place, stock: Stock) -> Iterator[Term]:
    return _scaled(place, stock, stock.constants, (1, -1))


def _number(place: Place, stock: Stock) -> Iterator[Term]:
    term = place.term
    if term.op is Op.NUM and term.data.isdigit() and len(term.data) < 7:
        value = int(term.data)
        near = [value + 1, value - 1, value * 2, value * value, value + 2, value - 2, *range(1, 10)]
        near += [value // divisor for divisor in (2, 3) if value % divisor == 0]
        yield from (number(each) for each in dict.fromkeys(near) if 0 < each != value)
    if term.op is Op.NUM:
        yield from (each for each in stock.numbers[:12] if each != term and len(each.data) > 1)


def _missing_factor(place: Place, stock: Stock) -> Iterator[Term]:
    return _scaled(place, stock, stock.factors, (1, -1, 2))


def _extra_term(place: Place, _: Stock) -> Iterator[Term]:
    args = place.term.args
    for index in range(len(args) if place.term.op is Op.ADD else 0):
        yield joined(Op.ADD, [*args[:index], *args[index + 1 :]])


def _letter(place: Place, stock: Stock) -> Iterator[Term]:
    if place.term.op is Op.SYM and place.path:
        yield from (each for each in stock.symbols if each != place.term)


def _times(term: Term, factor: Term) -> Term:
    if term == ONE:
        return factor
    if (
        (value := rational_value(term))
        and factor.op is Op.NUM
        and not has_decimal(term)
        and factor.data.isdigit()
    ):
        return number(value * int(factor.data))
    if term.op == Op.DIV and term.args[1].op == Op.MUL and factor in term.args[1].args:
        return make(Op.DIV, term.args[0], _over(term.args[1], factor))
    if term.op == Op.MUL and term.args[0].op == Op.DIV and factor.op == Op.NUM:
        return make(Op.MUL, _times(term.args[0], factor), *term.args[1:])
    if term.op == Op.DIV:
        return make(Op.DIV, _times(term.args[0], factor), term.args[1])
    parts = list(term.args) if term.op == Op.MUL else [term]
    if factor.op == Op.NUM and parts[0].op == Op.NUM and (factor.data + parts[0].data).isdigit():
        return joined(Op.MUL, [number(int(factor.data) * int(parts[0].data)), *parts[1:]])
    place = (
        0
        if factor.op == Op.NUM
        else next(
            (at for at, part in enumerate(parts) if part.has(Op.FN, Op.ADD, Op.VEC, Op.BASIS)),
            len(parts),
        )
    )
    return make(Op.MUL, *parts[:place], factor, *parts[place:])


def _over(term: Term, factor: Term) -> Term:
    if term == factor:
        return ONE
    coefficient, *rest = term.args if term.op is Op.MUL else (term,)
    if (
        coefficient.data.isdigit()
        and factor.data.isdigit()
        and int(factor.data)
        and (share := Fraction(int(coefficient.data), int(factor.data)))
    ):
        top = joined(Op.MUL, [*([number(share.numerator)] if share.numerator != 1 else []), *rest])
        return top if share.denominator == 1 else make(Op.DIV, top, number(share.denominator))
    if term.op == Op.DIV:
        if term.args[0].op == Op.MUL and factor in term.args[0].args:
            return make(Op.DIV, _over(term.args[0], factor), term.args[1])
        return make(Op.DIV, term.args[0], _times(term.args[1], factor))
    if term.op == Op.MUL and factor in term.args:
        rest = list(term.args)
        rest.remove(factor)
        return joined(Op.MUL, rest)
    return make(Op.DIV, term, factor)


def _raised(base: Term, exponent: Fraction) -> Term:
    return base if exponent == 1 else make(Op.POW, base, number(exponent))


# The commonest slips come first.
_CHANGES: dict[str, Callable[[Place, Stock], Iterator[Term]]] = {
    "sign": _sign,
    "square of a sum": _square_of_a_sum,
    "exponent": _exponent,
    "inverted": _inverted,
    "sine": _sine,
    "root": _root,
    "factor": _factor,
    "number": _number,
    "extra term": _extra_term,
    "missing factor": _missing_factor,
    "letter": _letter,
}
KINDS = tuple(_CHANGES)
# Another formula is as often a factor, a term or a letter away.
LOOSE_KINDS = frozenset({"extra term", "missing factor", "letter"})
