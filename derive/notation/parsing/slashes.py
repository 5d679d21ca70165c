"""How much goes below a slash."""

from __future__ import annotations

from derive.notation.doubts import Doubt
from derive.notation.lexing.tokens import WIDE, Token
from derive.notation.parsing import calculus, quantities, symbols
from derive.notation.parsing.base import BaseParser
from derive.terms.numerals import has_decimal, is_power_of_ten
from derive.terms.operators import Op
from derive.terms.term import ONE, PI, Term, rational_value


def divisor(parser: BaseParser, dividend: Term) -> Term:
    """All of a tight product: b/2m is b/(2m)."""
    start = parser.position
    if parser.sees("-", "+"):
        parser.descend()
        negative, operand = parser.next().text == "-", divisor(parser, dividend)
        return parser.node(start, Op.NEG, operand) if negative else operand
    factors = [parser.power()]
    if _sees_power_of_ten(parser) and _is_one_number(parser, dividend, factors[0]):
        parser.next()
        return parser.node(start, Op.TIMES, factors[0], parser.power())
    after_first = parser.position
    while parser.starts_factor() and not _ends(parser, factors):
        factors.append(parser.power())
    takes_all = Doubt.SPACED_SLASH in parser.context.choices and factors[-1].has(Op.FN, Op.ROOT)
    if (
        len(factors) > 1
        and not takes_all
        and _takes_one_factor(parser, dividend, factors, parser.tokens[after_first])
    ):
        parser.position = after_first
        return factors[0]
    return factors[0] if len(factors) == 1 else parser.node(start, Op.MUL, *factors)


def _sees_power_of_ten(parser: BaseParser) -> bool:
    return parser.sees("×", "·", "*") and (parser.peek(1).text, parser.peek(2).text) == ("10", "^")


def _is_one_number(parser: BaseParser, dividend: Term, mantissa: Term) -> bool:
    """In 1.5 × 10³ / 3 × 10² the power of ten goes below the bar too."""
    usual = has_decimal(mantissa) or any(map(is_power_of_ten, dividend))
    return mantissa.op is Op.NUM and usual != parser.other_reading(Doubt.SLASH)


def _ends(parser: BaseParser, factors: list[Term]) -> bool:
    token, before = parser.peek(), parser.peek(-1)
    if (
        token.gap >= WIDE
        or quantities.sees_unit(parser, factors)
        or calculus.sees_differential(parser)
        or symbols.sees_vector(parser)
    ):
        return True
    if token.kind == "function":
        return not parser.other_reading(Doubt.SPACED_SLASH)
    typed_space = token.gap and before.end - before.start == len(before.text) and not parser.latex
    return bool(typed_space) and not parser.other_reading(Doubt.SPACED_SLASH)


def _takes_one_factor(
    parser: BaseParser, dividend: Term, factors: list[Term], second: Token
) -> bool:
    """1/2mv² is half of mv², and 1/2π is not half of π; nothing tells what 1/2x is."""
    first, *rest = factors
    if first.op is not Op.NUM or rational_value(dividend) is None:
        return parser.other_reading(Doubt.SLASH)
    if rest[0] == PI and dividend == ONE and (len(rest) == 1 or first.data in ("2", "4")):
        return parser.other_reading(Doubt.HALF)
    if rest[0].op is Op.ROOT:
        return not parser.other_reading(Doubt.HALF_ROOT, even=not second.gap)
    is_coefficient = bool(second.gap) or (len(rest) > 1 and rest[-1].op is Op.POW)
    return not parser.other_reading(Doubt.HALF, even=not is_coefficient)
