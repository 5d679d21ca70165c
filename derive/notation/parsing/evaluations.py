"""Evaluation brackets and bars, and the variables that a partial derivative holds."""

from __future__ import annotations

from derive.notation.doubts import Doubt
from derive.notation.parsing.base import BaseParser
from derive.notation.parsing.cursor import split
from derive.notation.parsing.labels import without_side
from derive.terms.operators import BINDERS, PRODUCTS, Op
from derive.terms.term import Term, free_symbols, joined, sym

_COORDINATES = frozenset("yzrφϕρ")


def read_scripts(parser: BaseParser) -> dict[str, BaseParser]:
    """The lower and upper scripts here, unread."""
    found = {}
    while parser.sees("_", "^") and parser.peek().text not in found:
        mark, start = parser.next().text, parser.position
        if parser.sees("{") or (parser.sees("(") and not parser.latex):
            found[mark] = parser.inner(parser.take_group())
        else:
            parser.accept("-", "+")
            parser.argument() if parser.peek().kind == "command" else parser.next()
            found[mark] = parser.inner(parser.tokens[start : parser.position])
    return found


def read_bound(script: BaseParser) -> tuple[Term | None, Term]:
    """x = a, or a alone."""
    *variable, value = split(script.tokens, "=")
    if len(variable) > 1:
        raise script.error("one value")
    return script.read(variable[0]) if variable else None, script.read(without_side(value))


def sees_upper_then_lower(parser: BaseParser) -> bool:
    if not parser.sees("^") or parser.peek(1).kind == "end of text":
        return False
    after = parser.group_end(parser.position + 1)
    return after < len(parser.tokens) and parser.tokens[after].text == "_"


def sees_bar(parser: BaseParser) -> bool:
    return parser.sees("|") and parser.peek(1).text in ("_", "^") and not parser.open_bars


def of_a_derivative(parser: BaseParser, start: int, product: Term) -> Term | None:
    """In x f′|₀ a bar with one script belongs to the derivative alone."""
    if not sees_bar(parser):
        return None
    *others, last = product.args if product.op in PRODUCTS else (product,)
    position = parser.position
    parser.next()
    is_single = len(read_scripts(parser)) == 1
    parser.position = position
    if not is_single or last.op not in (Op.DERIV, Op.PARTIAL):
        return None
    parser.next()
    evaluated = with_scripts(parser, start, last)
    return parser.node(start, product.op, *others, evaluated) if others else evaluated


def close_sum(parser: BaseParser, starts: list[int], summands: list[Term]) -> None:
    """Apply the bar here to the last summands: back to the first that still holds its variable."""
    parser.next()
    *_, variable = (last := with_scripts(parser, starts[-1], summands[-1])).args[:2]
    first = len(summands) - 1
    evaluated = [at for at in range(first) if summands[at].has(*BINDERS)]
    open_summands = range(max(evaluated, default=-1) + 1, first)
    first = next((at for at in open_summands if variable in free_symbols(summands[at])), first)
    if open_summands and first > open_summands[0] and parser.other_reading(Doubt.REACH, even=True):
        first = open_summands[0]
    body = joined(Op.ADD, summands[first:])
    summands[first:] = [parser.node(starts[first], last.op, body, *last.args[1:])]
    del starts[first + 1 :]
    if parser.starts_factor() or parser.sees("*", "·", "×", "/"):
        raise parser.error("after a bar")


def with_scripts(parser: BaseParser, start: int, body: Term) -> Term:
    """[F]ₐᵇ, f|ₓ₌ₐ, or a partial derivative with what it holds."""
    if body.op is Op.PARTIAL and (held := _held(parser)):
        return parser.node(start, Op.PARTIAL, *body.args, *held)
    scripts = read_scripts(parser)
    if "_" not in scripts:
        raise parser.error()
    variable, low = read_bound(scripts["_"])
    if "^" in scripts:
        named, high = read_bound(scripts["^"])
        variable = variable or named or _bracket_variable(parser, body, low, high)
        return parser.node(start, Op.BRACKET, body, variable, low, high)
    if variable is None and body.op not in (Op.DERIV, Op.PARTIAL):
        raise scripts["_"].error("unexpected", "_")
    return parser.node(start, Op.AT, body, variable or body.args[1], low)


def _held(parser: BaseParser) -> list[Term]:
    position = parser.position
    held = parser.take_group() if parser.accept("_") else ()
    pieces = (
        [[each] for each in held] if all(t.kind == "letter" for t in held) else split(held, ",")
    )
    if not any(token.text == "=" for token in held):
        variables = list(map(parser.read, pieces))
        if all(map(free_symbols, variables)):
            return variables
    parser.position = position
    return []


def _bracket_variable(parser: BaseParser, body: Term, *bounds: Term) -> Term:
    inside = [symbol for symbol in free_symbols(body) if symbol.op is Op.SYM]
    free = [s for s in inside if not any(s in free_symbols(bound) for bound in bounds)]
    # In an iterated integral, the bounds hold the outer variable.
    inside = free if any(symbol.data in _COORDINATES for symbol in free) else inside
    for name in (parser.hints.integration_variable, parser.context.integration_variable):
        if sym(name) in inside:
            return sym(name)
    inside = free or inside
    usual = inside if len(inside) == 1 else [s for s in inside if s.data in ("x", "t", "θ")]
    if len(usual) != 1:
        raise parser.error("bracket variable")
    others = sorted(set(inside) - set(usual), key=lambda s: (s.data not in _COORDINATES, s.data))
    if others and parser.other_reading(Doubt.VARIABLE, even=others[0].data in _COORDINATES):
        return others[0]
    return usual[0]
