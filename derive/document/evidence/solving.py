"""A line of an equation or inequality in one unknown."""

from __future__ import annotations

from derive.document.cues import CHOICE, Cue
from derive.document.evidence.corrections import proved_repair
from derive.document.facts import Fact
from derive.document.link import DERIVING, Accusation, Link, Role
from derive.document.trial import Outcome, Trial
from derive.kernel.budget import Budget
from derive.kernel.trusted import decision
from derive.meaning.settling import settle_givens
from derive.terms.numerals import is_value
from derive.terms.operators import INEQUALITIES, Op
from derive.terms.term import free_symbols


def as_solving(
    link: Link, outcome: Outcome, trial: Trial, equations: list[Fact]
) -> Accusation | None:
    """One unknown: the step must keep the solutions of the line before."""
    if link.role is not Role.FIRST:
        return (
            Accusation(outcome)
            if any(fact.is_value for fact in equations) and link.role is Role.ROW
            else None
        )
    if (
        link.cue not in DERIVING
        or not link.previous
        or not any(fact in link.previous for fact in equations)
    ):
        return None
    before = link.previous[-1].term
    solved = all(
        part.op in (Op.EQ, *INEQUALITIES)
        and part.args[0].op == Op.SYM
        and not free_symbols(part.args[1])
        for part in (before.args if before.op == Op.OR else [before])
    )
    if (
        solved
        and link.cue is not Cue.ARROW
        and not (
            before.args[-1].args and link.claim.args[0] == before.args[0] and before.op != Op.OR
        )
    ):
        return None  # a finished problem: this is the next one, or a choice among its solutions
    if (link.claim.op in INEQUALITIES) != before.has(*INEQUALITIES):
        return None
    silent = link.cue in (Cue.RUN, Cue.ARROW)
    # An equation with no real solution may be meant for complex ones.
    if (
        decision.contradictory(settle_givens([link.claim]), Budget(0.18))
        and link.claim.has(Op.POW)
        and link.cue is not Cue.RUN
    ):
        return None
    disjoint = decision.contradictory(
        settle_givens([*(fact.term for fact in outcome.facts), link.claim]), Budget(0.29)
    )
    lost = next(iter(outcome.judgement.point.values()), "")
    rooted = (
        link.claim.op == Op.EQ
        and (lost.startswith("-") or (lost == "0" and link.cue is Cue.ARROW))
        and link.statement.reading.item.latex
        and link.statement.link != "iff"
    )
    remark = link.statement.words_after.partition("\n")[0]  # x = 5, since it is a length
    silent = silent and not link.statement.words.strip() and not CHOICE.search(remark)
    if (disjoint and len(link.statement.words.split()) <= 12 and not link.previous[-1].passing) or (
        silent and not rooted
    ):
        return Accusation(
            outcome,
            None
            if is_value(link.claim.args[-1])
            and link.claim.op == Op.EQ
            and link.claim.args[0].op == Op.SYM
            else proved_repair(link, outcome, trial),
        )
    if link.claim.op in INEQUALITIES and (repair := proved_repair(link, outcome, trial)):
        return Accusation(outcome, repair)
    return None
