"""Orders of magnitude as h → 0⁺, such as h², e^(-a/h) and ln(1/h), and how they compare.

A scale is exp(Σ rate × base). A rate is free of h. A base tends to +∞: it is another scale, or
a whole number n that stands for the logarithm of 1/h taken n times. So h is exp(-1 × base 1).
"""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import dataclass, field

from derive.kernel.algebra.polynomial import (
    NEGATIVE,
    NONNEGATIVE,
    NONPOSITIVE,
    NONZERO,
    NULL,
    POSITIVE,
    Constraint,
    Quotient,
    sign_of,
)
from derive.kernel.algebra.ring import Algebra
from derive.kernel.algebra.signs import follows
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
        self._shown: dict[Hashable, bool] = {}
        self._has_equations = any(
            isinstance(logic, Constraint) and logic.signs == NULL
            for logic in algebra.known.hypotheses
        )
        self._trends: dict[Scale, int | None] = {}
        self._inverses: dict[Scale, Scale] = {}
        self.unit = self.of({})
        self.step = self.of({1: -algebra.one})

    def of(self, rates: dict[Scale | int, Quotient]) -> Scale:
        kept = {base: rate for base, rate in rates.items() if not self.is_zero(rate)}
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
        sign = self.strict_sign(scale.rates[base])
        return bool(sign) and all(
            other == base
            or self._outgrows(base, other)
            or self._shows(rate, NONNEGATIVE if sign > 0 else NONPOSITIVE)
            for other, rate in scale.rates.items()
        )

    def _outgrows(self, base: Scale | int, other: Scale | int) -> bool:
        if isinstance(base, int) and isinstance(other, int):
            return base < other
        return self.compare(self._as_scale(base), self._as_scale(other)) == 1

    def is_zero(self, value: Quotient) -> bool:
        """Whether that is shown of a value free of h."""
        if value.rational is not None:
            return value.is_zero
        return vanishes(self.algebra, value) or (self._has_equations and self._shows(value, NULL))

    def is_nonzero(self, value: Quotient) -> bool:
        return self._shows(value, NONZERO)

    def strict_sign(self, value: Quotient) -> int:
        """1 or -1 if it is shown to be positive or negative, else 0."""
        sign = 1 if self._shows(value, POSITIVE) else -1 if self._shows(value, NEGATIVE) else 0
        self.met_unknown_sign |= not sign and bool(self.algebra.inputs(value))
        return sign

    def _shows(self, value: Quotient, signs: int) -> bool:
        if (constant := value.rational) is not None:
            return bool(sign_of(constant) & signs)
        key = value.key, signs
        if key not in self._shown:
            self._shown[key] = follows(self.algebra, value.has_sign(signs))
            if self._shown[key]:
                self.algebra.relied_on.append(value.has_sign(signs))
        return self._shown[key]


def _key(rate: Quotient) -> Hashable:
    constant = rate.rational
    return rate.key if constant is None else (int(constant.p), int(constant.q))


def _as_base(scale: Scale) -> Scale | int:
    if len(scale.rates) == 1:
        ((base, rate),) = scale.rates.items()
        if isinstance(base, int) and base > 1 and rate.rational == 1:
            return base - 1
    return scale
