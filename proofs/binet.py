"""Chapter 4: velocity and acceleration from the shape of the path."""

from central_forces import area_constant
from course import course
from tools import MOTION, acceleration, kinematics, velocity

from derive import Chapter, Derivation, Text

chapter = Chapter(
    4,
    Text("Binet’s formulas", "Les formules de Binet"),
    course,
    Text(
        "The area constant lets us trade time for the angle. A dot is a derivative in time, and a prime a derivative in $θ$.",
        "La constante des aires permet de remplacer le temps par l’angle. Un point désigne une dérivée par rapport au temps, et un prime une dérivée par rapport à $θ$.",
    ),
)
PATH = MOTION + ", u(θ), v(t)"

d = Derivation("binet-velocity", Text("The velocity", "La vitesse"), chapter, functions=PATH)
d.use(area_constant, velocity)
inverse = d.define(
    "u = 1/r", Text("The formulas are simplest in terms of", "Les formules sont plus simples avec")
)
turning = d.conclude(r"\dot θ = Cu^2")
d.step(
    r"\dot r = \frac{d}{dt}\left(\frac1u\right)",
    Text("For the radial speed,", "Pour la vitesse radiale,"),
)
d.step(r"= -\frac{u'}{u^2}\dot θ", Text("chain rule", "dérivation composée"), blank=True)
radial_speed = d.conclude(r"\dot r = -Cu'")
speed = d.define(
    r"v^2 = \vec v\cdot\vec v",
    Text(
        "The speed is the length of the velocity:", "La vitesse est la norme du vecteur vitesse :"
    ),
)
d.step(
    r"v^2 = \dot r^2 + r^2\dot θ^2",
    Text("The polar basis is orthonormal, so", "La base polaire est orthonormée, donc"),
)
d.step(
    "= C^2 u'^2 + C^2 u^2",
    Text("by the two results above", "par les deux résultats ci-dessus"),
    blank=True,
)
binet_velocity = d.conclude(
    "v^2 = C^2 (u^2 + u'^2)",
    Text("This is Binet’s first formula:", "C’est la première formule de Binet :"),
)

d = Derivation("binet-radial", Text("The acceleration", "L’accélération"), chapter, functions=PATH)
d.use(inverse, turning, radial_speed, acceleration)
d.step(
    r"\ddot r = -Cu''\dot θ",
    Text(
        "Differentiating the radial speed by the chain rule,",
        "En dérivant la vitesse radiale par composition,",
    ),
)
d.step("= -C^2 u^2 u''", Text("value of $\\dot θ$", "valeur de $\\dot θ$"), blank=True)
d.step(
    r"r\dot θ^2 = C^2u^3 \text{ and } r\ddot θ + 2\dot r\dot θ = 0",
    Text("The other terms of the acceleration are", "Les autres termes de l’accélération sont"),
)
binet_acceleration = d.conclude(
    r"\vec a = -C^2u^2(u'' + u)\vec e_r",
    Text("This is Binet’s second formula:", "C’est la seconde formule de Binet :"),
    blank=True,
)

d = Derivation(
    "binet-vector",
    Text("The acceleration, directly", "L’accélération, directement"),
    chapter,
    functions=PATH,
)
d.use(inverse, area_constant, kinematics, velocity)
d.step(
    r"\vec v = C(-u'\,\vec e_r + u\,\vec e_θ)",
    Text("In terms of $u$, the velocity is", "En fonction de $u$, la vitesse est"),
)
d.step(r"\vec a = Cu^2\frac{d\vec v}{dθ}", Text("By the chain rule,", "Par dérivation composée,"))
d.step(
    r"= C^2u^2(-u''\,\vec e_r - u'\,\vec e_θ + u'\,\vec e_θ - u\,\vec e_r)",
    Text("the basis turns too", "la base tourne aussi"),
    blank=True,
)
d.conclude(r"\vec a = -C^2u^2(u'' + u)\vec e_r")
