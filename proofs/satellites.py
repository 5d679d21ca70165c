"""Chapter 9: orbits round the Earth, and leaving it."""

import figures
from circles import circle_energy, circle_speed
from course import course
from energy import ellipse_energy, kinetic_energy, mechanical_energy, potential, total_energy
from kepler import circle_period, gravitational_parameter, gravity, newton_constant
from orbit import orbit

from derive import Chapter, Derivation, Text

chapter = Chapter(
    9,
    Text("Satellites", "Satellites"),
    course,
    Text(
        "The centre of force is now the Earth. We leave out its atmosphere and its rotation.",
        "Le centre de force est maintenant la Terre. Nous négligeons son atmosphère et sa rotation.",
    ),
)

d = Derivation(
    "low-orbit-speed", Text("Speed on the lowest orbit", "Vitesse en orbite basse"), chapter
)
d.use(newton_constant, gravity)
earth = d.data(
    r"M_T = 6\times10^{24}\,\mathrm{kg} \text{ and } R_T = 6400\,\mathrm{km}",
    Text("For the Earth,", "Pour la Terre,"),
)
d.use(gravitational_parameter, where={"M": "M_T"})
earth_parameter = d.conclude("μ = G M_T")
d.use(circle_speed, where={"v": "v_c", "R": "R_T"})
low_speed = d.conclude(
    "v_c = sqrt(μ/R_T)",
    Text("On an orbit that skims the ground,", "Sur une orbite qui rase le sol,"),
    blank=True,
)
d.conclude(r"v_c ≈ 7.9\,\mathrm{km/s} \text{ and } v_c ≈ 28500\,\mathrm{km/h}")
EARTH = newton_constant, earth, earth_parameter

d = Derivation("low-orbit-period", Text("The shortest period", "La plus courte période"), chapter)
d.use(circle_period)
d.conclude("T = 2 π sqrt(R^3/μ)", blank=True)
d.assume("R ≥ R_T", Text("No orbit passes underground:", "Aucune orbite ne passe sous terre :"))
d.step("T ≥ 2 π sqrt(R_T^3/μ)")
d.use(*EARTH)
d.conclude(r"2π\sqrt{\frac{R_T^3}{μ}} ≈ 85\,\mathrm{min}")

d = Derivation(
    "geostationary", Text("The geostationary orbit", "L’orbite géostationnaire"), chapter
)
d.use(circle_period)
orbit_radius = d.conclude("R = (μ T^2/(4 π^2))^(1/3)", blank=True)
d.use(*EARTH)
d.data(
    r"T = 86164\,\mathrm{s}",
    Text(
        "To stay above one point of the equator, a satellite must turn in one sidereal day:",
        "Pour rester au-dessus d’un point de l’équateur, un satellite doit tourner en un jour sidéral :",
    ),
)
d.conclude(r"R ≈ 42200\,\mathrm{km} \text{ and } R - R_T ≈ 35800\,\mathrm{km}")

d = Derivation(
    "geostationary-24h", Text("With a day of 24 hours", "Avec un jour de 24 heures"), chapter
)
d.use(orbit_radius, *EARTH)
d.data(
    r"T = 86400\,\mathrm{s}",
    Text(
        "Taking the solar day instead changes little:",
        "Prendre le jour solaire change peu de chose :",
    ),
)
d.conclude(
    r"R ≈ 42300\,\mathrm{km} \text{ and } \frac{R}{R_T} ≈ 6.6 \text{ and } R - R_T ≈ 35900\,\mathrm{km}"
)

d = Derivation("launch-speed", Text("Launching into orbit", "La mise en orbite"), chapter)
d.use(circle_energy, gravity, low_speed)
launch = d.law(
    "E = 1/2 m v_0^2 - k/R_T",
    Text(
        "The energy on the orbit is the energy at launch:",
        "L’énergie sur l’orbite est celle du lancement :",
    ),
)
d.step("1/2 m v_0^2 = μ m/R_T - μ m/(2 R)", blank=True)
d.assume("R ≥ R_T", Text("The orbit is above the ground:", "L’orbite est au-dessus du sol :"))
d.conclude("v_0^2 = μ (2/R_T - 1/R) ≥ v_c^2")

