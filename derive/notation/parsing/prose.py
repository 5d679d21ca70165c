"""Words in a formula: prose, as against a unit or a quantity's name."""

from __future__ import annotations

from derive.notation.lexing.tokens import QUAD, Token
from derive.notation.lexing.unit_text import ALSO_WORDS, unit_of
from derive.notation.parsing.cursor import CLOSING, OPENING
from derive.notation.parsing.rows import is_infix, is_relation
from derive.notation.vocabulary import AND_WORDS, OR_WORDS

_BEFORE_A_UNIT = ("}", ")", "μ", "Ω", "°", "π", ".")
_OPERATORS = ("grad", "div", "rot", "curl", "tr")
_SPACED_UNITS = ("in", "an", "au")  # the words that are still units after a space


def ends_operand(token: Token) -> bool:
    return (
        token.kind in ("letter", "name", "number", "word", "upright", "end", "refused")
        or token.text in CLOSING
        or token.text in ("'", "!", "∞", "°", "%", "|", "‖", "…")
    )


def is_unit_word(token: Token) -> bool:
    return token.kind == "word" and unit_of(token.text.rstrip()) is not None


def is_prose(token: Token, before: Token | None, following: Token | None) -> bool:
    text = token.text.strip()
    if text.lower().strip(",") in OR_WORDS | AND_WORDS:
        return True
    if text in _OPERATORS and following and (before is None or before.kind != "number"):
        return False
    if before is None:
        return not _is_first_operand(token, following)
    if not ends_operand(before) and before.text != ".":
        return False
    may_take_a_unit = before.kind in ("number", "word", "refused") or before.text in _BEFORE_A_UNIT
    if may_take_a_unit and is_unit_word(token):
        return text in ALSO_WORDS and _is_used_as_a_word(token, following)
    spaced = token.text != text or token.gap >= QUAD or " " in text or not text.isalnum()
    return before.text != "." and (spaced or before.kind == "number")


def _is_used_as_a_word(token: Token, following: Token | None) -> bool:
    """36\\text{ in} is a length; in 3\\text{ in }[0, 5] and 5\\text{ at} the word is prose."""
    if token.text[0] == " " and token.text.strip() not in _SPACED_UNITS:
        return True
    if token.text[-1] == " ":
        return not is_relation(following)
    if following is None or following.kind in ("word", "end") or following.gap >= QUAD:
        return False
    return following.kind != "sign" or following.text in (*OPENING, "]")


def _is_first_operand(token: Token, following: Token | None) -> bool:
    if following is None or following.kind != "sign":
        return False
    if following.text in ("(", "-"):
        return token.text.isalnum()
    return is_infix(following)
