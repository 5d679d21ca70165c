"""Sums: written out when short, else in a closed form that holds for every length, even none."""

from __future__ import annotations

from derive.kernel.algebra import functions
from derive.kernel.algebra.polynomial import (
    NONNEGATIVE,
    POSITIVE,
    Constraint,
    Quotient,
)
from derive.kernel.algebra.ring import Algebra, Atom
from derive.kernel.algebra.signs import follows
from derive.kernel.calculus.antidifferences import antidifference, falling_bases, shifted
from derive.kernel.calculus.indices import Indices
from derive.kernel.calculus.limits import Body, End, Tendency, limit_of_formula
from derive.kernel.calculus.pieces import Piece, pieces
from derive.kernel.calculus.regularity import (
    assume_of_parameters,
    demands_of,
    is_a_divisor,
    needs_for_no_zero,
    needs_to_be_defined,
)
from derive.kernel.calculus.standard_sums import standard_sum
from derive.kernel.calculus.sympy_bridge import Translation
from derive.kernel.judgement import GiveUp, Method, unsupported
from derive.kernel.reasons import Reason

LONGEST_WRITTEN_OUT = 1000
_ONWARDS = Tendency(1, is_whole=True)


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
    for method in (_by_telescoping, standard_sum, _by_sympy):
        if (total := method(term, indices)) is not None:
            return total
    raise unsupported("this series" if indices.high is None else "this sum")


def _range_between(algebra: Algebra, low: End, high: End) -> Indices:
    if isinstance(low, int) or not functions.is_integer(algebra, low):
        raise unsupported("a sum that does not start at a whole number")
    if high == -1 or not (isinstance(high, int) or functions.is_integer(algebra, high)):
        raise unsupported("a sum that does not end at a whole number")
    k = algebra.bound_variable("k")
    algebra.integers.add(k.index)
    if isinstance(high, int):
        return Indices(algebra, k, low, None)
    algebra.require(high + algebra.one - low, NONNEGATIVE)  # the number of terms
    return Indices(algebra, k, low, high)


def _defined_term(body: Body, indices: Indices) -> Quotient:
    """The general term, once it is shown to be defined at every index."""
    algebra, k = indices.algebra, indices.k
    with indices.entered(), demands_of(algebra) as demands:
        term = algebra.tidy(body(k.value))
    required = assume_of_parameters(algebra, demands.required, k)
    divisors = [logic.poly for logic in required if is_a_divisor(logic)]
    with indices.entered():
        needs = needs_for_no_zero(algebra, [*divisors, *demands.needs], k)
        bounds = (logic for logic in required if not is_a_divisor(logic))
        if needs is None or not all(follows(algebra, logic) for logic in bounds):
            raise unsupported("a sum with a term that may be undefined")
    algebra.needs += needs
    return term


def _by_telescoping(term: Quotient, indices: Indices) -> Quotient | None:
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
    algebra.needs += [*needs, *falling_bases(algebra, formula, k)]
    if high is not None:
        return indices.at(formula, high + algebra.one) - indices.at(formula, low)
    end = _limit(algebra, formula, k)
    if end is None:
        raise unsupported("a series that may diverge")
    if isinstance(end, int):
        raise GiveUp(Reason.DIVERGES)
    return end - indices.at(formula, low)


def _limit(algebra: Algebra, formula: Quotient, k: Atom) -> End | None:
    try:
        return limit_of_formula(algebra, formula, k, _ONWARDS)
    except GiveUp as failure:
        if failure.reason != Reason.UNSUPPORTED:
            raise
        return None


def _by_sympy(term: Quotient, indices: Indices) -> Quotient | None:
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
