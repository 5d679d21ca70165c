"""Wherever one statement is defined and true, another is defined and true."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from derive.kernel.judgement import Judgement, Status, undecided
from derive.kernel.reasons import Reason
from derive.kernel.trusted import decision
from derive.kernel.trusted.cases import provided, weakest
from derive.kernel.trusted.reductions.goal import IGNORED, Goal
from derive.meaning.alternatives import COUNTER, Alternative, alternatives
from derive.meaning.branches import FALSE
from derive.meaning.domains import NOT_ELEMENTARY, domain_of
from derive.meaning.settling import settle_givens
from derive.terms.building import all_of, equation, times
from derive.terms.operators import SIGNS, Op
from derive.terms.sorts import Sort, Undecidable, sort_of
from derive.terms.term import IMAGINARY, PI, Term, fn, free_symbols, joined, make, number, sym

DEEPEST_SPLIT = 2
_OPPOSITE = {Op.EQ: Op.NE, Op.NE: Op.EQ, Op.LT: Op.GE, Op.GE: Op.LT, Op.GT: Op.LE, Op.LE: Op.GT}
_EXACT = (Reason.PROVED, Reason.CONDITIONAL, Reason.COUNTEREXAMPLE)
Case = Sequence[Term]  # what is supposed, beside the givens


class Implications:
    """With parameters, a proof may have conditions; without, a lost solution is a mistake."""

    def __init__(
        self,
        goal: Goal,
        symbols: Sequence[Term],
        complex_ones: Sequence[Term],
        has_parameters: bool,
    ) -> None:
        self._goal, self._has_parameters = goal, has_parameters
        self._sorts = dict.fromkeys(complex_ones, Sort.COMPLEX)
        self._is_complex = bool(complex_ones) or any(IMAGINARY in each for each in goal.relations)
        real = [each for each in symbols if self._is_complex and each not in complex_ones]
        self._declared = [make(Op.COMPLEX, each) for each in complex_ones]
        self._declared += [equation(fn("im", each)) for each in real]

    def judged(self, premise: Term, conclusion: Term) -> Judgement:
        options = self._alternatives(conclusion)
        found = [] if self._alternatives(premise) else [self._ask(IGNORED, ())]
        for supposed in self._alternatives(premise):
            found.append(self._in_case(self._case(supposed), options))
            if found[-1].refuted:
                break
        return weakest(found)

    def _alternatives(self, statement: Term) -> list[Alternative]:
        found = [
            tuple(each for each in option if not self._goes_without_saying(each))
            for option in alternatives(statement)
        ]
        for relation in (each for option in found for each in option):
            constant = [each for each in self._domain(relation) if not free_symbols(each)]
            if any(self._ask(each, ()).status is not Status.PROVED for each in constant):
                raise Undecidable(NOT_ELEMENTARY)
        return found

    def _goes_without_saying(self, relation: Term) -> bool:
        if relation.op is Op.COMPLEX:
            return relation.args[0] in self._sorts
        symbols = free_symbols(relation)
        return any(relation == equation(fn("im", s)) and s not in self._sorts for s in symbols)

    def _domain(self, relation: Term) -> list[Term]:
        """Raises `Undecidable` for what has no plain meaning at a point."""
        if relation.op is Op.EXISTS:
            found = self._domain(relation.args[1].rewrite(_without_alternation))
            if any(COUNTER in each for each in found):
                raise Undecidable(NOT_ELEMENTARY)
            return found
        is_of_complex = any(sort_of(each, self._sorts) is Sort.COMPLEX for each in relation.args)
        if relation.op is Op.COMPLEX or (is_of_complex and relation.op not in (Op.EQ, Op.NE)):
            raise Undecidable(NOT_ELEMENTARY)
        return [each for side in relation.args for each in domain_of(side, self._is_complex)]

    def _varying_domain(self, relations: Sequence[Term]) -> list[Term]:
        conditions = (each for relation in relations for each in self._domain(relation))
        return list(dict.fromkeys(filter(free_symbols, conditions)))

    def _case(self, supposed: Alternative) -> Case:
        case = self._varying_domain(supposed)
        for place, relation in enumerate(supposed):
            own = {COUNTER: sym("k" + "′" * (place + 1))}
            case += relation.replace(own).args if relation.op is Op.EXISTS else [relation]
        return case

    def _in_case(self, case: Case, options: list[Alternative], depth: int = 0) -> Judgement:
        """The kernel speaks only of the points where its claim is defined, so those come first."""
        conditions: list[Term] = []
        for needed in self._varying_domain([each for option in options for each in option]):
            if (
                needed in case
                or self._follows(needed, [*case, *conditions]).reason is Reason.PROVED
            ):
                continue
            if self._has_parameters:
                conditions.append(needed)
                continue
            others = [each for each in options if needed not in self._varying_domain(each)]
            outside = self._in_case([*case, _opposite(needed)], others, depth)
            if outside.status is not Status.PROVED:
                return outside
            case = [*case, needed]
        found = self._follows(_statement(options), [*case, *conditions], depth)
        if not (conditions and found.holds):
            return found
        is_void = self._vacuously([*case, *conditions]) is not None
        return undecided(Reason.NO_PROOF) if is_void else provided(found, conditions)

    def _follows(self, claim: Term, case: Case, depth: int = 0) -> Judgement:
        found = self._ask(claim, case)
        if found.reason is Reason.PROVED:
            return found
        if found.refuted:
            return replace(found, sides=())
        if vacuous := self._vacuously(case):
            return vacuous
        if not found.holds or self._has_parameters:
            return found
        if depth == DEEPEST_SPLIT or any(each.op not in SIGNS for each in found.conditions):
            return undecided(Reason.NO_PROOF)
        rest = [self._follows(claim, [*case, _opposite(c)], depth + 1) for c in found.conditions]
        return weakest(rest)  # the claim holds wherever the conditions do

    def _ask(self, claim: Term, case: Case) -> Judgement:
        found = self._goal.ask(claim, also=[*self._declared, *case])
        is_decided = found.holds or found.refuted
        return undecided(Reason.NO_PROOF) if is_decided and found.reason not in _EXACT else found

    def _vacuously(self, case: Case) -> Judgement | None:
        problem = settle_givens([*self._goal.givens, *self._declared, *case])
        return decision.vacuously(problem)


def _without_alternation(node: Term) -> Term | None:
    """(-1)ᵏ is defined for every whole k."""
    is_a_sign = node.op is Op.POW and node.args[1] == COUNTER and node.args[0] == number(-1)
    return node.args[0] if is_a_sign else None


def _opposite(relation: Term) -> Term:
    return make(_OPPOSITE[relation.op], *relation.args)


def _statement(options: list[Alternative]) -> Term:
    written = [all_of(map(_as_a_claim, option)) for option in options]
    return joined(Op.OR, written) if written else FALSE


def _as_a_claim(relation: Term) -> Term:
    is_a_sort = relation.op is Op.INTEGER
    return equation(fn("sin", times(PI, relation.args[0]))) if is_a_sort else relation
