"""Where a formula falls into clauses: at arrows, commas, words, rows and wide gaps."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from derive.notation.lexing.tokens import QUAD, Token, kind_at, refused, text_at
from derive.notation.parsing.cursor import depth_change
from derive.notation.parsing.prose import ends_operand, is_prose, is_unit_word
from derive.notation.parsing.rows import (
    ROW_BREAK,
    SYSTEM_BREAK,
    is_infix,
    is_relation,
    row_continues,
)
from derive.notation.parsing.sets import interval_end
from derive.notation.vocabulary import AND_WORDS, OR_WORDS, RELATION_SIGNS, VECTOR_STYLES

_LINKS = {"⇒": "implies", "⇔": "iff", ",": "comma", ";": "comma", "→": "arrow", "∨": "or"}
_BREAKS = (ROW_BREAK, SYSTEM_BREAK)
_GAP = "gap"  # a comma before a relation; before a bare number, no list of solutions
WEAK_LINKS = ("", "comma", "row", "words", _GAP)


class Piece(NamedTuple):
    link: str
    words: str
    tokens: list[Token]


def pieces_of(tokens: Sequence[Token]) -> list[Piece]:
    """The tokens of each clause, with the link and the words before it."""
    return _Cutter(tokens).pieces()


class _Cutter:
    def __init__(self, tokens: Sequence[Token]) -> None:
        self.tokens, self.position, self.depth = tokens, 0, 0
        self.found: list[Piece] = []
        self.link = self.words = ""
        self.current: list[Token] = []

    def pieces(self) -> list[Piece]:
        while self.position < len(self.tokens):
            token = self.tokens[self.position]
            self.position += 1
            if self.depth > 0:
                self._inside_brackets(token)
            elif token.kind == "word":
                self._word(token)
            else:
                _SIGN_RULES.get(token.text, _Cutter._operand)(self, token)
        self._finish()
        if self.link in ("implies", "iff", "arrow", "or") or self.words.strip(" ."):
            self.found.append(Piece(self.link, self.words, []))
        return self.found

    @property
    def following(self) -> Token | None:
        position = self.position
        while text_at(self.tokens, position) == "&":
            position += 1
        return self.tokens[position] if position < len(self.tokens) else None

    @property
    def after_operand(self) -> bool:
        return bool(self.current) and ends_operand(self.current[-1])

    @property
    def has_relation(self) -> bool:
        return any(map(is_relation, self.current))

    def _ahead(self) -> list[str]:
        """The signs from here to the next link."""
        end = self.position
        while text_at(self.tokens, end) not in ("", *_LINKS, *_BREAKS):
            end += 1
        return [token.text for token in self.tokens[self.position : end] if token.kind == "sign"]

    def _finish(self) -> None:
        asks = False
        while self.current and self.current[-1].text in (".", "?"):
            asks |= self.current.pop().text == "?"
        if self.current:
            link = self.link if self.link != _GAP else "comma" if self.has_relation else "row"
            self.found.append(Piece(link, self.words, self.current))
            self.link, self.words, self.current = "", "", []
        self.words += "?" * asks

    def _close(self, link: str, words: str = "") -> None:
        self._finish()
        if self.link in WEAK_LINKS or link in ("implies", "iff"):
            self.link = link
        self.words += words

    def _operand(self, token: Token) -> None:
        stands_apart = token.gap >= QUAD and self.after_operand and not is_infix(token)
        attached = token.text in ("\\pmod", "\\mod", " mod ") or is_unit_word(token)
        modulus = token.text == "(" and text_at(self.tokens, self.position).strip() == "mod"
        if stands_apart and self.has_relation and not (attached or modulus):
            self._close(_GAP)
        self.depth = max(self.depth + depth_change(token), 0)
        self.current.append(token)

    def _inside_brackets(self, token: Token) -> None:
        if token.text == "∈":
            self._membership(token)
            return
        self.depth += depth_change(token)
        if token.text not in ("&", *_BREAKS) or any(each.kind == "begin" for each in self.current):
            self.current.append(token)
        elif token.text != "&" and self.after_operand and not is_infix(self.following):
            self.current.append(token)  # no product: the parser refuses it

    def _word(self, token: Token) -> None:
        if token.text.strip() == "mod" and self.after_operand:
            self.current.append(token._replace(text=" mod "))
        elif not is_prose(token, self.current[-1] if self.current else None, self.following):
            self._operand(
                token._replace(text=token.text.rstrip()) if is_unit_word(token) else token
            )
        else:
            self._prose(token)

    def _prose(self, token: Token) -> None:
        if self.after_operand and is_relation(self.following):  # 5 dozen = 60
            self.words += token.text
            self.current.append(refused("word in a formula", token.text.strip(), token, token))
        else:
            word = " ".join(token.text.lower().strip(" ,.;:").split())
            link = "or" if word in OR_WORDS else "and" if word in AND_WORDS else "words"
            self._close(link, token.text)

    def _bracket(self, token: Token) -> None:
        """Words alone in brackets after a formula are a remark, not a factor."""
        alone = (
            kind_at(self.tokens, self.position) == "word"
            and text_at(self.tokens, self.position + 1) == ")"
        )
        if alone and self.after_operand and (token.gap or self.current[-1].kind == "number"):
            word = self.tokens[self.position]
            self.position += 2
            self._prose(word._replace(text=f" ({word.text.strip()}) "))
        else:
            self._operand(token)

    def _closing_bracket(self, token: Token) -> None:
        """It may close one that words opened; the parser refuses any other."""
        words = "".join(piece.words for piece in self.found) + self.words
        if words.count("(") > words.count(")"):
            self._close("words", ")")
        else:
            self._operand(token)

    def _link(self, token: Token) -> None:
        if token.text != "," or not is_relation(self.following):
            self._close(_LINKS[token.text])

    def _colon(self, token: Token) -> None:
        if self.after_operand and self._is_ratio(token):
            self.current.append(refused("ratio", "", token, token))
        else:
            self._close(_GAP)

    def _is_ratio(self, colon: Token) -> bool:
        """As against the colon after a label, a function's name or a condition."""
        following, ahead = self.following, self._ahead()
        if following is None or kind_at(self.tokens, self.position) in ("word", "begin"):
            return False
        relations = [token.text for token in self.current if is_relation(token)]
        if relations:
            punctuates = following.gap > colon.gap
            return (relations[-1] in ("=", "≈") and not punctuates) or not _has_relation(ahead)
        numeric = self.current[-1].kind in ("number", "refused")
        return numeric or ":" in ahead or (not following.gap and _has_relation(ahead))

    def _wedge(self, token: Token) -> None:
        """Between two statements about numbers it is `and`, not a cross product."""
        ahead = self._ahead()
        signs = {*ahead, *(each.text for each in self.current)}
        scalar = (
            not signs.isdisjoint("<>≤≥≠")
            or kind_at(self.current, len(self.current) - 1) == "number"
        )
        vectors = any(
            each.kind == "command" and each.text[1:] in (*VECTOR_STYLES, "hat")
            for each in self.tokens
        )
        if self.has_relation and _has_relation(ahead) and scalar and not vectors:
            self._close("and")
        else:
            self._operand(token)

    def _row_break(self, token: Token) -> None:
        if not row_continues(self.current, self.tokens[self.position :]):
            self._close("and" if token.text == SYSTEM_BREAK else "row")
        elif is_relation(self.following):
            while len(self.current) > 1 and self.current[-1].text in (",", "."):
                self.current.pop()

    def _column_break(self, _: Token) -> None:
        doubled = text_at(self.tokens, self.position) == "&"
        ahead = self._ahead()
        # In a &= b & -c &= d the minus opens an equation of its own.
        new_pair = (
            ahead[:1] == ["-"] and "&" in ahead and _has_relation(ahead[ahead.index("&") :][:2])
        )
        continues = is_relation(self.following) or (
            is_infix(self.following) and not (doubled or new_pair)
        )
        if self.after_operand and self.has_relation and not continues:
            self._close(_GAP)

    def _full_stop(self, token: Token) -> None:
        following = self.following
        if (
            following is None
            or (following.kind == "word" and not is_unit_word(following))
            or following.gap >= QUAD
            or following.text in _BREAKS
        ):
            self._close("words", ".")
        else:
            self._operand(token)

    def _for_all(self, _: Token) -> None:
        self._close("words", " for ")

    def _exists(self, _: Token) -> None:
        self._close("words", " for some ")

    def _membership(self, token: Token) -> None:
        end = interval_end(self.tokens, self.position)
        while text_at(self.tokens, end) == "∪":
            end = interval_end(self.tokens, end + 1)
        self.current += [token, *self.tokens[self.position : end]]
        self.position = end


def _has_relation(signs: Sequence[str]) -> bool:
    return any(sign in RELATION_SIGNS for sign in signs)


_SIGN_RULES = dict.fromkeys(_LINKS, _Cutter._link) | {
    "(": _Cutter._bracket,
    ")": _Cutter._closing_bracket,
    ":": _Cutter._colon,
    "∧": _Cutter._wedge,
    ROW_BREAK: _Cutter._row_break,
    SYSTEM_BREAK: _Cutter._row_break,
    "&": _Cutter._column_break,
    ".": _Cutter._full_stop,
    "\\forall": _Cutter._for_all,
    "\\exists": _Cutter._exists,
    "∈": _Cutter._membership,
}
