"""The kernel's entry: the order in which proofs and counterexamples are sought."""

from __future__ import annotations

import logging
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from enum import Enum, auto
from itertools import chain, product
from typing import NamedTuple

import flint

from derive.kernel import numerical, units
from derive.kernel.algebra import Algebra, Atom, RingFull
from derive.kernel.balls import PRECISION, Point, Undefined, shown
from derive.kernel.budget import RING_SIZES, Budget
from derive.kernel.certificate import InvalidCertificate
from derive.kernel.dimensions import Dimensions, written
from derive.kernel.polynomial import (
    SIGNS_OF_RELATION,
    Constraint,
    Logic,
    degrees,
    flipped,
    negation,
)
from derive.kernel.problem import Problem
from derive.kernel.proof import Proof, Prover
from derive.kernel.solver import satisfy
from derive.kernel.term import (
    INEQUALITIES,
    ZERO,
    Term,
    conjuncts,
    free_symbols,
    make,
    with_sign_chosen,
)
from derive.kernel.verdict import GiveUp, Judgement, Method, Reason, Status, undecided
from derive.kernel.witness import Witnesses, is_all_positive

MOST_CASES = 16
_RELATION_OF_SIGNS = {signs: op for op, signs in SIGNS_OF_RELATION.items()}
_RANK = [Status.REFUTED, Status.UNDECIDED, Status.CONDITIONAL, Status.PROVED]
log = logging.getLogger("derive")


class Standard(Enum):
    """How much a step may leave unsaid."""

    PLAIN = auto()
    # Prose never declares masses and lengths positive: what holds if they are is conditional.
    LENIENT = auto()
    # A step that others will build on must be shown to be defined, too.
    DEFINED = auto()
    # The same, under givens that an earlier step showed to be consistent.
    WITNESSED = auto()


def decide(
    claim: Term,
    givens: Sequence[Term] = (),
    standard: Standard = Standard.PLAIN,
    budget: Budget | None = None,
) -> Judgement:
    """Judge a claim under givens."""
    budget = budget or Budget()
    precision, flint.ctx.prec = flint.ctx.prec, PRECISION
    try:
        givens = flattened(givens)
        if clash := _dimension_clash(claim, givens, budget):
            return clash
        judgements = [
            _over_cases(part, givens, standard, budget) for part in _claims(claim, givens)
        ]
        return _weakest(judgements)
    except GiveUp as failure:
        return Judgement(Status.UNDECIDED, failure.reason)
    except RecursionError:
        return undecided("limit", "nesting")
    except InvalidCertificate as fault:
        log.error("derive has a bug, please report it: a certificate was rejected: %s", fault)
        return undecided("bug", str(fault))
    finally:
        flint.ctx.prec = precision


def contradictory(givens: Sequence[Term], budget: Budget | None = None) -> bool:
    """Whether the givens are shown to have no point in common."""
    parts = flattened(givens)
    for size in _ring_sizes(parts):
        try:
            problem = Problem(Algebra(size, budget or Budget()), make("eq", ZERO, ZERO), parts)
            return next(Witnesses(problem).quick_points(), None) is None and Prover(
                problem
            ).is_contradictory(
                signs=any(
                    part.has(*INEQUALITIES) or (part.has("pow", "root") and len(parts) < 6)
                    for part in parts
                )
            )
        except RingFull:
            continue
        except GiveUp as failure:
            return failure.reason.key == "undefined"
    return False


def _either_sign(relation: Term) -> list[Term]:
    return [with_sign_chosen(relation, upper) for upper in (True, False)]


def _as_options(relation: Term) -> Term:
    options = relation.args if relation.op == "or" else [relation]
    return make("or", *dict.fromkeys(each for option in options for each in _either_sign(option)))


def flattened(givens: Sequence[Term]) -> list[Term]:
    """The givens without `and`, and with ± written as `or`."""
    return [part for given in givens for part in _parts(given)]


