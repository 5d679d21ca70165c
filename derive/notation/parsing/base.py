"""What the readers of symbols, functions, units and calculus may ask of the parser."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import Self

from derive.notation.context import Context, Hints
from derive.notation.doubts import Doubt
from derive.notation.errors import MAX_NESTING, ReadError
from derive.notation.lexing.tokens import Token
from derive.notation.parsing.cursor import Cursor
from derive.terms.term import Term


class BaseParser(Cursor, ABC):
    def __init__(
        self, tokens: Sequence[Token], context: Context, hints: Hints, latex: bool, depth: int = 0
    ) -> None:
        super().__init__(tokens)
        self.context, self.hints, self.latex, self.depth = context, hints, latex, depth
        self.in_integral, self.is_outermost = False, depth == 0
        self.open_bars: list[str] = []
        self._read: dict[tuple[tuple[Token, ...], bool], Term] = {}

    def inner(self, tokens: Sequence[Token]) -> Self:
        parser = type(self)(tokens, self.context, self.hints, self.latex, self.depth + 1)
        parser.in_integral = self.in_integral
        return parser

    def read(self, tokens: Sequence[Token]) -> Term:
        if not tokens:
            raise ReadError("incomplete", "", self.peek(-1).start, self.peek(-1).end)
        # A bracket after a letter is read twice, as an argument and as a factor.
        key = (tuple(tokens), self.in_integral)
        if key not in self._read:
            self._read[key] = self.inner(tokens).whole()
        return self._read[key]

    def other_reading(self, doubt: Doubt, even: bool = False) -> bool:
        self.hints.doubts.note(doubt, even)
        return doubt in self.context.choices

    def descend(self) -> None:
        self.depth += 1
        if self.depth > MAX_NESTING:
            raise self.error("limit", f"{MAX_NESTING} levels of nesting")

    @abstractmethod
    def whole(self) -> Term:
        """All the tokens, as one expression."""

    @abstractmethod
    def sum(self) -> Term: ...

    @abstractmethod
    def signed(self, tight: bool = False) -> Term:
        """A summand; with `tight`, only as far as no sign of product or quotient is written."""

    @abstractmethod
    def product_from(self, start: int, left: Term) -> Term:
        """The product or quotient that `left` begins."""

    @abstractmethod
    def juxtaposed(self) -> Term: ...

    @abstractmethod
    def power(self) -> Term: ...

    @abstractmethod
    def primary(self) -> Term: ...

    @abstractmethod
    def script(self) -> Term:
        """An exponent or a bound: a group, or one signed operand."""

    @abstractmethod
    def starts_factor(self) -> bool: ...

    def argument(self) -> Term:
        """TeX's argument: a group, or one token."""
        if self.sees("{") or self.peek().kind != "command":
            return self.read(self.take_group())
        return self.primary()
