"""A letter before a bracket: a function's value, or a product."""

from __future__ import annotations

from collections.abc import Sequence

from derive.notation.context import Application
from derive.notation.doubts import Doubt
from derive.notation.function_names import FUNCTION_LETTERS, RANDOM_VARIABLES, STATISTICS
from derive.notation.lexing.tokens import WIDE, Token
from derive.notation.parsing.base import BaseParser
from derive.notation.parsing.cursor import split
from derive.notation.parsing.labels import label, renamed, without_side
from derive.notation.vocabulary import SCRIPT_LETTER
from derive.terms.operators import Op
from derive.terms.term import Term, free_symbols, rational_value, sym

LONGEST_ARGUMENT = 12  # tokens, for a letter that is not known as a function


def read(parser: BaseParser, start: int, head: Term, name: str) -> Term | None:
    position = parser.position
    if parser.sees("^"):
        call = _powered_call(parser, start, head, name)
    else:
        call = _of_a_random_variable(parser, start, head, name)
        call = call or (_call(parser, start, head, name) if _sees_bracket(parser) else None)
    if call is None:
        parser.position = position
    return call


def _sees_bracket(parser: BaseParser) -> bool:
    return parser.sees("(") and parser.peek().gap < WIDE


def _of_a_random_variable(parser: BaseParser, start: int, head: Term, name: str) -> Term | None:
    """E(X²), E[X] and V(2X + 3) are no products."""
    if name.replace(SCRIPT_LETTER, "") not in STATISTICS or not parser.sees("(", "["):
        return None
    inside = parser.tokens[parser.position + 1 : parser.group_end(parser.position) - 1]
    if not any(token.text in RANDOM_VARIABLES for token in inside):
        return None
    return parser.node(start, Op.CALL, head, parser.read(parser.take_group()))


def _powered_call(parser: BaseParser, start: int, head: Term, name: str) -> Term | None:
    """f⁻¹(x) is another function, and f²(x) the square of f(x)."""
    variables, position = parser.context.functions.get(name), parser.position
    if parser.peek(1).text in ("", "*", "°"):
        return None
    # Look ahead first: to read each exponent of a tower twice would take exponential time.
    first = position + 1 + (parser.peek(1).text in ("-", "+") and parser.peek(2).text != "")
    end = parser.group_end(first)
    is_a_function = name == "f" or (name in FUNCTION_LETTERS and bool(variables))
    is_inverse = is_a_function and label(parser.tokens[position + 1 : end]) == "-1"
    if is_inverse and variables and _is_a_bare_inverse(parser, start, end):
        parser.position = end
        return parser.spanning(start, renamed(parser, head, "^-1"))
    if parser.peek(end - position).text != "(" or not (is_inverse or len(variables or ()) == 1):
        return None
    parser.next()
    exponent = parser.script()
    if not _sees_bracket(parser):
        return None
    group = parser.take_group()
    if name not in FUNCTION_LETTERS and label(group) not in (variables or ()):
        return None
    if rational_value(exponent) == -1:
        return parser.node(start, Op.CALL, renamed(parser, head, "^-1"), parser.read(group))
    call = parser.node(start, Op.CALL, head, parser.read(group))
    may_iterate = (
        name in FUNCTION_LETTERS and exponent.op is Op.NUM and exponent.data in "2 3 4 5".split()
    )
    if may_iterate and parser.other_reading(Doubt.ITERATE):
        for _ in range(1, int(exponent.data)):
            call = parser.node(start, Op.CALL, head, call)
        return call
    return parser.node(start, Op.POW, call, exponent)


def _is_a_bare_inverse(parser: BaseParser, start: int, end: int) -> bool:
    """With no argument, f⁻¹ is usually 1/f, unless it fills a bracket, as in (f⁻¹)′."""
    fills_a_bracket = start == 0 and end == len(parser.tokens) and not parser.is_outermost
    is_applied = parser.peek(end - parser.position).text == "("
    return not is_applied and fills_a_bracket != parser.other_reading(Doubt.ITERATE)


def _call(parser: BaseParser, start: int, head: Term, name: str) -> Term | None:
    after_a_letter = start > 0 and parser.tokens[start - 1].kind == "letter"
    is_word = parser.tokens[start].kind in ("word", "name") and name not in parser.context.variables
    pieces = split(parser.take_group(), ",", ";")
    at_instant = len(pieces) == 1 and len(split(pieces[0], "=")) == 2
    if at_instant:  # q(t = 0)
        pieces = split(pieces[0], "=")[1:]
    if len(pieces) == 1 and (side := label(pieces[0][len(without_side(pieces[0])) :])):
        # A quantity may jump at 0, so its value just before is not that of its formula.
        head = renamed(parser, head, "^-") if side.endswith("-") else head
        return parser.node(start, Op.CALL, head, parser.read(without_side(pieces[0])))
    is_certain = at_instant or len(pieces) > 1 or (is_word and len(name) > 2)
    if not is_certain and name not in parser.context.functions and _is_a_factor(name, pieces[0]):
        return None
    arguments = tuple(map(parser.read, pieces))
    if len(parser.context.functions.get(name, ())) == 2 and _is_one_decimal(arguments):
        pair = (Term(Op.NUM, data=digits) for digits in arguments[0].data.split("."))
        return parser.node(start, Op.CALL, head, *pair)  # f(0,1), where commas are decimal
    parser.hints.applied.append(
        Application(name.rstrip("'"), arguments, parser.sees("^"), after_a_letter)
    )
    if is_certain or _is_call(parser, name, arguments[0]):
        return parser.node(start, Op.CALL, head, *arguments)
    return None


def _is_one_decimal(arguments: Sequence[Term]) -> bool:
    return (
        len(arguments) == 1 and arguments[0].op is Op.NUM and all(arguments[0].data.partition("."))
    )


def _is_a_factor(name: str, inside: Sequence[Token]) -> bool:
    """Whether the bracket is too long or too deep to make an unknown letter a function."""
    nested = any(token.text == "(" for token in inside)
    composed = nested and (name in FUNCTION_LETTERS or inside[0].text == name)
    return len(inside) > LONGEST_ARGUMENT or (nested and not composed)


def _is_call(parser: BaseParser, name: str, argument: Term) -> bool:
    context = parser.context
    variables = context.functions.get(name)
    if variables is None or (name in context.presumed and parser.other_reading(Doubt.FACTOR)):
        return False
    if argument.op is Op.SYM and argument.data in variables:
        return True
    if len(variables) > 1:
        return False
    if name == "f" or name not in context.variables or (argument.op is Op.CALL and name in "ghFGH"):
        return True
    shifted = (
        argument.op is Op.ADD
        and argument.args[0].op is Op.SYM
        and argument.args[0].data in variables
    )
    moving = any(
        symbol.data in context.functions and symbol.data not in variables
        for symbol in free_symbols(argument)
    )
    usual = not moving and (shifted or name == "g" or not argument.has(Op.ADD, Op.FN, Op.DERIV))
    is_in_its_variable = not moving and any(sym(each) in argument for each in variables)
    return usual != parser.other_reading(Doubt.CALL, even=is_in_its_variable and not usual)
