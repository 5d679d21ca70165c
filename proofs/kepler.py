"""Chapter 8: Kepler's laws, and the size of the solar system."""

import figures
from central_forces import area_law
from circles import circle_rate, period
from conics import ellipse_area, ellipse_parameter
from course import course
from energy import total_energy
from orbit import orbit, parameter

from derive import Chapter, Derivation, Text

chapter = Chapter(8, Text("Kepler’s laws", "Les lois de Kepler"), course)

d = Derivation("first-law", Text("The first law", "La première loi"), chapter)
d.use(orbit, parameter, total_energy)
gravity = d.law(
    "k = μ m",
    Text(
        "Gravitation is proportional to the mass that it attracts:",
        "La gravitation est proportionnelle à la masse attirée :",
    ),
)
gravitational_parameter = d.law(
    "μ = G M",
    Text(
        "It is also proportional to the mass of the Sun, taken as fixed:",
        "Elle l’est aussi à la masse du Soleil, supposé fixe :",
    ),
)
d.assume("E < 0", Text("A planet cannot escape:", "Une planète ne peut pas s’échapper :"))
d.step("e < 1", Text("Given the sign of the energy,", "Vu le signe de l’énergie,"))
d.define(
    "a = p/(1 - e^2) and r_2^2 = (r cos θ + 2 a e)^2 + (r sin θ)^2 and r_2 ≥ 0",
    Text(
        "Mark a second point on the axis, $2ae$ behind the Sun, at distance $r_2$ from the planet:",
        "Marquons sur l’axe un second point, à $2ae$ derrière le Soleil, et à la distance $r_2$ de la planète :",
    ),
)
d.step("r_2^2 = (2 a - r)^2 and r < 2 a")
d.conclude(
    "r + r_2 = 2 a",
    Text(
        "The planet moves on an ellipse, with the Sun at one focus:",
        "La planète décrit une ellipse dont le Soleil occupe un foyer :",
    ),
)

d = Derivation(
    "third-law-area",
    Text("The third law, from the area", "La troisième loi, par l’aire"),
    chapter,
    functions="Σ(t)",
)
d.use(area_law, ellipse_area, ellipse_parameter, parameter, gravity, gravitational_parameter)
d.define(
    r"S = \int_0^T\dot Σ\,dt",
    Text(
        "In one period the radius sweeps the whole ellipse:",
        "En une période, le rayon balaie toute l’ellipse :",
    ),
)
d.step("T = 2 π a b/C", Text("The rate is constant, so", "Le taux est constant, donc"), blank=True)
d.step("T^2 = 4 π^2 a^2 b^2/C^2", Text("Squaring,", "En élevant au carré,"))
d.step("= 4 π^2 a^3 p/C^2", Text("parameter of an ellipse", "paramètre de l’ellipse"))
d.step("= 4 π^2 a^3/μ", Text("as $C^2 = μp$", "car $C^2 = μp$"), blank=True)
d.conclude("a^3/T^2 = μ/(4 π^2)")
third_law = d.conclude(
    "T^2/a^3 = 4 π^2/(G M)",
    Text(
        "The ratio is the same for all the planets:",
        "Le rapport est le même pour toutes les planètes :",
    ),
)

d = Derivation(
    "third-law-circle", Text("The third law on a circle", "La troisième loi sur un cercle"), chapter
)
d.use(circle_rate, gravity)
d.define("ω = 2 π/T", Text("The motion is uniform:", "Le mouvement est uniforme :"))
circle_period = d.conclude("4 π^2/T^2 = μ/R^3", blank=True)

d = Derivation(
    "period-quadrature",
    Text("The period as an integral", "La période comme intégrale"),
    chapter,
    functions="r(θ)",
)
d.assume("e < 1")
d.use(orbit, period, parameter, gravity)
integral = d.define(
    r"I = \int_0^{2π}\frac{dθ}{(1 + e\cos θ)^2}",
    Text(
        "The shape of the orbit enters through one number:",
        "La forme de la trajectoire intervient par un seul nombre :",
    ),
)
d.step(
    "T = p^2/C I",
    Text("Putting the orbit into the period,", "En reportant la trajectoire dans la période,"),
    blank=True,
)
quadrature = d.conclude(
    "T = p^(3/2) I/sqrt(μ)", Text("Since $C = \\sqrt{μp}$,", "Comme $C = \\sqrt{μp}$,")
)

d = Derivation("third-law-integral", Text("The circle again", "Retour au cercle"), chapter)
d.assume("e = 0")
d.use(quadrature, integral)
d.step("I = 2 π", blank=True)
d.conclude("p^3/T^2 = μ/(4 π^2)")

d = Derivation(
    "period-integral",
    Text("The integral for every ellipse", "L’intégrale pour toute ellipse"),
    chapter,
)
d.assume("e < 1")
d.use(integral)
d.step(
    r"\frac{d}{dθ}\left(\frac{e\sin θ}{1 + e\cos θ}\right) = \frac{1}{1 + e\cos θ} - \frac{1 - e^2}{(1 + e\cos θ)^2}",
    Text("One derivative lowers the power:", "Une dérivée permet d’abaisser la puissance :"),
)
d.step(
    r"(1 - e^2)I = \int_0^{2π}\frac{dθ}{1 + e\cos θ}",
    Text(
        "The derivative of a periodic function has zero integral over a turn, so",
        "La dérivée d’une fonction périodique a une intégrale nulle sur un tour, donc",
    ),
)
d.step(
    r"= \frac{1}{\sqrt{1 - e^2}}\left[θ - 2\arctan\frac{e\sin θ}{1 + \sqrt{1 - e^2} + e\cos θ}\right]_{θ=0}^{2π}"
)
d.step(
    r"= \frac{2π}{\sqrt{1 - e^2}}",
    Text("the arctangent is periodic", "l’arc tangente est périodique"),
    blank=True,
)
period_integral = d.conclude("I = 2 π/(1 - e^2)^(3/2)")

