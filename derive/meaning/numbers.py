"""Numerical results, the only claims that are not exact: the values that each may stand for."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from typing import NamedTuple

from derive.terms.building import basis
from derive.terms.numerals import has_decimal, is_power_of_ten, is_value, split_unit, written_value
from derive.terms.operators import PRODUCTS, Op
from derive.terms.term import IMAGINARY, ONE, ZERO, Term, conjuncts, fn, free_symbols, make, number

CLOSE, FAR = Fraction(1, 100), Fraction(5, 100)
_CONVENTIONAL = frozenset({"273.15"})


class Band(NamedTuple):
    """The sizes from `low` to `high`."""

    low: Fraction
    high: Fraction
    is_open: bool = False  # `high` itself is outside

    def __contains__(self, size: object) -> bool:
        return isinstance(size, Fraction) and self.low <= size <= self.high

    def joined(self, other: Band) -> Band:
        top = max(self, other, key=lambda band: (band.high, not band.is_open))
        return top._replace(low=min(self.low, other.low))

    def meets(self, other: Band) -> bool:
        return self.low <= other.high and other.low <= self.high


@dataclass(frozen=True)
class NumericalResult:
    """An expression, and the written value that it is said to have."""

    exact: Term
    written: Term  # with its unit
    unit: Term | None
    value: Fraction
    last_digit: Fraction
    is_approximate: bool  # it follows ≈
    is_first: bool = False  # the value is on the left

    @property
    def size(self) -> Fraction:
        return abs(self.value)

    @property
    def padded_digit(self) -> Fraction:
        """The zeros of 1300 may only be padding."""
        digit = self.last_digit
        last_parts = (node.data for node in self.written if node.op is Op.QUANTITY and node.data)
        shown = Fraction(next(last_parts, self.size))  # the 20 of 8 h 20 min
        if not has_decimal(split_unit(self.written)[0]):
            while shown and not shown % (10 * digit):
                digit *= 10
        return digit

    @property
    def rounds_to_it(self) -> Band:
        return Band(self.size - self.padded_digit / 2, self.size + self.padded_digit / 2)

    def within(self, share: Fraction) -> Band:
        return Band(self.size / (1 + share), self.size / (1 - share))

    @property
    def accepted(self) -> Band:
        """What needs no excuse: a true rounding, or a value cut short by little."""
        digit = self.last_digit if self._is_an_exact_share else self.padded_digit
        rounded, near = Band(self.size - digit / 2, self.size + digit / 2), self.within(FAR)
        if not self.is_approximate:
            rounded = Band(max(rounded.low, near.low), min(rounded.high, near.high))
        next_value, close = self.size + digit, self.within(CLOSE)
        return rounded.joined(
            Band(self.size, min(next_value, close.high), next_value <= close.high)
        )

    @property
    def _is_an_exact_share(self) -> bool:
        """After =, the zeros of 100 % are no padding: 96 % is another result."""
        is_a_share = self.unit is not None and self.unit.data == "%"
        return is_a_share and not self.is_approximate

    @property
    def coarse(self) -> Band:
        """What is not plainly another number. A bare power of ten is an order of magnitude."""
        if self.is_approximate and is_power_of_ten(split_unit(self.written)[0]):
            return Band(self.size * Fraction(3, 10), self.size * Fraction(5))
        return self.rounds_to_it

    def claim(self, band: Band) -> Term:
        """That the exact side lies in the band."""
        ops = (
            (Op.GE, Op.LT if band.is_open else Op.LE)
            if self.value >= 0
            else (Op.LE, Op.GT if band.is_open else Op.GE)
        )
        ends = (number(end if self.value >= 0 else -end) for end in band[:2])
        bounds = (make(Op.QUANTITY, end, self.unit) if self.unit else end for end in ends)
        return make(
            Op.AND, *(make(op, self.exact, bound) for op, bound in zip(ops, bounds, strict=True))
        )

    @property
    def measure(self) -> Term:
        """The exact side in the written unit, with the sign that makes the value positive."""
        plain = make(Op.DIV, self.exact, self.unit) if self.unit else self.exact
        return plain if self.value >= 0 else make(Op.NEG, plain)


def numerical_result(link: Term) -> NumericalResult | None:
    """For a value with ≈, a unit or a decimal point. Of two values, the second is the result."""
    if link.op is not Op.EQ and link.op is not Op.APPROX:
        return None
    is_first = not is_value(link.args[1])
    written, exact = link.args if is_first else link.args[::-1]
    digits, unit = split_unit(written)
    found = written_value(digits)
    is_approximate = link.op is Op.APPROX
    if found is None or not (is_approximate or unit or has_decimal(digits)):
        return None
    return NumericalResult(exact, written, unit, *found, is_approximate, is_first)


def closed_side(link: Term) -> Term | None:
    """Of an ≈ with no written value, the side that is a number such as 22/7."""
    closed = [side for side in link.args if not free_symbols(side)] if link.op is Op.APPROX else []
    return closed[-1] if closed else None


def is_numerical(claim: Term) -> bool:
    """Whether the claim is judged by the rule for numbers."""
    return any(
        numerical_result(link) or closed_side(link) for link in conjuncts(by_component(claim))
    )


def by_component(link: Term) -> Term:
    """z ≈ 0.7 + 0.7i as a result for each part; a vector likewise."""
    if link.op not in (Op.EQ, Op.APPROX) or not link.args[1].has(Op.CONST, Op.BASIS, Op.COLUMN):
        return link
    left, (right, unit) = link.args[0], split_unit(link.args[1])
    parts = _components(right)
    if not parts or not (link.op is Op.APPROX or any(map(has_decimal, parts.values()))):
        return link
    links = []
    for direction in next(frame for frame in _FRAMES if frame.keys() >= parts.keys()).items():
        value = parts.get(direction[0])
        measure = ZERO if value is None else make(Op.QUANTITY, value, unit) if unit else value
        links.append(make(Op.EQ if value is None else link.op, direction[1](left), measure))
    return make(Op.AND, *links)


def _along(axes: Iterable[str]) -> dict[Term, Callable[[Term], Term]]:
    return {each: partial(make, Op.CDOT, each) for each in map(basis, axes)}


_FRAMES: list[dict[Term, Callable[[Term], Term]]] = [
    {ONE: partial(fn, "re"), IMAGINARY: partial(fn, "im")},
    _along("xyz"),
    _along("rθz"),
]


def _components(term: Term) -> dict[Term, Term]:
    """The written value along each direction; nothing if the term is not of that form."""
    if term.op is Op.COLUMN:
        found = list(zip(_FRAMES[1], term.args, strict=False))
    else:
        found = list(map(_direction, term.args if term.op is Op.ADD else (term,)))
    parts = dict(found)
    is_plain = (
        len(parts) == len(found) and all(map(is_value, parts.values())) and set(parts) != {ONE}
    )
    return parts if is_plain and any(frame.keys() >= parts.keys() for frame in _FRAMES) else {}


def _direction(summand: Term) -> tuple[Term, Term]:
    if summand.op is Op.NEG:
        direction, value = _direction(summand.args[0])
        return direction, make(Op.NEG, value)
    if summand == IMAGINARY or summand.op is Op.BASIS:
        return summand, ONE
    if summand.op in PRODUCTS and len(summand.args) == 2:
        for direction, value in (summand.args, summand.args[::-1]):
            if direction == IMAGINARY or direction.op is Op.BASIS:
                return direction, value
    return ONE, summand


def rounded_inputs(term: Term) -> Iterator[Term]:
    """The decimals that may have been rounded: not exponents, nor the half of ½mv²."""
    if term.op is Op.NUM and "." in term.data and term.data not in _CONVENTIONAL:
        yield term
    is_half_a_square = term.op in PRODUCTS and term.has(Op.SYM) and term.has(Op.POW)
    for arg in term.args[:1] if term.op in (Op.POW, Op.ROOT) else term.args:
        if not (is_half_a_square and arg.data == "0.5"):
            yield from rounded_inputs(arg)


def read_back(shown: str) -> Fraction | None:
    """A value that the kernel showed, unless it is a vector or too large to write out."""
    return Fraction(shown) if re.fullmatch(r"-?[\d.]+(/\d+|e-?\d{1,3})?", shown) else None