def _parts(given: Term) -> Iterator[Term]:
    if given.op == "instant":
        for part in _parts(given.args[0]):
            yield (
                make("or", *(make("instant", c) for c in part.args))
                if part.op == "or"
                else make("instant", part)
            )
        return
    for part in conjuncts(given):
        yield _as_options(part) if part.has("pm", "mp") else part


def _claims(claim: Term, givens: Sequence[Term]) -> Iterator[Term]:
    for part in conjuncts(claim):
        if not part.has("pm", "mp"):
            yield part
        elif part.op == "eq" and all(side.has("pm", "mp") for side in part.args):
            yield from _either_sign(part)  # cos(a ± b) = …: the signs go together
        else:
            yield _as_options(part)


def _weakest(judgements: Sequence[Judgement]) -> Judgement:
    weakest = min(judgements, key=lambda judgement: _RANK.index(judgement.status))
    if weakest.status is not Status.CONDITIONAL:
        return weakest
    conditions = dict.fromkeys(chain.from_iterable(each.conditions for each in judgements))
    return replace(weakest, conditions=tuple(conditions))


def _dimension_clash(claim: Term, givens: Sequence[Term], budget: Budget) -> Judgement | None:
    names = {node.data for term in (claim, *givens) for node in term if node.op == "unit"}
    if not names:
        return None
    with budget.paused():
        for name in names:
            units.unit(name)
    dimensions = Dimensions()
    if any(dimensions.accept(given) for given in givens):
        return undecided("given units")
    if clash := dimensions.accept(claim):
        sides = tuple(map(written, clash))
        return Judgement(Status.REFUTED, Reason("dimensions"), Method.DIMENSIONS, sides=sides)
    if claim.op in ("eq", "approx"):
        bare = [
            not side.has("unit") and not free_symbols(side) and side != ZERO for side in claim.args
        ]
        if any(bare) and any(n.op == "unit" and units.unit(n.data).dimension for n in claim):
            return undecided("unit missing")
    return None


def _over_cases(claim: Term, givens: list[Term], standard: Standard, budget: Budget) -> Judgement:
    """A given with `or` is taken one case at a time; an impossible case costs nothing."""
    options = [given.args if given.op == "or" else (given,) for given in givens]
    if all(len(option) == 1 for option in options):
        return _in_growing_ring(claim, givens, standard, budget)
    standard = Standard.DEFINED if standard is Standard.WITNESSED else standard
    judgements = []
    for count, case in enumerate(product(*options)):
        if count == MOST_CASES:
            raise GiveUp("limit", f"{MOST_CASES} cases")
        flat = flattened(case)
        judgements.append(_over_cases(claim, flat, standard, budget))
    possible = [
        each for each in judgements if each.reason.key not in ("contradictory", "undefined")
    ]
    return _weakest(possible or judgements)


def _ring_sizes(terms: list[Term]) -> list[int]:
    """Small rings are faster; those that are plainly too small are skipped."""
    leaves = {
        node
        for term in terms
        if term.op != "depends"
        for node in term
        if node.op in ("sym", "vec", "deriv")
    }
    least = sum(3 if leaf.has("vec") else 1 for leaf in leaves)
    least += 2 + least // 3 * any(leaf.op == "deriv" for leaf in leaves)
    return [size for size in RING_SIZES if size >= least or size == RING_SIZES[-1]]


def _in_growing_ring(
    claim: Term, givens: list[Term], standard: Standard, budget: Budget, retry: bool = True
) -> Judgement:
    for size in _ring_sizes([claim, *givens]):
        try:
            return _Decision(claim, givens, standard, Algebra(size, budget)).run(retry)
        except RingFull:
            continue
        except GiveUp as failure:
            stuck = Judgement(Status.UNDECIDED, failure.reason)
            if retry and failure.reason.key in ("unsupported", "integrand"):
                powered = [given for given in givens if given.has("integral")]
                symbols = [
                    symbol
                    for symbol in free_symbols(make("and", claim, *powered))
                    if symbol.op == "sym"
                ]
                return _when_positive(claim, givens, symbols, budget, refute=True) or stuck
            return stuck
    return undecided("limit", f"{RING_SIZES[-1]} quantities")


