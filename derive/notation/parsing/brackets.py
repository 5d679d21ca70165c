"""Brackets, bars, fractions, roots and matrices."""

from __future__ import annotations

from collections.abc import Sequence

from derive.notation.doubts import Doubt
from derive.notation.parsing import evaluations, piecewise, symbols
from derive.notation.parsing.base import BaseParser
from derive.notation.parsing.cursor import OPENING, split
from derive.notation.parsing.labels import transposition
from derive.terms.operators import ROW, Op
from derive.terms.term import TWO, Term, is_symbol

_FUNCTIONS = {"(|": "abs", "(‖": "norm", "⌊": "floor", "⌈": "ceil", "⟨": "mean"}


def read(parser: BaseParser) -> Term | None:
    start, token = parser.position, parser.peek()
    if token.kind == "begin":
        return _matrix(parser)
    if token.kind == "sign" and token.text in OPENING:
        return _bracketed(parser)
    if parser.sees("|", "‖"):
        return _between_bars(parser)
    if parser.accept("\\frac"):
        return parser.node(start, Op.DIV, parser.argument(), parser.argument())
    if parser.accept("\\binom"):
        return parser.node(start, Op.FN, parser.argument(), parser.argument(), data="binomial")
    if parser.accept("\\sqrt"):
        index = parser.read(parser.take_group()) if parser.sees("[") else TWO
        return parser.node(start, Op.ROOT, _radicand(parser), index)
    if parser.accept("√"):
        return parser.node(start, Op.ROOT, _typed_radicand(parser), TWO)
    return None


def _radicand(parser: BaseParser) -> Term:
    return parser.primary() if parser.sees("(") else parser.argument()


def _typed_radicand(parser: BaseParser) -> Term:
    """With no bar above, √2gh may be the root of all three, and √x² that of the square."""
    parser.descend()
    runs_on = not parser.sees("(") and parser.peek(1).kind == "letter" and not parser.peek(1).gap
    if runs_on and parser.other_reading(Doubt.ARGUMENT):
        return parser.juxtaposed()
    start, radicand = parser.position, parser.primary()
    if parser.sees("^") and parser.other_reading(Doubt.ROOT_OF_A_POWER, even=True):
        parser.next()
        return parser.node(start, Op.POW, radicand, parser.script())
    return radicand


def _between_bars(parser: BaseParser) -> Term:
    start, bar = parser.position, parser.next().text
    doubled = (
        bar == "|" and parser.sees("|") and not parser.peek().gap and symbols.sees_vector(parser, 1)
    )
    parser.position += doubled
    parser.open_bars.append(bar)
    inside = parser.sum()
    parser.open_bars.pop()
    for _ in range(1 + doubled):
        parser.expect(bar)
    return parser.node(start, Op.FN, inside, data="abs" if bar == "|" and not doubled else "norm")


def _bracketed(parser: BaseParser) -> Term:
    start, opening = parser.position, parser.peek().text
    group = parser.take_group()
    if opening == "\\{" and group and (group[0].kind, group[-1].kind) == ("begin", "end"):
        return parser.spanning(start, piecewise.read(parser, group[1:-1]))
    inside, *others = map(parser.read, split(group, ",", ";"))
    if others and opening == "[" and (matrix := _nested_lists(parser, start, [inside, *others])):
        return matrix
    if others:
        is_inner_product = opening == "⟨" and len(others) == 1 and is_symbol(inside)
        is_column = opening in ("(", "⟨") and not is_inner_product
        return parser.node(start, Op.COLUMN if is_column else Op.LIST, inside, *others)
    if opening in _FUNCTIONS:
        return parser.node(start, Op.FN, inside, data=_FUNCTIONS[opening])
    if opening == "{" and inside.op in (Op.SYM, Op.VEC, Op.DERIV) and parser.sees("_", "'", "("):
        return symbols.finish(parser, start, inside)
    if parser.sees("_") or (opening == "[" and evaluations.sees_upper_then_lower(parser)):
        return evaluations.with_scripts(parser, start, inside)
    is_needless = inside.op in (Op.NUM, Op.SYM, Op.CONST, Op.ROOT, Op.NEG)
    if opening == "[" and is_needless and parser.other_reading(Doubt.FLOOR):
        return parser.node(start, Op.FN, inside, data="floor")
    return inside if opening == "{" else parser.spanning(start, inside)


def _matrix(parser: BaseParser) -> Term:
    start, name = parser.position, parser.peek().text
    if name.endswith("cases"):
        return parser.spanning(start, piecewise.read(parser, parser.take_group()))
    if "matrix" not in name and name != "array":
        raise parser.error("environment", name)
    rows = [split(row, "&") for row in split(parser.take_group(), "\\\\") if row]
    entries = [parser.read(cell) for row in rows for cell in row]
    if not entries or len(set(map(len, rows))) > 1:
        parser.position = start
        raise parser.error("ragged rows")
    if name.lower() != "vmatrix" and (len(rows) == 1 or len(entries) == len(rows)):
        return parser.node(start, Op.COLUMN, *entries, data=ROW * (len(entries) > len(rows)))
    return parser.node(start, Op.MATRIX, *entries, data=f"{name} {len(rows)}")


def take_transposition(parser: BaseParser) -> str:
    """After a ^."""
    end = parser.position if parser.done else parser.group_end(parser.position)
    if name := transposition(parser.tokens[parser.position : end]):
        parser.position = end
    return name


def _nested_lists(parser: BaseParser, start: int, rows: Sequence[Term]) -> Term | None:
    """[[a, b], [c, d]]"""
    if {(row.op, len(row.args)) for row in rows} != {(Op.LIST, len(rows[0].args))}:
        return None
    entries = (entry for row in rows for entry in row.args)
    return parser.node(start, Op.MATRIX, *entries, data=f"bmatrix {len(rows)}")
