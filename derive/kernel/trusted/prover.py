"""Proofs of a system's goal: by certificate, with lemmas and case splits, then by z3."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from math import lcm

from derive.kernel.algebra import functions
from derive.kernel.algebra.balls import Point, Undefined
from derive.kernel.algebra.polynomial import (
    NEGATIVE,
    NONNEGATIVE,
    NONPOSITIVE,
    NONZERO,
    NULL,
    POSITIVE,
    Constraint,
    Junction,
    Logic,
    Poly,
    Quotient,
    all_of,
    any_of,
    coefficients,
    constraints_in,
    degrees,
    factors,
    implies,
)
from derive.kernel.algebra.ring import Algebra, Atom
from derive.kernel.algebra.signs import follows, satisfy
from derive.kernel.algebra.tables import distinct
from derive.kernel.budget import product
from derive.kernel.calculus.integrals import with_arguments
from derive.kernel.calculus.system import System
from derive.kernel.judgement import GiveUp, Method
from derive.kernel.reasons import OUT_OF_BUDGET
from derive.kernel.search.elimination import Elimination
from derive.kernel.search.roots import solutions
from derive.kernel.trusted.certificate import replay

Equations = list[tuple[Poly, int]]  # a polynomial that is zero, and the atom it defines or -1
DEEPEST_SPLIT = 2
LEMMA_ROUNDS = 3


@dataclass
class Proof:
    method: Method
    conditions: list[Constraint] = field(default_factory=list)


def _with_identities(
    algebra: Algebra, goals: Sequence[Poly], equations: Equations, nonzeros: Sequence[Poly]
) -> Equations:
    """The equations, and the identities between the atoms that they and the goals hold."""
    if not algebra.relations and not algebra.links:
        return equations
    used = {
        index
        for poly in (*goals, *nonzeros, *(poly for poly, _ in equations))
        for index in degrees(poly)
    }
    reached = {atom.index for atom in algebra.reach(used)}
    links = [(poly, index) for index, poly in algebra.links if reached & set(degrees(poly))]
    reached = {
        atom.index for atom in algebra.reach(used.union(*(degrees(poly) for poly, _ in links)))
    }
    return [
        *equations,
        *links,
        *((poly, -1) for index, poly in algebra.relations.items() if index in reached),
    ]


def _eliminated(
    algebra: Algebra, equations: Equations, nonzeros: Sequence[Poly], safely: bool = False
) -> Elimination:
    atoms = algebra.atoms

    def preference(index: int, used: dict[int, int]) -> int | None:
        atom = atoms[index]
        if not atom.inputs:  # a constant such as √2 is solved for only from other constants
            return None if atom.kind == "pi" or any(atoms[other].inputs for other in used) else 3
        return -sum(atom.orders) if atom.is_free else 1

    return Elimination(algebra, equations, nonzeros, preference).run(safely)


def _replayed(
    elimination: Elimination, goals: Sequence[Poly], equations: Equations, nonzeros: Sequence[Poly]
) -> list[Poly] | None:
    zeros, conditions = [poly for poly, _ in equations], []
    for goal in goals:
        line = elimination.certify(goal)
        if line is None:
            return None
        conditions += [c for c in replay(line, goal, zeros, nonzeros) if c not in conditions]
    return conditions


def certified(
    algebra: Algebra, goals: Sequence[Poly], equations: Equations, nonzeros: Sequence[Poly]
) -> list[Poly] | None:
    """What else must not be zero for the goals to be zero; None if no certificate is found."""
    equations = _with_identities(algebra, goals, equations, nonzeros)
    elimination = _eliminated(algebra, equations, nonzeros, safely=True)
    conditions = _replayed(elimination, goals, equations, nonzeros)
    if conditions is None and elimination.pool:
        conditions = _replayed(elimination.run(), goals, equations, nonzeros)
    return conditions


class Prover:
    def __init__(self, system: System) -> None:
        self.system, self.algebra = system, system.algebra
        self.goals = system.targets or _as_product(system.goal)
        self.lemmas: Equations = []
        self.lemma_conditions: list[Poly] = []
        self._true_lemmas: list[Logic] = []
        self._seen: list[Poly] = []
        self._certified = False

    def _equations(self) -> Equations:
        return [*((given.poly, given.defines) for given in self.system.equations), *self.lemmas]

    def by_certificate(self) -> Proof | None:
        if not self.goals:
            return None
        if all(goal.is_zero() for goal in self.goals):
            return self._proof(Method.CERTIFICATE, [])
        conditions = certified(self.algebra, self.goals, self._equations(), self.system.nonzeros())
        if conditions is None:
            return None
        self._certified = True
        left = [c for c in conditions if not self._case_is_covered(c, [], 1)]
        return self._proof(Method.CERTIFICATE, [*left, *self._open(self.lemma_conditions)])

    def is_contradictory(self, signs: bool = True) -> bool:
        algebra = self.algebra
        if certified(algebra, [algebra.one.top], self._equations(), self.system.nonzeros()) == []:
            return True
        return signs and satisfy(algebra, algebra.known.hypotheses) is False

    def _proof(self, method: Method, nonzero: list[Poly], more: Sequence[Constraint] = ()) -> Proof:
        conditions: list[Poly] = []
        for poly in [*nonzero, *self._open(self.algebra.needs)]:
            conditions += [] if poly in conditions else [poly]
        return Proof(method, [*(Constraint(poly, NONZERO) for poly in conditions), *more])

    def _open(self, polys: Sequence[Poly]) -> list[Poly]:
        """The factors that are not known to be non-zero."""
        parts = distinct(factor for poly in polys for factor, _ in factors(poly)[1])
        return [poly for poly in parts if not follows(self.algebra, Constraint(poly, NONZERO))]

    def _case_is_covered(self, vanishing: Poly, earlier: Equations, depth: int) -> bool:
        """Whether the goal also holds where a pivot's coefficient is zero."""
        algebra = self.algebra
        if not algebra.signs(vanishing) & NULL:
            return True
        case = [*earlier, (vanishing, -1)]
        conditions = certified(
            algebra, self.goals, [*case, *self._equations()], self.system.nonzeros()
        )
        brief = algebra.budget.is_brief
        if conditions is not None and (not conditions or (depth < DEEPEST_SPLIT and not brief)):
            if all(self._case_is_covered(c, case, depth + 1) for c in conditions):
                return True
        if brief and len(vanishing) == 1 and algebra.atoms[min(degrees(vanishing))].is_free:
            return False
        return follows(algebra, self.system.goal, [Constraint(poly, NULL) for poly, _ in case])

    def with_more_derivatives(self) -> Proof | None:
        system = self.system
        return self.by_certificate() if system.order and system.prolong(system.order + 1) else None

    def with_lemmas(self) -> Proof | None:
        """Add what the givens say inside functions, and try again."""
        for _ in range(LEMMA_ROUNDS):
            if not self._add_lemmas():
                break
            if proof := self.by_certificate():
                return proof
        return None

    def _add_lemmas(self) -> bool:
        algebra, system = self.algebra, self.system
        used = [index for poly, _ in self.lemmas for index in degrees(poly)]
        atoms = [
            atom for atom in algebra.reach([*used, *(a.index for a in system.atoms())]) if atom.args
        ]
        if not atoms:
            return False
        nonzeros = system.nonzeros()
        equations = _with_identities(
            algebra, [atom.poly for atom in atoms], self._equations(), nonzeros
        )
        elimination = _eliminated(algebra, equations, nonzeros)
        before = len(self.lemmas)

        def normal(value: Quotient, conditions: list[Poly]) -> Quotient:
            found = elimination.normal_form(value)
            if found is None or (found := algebra.tidy(found)).same(value):
                return value
            supposed = _replayed(elimination, [(found - value).top], equations, nonzeros)
            conditions += [*(supposed or ()), found.bottom]
            return value if supposed is None else found

        for atom in atoms:
            conditions: list[Poly] = []
            try:
                with algebra.aside():
                    args = [normal(arg, conditions) for arg in atom.args]
                    gaps = list(self._consequences(atom, args, normal(atom.value, conditions)))
            except GiveUp as failure:
                if failure.reason in OUT_OF_BUDGET:
                    raise
                continue
            for gap in gaps:
                self._add_lemma(gap.top, atom.index, conditions)
        for given in system.equations:
            for gap in self._through_logarithms(given.poly):
                self._add_lemma(gap.top, -1, [])
        return len(self.lemmas) > before

    def _add_lemma(self, poly: Poly, defines: int, conditions: list[Poly]) -> None:
        if poly.is_zero() or poly in self._seen:
            return
        self._seen.append(poly)
        still_open = self._open(conditions)
        if not still_open:
            self._true_lemmas.append(Constraint(poly, NULL))
        elif self._certified:  # one conditional proof is enough
            return
        self.lemmas.append((poly, defines))
        self.lemma_conditions += still_open

    def _consequences(
        self, atom: Atom, args: list[Quotient], value: Quotient
    ) -> Iterator[Quotient]:
        """Equal arguments give equal values; and a known value gives back the argument."""
        algebra = self.algebra
        if atom.kind == "unknown":
            return
        if atom in algebra.reach(index for arg in args for index in arg.variables):
            args = list(atom.args)
        if (atom.kind in ("root", "abs") and atom.inputs) or not all(
            map(Quotient.same, args, atom.args)
        ):
            yield atom.value - with_arguments(algebra, atom, args)
        if atom.kind == "abs":
            for signs, side in ((NONNEGATIVE, 1), (NONPOSITIVE, -1)):
                if follows(algebra, atom.args[0].has_sign(signs)):
                    yield atom.value - atom.args[0].scaled(side)
                    break
        elif not value.same(atom.value):
            x = atom.args[0]
            if atom.kind == "exp":
                yield x - functions.log_of_size(algebra, value)
            elif atom.kind == "log":
                yield functions.absolute(algebra, x) - functions.exponential(algebra, value)
            elif atom.kind in ("asin", "atan"):
                c, s = functions.cos_sin(algebra, value)
                yield (x * c if atom.kind == "atan" else x) - s

    def _through_logarithms(self, poly: Poly) -> Iterator[Quotient]:
        """a·eˣ = b gives x = ln|b/a|, and ln a = b gives |a| = eᵇ."""
        algebra = self.algebra
        atoms = [algebra.atoms[index] for index in degrees(poly)]
        for atom in atoms:
            parts = coefficients(poly, atom.index)
            if (
                atom.kind == "exp"
                and all(part.is_zero() for part in parts[1:-1])
                and not parts[0].is_zero()
            ):
                if any(not algebra.signs(part) & NULL for part in (parts[0], parts[-1])):
                    ratio = algebra.whole(parts[0]) / algebra.whole(parts[-1])
                    yield atom.args[0].scaled(len(parts) - 1) - functions.log_of_size(
                        algebra, ratio
                    )
            elif atom.kind == "log" and atom.inputs and len(parts) == 2 and parts[1].is_constant():
                yield functions.exponential(algebra, algebra.whole(poly / parts[1])) - algebra.one

    def by_logarithms(self) -> Proof | None:
        """An equation between positive products of powers, from the logarithms of the givens."""
        algebra = self.algebra

        def has_power(poly: Poly) -> bool:
            return any(algebra.atoms[index].kind == "exp" for index in degrees(poly))

        def logarithm(poly: Poly) -> Poly | None:
            if len(poly) != 2:
                return None
            first = algebra.context.term(poly.leading_coefficient(), poly.monomial(0))
            if {algebra.signs(first), algebra.signs(poly - first)} != {POSITIVE, NEGATIVE}:
                return None
            return functions.log_of_size(algebra, Quotient.of(first, poly - first)).top

        if len(self.system.targets) != 1 or not has_power(self.goals[0]):
            return None
        goal, givens = logarithm(self.goals[0]), [given.poly for given in self.system.equations]
        equations = [(poly, -1) for poly in map(logarithm, givens) if poly is not None]
        conditions = (
            None if goal is None else certified(algebra, [goal], equations, self.system.nonzeros())
        )
        return (
            None if conditions is None else self._proof(Method.CERTIFICATE, self._open(conditions))
        )

    def by_powers(self) -> Proof | None:
        """Two products of roots are equal if their nth powers are, for odd n or known signs."""
        algebra = self.algebra
        if len(self.system.targets) != 1 or len(goal := self.goals[0]) != 2:
            return None
        order = lcm(
            *(
                algebra.atoms[index].data
                for index in degrees(goal)
                if algebra.atoms[index].kind == "root"
            )
        )
        left = algebra.context.term(goal.leading_coefficient(), goal.monomial(0))
        opposite = (algebra.signs(left) | algebra.signs(left - goal)) & NONZERO == NONZERO
        if order <= 2 or (order % 2 == 0 and opposite):
            return None
        conditions = certified(
            algebra,
            [left**order - (left - goal) ** order],
            self._equations(),
            self.system.nonzeros(),
        )
        return (
            None
            if conditions is None
            else self._proof(Method.CERTIFICATE, self._open([*conditions, *self.lemma_conditions]))
        )

    def by_squaring(self) -> Proof | None:
        """P + Q·w = 0 for a root w ≥ 0, from P² = Q²w² and the sign of P·Q."""
        algebra = self.algebra
        if len(self.system.targets) != 1:
            return None
        goal = algebra.tidy_poly(self.goals[0])
        for index in sorted(degrees(goal), reverse=True):
            atom, parts = algebra.atoms[index], coefficients(goal, index)
            if len(parts) != 2 or not (
                atom.kind == "abs" or (atom.kind == "root" and atom.data == 2)
            ):
                continue
            plain, weight = parts
            squares = product(plain, plain) - product(weight, weight) * atom.poly**2
            conditions = certified(algebra, [squares], self._equations(), self.system.nonzeros())
            if conditions is not None:
                lead, signed = factors(-plain * weight)
                rest, side = algebra.one.top, 1 if lead > 0 else -1
                for factor, count in signed:
                    signs = algebra.signs_of_factor(factor)
                    if count % 2 and signs & NONZERO == NONZERO:
                        rest *= factor
                    elif count % 2 and signs & NEGATIVE:
                        side = -side
                choice = Constraint(rest, NONNEGATIVE if side > 0 else NONPOSITIVE)
                left = [
                    c
                    for c in conditions
                    if not follows(algebra, self.system.goal, [Constraint(c, NULL)])
                ]
                chosen = [] if follows(algebra, choice) else [choice]
                return self._proof(
                    Method.CERTIFICATE, [*left, *self._open(self.lemma_conditions)], chosen
                )
        return None

    def by_substitution(self) -> Proof | None:
        """A numerical result: the givens fix each of its symbols outright."""
        algebra, system = self.algebra, self.system
        point, waiting = Point(algebra), [given.poly for given in system.equations]
        known: set[int] = set()
        try:
            while entry := next(
                (
                    (poly, rest)
                    for poly in waiting
                    if len(rest := algebra.inputs(algebra.whole(poly)) - known) == 1
                    and _is_linear(algebra, poly, min(rest))
                ),
                None,
            ):
                poly, (index,) = entry
                waiting.remove(poly)
                for root in solutions(point, poly, index):
                    point.values[index] = root
                    known.add(index)
            return self._proof(Method.BALLS, []) if point.truth(system.goal) else None
        except Undefined:
            return None

    def by_signs(self) -> Proof | None:
        algebra, goal = self.algebra, self.system.goal
        parts = list(constraints_in(goal))
        if not self.system.is_equality and (self.system.equations or self.lemmas):
            nonzeros = self.system.nonzeros()
            equations = _with_identities(
                algebra, [part.poly for part in parts], self._equations(), nonzeros
            )
            elimination = _eliminated(algebra, equations, nonzeros)
            if not self._open([*elimination.supposed, *self.lemma_conditions]):
                reduced = self._reduced(goal, elimination)
                if reduced and self._follows(reduced):
                    return self._proof(Method.BALLS, [])
        return self._proof(Method.BALLS, []) if self._follows(goal) else None

    def _follows(self, goal: Logic) -> bool:
        if isinstance(goal, Junction) and goal.every:
            return all(map(self._follows, goal.parts))
        return follows(self.algebra, goal, [*self._true_lemmas, *self._inverse_axioms(goal)])

    def _reduced(self, logic: Logic, elimination: Elimination) -> Logic | None:
        if isinstance(logic, Constraint):
            value = elimination.normal_form(self.algebra.whole(logic.poly))
            return None if value is None else value.has_sign(logic.signs)
        parts = [self._reduced(part, elimination) for part in logic.parts]
        return None if None in parts else Junction(logic.every, tuple(filter(None, parts)))

    def _inverse_axioms(self, goal: Logic) -> Iterator[Logic]:
        """A logarithm is known by its exponential, and a small angle by its cosine and sine."""
        algebra = self.algebra
        for poly, signs in constraints_in(goal):
            for index in degrees(poly):
                atom, parts = algebra.atoms[index], coefficients(poly, index)
                if len(parts) != 2 or not parts[1].is_constant():
                    continue
                gap = algebra.whole(poly / parts[1])
                if atom.kind == "log":
                    excess = algebra.tidy(functions.exponential(algebra, gap) - algebra.one)
                    yield any_of(
                        *(
                            all_of(gap.has_sign(s), excess.has_sign(s))
                            for s in (NEGATIVE, NULL, POSITIVE)
                        )
                    )
                    break
                if signs == NULL and (
                    atom.kind in ("asin", "atan") or ("cos", atom.value.key) in algebra.memo
                ):
                    gap = algebra.whole(poly) if all(c.q == 1 for c in poly.coeffs()) else gap
                    c, s = map(algebra.tidy, functions.cos_sin(algebra, gap))
                    turn = algebra.pi.value.scaled(2)
                    small = (turn - gap).has_sign(POSITIVE), (turn + gap).has_sign(POSITIVE)
                    half = (
                        (turn - gap.scaled(2)).has_sign(POSITIVE),
                        (turn + gap.scaled(2)).has_sign(POSITIVE),
                    )
                    yield implies(
                        all_of(
                            s.has_sign(NULL),
                            any_of(all_of(*half), all_of(c.has_sign(POSITIVE), *small)),
                        ),
                        gap.has_sign(NULL),
                    )
                    break


def _is_linear(algebra: Algebra, poly: Poly, index: int) -> bool:
    used = degrees(poly)
    return used.get(index) == 1 and all(
        other == index or index not in algebra.atoms[other].inputs for other in used
    )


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
