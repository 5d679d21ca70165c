"""Limits, read off asymptotic expansions that hold for every value of the parameters."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import NamedTuple, TypeVar

from flint import fmpq

from derive.kernel.algebra.polynomial import (
    NONZERO,
    NULL,
    POSITIVE,
    Constraint,
    Logic,
    Poly,
    Quotient,
    all_of,
    any_of,
)
from derive.kernel.algebra.ring import Algebra, Atom
from derive.kernel.algebra.signs import follows
from derive.kernel.calculus.asymptotics import Approach, Expander
from derive.kernel.calculus.derivatives import base_of, evaluated_aside
from derive.kernel.calculus.expansions import Inconclusive
from derive.kernel.calculus.pieces import mentions, moves, vanishes
from derive.kernel.calculus.regularity import (
    assume_of_parameters,
    demands_of,
    is_a_divisor,
    state_domain,
)
from derive.kernel.calculus.scales import Scales
from derive.kernel.judgement import GiveUp, unsupported
from derive.kernel.reasons import Reason

End = Quotient | int  # a point, or ±1 for ±∞
Body = Callable[[Quotient], Quotient]
IsFree = Callable[[Atom], bool]  # whether no given constrains an unknown function
Answer = TypeVar("Answer")

ORDERS = (1, 2, 3, 5, 8, 12)  # of the Taylor series, tried in turn
FAR = 2**20  # the variable is supposed beyond this, or within its inverse, to settle plain signs


class Diverges(GiveUp):
    """The limit itself is +∞ or -∞."""

    def __init__(self, sign: int) -> None:
        super().__init__(Reason.DIVERGES)
        self.sign = sign


class Tendency(NamedTuple):
    """The limit as the variable goes one way."""

    end: End
    side: int = 1  # 1 from above, -1 from below
    is_whole: bool = False  # through whole numbers, towards ±∞


class OutsideDomain(GiveUp):
    def __init__(self) -> None:
        super().__init__(Reason.UNDEFINED)


class _Side(NamedTuple):
    limit: End
    required: list[Logic]  # of the parameters, or the body is not defined on this side


def limit(algebra: Algebra, body: Body, ways: list[Tendency], is_free: IsFree) -> Quotient:
    """The common limit of a written body, on those of the sides where it is defined."""
    sides = []
    for way in ways:
        try:
            sides.append(_one_side(algebra, body, way, is_free))
        except OutsideDomain:  # √x tends to 0 at 0, from the side where it exists
            continue
    if not sides:
        raise GiveUp(Reason.UNDEFINED)
    assume_either(algebra, sides[0].required, sides[-1].required)
    if not _agree(algebra, sides[0].limit, sides[-1].limit):
        raise GiveUp(Reason.SIDES)
    if isinstance(sides[0].limit, int):
        raise Diverges(sides[0].limit)
    return sides[0].limit


def limit_of_formula(algebra: Algebra, formula: Quotient, x: Atom, way: Tendency) -> End:
    """The limit of a computed formula that is known to be defined on the way."""
    with algebra.aside():
        approach, near = _set_out(algebra, way)
        value = algebra.tidy(evaluated_aside(algebra, formula, {x: near}))
        return _concluded(algebra, approach, partial(_end_of, value, lambda _: False))


def assume_either(algebra: Algebra, first: list[Logic], second: list[Logic]) -> None:
    common = [logic for logic in first if logic in second]
    for logic in common:
        algebra.assume(logic)
    own = [[logic for logic in side if logic not in common] for side in (first, second)]
    if all(own):
        algebra.assume(any_of(*(all_of(*side) for side in own)))


def _agree(algebra: Algebra, first: End, second: End) -> bool:
    if isinstance(first, int) or isinstance(second, int):
        return first == second
    gap = first - second
    return vanishes(algebra, gap) or follows(algebra, gap.has_sign(NULL))


def _set_out(algebra: Algebra, way: Tendency) -> tuple[Approach, Quotient]:
    """A new positive variable, and the point near the end that it stands for."""
    h = algebra.bound_variable("h")
    algebra.assume(Constraint(h.poly, POSITIVE))
    if not isinstance(way.end, int):
        algebra.assume(Constraint(fmpq(1, FAR) - h.poly, POSITIVE))
        return Approach(h, False), way.end + h.value.scaled(way.side)
    algebra.assume(Constraint(h.poly - FAR, POSITIVE))
    if way.is_whole:
        algebra.integers.add(h.index)
    return Approach(h, True), h.value.scaled(way.end)


def _one_side(algebra: Algebra, body: Body, way: Tendency, is_free: IsFree) -> _Side:
    def end(value: Quotient, expander: Expander) -> End:
        return _end_of(value, is_free, expander)

    def defined(found: End) -> list[Quotient]:
        return [] if isinstance(found, int) else [found]

    return _Side(*approached(algebra, body, way, end, defined))


def approached(
    algebra: Algebra,
    body: Body,
    way: Tendency,
    read: Callable[[Quotient, Expander], Answer],
    values_in: Callable[[Answer], list[Quotient]],
) -> tuple[Answer, list[Logic]]:
    """What `read` makes of the body's expansion, and what the body requires of the parameters."""
    with algebra.aside():
        approach, near = _set_out(algebra, way)
        h = approach.variable
        with algebra.domain() as domain:
            with demands_of(algebra) as demands:
                value = algebra.tidy(body(near))
            for logic in assume_of_parameters(algebra, demands.required, h):
                _require_nearby(algebra, logic, approach)
            for poly in demands.needs:
                _need_nearby(algebra, poly, approach)
            found = _concluded(algebra, approach, partial(read, value))
            for each in values_in(found):
                state_domain(algebra, each)
    return found, [each for each in domain.required if not mentions(algebra, each, h)]