d = Derivation("escape-speed", Text("Escape speed", "Vitesse de libération"), chapter)
d.use(gravity, low_speed)
d.define(
    "1/2 m v_l^2 - k/R_T = 0",
    Text(
        "The least speed that carries a body to infinity is that of zero energy:",
        "La plus petite vitesse qui mène à l’infini est celle d’énergie nulle :",
    ),
)
escape_speed = d.conclude("v_l = sqrt(2 μ/R_T)", blank=True)
d.conclude("v_l = sqrt(2) v_c")
d.use(*EARTH)
d.conclude(r"v_l ≈ 11.2\,\mathrm{km/s} \text{ and } v_l ≈ 40300\,\mathrm{km/h}")

d = Derivation("launch-window", Text("Between the two speeds", "Entre les deux vitesses"), chapter)
d.use(ellipse_energy, launch, gravity, low_speed, escape_speed)
d.assume(
    "a ≥ R_T",
    Text("A closed orbit that clears the ground has", "Une orbite fermée qui évite le sol vérifie"),
)
d.step("v_0^2 = μ (2/R_T - 1/a)", blank=True)
d.conclude("v_c ≤ v_0 < v_l")
chapter.figure(
    "launches",
    Text(
        "Horizontal launches, labelled by $v_0/v_c$.",
        "Lancements horizontaux, repérés par $v_0/v_c$.",
    ),
    Text(
        "Paths from one point above the Earth: one falls back, one is a circle, one an ellipse, and two escape.",
        "Trajectoires issues d’un même point au-dessus de la Terre : l’une retombe, l’une est un cercle, l’une une ellipse, et deux s’échappent.",
    ),
    figures.launches(orbit),
)

d = Derivation("speed-at-infinity", Text("Speed at infinity", "Vitesse à l’infini"), chapter)
d.use(mechanical_energy, kinetic_energy, potential, total_energy)
d.assume("e ≥ 1", Text("On an open orbit,", "Sur une trajectoire ouverte,"))
d.step("v^2 = 2 E/m + 2 k/(m r)")
d.define(
    r"v_\infty^2 = \lim_{s\to\infty}\left(\frac{2E}{m} + \frac{2k}{ms}\right)",
    Text(
        "Far away, the speed tends to $v_\\infty$:", "Au loin, la vitesse tend vers $v_\\infty$ :"
    ),
)
d.conclude(r"E = \frac12 mv_\infty^2", blank=True)
with d.case("e = 1", Text("On a parabola,", "Sur une parabole,")):
    d.conclude(r"v_\infty = 0")

d = Derivation("black-hole", Text("Black holes", "Trous noirs"), chapter)
d.use(gravitational_parameter)
d.use(escape_speed, where={"R_T": "R"})
with d.case(
    "v_l ≥ c_0",
    Text(
        "In Newton’s physics, light cannot leave a body of radius $R$ if",
        "En physique newtonienne, la lumière ne peut quitter un astre de rayon $R$ si",
    ),
):
    d.conclude("R ≤ 2 μ/c_0^2 = 2 G M/c_0^2", blank=True)
d.use(newton_constant, earth)
d.data(
    r"c_0 = 3.00\times10^8\,\mathrm{m/s} \text{ and } M_S = 2\times10^{30}\,\mathrm{kg}",
    Text(
        "The speed of light and the mass of the Sun are",
        "La vitesse de la lumière et la masse du Soleil sont",
    ),
)
d.conclude(
    r"\frac{2GM_T}{c_0^2} ≈ 9\,\mathrm{mm} \text{ and } \frac{2GM_S}{c_0^2} ≈ 3\,\mathrm{km}",
    Text(
        "The Earth and the Sun would have to shrink to",
        "La Terre et le Soleil devraient se réduire à",
    ),
)
