"""The names of functions, and their spellings."""

from __future__ import annotations

from derive.notation.vocabulary import by_spelling

FUNCTIONS = by_spelling({
    "sin": "sin", "cos": "cos", "tan": "tan tg", "cot": "cot cotan", "sec": "sec", "csc": "csc cosec",
    "sinh": "sinh sh", "cosh": "cosh ch", "tanh": "tanh th", "coth": "coth", "sech": "sech", "csch": "csch",
    "asin": "arcsin asin Arcsin", "acos": "arccos acos Arccos", "atan": "arctan atan Arctan arctg",
    "acot": "arccot acot arccotan Arccot",
    "asec": "arcsec asec", "acsc": "arccsc acsc arccosec", "acoth": "arcoth arccoth acoth argcoth",
    "asinh": "arcsinh arsinh asinh argsh", "acosh": "arccosh arcosh acosh argch",
    "atanh": "arctanh artanh atanh argth", "exp": "exp", "ln": "ln", "log": "log", "log10": "lg",
    "sqrt": "sqrt", "cbrt": "cbrt", "abs": "abs Abs", "norm": "norm", "re": "Re re", "im": "Im im",
    "conj": "conj conjugate", "arg": "arg Arg", "sign": "sgn sign", "erf": "erf", "floor": "floor",
    "ceil": "ceil", "max": "max", "min": "min", "gcd": "gcd pgcd", "lcm": "lcm ppcm", "det": "det",
    "tr": "Tr trace", "transpose": "transpose", "diag": "diag",
    "factorial": "factorial", "binomial": "binomial", "diff": "diff", "int": "int integrate",
    "limit": "limit", "sum": "sum", "dot": "dot", "cross": "cross", "vec": "vec",
})  # fmt: skip


# These are functions wherever their letters occur; the others only as a word before a bracket.
EMBEDDED_FUNCTIONS = sorted(
    "sin cos tan cot sinh cosh tanh arccot arcsin arccos arctan arcsinh arccosh arctanh sqrt exp ln log".split(),
    key=lambda name: (-len(name), name),
)


FUNCTION_LETTERS = frozenset("fgh")


INVERSES = {name: "a" + name for name in "sin cos tan cot sec csc sinh cosh tanh coth".split()}
OF_ANGLES = frozenset(
    spelling
    for spelling, name in FUNCTIONS.items()
    if name in INVERSES or name in INVERSES.values()
).difference(EMBEDDED_FUNCTIONS, INVERSES.values())  # asin x may be a sin x
# Known to be functions or operators, so never products of letters, but given no meaning.
OTHER_FUNCTIONS = frozenset(
    "cis sinc erfc atan2 expm log1p logit round trunc mod rem div grad rot curl laplacian tr rank dim ker "
    "Var var Cov cov std mean avg Card card Prob nCr nPr Heaviside rect".split()
)
SPECIAL_LETTERS = frozenset("Γζδ")  # before a bracket, functions that everyone knows
STATISTICS, RANDOM_VARIABLES = frozenset("EVPσ"), frozenset("XY")
