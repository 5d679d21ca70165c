"""The name of a symbol: its subscript and marks, and the names of the basis."""

from __future__ import annotations

from collections.abc import Sequence

from derive.notation.lexing.tokens import Token
from derive.notation.parsing.base import BaseParser
from derive.terms.building import basis
from derive.terms.operators import Op
from derive.terms.term import Term, sym

AXES = {"x": "x", "y": "y", "z": "z", "r": "r", "θ": "θ"}


IJK = {"i": "x", "j": "y", "k": "z"}


_TRANSPOSITIONS = dict.fromkeys(("top", "intercal", "⊤"), "transpose") | dict.fromkeys(
    ("dagger", "dag", "†"), "adjoint"
)


def vector(parser: BaseParser, name: str) -> Term:
    letter, _, axis = name.partition("_")
    if letter in ("e", "u") and axis in AXES:
        return basis(axis).spelled(name)
    if parser.context.ijk and name in IJK:
        return basis(IJK[name]).spelled(name)
    return Term(Op.VEC, data=name)


def renamed(parser: BaseParser, term: Term, suffix: str) -> Term:
    if term.op in (Op.DERIV, Op.FN):
        return term.with_args((renamed(parser, term.args[0], suffix), *term.args[1:]))
    if term.op not in (Op.SYM, Op.VEC):
        raise parser.error("unexpected", suffix[0])
    return vector(parser, term.data + suffix) if term.op == Op.VEC else sym(term.data + suffix)


def label(tokens: Sequence[Token]) -> str:
    parts = (token.text.strip() for token in tokens if token.text not in ("{", "}"))
    kept = (part.lstrip("\\") for part in parts if not part.startswith(("\\math", "\\{", "\\}")))
    return "".join(kept).replace("_", "")


def without_side(tokens: Sequence[Token]) -> Sequence[Token]:
    """0⁺ is 0, approached from one side."""
    texts = [token.text for token in tokens]
    if len(texts) > 1 and texts[-1] in ("+", "-") and tokens[-2].kind in ("number", "letter"):
        return tokens[:-1]
    if texts[-2:] in (["^", "+"], ["^", "-"]):
        return tokens[:-2]
    return tokens[:-4] if texts[-4:] in (["^", "{", "+", "}"], ["^", "{", "-", "}"]) else tokens


def transposition(script: Sequence[Token]) -> str:
    """The function that a raised ⊤, † or upright T stands for."""
    is_upright = any(token.kind == "word" for token in script)
    marks = _TRANSPOSITIONS | ({"T": "transpose", "t": "transpose"} if is_upright else {})
    return marks.get(label(script), "")
