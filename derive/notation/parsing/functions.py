"""Named functions, with or without brackets round their argument."""

from __future__ import annotations

from derive.notation.context import Clue
from derive.notation.doubts import Doubt
from derive.notation.function_names import INVERSES
from derive.notation.lexing.tokens import WIDE
from derive.notation.parsing import binders, calculus, symbols
from derive.notation.parsing.base import BaseParser
from derive.notation.parsing.cursor import split
from derive.notation.parsing.labels import vector
from derive.terms.operators import Op
from derive.terms.term import (
    ONE,
    PI,
    TWO,
    ZERO,
    Term,
    fn,
    free_symbols,
    make,
    minus,
    number,
    rational_value,
    sym,
)

LARGEST_DIAGONAL = 12
_ANGLES = frozenset("θφϕψ")
_MOSTLY_ANGLES = frozenset("αβγδ")
_OF_THE_RECIPROCAL = {"acot": "atan", "asec": "acos", "acsc": "asin", "acoth": "atanh"}
_SEVERAL = frozenset({"max", "min", "gcd", "lcm", "binomial", "log"})


def read(parser: BaseParser) -> Term | None:
    if parser.peek().kind != "function":
        return None
    start, name = parser.position, parser.next().text
    base, exponent = _scripts(parser, name)
    if exponent is not None and rational_value(exponent) == -1 and name in INVERSES:
        name, exponent = INVERSES[name], None
    arguments = _arguments(parser, start, name)
    term = _applied(parser, start, name, [*arguments, *([base] if base is not None else [])])
    return term if exponent is None else parser.node(start, Op.POW, term, exponent)


def _scripts(parser: BaseParser, name: str) -> tuple[Term | None, Term | None]:
    """The base of a logarithm, and an exponent."""
    base = exponent = None
    glued = parser.peek().kind == "number" and not parser.peek().gap and parser.peek(1).text == "("
    if name == "log" and not parser.latex and glued:
        base = parser.read([parser.next()])
    while parser.sees("_", "^"):
        if parser.next().text == "^":
            exponent = parser.script()
        elif name != "log":
            raise parser.error("unexpected", "_")
        elif parser.peek().kind in ("number", "letter"):
            base = parser.read([parser.next()])
        else:
            base = parser.script()
    return base, exponent


def _arguments(parser: BaseParser, start: int, name: str) -> list[Term]:
    if not (parser.sees("(", "[", "\\{") or (parser.sees("{") and _braces_end_argument(parser))):
        return [_bare_argument(parser)]
    arguments = [parser.read(piece) for piece in split(parser.take_group(), ",", ";")]
    if name in ("ln", "log") and parser.sees("^") and parser.other_reading(Doubt.LOG_OF_A_POWER):
        parser.next()
        arguments[0] = parser.node(start, Op.POW, arguments[0], parser.script())
    while name in ("ln", "log") and parser.sees("(") and parser.other_reading(Doubt.ARGUMENT):
        arguments[0] = parser.node(start, Op.MUL, arguments[0], parser.power())
    return arguments


def _braces_end_argument(parser: BaseParser) -> bool:
    end = parser.group_end(parser.position)
    return end >= len(parser.tokens) or parser.tokens[end].text not in ("^", "_")


def _applied(parser: BaseParser, start: int, name: str, arguments: list[Term]) -> Term:
    count = len(arguments)
    if name in ("diff", "int", "limit", "sum"):
        return binders.from_keyboard(parser, start, name, arguments)
    if name in ("dot", "cross") and count == 2:
        return parser.node(start, Op.CDOT if name == "dot" else Op.CROSS, *arguments)
    if name == "diag" and 1 < count <= LARGEST_DIAGONAL:
        cells = (a if i == j else ZERO for i, a in enumerate(arguments) for j in range(count))
        return parser.node(start, Op.MATRIX, *cells, data=f"pmatrix {count}")
    if name == "vec" and count == 1 and arguments[0].op == Op.SYM:
        return parser.spanning(start, vector(parser, arguments[0].data))
    if (
        (count > 1 and name not in _SEVERAL)
        or name in ("dot", "cross", "vec")
        or (count == 1 and name in _SEVERAL - {"log"})
    ):
        parser.position = start
        raise parser.error("arguments", name)
    if count == 1:
        return parser.spanning(start, _of_one(parser, name, arguments[0]))
    return parser.node(start, Op.FN, *arguments, data=name)


