"""Values given by cases: choosing among them, and taking the choice out of integrals and limits."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator
from fractions import Fraction

from derive.meaning.degrees import is_linear
from derive.terms.building import (
    TRUE,
    all_of,
    equation,
    linear_form,
    negated,
    substituted,
    tidied,
    tied,
    total,
    upwards,
)
from derive.terms.operators import BINDERS, INEQUALITIES, RATES, SIGNS, Op
from derive.terms.sorts import Undecidable
from derive.terms.term import (
    IMAGINARY,
    INFINITY,
    ONE,
    ZERO,
    Term,
    derivative,
    fn,
    free_symbols,
    joined,
    make,
    minus,
    number,
)

NOWHERE = make(Op.DIV, ONE, ZERO)  # the value where no case applies
UNKNOWN = fn("this case", ZERO)  # the value in a case that is not worked out
FALSE = equation(ZERO, ONE)
Signs = Callable[[Term], Collection[int] | None]  # those that left - right may have, if it is known


def by_cases(*parts: Term) -> Term:
    return make(Op.PIECEWISE, *parts)


def comparisons(term: Term) -> Iterator[Term]:
    """Those that its cases turn on, each before any that may be undefined without it."""
    for place, arg in enumerate(term.args if term.has(Op.PIECEWISE) else ()):
        if term.op is not Op.PIECEWISE:
            yield from comparisons(arg)
        elif place % 2:
            yield from comparisons(arg)
            yield from (node for node in arg if node.op in SIGNS and node not in (TRUE, FALSE))
    for value in term.args[::2] if term.op is Op.PIECEWISE else ():
        yield from comparisons(value)


def chosen(term: Term, signs: Signs) -> Term:
    """Without the cases that these signs settle."""

    def choose(node: Term) -> Term:
        if node.op is not Op.PIECEWISE:
            return node
        kept: list[Term] = []
        for value, condition in zip(node.args[::2], node.args[1::2], strict=True):
            left = _settled(condition, signs)
            kept += [] if left == FALSE else [value, left]
            if left == TRUE:
                break
        return NOWHERE if not kept else kept[0] if kept[1] == TRUE else by_cases(*kept)

    return upwards(term, choose) if term.has(Op.PIECEWISE) else term


def _settled(condition: Term, signs: Signs) -> Term:
    if condition.op in (Op.AND, Op.OR):
        idle, final = (TRUE, FALSE) if condition.op is Op.AND else (FALSE, TRUE)
        parts = [each for arg in condition.args if (each := _settled(arg, signs)) != idle]
        return final if final in parts else joined(condition.op, parts or [idle])
    if condition.op not in SIGNS:
        raise Undecidable("this condition of a case")
    gap = linear_form(minus(*condition.args))
    is_a_number = gap.keys() <= {ONE}
    known = [_sign(gap.get(ONE, 0))] if is_a_number else signs(condition)
    outcomes = {each in SIGNS[condition.op] for each in known or (-1, 0, 1)}
    return condition if len(outcomes) > 1 else TRUE if True in outcomes else FALSE


def _sign(value: Fraction | int) -> int:
    return (value > 0) - (value < 0)


def like(comparison: Term, signs: Collection[int]) -> Signs:
    """For each comparison of the same two things, given the signs of this one."""
    gap = linear_form(minus(*comparison.args))
    opposite = {part: -weight for part, weight in gap.items()}

    def of(other: Term) -> Collection[int] | None:
        own = linear_form(minus(*other.args))
        return signs if own == gap else [-each for each in signs] if own == opposite else None

    return of


def as_cases(node: Term) -> Term:
    """|x|, sign x, max and min."""
    if node.op is not Op.FN or node.has(Op.VEC, Op.BASIS, Op.COLUMN) or IMAGINARY in node:
        return node
    first, *rest = node.args
    if node.data in ("max", "min"):
        other = rest[0] if len(rest) == 1 else as_cases(fn(node.data, *rest))
        return by_cases(
            first, make(Op.GE if node.data == "max" else Op.LE, first, other), other, TRUE
        )
    if node.data == "sign":
        return by_cases(
            ONE, make(Op.GT, first, ZERO), number(-1), make(Op.LT, first, ZERO), ZERO, TRUE
        )
    return (
        by_cases(first, make(Op.GE, first, ZERO), negated(first), TRUE)
        if node.data == "abs"
        else node
    )


def lifted(term: Term) -> Term:
    """With no case left that turns on the variable of a binder."""
    return upwards(chosen(term, lambda _: None), _out_of_a_binder)


def _out_of_a_binder(node: Term) -> Term:
    if node.op not in (*BINDERS, Op.ANTIDERIVATIVE) or not node.args[0].has(Op.PIECEWISE):
        return node
    body, variable = node.args[:2]
    if any(_has_bars(each, variable) for each in comparisons(body)):
        return lifted(node.with_args((upwards(body, _without_bars), *node.args[1:])))
    comparison = next((each for each in comparisons(body) if variable in free_symbols(each)), None)
    if comparison is None:
        return node
    if node.op not in _CUTS or not is_linear(minus(*comparison.args), variable):
        raise Undecidable("cases that do not part at a known point")
    start, end = (substituted(minus(*comparison.args), {variable: each}) for each in (ZERO, ONE))
    slope = tidied(minus(end, start))
    threshold = tidied(make(Op.DIV, negated(start), slope))
    parts = []
    for way, op in ((1, Op.GT), (-1, Op.LT)):
        bodies = [chosen(body, like(comparison, [way * side])) for side in (-1, 0, 1)]
        parts += [_CUTS[node.op](node, threshold, bodies), make(op, slope, ZERO)]
    return lifted(by_cases(*parts, UNKNOWN, TRUE))


def _has_bars(comparison: Term, variable: Term) -> bool:
    return any(
        each.op is Op.FN and each.data == "abs" and variable in each for each in comparison.args
    )


def _without_bars(node: Term) -> Term:
    """|x| < a as two comparisons."""
    if node.op not in INEQUALITIES or node.args[0].op is not Op.FN or node.args[0].data != "abs":
        if node.op in SIGNS and any(each.op is Op.FN and each.data == "abs" for each in node.args):
            raise Undecidable("cases that do not part at a known point")
        return node
    (inside,), bound = node.args[0].args, node.args[1]
    both = (node.with_args((each, bound)) for each in (inside, negated(inside)))
    return make(Op.AND if node.op in (Op.LT, Op.LE) else Op.OR, *both)


def _compared(op: Op, left: Term, right: Term) -> Term:
    ends = [(INFINITY in each) * (-1 if each.op is Op.NEG else 1) for each in (left, right)]
    if not any(ends):
        return make(op, left, right)
    return TRUE if _sign(ends[0] - ends[1]) in SIGNS[op] else FALSE


def _cut_integral(node: Term, threshold: Term, bodies: list[Term]) -> Term:
    below, _, above = bodies
    variable, low, high = node.args[1:]

    def part(body: Term, *ends: Term) -> Term:
        return node.with_args((body, variable, *ends))

    def both(op: Op) -> Term:
        return make(Op.AND, _compared(op, low, threshold), _compared(op, high, threshold))

    rising = total((part(below, low, threshold), part(above, threshold, high)))
    falling = total((part(above, low, threshold), part(below, threshold, high)))
    whole = (part(below, low, high), both(Op.LE), part(above, low, high), both(Op.GE))
    return by_cases(*whole, rising, _compared(Op.LT, low, threshold), falling, TRUE)


def _cut_at_a_point(node: Term, threshold: Term, bodies: list[Term]) -> Term:
    point = node.args[2]
    below, at, above = (node.with_args((each, *node.args[1:])) for each in bodies)
    if node.op is not Op.AT:
        at = _from_its_sides(node, below, above)
    elif node.args[0].has(*RATES):
        at = _slope_at_a_joint(node, bodies)
    return by_cases(
        below,
        _compared(Op.LT, point, threshold),
        above,
        _compared(Op.GT, point, threshold),
        at,
        TRUE,
    )


def _from_its_sides(node: Term, below: Term, above: Term) -> Term:
    if node.data[-1:] in ("+", "-"):
        return above if node.data[-1] == "+" else below
    left, right = (Term(node.op, e.args, node.data + s) for e, s in ((below, "-"), (above, "+")))
    if node.op is Op.EXCESS:
        raise Undecidable("an expansion at the joint of two cases")
    return by_cases(right, equation(left, right))


def _slope_at_a_joint(node: Term, bodies: list[Term]) -> Term:
    """It has one only if the branches meet there, with all their lower derivatives."""
    if any(each.op is not Op.DERIV or each.args[0].has(*RATES) for each in bodies):
        return UNKNOWN
    variable, point = node.args[1:]
    if any(_may_be_singular(each.args[0], variable, point) for each in bodies[::2]):
        return _limit_of_chords(bodies, variable, point)

    def value(body: Term, order: int) -> Term:
        inner = tied(body.args[0], variable)
        return make(Op.AT, derivative(inner, variable, order) if order else inner, variable, point)

    orders = range(int(bodies[0].args[2].data) + 1)
    meet = [equation(value(bodies[0], n), value(bodies[2], n)) for n in orders]
    meet.append(equation(value(bodies[0], 0), value(bodies[1], 0)))
    return by_cases(value(bodies[2], orders[-1]), all_of(meet))


def _may_be_singular(body: Term, variable: Term, point: Term) -> bool:
    """Whether a part of a denominator, or of what is under a logarithm, vanishes there."""
    risky = (n.args[-1] for n in body if n.op is Op.DIV or (n.op is Op.FN and n.data == "ln"))
    parts = (part for each in risky for part in each if variable in part)
    return any(not linear_form(substituted(part, {variable: point})) for part in parts)


def _limit_of_chords(rates: list[Term], variable: Term, point: Term) -> Term:
    if rates[0].args[2] != ONE or variable in point:
        return UNKNOWN
    below, at, above = (each.args[0] for each in rates)
    value = substituted(at, {variable: point})

    def slope(body: Term, side: str) -> Term:
        chord = make(Op.DIV, minus(body, value), minus(variable, point))
        return Term(Op.LIMIT, (chord, variable, point), side)

    if below == above:
        return slope(above, "")
    return by_cases(slope(above, "+"), equation(slope(below, "-"), slope(above, "+")))


_CUTS = {Op.INTEGRAL: _cut_integral} | dict.fromkeys((Op.AT, Op.LIMIT, Op.EXCESS), _cut_at_a_point)
