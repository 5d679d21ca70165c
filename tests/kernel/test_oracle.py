"""Random steps from the grammar, each verdict judged by the evaluator and by z3."""

from collections import Counter
from dataclasses import replace

import pytest
from oracle import subjects
from oracle.judging import NUMBERS, ROUND, generated, outcome

import derive
from derive.kernel.judgement import Status
from derive.meaning.reference import functions
from derive.notation.function_names import FUNCTIONS
from derive.terms.operators import DECLARATIONS, Op

COUNT = 10 * len(ROUND)
# The operators that are decided come first. Declarations are spelled from the scope.
DECIDED = set(list(Op)[: list(Op).index(Op.INSTANT)]) - DECLARATIONS - {Op.EXCESS}
# These names are read as operators, or as other functions.
NOT_FUNCTIONS = {
    "sqrt",
    "cbrt",
    "diff",
    "int",
    "limit",
    "sum",
    "dot",
    "cross",
    "vec",
    "diag",
    "det",
}
NOT_FUNCTIONS |= {"acot", "asec", "acsc", "acoth", "tr", "transpose"}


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


@pytest.mark.parametrize("subject", range(len(subjects.SUBJECTS)))
def test_no_verdict_on_a_later_subject_disagrees_with_the_evaluator(subject):
    seeds = [
        2 * (subject + len(subjects.SUBJECTS) * turn) + slip for turn in range(8) for slip in (0, 1)
    ]
    found = [subjects.judged(seed)[1:] for seed in seeds]
    agreed = {("proved", True), ("refuted", False)}
    assert [
        text
        for status, is_true, text in found
        if (status, not is_true) in agreed and is_true is not None
    ] == []
    assert {(status, is_true) for status, is_true, _ in found} >= agreed
