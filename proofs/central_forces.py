"""Chapter 3: what holds for every force that points at a fixed centre."""

from course import course
from tools import MOTION, affix, kinematics, position, velocity

from derive import Chapter, Derivation, Text

chapter = Chapter(3, Text("Central forces", "Forces centrales"), course)
WITH_MOMENTUM = MOTION + r", \vec L(t), \vec F(t), λ(t), L(t)"

d = Derivation(
    "angular-momentum",
    Text("Angular momentum is constant", "Le moment cinétique se conserve"),
    chapter,
    functions=WITH_MOMENTUM,
)
d.use(kinematics)
second_law = d.law(
    r"m\vec a = \vec F",
    Text(
        "In an inertial frame, Newton’s second law reads",
        "Dans un référentiel galiléen, la deuxième loi de Newton s’écrit",
    ),
)
d.law(
    r"\vec F = λ\vec r",
    Text(
        "A central force is along the radius, with a factor that may vary:",
        "Une force centrale est portée par le rayon, avec un facteur qui peut varier :",
    ),
)
momentum = d.define(
    r"\vec L = m\vec r\wedge\vec v",
    Text(
        "The angular momentum about the centre is", "Le moment cinétique par rapport au centre est"
    ),
)
d.step(
    r"\frac{d\vec L}{dt} = m\vec v\wedge\vec v + m\vec r\wedge\vec a",
    Text("By the product rule,", "Par dérivation d’un produit,"),
)
d.step(r"= \vec r\wedge\vec F", Text("second law", "deuxième loi"), blank=True)
d.step(r"= λ\vec r\wedge\vec r", Text("central force", "force centrale"))
constant_momentum = d.conclude(r"\frac{d\vec L}{dt} = \vec 0")

d = Derivation(
    "plane-motion",
    Text("The motion is plane", "Le mouvement est plan"),
    chapter,
    functions=WITH_MOMENTUM,
)
d.use(momentum, constant_momentum)
d.conclude(
    r"\vec L\cdot\vec r = 0",
    Text(
        "A cross product is perpendicular to its factors:",
        "Un produit vectoriel est orthogonal à ses facteurs :",
    ),
)
d.say(
    Text(
        "Unless $\\vec L$ vanishes, the body stays in the fixed plane through the centre that is perpendicular to it. We take that plane for the polar coordinates.",
        "Sauf si $\\vec L$ est nul, le mobile reste dans le plan fixe qui passe par le centre et lui est orthogonal. C’est dans ce plan que nous prenons les coordonnées polaires.",
    )
)

d = Derivation(
    "area-constant",
    Text("The area constant", "La constante des aires"),
    chapter,
    functions=WITH_MOMENTUM,
)
d.use(momentum, constant_momentum, position, velocity)
d.step(
    r"\vec L = mr\,\vec e_r\wedge(\dot r\,\vec e_r + r\dot θ\,\vec e_θ)",
    Text("In polar coordinates,", "En coordonnées polaires,"),
)
d.step(
    r"= mr^2\dot θ\,\vec e_z",
    Text("only the transverse part counts", "seule la partie orthoradiale compte"),
    blank=True,
)
d.solve(
    r"r^2\dot θ = C",
    ["C"],
    "t",
    Text(
        "What has a zero derivative is constant. Calling the constant $C$,",
        "Ce qui a une dérivée nulle est constant. En notant $C$ la constante,",
    ),
)
axial_momentum = d.define(
    r"L = \vec L\cdot\vec e_z",
    Text("The angular momentum has one component,", "Le moment cinétique a une seule composante,"),
)
area_constant = d.conclude(r"C = r^2\dot θ")
momentum_value = d.conclude("L = m C")

d = Derivation(
    "area-constant-complex",
    Text("The same with complex numbers", "La même chose avec des complexes"),
    chapter,
    functions="z(t), r(t), θ(t), F(t)",
)
d.use(affix)
d.law(
    r"m\ddot z = F e^{iθ}",
    Text(
        "For a central force of radial component $F$, the second law reads",
        "Pour une force centrale de composante radiale $F$, la deuxième loi s’écrit",
    ),
)
d.step(
    r"2\dot r\dot θ + r\ddot θ = 0",
    Text(
        "Divide by the exponential, and take the imaginary part:",
        "Divisons par l’exponentielle, et prenons la partie imaginaire :",
    ),
    blank=True,
)
d.conclude(
    r"\frac{d}{dt}(r^2\dot θ) = 0",
    Text("Multiplied by $r$, this is a derivative:", "Multiplié par $r$, ceci est une dérivée :"),
)

d = Derivation(
    "area-law-sector",
    Text("The law of areas, by sectors", "La loi des aires, par les secteurs"),
    chapter,
    functions="r(t), θ(t), Σ(t)",
)
d.use(area_constant)
d.define(
    r"\frac{dΣ}{dθ} = \frac{r^2}{2}",
    Text(
        "As the angle grows, the radius sweeps a thin circular sector:",
        "Quand l’angle croît, le rayon balaie un mince secteur circulaire :",
    ),
)
d.step(
    r"\dot Σ = \frac{r^2}{2}\dot θ",
    Text("By the chain rule,", "Par dérivation composée,"),
    blank=True,
)
area_law = d.conclude(
    r"\dot Σ = \frac{C}{2}",
    Text(
        "Equal areas are swept in equal times, which is Kepler’s second law:",
        "Des aires égales sont balayées en des temps égaux, c’est la deuxième loi de Kepler :",
    ),
)

d = Derivation(
    "area-law-triangle",
    Text("The law of areas, by triangles", "La loi des aires, par les triangles"),
    chapter,
    functions=WITH_MOMENTUM + ", Σ(t)",
)
d.use(kinematics, momentum, axial_momentum)
d.define(
    r"\dot Σ = \lim_{τ\to0}\frac{(\vec r(t)\wedge\vec r(t + τ))\cdot\vec e_z}{2τ}",
    Text(
        "In a short time $τ$, the radius sweeps a thin triangle:",
        "En un temps bref $τ$, le rayon balaie un mince triangle :",
    ),
)
d.step(
    r"\dot Σ = \lim_{τ\to0}\frac12\left(\vec r(t)\wedge\frac{\vec r(t + τ) - \vec r(t)}{τ}\right)\cdot\vec e_z",
    Text(
        "The cross product of a vector with itself is zero, so",
        "Le produit vectoriel d’un vecteur par lui-même est nul, donc",
    ),
)
d.step(
    r"= \frac12(\vec r\wedge\vec v)\cdot\vec e_z",
    Text("definition of the velocity", "définition de la vitesse"),
    blank=True,
)
d.conclude(r"\dot Σ = \frac{L}{2m}")
