"""From formulas as written to the typed problem."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from derive.meaning.problem import Extent, Given, Problem
from derive.meaning.scope import infer_scope, is_only_applied
from derive.terms.logic import separate_givens
from derive.terms.operators import DECLARATIONS, Op
from derive.terms.term import ZERO, Term, make


def settle(claim: Term, stated: Sequence[Term] = ()) -> Problem:
    givens = [given for origin, term in enumerate(stated) for given in _parts(term, origin)]
    marked = [
        make(Op.INSTANT, g.relation) if g.extent is Extent.AT_A_POINT else g.relation
        for g in givens
    ]
    scope = infer_scope([*marked, claim])
    terms = [claim, *marked]
    givens = [
        given._replace(extent=Extent.ELSEWHERE)
        if is_only_applied(term, (other for other in terms if other is not term))
        else given
        for given, term in zip(givens, marked, strict=True)
        if given.relation.op not in DECLARATIONS
    ]
    blind_spot = f"whether {scope.guessed} varies" if scope.guessed else ""
    return Problem(claim, tuple(givens), scope, blind_spot)


def settle_givens(stated: Sequence[Term]) -> Problem:
    """The givens alone, under a claim that says nothing."""
    return settle(make(Op.EQ, ZERO, ZERO), stated)


def _parts(term: Term, origin: int) -> Iterator[Given]:
    at_a_point = term.op is Op.INSTANT
    for part in separate_givens(term.args[0] if at_a_point else term):
        yield Given(part, Extent.AT_A_POINT if at_a_point else Extent.EVERYWHERE, origin)
