"""Numerical results: the only claims that have a tolerance."""

from __future__ import annotations

import re
from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from derive.kernel.term import Term, fn, free_symbols, make, number, rational_value
from derive.kernel.units import CELSIUS, CELSIUS_ZERO

RELATIVE_TOLERANCE = Fraction(1, 100)
NEAREST = "nearest"  # marks an ≈ that stands for an =, and so allows only a true rounding


def written_value(term: Term) -> tuple[Fraction, Fraction] | None:
    """For a number such as -1.50 × 10³, its value and one unit of its last digit."""
    if term.op == "num":
        digits, _, exponent = term.data.partition("e")
        return Fraction(term.data), Fraction(10) ** (
            int(exponent or 0) - len(digits.partition(".")[2])
        )
    if term.op == "neg" and (inner := written_value(term.args[0])):
        return -inner[0], inner[1]
    if term.op in ("mul", "times", "cdot") and len(term.args) == 2:
        mantissa, scale = written_value(term.args[0]), _power_of_ten(term.args[1])
        if mantissa and scale:
            return mantissa[0] * scale, mantissa[1] * scale
    if scale := _power_of_ten(term):
        return scale, scale / 10
    return None


def _power_of_ten(term: Term) -> Fraction | None:
    if term.op == "pow" and term.args[0] == number(10):
        exponent = rational_value(term.args[1])
        if exponent is not None and exponent.denominator == 1 and abs(exponent) < 400:
            return Fraction(10) ** int(exponent)
    return None


def read_back(shown: str) -> Fraction | None:
    """A value that the kernel showed, unless it is a vector or too large to write out."""
    return Fraction(shown) if re.fullmatch(r"-?[\d.]+(/\d+|e-?\d{1,3})?", shown) else None


def split_unit(term: Term) -> tuple[Term, Term | None]:
    if term.op == "neg":
        value, unit = split_unit(term.args[0])
        return make("neg", value), unit
    return (term.args[0], term.args[1]) if term.op == "quantity" else (term, None)


def is_value(term: Term) -> bool:
    return written_value(split_unit(term)[0]) is not None


def has_decimal(term: Term) -> bool:
    return any(node.op == "num" and "." in node.data for node in term)


class Tolerance(NamedTuple):
    width: Term
    strict: bool


def tolerance(claim: Term) -> Tolerance | None:
    """How far apart the sides of a numerical result may be; None if the claim is exact."""
    if claim.op not in ("eq", "approx"):
        return None
    left, right = claim.args
    digits, unit = split_unit(right if is_value(right) else left)
    written = written_value(digits)
    if written is None:
        if claim.op == "approx" and not free_symbols(right):
            return Tolerance(make("mul", number(RELATIVE_TOLERANCE), fn("abs", right)), False)
        return None
    value, last_digit = written
    if claim.op == "eq" and (not value or not (unit or has_decimal(digits))):
        return None
    relative = abs(value) * RELATIVE_TOLERANCE
    if claim.data == NEAREST and not unit:
        return Tolerance(number(max(last_digit / 2, relative)), False)
    width = number(max(last_digit, relative))
    # Being out by a whole unit of the last digit is another number, not a rounding.
    return Tolerance(make("mul", width, unit) if unit else width, last_digit >= relative)


def with_kelvin(term: Term) -> Term:
    """Temperatures in °C as absolute ones; differences of temperature need no shift."""

    def shift(node: Term) -> Term | None:
        digits, unit = split_unit(node)
        if unit is not None and unit.data == CELSIUS:
            return make("add", make("mul", digits, unit), make("mul", number(CELSIUS_ZERO), unit))
        return None

    if not term.has("unit"):
        return term
    difference = any(side.data.startswith("Δ") or side.op == "add" for side in term.args)
    if difference or not any(node.data == CELSIUS for node in term):
        return term
    return term.rewrite(shift)


def mixes_celsius(relations: Sequence[Term]) -> bool:
    """Whether °C was read as a temperature in one relation and as a difference in another."""
    bare = (each.args[0] if each.op == "instant" else each for each in relations)
    shifted = {with_kelvin(each) != each for each in bare if any(n.data == CELSIUS for n in each)}
    return len(shifted) == 2


def without_offset(term: Term) -> Term:
    return term.replace({Term("unit", data=CELSIUS): Term("unit", data="K")})
