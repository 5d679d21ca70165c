"""An asymptotic claim taken apart: its two sides in the small quantities, and what it may leave out."""

from __future__ import annotations

from collections.abc import Sequence
from copy import copy
from fractions import Fraction
from functools import cached_property
from math import ceil

from derive.kernel.trusted.reductions.goal import IGNORED
from derive.meaning.approaches import Approach, implied_approach, sides_of
from derive.meaning.degrees import powers
from derive.meaning.formulas import formulas_in, spelled_out
from derive.meaning.numbers import is_numerical
from derive.terms.building import (
    TRUE,
    all_of,
    equation,
    linear_form,
    raised,
    summands,
    tidied,
    total,
    unsigned,
)
from derive.terms.operators import CALCULUS, RATES, SCALES, Op
from derive.terms.sorts import Undecidable
from derive.terms.term import INFINITY, ONE, ZERO, Term, free_symbols, make, minus


class Truncation:
    def __init__(self, claim: Term, givens: Sequence[Term], approaches: Sequence[Approach]) -> None:
        self.claim, self._givens = claim, givens
        self._formulas: dict[Term, Term] = {}
        self._used: list[Term] = []
        self.approaches = list(map(self._through_its_formula, approaches))
        others = [g for g in givens if g not in self._used and g.args[0] not in self.small]
        found = formulas_in(others, [*self.small, *self._formulas])
        self._formulas |= found
        self._used += found.values()
        self.approaches = self._that_matter()
        left, right = (self.spelled(side.rewrite(_without_point)) for side in claim.args)
        orders = {part: order for part in summands(right) if (order := _as_a_remainder(part))}
        self._written = self._widest(list(orders.values()))
        self.sides = (
            left,
            total(each for each in summands(right) if each not in orders) if orders else right,
        )
        self._cut: Fraction | None = Fraction(claim.data) if claim.data else None

    @property
    def small(self) -> list[Term]:
        return [each.variable for each in self.approaches]

    def spelled(self, term: Term) -> Term:
        return spelled_out(term, self._formulas)

    def _that_matter(self) -> list[Approach]:
        """Several may shrink together."""
        involved = free_symbols(all_of([self.spelled(self.claim), *self.ties]))
        found = [each for each in self.approaches if each.variable in involved] or self.approaches[
            :1
        ]
        if len(found) > 1 and any(each.point != ZERO for each in found):
            raise Undecidable("several scales for one quantity")
        return found

    def _widest(self, orders: list[Term]) -> Term | None:
        """Of the remainders that are added up."""
        if len(orders) < 2:
            return next(iter(orders), None)
        degrees = {each: min(found) for each in orders if (found := self._powers(each.args[0]))}
        if len(degrees) < len(orders):
            raise Undecidable(Op.ORDER)
        return min(orders, key=lambda each: (degrees[each], each.data))

    @property
    def has_a_remainder(self) -> bool:
        return self._written is not None

    def _through_its_formula(self, approach: Approach) -> Approach:
        """With β = v/c it is v that tends to zero; with x = r - R, r is R + x."""
        small = approach.variable
        given = next((g for g in self._givens if g.op is Op.EQ and g.args[0] == small), None)
        symbols = list(free_symbols(given.args[1])) if given and not given.has(*CALCULUS) else []
        if given is None or not symbols or small in symbols or approach.point != ZERO:
            return approach
        form = linear_form(given.args[1])
        if len(form) == 1 and (inner := implied_approach(given.args[1], [])):
            self._formulas[small] = given
            self._used.append(given)
            return inner._replace(side=inner.side or approach.side)
        if form.get(symbols[0]) == 1 and sum(symbols[0] in part for part in form) == 1:
            rest = tidied(minus(symbols[0], given.args[1]))
            self._formulas[symbols[0]] = equation(symbols[0], total((rest, small)))
            self._used.append(given)
        return approach

    def left_of(self, given: Term) -> Term:
        """What remains of a given once the small quantities are bound."""
        if given.op in SCALES:
            return all_of([TRUE, *self.signs_in(given)])
        if given in self._used:
            return TRUE
        is_about_them = not free_symbols(self.spelled(given)).keys().isdisjoint(self.small)
        is_a_sort = given.op is Op.INTEGER or (
            given.op is Op.DEPENDS and given.args[0] not in self._formulas
        )
        return given if is_a_sort or not is_about_them else TRUE if ZERO in given.args else IGNORED

    def signs_in(self, scale: Term) -> list[Term]:
        """What is much greater than something is positive."""
        greater = ONE if scale.op is Op.TENDS else sides_of(scale)[1]
        symbols = free_symbols(self.spelled(greater)).keys()
        return [make(Op.GT, greater, ZERO)] if symbols and symbols.isdisjoint(self.small) else []

    def is_used(self, given: Term) -> bool:
        return given in self._used

    @property
    def ties(self) -> list[Term]:
        """The equations that hold a small quantity, and that give no name a formula."""
        equations = (
            g for g in self._givens if g not in self._used and g.has(Op.EQ, Op.APPROX, Op.SIMILAR)
        )
        return [
            g for g in equations if not free_symbols(self.spelled(g)).keys().isdisjoint(self.small)
        ]

    @property
    def concerns_the_claim(self) -> bool:
        """A value is judged as a rounding if the small quantity has one too."""
        has_a_value = any(
            g.args[0] in self.small and not free_symbols(g.args[1]) for g in self.ties
        )
        if self.claim.op is Op.APPROX and (
            has_a_value or (is_numerical(self.claim) and self.claim.has(Op.UNIT))
        ):
            return False
        return self._shows_them or self.is_implicit

    @property
    def _shows_them(self) -> bool:
        return any(each in free_symbols(self.spelled(self.claim)) for each in self.small)

    @cached_property
    def is_implicit(self) -> bool:
        """Whether it takes more than a series of its own sides."""
        shown = free_symbols(make(Op.EQ, *self.sides)).keys() - set(self.small)
        rates = (n for side in self.sides for n in side if n.op in RATES)
        moves = any(n.args[1:2] != (s,) and s in n.args[0] for n in rates for s in self.small)
        tied_up = {s for g in self.ties for s in free_symbols(self.spelled(g))} - set(self.small)
        equations = [
            free_symbols(self.spelled(g)).keys()
            for g in self._givens
            if g.op is Op.EQ and g not in self._used
        ]
        for symbols in equations * len(equations):
            tied_up |= set() if tied_up.isdisjoint(symbols) else symbols
        is_a_function = any(g.op is Op.DEPENDS and g.args[0] in self.small for g in self._givens)
        has_calculus = any(g.has(*RATES) for g in self.ties) or is_a_function
        binds_them = any(sum(each in g for each in self.small) > 1 for g in self.ties)
        return (moves and has_calculus) or binds_them or not tied_up.isdisjoint(shown)

    def cut_at(self, order: Fraction) -> Truncation:
        other = copy(self)
        other._cut, other._written = order, None
        return other

    def between(self, left: Term, right: Term) -> Truncation:
        other = copy(self)
        other.sides = left, right
        return other

    def _powers(self, term: Term) -> set[Fraction] | None:
        """In what tends to zero."""
        approach = self.approaches[0]
        if INFINITY not in approach.point and approach.point != ZERO:
            term = term.replace({approach.gauge: approach.variable})
        found = powers(term, self.small)
        return found and {-each for each in found} if INFINITY in approach.point else found

    @property
    def is_rough(self) -> bool:
        """Whether ≈ stands before a formula that is no sum of powers, and so shows no order."""
        return not (self._written or self._cut is not None or self._powers(self.sides[1]))

    @property
    def order(self) -> Fraction | None:
        """The highest power that it claims to be right, if its remainder is a power."""
        if self._cut is not None:
            return self._cut
        if self._written:
            scale = self._powers(self._written.args[0]) or set()
            order = min(scale) if len(scale) == 1 else None
            is_whole = order is not None and order.denominator == 1
            return (
                order - 1 if order is not None and is_whole and self._written.data == "O" else order
            )
        found = self._powers(self.sides[1])
        if self.claim.op is Op.SIMILAR or (found is None and not self.is_implicit):
            return None
        if not self.is_implicit:
            return max(found or ())
        left = self._powers(self.sides[0]) or {Fraction(1)}
        return max(*(found or [Fraction(1)]), max(left) if self.sides[1] == ZERO else min(left))

    @property
    def depth(self) -> int:
        return ceil(self.order or 0) + 1

    @property
    def remainder(self) -> Term:
        if self._written:
            return self._written
        scale = (
            self.sides[1] if self.order is None else raised(self.approaches[0].gauge, self.order)
        )
        return Term(Op.ORDER, (scale,), "o")

    @property
    def written_remainder(self) -> Term:
        """Which names its variable, even at order zero."""
        if self._written or self.order != 0:
            return self.remainder
        return Term(Op.ORDER, (make(Op.POW, self.approaches[0].gauge, ZERO),), "o")


def _without_point(node: Term) -> Term | None:
    return node.args[0].rewrite(_without_point) if node.op is Op.NEAR else None


def _as_a_remainder(summand: Term) -> Term | None:
    return size if (size := unsigned(summand)).op is Op.ORDER else None
