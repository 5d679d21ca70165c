"""What the evaluator makes of a claim, and of a counterexample to it."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import islice
from typing import NamedTuple

from derive.meaning.problem import Extent, Given, Problem
from derive.meaning.reference.evaluator import Evaluator
from derive.meaning.reference.numbers import Number
from derive.meaning.reference.outcomes import Truth, Work
from derive.meaning.reference.point import Coordinate, Point
from derive.meaning.reference.search import Pins, Search
from derive.meaning.reference.statements import truth
from derive.meaning.scope import Scope
from derive.terms.operators import Op
from derive.terms.term import PI, Term, is_symbol, make, number

WORK = 40_000  # evaluations of a node, for one opinion
DEEP = 3  # further derivatives, which bring out the constraints that a differential system hides
_SHOWN = re.compile(r"(-?)(\d+(?:\.\d+)?(?:e-?\d{1,3})?)?(π?)(?:/([1-9]\d*))?")


class Survey(NamedTuple):
    agreeing: int  # the points at which the claim holds
    counterexample: Point | None = None


def survey(
    problem: Problem, conditions: Sequence[Term] = (), count: int = 12, work: int = WORK
) -> Survey:
    """The claim at up to `count` points that satisfy the givens and the conditions."""
    supposed = (Given(condition, Extent.AT_A_POINT) for condition in conditions)
    problem = replace(problem, givens=(*problem.givens, *supposed))
    found = _survey(Search(problem, Work(work)), count)
    if found.counterexample and found.counterexample.local and problem.scope.variables:
        return _survey(Search(problem, Work(work), DEEP), count)
    return found


def _survey(search: Search, count: int) -> Survey:
    agreeing = 0
    for point in islice(search.points(3 * count + 24), 2 * count):
        verdict = truth(search.problem.claim, Evaluator(point, search.work))
        if verdict is Truth.FALSE:
            return Survey(agreeing, point)
        agreeing += verdict is Truth.TRUE
        if agreeing == count:
            break
    return Survey(agreeing)


def is_counterexample(problem: Problem, shown: Mapping[Term, str], work: int = WORK) -> Truth:
    """Whether values, as a verdict shows them, extend to a point that breaks the claim."""
    values = {term: _read(text) for term, text in shown.items()}
    rounded = {term for term, text in shown.items() if "." in text or "e" in text}
    pins, others = _pins(problem.scope, values, rounded)
    problem = replace(problem, givens=(*problem.givens, *others))
    search = Search(problem, Work(work), pins=pins)
    found = _survey(search, 3)
    if found.counterexample:
        return Truth.TRUE
    if found.agreeing:
        # An inequality may fail at one irrational point only, which rounding misses.
        return Truth.UNCLEAR if rounded and problem.claim.op is not Op.EQ else Truth.FALSE
    return Truth.FALSE if _breaks_a_given(search) else Truth.UNCLEAR


def truth_at(statement: Term) -> bool | None:
    """Of a statement with no symbol in it. None if it is undefined, or too close to call."""
    found = truth(statement, Evaluator(Point(Scope(), {}), Work(WORK)))
    return {Truth.TRUE: True, Truth.FALSE: False}.get(found)


def _read(text: str) -> Term | None:
    match = _SHOWN.fullmatch(text)
    if not match or not (match[2] or match[3]):
        return None
    value = number(Fraction(match[1] + (match[2] or "1")) / int(match[4] or 1))
    return make(Op.MUL, value, PI) if match[3] else value


def _pins(
    scope: Scope, values: Mapping[Term, Term | None], rounded: set[Term]
) -> tuple[Pins, list[Given]]:
    """The values as coordinates, and the exact ones as givens too, since a function may be defined."""
    at = Evaluator(Point(scope, {}), Work(WORK))
    exact: dict[Coordinate, Number] = {}
    near: dict[Coordinate, Number] = {}
    givens = []
    for term, value in values.items():
        if value is None:
            continue
        if coordinate := _coordinate(term, scope):
            (near if term in rounded else exact)[coordinate] = at.number(value)
        if term not in rounded and not (coordinate and not coordinate.orders):
            givens.append(Given(make(Op.EQ, term, value), Extent.AT_A_POINT))
    return Pins(exact, near), givens


def _coordinate(term: Term, scope: Scope) -> Coordinate | None:
    if is_symbol(term):
        return Coordinate(term, 0, (0,) * len(scope.variables.get(term, ())))
    inner = _coordinate(term.args[0], scope) if term.args else None
    if inner is None:
        return None
    if term.op is Op.FN and term.data in ("re", "im"):
        return inner._replace(part=int(term.data == "im"))
    if term.op is Op.CDOT and term.args[1].op is Op.BASIS and term.args[1].data in "xyz":
        return inner._replace(part="xyz".index(term.args[1].data))
    variables = scope.variables.get(inner.symbol, ())
    if term.op in (Op.DERIV, Op.PARTIAL) and term.args[1] in variables:
        count = int(term.args[2].data) if term.op is Op.DERIV else 1
        pairs = zip(inner.orders, variables, strict=True)
        return inner._replace(orders=tuple(n + count * (v == term.args[1]) for n, v in pairs))
    return None


def _breaks_a_given(search: Search) -> bool:
    """Whether the values leave nothing free, and a given fails for them."""
    system = search.system()
    has_options = any(given.relation.has(Op.OR) for given in search.problem.givens)
    if has_options or not all(each in search.pins.exact for each in system.coordinates):
        return False
    at = Evaluator(search.start(system, 0), search.work)
    return any(truth(check, at) in (Truth.FALSE, Truth.UNDEFINED) for check in system.checks)
