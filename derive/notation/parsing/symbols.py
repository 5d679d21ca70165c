"""Symbols with their accents, subscripts, primes and arguments."""

from __future__ import annotations

import re

from derive.notation.context import Clue
from derive.notation.doubts import Doubt
from derive.notation.errors import MAX_ORDER
from derive.notation.lexing.tokens import WIDE
from derive.notation.parsing import calls
from derive.notation.parsing.base import BaseParser
from derive.notation.parsing.cursor import Cursor
from derive.notation.parsing.labels import AXES, IJK, label, renamed, transposition, vector
from derive.notation.vocabulary import ACCENTS, DOTS, SCRIPT_LETTER, VECTOR_STYLES
from derive.terms.building import basis
from derive.terms.operators import Op
from derive.terms.term import (
    EULER,
    IMAGINARY,
    PI,
    ZERO,
    Term,
    fn,
    free_symbols,
    function_of,
    is_symbol,
    make,
    number,
    sym,
)

_ONLY_VARIABLES = frozenset("xtθzqsr")  # (z³)′ is in z, but (u³)′ in x
_ONLY_FUNCTIONS = frozenset("uvwyfg")
_SCRIPTS = frozenset({"mathcal", "mathscr", "mathbb", "mathfrak"})
_DECORATIONS = frozenset({*ACCENTS, *DOTS, *VECTOR_STYLES, *_SCRIPTS, "triangle"})


def sees_symbol(cursor: Cursor, ahead: int = 0) -> bool:
    token = cursor.peek(ahead)
    if token.kind == "command":
        return token.text[1:] in _DECORATIONS
    return token.kind in ("letter", "name", "word", "upright") or token.text == "∠"


def sees_vector(cursor: Cursor, ahead: int = 0) -> bool:
    token = cursor.peek(ahead)
    return token.kind == "command" and token.text[1:] in (*VECTOR_STYLES, "hat")


_AFTER_A_BARE_SYMBOL = frozenset(["", *"+-*/=()"])  # the commonest case, which needs no closer look


def read(parser: BaseParser) -> Term | None:
    start = parser.position
    return finish(parser, start, bare(parser)) if sees_symbol(parser) else None


def bare(parser: BaseParser) -> Term:
    """A symbol with its accents, before any subscript."""
    start, token = parser.position, parser.next()
    if token.text in ("∠", "\\triangle"):
        name = ""
        while parser.peek().kind in ("letter", "name", "number") and (
            not name or not parser.peek().gap
        ):
            name += parser.next().text
        is_a_phase = name[:1].isdigit() and (len(name) > 1 or parser.sees("^", "°"))  # 5∠90°
        if not name or is_a_phase:
            parser.position = start
            raise parser.error()
        return parser.node(
            start, Op.SYM, data=("∠" if token.text == "∠" else "△") + min(name, name[::-1])
        )
    if token.kind == "command":
        return _decorated(parser, start, token.text[1:])
    if token.kind == "upright" and token.text != "d" and not parser.sees("_"):
        return parser.spanning(start, EULER if token.text == "e" else IMAGINARY.spelled(token.text))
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
        and _is_increment(parser, name)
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


def _is_increment(parser: BaseParser, letter: str) -> bool:
    """δt is one symbol, unless δ also stands alone."""
    if letter not in parser.context.variables:
        return True
    return (letter == "Δ") != parser.other_reading(Doubt.INCREMENT)


def _decorated(parser: BaseParser, start: int, style: str) -> Term:
    if parser.sees("{"):
        tokens = parser.take_group()
        word = "".join(token.text for token in tokens)
        if (
            style in (*VECTOR_STYLES, "overline", "widehat")
            and len(word) > 1
            and word.rstrip("'").replace("'", "").isalpha()
            and word.isupper()
        ):
            parser.hints.clues.add(Clue.POINTS)
            return parser.spanning(start, _of_points(word, style))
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


def _of_points(points: str, style: str) -> Term:
    """A vector, an angle, or a length that may be signed."""
    if style in VECTOR_STYLES:
        return Term(Op.VEC, data=points)
    if style == "widehat":
        return sym("∠" + min(points, points[::-1]))
    return sym(points[0] + ACCENTS[style] + points[1:])


