"""What stands inside an expansion and cannot be expanded as it is: other remainders, and integrals."""

from __future__ import annotations

from collections.abc import Iterator
from math import factorial

from derive.meaning.approaches import Approach
from derive.terms.building import TRUE, over, raised, times, total
from derive.terms.operators import BINDERS, PRODUCTS, RATES, Op
from derive.terms.sorts import Undecidable
from derive.terms.term import (
    INFINITY,
    ZERO,
    Term,
    derivative,
    fn,
    make,
    minus,
    number,
    rational_value,
    sym,
)

Obligation = tuple[Term, list[Term]]  # a claim, and what may be supposed for it
_SMOOTH = frozenset({"sin", "cos", "exp", "sinh", "cosh", "atan"})
_ARITHMETIC = (Op.NUM, Op.SYM, Op.CONST, Op.ADD, Op.NEG, *PRODUCTS)


def with_bounded_unknowns(body: Term, approach: Approach) -> tuple[Term, list[Term]]:
    """Each O(g) as K g for any K, and each o(g) as K g over a logarithm, which no power outlasts."""
    unknowns: list[Term] = []

    def rule(node: Term) -> Term | None:
        if node.op in (*RATES, *BINDERS) and node.has(Op.ORDER):
            raise Undecidable("a remainder under a derivative or an integral")
        inner = (
            node.args[1:]
            if node.op is Op.DIV
            else node.args[:1]
            if node.op in (Op.POW, Op.ROOT, Op.FN)
            else ()
        )
        is_a_whole_power = node.op is Op.POW and node.args[1].op is Op.NUM
        if any(map(_may_vanish, inner)) and not is_a_whole_power and node.data not in _SMOOTH:
            raise Undecidable("a remainder that is divided by")
        if node.op is not Op.ORDER:
            return None
        if node.data == "o" and any(each.data in ("ln", "log", "log10") for each in body):
            raise Undecidable("a remainder beside logarithms")
        unknowns.append(sym(f"K_({len(unknowns) + 1})"))
        bound = times(unknowns[-1], node.args[0])
        return over(bound, fn("ln", fn("abs", approach.gauge))) if node.data == "o" else bound

    return body.rewrite(rule), unknowns


def _may_vanish(term: Term) -> bool:
    """Whether a remainder is a factor of it."""
    is_a_product = term.op in (Op.NEG, Op.DIV, Op.POW, *PRODUCTS)
    return term.op is Op.ORDER or (is_a_product and any(map(_may_vanish, term.args)))


def under_integrals(body: Term, approach: Approach, depth: int) -> tuple[Term, list[Obligation]]:
    """Each integral of the small quantity between fixed ends as its Taylor polynomial, and a bounded rest."""
    small, obligations = approach.variable, list[Obligation]()

    def rule(node: Term) -> Term | None:
        is_fixed = node.op is Op.INTEGRAL and not any(
            small in e or INFINITY in e for e in node.args[1:]
        )
        if not is_fixed or small not in node.args[0] or approach.point != ZERO:
            return None
        integrand, variable, low, high = node.args
        inside = [make(Op.LE, times(minus(variable, low), minus(variable, high)), ZERO)]
        claims = [each.replace({small: ZERO}) for each in _smoothness(integrand)] or [TRUE]
        obligations.extend((each, inside) for each in claims)
        rates = (derivative(integrand, small, n) if n else integrand for n in range(depth + 1))
        coefficients = (
            node.with_args((make(Op.AT, each, small, ZERO), variable, low, high)) for each in rates
        )
        terms = [
            over(times(c, raised(small, n)), number(factorial(n)))
            for n, c in enumerate(coefficients)
        ]
        return total([*terms, times(sym(f"K̃_{len(obligations)}"), raised(small, depth + 1))])

    return body.rewrite(rule), obligations


def _smoothness(integrand: Term) -> Iterator[Term]:
    """If these hold on the closed interval, it is smooth around it."""
    for node in integrand:
        exponent = rational_value(node.args[1]) if node.op is Op.POW else None
        is_whole = exponent is not None and exponent.denominator == 1
        if node.op is Op.DIV or (exponent is not None and is_whole and exponent < 0):
            yield make(Op.GT, raised(node.args[node.op is Op.DIV], 2), ZERO)
        elif node.op is Op.ROOT or (node.op is Op.POW and not is_whole) or node.data == "ln":
            yield make(Op.GT, node.args[0], ZERO)
        elif not (
            node.op in _ARITHMETIC or is_whole or (node.op is Op.FN and node.data in _SMOOTH)
        ):
            raise Undecidable("an integrand that may not be smooth")
