"""A formula as clauses: chains of sides and relation signs, with the words and arrows between."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from derive.notation.context import Context, Hints
from derive.notation.errors import ReadError
from derive.notation.lexing.cleanup import prepare
from derive.notation.lexing.tokens import QUAD, Token
from derive.notation.lexing.unit_text import unit_of
from derive.notation.parsing.cursor import CLOSING, Cursor, depth_change, split
from derive.notation.parsing.expressions import Parser
from derive.notation.vocabulary import AND_WORDS, LOOSE_RELATIONS, OR_WORDS, RELATION_OPS
from derive.terms.operators import Op
from derive.terms.term import INFINITY, ZERO, Span, Term, joined, make, minus

_ROWS = frozenset(
    {
        "aligned",
        "align",
        "alignat",
        "alignedat",
        "split",
        "gathered",
        "gather",
        "eqnarray",
        "equation",
        "multline",
        "array",
        "flalign",
    }
)
_LINKS = {
    "⇒": "implies",
    "⇔": "iff",
    ",": "comma",
    ";": "comma",
    ":": "comma",
    "→": "arrow",
    "∨": "or",
}
_OPERATORS = frozenset({"+", "-", "±", "∓", "*", "×", "·", "/", "^", "_", "∧", "÷"})
_RELATIONS = RELATION_OPS | LOOSE_RELATIONS


@dataclass
class Side:
    span: Span
    term: Term | None = None
    error: ReadError | None = None


@dataclass
class Sign:
    op: Op
    span: Span
    defines: bool = False  # ≡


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
    tokens = _flattened(prepare(text, context, hints, latex, offset))
    clauses = []
    for link, words, piece in _pieces(tokens):
        aside = _is_aside(piece)
        for position, (inner_link, inner_words, inner) in enumerate(
            _pieces(piece[1:-1]) if aside else [(link, words, piece)]
        ):
            clause = Clause(
                link if position == 0 else inner_link,
                (words + " " + inner_words if aside else words).strip(),
                aside=aside,
            )
            _fill(clause, inner, context, hints, latex)
            clauses.append(clause)
    return clauses


def _is_relation(token: Token) -> bool:
    return token.kind == "sign" and token.text in _RELATIONS


def _is_aside(tokens: Sequence[Token]) -> bool:
    if (
        len(tokens) < 3
        or tokens[0].text not in ("(", "{")
        or len(split(tokens[1:-1], *_RELATIONS)) < 2
    ):
        return False
    try:
        return Cursor(tokens).group_end(0) == len(tokens)
    except ReadError:
        return False


def _flattened(tokens: list[Token]) -> list[Token]:
    """Without the environments that only lay rows out, and the brace of a system."""
    result: list[Token] = []
    stack: list[bool] = []
    system = False
    for token in tokens:
        if token.kind == "begin":
            starts = (
                not result
                or result[-1].text in ("⇒", "⇔", "\\\\", "&", ":")
                or result[-1].kind == "word"
            )
            braced = (
                bool(result)
                and result[-1].text == "\\{"
                and not any(map(_is_relation, result[-2:]))
            )
            layout = (token.text in _ROWS and (token.text != "array" or starts or braced)) or (
                token.text.endswith("cases") and starts
            )
            stack.append(layout)
            if layout:
                if braced:
                    result.pop()
                if braced or token.text.endswith("cases"):
                    system = True
                continue
        elif (token.kind == "end" and stack and stack.pop()) or (
            system and token.text == "\\}" and not stack
        ):
            continue
        result.append(
            token._replace(text="\\\\&")
            if system and token.text == "\\\\" and all(stack)
            else token
        )
    return result


def _ends_operand(token: Token) -> bool:
    return (
        token.kind in ("letter", "name", "number", "word", "upright", "end")
        or token.text in CLOSING
        or token.text in ("'", "!", "∞", "°", "%", "|", "‖", "…")
    )


def _pieces(tokens: Sequence[Token]) -> list[tuple[str, str, list[Token]]]:
    """The tokens of each clause, with the link and the words before it."""
    pieces: list[tuple[str, str, list[Token]]] = []
    link, words, current, depth = "", "", list[Token](), 0

    def close(next_link: str, next_words: str = "") -> None:
        nonlocal link, words, current
        while current and (
            current[-1].text in (".", "?")
            or (
                current[-1].text == ")"
                and sum(map(depth_change, current)) < 0
                and "∈" not in (t.text for t in current)
            )
        ):
            current.pop()
        if current:
            pieces.append((link, words, current))
            link, words, current = "", "", []
        if link in ("", "comma", "row", "words") or next_link in ("implies", "iff"):
            link = next_link
        words += next_words

    for position, token in enumerate(tokens):
        rest = (tokens[index] for index in range(position + 1, len(tokens)))
        following = next((each for each in rest if each.text != "&"), None)
        after_operand = bool(current) and _ends_operand(current[-1])
        continues = (
            following is not None
            and following.kind == "sign"
            and (following.text in _OPERATORS or _is_relation(following))
        )
        if (
            any(each.text == "∈" for each in current[-12:])
            and token.text in ("[", "]", "(", ")", ",", ";")
            and depth == 0
            and _in_interval(current, token)
        ):
            current.append(token)
        elif depth > 0:
            depth += depth_change(token)
            if token.text not in ("&", "\\\\") or any(each.kind == "begin" for each in current):
                current.append(token)
        elif (
            token.kind == "sign"
            and token.text in _LINKS
            and not (token.text == ":" and after_operand and current[-1].kind == "number")
        ):
            if token.text != "," or not (following is not None and _is_relation(following)):
                close(_LINKS[token.text])
        elif token.text in ("\\\\", "\\\\&"):
            if not _row_continues(current, tokens[position + 1 :]):
                close("and" if token.text == "\\\\&" else "row")
        elif token.text == "&" and token.kind == "sign":
            doubled = position + 1 < len(tokens) and tokens[position + 1].text == "&"
            if (
                after_operand
                and any(map(_is_relation, current))
                and (
                    not continues
                    or (doubled and following is not None and not _is_relation(following))
                )
            ):
                close("comma")
        elif token.kind == "word" and _is_prose(token, current, following):
            word = " ".join(token.text.lower().strip(" ,.;:").split())
            if not (after_operand and following is not None and _is_relation(following)):
                close(
                    "or" if word in OR_WORDS else "and" if word in AND_WORDS else "words",
                    token.text,
                )
        elif (
            token.text == "."
            and token.kind == "sign"
            and (
                following is None
                or (following.kind == "word" and not unit_of(following.text))
                or following.gap >= QUAD
                or following.text in ("\\\\", "\\\\&")
            )
        ):
            close("words", ".")
        elif token.text in ("\\forall", "\\exists"):
            close("words", " for ")
        else:
            if (
                token.gap >= QUAD
                and after_operand
                and not (token.kind == "sign" and (token.text in _OPERATORS or _is_relation(token)))
                and token.text not in ("\\pmod", "\\mod")
                and any(map(_is_relation, current))
                and not (token.kind == "word" and unit_of(token.text))
            ):
                close("comma")
            depth = max(depth + depth_change(token), 0)
            current.append(token)
    close("")
    if link in ("implies", "iff") or words.strip(" ."):
        pieces.append((link, words, []))
    return pieces


def _in_interval(current: list[Token], token: Token) -> bool:
    """Intervals such as ]0, 1] have unbalanced brackets."""
    start = max(index for index, each in enumerate(current) if each.text == "∈")
    brackets = [each.text for each in current[start + 1 :] if each.text in ("[", "]", "(", ")")]
    if token.text in (",", ";"):
        return len(brackets) % 2 == 1
    return True


def _row_continues(current: list[Token], rest: Sequence[Token]) -> bool:
    row = [token for token in split(rest, "\\\\", "\\\\&")[0] if token.text != "&"]
    if not current or not row:
        return False
    if _is_relation(row[0]):
        while current[-1].text in (",", ".") and len(current) > 1:
            current.pop()
        return True
    if current[-1].kind == "sign" and (current[-1].text in _OPERATORS or _is_relation(current[-1])):
        return True
    whole = len(split(row, *_RELATIONS)) > 1 and any(map(_is_relation, current))
    return (
        row[0].kind == "sign" and row[0].text in _OPERATORS and not (row[0].text == "-" and whole)
    )


def _is_prose(token: Token, current: list[Token], following: Token | None) -> bool:
    """Words between formulas, as against a unit or a quantity's name."""
    text = token.text.strip()
    if text.lower().strip(",") in OR_WORDS | AND_WORDS:
        return True
    before = current[-1] if current else None
    if (
        before is not None
        and before.kind == "sign"
        and (before.text in _OPERATORS or _is_relation(before))
    ):
        return False
    if (
        before is not None
        and unit_of(text) is not None
        and (before.kind in ("number", "word") or before.text in ("}", ")", "μ", "°", "π", "."))
    ):
        return False
    if before is not None and _ends_operand(before):
        spaced = token.text != text or token.gap >= QUAD or " " in text or not text.isalnum()
        return spaced or before.kind == "number"
    if before is not None:
        return False
    operand = (
        following is not None
        and following.kind == "sign"
        and (
            _is_relation(following)
            or following.text in _OPERATORS - {"-"}
            or (following.text in ("(", "-") and token.text == text and text.isalnum())
        )
    )
    return not operand


