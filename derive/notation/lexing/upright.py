"""Upright type: a differential, a constant, a function, a unit or words."""

from __future__ import annotations

import re
from collections.abc import Sequence

from derive.notation.function_names import FUNCTIONS
from derive.notation.lexing.stream import Stream
from derive.notation.lexing.tokens import TIGHT, WIDE, Token, kind_at
from derive.notation.lexing.unit_text import unit_of
from derive.notation.unit_names import COMMON_UNITS
from derive.notation.vocabulary import GREEK, OPERATOR_SIGNS, RELATION_SIGNS

_IN_WORDS = dict.fromkeys(
    ["~", *("\\" + name for name in [*",;:> \n", *"thinspace enspace medspace quad qquad hfill".split()])], " "
) | {
    "\\Omega": "Ω", "\\mu": "μ", "\\cdot": "·", "\\cdotp": "·", "⋅": "·", "\\circ": "°", "\\degree": "°",
    "\\%": "%", "\\times": "·", "\\!": "", "−": "-",
}  # fmt: skip
_ALSO_WORDS = ("min", "max", "sec", "int", "th")
_OPENS_AN_ARGUMENT = {"(", "{", "\\left", "\\frac", "\\sqrt", *("\\" + name for name in GREEK)}
_NESTED = re.compile(r"\\(?:mathrm|text|textrm)\s*\{([^{}]*)\}")
_LEADING_NUMBER = re.compile(
    r"-?\d+(?:(?:\.|,|\{,\})\d+)*(?:(?:\\times|\\cdot|×)10\^(?:\{-?\d+\}|\d))?"
)
_LAST_PREFIX = re.compile(r"(?:^|[\s/·.(])([pnμmckMGT])\s*$")


def upright(stream: Stream, token: Token) -> None:
    inside = _take_content(stream, token)
    closing = stream.last_taken
    if digits := _leading_number(stream, inside):  # \mathrm{5\,kg}
        rest = inside[digits:]
        opening = token._replace(kind="sign", text="{", gap=TIGHT)
        unit = [
            token._replace(text="\\mathrm"),
            opening,
            *rest,
            closing._replace(text="}", kind="sign"),
        ]
        stream.put_back([*inside[:digits], *(unit if rest else [])])
        stream.widen(token.gap)
        return
    trailing = " " if closing.gap and closing.text == "}" else ""
    whole = token._replace(end=max(token.end, closing.end))
    found = _read(inside, whole, trailing)
    if _names_a_unit_here(stream, token, _text(inside).strip()):
        found = [whole._replace(kind="word", text=_text(inside) + trailing)]
    if not found:
        stream.widen(WIDE if trailing or inside else token.gap)
    for each in found:
        stream.emit(each)


def _names_a_unit_here(stream: Stream, token: Token, word: str) -> bool:
    """arcsec is a function before its argument, and otherwise a unit."""
    if token.text == "\\operatorname" or word not in FUNCTIONS or word not in COMMON_UNITS:
        return False
    following = kind_at(stream.tokens, stream.position)
    return following not in ("letter", "digit") and stream.peek() not in _OPENS_AN_ARGUMENT


def _take_content(stream: Stream, token: Token) -> list[Token]:
    if token.text == "\\operatorname":
        stream.accept("*")
    if token.text != "\\rm" or stream.peek() in ("{", ""):
        return stream.take_argument()
    start, depth = stream.position, 0
    while stream.peek() and (depth or stream.peek() not in ("}", "&", "\\\\", "=")):
        depth += (stream.peek() == "{") - (stream.peek() == "}")
        stream.position += 1
    return stream.tokens[start : stream.position]


def _leading_number(stream: Stream, inside: Sequence[Token]) -> int:
    """How many tokens make a number at the start of an operand."""
    opens_operand = stream.emitted() in RELATION_SIGNS or stream.emitted() in OPERATOR_SIGNS
    if not opens_operand or stream.awaits_argument():
        return 0
    match = _LEADING_NUMBER.match("".join(token.text for token in inside))
    count, length = 0, match.end() if match else 0
    while length > 0:
        length -= len(inside[count].text)
        count += 1
    return count


def _text(inside: Sequence[Token]) -> str:
    text = "".join(
        " " * bool(each.gap and before not in ("\\mu", "μ")) + _IN_WORDS.get(each.text, each.text)
        for before, each in zip(["", *(token.text for token in inside)], inside, strict=False)
    )
    bare = re.sub(r"\b([kMGTμ]) +Ω", r"\1Ω", _NESTED.sub(r"\1", text).replace("$", ""))
    return bare if bare != text and unit_of(bare) else text


def _read(inside: Sequence[Token], whole: Token, trailing: str) -> list[Token]:
    text = _text(inside)
    word = text.strip()
    if not word:
        return []
    if word == "d" or (
        word in ("e", "i", "j") and (whole.text != "\\text" or not text.startswith(" "))
    ):
        return [whole._replace(kind="upright", text=word)]
    if whole.text == "\\operatorname" or (word in FUNCTIONS and word not in _ALSO_WORDS):
        return [whole._replace(kind="function", text=FUNCTIONS.get(word, word))]
    if _is_differential(inside, word):
        letter = inside[1]._replace(
            kind="letter", text=GREEK.get(inside[1].text[1:], inside[1].text)
        )
        return [whole._replace(kind="upright", text="d"), letter]
    return [whole._replace(kind="word", text=text + trailing)]


def _is_differential(inside: Sequence[Token], word: str) -> bool:
    if len(inside) != 2 or inside[0].text != "d" or word in ("dm", "dL", "dl", "dB", "de", "du"):
        return False
    return inside[1].kind == "letter" or inside[1].text[1:] in GREEK


def with_prefixes_joined(tokens: Sequence[Token]) -> list[Token]:
    """\\mathrm{k}\\Omega and \\mu\\mathrm{F} as one word each."""
    result: list[Token] = []
    for token in tokens:
        if result and token.kind in ("word", "letter") and _is_prefix_of(result, token):
            prefix = result.pop()
            text = prefix.text.rstrip() + token.text.lstrip()
            token = Token("word", text, prefix.start, max(prefix.end, token.end), prefix.gap)
        result.append(token)
    return result


def _is_prefix_of(before: Sequence[Token], unit: Token) -> bool:
    last, earlier = before[-1], before[-2] if len(before) > 1 else None
    if earlier and earlier.text in ("_", "^"):
        return False
    if last.kind == "word" and (match := _LAST_PREFIX.search(last.text)):
        prefix = match[1]
    elif last.text == "μ" and unit.kind == "word":
        if earlier and (earlier.kind == "letter" or earlier.text in ("=", "+", "-")):
            return False  # a coefficient of friction
        prefix = "μ"
    else:
        return False
    name = re.split(r"[\s/·.^]", unit.text.strip())[0]
    if name == "Ω":
        return True
    # m and T are units too: \mathrm{m}\,\mathrm{s} is no millisecond.
    touches = not unit.gap and unit.text[0] != " " and last.text[-1] != " "
    stands_alone = prefix in "mMGT" or unit.kind == "letter"
    return prefix + name in COMMON_UNITS and (touches or not stands_alone)
