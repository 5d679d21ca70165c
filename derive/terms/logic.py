"""Statements with `and`, `or` and ±, taken apart."""

from __future__ import annotations

from collections.abc import Iterator

from derive.terms.operators import RELATIONS, Op
from derive.terms.term import ZERO, Term, conjuncts, make, with_sign_chosen

APART = "and"  # the spelling of a relation that does not continue the one before


def _either_sign(relation: Term) -> list[Term]:
    return [with_sign_chosen(relation, upper) for upper in (True, False)]


def _as_options(relation: Term) -> Term:
    options = relation.args if relation.op == Op.OR else [relation]
    return make(Op.OR, *dict.fromkeys(each for option in options for each in _either_sign(option)))


def _has_matched_signs(relation: Term) -> bool:
    """cos(a ± b) = …"""
    return relation.op is Op.EQ and all(side.has(Op.PM, Op.MP) for side in relation.args)


def separate_claims(claim: Term) -> Iterator[Term]:
    for part in conjuncts(claim):
        if not part.has(Op.PM, Op.MP):
            yield part
        elif part.op is Op.NE or _has_matched_signs(part):
            yield from _either_sign(part)
        else:
            yield _as_options(part)


def separate_givens(given: Term) -> Iterator[Term]:
    """The parts of a given, with ± written as `or`."""
    for part in conjuncts(given):
        if not part.has(Op.PM, Op.MP):
            yield part
        else:
            yield from _either_sign(part) if part.op is Op.NE else [_as_options(part)]


def continues(before: Term, link: Term) -> bool:
    """Whether two relations are written as one chain, which never turns back as a < b > c does."""
    if not {before.op, link.op} <= RELATIONS or before.args[1] != link.args[0]:
        return False
    ops = {before.op, link.op}
    turns_back = not ops.isdisjoint((Op.LT, Op.LE)) and not ops.isdisjoint((Op.GT, Op.GE))
    return link.spelling != APART and not turns_back


def is_chain(relation: Term) -> bool:
    links = conjuncts(relation)
    return links[0].op in RELATIONS and all(map(continues, links, links[1:]))


def end_to_end(relation: Term) -> Term:
    """a = c for a = b = c, and a ≈ c for a ≈ b = c."""
    links = conjuncts(relation)
    if not is_chain(relation) or any(link.op not in (Op.EQ, Op.APPROX) for link in links):
        return relation
    loosest = next((link for link in links if link.op is Op.APPROX), links[0])
    return Term(loosest.op, (links[0].args[0], links[-1].args[1]), loosest.data)


def remainder_of(statement: Term) -> Term | None:
    """The o(…) that ends its last equation."""
    last = conjuncts(statement)[-1].args[-1]
    return last.args[-1] if last.op is Op.ADD and last.args[-1].op is Op.ORDER else None


def without_order(node: Term) -> Term | None:
    """A rule for `rewrite`."""
    return ZERO if node.op is Op.ORDER else None
