"""Chapter 1: the curves on which planets and comets move."""

import figures
from course import course
from sympy import Eq, expand, factor, solve

from derive import Chapter, Derivation

chapter = Chapter(
    1,
    "Conics",
    course,
    "A body attracted by a fixed centre moves on an ellipse, a parabola or a hyperbola. This chapter gathers the geometry that the others need.",
)

d = Derivation("ellipse-axes", "The axes of an ellipse", chapter)
d.say(
    "Put the foci $F$ and $F'$ on the $x$ axis, at $c$ and $-c$ from the centre $O$. A point is on the ellipse when its distances to the foci add up to $2a$."
)
d.assume("c < a", "That sum exceeds the distance between the foci:")
d.define(
    "|x_P - c| + |x_P + c| = 2a and x_P > 0",
    "The vertex $P$ is the point of the ellipse on the positive $x$ axis:",
)
ellipse_vertex = d.step(
    "x_P = a", "It cannot lie between the foci, so the left side is $2x_P$, and"
)
d.define(
    "2 sqrt(b^2 + c^2) = 2a",
    "The vertex $B$ is at height $b$ on the $y$ axis, as far from one focus as from the other:",
)
ellipse_axes = d.conclude(
    "a^2 = b^2 + c^2", "Squaring,", blank=True, name="the relation between the axes"
)
eccentricity = d.define(
    "e = c/a", "The eccentricity measures how far the foci are from the centre:"
)
d.step("0 ≤ e < 1")

d = Derivation("hyperbola-axes", "The axes of a hyperbola", chapter)
d.say(
    "With the same foci, a point is on the hyperbola when its distances to them differ by $2a$, one way or the other."
)
d.use(eccentricity)
d.assume("c > a", "That difference is less than the distance between the foci:")
d.define("|x_S + c| - |x_S - c| = 2a", "The vertex nearer to $F$ has abscissa $x_S$:")
hyperbola_vertex = d.step(
    "x_S = a and e > 1", "It must lie between the foci, where the left side is $2x_S$:"
)
hyperbola_axes = d.define("c^2 = a^2 + b^2", "By analogy with the ellipse, $b$ is defined by")

d = Derivation("polar-equation", "The polar equation", chapter)
with d.case("c > 0", "An ellipse or a hyperbola has two foci, $2c$ apart, with"):
    d.use(eccentricity)
    d.define(
        "r_2 = sqrt(r^2 + 4 c^2 + 4 c r cos φ)",
        "Take one focus as the origin, and let $φ$ be the angle counted from the direction away from the other. By the law of cosines, the distance to that other focus is",
    )
    with d.case("r + r_2 = 2 a", "On an ellipse,"):
        d.step("r^2 + 4 c^2 + 4 c r cos φ = (2 a - r)^2", "Squaring $r_2$,")
        d.step("r = a (1 - e^2) - e r cos φ", "The terms in $r^2$ cancel:", blank=True)
    with d.case("r - r_2 = 2 a", "On the far branch of a hyperbola,"):
        d.step("r = a (1 - e^2) - e r cos φ", "The square is the same, and so is the result:")
    with d.case("r_2 - r = 2 a", "On the near branch,"):
        d.step(
            "r = a (e^2 - 1) - e r cos(φ - π)",
            "Now $a$ changes sign, and the axis points at the other focus:",
        )
with d.case(
    "r = h - r cos φ",
    "A point of a parabola is as far from the focus as from the directrix, a line at distance $h$ from it:",
):
    d.say("This is the same form, with $1$ for $e$.")
d.define(
    "r = p - e r cos(θ - θ_0)",
    "One equation therefore describes every conic. Its constant $p$ is called the parameter, and $θ_0$ is the direction of the axis:",
)
d.define("θ_0 = 0", "From now on that axis is the $x$ axis:")
conic = d.conclude("r = p/(1 + e cos θ)", "Gathering the terms in $r$,", name="the polar equation")

chapter.figure(
    "conics",
    "Conics with the same focus and parameter.",
    "A circle, an ellipse, a parabola and a hyperbola around one focus.",
    figures.conics(conic),
)

