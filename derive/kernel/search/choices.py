"""The values that a search tries: small enough to check by hand, and the same on every run."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import chain
from typing import Any

from flint import arb, fmpq

from derive.kernel.algebra.balls import Number
from derive.kernel.algebra.polynomial import (
    Rational,
)


def _fractions(text: str) -> list[Rational]:
    return [fmpq(word) for word in text.split()]


SMALL_VALUES = _fractions("1 2 3")
POSITIVE_VALUES = _fractions("2 3 1/2 1 5 4 1/3 3/2 7 1/4 10")
ANY_VALUES = [fmpq(0), *POSITIVE_VALUES[:6], *(-size for size in POSITIVE_VALUES[:6])]
_ACUTE = [fmpq(0), fmpq(1, 3), fmpq(1, 2), fmpq(1, 6)]
_TURNS = [fmpq(n, 6) for n in (0, 2, 3, 4, 6, 8, 9, -2, -3, 12)]
Choice = tuple[Number, Rational | None]  # with its multiple of π, if it is such an angle


class Dice:
    """A fixed sequence of choices, the same under every version of Python."""

    def __init__(self) -> None:
        self.state = 7

    def below(self, bound: int) -> int:
        self.state = (self.state * 1103515245 + 12345) % 2**31
        return (self.state >> 12) % bound

    def shuffle(self, items: list[Any]) -> None:
        items.sort(key=lambda _: self.below(1000))

    def angles(self, pool: list[Rational]) -> Iterator[Choice]:
        if pool is SMALL_VALUES or self.below(2):
            angles = _TURNS if pool is ANY_VALUES else _ACUTE
            turns = angles[self.below(len(angles))]
            yield arb.pi() * turns if turns else turns, turns
        yield from self.values(pool)

    def values(self, pool: list[Rational]) -> Iterator[Choice]:
        first = self.below(len(pool))
        for value in chain(pool[first:], pool[:first], POSITIVE_VALUES, ANY_VALUES):
            yield value, None
