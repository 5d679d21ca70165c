"""The vocabulary: letters, functions, signs and their spellings."""

from __future__ import annotations


def _spellings(table: dict[str, str]) -> dict[str, str]:
    return {spelling: name for name, spellings in table.items() for spelling in spellings.split()}


GREEK = _spellings({
    "α": "alpha", "β": "beta", "γ": "gamma", "δ": "delta", "ε": "epsilon varepsilon", "ζ": "zeta",
    "η": "eta", "θ": "theta vartheta", "ι": "iota", "κ": "kappa varkappa", "λ": "lambda", "μ": "mu",
    "ν": "nu", "ξ": "xi", "π": "pi", "ρ": "rho varrho", "σ": "sigma varsigma", "τ": "tau",
    "υ": "upsilon", "φ": "varphi", "ϕ": "phi", "χ": "chi", "ψ": "psi", "ω": "omega", "Γ": "Gamma varGamma",
    "Δ": "Delta varDelta", "Θ": "Theta varTheta", "Λ": "Lambda varLambda", "Ξ": "Xi", "Π": "Pi varPi", "Σ": "Sigma varSigma",
    "Υ": "Upsilon", "Φ": "Phi varPhi", "Ψ": "Psi varPsi", "Ω": "Omega varOmega", "ℓ": "ell", "ħ": "hbar", "ϖ": "varpi",
})  # fmt: skip
# A keyboard has one phi.
KEYBOARD_GREEK = {name: letter for name, letter in GREEK.items() if name != "ell"} | {"phi": "φ"}
COMMAND_OF_LETTER = {letter: name for name, letter in reversed(GREEK.items())} | {"ε": "varepsilon"}

FUNCTIONS = _spellings({
    "sin": "sin", "cos": "cos", "tan": "tan tg", "cot": "cot cotan", "sec": "sec", "csc": "csc cosec",
    "sinh": "sinh sh", "cosh": "cosh ch", "tanh": "tanh th", "coth": "coth", "sech": "sech", "csch": "csch",
    "asin": "arcsin asin Arcsin", "acos": "arccos acos Arccos", "atan": "arctan atan Arctan arctg",
    "asinh": "arcsinh arsinh asinh argsh", "acosh": "arccosh arcosh acosh argch",
    "atanh": "arctanh artanh atanh argth", "exp": "exp", "ln": "ln", "log": "log", "log10": "lg",
    "sqrt": "sqrt", "cbrt": "cbrt", "abs": "abs Abs", "norm": "norm", "re": "Re re", "im": "Im im",
    "conj": "conj conjugate", "arg": "arg Arg", "sign": "sgn sign", "erf": "erf", "floor": "floor",
    "ceil": "ceil", "max": "max", "min": "min", "gcd": "gcd pgcd", "lcm": "lcm ppcm", "det": "det",
    "factorial": "factorial", "binomial": "binomial", "diff": "diff", "int": "int integrate",
    "limit": "limit", "sum": "sum", "dot": "dot", "cross": "cross", "vec": "vec",
})  # fmt: skip
# These are functions wherever their letters occur; the others only as a word before a bracket.
EMBEDDED_FUNCTIONS = sorted(
    "sin cos tan sinh cosh tanh arcsin arccos arctan arcsinh arccosh arctanh sqrt exp ln log".split(),
    key=lambda name: (-len(name), name),
)
FUNCTION_LETTERS = frozenset("fgh")
INVERSES = {name: "a" + name for name in ("sin", "cos", "tan", "sinh", "cosh", "tanh")}

# Commands and characters that stand for one sign.
SIGNS = _spellings({
    "=": r"\coloneqq \triangleq \doteq \defeq ≔ ＝", "≠": r"\ne \neq", "≤": r"\le \leq \leqslant \leqq ⩽",
    "≥": r"\ge \geq \geqslant \geqq ⩾", "<": r"\lt", ">": r"\gt", "≈": r"\approx \simeq \approxeq ≃",
    "≡": r"\equiv", "∝": r"\propto", "∼": r"\sim \cong \lesssim \gtrsim", "≪": r"\ll", "≫": r"\gg",
    "∈": r"\in", "⇒": r"\Rightarrow \implies \Longrightarrow \therefore ⟹ ∴",
    "⇔": r"\Leftrightarrow \iff \Longleftrightarrow \leftrightarrow ⟺",
    "→": r"\to \rightarrow \longrightarrow \mapsto \Leftarrow \impliedby ⟶", "±": r"\pm", "∓": r"\mp",
    "×": r"\times \cross \cp", "·": r"\cdot \cdotp \bullet \vdot ⋅ ∙ •", "∧": r"\wedge \land", "∨": r"\vee \lor",
    "÷": r"\div", "*": r"\ast \star ∗", "-": "− – — ‐ ‑ ‒", "∞": r"\infty", "∂": r"\partial", "∇": r"\nabla \grad",
    "∫": r"\int", "∮": r"\oint \iint \iiint \oiint", "∑": r"\sum", "∏": r"\prod", "'": r"\prime ′ ’",
    "…": r"\dots \ldots \cdots \dotsb \dotsc \dotsm \vdots ⋯", "°": r"\circ \degree º", "%": r"\%",
    "|": r"\vert", "‖": r"\| \Vert", "⌊": r"\lfloor", "⌋": r"\rfloor", "⌈": r"\lceil", "⌉": r"\rceil",
    "⟨": r"\langle", "⟩": r"\rangle", "(|": r"\lvert", "|)": r"\rvert", "(‖": r"\lVert", "‖)": r"\rVert",
    "[": r"\lbrack", "]": r"\rbrack", "\\{": r"\lbrace", "\\}": r"\rbrace", "∠": r"\angle \measuredangle",
    ":": r"\colon", "/": "⁄ ∕", "∪": r"\cup", "⊥": r"\perp", "∥": r"\parallel",
})  # fmt: skip
LETTER_VARIANTS = {"\u00b5": "μ", "\u2126": "Ω", "∆": "Δ", "ϑ": "θ", "ϵ": "ε", "ϱ": "ρ", "ℏ": "ħ"}
RELATION_OPS = {
    "=": "eq",
    "≠": "ne",
    "<": "lt",
    "≤": "le",
    ">": "gt",
    "≥": "ge",
    "≈": "approx",
    "≡": "eq",
}
# Read and reported, but they state nothing that the kernel decides.
LOOSE_RELATIONS = {"∝": "proportional", "∼": "similar", "≪": "small", "≫": "large", "∈": "in"}

# An accent is kept in a symbol's name as a combining character.
ACCENTS = {
    "bar": "\u0304", "overline": "\u0304", "hat": "\u0302", "widehat": "\u0302",
    "tilde": "\u0303", "widetilde": "\u0303", "underline": "\u0332", "check": "\u030c",
}  # fmt: skip
COMMAND_OF_ACCENT = {mark: name for name, mark in reversed(ACCENTS.items())}
COMBINING = {"\u0307": "dot", "\u0308": "ddot", "\u20d7": "vec"} | COMMAND_OF_ACCENT
VECTOR_STYLES = frozenset(
    {
        "vec",
        "vv",
        "overrightarrow",
        "mathbf",
        "boldsymbol",
        "bm",
        "vb",
        "va",
        "pmb",
        "textbf",
        "bold",
    }
)
DOTS = {"dot": 1, "ddot": 2, "dddot": 3}
SCRIPT_LETTER = "\u030a"  # marks \mathcal E as another symbol than E
OR_WORDS, AND_WORDS = frozenset({"or", "ou", "ou bien"}), frozenset({"and", "et"})
