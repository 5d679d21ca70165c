"""Several data typed on one line, and their units, rewritten in place."""

from __future__ import annotations

import re

from derive.notation.lexing.unit_text import unit_of

_REACH = 80  # characters
_NAME = r"(?:d[^\W\d]/d[^\W\d]|\|[^\W\d]{1,2}\||Δ?[^\W\d]_?\w?'?(?:\(\w\))?)"
_NEXT_NAME = re.compile(rf"(?<=[^\s=+*/^×·,;:<>(-]) (?= *{_NAME} ?= ?[^=>\s])")
_DATUM = re.compile(
    rf"(?:^|[\s;,]){_NAME}( ?)= ?(?:\?|[-+]?\d[\d.,/]*(?: ?[×x*.·] ?10\^\(?-?\d+\)?)? ?([^\s=\d][^\s=]*)?)$"
)
_BARE_POWER = re.compile(r"(?<=\d)( ?(?:\w{1,3}/)?[mcdk]?m| ?m/s)([23])(?![\w(])")
_NUMBERED_MASS = re.compile(r"\bm[12] ?[=+*a-z]")


def with_data_apart(line: str) -> str:
    """`b = 6 c = 9` is two data, and `d = 3 m = 300 cm` one chain."""
    is_a_list = False

    def parted(gap: re.Match[str]) -> str:
        nonlocal is_a_list
        before = line[max(gap.start() - _REACH, 0) : gap.start()]
        after = line[gap.end() : gap.end() + _REACH]
        is_wide = after.startswith(" ") and "=" in before and not before[-3:].isalpha()
        is_apart = is_wide or _ends_on_a_datum(before, after, is_a_list)
        is_a_list |= is_apart
        return ";" if is_apart else " "

    return _NEXT_NAME.sub(parted, line)


def _ends_on_a_datum(before: str, after: str, is_a_list: bool) -> bool:
    datum = _DATUM.search(before)
    if datum is None:
        return False
    if datum[2]:
        return unit_of(datum[2], rare=False) is not None
    name, _, value = after.partition("=")
    is_its_unit = unit_of(name.strip(), rare="kg" in value[:16]) is not None  # a tonne is rare
    goes_on_with_a_number = re.match(r"[^=]*= ?[-+]?[\d?]", after) is not None
    may_be_a_factor = len(name.strip()) == 1 and "=" not in value  # d = 2 r = 8
    return goes_on_with_a_number and (
        is_a_list or not (datum[1] and (is_its_unit or may_be_a_factor))
    )


def with_powers_of_units(text: str) -> str:
    """cm3, and m2 where it is no second mass."""
    has_masses = bool(_NUMBERED_MASS.search(text))

    def raised(match: re.Match[str]) -> str:
        is_a_mass = has_masses and match[1].strip() == "m"
        return match[0] if is_a_mass else match[1] + "²³"[match[2] == "3"]

    return _BARE_POWER.sub(raised, text)
