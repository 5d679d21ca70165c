"""Numbers as they are written: their value, their last digit and their unit."""

from __future__ import annotations

from fractions import Fraction

from derive.terms.operators import PRODUCTS, Op
from derive.terms.term import Term, make, number, rational_value


def written_value(term: Term) -> tuple[Fraction, Fraction] | None:
    """For a number such as -1.50 × 10³, its value and one unit of its last digit."""
    if term.op == Op.NUM:
        digits, _, exponent = term.data.partition("e")
        return Fraction(term.data), Fraction(10) ** (
            int(exponent or 0) - len(digits.partition(".")[2])
        )
    if term.op == Op.NEG and (inner := written_value(term.args[0])):
        return -inner[0], inner[1]
    if term.op in PRODUCTS and len(term.args) == 2:
        mantissa, scale = written_value(term.args[0]), _power_of_ten(term.args[1])
        if mantissa and scale:
            return mantissa[0] * scale, mantissa[1] * scale
    if scale := _power_of_ten(term):
        return scale, scale / 10
    return None


def _power_of_ten(term: Term) -> Fraction | None:
    if term.op == Op.POW and term.args[0] == number(10):
        exponent = rational_value(term.args[1])
        if exponent is not None and exponent.denominator == 1 and abs(exponent) < 400:
            return Fraction(10) ** int(exponent)
    return None


def split_unit(term: Term) -> tuple[Term, Term | None]:
    if term.op == Op.NEG:
        value, unit = split_unit(term.args[0])
        return make(Op.NEG, value), unit
    return (term.args[0], term.args[1]) if term.op == Op.QUANTITY else (term, None)


def is_value(term: Term) -> bool:
    return written_value(split_unit(term)[0]) is not None


def has_decimal(term: Term) -> bool:
    return any(node.op == Op.NUM and "." in node.data for node in term)


def is_power_of_ten(term: Term) -> bool:
    return term.op is Op.POW and term.args[0] == number(10)
