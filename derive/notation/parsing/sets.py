"""Intervals and the usual sets of numbers, and what it says to belong to one."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence

from derive.notation.errors import ReadError
from derive.notation.lexing.tokens import Token, text_at
from derive.notation.parsing.cursor import depth_change, split
from derive.terms.operators import Op
from derive.terms.term import INFINITY, ZERO, Span, Term, fn, joined, make

_DOUBLE_STRUCK = str.maketrans("ℕℤℝℂℚ", "NZRCQ")
_WITHOUT_ZERO = re.compile(r"(\\setminus|\\backslash|-|∖)\\\{0\\\}")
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


def read_set(tokens: Sequence[Token], span: Span, read: Callable[[Sequence[Token]], Term]) -> Term:
    if name := _name_of(tokens):
        return Term(Op.SET, data=name, span=span)
    if len(tokens) > 2 and tokens[0].text.lstrip("\\") + tokens[-1].text.lstrip("\\") == "{}":
        items = split(tokens[1:-1], ";")
        items = items if len(items) > 1 else split(tokens[1:-1], ",")
        if all(items) and not any(token.text in ("…", "|", ":", "∈", "=") for token in tokens):
            return Term(Op.SET, tuple(map(read, items)), "{}", span)
    if tokens and interval_end(tokens, 0) == len(tokens):
        ends = split(tokens[1:-1], ";")
        ends = ends if len(ends) == 2 else split(tokens[1:-1], ",")
        if len(ends) == 2 and all(ends):
            low, high = map(read, ends)
            closed = f"{int(tokens[0].text == '[')}{int(tokens[-1].text == ']')}"
            if _is_bound(low, make(Op.NEG, INFINITY)) and _is_bound(high, INFINITY):
                return Term(Op.INTERVAL, (low, high), closed, span)
    raise ReadError("set", "", *span)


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
        return joined(Op.OR, [make(Op.EQ, element, each) for each in whole.args])
    usual = whole.op == Op.SET and re.fullmatch(r"[NZR][*+-]*|C\*?", whole.data)
    if not usual or element.op != Op.SYM:
        return make(Op.IN, element, whole)
    name, marks = whole.data[0], whole.data[1:] + "+" * (whole.data[0] == "N")
    facts = [make(_KINDS[name], element)] if name in _KINDS else []
    signs = (("+", Op.GE), ("-", Op.LE), ("*", Op.NE))
    facts += [make(op, element, ZERO) for mark, op in signs if mark in marks]
    return joined(Op.AND, facts or [make(Op.EQ, fn("im", element), ZERO)])


def _within(element: Term, interval: Term) -> Term:
    low, high = interval.args
    pairs = zip(interval.args, interval.data, ((low, element), (element, high)), strict=True)
    bounds = [
        make(Op.LE if closed == "1" else Op.LT, *pair)
        for end, closed, pair in pairs
        if INFINITY not in end
    ]
    return joined(Op.AND, bounds or [make(Op.EQ, element, element)])
