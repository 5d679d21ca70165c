"""A text made from the author's, which remembers where each of its pieces comes from."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Iterable
from itertools import accumulate
from typing import NamedTuple

from derive.terms.term import Span


class Piece(NamedTuple):
    text: str
    start: int  # in the author's text
    end: int


class Translation:
    def __init__(self, pieces: Iterable[Piece]) -> None:
        self._pieces = [piece for piece in pieces if piece.text] or [Piece("", 0, 0)]
        self._starts = [0, *accumulate(len(piece.text) for piece in self._pieces[:-1])]
        self.text = "".join(piece.text for piece in self._pieces)

    def _origin(self, offset: int) -> Span:
        """Of one character: itself if it was copied, and else all of its piece."""
        index = bisect_right(self._starts, offset) - 1
        text, start, end = self._pieces[index]
        own = start + offset - self._starts[index]
        return (own, own + 1) if len(text) == end - start else (start, end)

    def origin(self, span: Span) -> Span:
        start, end = self._origin(span[0])[0], self._origin(max(span[1] - 1, span[0]))[1]
        return start, max(start, end) if span[1] > span[0] else start
