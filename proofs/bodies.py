"""Chapter 10: bodies that are not points."""

from course import course
from kepler import gravitational_parameter
from tools import position

from derive import Chapter, Derivation

chapter = Chapter(10, "Extended bodies", course)

d = Derivation("gauss-sphere", "The field of a sphere", chapter)
d.use(gravitational_parameter)
d.law(
    r"\vec g = g\,\vec e_r",
    "A field has the symmetry of its source. For a spherical body it is radial, with one value $g$ all over a sphere of radius $r$:",
)
d.define(r"Φ = \int_0^π 2πgr^2\sin α\,dα", "Its flux through that sphere, ring by ring, is")
d.law("Φ = -4 π G M", "If the sphere encloses the body, Gauss’s law gives")
d.step("4 π r^2 g = -4 π G M", blank=True)
radial_field = d.step("g = -G M/r^2", name="the radial field")
field = d.conclude(
    r"\vec g = -\frac{μ}{r^2}\vec e_r",
    "From outside, the body acts as a point at its centre:",
    name="the field of a sphere",
)

d = Derivation("point-field", "The force on a point mass", chapter)
d.use(field, position)
vector_field = d.step(
    r"\vec g = -\frac{μ}{r^3}\vec r", "Without the polar basis,", name="the field of a point"
)
d.law(r"\vec F = m\vec g", "A mass in a field feels the force")
d.step(r"\vec F = -\frac{μm}{r^3}\vec r", blank=True)

d = Derivation(
    "extended-force",
    "The force on an extended body",
    chapter,
    functions=r"\vec g(m), \vec r(m), r(m), \vec F(m)",
)
d.use(vector_field)
d.assume("m_B > 0", "Number the parts of a body of mass $m_B$ by the mass $m$ counted so far, with")
d.step(
    r"\vec F(m_B) - \vec F(0) = \int_0^{m_B}\frac{d\vec F}{dm}\,dm",
    r"Let $\vec F(m)$ be the force on those parts. Like any function, it is the integral of its derivative:",
)
d.law(
    r"\frac{d\vec F}{dm} = \vec g \text{ and } \vec F(0) = \vec 0",
    "Each new part is a point, and its weight adds to the rest:",
)
d.step(r"\vec F(m_B) = \int_0^{m_B}\vec g\,dm", "The force on the whole body is")
d.step(r"= -μ\int_0^{m_B}\frac{\vec r}{r^3}\,dm", blank=True)
d.assume(
    "l > 0",
    "For a uniform rod of length $l$ that points at the centre, with its near end at distance $R$, take",
)
d.step(
    r"μ\int_R^{R + l}\frac{m_B}{ls^2}\,ds = \frac{μm_B}{R(R + l)}",
    "The size of the force is then not that on a point at its middle:",
)

d = Derivation("shell-mass", "A ball, shell by shell", chapter, functions="m(r)")
d.define("ρ = 3 M/(4 π R^3)", "A uniform ball of mass $M$ and radius $R$ has the density")
d.define("m = 4/3 π r^3 ρ", "The mass within a smaller radius $r$ is")
inner_mass = d.step("m = M (r/R)^3", name="the inner mass")
d.step(r"\mathrm{d}m = \frac{3Mr^2}{R^3}\,\mathrm{d}r", "A thin shell adds", blank=True)

d = Derivation("shell-work", "Bringing in one shell", chapter, functions="m(r), W(r), g_s(r, s)")
d.say("Let the mass $m$ be in place, and a new shell still at distance $s$.")
d.use(radial_field, where={"r": "s", "M": "m", "g": "g_s"})
d.define(
    r"w = \int_\infty^r(-g_s)\,ds",
    "To bring the shell in slowly, one holds it back against this field. For each unit of its mass, the work done is",
)
d.step(r"w = Gm\int_\infty^r\frac{ds}{s^2}")
d.step("= -G m/r", blank=True)
d.define(r"\frac{dW}{dr} = w\frac{dm}{dr}", "The total work $W$ grows with each shell:")
work_rate = d.step(r"\frac{dW}{dr} = -\frac{Gm}{r}\frac{dm}{dr}", name="the work for one shell")
d.step(r"\mathrm{d}W = -\frac{Gm}{r}\,\mathrm{d}m", "In differentials,")

d = Derivation("self-energy", "The energy of a ball", chapter, functions="m(r), W(r)")
d.use(inner_mass, work_rate)
d.define(r"W_R = \int_0^R\frac{dW}{dr}\,dr", "Building the whole ball takes the work")
d.step(r"W_R = -\frac{3GM^2}{R^6}\int_0^R r^4\,dr", "With the mass of each shell,", blank=True)
d.conclude(
    "W_R = -3 G M^2/(5 R)",
    "It is negative: a star releases energy as it forms.",
    name="the gravitational energy of a ball",
)
