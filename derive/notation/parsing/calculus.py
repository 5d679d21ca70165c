"""Derivatives, differentials, integrals, evaluation brackets, limits and sums."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING

from derive.notation.errors import MAX_ORDER, ReadError
from derive.notation.lexing.tokens import WIDE
from derive.notation.parsing import symbols as symbol_syntax
from derive.notation.parsing.cursor import Cursor, depth_change, split
from derive.terms.operators import Op
from derive.terms.term import ONE, Term, free_symbols, number, sym

if TYPE_CHECKING:
    from derive.notation.parsing.expressions import Parser


def read(parser: Parser) -> Term | None:
    """The construction of calculus that starts here, if one does."""
    token = parser.peek()
    if token.kind == "word":
        return None
    if token.text == "\\frac":
        return _leibniz_fraction(parser)
    if token.text in ("d", "∂"):
        return _leibniz_slash(parser) or _differential(parser)
    reader = {
        "∫": _integral,
        "∮": _integral,
        "∑": _sum,
        "∏": _sum,
        "\\lim": _limit,
        "∇": _nabla,
    }.get(token.text)
    return reader(parser) if reader else None


def _sees_d(cursor: Cursor, ahead: int = 0) -> bool:
    token = cursor.peek(ahead)
    return token.text in ("d", "∂") and token.kind != "word"


def sees_differential(parser: Parser, ahead: int = 0) -> bool:
    token, following = parser.peek(ahead), parser.peek(ahead + 1)
    if token.text != "d" or token.kind == "word":
        return False
    if token.kind == "upright":
        return following.text not in ("", "_", "=")
    if not symbol_syntax.sees_symbol(parser, ahead + 1) or following.kind == "word":
        if following.text not in ("(", "^", "/", "_") and not parser.in_integral:
            parser.hints.features.add("lone d")
        return parser.context.differentials and following.text == "(" and not following.gap
    if parser.in_integral:
        return following.gap < WIDE
    if following.gap:
        return False
    parser.hints.features.add(f"d{following.text}")
    return parser.context.differentials


def _order(parser: Parser) -> int:
    if not parser.accept("^"):
        return 1
    order = parser.script()
    if order.op != Op.NUM or not order.data.isdigit() or not 0 < int(order.data) <= MAX_ORDER:
        raise parser.error("limit", f"derivatives of a whole order up to {MAX_ORDER}")
    return int(order.data)


def _variable(parser: Parser) -> Term:
    start = parser.position
    if parser.sees("{"):
        return parser.read(parser.take_group())
    term = symbol_syntax.subscripted(parser, start, symbol_syntax.bare(parser))
    if primes := symbol_syntax.count_primes(parser):
        if term.data in parser.context.derived:
            return parser.node(
                start,
                Op.DERIV,
                term,
                symbol_syntax.prime_variable(parser, term),
                number(primes),
                data="prime",
            )
        term = parser.node(start, Op.SYM, data=term.data + "'" * primes)
    return term


def _denominator(parser: Parser, sign: str, wanted: int) -> list[tuple[Term, int]] | None:
    """dx², or ∂x ∂y: the variables and their orders."""
    found: list[tuple[Term, int]] = []
    while sum(order for _, order in found) < wanted:
        following = parser.peek(1)
        if not parser.sees(sign) or (following.gap >= WIDE and parser.peek().kind == "letter"):
            return None
        if not (symbol_syntax.sees_symbol(parser, 1) or following.text == "{"):
            return None
        parser.next()
        found.append((_variable(parser), _order(parser)))
    return found if sum(order for _, order in found) == wanted else None


def _operand(parser: Parser, usual: Callable[[Parser], Term]) -> Term:
    """What d/dx, Σ or lim applies to; without brackets, it may be all that follows."""
    if "reach" in parser.context.choices:
        return parser.sum()
    body = usual(parser)
    if parser.sees("+", "-") or parser.starts_factor():
        parser.hints.ambiguities.add("reach")
    return body


def _differentiated(parser: Parser) -> Term:
    if not parser.sees("(", "[", "\\{"):
        return parser.juxtaposed()
    start, factors = parser.position, [parser.power()]
    while parser.sees("(") and parser.peek().gap < WIDE and parser.tokens[start].text == "(":
        factors.append(parser.power())  # d/dx (x + 1)(x + 2)
    return factors[0] if len(factors) == 1 else parser.node(start, Op.MUL, *factors)


def _derived(
    parser: Parser, start: int, sign: str, body: Term | None, variables: list[tuple[Term, int]]
) -> Term:
    if body is None:
        body = _operand(parser, _differentiated)
    for variable, order in reversed(variables):
        if sign == "d":
            body = parser.node(start, Op.DERIV, body, variable, number(order))
        for _ in range(order if sign == "∂" else 0):
            body = parser.node(start, Op.PARTIAL, body, variable)
    return body


def _leibniz_fraction(parser: Parser) -> Term | None:
    start = parser.position
    if not (parser.peek(1).text == "{" and _sees_d(parser, 2)) and not _sees_d(parser, 1):
        return None
    parser.next()
    top, bottom = parser.inner(parser.take_group()), parser.inner(parser.take_group())
    top.in_integral = False
    first = top.next()
    if (
        _sees_d(bottom)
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
    parser.position = start
    return None


def _leibniz_slash(parser: Parser) -> Term | None:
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
        operand = parser.sees("(") or (
            symbol_syntax.sees_symbol(parser) and not parser.peek().gap >= WIDE
        )
        body = parser.power() if operand else None
        variables = _denominator(parser, sign, order) if parser.accept("/") else None
    except ReadError:
        variables = None
    if not variables:
        parser.position = start
        return None
    return _derived(parser, start, sign, body, variables)


def _differential(parser: Parser) -> Term | None:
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
        if parser.sees("{") or symbol_syntax.sees_symbol(parser)
        else parser.power()
    )
    return parser.node(start, Op.DIFFERENTIAL, body)


def _scripts(parser: Parser) -> dict[str, Parser]:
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


def _bound(script: Parser) -> tuple[Term | None, Term]:
    """x = a, or a alone."""
    *variable, value = split(script.tokens, "=")
    return script.read(variable[0]) if variable else None, script.read(
        symbol_syntax.without_side(value)
    )


def _without_differential(term: Term) -> tuple[Term, Term] | None:
    """The integrand and the variable, when the differential is one of its factors."""
    if term.op == Op.DIFFERENTIAL:
        return ONE, term.args[0]
    if term.op not in (Op.MUL, Op.CDOT, Op.TIMES, Op.DIV, Op.NEG):
        return None
    for position in reversed(range(1 if term.op == Op.DIV else len(term.args))):
        if found := _without_differential(term.args[position]):
            rest, variable = found
            kept = [rest] if rest != ONE or term.op in (Op.DIV, Op.NEG) else []
            args = [*term.args[:position], *kept, *term.args[position + 1 :]]
            return (
                term.with_args(tuple(args)) if term.op == Op.NEG or len(args) > 1 else args[0]
            ), variable
    return None


def _end_of_integrand(parser: Parser) -> int | None:
    """The position of the differential that closes the integral, if it is not in a bracket."""
    depth = nested = 0
    for ahead in range(len(parser.tokens) - parser.position):
        token = parser.peek(ahead)
        depth += depth_change(token)
        if (
            sees_differential(parser, ahead)
            and parser.peek(ahead - 1).text != "/"
            and parser.peek(ahead + 2).text + parser.peek(ahead + 3).text != "/d"
        ):
            if depth == 0 and not nested:
                return parser.position + ahead
            nested -= depth == 0
        elif depth == 0 and token.text == "∫":
            if parser.peek(ahead - 1).text in ("+", "-"):
                return None
            nested += 1
    return None


def _integral(parser: Parser) -> Term:
    start, sign = parser.position, parser.next().text
    scripts = _scripts(parser)
    outer, parser.in_integral = parser.in_integral, True
    end = _end_of_integrand(parser)
    found: tuple[Term, Term] | None
    if (
        end is not None
        and end > parser.position
        and parser.tokens[end - 1].text not in ("-", "+")
        and not _divides_after(parser, end)
    ):
        tokens = parser.tokens[parser.position : end - (parser.tokens[end - 1].text in ("*", "·"))]
        body, parser.position = parser.read(tokens), end
        differential = _differential(parser)
        found = (body, differential.args[0]) if differential else None
    else:
        found = _without_differential(parser.signed())
    parser.in_integral = outer
    if found is None:
        raise ReadError("no differential", "", parser.tokens[start].start, parser.tokens[start].end)
    body, variable = found
    if sign == "∮" or variable.op != Op.SYM or len(scripts) == 1:
        return parser.node(start, Op.INTEGRAL_OVER_A_REGION, body, variable)
    parser.hints.integration_variable = variable.data
    if not scripts:
        return parser.node(start, Op.ANTIDERIVATIVE, body, variable)
    return parser.node(
        start, Op.INTEGRAL, body, variable, _bound(scripts["_"])[1], _bound(scripts["^"])[1]
    )


def _divides_after(parser: Parser, differential: int) -> bool:
    return [token.text for token in parser.tokens[differential + 2 : differential + 3]] == ["/"]


def sees_upper_then_lower(parser: Parser) -> bool:
    if not parser.sees("^") or parser.peek(1).kind == "end of text":
        return False
    after = parser.group_end(parser.position + 1)
    return after < len(parser.tokens) and parser.tokens[after].text == "_"


def after_bar(parser: Parser, start: int, body: Term) -> Term:
    parser.next()
    return with_scripts(parser, start, body)


def with_scripts(parser: Parser, start: int, body: Term) -> Term:
    """[F]ₐᵇ, f|ₓ₌ₐ, or a partial derivative with what it holds."""
    if body.op in (Op.PARTIAL, Op.DERIV) and parser.sees("_"):
        position = parser.position
        parser.next()
        held = parser.take_group()
        if not any(token.text == "=" for token in held) and body.op == Op.PARTIAL:
            pieces = split(held, ",")
            pieces = [[each] for each in held] if all(t.kind == "letter" for t in held) else pieces
            return parser.node(start, Op.PARTIAL, *body.args, *map(parser.read, pieces))
        parser.position = position
    scripts = _scripts(parser)
    if "_" not in scripts:
        raise parser.error()
    variable, low = _bound(scripts["_"])
    if "^" not in scripts:
        variable = variable or (body.args[1] if body.op == Op.DERIV else None)
        if variable is None:
            raise ReadError("unexpected", "_", scripts["_"].peek().start, scripts["_"].peek().end)
        return parser.node(start, Op.AT, body, variable, low)
    named, high = _bound(scripts["^"])
    return parser.node(
        start,
        Op.BRACKET,
        body,
        variable or named or _bracket_variable(parser, body, low, high),
        low,
        high,
    )


def _bracket_variable(parser: Parser, body: Term, *bounds: Term) -> Term:
    inside = [symbol for symbol in free_symbols(body) if symbol.op == Op.SYM]
    for name in (parser.hints.integration_variable, parser.context.integration_variable):
        if sym(name) in inside:
            return sym(name)
    inside = [s for s in inside if not any(s in free_symbols(bound) for bound in bounds)] or inside
    usual = inside if len(inside) == 1 else [s for s in inside if s.data in ("x", "t", "θ")]
    if len(usual) != 1:
        raise parser.error("bracket variable")
    return usual[0]


def _indexed(
    parser: Parser, start: int, op: Op, body: Term, index: Term, *rest: Term, data: str = ""
) -> Term:
    """aₖ is read as a name, which would hide that it changes with k."""
    hidden = any(index.data in symbol.data.partition("_")[2] for symbol in free_symbols(body))
    return parser.node(
        start,
        Op.SEQUENCE if hidden and (op != Op.LIMIT or index.data in "nkmij") else op,
        body,
        index,
        *rest,
        data=data,
    )


def _sum(parser: Parser) -> Term:
    start, op = parser.position, Op.SUM if parser.next().text == "∑" else Op.PRODUCT
    scripts = _scripts(parser)
    body = _operand(parser, type(parser).signed)
    if len(scripts) < 2 or len(split(scripts["_"].tokens, "=")) != 2:
        return parser.node(start, Op.SUM_OVER_A_SET, body)
    index, low = _bound(scripts["_"])
    if index is None or index.op != Op.SYM:
        index, letter = sym(scripts["_"].peek().text), index
        body = (
            body.replace({letter: index}) if letter is not None else body
        )  # an index i is not imaginary
    return _indexed(parser, start, op, body, index, low, _bound(scripts["^"])[1])


def _limit(parser: Parser) -> Term:
    start = parser.position
    parser.next()
    script = parser.inner(parser.take_group()) if parser.sees("(") else _scripts(parser).get("_")
    pieces = split(script.tokens, "→") if script else []
    if len(pieces) != 2:
        raise parser.error("expected", "x → a")
    point = symbol_syntax.without_side(pieces[1])
    side = symbol_syntax.label(pieces[1][len(point) :]).lstrip("^")
    return _indexed(
        parser,
        start,
        Op.LIMIT,
        _operand(parser, type(parser).signed),
        parser.read(pieces[0]),
        parser.read(point),
        data=side,
    )


def _nabla(parser: Parser) -> Term:
    start = parser.position
    parser.next()
    _scripts(parser)
    parser.accept("·", "×", "∧")
    return parser.node(start, Op.NABLA, parser.power())


def from_keyboard(parser: Parser, start: int, name: str, arguments: list[Term]) -> Term:
    """diff(f, x, 2), int(f, x, a, b), limit(f, x, a) and sum(f, k, a, b)."""
    if len(arguments) == 2 and arguments[1].op == Op.COLUMN:  # integrate(f, (x, a, b))
        arguments = [arguments[0], *arguments[1].args]
    count = len(arguments)
    if count >= 2 and arguments[1].op == Op.SYM:
        if name == "diff":
            body, variable = arguments[0], arguments[1]
            for following in [*arguments[2:], None]:
                if (
                    following is not None
                    and following.op == Op.NUM
                    and following.data.isdigit()
                    and 0 < int(following.data) <= MAX_ORDER
                ):
                    return parser.node(start, Op.DERIV, body, variable, following)
                body = parser.node(start, Op.DERIV, body, variable, ONE)
                if following is None:
                    return body
                if following.op != Op.SYM:
                    break
                variable = following
        op = {
            ("int", 2): Op.ANTIDERIVATIVE,
            ("int", 4): Op.INTEGRAL,
            ("limit", 3): Op.LIMIT,
            ("sum", 4): Op.SUM,
        }.get((name, count))
        if op:
            return parser.node(start, op, *arguments)
    parser.position = start
    raise parser.error("arguments", name)
