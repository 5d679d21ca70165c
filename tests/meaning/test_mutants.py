"""Each step of the course with one thing changed, judged by the kernel and by the evaluator."""

import pytest
from oracle.grammar import open_places, with_replaced
from oracle.patterns import filled

from derive.kernel.trusted import decision
from derive.kernel.trusted.attempt import Rigour
from derive.meaning.reference.opinions import survey
from derive.meaning.settling import settle
from derive.notation.printing.plain import plain
from derive.terms.operators import Op
from derive.terms.term import ZERO

pytestmark = pytest.mark.xdist_group("course")
SLIPS = ["-A", "2*A", "A/3"]
WORK = 30_000


def changed(claim, turn):
    side = int(claim.args[1] != ZERO)
    places = [place for place in open_places(claim.args[side]) if place[1] != ZERO]
    path, part = places[turn % len(places)] if places else ((), ZERO)
    if part.op is Op.POW and not part.has(Op.VEC):
        return with_replaced(claim, (side, *path, 1), filled("A + 1", A=part.args[1]))
    return with_replaced(claim, (side, *path), filled(SLIPS[turn % len(SLIPS)], A=part))


@pytest.fixture(scope="module")
def mutants(course):
    """Those that the kernel proves, and the others. A rounded value is not meant to be exact."""
    checked = [pair for each in course.derivations for pair in each._work.facts.checked]
    accepted, rejected = [], []
    for turn, (claim, givens) in enumerate(checked):
        problem = settle(changed(claim, turn), givens)
        is_proved = decision.decide(problem, Rigour.DEFINED).status == "proved"
        assert not (is_proved and claim.op is Op.APPROX), plain(problem.claim)
        if claim.op is not Op.APPROX:
            (accepted if is_proved else rejected).append(problem)
    assert len(accepted) + len(rejected) > 200
    return accepted, rejected


def test_every_accepted_mutant_is_true(mutants):
    surveys = {plain(each.claim): survey(each, count=2, work=WORK) for each in mutants[0]}
    assert {claim: str(s.counterexample) for claim, s in surveys.items() if s.counterexample} == {}
    unjudged = [claim for claim, found in surveys.items() if not found.agreeing]
    assert len(unjudged) <= len(surveys) / 10, unjudged


def test_the_evaluator_finds_most_rejected_mutants_false(mutants):
    sample = mutants[1][::10]
    found = [survey(each, count=1, work=WORK // 3).counterexample is not None for each in sample]
    assert sum(found) > 0.6 * len(sample)
