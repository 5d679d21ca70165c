"""What authors leave unsaid: that i is imaginary, an angle in degrees, a unit or a rounding."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping
from fractions import Fraction
from math import prod
from typing import TypeAlias

from derive.meaning.numbers import is_numerical
from derive.notation import units
from derive.terms.numerals import has_decimal, is_value, written_value
from derive.terms.operators import PRODUCTS, TRIGONOMETRIC, Op
from derive.terms.term import (
    EULER,
    IMAGINARY,
    ONE,
    PI,
    TWO,
    ZERO,
    Term,
    fn,
    free_symbols,
    is_symbol,
    joined,
    make,
    minus,
    number,
    rational_value,
    sym,
    with_sign_chosen,
)

DEGREES = ("°", "deg", "degrees")
TURNS = frozenset(map(sym, "kn"))
_PURE_UNITS = (*DEGREES, "%")
# The units that call for a system other than SI, and its bases in kilograms, metres and seconds.
_SYSTEMS = {
    ("mol", "mmol", "L", "mL", "cL"): {"kg": Fraction(1, 1000), "m": Fraction(1, 10)},
    ("min", "h"): {
        "kg": Fraction(3600**3, 1000),
        "m": Fraction(1000),
        "s": Fraction(3600),
    },  # km and kW
}
_DEGREE = Term(Op.UNIT, data="°")
_BARE_UNITS = [(sym(name),) for name in "NJWV"]


def without_units(term: Term, in_si: bool) -> Term:
    def strip(node: Term) -> Term | None:
        if node.op is Op.FN and node.args[0].op is Op.QUANTITY and node.args[0].args[1] == _DEGREE:
            return node.with_args((_in_radians(node.args[0]),))
        if in_si and node.op is Op.QUANTITY and node.args[1] == _DEGREE:
            return _in_radians(node)
        if node.op == Op.UNIT and units.unit(node.data).dimension:
            return number(units.unit(node.data).factor if in_si else 1)
        return None

    return term.rewrite(strip)


def _in_the_system(term: Term, bases: Mapping[str, Fraction]) -> Term:
    def strip(node: Term) -> Term | None:
        unit = units.unit(node.data) if node.op is Op.UNIT else None
        if unit is None or not unit.dimension:
            return None
        sizes = (size ** int(unit.dimension.get(base, 0)) for base, size in bases.items())
        return number(unit.factor / prod(sizes))

    return term.rewrite(strip)


def _in_radians(angle: Term) -> Term:
    return make(Op.DIV, make(Op.MUL, angle.args[0], PI), number(180))


def _in_degrees(term: Term) -> Term:
    def mark(node: Term) -> Term | None:
        if (
            node.op == Op.FN
            and node.data in TRIGONOMETRIC
            and not node.args[0].has(Op.SYM, Op.CONST, Op.UNIT)
        ):
            return node.with_args((make(Op.QUANTITY, node.args[0], _DEGREE),))
        return None

    return term.rewrite(mark)


Variant: TypeAlias = tuple[Term, list[Term]]  # a claim and its givens


def other_readings(
    claim: Term, givens: list[Term], defined: Collection[Term | None]
) -> Iterator[Variant]:
    """The same step with a letter, an angle or a unit understood the other way."""
    symbols = free_symbols(claim)
    for old, new in ((sym("i"), IMAGINARY), (sym("j"), IMAGINARY), (sym("e"), EULER)):
        if old in symbols and old not in defined:
            yield claim.replace({old: new}), [given.replace({old: new}) for given in givens]
    if claim.has(Op.ROOT) and (imaginary := claim.rewrite(_root_of_a_negative)) != claim:
        yield imaginary, givens
    if claim.has(Op.UNIT, Op.FN) or any(each.has(Op.FN) for each in givens):
        yield from _with_angles_otherwise(claim, givens)
    if any(term.has(Op.UNIT) for term in (claim, *givens)) and _leaves_units_out(claim, givens):
        yield from _with_bare_numbers(claim, givens)
    if periodic := as_periodic(claim, givens):
        yield periodic, givens
    if claim.op is Op.EQ:
        yield from ((each, givens) for each in _loosened(claim, givens))


def _all_in_degrees(claim: Term, givens: list[Term]) -> Variant:
    return _in_degrees(claim), list(map(_in_degrees, givens))


def _with_bare_numbers(claim: Term, givens: list[Term]) -> Iterator[Variant]:
    """In SI units, in the units as written, or in another system that the data suggest."""
    degrees = _all_in_degrees(claim, givens)
    for form, facts in [(claim, givens)] + [degrees] * (degrees != (claim, givens)):
        for in_si in (True, False):
            yield without_units(form, in_si), [without_units(each, in_si) for each in facts]
    written = {node.data for each in givens for node in each if node.op is Op.UNIT}
    if turns := {Term(Op.UNIT, data=name): ONE for name in written & {"tr", "tour", "rev"}}:
        yield (
            without_units(claim, True),
            [without_units(each.replace(turns), True) for each in givens],
        )
    for bases in (bases for names, bases in _SYSTEMS.items() if written.intersection(names)):
        yield _in_the_system(claim, bases), [_in_the_system(each, bases) for each in givens]


def _root_of_a_negative(node: Term) -> Term | None:
    if (
        node.op is Op.ROOT
        and node.args[1] == TWO
        and (rational_value(node.args[0]) or 0) < 0
        and node.args[0].op is Op.NEG
    ):
        return make(Op.MUL, IMAGINARY, make(Op.ROOT, node.args[0].args[0], TWO))
    return None


def _with_angles_otherwise(claim: Term, givens: list[Term]) -> Iterator[Variant]:
    # The sign may be left out on one side; but in 1/2 = 0.5 %, it is a factor 100 that is.
    is_unscaled = (
        not free_symbols(claim) and number(100) not in claim and not claim.args[0].has(Op.UNIT)
    )
    signs = {node.data for node in claim}.intersection(DEGREES if is_unscaled else _PURE_UNITS)
    if signs and not claim.has(Op.FN):
        yield claim.rewrite(lambda node: ONE if node.data in _PURE_UNITS else None), givens
    if (degrees := _all_in_degrees(claim, givens)) != (claim, givens):
        yield degrees
    left, right = claim.args[0], claim.args[-1]
    is_an_angle = left.op is Op.FN and left.data in ("asin", "acos", "atan")
    if claim.op in (Op.EQ, Op.APPROX) and is_an_angle and written_value(right):
        yield claim.with_args((left, make(Op.QUANTITY, right, _DEGREE))), givens


def _leaves_units_out(claim: Term, givens: list[Term]) -> bool:
    links = (node for term in (claim, *givens) for node in term if node.op in (Op.EQ, Op.APPROX))
    numbers = (
        side for link in links for side in link.args if side.has(Op.NUM) and not free_symbols(side)
    )
    is_mixed = any(has_decimal(side) and not side.has(Op.UNIT) for side in claim.args)
    return is_mixed or any(not has_a_unit(side) and side != ZERO for side in numbers)


def _loosened(claim: Term, givens: list[Term]) -> Iterator[Term]:
    """A whole number may be a rounding of decimal data, and two ± need not go together."""
    left, right = claim.args
    ends_on_a_unit = (
        right.op is Op.MUL and right.args[1:] in _BARE_UNITS and is_value(right.args[0])
    )
    if ends_on_a_unit and not (givens or free_symbols(left)):
        yield make(Op.EQ, left, make(Op.QUANTITY, right.args[0], ONE))
    if (
        not free_symbols(right)
        and (any(map(has_decimal, (claim, *givens))) or _rounds_an_irrational(right, givens))
        and not is_numerical(claim)
    ):
        is_padded = right.data.endswith("0")  # ≈ would let 20 stand for 24
        yield (
            make(Op.EQ, left, make(Op.QUANTITY, right, ONE))
            if is_padded
            else make(Op.APPROX, left, right)
        )
    if all(side.has(Op.PM, Op.MP) for side in claim.args) and left.op is not Op.SYM:
        yield make(Op.EQ, left, right.rewrite(_other_sign))


def _rounds_an_irrational(value: Term, givens: list[Term]) -> bool:
    """V = 138 after V = 44π. With one digit, it is more likely meant exactly."""
    is_long = value.op is Op.NUM and len(value.data.rstrip("0")) > 1
    return is_long and any(PI in each or each.has(Op.ROOT, Op.FN) for each in givens)


def _other_sign(node: Term) -> Term | None:
    return (
        Term(Op.MP if node.op == Op.PM else Op.PM, node.args)
        if node.op in (Op.PM, Op.MP) and not free_symbols(node)
        else None
    )


def as_periodic(claim: Term, givens: list[Term]) -> Term | None:
    """x = a + kP for some whole k says exactly that sin(π(x - a)/P) = 0."""
    turns = free_symbols(claim).keys() & TURNS
    if len(turns) != 1 or not givens or any(turns & free_symbols(given).keys() for given in givens):
        return None
    (turn,), sines = turns, []
    for option in claim.args if claim.op is Op.OR else [claim]:
        if option.op is not Op.EQ or option.args[1].op is not Op.ADD or turn in option.args[0]:
            return None
        left, (*start, multiple) = option.args[0], option.args[1].args
        if not _is_a_multiple(multiple, turn) or any(turn in each for each in start):
            return None
        offset = minus(left, joined(Op.ADD, start))
        phase = make(Op.DIV, make(Op.MUL, PI, offset), multiple.replace({turn: ONE}))
        signs = (True, False) if phase.has(Op.PM) else (True,)
        sines += [fn("sin", with_sign_chosen(phase, upper)) for upper in signs]
    return make(Op.EQ, joined(Op.MUL, sines), ZERO)


def _is_a_multiple(term: Term, turn: Term) -> bool:
    top = term.args[0] if term.op is Op.DIV else term
    is_once = sum(node == turn for node in term) == 1
    return is_once and top.op in PRODUCTS and turn in top.args and len(free_symbols(term)) == 1


def with_decimal_logs(term: Term) -> Term:
    return term.rewrite(
        lambda node: (
            fn("log", *node.args, number(10)) if node.op is Op.FN and node.data == "ln" else None
        )
    )


def least_residue(relation: Term) -> Term:
    """One solution of x ≡ c (mod m), which is enough for a counterexample."""
    remainder = relation.args[0]
    if relation.args[1:] == (ZERO,) and remainder.op is Op.FN and remainder.data == "mod":
        difference, modulus = remainder.args
        if (
            difference.op is Op.ADD
            and is_symbol(difference.args[0])
            and len(free_symbols(relation)) == 1
        ):
            rest = make(Op.NEG, joined(Op.ADD, list(difference.args[1:])))
            return make(Op.EQ, difference.args[0], fn("mod", rest, modulus))
    return relation


def has_a_unit(term: Term) -> bool:
    """Other than that of an angle in a function."""
    return term.has(Op.UNIT) and term.rewrite(lambda node: ZERO if node.op is Op.FN else None).has(
        Op.UNIT
    )
