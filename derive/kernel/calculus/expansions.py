"""Asymptotic expansions, Σ coefficient × scale + O(errors), and their arithmetic.

Each is exact for every value of the parameters: a coefficient may be zero, and two scales need
not be comparable. Only to find the leading term is anything asked of them.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import cmp_to_key
from typing import NamedTuple

from derive.kernel.algebra.polynomial import Quotient
from derive.kernel.calculus.scales import Scale, Scales

MOST_TERMS = 24


class Inconclusive(Exception):
    """What leads is hidden by an error term, or depends on a parameter."""


class Expansion(NamedTuple):
    terms: dict[Scale, Quotient]
    errors: tuple[Scale, ...] = ()

    @property
    def scales(self) -> list[Scale]:
        return [*self.terms, *self.errors]


class Leading(NamedTuple):
    """scale × (coefficient + rest), where the rest tends to 0."""

    scale: Scale
    coefficient: Quotient
    rest: Expansion


class Arithmetic:
    def __init__(self, scales: Scales) -> None:
        self.scales, self.algebra = scales, scales.algebra

    def constant(self, value: Quotient) -> Expansion:
        return Expansion({} if value.is_zero else {self.scales.unit: value})

    def bounded_by(self, scales: Iterable[Scale]) -> Expansion:
        return self._trimmed({}, scales)

    def total(self, parts: Sequence[Expansion]) -> Expansion:
        terms: dict[Scale, Quotient] = {}
        for part in parts:
            for scale, coefficient in part.terms.items():
                terms[scale] = terms[scale] + coefficient if scale in terms else coefficient
        return self._trimmed(terms, (error for part in parts for error in part.errors))

    def product(self, left: Expansion, right: Expansion) -> Expansion:
        self.algebra.budget.spend(1 + len(left.terms) * len(right.terms) // 16)
        times = self.scales.product
        errors = [times(error, scale) for error in left.errors for scale in right.scales]
        errors += [times(error, scale) for error in right.errors for scale in left.terms]
        errors = self._largest(errors)
        terms: dict[Scale, Quotient] = {}
        for first, a in left.terms.items():
            for second, b in right.terms.items():
                if not self._is_lost_in(scale := times(first, second), errors):
                    terms[scale] = terms[scale] + a * b if scale in terms else a * b
        return self._trimmed(terms, errors)

    def scaled(self, expansion: Expansion, factor: Quotient, by: Scale | None = None) -> Expansion:
        term = Expansion({} if factor.is_zero else {by or self.scales.unit: factor})
        return self.product(term, expansion)

    def power(self, base: Expansion, exponent: int) -> Expansion:
        if exponent == 1:
            return base
        half = self.power(base, exponent // 2)
        square = self.product(half, half)
        return self.product(square, base) if exponent % 2 else square

    def taylor(self, coefficients: Sequence[Quotient], small: Expansion) -> Expansion:
        """A smooth function of something that tends to 0, from its first Taylor coefficients."""
        result = self.bounded_by([self.scales.unit])
        for coefficient in reversed(coefficients):
            result = self.total([self.constant(coefficient), self.product(result, small)])
        return result

    def _is_lost_in(self, scale: Scale, errors: Iterable[Scale]) -> bool:
        return any(self.scales.compare(scale, error) in (-1, 0) for error in errors)

    def _largest(self, scales: Iterable[Scale]) -> list[Scale]:
        kept: list[Scale] = []
        for scale in dict.fromkeys(scales):
            if not self._is_lost_in(scale, kept):
                kept = [scale, *(other for other in kept if not self._is_lost_in(other, [scale]))]
        return kept

    def _trimmed(self, terms: dict[Scale, Quotient], errors: Iterable[Scale]) -> Expansion:
        largest = self._largest(errors)
        tidied = (
            (scale, self.algebra.tidy(coefficient))
            for scale, coefficient in terms.items()
            if not self._is_lost_in(scale, largest)
        )
        kept = {scale: coefficient for scale, coefficient in tidied if not coefficient.is_zero}
        if len(kept) <= MOST_TERMS:
            return Expansion(kept, tuple(largest))
        # Any term may be turned into an error, so the order need not be total.
        order = sorted(kept, key=cmp_to_key(self._decreasing))
        first = {scale: kept[scale] for scale in order[:MOST_TERMS]}
        return self._trimmed(first, [*largest, *order[MOST_TERMS:]])

    def _decreasing(self, left: Scale, right: Scale) -> int:
        return self.scales.compare(right, left) or 0

    def parted(self, expansion: Expansion) -> tuple[dict[Scale, Quotient], Quotient, Expansion]:
        """The terms that tend to ∞, the constant, and the rest: small terms and all errors."""
        scales, large, small = self.scales, {}, {}
        for scale, coefficient in expansion.terms.items():
            trend = scales.trend(scale)
            if trend == -1:
                small[scale] = coefficient
            elif trend != 0 and not scales.is_zero(coefficient):
                if trend is None:
                    raise Inconclusive
                large[scale] = coefficient
        constant = expansion.terms.get(scales.unit, self.algebra.zero)
        return large, constant, Expansion(small, expansion.errors)

    def is_small(self, expansion: Expansion) -> bool:
        return all(self.scales.trend(scale) == -1 for scale in expansion.scales)

    def around_limit(self, expansion: Expansion) -> tuple[Quotient, Expansion]:
        """Its finite limit, and what it differs from it by."""
        large, constant, rest = self.parted(expansion)
        if large or not self.is_small(rest):
            raise Inconclusive
        return constant, rest

    def leading(self, expansion: Expansion) -> Leading:
        """The coefficient is not known to be zero; whether it may be is for the caller to settle."""
        scales, terms = self.scales, dict(expansion.terms)
        while terms:
            scale = min(terms, key=cmp_to_key(self._decreasing))
            if scales.is_zero(terms[scale]):
                del terms[scale]
                continue
            remaining = Expansion(terms, expansion.errors)
            relative = self.scaled(remaining, self.algebra.one, scales.inverse(scale))
            coefficient, rest = self.around_limit(relative)
            if not scales.is_zero(coefficient):
                return Leading(scale, coefficient, rest)
            terms = {each: c for each, c in terms.items() if scales.compare(each, scale) != 0}
        raise Inconclusive
