"""Chapter 1: the curves on which planets and comets move."""

import figures
from course import course

from derive import Chapter, Derivation, Text

chapter = Chapter(
    1,
    Text("Conics", "Coniques"),
    course,
    Text(
        "A body attracted by a fixed centre moves on an ellipse, a parabola or a hyperbola. This chapter gathers the geometry that the others need.",
        "Un corps attiré par un centre fixe décrit une ellipse, une parabole ou une hyperbole. Ce chapitre réunit la géométrie dont les suivants ont besoin.",
    ),
)

d = Derivation("ellipse-axes", Text("The axes of an ellipse", "Les axes de l’ellipse"), chapter)
d.say(
    Text(
        "Put the foci $F$ and $F'$ on the $x$ axis, at $c$ and $-c$ from the centre $O$. A point is on the ellipse when its distances to the foci add up to $2a$.",
        "Plaçons les foyers $F$ et $F'$ sur l’axe des $x$, aux abscisses $c$ et $-c$, de part et d’autre du centre $O$. Un point est sur l’ellipse quand la somme de ses distances aux foyers vaut $2a$.",
    )
)
d.assume(
    "c < a",
    Text(
        "That sum exceeds the distance between the foci:",
        "Cette somme dépasse la distance entre les foyers :",
    ),
)
d.define(
    "|x_P - c| + |x_P + c| = 2a and x_P > 0",
    Text(
        "The vertex $P$ is the point of the ellipse on the positive $x$ axis:",
        "Le sommet $P$ est le point de l’ellipse situé sur l’axe des $x$ positifs :",
    ),
)
ellipse_vertex = d.conclude(
    "x_P = a",
    Text(
        "It cannot lie between the foci, so the left side is $2x_P$, and",
        "Il ne peut être entre les foyers, donc le membre de gauche vaut $2x_P$, et",
    ),
)
d.define(
    "2 sqrt(b^2 + c^2) = 2a",
    Text(
        "The vertex $B$ is at height $b$ on the $y$ axis, as far from one focus as from the other:",
        "Le sommet $B$ est à la hauteur $b$ sur l’axe des $y$, à égale distance des deux foyers :",
    ),
)
ellipse_axes = d.conclude("a^2 = b^2 + c^2", Text("Squaring,", "En élevant au carré,"), blank=True)
eccentricity = d.define(
    "e = c/a",
    Text(
        "The eccentricity measures how far the foci are from the centre:",
        "L’excentricité mesure l’écart des foyers au centre :",
    ),
)
d.conclude("0 ≤ e < 1")

d = Derivation(
    "hyperbola-axes", Text("The axes of a hyperbola", "Les axes de l’hyperbole"), chapter
)
d.say(
    Text(
        "With the same foci, a point is on the hyperbola when its distances to them differ by $2a$, one way or the other.",
        "Avec les mêmes foyers, un point est sur l’hyperbole quand ses distances à ceux-ci diffèrent de $2a$, dans un sens ou dans l’autre.",
    )
)
d.use(eccentricity)
d.assume(
    "c > a",
    Text(
        "That difference is less than the distance between the foci:",
        "Cette différence est inférieure à la distance entre les foyers :",
    ),
)
d.define(
    "|x_S + c| - |x_S - c| = 2a",
    Text(
        "The vertex nearer to $F$ has abscissa $x_S$:",
        "Le sommet le plus proche de $F$ a pour abscisse $x_S$ :",
    ),
)
hyperbola_vertex = d.conclude(
    "x_S = a and e > 1",
    Text(
        "It must lie between the foci, where the left side is $2x_S$:",
        "Il est forcément entre les foyers, où le membre de gauche vaut $2x_S$ :",
    ),
)
hyperbola_axes = d.define(
    "c^2 = a^2 + b^2",
    Text(
        "By analogy with the ellipse, $b$ is defined by",
        "Par analogie avec l’ellipse, on définit $b$ par",
    ),
)

