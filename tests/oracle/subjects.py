"""Random steps about matrices, fields, cases, orders, sequences and solution sets.

SymPy works each out, and one in two gets a slip. The evaluator, not SymPy, then says which are true.
"""

from random import Random
from typing import NamedTuple

import sympy as sp

import derive
from derive.meaning.problem import Problem
from derive.meaning.reference.opinions import survey
from derive.meaning.scope import Scope
from derive.notation.printing.latex import latex
from derive.notation.sympy_conversion.reading import FromSympy
from derive.terms.building import all_of, equation
from derive.terms.operators import Op
from derive.terms.term import Term, fn, make, number

a, b, k, n, x, y, z = sp.symbols("a b k n x y z")
_SLIPS = (lambda e: -e, lambda e: 2 * e, lambda e: e + 1)


class Case(NamedTuple):
    claim: Term
    givens: tuple[Term, ...] = ()
    meaning: Term | None = None  # the claim with its givens put in


def term(expr):
    return FromSympy()(expr)


def matrices(dice, slip):
    size = dice.choice([2, 2, 3])
    first, second = (
        sp.Matrix(size, size, lambda *_: dice.choice([0, 1, 2, -1, a, b])) for _ in "AB"
    )
    first += 3 * sp.eye(size)
    left, right = term(first), term(second)
    written, value = dice.choice(
        [
            (make(Op.MUL, left, right), first * second),
            (make(Op.POW, left, number(2)), first**2),
            (make(Op.MUL, make(Op.POW, left, number(-1)), left, right), second),
            (fn("transpose", make(Op.MUL, left, right)), second.T * first.T),
            (fn("det", left), first.det()),
            (fn("tr", make(Op.MUL, left, right)), (second * first).trace()),
            (make(Op.MUL, left, term(second[:, 0])), first * second[:, 0]),
        ]
    )
    if getattr(value, "is_Matrix", False):
        value, place = value.copy(), dice.randrange(len(value))
        value[place] = slip(value[place])
        return Case(equation(written, term(value)))
    return Case(equation(written, term(slip(value))))


def _function(dice, *variables):
    one, other = (dice.choice(variables) for _ in range(2))
    shapes = [
        one**2,
        sp.sin(a * one),
        sp.exp(one),
        1 / (1 + one**2),
        one * sp.cos(other),
        one * other,
    ]
    return dice.choice(shapes) * dice.choice([1, 2, b, other])


def fields(dice, slip):
    axes, (f, *parts) = (x, y, z), (_function(dice, x, y, z) + x * y for _ in range(4))
    curl = [parts[j].diff(axes[i]) - parts[i].diff(axes[j]) for i, j in ((1, 2), (2, 0), (0, 1))]
    name, body, value = dice.choice(
        [
            ("grad", f, sp.Matrix([slip(f.diff(x)), f.diff(y), f.diff(z)])),
            ("div", sp.Matrix(parts), slip(sum(map(sp.diff, parts, axes)))),
            ("curl", sp.Matrix(parts), sp.Matrix([*curl[:2], slip(curl[2])])),
            ("laplacian", f, slip(sum(f.diff(each, 2) for each in axes))),
        ]
    )
    return Case(equation(Term(Op.NABLA, (term(body),), name), term(value)))


def cases(dice, slip):
    cut, below, above = (
        dice.randint(-1, 2),
        *(x ** dice.randint(0, 2) + dice.randint(-2, 2) for _ in "ab"),
    )
    function = sp.Piecewise((below, dice.choice([sp.Lt, sp.Le])(x, cut)), (above + x, True))
    point, way = dice.randint(-1, 2), dice.choice("+-")
    branch = above + x if way == "+" else below
    written, value = dice.choice(
        [
            (sp.Subs(function, x, point), function.subs(x, point)),
            (sp.Limit(function, x, cut, way), branch.subs(x, cut)),
            (sp.Max(x, a * x), sp.Piecewise((x, x * (1 - a) > 0), (a * x, True))),
        ]
    )
    return Case(equation(term(written), term(slip(value))))


def orders(dice, slip):
    function, order = _function(dice, x) + _function(dice, x), dice.randint(1, 4)
    first, *rest = sp.Add.make_args(function.series(x, 0, order + 1).removeO())
    letter, power = dice.choice([("O", order + 1), ("o", order)])
    remainder = Term(Op.ORDER, (term(x**power),), letter)
    return Case(equation(term(function), make(Op.ADD, term(slip(first) + sum(rest)), remainder)))


def sequences(dice, slip):
    u, start, ratio, step = (
        sp.IndexedBase("u"),
        dice.randint(0, 3),
        dice.choice([2, 3, -2]),
        dice.choice([0, 1, a]),
    )
    fixed = sp.S(step) / (1 - ratio)
    formula, values = slip((start - fixed) * ratio**n) + fixed, [sp.S(start)]
    for _ in range(5):
        values.append(ratio * values[-1] + step)
    meaning = all_of(
        equation(term(each), term(formula.subs(n, at))) for at, each in enumerate(values)
    )
    givens = equation(term(u[0]), term(start)), equation(term(u[n + 1]), term(ratio * u[n] + step))
    return Case(equation(term(u[n]), term(formula)), givens, meaning)


def solutions(dice, slip):
    angle, multiple = sp.pi / dice.choice([3, 4, 6]), dice.choice([1, 2])
    wave, other = dice.choice([(sp.cos, -angle), (sp.sin, sp.pi - angle), (sp.tan, angle + sp.pi)])
    period = 2 * sp.pi * k * (1 if slip(a) == a else 2)
    options = (
        equation(term(x), term(sp.expand((each + period) / multiple))) for each in (angle, other)
    )
    claim = make(Op.EXISTS, make(Op.INTEGER, term(k)), make(Op.OR, *options))
    roots = (
        (each + 2 * sp.pi * turn) / multiple for each in (angle, other) for turn in range(-2, 3)
    )
    meaning = all_of(claim.replace({term(x): term(root)}) for root in roots)
    return Case(claim, (equation(term(wave(multiple * x)), term(wave(angle))),), meaning)


SUBJECTS = (matrices, fields, cases, orders, sequences, solutions)


def judged(seed):
    """Its subject, derive's status, whether the evaluator finds it true, and its text."""
    dice, subject = Random(seed), SUBJECTS[seed // 2 % len(SUBJECTS)]
    case = subject(dice, dice.choice(_SLIPS) if seed % 2 else lambda e: e)
    claim, *givens = (f"${latex(each, seed % 3 == 0)}$" for each in (case.claim, *case.givens))
    found = survey(Problem(case.meaning or case.claim, (), Scope()))
    is_true = False if found.counterexample else True if found.agreeing else None
    return subject.__name__, str(derive.decide(claim, givens).status), is_true, [claim, *givens]
