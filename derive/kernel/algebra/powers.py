"""Real powers, with the conditions under which they are defined."""

from __future__ import annotations

from derive.kernel.algebra import functions
from derive.kernel.algebra.polynomial import NONNEGATIVE, NONZERO, POSITIVE, Quotient
from derive.kernel.algebra.ring import Algebra
from derive.kernel.algebra.signs import follows
from derive.kernel.budget import power_fits
from derive.kernel.judgement import unsupported


def real_power(algebra: Algebra, base: Quotient, exponent: Quotient) -> Quotient:
    """base^exponent, stating where it is defined."""
    constant = exponent.rational
    if constant is not None and constant.q <= functions.LARGEST_MULTIPLE:
        count, index = int(constant.p), int(constant.q)
        if count < 0:
            algebra.require(base, NONZERO)
        if index % 2 == 0:
            algebra.require(base, NONNEGATIVE)
        base = functions.root(algebra, base, index) if index > 1 else base
        if power_fits(base.top, abs(count)) and power_fits(base.bottom, abs(count)):
            return base**count
        return functions.opaque_power(algebra, base, algebra.constant(count))
    if base.same(algebra.one):
        return base
    if _is_positive(algebra, base):
        algebra.relied_on.append(base.has_sign(POSITIVE))
        return functions.exponential(algebra, exponent * functions.log_of_size(algebra, base))
    if base.rational == -1 and functions.is_integer(algebra, exponent):
        return functions.cos_sin(algebra, exponent * algebra.pi.value)[0]
    if base.is_zero:
        raise unsupported("zero to a symbolic power")
    return functions.opaque_power(algebra, base, exponent)


def _is_positive(algebra: Algebra, base: Quotient) -> bool:
    positive = base.has_sign(POSITIVE)
    if len(positive.poly) == 1:
        return algebra.signs(positive.poly) == POSITIVE
    return follows(algebra, positive)
