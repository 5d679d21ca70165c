"""A position in a list of tokens."""

from __future__ import annotations

from collections.abc import Sequence

from derive.notation.errors import ReadError
from derive.notation.lexing.tokens import Token
from derive.terms.operators import Op
from derive.terms.term import Term

OPENING = {
    "(": ")",
    "[": "]",
    "{": "}",
    "\\{": "\\}",
    "(|": "|)",
    "(‖": "‖)",
    "⌊": "⌋",
    "⌈": "⌉",
    "⟨": "⟩",
}
CLOSING = frozenset(OPENING.values())


def depth_change(token: Token) -> int:
    if token.kind == "sign":
        return (token.text in OPENING) - (token.text in CLOSING)
    return (token.kind == "begin") - (token.kind == "end")


class Cursor:
    def __init__(self, tokens: Sequence[Token]) -> None:
        self.tokens, self.position = tokens, 0
        last = tokens[-1].end if tokens else 0
        self._end = Token("end of text", "", last, last)

    def peek(self, ahead: int = 0) -> Token:
        index = self.position + ahead
        return self.tokens[index] if 0 <= index < len(self.tokens) else self._end

    def next(self) -> Token:
        token = self.peek()
        self.position += 1
        return token

    def sees(self, *texts: str) -> bool:
        token = self.peek()
        return token.text in texts and token.kind != "word"

    def accept(self, *texts: str) -> bool:
        found = self.sees(*texts)
        self.position += found
        return found

    def accept_script(self, text: str) -> bool:
        """Take one sign, with or without braces round it."""
        braced = [self.peek(ahead).text for ahead in range(3)] == ["{", text, "}"]
        self.position += 3 * braced
        return braced or self.accept(text)

    def expect(self, text: str) -> None:
        if not self.accept(text):
            raise self.error("expected", text)

    @property
    def done(self) -> bool:
        return self.position >= len(self.tokens)

    def error(self, key: str = "", detail: str = "") -> ReadError:
        token = self.peek()
        if not key:
            key = (
                "incomplete"
                if self.done
                else "unknown command"
                if token.kind == "command"
                else "unexpected"
            )
        return ReadError(key, detail or token.text.strip(), token.start, token.end)

    def group_end(self, position: int) -> int:
        """The position after the bracket that closes the one at `position`."""
        depth = 0
        for index in range(position, len(self.tokens)):
            depth += depth_change(self.tokens[index])
            if depth <= 0:
                return index + 1
        token = self.tokens[position]
        raise ReadError("unclosed", token.text, token.start, token.end)

    def take_group(self) -> Sequence[Token]:
        """The inside of the bracket here, or else the one token here."""
        if self.done:
            raise self.error()
        start, self.position = self.position, self.group_end(self.position)
        if self.position - start == 1:
            return self.tokens[start : self.position]
        first, last = self.tokens[start], self.tokens[self.position - 1]
        if first.kind == "sign" and last.text != OPENING[first.text]:
            raise ReadError("unclosed", first.text, first.start, first.end)
        return self.tokens[start + 1 : self.position - 1]

    def node(self, start: int, op: Op, *args: Term, data: str = "") -> Term:
        """A term that spans the tokens from `start` to here."""
        last = self.tokens[min(self.position, len(self.tokens)) - 1]
        first = self.tokens[start]
        return Term(op, args, data, (min(first.start, last.start), max(first.end, last.end)))

    def spanning(self, start: int, term: Term) -> Term:
        node = self.node(start, term.op, *term.args, data=term.data)
        return node.spelled(term.spelling) if term.spelling else node


def split(tokens: Sequence[Token], *separators: str) -> list[Sequence[Token]]:
    """The pieces between the separators that no bracket encloses."""
    pieces, start, depth = [], 0, 0
    for index, token in enumerate(tokens):
        depth += depth_change(token)
        if depth == 0 and token.kind == "sign" and token.text in separators:
            pieces.append(tokens[start:index])
            start = index + 1
    return [*pieces, tokens[start:]]
