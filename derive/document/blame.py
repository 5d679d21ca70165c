"""From the rules' accusation to a finding. Only the kernel refutes."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import chain

from derive.document.attempts import EFFORT, LONG_EFFORT, Attempt
from derive.document.discourse.links import Link
from derive.document.excuses import excuse_for
from derive.document.facts import Fact
from derive.document.findings import Finding, left_open
from derive.document.inquiry import Inquiry
from derive.document.repair.repair import Repair
from derive.document.repair.worked_out import worked_out
from derive.document.rules import OF_A_PREMISE, OF_THE_STEP
from derive.document.rules.rule import Accusation, Rule, Tier
from derive.kernel.judgement import Judgement, undecided
from derive.kernel.reasons import OUT_OF_BUDGET, Reason
from derive.meaning.numbers import is_numerical
from derive.terms.operators import Op

# The model is a sample; these say that the kernel could not check it, and not that it disagrees.
_BEYOND_THE_KERNEL = OUT_OF_BUDGET | {
    Reason.UNSUPPORTED,
    Reason.NO_PROOF,
    Reason.NO_WITNESS,
    Reason.BLIND,
}


def accusations(
    inquiry: Inquiry, tiers: Mapping[str, str]
) -> Iterator[tuple[Rule, Tier, Accusation]]:
    """The strongest against the step, and then any against a formula that it rests on."""
    for rules in (OF_THE_STEP, OF_A_PREMISE):
        for rule in rules:
            tier = Tier(tiers.get(rule.name, rule.tier))
            if tier is not Tier.OFF and (accusation := rule.weigh(inquiry)):
                yield rule, tier, accusation
                break


def blamed(link: Link, rule: Rule, tier: Tier, accusation: Accusation) -> Finding:
    attempt, claim = accusation.attempt, accusation.attempt.claim
    if excuse := excuse_for(link, accusation):
        return Finding(
            undecided(excuse), claim, attempt.facts, is_trusted=excuse is not Reason.DENIED
        )
    finding = (
        Finding(accusation.judgement, claim, attempt.facts, accusation.repair, is_suspect=True)
        if accusation.judgement
        else _confirmed(link, tier, accusation)
    )
    if not finding.is_suspect:
        return finding
    if finding.judgement.refuted and tier is Tier.ERROR:
        return replace(finding, rule=rule.name, is_suspect=False)
    doubt = (
        undecided(Reason.DOUBTFUL, str(link.line))
        if accusation.premise
        else undecided(Reason.SUSPECT)
    )
    has_its_reason = accusation.judgement and not accusation.judgement.refuted
    return replace(
        finding, judgement=finding.judgement if has_its_reason else doubt, rule=rule.name
    )


def _confirmed(link: Link, tier: Tier, accusation: Accusation) -> Finding:
    """The kernel's word on the attempt. It stays suspect unless the kernel clears it."""
    attempt, claim = accusation.attempt, accusation.attempt.claim
    judgement = attempt.judged(LONG_EFFORT if tier is Tier.ERROR else EFFORT)
    if judgement.reason in (Reason.UNIT_MISSING, Reason.GIVEN_UNITS):
        attempt = next(
            (each for each in attempt.other_readings() if each.judgement.refuted), attempt
        )
        judgement = attempt.judgement
    if not judgement.refuted:
        stands = judgement.reason in _BEYOND_THE_KERNEL and bool(
            accusation.repair or attempt.is_determined
        )
        return Finding(
            judgement, claim, attempt.used, accusation.repair if stands else None, is_suspect=stands
        )
    if len(judgement.point) == 1 and link.is_first and attempt.facts and not is_numerical(claim):
        judgement = replace(judgement, reason=Reason.LOST_SOLUTION)
    repair = _proved_repair(accusation, judgement)
    if accusation.repair and not repair and tier is Tier.WARNING:
        return left_open(claim, Reason.NO_PROOF)  # the edit was all the evidence
    return Finding(judgement, claim, attempt.used, repair, is_suspect=True)


def _proved_repair(accusation: Accusation, judgement: Judgement) -> Repair | None:
    attempt = accusation.attempt
    found = chain(
        filter(None, [accusation.repair]), worked_out(attempt.claim, attempt.givens, judgement)
    )
    repair = next(
        (
            each
            for each in found
            if _holds(attempt.of(each.claim)) and _keeps_a_solution(attempt, each)
        ),
        None,
    )
    if repair and repair.kind in ("factor", "missing factor") and attempt.claim.has(Op.DERIV):
        return replace(repair, kind="chain rule") if repair.wrong.has(Op.FN, Op.POW) else repair
    return repair


def _holds(attempt: Attempt) -> bool:
    return any(each.judgement.holds for each in chain([attempt], attempt.other_readings()))


def _keeps_a_solution(attempt: Attempt, repair: Repair) -> bool:
    """To add the lost solution to a wrong one would be absurd advice."""
    if repair.kind != "lost root" or not attempt.terms:
        return True
    return Attempt(attempt.terms[0], [Fact(attempt.claim)], attempt.scope).judgement.holds
