"""A statement as alternatives, each a list of simple relations that hold together."""

from __future__ import annotations

from itertools import product
from math import prod

from derive.meaning.domains import NOT_ELEMENTARY
from derive.terms.building import equation, negated, summands, times, total
from derive.terms.operators import EMPTY, SIGNS, Op
from derive.terms.sorts import Undecidable
from derive.terms.term import PI, ZERO, Term, make, sym, with_sign_chosen

Alternative = tuple[Term, ...]
MOST_ALTERNATIVES = 16
COUNTER = sym("k̃")  # of every family x = a + kπ


def alternatives(statement: Term) -> list[Alternative]:
    """A simple relation compares two numbers, declares a sort, or is ∃k ∈ ℤ, an equation."""
    if statement.op is Op.OR:
        return [each for option in statement.args for each in alternatives(option)]
    if statement.op is Op.AND:
        return _of_all(statement.args)
    if statement.op is Op.EXISTS and statement.args[0].op is Op.INTEGER:
        options = alternatives(statement.args[1])
        return [_family(each, statement.args[0].args[0]) for each in options]
    if statement.op is Op.IN and statement.args[1].data == EMPTY:
        return []
    if statement.op in (Op.INTEGER, Op.COMPLEX):
        return [(statement,)]
    if statement.op not in SIGNS:
        raise Undecidable(NOT_ELEMENTARY)
    return _of_a_relation(statement)


def _of_all(parts: tuple[Term, ...]) -> list[Alternative]:
    """Two ± may be the same sign, or not."""
    choices = list(map(alternatives, parts))
    has_two_signs = sum(each.has(Op.PM, Op.MP) for each in parts) > 1
    if has_two_signs or prod(map(len, choices)) > MOST_ALTERNATIVES:
        raise Undecidable(NOT_ELEMENTARY)
    return [sum(each, ()) for each in product(*choices)]


def _of_a_relation(relation: Term) -> list[Alternative]:
    left, right = relation.args
    if relation.has(Op.PM, Op.MP):
        return _with_each_sign(relation)
    if relation.op is Op.EQ and left.op is right.op is Op.COLUMN:
        if len(left.args) == len(right.args):
            return _of_all(tuple(map(equation, left.args, right.args)))
    if is_a_congruence(relation):
        return [_family((_solved(left.args[0], times(COUNTER, left.args[1])),), COUNTER)]
    return [(relation,)]


def is_a_congruence(node: Term) -> bool:
    """Of angles."""
    left = node.args[0] if node.op is Op.EQ and node.args[1] == ZERO else ZERO
    return left.op is Op.FN and left.data == "mod" and PI in left.args[1]


def _solved(gap: Term, multiple: Term) -> Term:
    """x = a + kp, for x - a = kp."""
    first, *rest = summands(gap)
    return equation(first, total((*map(negated, rest), multiple)))


def _with_each_sign(relation: Term) -> list[Alternative]:
    if relation.op not in (Op.EQ, Op.NE) or sum(n.op in (Op.PM, Op.MP) for n in relation) > 1:
        raise Undecidable(NOT_ELEMENTARY)
    both = (with_sign_chosen(relation, upper) for upper in (True, False))
    return alternatives(make(Op.OR if relation.op is Op.EQ else Op.AND, *both))


def _family(option: Alternative, counter: Term) -> Alternative:
    counted = [each for each in option if counter in each]
    if len(counted) > 1 or any(each.op is not Op.EQ for each in counted):
        raise Undecidable("a number that is only said to exist")
    whole = make(Op.INTEGER, COUNTER)
    return tuple(
        make(Op.EXISTS, whole, each.replace({counter: COUNTER})) if each in counted else each
        for each in option
    )