def _of_one(parser: BaseParser, name: str, argument: Term) -> Term:
    if name in ("sqrt", "cbrt"):
        return make(Op.ROOT, argument, TWO if name == "sqrt" else number(3))
    if name in ("log", "log10"):
        return _logarithm(parser, name, argument)
    if name == "acot" and not parser.other_reading(Doubt.ARCCOT, even=True):
        return minus(make(Op.DIV, PI, TWO), fn("atan", argument))
    if name in _OF_THE_RECIPROCAL:
        return fn(_OF_THE_RECIPROCAL[name], make(Op.DIV, ONE, argument))
    if name == "ln":
        parser.hints.clues |= {Clue.EXPONENTIAL, Clue.LN}
    if name == "exp":
        note_exponential(parser, argument)
    return fn(name, argument)


def _logarithm(parser: BaseParser, name: str, argument: Term) -> Term:
    if parser.other_reading(Doubt.BINARY_LOG):
        return fn("log", argument, TWO)
    decimal = parser.context.decimal_log
    if name == "log" and bool(decimal) == parser.other_reading(Doubt.LOG, even=decimal is None):
        return fn("ln", argument)
    return fn("log10", argument)


def note_exponential(parser: BaseParser, exponent: Term) -> None:
    parser.hints.clues.add(Clue.EXPONENTIAL)
    parser.hints.in_exponent |= {symbol.data for symbol in free_symbols(exponent)} & {"i", "j"}


def _bare_argument(parser: BaseParser) -> Term:
    """cos ωt takes both letters; sin α cos β and cos θ r take one."""
    start = parser.position
    negative = parser.accept("-")
    factors = [parser.power()]
    while parser.starts_factor() and _continues(parser, factors):
        factors.append(parser.power())
    term = factors[0] if len(factors) == 1 else parser.node(start + negative, Op.MUL, *factors)
    if parser.sees("/") and not parser.peek().gap and _takes_the_quotient(parser, factors):
        parser.next()
        term = parser.node(start + negative, Op.DIV, term, parser.power())
    may_be_a_multiple = term.op is Op.NUM and parser.sees("×", "·", "*")
    if may_be_a_multiple and parser.other_reading(Doubt.ARGUMENT):  # sin 2 × 30°
        parser.next()
        term = parser.node(start + negative, Op.MUL, term, parser.power())
    return parser.node(start, Op.NEG, term) if negative else term


def _takes_the_quotient(parser: BaseParser, factors: list[Term]) -> bool:
    """cos π/2 does; cos θ/2 may; sin x/x hardly does."""
    below = parser.peek(1)
    if below.kind == "number":
        return PI in factors or parser.other_reading(Doubt.HALF_ANGLE, even=True)
    is_another_letter = below.kind == "letter" and sym(below.text) not in factors
    return is_another_letter and parser.other_reading(Doubt.ARGUMENT)


def _continues(parser: BaseParser, factors: list[Term]) -> bool:
    token = parser.peek()
    is_apart = token.gap >= WIDE or token.kind in ("function", "word", "number")
    if is_apart or factors[-1].op in (Op.FN, Op.QUANTITY):
        return False
    if calculus.sees_differential(parser) or symbols.sees_vector(parser):
        return False
    is_coefficient = all(map(_is_coefficient, factors))
    if token.kind in ("letter", "name"):
        usual = _takes_the_letter(parser, factors[-1], is_coefficient)
        return (is_coefficient and usual) or usual != parser.other_reading(Doubt.ARGUMENT)
    if token.text not in ("(", "\\frac", "\\sqrt", "√"):
        return False
    is_a_logarithm = parser.peek(-len(factors) - 1).text in ("ln", "log")
    is_part_of_pi = factors[-1].op is Op.DIV and PI in factors[-1].args[0]  # sin (2π/T)(t - τ)
    usual = (is_coefficient or is_part_of_pi) and not is_a_logarithm
    is_even = is_coefficient and (is_part_of_pi or (is_a_logarithm and token.text != "("))
    return usual != parser.other_reading(Doubt.ARGUMENT, is_even)


def _is_coefficient(factor: Term) -> bool:
    return not free_symbols(factor) or factor.data[:1] in ("ω", "Ω", "k", "n")


def _takes_the_letter(parser: BaseParser, last: Term, is_coefficient: bool) -> bool:
    token, letter = parser.peek(), last.data[:1] if last.op is Op.SYM else ""
    is_exponential = token.text == "e" and parser.peek(1).text == "^"
    is_complete = letter in _ANGLES or (letter in _MOSTLY_ANGLES and token.text not in ("t", "x"))
    is_close = parser.latex or not token.gap or is_coefficient
    return is_close and not (is_exponential or is_complete or last == sym(token.text))
