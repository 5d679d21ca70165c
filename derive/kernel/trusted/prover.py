"""Proofs of a system's goal by certificate, and what every other kind of proof shares."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from derive.kernel.algebra.identities import Equations, with_identities
from derive.kernel.algebra.lines import Line, premises
from derive.kernel.algebra.polynomial import (
    NONZERO,
    NULL,
    Constraint,
    Logic,
    Poly,
    Quotient,
    degrees,
    factors,
)
from derive.kernel.algebra.signs import follows, satisfy
from derive.kernel.algebra.tables import distinct
from derive.kernel.budget import product
from derive.kernel.calculus.system import System
from derive.kernel.judgement import Method
from derive.kernel.search.certificates import find_lines, triangular
from derive.kernel.trusted.certificate import replay

DEEPEST_SPLIT = 2


@dataclass
class Proof:
    method: Method
    conditions: list[Constraint] = field(default_factory=list)


class Lemma(NamedTuple):
    poly: Poly  # is zero
    defines: int
    conditions: list[Poly]  # provided that these are not
    premises: list[Constraint]


class Prover:
    def __init__(self, system: System) -> None:
        self.system, self.algebra = system, system.algebra
        self.goals = system.targets or _as_product(system.goal)
        self.lemmas: list[Lemma] = []
        self.has_certificate = False  # perhaps with conditions
        self._premises: list[Constraint] = []

    @property
    def equations(self) -> Equations:
        given = [(each.poly, each.defines) for each in self.system.equations]
        return given + [(lemma.poly, lemma.defines) for lemma in self.lemmas]

    @property
    def lemma_conditions(self) -> list[Poly]:
        return [poly for lemma in self.lemmas for poly in lemma.conditions]

    def rely_on(self, used: Iterable[Constraint]) -> None:
        """Note what a proof rests on, so that it can name the givens that it needed."""
        self._premises += used

    @property
    def premises(self) -> list[Constraint]:
        """What the proofs so far rest on, through their lemmas too."""
        found = list(self._premises)
        for lemma in reversed(self.lemmas):
            if Constraint(lemma.poly, NULL) in found:
                found += lemma.premises
        return found

    def certified(self, goals: Sequence[Poly], equations: Equations) -> list[Poly] | None:
        """What else must not be zero for the goals to be zero; None if no certificate is found."""
        nonzeros = self.system.nonzeros()
        equations = with_identities(self.algebra, goals, equations, nonzeros)
        lines = find_lines(self.algebra, goals, equations, nonzeros)
        if lines is None:
            return None
        zeros, conditions = [poly for poly, _ in equations], []
        for line, goal in zip(lines, goals, strict=True):
            conditions += replay(line, goal, zeros, nonzeros)
            self.rely_on(premises_of(line))
        return distinct(conditions)

    def by_certificate(self) -> Proof | None:
        if not self.goals:
            return None
        if all(goal.is_zero() for goal in self.goals):
            return self.proof(Method.CERTIFICATE, [])
        conditions = self.certified(self.goals, self.equations)
        if conditions is None:
            return None
        self.has_certificate = True
        left = [c for c in conditions if not self._case_is_covered(c, [], 1)]
        return self.proof(Method.CERTIFICATE, [*left, *self.open_factors(self.lemma_conditions)])

    def with_more_derivatives(self) -> Proof | None:
        system = self.system
        return self.by_certificate() if system.order and system.prolong(system.order + 1) else None

    def is_contradictory(self, signs: bool = True) -> bool:
        algebra = self.algebra
        if self.open_factors(algebra.needs):  # the givens were lowered only where these hold
            return False
        if self.certified([algebra.one.top], self.equations) == []:
            return True
        return signs and satisfy(algebra, algebra.known.hypotheses) is False

    def proof(self, method: Method, nonzero: list[Poly], more: Sequence[Constraint] = ()) -> Proof:
        """A proof with these conditions, and those under which the lowering holds."""
        conditions = distinct([*nonzero, *self.open_factors(self.algebra.needs)])
        return Proof(method, [*(Constraint(poly, NONZERO) for poly in conditions), *more])

    def open_factors(self, polys: Sequence[Poly]) -> list[Poly]:
        """The factors that are not known to be non-zero."""
        parts = distinct(factor for poly in polys for factor, _ in factors(poly)[1])
        return [poly for poly in parts if not follows(self.algebra, Constraint(poly, NONZERO))]

    def _case_is_covered(self, vanishing: Poly, earlier: Equations, depth: int) -> bool:
        """Whether the goal also holds where a pivot's coefficient is zero."""
        algebra = self.algebra
        if not algebra.signs(vanishing) & NULL:
            return True
        case = [*earlier, (vanishing, -1)]
        conditions = self.certified(self.goals, [*case, *self.equations])
        brief = algebra.budget.is_brief
        if conditions is not None and (not conditions or (depth < DEEPEST_SPLIT and not brief)):
            if all(self._case_is_covered(c, case, depth + 1) for c in conditions):
                return True
        if brief and len(vanishing) == 1 and algebra.atoms[min(degrees(vanishing))].is_free:
            return False
        return follows(algebra, self.system.goal, [Constraint(poly, NULL) for poly, _ in case])


class NormalForms:
    """Values without the atoms that the equations can be solved for, each with its certificate."""

    def __init__(self, prover: Prover, about: Sequence[Poly]) -> None:
        self._algebra, self._nonzeros = prover.algebra, prover.system.nonzeros()
        equations = with_identities(self._algebra, about, prover.equations, self._nonzeros)
        self._zeros = [poly for poly, _ in equations]
        self.elimination = triangular(self._algebra, equations, self._nonzeros)

    def of(self, value: Quotient, grounds: Grounds) -> Quotient:
        """An equal value, on the grounds that are added."""
        found = self.elimination.normal_form(value)
        if found is None or (found := self._algebra.tidy(found)).same(value):
            return value
        gap = (found - value).top
        line = self.elimination.certify(gap)
        if line is None:
            return value
        grounds.conditions += [*replay(line, gap, self._zeros, self._nonzeros), found.bottom]
        grounds.premises += premises_of(line)
        return found


@dataclass
class Grounds:
    conditions: list[Poly] = field(default_factory=list)  # are not zero
    premises: list[Constraint] = field(default_factory=list)


def premises_of(line: Line) -> list[Constraint]:
    return [Constraint(each.poly, NULL if each.zero else NONZERO) for each in premises(line)]


def _as_product(goal: Logic) -> list[Poly]:
    """x = 1 or x = 2, as (x - 1)(x - 2) = 0."""
    if isinstance(goal, Constraint) or goal.every:
        return []
    result = None
    for part in goal.parts:
        if not isinstance(part, Constraint) or part.signs != NULL:
            return []
        result = part.poly if result is None else product(result, part.poly)
    return [result]
