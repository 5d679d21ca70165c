"""What several tokens after a number mean together: 1 1/2, 3 x 10^8, 30^o."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Sequence

from derive.notation.lexing.tokens import (
    QUAD,
    Token,
    kind_at,
    refused,
    spelling,
    text_at,
    tokens_for,
)
from derive.notation.lexing.unit_text import unit_of

# What stands for the tokens from a position on, and how many of them it stands for.
Phrase = tuple[list[Token], int]
_RAISED_DEGREES = (
    ["^", "o"],
    ["^", "{", "o", "}"],
    ["^", "\\deg"],
    ["^", "{", "\\deg", "}"],
    ["\\deg"],
)
_REACH = 60  # tokens to each side, in which an x shows that x is a variable
_RAISED_CIRCLES = (["^", "°"], ["^", "{", "°", "}"])
_ENDS_A_TERM = frozenset({"", ")", "}", "]", "+", "-", "=", "≈", "≠", "<", ">", "≤", "≥", ",", ";", "×", "·", "*", "÷"})  # fmt: skip


def with_number_phrases(tokens: Sequence[Token]) -> list[Token]:
    result: list[Token] = []
    position = 0
    while position < len(tokens):
        found, count = _phrase(tokens, position) or ([tokens[position]], 1)
        result += found
        position += count
    return result


def _phrase(tokens: Sequence[Token], position: int) -> Phrase | None:
    token = tokens[position]
    if token.kind == "part":
        return _vulgar_fraction(tokens, position)
    if token.text == "÷":
        return _division_by_a_fraction(tokens, position)
    if token.kind != "number" or text_at(tokens, position + 1) in _ENDS_A_TERM:
        return None
    rules = (_mixed_number, _x_as_times, _degree_sign)
    return next((phrase for rule in rules if (phrase := rule(tokens, position))), None)


def _texts(tokens: Sequence[Token], position: int, count: int) -> list[str]:
    return [token.text for token in tokens[position : position + count]]


def _is_whole(tokens: Sequence[Token], position: int) -> bool:
    return kind_at(tokens, position) == "number" and tokens[position].text.isdigit()


def _stands_alone(tokens: Sequence[Token], position: int) -> bool:
    """Whether a number is no script or argument, and not the end of a name."""
    in_a_name = kind_at(tokens, position - 1) in ("letter", "name") and not tokens[position].gap
    taken = (
        text_at(tokens, position - 1) in ("^", "_") or kind_at(tokens, position - 1) == "command"
    )
    below = text_at(tokens, position - 2) == "\\frac" and text_at(tokens, position - 1) != "{"
    return not (in_a_name or taken or below)


def _parts_of(token: Token) -> list[str]:
    return unicodedata.normalize("NFKC", token.text).split("⁄")


def _vulgar_fraction(tokens: Sequence[Token], position: int) -> Phrase:
    token = tokens[position]
    top, bottom = _parts_of(token)
    return tokens_for(["\\frac", "{", top, "}", "{", bottom, "}"], token, token), 1


def _mixed_number(tokens: Sequence[Token], position: int) -> Phrase | None:
    if kind_at(tokens, position + 1) == "part":
        (top, bottom), count = _parts_of(tokens[position + 1]), 2
    elif _is_typed_fraction(tokens, position + 1) and text_at(tokens, position - 1) != "/":
        (top, _, bottom), count = _texts(tokens, position + 1, 3), 4
    else:
        return None
    first, last = tokens[position], tokens[position + count - 1]
    whole = _is_whole(tokens, position) and _stands_alone(tokens, position)
    if not whole or int(top) >= int(bottom) or tokens[position + 1].gap >= QUAD:
        return None
    if text_at(tokens, position + count) in ("^", "!", "/"):
        return None
    return tokens_for(["(", first.text, "+", top, "/", bottom, ")"], first, last), count


def _is_typed_fraction(tokens: Sequence[Token], position: int) -> bool:
    whole = _is_whole(tokens, position) and _is_whole(tokens, position + 2)
    return whole and tokens[position + 1].text == "/" and tokens[position].gap > 0


def _is_x(tokens: Sequence[Token], position: int) -> bool:
    return text_at(tokens, position).strip() in ("x", "X")


def _is_between_numbers(tokens: Sequence[Token], position: int) -> bool:
    return kind_at(tokens, position - 1) == kind_at(tokens, position + 1) == "number"


def _x_as_times(tokens: Sequence[Token], position: int) -> Phrase | None:
    """Before a power of ten; or spaced between numbers, where no x is a variable."""
    letter = position + 1
    if not (_is_x(tokens, letter) and _is_between_numbers(tokens, letter)):
        return None
    number, x = tokens[position], tokens[letter]
    if _texts(tokens, letter + 1, 2) != ["10", "^"]:
        if not (x.gap and 0 < tokens[letter + 1].gap < QUAD):
            return None
        nearby = range(max(letter - _REACH, 0), letter + _REACH)
        if any(_is_x(tokens, index) and not _is_between_numbers(tokens, index) for index in nearby):
            return [number, refused("x or times", x.text, x, x)], 2
    return [number, x._replace(kind="sign", text="×")], 2


def _length_of(spellings: Sequence[list[str]], tokens: Sequence[Token], position: int) -> int:
    texts = _texts(tokens, position, 4)
    return next((len(each) for each in spellings if texts[: len(each)] == each), 0)


def _degree_sign(tokens: Sequence[Token], position: int) -> Phrase | None:
    count = _length_of(_RAISED_DEGREES, tokens, position + 1)
    if not count:
        count = _length_of(_RAISED_CIRCLES, tokens, position + 1)
        after = position + 1 + count
        if kind_at(tokens, after) != "word" or not re.match(r"\s*[CF]\b", tokens[after].text):
            return None
    if not count or not _stands_alone(tokens, position):
        return None
    if tokens[position + 1].text == "\\deg" and kind_at(tokens, position + 2) == "letter":
        return None  # 2 \deg P
    return [
        tokens[position],
        *tokens_for(["°"], tokens[position + 1], tokens[position + count]),
    ], count + 1


def _division_by_a_fraction(tokens: Sequence[Token], position: int) -> Phrase | None:
    """1/2 ÷ 3/4 divides by three quarters."""
    sign, end = tokens[position], position + 1
    end += text_at(tokens, end) == "-"
    while text_at(tokens, end) not in _ENDS_A_TERM:
        end += 1
    divisor = tokens[position + 1 : end]
    texts = [token.text for token in divisor]
    if "/" not in texts or not {"(", "{", "["}.isdisjoint(texts[: texts.index("/")]):
        return None
    if divisor[0].kind == "number" and unit_of(spelling(divisor[1:]), rare=False):
        return None  # 6 m ÷ 2 m/s
    if texts[texts[0] == "-" :][1::2] != ["/"] or texts[-1] == "/":
        return [refused("divisor", "", sign, divisor[-1])], 1
    opening, closing = Token("sign", "(", sign.end, sign.end), divisor[-1]
    return [sign, opening, *divisor, Token("sign", ")", closing.end, closing.end)], end - position
