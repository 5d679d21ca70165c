"""A temperature given in °C, for a law that needs it in kelvins."""

from __future__ import annotations

from collections.abc import Sequence
from decimal import Decimal

from derive.terms.operators import Op
from derive.terms.term import Term, make, sym

_CELSIUS, _KELVIN = Term(Op.UNIT, data="°C"), Term(Op.UNIT, data="K")
_CONSTANTS = (sym("R"), sym("k_B"))


def with_kelvins(facts: Sequence[Term]) -> list[Term]:
    """With 273 added to a whole number of degrees, as by hand, and else 273.15."""
    return [_in_kelvins(each) if needs_kelvins(each, facts) else each for each in facts]


def needs_kelvins(datum: Term, facts: Sequence[Term]) -> bool:
    """Whether it reads T = 25 °C, and a law divides by T or multiplies it by the gas constant."""
    if datum.op is not Op.EQ or not datum.has(Op.UNIT):
        return False
    symbol, value = datum.args
    is_in_celsius = value.op is Op.QUANTITY and value.args[1] == _CELSIUS
    if not (is_in_celsius and value.args[0].op is Op.NUM and symbol.data[:1] == "T"):
        return False
    return any(_is_absolute_in(symbol, node) for fact in facts for node in fact)


def _is_absolute_in(symbol: Term, node: Term) -> bool:
    if symbol not in node or node.has(Op.ADD):
        return False
    is_a_divisor = node.op is Op.DIV and symbol in node.args[1]
    return is_a_divisor or (node.op is not Op.EQ and any(each in node for each in _CONSTANTS))


def _in_kelvins(datum: Term) -> Term:
    degrees = datum.args[1].args[0].data
    kelvins = Decimal(degrees) + Decimal("273" if degrees.isdigit() else "273.15")
    return make(Op.EQ, datum.args[0], make(Op.QUANTITY, Term(Op.NUM, data=f"{kelvins:f}"), _KELVIN))
