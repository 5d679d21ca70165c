"""Misconceptions about brackets, fractions, powers and functions."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import combinations

from derive.document.misconceptions.shapes import (
    Rewrite,
    each_with_the_rest,
    factors,
    is_function,
    product,
    summands,
    termwise,
    total,
)
from derive.terms.building import opposite, unsigned
from derive.terms.operators import PRODUCTS, Op
from derive.terms.term import ONE, TWO, Term, make, minus


def _square_of_a_sum(term: Term) -> Iterator[Term]:
    if term.op is Op.POW and (parts := summands(term.args[0])):
        yield termwise(lambda each: make(Op.POW, each, term.args[1]), term.args[0])
        yield total(make(Op.POW, each, term.args[1]) for each in parts)


def _cross_term(term: Term) -> Iterator[Term]:
    if term.op is Op.POW and term.args[1] == TWO and len(parts := summands(term.args[0])) == 2:
        yield minus(term, product(parts))


def _root_of_a_sum(term: Term) -> Iterator[Term]:
    if term.op is Op.ROOT and summands(term.args[0]):
        yield termwise(lambda each: make(Op.ROOT, each, term.args[1]), term.args[0])


def _sum_of_roots(term: Term) -> Iterator[Term]:
    if (parts := summands(term)) and all(unsigned(each).op is Op.ROOT for each in parts):
        yield make(Op.ROOT, termwise(lambda each: each.args[0], term), TWO)


def _reciprocal_of_a_sum(term: Term) -> Iterator[Term]:
    if term.op is Op.DIV and summands(term.args[1]):
        yield termwise(lambda each: make(Op.DIV, term.args[0], each), term.args[1])


def _fractions_added(term: Term) -> Iterator[Term]:
    if (parts := summands(term)) and all(unsigned(each).op is Op.DIV for each in parts):
        tops, bottoms = (
            termwise(lambda each: each.args[0], term),
            termwise(lambda each: each.args[1], term),
        )
        yield make(Op.DIV, tops, bottoms)
        yield make(Op.DIV, unsigned(parts[0]).args[0], bottoms)
        yield make(Op.DIV, tops, product(unsigned(each).args[1] for each in parts))


def _logarithm_of_a_sum(term: Term) -> Iterator[Term]:
    if is_function(term, "ln", "log") and summands(term.args[0]):
        yield termwise(lambda each: term.with_args((each, *term.args[1:])), term.args[0])
    if (parts := summands(term)) and all(
        is_function(unsigned(each), "ln", "log") for each in parts
    ):
        first = unsigned(parts[0])
        yield first.with_args((termwise(lambda each: each.args[0], term), *first.args[1:]))


def _logarithm_of_a_product(term: Term) -> Iterator[Term]:
    if is_function(term, "ln", "log") and (inside := term.args[0]).op in (
        *PRODUCTS,
        Op.DIV,
        Op.POW,
    ):
        logarithms = tuple(term.with_args((each, *term.args[1:])) for each in inside.args)
        yield inside.with_args(
            (logarithms[0], inside.args[1]) if inside.op is Op.POW else logarithms
        )
    if term.op is Op.DIV and all(is_function(each, "ln", "log") for each in term.args):
        yield minus(*term.args)


def _function_of_a_sum(term: Term) -> Iterator[Term]:
    if is_function(term, "sin", "cos", "tan", "exp", "abs") and summands(term.args[0]):
        yield termwise(lambda each: term.with_args((each,)), term.args[0])
    if term.op is Op.POW and summands(term.args[1]):
        yield termwise(lambda each: make(Op.POW, term.args[0], each), term.args[1])


def _factor_out_of_a_function(term: Term) -> Iterator[Term]:
    if is_function(term, "sin", "cos", "tan", "ln") and (parts := factors(term.args[0]))[1:]:
        yield make(Op.MUL, parts[0], term.with_args((product(parts[1:]),)))


def _minus_not_distributed(term: Term) -> Iterator[Term]:
    for bracket, rest in each_with_the_rest(factors(term.args[0])) if term.op is Op.NEG else ():
        if parts := summands(bracket):
            yield product([*rest, total([opposite(parts[0]), *parts[1:]])])


def _factor_not_distributed(term: Term) -> Iterator[Term]:
    for bracket, rest in each_with_the_rest(factors(term)) if term.op in PRODUCTS else ():
        if parts := summands(bracket):
            yield total([product([*rest, parts[0]]), *parts[1:]])
    if term.op is Op.NEG and term.args[0].op in PRODUCTS:
        for wrong in _factor_not_distributed(term.args[0]):
            yield total([opposite(wrong.args[0]), *wrong.args[1:]])


def _brackets_termwise(term: Term) -> Iterator[Term]:
    sums = [summands(each) for each in factors(term)]
    if len(sums) == 2 and len(sums[0]) == len(sums[1]) == 2:
        yield total(map(product, zip(*sums, strict=True)))


def _terms_cancelled(term: Term) -> Iterator[Term]:
    if term.op is not Op.DIV:
        return
    top, bottom = term.args
    for part, rest in each_with_the_rest(summands(top)):
        yield total([make(Op.DIV, part, bottom), *rest])
        for other, others in each_with_the_rest(summands(bottom) or [bottom]):
            if other == part:
                yield make(Op.DIV, total(rest), total(others or [ONE]))


def _not_inverted(term: Term) -> Iterator[Term]:
    if term.op is Op.DIV and term.args[1].op is Op.DIV:
        yield make(Op.MUL, *term.args)


def _with_one_base(parts: Sequence[Term]) -> Iterator[tuple[Term, Term, Term, list[Term]]]:
    """A base, two exponents that it has among the parts, and the other parts."""
    for first, second in combinations(range(len(parts)), 2):
        one, other = parts[first], parts[second]
        if one.op is other.op is Op.POW and one.args[0] == other.args[0]:
            rest = [each for place, each in enumerate(parts) if place not in (first, second)]
            yield one.args[0], one.args[1], other.args[1], rest


def _exponents_multiplied(term: Term) -> Iterator[Term]:
    for base, first, second, rest in _with_one_base(factors(term)):
        yield product([*rest, make(Op.POW, base, make(Op.MUL, first, second))])


def _exponents_divided(term: Term) -> Iterator[Term]:
    if term.op is Op.DIV:
        top, bottom = map(factors, term.args)
        for base, first, second, _ in _with_one_base([top[-1], bottom[-1]]):
            yield make(
                Op.DIV,
                product([*top[:-1], make(Op.POW, base, make(Op.DIV, first, second))]),
                product(bottom[:-1]),
            )


def _power_of_a_power(term: Term) -> Iterator[Term]:
    for inner, rest in each_with_the_rest(factors(term.args[0])) if term.op is Op.POW else ():
        if inner.op is Op.POW:
            wrong = make(Op.POW, inner.args[0], make(Op.ADD, inner.args[1], term.args[1]))
            yield product([*(make(Op.POW, each, term.args[1]) for each in rest), wrong])


def _factor_not_raised(term: Term) -> Iterator[Term]:
    if term.op in (Op.POW, Op.ROOT) and (parts := factors(term.args[0]))[1:]:
        for cut in range(1, len(parts)):
            yield product([*parts[:cut], term.with_args((product(parts[cut:]), term.args[1]))])


def _powers_added(term: Term) -> Iterator[Term]:
    for base, first, second, rest in _with_one_base(summands(term)):
        yield total([*rest, make(Op.POW, base, make(Op.ADD, first, second))])


def _negative_exponent(term: Term) -> Iterator[Term]:
    if term.op is Op.POW and term.args[1].op is Op.NEG:
        yield make(Op.NEG, make(Op.POW, term.args[0], term.args[1].args[0]))


def _power_as_product(term: Term) -> Iterator[Term]:
    if term.op is Op.POW and term.args[1].op is Op.NUM:
        yield make(Op.MUL, *term.args)


def _square_of_a_negative(term: Term) -> Iterator[Term]:
    if term.op is Op.POW and term.args[0].op is Op.NEG and term.args[1] == TWO:
        yield make(Op.NEG, make(Op.POW, term.args[0].args[0], TWO))


def _two_minuses(term: Term) -> Iterator[Term]:
    inside = factors(term.args[0]) if term.op is Op.NEG else factors(term)
    if sum(each.op is Op.NEG for each in inside) + (term.op is Op.NEG) == 2:
        yield make(Op.NEG, term)


def _priority(term: Term) -> Iterator[Term]:
    if len(parts := summands(term)) == 2 and (last := unsigned(parts[1])).op in (Op.TIMES, Op.DIV):
        first = last.args[0] if parts[1] is last else make(Op.NEG, last.args[0])
        yield last.with_args((make(Op.ADD, parts[0], first), *last.args[1:]))


def _unlike_terms(term: Term) -> Iterator[Term]:
    if (
        len(parts := summands(term)) == 2
        and (multiple := factors(parts[0]))[0].op is Op.NUM
        and multiple[1:]
    ):
        if unsigned(parts[1]).op is Op.NUM:
            yield product([make(Op.ADD, multiple[0], parts[1]), *multiple[1:]])


def _angle_in_radians(term: Term) -> Iterator[Term]:
    if is_function(term, "sin", "cos", "tan") and term.args[0].op is Op.QUANTITY:
        yield term.with_args(term.args[0].args[:1])


ALGEBRA: dict[str, Rewrite] = {
    "square of a sum": _square_of_a_sum,
    "cross term": _cross_term,
    "root of a sum": _root_of_a_sum,
    "sum of roots": _sum_of_roots,
    "reciprocal of a sum": _reciprocal_of_a_sum,
    "fractions added": _fractions_added,
    "logarithm of a sum": _logarithm_of_a_sum,
    "logarithm of a product": _logarithm_of_a_product,
    "function of a sum": _function_of_a_sum,
    "factor out of a function": _factor_out_of_a_function,
    "minus not distributed": _minus_not_distributed,
    "factor not distributed": _factor_not_distributed,
    "brackets termwise": _brackets_termwise,
    "terms cancelled": _terms_cancelled,
    "not inverted": _not_inverted,
    "exponents multiplied": _exponents_multiplied,
    "exponents divided": _exponents_divided,
    "power of a power": _power_of_a_power,
    "factor not raised": _factor_not_raised,
    "powers added": _powers_added,
    "negative exponent": _negative_exponent,
    "square of a negative": _square_of_a_negative,
    "two minuses": _two_minuses,
    "power as product": _power_as_product,
    "priority": _priority,
    "unlike terms": _unlike_terms,
    "angle in radians": _angle_in_radians,
}
