"""The names of symbols and units in LaTeX, safe whatever their characters."""

from __future__ import annotations

import re

from derive.notation.vocabulary import COMMAND_OF_ACCENT, COMMAND_OF_LETTER, SCRIPT_LETTER

_NAME = re.compile(r"([Δδ∠△]?(?=[^\W_]))?([^_^']+)(?:_([^^']+))?(?:\^([^']+))?('*)", re.DOTALL)
_IN_UNITS = {"%": r"\%", "‰": r"\text{‰}", "°": r"{}^\circ ", "℃": r"{}^\circ C", "℉": r"{}^\circ F", "_": r"\ "}  # fmt: skip


def tex_letters(text: str) -> str:
    """A name's characters, safe in LaTeX whatever they are."""
    parts = []
    for character in text:
        if character in COMMAND_OF_LETTER:
            parts.append(f"\\{COMMAND_OF_LETTER[character]} ")
        elif character.isascii() and (character.isalnum() or character in "+-,*()/.'"):
            parts.append(character)
        else:
            parts.append(
                {"∞": r"\infty ", "→": r"\to ", "°": r"\circ ", " ": r"\ "}.get(
                    character, rf"\text{{{character}}}" if character.isalpha() else ""
                )
            )
    return "".join(parts).rstrip()


def _label(text: str) -> str:
    return (
        rf"\mathrm{{{tex_letters(text)}}}"
        if len(text) > 2 and text.isalpha()
        else tex_letters(text)
    )


def tex_name(name: str, style: str = "") -> str:
    """`style` wraps the letter alone, so that a dot or an arrow does not cover the subscript."""
    match = _NAME.fullmatch(name)
    if not match:
        return tex_letters(name)
    prefix, stem, subscript, superscript, primes = (part or "" for part in match.groups())
    marks = [mark for mark in stem if mark in COMMAND_OF_ACCENT or mark == SCRIPT_LETTER]
    stem = "".join(letter for letter in stem if letter not in marks)
    text = (
        tex_letters(stem)
        if len(stem) == 1 or (stem.isupper() and (style or prefix))
        else rf"\mathrm{{{tex_letters(stem)}}}"
    )
    for mark in marks:
        text = rf"\{COMMAND_OF_ACCENT.get(mark, 'mathcal')}{{{text}}}"
    for command in style.split():
        text = rf"\{'overrightarrow' if command == 'vec' and len(stem) > 1 else command}{{{text}}}"
    lead = {"∠": r"\angle ", "△": r"\triangle "}.get(
        prefix, tex_letters(prefix) + " " if prefix else ""
    )
    scripts = (f"_{{{_label(subscript)}}}" if subscript else "") + (
        f"^{{{_label(superscript)}}}" if superscript else ""
    )
    return (
        f"{{{lead}{text}{scripts}}}{primes}"
        if superscript and primes
        else lead + text + scripts + primes
    )


def tex_unit(name: str) -> str:
    parts = (
        _IN_UNITS.get(letter) or tex_letters(letter) + " " * (letter in COMMAND_OF_LETTER)
        for letter in name
    )
    return rf"\mathrm{{{''.join(parts).rstrip()}}}"
