"""Derivatives and differentials."""

from __future__ import annotations

from collections.abc import Callable

from derive.notation.context import Clue
from derive.notation.doubts import Doubt
from derive.notation.errors import MAX_ORDER, ReadError
from derive.notation.lexing.tokens import WIDE, Token
from derive.notation.parsing import symbols
from derive.notation.parsing.base import BaseParser
from derive.notation.parsing.cursor import Cursor
from derive.terms.operators import TRIGONOMETRIC, Op
from derive.terms.term import Term, free_symbols, is_symbol, number


def read(parser: BaseParser) -> Term | None:
    if parser.sees("\\frac"):
        return _leibniz_fraction(parser)
    if _sees_d(parser):
        return _leibniz_slash(parser) or differential(parser)
    return None


def _sees_d(cursor: Cursor, ahead: int = 0) -> bool:
    token = cursor.peek(ahead)
    return token.text in ("d", "∂") and token.kind != "word"


def sees_differential(parser: BaseParser, ahead: int = 0) -> bool:
    token, following = parser.peek(ahead), parser.peek(ahead + 1)
    if token.text != "d" or token.kind == "word":
        return False
    hints = parser.hints
    if token.kind == "upright":
        is_operator = following.text not in ("", "_", "=")
        hints.clues |= {Clue.OPERATOR_D} if is_operator else set()
        return is_operator
    if _sees_a_function(parser, ahead + 1) and parser.other_reading(
        Doubt.DIFFERENTIAL_OF_A_FUNCTION
    ):
        hints.clues.add(Clue.OPERATOR_D)
        return True
    has_symbol = symbols.sees_symbol(parser, ahead + 1) and following.kind != "word"
    if parser.in_integral and has_symbol:
        return following.gap < WIDE
    if not has_symbol and following.text != "(":
        if following.text not in ("/", "_") and not parser.in_integral:
            hints.clues.add(Clue.LONE_D)
        return False
    if following.gap and (following.gap >= WIDE or not parser.latex):
        hints.clues.add(Clue.LONE_D)
        return False
    (hints.after_spaced_d if following.gap else hints.after_d).add(following.text)
    return parser.context.differentials


def _sees_a_function(cursor: Cursor, ahead: int) -> bool:
    token = cursor.peek(ahead)
    is_exponential = token.text == "e" and cursor.peek(ahead + 1).text == "^"
    return token.kind == "function" or token.text in ("\\sqrt", "\\frac", "√") or is_exponential


def _order(parser: BaseParser) -> int:
    if not parser.accept("^"):
        return 1
    order = parser.script()
    if order.op != Op.NUM or not order.data.isdigit() or not 0 < int(order.data) <= MAX_ORDER:
        raise parser.error("limit", f"derivatives of a whole order up to {MAX_ORDER}")
    return int(order.data)


def _variable(parser: BaseParser) -> Term:
    start = parser.position
    if parser.sees("{"):
        return parser.read(parser.take_group())
    term = symbols.subscripted(parser, start, symbols.bare(parser))
    if primes := symbols.count_primes(parser):
        if term.data in parser.context.derived:
            return parser.node(
                start,
                Op.DERIV,
                term,
                symbols.prime_variable(parser, term),
                number(primes),
                data="prime",
            )
        term = parser.node(start, Op.SYM, data=term.data + "'" * primes)
    return term


def _denominator(parser: BaseParser, sign: str, wanted: int) -> list[tuple[Term, int]] | None:
    """dx², or ∂x ∂y: the variables and their orders."""
    found: list[tuple[Term, int]] = []
    while sum(order for _, order in found) < wanted:
        following = parser.peek(1)
        if not parser.sees(sign) or (following.gap >= WIDE and parser.peek().kind == "letter"):
            return None
        if not (symbols.sees_symbol(parser, 1) or following.text == "{"):
            return None
        parser.next()
        found.append((_variable(parser), _order(parser)))
    return found if sum(order for _, order in found) == wanted else None


def operand(parser: BaseParser, usual: Callable[[BaseParser], Term]) -> Term:
    """What d/dx, Σ or lim applies to; without brackets, it may be all that follows."""
    if Doubt.REACH in parser.context.choices:
        return parser.sum()
    body = usual(parser)
    if parser.sees("+", "-") or parser.starts_factor():
        parser.hints.doubts.note(Doubt.REACH)
    return body


def _differentiated(parser: BaseParser) -> Term:
    """A bracket, or a whole product. A sign of product after it leaves a doubt."""
    start, opening = parser.position, parser.peek()
    is_bracketed = parser.sees("(", "[", "\\{")
    first = _brackets(parser) if is_bracketed else parser.signed(tight=True)
    # Round a sum, the bracket would be there for a factor too.
    may_be_a_factor = is_bracketed and first.op is Op.ADD and _sees_a_close_factor(parser)
    if not (may_be_a_factor or parser.sees("*", "·", "×", "/")):
        return first
    if is_bracketed:
        is_spaced = bool(opening.gap) and not parser.latex
        is_even = may_be_a_factor or is_spaced or parser.sees("/")
        runs_on = parser.other_reading(Doubt.ARGUMENT, is_even)
    else:
        is_a_function = first.op is Op.CALL or (is_symbol(first) and first.data not in "xt")
        is_number = not free_symbols(first)
        runs_on = is_number or not parser.other_reading(Doubt.ARGUMENT, even=is_a_function)
    return parser.product_from(start, first) if runs_on else first