def _fill(clause: Clause, tokens: list[Token], context: Context, hints: Hints, latex: bool) -> None:
    modulus = None
    marks = [at for at, token in enumerate(tokens) if token.text in ("\\pmod", "\\mod")]
    if marks:
        modulus = _side(tokens[marks[-1] + 1 :], tokens[marks[-1]], context, hints, latex)
        tokens = [t for at, t in enumerate(tokens[: marks[-1]])]
    start, depth = 0, 0
    for index, token in enumerate(tokens):
        if (
            depth == 0
            and _is_relation(token)
            and not (clause.signs and clause.signs[-1].op == Op.IN)
        ):
            clause.sides.append(
                _side(tokens[start:index], token, context, hints, latex, optional=not clause.signs)
            )
            clause.signs.append(
                Sign(_RELATIONS[token.text], (token.start, token.end), token.text == "≡")
            )
            start = index + 1
        depth = max(depth + depth_change(token), 0)
    if not tokens:
        return
    if clause.signs and clause.signs[-1].op == Op.IN:
        clause.sides.append(_set(tokens[start:], tokens[-1], context, hints, latex))
    else:
        clause.sides.append(_side(tokens[start:], tokens[-1], context, hints, latex))
    if modulus is not None:
        for side in clause.sides:
            if side.term is not None:
                side.term = modulus.term and Term(
                    Op.FN, (side.term, modulus.term), "mod", side.span
                )
                side.error = modulus.error
        for sign in clause.signs:
            sign.defines = False


