"""The modulus that follows a congruence: \\pmod 5, (mod 5), mod 5 or [5]."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import takewhile

from derive.notation.lexing.tokens import Token, refused, text_at
from derive.notation.parsing.cursor import depth_change
from derive.notation.parsing.prose import ends_operand
from derive.notation.parsing.rows import is_relation


def split_modulus(tokens: Sequence[Token]) -> tuple[list[Token], Sequence[Token] | None]:
    """A clause without its modulus, and the modulus. Any other `mod` is the remainder."""
    relations = [position for position, token in enumerate(tokens) if is_relation(token)]
    congruence = any(tokens[position].text == "≡" for position in relations)
    last_side, depth = relations[-1] + 1 if relations else 0, 0
    for position in range(last_side + 1, len(tokens)):
        depth += depth_change(tokens[position - 1])
        if depth == 0 and (modulus := _modulus(tokens, position, congruence)) is not None:
            return _with_remainders(tokens[:position], position), modulus
    if congruence and not any(
        token.kind in ("letter", "name", "word", "function") for token in tokens
    ):
        tokens = [*tokens, refused("no modulus", "", tokens[relations[0]], tokens[relations[0]])]
    return _with_remainders(tokens, last_side if relations else len(tokens)), None


def _modulus(tokens: Sequence[Token], position: int, congruence: bool) -> Sequence[Token] | None:
    token, brackets = tokens[position], tokens[position].text + tokens[-1].text
    if token.text in ("\\pmod", "\\mod") or (congruence and token.text in ("\\bmod", " mod ")):
        return tokens[position + 1 :]
    if brackets == "()" and text_at(tokens, position + 1).strip() in ("mod", "\\mod", "\\bmod"):
        return tokens[position + 2 : -1]
    if brackets == "[]" and ends_operand(tokens[position - 1]):
        inside = tokens[position + 1 : -1]
        if (congruence and len(inside) == 1) or _is_a_period(inside, tokens[:position], congruence):
            return inside
    return None


def _is_a_period(inside: Sequence[Token], before: Sequence[Token], congruence: bool) -> bool:
    """[2π], or a fraction of π after an angle."""
    texts = [token.text for token in inside]
    others = {token.text for token in inside if token.kind != "number"}
    last_side = [token.text for token in takewhile(lambda t: not is_relation(t), before[::-1])]
    is_after_an_angle = congruence or "π" in last_side or last_side == ["0"]
    is_a_fraction = "π" in others and others <= {"π", "/", "\\frac", "{", "}"}
    return texts in (["π"], ["2", "π"]) or (is_a_fraction and is_after_an_angle)


def _with_remainders(tokens: Sequence[Token], last_side: int) -> list[Token]:
    """17 mod 5 = 2 has a remainder. In 7 = 17 mod 5 the word may be either."""
    result = list(tokens)
    for position, token in enumerate(tokens):
        if token.text in (" mod ", "\\mod"):
            remainder = token._replace(kind="command", text="\\bmod")
            result[position] = (
                remainder if position < last_side else refused("mod", "", token, token)
            )
    return result
