"""The rule for numbers: a rounded result becomes an exact claim that a value lies in a band."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from fractions import Fraction
from functools import partial

from derive.kernel.budget import Budget
from derive.kernel.judgement import Judgement, Status, undecided
from derive.kernel.reasons import Reason
from derive.kernel.search.sieve import Sieve
from derive.kernel.trusted.attempt import Rigour
from derive.kernel.trusted.cases import decide_exactly, weakest
from derive.meaning.numbers import (
    CLOSE,
    FAR,
    Band,
    NumericalResult,
    by_component,
    closed_side,
    is_numerical,
    numerical_result,
    rounded_inputs,
)
from derive.meaning.problem import Extent, Given, Problem
from derive.notation import units
from derive.notation.printing.plain import plain
from derive.terms.logic import separate_claims
from derive.terms.numerals import has_decimal, is_value, written_value
from derive.terms.operators import RELATIONS, Op
from derive.terms.term import (
    ZERO,
    Term,
    conjuncts,
    fn,
    free_symbols,
    is_symbol,
    make,
    minus,
    number,
)

MOST_INPUTS = 8
ROUGH = Fraction(1, 10)  # an ≈ with no written digits is not called wrong within this


def decide_with_rounding(problem: Problem, rigour: Rigour, budget: Budget) -> Judgement:
    """Judge a problem whose claim or givens may be inexact."""
    is_exact = all(given.extent is not Extent.APPROXIMATELY for given in problem.givens)
    if (
        is_exact
        and not problem.claim.has(Op.APPROX, Op.QUANTITY)
        and not has_decimal(problem.claim)
    ):
        return decide_exactly(problem, rigour, budget)
    parts = (
        link for part in separate_claims(problem.claim) for link in conjuncts(by_component(part))
    )
    judge = _of_claim if is_exact else _under_approximations
    return weakest([judge(replace(problem, claim=part), rigour, budget) for part in parts])


def _under_approximations(problem: Problem, rigour: Rigour, budget: Budget) -> Judgement:
    """A rounded given stands for an interval. Only a numerical result may take it at face value."""
    claim = problem.claim
    is_estimate = is_numerical(claim) and (claim.op is Op.APPROX or claim.has(Op.UNIT))
    at_face_value = _of_claim(_with_givens(problem, _at_face_value), rigour, budget)
    if at_face_value.holds and is_estimate:
        return _as_rounded(at_face_value)
    within = _of_claim(
        _with_givens(problem, partial(_as_interval, loosely=not is_numerical(claim))),
        rigour,
        budget,
    )
    if within.holds:
        return within
    inexact = (given.relation for given in problem.givens if given.extent is Extent.APPROXIMATELY)
    if at_face_value.refuted and all(map(_at_face_value, inexact)):
        return at_face_value
    return undecided(Reason.BLIND, "an approximate given") if within.refuted else within


def _with_givens(problem: Problem, exactly: Callable[[Term], Term | None]) -> Problem:
    """The problem with each approximate given made exact, or else left out."""
    givens = []
    for given in problem.givens:
        if given.extent is not Extent.APPROXIMATELY:
            givens.append(given)
        elif (relation := exactly(given.relation)) is not None:
            givens += [Given(part, Extent.AT_A_POINT, given.origin) for part in conjuncts(relation)]
    return replace(problem, givens=tuple(givens))


def _at_face_value(relation: Term) -> Term | None:
    left, right = relation.args[0], relation.args[-1]
    is_formula = is_symbol(left) and left not in right
    if relation.op is Op.APPROX and (is_formula or numerical_result(relation)):
        return make(Op.EQ, left, right)
    return None


def _as_interval(relation: Term, loosely: bool) -> Term | None:
    """With `loosely`, all that an ≈ could have been accepted for."""
    result = numerical_result(relation)
    if result is None:
        return None
    band = result.accepted.joined(result.within(CLOSE)).joined(result.coarse)
    return result.claim(band if loosely else result.rounds_to_it)


def _as_rounded(judgement: Judgement) -> Judgement:
    is_proved = judgement.status is Status.PROVED
    return replace(judgement, reason=Reason.ROUNDED) if is_proved else judgement


def _of_claim(problem: Problem, rigour: Rigour, budget: Budget) -> Judgement:
    claim = problem.claim

    def decide(exact_claim: Term) -> Judgement:
        return decide_exactly(replace(problem, claim=exact_claim), rigour, budget)

    links = [node for node in claim if node.op in RELATIONS]
    if any(link.op is Op.APPROX and not is_numerical(link) for link in links):
        return undecided(Reason.UNSUPPORTED, "an approximation between two formulas")
    if not any(map(is_numerical, links)):
        return decide(claim)
    rounded = decide(_banded(claim, widely=False))
    is_settled = rounded.status is Status.PROVED and not rigour.shows_definedness
    if is_settled or (rounded.refuted and not free_symbols(claim) and not rigour.shows_definedness):
        exact = rounded
    else:
        exact = decide(claim.rewrite(lambda n: make(Op.EQ, *n.args) if n.op is Op.APPROX else None))
    if (
        exact is not rounded
        and exact.holds
        and (exact.status is Status.PROVED or not rounded.holds)
    ):
        return exact
    if not rounded.refuted:
        return _as_rounded(rounded)
    if result := numerical_result(claim):
        return _Gap(problem, result, budget).judged(rounded, decide)
    wider = decide(_banded(claim, widely=True))
    return undecided(Reason.ROUGHLY) if wider.holds else exact if exact.refuted else rounded


def _banded(claim: Term, widely: bool) -> Term:
    def band(link: Term) -> Term | None:
        if result := numerical_result(link):
            return result.claim(
                result.coarse.joined(result.within(CLOSE)) if widely else result.accepted
            )
        if (value := closed_side(link)) is not None:
            margin = make(Op.MUL, number(ROUGH if widely else CLOSE), fn("abs", value))
            return make(Op.LE, fn("abs", minus(*link.args)), margin)
        if (parts := by_component(link)) is not link:
            return _banded(parts, widely)
        return link if link.op in RELATIONS else None

    return claim.rewrite(band)


class _Gap:
    """A result that is no true rounding, and what may account for that."""

    def __init__(self, problem: Problem, result: NumericalResult, budget: Budget) -> None:
        self.problem, self.result, self.budget = problem, result, budget
        self._sieve = self._sieve_for(result.measure, problem.givens)
        self.size = self._sieve.value(result.measure)

    def judged(self, refutation: Judgement, decide: Callable[[Term], Judgement]) -> Judgement:
        result, size = self.result, self.size
        if size is None:
            is_far = decide(result.claim(result.coarse.joined(result.within(ROUGH)))).refuted
            return refutation if is_far else undecided(Reason.ROUGHLY)
        if size in result.accepted:  # the givens allow several values
            return self._with_sides(refutation)
        is_explained = self._spread(size).meets(result.rounds_to_it)
        if size in result.within(CLOSE):
            close = decide(result.claim(result.within(CLOSE)))
            data = [g.relation for g in self.problem.givens if g.origin in close.needs]
            if close.holds and (
                (result.is_approximate and is_explained) or _combines_data([result.exact, *data])
            ):
                return _as_rounded(close)
        shown = f"{float(size if result.value >= 0 else -size):.4g}" if abs(size) < 10**300 else "∞"
        if size in result.coarse or self._is_the_rounded_side_first():
            return undecided(Reason.COARSE_ROUNDING, shown)
        return (
            undecided(Reason.ROUNDED_INPUTS, shown)
            if is_explained
            else self._with_sides(refutation)
        )

    def _sieve_for(self, measure: Term, givens: Iterable[Given]) -> Sieve:
        return Sieve(
            replace(self.problem, claim=make(Op.EQ, measure, ZERO), givens=tuple(givens)),
            Budget(self.budget.effort),
        )

    def _is_the_rounded_side_first(self) -> bool:
        """3 km ≈ 3049 m."""
        result = self.result
        mirrored = numerical_result(make(Op.APPROX, result.written, result.exact))
        if not result.is_approximate or mirrored is None or mirrored.is_first:
            return False
        size = self._sieve.value(mirrored.measure)
        return size in mirrored.within(FAR) and size in mirrored.rounds_to_it

    def _spread(self, size: Fraction) -> Band:
        """The sizes that the exact side takes as each input moves within its rounding."""
        terms = [self.result.exact, *(given.relation for given in self.problem.givens)]
        inputs = list(dict.fromkeys(each for term in terms for each in rounded_inputs(term)))
        effects = {each: self._moved({each: 1}) for each in inputs[:MOST_INPUTS]}
        upwards = {
            each: 1 if moved > size else -1
            for each, moved in effects.items()
            if moved is not None and moved != size
        }
        if not upwards:
            return Band(size, size)
        corners = [
            self._moved({each: way * sign for each, sign in upwards.items()}) for way in (1, -1)
        ]
        sizes = [size, *(each for each in corners if each is not None)]
        return Band(min(sizes), max(sizes))

    def _moved(self, directions: Mapping[Term, int]) -> Fraction | None:
        """The size, with these inputs at an end of what they may have been rounded from."""
        ends = {}
        for literal, direction in directions.items():
            value, last_digit = written_value(literal) or (Fraction(0), Fraction(0))
            ends[literal] = number(value + direction * last_digit / 2)

        def move(node: Term) -> Term | None:
            if node.op in (Op.POW, Op.ROOT):
                return node.with_args((node.args[0].rewrite(move), node.args[1]))
            return ends.get(node)

        measure = self.result.measure.rewrite(move)
        givens = (
            given._replace(relation=given.relation.rewrite(move)) for given in self.problem.givens
        )
        return self._sieve_for(measure, givens).value(measure)

    def _with_sides(self, refutation: Judgement) -> Judgement:
        """The written value, in place of the end of the band that was passed."""
        result = self.result
        written = self._sieve.number(result.written) if result.unit else plain(result.written)
        if not refutation.sides or written is None:
            return refutation
        sides = self._in_the_written_unit() or (refutation.sides[0], written)
        return replace(refutation, sides=sides[::-1] if result.is_first else sides)

    def _in_the_written_unit(self) -> tuple[str, str] | None:
        result, size = self.result, self.size
        if result.unit is None or not result.unit.has(Op.UNIT):
            return None
        if size is None or size in result.accepted or abs(size) >= 10**300:
            return None
        value = Term(Op.NUM, data=f"{float(size if result.value >= 0 else -size):.6g}")
        return plain(make(Op.QUANTITY, value, result.unit)), plain(result.written)


def _combines_data(terms: list[Term]) -> bool:
    """Several data with units, and more than a sum of them: intermediate values may be rounded."""
    nodes = [node for term in terms for node in term]
    data = [
        node
        for node in nodes
        if node.op is Op.QUANTITY
        and is_value(node)
        and any(each.op is Op.UNIT and _has_size(each) for each in node.args[1])
    ]
    return len(data) > 1 and any(map(_multiplies, terms))


def _has_size(unit: Term) -> bool:
    known = units.unit(unit.data)
    return bool(known.dimension or known.radians)


def _multiplies(term: Term) -> bool:
    if term.op is Op.QUANTITY or not term.has(Op.SYM, Op.VEC, Op.UNIT):
        return False
    is_additive = term.op in (Op.ADD, Op.NEG, Op.SYM, Op.VEC, *RELATIONS)
    return not is_additive or any(map(_multiplies, term.args))
