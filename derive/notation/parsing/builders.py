"""An equation between sets, one of which is written {x ∈ D : P}, as clauses about x."""

from __future__ import annotations

from collections.abc import Sequence

from derive.notation.errors import ReadError
from derive.notation.lexing.tokens import Token, text_at
from derive.notation.parsing.pieces import Piece, pieces_of

SET, SUCH_THAT = "set", "such that"  # the links that open a set, and its condition
_SEPARATORS = (":", "|", "\\mid", "/", ";", ",")
_BRACES = {"{": 1, "\\{": 1, "}": -1, "\\}": -1}


def set_equation(tokens: Sequence[Token], source: str) -> list[Piece]:
    """No pieces if the tokens are anything else."""
    signs = [at for at in _outside_braces(tokens) if tokens[at].text == "="]
    if len(signs) != 1:
        return []
    sides = tokens[: signs[0]], tokens[signs[0] + 1 :]
    variables = [side[1] for side in sides if _separator(side)]
    if len({each.text for each in variables}) != 1:
        return []
    return [piece for side in sides for piece in _pieces(side, variables[0], source)]


def _outside_braces(tokens: Sequence[Token]) -> list[int]:
    places, depth = [], 0
    for place, token in enumerate(tokens):
        depth += _BRACES.get(token.text, 0)
        places += [] if depth else [place]
    return places


def _separator(side: Sequence[Token]) -> int:
    """The place of the colon of a set-builder, or 0."""
    is_braced = len(side) > 4 and _outside_braces(side) == [len(side) - 1]
    if not is_braced or side[1].kind not in ("letter", "name"):
        return 0
    if text_at(side, 2) != "∈":
        return 2 if side[2].text in _SEPARATORS[:3] else 0
    inside = [at + 1 for at in _outside_braces(side[1:-1])]
    has_an_interval = side[3].text in ("[", "]", "(")
    usable = _SEPARATORS[:3] if has_an_interval else _SEPARATORS
    return next((at for at in inside if side[at].text in usable), 0)


def _pieces(side: Sequence[Token], variable: Token, source: str) -> list[Piece]:
    belongs = variable._replace(kind="sign", text="∈")
    place = _separator(side)
    if not place:
        _refuse_decimal_commas(side, source)
        return [Piece(SET, "", [variable, belongs, *side])]
    condition = pieces_of(side[place + 1 : -1])
    if not condition:
        raise ReadError("incomplete", "", side[place].start, side[-1].end)
    first, *rest = condition
    return [Piece(SET, "", list(side[1:place])), first._replace(link=SUCH_THAT), *rest]


def _refuse_decimal_commas(side: Sequence[Token], source: str) -> None:
    """{1,2} may have two elements."""
    if any(token.text == ";" for token in side):
        return
    for token in side:
        written = source[token.start : token.end]
        if token.kind == "number" and "," in written.replace("{,}", ""):
            raise ReadError("comma in brackets", written, token.start, token.end)
