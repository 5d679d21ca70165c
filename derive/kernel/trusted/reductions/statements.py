"""“For all”, “for some”, and “is a constant”."""

from __future__ import annotations

from collections.abc import Collection

from derive.kernel.judgement import Judgement, undecided
from derive.kernel.reasons import Reason
from derive.kernel.trusted.reductions.goal import IGNORED, Goal, without_refuting
from derive.kernel.trusted.reductions.sequences import leaves_its_range
from derive.meaning.scope import symbols_with_basis
from derive.meaning.sequences import indices_of
from derive.meaning.settling import infer_scope
from derive.meaning.tacit import is_unnamed_constant
from derive.terms.building import all_of, equation
from derive.terms.operators import CALCULUS, INEQUALITIES, SCALES, Op
from derive.terms.term import Term, conjuncts, derivative, free_symbols, make, sym

_CONSTANTS = frozenset("nRγmkgGc")


def quantified(goal: Goal) -> Judgement | None:
    claim = goal.claim
    if claim.op is Op.FORALL:
        own = set() if claim.args[0].has(*SCALES) else set(free_symbols(claim.args[0]))
        return goal.ask(
            claim.args[1],
            lambda g: IGNORED if own and free_symbols(g).keys() <= own else g,
            claim.args[:1],
        )
    if any(part.op in (Op.FORALL, Op.EXISTS) for part in goal.parts):
        return _with_plain_givens(goal)
    return _with_a_range(goal) if claim.op is Op.AND and claim.has(Op.INTEGER) else None


def _with_a_range(goal: Goal) -> Judgement | None:
    """P(n), n ∈ ℕ: for all n, unless P gives something else in terms of a new n."""
    parts = conjuncts(goal.claim)
    place = next((at for at, part in enumerate(parts) if part.op is Op.INTEGER), 0)
    counter, statement, condition = (
        parts[place].args[0],
        all_of(parts[:place]),
        all_of(parts[place:]),
    )
    is_an_index = counter in indices_of(goal.relations)
    is_own = is_an_index or (
        counter in statement and all(counter not in each for each in goal.givens)
    )
    if not place or not is_own or list(free_symbols(condition)) != [counter]:
        return None
    if is_an_index or statement.op is not Op.EQ or counter in statement.args[0]:
        return goal.ask(statement, also=[condition])
    if condition.op is Op.INTEGER:
        return goal.ask(make(Op.EXISTS, condition, statement))
    return undecided(Reason.UNSUPPORTED, "a number that is only said to exist")


def _with_plain_givens(goal: Goal) -> Judgement:
    """A given holds for all values of its indices and variables already."""
    universal = [
        part for part in goal.parts if part.op is Op.FORALL and not part.args[0].has(*SCALES)
    ]
    indices = indices_of(goal.relations)
    ranged = [each for each in universal if each.args[0].has(*INEQUALITIES, Op.NE)]
    if any(
        indices.isdisjoint(free_symbols(each.args[0])) or leaves_its_range(goal, each)
        for each in ranged
    ):
        return undecided(Reason.UNSUPPORTED, "a given that holds on part of the line")
    found = goal.ask(
        goal.claim, lambda given: _unquantified(given, goal.parts.index(given), indices)
    )
    says_more = any(indices.isdisjoint(free_symbols(each.args[0])) for each in universal)
    return without_refuting(found, "a given that holds for all values") if says_more else found


def _unquantified(given: Term, place: int, indices: Collection[Term]) -> Term:
    """What it binds is its own, unless it is an index."""
    if given.op not in (Op.FORALL, Op.EXISTS):
        return given
    condition, statement = given.args
    is_own = given.op is Op.EXISTS or condition.has(Op.INTEGER)
    bound = (each for each in free_symbols(condition) if is_own and each not in indices)
    own = {each: sym(f"{each.data}_({place + 1})") for each in bound}
    return all_of([condition, _unquantified(statement, place, indices)]).replace(own)


def constancy(goal: Goal) -> Judgement | None:
    """X = cste, along the one thing that varies."""
    claim = goal.claim
    if claim.op is not Op.EQ or not is_unnamed_constant(claim.args[1]):
        return None
    if goal.has(Op.DIFFERENTIAL):
        return goal.ask(equation(make(Op.DIFFERENTIAL, claim.args[0])))
    if not goal.has(*CALCULUS) and any(map(is_unnamed_constant, all_of(goal.givens))):
        symbols = free_symbols(all_of(goal.relations))
        state = (s for s in symbols if len(s.data) == 1 and s.data not in _CONSTANTS)
        steps = [make(Op.DIFFERENTIAL, each) for each in state]
        found = goal.ask(
            equation(make(Op.DIFFERENTIAL, claim.args[0])), also=map(equation, steps, steps)
        )
        return without_refuting(found, "which quantities vary")
    scope = infer_scope(goal.parts)
    roots = {root for function in scope.variables for root in scope.roots(function)}
    if len(roots) != 1 or not any(map(scope.moves, symbols_with_basis(claim.args[0]))):
        return None
    return goal.ask(equation(derivative(claim.args[0], roots.pop())))
