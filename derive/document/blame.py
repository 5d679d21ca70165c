"""From the rules' accusation to a finding. Only the kernel refutes."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import chain
from math import log

from derive.document.attempts import EFFORT, LONG_EFFORT, Attempt
from derive.document.conventions import least_residue
from derive.document.discourse.links import Link
from derive.document.excuses import excuse_for
from derive.document.facts import Fact
from derive.document.findings import Finding, left_open
from derive.document.inquiry import Inquiry
from derive.document.misconceptions.recognition import misconception_in, undoes
from derive.document.model.dependence import independent_in
from derive.document.model.model import Truth
from derive.document.repair.repair import Repair
from derive.document.repair.worked_out import worked_out
from derive.document.rules.rule import Accusation, Rule, Tier
from derive.kernel.judgement import Judgement, undecided
from derive.kernel.reasons import OUT_OF_BUDGET, Reason
from derive.meaning.numbers import is_numerical
from derive.terms.numerals import has_decimal, is_value, split_unit
from derive.terms.operators import INEQUALITIES, Op
from derive.terms.term import Term, free_symbols, is_symbol, make

# The model is a sample; these say that the kernel could not check it, and not that it disagrees.
_BEYOND_THE_KERNEL = OUT_OF_BUDGET | {
    Reason.UNSUPPORTED,
    Reason.NO_PROOF,
    Reason.NO_WITNESS,
    Reason.BLIND,
}


def accusations(
    inquiry: Inquiry, tables: Sequence[Sequence[Rule]], tiers: Mapping[str, str]
) -> Iterator[tuple[Rule, Tier, Accusation]]:
    """The strongest in each table of rules."""
    for rules in tables:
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
    finding = replace(
        finding,
        misconception=accusation.misconception or misconception_in(attempt),
        hint=accusation.hint,
    )
    if (
        finding.misconception
        and finding.repair
        and not undoes(finding.repair.kind, finding.misconception)
    ):
        finding = replace(finding, repair=None)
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
    is_bare = (
        judgement.reason is Reason.DIMENSIONS and "1" in judgement.sides and not link.site.is_latex
    )
    is_bare |= judgement.refuted and _has_a_unit_on_its_result_alone(attempt)
    if is_bare or judgement.reason in (Reason.UNIT_MISSING, Reason.GIVEN_UNITS):
        attempt = _in_the_written_units(attempt)
        judgement = attempt.judgement
    if (
        judgement.reason is Reason.UNSUPPORTED
        and (terms := list(map(least_residue, attempt.terms))) != attempt.terms
    ):
        plainer = Attempt(claim, attempt.facts, attempt.scope, terms).judgement
        judgement = plainer if plainer.refuted else judgement
    if judgement.holds and attempt.truth is Truth.FALSE and _is_wholly_modelled(attempt):
        judgement = undecided(Reason.NO_PROOF)  # the kernel has taken the formulas another way
    if not judgement.refuted:
        stands = judgement.reason in _BEYOND_THE_KERNEL and bool(
            accusation.repair or attempt.is_determined
        )
        return Finding(
            judgement, claim, attempt.used, accusation.repair if stands else None, is_suspect=stands
        )
    judgement = replace(judgement, reason=_plainest_reason(link, attempt, judgement))
    repair = (
        _proved_repair(accusation, judgement)
        if attempt is accusation.attempt
        else _repair_in_its_unit(accusation, attempt, judgement)
    )
    if accusation.repair and not repair and tier is Tier.WARNING:
        return left_open(claim, Reason.NO_PROOF)  # the edit was all the evidence
    return Finding(judgement, claim, attempt.used, repair, is_suspect=True)


def _in_the_written_units(attempt: Attempt) -> Attempt:
    """Of the readings without units that fail too, the one that the author was nearest to."""
    own = [attempt] if attempt.judgement.reason is Reason.COUNTEREXAMPLE else []
    refuted = (each for each in chain(attempt.other_readings(), own) if each.judgement.refuted)
    return min(refuted, key=lambda each: abs(log(abs(each.model.ratio or 1))), default=attempt)


def _has_a_unit_on_its_result_alone(attempt: Attempt) -> bool:
    sources = (attempt.claim.args[0], *attempt.terms)
    return attempt.claim.has(Op.UNIT) and not any(each.has(Op.UNIT) for each in sources)


def _is_wholly_modelled(attempt: Attempt) -> bool:
    """The model knows nothing of bounds, roundings, or the components of a vector."""
    terms = (attempt.claim, *attempt.terms)
    return (
        not any(
            has_decimal(term) or term.has(Op.VEC, Op.UNIT, Op.APPROX, Op.ROOT, *INEQUALITIES)
            for term in terms
        )
        and not attempt.bounds
    )


def _plainest_reason(link: Link, attempt: Attempt, judgement: Judgement) -> Reason:
    claim = attempt.claim
    if judgement.reason is not Reason.COUNTEREXAMPLE or not attempt.facts:
        return judgement.reason
    is_a_value = (
        is_symbol(claim.args[0])
        and not free_symbols(claim.args[-1])
        and claim.op in (Op.EQ, Op.APPROX)
    )
    if (
        is_a_value
        and len(judgement.sides) == 2
        and all(is_symbol(term.args[0]) and not term.has(Op.PM) for term in attempt.terms)
    ):
        return Reason.OTHER_VALUE
    is_an_unknown = len(judgement.point) == 1 and link.is_first and not is_numerical(claim)
    return Reason.LOST_SOLUTION if is_an_unknown else judgement.reason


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


def _repair_in_its_unit(
    accusation: Accusation, bare: Attempt, judgement: Judgement
) -> Repair | None:
    """`bare` is the attempt with its units left out, as the author has left them."""
    if accusation.repair and (found := _proved_repair(accusation, judgement)) == accusation.repair:
        return found
    claim = accusation.attempt.claim
    found = _proved_repair(Accusation(bare), judgement)
    if found is None or not is_value(claim.args[-1]) or not is_value(found.claim.args[-1]):
        return None
    value, unit = split_unit(found.claim.args[-1])[0], split_unit(claim.args[-1])[1]
    right = make(Op.QUANTITY, value, unit) if unit else value
    return replace(found, claim=claim.with_args((claim.args[0], right)), wrong=claim.args[1])


def _holds(attempt: Attempt) -> bool:
    """A derivative that is right for one sign of its variable is no correction."""
    variables = independent_in([attempt.claim])

    def is_one_sided(condition: Term) -> bool:
        is_about_it = condition.has(Op.DERIV) or not variables.isdisjoint(condition.args)
        return bool(variables) and condition.op in INEQUALITIES and is_about_it

    judgements = (each.judgement for each in chain([attempt], attempt.other_readings()))
    has_logarithms = any(
        node.data in ("ln", "log") for term in (attempt.claim, *attempt.terms) for node in term
    )
    return any(
        each.holds and (has_logarithms or not any(map(is_one_sided, each.conditions)))
        for each in judgements
    )


def _keeps_a_solution(attempt: Attempt, repair: Repair) -> bool:
    """To add the lost solution to a wrong one would be absurd advice."""
    if repair.kind != "lost root" or not attempt.terms:
        return True
    return Attempt(attempt.terms[0], [Fact(attempt.claim)], attempt.scope).judgement.holds
