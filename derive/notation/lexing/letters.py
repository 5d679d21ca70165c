"""Runs of letters: products, names and functions."""

from __future__ import annotations

import re

from derive.notation.context import Context, Hints
from derive.notation.function_names import EMBEDDED_FUNCTIONS, FUNCTIONS, OTHER_FUNCTIONS
from derive.notation.lexing.tokens import Token
from derive.notation.vocabulary import AND_WORDS, KEYBOARD_GREEK, OR_WORDS


def read_letters(
    run: list[Token], before: str, following: str, context: Context, hints: Hints, latex: bool
) -> list[Token]:
    """A run of letters: a product, a name, a function, or a mixture as in mgsinθ."""
    word = "".join(token.text for token in run)
    _note_capitals(word, before, hints)
    if len(run) == 1:
        hints.lone_letters.add(word)
        return run
    whole = run[0]._replace(text=word, end=run[-1].end)
    if before == "_":
        return _subscript(run, whole, following, context, hints)
    if following == "(" and (function := _function(whole, context, latex)):
        return [function]
    if token := _spelled_sign(whole, before, latex):
        return [token]
    if tokens := _with_function(run, word) or _greek_differential(run, word, latex):
        return tokens
    if word in context.words or _is_word(word) or _names_points(word, context):
        is_length = context.points and len(word) == 2 and before != "{"
        return [whole._replace(kind="name", text="".join(sorted(word)) if is_length else word)]
    if before in ("", "⇒", "⇔", ",", ";") and following in ("=", "≈", "("):
        hints.subjects.add(word)
    if not latex or word.istitle():
        hints.runs.add(word)
    return run


def _note_capitals(word: str, before: str, hints: Hints) -> None:
    if before != "_" and not word.islower():
        hints.capitals.add(word)


def _subscript(
    run: list[Token], whole: Token, following: str, context: Context, hints: Hints
) -> list[Token]:
    """All of the run, as in E_kin, or as TeX has it, as in k_BT and m_Av_A."""
    word = whole.text
    if word not in KEYBOARD_GREEK:
        hints.subscripts.add(word)
        if following == "_" or word in context.short_subscripts:
            return run
    return [whole._replace(kind="name", text=KEYBOARD_GREEK.get(word, word))]


def _function(whole: Token, context: Context, latex: bool) -> Token | None:
    word = whole.text
    is_a_name = not latex or len(word) > 2 or word in ("Re", "Im")
    if word in FUNCTIONS and is_a_name and not _is_product(word, context):
        return whole._replace(kind="function", text=FUNCTIONS[word])
    return whole._replace(kind="name") if word in OTHER_FUNCTIONS else None


def _spelled_sign(whole: Token, before: str, latex: bool) -> Token | None:
    word = whole.text
    if word in EMBEDDED_FUNCTIONS:
        return whole._replace(kind="function", text=FUNCTIONS[word])
    if word in KEYBOARD_GREEK and (not latex or len(word) > 3):
        return whole._replace(text=KEYBOARD_GREEK[word])
    if not latex and word in ("oo", "inf", "infinity"):
        return whole._replace(kind="sign", text="∞")
    joins = bool(whole.gap) and before not in ("", "=", "+", "-", "*", "/", "(")
    if joins and word in OR_WORDS | AND_WORDS:
        return whole._replace(kind="word", text=f" {word} ")
    if word in ("grad", "div", "rot", "curl", "cis"):
        return whole._replace(kind="name")
    return whole._replace(kind="command", text="\\lim") if word == "lim" else None


def _with_function(run: list[Token], word: str) -> list[Token]:
    for name in EMBEDDED_FUNCTIONS if word not in _PLAIN_WORDS else ():
        at, rest = word.find(name), word.replace(name, "")
        if at >= 0 and len(word) - len(name) <= 3 and not _is_word(rest):
            end = at + len(name)
            function = run[at]._replace(kind="function", text=FUNCTIONS[name], end=run[end - 1].end)
            return [*run[:at], function, *run[end:]]
    return []


def _greek_differential(run: list[Token], word: str, latex: bool) -> list[Token]:
    if latex or word[0] != "d" or word[1:] not in KEYBOARD_GREEK:
        return []
    return [run[0], run[1]._replace(text=KEYBOARD_GREEK[word[1:]], end=run[-1].end)]


def _names_points(word: str, context: Context) -> bool:
    return context.points and word.isupper() and len(word) <= 4


_PLAIN_WORDS = frozenset(
    {
        "cost",
        "mass",
        "time",
        "work",
        "area",
        "rate",
        "speed",
        "total",
        "const",
        "cte",
        "cste",
        "force",
    }
)


_VOWELS = re.compile("[aeiouy]")


def _is_word(word: str) -> bool:
    return word in _PLAIN_WORDS - {"cost"} or (
        len(word) >= 5
        and word[1:].islower()
        and len(_VOWELS.findall(word)) >= 2
        and word not in "abcdefgh"
    )


def _is_product(word: str, context: Context) -> bool:
    return len(word) == 2 and set(word) <= context.variables
