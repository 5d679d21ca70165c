"""Chapter 5: four routes to the orbit under an inverse-square force."""

import figures
from binet import PATH, binet_acceleration, binet_velocity, inverse
from central_forces import area_constant, momentum_value, second_law
from course import course
from tools import affix, velocity

from derive import Chapter, Derivation, Text

chapter = Chapter(
    5,
    Text("The orbit", "La trajectoire"),
    course,
    Text(
        "The force now varies as the inverse square of the distance. We reach the orbit by four routes: Newton’s law, energy, the hodograph and complex numbers.",
        "La force varie désormais comme l’inverse du carré de la distance. Quatre chemins mènent à la trajectoire : la loi de Newton, l’énergie, l’hodographe et les nombres complexes.",
    ),
)

d = Derivation(
    "orbit-newton",
    Text("From Newton’s law", "Par la loi de Newton"),
    chapter,
    functions=PATH + r", \vec F(t)",
)
d.use(second_law, inverse, binet_acceleration)
d.law(r"\vec F = -\frac{k}{r^2}\vec e_r", Text("The force is", "La force est"))
d.step(
    "-m C^2 u^2 (u'' + u) = -k u^2",
    Text("Along the radius, the second law becomes", "Sur le rayon, la deuxième loi devient"),
    blank=True,
)
orbit_equation = d.conclude(
    "u'' + u = k/(m C^2)",
    Text("Since $u > 0$, we may divide by it:", "Comme $u > 0$, on peut diviser :"),
)

d = Derivation(
    "orbit-energy", Text("From the energy", "Par l’énergie"), chapter, functions=PATH + ", E(t)"
)
d.use(inverse, area_constant, binet_velocity)
d.define("E = 1/2 m v^2 - k/r", Text("The mechanical energy is", "L’énergie mécanique est"))
d.law(r"\dot E = 0", Text("It is conserved:", "Elle se conserve :"))
d.step(
    "E = 1/2 m C^2 (u^2 + u'^2) - k u",
    Text("By Binet’s first formula,", "Par la première formule de Binet,"),
)
d.step(
    "(m C^2 (u'' + u) - k) u' = 0",
    Text("Differentiating in $θ$,", "En dérivant par rapport à $θ$,"),
    blank=True,
)
d.assume(
    "u' ≠ 0",
    Text(
        "Any circle satisfies this, whatever the force; the energy says something only where",
        "Tout cercle vérifie ceci, quelle que soit la force ; l’énergie ne renseigne que là où",
    ),
)
d.conclude("u'' + u = k/(m C^2)")

d = Derivation(
    "orbit-solution",
    Text("Solving the equation", "Résolution de l’équation"),
    chapter,
    functions=PATH,
)
d.use(inverse, orbit_equation)
parameter = d.define(
    "p = m C^2/k",
    Text(
        "The right side is the inverse of a length,",
        "Le second membre est l’inverse d’une longueur,",
    ),
)
d.solve(
    "u = 1/p + A cos θ + B sin θ",
    ["A", "B"],
    "θ",
    Text(
        "The constant $1/p$ is one solution; the cosine and the sine are independent solutions without the right side. By uniqueness for a linear equation, every solution is",
        "La constante $1/p$ est une solution ; le cosinus et le sinus sont des solutions indépendantes de l’équation sans second membre. Par unicité pour une équation linéaire, toute solution s’écrit",
    ),
)
d.define(
    "p A = e cos θ_0 and p B = e sin θ_0",
    Text(
        "Any two numbers can be written in polar form:",
        "Deux nombres quelconques peuvent se mettre sous forme polaire :",
    ),
)
d.step(
    "u = (1 + e cos(θ - θ_0))/p",
    Text("By the cosine of a difference,", "Par le cosinus d’une différence,"),
    blank=True,
)
general_orbit = d.conclude(
    "r = p/(1 + e cos(θ - θ_0))",
    Text(
        "The orbit is a conic with a focus at the centre of force:",
        "La trajectoire est une conique dont un foyer est le centre de force :",
    ),
)
d.define(
    "θ_0 = 0",
    Text(
        "We are free to count angles from its axis:",
        "Nous sommes libres de compter les angles depuis son axe :",
    ),
)
orbit = d.conclude("r = p/(1 + e cos θ)")
chapter.figure(
    "equal-areas",
    Text(
        "The shaded sectors are swept in equal times.",
        "Les secteurs colorés sont balayés en des temps égaux.",
    ),
    Text(
        "An ellipse cut into twelve sectors of equal area, short and wide near the focus.",
        "Une ellipse découpée en douze secteurs de même aire, courts et larges près du foyer.",
    ),
    figures.equal_areas(orbit),
)

