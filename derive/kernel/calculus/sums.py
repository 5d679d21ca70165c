"""Sums: written out when short, else in a closed form that holds for every length, even none."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple, TypeGuard

from flint import fmpq, fmpz

from derive.kernel.algebra import functions
from derive.kernel.algebra.polynomial import (
    NONNEGATIVE,
    NONZERO,
    POSITIVE,
    Constraint,
    Logic,
    Poly,
    Quotient,
    degrees,
)
from derive.kernel.algebra.powers import real_power
from derive.kernel.algebra.ring import Algebra, Atom
from derive.kernel.algebra.signs import follows
from derive.kernel.calculus.antidifferences import antidifference, shifted
from derive.kernel.calculus.derivatives import evaluated_aside
from derive.kernel.calculus.limits import Body, End, Tendency, limit_of_formula
from derive.kernel.calculus.pieces import Piece, moving_atoms, pieces
from derive.kernel.calculus.regularity import (
    assume_of_parameters,
    demands_of,
    needs_for_no_zero,
    needs_to_be_defined,
)
from derive.kernel.calculus.sympy_bridge import Translation
from derive.kernel.judgement import GiveUp, Method, unsupported
from derive.kernel.reasons import Reason

LONGEST_WRITTEN_OUT = 1000
_ONWARDS = Tendency(1, is_whole=True)


class _Range(NamedTuple):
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


def written_range(algebra: Algebra, low: End, high: End) -> list[Quotient] | None:
    if isinstance(low, int) or isinstance(high, int) or not functions.is_integer(algebra, low):
        return None
    count = (high - low).rational
    if count is None or count.q != 1 or not -1 <= count < LONGEST_WRITTEN_OUT:
        return None
    return [low + algebra.constant(step) for step in range(int(count.p) + 1)]


def closed_sum(algebra: Algebra, body: Body, low: End, high: End) -> Quotient:
    indices = _range_between(algebra, low, high)
    term = _defined_term(body, indices)
    for method in (_by_telescoping, _by_generating_function, _by_sympy):
        if (total := method(term, indices)) is not None:
            return total
    raise unsupported("this series" if indices.high is None else "this sum")


def _range_between(algebra: Algebra, low: End, high: End) -> _Range:
    if isinstance(low, int) or not functions.is_integer(algebra, low):
        raise unsupported("a sum that does not start at a whole number")
    if high == -1 or not (isinstance(high, int) or functions.is_integer(algebra, high)):
        raise unsupported("a sum that does not end at a whole number")
    k = algebra.bound_variable("k")
    algebra.integers.add(k.index)
    if isinstance(high, int):
        return _Range(algebra, k, low, None)
    algebra.require(high + algebra.one - low, NONNEGATIVE)  # the number of terms
    return _Range(algebra, k, low, high)


def _defined_term(body: Body, indices: _Range) -> Quotient:
    """The general term, once it is shown to be defined at every index."""
    algebra, k = indices.algebra, indices.k
    with indices.entered(), demands_of(algebra) as demands:
        term = algebra.tidy(body(k.value))
    required = assume_of_parameters(algebra, demands.required, k)
    divisors = [logic.poly for logic in required if _is_a_divisor(logic)]
    with indices.entered():
        needs = needs_for_no_zero(algebra, [*divisors, *demands.needs], k)
        bounds = (logic for logic in required if not _is_a_divisor(logic))
        if needs is None or not all(follows(algebra, logic) for logic in bounds):
            raise unsupported("a sum with a term that may be undefined")
    algebra.needs += needs
    return term


def _is_a_divisor(logic: Logic) -> TypeGuard[Constraint]:
    return isinstance(logic, Constraint) and logic.signs == NONZERO


def _by_telescoping(term: Quotient, indices: _Range) -> Quotient | None:
    """By induction on the number of terms, from none: T(high + 1) - T(low)."""
    algebra, k, low, high = indices
    with indices.entered():
        formula = antidifference(algebra, term, k)
    if formula is None:
        return None
    with indices.entered(beyond=1):
        needs = needs_to_be_defined(algebra, formula, k)
    if needs is None:
        return None
    algebra.needs += [*needs, *_falling_bases(algebra, formula, k)]
    if high is not None:
        return indices.at(formula, high + algebra.one) - indices.at(formula, low)
    end = _limit(algebra, formula, k)
    if end is None:
        raise unsupported("a series that may diverge")
    if isinstance(end, int):
        raise GiveUp(Reason.DIVERGES)
    return end - indices.at(formula, low)


def _falling_bases(algebra: Algebra, formula: Quotient, k: Atom) -> list[Poly]:
    """To go from qⁿ⁻ᵏ to the next power divides by q."""
    powers = (atom for atom in moving_atoms(algebra, formula, k) if atom.kind == "power")
    return [shifted(algebra, atom.value, k).bottom for atom in powers]


def _limit(algebra: Algebra, formula: Quotient, k: Atom) -> End | None:
    try:
        return limit_of_formula(algebra, formula, k, _ONWARDS)
    except GiveUp as failure:
        if failure.reason != Reason.UNSUPPORTED:
            raise
        return None


def _by_generating_function(term: Quotient, indices: _Range) -> Quotient | None:
    """A polynomial in k times the terms of the exponential series, or of the binomial theorem."""
    algebra, k, low, high = indices
    has_factorial = any(atom.kind == "factorial" for atom in moving_atoms(algebra, term, k))
    if not has_factorial or low.rational not in (0, 1):
        return None
    whole = indices._replace(low=algebra.zero)
    with whole.entered():
        needs = needs_to_be_defined(algebra, term, k)
    if needs is None or (high is not None and not follows(algebra, high.has_sign(NONNEGATIVE))):
        return None
    total = algebra.zero if low.is_zero else -indices.at(term, algebra.zero)
    for coefficient, shape in pieces(algebra, term, k):
        if (moment := _moment(shape, whole)) is None:
            return None
        total += coefficient * moment
    algebra.needs += [*needs, *_falling_bases(algebra, term, k)]
    return total


def _moment(shape: Quotient, indices: _Range) -> Quotient | None:
    """Σ kᵈ w(k) from 0, where w(k) is a multiple of rᵏ/k!, or of C(n, k) rᵏ up to n."""
    algebra, k, zero, n = indices
    degree = degrees(shape.top).get(k.index, 0)
    weight = shape / k.value**degree
    with indices.entered():
        r = shifted(algebra, weight, k) / weight * (k.value + algebra.one)
    r = algebra.tidy(r if n is None else r / (n - k.value))
    if k.index in algebra.inputs(r):
        return None
    if n is not None and (algebra.one + r).is_zero:  # the nth difference of a polynomial
        is_lower = follows(algebra, (n - algebra.constant(degree)).has_sign(POSITIVE))
        return algebra.zero if is_lower else None
    total, falling = algebra.zero, algebra.one  # kᵈ is a sum of falling factorials of k
    for j in range(degree + 1):
        total += falling.scaled(fmpq(fmpz.stirling_s2(degree, j)))
        falling *= r if n is None else (n - algebra.constant(j)) * r / (algebra.one + r)
    if n is None:
        return indices.at(weight, zero) * total * functions.exponential(algebra, r)
    algebra.needs.append(total.bottom)
    return indices.at(weight, zero) * total * real_power(algebra, algebra.one + r, n)


def _by_sympy(term: Quotient, indices: _Range) -> Quotient | None:
    """A series that converges, in which parameters are only factors."""
    algebra, k, low, high = indices
    if high is not None or low.rational is None:
        return None
    total = algebra.zero
    for coefficient, shape in _numerical_series(algebra, term, k):
        if algebra.inputs(shape) != {k.index} or not _converges(algebra, shape, k):
            return None
        with indices.entered():
            value = Translation(algebra, k, integer=True).series(shape, int(low.rational.p))
        if value is None:
            return None
        total += coefficient * value
    algebra.trusted.add(Method.SYMPY_LIMIT)
    return total


def _numerical_series(algebra: Algebra, term: Quotient, k: Atom) -> list[Piece]:
    """Whole if it can be, since the pieces of a series may diverge."""
    parts = pieces(algebra, term, k)
    first = parts[0][0]
    return [(first, term / first)] if algebra.inputs(term / first) == {k.index} else parts


def _converges(algebra: Algebra, term: Quotient, k: Atom) -> bool:
    """The terms tend to 0, and the sums of neighbours fall off faster than k^(-5/4)."""
    with algebra.aside():
        algebra.assume(Constraint(k.poly, POSITIVE))
        pairs = (term + shifted(algebra, term, k)) * k.value * functions.root(algebra, k.value, 4)
    ends = (_limit(algebra, formula, k) for formula in (term, pairs))
    return all(isinstance(end, Quotient) and end.is_zero for end in ends)
