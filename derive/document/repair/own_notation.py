"""A correction in the notation that its reader types."""

from __future__ import annotations

import re

_SUPERSCRIPTS = str.maketrans("0123456789-", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻")


def as_typed(text: str, sample: str) -> str:
    """`text` is as the plain printer writes it, and `sample` is the reader's own work."""
    text = with_slashes(text) if "^-" not in sample else text
    if "exp(" not in sample:
        text = re.sub(r"exp\((\w)\)", r"e^\1", text).replace("exp(", "e^(")
    if "√" in sample:
        text = re.sub(r"sqrt\((\d+)\)", r"√\1", text).replace("sqrt(", "√(")
    text = re.sub(r"\]_\(\w=(\w+)\)\^\((\w+)\)", r"]_\1^\2", text)
    if "_" not in sample:
        text = re.sub(r"(?<=[^\W\d])_(?=\d)", "", text)
    if not re.search(r"\S ?\* ?\S", sample):
        text = _without_stars(
            text, "×" if re.search("×|[ ]x[ ]\\d", sample) else "·" if "·" in sample else "*"
        )
    if re.search("[²³]", sample):
        text = re.sub(r"\^(\d+)(?![.,]\d)", lambda power: power[1].translate(_SUPERSCRIPTS), text)
    return text.replace("π", "pi") if "pi" in sample and "π" not in sample else text


def _without_stars(text: str, times: str) -> str:
    """A product is left unwritten only where it is read back the same."""
    text = re.sub(r"(?<![\^_\w/.,])(\d+(?:[.,]\d+)?)\*(?=[^\W\d]|[(√])", r"\1", text).replace(
        ")*(", ")("
    )
    return re.sub(r"\*(?=[\d(])", times, text).replace("*", " ")


def with_slashes(text: str) -> str:
    """km·h^-1 as km/h."""
    return re.sub(
        r"·(\w+)\^-(?:1\b|(\d))", lambda unit: f"/{unit[1]}{'^' + unit[2] if unit[2] else ''}", text
    )
