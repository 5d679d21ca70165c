"""What authors leave unsaid: that i is imaginary, an angle in degrees, a unit or a rounding."""

from __future__ import annotations

from collections.abc import Iterator

from derive.meaning.numbers import is_numerical
from derive.notation import units
from derive.terms.numerals import has_decimal, written_value
from derive.terms.operators import Op
from derive.terms.term import (
    EULER,
    IMAGINARY,
    ZERO,
    Term,
    free_symbols,
    make,
    number,
    sym,
)

_DEGREES = ("°", "deg", "degrees", "%")
_DEGREE = Term(Op.UNIT, data="°")
_TRIGONOMETRIC = ("sin", "cos", "tan", "cot")


def without_units(term: Term, in_si: bool) -> Term:
    def strip(node: Term) -> Term | None:
        if node.op == Op.UNIT and units.unit(node.data).dimension:
            return number(units.unit(node.data).factor if in_si else 1)
        return None

    return term.rewrite(strip)


def _in_degrees(term: Term) -> Term:
    def mark(node: Term) -> Term | None:
        if (
            node.op == Op.FN
            and node.data in _TRIGONOMETRIC
            and not node.args[0].has(Op.SYM, Op.CONST, Op.UNIT)
        ):
            return node.with_args((make(Op.QUANTITY, node.args[0], _DEGREE),))
        return None

    return term.rewrite(mark)


def other_readings(
    claim: Term, givens: list[Term], defined: set[Term | None]
) -> Iterator[tuple[Term, list[Term]]]:
    """The same step with a letter, an angle or a unit understood the other way."""
    symbols = free_symbols(claim)
    for old, new in ((sym("i"), IMAGINARY), (sym("j"), IMAGINARY), (sym("e"), EULER)):
        if old in symbols and old not in defined:
            yield claim.replace({old: new}), [given.replace({old: new}) for given in givens]
    # The sign may be left out on one side; but in 1/2 = 0.5 %, it is a factor 100 that is.
    unscaled = not symbols and number(100) not in claim and not claim.args[0].has(Op.UNIT)
    signs = {node.data for node in claim}.intersection(_DEGREES) - ({"%"} if unscaled else set())
    if signs and not claim.has(Op.FN):
        yield claim.rewrite(lambda node: number(1) if node.data in _DEGREES else None), givens
    if (degrees := _in_degrees(claim)) != claim:
        yield degrees, list(map(_in_degrees, givens))
    if claim.op in (Op.EQ, Op.APPROX) and written_value(claim.args[1]):
        if claim.args[0].op == Op.FN and claim.args[0].data in ("asin", "acos", "atan"):
            yield (
                claim.with_args((claim.args[0], make(Op.QUANTITY, claim.args[1], _DEGREE))),
                givens,
            )
    terms = [claim, *givens]
    if any(term.has(Op.UNIT) for term in terms):
        numbers = [
            side
            for term in terms
            for node in term
            if node.op in (Op.EQ, Op.APPROX)
            for side in node.args
            if side.has(Op.NUM) and not free_symbols(side)
        ]
        mixed = any(
            node.op == Op.NUM and "." in node.data
            for side in claim.args
            if not side.has(Op.UNIT)
            for node in side
        )
        if mixed or any(
            not side.has(Op.UNIT) and side != ZERO for side in numbers
        ):  # units are left out somewhere
            for in_si in (True, False):
                yield (
                    without_units(claim, in_si),
                    [without_units(given, in_si) for given in givens],
                )
    if (
        claim.op == Op.EQ
        and not is_numerical(claim)
        and not any(map(free_symbols, claim.args[1:]))
        and any(map(has_decimal, terms))
    ):
        left, right = claim.args
        is_padded = right.data.endswith("0")  # ≈ would let 20 stand for 24
        measured = make(Op.EQ, left, make(Op.QUANTITY, right, number(1)))
        yield measured if is_padded else make(Op.APPROX, left, right), givens
    if (
        claim.op == Op.EQ
        and all(side.has(Op.PM, Op.MP) for side in claim.args)
        and claim.args[0].op != Op.SYM
    ):
        yield make(Op.EQ, claim.args[0], claim.args[1].rewrite(_other_sign)), givens


def _other_sign(node: Term) -> Term | None:
    return (
        Term(Op.MP if node.op == Op.PM else Op.PM, node.args)
        if node.op in (Op.PM, Op.MP) and not free_symbols(node)
        else None
    )
