"""A formula as clauses: chains of sides and relation signs, with the words and arrows between."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field

from derive.notation.context import Context, Hints
from derive.notation.errors import ReadError
from derive.notation.lexing.cleanup import prepare
from derive.notation.lexing.tokens import Token, refusal
from derive.notation.parsing import approaches
from derive.notation.parsing.builders import set_equation
from derive.notation.parsing.congruences import split_modulus
from derive.notation.parsing.cursor import Cursor, depth_change, split
from derive.notation.parsing.expressions import Parser
from derive.notation.parsing.pieces import WEAK_LINKS, Piece, pieces_of
from derive.notation.parsing.rows import flattened, is_relation
from derive.notation.parsing.sets import membership, read_set
from derive.notation.vocabulary import RELATION_SIGNS
from derive.terms.operators import Op
from derive.terms.term import ZERO, Span, Term, fn, make, minus


@dataclass
class Side:
    span: Span
    term: Term | None = None
    error: ReadError | None = None


@dataclass
class Sign:
    op: Op
    span: Span


@dataclass
class Clause:
    """`sides` has one more entry than `signs`. The first is empty if the chain continues another."""

    link: str  # to the clause before: implies, iff, or, and, comma, arrow, row, words, or none
    words: str = ""
    sides: list[Side] = field(default_factory=list)
    signs: list[Sign] = field(default_factory=list)
    aside: bool = False  # in brackets, as a condition or a remark


def read_clauses(
    text: str, context: Context, hints: Hints, latex: bool, offset: int = 0
) -> list[Clause]:
    reader, clauses = _Reader(context, hints, latex), []
    tokens = flattened(prepare(text, context, hints, latex, offset))
    of_sets = set_equation(tokens, " " * offset + text) if context.set_builders else []
    for piece in of_sets or pieces_of(tokens):
        if _is_aside(piece.tokens):
            clauses += [reader.clause(inner, aside=True) for inner in _inner_pieces(piece)]
        else:
            clauses.append(reader.clause(piece))
    return clauses


def _is_aside(tokens: Sequence[Token]) -> bool:
    if len(tokens) < 3 or tokens[0].text + tokens[-1].text not in ("()", "{}"):
        return False
    try:
        whole = Cursor(tokens).group_end(0) == len(tokens)
    except ReadError:
        return False
    return whole and len(split(tokens[1:-1], "→", *RELATION_SIGNS)) > 1


def _inner_pieces(aside: Piece) -> list[Piece]:
    first, *rest = pieces_of(aside.tokens[1:-1])
    link = aside.link if first.link in WEAK_LINKS else first.link
    return [
        each._replace(words=f"{aside.words} {each.words}")
        for each in (first._replace(link=link), *rest)
    ]


@dataclass
class _Reader:
    context: Context
    hints: Hints
    latex: bool

    def clause(self, piece: Piece, aside: bool = False) -> Clause:
        clause = Clause(piece.link, piece.words.strip(), aside=aside)
        if not piece.tokens:
            return clause
        tokens, modulus = split_modulus(piece.tokens)
        start = 0
        for position in _relation_positions(tokens):
            token = tokens[position]
            continues = position == 0
            side = self.side(tokens[start:position], token)
            clause.sides.append(Side((token.start, token.start)) if continues else side)
            clause.signs.append(Sign(RELATION_SIGNS[token.text], (token.start, token.end)))
            start = position + 1
        is_set = bool(clause.signs) and (
            clause.signs[-1].op == Op.IN or _names_the_solutions(tokens)
        )
        clause.sides.append(self.side(tokens[start:], tokens[-1], is_set))
        if modulus is not None:
            _reduce(clause, self.side(modulus, piece.tokens[-1]))
        return clause

    def side(self, tokens: Sequence[Token], near: Token, is_set: bool = False) -> Side:
        if not tokens:
            return Side(
                (near.end, near.end), error=ReadError("incomplete", "", near.start, near.end)
            )
        span = (min(token.start for token in tokens), max(token.end for token in tokens))
        try:
            if tokens[0].text == "_":
                return self._after_a_script(tokens)
            return Side(span, read_set(tokens, span, self.term) if is_set else self.term(tokens))
        except ReadError as error:
            return Side(span, error=error)

    def _after_a_script(self, tokens: Sequence[Token]) -> Side:
        """That of the relation sign before it."""
        cursor = Cursor(tokens)
        cursor.next()
        script = cursor.take_group()
        side = self.side(tokens[cursor.position :], tokens[cursor.position - 1])
        side.term = side.term and approaches.near(side.term, script or tokens[:1], self.term)
        return side

    def term(self, tokens: Sequence[Token]) -> Term:
        for token in tokens:
            if token.kind == "refused":
                raise refusal(token)
        return Parser(tokens, self.context, self.hints, self.latex).whole()


def _names_the_solutions(tokens: Sequence[Token]) -> bool:
    """S = {2; 3}, or S = ]0; 1]"""
    texts = [token.text for token in tokens]
    is_an_interval = (
        texts[2:3] in (["]"], ["["]) and texts[-1] in "[]" and (";" in texts or "∞" in texts)
    )
    is_listed = texts[2:3] == ["\\{"] or (
        texts[2:3] == ["{"] and texts[-1] == "}" and tokens[2].gap > 0
    )
    return texts[:2] == ["S", "="] and texts.count("=") == 1 and (is_an_interval or is_listed)


def _relation_positions(tokens: Sequence[Token]) -> list[int]:
    positions, depth = [], 0
    for position, token in enumerate(tokens):
        if depth == 0 and is_relation(token):
            positions.append(position)
            if token.text == "∈":
                break
        depth = max(depth + depth_change(token), 0)
    return positions


def _reduce(clause: Clause, modulus: Side) -> None:
    """Each side of a congruence as its remainder."""
    error = modulus.error
    if any(sign.op not in (Op.EQ, Op.NE) for sign in clause.signs):
        error = ReadError("unexpected", "mod", *modulus.span)
    is_whole = modulus.term is not None and modulus.term.data.isdigit()
    if is_whole and any(side.term and _divides(side.term) for side in clause.sides):
        error = ReadError("modular inverse", "", *modulus.span)
    for side in clause.sides:
        if side.term is not None and modulus.term is not None and error is None:
            side.term = Term(Op.FN, (side.term, modulus.term), "mod", side.span)
        elif side.term is not None:
            side.term, side.error = None, error


def _divides(term: Term) -> bool:
    return any(
        node.op is Op.DIV or (node.op is Op.POW and node.args[1].op is Op.NEG) for node in term
    )


def link_term(left: Term, op: Op, right: Term) -> Term:
    """One link of a chain as a relation that the kernel knows, where there is one."""
    left = left.args[0] if left.op is Op.NEAR else left  # that was for the link before
    if op == Op.IN:
        return membership(left, right)
    if op == Op.EQ and _names_its_variables(left, right):
        return make(Op.DEPENDS, left, *right.args[1:])
    if op == Op.EQ and _share_a_modulus(left, right):
        return make(Op.EQ, fn("mod", minus(left.args[0], right.args[0]), left.args[1]), ZERO)
    return make(op, left, right)


def _names_its_variables(left: Term, right: Term) -> bool:
    """r = r(t)"""
    calls = right.op == Op.CALL and right.args[0] == left
    return calls and all(argument.op == Op.SYM for argument in right.args[1:])


def _share_a_modulus(left: Term, right: Term) -> bool:
    remainders = all(side.op == Op.FN and side.data == "mod" for side in (left, right))
    return remainders and left.args[1] == right.args[1]
