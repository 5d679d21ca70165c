"""Every limit on the kernel's work.

Verdicts depend on work counted, so they are the same on any machine and under any load. The
clock is only a backstop, for work that a library does not count.
"""

from __future__ import annotations

import time
from collections.abc import Iterator
from contextlib import contextmanager
from math import comb
from typing import Any

from derive.kernel.judgement import GiveUp
from derive.kernel.reasons import Reason

# What an effort of 1 allows. An operation is about a third of a millisecond on an idle core.
MAX_OPERATIONS = 6_000
MAX_BISECTIONS = 100
LONG_SOLVER_TRY = 250_000  # in z3's resources
BACKSTOP_SECONDS = 30.0
SHORTEST_BACKSTOP = 10.0

# How much of each kind of work makes one operation.
TERMS_HANDLED = 40  # one at a time, in Python
TERMS_FACTORED = 8
TERMS_MULTIPLIED = 3_000  # in pairs, by FLINT
SOLVER_RESOURCES = 300  # as z3 counts them

# Sizes that no effort lifts.
SHORT_SOLVER_TRY = 25_000
MAX_TERMS = 20_000
MAX_PRODUCT = 4_000_000
MAX_DEGREE = 2_000
MAX_BITS = 200_000
MAX_WRITTEN_BITS = 14_000  # Python refuses to print more than 4,300 digits
RING_SIZES = (10, 16, 32, 64, 160, 320)


class Budget:
    """The work allowed for one step. Once overdrawn or late, it stays so."""

    def __init__(self, effort: float = 1.0) -> None:
        """An effort of 1 is what one step of `decide` is allowed."""
        self.effort = effort
        self.allowance = MAX_OPERATIONS * effort
        self.operations = 0.0
        self.deadline = time.monotonic() + max(BACKSTOP_SECONDS * effort, SHORTEST_BACKSTOP)
        self.is_late = False
        self._bisections = 0

    @property
    def seconds_left(self) -> float:
        return self.deadline - time.monotonic()

    @property
    def is_brief(self) -> bool:
        """Whether to skip the searches that seldom pay."""
        return self.effort < 0.5

    def spend(self, units: float = 1) -> None:
        """Count so many operations."""
        self.operations += units
        if self.operations > self.allowance or self.is_late or time.monotonic() > self.deadline:
            self.check_clock()
            self.check()

    def allows_bisection(self) -> bool:
        """Bisections only look for points, so they may not use up what a proof needs."""
        self._bisections += 1
        return bool(self._bisections <= MAX_BISECTIONS * self.effort**1.5)

    def check(self) -> None:
        """Give up if a limit was reached, even if that was caught on the way here."""
        if self.is_late:
            raise GiveUp(Reason.TIME)
        if self.operations > self.allowance:
            raise GiveUp(Reason.LIMIT, "work for one step")

    def check_clock(self) -> None:
        if self.is_late or time.monotonic() > self.deadline:
            self.is_late = True
            raise GiveUp(Reason.TIME)

    @contextmanager
    def refining(self, allowance: float) -> Iterator[None]:
        """Work that only improves an answer. If its own allowance runs out, it is dropped."""
        saved = self.allowance, self.operations, self._bisections
        self.allowance, self.operations, self._bisections = allowance, 0, 0
        try:
            yield
        except GiveUp as failure:
            if failure.reason is Reason.TIME:
                raise
        finally:
            self.allowance, self.operations, self._bisections = saved

    @contextmanager
    def paused(self) -> Iterator[None]:
        """Loading a library is not the step's work: a verdict must not depend on it."""
        start = time.monotonic()
        try:
            yield
        finally:
            self.deadline += time.monotonic() - start


def product(left: Any, right: Any) -> Any:
    """Multiply two polynomials. FLINT cannot be interrupted, so the size is estimated first."""
    if right.is_one():
        return left
    if left.is_one():
        return right
    pairs = len(left) * len(right)
    if pairs > MAX_PRODUCT:
        raise GiveUp(Reason.LIMIT, f"{MAX_TERMS} terms")
    result = left * right
    if pairs > MAX_TERMS and len(result) > MAX_TERMS:
        raise GiveUp(Reason.LIMIT, f"{MAX_TERMS} terms")
    # The first and last coefficients grow under any repeated product.
    if pairs and result.coefficient(0).height_bits() > MAX_BITS:
        raise GiveUp(Reason.LIMIT, f"numbers of {MAX_BITS} bits")
    if pairs > 1 and result.coefficient(len(result) - 1).height_bits() > MAX_BITS:
        raise GiveUp(Reason.LIMIT, f"numbers of {MAX_BITS} bits")
    return result


def power_fits(poly: Any, exponent: int) -> bool:
    if exponent <= 1 or poly.is_zero() or poly.is_one():
        return True
    bits = max(int(coefficient.height_bits()) for coefficient in poly.coeffs()) - 1
    if (bits + len(poly) - 1) * exponent > MAX_BITS:
        return False
    degree = int(poly.total_degree()) * exponent
    if degree > MAX_DEGREE:
        return False
    if len(poly) == 1:
        return True
    variables = sum(1 for each in poly.degrees() if each)
    terms = min(comb(len(poly) + exponent - 1, exponent), comb(degree + variables, variables))
    return terms <= MAX_TERMS


def power(poly: Any, exponent: int) -> Any:
    if not power_fits(poly, exponent):
        raise GiveUp(Reason.LIMIT, f"{MAX_TERMS} terms, degree {MAX_DEGREE}")
    return poly if exponent == 1 else poly**exponent
