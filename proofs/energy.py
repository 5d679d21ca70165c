"""Chapter 6: the energy of an orbit."""

import figures
from binet import PATH, binet_velocity, inverse, turning
from conics import eccentricity, ellipse_parameter, far_branch, hyperbola_axes, near_branch
from course import course
from orbit import orbit, parameter

from derive import Chapter, Derivation, Text

chapter = Chapter(6, Text("Energy", "Énergie"), course)

d = Derivation("potential", Text("Potential energy", "Énergie potentielle"), chapter)
d.use(orbit)
d.define(
    r"E_p = -\int_\infty^r\left(-\frac{k}{s^2}\right)ds",
    Text(
        "The radial force is minus the derivative of the potential energy, which we take to vanish at infinity:",
        "La force radiale est l’opposé de la dérivée de l’énergie potentielle, que nous prenons nulle à l’infini :",
    ),
)
potential = d.conclude("E_p = -k/r", blank=True)
potential_on_orbit = d.conclude(
    "E_p = -k/p (1 + e cos θ)", Text("Along the orbit,", "Le long de la trajectoire,")
)

d = Derivation(
    "kinetic", Text("Kinetic energy", "Énergie cinétique"), chapter, functions=PATH + ", E_c(t)"
)
d.use(binet_velocity, inverse, turning, orbit, parameter)
kinetic_energy = d.define("E_c = 1/2 m v^2")
d.step("u = (1 + e cos θ)/p and u' = -(e sin θ)/p", Text("On the orbit,", "Sur la trajectoire,"))
d.step(
    "v^2 = C^2/p^2 ((1 + e cos θ)^2 + e^2 sin^2 θ)",
    Text("By Binet’s first formula,", "Par la première formule de Binet,"),
)
d.step("= C^2/p^2 (1 + e^2 + 2 e cos θ)", Text("expanding", "en développant"), blank=True)
speed_on_orbit = d.conclude(
    "v^2 = k/(m p) (1 + e^2 + 2 e cos θ)", Text("Since $C^2 = kp/m$,", "Comme $C^2 = kp/m$,")
)
kinetic = d.conclude("E_c = k/(2 p) (1 + e^2 + 2 e cos θ)")

d = Derivation("apsidal-speeds", Text("Speeds on the axis", "Vitesses sur l’axe"), chapter)
d.use(speed_on_orbit)
with d.case("θ = 0", Text("At the nearest point of an ellipse,", "Au péricentre d’une ellipse,")):
    d.conclude("v^2 = k (1 + e)^2/(m p)", blank=True)
with d.case("θ = π", Text("At the farthest,", "À l’apocentre,")):
    d.conclude("v^2 = k (1 - e)^2/(m p)", blank=True)

d = Derivation("total-energy", Text("Mechanical energy", "Énergie mécanique"), chapter)
d.use(kinetic, potential_on_orbit, parameter)
mechanical_energy = d.define("E = E_c + E_p")
d.step(
    "E = k/(2 p) (1 + e^2 + 2 e cos θ) - k/p (1 + e cos θ)",
    Text("Adding the two,", "En faisant la somme,"),
)
d.step(
    "= k/(2 p) (1 + e^2 + 2 e cos θ - 2 - 2 e cos θ)",
    Text("common factor", "facteur commun"),
    blank=True,
)
total_energy = d.conclude(
    "E = k/(2 p) (e^2 - 1)",
    Text("The angle drops out, as it must:", "L’angle disparaît, comme il se doit :"),
    blank=True,
)
d.conclude("E = m C^2/(2 p^2) (e^2 - 1)")

d = Derivation(
    "eccentricity",
    Text("Eccentricity from the energy", "L’excentricité d’après l’énergie"),
    chapter,
)
d.use(total_energy)
d.step("e^2 = 1 + 2 p E/k", blank=True)
d.conclude(
    "e = sqrt(1 + 2 p E/k)",
    Text("An eccentricity is never negative, so", "Une excentricité n’est jamais négative, donc"),
)

