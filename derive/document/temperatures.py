"""A temperature given in °C, for a law that needs it in kelvins."""

from __future__ import annotations

from collections.abc import Sequence
from decimal import Decimal

from derive.terms.operators import Op
from derive.terms.term import Term, free_symbols, make

_CELSIUS, _KELVIN = Term(Op.UNIT, data="°C"), Term(Op.UNIT, data="K")


def with_kelvins(facts: Sequence[Term]) -> list[Term]:
    """With 273 added to a whole number of degrees, as by hand, and else 273.15."""
    return [_in_kelvins(each) if needs_kelvins(each, facts) else each for each in facts]


def needs_kelvins(datum: Term, facts: Sequence[Term]) -> bool:
    """Whether it reads T = 25 °C, beside a ratio of temperatures or a law of gases."""
    if datum.op is not Op.EQ or not datum.has(Op.UNIT):
        return False
    symbol, value = datum.args
    is_in_celsius = value.op is Op.QUANTITY and value.args[1] == _CELSIUS
    if not (is_in_celsius and value.args[0].op is Op.NUM and symbol.data[:1] == "T"):
        return False
    return any(symbol in law and not law.has(Op.ADD) and _is_absolute(law) for law in facts)


def _is_absolute(law: Term) -> bool:
    names = {symbol.data for symbol in free_symbols(law)}
    is_a_ratio = law.has(Op.DIV) and sum(name[0] == "T" for name in names) > 1
    return is_a_ratio or "k_B" in names or ("R" in names and not names.isdisjoint("nPpM"))


def _in_kelvins(datum: Term) -> Term:
    degrees = datum.args[1].args[0].data
    kelvins = Decimal(degrees) + Decimal("273" if degrees.isdigit() else "273.15")
    return make(Op.EQ, datum.args[0], make(Op.QUANTITY, Term(Op.NUM, data=f"{kelvins:f}"), _KELVIN))
