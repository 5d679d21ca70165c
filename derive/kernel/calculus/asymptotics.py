"""The expansion of a value, built atom by atom, as its variable tends to 0⁺ or to +∞."""

from __future__ import annotations

from math import factorial
from typing import NamedTuple

from flint import fmpq

from derive.kernel.algebra import functions
from derive.kernel.algebra.elementary import HALF
from derive.kernel.algebra.polynomial import Poly, Quotient, degrees
from derive.kernel.algebra.powers import real_power
from derive.kernel.algebra.ring import Algebra, Atom
from derive.kernel.calculus.derivatives import (
    Derivation,
    base_of,
    evaluated_aside,
    jet,
    rebuilt,
    value_at,
)
from derive.kernel.calculus.expansions import Arithmetic, Expansion, Inconclusive, Leading
from derive.kernel.calculus.pieces import split_by
from derive.kernel.calculus.scales import Scales
from derive.kernel.judgement import unsupported
from derive.terms.term import sym


class Approach(NamedTuple):
    variable: Atom
    grows: bool  # it tends to +∞, and not to 0⁺


class Expander:
    """Taylor series are cut at `order`. At order 1, continuity does instead of a condition."""

    def __init__(self, scales: Scales, approach: Approach, order: int) -> None:
        self.scales, self.approach, self.order = scales, approach, order
        self.algebra: Algebra = scales.algebra
        self.arithmetic = Arithmetic(scales)
        self.needs: list[Poly] = []  # not zero, or the expansions do not hold
        self.smoothed: set[Atom] = set()  # the unknown functions taken to be smooth at one point
        start = scales.inverse(scales.step) if approach.grows else scales.step
        self._done = {approach.variable: Expansion({start: self.algebra.one})}

    def of(self, value: Quotient) -> Expansion:
        if self.approach.variable.index not in self.algebra.inputs(value):
            return self.arithmetic.constant(value)
        top = self._of_poly(value.top)
        if value.is_polynomial or not top.scales:
            return top
        return self.arithmetic.product(top, self._inverse(self._of_poly(value.bottom)))

    def _of_poly(self, poly: Poly) -> Expansion:
        arithmetic, summands = self.arithmetic, []
        for coefficient, shape in split_by(self.algebra, poly, self.approach.variable):
            summand = arithmetic.constant(coefficient)
            for index, exponent in degrees(shape.top).items():
                factor = arithmetic.power(self._of_atom(self.algebra.atoms[index]), exponent)
                summand = arithmetic.product(summand, factor)
            summands.append(summand)
        return arithmetic.total(summands)

    def _of_atom(self, atom: Atom) -> Expansion:
        rules = {
            "exp": lambda atom: self._exponential(self.of(atom.args[0])),
            "log": lambda atom: self._log_of_size(self.of(atom.args[0])),
            "root": self._root,
            "abs": self._size,
            "power": self._power,
            "sin": self._wave,
            "cos": self._wave,
            "atan": self._plateau,
            "erf": self._plateau,
            "asin": self._arcsine,
            "factorial": self._stirling,
            "value": self._unknown_function,
        }
        if atom not in self._done:
            if atom.kind not in rules:
                raise unsupported("the limit of an integral with no known antiderivative")
            self._done[atom] = rules[atom.kind](atom)
        return self._done[atom]

    def need(self, value: Quotient) -> None:
        """It must not be zero: shown, or else a condition on the parameters."""
        if not self.scales.is_nonzero(value):
            if not self.algebra.inputs(value):
                raise Inconclusive
            self.needs.append(value.top)

    def _avoids_needing(self, value: Quotient) -> bool:
        return self.order == 1 and not self.scales.is_nonzero(value)

    def _relative(self, lead: Leading) -> Expansion:
        """The ε of scale × coefficient × (1 + ε)."""
        self.need(lead.coefficient)
        return self.arithmetic.scaled(lead.rest, self.algebra.one / lead.coefficient)

    def _raised(self, lead: Leading, exponent: Quotient, of_coefficient: Quotient) -> Expansion:
        """By the binomial series, given that power of the leading coefficient."""
        algebra, weights = self.algebra, [of_coefficient]
        for n in range(1, self.order):
            weights.append((weights[-1] * (exponent - algebra.constant(n - 1))).scaled(fmpq(1, n)))
        series = self.arithmetic.taylor(weights, self._relative(lead))
        return self.arithmetic.scaled(series, algebra.one, self.scales.power(lead.scale, exponent))

    def _inverse(self, expansion: Expansion) -> Expansion:
        lead, one = self.arithmetic.leading(expansion), self.algebra.one
        return self._raised(lead, -one, one / lead.coefficient)

    def _bound(self, expansion: Expansion, exponent: fmpq) -> Expansion:
        """O(|expansion|^exponent), for a positive exponent."""
        power = self.algebra.constant(exponent)
        return self.arithmetic.bounded_by(self.scales.power(s, power) for s in expansion.scales)

    def _root(self, atom: Atom) -> Expansion:
        return self._homogeneous(atom, fmpq(1, atom.data))

    def _size(self, atom: Atom) -> Expansion:
        return self._homogeneous(atom, fmpq(1))

    def _homogeneous(self, atom: Atom, degree: fmpq) -> Expansion:
        """A root or an absolute value: f(a + b) - f(a) is O(|b|^degree), even where a is 0."""
        algebra, arithmetic, inside = self.algebra, self.arithmetic, self.of(atom.args[0])
        try:
            lead = arithmetic.leading(inside)
        except Inconclusive:
            return self._bound(inside, degree)
        first, exponent = rebuilt(algebra, atom, [lead.coefficient]), algebra.constant(degree)
        if not self._avoids_needing(lead.coefficient):
            return self._raised(lead, exponent, first)
        rough = arithmetic.total([arithmetic.constant(first), self._bound(lead.rest, degree)])
        return arithmetic.scaled(rough, algebra.one, self.scales.power(lead.scale, exponent))

    def _exponential(self, exponent: Expansion) -> Expansion:
        large, constant, rest = self.arithmetic.parted(exponent)
        scale = self.scales.exponential(large)
        if self.arithmetic.is_small(rest):
            weights = [self.algebra.constant(fmpq(1, factorial(n))) for n in range(self.order)]
            series = self.arithmetic.taylor(weights, rest)
            factor = functions.exponential(self.algebra, constant)
            return self.arithmetic.scaled(series, factor, scale)
        if all(self.scales.trend(error) in (-1, 0) for error in rest.errors):
            return self.arithmetic.bounded_by([scale])
        raise Inconclusive

    def _log_of_size(self, expansion: Expansion) -> Expansion:
        algebra, lead = self.algebra, self.arithmetic.leading(expansion)
        weights = [algebra.constant(fmpq((-1) ** (n + 1), n)) for n in range(1, self.order)]
        small = self._relative(lead)
        first = functions.log_of_size(algebra, lead.coefficient)
        series = self.arithmetic.taylor([first, *weights], small)
        return self.arithmetic.total([Expansion(self.scales.logarithm(lead.scale)), series])

    def _power(self, atom: Atom) -> Expansion:
        """A power whose base was not known to be positive."""
        algebra, arithmetic, (base, exponent) = self.algebra, self.arithmetic, atom.args
        inside = self.of(base)
        lead = arithmetic.leading(inside)
        if self.approach.variable.index not in algebra.inputs(exponent):
            self.need(lead.coefficient)
            return self._raised(lead, exponent, real_power(algebra, lead.coefficient, exponent))
        sign, outside = self.scales.strict_sign(lead.coefficient), self.of(exponent)
        if not sign:
            if self.scales.strict_sign(arithmetic.leading(outside).coefficient) <= 0:
                raise Inconclusive
            # |q| ≤ (1 + q²)/2, which is never zero, and is below 1 wherever |q| is.
            inside = self.of((algebra.one + base * base).scaled(HALF))
        size = self._exponential(arithmetic.product(outside, self._log_of_size(inside)))
        return size if sign > 0 else arithmetic.bounded_by(size.scales)

    def _taylor(self, atom: Atom, centre: Quotient, small: Expansion) -> Expansion:
        """The atom's function, around a point where it is smooth."""
        algebra, weights = self.algebra, [rebuilt(self.algebra, atom, [centre])]
        if self.order > 1:
            z = algebra.atom("symbol", (), "argument", lambda: sym("z"))[0]
            derivative, differentiate = rebuilt(algebra, atom, [z.value]), Derivation(algebra, z)
            for n in range(1, self.order):
                derivative = algebra.tidy(differentiate(derivative)).scaled(fmpq(1, n))
                weights.append(evaluated_aside(algebra, derivative, {z: centre}))
        return self.arithmetic.taylor(weights, small)

    def _wave(self, atom: Atom) -> Expansion:
        try:
            centre, small = self.arithmetic.around_limit(self.of(atom.args[0]))
        except Inconclusive:
            return self.arithmetic.bounded_by([self.scales.unit])
        return self._taylor(atom, centre, small)

    def _plateau(self, atom: Atom) -> Expansion:
        """atan or erf, which level off at ±∞."""
        try:
            inside = self.of(atom.args[0])
            if self.arithmetic.parted(inside)[0]:
                return self._far_out(atom, inside)
            return self._taylor(atom, *self.arithmetic.around_limit(inside))
        except Inconclusive:
            return self.arithmetic.bounded_by([self.scales.unit])

    def _far_out(self, atom: Atom, large: Expansion) -> Expansion:
        algebra, arithmetic = self.algebra, self.arithmetic
        lead = arithmetic.leading(large)
        if self.scales.trend(lead.scale) != 1 or self._avoids_needing(lead.coefficient):
            raise Inconclusive
        small, shown = self._inverse(large), self.scales.strict_sign(lead.coefficient)
        sign = functions.absolute(algebra, lead.coefficient) / lead.coefficient
        sign = algebra.constant(shown) if shown else sign
        if atom.kind == "erf":
            level, gap = sign, self._bound(small, fmpq(self.order))
        else:
            level = sign * algebra.pi.value.scaled(HALF)
            gap = arithmetic.scaled(self._taylor(atom, algebra.zero, small), -algebra.one)
        return arithmetic.total([arithmetic.constant(level), gap])

    def _arcsine(self, atom: Atom) -> Expansion:
        algebra, arithmetic = self.algebra, self.arithmetic
        centre, small = arithmetic.around_limit(self.of(atom.args[0]))
        room = algebra.tidy(algebra.one - centre * centre)
        level = arithmetic.constant(rebuilt(algebra, atom, [centre]))
        if self._avoids_needing(room):
            return arithmetic.total([level, self._bound(small, HALF)])
        if not room.is_zero:
            self.need(room)
            return self._taylor(atom, centre, small)
        # Near ±1, asin x is ±(π/2 - asin √(1 - x²)).
        cosine = self.of(functions.root(algebra, algebra.one - atom.args[0] ** 2, 2))
        gap = self._taylor(atom, *arithmetic.around_limit(cosine))
        return arithmetic.total([level, arithmetic.scaled(gap, -centre)])

    def _stirling(self, atom: Atom) -> Expansion:
        """ln n! = (n + ½) ln n - n + ½ ln 2π + O(1/n)."""
        algebra, arithmetic, n = self.algebra, self.arithmetic, atom.args[0]
        inside = self.of(n)
        lead = arithmetic.leading(inside)
        if self.scales.trend(lead.scale) != 1 or self.scales.strict_sign(lead.coefficient) <= 0:
            raise Inconclusive
        first = arithmetic.product(self.of(n + algebra.constant(HALF)), self._log_of_size(inside))
        error = arithmetic.bounded_by([self.scales.inverse(lead.scale)])
        growth = self._exponential(arithmetic.total([first, self.of(-n), error]))
        return arithmetic.scaled(growth, functions.root(algebra, algebra.pi.value.scaled(2), 2))

    def _unknown_function(self, atom: Atom) -> Expansion:
        algebra, arithmetic = self.algebra, self.arithmetic
        try:
            parts = [arithmetic.around_limit(self.of(arg)) for arg in atom.args]
        except Inconclusive:
            raise unsupported("the limit of an unknown function") from None
        centre, offsets = [part[0] for part in parts], [part[1] for part in parts]
        if not value_at(algebra, atom.data, centre).same(atom.data.value):
            self.smoothed.add(base_of(atom.data))
        layer, summands = {atom.data: arithmetic.constant(algebra.one)}, []
        for n in range(1, self.order):
            summands += self._weighted(layer, centre)
            layer = self._next_layer(layer, offsets, n)
        errors = [self._bound(offset, fmpq(self.order)) for offset in offsets]
        return arithmetic.total([*summands, *self._weighted(layer, centre), *errors])

    def _weighted(self, layer: dict[Atom, Expansion], centre: list[Quotient]) -> list[Expansion]:
        return [
            self.arithmetic.scaled(weight, value_at(self.algebra, derivative, centre))
            for derivative, weight in layer.items()
        ]

    def _next_layer(
        self, layer: dict[Atom, Expansion], offsets: list[Expansion], n: int
    ) -> dict[Atom, Expansion]:
        """The weights of the nth derivatives in Taylor's formula, from those before them."""
        arithmetic, found = self.arithmetic, dict[Atom, list[Expansion]]()
        for position, offset in enumerate(offsets):
            share = arithmetic.scaled(offset, self.algebra.constant(fmpq(1, n)))
            for derivative, weight in layer.items() if offset.scales else ():
                further = jet(self.algebra, derivative, position)
                found.setdefault(further, []).append(arithmetic.product(weight, share))
        return {derivative: arithmetic.total(parts) for derivative, parts in found.items()}
