"""Candidates for antiderivatives. Each is differentiated back before it is believed."""

from __future__ import annotations

from collections.abc import Iterator

from flint import fmpq

from derive.kernel.algebra import functions
from derive.kernel.algebra.polynomial import Quotient, coefficients, degrees, factors
from derive.kernel.algebra.ring import Algebra, Atom
from derive.kernel.algebra.signs import strict_sign
from derive.kernel.calculus.ansatz import by_undetermined_coefficients
from derive.kernel.calculus.derivatives import Derivation, base_of, jet, value_at
from derive.kernel.calculus.pieces import moving_atoms, outer_moving_atoms, polynomial_at, vanishes
from derive.kernel.calculus.sympy_bridge import Translation
from derive.kernel.judgement import GiveUp
from derive.kernel.reasons import OUT_OF_BUDGET
from derive.kernel.sympy_budget import TooManyCalls, ask_sympy

SYMPY_CALLS = 250_000


def antiderivatives(algebra: Algebra, body: Quotient, x: Atom) -> list[Quotient]:
    """Functions whose derivative in x is the body, wherever both are defined."""
    differentiate = Derivation(algebra, x)
    for rule in (
        _power,
        _of_derivative,
        _over_cosine,
        _with_absolute_value,
        by_undetermined_coefficients,
        _from_sympy,
    ):
        try:
            with algebra.aside():
                candidates = list(rule(algebra, body, x))
        except GiveUp as failure:
            if failure.reason in OUT_OF_BUDGET:
                raise
            continue
        if checked := [
            each for each in candidates if vanishes(algebra, differentiate(each) - body)
        ]:
            return checked
    return []


def _power(algebra: Algebra, body: Quotient, x: Atom) -> Iterator[Quotient]:
    """(ax + b)ⁿ, for any n."""
    differentiate = Derivation(algebra, x)
    moving = moving_atoms(algebra, body, x)
    if any(atom.kind in ("value", "sin", "integral") for atom in moving):
        return
    growth = algebra.tidy(differentiate(body) / body)
    for line in (x.value, algebra.whole(growth.bottom)):
        order, slope = growth * line, differentiate(line)
        if (
            not slope.is_zero
            and not moving_atoms(algebra, order, x)
            and not moving_atoms(algebra, slope, x)
        ):
            if (order + slope).is_zero:
                yield body * line / slope * functions.log_of_size(algebra, line)
            else:
                yield body * line / (order + slope)
            return


def _of_derivative(algebra: Algebra, body: Quotient, x: Atom) -> Iterator[Quotient]:
    """g(f)·f' for an unknown f, and cosⁿ·sin or sinⁿ·cos: g is a power."""
    inner = []
    for atom in moving_atoms(algebra, body, x):
        if atom.kind in ("sin", "cos"):
            inner.append(atom.value)
        elif atom.kind == "value" and len(atom.args) == 1 and atom.data.orders[0]:
            lower = base_of(atom.data)
            for _ in range(atom.data.orders[0] - 1):
                lower = jet(algebra, lower, 0)
            inner.append(value_at(algebra, lower, atom.args))
    for function in inner:
        rest = body / Derivation(algebra, x)(function)
        base = algebra.lone_atom(function)
        if base and outer_moving_atoms(algebra, rest, x) in ([], [base]):
            order = degrees(rest.top).get(base.index, 0) - degrees(rest.bottom).get(base.index, 0)
            if order == -1:
                yield rest * function * functions.log_of_size(algebra, function)
            else:
                yield (rest * function).scaled(fmpq(1, order + 1))


def _over_cosine(algebra: Algebra, body: Quotient, x: Atom) -> Iterator[Quotient]:
    """P(cos θ)/(a + b cos θ)ⁿ for a > |b|, in the form that is continuous for every θ."""
    moving = moving_atoms(algebra, body, x)
    cosine = next((atom for atom in moving if atom.kind == "cos"), None)
    if cosine is None or outer_moving_atoms(algebra, body, x) != [cosine]:
        return
    angle, c, s = cosine.args[0], cosine.value, algebra.atoms[cosine.index + 1].value
    below = [(f, n) for f, n in factors(body.bottom)[1] if cosine.index in degrees(f)]
    if len(below) != 1 or degrees(below[0][0])[cosine.index] != 1:
        return
    rate = Derivation(algebra, x)(angle)
    factor, order = below[0]
    a, b = map(algebra.whole, coefficients(factor, cosine.index))
    side = strict_sign(algebra, a)
    if not side or strict_sign(algebra, a * a - b * b) <= 0:
        return
    a, b = a.scaled(side), b.scaled(side)
    line, width = a + b * c, functions.root(algebra, a * a - b * b, 2)
    offset = functions.odd_function(algebra, "atan", b * s / (line + width))
    table = [angle, (angle - offset.scaled(2)) / width]
    for n in range(2, order + 1):
        earlier = (a * table[n - 1]).scaled(2 * n - 3) - table[n - 2].scaled(n - 2)
        table.append((earlier - b * s / line ** (n - 1)) / (a * a - b * b).scaled(n - 1))
    total, rest = algebra.zero, body * line**order
    for n in range(order, -1, -1):  # the numerator, in powers of a + b cos θ
        pole = polynomial_at(algebra, rest.top, cosine, -a / b)
        value = pole / algebra.whole(rest.bottom)
        total, rest = total + value * table[n], (rest - value) / line
    yield total / rate


def _with_absolute_value(algebra: Algebra, body: Quotient, x: Atom) -> Iterator[Quotient]:
    """xⁿ·|ax + b|, through the antiderivative of xⁿ·(ax + b) that vanishes at the corner."""
    moving = moving_atoms(algebra, body, x)
    if [atom.kind for atom in moving] != ["symbol", "abs"] or not body.is_polynomial:
        return
    size, line = moving[1].value, moving[1].args[0]
    signed, parts = body / size * line, coefficients(line.top, x.index)
    if len(parts) == 2 and signed.is_polynomial and moving[1].index not in signed.variables:
        corner = -algebra.whole(parts[0]) / algebra.whole(parts[1])
        plain = signed.top.integral(x.index)
        start = polynomial_at(algebra, plain, x, corner)
        yield (algebra.whole(plain) - start) / line * size


def _from_sympy(algebra: Algebra, body: Quotient, x: Atom) -> Iterator[Quotient]:
    if any(atom.is_free and atom is not x for atom in moving_atoms(algebra, body, x)):
        return
    translation = Translation(
        algebra, x, **({"positive": True} if strict_sign(algebra, x.value) > 0 else {})
    )
    sympy, variable = translation.sympy, translation.x
    expr = translation.with_plain_rates(translation.of(body))

    def search() -> object:
        if expr.is_rational_function(variable):
            return sympy.integrate(expr, variable)
        found = sympy.integrals.manualintegrate.manualintegrate(expr, variable)
        if found.has(sympy.Integral) and sympy.count_ops(expr) < 8 and len(expr.free_symbols) == 1:
            return sympy.integrate(expr, variable, meijerg=False, heurisch=False)
        return found

    try:
        answer = ask_sympy(algebra.budget, search, SYMPY_CALLS)
    except TooManyCalls:  # the integral can still be compared with others, or with a number
        return
    for branch in translation.branches(answer) if answer is not None else ():
        try:
            yield translation.back(branch)
        except GiveUp:
            continue
