"""A sum or a product written with dots, by the general term that its first terms fit."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import partial
from math import isqrt
from typing import NamedTuple

from flint import fmpz

from derive.kernel.judgement import Judgement, undecided
from derive.kernel.reasons import Reason
from derive.kernel.trusted.attempt import Rigour
from derive.kernel.trusted.reductions.goal import Goal, without_refuting
from derive.meaning.degrees import powers
from derive.meaning.sequences import offset
from derive.terms.building import (
    all_of,
    equation,
    linear_form,
    over,
    substituted,
    summands,
    tidied,
    times,
    total,
    unsigned,
    upwards,
)
from derive.terms.operators import PRODUCTS, SCALES, Op
from derive.terms.term import (
    INFINITY,
    ONE,
    TWO,
    ZERO,
    Term,
    free_symbols,
    make,
    minus,
    number,
    rational_value,
    sym,
)

LONGEST = 200
_COUNTER = sym("k̃")


class _Pattern(NamedTuple):
    general: Term
    first: Term
    last: Term | None = None  # None until it is found among the whole numbers


def with_dots(goal: Goal) -> Judgement | None:
    if not goal.has(Op.ELLIPSIS):
        return None
    rule = partial(upwards, rule=lambda node: _as_a_product(goal, _as_a_sum(goal, node)))
    claim = rule(goal.claim)
    if claim.has(Op.ELLIPSIS):
        return _as_a_series(goal)
    if any(rule(given).has(Op.ELLIPSIS) for given in goal.givens):
        return undecided(Reason.UNSUPPORTED, Op.ELLIPSIS)
    sums = (node for node in claim if node.op in (Op.SUM, Op.PRODUCT) and node.args[1] == _COUNTER)
    ranges = [
        make(Op.GE, high, low) for _, _, low, high in (n.args for n in sums) if free_symbols(high)
    ]
    found = goal.ask(claim, rule, ranges if goal.rigour.shows_definedness else ())
    is_unclear = any(_may_skip_terms(node) for each in goal.relations for node in each)
    return without_refuting(found, Op.ELLIPSIS) if is_unclear else found


def _may_skip_terms(node: Term) -> bool:
    """The numbers that change from term to term may run through primes, powers or squares."""
    parts = _factors(node) if node.op in PRODUCTS else node.args if node.op is Op.ADD else ()
    gaps = [at for at, each in enumerate(parts) if unsigned(each).op is Op.ELLIPSIS]
    if not gaps:
        return False
    numbers = [[n for n in each if n.op is Op.NUM] for each in parts if not each.has(Op.ELLIPSIS)]
    if len(set(map(len, numbers))) > 1:
        return False
    columns = [column for column in zip(*numbers, strict=True) if len(set(column)) > 1]
    has_two_first = gaps[0] == 2 and len(numbers) > 2
    return bool(columns) and all(
        all(map(_is_prime, column)) or (has_two_first and _has_several_patterns(column))
        for column in columns
    )


def _is_prime(numeral: Term) -> bool:
    return numeral.data.isdigit() and bool(fmpz(numeral.data).is_probable_prime())


def _as_a_series(goal: Goal) -> Judgement:
    """f = 1 + x + x²/2 + … gives the first terms of a series."""
    claim, symbols = goal.claim, list(free_symbols(goal.claim))
    *shown, last = summands(claim.args[-1])
    is_rising = goal.has(*SCALES) or (
        len(symbols) == 1 and min(powers(total(shown), symbols) or {Fraction(-1)}) >= 0
    )
    series = make(Op.APPROX, claim.args[0], total(shown))
    if (
        claim.op not in (Op.EQ, Op.APPROX)
        or series.has(Op.ELLIPSIS)
        or not (last.has(Op.ELLIPSIS) and is_rising)
    ):
        return undecided(Reason.UNSUPPORTED, Op.ELLIPSIS)
    found = goal.ask(series, also=[] if goal.has(*SCALES) else [make(Op.TENDS, symbols[0], ZERO)])
    return found if len(shown) > 1 or goal.has(*SCALES) else without_refuting(found, Op.ELLIPSIS)


def _as_a_sum(goal: Goal, node: Term) -> Term:
    parts = list(node.args) if node.op is Op.ADD else []
    gaps = [at for at, each in enumerate(parts) if unsigned(each).op is Op.ELLIPSIS]
    if not gaps or (len(gaps) > 1 and gaps[1:] != [len(parts) - 1]):
        return node
    before, after = parts[: gaps[0]], parts[gaps[0] + 1 : (gaps[1:] or [len(parts)])[0]]
    return _bound(goal, Op.SUM, before, after, is_endless=len(gaps) > 1 or not after) or node


def _as_a_product(goal: Goal, node: Term) -> Term:
    factors = _factors(node) if node.op in PRODUCTS else []
    gaps = [at for at, each in enumerate(factors) if each.op is Op.ELLIPSIS]
    if len(gaps) != 1 or gaps[0] in (0, len(factors) - 1) or node.has(Op.VEC, Op.MATRIX, Op.COLUMN):
        return node
    return _bound(goal, Op.PRODUCT, factors[: gaps[0]], factors[gaps[0] + 1 :]) or node


def _factors(product: Term) -> list[Term]:
    """1·2·3⋯n is read as (1·2)·(3⋯n)."""
    found: list[Term] = []
    for place, each in enumerate(product.args):
        goes_on = place == 0 and each.op is product.op and each.op is not Op.MUL
        is_open = each.op in PRODUCTS and (goes_on or each.has(Op.ELLIPSIS))
        found += _factors(each) if is_open else [each]
    return found


def _bound(
    goal: Goal, op: Op, before: Sequence[Term], after: Sequence[Term], is_endless: bool = False
) -> Term | None:
    """The sum or the product that has these terms at its ends."""
    if len(before) == 2 and after and _has_several_patterns([*before, *after]):
        return None
    for pattern in _patterns(before, after) if len(before) + len(after) > 2 else ():
        if _fits(goal, pattern.general, pattern.first, before):
            end: Term | None = INFINITY if is_endless else _last(goal, pattern, after)
            if end:
                return make(op, pattern.general, _COUNTER, pattern.first, end)
    return None


def _has_several_patterns(terms: Sequence[Term]) -> bool:
    """1 + 4 + … + 100 may be of squares, and 1 + 3 + … + 81 of powers."""
    first, second, *_, last = map(rational_value, terms)
    if not first or not second or not last or abs(first) == abs(second):
        return False
    is_geometric = any(first * (second / first) ** n == last for n in range(LONGEST))
    sizes = [abs(each.numerator * each.denominator) for each in (first, second, last)]
    return is_geometric or all(isqrt(size) ** 2 == size for size in sizes)


def _fits(goal: Goal, general: Term, first: Term, terms: Sequence[Term]) -> bool:
    values = (
        substituted(general, {_COUNTER: tidied(total((first, number(n))))})
        for n in range(len(terms))
    )
    claim = all_of(map(equation, values, terms))
    sorts = [part for part in goal.parts if part.op is Op.INTEGER]
    return replace(goal, givens=tuple(sorts), rigour=Rigour.PLAIN).ask(claim).holds


def _last(goal: Goal, pattern: _Pattern, after: Sequence[Term]) -> Term | None:
    """The index of the last term."""
    from derive.meaning.reference.opinions import truth_at

    def is_about_right(index: Term) -> bool:
        guess = equation(substituted(pattern.general, {_COUNTER: index}), after[-1])
        return bool(truth_at(guess.replace(dict.fromkeys(free_symbols(guess), number(3)))))

    last: Term | None = pattern.last or next(
        filter(is_about_right, map(number, range(LONGEST))), None
    )
    if last and not pattern.last and is_about_right(total((last, TWO))):
        return None  # a + a + … + a does not say how many
    return (
        last
        if last and _fits(goal, pattern.general, minus(last, number(len(after) - 1)), after)
        else None
    )


def _patterns(before: Sequence[Term], after: Sequence[Term]) -> Iterator[_Pattern]:
    """From the last term, from what changes between two neighbours, or from their ratio."""
    for symbol in free_symbols(after[-1]) if after else ():
        if not any(symbol in each for each in before):
            general = after[-1].replace({symbol: _COUNTER})
            yield from (_Pattern(general, number(first), symbol) for first in (1, 0, 2, 3))
    if len(before) < 2:
        return
    is_alternating = (before[-1].op is Op.NEG) != (before[-2].op is Op.NEG)
    one, other = (unsigned(each) if is_alternating else each for each in before[-2:])
    ends: list[Term] = []
    common = _between(one, other, unsigned(after[-1]) if after else other, ends)
    first = number(2 - len(before))
    if common and (len(before) > 2 or after):
        sign = make(Op.POW, number(-1), _COUNTER) if is_alternating else ONE
        signed = times(
            number(-1) if is_alternating and before[-2].op is Op.NEG else ONE, sign, common
        )
        is_whole = ends and all(weight.denominator == 1 for weight in linear_form(ends[0]).values())
        yield _Pattern(signed, first, ends[0] if is_whole else None)
    if len(before) > 2:
        yield _Pattern(times(before[0], make(Op.POW, over(before[1], before[0]), _COUNTER)), ZERO)


def _between(one: Term, other: Term, last: Term, ends: list[Term]) -> Term | None:
    """What is `one` at 0 and `other` at 1, by whole steps. `ends` gathers where it would be `last`."""
    if one == other:
        return one
    is_alike = (one.op, one.data, len(one.args)) == (other.op, other.data, len(other.args))
    if step := offset(other, one) if one.op in (Op.NUM, Op.ADD, Op.SYM) else None:
        ends.append(tidied(over(minus(last, one), number(step))))
        return total((one, times(number(step), _COUNTER)))
    if not is_alike or not one.args:
        return None
    lasts = last.args if (last.op, len(last.args)) == (one.op, len(one.args)) else other.args
    parts = [
        found
        for each in zip(one.args, other.args, lasts, strict=True)
        if (found := _between(*each, ends))
    ]
    return one.with_args(tuple(parts)) if len(parts) == len(one.args) else None