d = Derivation("polar-equation", Text("The polar equation", "L’équation polaire"), chapter)
d.say(
    Text(
        "Take a focus as the origin. The directrix is a line at algebraic distance $h$ from it, perpendicular to the direction $θ_0$. A point is on the conic when its distance to the focus is $e$ times its distance to that line.",
        "Prenons un foyer pour origine. La directrice est une droite à la distance algébrique $h$ de celui-ci, perpendiculaire à la direction $θ_0$. Un point est sur la conique quand sa distance au foyer vaut $e$ fois sa distance à cette droite.",
    )
)
with d.case(
    "e > 0",
    Text(
        "A circle has no directrix, so for now",
        "Un cercle n’a pas de directrice, donc pour l’instant",
    ),
):
    d.define(
        "r = e (h - r cos(θ - θ_0))",
        Text("In polar coordinates this reads", "En coordonnées polaires, cela s’écrit"),
    )
    d.define("p = e h", Text("The parameter of the conic is", "Le paramètre de la conique est"))
    d.step(
        "r (1 + e cos(θ - θ_0)) = p",
        Text("Gathering the terms in $r$,", "En regroupant les termes en $r$,"),
        blank=True,
    )
    d.conclude("r = p/(1 + e cos(θ - θ_0))")
d.define(
    "r = p - e r cos θ",
    Text(
        "From now on the axis is the $x$ axis. Written with $p$ instead of $h$, the definition covers the circle too:",
        "Désormais l’axe de la conique est l’axe des $x$. Écrite avec $p$ plutôt que $h$, la définition couvre aussi le cercle :",
    ),
)
conic = d.conclude("r = p/(1 + e cos θ)")
chapter.figure(
    "conics",
    Text(
        "Conics with the same focus and parameter.", "Coniques de même foyer et de même paramètre."
    ),
    Text(
        "A circle, an ellipse, a parabola and a hyperbola around one focus.",
        "Un cercle, une ellipse, une parabole et une hyperbole autour d’un même foyer.",
    ),
    figures.conics(conic),
)

d = Derivation("axis-flip", Text("Turning the axis round", "Retourner l’axe"), chapter)
d.use(conic, where={"θ": "θ + π"})
d.step(
    "cos(θ + π) = -cos θ",
    Text(
        "Counting angles from the opposite direction changes one sign:",
        "Compter les angles depuis la direction opposée change un signe :",
    ),
)
d.conclude("r = p/(1 - e cos θ)", blank=True)

d = Derivation("apsides", Text("Nearest and farthest points", "Péricentre et apocentre"), chapter)
d.use(conic)
d.step(
    "1 - e ≤ 1 + e cos θ ≤ 1 + e",
    Text(
        "A cosine lies between $-1$ and $1$, values that it takes on the axis:",
        "Un cosinus est compris entre $-1$ et $1$, valeurs qu’il prend sur l’axe :",
    ),
)
with d.case("e < 1", Text("On an ellipse,", "Sur une ellipse,")):
    d.conclude("p/(1 + e) ≤ r ≤ p/(1 - e)")
with d.case("e = 1", Text("On a parabola,", "Sur une parabole,")):
    d.conclude(
        "r ≥ p/2",
        Text(
            "There is no farthest point, and the nearest is at $p/2$:",
            "Il n’y a pas d’apocentre, et le péricentre est à $p/2$ :",
        ),
    )

d = Derivation(
    "ellipse-parameter", Text("The parameter of an ellipse", "Le paramètre de l’ellipse"), chapter
)
d.use(ellipse_vertex, ellipse_axes, eccentricity)
d.use(conic, where={"θ": "0", "r": "x_P - c"})
d.step(
    "p = (a - c)(1 + e)",
    Text(
        "The last of these is the polar equation at the vertex $P$, the point nearest to the focus. So",
        "La dernière est l’équation polaire au sommet $P$, le point le plus proche du foyer. Donc",
    ),
)
d.step("= (a - c)(a + c)/a", Text("definition of $e$", "définition de $e$"))
d.step("= (a^2 - c^2)/a", Text("expanding", "en développant"), blank=True)
ellipse_parameter = d.conclude("p = b^2/a = a (1 - e^2)", blank=True)
chapter.figure(
    "ellipse",
    Text(
        "An ellipse, with its axes, foci and parameter.",
        "Une ellipse, avec ses axes, ses foyers et son paramètre.",
    ),
    Text(
        "An ellipse with centre O, foci F and F prime, and the lengths a, b, c and p.",
        "Une ellipse de centre O et de foyers F et F prime, avec les longueurs a, b, c et p.",
    ),
    figures.ellipse(conic, ellipse_parameter),
)

