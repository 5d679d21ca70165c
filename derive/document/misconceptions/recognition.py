"""Which misconception, if any, gives a wrong step."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import chain, islice

from derive.document.attempts import Attempt
from derive.document.misconceptions.algebra import ALGEBRA
from derive.document.misconceptions.calculus import CALCULUS_SLIPS
from derive.document.misconceptions.equations import EQUATIONS
from derive.document.model.model import Model, Truth
from derive.terms.numerals import has_decimal, is_value
from derive.terms.operators import INEQUALITIES, PRODUCTS, RELATIONS, Op
from derive.terms.term import (
    ZERO,
    Term,
    derivative,
    free_symbols,
    function_of,
    is_symbol,
    make,
    sym,
)

MOST_REWRITINGS, LARGEST = 60, 120
_OF_EXPRESSIONS = ALGEBRA | CALCULUS_SLIPS
LOST_SOLUTIONS = ("lost root", "divided by the unknown")
_OFF_BY_A_FACTOR = frozenset(
    {
        "cross term",
        "chain rule",
        "inner factor",
        "factor not raised",
        "partly squared",
        "power not divided",
        "factor not distributed",
    }
)
NAMES = (
    *_OF_EXPRESSIONS,
    *EQUATIONS,
    "inequality not reversed",
    "running equals",
    *LOST_SOLUTIONS,
    "unit not converted",
    "wrong unit",
    "degrees for radians",
)


def misconception_in(attempt: Attempt) -> str | None:
    claim = attempt.claim
    if (
        claim.op not in (*RELATIONS, Op.OR)
        or sum(1 for term in (claim, *attempt.terms) for _ in term) > LARGEST
    ):
        return None
    found = chain(
        _in_a_rewriting(attempt),
        _in_a_deduction(attempt)
        if [fact.term for fact in attempt.facts[:1]] == attempt.terms[:2] != []
        else (),
    )
    return next(found, None)


def _rewritings(term: Term) -> Iterator[tuple[str, Term]]:
    nodes = [node for node in dict.fromkeys(term) if node.args]
    found = (
        (name, node, wrong)
        for name, rewrite in _OF_EXPRESSIONS.items()
        for node in nodes
        for wrong in rewrite(node)
    )
    return (
        (name, term.replace({node: wrong})) for name, node, wrong in islice(found, MOST_REWRITINGS)
    )


def _in_a_rewriting(attempt: Attempt) -> Iterator[str]:
    """The right side is what comes of the left."""
    claim = attempt.claim
    if claim.op not in (Op.EQ, Op.APPROX):
        return
    left, right = claim.args
    start = None if free_symbols(claim) else _first_operand(right)
    if start and attempt.of(make(Op.EQ, left, start)).seems_true:
        yield "running equals"
    right = (
        right.replace({sym("C"): ZERO, sym("c"): ZERO}) if left.op is Op.ANTIDERIVATIVE else right
    )
    is_rounded = is_value(right) and has_decimal(right)
    for name, wrong in _rewritings(_spelled_out(left, attempt)):
        truth = attempt.of(claim.with_args((wrong, right))).truth
        if truth is Truth.TRUE or (is_rounded and truth is Truth.NEAR):
            yield name


def _first_operand(term: Term) -> Term | None:
    """The 7 of 7 × 2 + 1."""
    if term.op not in (Op.ADD, Op.DIV, *PRODUCTS) or is_value(term):
        return None
    return _first_operand(term.args[0]) or term.args[0]


def _spelled_out(side: Term, attempt: Attempt) -> Term:
    """f′(x) as the derivative of the formula for f."""
    rate = side.args[0] if side.op is Op.CALL else side
    formulas = (
        f.term.args[1]
        for f in attempt.facts
        if f.subject == function_of(side) and f.term.op is Op.EQ
    )
    formula = next(formulas, None) if rate.op is Op.DERIV else None
    return derivative(formula, rate.args[1], int(rate.args[2].data)) if formula else side


def _in_a_deduction(attempt: Attempt) -> Iterator[str]:
    """The claim follows from what comes of the line before."""
    claim, (before,) = attempt.claim, attempt.terms
    if before.op not in RELATIONS or claim.has(Op.PM):  # one of two roots matches by chance
        return
    if claim.op in INEQUALITIES and before.op in INEQUALITIES:
        claim, before = Term(Op.EQ, claim.args), Term(Op.EQ, before.args)
        is_linear = not (
            before.has(Op.POW)
            or any(n.op is Op.MUL and all(map(free_symbols, n.args)) for n in before)
        )
        if is_linear and _follows(claim, before, attempt):
            yield "inequality not reversed"
    if _follows(claim, before, attempt):
        yield from _lost(attempt)
        return
    keeps_its_subject = is_symbol(claim.args[0]) and claim.args[0] == before.args[0]
    is_one_move = not (keeps_its_subject or _is_factorised(claim))
    moves = [
        (name, wrong)
        for name, rewrite in EQUATIONS.items()
        for wrong in rewrite(before)
        if is_one_move
    ]
    keeps_a_side = not set(claim.args).isdisjoint(before.args)
    for name, wrong in (
        chain(_rewritings(before), moves) if keeps_a_side else chain(moves, _rewritings(before))
    ):
        if _follows(claim, wrong, attempt):
            yield name


def _is_factorised(equation: Term) -> bool:
    left = equation.args[0]
    brackets = sum(each.op is Op.ADD for each in left.args) if left.op in PRODUCTS else 0
    return brackets > 1 and equation.args[-1] == ZERO


def _lost(attempt: Attempt) -> Iterator[str]:
    if attempt.claim.op is Op.EQ and len(attempt.symbols) == 1:
        (lost,) = attempt.judgement.point.values() or [""]
        if lost == "0" or lost.startswith("-"):
            yield "divided by the unknown" if lost == "0" else "lost root"


def _follows(claim: Term, before: Term, attempt: Attempt) -> bool:
    habits = attempt.scope.habits
    is_equivalent = Model(before, [claim], habits).truth is Truth.TRUE
    return is_equivalent and Model(before, [], habits).truth is not Truth.TRUE


def undoes(kind: str, misconception: str) -> bool:
    """Whether that kind of correction goes with the lesson, and does not merely land on the right value."""
    is_off_by_a_factor = misconception in _OFF_BY_A_FACTOR and kind in (
        "factor",
        "number",
        "chain rule",
        "missing factor",
    )
    return is_off_by_a_factor or kind not in (
        "factor",
        "number",
        "missing term",
        "extra term",
        "missing factor",
        "letter",
    )
