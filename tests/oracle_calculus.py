"""Derivatives, integrals, limits and values taken across poles and corners, judged by mpmath.

Each claim is what careless calculus gives. Its true value is None where it does not exist.
"""

from functools import cache
from itertools import pairwise

from oracle_identities import Undefined, mp, value

# A function, and its derivative wherever both are defined.
PAIRS = [
    ("U^3/3", "U^2"), ("-1/U", "1/U^2"), ("ln(abs(U))", "1/U"), ("ln(U)", "1/U"), ("2*sqrt(U)", "1/sqrt(U)"),
    ("U*abs(U)/2", "abs(U)"), ("abs(U)", "U/abs(U)"), ("sqrt(U^2)", "U/sqrt(U^2)"), ("U^2/2", "U^2/U"),
    ("tan(U)", "1/cos(U)^2"), ("-ln(abs(cos(U)))", "tan(U)"), ("atan(U)", "1/(1 + U^2)"),
    ("-atan(1/U)", "1/(1 + U^2)"), ("asin(U)", "1/sqrt(1 - U^2)"), ("U*ln(U) - U", "ln(U)"),
    ("ln(abs(U^2 - 1))/2", "U/(U^2 - 1)"), ("exp(-1/U)", "exp(-1/U)/U^2"), ("(U - 1)*exp(U)", "U*exp(U)"),
    ("atan(2*tan(U))/2", "1/(1 + 3*sin(U)^2)"), ("-cos(U)", "sin(U)"), ("sqrt(1 + U^2)", "U/sqrt(1 + U^2)"),
    ("asin(sin(U))", "cos(U)/abs(cos(U))"), ("(U^2 - 1)/(U - 1)", "U/U"),
]  # fmt: skip
BESIDE = ["", "", "", "g(x) = ln(x)", "g(x) = sqrt(-x)", "g(x) = 1/x"]
STEP = mp.mpf(10) ** -22


def at(formula, u):
    return value(formula, {"U": mp.mpf(u)})


def slope(function, u):
    left, right = ((at(function, u + h) - at(function, u)) / h for h in (STEP, -STEP))
    return left if abs(left - right) < 1e-9 else None


def limit(function, u, side):
    near, nearer = (at(function, u + side * h) for h in (STEP, STEP**1.1))
    return nearer if abs(near - nearer) < 1e-9 else None


@cache
def area(integrand, low, high):
    """Piece by piece, with every pole and corner at the end of a piece."""
    cuts = [*range(-9, 10), *(n * mp.pi / 2 for n in range(-5, 6, 2))]
    ends = [low, *sorted(cut for cut in cuts if low < cut < high), high]
    return sum(piece(integrand, *pair) for pair in pairwise(ends))


@cache
def piece(integrand, low, high):
    for end in (low + STEP, high - STEP):
        if abs(at(integrand, end)) * STEP > 1e-6:
            raise Undefined
    with mp.workdps(40):
        return mp.quad(lambda u: at(integrand, u), [low + STEP, high - STEP], maxdegree=5)


def step(dice):
    function, rate = dice.choice(PAIRS)
    shift, scale = dice.randint(-2, 2), dice.choice([1, 1, 1, -1, 2])
    low, high = sorted(dice.sample(range(-3, 4), 2))
    factor = dice.choice([1] * 4 + [2, -1])

    def written(formula, x="x"):
        return formula.replace("U", f"({scale}*({x}) + ({shift}))")

    a, b = (scale * end + shift for end in (low, high))
    givens = [f"f(x) = {written(function)}", *filter(None, [dice.choice(BESIDE)])]
    rise = f"({written(function, high)} - ({written(function, low)}))/({scale})"
    side = dice.choice([1, -1])
    tends = rf"\lim_{{x\to {low}^{'+' if side > 0 else '-'}}} f(x)"

    def integral():
        return area(rate, min(a, b), max(a, b)) / abs(scale)

    def corner(u):
        found = slope(function, u)
        return found and scale * found

    left, right, givens, truth = dice.choice(
        [
            (f"int({written(rate)}, x, {low}, {high})", rise, [], integral),
            (f"int(f(x), x, {low}, {high})", rise, [f"f(x) = {written(rate)}", *givens[1:]], integral),
            (f"f({low})", written(function, dice.choice([low, -low])), givens, lambda: at(function, a)),
            (f"f'({low})", f"({scale})*({written(rate, low)})", givens, lambda: corner(a)),
            (tends, dice.choice("012"), givens, lambda: limit(function, a, side * scale)),
        ]
    )  # fmt: skip
    return f"{left} = ({factor})*({right})", givens, truth


def fault(claim, givens, verdict, truth):
    if verdict.status not in ("proved", "refuted"):
        return ""
    try:
        true, said = truth(), value(claim.split(" = ")[1], {})
    except Undefined:
        true = None
    if true is None:
        return "it does not exist" * (verdict.status == "proved")
    return f"it is {true}" * ((abs(true - said) < 1e-8) != (verdict.status == "proved"))
