"""O, o, ∼ and ≈: what is left when one side is taken from the other, near a point."""

from __future__ import annotations

from dataclasses import replace
from fractions import Fraction

from derive.kernel.judgement import Judgement, Method, Status, undecided
from derive.kernel.reasons import Reason
from derive.kernel.trusted.reductions.goal import Goal, at_point, without_refuting
from derive.kernel.trusted.reductions.perturbation import order_by_order
from derive.kernel.trusted.reductions.remainders import under_integrals, with_bounded_unknowns
from derive.kernel.trusted.reductions.truncation import Truncation
from derive.meaning.approaches import Approach, implied_approach, stated_approaches
from derive.notation.doubts import Doubt
from derive.notation.printing.common import ATOM
from derive.notation.printing.plain import plain
from derive.terms.building import equation, over, raised, substituted, times
from derive.terms.operators import Op
from derive.terms.term import INFINITY, ZERO, Term, conjuncts, make, minus, sym

HIGHEST_NAMED = 8  # the power up to which the first wrong term is sought
_EPSILON = sym("ε̃")


def asymptotically(goal: Goal) -> Judgement | None:
    claim = goal.claim
    if not claim.has(Op.ORDER, Op.SIMILAR, Op.APPROX, Op.NEAR) or claim.op is Op.OR:
        return None
    approaches = _approaches(goal)
    if not approaches:
        is_numerical_only = not claim.has(Op.ORDER, Op.SIMILAR, Op.NEAR)
        return (
            None
            if is_numerical_only
            else undecided(Reason.UNSUPPORTED, "an order at no stated point")
        )
    if claim.op is Op.AND:
        return goal.each(conjuncts(claim))
    truncation = Truncation(claim, goal.parts, approaches)
    if claim.op not in (Op.EQ, Op.APPROX, Op.SIMILAR) or not truncation.concerns_the_claim:
        return None if claim.op is Op.APPROX else undecided(Reason.UNSUPPORTED, Op.ORDER)
    if claim.op is Op.EQ and not truncation.has_a_remainder:
        return undecided(Reason.UNSUPPORTED, Op.ORDER)
    found = (
        order_by_order(goal, truncation) if truncation.is_implicit else _outright(goal, truncation)
    )
    if any(each.has(Op.SIMILAR) for each in goal.givens):
        found = without_refuting(found, "an approximate given")
    is_sought = found.refuted and not truncation.is_implicit
    return _reported(claim, _first_wrong(goal, truncation) if is_sought else truncation, found)


def _outright(goal: Goal, truncation: Truncation) -> Judgement:
    if len(truncation.approaches) > 1 and goal.claim.op is not Op.APPROX:
        return undecided(Reason.UNSUPPORTED, "an order in several quantities")
    found = _within(goal, truncation, truncation.remainder)
    if goal.claim.op is Op.APPROX and truncation.is_rough and found.holds:
        return found if _has_the_first_correction(goal, truncation) else undecided(Reason.ROUGHLY)
    return without_refuting(found, "an approximate given") if truncation.ties else found


def _has_the_first_correction(goal: Goal, truncation: Truncation) -> bool:
    """Whether the sides agree as far as the first power at which the right one is not constant."""
    approach, right = truncation.approaches[0], truncation.sides[1]
    start = make(Op.LIMIT, right, *approach[:2])
    flat = truncation.between(right, start)
    for power in range(1, HIGHEST_NAMED):
        remainder = Term(Op.ORDER, (times(right, raised(approach.gauge, power)),), "o")
        if not _within(goal, truncation, remainder).holds:
            return False
        if not _within(goal, flat, remainder).holds:
            return True
    return True


def _approaches(goal: Goal) -> list[Approach]:
    if stated := stated_approaches(goal.claim, goal.givens):
        return stated
    orders = [node for relation in goal.relations[::-1] for node in relation if node.op is Op.ORDER]
    implied = next(
        filter(None, (implied_approach(each.args[0], goal.givens) for each in orders)), None
    )
    is_alone = goal.claim.args[-1].op is Op.ORDER  # x³ + x = O(x³) is as often said of large x
    if implied and is_alone and implied.point == ZERO and goal.doubts.other_reading(Doubt.APPROACH):
        return [implied._replace(point=INFINITY)]
    return [implied] if implied else []


def _within(goal: Goal, truncation: Truncation, remainder: Term) -> Judgement:
    """Whether the gap between the sides is of that order."""
    approach, *others = truncation.approaches
    body = over(minus(*truncation.sides), remainder.args[0])
    if others:  # they shrink together
        scaled = {each.variable: times(_EPSILON, each.variable) for each in truncation.approaches}
        body, approach = substituted(body, scaled), Approach(_EPSILON, ZERO, "+")
    body, bounds = with_bounded_unknowns(body, approach)
    body, smoothness = under_integrals(body, approach, truncation.depth + 1)
    for claim, inside in smoothness:
        if goal.ask(claim, truncation.left_of, inside).status is not Status.PROVED:
            return undecided(Reason.UNSUPPORTED, "an integrand that may not be smooth")
    excess = Term(Op.EXCESS, (body, *approach[:2]), remainder.data + approach.side)
    found = goal.ask(equation(excess), truncation.left_of)
    if any(bound in condition for condition in found.conditions for bound in bounds):
        return undecided(Reason.NO_PROOF)
    is_vague = bool(smoothness) and any(each.data.startswith("K̃") for each in found.point)
    is_partial = is_vague or (bounds and any(each.has(Op.ORDER) for each in goal.givens))
    return without_refuting(found, "an approximate given") if is_partial else found


def _first_wrong(goal: Goal, truncation: Truncation) -> Truncation:
    """The same, cut at the lowest power whose term differs."""
    if truncation.order is None or truncation.order.denominator != 1:
        return truncation
    cuts = (
        truncation.cut_at(Fraction(n)) for n in range(min(int(truncation.order), HIGHEST_NAMED))
    )
    return next((each for each in cuts if _within(goal, each, each.remainder).refuted), truncation)


def _reported(claim: Term, truncation: Truncation, found: Judgement) -> Judgement:
    approach, order = truncation.approaches[0], truncation.order
    power = "" if order is None else f"{plain(approach.gauge, least=ATOM)}^{order}"
    if found.refuted:
        reason = Reason.SERIES_DIFFERS if power else Reason.REMAINDER
        where = f"{plain(truncation.written_remainder)}, {plain(make(Op.TENDS, *approach[:2]))}"
        found = replace(found, reason=reason, method=Method.SERIES, detail=power or where, sides=())
        return at_point(found, {approach.variable: approach.point})
    if not found.holds or claim.op is not Op.APPROX or claim.has(Op.ORDER):
        return found
    reason = Reason.CONDITIONAL_SERIES if found.conditions else Reason.SERIES
    remainder = truncation.written_remainder
    return replace(
        found,
        reason=reason,
        method=Method.SERIES,
        detail=power or plain(remainder.args[0]),
        remainder=remainder,
    )
