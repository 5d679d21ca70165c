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
    # letter, digit, part (½), command or sign; later also number, function, word, name, upright,
    # begin, end and refused
    kind: str
    text: str
    start: int
    end: int
    gap: int = TIGHT


_PIECE = re.compile(
    r"(?P<space>[\s\u200b\u2060-\u2063\ufeff]+)|(?P<command>\\[A-Za-z]+|\\[\s\S])|(?P<digit>[0-9])"
    r"|(?P<raised>[⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁽⁾ⁿⁱᵃᵇᶜᵈᵉᶠᵍʰʲᵏˡᵐᵖʳˢᵗᵘᵛʷˣʸᶻᵀᴺᵝᵞᶿ]+)|(?P<lowered>[₀-₉₊₋ₐₑₒₓₕ-ₜᵢⱼᵣᵤᵥ]+)"
    r"|(?P<part>[¼-¾⅐-⅞])|(?P<letter>[^\W\d_]|∆)"
    r"|(?P<sign>⇐⇒|<=+>|<->|=+>|->|<=|>=|!=|=/=|==|:=|~=|\+/-|\+-|\*\*|<<|>>|\.\.\.|[\s\S])"
)
_SPELLED = {
    "<->": "⇔", "->": "→", "<=": "≤", ">=": "≥", "!=": "≠", "=/=": "≠", "==": "=", ":=": "=",
    "~=": "≈", "+/-": "±", "+-": "±", "**": "^", "<<": "≪", ">>": "≫", "...": "…",
}  # fmt: skip
_RESPELLED = {
    "″": "''", "‴": "''" + "'", "ⅆ": r"\mathrm{d}", "ⅇ": r"\mathrm{e}", "ⅈ": r"\mathrm{i}",
    "ⅉ": r"\mathrm{j}", "℃": "°C", "℉": "°F", "ℎ": "h", "\u212a": "K", "\u212b": "Å", "∀": r"\forall",
    "∃": r"\exists", "⇐⇒": "⇔", "⇐": r"\Leftarrow", "⟸": r"\Leftarrow", "˚": "°", "º": "°",
}  # fmt: skip
_STYLES = {"DOUBLE-STRUCK": r"\mathbb ", "SCRIPT": r"\mathcal ", "BOLD": r"\mathbf "}
_SIDE_OF_NUMBERS = re.compile(r"(?:^|[=<>≈,;])[\d\s+\-*/()]*\d$")
_FACTORIAL = re.compile(r"[\w)]!(?!=)")


def lex(text: str, offset: int = 0, latex: bool = True) -> list[Token]:
    if len(text) > 4 * MAX_LENGTH:
        raise ReadError("limit", f"{MAX_LENGTH} symbols in a formula", offset, offset + 1)
    tokens: list[Token] = []
    gap = TIGHT
    for match in _PIECE.finditer(text):
        kind, piece = match.lastgroup or "sign", match.group()
        if kind == "space":
            gap = SPACED
            continue
        token = Token(kind, piece, offset + match.start(), offset + match.end(), gap)
        gap = TIGHT
        if not piece.isascii():
            _add_unicode(tokens, token)
        elif kind == "sign" and len(piece) > 1:
            tokens += _compound_sign(token, match, latex)
        else:
            tokens.append(token)
    return tokens


def _compound_sign(token: Token, match: re.Match[str], latex: bool) -> list[Token]:
    """A sign typed as several characters, unless they are signs of their own."""
    text = token.text
    before = match.string[max(match.start() - 60, 0) : match.start()]
    after = match.string[match.end() : match.end() + 60]
    if text == "!=" and not token.gap:
        apart = _ends_a_factorial(before, after, latex)
        if not apart and _FACTORIAL.search(f"{before} {after}"):  # n!=n(n-1)!
            raise ReadError("factorial or unequal", "", token.start, token.end)
    elif text == "+-":
        apart = not _is_plus_or_minus(before, after)
    else:
        apart = latex and text == "**"  # z^**
    if apart:
        middle = token.start + 1
        return [token._replace(text=text[0], end=middle), Token("sign", text[1], middle, token.end)]
    return [token._replace(text=_SPELLED.get(text) or ("⇔" if text[0] == "<" else "⇒"))]