def _when_positive(
    claim: Term, givens: list[Term], symbols: list[Term], budget: Budget, refute: bool = False
) -> Judgement | None:
    """Judge again with some symbols positive, and keep as conditions those that must be."""

    def attempt(chosen: list[Term]) -> Judgement:
        signs = [make("gt", symbol, ZERO) for symbol in chosen]
        found = _in_growing_ring(claim, [*signs, *givens], Standard.PLAIN, budget, retry=False)
        if not found.holds or not chosen:
            return found
        implied = {make("ne", symbol, ZERO) for symbol in chosen}
        conditions = (*signs, *(each for each in found.conditions if each not in implied))
        return replace(
            found, status=Status.CONDITIONAL, reason=Reason("conditional"), conditions=conditions
        )

    stated = {
        given.args[0] for given in givens if given.op in ("gt", "lt") and given.args[1] == ZERO
    }
    symbols = [symbol for symbol in symbols if symbol not in stated]
    if not symbols:
        return None
    best = attempt(symbols)
    if not best.holds:
        return best if refute and best.refuted else None
    for symbol in list(symbols)[:8]:
        if len(symbols) == 1:
            break
        fewer = [each for each in symbols if each != symbol]
        found = attempt(fewer)
        if found.reason.key in ("time", "limit"):
            break
        if found.holds and len(found.conditions) <= len(best.conditions):
            best, symbols = found, fewer
    return best


class _Sample(NamedTuple):
    counterexample: Point | None = None
    is_usual: bool = False  # all the counterexample's symbols are positive
    agreeing: Point | None = None  # a point that does not break the claim


