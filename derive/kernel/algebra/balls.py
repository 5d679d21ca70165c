"""Values of atoms at a point: exact rationals where possible, else balls that enclose them."""

from __future__ import annotations

import re
from collections.abc import Callable, Hashable
from math import factorial
from typing import Any

from flint import acb, arb, ctx, fmpq

from derive.kernel.algebra.polynomial import (
    ANY_SIGN,
    NEGATIVE,
    POSITIVE,
    Constraint,
    Logic,
    Poly,
    Quotient,
    Rational,
    degrees,
    sign_of,
    sparse_terms,
)
from derive.kernel.algebra.ring import Algebra, Atom
from derive.kernel.budget import TERMS_HANDLED
from derive.kernel.judgement import GiveUp

Number = Any  # fmpq, arb, or acb inside an integral
PRECISION = 320
_ZERO = fmpq(0)


class Undefined(Exception):
    """The value does not exist at this point, or cannot be shown to."""


def signs_of_number(value: Number) -> int:
    if isinstance(value, fmpq):
        return sign_of(value)
    if value > 0:
        return POSITIVE
    if value < 0:
        return NEGATIVE
    return sign_of(0) if value.is_zero() else ANY_SIGN


def exact_root(value: Rational, index: int) -> Rational | None:
    size = abs(value)
    top, bottom = size.p.root(index), size.q.root(index)
    if top**index != size.p or bottom**index != size.q:
        return None
    return fmpq(top, bottom) * (-1 if value < 0 else 1)


def real_root(value: Number, index: int) -> Number:
    if index % 2 == 0 and signs_of_number(value) & NEGATIVE:
        raise Undefined
    if isinstance(value, fmpq) and (exact := exact_root(value, index)) is not None:
        return exact
    return -arb(-value).root(index) if value < 0 else arb(value).root(index)


def _exact_at(
    point: int, image: int, function: Callable[[Number], Number]
) -> Callable[[Number], Number]:
    return lambda x: fmpq(image) if isinstance(x, fmpq) and x == point else function(arb(x))


_FUNCTIONS: dict[str, Callable[[Number], Number]] = {
    "abs": abs,
    "exp": _exact_at(0, 1, arb.exp),
    "log": lambda x: _exact_at(1, 0, arb.log)(abs(x)),
    "sin": _exact_at(0, 0, arb.sin),
    "cos": _exact_at(0, 1, arb.cos),
    "asin": _exact_at(0, 0, arb.asin),
    "atan": _exact_at(0, 0, arb.atan),
    "erf": _exact_at(0, 0, arb.erf),
}


class Point:
    """Values of free atoms, from which those of the others are computed on demand."""

    def __init__(self, algebra: Algebra, values: dict[int, Number] | None = None) -> None:
        self.algebra = algebra
        self.values: dict[int, Number] = dict(values or {})
        self.half_turns: dict[int, Rational] = {}  # the angles chosen as multiples of π
        self.is_tangent = False  # it meets an identity at a double root, which may bind derivatives

    def copy(self) -> Point:
        twin = type(self)(self.algebra, self.values)
        twin.half_turns = dict(self.half_turns)
        return twin

    def of_poly(self, poly: Poly) -> Number:
        return self.of_coefficients(poly, -1)[0]

    def of_coefficients(self, poly: Poly, unknown: int) -> list[Number]:
        """Those of the powers of one atom, which needs no value. The constant term is first."""
        self.algebra.budget.spend(len(poly) / TERMS_HANDLED)
        totals = [_ZERO] * (1 + degrees(poly).get(unknown, 0))
        for value, monomial in sparse_terms(poly):
            place = 0
            for index, exponent in monomial:
                if index == unknown:
                    place = exponent
                    continue
                factor = self.of_atom(index)
                value = value * (factor if exponent == 1 else _integer_power(factor, exponent))
            totals[place] += value
        return totals

    def of(self, value: Quotient) -> Number:
        top = self.of_poly(value.top)
        if value.is_polynomial:
            return top
        bottom = self.of_poly(value.bottom)
        if isinstance(bottom, fmpq) and bottom == 0:
            raise Undefined
        return _finite(top / bottom)

    def of_atom(self, index: int) -> Number:
        value = self.values.get(index)
        if value is None:
            value = self.values[index] = self.compute(self.algebra.atoms[index])
        return value

    def compute(self, atom: Atom) -> Number:
        if atom.kind == "pi":
            return arb.pi()
        if atom.is_free:
            raise Undefined
        if atom.kind == "integral":
            return self._integral(atom)
        if atom.kind in ("sin", "cos") and (exact := self._exact_angle(atom)) is not None:
            return exact
        argument = self.of(atom.args[0])
        if atom.kind == "root":
            return _finite(real_root(argument, atom.data))
        if atom.kind == "power":
            return _finite(_power(argument, self.of(atom.args[1])))
        if atom.kind == "factorial":
            if not (isinstance(argument, fmpq) and argument.q == 1 and argument >= 0):
                raise Undefined
            if argument < 1000:
                return fmpq(factorial(int(argument.p)))
            return _finite(arb(argument + 1).gamma())
        return _finite(_FUNCTIONS[atom.kind](argument))

    def _exact_angle(self, atom: Atom) -> Number | None:
        angle = self.algebra.lone_atom(atom.args[0]) if self.half_turns else None
        if angle is None or angle.index not in self.half_turns:
            return None
        turns = self.half_turns[angle.index]
        value = arb.sin_pi_fmpq(turns) if atom.kind == "sin" else arb.cos_pi_fmpq(turns)
        return fmpq((2 * value).unique_fmpz(), 2) if value.is_exact() else value

    def _integral(self, atom: Atom) -> Number:
        body, low, high = atom.args
        variable = atom.data
        for index in atom.inputs:
            self.of_atom(index)
        fixed = {index: self.values[index] for index in atom.inputs}

        def integrand(x: Number, analytic: bool) -> Number:
            try:
                return acb(_ComplexPoint(self.algebra, fixed | {variable: x}, analytic).of(body))
            except (Undefined, GiveUp):  # the budget is checked once Arb has returned
                return acb("nan")

        key = ("integral", atom.index, *map(_exactly, fixed.values()))
        if key not in self.algebra.memo:
            goal, ends = arb(2) ** -40, (acb(self.of(low)), acb(self.of(high)))
            found = acb.integral(integrand, *ends, rel_tol=goal, abs_tol=goal, eval_limit=1500)
            self.algebra.budget.check()
            self.algebra.memo[key] = found
        value = self.algebra.memo[key]
        if not value.imag.contains(0):
            raise Undefined
        return _finite(value.real)

    def truth(self, logic: Logic) -> bool | None:
        """Whether it holds here; None when the balls cannot tell."""
        if isinstance(logic, Constraint):
            signs = signs_of_number(self.of_poly(logic.poly))
            return True if not signs & ~logic.signs else None if signs & logic.signs else False
        results = [self.truth(part) for part in logic.parts]
        if (not logic.every) in results:
            return not logic.every
        return None if None in results else logic.every


