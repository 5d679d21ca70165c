"""What one link is: proved from some facts, a premise, a slip, or undecided."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import islice

from derive.document.attempts import Attempt
from derive.document.blame import accusations, blamed
from derive.document.conventions import without_units
from derive.document.discourse.cues import Cue
from derive.document.discourse.links import Link, Position, Role, Site
from derive.document.discourse.reach import FOR_THE_KERNEL_ALONE, out_of_reach
from derive.document.facts import Fact
from derive.document.findings import Finding, assumed, left_open
from derive.document.inquiry import Inquiry
from derive.document.model.model import CONSTANTS_OF_INTEGRATION, Truth
from derive.document.rules import OF_A_PREMISE, OF_A_RESULT, OF_THE_STEP, WITHOUT_THE_MODEL
from derive.document.rules.rule import Rule
from derive.document.scope import FactsInForce
from derive.document.search import Search
from derive.document.solution_sets import offers_a_wrong_value
from derive.kernel.judgement import Status
from derive.kernel.reasons import OUT_OF_BUDGET, Reason
from derive.meaning.tacit import is_unnamed_constant
from derive.notation.printing.plain import plain
from derive.terms.operators import DECLARATIONS, INEQUALITIES, RELATIONS, Op
from derive.terms.term import EULER, IMAGINARY, ZERO, Term, free_symbols

MOST_KERNEL_CALLS = 2


class Judge:
    def __init__(self, scope: FactsInForce, tiers: Mapping[str, str]) -> None:
        self.scope, self.tiers = scope, tiers
        self.doubts: dict[Site, Finding] = {}  # on earlier steps, in the light of later ones
        self._search = Search()
        self._slip = 0  # the line on which the chain under way went wrong

    def judge(self, link: Link) -> Finding:
        self._slip *= bool(link.earlier_sides)
        finding = self._set_aside(link) or self._weighed(Inquiry(link, self.scope, self._search))
        self._slip = link.line if finding.is_blamed else self._slip
        self._slip *= finding.judgement.reason is not Reason.AFTER_CORRECTION
        return finding

    def _after_a_slip(self, finding: Finding) -> Finding:
        if not self._slip or finding.judgement.reason not in (Reason.PROVED, Reason.ROUNDED):
            return finding
        carried = replace(finding.judgement, reason=Reason.CARRIES_A_SLIP, detail=str(self._slip))
        return replace(finding, judgement=carried)

    def _set_aside(self, link: Link) -> Finding | None:
        """What the model is not for."""
        claim = link.claim
        is_a_relation = claim.op in (*RELATIONS, Op.AND, Op.OR) and not claim.has(*DECLARATIONS)
        is_a_relation |= claim.op is Op.SIMILAR and claim.has(Op.NEAR)
        if not is_a_relation or any(map(is_unnamed_constant, claim.args)):
            return assumed(claim)
        if beyond := out_of_reach(claim, link.statement.reading.setting):
            return (
                left_open(claim, Reason.UNSUPPORTED, beyond)
                if link.role is Role.CLAIMED
                else assumed(claim)
            )
        return None

    def _weighed(self, inquiry: Inquiry) -> Finding:
        if direct := self._without_the_model(inquiry):
            return direct
        is_a_series = inquiry.is_a_series
        supported = (
            _as_a_series(inquiry) if is_a_series else _integrated(inquiry) or _supported(inquiry)
        )
        if supported and supported.judgement.reason is not Reason.OVERTURNED:
            against_the_data = supported.judgement.holds and self._accused(inquiry, OF_A_RESULT)
            return against_the_data or self._after_a_slip(supported)
        if not is_a_series and (recovered := self._from_earlier_side(inquiry)):
            return recovered
        found = self._accused(inquiry, OF_THE_STEP, OF_A_PREMISE)
        if is_a_series:
            return found or assumed(inquiry.claim, Reason.APPROXIMATION)
        return found or supported or _unexplained(inquiry)

    def _without_the_model(self, inquiry: Inquiry) -> Finding | None:
        attempt, link = inquiry.direct, inquiry.link
        if attempt is None or (link.role is Role.POSED and attempt.facts):
            return None
        if attempt.judgement.holds and _is_plausible(attempt):
            return self._after_a_slip(Finding(attempt.judgement, link.claim, attempt.used))
        found = self._accused(inquiry, WITHOUT_THE_MODEL)
        if found or not link.claim.has(*FOR_THE_KERNEL_ALONE):
            return found
        if link.role is not Role.CLAIMED:
            return assumed(link.claim)
        is_explained = attempt.judgement.status is Status.UNDECIDED
        return (
            Finding(attempt.judgement, link.claim)
            if is_explained
            else left_open(link.claim, Reason.NO_PROOF)
        )

    def _accused(self, inquiry: Inquiry, *tables: Sequence[Rule]) -> Finding | None:
        found = None
        for rule, tier, accusation in accusations(inquiry, tables, self.tiers):
            if ambiguity := _read_otherwise(inquiry):
                return ambiguity
            finding = blamed(inquiry.link, rule, tier, accusation)
            if accusation.premise is None:
                found = finding
            elif finding.is_blamed and accusation.premise.site:
                is_loose, claim = accusation.premise.is_loose, accusation.premise.term
                self.doubts[accusation.premise.site] = (
                    replace(finding, claim=claim, repair=None, is_loose=True)
                    if is_loose
                    else finding
                )
                self._slip = accusation.premise.line if is_loose else self._slip
        return found

    def _from_earlier_side(self, inquiry: Inquiry) -> Finding | None:
        """A chain may recover from a slip, and a constant of integration absorbs a number."""
        link = inquiry.link
        if not link.earlier_sides:
            return None
        head, right = link.earlier_sides[0], link.claim.args[1]
        if (
            head.has(Op.ANTIDERIVATIVE)
            and CONSTANTS_OF_INTEGRATION & free_symbols(right).keys() - free_symbols(head).keys()
        ):
            lefts, reason = [head], Reason.UP_TO_A_CONSTANT
        else:
            lefts, reason = (
                list(link.earlier_sides[::-1]) * bool(self._slip),
                Reason.AFTER_CORRECTION,
            )
        for left in lefts:
            finding = _supported(inquiry.about(link.claim.with_args((left, right))))
            if finding and finding.judgement.holds:
                is_proved = finding.judgement.status is Status.PROVED
                return (
                    replace(finding, judgement=replace(finding.judgement, reason=reason))
                    if is_proved
                    else finding
                )
        return None


def _as_a_series(inquiry: Inquiry) -> Finding | None:
    proofs = ((expansion, judgement) for expansion, judgement in inquiry.series if judgement.holds)
    return next(
        (Finding(proof, inquiry.claim, each.facts_for(inquiry.claim)) for each, proof in proofs),
        None,
    )


def _integrated(inquiry: Inquiry) -> Finding | None:
    """J = ∫f dx, and then J = F + C, is a chain."""
    old, claim = inquiry.earlier_form, inquiry.claim
    if old is None or not old.has(Op.ANTIDERIVATIVE):
        return None
    found = _supported(inquiry.about(claim.with_args((old, claim.args[1]))))
    if not (found and found.judgement.holds):
        return None
    return replace(
        found, claim=claim, facts=tuple(dict.fromkeys([*inquiry.previous, *found.facts]))
    )


def _supported(inquiry: Inquiry) -> Finding | None:
    """The kernel's word on what holds in the model."""
    found = None
    for attempt in islice(inquiry.supports(), MOST_KERNEL_CALLS):
        if any(fact.is_retired for fact in attempt.facts):
            return found or _overturned(inquiry.link, attempt)
        proof = next((each for each in _variants(inquiry, attempt) if each.judgement.holds), None)
        if proof and _is_plausible(proof):
            return _proved(inquiry, proof)
        if attempt.judgement.reason in OUT_OF_BUDGET:
            return found or _unproved(inquiry.link, attempt)
        is_refuted, is_near = attempt.judgement.refuted, attempt.truth is Truth.NEAR
        if (
            is_refuted
            and not is_near
            and len(free_symbols(attempt.claim)) == 1
            and inquiry.link.is_first
        ):
            inquiry.partly_true.append(attempt)
        elif is_refuted and is_near and (not attempt.facts or not attempt.is_determined):
            inquiry.failures.append(attempt)
        else:
            found = found or _unproved(inquiry.link, attempt)
    return found


