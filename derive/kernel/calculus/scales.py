"""Orders of magnitude as h → 0⁺, such as h², e^(-a/h) and ln(1/h), and how they compare.

A scale is exp(Σ rate × base). A rate is free of h. A base tends to +∞: it is another scale, or
a whole number n that stands for the logarithm of 1/h taken n times. So h is exp(-1 × base 1).
"""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import dataclass, field

from derive.kernel.algebra.polynomial import (
    ANY_SIGN,
    NEGATIVE,
    NONNEGATIVE,
    NONPOSITIVE,
    NULL,
    POSITIVE,
    Quotient,
    sign_of,
)
from derive.kernel.algebra.ring import Algebra
from derive.kernel.algebra.signs import follows, strict_sign
from derive.kernel.calculus.pieces import vanishes


@dataclass(eq=False, slots=True)
class Scale:
    """Made only by `Scales.of`, so that equal scales are one object."""

    rates: dict[Scale | int, Quotient]
    products: dict[Scale, Scale] = field(default_factory=dict)


class Scales:
    """The scales of one limit. Each comparison is shown from what is known, or left open."""

    def __init__(self, algebra: Algebra) -> None:
        self.algebra = algebra
        self.met_unknown_sign = False
        self._made: dict[Hashable, Scale] = {}
        self._signs: dict[Hashable, int] = {}
        self._trends: dict[Scale, int | None] = {}
        self._inverses: dict[Scale, Scale] = {}
        self.unit = self.of({})
        self.step = self.of({1: -algebra.one})

    def of(self, rates: dict[Scale | int, Quotient]) -> Scale:
        kept = {base: rate for base, rate in rates.items() if self.signs(rate) != NULL}
        key = frozenset((base, _key(rate)) for base, rate in kept.items())
        return self._made.setdefault(key, Scale(kept))

    def product(self, left: Scale, right: Scale) -> Scale:
        if right not in left.products:
            rates = dict(left.rates)
            for base, rate in right.rates.items():
                rates[base] = rates[base] + rate if base in rates else rate
            left.products[right] = self.of(rates)
        return left.products[right]

    def power(self, scale: Scale, exponent: Quotient) -> Scale:
        tidy = self.algebra.tidy
        return self.of({base: tidy(rate * exponent) for base, rate in scale.rates.items()})

    def inverse(self, scale: Scale) -> Scale:
        if scale not in self._inverses:
            self._inverses[scale] = self.power(scale, -self.algebra.one)
        return self._inverses[scale]

    def exponential(self, terms: dict[Scale, Quotient]) -> Scale:
        """exp(Σ rate × scale), for scales that tend to ∞."""
        return self.of({_as_base(scale): rate for scale, rate in terms.items()})

    def logarithm(self, scale: Scale) -> dict[Scale, Quotient]:
        return {self._as_scale(base): rate for base, rate in scale.rates.items()}

    def _as_scale(self, base: Scale | int) -> Scale:
        return self.of({base + 1: self.algebra.one}) if isinstance(base, int) else base

    def compare(self, left: Scale, right: Scale) -> int | None:
        """The trend of their ratio."""
        return self.trend(self.product(left, self.inverse(right)))

    def trend(self, scale: Scale) -> int | None:
        """1 if it tends to ∞, -1 if to 0, 0 if it is 1; None if that is not known."""
        if scale not in self._trends:
            leaders = (base for base in scale.rates if self._sets_the_trend(base, scale))
            leader = next(leaders, None)
            if leader is None:
                self._trends[scale] = None if scale.rates else 0
            else:
                self._trends[scale] = self.strict_sign(scale.rates[leader])
        return self._trends[scale]

    def _sets_the_trend(self, base: Scale | int, scale: Scale) -> bool:
        """Its rate has a strict sign, and each other base pulls the same way or is weaker."""
        signs = self.signs(scale.rates[base])
        return signs in (POSITIVE, NEGATIVE) and all(
            not self.signs(rate) & ~(signs | NULL) or self._outgrows(base, other)
            for other, rate in scale.rates.items()
        )

    def _outgrows(self, base: Scale | int, other: Scale | int) -> bool:
        if isinstance(base, int) and isinstance(other, int):
            return base < other
        return self.compare(self._as_scale(base), self._as_scale(other)) == 1

    def strict_sign(self, value: Quotient) -> int:
        return {POSITIVE: 1, NEGATIVE: -1}.get(self.signs(value), 0)

    def signs(self, value: Quotient) -> int:
        """The signs that a value free of h can have."""
        if (constant := value.rational) is not None:
            return sign_of(constant)
        key = value.key
        if key not in self._signs:
            self._signs[key] = self._shown_signs(value)
        return self._signs[key]

    def _shown_signs(self, value: Quotient) -> int:
        algebra = self.algebra
        if vanishes(algebra, value):
            return NULL
        if sign := strict_sign(algebra, value):
            return POSITIVE if sign > 0 else NEGATIVE
        signs = ANY_SIGN
        for side in (NONNEGATIVE, NONPOSITIVE):
            if follows(algebra, value.has_sign(side)):
                algebra.relied_on.append(value.has_sign(side))
                signs &= side
        self.met_unknown_sign |= signs != NULL and bool(algebra.inputs(value))
        return signs


def _key(rate: Quotient) -> Hashable:
    constant = rate.rational
    return rate.key if constant is None else (int(constant.p), int(constant.q))


def _as_base(scale: Scale) -> Scale | int:
    if len(scale.rates) == 1:
        ((base, rate),) = scale.rates.items()
        if isinstance(base, int) and base > 1 and rate.rational == 1:
            return base - 1
    return scale
