"""From formulas as written to the typed problem. Nothing here asks whether a formula is true."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from derive.meaning import gaps
from derive.meaning.extents import with_extents
from derive.meaning.measures import measured
from derive.meaning.problem import Extent, Given, Problem
from derive.meaning.scope import PARAMETER, TIME, Scope
from derive.meaning.symbol_sorts import infer_sorts
from derive.meaning.tacit import acute_angle, tacit_givens, with_constants_apart
from derive.meaning.unfolding import unfolded
from derive.meaning.variation import infer_variation
from derive.notation.doubts import Doubt, Doubts
from derive.terms.building import TRUE
from derive.terms.logic import separate_givens
from derive.terms.operators import DECLARATIONS, SCALES, Op
from derive.terms.sorts import IllSorted, Undecidable, sort_of
from derive.terms.term import ZERO, Term, free_symbols, joined, make, rational_value


def settle(
    claim: Term, stated: Sequence[Term] = (), doubts: Doubts | None = None, declared: bool = False
) -> Problem:
    """`doubts` chooses the reading, and gathers the places where another is possible.

    With `declared`, the author lists what varies, as in a script: a symbol tied to those is constant.
    """
    doubts = doubts or Doubts()
    claim = as_alternatives(_without_naming(claim, stated, doubts), doubts)
    try:
        written_out, tacit = unfolded([*with_constants_apart(stated), claim], doubts)
    except Undecidable as gap:
        return Problem(claim, (), Scope(), unsupported=gap.args[0])
    except IllSorted:
        return Problem(claim, (), Scope(), is_ill_sorted=True)
    *plain, typed_claim = measured(list(written_out), doubts)
    givens = [given for origin, term in enumerate(plain) for given in _parts(term, origin)]
    givens += map(Given, tacit)
    givens += map(Given, tacit_givens([*plain, typed_claim], doubts))
    givens += map(Given, acute_angle(plain, typed_claim, doubts))
    relations = [*(given.relation for given in givens), typed_claim]
    scope = infer_variation([*map(_as_stated, givens), typed_claim], doubts, declared)
    scope.sorts = infer_sorts(relations, Doubts() if declared else doubts)
    givens = [given for given in givens if given.relation.op not in DECLARATIONS]
    givens += map(Given, _flowing(relations, scope))
    givens, identifies = with_extents(givens, typed_claim, scope, doubts, declared)
    return Problem(
        typed_claim,
        tuple(givens),
        scope,
        identifies=identifies,
        is_ill_sorted=not _have_sorts(relations, scope),
        unsupported=gaps.unsupported_in(relations, scope),
        written=tuple(relations),
        absorbed=tuple(at for at, term in enumerate(stated) if _is_absorbed(term, written_out[at])),
    )


def _is_absorbed(given: Term, written_out: Term) -> bool:
    """Whether the claim may rest on it even if the proof does not."""
    return given is not written_out and (given.has(Op.MATRIX, Op.COLUMN) or written_out == TRUE)


def _flowing(relations: Sequence[Term], scope: Scope) -> list[Term]:
    """Time passes along a process whose differentials and rates are both written."""
    is_timed = scope.variables.get(TIME) == (PARAMETER,) and any(
        TIME in variables for variables in scope.variables.values()
    )
    is_free = is_timed and all(make(Op.DIFFERENTIAL, TIME) not in each.args for each in relations)
    return [make(Op.NE, make(Op.DIFFERENTIAL, TIME), ZERO)] if is_free else []


def settle_givens(stated: Sequence[Term]) -> Problem:
    """The givens alone, under a claim that says nothing."""
    return settle(TRUE, stated)


def infer_scope(relations: Sequence[Term], declared: bool = False) -> Scope:
    """The scope alone. `relations` are the givens, then the claim."""
    scope = infer_variation(relations, Doubts(), declared)
    scope.sorts = infer_sorts(relations, Doubts())
    return scope


def _without_naming(claim: Term, stated: Sequence[Term], doubts: Doubts) -> Term:
    """A chain that opens on a new symbol may only give its result a name."""
    if claim.op is not Op.AND or claim.args[0].op not in (Op.EQ, Op.APPROX):
        return claim
    name, rest = claim.args[0].args[0], claim.args[1:]
    used = {symbol for each in (*stated, *rest) for symbol in free_symbols(each)}
    is_new = not name.has(Op.NUM, Op.ADD) and bool(free_symbols(name).keys() - used)
    return joined(Op.AND, list(rest)) if is_new and doubts.other_reading(Doubt.NAMING) else claim


def as_alternatives(claim: Term, doubts: Doubts) -> Term:
    """x = a and x = -a may list solutions, and so may x < -2, x > 2."""
    if claim.op is not Op.AND or claim.has(Op.UNIT):
        return claim
    subjects = {part.args[0] for part in claim.args}
    are_values = all(part.op in (Op.EQ, Op.APPROX) for part in claim.args)
    is_list = len(subjects) == 1 and (are_values or _are_apart(claim.args))
    is_chosen = is_list and doubts.other_reading(Doubt.ALTERNATIVES)
    return make(Op.OR, *claim.args) if is_chosen else claim


def _are_apart(parts: Sequence[Term]) -> bool:
    """Whether an upper bound may lie under a lower one."""
    upper = [part.args[1] for part in parts if part.op in (Op.LT, Op.LE)]
    lower = [part.args[1] for part in parts if part.op in (Op.GT, Op.GE)]
    if len(upper) != 1 or len(lower) != 1:
        return False
    top, bottom = rational_value(upper[0]), rational_value(lower[0])
    return top <= bottom if top is not None and bottom is not None else upper[0].op is Op.NEG


def _parts(term: Term, origin: int) -> Iterator[Given]:
    at_a_point = term.op is Op.INSTANT
    for part in separate_givens(term.args[0] if at_a_point else term):
        if part == TRUE:
            continue
        if part.has(Op.APPROX, Op.ORDER, Op.SIMILAR, *SCALES):
            yield Given(part, Extent.APPROXIMATELY, origin)
        else:
            yield Given(part, Extent.AT_A_POINT if at_a_point else Extent.EVERYWHERE, origin)


def _as_stated(given: Given) -> Term:
    """What holds at one point defines no function."""
    is_marked = given.extent is Extent.AT_A_POINT and given.relation.op not in DECLARATIONS
    return make(Op.INSTANT, given.relation) if is_marked else given.relation


def _have_sorts(relations: Sequence[Term], scope: Scope) -> bool:
    try:
        for relation in relations:
            if relation.has(Op.VEC, Op.BASIS, Op.COLUMN):
                sort_of(relation, scope.sorts)
    except IllSorted:
        return False
    return True