def _ends_a_factorial(before: str, after: str, latex: bool) -> bool:
    """5!=120 has a factorial, and x!=3 has none. LaTeX has its own sign for ≠."""
    if re.match(r"\s*0(?![.,]\d)", after):  # no factorial is zero
        return False
    return latex or _SIDE_OF_NUMBERS.search(before) is not None


def _is_plus_or_minus(before: str, after: str) -> bool:
    """x = +-2 and 3 +- 1 have two values, and 3+-1 has one."""
    opens_a_side = before.rstrip()[-1:] in ("", "=", "(")
    return opens_a_side or after.startswith((" ", "sqrt", "\\sqrt", "√"))


def _add_unicode(tokens: list[Token], token: Token) -> None:
    kind, piece = token.kind, token.text
    if respelled := _respelled(kind, piece):
        first, *rest = (each._replace(start=token.start, end=token.end) for each in lex(respelled))
        tokens += [first._replace(gap=token.gap if kind in ("letter", "sign") else TIGHT), *rest]
    elif piece in COMBINING and tokens and tokens[-1].kind in ("letter", "digit"):
        marked = tokens.pop()
        tokens += [
            Token("command", "\\" + COMBINING[piece], marked.start, token.end, marked.gap),
            marked._replace(gap=TIGHT, end=token.end if marked.kind == "digit" else marked.end),
        ]
    elif piece in LETTER_VARIANTS:
        tokens.append(token._replace(kind="letter", text=LETTER_VARIANTS[piece]))
    elif len(parts := unicodedata.normalize("NFD", piece)) == 2 and parts[1] in "\u0307\u0308":
        tokens.append(token._replace(text=parts[0]))
        _add_unicode(tokens, token._replace(kind="sign", text=parts[1]))
    elif kind == "letter" and not piece.isalpha():  # ①, Ⅳ
        tokens.append(token._replace(kind="sign"))
    else:
        tokens.append(token)


def _respelled(kind: str, piece: str) -> str | None:
    """The LaTeX that a character stands for."""
    if kind in ("raised", "lowered"):
        return f"{'^' if kind == 'raised' else '_'}{{{unicodedata.normalize('NFKC', piece)}}}"
    if kind == "letter" and unicodedata.name(piece, "").startswith("MATHEMATICAL"):
        style = (command for word, command in _STYLES.items() if word in unicodedata.name(piece))
        return next(style, "") + unicodedata.normalize("NFKC", piece)
    return _RESPELLED.get(piece)


def refused(key: str, detail: str, first: Token, last: Token) -> Token:
    """Stands for notation that has no reading, so that only its own side of a formula is lost."""
    return Token("refused", f"{key}\0{detail}", first.start, max(first.end, last.end), first.gap)


def refusal(token: Token) -> ReadError:
    key, _, detail = token.text.partition("\0")
    return ReadError(key, detail, token.start, token.end)


def text_at(tokens: Sequence[Token], position: int) -> str:
    return tokens[position].text if 0 <= position < len(tokens) else ""


def kind_at(tokens: Sequence[Token], position: int) -> str:
    return tokens[position].kind if 0 <= position < len(tokens) else ""


def tokens_for(parts: Sequence[str], first: Token, last: Token) -> list[Token]:
    """Numbers, signs and units that stand for what was written from `first` to `last`."""
    made = []
    for part in parts:
        kind = "number" if part[0].isdigit() else "word" if part.isalpha() else "sign"
        kind = "command" if part[0] == "\\" else kind
        made.append(Token(kind, part, first.start, max(first.end, last.end)))
    return [made[0]._replace(gap=first.gap), *made[1:]]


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