class _Decision:
    """One claim, under givens without alternatives."""

    def __init__(
        self, claim: Term, givens: list[Term], standard: Standard, algebra: Algebra
    ) -> None:
        self.claim, self.givens, self.algebra = claim, givens, algebra
        self.lenient, self.witnessed = standard is Standard.LENIENT, standard is Standard.WITNESSED
        self.scripted = standard in (Standard.DEFINED, Standard.WITNESSED)
        self.problem = Problem(algebra, claim, givens, self.scripted)
        self.prover = Prover(self.problem)
        self._witnesses: Witnesses | None = None

    @property
    def witnesses(self) -> Witnesses:
        self._witnesses = self._witnesses or Witnesses(self.problem)
        return self._witnesses

    def run(self, retry: bool) -> Judgement:
        """Quick proofs, then a few points, then slower proofs, then a wider search."""
        problem = self.problem
        proof = self._quick_proof()
        if proof and not proof.conditions:
            return self._accepted(proof) or self._without_witness()
        # With one unknown there is no parameter to blame: a lost solution is a mistake.
        symbols = [atom for atom in problem.atoms() if atom.kind == "symbol"]
        strict = len(symbols) == 1 and (bool(problem.equations) or not self.lenient)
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

        if retry and not strict and sample.agreeing and (self.lenient or problem.is_equality):
            if found := self._for_positive_symbols(symbols, sample.agreeing):
                return found
        if counterexample := sample.counterexample or self._search_widely():
            return self._refuted(counterexample)
        return conditional or (
            undecided("no proof") if sample.agreeing else self._without_witness()
        )

    def _quick_proof(self) -> Proof | None:
        prover = self.prover
        if (proof := prover.by_certificate()) or self.problem.is_equality:
            return proof
        # A script's inequality is expected to hold, so z3 goes before the search for a point.
        return prover.by_substitution() or (prover.by_signs() if self.scripted else None)

    def _is_final(self, sample: _Sample, strict: bool) -> bool:
        """Whether no condition on signs or roots could excuse the counterexample."""
        if strict:
            return True
        if self.problem.is_equality and self.algebra.relations:
            return False
        excusable = self._has_signs() if self.lenient else self.problem.is_equality
        return sample.is_usual or not excusable

    def _slower_methods(self, sample: _Sample) -> list[Callable[[], Proof | None]]:
        prover = self.prover
        if sample.counterexample:  # it may only be that one of two roots was chosen
            return [prover.by_squaring] if self.problem.equations or self.lenient else []
        direct = [prover.by_logarithms, prover.by_powers, prover.by_squaring]
        enriched = [prover.with_lemmas, prover.with_more_derivatives, prover.by_squaring]
        return [*direct, *enriched, prover.by_signs]

    def _for_positive_symbols(self, symbols: list[Atom], point: Point) -> Judgement | None:
        positive = [atom.show() for atom in symbols if point.values.get(atom.index, 0) > 0]
        plain = [symbol for symbol in positive if symbol.op == "sym"]
        budget = self.algebra.budget
        return _when_positive(self.claim, self.givens, plain, budget) if self._has_signs() else None

    def _has_signs(self) -> bool:
        """Whether knowing that symbols are positive could help a proof."""
        return (
            not self.problem.is_equality
            or any(atom.kind in ("root", "abs", "log", "power") for atom in self.algebra.atoms)
            or any(
                degree > 1
                for given in self.problem.equations
                for degree in degrees(given.poly).values()
            )
        )

    def _truth(self, point: Point) -> bool | None:
        try:
            return point.truth(self.problem.goal)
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
            if self.algebra.budget.share > 0.5 and effort(point) > 2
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
        denial = negation(self.problem.goal)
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
        algebra, problem = self.algebra, self.problem
        total = all(atom.kind in _TOTAL_KINDS for atom in algebra.atoms)
        if (
            proof.conditions
            or problem.unsure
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
        if not proof.conditions and not problem.unsure:
            rounded = numerical.tolerance(problem.claim)
            return Judgement(Status.PROVED, Reason("rounded" if rounded else "proved"), method)
        conditions = tuple(map(self._term_of, [*problem.unsure, *proof.conditions]))
        return Judgement(Status.CONDITIONAL, Reason("conditional"), method, conditions)

    def _has_algebraic_model(self, conditions: Sequence[Logic]) -> bool:
        """z3's models are exact when every atom is algebraic."""
        algebra = self.algebra
        algebraic = all(atom.kind in ("symbol", "root", "abs") for atom in self.problem.atoms())
        if not algebraic or algebra.integers:
            return False
        return isinstance(satisfy(algebra, [*algebra.known.hypotheses, *conditions]), dict)

    def _without_witness(self) -> Judgement:
        return undecided("contradictory" if self.prover.is_contradictory() else "no witness")

    def _term_of(self, condition: Constraint) -> Term:
        poly, signs = condition
        if poly.leading_coefficient() < 0:
            poly, signs = -poly, flipped(signs)
        return make(_RELATION_OF_SIGNS[signs], self.algebra.term_of_poly(poly), ZERO)

    def _refuted(self, point: Point) -> Judgement:
        algebra = self.algebra
        if algebra.blind_spot:
            return undecided("blind", algebra.blind_spot)
        values = {}
        for index in self.witnesses.free:
            turns = point.half_turns.get(index)
            values[algebra.atoms[index].show()] = (
                _half_turns(turns) if turns else shown(point.values[index])
            )
        try:
            parts = [[shown(point.of(part)) for part in side.parts] for side in self.problem.sides]
        except Undefined:
            parts = []
        sides = tuple(map(_shown_parts, parts)) if self.claim.op not in ("and", "or") else ()
        return Judgement(
            Status.REFUTED, Reason("counterexample"), Method.BALLS, point=values, sides=sides
        )


# Defined for all real values of their arguments, so that any point is a witness.
_TOTAL_KINDS = frozenset({"symbol", "jet", "pi", "sin", "cos", "exp", "abs", "atan"})


def _half_turns(turns: flint.fmpq) -> str:
    count = {1: "", -1: "-"}.get(int(turns.p), str(turns.p))
    return f"{count}π" + (f"/{turns.q}" if turns.q != 1 else "")


def _shown_parts(parts: list[str]) -> str:
    if len(parts) == 2:
        return f"{parts[0]} + ({parts[1]})i"
    return parts[0] if len(parts) == 1 else f"({', '.join(parts)})"
