"""The search for certificates: equations are put in triangular form by pseudo-division."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field

from derive.kernel.algebra.lines import Line
from derive.kernel.algebra.polynomial import Poly, Quotient, coefficients, degrees, factors
from derive.kernel.algebra.ring import Algebra
from derive.kernel.algebra.tables import PolyTable
from derive.kernel.budget import TERMS_FACTORED, TERMS_MULTIPLIED, product
from derive.kernel.budget import power as bounded_power

# How much an atom is worth solving for in an equation: lower is better, None forbids it.
Preference = Callable[[int, dict[int, int]], int | None]


@dataclass(eq=False, slots=True)
class Equation:
    line: Line
    degrees: dict[int, int]
    defines: int = -1  # the atom that its author wrote alone on one side
    leads: dict[int, Poly] = field(default_factory=dict)  # its leading coefficients, once asked for


@dataclass(eq=False, slots=True)
class Pivot:
    """An equation, solved for one atom. Its leading coefficient is the product of `initial`."""

    line: Line
    index: int
    degree: int
    lead: Poly
    initial: list[Line]


def _lead(equation: Equation, index: int) -> Poly:
    if index not in equation.leads:
        poly, is_linear = equation.line.poly, equation.degrees[index] == 1
        equation.leads[index] = (
            poly.derivative(index) if is_linear else coefficients(poly, index)[-1]
        )
    return equation.leads[index]


class Elimination:
    def __init__(
        self,
        algebra: Algebra,
        equations: Iterable[tuple[Poly, int]],
        nonzeros: Sequence[Poly],
        preference: Preference,
        tidy: bool = False,
    ) -> None:
        """With `tidy`, remainders are reduced without a trace: good for a search, not a proof."""
        self.algebra, self.preference, self.tidy = algebra, preference, tidy
        self.one = algebra.one.top
        self.chain: list[Pivot] = []
        self.pool: list[Equation] = []
        self.nonzero = PolyTable[Line]()
        self._unreduced: list[tuple[Line, dict[int, int]]] = []
        self.contradiction: Line | None = None  # shows that 1 = 0
        self.supposed: list[Poly] = []
        for poly in nonzeros:
            self._note_nonzero(Line(poly, zero=False))
        for poly, defines in equations:
            self._add(Line(poly, zero=True), defines)

    def run(self, safely: bool = False) -> Elimination:
        """Triangularise; `safely` stops before the first pivot that might be zero."""
        while self.pool and not self.contradiction and self._step(safely):
            pass
        return self

    @property
    def remaining(self) -> list[Poly]:
        """The equations that are left: those not solved, then the chain from its end."""
        return [each.line.poly for each in self.pool] + [
            each.line.poly for each in self.chain[::-1]
        ]

    def _note_nonzero(self, line: Line) -> None:
        """Each factor of what is not zero is not zero."""
        if line.poly.is_zero():
            self.contradiction = Line(self.one, True, self.one, [line])
            return
        for factor, _ in factors(line.poly)[1]:
            if factor not in self.nonzero.polys:
                own = (
                    line if factor == line.poly else Line(factor, False, line.poly / factor, [line])
                )
                self.nonzero[factor] = own
                self._unreduced.append((own, degrees(factor)))

    def _add(self, line: Line, defines: int = -1) -> None:
        """Put an equation in the pool, without its repeated and its non-zero factors."""
        if self.tidy:
            line = Line(self.algebra.tidy_poly(line.poly), zero=True)
        if line.poly.is_zero():
            return
        self.algebra.budget.spend(len(line.poly) / TERMS_FACTORED)
        lead, parts = factors(line.poly)
        if len(parts) == 1 and parts[0][1] == 1 and parts[0][0] not in self.nonzero.polys:
            self.pool.append(Equation(line, degrees(parts[0][0]), defines))  # nothing to remove
            return
        kept, weight, removed = self.one, self.one, []
        power = max((n for factor, n in parts if factor not in self.nonzero.polys), default=1)
        for factor, count in parts:
            if known := self.nonzero.get(factor, None):
                removed += [known] * count
            else:
                kept = product(kept, factor)
                weight = product(weight, bounded_power(factor, power - count))
        if removed or power > 1 or not parts:
            line = Line(kept, True, self.one * lead, removed, [(weight, line)], power)
        if kept.is_one():
            self.contradiction = line
        else:
            self.pool.append(Equation(line, degrees(line.poly), defines))

    def _is_known_nonzero(self, poly: Poly) -> bool:
        known = self.nonzero.polys
        return poly.is_one() or poly in known or all(f in known for f, _ in factors(poly)[1])

    def _choose(self, safely: bool) -> tuple[Equation, int] | None:
        """The best pivot: linear and safe, else alone in its equation, else of least degree."""
        if outright := (safely and self._used_by_no_other()) or self._definition():
            return outright
        best, best_score = None, (9, 0)
        for equation, index in self._candidates():
            lead, degree = _lead(equation, index), equation.degrees[index]
            safe = self._is_known_nonzero(lead)
            if degree == 1 and (safe or self._initial_is_forced(equation, index)):
                return equation, index
            score = (2, len(lead)) if degree == 1 else self._score(equation, index, safe)
            if score and score < best_score:
                best, best_score = (equation, index), score
        return None if safely and best_score[0] > 1 else best

    def _used_by_no_other(self) -> tuple[Equation, int] | None:
        """A defined atom or a derivative that one equation gives: the others need no division."""
        atoms, held = self.algebra.atoms, [index for each in self.pool for index in each.degrees]
        for equation in reversed(self.pool):
            for index, degree in equation.degrees.items():
                is_given = index == equation.defines or atoms[index].kind == "jet"
                if degree == 1 and is_given and atoms[index].inputs and held.count(index) == 1:
                    if self._is_known_nonzero(_lead(equation, index)):
                        return equation, index
        return None

    def _definition(self) -> tuple[Equation, int] | None:
        """Most often an equation defines an atom outright."""
        for equation in self.pool:
            index, used = equation.defines, equation.degrees
            if used.get(index) == 1 and self.preference(index, used) is not None:
                if self._is_known_nonzero(_lead(equation, index)):
                    return equation, index
        return None

    def _candidates(self) -> list[tuple[Equation, int]]:
        """Each equation with each atom that it may be solved for, the likeliest first."""
        ranked = []
        for position, equation in enumerate(self.pool):
            size = len(equation.line.poly)
            for index, degree in equation.degrees.items():
                rank = self.preference(index, equation.degrees)
                if rank is not None:
                    is_other = index != equation.defines
                    ranked.append((degree > 1, is_other, rank, degree, size, -index, position))
        return [(self.pool[order[-1]], -order[-2]) for order in sorted(ranked)]

    def _score(self, equation: Equation, index: int, safe: bool) -> tuple[int, int] | None:
        """Of a pivot that is not linear. None if another equation has a lower degree in it."""
        degree = equation.degrees[index]
        others = [e.degrees[index] for e in self.pool if e is not equation and index in e.degrees]
        if others and min(others) < degree:
            return None
        return ((3 if others else 1) if safe else 4), degree

    def _initial_is_forced(self, equation: Equation, index: int) -> bool:
        """In a·x + b = 0 with b ≠ 0, neither a nor x is zero."""
        rest = equation.line.poly % self.algebra.atoms[index].poly
        if rest.is_zero() or not self._is_known_nonzero(rest):
            return False
        lead, body = rest.leading_coefficient(), equation.line.poly - rest
        sources = self._nonzero_lines(rest)
        self._note_nonzero(
            Line(body, False, -self.one / lead, sources, [(-self.one / lead, equation.line)])
        )
        return True

    def _nonzero_lines(self, poly: Poly) -> list[Line]:
        """Lines for the monic factors of the polynomial; those not known become conditions."""
        lines = []
        for factor, count in () if poly.is_one() else factors(poly)[1]:
            line = self.nonzero.get(factor, None)
            if line is None:
                self.supposed.append(factor)
                self._note_nonzero(line := Line(factor, zero=False))
            lines += [line] * count
        return lines

    def _step(self, safely: bool) -> bool:
        self.algebra.budget.spend()
        choice = self._choose(safely)
        if choice is None:
            return False
        equation, index = choice
        self.pool.remove(equation)
        # In m·(2gh - v²) = 0, supposing m ≠ 0 is all that it takes.
        common = [
            f for f, _ in factors(equation.line.poly)[1] if len(f) == 1 and index not in degrees(f)
        ]
        if common and len(equation.line.poly) > 1:
            for factor in common:
                self._nonzero_lines(factor)
            self._add(equation.line, equation.defines)
            return True
        while not self.contradiction:  # Euclid's algorithm, until one equation holds the atom
            lead = _lead(equation, index)
            self.algebra.budget.spend()
            pivot = Pivot(
                equation.line, index, equation.degrees[index], lead, self._nonzero_lines(lead)
            )
            others, self.pool = self.pool, []
            for other in others:
                if other.degrees.get(index, 0) < pivot.degree:
                    self.pool.append(other)
                    continue
                count, quotient, rest = self._divide(other.line.poly, pivot)
                weights = [
                    (lead**count if count else self.one, other.line),
                    (-quotient, pivot.line),
                ]
                self._add(Line(rest, True, self.one, (), weights), other.defines)
            lower = [other for other in self.pool if index in other.degrees]
            if not lower:
                self.chain.append(pivot)
                self._reduce_nonzeros(pivot)
                break
            self.pool.append(equation)
            equation = min(lower, key=lambda e: (e.degrees[index], len(e.line.poly)))
            self.pool.remove(equation)
        return True

    def _reduce_nonzeros(self, pivot: Pivot) -> None:
        known_before = len(self.nonzero.polys)
        waiting, self._unreduced = self._unreduced, []
        for line, used in waiting:
            if used.get(pivot.index, 0) < pivot.degree:
                self._unreduced.append((line, used))
            elif len(line.poly) <= 30:
                count, quotient, rest = self._divide(line.poly, pivot)
                scale = 1 / pivot.lead.leading_coefficient() ** count
                sources = [line, *pivot.initial * count]
                self._note_nonzero(
                    Line(rest, False, self.one * scale, sources, [(-quotient * scale, pivot.line)])
                )
        if len(self.nonzero.polys) > known_before:
            others, self.pool = self.pool, []
            for other in others:
                if any(factor in self.nonzero.polys for factor, _ in factors(other.line.poly)[1]):
                    self._add(other.line, other.defines)
                else:
                    self.pool.append(other)

    def _divide(self, poly: Poly, pivot: Pivot) -> tuple[int, Poly, Poly]:
        """n, q and r such that lead^n × poly = q × pivot + r, with r of lower degree."""
        variable, divisor = self.algebra.atoms[pivot.index].poly, pivot.line.poly
        is_monic = pivot.lead.is_one()
        count, quotient = 0, self.algebra.zero.top
        while (degree := degrees(poly).get(pivot.index, 0)) >= pivot.degree:
            top = poly // (variable if degree == 1 else variable**degree)
            if degree > pivot.degree:
                top *= variable ** (degree - pivot.degree)
            exact, rest = (top, self.algebra.zero.top) if is_monic else divmod(top, pivot.lead)
            pairs = len(top) * len(divisor) + (len(poly) + len(quotient)) * len(pivot.lead)
            self.algebra.budget.spend(0.1 + pairs / TERMS_MULTIPLIED)
            if not rest.is_zero():
                poly, quotient = product(poly, pivot.lead), product(quotient, pivot.lead)
                count, exact = count + 1, top
            poly, quotient = poly - product(exact, divisor), quotient + exact
        return count, quotient, poly

    def reduce(self, poly: Poly) -> tuple[Poly, list[tuple[Poly, Pivot, int, Poly]]]:
        """The remainder by the whole chain, and the divisions that led to it."""
        trail = []
        used = degrees(poly)
        for pivot in self.chain:
            if used.get(pivot.index, 0) >= pivot.degree:
                count, quotient, rest = self._divide(poly, pivot)
                trail.append((poly, pivot, count, quotient))
                poly, used = rest, degrees(rest)
        return poly, trail

    def certify(self, goal: Poly) -> Line | None:
        """A line that shows goal = 0."""
        if self.contradiction:
            return Line(goal, True, self.one, (), [(goal, self.contradiction)])
        rest, trail = self.reduce(goal)
        weights, left = [], rest
        for equation in sorted(self.pool, key=lambda equation: -len(equation.line.poly)):
            if left.is_zero():
                break
            quotient, left = divmod(left, equation.line.poly)
            weights.append((quotient, equation.line))
        if not left.is_zero():
            return None
        line = Line(rest, True, self.one, (), weights)
        for poly, pivot, count, quotient in reversed(trail):
            scale = self.one * pivot.lead.leading_coefficient() ** count if count else self.one
            weights = [(quotient, pivot.line), (self.one, line)]
            line = Line(poly, True, scale, pivot.initial * count, weights)
        return line

    def normal_form(self, value: Quotient) -> Quotient | None:
        """An equal value without the atoms that are solved for, if its denominator survives."""

        def of_poly(poly: Poly) -> Quotient:
            rest, trail = self.reduce(poly)
            result = self.algebra.whole(rest)
            for _, pivot, count, _ in trail:
                if count:
                    result = result / of_poly(pivot.lead) ** count
            return result

        if self.contradiction or self.reduce(value.bottom)[0].is_zero():
            return None
        return of_poly(value.top) / of_poly(value.bottom)