d = Derivation(
    "near-branch",
    Text("The branch that wraps round the focus", "La branche qui entoure le foyer"),
    chapter,
)
d.use(conic, hyperbola_vertex, hyperbola_axes, eccentricity)
d.assume("p > 0")
d.conclude(
    "cos θ > -1/e",
    Text(
        "A distance is positive, so $1 + e\\cos θ > 0$:",
        "Une distance est positive, donc $1 + e\\cos θ > 0$ :",
    ),
)
d.use(conic, where={"θ": "0", "r": "c - a"})
d.step(
    "p = (c - a)(1 + e)",
    Text(
        "This is the polar equation at the nearer vertex. So",
        "C’est l’équation polaire au sommet le plus proche. Donc",
    ),
)
d.step("= (c^2 - a^2)/a", Text("definition of $e$", "définition de $e$"), blank=True)
near_branch = d.conclude("p = b^2/a")

d = Derivation(
    "far-branch", Text("The branch that turns away", "La branche qui fuit le foyer"), chapter
)
d.use(conic, hyperbola_vertex, hyperbola_axes, eccentricity)
d.assume("p < 0")
d.conclude("cos θ < -1/e", Text("Now $1 + e\\cos θ < 0$:", "Cette fois $1 + e\\cos θ < 0$ :"))
d.use(conic, where={"θ": "π", "r": "c + a"})
d.step(
    "p = (c + a)(1 - e)",
    Text(
        "This is the polar equation at the farther vertex. So",
        "C’est l’équation polaire au sommet le plus éloigné. Donc",
    ),
)
d.step("= (a^2 - c^2)/a", Text("definition of $e$", "définition de $e$"), blank=True)
far_branch = d.conclude("p = -b^2/a")
chapter.figure(
    "branches",
    Text(
        "The two signs of $p$ give the two branches of a hyperbola; for the far one the axis is turned round.",
        "Les deux signes de $p$ donnent les deux branches d’une hyperbole ; pour la plus éloignée, l’axe est retourné.",
    ),
    Text(
        "One branch wraps round the focus and the other bends away from it.",
        "Une branche entoure le foyer et l’autre s’en détourne.",
    ),
    figures.branches(conic),
)

d = Derivation(
    "cartesian-ellipse",
    Text("Cartesian equation of the ellipse", "Équation cartésienne de l’ellipse"),
    chapter,
)
d.use(conic, ellipse_parameter)
d.define(
    "x = a e + r cos θ and y = r sin θ",
    Text("Move the origin to the centre:", "Plaçons l’origine au centre :"),
)
d.step(
    "r = a - e x",
    Text(
        "The distance to the focus is then linear in $x$:",
        "La distance au foyer est alors affine en $x$ :",
    ),
    blank=True,
)
d.step(
    "(x - a e)^2 + y^2 = (a - e x)^2",
    Text("By Pythagoras’ theorem,", "Par le théorème de Pythagore,"),
)
d.step(
    "(1 - e^2) x^2 + y^2 = a^2 (1 - e^2)",
    Text("The cross terms cancel:", "Les doubles produits se compensent :"),
)
cartesian_ellipse = d.conclude("x^2/a^2 + y^2/b^2 = 1")

d = Derivation(
    "cartesian-hyperbola",
    Text("Cartesian equation of the hyperbola", "Équation cartésienne de l’hyperbole"),
    chapter,
)
d.use(conic, near_branch, hyperbola_axes, eccentricity)
d.define(
    "x = r cos θ - a e and y = r sin θ",
    Text(
        "The centre is now on the other side of the focus:",
        "Le centre est cette fois de l’autre côté du foyer :",
    ),
)
d.step("r = -a - e x", blank=True)
d.step(
    "(e^2 - 1) x^2 - y^2 = a^2 (e^2 - 1)",
    Text("Squaring as before,", "En élevant au carré comme plus haut,"),
)
d.conclude(
    "x^2/a^2 - y^2/b^2 = 1",
    Text(
        "The other branch is the mirror image of this one, so it obeys the same equation:",
        "L’autre branche est symétrique de celle-ci, et vérifie donc la même équation :",
    ),
)

