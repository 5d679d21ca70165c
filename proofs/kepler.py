"""Chapter 8: Kepler's laws, and the size of the solar system."""

import figures
from central_forces import area_law
from circles import circle_rate, period
from conics import ellipse_area, ellipse_parameter
from course import course
from energy import total_energy
from orbit import orbit, parameter
from sympy import Eq, Integral, pi, solve

from derive import Chapter, Derivation

chapter = Chapter(8, "Kepler’s laws", course)

d = Derivation("first-law", "The first law", chapter)
d.use(orbit, parameter, total_energy)
gravity = d.law("k = μ m", "Gravitation is proportional to the mass that it attracts:")
gravitational_parameter = d.law(
    "μ = G M", "It is also proportional to the mass of the Sun, taken as fixed:"
)
d.assume("E < 0", "A planet cannot escape:")
d.step("e < 1", "Given the sign of the energy,")
d.define(
    "a = p/(1 - e^2) and r_2^2 = (r cos θ + 2 a e)^2 + (r sin θ)^2 and r_2 ≥ 0",
    "Mark a second point on the axis, $2ae$ behind the Sun, at distance $r_2$ from the planet:",
)
d.step("r_2^2 = (2 a - r)^2 and r < 2 a")
d.conclude(
    "r + r_2 = 2 a",
    "The planet moves on an ellipse, with the Sun at one focus:",
    name="Kepler’s first law",
)

d = Derivation("third-law-area", "The third law, from the area", chapter, functions="Σ(t)")
d.use(area_law, ellipse_area, ellipse_parameter, parameter, gravity, gravitational_parameter)
t, S, T, a, b, p, C, k, mu, G, M = d.symbols("t, S, T, a, b, p, C, k, μ, G, M")
swept = d.define(
    Eq(S, Integral(area_law.lhs, (t, 0, T))), "In one period the radius sweeps the whole ellipse:"
)
(duration,) = solve(swept.xreplace({area_law.lhs: area_law.rhs, S: ellipse_area.rhs}).doit(), T)
d.step(Eq(T, duration), "By the law of areas and the area of an ellipse,", blank=True)
line = d.step(Eq(T**2, duration**2), "Squaring,")
line = d.equals(line.rhs.subs(b**2, a * p), "as $b^2 = ap$")
line = d.equals(line.rhs.subs(p, parameter.rhs.subs(k, gravity.rhs)), "as $C^2 = μp$", blank=True)
d.step(Eq(a**3 / T**2, a**3 / line.rhs))
ratio = line.rhs.subs(mu, gravitational_parameter.rhs) / a**3
assert ratio == 4 * pi**2 / (G * M)
third_law = d.conclude(
    Eq(T**2 / a**3, ratio),
    "The ratio is the same for all the planets:",
    name="Kepler’s third law",
    headline=True,
)

d = Derivation("third-law-circle", "The third law on a circle", chapter)
d.use(circle_rate, gravity)
d.define("ω = 2 π/T", "The motion is uniform:")
circle_period = d.step("4 π^2/T^2 = μ/R^3", blank=True, name="the third law on a circle")

d = Derivation("period-quadrature", "The period as an integral", chapter, functions="r(θ)")
d.assume("e < 1")
d.use(orbit, period, parameter, gravity)
integral = d.define(
    r"I = \int_0^{2π}\frac{dθ}{(1 + e\cos θ)^2}",
    "The shape of the orbit enters through one number:",
    name="the period integral",
)
d.step("T = p^2/C I", "Putting the orbit into the period,", blank=True)
quadrature = d.step(
    "T = p^(3/2) I/sqrt(μ)", r"Since $C = \sqrt{μp}$,", name="the period as an integral"
)

d = Derivation("third-law-integral", "The circle again", chapter)
d.assume("e = 0")
d.use(quadrature, integral)
d.step("I = 2 π", blank=True)
d.step("p^3/T^2 = μ/(4 π^2)")

