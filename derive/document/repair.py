"""A corrected form of a wrong step. Only one that is then proved is offered."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from itertools import islice

from derive.document.edits import Edit, edits
from derive.kernel.budget import Budget
from derive.kernel.judgement import Judgement
from derive.kernel.search.sieve import Sieve
from derive.meaning.numbers import read_back
from derive.meaning.settling import settle
from derive.terms.numerals import has_decimal, is_value, split_unit, written_value
from derive.terms.operators import INEQUALITIES, RELATIONS, Op
from derive.terms.term import TWO, ZERO, Term, free_symbols, joined, make, minus, number

Holds = Callable[[Term], bool]
_REVERSED = {Op.LT: Op.GT, Op.GT: Op.LT, Op.LE: Op.GE, Op.GE: Op.LE}
MOST_CANDIDATES = 700


@dataclass(frozen=True)
class Repair:
    claim: Term
    kind: str
    wrong: Term  # the part to underline
    side: int | None  # the side that changed; None for the whole relation
    small: bool = True  # one small edit, which is evidence that the author meant this


def small_repair(claim: Term, givens: Sequence[Term], holds: Holds) -> Repair | None:
    if claim.op in INEQUALITIES and holds(flipped := Term(_REVERSED[claim.op], claim.args)):
        return Repair(flipped, "direction", claim, None)
    if claim.op not in RELATIONS or claim.has(Op.PM, Op.MP) or sum(1 for _ in claim) > 400:
        return _in_options(claim, holds)
    others = [given for given in givens if given.op != Op.DEPENDS]
    candidates: dict[Term, tuple[Edit, int]] = {}
    for side in (1, 0):
        term, other = claim.args[side], claim.args[1 - side]
        if not (side == 0 and term.op in (Op.SYM, Op.VEC, Op.CALL) and claim.args[1].op != Op.SYM):
            for edit in edits(term, [other, *others])[
                : 40 if term.has(Op.INTEGRAL, Op.LIMIT, Op.SUM) else MOST_CANDIDATES
            ]:
                sides = (other, edit.result) if side else (edit.result, other)
                candidates.setdefault(Term(claim.op, sides), (edit, side))
    sieve = Sieve(settle(claim, givens), Budget(1.5))
    for candidate in islice(sieve.surviving(candidates), 12 if claim.op in INEQUALITIES else 3):
        if holds(candidate):
            edit, side = candidates[candidate]
            return Repair(candidate, edit.kind, edit.old, side)
    return None


def _in_options(claim: Term, holds: Holds) -> Repair | None:
    """A sign or a number in a set of solutions."""
    parts = list(claim.args) if claim.op == Op.OR else [claim] if claim.op in RELATIONS else []
    for position, part in enumerate(parts):
        for edit in edits(part.args[1], [])[:30] if part.op in RELATIONS else ():
            candidate = joined(
                Op.OR,
                [
                    *parts[:position],
                    Term(part.op, (part.args[0], edit.result)),
                    *parts[position + 1 :],
                ],
            )
            if holds(candidate):
                return Repair(candidate, edit.kind, edit.old, None)
    return None


def any_repair(
    claim: Term, givens: Sequence[Term], judgement: Judgement, holds: Holds
) -> Repair | None:
    """A correction that is worked out rather than found nearby."""
    return next(
        (repair for repair in _worked_out(claim, givens, judgement) if holds(repair.claim)), None
    )


def _worked_out(claim: Term, givens: Sequence[Term], judgement: Judgement) -> Iterator[Repair]:
    if claim.op in (Op.EQ, Op.APPROX) and not claim.has(Op.PM, Op.MP):
        left, right = claim.args
        sieve = Sieve(settle(make(Op.EQ, left, right), givens), Budget(0.29))
        if (
            (is_value(right) and left.op not in (Op.ADD, Op.MUL))
            or not free_symbols(claim)
            or right.has(Op.UNIT)
        ):
            yield from _recomputed(claim, sieve)
        gap = sieve.expanded(minus(left, right))
        if (
            gap is not None
            and gap.op != Op.ADD
            and sum(1 for _ in gap) < 14
            and free_symbols(right)
            and free_symbols(gap).keys() <= free_symbols(right).keys()
        ):
            summands = list(right.args) if right.op == Op.ADD else [right]
            squared = any(
                node.op == Op.POW and node.args[0].op == Op.ADD and node.args[1] == TWO
                for node in left
            )
            fixed = make(Op.ADD, summands[0], gap, *summands[1:])
            yield Repair(
                make(Op.EQ, left, fixed),
                "square of a sum" if squared else "missing term",
                right,
                1,
                small=False,
            )
        expanded = sieve.expanded(left)
        if (
            expanded is not None
            and free_symbols(right)
            and left.op in (Op.ADD, Op.MUL, Op.POW, Op.DIV, Op.NEG)
            and expanded != left
            and sum(1 for _ in expanded) < 60
        ):
            yield Repair(make(Op.EQ, left, expanded), "other", right, 1, small=False)
    if len(judgement.point) == 1 and claim.op in (Op.EQ, Op.OR):
        ((unknown, value),) = judgement.point.items()
        if value.lstrip("-").replace("/", "").isdigit():
            lost = make(Op.EQ, unknown, number(Fraction(value)))
            yield Repair(make(Op.OR, lost, claim), "lost root", claim, None, small=False)
    if claim.op == Op.EQ and claim.args[1] != ZERO:
        yield Repair(
            make(Op.EQ, claim.args[0], make(Op.PM, claim.args[1])),
            "lost root",
            claim.args[1],
            1,
            small=False,
        )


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
        small=False,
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