def _variants(inquiry: Inquiry, attempt: Attempt) -> Iterator[Attempt]:
    yield attempt
    yield from attempt.other_readings()
    clashes = attempt.judgement.reason in (Reason.DIMENSIONS, Reason.GIVEN_UNITS)
    if clashes and any(fact.is_tainted for fact in attempt.facts):  # it has been blamed already
        claim, *terms = (without_units(each, True) for each in (attempt.claim, *attempt.terms))
        yield Attempt(claim, attempt.facts, attempt.scope, terms)
    elif attempt.judgement.refuted and attempt.truth is Truth.TRUE:
        wider = inquiry.widened(attempt)
        yield from [wider] if wider.seems_true else []


def _overturned(link: Link, attempt: Attempt) -> Finding:
    if link.role is not Role.CLAIMED:
        return assumed(link.claim)
    retired = next(fact for fact in attempt.facts if fact.is_retired)
    return left_open(link.claim, Reason.OVERTURNED, plain(retired.term))


def _unproved(link: Link, attempt: Attempt) -> Finding:
    judgement = attempt.judgement
    if judgement.holds or (link.role is not Role.CLAIMED and attempt.facts):
        return assumed(link.claim)
    if judgement.refuted:
        return left_open(
            link.claim, Reason.NEARLY_RIGHT if attempt.truth is Truth.NEAR else Reason.NO_PROOF
        )
    return Finding(judgement, attempt.claim, attempt.facts)


