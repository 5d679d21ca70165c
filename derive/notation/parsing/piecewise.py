"""A value given by cases, each row with its condition."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import dropwhile

from derive.notation.doubts import Doubt
from derive.notation.errors import ReadError
from derive.notation.lexing.tokens import Token
from derive.notation.parsing.base import BaseParser
from derive.notation.parsing.cursor import Cursor, split
from derive.notation.parsing.rows import ROW_BREAK
from derive.notation.parsing.sets import membership, read_set
from derive.notation.vocabulary import AND_WORDS, OR_WORDS, RELATION_OPS
from derive.terms.building import TRUE
from derive.terms.operators import Op
from derive.terms.term import Term, joined, make, number

_OTHERWISE = frozenset(
    {"otherwise", "else", "elsewhere", "sinon", "ailleurs", "autrement", "partout ailleurs"}
)
_COUNTED = [[str(n), str(n + 1)] for n in range(9)]  # n = 0,1 may list two values
_IF = frozenset({"if", "for", "when", "si", "pour", "lorsque", "quand", ""})


def read(parser: BaseParser, tokens: Sequence[Token]) -> Term:
    parts: list[Term] = []
    for row in filter(None, split(tokens, ROW_BREAK)):
        value, condition = _cut(row)
        parts += [parser.read(_bare(value)), _condition(parser, _bare(condition), row[-1])]
    if not parts:
        raise parser.error()
    return make(Op.PIECEWISE, *parts)


def _word(token: Token) -> str | None:
    return token.text.lower().strip(" ,.;:") if token.kind == "word" else None


def _cut(row: Sequence[Token]) -> tuple[Sequence[Token], Sequence[Token]]:
    """At the first word, or else at the last tab or the first comma."""
    cells = split(row, "&") if len(split(row, "&")) > 1 else split(row, ",", ";")
    ends = [place for place, token in enumerate(row) if _word(token) in _IF | _OTHERWISE]
    end = min([*ends, len(next(filter(None, cells), ())) + (not cells[0])])
    return row[:end], row[end:]


def _bare(tokens: Sequence[Token]) -> list[Token]:
    """Without tabs, `if`, and the punctuation at its ends."""
    kept = [token for token in tokens if token.text != "&" and _word(token) not in _IF]
    while kept and kept[-1].text in ",.;":
        kept.pop()
    return list(dropwhile(lambda token: token.text in ",;:", kept))


def _condition(parser: BaseParser, tokens: Sequence[Token], last: Token) -> Term:
    if not tokens:
        raise ReadError("no relation", "", last.start, last.end)
    if len(tokens) == 1 and _word(tokens[0]) in _OTHERWISE:
        return TRUE
    for words, op in ((OR_WORDS, Op.OR), (AND_WORDS, Op.AND)):
        if place := next((at for at, token in enumerate(tokens) if _word(token) in words), 0):
            halves = tokens[:place], tokens[place + 1 :]
            return make(op, *(_condition(parser, half, last) for half in halves))
    if tokens[0].text == "(" and Cursor(tokens).group_end(0) == len(tokens):
        return _condition(parser, tokens[1:-1], last)
    return _chain(parser, tokens)


def _chain(parser: BaseParser, tokens: Sequence[Token]) -> Term:
    span = (tokens[0].start, tokens[-1].end)
    if place := next((at for at, token in enumerate(tokens) if token.text == "∈"), 0):
        whole = read_set(tokens[place + 1 :], span, parser.read)
        return membership(parser.read(tokens[:place]), whole)
    signs = [RELATION_OPS[token.text] for token in tokens if token.text in RELATION_OPS]
    sides = list(map(parser.read, split(tokens, *RELATION_OPS)))
    if not signs or len(sides) != len(signs) + 1:
        raise ReadError("no relation", "", *span)
    values = sides[-1].data.split(".") if signs == [Op.EQ] else []
    if values in _COUNTED and parser.other_reading(Doubt.ALTERNATIVES, even=True):
        return make(Op.OR, *(make(Op.EQ, sides[0], number(int(each))) for each in values))
    return joined(Op.AND, list(map(make, signs, sides, sides[1:])))
