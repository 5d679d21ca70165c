"""Whether a claim that does not follow was meant to. A false alarm costs more than a miss."""

from __future__ import annotations

from collections.abc import Sequence

from derive.document import cues as cues
from derive.document.cues import Cue
from derive.document.evidence.consequences import as_consequence
from derive.document.evidence.corrections import covers, proved_repair
from derive.document.evidence.excuses import hides_a_fact
from derive.document.evidence.identities import as_identity
from derive.document.evidence.solving import as_solving
from derive.document.evidence.values import as_number, is_contradicted
from derive.document.facts import Fact as Fact
from derive.document.link import DERIVING as DERIVING
from derive.document.link import Accusation, Link, Role
from derive.document.repair import Repair as Repair
from derive.document.repair import small_repair as small_repair
from derive.document.trial import Outcome, Trial
from derive.kernel import decision as decision
from derive.kernel import numerical
from derive.kernel.budget import Budget as Budget
from derive.kernel.scope import function_of as function_of
from derive.kernel.term import INEQUALITIES as INEQUALITIES
from derive.kernel.term import ZERO as ZERO
from derive.kernel.term import Term as Term
from derive.kernel.term import free_symbols
from derive.kernel.term import make as make
from derive.kernel.term import number as number
from derive.kernel.term import sym as sym


def accuse(link: Link, outcomes: Sequence[Outcome], trial: Trial) -> Accusation | None:
    """`outcomes` are the refutations, from no facts to the widest set."""
    plain = [outcome for outcome in outcomes if not outcome.facts]
    informed = sorted(
        (outcome for outcome in outcomes if outcome.facts), key=lambda each: not covers(link, each)
    )
    return next(
        filter(None, (_accuse(link, outcome, trial) for outcome in (*plain, *informed[:3]))), None
    )


def _accuse(link: Link, outcome: Outcome, trial: Trial) -> Accusation | None:
    if not link.symbols:
        if not _is_arithmetic(link):
            return None
        return Accusation(
            outcome,
            None
            if numerical.is_value(link.claim.args[-1])
            else proved_repair(link, outcome, trial),
        )
    equations = [fact for fact in outcome.facts if fact.is_equation or fact in link.previous]
    if hides_a_fact(link, equations, trial):
        return None
    if not equations:
        return as_identity(link, outcome, trial)
    if link.doubtful or (
        link.cue in (Cue.PREMISE, Cue.CONDITION)
        and (
            link.role is Role.FIRST or (link.role is Role.INNER and link.claim.args[0].op == "sym")
        )
    ):
        return None
    if (
        len(link.symbols) == 1
        and all(fact.symbols == link.symbols for fact in equations)
        and not link.claim.has("deriv", "call", "unit")
    ):
        return as_solving(link, outcome, trial, equations)
    if (
        link.claim.op in ("eq", "approx")
        and not free_symbols(link.claim.args[1])
        and is_contradicted(link, outcome, trial)
    ):
        return as_number(link, outcome, equations, trial)
    return as_consequence(link, outcome, trial, equations)


def _is_arithmetic(link: Link) -> bool:
    """Two bare numbers are equated only to show an absurdity, or in an unstated unit."""
    left, right = link.claim.args[0], link.claim.args[-1]
    if link.claim.op in ("eq", "approx") and all(
        numerical.is_value(side) for side in (left, right)
    ):
        return link.role is not Role.FIRST and (left.has("unit") == right.has("unit"))
    return link.role is not Role.FIRST or link.cue not in (Cue.CONDITION,)
