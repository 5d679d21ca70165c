"""Misconceptions about derivatives and integrals."""

from __future__ import annotations

from collections.abc import Callable, Iterator

from derive.document.misconceptions.shapes import (
    Rewrite,
    each_with_the_rest,
    factors,
    is_function,
    product,
    summands,
    total,
)
from derive.terms.building import unsigned
from derive.terms.operators import Op
from derive.terms.term import ONE, TWO, Term, derivative, make, minus


def _summandwise(wrong: Callable[[Term, Term], Iterator[Term]]) -> Rewrite:
    """`wrong` takes a derivative or an integral, and one term of its body."""

    def rewrite(term: Term) -> Iterator[Term]:
        parts = (
            summands(term.args[0]) or [term.args[0]]
            if term.op in (Op.DERIV, Op.INTEGRAL, Op.ANTIDERIVATIVE)
            else []
        )
        for part, rest in each_with_the_rest(parts):
            for result in wrong(term, unsigned(part)):
                signed = make(Op.NEG, result) if part.op is Op.NEG else result
                yield total([signed, *(_of(term, each) for each in rest)])

    return rewrite


def _of(operation: Term, body: Term) -> Term:
    return operation.with_args((body, *operation.args[1:]))


def _split(operation: Term, body: Term) -> tuple[list[Term], list[Term]]:
    """The constant factors, and those that vary."""
    parts, variable = factors(body), operation.args[1]
    return [each for each in parts if variable not in each], [
        each for each in parts if variable in each
    ]


def _factorwise(operation: Term, body: Term) -> Iterator[Term]:
    constant, varying = _split(operation, body)
    if len(varying) > 1:
        yield product([*constant, *(_of(operation, each) for each in varying)])


def _product_rule(operation: Term, body: Term) -> Iterator[Term]:
    constant, varying = _split(operation, body)
    if operation.op is Op.DERIV and len(varying) > 1:
        yield from _factorwise(operation, body)
        for one, rest in each_with_the_rest(varying):
            yield product([*constant, *rest, _of(operation, one)])


def _quotient_rule(operation: Term, body: Term) -> Iterator[Term]:
    if (
        operation.op is Op.DERIV
        and body.op is Op.DIV
        and all(operation.args[1] in each for each in body.args)
    ):
        top, bottom = body.args
        first, second = (
            product([_of(operation, top), bottom]),
            product([top, _of(operation, bottom)]),
        )
        yield make(Op.DIV, _of(operation, top), _of(operation, bottom))
        yield make(Op.DIV, minus(first, second), bottom)
        for numerator in (minus(second, first), total([first, second])):
            yield make(Op.DIV, numerator, make(Op.POW, bottom, TWO))


def _inner_rates(operation: Term, body: Term) -> Iterator[Term]:
    variable = operation.args[1]
    for node in body:
        inside = [arg for arg in node.args if variable in arg and arg != variable]
        if node.op in (Op.FN, Op.POW, Op.ROOT) and inside:
            yield derivative(inside[0], variable)


def _chain_rule(operation: Term, body: Term) -> Iterator[Term]:
    if operation.op is Op.DERIV:
        yield from (
            make(Op.DIV, _of(operation, body), rate) for rate in _inner_rates(operation, body)
        )


def _inner_factor(operation: Term, body: Term) -> Iterator[Term]:
    for rate in _inner_rates(operation, body) if operation.op is not Op.DERIV else ():
        yield from (product([_of(operation, body), *[rate] * times]) for times in (1, 2))


def _not_divided(operation: Term, body: Term) -> Iterator[Term]:
    power = factors(body)[-1]
    base, exponent = power.args if power.op is Op.POW else (power, ONE)
    if operation.op is not Op.DERIV and base == operation.args[1]:
        yield product([_of(operation, body), make(Op.ADD, exponent, ONE)])


def _differentiated(operation: Term, body: Term) -> Iterator[Term]:
    if operation.op is Op.ANTIDERIVATIVE:
        yield derivative(body, operation.args[1])


def _sign_of_a_sine(operation: Term, body: Term) -> Iterator[Term]:
    if is_function(factors(body)[-1], "cos" if operation.op is Op.DERIV else "sin"):
        yield make(Op.NEG, _of(operation, body))


CALCULUS_SLIPS: dict[str, Rewrite] = {
    "product rule": _summandwise(_product_rule),
    "quotient rule": _summandwise(_quotient_rule),
    "chain rule": _summandwise(_chain_rule),
    "inner factor": _summandwise(_inner_factor),
    "power not divided": _summandwise(_not_divided),
    "differentiated": _summandwise(_differentiated),
    "sign of a sine": _summandwise(_sign_of_a_sine),
}
