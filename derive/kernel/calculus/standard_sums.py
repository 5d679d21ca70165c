"""The binomial theorem, and the series of exp, cos, sin, cosh and sinh, known by their ratios.

They hold for every value of their parameter. The first two may be weighted by a polynomial.
"""

from __future__ import annotations

from flint import fmpq, fmpz

from derive.kernel.algebra import elementary, functions
from derive.kernel.algebra.polynomial import NONNEGATIVE, POSITIVE, Quotient, degrees
from derive.kernel.algebra.powers import real_power
from derive.kernel.algebra.ring import Algebra
from derive.kernel.algebra.roots import factored
from derive.kernel.algebra.signs import follows
from derive.kernel.calculus.antidifferences import falling_bases, shifted
from derive.kernel.calculus.indices import Indices
from derive.kernel.calculus.pieces import moving_atoms, pieces, product_of
from derive.kernel.calculus.regularity import needs_to_be_defined

MOST_LEFT_OUT = 4  # of the first terms


def standard_sum(term: Quotient, indices: Indices) -> Quotient | None:
    algebra, k, low, high = indices
    start = _natural_start(term, indices)
    if start is None or low.rational is None or not 0 <= low.rational - start <= MOST_LEFT_OUT:
        return None
    if high is not None and (start or not follows(algebra, high.has_sign(NONNEGATIVE))):
        return None
    whole = indices._replace(low=algebra.zero)
    with whole.entered():
        term = algebra.tidy(whole.at(term, k.value + algebra.constant(start)))
        needs = needs_to_be_defined(algebra, term, k)
    total = _of_pieces(term, whole) if needs is not None else None
    if needs is None or total is None:
        return None
    algebra.needs += [*needs, *falling_bases(algebra, term, k), total.bottom]
    left_out = map(algebra.constant, range(int(low.rational.p) - start))
    return total - algebra.total(whole.at(term, index) for index in left_out)


def _natural_start(term: Quotient, indices: Indices) -> int | None:
    """The first index at which the factorials that grow with it exist."""
    algebra, k, starts = indices.algebra, indices.k, []
    for atom in moving_atoms(algebra, term, k):
        if atom.kind == "factorial":
            first, second = (
                indices.at(atom.args[0], n).rational for n in (algebra.zero, algebra.one)
            )
            if first is not None and second is not None and second > first:
                starts.append(int((-first / (second - first)).ceil()))
    return max(starts, default=None)


def _of_pieces(term: Quotient, indices: Indices) -> Quotient | None:
    algebra, k, zero, _ = indices
    total = algebra.zero
    for coefficient, shape in pieces(algebra, term, k):
        degree = degrees(shape.top).get(k.index, 0)
        weight = shape / k.value**degree
        with indices.entered():
            ratio = shifted(algebra, weight, k) / weight
        found = _moment(ratio, degree, indices)
        if found is None and degree == 0 and indices.high is None:
            found = _every_other_term(ratio, indices)
        if found is None:
            return None
        total += coefficient * indices.at(weight, zero) * found
    return total


def _moment(ratio: Quotient, degree: int, indices: Indices) -> Quotient | None:
    """Σ kᵈ rᵏ/k!, or Σ kᵈ C(n, k) rᵏ up to n, if the ratio is that of their weights."""
    algebra, k, _, n = indices
    r = ratio * (k.value + algebra.one)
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
        return total * functions.exponential(algebra, r)
    return total * real_power(algebra, algebra.one + r, n)


def _every_other_term(ratio: Quotient, indices: Indices) -> Quotient | None:
    """Σ (±y²)ᵏ/(2k)! or Σ (±y²)ᵏ/(2k + 1)!, if the ratio is theirs."""
    algebra, k = indices.algebra, indices.k
    for odd, name in enumerate(("cos", "sin")):
        step = k.value.scaled(2) + algebra.constant(1 + odd)
        r = algebra.tidy(ratio * step * (step + algebra.one))
        is_alternating = r.top.leading_coefficient() < 0
        y = _exact_root(algebra, -r if is_alternating else r)
        if y is not None and k.index not in algebra.inputs(y):
            value = elementary.applied(algebra, name if is_alternating else f"{name}h", [y])
            return value / y if odd else value
    return None


def _exact_root(algebra: Algebra, value: Quotient) -> Quotient | None:
    """A y whose square is the value, with no radical over a symbol."""
    lead, parts = factored(value)
    if any(count % 2 for _, count in parts):
        return None
    halves = (algebra.whole(factor) ** (count // 2) for factor, count in parts)
    return functions.root(algebra, algebra.constant(lead), 2) * product_of(algebra, halves)
