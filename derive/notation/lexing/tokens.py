"""Cutting text into TeX's own tokens, each with its place in the source."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Sequence
from typing import NamedTuple

from derive.notation.errors import MAX_LENGTH, ReadError
from derive.notation.vocabulary import COMBINING, LETTER_VARIANTS

TIGHT, SPACED, WIDE, QUAD = range(4)  # the gap before a token


class Token(NamedTuple):
    kind: str  # letter, digit, command or sign; later also number, function, word and name
    text: str
    start: int
    end: int
    gap: int = TIGHT


_PIECE = re.compile(
    r"(?P<space>[\s\u200b\u2060-\u2063\ufeff]+)|(?P<command>\\[A-Za-z]+|\\[\s\S])|(?P<digit>[0-9])"
    r"|(?P<raised>[⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻ⁿ]+)|(?P<lowered>[₀-₉ₐₑₒₓₙₘₖₚₜᵢ]+)|(?P<part>[½⅓⅔¼¾])|(?P<letter>[^\W\d_]|∆)"
    r"|(?P<sign><=+>|<->|=+>|->|<=|>=|!=|=/=|==|:=|~=|\+/-|\*\*|<<|>>|\.\.\.|[\s\S])"
)
_SPELLED = {
    "<->": "⇔", "->": "→", "<=": "≤", ">=": "≥", "!=": "≠", "=/=": "≠", "==": "=", ":=": "=",
    "~=": "≈", "+/-": "±", "**": "^", "<<": "≪", ">>": "≫", "...": "…",
}  # fmt: skip


def lex(text: str, offset: int = 0, latex: bool = True) -> list[Token]:
    if len(text) > 4 * MAX_LENGTH:
        raise ReadError("limit", f"{MAX_LENGTH} symbols in a formula", offset, offset + 1)
    tokens: list[Token] = []
    gap = TIGHT
    for match in _PIECE.finditer(text):
        kind, piece = match.lastgroup or "sign", match.group()
        start, end = offset + match.start(), offset + match.end()
        if kind == "space":
            gap = SPACED
            continue
        if piece.isascii():
            if kind == "sign" and len(piece) > 1:
                if latex and piece in ("!=", "**", "->"):  # 5!=120, z^**, x->0 keep their parts
                    if piece != "->":
                        tokens.append(Token(kind, piece[0], start, start + 1, gap))
                        piece, start, gap = piece[1], start + 1, TIGHT
                piece = _SPELLED.get(piece) or {"<": "⇔", "=": "⇒"}.get(
                    piece[0] if len(piece) > 1 else "", piece
                )
            tokens.append(Token(kind, piece, start, end, gap))
        else:
            _add_unicode(tokens, Token(kind, piece, start, end, gap))
        gap = TIGHT
    return tokens


def _add_unicode(tokens: list[Token], token: Token) -> None:
    def spelled(text: str) -> list[Token]:
        return [each._replace(start=token.start, end=token.end) for each in lex(text)]

    kind, piece = token.kind, token.text
    if kind in ("raised", "lowered"):
        tokens += spelled(
            f"{'^' if kind == 'raised' else '_'}{{{unicodedata.normalize('NFKC', piece)}}}"
        )
    elif kind == "part":
        first, *rest = spelled("\\frac " + unicodedata.normalize("NFKC", piece).replace("⁄", ""))
        tokens += [first._replace(gap=token.gap), *rest]
    elif piece in COMBINING and tokens and tokens[-1].kind == "letter":
        letter = tokens.pop()
        tokens += [
            Token("command", "\\" + COMBINING[piece], letter.start, token.end, letter.gap),
            letter._replace(gap=TIGHT),
        ]
    elif piece in LETTER_VARIANTS:
        tokens.append(token._replace(kind="letter", text=LETTER_VARIANTS[piece]))
    elif len(parts := unicodedata.normalize("NFD", piece)) == 2 and parts[1] in "\u0307\u0308":
        tokens.append(token._replace(text=parts[0]))
        _add_unicode(tokens, token._replace(kind="sign", text=parts[1]))
    elif piece == "º":
        tokens.append(token._replace(kind="sign"))
    elif (
        kind == "letter" and ord(piece) >= 0x1D400
    ):  # mathematical italics, as word processors paste them
        tokens.append(token._replace(text=unicodedata.normalize("NFKC", piece)))
    else:
        tokens.append(token)


def group_end(
    tokens: Sequence[Token], position: int, opening: str = "{", closing: str = "}"
) -> int:
    """The position after the group that opens here."""
    depth = 0
    for index in range(position, len(tokens)):
        text = tokens[index].text
        depth += (text == opening) - (text == closing)
        if depth == 0:
            return index + 1
    raise ReadError("unclosed", opening, tokens[position].start, tokens[position].end)


def argument(tokens: Sequence[Token], position: int) -> tuple[list[Token], int]:
    """TeX's argument at a position, one token or a group, and the position after it."""
    if position >= len(tokens):
        last = tokens[-1]
        raise ReadError("missing argument", last.text, last.start, last.end)
    if tokens[position].text != "{":
        return [tokens[position]], position + 1
    end = group_end(tokens, position)
    return list(tokens[position + 1 : end - 1]), end


def spelling(tokens: Sequence[Token]) -> str:
    return "".join(" " * bool(token.gap) + token.text for token in tokens)