def _styled(parser: BaseParser, base: Term, style: str) -> Term:
    if base.op is Op.DERIV:
        return base.with_args((_styled(parser, base.args[0], style), *base.args[1:]))
    if style in VECTOR_STYLES:
        return _as_vector(parser, base)
    if style in ("bar", "overline") and _is_conjugate(parser, base.data if is_symbol(base) else ""):
        return fn("conj", base)
    if style == "hat" and (unit_vector := _unit_vector(parser, base)):
        return unit_vector
    if is_symbol(base):
        mark = SCRIPT_LETTER if style in _SCRIPTS else ACCENTS[style]
        return Term(base.op, data=base.data[0] + mark + base.data[1:])
    if style in ("bar", "overline"):
        return fn("mean", base)
    if style == "underline":
        return base
    raise parser.error("unexpected", "\\" + style)


def _is_conjugate(parser: BaseParser, name: str) -> bool:
    parser.hints.barred.add(name)
    context = parser.context
    return (context.conjugates or bool(context.imaginary)) != parser.other_reading(Doubt.CONJUGATE)


def _as_vector(parser: BaseParser, base: Term) -> Term:
    if base == sym("i"):
        parser.hints.clues.add(Clue.IJK)
    if base.op is Op.SYM:
        return vector(parser, base.data)
    if base == ZERO:
        return make(Op.COLUMN, base, base, base)
    if base == IMAGINARY:
        return basis("x")
    if base.has(Op.VEC, Op.BASIS) or not free_symbols(base):  # a number in bold type
        return base
    return fn("vector", base)


def _unit_vector(parser: BaseParser, base: Term) -> Term | None:
    if base.op is Op.BASIS:
        return base
    if not is_symbol(base):
        return None
    letter, rest = base.data[0], base.data[1:]
    if (axis := (AXES | IJK).get(base.data)) and not parser.sees("_"):
        return basis(axis)
    if letter in "eu":
        return vector(parser, base.data)
    return vector(parser, letter + ACCENTS["hat"] + rest) if letter in "rn" else None


def subscripted(parser: BaseParser, start: int, term: Term) -> Term:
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
    return parser.spanning(start, renamed(parser, term, "_" + text))


def count_primes(parser: BaseParser) -> int:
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


def prime_variable(parser: BaseParser, term: Term) -> Term:
    context, symbols = parser.context, free_symbols(term)
    for symbol in symbols:
        declared = context.functions.get(symbol.data, ())
        if name := (declared[0] if len(declared) == 1 else "") or context.prime_variables.get(
            symbol.data
        ):
            return sym(name)
    only, *others = symbols or [ZERO]
    may_be_its_own = bool(term.args and symbols) and not others and only.data not in context.derived
    if may_be_its_own and only.data not in _ONLY_FUNCTIONS:
        if only.data in _ONLY_VARIABLES or parser.other_reading(Doubt.VARIABLE):
            return only
    return sym(context.prime_variable)


def _is_an_angle(parser: BaseParser, name: str) -> bool:
    """The x of x°, or the A of sin A°. The P of P° is a standard pressure."""
    spellings = (token.text.lstrip("\\") for token in parser.tokens)
    return name in tuple("xyθαβφϕ") or any(each in ("sin", "cos", "tan") for each in spellings)


def _superscript_label(parser: BaseParser, name: str) -> str:
    """w^*, p^{(0)} and E^{\\text{max}} are names, not powers."""
    if not parser.sees("^") or parser.peek(1).kind == "end of text":
        return ""
    end = parser.group_end(parser.position + 1)
    if transposition(parser.tokens[parser.position + 1 : end]):
        return ""
    tokens = [
        token for token in parser.tokens[parser.position + 1 : end] if token.text not in ("{", "}")
    ]
    text = label(tokens)
    braced = parser.peek(1).text == "{"
    ordinal = parser.latex and braced and len(tokens) == 3 and text[0] + text[-1] == "()"
    if ordinal and name not in parser.context.derived and parser.other_reading(Doubt.EXPONENT):
        return ""
    starred = text == "*" and not _is_conjugate(parser, name)
    signed = text in ("+", "-") and braced
    if (
        starred
        or ordinal
        or signed
        or (len(tokens) == 1 and tokens[0].kind == "word")
        or (text == "°" and not _is_an_angle(parser, name))
    ):
        parser.position = end
        return text
    return ""


