"""The text of a unit, such as km·s^-1, as a term."""

from __future__ import annotations

import re
from fractions import Fraction
from functools import lru_cache

from derive.notation.unit_names import COMMON_UNITS, is_unit
from derive.terms.operators import Op
from derive.terms.term import Term, joined, make, number

Factors = list[tuple[str, Fraction]]

# Units that are also words: `\text{ in }` is prose, and `36\text{ in}` a length.
ALSO_WORDS = frozenset(
    "a am an are as at au in As At Am us point points dot section fifth quarter count circle link "
    "chain hand pole rod bag shot strain particle grad th rd".split()
)
_LETTERS = r"[^\W\d_]"
_WORD = re.compile(
    rf"°(?:Re|[CFKR])(?!{_LETTERS}{{2}}(?<!kg))|{_LETTERS}*H2O|{_LETTERS}{{3,}}(?:_{_LETTERS}{{2,}})+"
    rf"|{_LETTERS}+|[°%‰℃℉]"
)
_EXPONENT = r"[-+]?\s*\d{1,2}(?:\.\d{1,2})?"
_RATIO = rf"{_EXPONENT}(?:\s*/\s*[1-9])?"
_POWER = re.compile(rf"\s*\^\s*(?:\{{\s*({_RATIO})\s*\}}|\(\s*({_RATIO})\s*\)|({_EXPONENT}))")
_SEPARATOR = re.compile(rf"\s*(/|[·.*]|-(?={_LETTERS})|)\s*")

# Applied in order, before the text is cut into factors.
_RESPELLINGS = [
    (re.compile(pattern), replacement)
    for pattern, replacement in (
        (r"\{\}", ""),
        ("\u00b5", "μ"),
        ("[\u212b]", "Å"),
        (r"\^\s*(?:\{\s*°\s*\}|°)", "°"),
        (r"\\frac\s*\{?(\d)\}?\s*\{?(\d)\}?", r"\1/\2"),
        (r"^\s*(?:u\.a|U\.A)\.?\s*$", "au"),
        (r"(?:°|\bdeg(?:ree|ré)?s?\s)\s*(?:([CFK])\b|([Cc])elsius|([Ff])ahrenheit|([Kk])elvin)",
         lambda scale: "°" + scale[scale.lastindex].upper()),
        (r"\b([mc]m|in) (Hg|H2O)\b", r"\1\2"),
        (r"\b(?:per|pour) cent\b", "%"),
        (r"\b(?:per|par)\b", "/"),
        (rf"\b(?:square|sq)\.? ({_LETTERS}+)", r"\1^2"),
        (rf"\bcubic ({_LETTERS}+)", r"\1^3"),
        (r" (?:squared|carrés?)\b", "^2"),
        (r" (?:cubed|cubes?)\b", "^3"),
        (r"\b(light|nautical|metric|fluid|electron|astronomical|arc|années?)[ -](?=\w\w)", r"\1_"),
        (rf"(?<={_LETTERS})-([123])\b", r"^-\1"),
        (r"\bkmh\b(?!\s*\^)", "km/h"),
        (r"\bmcg\b", "μg"),
        (r"(?<=W)\s*/\s*(?:mK|\(mK\))(?!\w)", "/(m K)"),  # a conductivity, not per millikelvin
        (r"\bu(?=(?:[FsmAVHCTWJgLl]|mol)\b)", "μ"),
        (r"\b([kM])ohm\b", r"\1Ω"),
    )
]  # fmt: skip
_TWO_READINGS = re.compile(r"kg\s*/\s*\(?ms\b")  # a viscosity, or per millisecond

# Units written with nothing between them.
_TAIL = "(mol|min|kg|cm|mm|[msgLhKCA])"
_GLUED = re.compile(rf"(kg|[mk]?N|k?J|W|V|Ω|m?Pa|mol|m?A(?=[hsm]$)){_TAIL}{_TAIL}?")
_GLUED_ABOVE_A_BAR = re.compile(rf"(mol|rad|kg|k?[NJ]|[kcm]?m|m?g|[WVACTFHL]){_TAIL}{_TAIL}?")
_USUALLY_GLUED = frozenset({"Nm", "Ns", "Js", "Ah", "mAh", "kgm"})
_PER_SECOND = frozenset({"ms", "rads", "mK"})  # ms⁻¹ is m·s⁻¹


