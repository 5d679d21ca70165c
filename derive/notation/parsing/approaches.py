"""Where an asymptotic relation holds: the x → 0 under its sign."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from derive.notation.errors import ReadError
from derive.notation.lexing.tokens import Token
from derive.notation.parsing.cursor import split
from derive.notation.parsing.labels import label, without_side
from derive.terms.operators import Op
from derive.terms.term import Term, free_symbols


def near(body: Term, script: Sequence[Token], read: Callable[[Sequence[Token]], Term]) -> Term:
    """With a point alone, the variable is the body's usual one."""
    *variable, point = split(script, "→")
    bare = without_side(point)
    symbols = list(free_symbols(body))
    usual = symbols if len(symbols) == 1 else [each for each in symbols if each.data in "xnt"]
    variables = list(map(read, variable)) or usual
    if len(variables) != 1 or not bare:
        raise ReadError("expected", "x → a", script[0].start, script[-1].end)
    side = label(point[len(bare) :]).lstrip("^")
    return Term(Op.NEAR, (body, variables[0], read(bare)), side, body.span)
