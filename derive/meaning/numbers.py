"""Numerical results: the only claims that have a tolerance."""

from __future__ import annotations

import re
from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from derive.notation.units import CELSIUS, CELSIUS_ZERO
from derive.terms.numerals import has_decimal, is_value, split_unit, written_value
from derive.terms.operators import Op
from derive.terms.term import Term, fn, free_symbols, make, number

RELATIVE_TOLERANCE = Fraction(1, 100)
NEAREST = "nearest"  # marks an ≈ that stands for an =, and so allows only a true rounding


def read_back(shown: str) -> Fraction | None:
    """A value that the kernel showed, unless it is a vector or too large to write out."""
    return Fraction(shown) if re.fullmatch(r"-?[\d.]+(/\d+|e-?\d{1,3})?", shown) else None


class Tolerance(NamedTuple):
    width: Term
    strict: bool


def tolerance(claim: Term) -> Tolerance | None:
    """How far apart the sides of a numerical result may be; None if the claim is exact."""
    if claim.op not in (Op.EQ, Op.APPROX):
        return None
    left, right = claim.args
    digits, unit = split_unit(right if is_value(right) else left)
    written = written_value(digits)
    if written is None:
        if claim.op == Op.APPROX and not free_symbols(right):
            return Tolerance(make(Op.MUL, number(RELATIVE_TOLERANCE), fn("abs", right)), False)
        return None
    value, last_digit = written
    if claim.op == Op.EQ and (not value or not (unit or has_decimal(digits))):
        return None
    relative = abs(value) * RELATIVE_TOLERANCE
    if claim.data == NEAREST and not unit:
        return Tolerance(number(max(last_digit / 2, relative)), False)
    width = number(max(last_digit, relative))
    # Being out by a whole unit of the last digit is another number, not a rounding.
    return Tolerance(make(Op.MUL, width, unit) if unit else width, last_digit >= relative)


def with_kelvin(term: Term) -> Term:
    """Temperatures in °C as absolute ones; differences of temperature need no shift."""

    def shift(node: Term) -> Term | None:
        digits, unit = split_unit(node)
        if unit is not None and unit.data == CELSIUS:
            return make(
                Op.ADD, make(Op.MUL, digits, unit), make(Op.MUL, number(CELSIUS_ZERO), unit)
            )
        return None

    if not term.has(Op.UNIT):
        return term
    difference = any(side.data.startswith("Δ") or side.op == Op.ADD for side in term.args)
    if difference or not any(node.data == CELSIUS for node in term):
        return term
    return term.rewrite(shift)


def mixes_celsius(relations: Sequence[Term]) -> bool:
    """Whether °C was read as a temperature in one relation and as a difference in another."""
    bare = (each.args[0] if each.op == Op.INSTANT else each for each in relations)
    shifted = {with_kelvin(each) != each for each in bare if any(n.data == CELSIUS for n in each)}
    return len(shifted) == 2


def without_offset(term: Term) -> Term:
    return term.replace({Term(Op.UNIT, data=CELSIUS): Term(Op.UNIT, data="K")})