def _concluded(
    algebra: Algebra, approach: Approach, conclude: Callable[[Expander], Answer]
) -> Answer:
    """The answer from the shortest expansions that give one."""
    scales = Scales(algebra)
    for order in ORDERS:
        expander = Expander(scales, approach, order)
        try:
            with demands_of(algebra):
                answer = conclude(expander)
        except Inconclusive:
            continue
        algebra.needs += expander.needs
        return answer
    if scales.met_unknown_sign:
        raise unsupported("a limit whose nature depends on a parameter")
    raise unsupported("this limit")


def _end_of(value: Quotient, is_free: IsFree, expander: Expander) -> End:
    """An unknown function may jump at a point, unless the limit is its derivative there."""
    algebra, end = expander.algebra, _read_off(expander, value)
    atoms = [] if isinstance(end, int) else algebra.reach(end.variables)
    derived = {base_of(a.data) for a in atoms if a.kind == "value" and a.data.kind == "jet"}
    if not all(function in derived and is_free(function) for function in expander.smoothed):
        raise unsupported("the limit of an unknown function")
    return end


def _read_off(expander: Expander, value: Quotient) -> End:
    arithmetic, scales, expansion = expander.arithmetic, expander.scales, expander.of(value)
    if not arithmetic.parted(expansion)[0]:
        return arithmetic.around_limit(expansion)[0]
    lead = arithmetic.leading(expansion)
    sign = scales.strict_sign(lead.coefficient)
    if not sign or scales.trend(lead.scale) != 1:
        raise Inconclusive
    return sign


def _leading_coefficient(algebra: Algebra, poly: Poly, approach: Approach) -> Quotient:
    def read(expander: Expander) -> Quotient:
        lead = expander.arithmetic.leading(expander.of(algebra.whole(poly))).coefficient
        if not algebra.inputs(lead):
            expander.need(lead)
        return lead

    return _concluded(algebra, approach, read)


def _require_nearby(algebra: Algebra, logic: Logic, approach: Approach) -> None:
    """What must hold all the way to the end holds, weakly, of its leading coefficient."""
    if is_a_divisor(logic) or follows(algebra, logic):
        return
    if not isinstance(logic, Constraint):
        raise unsupported("this limit")
    lead = _leading_coefficient(algebra, logic.poly, approach)
    if follows(algebra, lead.has_sign(NONZERO & ~logic.signs)):
        raise OutsideDomain
    if algebra.inputs(lead):
        algebra.assume(lead.has_sign(logic.signs | NULL))


def _need_nearby(algebra: Algebra, poly: Poly, approach: Approach) -> None:
    if not moves(algebra, poly, approach.variable):
        algebra.needs.append(poly)
    elif not follows(algebra, Constraint(poly, NONZERO)):
        algebra.needs.append(_leading_coefficient(algebra, poly, approach).top)
