"""Symbols with their accents, subscripts, primes and arguments."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from derive.notation.errors import MAX_ORDER
from derive.notation.function_names import FUNCTION_LETTERS
from derive.notation.lexing.tokens import WIDE, Token
from derive.notation.parsing.cursor import Cursor, split
from derive.notation.vocabulary import ACCENTS, DOTS, SCRIPT_LETTER, VECTOR_STYLES
from derive.terms.operators import Op
from derive.terms.term import (
    EULER,
    IMAGINARY,
    PI,
    TWO,
    Term,
    free_symbols,
    function_of,
    number,
    rational_value,
    sym,
)

if TYPE_CHECKING:
    from derive.notation.parsing.expressions import Parser

_SCRIPTS = frozenset({"mathcal", "mathscr", "mathbb", "mathfrak"})
_DECORATIONS = frozenset({*ACCENTS, *DOTS, *VECTOR_STYLES, *_SCRIPTS, "triangle"})
_AXES = {"x": "x", "y": "y", "z": "z", "r": "r", "θ": "θ"}
_IJK = {"i": "x", "j": "y", "k": "z"}


def sees_symbol(cursor: Cursor, ahead: int = 0) -> bool:
    token = cursor.peek(ahead)
    if token.kind == "command":
        return token.text[1:] in _DECORATIONS
    return token.kind in ("letter", "name", "word", "upright") or token.text == "∠"


def sees_vector(cursor: Cursor, ahead: int = 0) -> bool:
    token = cursor.peek(ahead)
    return token.kind == "command" and token.text[1:] in (*VECTOR_STYLES, "hat")


def read(parser: Parser) -> Term:
    start = parser.position
    return finish(parser, start, bare(parser))


def bare(parser: Parser) -> Term:
    """A symbol with its accents, before any subscript."""
    start, token = parser.position, parser.next()
    if token.text in ("∠", "\\triangle"):
        name = ""
        while parser.peek().kind in ("letter", "name", "number") and (
            not name or not parser.peek().gap
        ):
            name += parser.next().text
        if not name:
            raise parser.error()
        return parser.node(
            start, Op.SYM, data=("∠" if token.text == "∠" else "△") + min(name, name[::-1])
        )
    if token.kind == "command":
        return _decorated(parser, start, token.text[1:])
    if token.kind == "upright" and token.text != "d" and not parser.sees("_"):
        return parser.spanning(start, EULER if token.text == "e" else IMAGINARY)
    name = " ".join(token.text.split())
    if (
        token.kind == "word"
        and not name.replace(" ", "").replace("-", "").replace("'", "").rstrip(".").isalnum()
    ):
        parser.position = start
        raise parser.error()
    if (
        name in ("Δ", "δ")
        and parser.peek().gap < WIDE
        and sees_symbol(parser)
        and parser.peek().text not in ("Δ", "δ", "π")
    ):
        inner = bare(parser)
        if inner.op in (Op.SYM, Op.VEC):
            return parser.node(start, inner.op, data=name + inner.data)
        parser.position = start + 1
    if (
        not parser.latex
        and parser.peek().kind == "number"
        and not parser.peek().gap
        and parser.peek().text.isdigit()
    ):
        name += "_" + parser.next().text  # v0 is v₀
    return parser.node(start, Op.SYM, data=name)


def _decorated(parser: Parser, start: int, style: str) -> Term:
    if parser.sees("{"):
        tokens = parser.take_group()
        word = "".join(token.text for token in tokens)
        if (
            style in (*VECTOR_STYLES, "overline", "widehat")
            and len(word) > 1
            and word.rstrip("'").replace("'", "").isalpha()
            and word.isupper()
        ):
            return parser.node(start, Op.VEC if style in VECTOR_STYLES else Op.SYM, data=word)
        inner = parser.inner(tokens)
        base = subscripted(inner, 0, bare(inner)) if sees_symbol(inner) else None
        if base is None or not inner.done:
            base = parser.read(tokens)
    elif sees_symbol(parser):
        parser.descend()
        base = bare(parser)
    else:
        base = parser.argument()
    if style in DOTS:
        return parser.node(start, Op.DERIV, base, sym("t"), number(DOTS[style]), data="dot")
    return parser.spanning(start, _styled(parser, base, style))


def _styled(parser: Parser, base: Term, style: str) -> Term:
    if base.op == Op.DERIV:
        return base.with_args((_styled(parser, base.args[0], style), *base.args[1:]))
    if style in VECTOR_STYLES:
        if base.op == Op.SYM:
            if base.data == "i":
                parser.hints.features.add("ijk")
            return vector(parser, base.data)
        if base.op == Op.NUM and base.data == "0":
            return Term(Op.COLUMN, (base, base, base))
        return Term(Op.BASIS, data="x") if base == IMAGINARY else base
    if style in ("bar", "overline") and (
        parser.context.imaginary or base.op not in (Op.SYM, Op.VEC)
    ):
        return Term(Op.FN, (base,), "conj" if parser.context.imaginary else "mean")
    if base.op == Op.BASIS and style == "hat":
        return base
    if base.op not in (Op.SYM, Op.VEC):
        if style == "underline":
            return base
        raise parser.error("unexpected", "\\" + style)
    if style == "hat" and (axis := (_AXES | _IJK).get(base.data)) and not parser.sees("_"):
        return Term(Op.BASIS, data=axis)
    if style == "hat" and (base.data[0] in "eu" or base.data[0] in "rn"):
        return vector(
            parser,
            base.data if base.data[0] in "eu" else base.data[0] + ACCENTS[style] + base.data[1:],
        )
    mark = SCRIPT_LETTER if style in _SCRIPTS else ACCENTS[style]
    return Term(base.op, data=base.data[0] + mark + base.data[1:])


def vector(parser: Parser, name: str) -> Term:
    letter, _, axis = name.partition("_")
    if letter in ("e", "u") and axis in _AXES:
        return Term(Op.BASIS, data=axis)
    if parser.context.ijk and name in _IJK:
        return Term(Op.BASIS, data=_IJK[name])
    return Term(Op.VEC, data=name)


def _renamed(parser: Parser, term: Term, suffix: str) -> Term:
    if term.op in (Op.DERIV, Op.FN):
        return term.with_args((_renamed(parser, term.args[0], suffix), *term.args[1:]))
    if term.op not in (Op.SYM, Op.VEC):
        raise parser.error("unexpected", suffix[0])
    return vector(parser, term.data + suffix) if term.op == Op.VEC else sym(term.data + suffix)


def label(tokens: Sequence[Token]) -> str:
    parts = (token.text.strip() for token in tokens if token.text not in ("{", "}"))
    kept = (part.lstrip("\\") for part in parts if not part.startswith(("\\math", "\\{", "\\}")))
    return "".join(kept).replace("_", "")


def subscripted(parser: Parser, start: int, term: Term) -> Term:
    if not parser.accept("_"):
        return term
    text = label(parser.take_group())
    if (
        not parser.latex
        and text.isalpha()
        and parser.peek().kind == "number"
        and not parser.peek().gap
    ):
        text += parser.next().text
    if not text:
        raise parser.error()
    return parser.spanning(start, _renamed(parser, term, "_" + text))


def count_primes(parser: Parser) -> int:
    count = 0
    while True:
        if parser.accept("'"):
            count += 1
        elif parser.sees("^") and parser.peek(1).text == "'":
            parser.next()
        elif (
            parser.sees("^")
            and parser.peek(1).text == "{"
            and set(
                inside := label(
                    parser.tokens[parser.position + 1 : parser.group_end(parser.position + 1)]
                )
            )
            == {"'"}
        ):
            parser.next()
            parser.take_group()
            count += len(inside)
        elif count > MAX_ORDER:
            raise parser.error("limit", f"derivatives of order {MAX_ORDER}")
        else:
            return count


def prime_variable(parser: Parser, term: Term) -> Term:
    declared = (parser.context.functions.get(symbol.data, ()) for symbol in free_symbols(term))
    return sym(
        next(
            (each[0] for each in declared if len(each) == 1 and each[0]),
            parser.context.prime_variable,
        )
    )


def _superscript_label(parser: Parser) -> str:
    """w^*, p^{(0)} and E^{\\text{max}} are names, not powers."""
    if not parser.sees("^") or parser.peek(1).kind == "end of text":
        return ""
    end = parser.group_end(parser.position + 1)
    tokens = [
        token for token in parser.tokens[parser.position + 1 : end] if token.text not in ("{", "}")
    ]
    text = label(tokens)
    braced = parser.peek(1).text == "{"
    ordinal = parser.latex and braced and len(tokens) == 3 and text[0] + text[-1] == "()"
    starred = text == "*" and not parser.context.imaginary
    signed = text in ("+", "-") and braced
    if (
        starred
        or ordinal
        or signed
        or (len(tokens) == 1 and tokens[0].kind == "word")
        or text == "°"
    ):
        parser.position = end
        return text
    return ""


def finish(parser: Parser, start: int, term: Term) -> Term:
    """The symbol with what follows it: subscript, primes, label and arguments."""
    context, hints = parser.context, parser.hints
    primes = count_primes(parser) if term.op != Op.CONST else 0
    if (
        parser.sees("^")
        and (parser.latex or parser.peek(1).kind == "number")
        and parser.peek(1).kind != "end of text"
    ):
        after = parser.group_end(parser.position + 1)
        if after < len(parser.tokens) and parser.tokens[after].text == "_":  # x^2_0 is x_0^2
            end = parser.group_end(after + 1) if after + 1 < len(parser.tokens) else after + 1
            tokens, here = parser.tokens, parser.position
            parser.tokens = [*tokens[:here], *tokens[after:end], *tokens[here:after], *tokens[end:]]
    term = subscripted(parser, start, term)
    primes += count_primes(parser) if term.op != Op.CONST else 0
    base = function_of(term)
    if base.op not in (Op.SYM, Op.VEC):
        return term
    if base.data not in ("e", "π") and (text := _superscript_label(parser)):
        order = text.strip("()")
        if (
            order.isdigit()
            and text != order
            and base.data in context.derived
            and 0 < int(order) <= MAX_ORDER
        ):
            primes += int(order)
        else:
            term = parser.spanning(start, _renamed(parser, term, "^" + text))
    if primes:
        hints.primes[base.data] = max(primes, hints.primes.get(base.data, 0))
        if base.data in context.derived:
            term = parser.node(
                start, Op.DERIV, term, prime_variable(parser, base), number(primes), data="prime"
            )
        else:
            term = parser.spanning(start, _renamed(parser, term, "'" * primes))
    name = function_of(term).data
    if term.op == Op.SYM:
        if name == "π":
            return parser.spanning(start, PI)
        if name in context.imaginary:
            return parser.spanning(start, IMAGINARY)
        if name == "e" and name not in context.functions:
            if context.euler != ("euler" in context.choices):
                return parser.spanning(start, EULER)
    if parser.sees("^") and (call := _powered_call(parser, start, term, name)):
        return call
    if parser.sees("(") and parser.peek().gap < WIDE and (call := _call(parser, start, term, name)):
        return call
    if not parser.sees("("):
        hints.variables.add(name)
    if name == "e" and not (
        parser.sees("^") and parser.peek(1).kind != "number" and parser.peek(3).text != "}"
    ):
        hints.features.add("e")
    return term


def _powered_call(parser: Parser, start: int, head: Term, name: str) -> Term | None:
    """f⁻¹(x) is another function, and f²(x) the square of f(x)."""
    variables, position = parser.context.functions.get(name), parser.position
    if variables is None or len(variables) > 1 or parser.peek(1).text in ("", "*", "°"):
        return None
    # Look ahead first: to read each exponent of a tower twice would take exponential time.
    first = position + 1 + (parser.peek(1).text in ("-", "+") and parser.peek(2).text != "")
    if parser.peek(parser.group_end(first) - position).text != "(":
        return None
    parser.next()
    exponent = parser.script()
    if parser.sees("(") and parser.peek().gap < WIDE:
        group = parser.take_group()
        if name in FUNCTION_LETTERS or label(group) in variables:
            argument = parser.read(group)
            if rational_value(exponent) == -1:
                return parser.node(start, Op.CALL, _renamed(parser, head, "^-1"), argument)
            call = parser.node(start, Op.CALL, head, argument)
            if exponent == TWO and name in FUNCTION_LETTERS and parser.other_reading("iterate"):
                return parser.node(start, Op.CALL, head, call)
            return parser.node(start, Op.POW, call, exponent)
    parser.position = position
    return None


def _call(parser: Parser, start: int, head: Term, name: str) -> Term | None:
    """f(x), if that is a call and not a product."""
    position = parser.position
    pieces = split(parser.take_group(), ",", ";")
    at_instant = len(pieces) == 1 and len(split(pieces[0], "=")) == 2
    if at_instant:  # q(t = 0)
        pieces = split(pieces[0], "=")[1:]
    if len(pieces) == 1 and (side := label(pieces[0][len(without_side(pieces[0])) :])):
        # A quantity may jump at 0, so its value just before is not that of its formula.
        head = _renamed(parser, head, side) if side == "^-" else head
        return parser.node(start, Op.CALL, head, parser.read(without_side(pieces[0])))
    variables = parser.context.functions.get(name)
    short = all(len(piece) <= 12 for piece in pieces)
    nested = any(token.text == "(" for token in pieces[0]) and not (
        name in FUNCTION_LETTERS or pieces[0][0].text == name
    )
    if variables is None and not at_instant and len(pieces) == 1 and (nested or not short):
        parser.position = position
        return None
    arguments = tuple(map(parser.read, pieces))
    parser.hints.applied.append((name.rstrip("'"), arguments, parser.sees("^")))
    if at_instant or len(arguments) > 1 or _is_call(parser, name, variables, arguments[0]):
        return parser.node(start, Op.CALL, head, *arguments)
    parser.position = position
    return None


def without_side(tokens: Sequence[Token]) -> Sequence[Token]:
    """0⁺ is 0, approached from one side."""
    texts = [token.text for token in tokens]
    if texts[-2:] in (["^", "+"], ["^", "-"]):
        return tokens[:-2]
    return tokens[:-4] if texts[-4:] in (["^", "{", "+", "}"], ["^", "{", "-", "}"]) else tokens


def _is_call(parser: Parser, name: str, variables: tuple[str, ...] | None, argument: Term) -> bool:
    context = parser.context
    if variables is not None and argument.op == Op.SYM and argument.data in variables:
        return True
    if variables is None or len(variables) > 1:
        return False
    if name not in context.variables or (argument.op == Op.CALL and name in "fghFGH"):
        return True
    shifted = (
        argument.op == Op.ADD
        and argument.args[0].op == Op.SYM
        and argument.args[0].data in variables
    )
    moving = any(
        symbol.data in context.functions and symbol.data not in variables
        for symbol in free_symbols(argument)
    )
    usual = not moving and (shifted or not argument.has(Op.ADD, Op.FN, Op.DERIV))
    return usual != parser.other_reading("call")
