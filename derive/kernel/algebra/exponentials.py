"""Logarithms as sums over factors, and exponentials as products over summands."""

from __future__ import annotations

from flint import fmpq

from derive.kernel.algebra.multiples import (
    LARGEST_MULTIPLE,
    multiple_atom,
    summands,
)
from derive.kernel.algebra.polynomial import (
    Poly,
    Quotient,
)
from derive.kernel.algebra.ring import Algebra
from derive.kernel.algebra.roots import factored, primes, root, side_of, size_of
from derive.kernel.judgement import GiveUp
from derive.kernel.reasons import Reason
from derive.terms import term as terms
from derive.terms.term import Term


def log_of_size(algebra: Algebra, value: Quotient) -> Quotient:
    """ln |value|, as a sum over its factors."""
    value = algebra.tidy(value)
    if value.is_zero:
        raise GiveUp(Reason.UNDEFINED)
    lead, parts = factored(value)
    parts += [(algebra.constant(prime).top, count) for prime, count in primes(lead)]
    return algebra.total(_log_of_factor(algebra, factor).scaled(count) for factor, count in parts)


def _log_of_factor(algebra: Algebra, factor: Poly) -> Quotient:
    value = algebra.whole(factor)
    inner = algebra.lone_atom(value)
    if inner and inner.kind == "exp":
        return inner.args[0]
    if inner and inner.kind in ("root", "abs"):
        return log_of_size(algebra, inner.args[0]).scaled(fmpq(1, inner.data or 1))
    if inner and inner.kind == "power":
        return inner.args[1] * log_of_size(algebra, inner.args[0])

    def show() -> Term:
        argument = algebra.term_of(value)
        return terms.fn(
            "ln", argument if side_of(algebra, factor) > 0 else terms.fn("abs", argument)
        )

    return algebra.atom("log", (value,), None, show)[0].value


def exponential(algebra: Algebra, value: Quotient) -> Quotient:
    result = algebra.one
    for coefficient, base in summands(algebra, value):
        count, parts = int(coefficient.p), int(coefficient.q)
        inner = algebra.lone_atom(base)
        small = abs(count) <= 4 * LARGEST_MULTIPLE and parts <= LARGEST_MULTIPLE
        if inner and inner.kind == "log" and small:
            result *= root(algebra, size_of(algebra, inner.args[0].top), parts) ** count
        elif small:
            result *= multiple_atom(algebra, "exp", base, fmpq(1, parts)).value ** count
        else:
            result *= multiple_atom(algebra, "exp", base, abs(coefficient)).value ** (
                1 if count > 0 else -1
            )
    return result
