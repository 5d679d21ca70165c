"""One claim under plain givens: the order in which proofs and counterexamples are sought."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from enum import Enum, auto
from itertools import chain
from typing import NamedTuple

import flint

from derive.kernel.algebra.balls import Point, Undefined, shown
from derive.kernel.algebra.polynomial import (
    SIGNS_OF_RELATION,
    Constraint,
    Logic,
    degrees,
    flipped,
    negation,
)
from derive.kernel.algebra.ring import Algebra
from derive.kernel.algebra.signs import satisfy
from derive.kernel.calculus.system import System
from derive.kernel.judgement import Judgement, Method, Status, undecided
from derive.kernel.reasons import Reason
from derive.kernel.search.witness import Witnesses, is_all_positive
from derive.kernel.trusted.certificate import InvalidCertificate
from derive.kernel.trusted.prover import Proof, Prover
from derive.meaning.problem import Problem
from derive.terms.operators import INEQUALITIES, Op
from derive.terms.term import ZERO, Term, make

_RELATION_OF_SIGNS = {signs: op for op, signs in SIGNS_OF_RELATION.items()}
# Defined for all real values of their arguments, so that any point is a witness.
_TOTAL_KINDS = frozenset({"symbol", "jet", "pi", "sin", "cos", "exp", "abs", "atan"})

WhenPositive = Callable[[list[Term]], Judgement | None]  # the verdict if these symbols are


class Rigour(Enum):
    """How much a step may leave unsaid."""

    PLAIN = auto()
    # Prose never declares masses and lengths positive: what holds if they are is conditional.
    LENIENT = auto()
    # A step that others will build on must be shown to be defined, too.
    DEFINED = auto()
    # The same, under givens that an earlier step showed to be consistent.
    WITNESSED = auto()


class _Sample(NamedTuple):
    counterexample: Point | None = None
    is_usual: bool = False  # all the counterexample's symbols are positive
    agreeing: Point | None = None  # a point that does not break the claim


class Attempt:
    def __init__(self, problem: Problem, rigour: Rigour, algebra: Algebra) -> None:
        self.claim, self.algebra = problem.claim, algebra
        self.givens = [given.relation for given in problem.givens]
        self.lenient, self.witnessed = rigour is Rigour.LENIENT, rigour is Rigour.WITNESSED
        self.scripted = rigour in (Rigour.DEFINED, Rigour.WITNESSED)
        self.system = System(algebra, problem, self.scripted)
        self.prover = Prover(self.system)
        self._witnesses: Witnesses | None = None

    @property
    def witnesses(self) -> Witnesses:
        self._witnesses = self._witnesses or Witnesses(self.system)
        return self._witnesses

    def run(self, when_positive: WhenPositive | None) -> Judgement:
        """Quick proofs, then a few points, then slower proofs, then a wider search."""
        system = self.system
        proof = self._quick_proof()
        if proof and not proof.conditions:
            return self._accepted(proof) or self._without_witness()
        # With one unknown there is no parameter to blame: a lost solution is a mistake.
        symbols = [atom for atom in system.atoms() if atom.kind == "symbol"]
        bounded = any(
            given.op in INEQUALITIES and given.has(Op.POW, Op.FN) for given in self.givens
        )
        solving = bool(system.equations) or (bounded and not system.is_equality)
        strict = len(symbols) == 1 and (solving or not self.lenient)
        conditional = self._accepted(proof) if proof else None
        sample = self._sample() if strict or not conditional else _Sample()
        if sample.counterexample and self._is_final(sample, strict):
            return self._refuted(sample.counterexample)

        for method in self._slower_methods(sample):
            if conditional and (method == self.prover.by_signs or self.lenient):
                break
            if proof := method():
                if not proof.conditions:
                    return self._accepted(proof) or self._without_witness()
                conditional = conditional or self._accepted(proof)
        if conditional and not strict:
            return conditional
        if sample.counterexample and sample.is_usual:
            return self._refuted(sample.counterexample)

        excusable = not strict and (self.lenient or system.is_equality) and self._has_signs()
        if when_positive and excusable and (point := sample.agreeing):
            positive = (atom.show() for atom in symbols if point.values.get(atom.index, 0) > 0)
            if found := when_positive([symbol for symbol in positive if symbol.op == Op.SYM]):
                return found
        if counterexample := sample.counterexample or self._search_widely():
            return self._refuted(counterexample)
        return conditional or (
            undecided(Reason.NO_PROOF) if sample.agreeing else self._without_witness()
        )

    def _quick_proof(self) -> Proof | None:
        prover = self.prover
        if (proof := prover.by_certificate()) or self.system.is_equality:
            return proof
        # A script's inequality is expected to hold, so z3 goes before the search for a point.
        return prover.by_substitution() or (prover.by_signs() if self.scripted else None)

    def _is_final(self, sample: _Sample, strict: bool) -> bool:
        """Whether no condition on signs or roots could excuse the counterexample."""
        if strict:
            return True
        if self.system.is_equality and self.algebra.relations:
            return False
        excusable = self._has_signs() if self.lenient else self.system.is_equality
        return sample.is_usual or not excusable

    def _slower_methods(self, sample: _Sample) -> list[Callable[[], Proof | None]]:
        prover = self.prover
        if sample.counterexample:  # it may only be that one of two roots was chosen
            return [prover.by_squaring] if self.system.equations or self.lenient else []
        direct = [prover.by_logarithms, prover.by_powers, prover.by_squaring]
        enriched = [prover.with_lemmas, prover.with_more_derivatives, prover.by_squaring]
        return [*direct, *enriched, prover.by_signs]

    def _has_signs(self) -> bool:
        """Whether knowing that symbols are positive could help a proof."""
        return (
            not self.system.is_equality
            or any(atom.kind in ("root", "abs", "log", "power") for atom in self.algebra.atoms)
            or any(
                degree > 1
                for given in self.system.equations
                for degree in degrees(given.poly).values()
            )
        )

    def _truth(self, point: Point) -> bool | None:
        try:
            return None if point.is_tangent else point.truth(self.system.goal)
        except Undefined:
            return None

    def _sample(self) -> _Sample:
        counterexample = agreeing = None
        for count, point in enumerate(self.witnesses.points(14)):
            usual = is_all_positive(self.algebra, point)
            if self._truth(point) is False:
                if usual:
                    return _Sample(self._plainest(point), True, agreeing)
                counterexample = counterexample or point
            elif not agreeing or (usual and not is_all_positive(self.algebra, agreeing)):
                agreeing = point
            if count >= 3 and not counterexample:
                break
        if not (counterexample or agreeing) and (found := next(self.witnesses.guided(), None)):
            if self._truth(found) is False:
                return _Sample(found, is_all_positive(self.algebra, found))
            agreeing = found
        return _Sample(counterexample, False, agreeing)

    def _plainest(self, point: Point) -> Point:
        """Of a few counterexamples, the easiest to check by hand."""

        def effort(candidate: Point) -> int:
            values = (
                candidate.values[i] for i in self.witnesses.free if i not in candidate.half_turns
            )
            return sum(len(shown(value)) - 1 for value in values)

        others = (
            self.witnesses.points(5)
            if not self.algebra.budget.is_brief and effort(point) > 2
            else ()
        )
        return min(
            [
                point,
                *(
                    each
                    for each in others
                    if self._truth(each) is False and is_all_positive(self.algebra, each)
                ),
            ],
            key=effort,
        )

    def _search_widely(self) -> Point | None:
        denial = negation(self.system.goal)
        points = chain(self.witnesses.points(60, positive=False), self.witnesses.guided([denial]))
        return next((point for point in points if self._truth(point) is False), None)

    def _witness(self, conditions: Sequence[Logic]) -> Point | None:
        search = self.witnesses
        if search.found and not conditions:
            return search.found
        points = chain(
            search.quick_points(conditions),
            search.points(9, conditions),
            search.points(9, conditions, positive=False),
            search.guided(conditions),
        )
        return next(points, None)

    def _accepted(self, proof: Proof) -> Judgement | None:
        """A proof counts once a point shows that its hypotheses can hold."""
        algebra, system = self.algebra, self.system
        total = all(atom.kind in _TOTAL_KINDS for atom in algebra.atoms)
        if (
            proof.conditions
            or system.unsure
            or (not self.witnessed and (algebra.known.hypotheses or not total))
        ):
            point = self._witness(proof.conditions)
            if point is None and not self._has_algebraic_model(proof.conditions):
                return None
            if point and not algebra.blind_spot and self._truth(point) is False:
                raise InvalidCertificate("a point contradicts it")
        method = proof.method
        for trusted in (Method.Z3, Method.SYMPY_LIMIT):
            method = trusted if trusted in algebra.trusted else method
        needs = tuple(sorted({g.origin for g in system.problem.givens if g.origin is not None}))
        if not proof.conditions and not system.unsure:
            return Judgement(Status.PROVED, Reason.PROVED, method, needs=needs)
        conditions = tuple(map(self._term_of, [*system.unsure, *proof.conditions]))
        return Judgement(
            Status.CONDITIONAL, Reason.CONDITIONAL, method, conditions=conditions, needs=needs
        )

    def _has_algebraic_model(self, conditions: Sequence[Logic]) -> bool:
        """z3's models are exact when every atom is algebraic."""
        algebra = self.algebra
        algebraic = all(atom.kind in ("symbol", "root", "abs") for atom in self.system.atoms())
        if not algebraic or algebra.integers:
            return False
        return isinstance(satisfy(algebra, [*algebra.known.hypotheses, *conditions]), dict)

    def _without_witness(self) -> Judgement:
        return undecided(
            Reason.CONTRADICTORY if self.prover.is_contradictory() else Reason.NO_WITNESS
        )

    def _term_of(self, condition: Constraint) -> Term:
        poly, signs = condition
        if poly.leading_coefficient() < 0:
            poly, signs = -poly, flipped(signs)
        return make(_RELATION_OF_SIGNS[signs], self.algebra.term_of_poly(poly), ZERO)

    def _refuted(self, point: Point) -> Judgement:
        algebra = self.algebra
        if algebra.blind_spot:
            return undecided(Reason.BLIND, algebra.blind_spot)
        values = {}
        for index in self.witnesses.free:
            turns = point.half_turns.get(index)
            values[algebra.atoms[index].show()] = (
                _half_turns(turns) if turns else shown(point.values[index])
            )
        return Judgement(
            Status.REFUTED,
            Reason.COUNTEREXAMPLE,
            Method.BALLS,
            point=values,
            sides=self._sides(point),
        )

    def _sides(self, point: Point) -> tuple[str, ...]:
        """The values of the two sides, with enough digits to tell them apart."""
        try:
            values = [list(map(point.of, side.parts)) for side in self.system.sides]
        except Undefined:
            return ()
        if self.claim.op in (Op.AND, Op.OR):
            return ()
        versions = [
            tuple(_shown_parts([shown(part, digits) for part in side]) for side in values)
            for digits in (6, 12, 24, 48)
        ]
        return next((sides for sides in versions if len(set(sides)) == 2), versions[0])


def _half_turns(turns: flint.fmpq) -> str:
    count = {1: "", -1: "-"}.get(int(turns.p), str(turns.p))
    return f"{count}π" + (f"/{turns.q}" if turns.q != 1 else "")


def _shown_parts(parts: list[str]) -> str:
    if len(parts) == 2:
        return f"{parts[0]} + ({parts[1]})i"
    return parts[0] if len(parts) == 1 else f"({', '.join(parts)})"
