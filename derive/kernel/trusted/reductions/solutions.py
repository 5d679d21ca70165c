"""General solutions: x = a + kπ for some whole k."""

from __future__ import annotations

from dataclasses import replace
from fractions import Fraction
from functools import partial
from itertools import islice

from derive.kernel.judgement import Judgement, Status, undecided
from derive.kernel.reasons import Reason
from derive.kernel.trusted.reductions.goal import IGNORED, Goal, at_point
from derive.meaning.alternatives import is_a_congruence
from derive.meaning.degrees import is_linear
from derive.meaning.qualifiers import is_general_solution
from derive.terms.building import all_of, equation, tidied, times, total
from derive.terms.logic import separate_claims
from derive.terms.operators import TRIGONOMETRIC, Op
from derive.terms.term import (
    IMAGINARY,
    ONE,
    PI,
    TWO,
    ZERO,
    Term,
    fn,
    free_symbols,
    joined,
    make,
    minus,
    number,
)

MOST_TRIES = 2


def general_solution(goal: Goal) -> Judgement | None:
    """x is a plus a multiple of p exactly if cos(2π(x - a)/p) is 1."""
    claim = _with_tacit_counter(goal) if goal.has(Op.INTEGER) else goal.claim
    if not claim.has(Op.EXISTS) and not (claim.has(Op.CONST) and any(map(is_a_congruence, claim))):
        return None
    periods: list[Term] = []
    periodic = claim.rewrite(partial(_periodic, periods))
    if periodic.has(Op.EXISTS):
        return undecided(Reason.UNSUPPORTED, "a number that is only said to exist")
    if not all(
        goal.ask(make(Op.NE, each, ZERO)).status is Status.PROVED
        for each in periods
        if free_symbols(each)
    ):
        return undecided(Reason.UNSUPPORTED, "a period that may be zero")
    found = goal.ask(periodic)
    if found.holds or found.refuted:
        return replace(found, sides=())
    return _at_usual_angles(goal, periodic) or found


def _with_tacit_counter(goal: Goal) -> Term:
    """After an equation in an angle, the k that only a given `k ∈ ℤ` mentions is some k."""
    waves = [n for part in goal.parts for n in part if n.data in TRIGONOMETRIC or n == IMAGINARY]
    for declared in (part for part in goal.parts if part.op is Op.INTEGER):
        counter, options = declared.args[0], _options(goal.claim)
        is_new = all(counter not in part for part in goal.parts if part != declared)
        if is_new and all(is_general_solution(each, counter) for each in options) and waves:
            return make(Op.EXISTS, declared, goal.claim)
    return goal.claim


def _options(statement: Term) -> list[Term]:
    claims = list(separate_claims(statement))
    whole = claims[0] if len(claims) == 1 and statement.op is not Op.AND else statement
    return list(whole.args) if whole.op is Op.OR else [whole]


def _periodic(periods: list[Term], node: Term) -> Term | None:
    """A rule for `rewrite`, which gathers the periods that it divides by."""
    if is_a_congruence(node):
        periods.append(node.args[0].args[1])
        return _is_a_multiple(*node.args[0].args)
    if node.op is not Op.EXISTS or node.args[0].op is not Op.INTEGER:
        return None
    counter = node.args[0].args[0]
    options = [each for option in _options(node.args[1]) for each in _by_parity(option, counter)]
    if not all(each.op is Op.EQ and is_linear(minus(*each.args), counter) for each in options):
        return None
    gaps = [[minus(*each.args).replace({counter: k}) for k in (ZERO, ONE)] for each in options]
    steps = [tidied(minus(first, second)) for first, second in gaps]
    periods += steps
    return joined(
        Op.OR, [_is_a_multiple(gap[0], step) for gap, step in zip(gaps, steps, strict=True)]
    )


def _by_parity(option: Term, counter: Term) -> list[Term]:
    """Two options for one that holds (-1)ᵏ."""
    sign = make(Op.POW, make(Op.NEG, ONE), counter)
    even = times(TWO, counter)
    ways = [{sign: ONE, counter: even}, {sign: make(Op.NEG, ONE), counter: total((even, ONE))}]
    return [option.replace(each) for each in ways] if sign in option else [option]


def _is_a_multiple(gap: Term, period: Term) -> Term:
    return equation(fn("cos", make(Op.DIV, times(TWO, PI, gap), period)), ONE)


def _at_usual_angles(goal: Goal, claim: Term) -> Judgement | None:
    """The search for points finds one root of an equation; the claim may lose another."""
    from derive.meaning.reference.opinions import truth_at

    unknowns = list(free_symbols(claim))
    givens = all_of(part for part in goal.parts if part.op is not Op.INTEGER)
    if len(unknowns) != 1 or list(free_symbols(givens)) != unknowns:
        return None
    turns = sorted({Fraction(n, d) for d in (8, 10, 12, 18) for n in range(-2 * d, 4 * d)}, key=abs)
    points = ({unknowns[0]: times(number(each), PI)} for each in turns)
    lost = (
        p for p in points if truth_at(givens.replace(p)) and truth_at(claim.replace(p)) is False
    )
    for point in islice(lost, MOST_TRIES):
        found = goal.ask(claim.replace(point), lambda _: IGNORED)
        if found.refuted and goal.ask(givens.replace(point), lambda _: IGNORED).holds:
            return at_point(replace(found, sides=()), point)
    return None
