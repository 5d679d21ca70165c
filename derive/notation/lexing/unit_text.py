"""The text of a unit, such as km·s^-1, as a term."""

from __future__ import annotations

import re

from derive.notation.units import UNIT_NAMES
from derive.terms.operators import Op
from derive.terms.term import Term, joined, make, number

_FACTOR = re.compile(
    r"\s*([/·.*]?)\s*(\(?)\s*(°\s?C|[^\W\d_]+|[°%])\s*(?:\^\s*[{(]?\s*([-+]?\s*\d{1,2})\s*[})]?)?\s*(\)?)"
)


_ALIASES = {"u.a.": "au", "U.A.": "au", "a.u.": "au", "rpm": "tr/min", "Nm": "N m", "Ns": "N s", "Js": "J s", "mAh": "mA h", "Ah": "A h", "kgm": "kg m", "uF": "μF", "us": "μs", "um": "μm", "kohm": "kΩ", "kmh": "km/h"}  # fmt: skip


_GLUED = re.compile(r"\b([kcm]?m|rad|N|J|W|V)(s|h|m|kg|K|C)\s*(?=\^\s*[{(]?\s*-)")  # ms⁻¹ is m·s⁻¹


def unit_of(text: str) -> Term | None:
    """The unit that a text such as km·s^-1 or J/(kg K) spells."""
    text = re.sub(r"\^\s*\{?°\}?", "°", text).replace("{}", "").strip()
    text = _ALIASES.get(text, text).rstrip(".,;").strip()
    text = _GLUED.sub(
        lambda glued: glued[0] if glued[1] + glued[2] == "mm" else f"{glued[1]} {glued[2]}", text
    )
    text = re.sub(r"[^\W\d_]+", lambda word: _ALIASES.get(word[0], word[0]), text)
    factors, position, below = [], 0, False
    while position < len(text):
        match = _FACTOR.match(text, position)
        if not match or (name := match[3].replace(" ", "")) not in UNIT_NAMES:
            return None
        below = below or match[1] == "/"  # J/mol·K and J/mol/K both mean J/(mol·K)
        exponent = int((match[4] or "1").replace(" ", "")) * (-1 if below else 1)
        unit = Term(Op.UNIT, data=name)
        factors.append(unit if exponent == 1 else make(Op.POW, unit, number(exponent)))
        position = match.end()
    return joined(Op.MUL, factors) if factors else None
