"""Chapter 7: circular orbits, and averages on ellipses."""

from binet import PATH, speed
from central_forces import area_constant
from course import course
from energy import kinetic, kinetic_energy, mechanical_energy, potential, potential_on_orbit
from orbit import orbit, parameter
from tools import velocity

from derive import Chapter, Derivation

chapter = Chapter(7, "Circular orbits", course)

d = Derivation("circle-rate", "Angular speed", chapter, functions=PATH + ", ω(t)")
d.use(orbit, parameter, area_constant, velocity, speed)
circle = d.assume("e = 0", "The orbit is a circle when")
radius = d.define("R = p", "Its radius is the parameter:")
d.define(r"ω = \dot θ", "The angular speed is")
d.step("C = R^2 ω", "The motion is uniform, since")
d.step("R = m R^4 ω^2/k", "Putting this into the parameter,", blank=True)
circle_rate = d.step("ω^2 = k/(m R^3)", name="the angular speed on a circle")
d.step("v = R ω = sqrt(k/(m R))")

d = Derivation("circle-speed", "Speed, from the energy", chapter)
d.use(circle, radius, kinetic, kinetic_energy)
circle_kinetic = d.step("E_c = k/(2 R)")
d.step("1/2 m v^2 = k/(2 R)")
circle_speed = d.conclude("v = sqrt(k/(m R))", blank=True, name="the speed on a circle")

d = Derivation("circle-energy", "Energies on a circle", chapter)
d.use(circle_kinetic, radius, orbit, potential, mechanical_energy)
d.step("E = k/(2 R) - k/R", blank=True)
circle_energy = d.conclude("E = -k/(2 R)", name="the energy on a circle")
d.step("E = -E_c = E_p/2")

d = Derivation("drag-paradox", "Drag speeds a satellite up", chapter)
d.assume(
    "k > 0 and R_1 > 0 and R_2 > 0 and v_1 ≥ 0 and v_2 ≥ 0",
    "Weak drag takes a satellite from one circular orbit to another, with",
)
for index in "12":
    d.use(circle_energy, where={"E": f"E_{index}", "R": f"R_{index}"})
    d.use(circle_speed, where={"v": f"v_{index}", "R": f"R_{index}"})
d.assume("E_2 < E_1", "It takes energy away:")
d.step("R_2 < R_1 and v_2 > v_1", "The satellite sinks, and goes faster:")

d = Derivation("virial", "The virial theorem", chapter, functions="r(θ), E_p(θ), E_c(θ)")
d.use(orbit, potential_on_orbit, kinetic)
d.assume("e < 1")
period = d.define(
    r"T = \int_0^{2π}\frac{r^2}{C}\,dθ",
    "By the law of areas, turning through a small angle takes a time proportional to $r^2/C$. The period is",
    name="the period",
)
d.define(
    r"\bar E_p = \frac1T\int_0^{2π}E_p\frac{r^2}{C}\,dθ \text{ and } \bar E_c = \frac1T\int_0^{2π}E_c\frac{r^2}{C}\,dθ",
    "The averages over a period are",
)
d.step(r"\bar E_p = -\frac{k}{p}(1 - e^2)", "Integrating,")
d.conclude(
    r"\bar E_p = -2\bar E_c",
    "What holds at each instant on a circle holds on average on an ellipse:",
    name="the virial theorem",
)
