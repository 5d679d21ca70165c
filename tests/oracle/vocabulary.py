"""The spellings of letters, signs and functions. A # is a blank to fill."""

from derive.terms.operators import Op

GREEK = {"α": "alpha", "ω": "omega", "λ": "lambda", "θ": "theta"}
# The spellings in LaTeX, then at the keyboard.
SIGNS = {
    Op.EQ: ("=", "="), Op.NE: (r"\ne|\neq", "≠|!="), Op.LT: (r"<|\lt", "<"), Op.GT: (r">|\gt", ">"),
    Op.LE: (r"\le|\leq|\leqslant", "<=|≤"), Op.GE: (r"\ge|\geq|\geqslant", ">=|≥"),
    Op.APPROX: (r"\approx|\simeq", "≈"), Op.AND: (r"\text{ and }|\quad\text{et}\quad", "and"),
    Op.OR: (r"\text{ or }|\text{ ou }", "or|ou"), Op.NEG: ("-", "-|-|−"), Op.PM: (r"\pm ", "±"),
    Op.MP: (r"\mp ", "∓"), Op.MUL: (r"\cdot|\times", "*|*|·|×"), Op.CDOT: (r"\cdot", "·"),
    Op.TIMES: (r"\times", "×"), Op.CROSS: (r"\wedge", "∧"),
}  # fmt: skip
CONSTANTS = {
    "pi": (r"\pi ", "pi|π"), "e": (r"\mathrm{e}|\mathrm e ", "exp(1)"),
    "i": (r"\mathrm{i}|\mathrm i ", ""), "inf": (r"\infty ", "oo|∞"),
}  # fmt: skip
NAMES = {
    "asin": "arcsin", "acos": "arccos", "atan": "arctan", "asinh": "arcsinh|arsinh|argsh",
    "acosh": "arccosh|argch", "atanh": "arctanh|artanh", "sinh": "sinh|sh", "cosh": "cosh|ch",
    "sign": "sgn|sign", "re": "Re", "im": "Im", "gcd": "gcd|pgcd",
}  # fmt: skip
OF_A_RECIPROCAL = {"asin": "arccsc", "acos": "arcsec", "atanh": "arcoth"}
COMMANDS = "sin cos tan cot sec csc sinh cosh tanh coth arcsin arccos arctan exp ln max min gcd arg Re Im".split()
ENCLOSED = {
    "abs": (r"\left|#\right|¦\lvert #\rvert ¦\abs{#}", "abs(#)¦(|#|)"),
    "norm": (r"\left\|#\right\|¦\lVert #\rVert ¦\norm{#}", "norm(#)"),
    "floor": (r"\lfloor #\rfloor ¦\left\lfloor #\right\rfloor ", "floor(#)¦⌊#⌋"),
    "ceil": (r"\lceil #\rceil ", "ceil(#)"),
    "conj": (r"\overline{#}", "conj(#)"),
    "log10": (r"\log_{10}(#)", "log10(#)"),
    "log": (r"\log_{#}(#)", "log(#, #)"),
    "binomial": (r"\binom{#}{#}¦\dbinom{#}{#}", "binomial(#, #)"),
}
