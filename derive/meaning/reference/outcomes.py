"""The ways in which a term fails to have a value, and what a statement can come to."""

from __future__ import annotations

from enum import Enum, auto


class NoValue(Exception):
    """The term has no value that the evaluator can give."""


class Undefined(NoValue):
    """The term means nothing at this point."""


class Infinite(Undefined):
    """A limit of +∞ or -∞: no number, but it can be compared with one."""

    def __init__(self, sign: int) -> None:
        super().__init__(sign)
        self.sign = sign


class Unclear(NoValue):
    """The evaluator cannot tell: nothing converges, or it is too close to call."""


class Truth(Enum):
    TRUE = auto()
    FALSE = auto()
    UNDEFINED = auto()
    UNCLEAR = auto()


class Work:
    """A count of the evaluations that are left. Past it, everything is unclear."""

    def __init__(self, allowed: int) -> None:
        self.left = allowed
        self.corners = 0  # roots and moduli of zero met so far: no derivative is taken across one

    def spend(self) -> None:
        self.left -= 1
        if self.left < 0:
            raise Unclear("out of work")