d = Derivation("axis-flip", "Turning the axis round", chapter)
d.use(conic, where={"θ": "θ + π"})
d.step("cos(θ + π) = -cos θ", "Counting angles from the opposite direction changes one sign:")
d.step("r = p/(1 - e cos θ)", blank=True)

d = Derivation("apsides", "Nearest and farthest points", chapter)
d.use(conic)
d.step(
    "1 - e ≤ 1 + e cos θ ≤ 1 + e",
    "A cosine lies between $-1$ and $1$, values that it takes on the axis:",
)
with d.case("e < 1", "On an ellipse,"):
    d.conclude("p/(1 + e) ≤ r ≤ p/(1 - e)", name="the range of distances on an ellipse")
with d.case("e = 1", "On a parabola,"):
    d.step("r ≥ p/2", "There is no farthest point, and the nearest is at $p/2$:")

d = Derivation("ellipse-parameter", "The parameter of an ellipse", chapter)
d.use(ellipse_vertex, ellipse_axes, eccentricity)
r, theta, p, e, a, b, c, x_P = d.symbols("r, θ, p, e, a, b, c, x_P")
at_the_vertex = d.use(conic, where={theta: 0, r: x_P - c})
(parameter,) = solve(at_the_vertex.subs(x_P, ellipse_vertex.rhs), p)
d.step(Eq(p, factor(parameter)), "This is the vertex $P$, the point nearest to the focus. So")
line = d.equals(
    expand(parameter.subs(e, eccentricity.rhs) * a) / a, "definition of $e$", blank=True
)
assert line.rhs.subs(c**2, solve(ellipse_axes, c**2)[0]) == b**2 / a
ellipse_parameter = d.conclude(
    "p = b^2/a = a (1 - e^2)", name="the parameter of an ellipse", headline=True
)

chapter.figure(
    "ellipse",
    "An ellipse, with its axes, foci and parameter.",
    "An ellipse with centre O, foci F and F prime, and the lengths a, b, c and p.",
    figures.ellipse(conic, ellipse_parameter),
)

d = Derivation("near-branch", "The branch that wraps round the focus", chapter)
d.use(conic, hyperbola_vertex, hyperbola_axes, eccentricity)
d.assume("p > 0")
d.step("cos θ > -1/e", r"A distance is positive, so $1 + e\cos θ > 0$:")
d.use(conic, where={"θ": "0", "r": "c - a"})
d.step("p = (c - a)(1 + e)", "This is the polar equation at the nearer vertex. So")
d.step("= (c^2 - a^2)/a", "definition of $e$", blank=True)
near_branch = d.step("p = b^2/a")

d = Derivation("far-branch", "The branch that turns away", chapter)
d.use(conic, hyperbola_vertex, hyperbola_axes, eccentricity)
d.assume("p < 0")
d.step("cos θ < -1/e", r"Now $1 + e\cos θ < 0$:")
d.use(conic, where={"θ": "π", "r": "c + a"})
d.step("p = (c + a)(1 - e)", "This is the polar equation at the farther vertex. So")
d.step("= (a^2 - c^2)/a", "definition of $e$", blank=True)
far_branch = d.step("p = -b^2/a")
chapter.figure(
    "branches",
    "The two signs of $p$ give the two branches of a hyperbola; for the far one the axis is turned round.",
    "One branch wraps round the focus and the other bends away from it.",
    figures.branches(conic),
)

d = Derivation("cartesian-ellipse", "Cartesian equation of the ellipse", chapter)
d.use(conic, ellipse_parameter)
d.define("x = a e + r cos θ and y = r sin θ", "Move the origin to the centre:")
d.step("r = a - e x", "The distance to the focus is then linear in $x$:", blank=True)
d.step("(x - a e)^2 + y^2 = (a - e x)^2", "By Pythagoras’ theorem,")
d.step("(1 - e^2) x^2 + y^2 = a^2 (1 - e^2)", "The cross terms cancel:")
cartesian_ellipse = d.conclude(
    "x^2/a^2 + y^2/b^2 = 1", name="the Cartesian equation of the ellipse"
)

