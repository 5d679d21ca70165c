"""Identities of elementary functions and their broken twins, judged by mpmath."""

import operator
import random
from contextlib import suppress
from fractions import Fraction

import mpmath

mp = mpmath.mp.clone()
mp.dps = 80
TINY = mp.mpf(10) ** -30
# Each pair is equal, or equal only on part of its domain: the oracle is not told which.
PAIRS = [
    ("(A + B)^2", "A^2 + 2*A*B + B^2"), ("(A^2 - B^2)/(A - B)", "A + B"), ("1/A + 1/B", "(A + B)/(A*B)"),
    ("sin(A + B)", "sin(A)*cos(B) + cos(A)*sin(B)"), ("cos(2*A)", "1 - 2*sin(A)^2"), ("tan(A/2)", "sin(A)/(1 + cos(A))"),
    ("exp(A + B)", "exp(A)*exp(B)"), ("ln(A*B)", "ln(A) + ln(B)"), ("ln(A^2)", "2*ln(abs(A))"), ("exp(ln(A^2)/2)", "A"),
    ("sqrt(A^2)", "A"), ("sqrt(A^2)", "abs(A)"), ("sqrt(A^2*B)", "A*sqrt(B)"), ("sqrt(A/B)", "sqrt(A*B)/B"),
    ("sqrt(A)*sqrt(B)", "sqrt(A*B)"), ("abs(A*B)", "abs(A)*abs(B)"), ("abs(A + B)", "abs(A) + abs(B)"),
    ("asin(sin(A))", "A"), ("cos(atan(A))", "1/sqrt(1 + A^2)"), ("atan(A) + atan(1/A)", "pi/2"),
    ("cosh(A)^2", "1 + sinh(A)^2"), ("sqrt(1 - cos(A)^2)", "sin(A)"), ("A*(A - B)", "A^2 - A*B"),
]  # fmt: skip
PARTS = "x,y,x,y,2,x + 1,x - y,x*y,x/2,-x,x^2,1/y,3*y,y - 2,sqrt(x),abs(y)".split(",")
GIVENS = ",,,x > 0,x < 0,y > 1,x >= y,x*y > 0,y = 2*x,y = -x,y = x^2,x = 0".split(",")
VALUES = list(map(Fraction, "0 1 -1 2 -2 1/4 -3/8 9/2 -11/4 25/16".split()))
SLIPS = [("+", "-"), ("-", "+"), ("2", "3"), ("A", "(2*A)"), ("sin", "cos"), ("A", "(-A)"), ("B", "B^2")]  # fmt: skip
RELATIONS = {
    ">=": operator.ge,
    "<=": operator.le,
    ">": operator.gt,
    "<": operator.lt,
    "=": operator.eq,
}


class Undefined(Exception):
    pass


def real(function, allowed=lambda x: True):
    def checked(x):
        x = mp.mpf(0) if abs(x) < TINY**2 else x
        if not allowed(x) or abs(x) > 150:
            raise Undefined
        return function(x)

    return checked


FUNCTIONS = {name: real(getattr(mp, name)) for name in ("sin", "cos", "atan", "cosh", "sinh")} | {
    "tan": real(mp.tan, lambda x: abs(mp.cos(x)) > TINY), "asin": real(mp.asin, lambda x: abs(x) <= 1),
    "sqrt": real(mp.sqrt, lambda x: x >= 0), "ln": real(mp.log, lambda x: x > 0), "abs": abs,
    "exp": lambda x: mp.exp(x) if x < 0 else real(mp.exp)(x), "pi": +mp.pi,
}  # fmt: skip


def value(text, point):
    """The generator's own text, evaluated by Python and mpmath."""
    try:
        return mp.mpf(eval(text.replace("^", "**"), {"__builtins__": {}}, FUNCTIONS | point))
    except (ZeroDivisionError, OverflowError):
        raise Undefined from None


def holds(relation, point):
    sign = next(sign for sign in RELATIONS if f" {sign} " in relation)
    left, right = (value(side, point) for side in relation.split(f" {sign} "))
    gap = left - right
    size = 1 + abs(left) + abs(right)
    if size > 10**25:
        raise Undefined
    return RELATIONS[sign](0 if abs(gap) < TINY * size else gap, 0)


def step(dice):
    left, right = dice.choice(PAIRS)
    if dice.random() < 0.4:  # a broken twin
        right = right.replace(*dice.choice(SLIPS), 1)
    a, b = (f"({dice.choice(PARTS)})" for _ in range(2))
    claim = (
        f"{left} {dice.choice(['='] * 6 + ['>=', '<'])} {right}".replace("A", a)
        .replace("B", b)
        .replace("(2)", "(4*atan(1)/pi + 1)")
    )
    return claim, [given for given in [dice.choice(GIVENS)] if given]


def number(text):
    turns, pi, parts = text.partition("π")
    if pi:
        return mp.pi * int(turns + "1" if turns in ("", "-") else turns) / int(parts[1:] or 1)
    value = Fraction(text)
    return mp.mpf(value.numerator) / value.denominator


def points(givens):
    for x in VALUES:
        for y in dict.fromkeys([*VALUES, 2 * x, -x, x * x]):
            point = {"x": number(str(x)), "y": number(str(y))}
            if all(holds(given, point) for given in givens):
                yield point


def fault(claim, givens, verdict):
    if verdict.status == "proved":
        found = list(points(givens))
        for point in random.Random(claim).sample(found, min(len(found), 25)):
            with suppress(Undefined):
                if not holds(claim, point):
                    return f"it fails at {point}"
    shown = verdict.counterexample or {}
    if verdict.status == "refuted" and not {".", "e"} & set("".join(shown.values())):
        point = {"x": mp.one, "y": mp.one} | {name: number(text) for name, text in shown.items()}
        with suppress(Undefined):
            if holds(claim, point) or not all(holds(given, point) for given in givens):
                return f"{point} does not refute it"
    return ""
