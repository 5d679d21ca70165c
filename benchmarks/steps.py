"""derive.decide against SymPy's simplify, in processor time.

SymPy's cache is cleared before each step. The kernel keeps nothing from one step to the next.
"""

import statistics
import time
from collections.abc import Callable

import sympy as sp
from sympy.core.cache import clear_cache
from sympy.parsing.sympy_parser import convert_xor, parse_expr, standard_transformations

import derive

t, a, b, c, e, k, m, p, C, G, M, T, A, R, phi = sp.symbols(
    "t a b c e k m p C G M T A R phi", real=True
)
angle = sp.Symbol("theta", real=True)
theta = sp.Function("theta")(t)
r, u, w = sp.Function("r")(t), sp.Function("u")(theta), sp.Function("u")(angle)
D, cos, sin = sp.diff, sp.cos, sp.sin
BINET = [(r, 1 / u), (D(theta, t), C * u**2)]
CONIC = (1 + e * cos(angle)) / p

# Each step is its two sides and its givens, in the order in which one would substitute them.
COURSE = [
    (D(r, t), -C * D(u, theta), BINET),
    (D(r, t) ** 2 + r**2 * D(theta, t) ** 2, C**2 * (u**2 + D(u, theta) ** 2), BINET),
    (D(r, t, 2), -(C**2) * u**2 * D(u, theta, 2), BINET),
    (D(r, t, 2) - r * D(theta, t) ** 2, -(C**2) * u**2 * (D(u, theta, 2) + u), BINET),
    (D(w, angle, 2) + w, 1 / p, [(w, (1 + e * cos(angle - phi)) / p)]),
    (w**2 + D(w, angle) ** 2, (1 + e**2 + 2 * e * cos(angle)) / p**2, [(w, CONIC)]),
    (
        m * C**2 * (w**2 + D(w, angle) ** 2) / 2 - k * w,
        k * (e**2 - 1) / (2 * p),
        [(w, CONIC), (p, m * C**2 / k)],
    ),
    (A * cos(angle - phi), A * cos(phi) * cos(angle) + A * sin(phi) * sin(angle), []),
    ((a - c) * (1 + e), b**2 / a, [(e, c / a), (b**2, a**2 - c**2)]),
    (p / (1 + e) + p / (1 - e), 2 * a, [(p, a * (1 - e**2))]),
    (
        (a * e + R * cos(angle)) ** 2 / a**2 + (R * sin(angle)) ** 2 / b**2,
        1,
        [(R, 1 / CONIC), (p, a * (1 - e**2)), (b**2, a**2 * (1 - e**2))],
    ),
    (
        T**2 / a**3,
        4 * sp.pi**2 / (G * M),
        [(T, 2 * sp.pi * a * b / C), (b**2, p * a), (p, C**2 / (G * M))],
    ),
    (k * (1 + e**2 + 2 * e * cos(angle)) / (2 * p) - k * CONIC, k * (e**2 - 1) / (2 * p), []),
]
TEXTBOOK = [
    "(a + b)^2 = a^2 + 2*a*b + b^2",
    "(x^2 - 1)/(x - 1) = x + 1",
    "a^3 - b^3 = (a - b)*(a^2 + a*b + b^2)",
    "1/x + 1/y = (x + y)/(x*y)",
    "sin(x)^2 + cos(x)^2 = 1",
    "sin(2*x) = 2*sin(x)*cos(x)",
    "cos(a + b) = cos(a)*cos(b) - sin(a)*sin(b)",
    "1 + tan(x)^2 = 1/cos(x)^2",
    "cosh(x)^2 - sinh(x)^2 = 1",
    "exp(a + b) = exp(a)*exp(b)",
    "(2*x + 3)*(x - 4) = 2*x^2 - 5*x - 12",
    "1/(x*(x + 1)) = 1/x - 1/(x + 1)",
    "cos(2*x) = 1 - 2*sin(x)^2",
]


def seconds(job: Callable[[], bool]) -> float:
    clear_cache()
    start = time.process_time()
    if not job():
        raise SystemExit("a step was not accepted, so its time means nothing")
    return time.process_time() - start


def speed_up(ours: Callable[[], bool], theirs: Callable[[], bool]) -> float:
    """The two take turns, so that a slow spell of the machine falls on both."""
    ratios = []
    for _ in range(7):
        own, other = (statistics.median(seconds(job) for _ in range(3)) for job in (ours, theirs))
        ratios.append(other / own)
    return statistics.median(ratios)


def by_simplify(left, right, givens) -> bool:
    gap = left - right
    for _ in range(2):  # a substitution under a derivative brings the other one back
        for old, new in givens:
            gap = gap.subs(old, new).doit()
    return sp.simplify(gap) == 0


def course_ratio(left, right, givens) -> float:
    claim = sp.Eq(left, right, evaluate=False)
    relations = [sp.Eq(old, new) for old, new in givens]
    return speed_up(
        lambda: derive.decide(claim, relations).status == "proved",
        lambda: by_simplify(left, right, givens),
    )


def text_ratio(text: str) -> float:
    rules = (*standard_transformations, convert_xor)

    def theirs() -> bool:
        left, right = (parse_expr(side, transformations=rules) for side in text.split("="))
        return sp.simplify(left - right) == 0

    return speed_up(lambda: derive.decide(text).status == "proved", theirs)


def report(name: str, ratios: list[float]) -> None:
    print(
        f"{name}: median {statistics.median(ratios):.0f} times faster than simplify, from {min(ratios):.0f} to {max(ratios):.0f}"
    )


if __name__ == "__main__":
    report("course steps, as SymPy objects", [course_ratio(*step) for step in COURSE])
    report("textbook identities, from text", list(map(text_ratio, TEXTBOOK)))
