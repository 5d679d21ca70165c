"""The judging of a copy against a task: does it reach the goal from the givens?"""

from __future__ import annotations

from dataclasses import replace

from derive.document.check import check_section, report_of
from derive.document.discourse import cues
from derive.document.discourse.cues import Cue
from derive.document.discourse.links import Link, Role
from derive.document.facts import Fact, is_solved
from derive.document.findings import Finding, assumed, left_open
from derive.document.formats.source import Source
from derive.document.marking import bluffs
from derive.document.marking.goals import by_coordinate, is_a_copy, is_longer, is_the_goal
from derive.document.marking.task import Task
from derive.document.marking.work import Work
from derive.document.options import Options
from derive.document.scope import FactsInForce
from derive.document.sections import Document, Section
from derive.kernel.judgement import Status
from derive.kernel.reasons import Reason
from derive.steps import FileReport, Remark
from derive.terms.operators import DECLARATIONS, Op
from derive.terms.term import Term, function_of, is_symbol


def mark_copy(source: Source, path: str, options: Options, task: Task) -> FileReport:
    # A copy may not grant itself facts, or hide a line.
    words = task.context.words | {name.data for name in task.typed_names}
    document = Document(source, options, replace(task.context, words=words), obeys=False)
    document.standing = [Fact(term, is_standing=True, is_of_the_task=True) for term in task.givens]
    progress = Progress(task)
    whole = Section(
        [part for each in document.sections() for part in each.parts], document.standing, [], 0
    )
    for entry in whole.entries:
        if isinstance(entry, Link):
            _read_as_an_answer(entry, task)
    report = report_of(
        path, document, options, [check_section(whole, options.rules, progress.review)]
    )
    report.goal_reached, report.goal_reason = progress.outcome()
    if wrong := next((step for step in report.steps if step.status is Status.REFUTED), None):
        report.goal_reached, report.goal_reason = False, Remark("why: wrong line", wrong.line)
    return report


def _read_as_an_answer(link: Link, task: Task) -> None:
    """A line in the task's own letters is meant to follow from it, unless its words say otherwise."""
    link.rename(task.typed_names)
    if link.cue is Cue.NONE and link.symbols <= task.symbols:
        link.statement.cue = Cue.CONSEQUENCE


class Progress:
    """What the lines of a copy have earned so far."""

    def __init__(self, task: Task) -> None:
        self.task = task
        self._reached: dict[Term, int] = {}  # each goal, with its line
        self._fault: Remark | None = None  # the first line that spoils the copy
        self._shortfall = Remark("why: stops early")
        self._names: dict[Term, Term] = {}  # the letters that the student defines
        self._work = Work(task)
        self._chain_holds = True

    def outcome(self) -> tuple[bool, Remark]:
        if self._fault or self._reached.keys() != set(self.task.goals):
            return False, self._fault or self._shortfall
        return True, Remark("why: reached", max(self._reached.values()))

    def review(self, link: Link, finding: Finding, scope: FactsInForce) -> Finding:
        self._chain_holds |= link.is_first
        if finding.judgement.refuted:
            self._chain_holds = False
            may_carry_it = self._fault is not None and bool(finding.facts)
            return left_open(link.claim, Reason.MAY_CARRY_A_SLIP) if may_carry_it else finding
        self._work.follow(link, finding)
        goals = [
            goal
            for goal in self.task.goals
            if any(
                is_the_goal(each, goal, self.task.requirements)
                for each in by_coordinate(self._spelled_out(link))
            )
        ]
        words = cues.last_sentence(link.statement.words).rpartition("\n")[2]
        is_supposed = cues.SUPPOSITION.search(words) and not cues.is_an_instruction(words)
        is_announced = (
            link.is_first
            and bool(cues.TARGET.search(words) or is_supposed)
            and link.next_side is None
        )
        is_unearned = (
            is_announced or finding.judgement.status is Status.ASSUMED or not self._work.leads_here
        )
        is_on_the_way = (
            self._work.has_begun
            or bluffs.cancels(link.whole, self.task)
            or any(is_longer(link.whole, goal) for goal in goals)
        )
        is_a_first_combination = finding.judgement.holds and not (
            is_announced or self._work.is_circling or not is_on_the_way
        )
        if (
            is_unearned
            and is_a_first_combination
            and not any(is_a_copy(link.whole, goal) for goal in goals)
        ):
            goals = []
        if goals and is_unearned:
            self._work.is_circling = not cues.TARGET.search(link.statement.words)
            self._work.has_met_the_goal = True
            self._shortfall = Remark("why: no work", link.line)
            return replace(assumed(link.claim, Reason.GOAL_ASSUMED), is_trusted=False)
        if not finding.judgement.holds:
            return self._unproved(link, finding, scope)
        if self._chain_holds and not any(fact.is_tainted for fact in finding.facts):
            self._credit(link, goals)
        self._work.count(link, link.whole.replace(self._names))
        return finding

    def _spelled_out(self, link: Link) -> Term:
        """The chain so far, with the task's name for what the student has renamed."""
        aliases = {
            name: body
            for name, body in self._names.items()
            if is_symbol(body) or name == link.whole.args[0]
        }
        return self._work.named(link.whole).replace(aliases)

    def _credit(self, link: Link, goals: list[Term]) -> None:
        for goal in goals:
            if unmet := self.task.requirements.unmet(link.whole, goal):
                self._shortfall = Remark(f"why: {unmet[0]}", link.line, unmet[1])
            else:
                self._reached.setdefault(goal, link.line)

    def _unproved(self, link: Link, finding: Finding, scope: FactsInForce) -> Finding:
        claim, judgement = link.claim, finding.judgement
        if claim.op in DECLARATIONS or claim in self.task.givens:
            return finding
        if name := self._defined(claim, scope):
            self._names[name] = claim.args[claim.args[0] == name]
            return finding
        self._chain_holds = False
        if judgement.status is Status.UNDECIDED and judgement.reason not in _NOT_DERIVED:
            self._shortfall = Remark("why: not checked", link.line)
            return replace(finding, is_trusted=False)
        is_a_claim = (
            claim.op is Op.EQ
            and (link.role is Role.CLAIMED or finding.is_suspect)
            and bool(link.symbols)
            and link.symbols <= self.task.symbols
        )
        if is_a_claim and not (
            is_solved(claim) and not any(is_solved(goal) for goal in self.task.goals)
        ):
            self._fault = self._fault or Remark("why: does not follow", link.line)
        return replace(
            finding if finding.is_suspect else assumed(claim, Reason.OWN_PREMISE), is_trusted=False
        )

    def _defined(self, claim: Term, scope: FactsInForce) -> Term | None:
        """The new symbol or function that the claim only names, which adds nothing that could be false."""

        def is_new(name: Term) -> bool:
            is_once = sum(node == name for node in claim) == 1
            return is_once and name not in self.task.symbols and not scope.knows(name)

        sides = claim.args if claim.op is Op.EQ else ()
        heads = (side for side in sides if is_symbol(side) or _is_a_general_value(side))
        return next((head for head in heads if is_new(function_of(head))), None)


def _is_a_general_value(side: Term) -> bool:
    return side.op is Op.CALL and all(map(is_symbol, side.args))


_NOT_DERIVED = (Reason.MISSING_FACT, Reason.SUSPECT)
