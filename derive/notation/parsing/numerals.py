"""Numbers of several tokens: mixed numbers, repeating decimals and exponents."""

from __future__ import annotations

import re
from fractions import Fraction

from derive.notation.doubts import Doubt
from derive.notation.parsing.base import BaseParser
from derive.terms.operators import Op
from derive.terms.term import Term, fn, make, number, sym


def continued(parser: BaseParser, start: int, first: Term) -> Term | None:
    """The number that `first` only begins."""
    if first.op is not Op.NUM or parser.position != start + 1:
        return None
    position = parser.position
    found = _mixed(parser, first) if first.data.isdigit() else _repeating(parser, first)
    if found is None:
        parser.position = position
    return found and parser.spanning(start, found)


def _is_whole(term: Term) -> bool:
    return term.op is Op.NUM and term.data.isdigit()


def _mixed(parser: BaseParser, whole: Term) -> Term | None:
    if not parser.sees("\\frac"):
        return None
    part = parser.power()
    if part.op is not Op.DIV or not all(map(_is_whole, part.args)):
        return None
    top, bottom = (int(arg.data) for arg in part.args)
    if top >= bottom or parser.other_reading(Doubt.MIXED):
        return None
    return make(Op.ADD, whole, part)


def _repeating(parser: BaseParser, head: Term) -> Term | None:
    """0.1(6) is 1/6 where it is compared with fractions, and a product elsewhere."""
    opening, period, closing = (parser.next() for _ in range(3))
    is_shaped = (opening.text, closing.text) == ("(", ")") and period.text.isdigit()
    if not is_shaped or opening.gap or "e" in head.data:
        return None
    alone = parser.is_outermost and len(parser.tokens) == 4
    if (parser.context.fractions and alone) == parser.other_reading(Doubt.REPEATING):
        return None
    scale = 10 ** len(head.data.partition(".")[2]) * (10 ** len(period.text) - 1)
    return number(Fraction(head.data) + Fraction(int(period.text), scale))


def exponent(parser: BaseParser, base: Term) -> Term | None:
    """An unbraced exponent that runs on, as in 2^10, e^2x or x^1/2."""
    start, first, second = parser.position, parser.peek(), parser.peek(1)
    if second.gap or first.kind not in ("number", "letter"):
        return None
    if first.text == "1" and second.text == "/":
        raise parser.error("exponent")
    if not parser.latex and base == sym("e") and second.kind == "letter":
        raise parser.error("exponent")
    is_a_multiple = base.op is Op.NUM and (first.kind, second.kind) == ("number", "letter")
    if is_a_multiple and parser.other_reading(Doubt.EXPONENT):
        return parser.read([parser.next(), parser.next()])
    digits = first.text + second.text
    if parser.latex and digits.isdigit() and not parser.other_reading(Doubt.EXPONENT):
        parser.position += 2
        return parser.node(start, Op.NUM, data=digits)
    return None


def read(parser: BaseParser) -> Term:
    start, text = parser.position, parser.peek().text
    if re.fullmatch(r"\d+e[-+]\d+", text) and "e" in parser.context.variables:  # 2e-2
        raise parser.error("exponent")
    parser.next()
    return parser.node(start, Op.NUM, data=text)


def as_a_count(parser: BaseParser, base: Term, chosen: Term) -> Term | None:
    """Cₙᵏ and Aₙᵏ count combinations and arrangements, in some schools."""
    match = (
        re.fullmatch(r"([CA])_(?=.)(\d*)(?:([nNpm])(?:([-+])(\d))?)?", base.data)
        if base.op is Op.SYM
        else None
    )
    if match is None:
        return None
    letter, digits, name, sign, shift = match.groups()
    total = number(int(digits or 1))
    if name:
        multiple = make(Op.MUL, total, sym(name)) if digits else sym(name)
        total = make(Op.ADD, multiple, number(int(sign + shift))) if sign else multiple
    is_even = letter == "C" and (name in "nN" if name else int(digits) > 2)
    if not parser.other_reading(Doubt.BINOMIAL, is_even):
        return None
    count = fn("binomial", total, chosen)
    return count if letter == "C" else make(Op.MUL, count, fn("factorial", chosen))


def in_its_base(parser: BaseParser, start: int, digits: Term) -> Term:
    """1202₇, if a base follows."""
    if not parser.sees("_") or not re.fullmatch(r"\d{1,60}(\.\d{1,20})?", digits.data):
        return digits
    position = parser.position
    parser.next()
    written = parser.script().data
    whole, _, decimals = digits.data.partition(".")
    if not (
        written.isdigit()
        and 2 <= (base := int(written[:3])) <= 36
        and int(max(whole + decimals)) < base
    ):
        parser.position = position
        return digits
    value = (
        digits
        if base == 10
        else number(Fraction(int(whole + decimals, base), base ** len(decimals)))
    )
    return parser.spanning(start, value)
