"""Sums with no closed form, as differences of the partial sums of one series."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence

from derive.kernel.judgement import Judgement
from derive.kernel.trusted.reductions.goal import Goal, without_refuting
from derive.meaning.sequences import offset
from derive.terms.building import equation, linear_form, substituted, tidied, times, total, upwards
from derive.terms.operators import BINDERS, Op
from derive.terms.term import INFINITY, ONE, ZERO, Term, make, minus, number, sym

LONGEST_WRITTEN_OUT = 60
_PLACE = sym("k̃")


def by_partial_sums(goal: Goal) -> Judgement | None:
    """What is left undecided about sums may be a matter of shifting their index."""
    if not goal.claim.has(Op.SUM):
        return None
    rule = peeled(goal.relations, lambda _: True)
    if rule(goal.claim) == goal.claim:
        return None
    return without_refuting(
        goal.ask(rule(goal.claim), rule, sum_domains([goal.claim], lambda _: True)),
        "a sum with no closed form",
    )


def peeled(relations: Sequence[Term], is_chosen: Callable[[Term], bool]) -> Callable[[Term], Term]:
    """What writes each chosen sum with named partial sums, and the few terms beyond them."""
    sums = [
        n for each in relations for n in each if n.op is Op.SUM and is_chosen(n) and _is_plain(n)
    ]
    pieces = {each: _pieces(each) for each in sums}
    ends = [(body, end) for found in pieces.values() for _, body, *both in found for end in both]
    names: dict[tuple[Term, Term], Term] = {}

    def up_to(body: Term, end: Term) -> Term:
        gaps = [
            gap for other, each in ends if other == body and (gap := offset(end, each)) is not None
        ]
        count = max(gap for gap in gaps if gap <= LONGEST_WRITTEN_OUT)
        base = tidied(minus(end, number(count)))
        name = names.setdefault((body, base), sym(f"Σ_({len(names) + 1})"))
        terms = (
            substituted(body, {_PLACE: tidied(total((base, number(n + 1))))}) for n in range(count)
        )
        return total([name, *terms])

    def rule(node: Term) -> Term | None:
        if node not in pieces:
            return None if node.op not in BINDERS or node.op is Op.SUM else node
        parts = (
            times(f, minus(up_to(body, high), up_to(body, low)))
            for f, body, low, high in pieces[node]
        )
        return _written_out(node) or total(parts)

    return lambda term: term.rewrite(rule)


def sum_domains(relations: Sequence[Term], is_chosen: Callable[[Term], bool]) -> Iterator[Term]:
    """What a sum that goes by a name needs all the same: its ends in order, and a first term."""
    for node in (
        n for each in relations for n in each if n.op is Op.SUM and is_chosen(n) and _is_plain(n)
    ):
        body, index, low, high = node.args
        yield make(Op.GE, total((high, ONE)), low)
        if not body.has(Op.CALL):
            yield equation(first := substituted(body, {index: low}), first)


def _is_plain(node: Term) -> bool:
    return not node.args[0].has(*BINDERS) and INFINITY not in node


def _written_out(node: Term) -> Term | None:
    body, index, low, high = node.args
    count = offset(high, low)
    if count is None or not -1 <= count <= LONGEST_WRITTEN_OUT:
        return None
    return total(
        substituted(body, {index: tidied(total((low, number(n))))}) for n in range(count + 1)
    )


def _pieces(node: Term) -> list[tuple[Term, Term, Term, Term]]:
    """For each summand: its constant factor, the rest with its index shifted to stand alone, and the ends, the first left out."""
    index, low, high = node.args[1:]
    found = []
    for part, weight in linear_form(node.args[0]).items():
        factors = part.args if part.op is Op.MUL else (part,)
        constant = times(number(weight), *(each for each in factors if index not in each))
        body = times(*(each for each in factors if index in each))
        places = (
            n for n in body if n == index or (n.op is Op.ADD and linear_form(n).get(index) == 1)
        )
        shift = tidied(minus(next(places, index), index))
        shift = ZERO if index in shift else shift
        moved = substituted(body, {index: minus(_PLACE, shift)})
        tidy = upwards(moved, lambda each: tidied(each) if each.op is Op.ADD else each)
        found.append(
            (constant, tidy, tidied(minus(total((low, shift)), ONE)), tidied(total((high, shift))))
        )
    return found
