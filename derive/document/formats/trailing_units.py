"""A unit written in the prose, just after the formula that it belongs to: `$v = 72$ km/h`."""

from __future__ import annotations

import re

from derive.notation.lexing.unit_text import unit_of

_ENDS_ON_A_NUMBER = re.compile(
    r"(?:[=≈]|\\approx|\\simeq)(?:[-+*/×^.,{}()\d\s~]|\\(?:times|cdot|[dt]?frac|sqrt|pi|left|right|[,;! ]))*"
    r"(?:[\d})]|\\pi)(?:\s|\\[,; ]|~)*$"
)
_UNIT = re.compile(
    r"(?:~|\\[,; ]| ?)((?:[^\W\d_]|[°%])(?:[^\W_]|[/·°^⁻-]|\.(?=\w)|\^\{-?\d\})*)(?![\w'’$\\{(])"
)
_ALSO_WORDS = frozenset("an au A second seconde d mi tour as".split())
_CLOSES_A_PHRASE = re.compile(r"[ \t]*(?:[.,;:)!?]|$| (?:and|et|in|dans)\b)", re.M)


def end_with_its_unit(text: str, start: int, end: int, after: int) -> int:
    """Where the formula from `start` to `end` ends, given that its delimiter ends at `after`."""
    match = _UNIT.match(text, after)
    if not match or not _ENDS_ON_A_NUMBER.search(text, max(start, end - 200), end):
        return end
    is_prose = match[1] in _ALSO_WORDS and not _CLOSES_A_PHRASE.match(text, match.end())
    goes_on = re.match(
        r"[ ~]?(?:/|<sup|[hsK]\b(?!['’])|\$\^|\\|[^\W\d_]{1,3}(?:\$?\^|⁻|-\d)|per\b|par\b|carr|cub|squar)",
        text[match.end() : match.end() + 8],
    )
    return (
        end
        if is_prose or goes_on or match[1] == "%" or unit_of(match[1], rare=False) is None
        else match.end()
    )
