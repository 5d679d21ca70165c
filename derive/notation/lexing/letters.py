"""Runs of letters: products, names and functions."""

from __future__ import annotations

import re

from derive.notation.context import Context, Hints
from derive.notation.function_names import EMBEDDED_FUNCTIONS, FUNCTIONS
from derive.notation.lexing.tokens import TIGHT, Token
from derive.notation.vocabulary import AND_WORDS, KEYBOARD_GREEK, OR_WORDS


def read_letters(
    run: list[Token], before: str, following: str, context: Context, hints: Hints, latex: bool
) -> list[Token]:
    """A run of letters: a product, a name, a function, or a mixture as in mgsinθ."""
    word = "".join(token.text for token in run)
    if len(run) == 1:
        hints.lone_letters.add(word)
        return run
    whole = run[0]._replace(text=word, end=run[-1].end)
    if before == "_":
        return [whole._replace(kind="name", text=KEYBOARD_GREEK.get(word, word))]
    if word in FUNCTIONS and (
        word in EMBEDDED_FUNCTIONS
        or (following == "(" and (not latex or len(word) > 2) and not _is_product(word, context))
    ):
        return [whole._replace(kind="function", text=FUNCTIONS[word])]
    if word in KEYBOARD_GREEK and (not latex or len(word) > 3):
        return [whole._replace(text=KEYBOARD_GREEK[word])]
    if not latex and word in ("oo", "inf", "infinity"):
        return [whole._replace(kind="sign", text="∞")]
    if (
        (word in OR_WORDS or word in AND_WORDS)
        and whole.gap
        and before not in ("", "=", "+", "-", "*", "/", "(")
    ):
        return [whole._replace(kind="word", text=f" {word} ")]
    if word == "lim":
        return [whole._replace(kind="command", text="\\lim")]
    for name in EMBEDDED_FUNCTIONS:
        if (
            (at := word.find(name)) >= 0
            and len(word) - len(name) <= 3
            and not _is_word(word.replace(name, ""))
            and word not in _PLAIN_WORDS
        ):
            function = run[at]._replace(
                kind="function", text=FUNCTIONS[name], end=run[at + len(name) - 1].end
            )
            return [*run[:at], function, *run[at + len(name) :]]
    if not latex and word[0] == "d" and word[1:] in KEYBOARD_GREEK:
        return [
            run[0],
            whole._replace(text=KEYBOARD_GREEK[word[1:]], start=run[1].start, gap=TIGHT),
        ]
    if (
        word in context.words
        or _is_word(word)
        or (context.points and word.isupper() and len(word) <= 4)
    ):
        return [
            whole._replace(
                kind="name",
                text="".join(sorted(word))
                if context.points and len(word) == 2 and before not in ("{",)
                else word,
            )
        ]
    if before in ("", "⇒", "⇔", ",", ";") and following in ("=", "≈", "("):
        hints.runs.add(word)
    return run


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
