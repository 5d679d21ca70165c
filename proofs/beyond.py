"""Chapter 11: two bodies, transfers, scattering, and what a weak perturbation does."""

from binet import PATH, binet_acceleration, inverse
from central_forces import area_constant, second_law
from course import course

from derive import Chapter, Derivation

chapter = Chapter(
    11,
    "Further",
    course,
    "The same laws, with a centre that moves, a change of orbit, and a force that is not quite the inverse square.",
)

d = Derivation(
    "two-bodies",
    "Two bodies",
    chapter,
    functions=r"\vec r_1(t), \vec r_2(t), \vec r(t), \vec F(t), \vec r_G(t)",
)
d.assume("m_1 > 0 and m_2 > 0", "Take two masses,")
d.law(
    r"m_1\ddot{\vec r}_1 = -\vec F \text{ and } m_2\ddot{\vec r}_2 = \vec F",
    "Each pulls the other with an opposite force:",
)
d.define(
    r"\vec r_G = \frac{m_1\vec r_1 + m_2\vec r_2}{m_1 + m_2} \text{ and } \vec r = \vec r_2 - \vec r_1",
    "Trade their positions for the centre of mass and the separation:",
)
d.step(
    r"\ddot{\vec r}_G = \vec 0",
    "The forces cancel in the sum, so the centre of mass moves freely:",
    blank=True,
)
d.step(
    r"\ddot{\vec r} = \left(\frac{1}{m_1} + \frac{1}{m_2}\right)\vec F",
    "In the difference they add up:",
)
d.define(r"m = \frac{m_1m_2}{m_1 + m_2}", "The reduced mass is")
d.conclude(
    r"m\ddot{\vec r} = \vec F",
    "The separation moves as one body about a fixed centre:",
    name="the two-body reduction",
)
with d.case("m_2 ≪ m_1", "For a planet and its star,"):
    d.step(
        r"m ≈ m_2 - \frac{m_2^2}{m_1}",
        "The reduced mass is nearly that of the planet:",
    )

d = Derivation(
    "runge-lenz",
    "The Laplace-Runge-Lenz vector",
    chapter,
    functions=PATH,
)
d.use(area_constant)
d.law(
    r"m\frac{d\vec v}{dt} = -\frac{k}{r^2}\vec e_r",
    "Under an inverse-square force,",
)
d.define(
    r"\vec A = mC\,\vec v\wedge\vec e_z - k\,\vec e_r",
    "Consider the vector",
)
d.step(
    r"\frac{d\vec A}{dt} = -\frac{kC}{r^2}\vec e_r\wedge\vec e_z - k\dot θ\,\vec e_θ",
    "Differentiating each term,",
)
d.step(
    r"= k\left(\frac{C}{r^2} - \dot θ\right)\vec e_θ",
    "the basis is direct",
    blank=True,
)
d.conclude(
    r"\frac{d\vec A}{dt} = \vec 0",
    "It is conserved, so the axis of the orbit does not turn:",
    name="the conservation of the Laplace-Runge-Lenz vector",
)

d = Derivation(
    "kepler-equation",
    "Kepler’s equation",
    chapter,
    functions="ψ(t), x(t), y(t)",
)
d.define(
    r"x = a(\cos ψ - e) \text{ and } y = b\sin ψ",
    "An ellipse is a flattened circle. With the focus as the origin, and $ψ$ the angle on that circle,",
)
d.law(
    r"x\dot y - y\dot x = \frac{2πab}{T}",
    "The radius sweeps the area of the ellipse in one period, at a constant rate:",
)
d.step(
    r"(1 - e\cos ψ)\dot ψ = \frac{2π}{T}",
    "Putting in the coordinates,",
    blank=True,
)
d.integrate("t", "ψ(0) = 0")
d.conclude(r"ψ - e\sin ψ = \frac{2πt}{T}", name="Kepler’s equation")
with d.case(
    "e ≪ 1",
    "No formula solves it. On a nearly circular orbit,",
):
    d.step(r"ψ ≈ \frac{2πt}{T} + e\sin\frac{2πt}{T}", "To first order,")

