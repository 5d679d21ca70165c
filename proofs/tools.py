"""Chapter 2: vectors, derivatives and polar coordinates."""

import figures
from course import course

from derive import Chapter, Derivation, Text

chapter = Chapter(2, Text("Tools", "Outils"), course)
MOTION = r"\vec r(t), \vec v(t), \vec a(t), r(t), θ(t)"

d = Derivation(
    "free-motion", Text("Free motion", "Mouvement libre"), chapter, functions=r"\vec r(t)"
)
d.assume(
    r"\ddot{\vec r} = \vec 0",
    Text("With no force there is no acceleration:", "Sans force, pas d’accélération :"),
)
d.solve(r"\vec r = \vec A + t\,\vec B", [r"\vec A", r"\vec B"], "t")
d.define(
    r"\vec r_0 = \vec r(0) \text{ and } \vec v_0 = \dot{\vec r}(0)",
    Text("The initial position and velocity are", "La position et la vitesse initiales sont"),
)
d.conclude(
    r"\vec r = \vec r_0 + t\,\vec v_0",
    Text("The motion is uniform, along a straight line:", "Le mouvement est rectiligne uniforme :"),
)

d = Derivation("cross-product", Text("The cross product", "Le produit vectoriel"), chapter)
d.define(
    r"\vec A = \begin{pmatrix}A_x\\A_y\\A_z\end{pmatrix} \text{ and } \vec B = \begin{pmatrix}B_x\\B_y\\B_z\end{pmatrix}",
    Text("In a right-handed orthonormal basis, let", "Dans une base orthonormée directe, soient"),
)
d.step(
    r"\vec A\wedge\vec B = \begin{pmatrix}A_yB_z - A_zB_y\\A_zB_x - A_xB_z\\A_xB_y - A_yB_x\end{pmatrix}",
    Text("Then", "Alors"),
)
d.conclude(
    r"\vec A\wedge\vec B = -(\vec B\wedge\vec A)",
    Text(
        "Exchanging the vectors changes the sign of each component:",
        "Échanger les vecteurs change le signe de chaque composante :",
    ),
)
d.conclude(
    r"(\vec A\wedge\vec B)\cdot\vec A = 0",
    Text(
        "In the dot product with either factor, the six terms cancel in pairs:",
        "Dans le produit scalaire avec l’un des facteurs, les six termes se compensent deux à deux :",
    ),
)

d = Derivation(
    "leibniz-scalar",
    Text("The derivative of a product", "Dérivée d’un produit"),
    chapter,
    functions="f(t), g(t)",
)
d.assume("τ ≠ 0", Text("Take a time step", "Prenons un pas de temps"))
d.step(
    r"\frac{f(t + τ)g(t + τ) - f(t)g(t)}{τ} = \frac{f(t + τ) - f(t)}{τ}g(t) + f(t + τ)\frac{g(t + τ) - g(t)}{τ}",
    Text("Adding and subtracting $f(t + τ)g(t)$,", "En ajoutant et en retranchant $f(t + τ)g(t)$,"),
)
d.step(
    r"\lim_{s\to0}\frac{f(t + s) - f(t)}{s} = \dot f \text{ and } \lim_{s\to0} f(t + s) = f(t)",
    Text(
        "As the step shrinks, each quotient tends to a derivative, and a differentiable function is continuous:",
        "Quand le pas tend vers zéro, chaque taux tend vers une dérivée, et une fonction dérivable est continue :",
    ),
)
d.conclude(r"\frac{d}{dt}(fg) = \dot f g + f\dot g", blank=True)

