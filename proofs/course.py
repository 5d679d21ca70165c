"""The course's title and symbols."""

from pathlib import Path

from derive import Course

course = Course(
    "Central forces",
    "Every formula in this handout is either proved by machine from those before it, or marked as a law, a definition, an assumption, a datum or a theorem of analysis. The results to remember are boxed, with the conditions that their proofs needed. The conditions in the table of symbols hold throughout, and functions are taken to be smooth.",
    french=Path(__file__).with_name("fr.po"),
)
symbol = course.symbol

symbol("t", "time", "s")
symbol("r", "distance to the centre of force", "m", "r > 0")
symbol("s", "a distance that is integrated over", "m", "s > 0")
symbol("θ", "polar angle", "1")
symbol("u", "inverse of the distance", "m^-1")
symbol(r"\vec r", "position", "m")
symbol(r"\vec v", "velocity", "m/s")
symbol(r"\vec a", "acceleration", "m/s^2")
symbol("v", "speed", "m/s", "v ≥ 0")
symbol("ω", "angular speed", "s^-1")
symbol("m", "mass of the moving body", "kg", "m > 0")
symbol(r"\vec F", "force", "kg m/s^2")
symbol("k", "strength of the force, positive if it attracts", "kg m^3/s^2", "k ≠ 0")
symbol("C", "area constant; the motion is anticlockwise", "m^2/s", "C > 0")
symbol("L", "angular momentum", "kg m^2/s")
symbol("Σ", "area swept by the radius", "m^2")
symbol("p", "parameter of a conic", "m", "p ≠ 0")
symbol("e", "eccentricity", "1", "e ≥ 0")
symbol("a", "semi-major axis", "m", "a > 0")
symbol("b", "semi-minor axis", "m", "b > 0")
symbol("c", "distance from the centre to a focus", "m", "c ≥ 0")
symbol("S", "area of an ellipse", "m^2")
symbol("R", "radius of a circular orbit or of a ball", "m", "R > 0")
symbol("T", "period", "s", "T > 0")
symbol("E", "mechanical energy", "kg m^2/s^2")
symbol("E_c", "kinetic energy", "kg m^2/s^2")
symbol("E_p", "potential energy", "kg m^2/s^2")
symbol("G", "gravitational constant", "m^3/kg/s^2", "G > 0")
symbol("M", "mass of the attracting body", "kg", "M > 0")
symbol("μ", "gravitational parameter", "m^3/s^2", "μ > 0")
symbol("R_T", "radius of the Earth", "m", "R_T > 0")
symbol("v_c", "speed on the lowest orbit", "m/s", "v_c > 0")
symbol("v_l", "escape speed", "m/s", "v_l > 0")
symbol("v_0", "launch speed", "m/s", "v_0 > 0")
symbol("c_0", "speed of light", "m/s", "c_0 > 0")