def _is_plausible(attempt: Attempt) -> bool:
    """“x > 0 provided that x > 0” proves nothing: it is a premise."""
    claim, conditions = attempt.claim, attempt.judgement.conditions
    if claim.op in (Op.EQ, Op.APPROX, Op.OR) or not conditions:
        return True
    if all(condition.op is Op.NE for condition in conditions):
        return claim.op is not Op.NE
    is_a_bare_sign = ZERO in claim.args and not attempt.facts
    return claim.op in INEQUALITIES and not is_a_bare_sign and claim not in conditions


def _proved(inquiry: Inquiry, attempt: Attempt) -> Finding:
    judgement = attempt.judgement
    if judgement.reason in (Reason.PROVED, Reason.ROUNDED):
        if gained := _gained_solution(inquiry, attempt):
            judgement = replace(judgement, reason=Reason.GAINS_SOLUTIONS, detail=gained)
        elif slip := next((fact for fact in attempt.facts if fact.is_tainted), None):
            judgement = replace(judgement, reason=Reason.CARRIES_A_SLIP, detail=str(slip.line))
    # A letter read as a constant is shown; units left out and the like are not.
    shown = (
        attempt.claim
        if _constants_in(attempt.claim) > _constants_in(inquiry.claim)
        else inquiry.claim
    )
    is_loose = attempt.claim != inquiry.claim or attempt.terms != [
        fact.term for fact in attempt.facts
    ]
    return Finding(judgement, shown, attempt.used, is_loose=is_loose)


def _constants_in(claim: Term) -> set[Term]:
    return {IMAGINARY, EULER}.intersection(claim)


def _gained_solution(inquiry: Inquiry, attempt: Attempt) -> str:
    """In one unknown, a step that gains solutions is right, but worth a word."""
    link, previous = inquiry.link, inquiry.previous
    is_direct = link.cue in (Cue.RUN, Cue.ARROW) and len(link.statement.signs) == len(previous) == 1
    if not (is_direct and len(link.symbols) == 1 and link.claim.has(Op.POW, Op.OR, *INEQUALITIES)):
        return ""
    if previous[0].symbols != link.symbols or previous[0].is_value or not attempt.facts:
        return ""
    back = Attempt(previous[0].term, [Fact(link.claim)], inquiry.scope).judgement
    point = back.point if back.refuted and len(back.point) == 1 else {}
    return ", ".join(f"{plain(term)} = {value}" for term, value in point.items())


def _read_otherwise(inquiry: Inquiry) -> Finding | None:
    """Where two readings remain, a step that holds under either is not blamed."""
    for claim in inquiry.link.other_claims():
        support = next(inquiry.about(claim).supports(), None)
        is_a_list = claim.op is Op.OR and inquiry.link.claim.op is not Op.OR  # x = 0,6
        if support and not (is_a_list and support.terms and offers_a_wrong_value(support)):
            return left_open(inquiry.link.claim, Reason.AMBIGUOUS, plain(claim))
    return None


def _unexplained(inquiry: Inquiry) -> Finding:
    """Nothing supports the step, and nothing speaks against it."""
    link, claim = inquiry.link, inquiry.link.claim
    simple = [each for each in inquiry.unclear[:2] if len(each.facts) <= 1]
    if simple and (link.role is Role.CLAIMED or not link.symbols):
        attempt = next(
            (each for each in simple if each.facts and each.facts[0].subject in link.symbols),
            simple[0],
        )
        if attempt.judgement.holds and _is_plausible(attempt):
            return _proved(inquiry, attempt)
        if not (attempt.judgement.holds or attempt.judgement.refuted or inquiry.failures):
            return Finding(attempt.judgement, claim, attempt.facts)
    unknown = [symbol for symbol in free_symbols(claim) if not inquiry.scope.knows(symbol)]
    if unknown:
        return assumed(claim, Reason.NEW_SYMBOL, plain(unknown[0]))
    is_posed_for_an_arrow = link.statement.leads and link.cue is not Cue.ARROW
    is_announced = (
        link.is_first and link.cue in (Cue.ARROW, Cue.CONSEQUENCE) and not is_posed_for_an_arrow
    )
    if (link.position is Position.ROW or is_announced) and claim.op in (Op.EQ, Op.APPROX, Op.OR):
        names = ", ".join(map(plain, islice(free_symbols(claim), 4)))
        return left_open(claim, Reason.MISSING_FACT if names else Reason.NO_PROOF, names)
    return assumed(claim)
