"""A product of n factors against its formula, by induction on n."""

from __future__ import annotations

from dataclasses import replace

from derive.kernel.judgement import Judgement, Status
from derive.kernel.trusted.attempt import Rigour
from derive.kernel.trusted.cases import weakest
from derive.kernel.trusted.reductions.goal import IGNORED, Goal, at_point, is_void
from derive.meaning.sequences import offset
from derive.terms.building import TRUE, equation, substituted, tidied, total
from derive.terms.operators import CALCULUS, Op
from derive.terms.term import ONE, Term, free_symbols, make, number

TRIED_LENGTHS = (3, 4, 5)  # dots do not stand for fewer factors


def by_its_last_factor(goal: Goal) -> Judgement | None:
    sides = sorted(goal.claim.args, key=lambda side: side.op is not Op.PRODUCT)
    if goal.claim.op is not Op.EQ or sides[0].op is not Op.PRODUCT:
        return None
    product, formula = sides
    low, high = product.args[2:]
    counter = next(iter(free_symbols(high)), None)
    if counter is None or not _counts_plainly(goal, counter, product, formula):
        return None
    first = offset(total((low, counter)), high)  # the n at which there is one factor
    if first is None:
        return None
    for length in TRIED_LENGTHS:
        if (found := _at(goal, counter, first + length - 1)).refuted:
            return found
    parts = [
        _starts_late_enough(goal, counter, first),
        _for_all(goal, counter, substituted(goal.claim, {counter: number(first)}), first),
        _for_all(goal, counter, _step(product, formula, counter), first),
    ]
    if any(each.status is not Status.PROVED for each in parts):
        return None
    return replace(weakest(parts), needs=tuple(range(len(goal.givens))))


def _counts_plainly(goal: Goal, counter: Term, product: Term, formula: Term) -> bool:
    """Nothing else varies with it."""
    body = product.args[0]
    symbols = (symbol for each in (*goal.relations, body) for symbol in free_symbols(each))
    return (
        counter not in body
        and not any(each.has(*CALCULUS) for each in (body, formula, *goal.givens))
        and all("_" not in symbol.data for symbol in symbols)
        and all(list(free_symbols(part)) == [counter] for part in goal.parts if counter in part)
    )


def _at(goal: Goal, counter: Term, value: int) -> Judgement:
    point = {counter: number(value)}
    whole = make(Op.INTEGER, counter)
    found = goal.ask(
        substituted(goal.claim, point), lambda g: IGNORED if g == whole else g.replace(point)
    )
    return at_point(found, point) if found.refuted else found


def _starts_late_enough(goal: Goal, counter: Term, first: int) -> Judgement:
    """With no given about n there is a factor. A given may also allow the empty product."""
    if all(counter not in part for part in goal.parts):
        return goal.ask(IGNORED)
    empty = _at(goal, counter, first - 1)
    if not (empty.status is Status.PROVED or is_void(empty)):
        return empty
    return goal.ask(make(Op.GE, counter, number(first - 1)))


def _step(product: Term, formula: Term, counter: Term) -> Term:
    body, index, _, high = product.args
    factor = substituted(body, {index: tidied(total((high, ONE)))})
    following = formula.replace({counter: total((counter, ONE))})
    return equation(make(Op.MUL, formula, factor), following)


def _for_all(goal: Goal, counter: Term, claim: Term, first: int) -> Judgement:
    """A value of n at which it is undefined would break the chain."""
    ranges = [make(Op.INTEGER, counter), make(Op.GE, counter, number(first))]
    strict = replace(goal, rigour=Rigour.DEFINED)
    return strict.ask(claim, lambda given: TRUE if counter in given else given, ranges)
