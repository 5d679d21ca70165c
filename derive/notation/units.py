"""The value of each unit in SI, from Pint."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cache, lru_cache
from typing import Any

from derive.notation.unit_names import spelled

BASES = {
    "[mass]": "kg", "[length]": "m", "[time]": "s", "[current]": "A",
    "[temperature]": "K", "[substance]": "mol", "[luminosity]": "cd", "[printing_unit]": "pixel",
}  # fmt: skip


@dataclass(frozen=True)
class Unit:
    """`factor` × π^`pi_power` of the SI base units. On a temperature scale, that is one degree."""

    factor: Fraction
    pi_power: int
    dimension: Mapping[str, Fraction]  # exponents of the SI base units
    offset: Fraction = Fraction(0)  # its zero, in kelvins
    turns: int = 0  # the power of a revolution in it, which the factor counts as 2π
    radians: int = 0  # the power of any other angle in it
    is_logarithmic: bool = False  # a level such as dB, which no factor converts


_ONE = Unit(Fraction(1), 0, {})


def _times(left: Unit, right: Unit, power: Fraction) -> Unit:
    """left × right^power. The factor is exact unless the power is fractional."""
    exponents = {
        base: left.dimension.get(base, 0) + power * right.dimension.get(base, 0)
        for base in (*left.dimension, *right.dimension)
    }
    return Unit(
        left.factor * Fraction(right.factor**power),
        left.pi_power + int(power * right.pi_power),
        {base: exponent for base, exponent in exponents.items() if exponent},
        turns=left.turns + int(power * right.turns),
        radians=left.radians + int(power * right.radians),
    )


def _si(factor: Fraction | int = 1, pi_power: int = 0, **dimension: int) -> Unit:
    return Unit(Fraction(factor), pi_power, {base: Fraction(n) for base, n in dimension.items()})


# Known without Pint, by Pint's names.
_KNOWN = {
    "meter": _si(m=1), "second": _si(s=1), "gram": _si(Fraction(1, 1000), kg=1),
    "ampere": _si(A=1), "kelvin": _si(K=1), "mole": _si(mol=1), "candela": _si(cd=1),
    "percent": _si(Fraction(1, 100)), "radian": replace(_ONE, radians=1),
    "degree": Unit(Fraction(1, 180), 1, {}, radians=1), "turn": Unit(Fraction(2), 1, {}, turns=1),
    # Pint gives these their Gaussian dimensions; courses convert them to SI.
    "gauss": _si(Fraction(1, 10**4), kg=1, s=-2, A=-1),
    "maxwell": _si(Fraction(1, 10**8), kg=1, m=2, s=-2, A=-1),
    "oersted": _si(250, -1, A=1, m=-1),
}  # fmt: skip


@cache
def _registry() -> Any:
    import pint

    try:
        return pint.UnitRegistry(non_int_type=Fraction, cache_folder=":auto:")
    except Exception:  # an unwritable or half-written cache must not stop a check
        return pint.UnitRegistry(non_int_type=Fraction)


def _definition(name: str) -> Any:
    # Pint's conversions fold π and the angles into one number; its definitions keep them apart.
    return _registry()._units[_registry().get_name(name)]


@cache
def _defined(name: str) -> Unit:
    """A unit by Pint's name, followed down its definitions."""
    if name in _KNOWN:
        return _KNOWN[name]
    definition = _definition(name)
    if definition.name != name:
        return _defined(definition.name)
    if name == "pi":
        return _si(1, 1)
    if definition.is_base:
        return _si(**{BASES[base]: 1 for base in definition.reference if base in BASES})
    converter = definition.converter
    value = _si(Fraction(converter.scale))
    for part, power in definition.reference.items():
        root = Fraction(power).denominator > 1
        value = _times(
            value, _without_pi(_defined(part)) if root else _defined(part), Fraction(power)
        )
    offset = Fraction(getattr(converter, "offset", 0))
    return replace(value, offset=offset, is_logarithmic=converter.is_logarithmic)


def _without_pi(value: Unit) -> Unit:
    """With π as Pint's fifty digits of it."""
    if not value.pi_power:
        return value
    pi = _definition("pi").converter.scale
    return replace(value, factor=value.factor * pi**value.pi_power, pi_power=0)


@lru_cache(maxsize=1024)
def unit(name: str) -> Unit:
    """The value of a name for which `is_unit` holds."""
    if name == "kg":
        return _si(kg=1)
    found = spelled(name)
    if found is None:
        raise KeyError(name)
    value = _defined(found.unit)
    if not (value.turns or value.radians):
        value = _without_pi(value)
    if found.prefix:
        value = replace(value, factor=value.factor * _registry()._prefixes[found.prefix].value)
    return value
