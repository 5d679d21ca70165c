"""The five headline results, derived by SymPy alone and compared with those of the course."""

import sys
from importlib import import_module

import pytest
import sympy as sp

pytestmark = pytest.mark.xdist_group("headlines")
theta, k, m, C, e, p, a, b, G, M = sp.symbols("theta k m C e p a b G M", positive=True)
u = sp.Function("u")(theta)


def in_time(expression):
    return expression.diff(theta) * C * u**2


RADIAL = sp.Matrix([sp.cos(theta), sp.sin(theta)])
VELOCITY = in_time(RADIAL / u)
ACCELERATION = sp.simplify(in_time(VELOCITY).dot(RADIAL))
SQUARED_SPEED = sp.simplify(VELOCITY.dot(VELOCITY))


@pytest.fixture(scope="module")
def stated(request):
    """The sides of a result of the course, in the symbols of this file."""

    def sides(chapter, name):
        expr = getattr(import_module(chapter), name).expr
        expr = expr.xreplace(
            {f: theta for f in expr.atoms(sp.Function) if f.func.__name__ == "theta"}
        )
        expr = expr.xreplace({f: u for f in expr.atoms(sp.Function) if f.func.__name__ == "u"})
        return [
            side.xreplace({s: sp.Symbol(s.name, positive=True) for s in side.free_symbols})
            for side in expr.args
        ]

    folder = request.config.rootpath / "proofs"
    with pytest.MonkeyPatch.context() as patch:
        patch.syspath_prepend(folder)
        yield sides
    for script in folder.glob("*.py"):
        sys.modules.pop(script.stem, None)


def same(left, right):
    return sp.simplify(left - right) == 0


def orbit():
    (curvature,) = sp.solve(m * ACCELERATION + k * u**2, u.diff(theta, 2))
    equation = sp.Eq(u.diff(theta, 2), curvature.subs(k, m * C**2 / p))
    start = {u.subs(theta, 0): (1 + e) / p, u.diff(theta).subs(theta, 0): 0}
    return sp.dsolve(equation, ics=start).rhs


def test_binets_formulas(stated):
    assert same(stated("binet", "binet_velocity")[1], SQUARED_SPEED)
    vector = stated("binet", "binet_acceleration")[1]
    assert same(
        vector.replace(lambda each: each.func.__name__ == "Radial", lambda _: 1), ACCELERATION
    )


def test_the_orbit_equation_and_its_solution(stated):
    left, right = stated("orbit", "orbit_equation")
    assert same(-m * C**2 * u**2 * (left - right), m * ACCELERATION + k * u**2)
    assert same(stated("orbit", "orbit")[1], 1 / orbit())


def test_the_energy(stated):
    energy = (m * SQUARED_SPEED / 2 - k * u).subs(u, orbit()).doit().subs(m, k * p / C**2)
    assert same(stated("energy", "total_energy")[1], energy)


def axes():
    """The major axis joins the two vertices; the minor one is the greatest height."""
    distance = 1 / orbit()
    major = (distance.subs(theta, 0) + distance.subs(theta, sp.pi)) / 2
    height = distance * sp.sin(theta)
    assert same(height.diff(theta).subs(theta, sp.acos(-e)), 0)
    return major, height.subs(theta, sp.acos(-e))


def test_the_parameter_of_an_ellipse(stated):
    major, minor = axes()
    assert same(minor**2 / major, p)
    assert same(stated("conics", "ellipse_parameter")[1].subs({a: major, b: minor}), p)


def test_the_third_law(stated):
    major, minor = axes()
    period = sp.pi * major * minor / (C / 2)
    assert same(
        stated("kepler", "third_law")[1], (period**2 / major**3).subs(C, sp.sqrt(G * M * p))
    )
