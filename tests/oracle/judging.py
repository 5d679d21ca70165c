"""A step goes to `derive.decide` as text, and the verdict is judged on the term that was spelled."""

import re
from random import Random
from typing import NamedTuple

import derive
from derive.meaning.reference import opinions
from derive.meaning.reference.outcomes import Truth
from derive.meaning.scope import Scope
from derive.terms.operators import Op
from derive.terms.term import Term, make
from oracle import algebraic, numerical, steps
from oracle.grammar import TOPICS
from oracle.problems import relations_of
from oracle.spelling import declarations, spelled

NUMBERS = "numbers"
ROUND = [*TOPICS, "algebra", "roots", "limits", NUMBERS, NUMBERS]
POINTS, WORK = 10, 12_000


class Outcome(NamedTuple):
    topic: str
    status: str
    is_checked: bool  # the oracle had an opinion of its own
    fault: str
    text: str = ""


def generated(seed):
    """The step's topic, the step, and the dice to spell it with. An odd seed has the slip."""
    topic = ROUND[seed // 2 % len(ROUND)]
    if topic == NUMBERS:
        return topic, numerical.result(Random(seed)), Random(seed)
    return topic, steps.twins(Random(seed // 2), topic)[seed % 2], Random(seed)


def outcome(seed, decide=derive.decide):
    topic, step, dice = generated(seed)
    scope, givens = (Scope(), ()) if topic == NUMBERS else (step.grammar.scope, step.givens)
    declared = declarations([step.claim, *givens], scope, dice)
    texts = [*declared, *(spelled(given, scope, dice) for given in givens)]
    claim = spelled(step.claim, scope, dice)
    text = f"{claim}  ⟸  {' ; '.join(texts)}"
    try:
        verdict = decide(claim, texts)
    except derive.ReadError as error:
        return Outcome(topic, "unreadable", True, str(error), text)
    status = str(verdict.status)
    if "bug" in verdict.reason:
        checked, fault = True, "a bug"
    elif topic == NUMBERS:
        checked, fault = True, "" if status in step.allowed else f"expected {sorted(step.allowed)}"
    else:
        checked, fault = _opinion(step.problem, verdict, [*texts, claim])
    return Outcome(topic, status, checked, fault and f"{fault} [{verdict.reason}]", text)


def _opinion(problem, verdict, texts):
    if verdict.status == "undecided":
        return False, ""
    if verdict.status == "refuted":
        return _on_a_refutation(problem, verdict.counterexample, texts)
    try:
        conditions = relations_of([*texts, *verdict.conditions])[len(texts) :]
    except derive.ReadError:
        return True, "its conditions cannot be read back"
    found = opinions.survey(problem, conditions, POINTS, WORK)
    if found.counterexample:
        return True, f"fails at {found.counterexample}"
    return found.agreeing > 0, algebraic.fault(problem, conditions, None)


def _on_a_refutation(problem, counterexample, texts):
    try:
        shown = {_named(name, texts): value for name, value in counterexample.items()}
    except derive.ReadError:
        return False, ""
    truth = opinions.is_counterexample(problem, shown, WORK)
    if truth is Truth.FALSE:
        return True, "not a counterexample"
    return truth is Truth.TRUE, algebraic.fault(problem, (), counterexample)


def _named(name, texts):
    """The term that a counterexample gives a value to."""
    if component := re.fullmatch(r"(.*)\[([xyz])\]", name):
        return make(Op.CDOT, _named(component[1], texts), Term(Op.BASIS, data=component[2]))
    return relations_of([*texts, f"{name} > 0"])[-1].args[0]