def _side(
    tokens: Sequence[Token],
    near: Token,
    context: Context,
    hints: Hints,
    latex: bool,
    optional: bool = False,
) -> Side:
    if not tokens:
        error = None if optional else ReadError("incomplete", "", near.start, near.end)
        return Side((near.start, near.start) if optional else (near.end, near.end), error=error)
    span = (min(token.start for token in tokens), max(token.end for token in tokens))
    try:
        return Side(span, Parser(tokens, context, hints, latex).whole())
    except ReadError as error:
        return Side(span, error=error)


def _set(tokens: Sequence[Token], near: Token, context: Context, hints: Hints, latex: bool) -> Side:
    """An interval, or one of the usual sets of numbers."""
    texts = [token.text for token in tokens if token.text not in ("{", "}")]
    span = (tokens[0].start if tokens else near.end, near.end)
    letters = [text for text in texts if text not in ("\\mathbb", "\\mathbf", "\\")]
    name = letters[0].lstrip("\\").translate(str.maketrans("ℕℤℝℂℚ", "NZRCQ")) if letters else ""
    if name in ("N", "Z", "R", "C", "Q"):
        marks = re.sub(r"(\\setminus|\\backslash|-)\\\{0\\\}", "*", "".join(letters[1:]))
        marks = "".join(sorted(marks.replace("^", "").replace("_", "")))
        if re.fullmatch(r"\*?[+-]?|\d|n", marks):
            return Side(span, Term(Op.SET, data=name + marks, span=span))
    if len(texts) >= 5 and texts[0] in "[](" and texts[-1] in "[])":
        ends = split(tokens[1:-1], ";")
        ends = ends if len(ends) == 2 else split(tokens[1:-1], ",")
        sides = [_side(end, near, context, hints, latex) for end in ends]
        bounds = tuple(side.term for side in sides if side.term is not None)
        if len(bounds) == len(ends) == 2:
            return Side(
                span,
                Term(Op.INTERVAL, bounds, f"{int(texts[0] == '[')}{int(texts[-1] == ']')}", span),
            )
    return Side(span, error=ReadError("set", "", *span))


def link_term(left: Term, op: Op, right: Term) -> Term:
    """One link of a chain as a relation that the kernel knows, where there is one."""
    if (
        op == Op.EQ
        and right.op == Op.CALL
        and right.args[0] == left
        and all(a.op == Op.SYM for a in right.args[1:])
    ):
        return make(Op.DEPENDS, left, *right.args[1:])
    if (
        op == Op.EQ
        and left.op == right.op == Op.FN
        and left.data == right.data == "mod"
        and left.args[1] == right.args[1]
    ):
        return make(
            Op.EQ, Term(Op.FN, (minus(left.args[0], right.args[0]), left.args[1]), "mod"), ZERO
        )
    if op == Op.IN and right.op == Op.INTERVAL:
        low, high = right.args
        bounds = (
            [make(Op.LE if right.data[0] == "1" else Op.LT, low, left)]
            if not low.has(Op.CONST) or INFINITY not in low
            else []
        )
        bounds += (
            [make(Op.LE if right.data[1] == "1" else Op.LT, left, high)]
            if INFINITY not in high
            else []
        )
        return joined(Op.AND, bounds) if bounds else make(Op.EQ, left, left)
    if op == Op.IN and left.op == Op.SYM and re.fullmatch(r"[NZRC][*+-]*", right.data):
        facts = (
            [make(Op.INTEGER, left)]
            if right.data[0] in "NZ"
            else [make(Op.COMPLEX, left)]
            if right.data[0] == "C"
            else []
        )
        signs = [make(Op.GE, left, ZERO)] if right.data[0] == "N" or "+" in right.data else []
        signs += [make(Op.LE, left, ZERO)] if "-" in right.data else []
        return joined(
            Op.AND,
            [*facts, *signs, *([make(Op.NE, left, ZERO)] if "*" in right.data else [])]
            or [make(Op.EQ, Term(Op.FN, (left,), "im"), ZERO)],
        )
    return make(op, left, right)
