"""The shapes that the misconceptions look for."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import TypeAlias

from derive.terms.operators import PRODUCTS, Op
from derive.terms.term import Term, joined, make

Rewrite: TypeAlias = Callable[[Term], Iterator[Term]]


def summands(term: Term) -> list[Term]:
    """Empty unless it is a sum."""
    return list(term.args) if term.op is Op.ADD else []


def factors(term: Term) -> list[Term]:
    return [each for arg in term.args for each in factors(arg)] if term.op in PRODUCTS else [term]


def total(parts: Iterable[Term]) -> Term:
    return joined(Op.ADD, list(parts))


def product(parts: Iterable[Term]) -> Term:
    return joined(Op.MUL, list(parts))


def termwise(change: Callable[[Term], Term], whole: Term) -> Term:
    """The change applied to each term, which keeps its sign."""
    parts = summands(whole) or [whole]
    return total(
        make(Op.NEG, change(each.args[0])) if each.op is Op.NEG else change(each) for each in parts
    )


def is_function(term: Term, *names: str) -> bool:
    return term.op is Op.FN and term.data in names


def each_with_the_rest(parts: Sequence[Term]) -> Iterator[tuple[Term, list[Term]]]:
    return ((part, [*parts[:place], *parts[place + 1 :]]) for place, part in enumerate(parts))
