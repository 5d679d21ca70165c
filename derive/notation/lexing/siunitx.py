"""The numbers and units of the siunitx package, as plain LaTeX."""

from __future__ import annotations

import re
from collections.abc import Sequence

from derive.notation.errors import ReadError
from derive.notation.lexing.tokens import Token, argument, spelling
from derive.notation.unit_names import is_unit
from derive.notation.vocabulary import by_spelling

_PREFIXES = {
    "quecto": "q", "ronto": "r", "yocto": "y", "zepto": "z", "atto": "a", "femto": "f", "pico": "p",
    "nano": "n", "micro": "μ", "mu": "μ", "milli": "m", "centi": "c", "deci": "d", "deca": "da",
    "deka": "da", "hecto": "h", "kilo": "k", "mega": "M", "giga": "G", "tera": "T", "peta": "P",
    "exa": "E", "zetta": "Z", "yotta": "Y", "ronna": "R", "quetta": "Q", "kibi": "Ki", "mebi": "Mi",
    "gibi": "Gi", "tebi": "Ti", "pebi": "Pi", "exbi": "Ei", "zebi": "Zi", "yobi": "Yi",
}  # fmt: skip
# Any other macro that is named after a unit, such as \kWh or \bit, is that unit.
_UNITS = by_spelling({
    "m": "metre meter", "g": "gram", "kg": "kilogram", "s": "second", "A": "ampere", "K": "kelvin",
    "mol": "mole", "cd": "candela", "N": "newton", "J": "joule", "W": "watt", "Pa": "pascal",
    "Hz": "hertz", "C": "coulomb", "V": "volt", "Ω": "ohm Omega", "F": "farad", "H": "henry",
    "T": "tesla", "Wb": "weber", "S": "siemens", "L": "litre liter", "eV": "electronvolt",
    "min": "minute", "h": "hour", "rad": "radian", "sr": "steradian", "°": "degree", "%": "percent %",
    "°C": "degreeCelsius celsius", "arcsec": "arcsecond", "arcmin": "arcminute", "Bq": "becquerel",
    "au": "astronomicalunit", "Å": "angstrom AA", "Gy": "gray", "Sv": "sievert", "kat": "katal",
    "lm": "lumen", "lx": "lux", "Da": "dalton", "amu": "atomicmassunit", "dB": "decibel",
    "Np": "neper", "ha": "hectare", "t": "tonne", "b": "barn", "nmi": "nauticalmile", "B": "byte",
    "pc": "parsec", "yr": "year",
})  # fmt: skip
_POWERS_BEFORE, _POWERS_AFTER = {"square": "2", "cubic": "3"}, {"squared": "2", "cubed": "3"}
_LITERAL = frozenset({"cdot", "circ", "times", "frac", "mathrm", "text", ",", ";", " ", "!"})


def number_text(written: str) -> str:
    digits = re.sub(r"\s|\\[,.]", "", written).replace("{,}", ".").replace(",", ".")
    if re.search(r"\dx\d", digits):
        return r"\times ".join(map(number_text, re.split(r"(?<=\d)x(?=\d)", digits)))
    digits = digits.replace("+-", "±").replace(r"\pm", "±")
    mantissa, exponent = (*re.split("[eEdD](?=[-+]?[0-9])", digits, maxsplit=1), "")[:2]
    if "±" in mantissa[1:]:
        mantissa = f"({mantissa})"
    if mantissa in ("", "-", "+") and exponent:
        mantissa += "1"
    return rf"{mantissa}\times10^{{{exponent}}}" if exponent else mantissa


def angle_text(written: str) -> str:
    """Degrees, or degrees;minutes;seconds."""
    parts = [number_text(part) or "0" for part in written.split(";")]
    marks = ["°", "'", "''", *";" * len(parts)]
    return "".join(part + mark for part, mark in zip(parts, marks, strict=False))


class _Spelling:
    """A unit's text. \\per, a prefix or a leading power holds for the next unit alone."""

    def __init__(self) -> None:
        self.pieces: list[str] = []
        self.prefix = self.sign = self.power = ""
        self.last = ("", "")  # the last unit, and the sign of its power

    def add_unit(self, name: str) -> None:
        self.last = (self.prefix + name, self.sign)
        self.pieces.append("")
        self.raise_last(self.power or "1")
        self.prefix = self.sign = self.power = ""

    def raise_last(self, power: str) -> None:
        name, sign = self.last
        power = (sign + power).removeprefix("--")
        # In brackets, a millisecond under \per is not taken for m·s⁻¹.
        self.pieces[-1] = f" {name}" if power == "1" else f" ({name})^{{{power}}}"

    def add_text(self, text: str) -> None:
        self.pieces.append("/" * bool(self.sign) + self.prefix + text)
        self.prefix = self.sign = ""
        self.last = ("", "")

    def add_macro(self, name: str, value: str) -> bool:
        if name in _PREFIXES:
            self.prefix += _PREFIXES[name]
        elif name == "per":
            self.sign = "-"
        elif name in _POWERS_BEFORE or name == "raiseto":
            self.power = _POWERS_BEFORE.get(name, value)
        elif (name in _POWERS_AFTER or name == "tothe") and self.last[0]:
            self.raise_last(_POWERS_AFTER.get(name, value))
        elif name in _POWERS_AFTER:
            self.add_text("^" + _POWERS_AFTER[name])
        elif name in _LITERAL:
            self.add_text(f"\\{name} ")
        elif name in _UNITS or is_unit(name):
            self.add_unit(_UNITS.get(name, name))
        else:
            return False
        return True


def unit_text(tokens: Sequence[Token]) -> str:
    unit, position = _Spelling(), 0
    while position < len(tokens):
        token, value = tokens[position], list[Token]()
        position += 1
        if token.text in ("\\tothe", "\\raiseto"):
            value, position = argument(tokens, position)
        if token.kind != "command":
            unit.add_text(spelling([token]).strip() if unit.prefix else spelling([token]))
        elif not unit.add_macro(token.text[1:], spelling(value).strip()):
            raise ReadError("unknown unit macro", token.text, token.start, token.end)
    if unit.prefix or unit.sign or unit.power:
        raise ReadError("missing argument", tokens[-1].text, tokens[-1].start, tokens[-1].end)
    return "".join(unit.pieces).strip()
