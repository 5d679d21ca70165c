"""The range of a sum's index."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple

from derive.kernel.algebra.polynomial import NONNEGATIVE, Quotient
from derive.kernel.algebra.ring import Algebra, Atom
from derive.kernel.algebra.signs import follows
from derive.kernel.calculus.derivatives import evaluated_aside


class Indices(NamedTuple):
    algebra: Algebra
    k: Atom
    low: Quotient
    high: Quotient | None  # None for a series

    @contextmanager
    def entered(self, beyond: int = 0) -> Iterator[None]:
        """Suppose that k is in the range, or at most so far beyond its end."""
        algebra, k = self.algebra, self.k.value
        with algebra.aside():
            algebra.assume((k - self.low).has_sign(NONNEGATIVE))
            if follows(algebra, self.low.has_sign(NONNEGATIVE)):
                algebra.assume(k.has_sign(NONNEGATIVE))
            if self.high is not None:
                algebra.assume((self.high + algebra.constant(beyond) - k).has_sign(NONNEGATIVE))
            yield

    def at(self, formula: Quotient, index: Quotient) -> Quotient:
        return evaluated_aside(self.algebra, formula, {self.k: index})
