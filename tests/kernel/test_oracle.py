"""Random steps from the grammar, each verdict judged by the evaluator and by z3."""

from collections import Counter
from dataclasses import replace

import pytest
from oracle.judging import NUMBERS, ROUND, generated, outcome

import derive
from derive.kernel.judgement import Status
from derive.meaning.reference import functions
from derive.notation.function_names import FUNCTIONS
from derive.terms.operators import DECLARATIONS, Op

COUNT = 10 * len(ROUND)
# The operators that are decided come first. Declarations are spelled from the scope.
DECIDED = set(list(Op)[: list(Op).index(Op.INSTANT)]) - DECLARATIONS
# These names are read as operators, or as other functions.
NOT_FUNCTIONS = {"sqrt", "cbrt", "diff", "int", "limit", "sum", "dot", "cross", "vec", "det"}
NOT_FUNCTIONS |= {"acot", "asec", "acsc", "acoth"}


def test_no_verdict_disagrees_with_the_oracle():
    outcomes = [outcome(seed) for seed in range(COUNT)]
    assert [(each.text, each.fault) for each in outcomes if each.fault] == []
    checked = Counter(each.status for each in outcomes if each.is_checked)
    assert checked["proved"] > COUNT / 4 and checked["refuted"] > COUNT / 4
    assert {each.topic for each in outcomes if each.is_checked} == set(ROUND)


def test_every_operator_and_function_is_produced():
    missing = DECIDED | (functions.NAMES | set(FUNCTIONS.values())) - NOT_FUNCTIONS
    for seed in range(0, 6000, 2):
        topic, step, _ = generated(seed)
        for relation in (step.claim, *(() if topic == NUMBERS else step.givens)):
            missing -= {node.op for node in relation}
            missing -= {node.data for node in relation if node.op is Op.FN}
        if not missing:
            break
    assert missing == set()


@pytest.mark.parametrize("honest, lie", [("refuted", "proved"), ("proved", "refuted")])
def test_a_wrong_verdict_is_noticed(honest, lie):
    def lying(claim, givens):
        verdict = derive.decide(claim, givens)
        status = Status(lie if verdict.status == honest else "undecided")
        return replace(verdict, status=status, counterexample={})

    outcomes = [outcome(seed, lying) for seed in range(20)]
    lies = [each for each in outcomes if each.status == lie]
    assert sum(bool(each.fault) for each in lies) > 0.8 * len(lies) > 5