d = Derivation(
    "leibniz-bilinear",
    Text("Any bilinear product", "Tout produit bilinéaire"),
    chapter,
    functions=r"\vec f(t), \vec g(t), B(t), B_1(t), B_2(t)",
)
d.define(
    r"B = (\vec f\cdot\vec e_x)(\vec b_1\cdot\vec g) + (\vec f\cdot\vec e_y)(\vec b_2\cdot\vec g) + (\vec f\cdot\vec e_z)(\vec b_3\cdot\vec g)",
    Text(
        "In three dimensions a bilinear map is bounded, and each of its components is fixed by three constant vectors, the rows of its matrix:",
        "En dimension trois, une application bilinéaire est bornée, et chacune de ses composantes est fixée par trois vecteurs constants, les lignes de sa matrice :",
    ),
)
d.define(
    r"B_1 = (\dot{\vec f}\cdot\vec e_x)(\vec b_1\cdot\vec g) + (\dot{\vec f}\cdot\vec e_y)(\vec b_2\cdot\vec g) + (\dot{\vec f}\cdot\vec e_z)(\vec b_3\cdot\vec g)",
    Text(
        "The same map, applied to $\\dot{\\vec f}$ and $\\vec g$, gives",
        "La même application, prise en $\\dot{\\vec f}$ et $\\vec g$, donne",
    ),
)
d.define(
    r"B_2 = (\vec f\cdot\vec e_x)(\vec b_1\cdot\dot{\vec g}) + (\vec f\cdot\vec e_y)(\vec b_2\cdot\dot{\vec g}) + (\vec f\cdot\vec e_z)(\vec b_3\cdot\dot{\vec g})",
    Text(
        "Applied to $\\vec f$ and $\\dot{\\vec g}$, it gives",
        "Prise en $\\vec f$ et $\\dot{\\vec g}$, elle donne",
    ),
)
d.conclude(
    r"\dot B = B_1 + B_2",
    Text(
        "Each term is a product of two numbers, so",
        "Chaque terme est un produit de deux nombres, donc",
    ),
)
d.conclude(
    r"\frac{d}{dt}(\vec f\wedge\vec g) = \dot{\vec f}\wedge\vec g + \vec f\wedge\dot{\vec g}",
    Text(
        "In particular, keeping the order of the factors,",
        "En particulier, en gardant l’ordre des facteurs,",
    ),
    blank=True,
)

d = Derivation(
    "polar-kinematics",
    Text("Motion in polar coordinates", "Cinématique en coordonnées polaires"),
    chapter,
    functions=MOTION,
)
kinematics = d.define(
    r"\vec v = \frac{d\vec r}{dt} \text{ and } \vec a = \frac{d\vec v}{dt}",
    Text("Velocity and acceleration are", "La vitesse et l’accélération sont"),
)
position = d.define(
    r"\vec r = r\,\vec e_r", Text("In the plane of the motion,", "Dans le plan du mouvement,")
)
d.step(
    r"\frac{d\vec e_r}{dt} = \dot θ\,\vec e_θ \text{ and } \frac{d\vec e_θ}{dt} = -\dot θ\,\vec e_r",
    Text("The basis turns with the point:", "La base tourne avec le point :"),
)
velocity = d.conclude(r"\vec v = \dot r\,\vec e_r + r\dot θ\,\vec e_θ", blank=True)
d.step(
    r"\vec a = \ddot r\,\vec e_r + \dot r\dot θ\,\vec e_θ + (\dot r\dot θ + r\ddot θ)\vec e_θ - r\dot θ^2\,\vec e_r",
    Text("Differentiating each factor in turn,", "En dérivant chaque facteur tour à tour,"),
)
acceleration = d.conclude(
    r"\vec a = (\ddot r - r\dot θ^2)\vec e_r + (r\ddot θ + 2\dot r\dot θ)\vec e_θ", blank=True
)
chapter.figure(
    "polar-basis",
    Text("The polar basis.", "La base polaire."),
    Text(
        "A point M at distance r and angle theta, with the radial and transverse unit vectors.",
        "Un point M à la distance r et à l’angle thêta, avec les vecteurs unitaires radial et orthoradial.",
    ),
    figures.polar_basis(position),
)

d = Derivation(
    "complex-kinematics",
    Text("The same with complex numbers", "La même chose avec des complexes"),
    chapter,
    functions="z(t), r(t), θ(t)",
)
affix = d.define(
    "z = r e^{iθ}",
    Text("A point of the plane is a complex number:", "Un point du plan est un nombre complexe :"),
)
d.step(
    r"\dot z = (\dot r + ir\dot θ)e^{iθ}",
    Text("Differentiating once,", "En dérivant une fois,"),
    blank=True,
)
complex_acceleration = d.conclude(
    r"\ddot z = (\ddot r - r\dot θ^2 + i(2\dot r\dot θ + r\ddot θ))e^{iθ}",
    Text("Once more,", "Une fois encore,"),
)