d = Derivation(
    "orbit-signed",
    Text("Attraction and repulsion in one formula", "Attraction et répulsion en une formule"),
    chapter,
)
d.use(general_orbit, parameter)
d.define(
    "ε = |k|/k and p_0 = ε p",
    Text(
        "The parameter has the sign of $k$. Some authors prefer a positive one, $p_0$:",
        "Le paramètre a le signe de $k$. Certains auteurs en préfèrent un positif, $p_0$ :",
    ),
)
d.define(
    "cos θ_0 = ε",
    Text(
        "They count angles from the nearest point:",
        "Ils comptent les angles depuis le péricentre :",
    ),
)
d.step("cos(θ - θ_0) = ε cos θ")
d.conclude("r = p_0/(ε + e cos θ) and p_0 = ε m C^2/k > 0")

d = Derivation("hodograph", Text("The hodograph", "L’hodographe"), chapter, functions=PATH)
d.use(area_constant)
d.law(
    r"\frac{d\vec v}{dt} = -\frac{μ}{r^2}\vec e_r",
    Text(
        "Under gravity, the mass drops out of the second law:",
        "Pour la gravitation, la masse disparaît de la deuxième loi :",
    ),
)
d.step(
    r"\frac{d\vec v}{dθ} = -\frac{μ}{C}\vec e_r",
    Text(
        "Dividing by $\\dot θ$ removes the distance:", "Diviser par $\\dot θ$ élimine la distance :"
    ),
    blank=True,
)
d.step(r"= \frac{μ}{C}\frac{d\vec e_θ}{dθ}", Text("the basis turns", "la base tourne"))
d.solve(
    r"\vec v = \frac{μ}{C}\vec e_θ + \vec w",
    [r"\vec w"],
    "t",
    Text(
        "Two vectors with the same derivative differ by a constant:",
        "Deux vecteurs de même dérivée diffèrent d’une constante :",
    ),
)
d.define(
    r"p = \frac{C^2}{μ} \text{ and } \vec e = \frac{p}{C}\vec w",
    Text(
        "Introduce the parameter and the eccentricity vector:",
        "Introduisons le paramètre et le vecteur excentricité :",
    ),
)
hodograph = d.conclude(
    r"\vec v = \frac{C}{p}(\vec e_θ + \vec e)",
    Text(
        "The tip of the velocity runs on a circle:",
        "L’extrémité du vecteur vitesse décrit un cercle :",
    ),
)

d = Derivation(
    "orbit-hodograph", Text("From the hodograph", "Par l’hodographe"), chapter, functions=PATH
)
d.use(hodograph, velocity, area_constant)
d.define(
    r"\vec e = e\,\vec e_y",
    Text(
        "The constant vector lies in the plane of the motion. Take the $y$ axis along it:",
        "Le vecteur constant est dans le plan du mouvement. Prenons l’axe des $y$ selon lui :",
    ),
)
d.conclude(
    r"\dot r = \frac{Ce}{p}\sin θ",
    Text("Projecting on $\\vec e_r$,", "En projetant sur $\\vec e_r$,"),
    blank=True,
)
d.step(
    r"r\dot θ = \frac{C}{p}(1 + e\cos θ)",
    Text("Projecting on $\\vec e_θ$,", "En projetant sur $\\vec e_θ$,"),
)
d.conclude("r = p/(1 + e cos θ)", Text("Since $r\\dot θ = C/r$,", "Comme $r\\dot θ = C/r$,"))
chapter.figure(
    "hodograph",
    Text(
        "The hodograph of an ellipse, in units of $C/p$.",
        "L’hodographe d’une ellipse, en unités de $C/p$.",
    ),
    Text(
        "Velocity vectors drawn from one point end on a circle that is off centre.",
        "Les vecteurs vitesse tracés depuis un même point aboutissent sur un cercle décentré.",
    ),
    figures.hodograph(hodograph),
)

