"""Numerical methods. With so many digits, plain differences and secants are exact enough."""

from __future__ import annotations

import math
import operator
from collections.abc import Callable
from functools import cache, reduce
from typing import TypeAlias

from flint import acb

from derive.document.model.values import NoValue, Number, Value, Vector, gap, middle, scalar, size

Function: TypeAlias = Callable[[Value], Value]
STEP = acb(2) ** -40
MOST_TERMS = 150


def slope(function: Function, at: Number, order: int = 1) -> Value:
    """The derivative, by central differences."""
    terms = (
        function(at + STEP * (order - 2 * k)) * ((-1) ** k * math.comb(order, k))
        for k in range(order + 1)
    )
    return middle(reduce(operator.add, terms) / (2 * STEP) ** order)


def root_of(residue: Function, start: Value) -> Value:
    """A root near the start if there is one. Vectors are only solved for when they occur linearly."""
    if isinstance(start, Vector):
        origin = residue(start * acb(0))
        if not isinstance(origin, Vector):
            raise NoValue
        found = -origin / ((residue(start) - origin).parts[0] / start.parts[0])
        if size(residue(found)) > 1e-30 * size(origin):
            raise NoValue
        return found
    for factor in (1, acb(-3, 1)):
        if (found := _secant(residue, start * factor)) is not None:
            return found
    raise NoValue


def _secant(residue: Function, start: Number) -> Number | None:
    last, guess = start, start * 1.0625
    before, first = scalar(residue(last)), None
    for turn in range(26):
        after = scalar(residue(guess))
        if after.mid().is_zero():
            return guess
        if not (after.is_finite() and before.is_finite()):
            return None
        if gap(after, before) < 1e-22:
            raise NoValue  # the unknown cancels
        last, guess = guess, middle(guess - after.mid() * (guess - last) / (after - before).mid())
        before, first = after, first or size(after)
        if gap(guess, last) < 1e-36 or (turn and size(guess) < 1e-60):
            return guess if size(after) <= 1e-20 * first else None
    return None


@cache
def _nodes() -> list[tuple[Number, Number]]:
    """Places in (0, 1) and their weights, for the tanh-sinh rule."""
    found = []
    for k in range(-24, 25):
        t = acb(k) / 7
        u = acb.pi() / 2 * t.sinh()
        found.append((middle((1 + u.tanh()) / 2), middle(acb.pi() / 28 * t.cosh() / u.cosh() ** 2)))
    return found


def integral(function: Function, low: Number, high: Number) -> Value:
    width = high - low
    terms = [function(low + width * place) * (width * weight) for place, weight in _nodes()]
    fine, coarse = reduce(operator.add, terms), reduce(operator.add, terms[::2]) * acb(2)
    scale = sum(map(size, terms))
    if gap(fine, coarse, scale) > 1e-4 or size(terms[0]) + size(terms[-1]) > 1e-7 * scale:
        raise NoValue
    return fine * acb(0) if size(fine) < 1e-8 * scale else fine


def integral_to_infinity(function: Function, low: Number, direction: int) -> Value:
    def stretched(u: Number) -> Value:
        return function(low + direction * u / (1 - u)) * (direction / (1 - u) ** 2)

    return integral(stretched, acb(0), acb(1))


def limit(function: Function) -> Value:
    """As its argument falls to zero."""
    far, near = function(STEP), function(STEP / 4096)
    if size(near) < min(size(far) / 8, 1e-6):
        return near * acb(0)
    if gap(far, near) > 1e-8:
        raise NoValue
    return near


def series(term: Callable[[int], Value], first: int) -> Value:
    terms = [term(index) for index in range(first, first + MOST_TERMS)]
    total = reduce(operator.add, terms)
    if sum(map(size, terms[-4:])) > 1e-11 * size(total):
        raise NoValue
    return total
