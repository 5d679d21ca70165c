"""Asking the kernel about a situation, and saying why a step falls short."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import islice
from typing import NamedTuple

from derive.kernel.budget import Budget
from derive.kernel.judgement import Judgement, Status, undecided
from derive.kernel.reasons import Reason
from derive.kernel.trusted import decision
from derive.kernel.trusted.attempt import Rigour
from derive.kernel.trusted.readings import judge, side_by_side
from derive.meaning.settling import settle_givens
from derive.notation.printing.plain import plain
from derive.script.model import ASSUMED, DECLARED, Kind
from derive.script.situation import Part, Question, Situation, without_mere_names
from derive.script.variation import operators_in
from derive.terms.building import TRUE
from derive.terms.logic import without_order
from derive.terms.operators import BINDERS, CALCULUS, SCALES, Op
from derive.terms.term import Term, conjuncts, free_symbols, is_symbol, make

_REDUCED = (Op.NABLA, Op.ORDER, Op.PIECEWISE, Op.SEQUENCE, Op.FORALL, Op.EXISTS, *SCALES)
_MOST_UNCITED = 8


class Answer(NamedTuple):
    judgement: Judgement
    question: Question


@dataclass
class Checker:
    checked: list[tuple[Term, list[Term]]] = field(default_factory=list)  # claims and givens
    _compatible: list[set[Term]] = field(default_factory=list)

    def answer(self, claim: Term, situation: Situation, thorough: bool = True) -> Answer:
        for question in islice(situation.questions(claim), None if thorough else 1):
            judgement = self.judged(claim, question.givens)
            if judgement.status is Status.PROVED:
                self.checked.append((claim, question.givens))
                return Answer(self._other_reading(question, situation) or judgement, question)
        return Answer(judgement, question)

    def _other_reading(self, question: Question, situation: Situation) -> Judgement | None:
        """An objection, if the proof fails under a reading that is as likely."""
        usual = [question.claim, *question.givens]
        known = situation.grounds.readings
        others = [
            situation.readings.get(question.claim, question.claim),
            *(given.replace(known) if known else given for given in question.givens),
        ]
        doubtful = [(a, b) for a, b in zip(usual, others, strict=True) if a != b]
        if not doubtful or judge(others[0], others[1:]).holds:
            return None
        return undecided(Reason.TWO_READINGS, side_by_side(*doubtful[0]))

    def judged(self, claim: Term, givens: list[Term]) -> Judgement:
        witnessed = any(set(earlier).issuperset(givens) for _, earlier in reversed(self.checked))
        rigour = Rigour.WITNESSED if witnessed else Rigour.DEFINED
        return judge(claim, givens, rigour)

    def proves(self, claim: Term, givens: list[Term]) -> bool:
        return self.judged(claim, givens).status is Status.PROVED

    def explained(self, failure: Answer, situation: Situation) -> Judgement:
        """If one of the rules of scripts is all that stands in the way, name it."""
        claim, givens = failure.question.claim, failure.question.givens
        if failure.judgement.reason is Reason.TWO_READINGS:
            return failure.judgement
        for reason, relaxed in _relaxations(failure.question, situation):
            if relaxed != givens and self.proves(claim, relaxed):
                return reason
        return failure.judgement

    def contradict(self, situation: Situation) -> bool:
        """Whether the facts are at odds with what they rest on."""
        return any(map(self._contradictory, _comparisons(situation)))

    def _contradictory(self, givens: list[Term]) -> bool:
        if any(earlier.issuperset(givens) for earlier in self._compatible):
            return False
        budget = Budget()
        if decision.contradictory(settle_givens(givens), budget) or budget.is_late:
            return True  # the clock must never be what lets a step through
        self._compatible.append(set(givens))
        return False


def _relaxations(
    question: Question, situation: Situation
) -> Iterator[tuple[Judgement, list[Term]]]:
    """The givens as a careless reader would take them, each way with its objection."""
    givens = question.givens
    for constant in situation.grounds.solutions:
        signs = [each for owner, each in situation.conditions if owner == constant]
        yield undecided(Reason.SIGNED_CONSTANT, plain(constant)), [*signs, *givens]
    if instants := [given.args[0] for given in givens if given.op == Op.INSTANT]:
        everywhere = [given.args[0] if given.op == Op.INSTANT else given for given in givens]
        yield undecided(Reason.ONE_INSTANT, plain(instants[0])), everywhere
    if rounded := [given for given in givens if given.op == Op.APPROX]:
        exact = [make(Op.EQ, *given.args) if given in rounded else given for given in givens]
        yield undecided(Reason.ONLY_ROUNDED, plain(rounded[0])), exact
    if cut := [given for given in givens if given.has(Op.ORDER)]:
        yield (
            undecided(Reason.ONLY_APPROXIMATE, plain(cut[0])),
            [g.rewrite(without_order) for g in givens],
        )
    implied = [g for g in givens if g.op == Op.DEPENDS and g.args[0] not in situation.functions]
    if implied:
        names = ", ".join(plain(each.args[0]) for each in implied)
        yield undecided(Reason.MAY_VARY, names), [given for given in givens if given not in implied]
    declared = situation.grounds.of_kind(Kind.DEFINITION, Kind.LAW, Kind.DATA)
    behind = [each.term for each in declared if not set(conjuncts(each.term)) <= set(givens)]
    for term in [each for each in behind if not each.has(*CALCULUS)][:_MOST_UNCITED]:
        yield undecided(Reason.NOT_CITED, plain(term)), [*givens, term]


def _comparisons(situation: Situation) -> Iterator[list[Term]]:
    """The algebraic part of everything; then the facts, with any assumption about derivatives."""
    grounds = situation.grounds
    hypotheses = grounds.of_kind(*DECLARED, Kind.BACKGROUND)
    if not grounds.of_kind(*ASSUMED):
        needed = frozenset().union(*(fact.grounds.needed for fact in situation.facts))
        hypotheses = [each for each in hypotheses if each in needed or each.kind is Kind.BACKGROUND]
    terms = [part for each in hypotheses for part in conjuncts(each.term)]
    terms += [part.term for part in situation.stated]
    algebraic = [
        Part(term, 0) for term in terms if not term.has(*CALCULUS, Op.VEC, Op.APPROX, *_REDUCED)
    ]
    yield situation.question(TRUE, without_mere_names(TRUE, algebraic)).givens

    stated = [part.term for part in situation.stated]
    assumed = (part for each in grounds.of_kind(*ASSUMED) for part in conjuncts(each.term))
    if rates := [each for each in assumed if each not in stated and _is_rate(each, situation)]:
        givens = situation.question(TRUE, situation.stated, varying=True).givens
        yield [*givens, *rates]


def _is_rate(term: Term, situation: Situation) -> bool:
    """Whether it is about derivatives of the functions declared here."""
    bodies: Sequence[Term] = [node.args[0] for node in operators_in([term])]
    declared = all(free_symbols(body).keys() & situation.functions.keys() for body in bodies)
    variables = all(is_symbol(node.args[1]) for node in term if node.op == Op.DERIV)
    return bool(bodies) and declared and variables and not term.has(*BINDERS)