d = Derivation("cartesian-hyperbola", "Cartesian equation of the hyperbola", chapter)
d.use(conic, hyperbola_axes, eccentricity)
with d.case("p > 0", "On the near branch,"):
    d.use(near_branch)
    d.define("x = r cos θ - a e and y = r sin θ", "The centre is ahead of the focus:")
    d.step("r = -a - e x", blank=True)
    d.step("(e^2 - 1) x^2 - y^2 = a^2 (e^2 - 1)", "Squaring as before,")
    d.step("x^2/a^2 - y^2/b^2 = 1")
with d.case("p < 0", "On the far branch,"):
    d.use(far_branch)
    d.define(
        "x = r cos θ + a e and y = r sin θ",
        "The axis is turned round, so the centre is behind the focus:",
    )
    d.step("r = a - e x", blank=True)
    d.step("x^2/a^2 - y^2/b^2 = 1", "Squaring gives the same equation:")

d = Derivation("cartesian-parabola", "Cartesian equation of the parabola", chapter)
d.use(conic)
d.assume("e = 1")
d.define(
    "x = p/2 - r cos θ and y = r sin θ",
    "Put the origin at the vertex, with the $x$ axis towards the focus:",
)
d.step("r = x + p/2")
d.step("y^2 = (x + p/2)^2 - (x - p/2)^2", "By Pythagoras’ theorem,")
d.conclude("y^2 = 2 p x", blank=True, name="the Cartesian equation of the parabola")

d = Derivation(
    "ellipse-area", "The area of an ellipse", chapter, functions="y(x), h(x), r(x), θ(x)"
)
d.use(cartesian_ellipse)
d.define(
    r"h = |y| \text{ and } S = 4\int_0^a h\,dx",
    "The area is four times that of a quarter, whose height is $h$:",
)
d.step("h = b sqrt(1 - x^2/a^2)", "By the Cartesian equation of the ellipse, the height is")
d.step(r"S = 4ab\int_0^{π/2}\cos^2 φ\,dφ", r"Replacing $x$ by $a\sin φ$,")
d.step(r"= 2ab\left[φ + \sin φ\cos φ\right]_0^{π/2}", "an antiderivative", blank=True)
ellipse_area = d.conclude("S = π a b", name="the area of an ellipse")

d = Derivation(
    "focal-reflection",
    "Reflection through the foci",
    chapter,
    functions=r"\vec r_1(t), \vec n_1(t), \vec n_2(t), \vec τ(t), r_1(t), r_2(t)",
)
d.define(
    r"\vec τ = \frac{d\vec r_1}{dt}",
    r"Let a point run along the curve, at position $\vec r_1$ from the first focus. A tangent vector is",
)
d.define(
    r"r_1 = \|\vec r_1\| \text{ and } r_2 = \|\vec r_1 + 2c\,\vec e_x\|",
    "Its distances to the foci are",
)
d.assume("r_1 > 0 and r_2 > 0")
d.define(
    r"\vec n_1 = \frac{\vec r_1}{r_1} \text{ and } \vec n_2 = \frac{\vec r_1 + 2c\,\vec e_x}{r_2}",
    "The unit focal rays are",
)
d.step(
    r"\dot r_1 = \vec τ\cdot\vec n_1 \text{ and } \dot r_2 = \vec τ\cdot\vec n_2",
    "Each distance changes at the rate",
)
with d.case("r_1 + r_2 = 2a", "On an ellipse,"):
    d.conclude(
        r"\vec τ\cdot(\vec n_1 + \vec n_2) = 0",
        "The rays make equal angles with the tangent, so light from one focus is reflected to the other:",
        name="the reflection property of the ellipse",
    )
with d.case("r_2 - r_1 = ±2a", "On a hyperbola,"):
    d.step(r"\vec τ\cdot(\vec n_1 - \vec n_2) = 0")
with d.case(r"r_1 = \vec r_1\cdot\vec e_x + p", "On a parabola,"):
    d.step(
        r"\vec τ\cdot(\vec n_1 - \vec e_x) = 0", "Light from the focus leaves parallel to the axis:"
    )
