"""The strongest evidence: one small edit after which the step is proved."""

from __future__ import annotations

from derive.document.facts import Fact
from derive.document.link import Link, Role
from derive.document.repair import Repair, small_repair
from derive.document.trial import Outcome, Trial
from derive.terms.operators import INEQUALITIES, Op
from derive.terms.term import Term


def proved_repair(link: Link, outcome: Outcome, trial: Trial) -> Repair | None:
    claim, facts = link.claim, outcome.facts

    def holds(candidate: Term) -> bool:
        if (
            candidate.op == Op.EQ
            and candidate.args[0] == candidate.args[1]
            and link.role is Role.FIRST
        ):
            return False
        if not trial.holds(candidate, facts):
            return False
        if candidate.op not in INEQUALITIES or not facts:
            return True
        return all(
            trial.holds(
                fact.term, [Fact(candidate, 0, 0), *(f for f in facts if f not in link.previous)]
            )
            for fact in link.previous[:1]
        )

    return small_repair(claim, trial.givens(claim, facts), holds)


def covers(link: Link, outcome: Outcome) -> bool:
    return link.symbols <= set().union(*(fact.symbols for fact in outcome.facts))