def _sees_a_close_factor(parser: BaseParser) -> bool:
    if parser.sees("*", "·", "×"):
        return not symbols.sees_vector(parser, 1)
    is_apart = parser.peek().gap >= WIDE or symbols.sees_vector(parser)
    return parser.starts_factor() and not (is_apart or sees_differential(parser))


def _brackets(parser: BaseParser) -> Term:
    start, factors = parser.position, [parser.power()]
    while parser.sees("(") and parser.peek().gap < WIDE and parser.tokens[start].text == "(":
        factors.append(parser.power())  # d/dx (x + 1)(x + 2)
    return factors[0] if len(factors) == 1 else parser.node(start, Op.MUL, *factors)


def _derived(
    parser: BaseParser, start: int, sign: str, body: Term | None, variables: list[tuple[Term, int]]
) -> Term:
    if body is None:
        body = operand(parser, _differentiated)
    if sign == "d":
        parser.hints.clues.add(Clue.OPERATOR_D)
    for variable, order in reversed(variables):
        if sign == "d":
            body = parser.node(start, Op.DERIV, body, variable, number(order))
        for _ in range(order if sign == "∂" else 0):
            body = parser.node(start, Op.PARTIAL, body, variable)
    return body


def _leibniz_fraction(parser: BaseParser) -> Term | None:
    start = parser.position
    if not (parser.peek(1).text == "{" and _sees_d(parser, 2)) and not _sees_d(parser, 1):
        return None
    parser.next()
    top, bottom = parser.inner(parser.take_group()), parser.inner(parser.take_group())
    top.in_integral = False
    first = top.next()
    if (
        _sees_d(bottom)
        and not _is_a_quantity(parser, first)
        and not top.sees("_", "+", "-")
        and not (top.peek().gap >= WIDE and first.kind == "letter")
    ):
        variables = _denominator(bottom, first.text, _order(top))
        if variables and bottom.done:
            return _derived(
                parser,
                start,
                first.text,
                None if top.done else top.read(top.tokens[top.position :]),
                variables,
            )
        if not variables and (quotient := _quotient_of_differentials(parser, start, top, bottom)):
            return quotient
    parser.position = start
    return None


def _quotient_of_differentials(
    parser: BaseParser, start: int, top: BaseParser, bottom: BaseParser
) -> Term | None:
    """A derivative in an expression, as that of ln K in 1/T."""
    above, below = top.tokens[1:], bottom.tokens[1:]
    is_compound = bool(below) and (below[0].kind == "function" or below[0].text in ("(", "\\frac"))
    if not is_compound or (above and above[0].text == "^"):
        return None
    if "∂" in (top.tokens[0].text, bottom.tokens[0].text):
        return None
    openings = {each[0].text for each in (above, below) if each}
    are_sums = all(each and any(token.text in "+-" for token in each) for each in (above, below))
    is_even = openings <= TRIGONOMETRIC
    may_be_a_length = bool(above) and (is_even or (openings == {"("} and are_sums))
    is_a_quantity = "d" in parser.context.variables and not parser.context.differentials
    may_be_a_length |= top.tokens[0].kind == "letter" and is_a_quantity
    if may_be_a_length and not parser.other_reading(Doubt.DIFFERENTIAL, is_even):
        return None
    parser.hints.clues.add(Clue.OPERATOR_D)
    body = top.read(above) if above else operand(parser, _differentiated)
    steps = (parser.node(start, Op.DIFFERENTIAL, each) for each in (body, bottom.read(below)))
    return parser.node(start, Op.DIV, *steps)


def _is_a_quantity(parser: BaseParser, d: Token) -> bool:
    """Where d also stands alone, da/db may be a plain quotient."""
    may_be = d.kind == "letter" and "d" in parser.context.variables
    return may_be and parser.other_reading(Doubt.DIFFERENTIAL)


def _leibniz_slash(parser: BaseParser) -> Term | None:
    """dy/dx, d²y/dx², d(xy)/dt and d/dx."""
    start = parser.position
    ahead = range(start + 1, min(start + 40, len(parser.tokens) - 1))
    if not any(
        parser.tokens[at].text == "/" and parser.tokens[at + 1].text == parser.peek().text
        for at in ahead
    ):
        return None
    sign = parser.next().text
    try:
        order = _order(parser)
        has_body = parser.sees("(") or (
            symbols.sees_symbol(parser) and not parser.peek().gap >= WIDE
        )
        body = parser.power() if has_body else None
        variables = _denominator(parser, sign, order) if parser.accept("/") else None
    except ReadError:
        variables = None
    if not variables:
        parser.position = start
        return None
    return _derived(parser, start, sign, body, variables)


def differential(parser: BaseParser) -> Term | None:
    start = parser.position
    if parser.sees("∂") and parser.peek(1).text == "_":  # ∂ₓf
        parser.position += 2
        variable = parser.script()
        order = _order(parser)
        return _derived(parser, start, "∂", parser.power(), [(variable, order)])
    if not sees_differential(parser):
        return None
    parser.next()
    if parser.accept("^"):
        return parser.node(start, Op.MULTIPLE_INTEGRAL, parser.script(), parser.power())
    body = (
        parser.read(parser.take_group())
        if parser.sees("(")
        else _variable(parser)
        if parser.sees("{") or (symbols.sees_symbol(parser) and not _sees_a_function(parser, 0))
        else parser.power()
    )
    return parser.node(start, Op.DIFFERENTIAL, body)
