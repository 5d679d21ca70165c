"""Words, as against symbols, in typed mathematics."""

from __future__ import annotations

import re

from derive.notation.function_names import FUNCTIONS
from derive.notation.unit_names import COMMON_UNITS
from derive.notation.vocabulary import KEYBOARD_GREEK

_WORD = re.compile(
    r"""[("“«*]*((?:[A-Za-zÀ-ÖØ-öø-ÿœ]+['’.-])*[A-Za-zÀ-ÖØ-öø-ÿœ]+)[)"”»*]*[.,;:!?]*"""
)
_SMALL_WORDS = frozenset(
    "so if is it in of on or to we by at as be do no up an and the for let but now get are has was put try use all its not "
    "then thus hence donc alors soit si et ou où de du le la les un une en on il ce se sa au aux par car sur que qui est ie ok".split()
)
_ABBREVIATIONS = frozenset("cqfd c.q.f.d qed q.e.d wrt càd cad".split())
_BEFORE_A_FORMULA = frozenset("dc dnc tq pcq bcz coz cuz".split())
_OF_A_LETTER = re.compile(
    r"(?:(?:arc)?(?:sin|cos|tan)|ln|log|exp|sqrt)[xyzθαA-C]|(?:sin|tan|ln)[abt]|cos[ab]"
)
OPERATORS = "=<>≤≥≠≈+*/^×·±÷-"


def is_word(texts: list[str], index: int, in_formula: bool) -> bool:
    match = _WORD.fullmatch(texts[index])
    if not match:
        return texts[index] in ("«", "»", "?", "!", "–", "—") and not in_formula
    word, before = match[1], texts[index - 1] if index else ""
    after = texts[index + 1] if index + 1 < len(texts) else ""
    is_operand = (
        after[:1] in tuple(OPERATORS)
        and after not in ("=>", "<=>", "->")
        and texts[index][-1] not in ".,;:"
    )
    if len(word) == 1:
        return word in "àÀ" or (
            not in_formula and not is_operand and _is_an_article(word, before, after)
        )
    if word in _BEFORE_A_FORMULA and in_formula and before[-1] not in OPERATORS and not is_operand:
        return bool(after)
    if _is_mathematical(word) or word.lower() in _ABBREVIATIONS:
        return word.lower() in _ABBREVIATIONS
    if (
        in_formula
        and (word == "in" or COMMON_UNITS.issuperset(word.split(".")))
        and (before[-1].isdigit() or before[-1] in ")²³" or before in COMMON_UNITS)
    ):
        return word in ("an", "ans", "in") and bool(after)
    if in_formula and before[-1] in OPERATORS + "(":
        return False
    return _reads_as_a_word(word, after, in_formula, is_operand)


def _is_an_article(letter: str, before: str, after: str) -> bool:
    precedes_a_word = (
        after.isalpha()
        and len(after) > 2
        and after not in FUNCTIONS
        and after not in KEYBOARD_GREEK
    )
    return letter in "aAyI" and (before.lower() in _SMALL_WORDS | {"y"} or precedes_a_word)


def _is_mathematical(word: str) -> bool:
    is_also_a_word = word in ("limit", "sum", "sign", "floor", "cross", "dot", "norm", "max", "min")
    return (
        word in KEYBOARD_GREEK
        or word == "ln"
        or bool(_OF_A_LETTER.fullmatch(word))
        or (word in FUNCTIONS and len(word) > 2 and not is_also_a_word)
    )


def _reads_as_a_word(word: str, after: str, in_formula: bool, is_operand: bool) -> bool:
    """As against a product of letters."""
    if word.lower() in _SMALL_WORDS and not word.isupper():
        is_a_subject = (
            is_operand and after[0] in "=+*/" and word in ("at", "an", "as", "ma", "un", "ie")
        )
        return not is_a_subject and not (word == "at" and in_formula and not after)
    if is_operand:
        return "'" in word or "’" in word or (after[0] == "-" and len(word) > 3)
    is_unpronounceable = not re.search("[aeiouy]", word.lower()) or (
        len(word) <= 4 and not word[1:].islower()
    )
    are_symbols = word.isalpha() and word.isascii() and is_unpronounceable
    return not (
        (are_symbols and (in_formula or not after.isalpha())) or (in_formula and len(word) == 2)
    )
