"""Named functions, with or without brackets round their argument."""

from __future__ import annotations

from typing import TYPE_CHECKING

from derive.notation.function_names import INVERSES
from derive.notation.lexing.tokens import WIDE
from derive.notation.parsing import calculus as calculus_syntax
from derive.notation.parsing import symbols as symbol_syntax
from derive.notation.parsing.cursor import split
from derive.terms.operators import Op
from derive.terms.term import PI, TWO, Term, free_symbols, number, rational_value, sym

if TYPE_CHECKING:
    from derive.notation.parsing.expressions import Parser

_ANGLES = frozenset("θφϕψ")
_MOSTLY_ANGLES = frozenset("αβγδ")
_SEVERAL = frozenset({"max", "min", "gcd", "lcm", "binomial", "log"})


def read(parser: Parser) -> Term:
    start, name = parser.position, parser.next().text
    base = exponent = None
    if (
        name == "log"
        and not parser.latex
        and parser.peek().kind == "number"
        and not parser.peek().gap
        and parser.peek(1).text == "("
    ):
        base = parser.read([parser.next()])
    while parser.sees("_", "^"):
        if parser.next().text == "^":
            exponent = parser.script()
        elif name == "log":
            base = (
                parser.read([parser.next()]) if parser.peek().kind == "number" else parser.script()
            )
        else:
            raise parser.error("unexpected", "_")
    if exponent is not None and rational_value(exponent) == -1 and name in INVERSES:
        name, exponent = INVERSES[name], None
    if parser.sees("(", "[", "\\{") or (parser.sees("{") and _braces_end_argument(parser)):
        arguments = [parser.read(piece) for piece in split(parser.take_group(), ",", ";")]
        if name in ("ln", "log") and parser.sees("^") and parser.other_reading("log of a power"):
            parser.next()
            arguments[0] = parser.node(start, Op.POW, arguments[0], parser.script())
    else:
        arguments = [_bare_argument(parser)]
    term = _applied(parser, start, name, [*arguments, *([base] if base is not None else [])])
    return term if exponent is None else parser.node(start, Op.POW, term, exponent)


def _braces_end_argument(parser: Parser) -> bool:
    end = parser.group_end(parser.position)
    return end >= len(parser.tokens) or parser.tokens[end].text not in ("^", "_")


def _applied(parser: Parser, start: int, name: str, arguments: list[Term]) -> Term:
    count = len(arguments)
    if name in ("diff", "int", "limit", "sum"):
        return calculus_syntax.from_keyboard(parser, start, name, arguments)
    if name in ("dot", "cross") and count == 2:
        return parser.node(start, Op.CDOT if name == "dot" else Op.CROSS, *arguments)
    if name == "vec" and count == 1 and arguments[0].op == Op.SYM:
        return parser.spanning(start, symbol_syntax.vector(parser, arguments[0].data))
    if (
        (count > 1 and name not in _SEVERAL)
        or name in ("dot", "cross", "vec")
        or (count == 1 and name in _SEVERAL - {"log"})
    ):
        parser.position = start
        raise parser.error("arguments", name)
    if name in ("sqrt", "cbrt"):
        return parser.node(start, Op.ROOT, arguments[0], TWO if name == "sqrt" else number(3))
    if name in ("log", "log10") and count == 1 and parser.other_reading("binary log"):
        return parser.node(start, Op.FN, arguments[0], TWO, data="log")
    if name == "log" and count == 1:
        name = "log10" if parser.other_reading("log") else "ln"
    if name == "ln":
        parser.hints.features.add("exponential")
    if name == "exp":
        parser.hints.in_exponent |= {symbol.data for symbol in free_symbols(arguments[0])} & {
            "i",
            "j",
        }
    return parser.node(start, Op.FN, *arguments, data=name)


def _bare_argument(parser: Parser) -> Term:
    """cos ωt takes both letters; sin α cos β and cos θ r take one."""
    start = parser.position
    negative = parser.accept("-")
    factors = [parser.power()]
    while parser.starts_factor() and _continues(parser, factors):
        factors.append(parser.power())
    term = factors[0] if len(factors) == 1 else parser.node(start + negative, Op.MUL, *factors)
    if parser.sees("/") and parser.peek(1).kind == "number" and not parser.peek().gap:
        if PI in factors or parser.other_reading("half angle"):
            parser.next()
            term = parser.node(start + negative, Op.DIV, term, parser.power())
    return parser.node(start, Op.NEG, term) if negative else term


def _continues(parser: Parser, factors: list[Term]) -> bool:
    token, last = parser.peek(), factors[-1]
    if (
        token.gap >= WIDE
        or token.kind in ("function", "word", "number")
        or last.op in (Op.FN, Op.QUANTITY)
    ):
        return False
    if calculus_syntax.sees_differential(parser) or symbol_syntax.sees_vector(parser):
        return False
    coefficient = all(
        not free_symbols(each) or each.data[:1] in ("ω", "Ω", "k", "n") for each in factors
    )
    if token.kind not in ("letter", "name"):
        usual = (
            coefficient
            and token.text in ("(", "\\frac")
            and parser.peek(-len(factors) - 1).text not in ("ln", "log")
        )
    elif token.text == "e" and parser.peek(1).text == "^":
        usual = False
    else:
        letter = last.data[:1] if last.op == Op.SYM else ""
        usual = letter not in _ANGLES and (letter not in _MOSTLY_ANGLES or token.text in ("t", "x"))
        usual = usual and (parser.latex or not token.gap or coefficient) and last != sym(token.text)
    if coefficient and usual:
        return True
    return usual != (token.kind in ("letter", "name") and parser.other_reading("argument"))
