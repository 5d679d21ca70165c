"""Operators that look like letters or words: grad, div, tr, Δ before a bracket, the O of a series."""

from __future__ import annotations

from collections.abc import Collection
from string import ascii_letters

from derive.notation.doubts import Doubt
from derive.notation.lexing.tokens import WIDE
from derive.notation.parsing.approaches import near
from derive.notation.parsing.base import BaseParser
from derive.notation.parsing.evaluations import read_scripts
from derive.notation.parsing.labels import label
from derive.notation.vocabulary import TRANSPOSE_OF, VECTOR_STYLES
from derive.terms.operators import Op
from derive.terms.term import Term, joined

_FIELDS = {"grad": "grad", "div": "div", "rot": "curl", "curl": "curl", "laplacian": "laplacian"}
_AFTER_NABLA = {"·": "div", ".": "div", "×": "curl", "∧": "curl"}
_NO_OPERATORS = frozenset(ascii_letters) - set("Oo")
_SCRIPT_O = ("\\mathcal", "\\mathscr")


def read(parser: BaseParser) -> Term | None:
    start = parser.position
    if parser.peek().text in _NO_OPERATORS:
        return None
    if name := _take_field_operator(parser):
        parser.descend()
        is_bare = name == "grad" and parser.done and start > 0  # (v·∇)
        return parser.node(start, Op.NABLA, *(() if is_bare else [_operand(parser)]), data=name)
    if order := _order(parser):
        return order
    if name := _take_matrix_operator(parser):
        parser.descend()
        return parser.node(start, Op.FN, _matrix_operand(parser, name), data=name)
    if _sees_increment(parser):
        parser.next()
        return parser.node(start, Op.FN, parser.read(parser.take_group()), data="Δ")
    return None


def _take_name(parser: BaseParser, styles: Collection[str]) -> str:
    """The text of the token here, bare or under one of the styles."""
    token = parser.next()
    if token.text not in styles or parser.done:
        return token.text.strip()
    return "".join(each.text.strip() for each in parser.take_group())


def _take_field_operator(parser: BaseParser) -> str:
    start = parser.position
    name = _take_name(parser, _ARROWS)
    if name == "∇":
        scripts = {mark: label(each.tokens) for mark, each in read_scripts(parser).items()}
        if scripts not in ({}, {"^": "2"}):
            parser.position = start
            raise parser.error("unexpected", "∇" + "".join(scripts))
        sign = parser.next().text if parser.sees(*_AFTER_NABLA) else ""
        return "laplacian" if scripts else _AFTER_NABLA.get(sign, "grad")
    is_a_vector_laplacian = name == "Δ" and parser.position > start + 1
    if is_a_vector_laplacian and parser.starts_factor():
        return "laplacian"
    if name in _FIELDS and (parser.starts_factor() or (name == "grad" and start > 0)):
        return _FIELDS[name]
    parser.position = start
    return ""


def _sees_field_operator(parser: BaseParser) -> bool:
    start = parser.position
    found = _take_field_operator(parser)
    parser.position = start
    return bool(found)


def _operand(parser: BaseParser) -> Term:
    """A bracket, or else a product up to its vector, a space or the next operator."""
    start, is_bracketed = parser.position, parser.sees("(", "[")
    factors = [parser.power()]
    while parser.starts_factor() and not (
        is_bracketed or factors[-1].has(Op.VEC, Op.BASIS, Op.NABLA)
    ):
        if (
            parser.peek().gap >= WIDE
            or _sees_field_operator(parser)
            or parser.other_reading(Doubt.ARGUMENT)
        ):
            break
        factors.append(parser.power())
    if factors[0].op is Op.NUM and parser.accept("/"):  # ∇1/r
        return parser.node(start, Op.DIV, joined(Op.MUL, factors), parser.power())
    return factors[0] if len(factors) == 1 else parser.node(start, Op.MUL, *factors)


def _take_matrix_operator(parser: BaseParser) -> str:
    start = parser.position
    if parser.accept(TRANSPOSE_OF) or (parser.accept("^") and parser.accept_script("t")):
        return "transpose"
    parser.position = start
    is_a_trace = parser.peek().text.strip() == "tr" and parser.peek(1).kind != "end of text"
    parser.position += is_a_trace
    return "tr" if is_a_trace else ""


def _matrix_operand(parser: BaseParser, name: str) -> Term:
    return parser.primary() if name == "transpose" or parser.sees("(") else parser.juxtaposed()


def _order(parser: BaseParser) -> Term | None:
    start = parser.position
    name = _take_name(parser, _SCRIPT_O)
    if name in ("O", "o") and name not in parser.context.variables:
        script = read_scripts(parser).get("_")
        if parser.sees("("):
            order = parser.node(start, Op.ORDER, parser.read(parser.take_group()), data=name)
            return near(order, script.tokens, parser.read) if script else order
    parser.position = start
    return None


def _sees_increment(parser: BaseParser) -> bool:
    return parser.sees("Δ") and parser.peek(1).text == "(" and "Δ" not in parser.context.variables


_ARROWS = frozenset("\\" + style for style in VECTOR_STYLES)