d = Derivation("energy-sign", Text("The sign of the energy", "Le signe de l’énergie"), chapter)
d.use(total_energy, parameter)
d.step(
    "k/p > 0",
    Text(
        "Attractive or not, $k/p = mC^2/p^2$, so",
        "Que la force attire ou non, $k/p = mC^2/p^2$, donc",
    ),
)
d.conclude(
    "E ≥ -k/(2 p)", Text("The circle has the least energy:", "Le cercle a la plus petite énergie :")
)
with d.case("e < 1", Text("On an ellipse,", "Sur une ellipse,")):
    d.conclude("E < 0")
with d.case("e = 1", Text("On a parabola,", "Sur une parabole,")):
    d.conclude("E = 0")
with d.case("e > 1", Text("On a hyperbola,", "Sur une hyperbole,")):
    d.conclude("E > 0")

d = Derivation(
    "effective-potential",
    Text("The effective potential energy", "L’énergie potentielle effective"),
    chapter,
    functions=PATH + ", E_c(t), E_p(t), E_{eff}(t)",
)
d.use(mechanical_energy, kinetic_energy, binet_velocity, inverse, potential)
effective = d.define(
    "E_{eff} = m C^2/(2 r^2) - k/r",
    Text(
        "The effective potential energy takes in the transverse motion:",
        "L’énergie potentielle effective englobe le mouvement orthoradial :",
    ),
)
d.step(
    "E = 1/2 m C^2 u'^2 + E_{eff}",
    Text("What remains is a square:", "Ce qui reste est un carré :"),
    blank=True,
)
least_energy = d.conclude("E ≥ E_{eff}")
chapter.figure(
    "effective-curves",
    Text(
        "The effective potential energy, with $m$, $C$ and $|k|$ as units.",
        "L’énergie potentielle effective, avec $m$, $C$ et $|k|$ pour unités.",
    ),
    Text(
        "The attractive curve has a well; the repulsive one only falls.",
        "La courbe attractive présente un puits ; la courbe répulsive ne fait que décroître.",
    ),
    figures.effective_potential(effective),
)

d = Derivation("repulsive-case", Text("Repulsion", "Le cas répulsif"), chapter)
d.use(least_energy, effective, total_energy, parameter)
d.assume("k < 0")
d.step(
    "E ≥ E_{eff} > 0",
    Text(
        "Both terms of the effective potential energy are then positive:",
        "Les deux termes de l’énergie potentielle effective sont alors positifs :",
    ),
)
d.conclude(
    "e > 1",
    Text(
        "The energy is positive, so the orbit is a hyperbola:",
        "L’énergie est positive, donc la trajectoire est une hyperbole :",
    ),
)

d = Derivation(
    "energy-ellipse", Text("The energy of an ellipse", "L’énergie d’une ellipse"), chapter
)
d.use(total_energy, ellipse_parameter)
d.step("e^2 - 1 = -p/a", blank=True)
ellipse_energy = d.conclude(
    "E = -k/(2 a)",
    Text("The energy depends on the major axis alone:", "L’énergie ne dépend que du grand axe :"),
)

d = Derivation(
    "energy-hyperbola", Text("The energy of a hyperbola", "L’énergie d’une hyperbole"), chapter
)
d.use(total_energy, parameter, hyperbola_axes, eccentricity)
d.step("e^2 - 1 = b^2/a^2", blank=True)
with d.case(
    "k > 0",
    Text(
        "Under attraction the body follows the near branch:",
        "Attiré, le mobile suit la branche proche :",
    ),
):
    d.use(near_branch)
    d.conclude("E = k/(2 a) = |k|/(2 a)")
with d.case(
    "k < 0",
    Text("Under repulsion it follows the far one:", "Repoussé, il suit la branche éloignée :"),
):
    d.use(far_branch)
    d.conclude("E = -k/(2 a) = |k|/(2 a)")
