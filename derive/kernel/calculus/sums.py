"""Sums: written out when short, else by a closed form that is checked by induction."""

from __future__ import annotations

from collections.abc import Callable

from derive.kernel.algebra import functions
from derive.kernel.algebra.polynomial import (
    NONNEGATIVE,
    NONZERO,
    NULL,
    POSITIVE,
    Constraint,
    Quotient,
    Rational,
    constant_of,
    degrees,
    factors,
)
from derive.kernel.algebra.ring import Algebra, Atom, Domain
from derive.kernel.algebra.signs import follows
from derive.kernel.calculus.antiderivatives import vanishes
from derive.kernel.calculus.derivatives import Derivation, evaluated
from derive.kernel.calculus.limits import End
from derive.kernel.calculus.sympy_bridge import Translation
from derive.kernel.judgement import GiveUp, Method, unsupported
from derive.kernel.reasons import Reason

LONGEST_WRITTEN_OUT = 1000


def written_range(algebra: Algebra, low: End, high: End) -> list[Quotient] | None:
    if isinstance(low, int) or isinstance(high, int) or not functions.is_integer(algebra, low):
        return None
    count = (high - low).rational
    if count is None or count.q != 1 or not -1 <= count < LONGEST_WRITTEN_OUT:
        return None
    return [low + algebra.constant(step) for step in range(int(count.p) + 1)]


def closed_sum(
    algebra: Algebra, body: Callable[[Quotient], Quotient], low: End, high: End
) -> Quotient:
    if isinstance(low, int) or low.rational is None or low.rational.q != 1 or high == -1:
        raise unsupported("a sum that does not start at a whole number")
    if not isinstance(high, int):
        if not functions.is_integer(algebra, high):
            raise unsupported("a sum that does not end at a whole number")
        algebra.require(high - low, NONNEGATIVE)
    k, one = algebra.bound_variable("k"), algebra.one
    algebra.integers.add(k.index)
    with algebra.aside():
        algebra.assume((k.value - low).has_sign(NONNEGATIVE))
        with algebra.domain() as domain:
            summand = body(k.value)
        ratio = _constant_ratio(algebra, summand, k.index, body(k.value + one))
    body(low)  # what the terms ask of the parameters joins the domain
    if isinstance(high, int) and _has_a_hole(domain, k, low.rational):
        raise GiveUp(Reason.UNDEFINED)
    if ratio is not None and not (one - ratio).is_zero:
        if isinstance(high, int):
            if not follows(algebra, (one - ratio * ratio).has_sign(POSITIVE)):
                raise (
                    GiveUp(Reason.DIVERGES)
                    if ratio.rational
                    else unsupported("a series that may diverge")
                )
            return body(low) / (one - ratio)
        algebra.needs.append((one - ratio).top)
        return (body(low) - body(high) * ratio) / (one - ratio)
    translation = Translation(algebra, k, integer=True)
    sympy, index = translation.sympy, translation.x
    expr, start = translation.of(summand), int(low.rational.p)
    if isinstance(high, int):
        answer = translation.ask(lambda: sympy.summation(expr, (index, start, sympy.oo)))
        if answer is None or expr.free_symbols != {index}:
            raise unsupported("this series")
        if answer is sympy.oo:
            raise GiveUp(Reason.DIVERGES)
        algebra.trusted.add(Method.SYMPY_LIMIT)
        return translation.back(answer)
    last = sympy.Dummy(integer=True)
    answer = translation.ask(lambda: sympy.summation(expr, (index, start, last)).subs(last, index))
    with algebra.aside():
        algebra.assume((k.value - low).has_sign(NONNEGATIVE))
        if answer is not None:
            closed = translation.back(answer)
            defined = follows(algebra, Constraint(closed.bottom, NONZERO))
            growth = evaluated(algebra, closed, {k: k.value + one}) - closed - body(k.value + one)
            if (
                defined
                and vanishes(algebra, growth)
                and vanishes(algebra, evaluated(algebra, closed, {k: low}) - body(low))
            ):
                return evaluated(algebra, closed, {k: high})
    raise unsupported("this sum")


def _has_a_hole(domain: Domain, k: Atom, start: Rational) -> bool:
    """Whether a denominator vanishes at a whole index."""
    below = [c.poly for c in domain.required if isinstance(c, Constraint) and not c.signs & NULL]
    lines = [f for poly in below for f, _ in factors(poly)[1] if degrees(f) == {k.index: 1}]
    roots = (constant_of(k.poly - line) for line in lines)
    return any(root.q == 1 and root >= start for root in roots)


def _constant_ratio(
    algebra: Algebra, summand: Quotient, index: int, following: Quotient
) -> Quotient | None:
    if summand.is_zero:
        return None
    candidates = [algebra.tidy(following / summand)]
    powers = [atom for atom in algebra.reach(summand.variables) if atom.kind == "power"]
    if len(powers) == 1 and (
        step := Derivation(algebra, algebra.atoms[index])(powers[0].args[1]).rational
    ):
        candidates += [powers[0].args[0] ** (sign * int(step.p)) for sign in (1, -1)]
    constant = (ratio for ratio in candidates if index not in algebra.inputs(ratio))
    return next(
        (ratio for ratio in constant if vanishes(algebra, following - ratio * summand)), None
    )
