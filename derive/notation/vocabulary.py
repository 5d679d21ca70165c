"""The vocabulary: letters, functions, signs and their spellings."""

from __future__ import annotations

from derive.terms.operators import Op


def by_spelling(table: dict[str, str]) -> dict[str, str]:
    return {spelling: name for name, spellings in table.items() for spelling in spellings.split()}


GREEK = by_spelling({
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


# Commands and characters that stand for one sign.
SIGNS = by_spelling({
    "=": r"\coloneqq \triangleq \doteq \defeq ≔ ＝", "≠": r"\ne \neq", "≤": r"\le \leq \leqslant \leqq ⩽",
    "≥": r"\ge \geq \geqslant \geqq ⩾", "<": r"\lt", ">": r"\gt", "≈": r"\approx \simeq \approxeq ≃",
    "≡": r"\equiv", "∝": r"\propto", "∼": r"\sim \cong \lesssim \gtrsim", "≪": r"\ll", "≫": r"\gg",
    "∈": r"\in", "⇒": r"\Rightarrow \implies \Longrightarrow \therefore ⟹ ∴",
    "⇔": r"\Leftrightarrow \iff \Longleftrightarrow \leftrightarrow ⟺",
    "→": r"\to \rightarrow \longrightarrow \mapsto ⟶", "±": r"\pm", "∓": r"\mp",
    "×": r"\times \cross \cp", "·": r"\cdot \cdotp \bullet \vdot ⋅ ∙ •", "∧": r"\wedge \land", "∨": r"\vee \lor",
    "÷": r"\div", "*": r"\ast \star ∗", "-": "− – — ‐ ‑ ‒", "∞": r"\infty", "∂": r"\partial", "∇": r"\nabla \grad",
    "∫": r"\int", "∮": r"\oint \iint \iiint \oiint", "∑": r"\sum", "∏": r"\prod", "'": r"\prime ′ ’",
    "…": r"\dots \ldots \cdots \dotsb \dotsc \dotsm \vdots ⋯", "°": r"\circ \degree", "%": r"\%",
    "|": r"\vert", "‖": r"\| \Vert", "⌊": r"\lfloor", "⌋": r"\rfloor", "⌈": r"\lceil", "⌉": r"\rceil",
    "⟨": r"\langle", "⟩": r"\rangle", "(|": r"\lvert", "|)": r"\rvert", "(‖": r"\lVert", "‖)": r"\rVert",
    "[": r"\lbrack", "]": r"\rbrack", "\\{": r"\lbrace", "\\}": r"\rbrace", "∠": r"\angle \measuredangle",
    ":": r"\colon", "/": "⁄ ∕", "∪": r"\cup", "∅": r"\emptyset \varnothing", "⊥": r"\perp", "∥": r"\parallel",
})  # fmt: skip
LETTER_VARIANTS = {"\u00b5": "μ", "\u2126": "Ω", "∆": "Δ", "ϑ": "θ", "ϵ": "ε", "ϱ": "ρ", "ℏ": "ħ"}
RELATION_OPS = {
    "=": Op.EQ,
    "≠": Op.NE,
    "<": Op.LT,
    "≤": Op.LE,
    ">": Op.GT,
    "≥": Op.GE,
    "≈": Op.APPROX,
    "≡": Op.EQ,
}
# They compare no two values: each is rewritten before the algebra sees it, or left undecided.
LOOSE_RELATIONS = {"∝": Op.PROPORTIONAL, "∼": Op.SIMILAR, "≪": Op.SMALL, "≫": Op.LARGE, "∈": Op.IN}
RELATION_SIGNS = RELATION_OPS | LOOSE_RELATIONS
OPERATOR_SIGNS = frozenset({"+", "-", "±", "∓", "*", "×", "·", "/", "^", "_", "∧", "÷"})

# An accent is kept in a symbol's name as a combining character.
ACCENTS = {
    "bar": "\u0304", "overline": "\u0304", "hat": "\u0302", "widehat": "\u0302",
    "tilde": "\u0303", "widetilde": "\u0303", "underline": "\u0332", "check": "\u030c",
}  # fmt: skip
COMMAND_OF_ACCENT = {mark: name for name, mark in reversed(ACCENTS.items())}
COMBINING = {
    "\u0307": "dot",
    "\u0308": "ddot",
    "\u20d7": "vec",
    "\u0305": "bar",
} | COMMAND_OF_ACCENT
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
TRANSPOSE_OF = "\\transposeof"  # the token for {}^t
