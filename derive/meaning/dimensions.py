"""Dimensional analysis: every sum and every equation is a linear constraint on exponents."""

from __future__ import annotations

from fractions import Fraction

from derive.notation.units import unit
from derive.terms.operators import BINDERS, RELATIONS, Op
from derive.terms.term import Term, free_symbols, rational_value

# Exponents, by symbol whose dimension is unknown or by base unit. None fits any dimension.
Dimension = dict[Term, Fraction]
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


def constraints(relation: Term) -> list[tuple[Dimension, Dimension]]:
    """Pairs of dimensions that must be equal for the relation to be homogeneous."""
    found: list[tuple[Dimension, Dimension]] = []
    dimension_of(relation, found)
    return found


def dimension_of(term: Term, found: list[tuple[Dimension, Dimension]]) -> Dimension | None:
    op = term.op
    if op in (Op.SYM, Op.VEC):
        return {Term(op, data=term.data): Fraction(1)}
    if op == Op.UNIT:
        return {Term(Op.UNIT, data=k): Fraction(n) for k, n in unit(term.data).dimension.items()}
    if op in (Op.NUM, Op.CONST, Op.BASIS):
        return None if term.data in ("0", "inf") else {}
    parts = [dimension_of(arg, found) for arg in term.args]
    if op in RELATIONS:
        # A bare number against a quantity is a value in units that are left unsaid.
        bare = [not free_symbols(side) and not side.has(Op.UNIT) for side in term.args]
        return None if any(bare) else _agreed(parts, found)
    if op in (Op.ADD, Op.COLUMN, Op.NEG, Op.PM, Op.MP, Op.DIFFERENTIAL):
        return _agreed(parts, found)
    if op == Op.FN:
        if term.data in _SAME_AS_ARGUMENT:
            return _agreed(parts, found)
        if term.data in ("ln", "log", "log10", "sign", "arg"):  # ln V is written freely
            return {} if term.data in ("sign", "arg") else None
        return _agreed([{}, *parts], found)
    if op == Op.CALL or (op in BINDERS and op not in (Op.INTEGRAL, Op.PRODUCT)):
        return parts[0]
    first, second = (*parts, None, None)[:2]
    if op in (Op.POW, Op.ROOT):
        exponent = rational_value(term.args[1])
        if exponent is None or first is None or not exponent:
            _agreed([{}, second], found)
            return {} if first == {} else None
        return combine({}, first, exponent if op == Op.POW else 1 / exponent)
    if op in (Op.DERIV, Op.PARTIAL, Op.INTEGRAL, Op.ANTIDERIVATIVE, Op.DIV):
        if first is None or second is None:
            return None
        weight = (
            -int(term.args[2].data) if op == Op.DERIV else -1 if op in (Op.PARTIAL, Op.DIV) else 1
        )
        return combine(first, second, weight)
    if op in (Op.MUL, Op.CDOT, Op.TIMES, Op.CROSS, Op.QUANTITY):
        total: Dimension = {}
        for part in parts[op == Op.QUANTITY and first is None :]:
            if part is None:
                return None
            total = combine(total, part)
        return total
    return None


def _agreed(
    parts: list[Dimension | None], found: list[tuple[Dimension, Dimension]]
) -> Dimension | None:
    known = [part for part in parts if part is not None]
    found += [(known[0], part) for part in known[1:] if part != known[0]]
    return known[0] if known else None
