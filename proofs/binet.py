"""Chapter 4: velocity and acceleration from the shape of the path."""

from central_forces import area_constant
from course import course
from sympy import Derivative, Eq, expand, factor, solve
from tools import MOTION, acceleration, kinematics, velocity

from derive import Chapter, Derivation

chapter = Chapter(
    4,
    "Binet’s formulas",
    course,
    "The area constant lets us trade time for the angle. A dot is a derivative in time, and a prime a derivative in $θ$.",
)
PATH = MOTION + ", u(θ), v(t)"

d = Derivation("binet-velocity", "The velocity", chapter, functions=PATH)
d.use(area_constant, velocity)
t, theta, r, u, v, C = d.symbols("t, θ, r, u, v, C")
e_r, e_theta, a = d.symbols(r"\vec e_r, \vec e_θ, \vec a")
u1, u2 = u.diff(theta), u.diff(theta, 2)

inverse = d.define(Eq(u, 1 / r), "The formulas are simplest in terms of")
(rate,) = solve(area_constant.subs(r, 1 / u), theta.diff(t))
turning = d.step(Eq(theta.diff(t), rate), "The area constant then gives")
in_terms_of_theta = {theta.diff(t): rate}
d.step(Eq(r.diff(t), Derivative(1 / u, t)), "For the radial speed,")
line = d.equals((1 / u).diff(t), "chain rule", blank=True)
radial_speed = d.step(Eq(r.diff(t), line.rhs.subs(in_terms_of_theta)))
speed = d.define(r"v^2 = \vec v\cdot\vec v", "The speed is the length of the velocity:")
squares = velocity.rhs.coeff(e_r) ** 2 + velocity.rhs.coeff(e_theta) ** 2
d.step(
    Eq(v**2, squares), "The polar basis is orthonormal, so the velocity in polar coordinates gives"
)
line = d.equals(
    squares.subs(r.diff(t), radial_speed.rhs).subs(in_terms_of_theta).subs(r, 1 / u),
    "by the two results above",
    blank=True,
)
assert factor(line.rhs) == C**2 * (u**2 + u1**2)
binet_velocity = d.conclude(
    Eq(v**2, factor(line.rhs)),
    "This is Binet’s first formula:",
    name="Binet’s first formula",
    headline=True,
)

d = Derivation("binet-radial", "The acceleration", chapter, functions=PATH)
d.use(inverse, turning, radial_speed, acceleration)
line = d.step(
    Eq(r.diff(t, 2), radial_speed.rhs.diff(t)),
    "Differentiating the radial speed by the chain rule,",
)
d.equals(line.rhs.subs(in_terms_of_theta), r"value of $\dot θ$", blank=True)


def on_the_path(expression):
    """With every derivative in time traded for one in the angle."""
    expression = expression.subs(r, 1 / u).doit()
    for _ in range(2):
        expression = expression.subs(in_terms_of_theta).doit()
    return expand(expression)


centripetal, transverse = r * theta.diff(t) ** 2, acceleration.rhs.coeff(e_theta)
d.step(
    [Eq(each, on_the_path(each)) for each in (centripetal, transverse)],
    "The other terms of the acceleration in polar coordinates are",
)
vector = factor(on_the_path(acceleration.rhs))
assert vector == -(C**2) * u**2 * (u2 + u) * e_r
binet_acceleration = d.conclude(
    Eq(a, vector),
    "This is Binet’s second formula:",
    blank=True,
    name="Binet’s second formula",
    headline=True,
)

d = Derivation("binet-vector", "The acceleration, directly", chapter, functions=PATH)
d.use(inverse, area_constant, kinematics, velocity)
d.step(r"\vec v = C(-u'\,\vec e_r + u\,\vec e_θ)", "In terms of $u$, the velocity is")
d.step(r"\vec a = Cu^2\frac{d\vec v}{dθ}", "By the chain rule,")
d.step(
    r"= C^2u^2(-u''\,\vec e_r - u'\,\vec e_θ + u'\,\vec e_θ - u\,\vec e_r)",
    "the basis turns too",
    blank=True,
)
d.step(r"\vec a = -C^2u^2(u'' + u)\vec e_r")
