"""One claim under plain givens: the order in which proofs and counterexamples are sought."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from enum import Enum, auto
from functools import cached_property

from derive.kernel.algebra.balls import Point
from derive.kernel.algebra.polynomial import (
    NONZERO,
    Constraint,
    Logic,
    degrees,
)
from derive.kernel.algebra.ring import Algebra, Atom
from derive.kernel.algebra.signs import satisfy
from derive.kernel.calculus.system import System
from derive.kernel.judgement import Judgement, Method, Status, undecided
from derive.kernel.reasons import Reason
from derive.kernel.search.counterexamples import Counterexamples, Sample
from derive.kernel.search.needs import traced
from derive.kernel.search.witness import Witnesses
from derive.kernel.trusted.certificate import InvalidCertificate, replay
from derive.kernel.trusted.conditions import restates, written
from derive.kernel.trusted.inequalities import by_signs, by_substitution
from derive.kernel.trusted.lemmas import with_lemmas
from derive.kernel.trusted.prover import Proof, Prover
from derive.kernel.trusted.radicals import by_logarithms, by_powers, by_squaring
from derive.meaning.problem import Problem
from derive.terms.operators import INEQUALITIES, Op
from derive.terms.term import Term

# Defined for all real values of their arguments, so that any point is a witness.
_TOTAL_KINDS = frozenset({"symbol", "jet", "pi", "sin", "cos", "exp", "abs", "atan"})

WhenPositive = Callable[[list[Term]], Judgement | None]  # the verdict if these symbols are

# Tried in this order once a certificate has failed, and a few points have not broken the claim.
_SLOWER_METHODS: tuple[Callable[[Prover], Proof | None], ...] = (
    by_logarithms,
    by_powers,
    by_squaring,
    with_lemmas,
    Prover.with_more_derivatives,
    by_squaring,
    by_signs,
)


class Rigour(Enum):
    """How much a step may leave unsaid."""

    PLAIN = auto()
    # Prose never declares masses and lengths positive: what holds if they are is conditional.
    LENIENT = auto()
    # A step that others will build on must be shown to be defined, too.
    DEFINED = auto()
    # The same, under givens that an earlier step showed to be consistent.
    WITNESSED = auto()

    @property
    def shows_definedness(self) -> bool:
        return self in (Rigour.DEFINED, Rigour.WITNESSED)


class Attempt:
    def __init__(self, problem: Problem, rigour: Rigour, algebra: Algebra) -> None:
        self.problem, self.algebra = problem, algebra
        self.lenient, self.witnessed = rigour is Rigour.LENIENT, rigour is Rigour.WITNESSED
        self.scripted = rigour.shows_definedness
        self.system = System(algebra, problem, self.scripted)
        self.prover = Prover(self.system)
        self._sample = Sample()

    @cached_property
    def points(self) -> Counterexamples:
        return Counterexamples(Witnesses(self.system, replay))

    def run(self, when_positive: WhenPositive | None, traces: bool) -> Judgement:
        """With `traces`, a proof's `needs` are a guess at the givens that it rests on."""
        judgement = self._judgement(when_positive)
        if self.algebra.unanswered and self._hangs_on_the_solver(judgement):
            return undecided(Reason.LIMIT, "work for one question of sign")
        if not (traces and judgement.holds and self.problem.givens) or judgement.needs:
            return judgement
        return replace(judgement, needs=tuple(sorted(traced(self.system, self.prover.premises))))

    def _hangs_on_the_solver(self, judgement: Judgement) -> bool:
        """Whether the claim might have been proved outright, had z3 gone on."""
        if judgement.status is Status.CONDITIONAL:
            return not (self._sample.counterexample or self.points.search_widely())
        return judgement.reason is Reason.NO_PROOF

    def _judgement(self, when_positive: WhenPositive | None) -> Judgement:
        """Quick proofs, then a few points, then slower proofs, then a wider search."""
        proof = self._quick_proof()
        if proof and not proof.conditions:
            return self._accepted(proof) or self._without_witness()
        conditional = self._accepted(proof) if proof else None
        self._note_unwitnessed(None if conditional else proof)
        if self._is_strict or not conditional:
            self._sample = self.points.sample()
        if self._sample.counterexample and self._is_final():
            return self._refuted(self._sample.counterexample)
        for method in self._slower_methods():
            if conditional and (method is by_signs or self.lenient):
                break
            if proof := method(self.prover):
                if not proof.conditions:
                    return self._accepted(proof) or self._without_witness()
                conditional = conditional or self._accepted(proof)
        if conditional and not self._is_strict:
            return conditional
        return self._unproved(when_positive, conditional)

    def _note_unwitnessed(self, proof: Proof | None) -> None:
        """p dV = q dV gives p = q if V moves, so a point at which it rests refutes nothing."""
        conditions = proof.conditions if proof and self.system.order else []
        if conditions and all(self.system.order_of(each.poly) for each in conditions):
            self.algebra.blind_spot = "a quantity standing still"

    def _unproved(
        self, when_positive: WhenPositive | None, conditional: Judgement | None
    ) -> Judgement:
        counterexample, is_usual, agreeing = self._sample
        if counterexample and is_usual:
            return self._refuted(counterexample)
        if when_positive and agreeing and self._may_be_excused_by_signs():
            positive = [a.show() for a in self._symbols if agreeing.values.get(a.index, 0) > 0]
            if found := when_positive([symbol for symbol in positive if symbol.op is Op.SYM]):
                return found
        if counterexample := counterexample or self.points.search_widely():
            return self._refuted(counterexample)
        return conditional or (undecided(Reason.NO_PROOF) if agreeing else self._without_witness())

    @cached_property
    def _symbols(self) -> list[Atom]:
        return [atom for atom in self.system.atoms() if atom.kind == "symbol"]

    @cached_property
    def _is_strict(self) -> bool:
        """With one unknown there is no parameter to blame: a lost solution is a mistake."""
        bounded = any(
            given.relation.op in INEQUALITIES and given.relation.has(Op.POW, Op.FN)
            for given in self.problem.givens
        )
        solving = bool(self.system.equations) or (bounded and not self.system.is_equality)
        return len(self._symbols) == 1 and (solving or not self.lenient)

    def _may_be_excused_by_signs(self) -> bool:
        is_excusable = self.lenient or self.system.is_equality
        return is_excusable and not self._is_strict and self._has_signs()

    def _quick_proof(self) -> Proof | None:
        prover = self.prover
        if (proof := prover.by_certificate()) or self.system.is_equality:
            return proof
        # A script's inequality is expected to hold, so z3 goes before the search for a point.
        return by_substitution(prover) or (by_signs(prover) if self.scripted else None)

    def _is_final(self) -> bool:
        """Whether no condition on signs or roots could excuse the counterexample."""
        if self._is_strict:
            return True
        if self.system.is_equality and self.algebra.relations:
            return False
        excusable = self._has_signs() if self.lenient else self.system.is_equality
        return self._sample.is_usual or not excusable

    def _slower_methods(self) -> Sequence[Callable[[Prover], Proof | None]]:
        if self._sample.counterexample:  # it may only be that one of two roots was chosen
            return [by_squaring] if self.system.equations or self.lenient else []
        return _SLOWER_METHODS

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

    def _accepted(self, proof: Proof) -> Judgement | None:
        """A proof counts once a point shows that its hypotheses can hold."""
        algebra, system = self.algebra, self.system
        if self._needs_a_witness(proof) and not self._has_a_witness(proof.conditions):
            return None
        method = proof.method
        for trusted in (Method.Z3, Method.SYMPY_LIMIT):
            method = trusted if trusted in algebra.trusted else method
        if not proof.conditions and not system.unsure:
            return Judgement(Status.PROVED, Reason.PROVED, method)
        conditions = [written(algebra, each) for each in (*system.unsure, *proof.conditions)]
        if proof.conditions and restates(self.problem, conditions, algebra.budget):
            return None
        distinct = tuple(dict.fromkeys(conditions))
        return Judgement(Status.CONDITIONAL, Reason.CONDITIONAL, method, conditions=distinct)

    def _needs_a_witness(self, proof: Proof) -> bool:
        if proof.conditions or self.system.unsure:
            return True
        total = all(atom.kind in _TOTAL_KINDS for atom in self.algebra.atoms)
        return not self.witnessed and not (total and self._only_avoids_zeros())

    def _only_avoids_zeros(self) -> bool:
        """Some point avoids the zeros of finitely many polynomials in independent symbols."""
        atoms = self.algebra.atoms
        return all(
            isinstance(each, Constraint)
            and each.signs == NONZERO
            and not each.poly.is_zero()
            and all(
                atoms[index].kind == "symbol" and index not in self.algebra.integers
                for index in degrees(each.poly)
            )
            for each in self.algebra.known.hypotheses
        )

    def _has_a_witness(self, conditions: Sequence[Logic]) -> bool:
        point = self.points.witness(conditions)
        if point and not self.algebra.blind_spot and self.points.truth(point) is False:
            raise InvalidCertificate("a point contradicts it")
        return point is not None or self._has_algebraic_model(conditions)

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

    def _refuted(self, point: Point) -> Judgement:
        algebra = self.algebra
        if algebra.blind_spot:
            return undecided(Reason.BLIND, algebra.blind_spot)
        return Judgement(
            Status.REFUTED,
            Reason.COUNTEREXAMPLE,
            Method.BALLS,
            point=self.points.coordinates(point),
            sides=self.points.sides(point),
        )
