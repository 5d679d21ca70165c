"""Chapter 3: what holds for every force that points at a fixed centre."""

from course import course
from tools import MOTION, affix, kinematics, position, velocity

from derive import Chapter, Derivation

chapter = Chapter(3, "Central forces", course)
WITH_MOMENTUM = MOTION + r", \vec L(t), \vec F(t), λ(t), L(t)"

d = Derivation("angular-momentum", "Angular momentum is constant", chapter, functions=WITH_MOMENTUM)
d.use(kinematics)
second_law = d.law(
    r"m\vec a = \vec F",
    "In an inertial frame, Newton’s second law reads",
    name="Newton’s second law",
)
d.law(r"\vec F = λ\vec r", "A central force is along the radius, with a factor that may vary:")
momentum = d.define(r"\vec L = m\vec r\wedge\vec v", "The angular momentum about the centre is")
d.step(r"\frac{d\vec L}{dt} = m\vec v\wedge\vec v + m\vec r\wedge\vec a", "By the product rule,")
d.step(r"= \vec r\wedge\vec F", "second law", blank=True)
d.step(r"= λ\vec r\wedge\vec r", "central force")
constant_momentum = d.conclude(
    r"\frac{d\vec L}{dt} = \vec 0", name="the conservation of angular momentum"
)

d = Derivation("plane-motion", "The motion is plane", chapter, functions=WITH_MOMENTUM)
d.use(momentum, constant_momentum)
d.step(r"\vec L\cdot\vec r = 0", "A cross product is perpendicular to its factors:")
d.say(
    r"Unless $\vec L$ vanishes, the body stays in the fixed plane through the centre that is perpendicular to it. We take that plane for the polar coordinates."
)

d = Derivation("area-constant", "The area constant", chapter, functions=WITH_MOMENTUM)
d.use(momentum, constant_momentum, position, velocity)
d.step(
    r"\vec L = mr\,\vec e_r\wedge(\dot r\,\vec e_r + r\dot θ\,\vec e_θ)", "In polar coordinates,"
)
d.step(r"= mr^2\dot θ\,\vec e_z", "only the transverse part counts", blank=True)
d.solve(
    r"r^2\dot θ = C",
    ["C"],
    "t",
    "What has a zero derivative is constant. Calling the constant $C$,",
)
area_constant = d.conclude(r"C = r^2\dot θ", "This is the area constant:", name="the area constant")
axial_momentum = d.define(r"L = \vec L\cdot\vec e_z", "The angular momentum has one component,")
momentum_value = d.step("L = m C")

d = Derivation(
    "area-constant-complex",
    "The same with complex numbers",
    chapter,
    functions="z(t), r(t), θ(t), F(t)",
)
d.use(affix)
d.law(r"m\ddot z = F e^{iθ}", "For a central force of radial component $F$, the second law reads")
d.step(
    r"2\dot r\dot θ + r\ddot θ = 0",
    "Divide by the exponential, and take the imaginary part:",
    blank=True,
)
d.step(r"\frac{d}{dt}(r^2\dot θ) = 0", "Multiplied by $r$, this is a derivative:")

d = Derivation(
    "area-law-sector", "The law of areas, by sectors", chapter, functions="r(t), θ(t), Σ(t)"
)
d.use(area_constant)
d.define(
    r"\frac{dΣ}{dθ} = \frac{r^2}{2}",
    "As the angle grows, the radius sweeps a thin circular sector:",
)
d.step(r"\dot Σ = \frac{r^2}{2}\dot θ", "By the chain rule,", blank=True)
area_law = d.conclude(
    r"\dot Σ = \frac{C}{2}",
    "Equal areas are swept in equal times, which is Kepler’s second law:",
    name="the law of areas",
)

d = Derivation(
    "area-law-triangle",
    "The law of areas, by triangles",
    chapter,
    functions=WITH_MOMENTUM + ", Σ(t)",
)
d.use(kinematics, momentum, axial_momentum)
d.define(
    r"\dot Σ = \lim_{τ\to0}\frac{(\vec r(t)\wedge\vec r(t + τ))\cdot\vec e_z}{2τ}",
    "In a short time $τ$, the radius sweeps a thin triangle:",
)
d.step(
    r"\dot Σ = \lim_{τ\to0}\frac12\left(\vec r(t)\wedge\frac{\vec r(t + τ) - \vec r(t)}{τ}\right)\cdot\vec e_z",
    "The cross product of a vector with itself is zero, so",
)
d.step(r"= \frac12(\vec r\wedge\vec v)\cdot\vec e_z", "definition of the velocity", blank=True)
d.step(r"\dot Σ = \frac{L}{2m}")
