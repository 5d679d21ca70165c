"""Typst's names in LaTeX. Any other name keeps its spelling, as `alpha` and `sin` do."""

from __future__ import annotations

from string import ascii_uppercase


def _table(text: str) -> dict[str, str]:
    words = text.split()
    return dict(zip(words[::2], words[1::2], strict=True))


SHORTHANDS = _table(r"""
    <==> \iff   <=> \iff   ==> \implies   => \implies   |-> \mapsto   --> \to   -> \to   <= \le
    >= \ge   != \ne   := =   << \ll   >> \gg   ... \dots   ~ \sim   * \times   % \%   { \{   } \}
    \ \\   \/ /   \, ,   \; ;   \( (   \) )   \{ \{   \} \}   \% \%
""")
NAMES = _table(r"""
    dot \cdot   dot.c \cdot   dot.op \cdot   ast \times   plus +   minus -   slash /   eq =
    plus.minus \pm   minus.plus \mp   eq.not \ne   eq.def =   eq.triple \equiv   colon.eq =
    lt <   gt >   lt.eq \le   gt.eq \ge   lt.eq.slant \le   gt.eq.slant \ge   lt.double \ll
    gt.double \gg   tilde \sim   tilde.op \sim   tilde.eq \simeq   approx.eq \approx   prop \propto
    arrow \to   arrow.r \to   arrow.r.long \to   arrow.r.double \implies   arrow.double \implies
    arrow.r.double.long \implies   arrow.l.r.double \iff   arrow.l.r.double.long \iff
    dots.h \dots   dots.c \dots   dots.h.c \dots   oo \infty   infinity \infty
    integral \int   integral.double \iint   integral.triple \iiint   integral.cont \oint
    product \prod   dif \mathrm{d}   Dif \mathrm{D}   diff \partial   gradient \nabla
    laplace \Delta   planck \hbar   planck.reduce \hbar   degree °   percent \%   prime '
    epsilon \varepsilon   epsilon.alt \epsilon   phi \varphi   phi.alt \phi   theta.alt \vartheta
    rho.alt \varrho   in.not \notin   union \cup   inter \cap   sect \cap   without \setminus
    nothing \emptyset   and \wedge   or \vee   compose \circ   bar.v |   bar |   divides \mid
    angle.l \langle   angle.r \rangle   chevron.l \langle   chevron.r \rangle
    thin \,   med \;   thick \;   space \;   wide \qquad
""") | {letter * 2: rf"\mathbb{{{letter}}}" for letter in ascii_uppercase}

# Each # takes an argument.
FUNCTIONS = _table(r"""
    sqrt \sqrt{#}   root \sqrt[#]{#}   frac \frac{#}{#}   binom \binom{#}{#}   abs \left|#\right|
    norm \left\|#\right\|   floor \lfloor#\rfloor   ceil \lceil#\rceil   arrow \vec{#}
    arrow.r \vec{#}   harpoon \vec{#}   hat \hat{#}   tilde \tilde{#}   dot \dot{#}
    dot.double \ddot{#}   diaer \ddot{#}   dot.triple \dddot{#}   macron \bar{#}
    overline \overline{#}   underline \underline{#}   bold \boldsymbol{#}   upright \mathrm{#}
    cal \mathcal{#}   bb \mathbb{#}   frak \mathfrak{#}   cancel \cancel{#}   italic #   lr #
    mid #   display #   inline #   limits #   scripts #   op \operatorname{#}
    underbrace \underbrace{#}_{#}   overbrace \overbrace{#}^{#}   dv \dv{#}{#}   pdv \pdv{#}{#}
""")
ENVIRONMENTS = {"mat": "pmatrix", "vec": "pmatrix", "cases": "cases"}
