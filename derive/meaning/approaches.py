"""Which quantity is small in an asymptotic statement."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from typing import NamedTuple

from derive.meaning.degrees import powers
from derive.meaning.formulas import formulas_in, spelled_out
from derive.meaning.letters import is_usual_variable
from derive.terms.building import all_of, over, tidied
from derive.terms.operators import MIRRORED, SCALES, Op
from derive.terms.sorts import Undecidable
from derive.terms.term import (
    INFINITY,
    ONE,
    ZERO,
    Term,
    conjuncts,
    free_symbols,
    is_symbol,
    make,
    minus,
    sym,
)

_COUNTERS = tuple(map(sym, "nN"))


class Approach(NamedTuple):
    variable: Term
    point: Term = ZERO
    side: str = ""

    @property
    def gauge(self) -> Term:
        """What tends to zero."""
        if INFINITY in self.point:
            return over(ONE, self.variable)
        return self.variable if self.point == ZERO else minus(self.variable, self.point)


def stated_approaches(claim: Term, givens: Sequence[Term]) -> list[Approach]:
    """Those under its own signs, or else those that the givens state."""
    parts = [part for given in givens for part in conjuncts(given)]
    own = [Approach(node.args[1], node.args[2], node.data) for node in claim if node.op is Op.NEAR]
    found = dict.fromkeys(own or _of_scales(claim, parts))
    if len({each.variable for each in found}) < len({each[:2] for each in found}):
        raise Undecidable("several scales for one quantity")
    return list({each.variable: _with_its_side(each, parts) for each in found}.values())


def _of_scales(claim: Term, givens: Sequence[Term]) -> list[Approach]:
    scales = [each for each in givens if each.op in SCALES]
    if not scales:
        return []
    spelled = spelled_out(claim, formulas_in(givens, free_symbols(all_of(givens))))
    shown = [*free_symbols(spelled), *free_symbols(claim)]
    found = {scale: each for scale in scales if (each := _approach(scale, shown))}
    for scale, approach in found.items():
        others = (other for other in scales if other != scale and approach.variable in other)
        if any(found.get(other, approach)[:2] != approach[:2] for other in others):
            raise Undecidable("several scales for one quantity")
    return list(found.values())


def sides_of(scale: Term) -> tuple[Term, Term]:
    """The lesser and the greater."""
    left, right = scale.args
    return (left, right) if scale.op is Op.SMALL else (right, left)


def _approach(scale: Term, shown: Sequence[Term]) -> Approach | None:
    if scale.op is Op.TENDS:
        return Approach(scale.args[0], scale.args[1], scale.data)
    lesser, greater = sides_of(scale)
    if Op.NEG in (lesser.op, greater.op):
        raise Undecidable("a negative scale")
    is_signed = lesser.op is Op.FN and lesser.data in ("abs", "norm")
    ratio = make(Op.DIV, lesser.args[0] if is_signed else lesser, greater)
    side = "" if is_signed else "+"
    return _of_a_ratio(ratio, shown, side) or _of_a_ratio(ratio, list(free_symbols(ratio)), side)


def _of_a_ratio(ratio: Term, shown: Collection[Term], side: str) -> Approach | None:
    """A symbol by which it tends to zero: one of its factors, or else a divisor."""
    degrees = {each: powers(ratio, [each]) for each in free_symbols(ratio) if each in shown}
    monomial = {each: min(found) for each, found in degrees.items() if found and len(found) == 1}
    ranked = sorted(monomial, key=lambda each: (monomial[each] < 0, not is_usual_variable(each)))
    if not ranked:
        return None
    degree = monomial[ranked[0]]
    tells_its_sign = degree.numerator % 2 == 1
    if degree < 0 and side and not tells_its_sign:
        raise Undecidable("a negative scale")
    return (
        Approach(ranked[0], ZERO, side * tells_its_sign)
        if degree > 0
        else Approach(ranked[0], INFINITY)
    )


def _with_its_side(approach: Approach, givens: Sequence[Term]) -> Approach:
    variable, point = approach[:2]
    if approach.side:
        return approach
    for side, ops in (("+", (Op.GT, Op.GE)), ("-", (Op.LT, Op.LE))):
        bounds = [
            *(make(op, variable, point) for op in ops),
            *(make(MIRRORED[op], point, variable) for op in ops),
        ]
        if any(each in givens for each in bounds):
            return approach._replace(side=side)
    return approach


def implied_approach(scale: Term, givens: Sequence[Term]) -> Approach | None:
    """The O(x²) of a series is at 0, its O(1/n) at infinity, and its O((x - 1)²) at 1."""
    parts = [part for given in givens for part in conjuncts(given)]
    if found := _of_a_ratio(scale, list(free_symbols(scale)), ""):
        is_a_count = found.variable in _COUNTERS or make(Op.INTEGER, found.variable) in parts
        return _with_its_side(found._replace(point=INFINITY) if is_a_count else found, parts)
    base = scale.args[0] if scale.op is Op.POW else scale
    if base.op is Op.ADD and len(base.args) == 2 and is_symbol(base.args[0]):
        return _with_its_side(Approach(base.args[0], tidied(make(Op.NEG, base.args[1]))), parts)
    return Approach(_COUNTERS[0], INFINITY) if list(free_symbols(scale)) == [_COUNTERS[0]] else None