class _NotAUnit(Exception):
    pass


class _Reader:
    def __init__(self, text: str, rare: bool) -> None:
        self.text, self.rare, self.position = text, rare, 0

    def take(self, pattern: re.Pattern[str]) -> re.Match[str] | None:
        match = pattern.match(self.text, self.position)
        self.position = match.end() if match else self.position
        return match

    def accept(self, sign: str) -> bool:
        found = self.text.startswith(sign, self.position)
        self.position += found
        return found

    def product(self) -> Factors:
        """All that follows a slash is below it: J/mol·K and J/mol/K both mean J/(mol·K)."""
        factors: Factors = []
        below = False
        while True:
            separator = "".join((self.take(_SEPARATOR) or [""])[0].split())
            if self.text[self.position : self.position + 1] in ("", ")"):
                if separator or not factors:
                    raise _NotAUnit
                return factors
            found = self.factor()
            if separator == "-" and not factors:
                raise _NotAUnit
            if below and separator != "/" and found[-1][1] < 0:  # J/mol·K⁻¹
                raise _NotAUnit
            below = below or separator == "/"
            factors += [(name, -power if below else power) for name, power in found]

    def factor(self) -> Factors:
        if self.accept("("):
            inside = self.product()
            if not self.accept(")"):
                raise _NotAUnit
            outer = self.power()
            return [(name, power * outer) for name, power in inside]
        word = self.take(_WORD)
        if word is None:
            raise _NotAUnit
        power = self.power()
        *first, last = self.names(word[0], power < 0)
        return [*((name, Fraction(1)) for name in first), (last, power)]

    def power(self) -> Fraction:
        match = self.take(_POWER)
        written = "".join(filter(None, match.groups())) if match else "1"
        top, _, bottom = "".join(written.split()).partition("/")
        return Fraction(top) / int(bottom or 1)

    def knows(self, name: str) -> bool:
        return is_unit(name) if self.rare else name in COMMON_UNITS

    def names(self, word: str, inverted: bool) -> list[str]:
        """The unit that a word is, or those that are glued in it."""
        if self.knows(word) and not (inverted and word in _PER_SECOND):
            return [word]
        glued = _GLUED_ABOVE_A_BAR.fullmatch(word) if inverted else None
        if word in _USUALLY_GLUED or (self.rare and not word.isupper()):
            glued = glued or _GLUED.fullmatch(word)
        if glued is None:
            raise _NotAUnit
        return [name for name in glued.groups() if name]


def _reads_as_prose(text: str) -> bool:
    """Whether a word such as `in` has a space after it, or only a space joins it to a unit."""
    words = text.replace(".", " . ").split()
    if ALSO_WORDS.isdisjoint(words):
        return False
    return text[-1].isspace() or words[1:] not in ([], ["."])


@lru_cache(maxsize=4096)
def unit_of(text: str, rare: bool = True) -> Term | None:
    """The unit that a text such as km·s^-1 or J/(kg K) spells; without `rare`, a common one."""
    if len(text) > 80:
        return None
    for pattern, replacement in _RESPELLINGS:
        text = pattern.sub(replacement, text)
    if _TWO_READINGS.search(text) or _reads_as_prose(re.sub(r"\s*([/·^])\s*", r"\1", text)):
        return None
    reader = _Reader(text.strip().rstrip(".,; "), rare)
    try:
        factors = reader.product()
    except _NotAUnit:
        return None
    if reader.position < len(reader.text):
        return None
    return joined(Op.MUL, [_raised(name, power) for name, power in factors])


def _raised(name: str, power: Fraction) -> Term:
    unit = Term(Op.UNIT, data=name)
    return unit if power == 1 else make(Op.POW, unit, number(power))
