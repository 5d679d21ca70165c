"""Misconceptions about what may be done to an equation. Each rewrites the whole relation."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator

from derive.document.misconceptions.shapes import (
    Rewrite,
    each_with_the_rest,
    factors,
    product,
    summands,
    termwise,
    total,
)
from derive.terms.building import unsigned
from derive.terms.operators import PRODUCTS, Op
from derive.terms.term import ONE, TWO, ZERO, Term, free_symbols, make, minus, number


def _both_ways(relation: Term) -> Iterator[tuple[Term, Term]]:
    yield from ((relation.args[0], relation.args[1]), (relation.args[1], relation.args[0]))


def _sign_not_changed(relation: Term) -> Iterator[Term]:
    for side, other in _both_ways(relation):
        for moved, rest in each_with_the_rest(summands(side)):
            yield make(Op.EQ, total(rest), make(Op.ADD, other, moved))


def _wrong_operation(relation: Term) -> Iterator[Term]:
    for side, other in _both_ways(relation):
        for moved, rest in each_with_the_rest(factors(side)) if side.op in PRODUCTS else ():
            for result in (minus(other, moved), make(Op.MUL, other, moved)):
                yield make(Op.EQ, product(rest), result)
        if side.op is Op.DIV:
            yield make(Op.EQ, side.args[0], make(Op.DIV, other, side.args[1]))


def _upside_down(relation: Term) -> Iterator[Term]:
    for side, other in _both_ways(relation):
        for moved, rest in each_with_the_rest(factors(side)) if side.op in PRODUCTS else ():
            if free_symbols(product(rest)):
                yield make(Op.EQ, product(rest), make(Op.DIV, moved, other))


def _reciprocal_forgotten(relation: Term) -> Iterator[Term]:
    for side, other in _both_ways(relation):
        if side.op is Op.DIV and side.args[0] == ONE:
            yield make(Op.EQ, side.args[1], other)


def _one_term_only(relation: Term) -> Iterator[Term]:
    for side, other in _both_ways(relation):
        fractions = [unsigned(each) for each in summands(side) if unsigned(each).op is Op.DIV]
        if (
            len(
                below := [
                    int(each.args[1].data) for each in fractions if each.args[1].data.isdigit()
                ]
            )
            > 1
        ):
            yield make(Op.EQ, make(Op.MUL, number(math.lcm(*below)), side), other)
        for part, rest in each_with_the_rest(summands(side)):
            if part.op is Op.DIV:
                yield make(Op.EQ, total([part.args[0], *rest]), make(Op.MUL, other, part.args[1]))
            elif (multiple := factors(part))[1:]:
                yield make(
                    Op.EQ, total([product(multiple[1:]), *rest]), make(Op.DIV, other, multiple[0])
                )


def _each_term(change: Callable[[Term], Term]) -> Rewrite:
    def rewrite(relation: Term) -> Iterator[Term]:
        if any(map(summands, relation.args)):
            yield make(Op.EQ, *(termwise(change, side) for side in relation.args))

    return rewrite


def _partly_squared(relation: Term) -> Iterator[Term]:
    for side, other in _both_ways(relation):
        for root, rest in each_with_the_rest(factors(side)):
            if root.op is Op.ROOT:
                yield make(
                    Op.EQ,
                    product([*rest, root.args[0]]),
                    make(Op.POW, other, TWO) if rest else other,
                )


def _product_not_zero(relation: Term) -> Iterator[Term]:
    left, right = relation.args
    if left.op in PRODUCTS and right != ZERO and all(map(free_symbols, factors(left))):
        yield from (make(Op.EQ, each, right) for each in factors(left))


EQUATIONS: dict[str, Rewrite] = {
    "sign not changed": _sign_not_changed,
    "upside down": _upside_down,
    "reciprocal forgotten": _reciprocal_forgotten,
    "wrong operation": _wrong_operation,
    "one term only": _one_term_only,
    "reciprocal of each term": _each_term(lambda each: make(Op.DIV, ONE, each)),
    "root of each term": _each_term(lambda each: make(Op.ROOT, each, TWO)),
    "square of each term": _each_term(lambda each: make(Op.POW, each, TWO)),
    "partly squared": _partly_squared,
    "product not zero": _product_not_zero,
}
