"""The hypotheses of a problem, and the signs that are plain from them without a solver."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field

from derive.kernel.algebra.polynomial import (
    ANY_SIGN,
    NEGATIVE,
    NONNEGATIVE,
    NONZERO,
    NULL,
    POSITIVE,
    Constraint,
    Logic,
    Poly,
    degrees,
    factors,
    flipped,
    is_constant,
    ring,
    sign_of,
    signs_of_product,
    sparse_terms,
)
from derive.kernel.algebra.tables import PolyTable


@dataclass
class Knowledge:
    """What holds at every point under study."""

    hypotheses: list[Logic] = field(default_factory=list)
    signs: PolyTable[int] = field(default_factory=PolyTable)  # of monic irreducible polynomials
    asked: list[Logic] = field(default_factory=list)  # each `assume`, even of what was known


class SignedRing:
    """Polynomials in a number of variables, with what is known of their signs."""

    def __init__(self, size: int) -> None:
        self.context, self._generators = ring(size)
        self.known = Knowledge()
        self._own_signs: dict[int, int] = {}

    def own_signs(self, index: int) -> int:
        """The signs that an atom can take by its nature, whatever is given."""
        return self._own_signs.get(index, ANY_SIGN)

    def signs_of_atom(self, index: int) -> int:
        known = self.known.signs.get(self._generators[index], ANY_SIGN)
        return known & self._own_signs.get(index, ANY_SIGN)

    def signs(self, poly: Poly) -> int:
        """The signs that the polynomial can take, as far as is plain without a solver."""
        lead, parts = factors(poly)
        signs = sign_of(lead)
        for factor, multiplicity in parts:
            own = self.signs_of_factor(factor)
            signs = signs_of_product(signs, own if multiplicity % 2 else _squared(own))
        return signs

    def signs_of_factor(self, factor: Poly) -> int:
        signs = self.known.signs.get(factor, ANY_SIGN)
        if len(factor) <= 1:
            if used := degrees(factor):
                return signs & self.own_signs(next(iter(used)))
            return sign_of(factor.leading_coefficient())
        if signs in (POSITIVE, NEGATIVE) or len(factor) > 12:
            return signs
        seen, can_vanish = 0, True
        for coefficient, monomial in sparse_terms(factor):
            own = sign_of(coefficient)
            for index, exponent in monomial:
                of_atom = self.signs_of_atom(index)
                own = signs_of_product(own, of_atom if exponent % 2 else _squared(of_atom))
            seen |= own & NONZERO
            can_vanish = can_vanish and bool(own & NULL)
            if seen == NONZERO:
                return signs
        return signs & (seen | (NULL if can_vanish else 0))

    def assume(self, logic: Logic) -> None:
        """Add a hypothesis: a given, or what makes a written expression defined."""
        self.known.asked.append(logic)
        if isinstance(logic, Constraint):
            if is_constant(logic.poly):
                if sign_of(factors(logic.poly)[0]) & logic.signs:
                    return
            elif logic.signs != NULL:
                if logic in self.known.hypotheses:
                    return
                self.learn(logic)
        self.known.hypotheses.append(logic)

    def learn(self, constraint: Constraint) -> None:
        """Note what a constraint says about the signs of its factors."""
        lead, parts = factors(constraint.poly)
        table, signs = self.known.signs, constraint.signs
        if not signs & NULL:
            for factor, _ in parts:
                table[factor] = table.get(factor, ANY_SIGN) & NONZERO
        if signs == NONZERO:
            return
        rest, open_factors = sign_of(lead), []
        for factor, multiplicity in parts:
            own = self.signs_of_factor(factor)
            own = own if multiplicity % 2 else _squared(own)
            if own in (POSITIVE, NEGATIVE):
                rest = signs_of_product(rest, own)
            else:
                open_factors.append((factor, multiplicity))
        if len(open_factors) == 1 and open_factors[0][1] % 2:
            factor, signs = open_factors[0][0], signs if rest == POSITIVE else flipped(signs)
            table[factor] = table.get(factor, ANY_SIGN) & signs
            if len(factor) == 2 and factor.total_degree() == 1:
                self._learn_from_bound(factor, signs)

    def _learn_from_bound(self, line: Poly, signs: int) -> None:
        """From x > 1, or from x > y and y > 0, that x > 0."""
        for index in degrees(line):
            summand = self._generators[index] * line.derivative(index)
            opposite = self.signs(summand - line)
            if (signs | opposite) & NONZERO != NONZERO:
                total = (signs | opposite) & NONZERO | (signs & opposite & NULL)
                self.learn(Constraint(summand, total))

    @contextmanager
    def aside(self) -> Iterator[list[Logic]]:
        """Forget afterwards what is assumed inside; the list then holds those hypotheses."""
        saved, added = self.known, list[Logic]()
        self.known = Knowledge(list(saved.hypotheses), saved.signs.copy())
        try:
            yield added
        finally:
            added += self.known.hypotheses[len(saved.hypotheses) :]
            self.known = saved


def _squared(signs: int) -> int:
    return signs_of_product(signs, signs) & NONNEGATIVE
