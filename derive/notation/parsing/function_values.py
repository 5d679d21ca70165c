"""An expression in functions, taken at a point: (f + g)(2), (uv)′(x) or df/dx (0)."""

from __future__ import annotations

from derive.notation.doubts import Doubt
from derive.notation.function_names import FUNCTION_LETTERS
from derive.notation.lexing.tokens import WIDE
from derive.notation.parsing.base import BaseParser
from derive.notation.parsing.cursor import split
from derive.terms.operators import Op
from derive.terms.term import ZERO, Term, free_symbols, function_of, make, sym

_SELDOM_FACTORS = frozenset({*FUNCTION_LETTERS, "u", "v"})


def read(parser: BaseParser, factor: Term) -> Term | None:
    """The value of `factor` at what follows it, if that is no second factor."""
    position = parser.position
    if _sees_composition(parser, factor):
        return make(Op.CALL, factor, parser.power())
    is_derivative = factor.op in (Op.DERIV, Op.PARTIAL)
    is_possible = is_derivative or (factor.args and _functions_in(parser, factor))
    if not (is_possible and parser.sees("(") and parser.peek().gap < WIDE):
        return None
    point = [parser.read(piece) for piece in split(parser.take_group(), ",", ";")]
    take = _of_a_derivative if is_derivative else _of_functions
    if parser.sees("^") or (value := take(parser, factor, point)) is None:
        parser.position = position
        return None
    return value


def _sees_composition(parser: BaseParser, factor: Term) -> bool:
    """In some schools fg(x) is f(g(x))."""
    if factor.op is not Op.SYM or parser.peek(1).text != "(":
        return False
    pair, known = {factor.data, parser.peek().text}, parser.context.functions
    are_functions = all(name in FUNCTION_LETTERS and name in known for name in pair)
    return are_functions and parser.other_reading(Doubt.ITERATE, even=True)


def _functions_in(parser: BaseParser, term: Term) -> list[Term]:
    known = parser.context.functions
    if not known or term.has(Op.CALL):
        return []
    return [symbol for symbol in free_symbols(term) if symbol.data in known]


def _is_plain(argument: Term) -> bool:
    return argument.op is Op.SYM or not free_symbols(argument)


def _of_a_derivative(parser: BaseParser, derivative: Term, point: list[Term]) -> Term | None:
    body, variable = derivative.args[:2]
    if variable in point and all(each.op is Op.SYM for each in point):
        may_be_a_factor = variable in body and not body.has(Op.CALL)
        is_a_factor = may_be_a_factor and parser.other_reading(Doubt.CALL, even=True)
        return None if is_a_factor else derivative
    if len(point) > 1:
        if all(map(_is_plain, point)):
            raise parser.error("arguments", function_of(derivative).data)
        return None
    is_known = bool(_functions_in(parser, body))
    if not (is_known or (_is_plain(point[0]) and not body.has(Op.CALL))):
        return None
    is_usual = is_known and _is_plain(point[0])
    is_initial = is_known and point[0] == ZERO
    if not is_initial and is_usual == parser.other_reading(Doubt.CALL, even=not is_known):
        return None
    return make(Op.AT, derivative, variable, point[0])


def _of_functions(parser: BaseParser, term: Term, point: list[Term]) -> Term | None:
    functions, known = _functions_in(parser, term), parser.context.functions
    variables = [sym(name) for each in functions for name in known[each.data]]
    if len(point) > 1 or any(each in term for each in variables):
        return None
    if point[0] in variables and term.op is Op.DIV:  # (1/r)(θ)
        return term
    if any(len(known[each.data]) > 1 for each in functions) or term.has(Op.DERIV, Op.PARTIAL):
        return None
    are_no_factors = all(each.data in _SELDOM_FACTORS for each in functions)
    is_usual = point[0] in variables or (are_no_factors and _is_plain(point[0]))
    if is_usual == parser.other_reading(Doubt.CALL):
        return None
    return term.replace({each: make(Op.CALL, each, point[0]) for each in functions})
