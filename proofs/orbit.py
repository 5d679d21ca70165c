"""Chapter 5: four routes to the orbit under an inverse-square force."""

import figures
from binet import PATH, binet_acceleration, binet_velocity, inverse
from central_forces import area_constant, momentum_value, second_law
from course import course
from sympy import Eq, Symbol, cos, dsolve, factor, sin, solve, trigsimp
from tools import affix, velocity

from derive import Chapter, Derivation

chapter = Chapter(
    5,
    "The orbit",
    course,
    "The force now varies as the inverse square of the distance. We reach the orbit by four routes: Newton’s law, energy, the hodograph and complex numbers.",
)

d = Derivation("orbit-newton", "From Newton’s law", chapter, functions=PATH + r", \vec F(t)")
d.use(second_law, inverse, binet_acceleration)
theta, r, u, m, k, C = d.symbols("θ, r, u, m, k, C")
F, a, e_r = d.symbols(r"\vec F, \vec a, \vec e_r")
force = d.law(Eq(F, -k / r**2 * e_r), "The force is")
along_the_radius = second_law.subs({F: force.rhs, a: binet_acceleration.rhs}).subs(
    {e_r: 1, r: 1 / u}
)
d.step(
    along_the_radius,
    "By Binet’s second formula, the radial part of Newton’s second law is",
    blank=True,
)
(curvature,) = solve(along_the_radius, u.diff(theta, 2))
assert curvature + u == k / (m * C**2)
orbit_equation = d.conclude(
    Eq(u.diff(theta, 2) + u, curvature + u),
    "Since $u > 0$, we may divide by it:",
    name="the orbit equation",
    headline=True,
)

d = Derivation("orbit-energy", "From the energy", chapter, functions=PATH + ", E(t)")
d.use(inverse, area_constant, binet_velocity)
d.define("E = 1/2 m v^2 - k/r", "The mechanical energy is")
d.law(r"\dot E = 0", "It is conserved:")
d.step("E = 1/2 m C^2 (u^2 + u'^2) - k u", "By Binet’s first formula,")
d.step("(m C^2 (u'' + u) - k) u' = 0", "Differentiating in $θ$,", blank=True)
d.assume(
    "u' ≠ 0", "Any circle satisfies this, whatever the force; the energy says something only where"
)
d.step("u'' + u = k/(m C^2)")

d = Derivation("orbit-solution", "Solving the equation", chapter, functions=PATH)
d.use(inverse, orbit_equation)
p, e, theta_0, A, B = d.symbols("p, e, θ_0, A, B")
parameter = d.define(
    Eq(p, 1 / orbit_equation.rhs),
    "The right side of the orbit equation is the inverse of a length,",
)
angle = Symbol("theta")  # dsolve wants a variable that is no function itself
equation = Eq(orbit_equation.lhs.xreplace({theta: angle}), 1 / p)
solution = dsolve(equation).rhs.subs({"C1": B, "C2": A, angle: theta})
d.solve(
    Eq(u, solution),
    [A, B],
    theta,
    "The constant $1/p$ is one solution; the cosine and the sine are independent solutions without the right side. By uniqueness for a linear equation, every solution is",
)
polar_form = [Eq(p * A, e * cos(theta_0)), Eq(p * B, e * sin(theta_0))]
d.define(polar_form, "Any two numbers can be written in polar form:")
line = d.step(
    Eq(u, factor(trigsimp(solution.subs(solve(polar_form, [A, B]))))),
    "By the cosine of a difference,",
    blank=True,
)
(distance,) = solve(line.subs(u, inverse.rhs), r)
assert distance == p / (1 + e * cos(theta - theta_0))
general_orbit = d.step(
    Eq(r, distance),
    "The orbit is a conic with a focus at the centre of force:",
    name="the general orbit",
)
d.define(Eq(theta_0, 0), "We are free to count angles from its axis:")
orbit = d.conclude(general_orbit.subs(theta_0, 0), name="the orbit", headline=True)

chapter.figure(
    "equal-areas",
    "The shaded sectors are swept in equal times.",
    "An ellipse cut into twelve sectors of equal area, short and wide near the focus.",
    figures.equal_areas(orbit),
)

d = Derivation("orbit-signed", "Attraction and repulsion in one formula", chapter)
d.use(general_orbit, parameter)
d.define(
    "ε = |k|/k and p_0 = ε p",
    "The parameter has the sign of $k$. Some authors prefer a positive one, $p_0$:",
)
d.define("cos θ_0 = ε", "They count angles from the nearest point:")
d.step("cos(θ - θ_0) = ε cos θ")
d.step("r = p_0/(ε + e cos θ) and p_0 = ε m C^2/k > 0")

