"""Intervals and the usual sets of numbers, and what it says to belong to one."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from itertools import pairwise

from derive.notation.errors import ReadError
from derive.notation.lexing.tokens import Token, text_at
from derive.notation.parsing.cursor import depth_change, split
from derive.terms.operators import EMPTY, FAMILY, INVERTIBLE, MATRICES, UNION, WITHOUT, Op
from derive.terms.term import (
    INFINITY,
    MINUS_INFINITY,
    ZERO,
    Span,
    Term,
    fn,
    is_symbol,
    joined,
    make,
    number,
    sym,
)

_DOUBLE_STRUCK = str.maketrans("ℕℤℝℂℚ", "NZRCQ")
_WITHOUT_ZERO = re.compile(r"(\\setminus|\\backslash|-|∖)\\\{0\\\}")
_MINUS = ("\\setminus", "\\backslash", "-", "∖")
_SQUARE_MATRICES = re.compile(r"(?:M|GL)_([1-9a-z])(?:\([RCK]\))?|[RC]\^([1-9a-z])×\2")
Read = Callable[[Sequence[Token]], Term]
_KINDS = {"N": Op.INTEGER, "Z": Op.INTEGER, "C": Op.COMPLEX}


def interval_end(tokens: Sequence[Token], start: int) -> int:
    """The position after an interval such as ]0, 1], or `start` if none is there."""
    depth = 0
    if text_at(tokens, start) in ("[", "]", "("):
        for position in range(start + 1, len(tokens)):
            if depth == 0 and tokens[position].text in ("[", "]", ")"):
                return position + 1
            depth += depth_change(tokens[position])
    return start


def read_set(tokens: Sequence[Token], span: Span, read: Read) -> Term:
    if len(parts := _united(tokens)) > 1:
        return Term(Op.SET, tuple(read_set(each, span, read) for each in parts), UNION, span)
    if "".join(token.text for token in tokens) in (EMPTY, "\\{\\}"):
        return Term(Op.SET, data=EMPTY, span=span)
    if name := _name_of(tokens):
        return Term(Op.SET, data=name, span=span)
    for form in (_matrices, _complement, _family, _listed, _interval):
        if tokens and (found := form(tokens, read)):
            return Term(found.op, found.args, found.data, span)
    raise ReadError("set", "", *span)


def _united(tokens: Sequence[Token]) -> list[Sequence[Token]]:
    cuts = [-1, *(place for place, token in enumerate(tokens) if token.text == "∪"), len(tokens)]
    return [tokens[start + 1 : end] for start, end in pairwise(cuts)]


def _inside_braces(tokens: Sequence[Token]) -> Sequence[Token]:
    are_braces = tokens[0].text.lstrip("\\") + tokens[-1].text.lstrip("\\") == "{}"
    return tokens[1:-1] if are_braces else ()


def _listed(tokens: Sequence[Token], read: Read) -> Term | None:
    inside = _inside_braces(tokens)
    items = split(inside, ";")
    items = items if len(items) > 1 else split(inside, ",")
    if not all(items) or any(token.text in ("…", "|", ":", "∈", "=") for token in tokens):
        return None
    return Term(Op.SET, tuple(map(read, items)), "{}")


def _interval(tokens: Sequence[Token], read: Read) -> Term | None:
    ends = split(tokens[1:-1], ";")
    ends = ends if len(ends) == 2 else split(tokens[1:-1], ",")
    if interval_end(tokens, 0) != len(tokens) or len(ends) != 2 or not all(ends):
        return None
    low, high = map(read, ends)
    closed = f"{int(tokens[0].text == '[')}{int(tokens[-1].text == ']')}"
    are_bounds = _is_bound(low, MINUS_INFINITY) and _is_bound(high, INFINITY)
    return Term(Op.INTERVAL, (low, high), closed) if are_bounds else None


def _complement(tokens: Sequence[Token], read: Read) -> Term | None:
    """ℝ without a few numbers."""
    place = next((at for at, token in enumerate(tokens[:-1]) if token.text in _MINUS), 0)
    removed = _listed(tokens[place + 1 :], read) if _name_of(tokens[:place]) == "R" else None
    return removed and Term(Op.SET, removed.args, WITHOUT)


def _family(tokens: Sequence[Token], read: Read) -> Term | None:
    """{a + kπ, k ∈ ℤ}, or a + πℤ."""
    inside = _inside_braces(tokens)
    if place := next((at for at, token in enumerate(inside) if token.text == "∈"), 0):
        is_over_the_integers = _name_of(inside[place + 1 :]) == "Z" and place > 2
        if is_over_the_integers and inside[place - 2].text in (",", ";", "|", ":", "/", "\\mid"):
            listed = _listed([tokens[0], *inside[: place - 2], tokens[-1]], read)
            return listed and Term(Op.SET, (read([inside[place - 1]]), *listed.args), FAMILY)
    place = next((at for at, token in enumerate(tokens) if token.text in ("\\mathbb", "ℤ")), 0)
    if place and _name_of(tokens[place:]) == "Z" and "π" in (token.text for token in tokens):
        counter = tokens[place]._replace(kind="letter", text="k′")
        return Term(Op.SET, (sym("k′"), read([*tokens[:place], counter])), FAMILY)
    return None


def _matrices(tokens: Sequence[Token], _: Read) -> Term | None:
    text = "".join(
        t.text for t in tokens if t.text not in ("{", "}") and not t.text.startswith("\\math")
    )
    text = text.translate(_DOUBLE_STRUCK)
    if not (match := _SQUARE_MATRICES.fullmatch(text)):
        return None
    size, field = match[1] or match[2], "C" if "C" in text or "K" in text else "R"
    parts = number(int(size)) if size.isdigit() else sym(size), Term(Op.SET, data=field)
    return Term(Op.SET, parts, INVERTIBLE if text.startswith("GL") else MATRICES)


def _is_bound(end: Term, infinite: Term) -> bool:
    return end == infinite or INFINITY not in end


def _name_of(tokens: Sequence[Token]) -> str | None:
    texts = [
        token.text for token in tokens if token.text not in ("{", "}", "\\mathbb", "\\mathbf", "\\")
    ]
    if not texts or tokens[0].text == "C":  # a plain C is as often a curve
        return None
    name = texts[0].lstrip("\\").translate(_DOUBLE_STRUCK)
    marks = "".join(sorted(re.sub("[_^]", "", _WITHOUT_ZERO.sub("*", "".join(texts[1:])))))
    known = name in ("N", "Z", "R", "C", "Q") and re.fullmatch(r"\*?[+-]?|\d|n", marks)
    return name + marks if known else None


def membership(element: Term, whole: Term) -> Term:
    """`element` ∈ `whole` as relations that the kernel knows, where there are some."""
    if whole.op == Op.INTERVAL:
        return _within(element, whole)
    if whole.op is Op.SET and whole.args:
        return _member_of_parts(element, whole)
    usual = whole.op == Op.SET and re.fullmatch(r"[NZR][*+-]*|C\*?", whole.data)
    if not usual or element.op != Op.SYM:
        return make(Op.IN, element, whole)
    name, marks = whole.data[0], whole.data[1:] + "+" * (whole.data[0] == "N")
    facts = [make(_KINDS[name], element)] if name in _KINDS else []
    signs = (("+", Op.GE), ("-", Op.LE), ("*", Op.NE))
    facts += [make(op, element, ZERO) for mark, op in signs if mark in marks]
    return joined(Op.AND, facts or [make(Op.EQ, fn("im", element), ZERO)])


def _member_of_parts(element: Term, whole: Term) -> Term:
    first, *rest = whole.args
    if whole.data == UNION:
        return joined(Op.OR, [membership(element, each) for each in whole.args])
    if whole.data == WITHOUT:
        return joined(Op.AND, [make(Op.NE, element, each) for each in whole.args])
    if whole.data in (MATRICES, INVERTIBLE):
        square = Term(Op.SQUARE if is_symbol(element) else Op.IN, (element, first), rest[0].data)
        return (
            make(Op.AND, square, make(Op.NE, fn("det", element), ZERO))
            if whole.data == INVERTIBLE
            else square
        )
    if whole.data == FAMILY:
        options = joined(Op.OR, [make(Op.EQ, element, each) for each in rest])
        return make(Op.EXISTS, make(Op.INTEGER, first), options)
    return joined(Op.OR, [make(Op.EQ, element, each) for each in whole.args])


def _within(element: Term, interval: Term) -> Term:
    low, high = interval.args
    pairs = zip(interval.args, interval.data, ((low, element), (element, high)), strict=True)
    bounds = [
        make(Op.LE if closed == "1" else Op.LT, *pair)
        for end, closed, pair in pairs
        if INFINITY not in end
    ]
    return joined(Op.AND, bounds or [make(Op.EQ, element, element)])
