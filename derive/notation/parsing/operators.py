"""Operators that look like letters or words: grad, div, Δ before a bracket, and the O of a series."""

from __future__ import annotations

from collections.abc import Collection

from derive.notation.parsing.base import BaseParser
from derive.notation.parsing.evaluations import read_scripts
from derive.notation.vocabulary import VECTOR_STYLES
from derive.terms.operators import Op
from derive.terms.term import Term

_FIELDS = {"grad": "grad", "div": "div", "rot": "curl", "curl": "curl"}
_AFTER_NABLA = {"·": "div", ".": "div", "×": "curl", "∧": "curl"}
_SCRIPT_O = ("\\mathcal", "\\mathscr")


def read(parser: BaseParser) -> Term | None:
    start = parser.position
    if name := _take_field_operator(parser):
        parser.descend()
        return parser.node(start, Op.NABLA, parser.juxtaposed(), data=name)
    if name := _take_order(parser):
        return parser.node(start, Op.ORDER, parser.read(parser.take_group()), data=name)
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
        squared = bool(read_scripts(parser).get("^"))
        sign = parser.next().text if parser.sees(*_AFTER_NABLA) else ""
        return "laplacian" if squared else _AFTER_NABLA.get(sign, "grad")
    if name in _FIELDS and parser.starts_factor():
        return _FIELDS[name]
    parser.position = start
    return ""


def _take_order(parser: BaseParser) -> str:
    start = parser.position
    name = _take_name(parser, _SCRIPT_O)
    if name in ("O", "o") and name not in parser.context.variables:
        read_scripts(parser)
        if parser.sees("("):
            return name
    parser.position = start
    return ""


def _sees_increment(parser: BaseParser) -> bool:
    return parser.sees("Δ") and parser.peek(1).text == "(" and "Δ" not in parser.context.variables


_ARROWS = frozenset("\\" + style for style in VECTOR_STYLES)
