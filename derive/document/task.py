"""A task, and the judging of a copy against it: does it reach the goal from the givens?"""

from __future__ import annotations

from dataclasses import dataclass, replace
from pathlib import Path

from derive.document.check import Walk
from derive.document.cues import Cue
from derive.document.facts import Fact
from derive.document.link import Finding, Link, Role, assumed
from derive.document.options import Options
from derive.document.source import Source, UnreadableFile, from_file
from derive.document.statements import Statement
from derive.kernel.budget import Budget
from derive.kernel.judgement import Status
from derive.kernel.reasons import Reason
from derive.kernel.trusted import decision
from derive.kernel.trusted.attempt import Rigour
from derive.meaning.settling import settle, settle_givens
from derive.notation.context import Context
from derive.steps import FileReport, explain
from derive.terms.numerals import has_decimal
from derive.terms.operators import DECLARATIONS, RELATIONS, Op
from derive.terms.term import Term, free_symbols, make


@dataclass(frozen=True)
class Task:
    givens: tuple[Term, ...]
    goals: tuple[Term, ...]
    context: Context


def read_task(path: Path, options: Options) -> Task:
    walk = Walk(from_file(path), options)
    report = walk.report(str(path))
    if bad := next(
        (step for step in report.steps if step.status in (Status.UNREADABLE, Status.REFUTED)), None
    ):
        raise UnreadableFile(f"line {bad.line}: {explain(bad.judgement, 'en')}")
    if not walk.goals:
        raise UnreadableFile("the task has no goal: add a comment such as “derive: goal v^2 = 2gh”")
    stated = [fact.term for fact in (*walk.facts.standing, *walk.facts.stated) if not fact.derived]
    # “Show that …” states the goal in the task too; that is not a given.
    givens = [term for term in stated if not any(says_the_same(term, goal) for goal in walk.goals)]
    if decision.contradictory(settle_givens(givens)):
        raise UnreadableFile("the task's givens contradict one another")
    contexts = [
        entry.reading.context if isinstance(entry, Statement) else entry.context
        for entry in walk.document.entries
    ]
    return Task(tuple(givens), tuple(walk.goals), replace(contexts[-1], french=None, points=False))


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


class CopyWalk(Walk):
    obeys_directives = False  # a copy may not grant itself facts, or hide a line

    def __init__(self, source: Source, options: Options, task: Task) -> None:
        super().__init__(source, options, task.context)
        self.task = task
        self.facts.standing = [Fact(term, 0, 0, standing=True) for term in task.givens]
        self.reached: set[Term] = set()
        self.worked = False  # some step has been derived, beyond copying the givens
        self.sound = True
        self.chain_holds = True

    def admit(self, link: Link, finding: Finding) -> Finding:
        claim, judgement = link.claim, finding.judgement
        whole = (
            make(Op.EQ, self.ledger.head, claim.args[1])
            if link.role is not Role.FIRST and self.ledger.head and claim.op in RELATIONS
            else claim
        )
        goals = [goal for goal in self.task.goals if says_the_same(whole, goal)]
        stated = (
            link.role is Role.FIRST
            and (link.cue is Cue.PREMISE or not self.worked)
            and len(link.statement.signs) == 1
        )
        if link.role is Role.FIRST:
            self.chain_holds = True
        if judgement.refuted:
            self.sound = self.chain_holds = False
        elif (
            goals
            and (stated or judgement.status is Status.ASSUMED)
            and not (
                judgement.holds and link.cue in (Cue.CONSEQUENCE, Cue.ARROW) and self.marker.steps
            )
        ):
            return replace(assumed(claim, Reason.GOAL_ASSUMED), trusted=False)
        elif judgement.holds:
            self.worked |= not any(says_the_same(claim, given) for given in self.task.givens)
            if self.chain_holds and not any(
                fact.slipped for fact in finding.outcome.facts if not has_decimal(fact.term)
            ):
                self.reached.update(goals)
        elif not self._only_names(link):
            self.chain_holds = False
            return self._against_the_task(link, finding)
        return finding

    def _only_names(self, link: Link) -> bool:
        """A definition of a new symbol adds nothing that could be false."""
        claim = link.claim
        if claim.op in DECLARATIONS or any(claim == given for given in self.task.givens):
            return True
        taken = {symbol for goal in self.task.goals for symbol in free_symbols(goal)}
        sides = claim.args if claim.op == Op.EQ else ()
        return any(
            side.op in (Op.SYM, Op.VEC)
            and side not in taken
            and not self.facts.knows(side)
            and sum(node == side for node in claim) == 1
            for side in sides
        )

    def _against_the_task(self, link: Link, finding: Finding) -> Finding:
        if (
            finding.judgement.status is Status.UNDECIDED
            and finding.judgement.reason != Reason.MISSING_FACT
        ):
            return replace(finding, trusted=False)
        return replace(assumed(link.claim, Reason.OWN_PREMISE), trusted=False)

    def report(self, path: str) -> FileReport:
        report = super().report(path)
        report.goal_reached = self.sound and self.reached == set(self.task.goals)
        return report
