"""The judging of a copy against a task: does it reach the goal from the givens?"""

from __future__ import annotations

from dataclasses import replace

from derive.document.check import check_section, report_of
from derive.document.discourse.cues import Cue
from derive.document.discourse.links import Link
from derive.document.facts import Fact
from derive.document.findings import Finding, assumed
from derive.document.formats.source import Source
from derive.document.marking.task import Task, says_the_same
from derive.document.options import Options
from derive.document.scope import FactsInForce
from derive.document.sections import Document, Section
from derive.kernel.judgement import Status
from derive.kernel.reasons import Reason
from derive.steps import FileReport
from derive.terms.operators import DECLARATIONS, Op
from derive.terms.term import Term, free_symbols, is_symbol


def mark_copy(source: Source, path: str, options: Options, task: Task) -> FileReport:
    # A copy may not grant itself facts, or hide a line.
    document = Document(source, options, task.context, obeys=False)
    document.standing = [Fact(term, is_standing=True) for term in task.givens]
    progress = Progress(task)
    whole = Section(
        [part for each in document.sections() for part in each.parts], document.standing, [], 0
    )
    report = report_of(
        path, document, options, [check_section(whole, options.rules, progress.review)]
    )
    report.goal_reached = progress.is_sound and progress.reached == set(task.goals)
    return report


class Progress:
    def __init__(self, task: Task) -> None:
        self.task = task
        self.reached: set[Term] = set()
        self.is_sound = True
        self._has_begun = False
        self._has_worked = False  # some step has been derived, beyond copying the givens
        self._chain_holds = True

    def review(self, link: Link, finding: Finding, scope: FactsInForce) -> Finding:
        claim, judgement = link.claim, finding.judgement
        goals = [goal for goal in self.task.goals if says_the_same(link.whole, goal)]
        is_bluffed = bool(goals) and self._is_merely_stated(link, finding)
        self._has_begun, self._chain_holds = True, self._chain_holds or link.is_first
        if judgement.refuted:
            self.is_sound = self._chain_holds = False
        elif is_bluffed:
            return replace(assumed(claim, Reason.GOAL_ASSUMED), is_trusted=False)
        elif judgement.holds:
            self._has_worked |= not any(says_the_same(claim, given) for given in self.task.givens)
            if self._chain_holds and not any(fact.is_tainted for fact in finding.facts):
                self.reached.update(goals)
        elif not self._only_names(claim, scope):
            self._chain_holds = False
            is_beyond_us = (
                judgement.status is Status.UNDECIDED and judgement.reason is not Reason.MISSING_FACT
            )
            return replace(
                finding if is_beyond_us else assumed(claim, Reason.OWN_PREMISE), is_trusted=False
            )
        return finding

    def _is_merely_stated(self, link: Link, finding: Finding) -> bool:
        judgement = finding.judgement
        if judgement.holds and link.cue in (Cue.CONSEQUENCE, Cue.ARROW) and self._has_begun:
            return False
        stands_alone = link.is_first and len(link.statement.signs) == 1
        is_unprepared = link.cue is Cue.PREMISE or not self._has_worked
        return judgement.status is Status.ASSUMED or (stands_alone and is_unprepared)

    def _only_names(self, claim: Term, scope: FactsInForce) -> bool:
        """A definition of a new symbol adds nothing that could be false."""
        if claim.op in DECLARATIONS or claim in self.task.givens:
            return True
        taken = {symbol for goal in self.task.goals for symbol in free_symbols(goal)}
        names = filter(is_symbol, claim.args if claim.op is Op.EQ else ())
        return any(
            name not in taken and not scope.knows(name) and sum(node == name for node in claim) == 1
            for name in names
        )
