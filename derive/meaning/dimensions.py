"""Dimensional analysis: every sum and every equation is a linear constraint on exponents."""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction

from derive.notation.units import unit
from derive.terms.operators import PRODUCTS, RELATIONS, Op
from derive.terms.term import Term, free_symbols, is_symbol, rational_value

# Exponents, by symbol whose dimension is unknown or by base unit. None fits any dimension.
Dimension = dict[Term, Fraction]
Parts = list[Dimension | None]
Constraints = list[tuple[Dimension, Dimension]]  # pairs that must be equal
_OF_PURE_NUMBERS = frozenset(
    "sin cos tan cot sec csc sinh cosh tanh coth sech csch asin acos atan asinh acosh atanh "
    "exp erf factorial binomial".split()
)
_SAME_AS_ARGUMENT = frozenset({"abs", "norm", "re", "im", "conj", "max", "min"})


def combine(left: Dimension, right: Dimension, weight: Fraction | int = 1) -> Dimension:
    result = dict(left)
    for key, exponent in right.items():
        result[key] = result.get(key, Fraction(0)) + weight * exponent
        if not result[key]:
            del result[key]
    return result


class Dimensions:
    """What the accepted relations say about the dimensions of the symbols."""

    def __init__(self) -> None:
        self.solved: dict[Term, Dimension] = {}

    def copy(self) -> Dimensions:
        twin = Dimensions()
        twin.solved = dict(self.solved)
        return twin

    def reduced(self, dimension: Dimension) -> Dimension:
        while key := next((key for key in dimension if key in self.solved), None):
            rest = {other: power for other, power in dimension.items() if other != key}
            dimension = combine(rest, self.solved[key], dimension[key])
        return dimension

    def is_pure(self, symbol: Term) -> bool:
        return not self.reduced({symbol: Fraction(1)})

    def lacks_a_unit(self, link: Term) -> bool:
        """Whether it compares a bare number with what has a dimension, as x = 2 does after x = 2 m."""
        if link.op not in RELATIONS:
            return False
        for bare, other in (link.args, link.args[::-1]):
            if _is_bare(bare) and rational_value(bare) != 0:
                dimension = self.reduced(dimension_of(other, []) or {})
                return any(key.op is Op.UNIT for key in dimension)
        return False

    def accept(self, relation: Term) -> tuple[Dimension, Dimension] | None:
        """Add the relation's constraints. Returns two dimensions that it cannot reconcile."""
        for left, right in constraints(relation):
            gap = self.reduced(combine(left, right, -1))
            unknown = next((key for key in gap if key.op != Op.UNIT), None)
            if unknown is not None:
                weight = -1 / gap.pop(unknown)
                self.solved[unknown] = combine({}, gap, weight)
            elif gap:
                return self.reduced(left), self.reduced(right)
        return None


def written(dimension: Dimension) -> str:
    parts = [key.data + ("" if n == 1 else f"^{n}") for key, n in dimension.items()]
    return "·".join(parts) or "1"


def constraints(relation: Term) -> Constraints:
    """Pairs of dimensions that must be equal for the relation to be homogeneous."""
    found: Constraints = []
    dimension_of(relation, found)
    return found


def dimension_of(term: Term, found: Constraints) -> Dimension | None:
    """What the term needs in order to be homogeneous is added to `found`."""
    if is_symbol(term):
        return {Term(term.op, data=term.data): Fraction(1)}
    if term.op is Op.UNIT:
        return {Term(Op.UNIT, data=k): Fraction(n) for k, n in unit(term.data).dimension.items()}
    if term.op in (Op.NUM, Op.CONST, Op.BASIS):
        return None if term.data in ("0", "inf") else {}
    parts = [dimension_of(arg, found) for arg in term.args]
    rule = _RULES.get(term.op)
    return rule(term, parts, found) if rule else None


def _is_bare(side: Term) -> bool:
    return not free_symbols(side) and not side.has(Op.UNIT)


def _of_relation(term: Term, parts: Parts, found: Constraints) -> Dimension | None:
    """A bare number against a quantity is a value in units that are left unsaid."""
    return None if any(map(_is_bare, term.args)) else _agreed(parts, found)


def _of_sum(_: Term, parts: Parts, found: Constraints) -> Dimension | None:
    return _agreed(parts, found)


def _of_function(term: Term, parts: Parts, found: Constraints) -> Dimension | None:
    if term.data in _SAME_AS_ARGUMENT:
        return _agreed(parts, found)
    if term.data in ("sign", "arg"):
        return {}
    return (
        _agreed([{}, *parts], found) if term.data in _OF_PURE_NUMBERS else None
    )  # ln V is written freely


def _of_body(_: Term, parts: Parts, __: Constraints) -> Dimension | None:
    return parts[0]


def _of_power(term: Term, parts: Parts, found: Constraints) -> Dimension | None:
    (base, raised), exponent = parts, rational_value(term.args[1])
    if base is None or not exponent:
        _agreed([{}, raised], found)
        return {} if base == {} else None
    return combine({}, base, exponent if term.op is Op.POW else 1 / exponent)


def _of_rate(term: Term, parts: Parts, _: Constraints) -> Dimension | None:
    """Of a quotient, a derivative or an integral."""
    if parts[0] is None or parts[1] is None:
        return None
    order = int(term.args[2].data) if term.op is Op.DERIV else 1
    return combine(parts[0], parts[1], 1 if term.op in (Op.INTEGRAL, Op.ANTIDERIVATIVE) else -order)


def _of_product(term: Term, parts: Parts, _: Constraints) -> Dimension | None:
    is_zero_with_a_unit = term.op is Op.QUANTITY and parts[0] is None
    total: Dimension = {}
    for part in parts[is_zero_with_a_unit:]:
        if part is None:
            return None
        total = combine(total, part)
    return total


def _agreed(parts: list[Dimension | None], found: Constraints) -> Dimension | None:
    known = [part for part in parts if part is not None]
    found += [(known[0], part) for part in known[1:] if part != known[0]]
    return known[0] if known else None


_RULES: dict[Op, Callable[[Term, Parts, Constraints], Dimension | None]] = {
    Op.FN: _of_function,
    **dict.fromkeys(RELATIONS, _of_relation),
    **dict.fromkeys((Op.ADD, Op.COLUMN, Op.NEG, Op.PM, Op.MP, Op.DIFFERENTIAL), _of_sum),
    **dict.fromkeys((Op.CALL, Op.BRACKET, Op.SUM, Op.LIMIT, Op.AT), _of_body),
    **dict.fromkeys((Op.POW, Op.ROOT), _of_power),
    **dict.fromkeys((Op.DIV, Op.DERIV, Op.PARTIAL, Op.INTEGRAL, Op.ANTIDERIVATIVE), _of_rate),
    **dict.fromkeys((*PRODUCTS, Op.CROSS, Op.QUANTITY), _of_product),
}
