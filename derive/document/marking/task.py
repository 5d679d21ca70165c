"""A task: the givens that a copy may use, and the goals that it is to reach."""

from __future__ import annotations

from dataclasses import dataclass, replace
from pathlib import Path

from derive.document.check import check_section, report_of
from derive.document.discourse.links import Link
from derive.document.discourse.reach import is_usable
from derive.document.findings import Finding
from derive.document.formats.source import UnreadableFile, from_file
from derive.document.options import Options
from derive.document.scope import FactsInForce
from derive.document.sections import Document
from derive.kernel.budget import Budget
from derive.kernel.judgement import Status
from derive.kernel.trusted import decision
from derive.kernel.trusted.attempt import Rigour
from derive.meaning.settling import settle, settle_givens
from derive.notation.context import Context
from derive.steps import explain
from derive.terms.operators import Op
from derive.terms.term import Term, free_symbols, make


@dataclass(frozen=True)
class Task:
    givens: tuple[Term, ...]
    goals: tuple[Term, ...]
    context: Context


def read_task(path: Path, options: Options) -> Task:
    document, stated = Document(from_file(path), options), []

    def gather(link: Link, finding: Finding, _: FactsInForce) -> Finding:
        if not finding.judgement.holds and is_usable(link.claim):
            stated.append(link.claim)
        return finding

    checked = (check_section(each, options.rules, gather) for each in document.sections())
    for step in report_of(str(path), document, options, checked).steps:
        if step.status in (Status.UNREADABLE, Status.REFUTED):
            raise UnreadableFile(f"line {step.line}: {explain(step.judgement, 'en')}")
    if not (goals := document.directives.goals):
        raise UnreadableFile("the task has no goal: add a comment such as “derive: goal v^2 = 2gh”")
    # “Show that …” states the goal in the task too; that is not a given.
    terms = dict.fromkeys([*(fact.term for fact in document.standing), *stated])
    givens = [term for term in terms if not any(says_the_same(term, goal) for goal in goals)]
    if decision.contradictory(settle_givens(givens)):
        raise UnreadableFile("the task's givens contradict one another")
    return Task(tuple(givens), tuple(goals), replace(document.context, french=None, points=False))


def says_the_same(claim: Term, goal: Term) -> bool:
    """Whether the claim is the goal, up to how each side is written."""
    if claim == goal:
        return True
    if free_symbols(claim).keys() != free_symbols(goal).keys():
        return False

    def holds(relation: Term, *givens: Term) -> bool:
        return decision.decide(settle(relation, givens), Rigour.LENIENT, Budget(0.24)).holds

    if {claim.op, goal.op} <= {"eq", "approx"} and not goal.has(Op.PM, Op.MP):
        orders = (claim.args, claim.args[::-1])
        return any(
            holds(make(Op.EQ, left, goal.args[0])) and holds(make(goal.op, right, goal.args[1]))
            for left, right in orders
        )
    sizes = [sum(1 for _ in term) for term in (claim, goal)]
    return sizes[0] <= sizes[1] + 2 and holds(claim, goal) and holds(goal, claim)
