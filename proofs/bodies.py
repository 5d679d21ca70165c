"""Chapter 10: bodies that are not points."""

from course import course
from kepler import gravitational_parameter
from tools import position

from derive import Chapter, Derivation, Text

chapter = Chapter(10, Text("Extended bodies", "Corps étendus"), course)

d = Derivation("gauss-sphere", Text("The field of a sphere", "Le champ d’une sphère"), chapter)
d.use(gravitational_parameter)
d.law(
    r"\vec g = g\,\vec e_r",
    Text(
        "A field has the symmetry of its source. For a spherical body it is radial, with one value $g$ all over a sphere of radius $r$:",
        "Un champ a la symétrie de sa source. Pour un astre sphérique il est radial, avec une même valeur $g$ sur toute une sphère de rayon $r$ :",
    ),
)
d.define(
    r"Φ = \int_0^π 2πgr^2\sin α\,dα",
    Text(
        "Its flux through that sphere, ring by ring, is",
        "Son flux à travers cette sphère, couronne par couronne, est",
    ),
)
d.law(
    "Φ = -4 π G M",
    Text(
        "If the sphere encloses the body, Gauss’s law gives",
        "Si la sphère entoure l’astre, le théorème de Gauss donne",
    ),
)
d.step("4 π r^2 g = -4 π G M", blank=True)
field = d.conclude(
    r"\vec g = -\frac{μ}{r^2}\vec e_r",
    Text(
        "From outside, the body acts as a point at its centre:",
        "De l’extérieur, l’astre agit comme un point placé en son centre :",
    ),
)

d = Derivation(
    "point-field", Text("The force on a point mass", "La force sur une masse ponctuelle"), chapter
)
d.use(field, position)
vector_field = d.conclude(
    r"\vec g = -\frac{μ}{r^3}\vec r", Text("Without the polar basis,", "Sans la base polaire,")
)
d.law(
    r"\vec F = m\vec g",
    Text("A mass in a field feels the force", "Une masse placée dans un champ subit la force"),
)
d.conclude(r"\vec F = -\frac{μm}{r^3}\vec r", blank=True)

d = Derivation(
    "extended-force",
    Text("The force on an extended body", "La force sur un corps étendu"),
    chapter,
    functions=r"\vec g(m), \vec r(m), r(m)",
)
d.use(vector_field)
d.assume(
    "m_B > 0",
    Text(
        "Number the parts of a body of mass $m_B$ by the mass $m$ counted so far:",
        "Repérons les parties d’un corps de masse $m_B$ par la masse $m$ déjà comptée :",
    ),
)
d.law(
    r"\vec F = \int_0^{m_B}\vec g\,dm",
    Text("The forces on the parts add up:", "Les forces sur les parties s’ajoutent :"),
)
d.conclude(r"\vec F = -μ\int_0^{m_B}\frac{\vec r}{r^3}\,dm")

d = Derivation(
    "shell-mass",
    Text("A ball, shell by shell", "Une boule, couche par couche"),
    chapter,
    functions="m(r)",
)
d.define(
    "ρ = 3 M/(4 π R^3)",
    Text(
        "A uniform ball of mass $M$ and radius $R$ has the density",
        "Une boule homogène de masse $M$ et de rayon $R$ a pour masse volumique",
    ),
)
d.define(
    "m = 4/3 π r^3 ρ",
    Text(
        "The mass within a smaller radius $r$ is",
        "La masse contenue dans un rayon plus petit $r$ est",
    ),
)
inner_mass = d.conclude("m = M (r/R)^3")
d.conclude(
    r"\mathrm{d}m = \frac{3Mr^2}{R^3}\,\mathrm{d}r",
    Text("A thin shell adds", "Une couche mince ajoute"),
    blank=True,
)

d = Derivation(
    "shell-work",
    Text("Bringing in one shell", "Apporter une couche"),
    chapter,
    functions="m(r), W(r)",
)
d.law(
    r"\frac{dW}{dr} = \frac{dm}{dr}\int_\infty^r\frac{Gm}{s^2}\,ds",
    Text(
        "To bring a shell slowly from infinity, one holds it back against the pull of the mass already there. The work done obeys",
        "Pour amener lentement une couche depuis l’infini, on la retient contre l’attraction de la masse déjà en place. Le travail fourni vérifie",
    ),
)
d.step(r"\int_\infty^r\frac{ds}{s^2} = -\frac1r", blank=True)
shell_work = d.conclude(r"\mathrm{d}W = -\frac{Gm}{r}\,\mathrm{d}m")
work_rate = d.conclude(
    r"\frac{dW}{dr} = -\frac{Gm}{r}\frac{dm}{dr}",
    Text("Per unit of radius,", "Par unité de rayon,"),
)

d = Derivation(
    "self-energy",
    Text("The energy of a ball", "L’énergie d’une boule"),
    chapter,
    functions="m(r), W(r)",
)
d.use(inner_mass, work_rate)
d.define(
    r"W_R = \int_0^R\frac{dW}{dr}\,dr",
    Text("Building the whole ball takes the work", "Construire toute la boule demande le travail"),
)
d.step(
    r"W_R = -\frac{3GM^2}{R^6}\int_0^R r^4\,dr",
    Text("With the mass of each shell,", "Avec la masse de chaque couche,"),
    blank=True,
)
d.conclude(
    "W_R = -3 G M^2/(5 R)",
    Text(
        "It is negative: a star releases energy as it forms.",
        "Il est négatif : une étoile libère de l’énergie en se formant.",
    ),
)
