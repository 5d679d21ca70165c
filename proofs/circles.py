"""Chapter 7: circular orbits, and averages on ellipses."""

from binet import PATH, speed
from central_forces import area_constant
from course import course
from energy import kinetic, kinetic_energy, mechanical_energy, potential, potential_on_orbit
from orbit import orbit, parameter
from tools import velocity

from derive import Chapter, Derivation, Text

chapter = Chapter(7, Text("Circular orbits", "Orbites circulaires"), course)

d = Derivation(
    "circle-rate", Text("Angular speed", "Vitesse angulaire"), chapter, functions=PATH + ", ω(t)"
)
d.use(orbit, parameter, area_constant, velocity, speed)
circle = d.assume("e = 0", Text("The orbit is a circle when", "La trajectoire est un cercle quand"))
radius = d.define("R = p", Text("Its radius is the parameter:", "Son rayon est le paramètre :"))
d.define(r"ω = \dot θ", Text("The angular speed is", "La vitesse angulaire est"))
d.step("C = R^2 ω", Text("The motion is uniform, since", "Le mouvement est uniforme, puisque"))
d.step(
    "R = m R^4 ω^2/k",
    Text("Putting this into the parameter,", "En reportant dans le paramètre,"),
    blank=True,
)
circle_rate = d.conclude("ω^2 = k/(m R^3)")
d.conclude("v = R ω = sqrt(k/(m R))")

d = Derivation("circle-speed", Text("Speed, from the energy", "La vitesse, par l’énergie"), chapter)
d.use(circle, radius, kinetic, kinetic_energy)
circle_kinetic = d.conclude("E_c = k/(2 R)")
d.step("1/2 m v^2 = k/(2 R)")
circle_speed = d.conclude("v = sqrt(k/(m R))", blank=True)

d = Derivation("circle-energy", Text("Energies on a circle", "Les énergies sur un cercle"), chapter)
d.use(circle_kinetic, radius, orbit, potential, mechanical_energy)
d.step("E = k/(2 R) - k/R", blank=True)
circle_energy = d.conclude("E = -k/(2 R)")
d.conclude("E = -E_c = E_p/2")

d = Derivation(
    "drag-paradox",
    Text("Drag speeds a satellite up", "Le frottement accélère un satellite"),
    chapter,
)
d.assume(
    "k > 0 and R_1 > 0 and R_2 > 0 and v_1 ≥ 0 and v_2 ≥ 0",
    Text(
        "Weak drag takes a satellite from one circular orbit to another, with",
        "Un faible frottement fait passer un satellite d’une orbite circulaire à une autre, avec",
    ),
)
for index in "12":
    d.use(circle_energy, where={"E": f"E_{index}", "R": f"R_{index}"})
    d.use(circle_speed, where={"v": f"v_{index}", "R": f"R_{index}"})
d.assume("E_2 < E_1", Text("It takes energy away:", "Il lui retire de l’énergie :"))
d.conclude(
    "R_2 < R_1 and v_2 > v_1",
    Text("The satellite sinks, and goes faster:", "Le satellite descend, et va plus vite :"),
)

d = Derivation(
    "virial",
    Text("The virial theorem", "Le théorème du viriel"),
    chapter,
    functions="r(θ), E_p(θ), E_c(θ)",
)
d.use(orbit, potential_on_orbit, kinetic)
d.assume("e < 1")
period = d.define(
    r"T = \int_0^{2π}\frac{r^2}{C}\,dθ",
    Text(
        "By the law of areas, turning through a small angle takes a time proportional to $r^2/C$. The period is",
        "Par la loi des aires, tourner d’un petit angle prend un temps proportionnel à $r^2/C$. La période est",
    ),
)
d.define(
    r"\bar E_p = \frac1T\int_0^{2π}E_p\frac{r^2}{C}\,dθ \text{ and } \bar E_c = \frac1T\int_0^{2π}E_c\frac{r^2}{C}\,dθ",
    Text("The averages over a period are", "Les moyennes sur une période sont"),
)
d.step(r"\bar E_p = -\frac{k}{p}(1 - e^2)", Text("Integrating,", "En intégrant,"))
d.conclude(
    r"\bar E_p = -2\bar E_c",
    Text(
        "What holds at each instant on a circle holds on average on an ellipse:",
        "Ce qui vaut à chaque instant sur un cercle vaut en moyenne sur une ellipse :",
    ),
)
