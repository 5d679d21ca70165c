"""Boxes, colours, braces and labels: seen through, unless they change the meaning."""

from __future__ import annotations

from collections.abc import Sequence

from derive.notation.errors import ReadError
from derive.notation.lexing.stream import Stream
from derive.notation.lexing.tokens import SPACED, TIGHT, Token, kind_at, refused, spelling
from derive.notation.vocabulary import RELATION_OPS, RELATION_SIGNS, SIGNS, by_spelling

_ACCENTS = by_spelling({
    "\\vec": "→ \\rightharpoonup", "\\dot": ". ·", "\\ddot": ".. ··", "\\bar": "- _",
    "\\tilde": "∼", "\\hat": "∧",
})  # fmt: skip
_WITH_LIMITS = frozenset({"\\lim", "\\max", "\\min", "∑", "∏", "∫"})
_TEXT = frozenset({"\\text", "\\textrm", "\\mathrm", "\\mbox", "\\textit", "\\eqref", "\\ref"})
_ORDERS = ("o", "O", "\\mathcalO")
_ARROWS = frozenset({"⇒", "⇔", "→"})


def _signs(tokens: Sequence[Token]) -> list[str]:
    return [
        SIGNS.get(token.text, token.text) for token in tokens if token.text not in ("{", "}", "$")
    ]


def braced(tokens: Sequence[Token], first: Token, last: Token) -> list[Token]:
    return [
        first._replace(kind="sign", text="{"),
        *tokens,
        last._replace(kind="sign", text="}", gap=TIGHT),
    ]


def _show(stream: Stream, token: Token, inside: Sequence[Token]) -> None:
    """Decoration is no bracket: a \\textcolor{red}{+ b} is a sum."""
    inside = [each for each in inside if each.text != "$"]
    if kind_at(stream.tokens, stream.position) == "digit":  # \cancel{6}3 is not 63
        stream.tokens[stream.position] = stream.tokens[stream.position]._replace(gap=SPACED)
    stream.put_back(
        braced(inside, token, stream.last_taken) if stream.awaits_argument() else inside
    )
    stream.widen(max(token.gap, SPACED))


def wrapper(stream: Stream, token: Token) -> None:
    _show(stream, token, stream.take_argument())


def coloured(stream: Stream, token: Token) -> None:
    stream.take_argument()
    wrapper(stream, token)


def labelled_brace(stream: Stream, token: Token) -> None:
    inside = stream.take_argument()
    if stream.accept("_") or stream.accept("^"):
        stream.take_argument()
    _show(stream, token, inside)


def cancelled(stream: Stream, token: Token) -> None:
    inside = stream.take_argument()
    if stream.peek() in ("^", "_") and all(each.kind == "digit" for each in inside):
        # The script is what is left of the number, not its power.
        stream.emit(refused("replaced", token.text, token, stream.last_taken))
    _show(stream, token, inside)


def replaced(stream: Stream, token: Token) -> None:
    stream.take_argument()
    stream.take_argument()
    stream.emit(refused("replaced", token.text, token, stream.last_taken))


def stacked(stream: Stream, token: Token) -> None:
    """\\overset, \\underset and \\stackrel: an accent, a bound, a remark or a condition."""
    label, base = stream.take_argument(), stream.take_argument()
    marks, sign, below = _signs(label), "".join(_signs(base)), token.text == "\\underset"
    is_remark = not marks or not _TEXT.isdisjoint(marks[:2])
    is_an_approach = "→" in marks or (below and marks[-1:] in (["0"], ["∞"]))
    if (sign in ("=", "≈", "∼") or sign in _ORDERS) and is_an_approach:
        script = token._replace(kind="sign", text="_", gap=TIGHT)
        stream.put_back([*base, script, *braced(label, script, stream.last_taken)])
    elif sign in RELATION_SIGNS or sign in _ARROWS:
        conditional = any(mark in RELATION_SIGNS or mark in ("→", "?") for mark in marks)
        decided = sign in RELATION_OPS or sign in ("⇒", "⇔")
        if decided and (conditional or (below and not is_remark)):
            raise ReadError("label", spelling(label).strip(), token.start, stream.last_taken.end)
        _show(stream, token, base)
    elif sign in _WITH_LIMITS:
        script = token._replace(kind="sign", text="_" if below else "^", gap=TIGHT)
        stream.put_back([*base, script, *braced(label, script, stream.last_taken)])
    elif not below and "".join(marks) in _ACCENTS:
        accent = token._replace(text=_ACCENTS["".join(marks)])
        stream.put_back([accent, *braced(base, token._replace(gap=TIGHT), stream.last_taken)])
    elif is_remark:
        _show(stream, token, base)
    else:
        stream.emit(refused("label", spelling(label).strip(), token, stream.last_taken))