d = Derivation(
    "rutherford",
    "Rutherford’s deflection",
    chapter,
    functions=r"\vec w(θ)",
)
d.assume("k < 0", "A nucleus repels a charge:")
d.define(
    "C = b v_0",
    "The charge comes from afar at speed $v_0$, along a line that would miss the nucleus by $b$:",
)
d.law(
    r"\frac{d\vec w}{dθ} = -\frac{k}{mC}\vec e_r",
    r"As for the hodograph, its velocity $\vec w$ obeys",
)
d.assume(
    "0 < D < π",
    "Let it be deflected through an angle $D$, with",
)
d.law(
    r"\int_{(D - π)/2}^{(π - D)/2}\frac{d\vec w}{dθ}\,dθ = 2v_0\sin(D/2)\,\vec e_x",
    "It leaves at the speed at which it came. Between the two asymptotes, its velocity therefore changes along the axis by",
)
d.step(
    r"-\frac{2k}{mC}\cos(D/2) = 2v_0\sin(D/2)",
    "Integrating the radial vector,",
    blank=True,
)
d.conclude(
    r"\tan(D/2) = \frac{|k|}{mbv_0^2}",
    "The closer the aim, the larger the deflection:",
    name="Rutherford’s deflection",
)

d = Derivation("hohmann", "A Hohmann transfer", chapter)
d.assume(
    "0 < R_1 < R_2 and w_1 > 0 and w_2 > 0",
    "Half an ellipse joins two circular orbits. It touches the lower at speed $w_1$ and the higher at speed $w_2$:",
)
d.law(
    "R_1 w_1 = R_2 w_2 and w_1^2/2 - μ/R_1 = w_2^2/2 - μ/R_2",
    "The area constant and the energy are the same at both ends:",
)
d.step(
    "w_1^2 = 2 μ R_2/(R_1 (R_1 + R_2))",
    "Eliminating $w_2$,",
    blank=True,
)
d.define(
    "δ_1 = w_1 - sqrt(μ/R_1) and δ_2 = sqrt(μ/R_2) - w_2",
    "The engine makes up the difference with each circular speed:",
)
d.conclude(
    r"δ_1 = \sqrt{\frac{μ}{R_1}}\left(\sqrt{\frac{2R_2}{R_1 + R_2}} - 1\right)",
    name="the first impulse of a transfer",
)
d.data(
    r"μ = 3.986\times10^{14}\,\mathrm{m^3\,s^{-2}} \text{ and } R_1 = 6678\,\mathrm{km} \text{ and } R_2 = 42164\,\mathrm{km}",
    "From a low orbit to the geostationary one,",
)
d.step(r"δ_1 ≈ 2.43\,\mathrm{km/s} \text{ and } δ_2 ≈ 1.47\,\mathrm{km/s}")

d = Derivation(
    "near-circle",
    "Oscillations about a circle",
    chapter,
    functions="r(t), x(t)",
)
d.law(
    r"\ddot r = \frac{C^2}{r^3} - \frac{μ}{r^2}",
    "Along the radius, gravity competes with the centrifugal term:",
)
d.define(
    "C^2 = μ R and ω^2 = μ/R^3",
    "They balance on a circle of radius $R$, which is travelled at the angular speed $ω$:",
)
d.define("r = R + x", "Write the distance as")
d.assume("x ≪ R and ω > 0", "Stay close to the circle:")
d.step(r"\ddot x = \frac{μR}{(R + x)^3} - \frac{μ}{(R + x)^2}")
d.approximate(blank=True)
d.step(r"\ddot x + ω^2x ≈ 0")
d.solve("x ≈ A cos(ω t) + B sin(ω t)")
d.conclude(
    "r ≈ R + A cos(ω t) + B sin(ω t)",
    "The distance oscillates once in a turn, so the orbit closes:",
    name="the oscillation about a circle",
    order=1,
)

d = Derivation("precession", "Precession", chapter, functions=PATH + r", \vec F(t)")
d.use(second_law, inverse, binet_acceleration)
d.law(
    r"\vec F = -\left(\frac{k}{r^2} + \frac{h}{r^3}\right)\vec e_r",
    "Add a force in the inverse cube of the distance:",
)
d.step(
    r"u'' + \left(1 - \frac{h}{mC^2}\right)u = \frac{k}{mC^2}",
    "By Binet’s second formula,",
    blank=True,
)
d.assume(
    "h < m C^2",
    "If it is not too strong, the equation is still that of an oscillator:",
)
pulsation = d.define(r"q = \sqrt{1 - \frac{h}{mC^2}}")
d.solve(r"u = \frac{k}{mC^2q^2} + A\cos(qθ) + B\sin(qθ)", ["A", "B"], "θ")

d = Derivation("precession-angle", "The advance of the axis", chapter)
d.use(pulsation)
d.define(
    "α = 2 π/q - 2 π",
    "The distance repeats when $qθ$ has grown by a turn, which is more than a turn by",
)
d.assume("h ≪ m C^2", "For a weak force,")
d.conclude(
    r"α ≈ \frac{πh}{mC^2}",
    "At each turn the axis advances by",
    name="the precession",
)
