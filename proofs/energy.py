"""Chapter 6: the energy of an orbit."""

import figures
from binet import PATH, binet_velocity, inverse, turning
from conics import eccentricity, ellipse_parameter, far_branch, hyperbola_axes, near_branch
from course import course
from orbit import orbit, parameter
from sympy import Eq, expand, factor, factor_terms, solve, trigsimp

from derive import Chapter, Derivation

chapter = Chapter(6, "Energy", course)

d = Derivation("potential", "Potential energy", chapter)
d.use(orbit)
d.define(
    r"E_p = -\int_\infty^r\left(-\frac{k}{s^2}\right)ds",
    "The radial force is minus the derivative of the potential energy, which we take to vanish at infinity:",
)
potential = d.conclude("E_p = -k/r", blank=True, name="the potential energy")
potential_on_orbit = d.step(
    "E_p = -k/p (1 + e cos θ)", "Along the orbit,", name="the potential energy on the orbit"
)

d = Derivation("kinetic", "Kinetic energy", chapter, functions=PATH)
d.use(binet_velocity, inverse, turning, orbit, parameter)
theta, r, u, v, m, k, C, p, e = d.symbols("θ, r, u, v, m, k, C, p, e")
kinetic_energy = d.define("E_c = 1/2 m v^2", "The kinetic energy is")
path = inverse.rhs.subs(r, orbit.rhs)
d.step([Eq(u, path), Eq(u.diff(theta), path.diff(theta))], "On the orbit,")
line = d.step(Eq(v**2, binet_velocity.rhs.subs(u, path).doit()), "By Binet’s first formula,")
line = d.equals(factor(trigsimp(expand(line.rhs))), "expanding", blank=True)
speed_on_orbit = d.step(
    Eq(v**2, line.rhs.subs(C**2, solve(parameter, C**2)[0])),
    "Since $C^2 = kp/m$,",
    name="the speed on the orbit",
)
kinetic = d.step(
    kinetic_energy.subs(v**2, speed_on_orbit.rhs), name="the kinetic energy on the orbit"
)

d = Derivation("apsidal-speeds", "Speeds on the axis", chapter)
d.use(speed_on_orbit)
with d.case("θ = 0", "At the nearest point of an ellipse,"):
    d.step("v^2 = k (1 + e)^2/(m p)", blank=True)
with d.case("θ = π", "At the farthest,"):
    d.step("v^2 = k (1 - e)^2/(m p)", blank=True)

d = Derivation("total-energy", "Mechanical energy", chapter)
summands = d.use(kinetic, potential_on_orbit)
d.use(parameter)
E, E_c, E_p = d.symbols("E, E_c, E_p")
mechanical_energy = d.define(Eq(E, E_c + E_p), "The mechanical energy is")
line = d.step(mechanical_energy.subs({each.lhs: each.rhs for each in summands}), "Adding the two,")
line = d.equals(expand(line.rhs), "expanding", blank=True)
assert factor_terms(line.rhs) == k * (e**2 - 1) / (2 * p)
total_energy = d.conclude(
    Eq(E, factor_terms(line.rhs)),
    "The angle drops out, as it must:",
    name="the energy of an orbit",
    headline=True,
)
d.step(total_energy.subs(k, solve(parameter, k)[0]))

d = Derivation("eccentricity", "Eccentricity from the energy", chapter)
d.use(total_energy)
d.step("e^2 = 1 + 2 p E/k", blank=True)
d.conclude(
    "e = sqrt(1 + 2 p E/k)",
    "An eccentricity is never negative, so",
    name="the eccentricity from the energy",
)

d = Derivation("energy-sign", "The sign of the energy", chapter)
d.use(total_energy, parameter)
d.step("k/p > 0", "Attractive or not, $k/p = mC^2/p^2$, so")
d.step("E ≥ -k/(2 p)", "The circle has the least energy:")
with d.case("e < 1", "On an ellipse,"):
    d.step("E < 0")
with d.case("e = 1", "On a parabola,"):
    d.step("E = 0")
with d.case("e > 1", "On a hyperbola,"):
    d.step("E > 0")

d = Derivation(
    "effective-potential",
    "The effective potential energy",
    chapter,
    functions=PATH + ", E_c(t), E_p(t), E_{eff}(t)",
)
d.use(mechanical_energy, kinetic_energy, binet_velocity, inverse, potential)
effective = d.define(
    "E_{eff} = m C^2/(2 r^2) - k/r",
    "The effective potential energy takes in the transverse motion:",
    name="the effective potential energy",
)
d.step("E = 1/2 m C^2 u'^2 + E_{eff}", "What remains is a square:", blank=True)
least_energy = d.step("E ≥ E_{eff}")
chapter.figure(
    "effective-curves",
    "The effective potential energy, with $m$, $C$ and $|k|$ as units.",
    "The attractive curve has a well; the repulsive one only falls.",
    figures.effective_potential(effective),
)

d = Derivation("repulsive-case", "Repulsion", chapter)
d.use(least_energy, effective, total_energy, parameter)
d.assume("k < 0")
d.step("E ≥ E_{eff} > 0", "Both terms of the effective potential energy are then positive:")
d.step("e > 1", "The energy is positive, so the orbit is a hyperbola:")

d = Derivation("energy-ellipse", "The energy of an ellipse", chapter)
d.use(total_energy, ellipse_parameter)
d.step("e^2 - 1 = -p/a", blank=True)
ellipse_energy = d.conclude(
    "E = -k/(2 a)", "The energy depends on the major axis alone:", name="the energy of an ellipse"
)

d = Derivation("energy-hyperbola", "The energy of a hyperbola", chapter)
d.use(total_energy, parameter, hyperbola_axes, eccentricity)
d.step("e^2 - 1 = b^2/a^2", blank=True)
with d.case("k > 0", "Under attraction the body follows the near branch:"):
    d.use(near_branch)
    d.step("E = k/(2 a) = |k|/(2 a)")
with d.case("k < 0", "Under repulsion it follows the far one:"):
    d.use(far_branch)
    d.step("E = -k/(2 a) = |k|/(2 a)")
