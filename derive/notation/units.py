"""The units that are read, and their values in SI, from Pint."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from typing import Any

# Pint would also take a, c, e or k for units; only what courses write is listed.
_PREFIXES = {
    "f": "femto", "p": "pico", "n": "nano", "μ": "micro", "m": "milli", "c": "centi",
    "d": "deci", "h": "hecto", "k": "kilo", "M": "mega", "G": "giga", "T": "tera",
}  # fmt: skip
_PREFIXED = {
    "m": ("meter", "fpnμmcdk"), "g": ("gram", "μmk"), "s": ("second", "fpnμm"),
    "A": ("ampere", "pnμmk"), "K": ("kelvin", "m"), "mol": ("mole", "μmk"), "cd": ("candela", ""),
    "N": ("newton", "μmkM"), "J": ("joule", "nμmkMG"), "W": ("watt", "μmkMGT"),
    "Pa": ("pascal", "hkMG"), "Hz": ("hertz", "mkMGT"), "C": ("coulomb", "pnμm"),
    "V": ("volt", "μmkM"), "Ω": ("ohm", "μmkM"), "F": ("farad", "pnμm"), "H": ("henry", "nμm"),
    "T": ("tesla", "nμm"), "Wb": ("weber", "m"), "S": ("siemens", "m"), "L": ("liter", "μmcd"),
    "eV": ("electron_volt", "mkMGT"), "bar": ("bar", "m"), "cal": ("calorie", "k"),
    "Wh": ("watt_hour", "kMG"), "Bq": ("becquerel", "kMG"), "pc": ("parsec", "kM"),
}  # fmt: skip
_WORDS = {
    "minute": "min minute minutes", "hour": "h hr hour hours heure heures",
    "day": "d day days jour jours", "year": "yr year years an ans", "second": "sec second seconds secondes",
    "meter": "meter meters metre metres mètre mètres", "astronomical_unit": "au AU ua UA",
    "light_year": "ly", "atmosphere": "atm", "metric_ton": "tonne tonnes", "angstrom": "Å",
    "milliliter": "ml", "mile": "mi mile miles", "foot": "ft foot feet", "inch": "inch inches",
    "pound": "lb", "ohm": "ohm ohms", "kelvin": "°C", "mile_per_hour": "mph",
}  # fmt: skip
_PINT_NAMES = {word: name for name, words in _WORDS.items() for word in words.split()} | {
    prefix + symbol: _PREFIXES.get(prefix, "") + name
    for symbol, (name, prefixes) in _PREFIXED.items()
    for prefix in ("", *prefixes)
}
# Pure numbers, kept exact: a factor and a power of π.
_PURE = {
    "rad": (Fraction(1), 0), "mrad": (Fraction(1, 1000), 0), "sr": (Fraction(1), 0),
    "°": (Fraction(1, 180), 1), "deg": (Fraction(1, 180), 1), "degrees": (Fraction(1, 180), 1),
    "arcmin": (Fraction(1, 10800), 1), "arcsec": (Fraction(1, 648000), 1),
    "tr": (Fraction(2), 1), "rev": (Fraction(2), 1), "%": (Fraction(1, 100), 0),
}  # fmt: skip
UNIT_NAMES = frozenset(_PINT_NAMES) | frozenset(_PURE)
CELSIUS, CELSIUS_ZERO = "°C", Fraction("273.15")
BASES = {
    "[mass]": "kg", "[length]": "m", "[time]": "s", "[current]": "A",
    "[temperature]": "K", "[substance]": "mol", "[luminosity]": "cd",
}  # fmt: skip


@dataclass(frozen=True)
class Unit:
    factor: Fraction
    pi_power: int
    dimension: Mapping[str, int]  # exponents of the SI base units


@cache
def _registry() -> Any:
    import pint

    try:
        return pint.UnitRegistry(cache_folder=":auto:")
    except Exception:  # an unwritable or half-written cache must not stop a check
        return pint.UnitRegistry()


@cache
def unit(name: str) -> Unit:
    if name in _PURE:
        return Unit(*_PURE[name], {})
    if name in BASES.values():
        return Unit(Fraction(1), 0, {name: 1})
    value = _registry().Quantity(1, _PINT_NAMES[name]).to_base_units()
    dimension = {BASES[base]: int(power) for base, power in value.dimensionality.items()}
    return Unit(Fraction(f"{float(value.magnitude):.14g}"), 0, dimension)


# What courses write so often that it is taken for a unit even in the type of variables.
COMMON_UNITS = UNIT_NAMES
