"""A rounded result may feed another only if the error that it carries does not show there."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from derive.kernel.judgement import Status
from derive.meaning.numbers import CLOSE, numerical_result
from derive.script.checking import Checker
from derive.script.errors import ScriptError
from derive.script.grounds import Grounds
from derive.script.model import DECLARED, Kind
from derive.script.situation import Fact, Situation
from derive.terms.operators import CALCULUS, Op
from derive.terms.term import Term, conjuncts


class _StandIn(NamedTuple):
    statement: Term
    grounds: Grounds
    is_derived: bool = False


def roundings(fact: Fact) -> list[Term]:
    """Those that were proved. One that was declared is a datum, and is taken as it stands."""
    if not fact.statement.has(Op.APPROX):
        return []
    declared = {part for each in fact.grounds.of_kind(*DECLARED) for part in conjuncts(each.term)}
    parts = conjuncts(fact.statement)
    return [part for part in parts if part.has(Op.APPROX) and part not in declared]


def holds_unrounded(claim: Term, here: Situation, checker: Checker) -> bool:
    """Whether it follows from what the roundings came from, or from any value that they allow."""
    for stand_ins in (_algebraic_sources, _bands, _sources):
        facts: list[Fact] = []
        for fact in here.facts:
            rounded = roundings(fact)
            exact = [part for part in conjuncts(fact.statement) if part not in rounded]
            terms = [*exact, *stand_ins(fact)] if rounded else []
            facts += [_StandIn(each, fact.grounds) for each in terms] if rounded else [fact]
        with suppress(ScriptError):  # a source may differentiate what is not declared here
            if checker.answer(claim, replace(here, facts=facts)).judgement.status is Status.PROVED:
                return True
    return False


def _sources(fact: Fact) -> Sequence[Term]:
    declared = [each.term for each in fact.grounds.of_kind(*DECLARED)]
    lemmas = (part for each in fact.grounds.of_kind(Kind.LEMMA) for part in conjuncts(each.term))
    return [*declared, *(each for each in lemmas if not each.has(Op.APPROX))]


def _algebraic_sources(fact: Fact) -> Sequence[Term]:
    parts = (part for each in _sources(fact) for part in conjuncts(each))
    return [part for part in parts if not part.has(*CALCULUS)]


def _bands(fact: Fact) -> Iterator[Term]:
    for result in filter(None, map(numerical_result, roundings(fact))):
        yield result.claim(result.accepted.joined(result.within(CLOSE)))