d = Derivation("hodograph", "The hodograph", chapter, functions=PATH)
d.use(area_constant)
d.law(
    r"\frac{d\vec v}{dt} = -\frac{μ}{r^2}\vec e_r",
    "Under gravity, the mass drops out of the second law:",
)
d.step(
    r"\frac{d\vec v}{dθ} = -\frac{μ}{C}\vec e_r",
    r"Dividing by $\dot θ$ removes the distance:",
    blank=True,
)
d.step(r"= \frac{μ}{C}\frac{d\vec e_θ}{dθ}", "the basis turns")
d.solve(
    r"\vec v = \frac{μ}{C}\vec e_θ + \vec w",
    [r"\vec w"],
    "t",
    "Two vectors with the same derivative differ by a constant:",
)
d.define(
    r"p = \frac{C^2}{μ} \text{ and } \vec e = \frac{p}{C}\vec w",
    "Introduce the parameter and the eccentricity vector:",
)
hodograph = d.conclude(
    r"\vec v = \frac{C}{p}(\vec e_θ + \vec e)",
    "The tip of the velocity runs on a circle:",
    name="the hodograph",
)

d = Derivation("orbit-hodograph", "From the hodograph", chapter, functions=PATH)
d.use(hodograph, velocity, area_constant)
d.define(
    r"\vec e = e\,\vec e_y",
    "The constant vector lies in the plane of the motion. Take the $y$ axis along it:",
)
d.step(r"\dot r = \frac{Ce}{p}\sin θ", r"Projecting on $\vec e_r$,", blank=True)
d.step(r"r\dot θ = \frac{C}{p}(1 + e\cos θ)", r"Projecting on $\vec e_θ$,")
d.step("r = p/(1 + e cos θ)", r"Since $r\dot θ = C/r$,")
chapter.figure(
    "hodograph",
    "The hodograph of an ellipse, in units of $C/p$.",
    "Velocity vectors drawn from one point end on a circle that is off centre.",
    figures.hodograph(hodograph),
)

d = Derivation("radial-equation", "The radial equation", chapter, functions="z(t), r(t), θ(t)")
d.use(affix, area_constant, momentum_value)
d.law(r"\ddot z = -\frac{μ}{r^2}e^{iθ}", "With complex numbers, the law of gravitation reads")
d.step(
    r"\ddot r - r\dot θ^2 = -\frac{μ}{r^2}",
    "Divide by the exponential, and take the real part:",
    blank=True,
)
radial_equation = d.step(
    r"\ddot r - \frac{L^2}{m^2r^3} + \frac{μ}{r^2} = 0",
    r"The angular momentum removes $\dot θ$:",
    name="the radial equation",
)

d = Derivation("orbit-complex", "From the radial equation", chapter, functions="r(t), θ(t), w(θ)")
d.use(radial_equation, area_constant, momentum_value)
d.define("w = L/(m r)", "Take the transverse speed as the unknown:")
d.step(r"\dot r = -w' \text{ and } \ddot r = -\frac{m}{L}w^2w''", "By the chain rule,")
d.step("w'' + w = μ m/L", blank=True)
d.solve("w = μ m/L + A_1 cos θ + B_1 sin θ", ["A_1", "B_1"], "θ")
d.define("p = L^2/(μ m^2)", "The parameter is now")
d.define("A_1 = μ m/L e cos θ_0 and B_1 = μ m/L e sin θ_0", "In polar form,")
d.step("r = p/(1 + e cos(θ - θ_0))")

d = Derivation("orbit-shape", "Bound or not", chapter)
d.use(orbit, parameter)
with d.case("e < 1"):
    d.step("r ≤ p/(1 - e)", "The denominator never vanishes, and the orbit is bounded:")
with d.case("e ≥ 1 and R > |p| and R (e - 1) ≥ -p", "Otherwise, take any large distance $R$:"):
    d.step("-1 ≤ (p - R)/(e R) ≤ 1", "Some angle has this number for its cosine:")
    d.define("cos θ = (p - R)/(e R)", "Look in that direction:")
    d.step("r = R", "The orbit reaches that distance, so it is not bounded:")
with d.case("k < 0", "Under repulsion,"):
    d.step("e > 1", r"Here $p < 0$, so $1 + e\cos θ < 0$, which takes")
