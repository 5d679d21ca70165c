"""The spellings of units. Pint's list is read as text, since importing Pint takes 0.3 s."""

from __future__ import annotations

import re
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import NamedTuple

from derive.notation.vocabulary import by_spelling


class Spelled(NamedTuple):
    prefix: str  # Pint's name for it, or empty
    unit: str


_USUAL_PREFIXES = {
    "m": "fpnμmcdk", "g": "μmk", "s": "fpnμm", "A": "pnμmk", "K": "m", "mol": "μmk", "cd": "",
    "N": "μmkM", "J": "nμmkMG", "W": "μmkMGT", "Pa": "hkMG", "Hz": "mkMGT", "C": "pnμm",
    "V": "μmkM", "Ω": "μmkM", "F": "pnμm", "H": "nμm", "T": "nμm", "Wb": "m", "S": "m",
    "L": "μmcd", "eV": "mkMGT", "bar": "m", "cal": "k", "Wh": "kMG", "Bq": "kMG", "pc": "kM",
    "rad": "m",
}  # fmt: skip
_USUAL_WORDS = (
    "min minute minutes h hr hour hours heure heures d day days jour jours yr year years an ans "
    "sec second seconds seconde secondes meter meters metre metres mètre mètres au AU ua UA ly atm "
    "tonne tonnes Å ml mi mile miles ft foot feet inch inches lb ohm ohms °C °F mph sr ° deg "
    "degree degrees arcmin arcsec tr rev rpm % ‰ ppm torr Torr mmHg"
)
# What courses write so often that it is taken for a unit even in the type of variables.
COMMON_UNITS = frozenset(_USUAL_WORDS.split()) | {
    prefix + symbol for symbol, prefixes in _USUAL_PREFIXES.items() for prefix in ("", *prefixes)
}

# Spellings that Pint lacks, or gives a meaning that no course does (AU, rads).
_OWN_SPELLINGS = by_spelling({
    "hour": "heure", "day": "jour", "year": "an ans année", "second": "seconde", "week": "semaine",
    "month": "mois", "century": "siècle", "meter": "mètre", "gram": "gramme", "ampere": "ampère",
    "turn": "tr tour rev", "degree": "° degré", "radian": "rads", "steradian": "stéradian",
    "astronomical_unit": "AU ua UA", "light_year": "année_lumière années_lumière",
    "atmosphere": "atm atmosphere atmosphère standard_atmosphere", "torr": "Torr",
    "degree_Celsius": "Celsius ℃", "degree_Fahrenheit": "Fahrenheit ℉", "kelvin": "Kelvin",
    "electron_volt": "électronvolt", "percent": "pourcent", "joule": "Joule", "newton": "Newton",
    "watt": "Watt", "volt": "Volt", "ohm": "Ohm", "hertz": "Hertz", "pascal": "Pascal",
})  # fmt: skip
_OWN_PREFIXES = {"déci": "deci", "déca": "deca", "méga": "mega", "téra": "tera"}
# Constants, and names that a course means otherwise: Nm is N·m, gr may be the gram.
_NOT_UNITS = frozenset("Nm gr hbar a0 a_0 E_h μ_B mu_B μ_N mu_N μ λ γ ε ϵ lambda gamma _".split())
_NOT_PREFIXES = frozenset({"mc", "mu", "_"})  # mcd is a millicandela, not a microday
# The lower-case names that take a prefix's symbol. Others would spell words: p-in, u-nits, p-eu.
_TAKE_SYMBOLS = frozenset(
    "m g s l b t cd mol mole rad sr bar cal ohm ohms bit bits byte bytes torr erg dyn rem kat sec "
    "lm lx pc yr ly bps gauss atm".split()
)
_DEFINITION = re.compile(r"^[ \t]*([^\s#@\[=]+)[ \t]*=[^=#\n]*((?:=[^=#\n]*)*)", re.MULTILINE)
_BLOCK = re.compile(r"^@(?:context|system|defaults).*?^@end", re.MULTILINE | re.DOTALL)


@cache
def _listed() -> tuple[dict[str, str], dict[str, str]]:
    """Pint's names for its units and for its prefixes, by spelling. Its constants are elsewhere."""
    package = find_spec("pint")
    if package is None or package.origin is None:
        raise ModuleNotFoundError("No module named 'pint'")
    text = Path(package.origin).with_name("default_en.txt").read_text("utf-8")
    units: dict[str, str] = {}
    prefixes: dict[str, str] = {}
    for name, aliases in _DEFINITION.findall(_BLOCK.sub("", text)):
        table, excluded = (prefixes, _NOT_PREFIXES) if name[-1] == "-" else (units, _NOT_UNITS)
        for alias in (name, *aliases.replace("=", " ").split()):
            if (spelling := alias.rstrip("-").replace("\u00b5", "μ")) not in excluded:
                table[spelling] = name.rstrip("-")
    return units | _OWN_SPELLINGS, prefixes | _OWN_PREFIXES


def _unprefixed(name: str) -> str | None:
    units = _listed()[0]
    may_be_plural = len(name) > 3 or name in ("lbs", "hrs", "yrs", "yds")
    return units.get(name) or (units.get(name.removesuffix("s")) if may_be_plural else None)


def _go_together(prefix: str, name: str) -> bool:
    if len(prefix) > 2:
        return len(name) > 2
    if name == "t":
        return prefix in ("k", "M", "G")
    return name in _TAKE_SYMBOLS or name.lower() != name


def spelled(name: str) -> Spelled | None:
    """The prefix and the unit that a name stands for."""
    if name in _NOT_UNITS:
        return None
    if unit := _unprefixed(name):
        return Spelled("", unit)
    for spelling, prefix in _listed()[1].items():
        rest = name.removeprefix(spelling)
        if rest != name and _go_together(spelling, rest) and (unit := _unprefixed(rest)):
            return None if unit.startswith("degree_") else Spelled(prefix, unit)
    return None


def is_unit(name: str) -> bool:
    return name in COMMON_UNITS or spelled(name) is not None