d = Derivation("period-plot", Text("How the integral grows", "Croissance de l’intégrale"), chapter)
d.use(period_integral)
with d.case("e = 0"):
    d.step("I ≈ 6.283")
with d.case("e = 0.5"):
    d.step("I ≈ 9.674")
chapter.figure(
    "period-plot-figure",
    Text(
        "The period integral $I$ against the eccentricity.",
        "L’intégrale $I$ en fonction de l’excentricité.",
    ),
    Text(
        "Ten points on a curve that rises from 6.283 to 9.674.",
        "Dix points sur une courbe qui monte de 6,283 à 9,674.",
    ),
    figures.period_integral(period_integral),
)

d = Derivation("sun-mass", Text("Weighing the Sun", "Peser le Soleil"), chapter)
d.use(third_law)
newton_constant = d.data(
    r"G = 6.67\times10^{-11}\,\mathrm{m^3\,kg^{-1}\,s^{-2}}",
    Text("In the laboratory one measures", "On mesure au laboratoire"),
)
d.data(
    r"a = 149.6\times10^6\,\mathrm{km} \text{ and } T = 365.25\,\mathrm{d}",
    Text("For the Earth’s orbit,", "Pour l’orbite de la Terre,"),
)
d.step("M = 4 π^2 a^3/(G T^2)", blank=True)
d.conclude(r"M ≈ 1.99\times10^{30}\,\mathrm{kg}")

d = Derivation("jupiter-axis", Text("The distance of Jupiter", "La distance de Jupiter"), chapter)
d.data(
    r"a_0 = 1\,\mathrm{au} \text{ and } T_0 = 1\,\mathrm{yr} \text{ and } T_J = 11.8\,\mathrm{yr}",
    Text("For the Earth and for Jupiter,", "Pour la Terre et pour Jupiter,"),
)
d.assume(
    "a_J > 0",
    Text(
        "The semi-major axis of Jupiter is the unknown:",
        "Le demi-grand axe de Jupiter est l’inconnue :",
    ),
)
d.use(third_law, where={"a": "a_0", "T": "T_0"})
d.use(third_law, where={"a": "a_J", "T": "T_J"})
d.step(
    "a_J = a_0 (T_J/T_0)^(2/3)",
    Text("Dividing one by the other,", "En divisant l’une par l’autre,"),
    blank=True,
)
d.conclude(r"a_J ≈ 5.2\,\mathrm{au}")

d = Derivation("mars-parallax", Text("The parallax of Mars", "La parallaxe de Mars"), chapter)
d.say(
    Text(
        "The third law gives only ratios of distances. One measured distance, that of Mars at opposition, sets the scale.",
        "La troisième loi ne donne que des rapports de distances. Une seule distance mesurée, celle de Mars à l’opposition, fixe l’échelle.",
    )
)
d.assume(
    "0 < a_0 < a_1 and 0 < T_0 < T_1 and l > 0",
    Text(
        "The Earth has index $0$ and Mars index $1$; two observers stand $l$ apart:",
        "La Terre porte l’indice $0$ et Mars l’indice $1$ ; deux observateurs sont distants de $l$ :",
    ),
)
d.use(third_law, where={"a": "a_0", "T": "T_0"})
d.use(third_law, where={"a": "a_1", "T": "T_1"})
d.law(
    "α = l/(a_1 - a_0)",
    Text(
        "For circular orbits and a small angle, their lines of sight differ by",
        "Pour des orbites circulaires et un petit angle, leurs lignes de visée diffèrent de",
    ),
)
d.step("a_0 = (T_0/T_1)^(2/3) a_1", Text("By the third law,", "Par la troisième loi,"), blank=True)
parallax = d.conclude("a_0 = (T_0/T_1)^(2/3) (a_0 + l/α)")

d = Derivation(
    "mars-numbers", Text("What the measurements give", "Ce que donnent les mesures"), chapter
)
d.data(
    r"α = 14\,\mathrm{arcsec} \text{ and } l = 7070\,\mathrm{km}",
    Text("Suppose that the observers find", "Supposons que les observateurs trouvent"),
)
d.data(
    r"T_0 = 365\,\mathrm{d} \text{ and } T_1 = 687\,\mathrm{d}",
    Text("The periods are", "Les périodes sont"),
)
d.use(parallax)
d.step(r"α ≈ 6.79\times10^{-5}", Text("In radians,", "En radians,"))
d.step(
    r"\left(\frac{T_0}{T_1}\right)^{2/3}\left(1.5\times10^{11}\,\mathrm{m} + \frac{l}{α}\right) ≈ 1.67\times10^{11}\,\mathrm{m}",
    Text(
        "The accepted distance of the Sun does not satisfy the equation. Put into the right side, it gives",
        "La distance admise du Soleil ne vérifie pas l’équation. Reportée dans le membre de droite, elle donne",
    ),
)
d.conclude(
    r"a_0 ≈ 2.0\times10^{11}\,\mathrm{m}",
    Text(
        "Solving gives a third too much. The orbit of Mars is far from a circle, and a close opposition brings it nearer than this model allows:",
        "La résolution donne un tiers de trop. L’orbite de Mars est loin d’être un cercle, et une opposition favorable la rapproche plus que ce modèle ne le permet :",
    ),
)
