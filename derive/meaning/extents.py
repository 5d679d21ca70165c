"""Where each given holds: for all values of the variables, at one point, or elsewhere."""

from __future__ import annotations

from collections.abc import Mapping

from derive.meaning.problem import Extent, Given
from derive.meaning.scope import THETA, TIME, Scope, symbols_with_basis
from derive.notation.doubts import Doubt, Doubts
from derive.terms.operators import BINDERS, RATES, Op
from derive.terms.term import ZERO, Term, function_of, is_symbol, make, sym

_ALWAYS_VARIABLES = (sym("x"), TIME, THETA)


def with_extents(
    givens: list[Given], claim: Term, scope: Scope, doubts: Doubts, declared: bool
) -> tuple[list[Given], bool]:
    """The givens, each with its extent, and whether coefficients are to be matched in them."""
    if not scope.independent:
        return givens, False
    general = [given for given in givens if given.extent is Extent.EVERYWHERE]
    formulas = _formulas(general, scope)
    instants = [given for given in general if _binds_a_variable(given.relation, scope)]
    second = [given for given in general if _is_a_second_equation(given, formulas, scope)]
    if not declared:
        rates = {function_of(side) for given in general for side in _nonzero_rates(given.relation)}
        is_timed = bool(instants) or any(
            _gives_a_value(g.relation, scope) and g.relation.args[0] in rates for g in general
        )
        second += [g for g in general if _is_one_value(g.relation, scope, is_timed)]
    # ax + b = 2x + 3 may be meant for all x; t = 2 cannot be.
    identities = [
        *second,
        *(given for given in instants if _has_terms_to_match(given.relation, scope)),
    ]
    identifies = bool(identities) and (declared and bool(second)) != doubts.other_reading(
        Doubt.IDENTITY
    )
    at_a_point = [g for g in (*instants, *second) if not (identifies and g in identities)]
    relations = [claim, *(given.relation for given in givens)]

    def extent(given: Given) -> Extent:
        if given in at_a_point:
            return Extent.AT_A_POINT
        is_aside = given in general and _is_only_applied(given.relation, relations, scope)
        return Extent.ELSEWHERE if is_aside else given.extent

    return [given._replace(extent=extent(given)) for given in givens], identifies


def _moving(term: Term, scope: Scope) -> list[Term]:
    """The variables and functions in it. A function at a fixed point is a number."""

    def as_function(node: Term) -> Term | None:
        if node.op is not Op.CALL:
            return None
        inside = Term(Op.LIST, node.args[1:]).rewrite(as_function)
        return make(Op.LIST, node.args[0], inside) if _moving(inside, scope) else ZERO

    whole = term.rewrite(as_function) if term.has(Op.CALL) else term
    return list(filter(scope.moves, symbols_with_basis(whole)))


def _is_equation(relation: Term) -> bool:
    return relation.op is Op.EQ or (relation.op is Op.OR and relation.has(Op.EQ))


def _binds_a_variable(relation: Term, scope: Scope) -> bool:
    """ωt = π: nothing in it can follow t, so it picks an instant."""
    moving = _moving(relation, scope) if _is_equation(relation) else []
    return bool(moving) and scope.independent.issuperset(moving)


def _has_terms_to_match(relation: Term, scope: Scope) -> bool:
    return sum(node in scope.independent for node in relation) > 1


def _function_alone(side: Term, scope: Scope) -> Term | None:
    """The f of f or f(x)."""
    if side.op is Op.CALL and scope.variables.get(side.args[0]) == side.args[1:]:
        return side.args[0]
    return side if side in scope.variables else None


def _formulas(givens: list[Given], scope: Scope) -> dict[Term, Given]:
    """The functions that are known outright, each by the first given that spells it out."""
    found: dict[Term, Given] = {}
    waiting = [
        (function, given, _moving(given.relation.args[1], scope))
        for given in givens
        if given.relation.op is Op.EQ
        and (function := _function_alone(given.relation.args[0], scope)) is not None
    ]
    while ready := [
        (function, given)
        for function, given, moving in waiting
        if function not in found
        and moving
        and all(s in scope.independent or s in found for s in moving)
    ]:
        found[ready[0][0]] = ready[0][1]
    return found


def _is_a_second_equation(given: Given, formulas: Mapping[Term, Given], scope: Scope) -> bool:
    """f(x) = 0 or f′(x) = 0 beside the formula for f: an equation to solve."""
    relation = given.relation
    if not formulas or not _is_equation(relation) or given in formulas.values():
        return False
    functions = [symbol for symbol in _moving(relation, scope) if symbol in scope.variables]
    if not functions or not formulas.keys() >= set(functions):
        return False
    if not relation.has(*RATES):
        return True
    return all(
        (function_of(side) in formulas and side.has(Op.DERIV, Op.PARTIAL))
        or not _moving(side, scope)
        for side in relation.args
    )


def _nonzero_rates(relation: Term) -> list[Term]:
    is_given = relation.op is Op.EQ and ZERO not in relation.args
    return [side for side in relation.args if is_given and side.op is Op.DERIV]


def _is_one_value(relation: Term, scope: Scope, is_timed: bool) -> bool:
    """f(r) = 0 and f(x) = f(y); and r = 5 where an instant is given, or a value of what has a rate."""
    if relation.op is not Op.EQ:
        return False
    if relation.has(Op.CALL):
        points = {
            each
            for node in relation
            if node.op is Op.CALL
            for each in node.args[1:]
            if is_symbol(each)
        }
        outside = relation.rewrite(lambda node: ZERO if node.op is Op.CALL else None)
        are_bare = bool(points) and not any(each in outside for each in points)
        are_several = len(points) > 1 and _has_one_argument(relation)
        is_bound = not points.isdisjoint(scope.independent)
        return are_bare and is_bound and (are_several or points.isdisjoint(_ALWAYS_VARIABLES))
    return is_timed and _gives_a_value(relation, scope)


def _gives_a_value(relation: Term, scope: Scope) -> bool:
    left, right = relation.args[0], relation.args[-1]
    return relation.op is Op.EQ and left in scope.variables and not _moving(right, scope)


def _has_one_argument(relation: Term) -> bool:
    return all(len(node.args) == 2 for node in relation if node.op is Op.CALL)


def _is_only_applied(definition: Term, relations: list[Term], scope: Scope) -> bool:
    """Whether it reads f(x) = …, and the others take f at other points but never at x."""
    head = definition.args[0]
    if definition.op is not Op.EQ or head.op is not Op.CALL or not _function_alone(head, scope):
        return False
    function, variables = head.args[0], head.args[1:]
    if function in definition.args[1]:
        return False

    def elsewhere(node: Term) -> Term | None:
        if node.op is Op.CALL and function_of(node) == function and node.args[1:] != variables:
            return Term(Op.LIST, node.args[1:]).rewrite(elsewhere)
        if node.op in BINDERS and node.args[1] in variables:
            return Term(Op.LIST, node.args[2:]).rewrite(elsewhere)
        return None

    uses = [other for other in relations if other is not definition and function in other]
    return bool(uses) and not any(function in use.rewrite(elsewhere) for use in uses)