class _ComplexPoint(Point):
    """A point off the real axis, as rigorous quadrature needs."""

    def __init__(self, algebra: Algebra, values: dict[int, Number], analytic: bool = True) -> None:
        super().__init__(algebra, values)
        self.analytic = analytic

    def compute(self, atom: Atom) -> Number:
        if not atom.inputs:
            return Point(self.algebra).of_atom(atom.index)
        if atom.is_free or atom.kind in ("integral", "factorial", "power"):
            raise Undefined
        x = acb(self.of(atom.args[0]))
        if atom.kind in ("exp", "sin", "cos", "erf"):
            return getattr(x, atom.kind)()
        if atom.kind == "abs":
            return x.real_abs(analytic=self.analytic)
        if atom.kind == "log":
            return (x * x).log(analytic=self.analytic) / 2
        if atom.kind == "root" and (atom.data % 2 == 0 or x.real > 0):
            return x.pow(acb(fmpq(1, atom.data)), analytic=self.analytic)
        if atom.kind == "atan" and abs(x.imag) < 1:
            return x.atan()
        if atom.kind == "asin" and abs(x.real) < 1:
            return x.asin()
        raise Undefined


def _exactly(value: Number) -> Hashable:
    """A key for a number. Printing a ball would round it."""
    if isinstance(value, arb):
        return value.mid().man_exp(), value.rad().man_exp()
    return value.p, value.q


def _finite(value: Number) -> Number:
    if isinstance(value, fmpq) or value.is_finite():
        return value
    raise Undefined


def _integer_power(base: Number, exponent: int) -> Number:
    if isinstance(base, fmpq) and int(base.height_bits()) * abs(exponent) > 20_000:
        base = arb(base)
    if isinstance(base, arb) and exponent > 0 and base.contains(0):  # Arb's power would be NaN
        return arb(0, abs(base).upper() ** exponent) if not base.is_zero() else base
    return base**exponent


def _power(base: Number, exponent: Number) -> Number:
    if signs_of_number(base) not in (POSITIVE, NEGATIVE):
        raise Undefined
    if isinstance(exponent, fmpq) and exponent.q == 1:
        return _integer_power(base, int(exponent.p))
    if not base > 0:
        raise Undefined
    return arb(base) ** arb(exponent)


def shown(value: Number, digits: int = 6) -> str:
    """A number as a student would check it: a small fraction, else a few digits."""
    if isinstance(value, fmpq) and value.height_bits() < (40 if value.q == 1 else 14):
        return str(value)
    ball = arb(value)
    text = str(ball.str(digits, radius=False))
    if ball.contains(0) or re.match(r"-?0e", text):  # not one digit is known
        return "0" if ball.contains(0) else str(ball.mid().str(2, radius=False))
    mantissa, _, exponent = text.partition("e")
    with ctx.workprec(PRECISION):
        may_be_exact = arb(value).overlaps(arb(text))
    if "." in mantissa:  # or 1.00000 would pass for 1
        mantissa = (mantissa.rstrip("0") if may_be_exact else mantissa).rstrip(".")
    return f"{mantissa}e{int(exponent)}" if exponent else mantissa
