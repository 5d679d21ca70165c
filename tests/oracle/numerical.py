"""Numerical results, and the rule for them stated afresh from the manual."""

from dataclasses import dataclass
from decimal import ROUND_DOWN, ROUND_HALF_UP, Decimal
from fractions import Fraction
from itertools import product

from derive.meaning.reference.evaluator import Evaluator
from derive.meaning.reference.outcomes import Work
from derive.meaning.reference.point import Point
from derive.meaning.scope import Scope
from derive.terms.operators import Op
from derive.terms.term import Term, make, number
from oracle.patterns import filled, is_hole, pattern

# The size of each unit in SI, written here so that the product's table is tested too.
SIZES = {
    "m": 1, "km": 1000, "cm": Fraction(1, 100), "mm": Fraction(1, 1000), "s": 1, "min": 60,
    "ms": Fraction(1, 1000), "kg": 1, "mg": Fraction(1, 10**6), "N": 1, "kN": 1000, "J": 1, "kJ": 1000,
}  # fmt: skip
KINDS = {
    "length": "m; km; cm; mm", "time": "s; min; ms", "mass": "kg; mg", "force": "N; kN",
    "energy": "J; kJ", "speed": "m/s; km/min; cm/s", "area": "m**2; cm**2", "pure": "",
}  # fmt: skip
# A formula, the kinds of its data, and the kind of its result.
FORMULAS = [
    *((shape, "pure pure", "pure") for shape in ("A*B", "A/B", "A + B", "sqrt(A)", "A**2", "pi*A")),
    *((shape, "pure pure", "pure") for shape in ("ln(1 + A)*B", "atan(A/B)", "A/(A + B)")),
    *(("A", kind, kind) for kind in ("length", "time", "speed", "area", "energy")),
    ("A + B", "length length", "length"),
    ("A/B", "length time", "speed"),
    ("A*B", "force length", "energy"),
    ("A*B**2/2", "mass speed", "energy"),
    ("pi*A**2", "length", "area"),
    ("sqrt(A)", "area", "length"),
]


@dataclass(frozen=True)
class Result:
    claim: Term
    allowed: frozenset[str]  # the statuses that the rule leaves open


def _unit(dice, kind):
    if not KINDS[kind]:
        return None
    shape = pattern(dice.choice(KINDS[kind].split(";")))
    return shape.rewrite(lambda node: Term(Op.UNIT, data=node.data) if node.op is Op.SYM else None)


def _quantity(digits, unit):
    value = Term(Op.NUM, data=digits)
    return make(Op.QUANTITY, value, unit) if unit else value


def _value(term):
    plain = term.rewrite(lambda node: number(SIZES[node.data]) if node.op is Op.UNIT else None)
    return Fraction(
        str(Evaluator(Point(Scope(), {}), Work(1000)).number(plain).value)
    ).limit_denominator(10**60)


def _last_digit(digits):
    return Fraction(10) ** Decimal(digits).as_tuple().exponent


def _written(dice, exact):
    """The value rounded, cut short or spoilt, to a few significant digits."""
    error = dice.choice([0, 0, 0, 0, 0.004, -0.008, 0.02, -0.04, 0.3, 9])
    value = Decimal(exact.numerator) / exact.denominator * Decimal(1 + error)
    last = Decimal(1).scaleb(value.adjusted() - dice.choice([0, 1, 1, 2, 2, 3]))
    rounded = value.quantize(last, dice.choice([ROUND_HALF_UP, ROUND_HALF_UP, ROUND_DOWN]))
    return f"{rounded:f}" if -4 < rounded.adjusted() < 5 else f"{rounded:e}".replace("+", "")


def result(dice):
    shape, kinds, kind = dice.choice(FORMULAS)
    holes = sorted({node.data for node in pattern(shape) if is_hole(node)})
    digits = [f"{Decimal(dice.randint(11, 999)).scaleb(-dice.randint(0, 2)):f}" for _ in holes]
    units, unit = [_unit(dice, each) for each in kinds.split()], _unit(dice, kind)

    def formula(values):
        return filled(shape, **dict(zip(holes, map(_quantity, values, units), strict=False)))

    def in_unit(values):
        return _value(formula(values)) / _value(_quantity("1", unit))

    exact = in_unit(digits)
    ends = [
        [str(Fraction(d) + way * _last_digit(d) / 2 * ("." in d)) for way in (-1, 1)]
        for d in digits
    ]
    reach = [in_unit(corner) for corner in product(*ends)]
    written, sign = _written(dice, exact), dice.choice([Op.EQ, Op.APPROX])
    if sign is Op.EQ and not unit and "." not in written:
        allowed = {"proved" if Fraction(written) == exact else "refuted"}
    else:
        facts = sign is Op.APPROX, bool(unit) and len(holes) > 1
        allowed = statuses(exact, written, (min(reach), max(reach)), *facts)
    return Result(make(sign, formula(digits), _quantity(written, unit)), frozenset(allowed))


def statuses(exact, written, reach, is_approximate, has_several_data):
    """What the rule allows. Where it can be read in two ways, as at a tie, both are allowed."""
    value, last = Fraction(written), _last_digit(written)
    padding = 0 if "." in written or "e" in written else len(written) - len(written.rstrip("0"))
    digits, gap = [last * 10**zeros for zeros in range(padding + 1)], abs(value - exact)
    found = set()
    for at_a_tie, slack in product((True, False), (0, last / 2, digits[-1] / 2)):
        is_rounded = any(gap < each / 2 or (at_a_tie and gap == each / 2) for each in digits)
        is_cut_short = any(0 <= exact - value < each for each in digits)
        is_explained = reach[0] < reach[1] and reach[0] - slack <= value <= reach[1] + slack
        is_excused = is_cut_short or has_several_data or (is_approximate and is_explained)
        for scale in (exact, value):
            is_close = is_rounded and (is_approximate or gap <= scale / 20)
            if is_close or (gap <= scale / 100 and is_excused):
                found.add("proved")
            else:
                found.add("undecided" if is_rounded or is_explained else "refuted")
    return found
