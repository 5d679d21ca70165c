"""The letters that typed work uses as units at the end of a result, as in `= 450m`."""

from __future__ import annotations

import re

_UNIT = r"(dB|[kcm]?[mg]|[sJNKWVA])"
_END = r"(?:[²³]|\^[23])?[ \t]*(?:$|[;,])"
_RESULT = re.compile(rf"[=≈] ?-?\d[\d.,]* ?{_UNIT}{_END}", re.M)
_AFTER_A_CALCULATION = re.compile(
    rf"=[^=\n]*?(?<==)[-+*/×÷·^²³π√().,\d ]+[=≈] ?-?\d[\d.,]* ?{_UNIT}{_END}", re.M
)


def final_units(formulas: str) -> frozenset[str]:
    """Those that end a named calculation, and those that stand nowhere but at the end of a result."""
    rest = re.sub(rf"\d ?[kc][mg]\b|(?m:^)[\d.,]+ ?{_UNIT}(?m:$)", "", _RESULT.sub("=", formulas))
    letters = set(re.findall(r"(?<![^\W\d])[^\W\d]{1,3}(?![^\W\d])", rest))
    unused = {unit for unit in _RESULT.findall(formulas) if not any(unit in run for run in letters)}
    valued = re.findall(r"(?m)^ *(\w) ?= ?-?\d[\d.,]*(?: ?[^\W\d][^=\n]*)? *$", formulas)
    valued += ["g"] if re.search("9[.,]8", formulas) else []
    return frozenset({*unused, *_AFTER_A_CALCULATION.findall(formulas)}.difference(valued))
