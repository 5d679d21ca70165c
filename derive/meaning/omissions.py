"""Units that an author leaves unwritten. No proof rests on such a reading; it only withholds blame."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction

from derive.notation import units
from derive.notation.doubts import Doubt
from derive.terms.numerals import is_value
from derive.terms.operators import TRIGONOMETRIC, Op
from derive.terms.term import ONE, PI, Term, free_symbols, make, number

_DEGREE = make(Op.DIV, PI, number(180))
_OF_ANGLES = TRIGONOMETRIC | {"sec", "csc"}
_TO_ANGLES = frozenset({"asin", "acos", "atan", "arg"})
_PURE_COEFFICIENTS = frozenset({"0", "1", "2", "4", "0.5"})
_CONVERSIONS = frozenset({"3.6", "24", "60", "100", "273", "273.15", "1000", "3600"})
_YEAR, _DAYS = Fraction(31_557_600), make(Op.MUL, number(365), Term(Op.UNIT, data="day"))
_A, _ARE = Term(Op.UNIT, data="a"), make(Op.DIV, Term(Op.UNIT, data="ha"), number(100))


def possible_omissions(relations: Sequence[Term]) -> set[Doubt]:
    numbers = {text for relation in relations for text in _bare_numbers(relation)}
    nodes = {node for relation in relations for node in relation if node.op in _TELLING}
    found = {doubt for doubt, is_possible, _ in _OMISSIONS if is_possible(numbers, nodes)}
    if any(map(_has_dimension, nodes)) and any(map(_is_a_numerical_law, relations)):
        found |= {Doubt.COEFFICIENTS, Doubt.CONVERSION}
    return found


def _is_a_numerical_law(relation: Term) -> bool:
    """In d = 80 t or v = 2 t the numbers have units, whatever they are."""
    formula = relation.args[-1]
    is_in_one_symbol = relation.op is Op.EQ and len(free_symbols(formula)) == 1
    return is_in_one_symbol and not formula.has(Op.UNIT, Op.CONST) and any(_bare_numbers(formula))


def with_omissions(relations: list[Term], choices: frozenset[Doubt]) -> list[Term]:
    for rule in (rule for doubt, _, rule in _OMISSIONS if doubt in choices):
        relations = [relation.rewrite(rule) for relation in relations]
    return relations


def _bare_numbers(term: Term) -> Iterator[str]:
    """Those with no unit, exponents and powers of ten aside."""
    if term.op is Op.NUM:
        yield term.data
    elif term.has(Op.NUM) and not (term.op is Op.QUANTITY and is_value(term)):
        for arg in term.args[:1] if term.op in (Op.POW, Op.ROOT, Op.QUANTITY) else term.args:
            yield from _bare_numbers(arg)


def _unit_of(node: Term) -> units.Unit | None:
    return units.unit(node.data) if node.op is Op.UNIT else None


def _is_degree(node: Term) -> bool:
    unit = _unit_of(node)
    return unit is not None and (unit.factor, unit.pi_power) == (Fraction(1, 180), 1)


def _has_dimension(node: Term) -> bool:
    unit = _unit_of(node)
    return unit is not None and bool(unit.dimension)


def _is_year(node: Term) -> bool:
    unit = _unit_of(node)
    return unit is not None and unit.factor == _YEAR


def _may_be_in_degrees(numbers: set[str], nodes: set[Term]) -> bool:
    has_angles = any(node.data in _OF_ANGLES | _TO_ANGLES or _is_degree(node) for node in nodes)
    return has_angles and any(
        Fraction(text) >= 5 for text in numbers if len(text) < 8 and "e" not in text
    )


def _in_degrees(node: Term) -> Term | None:
    if _is_degree(node):
        return ONE
    if node.op is not Op.FN or node.data not in _OF_ANGLES | _TO_ANGLES:
        return None
    inside = node.args[0].rewrite(_in_degrees)
    if node.data in _OF_ANGLES:
        return node.with_args((make(Op.MUL, inside, _DEGREE),))
    return make(Op.DIV, node.with_args((inside,)), _DEGREE)


_TELLING = (Op.FN, Op.UNIT)
_OMISSIONS: list[
    tuple[Doubt, Callable[[set[str], set[Term]], bool], Callable[[Term], Term | None]]
] = [
    (Doubt.DEGREES, _may_be_in_degrees, _in_degrees),
    (
        Doubt.PERCENT,
        lambda numbers, nodes: "100" in numbers and any(node.data == "%" for node in nodes),
        lambda node: ONE if node.data == "%" else None,
    ),
    (
        Doubt.COEFFICIENTS,
        lambda numbers, nodes: (
            bool(numbers - _PURE_COEFFICIENTS) and any(map(_has_dimension, nodes))
        ),
        lambda node: number(units.unit(node.data).factor) if _has_dimension(node) else None,
    ),
    (
        Doubt.CONVERSION,
        lambda numbers, nodes: bool(numbers & _CONVERSIONS) and any(map(_has_dimension, nodes)),
        lambda node: ONE if _has_dimension(node) else None,
    ),
    (
        Doubt.YEAR,
        lambda _, nodes: any(map(_is_year, nodes)),
        lambda node: _DAYS if _is_year(node) else None,
    ),
    (Doubt.ARE, lambda _, nodes: _A in nodes, lambda node: _ARE if node == _A else None),
]
