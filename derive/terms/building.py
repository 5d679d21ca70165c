"""Terms put together by the program, and the little that it reads off them."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping
from fractions import Fraction
from math import prod

from derive.terms.operators import BINDERS, PRODUCTS, Op
from derive.terms.term import (
    ONE,
    ZERO,
    Term,
    free_symbols,
    joined,
    make,
    number,
    rational_value,
    sym,
)


def total(parts: Iterable[Term]) -> Term:
    return joined(Op.ADD, [each for each in parts if each != ZERO])


def times(*factors: Term) -> Term:
    """A zero hides the other factors, and so where they are undefined."""
    return ZERO if ZERO in factors else joined(Op.MUL, [each for each in factors if each != ONE])


def over(top: Term, bottom: Term) -> Term:
    return top if bottom == ONE else make(Op.DIV, top, bottom)


def negated(term: Term) -> Term:
    return term if term == ZERO else make(Op.NEG, term)


def unsigned(term: Term) -> Term:
    return term.args[0] if term.op is Op.NEG else term


def opposite(term: Term) -> Term:
    """Unlike `negated`, it takes a minus sign away if there is one."""
    return term.args[0] if term.op is Op.NEG else make(Op.NEG, term)


def raised(base: Term, exponent: int | Fraction) -> Term:
    if exponent in (0, 1):
        return base if exponent else ONE
    return make(Op.POW, base, number(exponent))


def equation(left: Term, right: Term = ZERO) -> Term:
    return make(Op.EQ, left, right)


TRUE = equation(ZERO)


def all_of(parts: Iterable[Term]) -> Term:
    return joined(Op.AND, list(dict.fromkeys(parts)) or [TRUE])


def basis(axis: str) -> Term:
    return Term(Op.BASIS, data=axis)


def tied(body: Term, variable: Term) -> Term:
    """To be differentiated. A body that did not show the variable would be taken to vary with it."""
    return body if variable in body else make(Op.ADD, body, make(Op.MUL, ZERO, variable))


def summands(term: Term) -> list[Term]:
    """Through brackets, each with its sign."""
    if term.op is Op.NEG and term.args[0].op in (Op.ADD, Op.NEG):
        inner = summands(term.args[0])
        return list(map(opposite, inner))
    if term.op is not Op.ADD:
        return [term]
    return [part for arg in term.args for part in summands(arg)]


def substituted(term: Term, values: Mapping[Term, Term]) -> Term:
    """With its free symbols replaced. A bound variable that would capture one is renamed."""

    def rule(node: Term) -> Term | None:
        if node.op not in BINDERS:
            return values.get(node)
        body, variable, *rest = node.args
        inner = {old: new for old, new in values.items() if old != variable and old in body}
        if any(variable in free_symbols(new) for new in inner.values()):
            inner[variable] = variable = sym(variable.data + "′")
        outer = (each.rewrite(rule) for each in rest)
        return node.with_args((substituted(body, inner), variable, *outer))

    return term.rewrite(rule)


def upwards(term: Term, rule: Callable[[Term], Term]) -> Term:
    """With the rule applied to every node, innermost first."""
    return rule(term.with_args(tuple(upwards(a, rule) for a in term.args)) if term.args else term)


Linear = dict[Term, Fraction]  # the coefficient of each part; that of ONE is the constant


def linear_form(term: Term) -> Linear:
    found: Linear = {}
    for part, weight in _weighted(term, Fraction(1)):
        found[part] = found.get(part, Fraction(0)) + weight
    return {part: weight for part, weight in found.items() if weight}


def _weighted(term: Term, weight: Fraction) -> Iterator[tuple[Term, Fraction]]:
    values = list(map(rational_value, term.args))
    others = [arg for arg, value in zip(term.args, values, strict=True) if value is None]
    if (value := rational_value(term)) is not None:
        yield ONE, weight * value
    elif term.op in (Op.ADD, Op.NEG):
        for arg in term.args:
            yield from _weighted(arg, weight if term.op is Op.ADD else -weight)
    elif term.op in PRODUCTS and len(others) <= 1:
        factor = prod(each for each in values if each is not None)
        yield from _weighted(joined(Op.MUL, others), weight * factor)
    elif term.op is Op.DIV and values[1]:
        yield from _weighted(term.args[0], weight / values[1])
    else:
        yield term, weight


def from_linear(form: Linear) -> Term:
    parts = sorted(form, key=lambda part: (part == ONE, repr(part)))
    sizes = (times(number(abs(form[part])), part) for part in parts)
    return total(s if form[p] > 0 else negated(s) for p, s in zip(parts, sizes, strict=True))


def tidied(term: Term) -> Term:
    """With like terms gathered, so that (n + 1) - 1 is n."""
    return from_linear(linear_form(term))
