"""The course's title and symbols."""

from derive import Course, Text

course = Course(
    Text("Central forces", "Forces centrales"),
    Text(
        "Every formula in this handout is either proved by machine from those before it, or marked as a law, a definition, an assumption, a datum or a theorem of analysis. Results are boxed, with the conditions under which they hold. The conditions in the table of symbols hold throughout, and functions are taken to be smooth.",
        "Chaque formule de ce polycopié est soit démontrée par la machine à partir des précédentes, soit marquée comme loi, définition, hypothèse, donnée ou théorème d’analyse. Les résultats sont encadrés, avec leurs conditions de validité. Les conditions du tableau des symboles valent partout, et les fonctions sont supposées régulières.",
    ),
)
symbol = course.symbol

symbol("t", Text("time", "temps"), "s")
symbol("r", Text("distance to the centre of force", "distance au centre de force"), "m", "r > 0")
symbol("θ", Text("polar angle", "angle polaire"), "1")
symbol("u", Text("inverse of the distance", "inverse de la distance"), "m^-1")
symbol(r"\vec r", Text("position", "vecteur position"), "m")
symbol(r"\vec v", Text("velocity", "vecteur vitesse"), "m/s")
symbol(r"\vec a", Text("acceleration", "vecteur accélération"), "m/s^2")
symbol("v", Text("speed", "norme de la vitesse"), "m/s", "v ≥ 0")
symbol("ω", Text("angular speed", "vitesse angulaire"), "s^-1")
symbol("m", Text("mass of the moving body", "masse du mobile"), "kg", "m > 0")
symbol(r"\vec F", Text("force", "force"), "kg m/s^2")
symbol(
    "k",
    Text(
        "strength of the force, positive if it attracts",
        "intensité de la force, positive si elle attire",
    ),
    "kg m^3/s^2",
    "k ≠ 0",
)
symbol(
    "C",
    Text(
        "area constant; the motion is anticlockwise",
        "constante des aires ; le mouvement est direct",
    ),
    "m^2/s",
    "C > 0",
)
symbol("L", Text("angular momentum", "moment cinétique"), "kg m^2/s")
symbol("Σ", Text("area swept by the radius", "aire balayée par le rayon"), "m^2")
symbol("p", Text("parameter of a conic", "paramètre d’une conique"), "m", "p ≠ 0")
symbol("e", Text("eccentricity", "excentricité"), "1", "e ≥ 0")
symbol("a", Text("semi-major axis", "demi-grand axe"), "m", "a > 0")
symbol("b", Text("semi-minor axis", "demi-petit axe"), "m", "b > 0")
symbol(
    "c", Text("distance from the centre to a focus", "distance du centre à un foyer"), "m", "c ≥ 0"
)
symbol("S", Text("area of an ellipse", "aire d’une ellipse"), "m^2")
symbol(
    "R",
    Text("radius of a circular orbit or of a ball", "rayon d’une orbite circulaire ou d’une boule"),
    "m",
    "R > 0",
)
symbol("T", Text("period", "période"), "s", "T > 0")
symbol("E", Text("mechanical energy", "énergie mécanique"), "kg m^2/s^2")
symbol("E_c", Text("kinetic energy", "énergie cinétique"), "kg m^2/s^2")
symbol("E_p", Text("potential energy", "énergie potentielle"), "kg m^2/s^2")
symbol("G", Text("gravitational constant", "constante de gravitation"), "m^3/kg/s^2", "G > 0")
symbol("M", Text("mass of the attracting body", "masse de l’astre attracteur"), "kg", "M > 0")
symbol("μ", Text("gravitational parameter", "paramètre gravitationnel"), "m^3/s^2", "μ > 0")
symbol("R_T", Text("radius of the Earth", "rayon de la Terre"), "m", "R_T > 0")
symbol("v_c", Text("speed on the lowest orbit", "vitesse en orbite basse"), "m/s", "v_c > 0")
symbol("v_l", Text("escape speed", "vitesse de libération"), "m/s", "v_l > 0")
symbol("v_0", Text("launch speed", "vitesse de lancement"), "m/s", "v_0 > 0")
symbol("c_0", Text("speed of light", "vitesse de la lumière"), "m/s", "c_0 > 0")
