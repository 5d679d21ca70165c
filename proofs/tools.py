"""Chapter 2: vectors, derivatives and polar coordinates."""

import figures
from course import course

from derive import Chapter, Derivation

chapter = Chapter(2, "Tools", course)
MOTION = r"\vec r(t), \vec v(t), \vec a(t), r(t), θ(t)"

d = Derivation("free-motion", "Free motion", chapter, functions=r"\vec r(t)")
d.assume(r"\ddot{\vec r} = \vec 0", "With no force there is no acceleration:")
d.solve(r"\vec r = \vec A + t\,\vec B", [r"\vec A", r"\vec B"], "t")
d.define(
    r"\vec r_0 = \vec r(0) \text{ and } \vec v_0 = \dot{\vec r}(0)",
    "The initial position and velocity are",
)
d.conclude(
    r"\vec r = \vec r_0 + t\,\vec v_0",
    "The motion is uniform, along a straight line:",
    name="free motion",
)

d = Derivation("cross-product", "The cross product", chapter)
d.define(
    r"\vec A = \begin{pmatrix}A_x\\A_y\\A_z\end{pmatrix} \text{ and } \vec B = \begin{pmatrix}B_x\\B_y\\B_z\end{pmatrix}",
    "In a right-handed orthonormal basis, let",
)
d.step(
    r"\vec A\wedge\vec B = \begin{pmatrix}A_yB_z - A_zB_y\\A_zB_x - A_xB_z\\A_xB_y - A_yB_x\end{pmatrix}",
    "Then",
)
d.step(
    r"\vec A\wedge\vec B = -(\vec B\wedge\vec A)",
    "Exchanging the vectors changes the sign of each component:",
)
d.step(
    r"(\vec A\wedge\vec B)\cdot\vec A = 0",
    "In the dot product with either factor, the six terms cancel in pairs:",
)

d = Derivation("leibniz-scalar", "The derivative of a product", chapter, functions="f(t), g(t)")
d.step(
    r"\frac{d}{dt}(fg) = \lim_{τ\to0}\frac{f(t + τ)g(t + τ) - f(t)g(t)}{τ}",
    "A derivative is the limit of a quotient. Add and subtract $f(t + τ)g(t)$ in its numerator; as $τ$ shrinks, each new quotient tends to a derivative, and $f(t + τ)$ to $f(t)$:",
)
d.step(
    r"= \lim_{τ\to0}\left(\frac{f(t + τ) - f(t)}{τ}g(t) + f(t + τ)\frac{g(t + τ) - g(t)}{τ}\right)"
)
d.step(
    r"= g(t)\lim_{τ\to0}\frac{f(t + τ) - f(t)}{τ} + f(t)\lim_{τ\to0}\frac{g(t + τ) - g(t)}{τ}",
    blank=True,
)
d.conclude(r"\frac{d}{dt}(fg) = \dot f g + f\dot g", name="the product rule")

d = Derivation(
    "leibniz-bilinear",
    "Any bilinear product",
    chapter,
    functions=r"\vec f(t), \vec g(t), B(t), B_1(t), B_2(t)",
)
d.define(
    r"B = (\vec f\cdot\vec e_x)(\vec b_1\cdot\vec g) + (\vec f\cdot\vec e_y)(\vec b_2\cdot\vec g) + (\vec f\cdot\vec e_z)(\vec b_3\cdot\vec g)",
    "In three dimensions a bilinear map is bounded, and each of its components is fixed by three constant vectors, the rows of its matrix:",
)
d.define(
    r"B_1 = (\dot{\vec f}\cdot\vec e_x)(\vec b_1\cdot\vec g) + (\dot{\vec f}\cdot\vec e_y)(\vec b_2\cdot\vec g) + (\dot{\vec f}\cdot\vec e_z)(\vec b_3\cdot\vec g)",
    r"The same map, applied to $\dot{\vec f}$ and $\vec g$, gives",
)
d.define(
    r"B_2 = (\vec f\cdot\vec e_x)(\vec b_1\cdot\dot{\vec g}) + (\vec f\cdot\vec e_y)(\vec b_2\cdot\dot{\vec g}) + (\vec f\cdot\vec e_z)(\vec b_3\cdot\dot{\vec g})",
    r"Applied to $\vec f$ and $\dot{\vec g}$, it gives",
)
d.step(r"\dot B = B_1 + B_2", "Each term is a product of two numbers, so")
d.conclude(
    r"\frac{d}{dt}(\vec f\wedge\vec g) = \dot{\vec f}\wedge\vec g + \vec f\wedge\dot{\vec g}",
    "In particular, keeping the order of the factors,",
    blank=True,
    name="the derivative of a cross product",
)

d = Derivation("polar-kinematics", "Motion in polar coordinates", chapter, functions=MOTION)
kinematics = d.define(
    r"\vec v = \frac{d\vec r}{dt} \text{ and } \vec a = \frac{d\vec v}{dt}",
    "Velocity and acceleration are",
    name="the definitions of velocity and acceleration",
)
position = d.define(r"\vec r = r\,\vec e_r", "In the plane of the motion,")
d.step(
    r"\frac{d\vec e_r}{dt} = \dot θ\,\vec e_θ \text{ and } \frac{d\vec e_θ}{dt} = -\dot θ\,\vec e_r",
    "The basis turns with the point:",
)
velocity = d.conclude(
    r"\vec v = \dot r\,\vec e_r + r\dot θ\,\vec e_θ",
    blank=True,
    name="the velocity in polar coordinates",
)
d.step(
    r"\vec a = \ddot r\,\vec e_r + \dot r\dot θ\,\vec e_θ + (\dot r\dot θ + r\ddot θ)\vec e_θ - r\dot θ^2\,\vec e_r",
    "Differentiating each factor in turn,",
)
acceleration = d.conclude(
    r"\vec a = (\ddot r - r\dot θ^2)\vec e_r + (r\ddot θ + 2\dot r\dot θ)\vec e_θ",
    blank=True,
    name="the acceleration in polar coordinates",
)
chapter.figure(
    "polar-basis",
    "The polar basis.",
    "A point M at distance r and angle theta, with the radial and transverse unit vectors.",
    figures.polar_basis(position),
)

d = Derivation(
    "complex-kinematics", "The same with complex numbers", chapter, functions="z(t), r(t), θ(t)"
)
affix = d.define("z = r e^{iθ}", "A point of the plane is a complex number:")
d.step(r"\dot z = (\dot r + ir\dot θ)e^{iθ}", "Differentiating once,", blank=True)
complex_acceleration = d.step(
    r"\ddot z = (\ddot r - r\dot θ^2 + i(2\dot r\dot θ + r\ddot θ))e^{iθ}", "Once more,"
)
