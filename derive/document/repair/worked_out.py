"""A correction that is worked out, where none lies nearby."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from decimal import Decimal
from fractions import Fraction

from derive.document.repair.repair import Repair
from derive.kernel.budget import Budget
from derive.kernel.judgement import Judgement
from derive.kernel.reasons import Reason
from derive.kernel.search.sieve import Sieve
from derive.meaning.numbers import read_back
from derive.meaning.settling import settle
from derive.terms.numerals import has_decimal, is_value, split_unit, written_value
from derive.terms.operators import CALCULUS, Op
from derive.terms.term import TWO, ZERO, Term, free_symbols, is_symbol, make, minus, number


def worked_out(claim: Term, givens: Sequence[Term], judgement: Judgement) -> Iterator[Repair]:
    """Candidates, which have yet to be proved."""
    if claim.op in (Op.EQ, Op.APPROX) and not claim.has(Op.PM, Op.MP):
        left, right = claim.args
        sieve = Sieve(settle(make(Op.EQ, left, right), givens), Budget(0.29))
        is_named = left.op in (Op.SYM, Op.CALL, Op.DERIV) or (
            left.op is Op.FN and is_symbol(left.args[0])
        )
        is_a_result = is_named and (is_value(right) or judgement.reason is Reason.OTHER_VALUE)
        lacks_its_unit = not right.has(Op.UNIT) and any(given.has(Op.UNIT) for given in givens)
        is_arithmetic = not (free_symbols(claim) or right.has(Op.BRACKET, Op.INTEGRAL))
        if (is_a_result and not lacks_its_unit) or is_arithmetic or right.has(Op.UNIT):
            yield from _recomputed(claim, sieve)
        if free_symbols(right):
            yield from _completed(left, right, sieve)
            yield from _expanded(left, right, sieve)
    yield from _with_lost_root(claim, judgement)


def _completed(left: Term, right: Term, sieve: Sieve) -> Iterator[Repair]:
    lost = sieve.expanded(minus(left, right))
    if lost is None or lost.op is Op.ADD or lost.size >= 14:
        return
    if free_symbols(lost).keys() <= free_symbols(right).keys():
        first, *rest = right.args if right.op is Op.ADD else [right]
        is_squared = any(
            n.op is Op.POW and n.args[0].op is Op.ADD and n.args[1] == TWO for n in left
        )
        kind = "square of a sum" if is_squared else "missing term"
        yield Repair(make(Op.EQ, left, make(Op.ADD, first, lost, *rest)), kind, right, 1)


def _expanded(left: Term, right: Term, sieve: Sieve) -> Iterator[Repair]:
    if left.op in (Op.ADD, Op.MUL, Op.POW, Op.DIV, Op.NEG) and not left.has(*CALCULUS):
        expanded = sieve.expanded(left)
        if expanded is not None and expanded != left and expanded.size < 60:
            yield Repair(make(Op.EQ, left, expanded), "other", right, 1)


def _with_lost_root(claim: Term, judgement: Judgement) -> Iterator[Repair]:
    """Only beside a solution that is right: with a wrong one, the advice would be absurd."""
    if judgement.reason is not Reason.LOST_SOLUTION or claim.op not in (Op.EQ, Op.OR):
        return
    if claim.op is Op.EQ and claim.args[1] != ZERO:
        yield Repair(
            make(Op.EQ, claim.args[0], make(Op.PM, claim.args[1])), "lost root", claim.args[1], 1
        )
    for unknown, value in judgement.point.items():
        if value.lstrip("-").replace("/", "").isdigit():
            lost = make(Op.EQ, unknown, number(Fraction(value)))
            yield Repair(make(Op.OR, lost, claim), "lost root", claim, None)


def _recomputed(claim: Term, sieve: Sieve) -> Iterator[Repair]:
    left, right = claim.args
    digits, unit = split_unit(right)
    text = sieve.number(make(Op.DIV, left, unit) if unit else left)
    if text is None or (value := read_back(text)) is None:
        return
    written = written_value(digits)
    if "." in text or "e" in text or unit or has_decimal(digits):
        result = _rounded(value)
    else:
        result = number(value)
    ratio = abs(value / written[0]) if written and written[0] and value else Fraction(1)
    tens = any(abs(ratio / Fraction(10) ** power - 1) < 0.02 for power in range(-30, 31) if power)
    kind = (
        "sign"
        if written and value * written[0] < 0 and abs(ratio - 1) < 0.02
        else "power of ten"
        if tens
        else "arithmetic"
    )
    yield Repair(
        Term(claim.op, (left, make(Op.QUANTITY, result, unit) if unit else result)),
        kind,
        right,
        1,
    )


def _rounded(value: Fraction) -> Term:
    """Three significant figures."""
    mantissa, exponent = f"{Decimal(abs(value.numerator)) / value.denominator:.2e}".split("e")
    if -3 < int(exponent) < 5:
        term = Term(Op.NUM, data=f"{Decimal(f'{mantissa}e{exponent}').normalize():f}")
    else:
        term = make(
            Op.TIMES, Term(Op.NUM, data=mantissa), make(Op.POW, number(10), number(int(exponent)))
        )
    return make(Op.NEG, term) if value < 0 else term
