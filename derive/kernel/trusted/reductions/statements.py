"""“For all”, “for some”, and “is a constant”."""

from __future__ import annotations

from derive.kernel.judgement import Judgement, undecided
from derive.kernel.reasons import Reason
from derive.kernel.trusted.reductions.goal import Goal, without_refuting
from derive.meaning.letters import usually_varies
from derive.meaning.scope import symbols_with_basis
from derive.meaning.sequences import indices_of
from derive.meaning.settling import infer_scope
from derive.meaning.tacit import is_unnamed_constant
from derive.terms.building import all_of, equation
from derive.terms.operators import CALCULUS, INEQUALITIES, SCALES, Op
from derive.terms.term import Term, conjuncts, derivative, free_symbols, make, sym


def quantified(goal: Goal) -> Judgement | None:
    claim = goal.claim
    if claim.op is Op.FORALL:
        return goal.ask(claim.args[1], also=claim.args[:1])
    if any(part.op in (Op.FORALL, Op.EXISTS) for part in goal.parts):
        return _with_plain_givens(goal)
    sorts = [part for part in conjuncts(claim)[1:] if part.op is Op.INTEGER]
    if sorts and sorts[0].args[0] in conjuncts(claim)[0]:  # P(n), n ∈ ℕ
        place = conjuncts(claim).index(sorts[0])
        return goal.ask(all_of(conjuncts(claim)[:place]), also=conjuncts(claim)[place:])
    return None


def _with_plain_givens(goal: Goal) -> Judgement:
    """A given holds for all values of its indices and variables already."""
    universal = [part.args for part in goal.parts if part.op is Op.FORALL]
    if any(
        c.has(*INEQUALITIES, Op.NE) and not (c.has(Op.INTEGER) or indices_of(goal.relations))
        for c, _ in universal
    ):
        return undecided(Reason.UNSUPPORTED, "a given that holds on part of the line")
    found = goal.ask(goal.claim, _unquantified)
    says_more = any(not c.has(*SCALES) for c, _ in universal) and not indices_of(goal.relations)
    return without_refuting(found, "a given that holds for all values") if says_more else found


def _unquantified(given: Term) -> Term:
    if given.op not in (Op.FORALL, Op.EXISTS):
        return given
    condition, statement = given.args
    if given.op is Op.FORALL:
        return all_of([condition, _unquantified(statement)])
    own = {each: sym(each.data + "′") for each in free_symbols(condition)}
    return all_of(given.args).replace(own)


def constancy(goal: Goal) -> Judgement | None:
    """X = cste, along the one thing that varies."""
    claim = goal.claim
    if claim.op is not Op.EQ or not is_unnamed_constant(claim.args[1]):
        return None
    if goal.has(Op.DIFFERENTIAL):
        return goal.ask(equation(make(Op.DIFFERENTIAL, claim.args[0])))
    if not goal.has(*CALCULUS) and any(map(is_unnamed_constant, all_of(goal.givens))):
        state = filter(usually_varies, free_symbols(all_of(goal.relations)))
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