def finish(parser: BaseParser, start: int, term: Term) -> Term:
    """The symbol with what follows it: subscript, primes, label and arguments."""
    primes = 0
    if parser.peek().text not in _AFTER_A_BARE_SYMBOL:
        primes = count_primes(parser) if term.op is not Op.CONST else 0
        _put_subscript_first(parser)
        term = subscripted(parser, start, term)
        primes += count_primes(parser) if term.op is not Op.CONST else 0
    if not is_symbol(function_of(term)):
        return term
    term = _with_superscript(parser, start, term, primes)
    name = function_of(term).data
    if term.op is Op.SYM and (constant := _constant(parser, name)):
        return parser.spanning(start, constant)
    if call := calls.read(parser, start, term, name):
        return call
    if not parser.sees("("):
        parser.hints.variables.add(name)
    if not _stands_like_a_unit(parser, start):
        parser.hints.quantities.add(name)
    return term


def _put_subscript_first(parser: BaseParser) -> None:
    """x^2_0 is x_0^2."""
    exponent = parser.peek(1)
    if not parser.sees("^") or exponent.kind == "end of text":
        return
    tokens, here = parser.tokens, parser.position
    after = parser.group_end(here + 1) if parser.latex or exponent.kind == "number" else len(tokens)
    if after < len(tokens) and tokens[after].text == "_":
        end = parser.group_end(after + 1) if after + 1 < len(tokens) else after + 1
        parser.tokens = [*tokens[:here], *tokens[after:end], *tokens[here:after], *tokens[end:]]


def _with_superscript(parser: BaseParser, start: int, term: Term, primes: int) -> Term:
    """Primes and labels: a derivative, or part of the name."""
    base, hints = function_of(term), parser.hints
    is_derived = base.data in parser.context.derived
    text = "" if base.data in ("e", "π") else _superscript_label(parser, base.data)
    order = int(text[1:-1]) if re.fullmatch(r"\([1-9]\d?\)", text) else 0
    if order:
        hints.ordinals.add(base.data)
    if is_derived and 0 < order <= MAX_ORDER:
        primes += order
    elif text:
        term = parser.spanning(start, renamed(parser, term, "^" + text))
    if not primes:
        return term
    hints.primes[base.data] = max(primes, hints.primes.get(base.data, 0))
    if not is_derived:
        return parser.spanning(start, renamed(parser, term, "'" * primes))
    variable = prime_variable(parser, base)
    return parser.node(start, Op.DERIV, term, variable, number(primes), data="prime")


def _constant(parser: BaseParser, name: str) -> Term | None:
    if name == "π":
        return PI
    if name in parser.context.imaginary:
        return IMAGINARY.spelled(name)
    return EULER if name == "e" and parser.context.euler else None


def _stands_like_a_unit(parser: BaseParser, start: int) -> bool:
    """Whether the letter is in a run that follows a number after a space, and ends the operand."""
    tokens, first, last = parser.tokens, start, start
    while first and not tokens[first].gap and tokens[first - 1].kind == "letter":
        first -= 1
    while last + 1 < len(tokens) and tokens[last + 1].kind == "letter" and not tokens[last + 1].gap:
        last += 1
    following, *next_two = (parser.peek(last + n - parser.position) for n in (1, 2, 3))
    is_number, has_letter = (
        next_two[0].kind == "number",
        next_two[1].kind in ("letter", "name", "word"),
    )
    if following.text in ("+", "-") and is_number and not has_letter:  # 2 N + 3
        return False
    is_after_a_number = first > 0 and tokens[first - 1].kind == "number" and bool(tokens[first].gap)
    return is_after_a_number and following.kind in ("sign", "end of text") and following.text != "("