d = Derivation(
    "radial-equation",
    Text("The radial equation", "L’équation radiale"),
    chapter,
    functions="z(t), r(t), θ(t)",
)
d.use(affix, area_constant, momentum_value)
d.law(
    r"\ddot z = -\frac{μ}{r^2}e^{iθ}",
    Text(
        "With complex numbers, the law of gravitation reads",
        "Avec des complexes, la loi de la gravitation s’écrit",
    ),
)
d.step(
    r"\ddot r - r\dot θ^2 = -\frac{μ}{r^2}",
    Text(
        "Divide by the exponential, and take the real part:",
        "Divisons par l’exponentielle, et prenons la partie réelle :",
    ),
    blank=True,
)
radial_equation = d.conclude(
    r"\ddot r - \frac{L^2}{m^2r^3} + \frac{μ}{r^2} = 0",
    Text("The angular momentum removes $\\dot θ$:", "Le moment cinétique élimine $\\dot θ$ :"),
)

d = Derivation(
    "orbit-complex",
    Text("From the radial equation", "Par l’équation radiale"),
    chapter,
    functions="r(t), θ(t), w(θ)",
)
d.use(radial_equation, area_constant, momentum_value)
d.define(
    "w = L/(m r)",
    Text(
        "Take the transverse speed as the unknown:",
        "Prenons pour inconnue la vitesse orthoradiale :",
    ),
)
d.step(
    r"\dot r = -w' \text{ and } \ddot r = -\frac{m}{L}w^2w''",
    Text("By the chain rule,", "Par dérivation composée,"),
)
d.conclude("w'' + w = μ m/L", blank=True)
d.solve("w = μ m/L + A_1 cos θ + B_1 sin θ", ["A_1", "B_1"], "θ")
d.define("p = L^2/(μ m^2)", Text("The parameter is now", "Le paramètre est cette fois"))
d.define(
    "A_1 = μ m/L e cos θ_0 and B_1 = μ m/L e sin θ_0", Text("In polar form,", "Sous forme polaire,")
)
d.conclude("r = p/(1 + e cos(θ - θ_0))")

d = Derivation("orbit-shape", Text("Bound or not", "Liée ou non"), chapter)
d.use(orbit, parameter)
with d.case("e < 1"):
    d.conclude(
        "r ≤ p/(1 - e)",
        Text(
            "The denominator never vanishes, and the orbit is bounded:",
            "Le dénominateur ne s’annule jamais, et la trajectoire est bornée :",
        ),
    )
with d.case(
    "e ≥ 1 and R > |p| and R (e - 1) ≥ -p",
    Text(
        "Otherwise, take any large distance $R$:",
        "Sinon, prenons une grande distance $R$ quelconque :",
    ),
):
    d.step(
        "-1 ≤ (p - R)/(e R) ≤ 1",
        Text(
            "Some angle has this number for its cosine:",
            "Le nombre suivant est le cosinus d’un certain angle :",
        ),
    )
    d.define(
        "cos θ = (p - R)/(e R)", Text("Look in that direction:", "Regardons dans cette direction :")
    )
    d.conclude(
        "r = R",
        Text(
            "The orbit reaches that distance, so it is not bounded:",
            "La trajectoire atteint cette distance, elle n’est donc pas bornée :",
        ),
    )
with d.case("k < 0", Text("Under repulsion,", "Pour une force répulsive,")):
    d.conclude(
        "e > 1",
        Text(
            "Here $p < 0$, so $1 + e\\cos θ < 0$, which takes",
            "Ici $p < 0$, donc $1 + e\\cos θ < 0$, ce qui exige",
        ),
    )