d = Derivation("period-integral", "The integral for every ellipse", chapter)
d.assume("e < 1")
d.use(integral)
d.step(
    r"\frac{d}{dθ}\left(\frac{e\sin θ}{1 + e\cos θ}\right) = \frac{1}{1 + e\cos θ} - \frac{1 - e^2}{(1 + e\cos θ)^2}",
    "One derivative lowers the power:",
)
d.step(
    r"(1 - e^2)I = \int_0^{2π}\frac{dθ}{1 + e\cos θ}",
    "The derivative of a periodic function has zero integral over a turn, so",
)
d.step(
    r"= \frac{1}{\sqrt{1 - e^2}}\left[θ - 2\arctan\frac{e\sin θ}{1 + \sqrt{1 - e^2} + e\cos θ}\right]_{θ=0}^{2π}"
)
d.step(r"= \frac{2π}{\sqrt{1 - e^2}}", "the sine is zero at both ends", blank=True)
period_integral = d.step("I = 2 π/(1 - e^2)^(3/2)")

d = Derivation("period-plot", "How the integral grows", chapter)
d.use(period_integral)
with d.case("e = 0"):
    d.step("I ≈ 6.283")
with d.case("e = 0.5"):
    d.step("I ≈ 9.674")
chapter.figure(
    "period-plot-figure",
    "The period integral $I$ against the eccentricity.",
    "Ten points on a curve that rises from 6.283 to 9.674.",
    figures.period_integral(period_integral),
)

d = Derivation("sun-mass", "Weighing the Sun", chapter)
d.use(third_law)
newton_constant = d.data(
    r"G = 6.67\times10^{-11}\,\mathrm{m^3\,kg^{-1}\,s^{-2}}",
    "In the laboratory one measures",
    name="the gravitational constant",
)
d.data(
    r"a = 149.6\times10^6\,\mathrm{km} \text{ and } T = 365.25\,\mathrm{d}",
    "For the Earth’s orbit,",
)
d.step("M = 4 π^2 a^3/(G T^2)", blank=True)
d.conclude(r"M ≈ 1.99\times10^{30}\,\mathrm{kg}", name="the mass of the Sun")

d = Derivation("jupiter-axis", "The distance of Jupiter", chapter)
d.data(
    r"a_0 = 1\,\mathrm{au} \text{ and } T_0 = 1\,\mathrm{yr} \text{ and } T_J = 11.8\,\mathrm{yr}",
    "For the Earth and for Jupiter,",
)
d.assume("a_J > 0", "The semi-major axis of Jupiter is the unknown:")
d.use(third_law, where={"a": "a_0", "T": "T_0"})
d.use(third_law, where={"a": "a_J", "T": "T_J"})
d.step("a_J = a_0 (T_J/T_0)^(2/3)", "Dividing one by the other,", blank=True)
d.step(r"a_J ≈ 5.2\,\mathrm{au}")

d = Derivation("mars-parallax", "The parallax of Mars", chapter)
d.say(
    "The third law gives only ratios of distances. One measured distance, that of Mars at opposition, sets the scale."
)
d.assume(
    "0 < a_0 < a_1 and 0 < T_0 < T_1 and l > 0",
    "The Earth has index $0$ and Mars index $1$; two observers stand $l$ apart:",
)
d.use(third_law, where={"a": "a_0", "T": "T_0"})
d.use(third_law, where={"a": "a_1", "T": "T_1"})
d.law("α = l/(a_1 - a_0)", "For circular orbits and a small angle, their lines of sight differ by")
d.step("a_0 = (T_0/T_1)^(2/3) a_1", "By the third law,", blank=True)
parallax = d.step("a_0 = (T_0/T_1)^(2/3) (a_0 + l/α)", name="the parallax equation")

d = Derivation("mars-numbers", "What the measurements give", chapter)
d.data(
    r"α = 14\,\mathrm{arcsec} \text{ and } l = 7070\,\mathrm{km}", "Suppose that the observers find"
)
d.data(r"T_0 = 365\,\mathrm{d} \text{ and } T_1 = 687\,\mathrm{d}", "The periods are")
d.use(parallax)
d.step(r"α ≈ 6.79\times10^{-5}", "In radians,")
d.step(
    r"\left(\frac{T_0}{T_1}\right)^{2/3}\left(1.5\times10^{11}\,\mathrm{m} + \frac{l}{α}\right) ≈ 1.67\times10^{11}\,\mathrm{m}",
    "The accepted distance of the Sun does not satisfy the equation. Put into the right side, it gives",
)
d.step(
    r"a_0 ≈ 2.0\times10^{11}\,\mathrm{m}",
    "Solving gives a third too much. The orbit of Mars is far from a circle, and a close opposition brings it nearer than this model allows:",
)
