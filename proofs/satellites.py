"""Chapter 9: orbits round the Earth, and leaving it."""

import figures
from circles import circle_energy, circle_speed
from course import course
from energy import ellipse_energy, kinetic_energy, mechanical_energy, potential, total_energy
from kepler import circle_period, gravitational_parameter, gravity, newton_constant
from orbit import orbit

from derive import Chapter, Derivation

chapter = Chapter(
    9,
    "Satellites",
    course,
    "The centre of force is now the Earth. We leave out its atmosphere and its rotation.",
)

d = Derivation("low-orbit-speed", "Speed on the lowest orbit", chapter)
d.use(newton_constant, gravity, circle_speed)
earth = d.data(
    r"M_T = 6\times10^{24}\,\mathrm{kg} \text{ and } R_T = 6400\,\mathrm{km}",
    "For the Earth,",
    name="the data for the Earth",
)
earth_parameter = d.law("μ = G M_T", "Its gravitational parameter is")
with d.case("R = R_T", "On an orbit that skims the ground,"):
    d.step("v = sqrt(μ/R_T)", "The speed on a circle is then", blank=True)
low_speed = d.define("v_c = sqrt(μ/R_T)", "This value is called the first cosmic speed:")
d.conclude(
    r"v_c ≈ 7.9\,\mathrm{km/s} \text{ and } v_c ≈ 28500\,\mathrm{km/h}",
    name="the speed on the lowest orbit",
)
EARTH = newton_constant, earth, earth_parameter

d = Derivation("low-orbit-period", "The shortest period", chapter)
d.use(circle_period)
d.step("T = 2 π sqrt(R^3/μ)", blank=True)
d.assume("R ≥ R_T", "No orbit passes underground:")
d.step("T ≥ 2 π sqrt(R_T^3/μ)")
d.use(*EARTH)
d.step(r"2π\sqrt{\frac{R_T^3}{μ}} ≈ 85\,\mathrm{min}")

d = Derivation("geostationary", "The geostationary orbit", chapter)
d.use(circle_period)
orbit_radius = d.step("R = (μ T^2/(4 π^2))^(1/3)", blank=True, name="the radius of the orbit")
d.use(*EARTH)
d.data(
    r"T = 86164\,\mathrm{s}",
    "To stay above one point of the equator, a satellite must turn in one sidereal day:",
)
d.conclude(
    r"R ≈ 42200\,\mathrm{km} \text{ and } R - R_T ≈ 35800\,\mathrm{km}",
    name="the geostationary orbit",
)

d = Derivation("geostationary-24h", "With a day of 24 hours", chapter)
d.use(orbit_radius, *EARTH)
d.data(r"T = 86400\,\mathrm{s}", "Taking the solar day instead changes little:")
d.step(
    r"R ≈ 42300\,\mathrm{km} \text{ and } \frac{R}{R_T} ≈ 6.6 \text{ and } R - R_T ≈ 35900\,\mathrm{km}"
)

d = Derivation("launch-speed", "Launching into orbit", chapter)
d.use(circle_energy, gravity, low_speed)
launch = d.law(
    "E = 1/2 m v_0^2 - k/R_T",
    "The energy on the orbit is the energy at launch:",
    name="the energy at launch",
)
d.step("1/2 m v_0^2 = μ m/R_T - μ m/(2 R)", blank=True)
d.assume("R ≥ R_T", "The orbit is above the ground:")
d.step("v_0^2 = μ (2/R_T - 1/R) ≥ v_c^2")

d = Derivation("escape-speed", "Escape speed", chapter)
d.use(gravity, low_speed)
d.define(
    "1/2 m v_l^2 - k/R_T = 0",
    "The least speed that carries a body to infinity is that of zero energy:",
)
escape_speed = d.conclude("v_l = sqrt(2 μ/R_T)", blank=True, name="the escape speed")
d.step("v_l = sqrt(2) v_c")
d.use(*EARTH)
d.step(r"v_l ≈ 11.2\,\mathrm{km/s} \text{ and } v_l ≈ 40300\,\mathrm{km/h}")

d = Derivation("launch-window", "Between the two speeds", chapter)
d.use(ellipse_energy, launch, gravity, low_speed, escape_speed)
d.assume("a ≥ R_T", "A closed orbit that clears the ground has")
d.step("v_0^2 = μ (2/R_T - 1/a)", blank=True)
d.conclude("v_c ≤ v_0 < v_l", name="the speeds that give a closed orbit")
chapter.figure(
    "launches",
    "Horizontal launches, labelled by $v_0/v_c$.",
    "Paths from one point above the Earth: one falls back, one is a circle, one an ellipse, and two escape.",
    figures.launches(orbit),
)

d = Derivation("speed-at-infinity", "Speed at infinity", chapter)
d.use(mechanical_energy, kinetic_energy, potential, total_energy)
d.assume("e ≥ 1", "On an open orbit,")
d.step("v^2 = 2 E/m + 2 k/(m r)")
d.define(
    r"v_\infty^2 = \lim_{s\to\infty}\left(\frac{2E}{m} + \frac{2k}{ms}\right)",
    r"Far away, the speed tends to $v_\infty$:",
)
d.step(r"E = \frac12 mv_\infty^2", blank=True)
with d.case("e = 1", "On a parabola,"):
    d.step(r"v_\infty = 0")

d = Derivation("black-hole", "Black holes", chapter)
d.use(gravitational_parameter)
d.use(escape_speed, where={"R_T": "R"})
with d.case("v_l ≥ c_0", "In Newton’s physics, light cannot leave a body of radius $R$ if"):
    d.step("R ≤ 2 μ/c_0^2 = 2 G M/c_0^2", blank=True)
d.use(newton_constant, earth)
d.data(
    r"c_0 = 3.00\times10^8\,\mathrm{m/s} \text{ and } M_S = 2\times10^{30}\,\mathrm{kg}",
    "The speed of light and the mass of the Sun are",
)
d.step(
    r"\frac{2GM_T}{c_0^2} ≈ 9\,\mathrm{mm} \text{ and } \frac{2GM_S}{c_0^2} ≈ 3\,\mathrm{km}",
    "The Earth and the Sun would have to shrink to",
)