d = Derivation(
    "cartesian-parabola",
    Text("Cartesian equation of the parabola", "Équation cartésienne de la parabole"),
    chapter,
)
d.use(conic)
d.assume("e = 1")
d.define(
    "x = p/2 - r cos θ and y = r sin θ",
    Text(
        "Put the origin at the vertex, with the $x$ axis towards the focus:",
        "Plaçons l’origine au sommet, l’axe des $x$ dirigé vers le foyer :",
    ),
)
d.step("r = x + p/2")
d.step(
    "y^2 = (x + p/2)^2 - (x - p/2)^2",
    Text("By Pythagoras’ theorem,", "Par le théorème de Pythagore,"),
)
d.conclude("y^2 = 2 p x", blank=True)

d = Derivation("ellipse-area", Text("The area of an ellipse", "L’aire de l’ellipse"), chapter)
d.use(cartesian_ellipse)
d.step(
    "|y| = b sqrt(1 - x^2/a^2)", Text("The height of the curve is", "La hauteur de la courbe est")
)
d.define(
    r"S = 4\int_0^a b\sqrt{1 - \frac{s^2}{a^2}}\,ds",
    Text("The area is four times that of a quarter:", "L’aire vaut quatre fois celle d’un quart :"),
)
d.step(
    r"S = 4ab\int_0^{π/2}\cos^2 φ\,dφ",
    Text("Replacing $s$ by $a\\sin φ$,", "En remplaçant $s$ par $a\\sin φ$,"),
)
d.step(
    r"= 2ab\left[φ + \sin φ\cos φ\right]_0^{π/2}",
    Text("an antiderivative", "une primitive"),
    blank=True,
)
ellipse_area = d.conclude("S = π a b")

d = Derivation(
    "focal-reflection",
    Text("Reflection through the foci", "Réflexion et foyers"),
    chapter,
    functions=r"\vec r_1(t), \vec n_1(t), \vec n_2(t), \vec τ(t), r_1(t), r_2(t)",
)
d.define(
    r"\vec τ = \frac{d\vec r_1}{dt}",
    Text(
        "Let a point run along the curve, at position $\\vec r_1$ from the first focus. A tangent vector is",
        "Faisons parcourir la courbe à un point, de position $\\vec r_1$ depuis le premier foyer. Un vecteur tangent est",
    ),
)
d.define(
    r"r_1 = \|\vec r_1\| \text{ and } r_2 = \|\vec r_1 + 2c\,\vec e_x\|",
    Text("Its distances to the foci are", "Ses distances aux foyers sont"),
)
d.assume("r_1 > 0 and r_2 > 0")
d.define(
    r"\vec n_1 = \frac{\vec r_1}{r_1} \text{ and } \vec n_2 = \frac{\vec r_1 + 2c\,\vec e_x}{r_2}",
    Text("The unit focal rays are", "Les rayons focaux unitaires sont"),
)
d.step(
    r"\dot r_1 = \vec τ\cdot\vec n_1 \text{ and } \dot r_2 = \vec τ\cdot\vec n_2",
    Text("Each distance changes at the rate", "Chaque distance varie au taux"),
)
with d.case("r_1 + r_2 = 2a", Text("On an ellipse,", "Sur une ellipse,")):
    d.conclude(
        r"\vec τ\cdot(\vec n_1 + \vec n_2) = 0",
        Text(
            "The rays make equal angles with the tangent, so light from one focus is reflected to the other:",
            "Les rayons font des angles égaux avec la tangente, donc la lumière issue d’un foyer est réfléchie vers l’autre :",
        ),
    )
with d.case("r_2 - r_1 = ±2a", Text("On a hyperbola,", "Sur une hyperbole,")):
    d.conclude(r"\vec τ\cdot(\vec n_1 - \vec n_2) = 0")
with d.case(r"r_1 = \vec r_1\cdot\vec e_x + p", Text("On a parabola,", "Sur une parabole,")):
    d.conclude(
        r"\vec τ\cdot(\vec n_1 - \vec e_x) = 0",
        Text(
            "Light from the focus leaves parallel to the axis:",
            "La lumière issue du foyer repart parallèlement à l’axe :",
        ),
    )
