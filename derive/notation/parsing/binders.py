"""Integrals, sums and limits."""

from __future__ import annotations

import re

from derive.notation.context import Clue
from derive.notation.errors import MAX_ORDER, ReadError
from derive.notation.parsing import calculus
from derive.notation.parsing.base import BaseParser
from derive.notation.parsing.cursor import depth_change, split
from derive.notation.parsing.evaluations import read_bound, read_scripts
from derive.notation.parsing.labels import label, without_side
from derive.terms.operators import PRODUCTS, Op
from derive.terms.term import ONE, Term, free_symbols, make, sym


def read(parser: BaseParser) -> Term | None:
    if parser.sees("∫", "∮"):
        return _integral(parser)
    if parser.sees("∑", "∏"):
        return _sum(parser)
    return _limit(parser) if parser.sees("\\lim") else None


def _without_differential(term: Term) -> tuple[Term, Term] | None:
    """The integrand and the variable, when the differential is one of its factors."""
    if term.op == Op.DIFFERENTIAL:
        return ONE, term.args[0]
    if term.op not in (*PRODUCTS, Op.DIV, Op.NEG):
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


def _end_of_integrand(parser: BaseParser) -> int | None:
    """The position of the differential that closes the integral, if it is not in a bracket."""
    depth = nested = 0
    for ahead in range(len(parser.tokens) - parser.position):
        token = parser.peek(ahead)
        depth += depth_change(token)
        if (
            calculus.sees_differential(parser, ahead)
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


def _integral(parser: BaseParser) -> Term:
    start, sign = parser.position, parser.next().text
    scripts = read_scripts(parser)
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
        step = calculus.differential(parser)
        found = (body, step.args[0]) if step else None
    else:
        found = _without_differential(parser.signed())
    parser.in_integral = outer
    if found is None:
        raise ReadError("no differential", "", parser.tokens[start].start, parser.tokens[start].end)
    body, variable = found
    if sign == "∮" or variable.op != Op.SYM or len(scripts) == 1:
        return parser.node(
            start, Op.INTEGRAL_OVER_A_REGION, body, variable, data=_range(sign, scripts)
        )
    parser.hints.integration_variable = variable.data
    parser.hints.clues.add(Clue.OPERATOR_D)
    if not scripts:
        return parser.node(start, Op.ANTIDERIVATIVE, body, variable)
    bounds = (read_bound(scripts[mark])[1] for mark in "_^")
    return _with_the_next(parser, start, parser.node(start, Op.INTEGRAL, body, variable, *bounds))


def _with_the_next(parser: BaseParser, start: int, integral: Term) -> Term:
    """∫ dx ∫₀ˣ dy is one integral inside another."""
    if not parser.sees("∫"):
        return integral
    parser.descend()
    body, variable, *bounds = integral.args
    following = _integral(parser)
    if variable not in free_symbols(following):
        return parser.node(start, Op.MUL, integral, following)
    return parser.node(start, Op.INTEGRAL, make(Op.MUL, body, following), variable, *bounds)


def _divides_after(parser: BaseParser, differential: int) -> bool:
    return [token.text for token in parser.tokens[differential + 2 : differential + 3]] == ["/"]


def _indexed(
    parser: BaseParser, start: int, op: Op, body: Term, index: Term, *rest: Term, data: str = ""
) -> Term:
    """aₖ is read as a name, which would hide that it changes with k."""
    labels = (re.sub(r"^[^_^]*", "", symbol.data) for symbol in free_symbols(body))
    hidden = any(index.data in label for label in labels)
    if hidden and (op != Op.LIMIT or index.data in "nkmij"):
        return parser.node(start, Op.SEQUENCE, body, index, *rest, data=op)
    return parser.node(start, op, body, index, *rest, data=data)


def _range(sign: str, scripts: dict[str, BaseParser]) -> str:
    """The sign and its scripts as written, which tell one region from another."""
    return sign + "".join(
        mark + "".join(t.text for t in each.tokens) for mark, each in scripts.items()
    )


def _sum(parser: BaseParser) -> Term:
    start, sign = parser.position, parser.next().text
    op = Op.SUM if sign == "∑" else Op.PRODUCT
    scripts = read_scripts(parser)
    body = calculus.operand(parser, _summand)
    if len(scripts) < 2 or len(split(scripts["_"].tokens, "=")) != 2:
        return parser.node(start, Op.SUM_OVER_A_SET, body, data=_range(sign, scripts))
    index, low = read_bound(scripts["_"])
    parser.hints.indexes.add(scripts["_"].peek().text)
    if index is None or index.op != Op.SYM:
        index, letter = sym(scripts["_"].peek().text), index
        body = (
            body.replace({letter: index}) if letter is not None else body
        )  # an index i is not imaginary
    return _indexed(parser, start, op, body, index, low, read_bound(scripts["^"])[1])


def _limit(parser: BaseParser) -> Term:
    start = parser.position
    parser.next()
    script = (
        parser.inner(parser.take_group()) if parser.sees("(") else read_scripts(parser).get("_")
    )
    pieces = split(script.tokens, "→") if script else []
    if len(pieces) != 2:
        raise parser.error("expected", "x → a")
    point = without_side(pieces[1])
    side = label(pieces[1][len(point) :]).lstrip("^")
    return _indexed(
        parser,
        start,
        Op.LIMIT,
        calculus.operand(parser, _summand),
        parser.read(pieces[0]),
        parser.read(point),
        data=side,
    )


def _summand(parser: BaseParser) -> Term:
    return parser.signed()


def from_keyboard(parser: BaseParser, start: int, name: str, arguments: list[Term]) -> Term:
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
            build = _indexed if op in (Op.SUM, Op.LIMIT) else BaseParser.node
            return build(parser, start, op, *arguments)
    parser.position = start
    raise parser.error("arguments", name)
