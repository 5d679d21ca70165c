"""Rows: the environments that only lay them out, and when one row continues another."""

from __future__ import annotations

from collections.abc import Sequence

from derive.notation.errors import ReadError
from derive.notation.lexing.tokens import Token
from derive.notation.parsing.cursor import split
from derive.notation.vocabulary import OPERATOR_SIGNS, RELATION_SIGNS

ROW_BREAK, SYSTEM_BREAK = "\\\\", "\\\\&"  # the rows of a system all hold together
_ROWS = frozenset(
    "aligned align alignat alignedat split gathered gather eqnarray equation multline flalign".split()
)


def is_relation(token: Token | None) -> bool:
    return token is not None and token.kind == "sign" and token.text in RELATION_SIGNS


def is_infix(token: Token | None) -> bool:
    """An operator or a relation: what has an operand on each side."""
    is_operator = token is not None and token.kind == "sign" and token.text in OPERATOR_SIGNS
    return is_operator or is_relation(token)


def flattened(tokens: Sequence[Token]) -> list[Token]:
    """Without the environments that only lay rows out, and the brace of a system."""
    result: list[Token] = []
    layouts: list[bool] = []  # for each open environment, whether it only lays rows out
    system = braced = False
    for position, token in enumerate(tokens):
        if token.kind == "begin":
            is_a_value = token.text.endswith("cases") and _gives_a_value(tokens[position + 1 :])
            layouts.append(not is_a_value and _lays_rows_out(token.text, result))
            if layouts[-1]:
                if _opens_a_system(result):
                    result.pop()
                    system = braced = True
                system = system or token.text.endswith("cases")
                continue
        elif token.kind == "end" and layouts and layouts.pop():
            continue
        elif braced and token.text == "\\}" and not layouts:
            braced = False
            continue
        in_system = system and token.text == ROW_BREAK and all(layouts)
        result.append(token._replace(text=SYSTEM_BREAK) if in_system else token)
    return result


def _gives_a_value(rows: Sequence[Token]) -> bool:
    """Whether the first row is an expression and then a condition, as against an equation."""
    value, *rest = split(split(rows, ROW_BREAK)[0], "&")
    is_an_expression = bool(value) and not any(map(is_relation, value))
    return is_an_expression and bool(rest) and bool(rest[0]) and not is_infix(rest[0][0])


def _opens_a_system(before: Sequence[Token]) -> bool:
    return bool(before) and before[-1].text == "\\{" and not any(map(is_relation, before[-2:]))


def _lays_rows_out(environment: str, before: Sequence[Token]) -> bool:
    starts = (
        not before
        or before[-1].kind == "word"
        or before[-1].text in ("⇒", "⇔", ROW_BREAK, SYSTEM_BREAK, "&", ":")
    )
    if environment == "array":
        return starts or _opens_a_system(before)
    return environment in _ROWS or (environment.endswith("cases") and starts)


def row_continues(current: Sequence[Token], rest: Sequence[Token]) -> bool:
    """Whether the row that `rest` starts with goes on with the clause so far."""
    row = [token for token in split(rest, ROW_BREAK, SYSTEM_BREAK)[0] if token.text != "&"]
    if not current or not row:
        return False
    if current[-1].text == row[0].text == "-":
        raise ReadError("repeated minus", "", current[-1].start, row[0].end)
    if is_relation(row[0]) or is_infix(current[-1]):
        return True
    whole = len(split(row, *RELATION_SIGNS)) > 1 and any(map(is_relation, current))
    return is_infix(row[0]) and not (row[0].text == "-" and whole)
