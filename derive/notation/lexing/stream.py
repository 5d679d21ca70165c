"""Tokens on their way through the rules that take layout out."""

from __future__ import annotations

from collections.abc import Sequence

from derive.notation.lexing.tokens import TIGHT, Token, argument, text_at

_TWO_ARGUMENTS = ("\\frac", "\\binom")


class Stream:
    def __init__(self, tokens: list[Token], latex: bool) -> None:
        self.tokens, self.position, self.latex = tokens, 0, latex
        self.result: list[Token] = []
        self.opened: list[tuple[str, int]] = []  # each \left bracket, and its place in the result
        self.currency = ""
        self._gap = TIGHT

    def peek(self, ahead: int = 0) -> str:
        return text_at(self.tokens, self.position + ahead)

    def accept(self, text: str) -> bool:
        found = self.peek() == text
        self.position += found
        return found

    def take_argument(self) -> list[Token]:
        inside, self.position = argument(self.tokens, self.position)
        return inside

    @property
    def last_taken(self) -> Token:
        return self.tokens[self.position - 1]

    def put_back(self, tokens: Sequence[Token]) -> None:
        self.tokens[self.position : self.position] = tokens

    def widen(self, gap: int) -> None:
        self._gap = max(self._gap, gap)

    def emit(self, token: Token) -> None:
        self.result.append(token._replace(gap=self._gap) if self._gap > token.gap else token)
        self._gap = TIGHT

    def emitted(self, back: int = 1) -> str:
        return text_at(self.result, len(self.result) - back)

    def awaits_argument(self) -> bool:
        """Whether what comes next is a script, or the argument of a command."""
        if not self.result:
            return False
        last = self.result[-1]
        if last.text in ("^", "_") or last.kind == "command":
            return True
        if last.text == "]":
            return self._before_group("[", "]") == "\\sqrt"
        before = self._before_group("{", "}") if last.text == "}" else self.emitted(2)
        return before in _TWO_ARGUMENTS and last.text != "{"

    def _before_group(self, opening: str, closing: str) -> str:
        depth = 0
        for back, token in enumerate(reversed(self.result), 1):
            depth += (token.text == closing) - (token.text == opening)
            if depth == 0:
                return self.emitted(back + 1)
        return ""
