"""Terms in LaTeX."""

from __future__ import annotations

import re
from itertools import groupby

from derive.notation.printing.common import (
    ATOM,
    FUNCTION_NAMES,
    JUXTAPOSED,
    OPEN_ENDED,
    POWER,
    PRODUCT,
    Printer,
    is_bare_derivative,
    matrix_rows,
    reads_as_two_units,
)
from derive.notation.printing.tex_names import tex_name, tex_unit
from derive.terms.numerals import is_value
from derive.terms.operators import ROW, Op
from derive.terms.term import ONE, TWO, Term, free_symbols, rational_value

_TEX_FUNCTIONS = frozenset(
    "sin cos tan cot sec csc sinh cosh tanh coth arcsin arccos arctan exp ln log lg arg max min gcd det".split()
)
_TEX_SIGNS = {"≠": r"\neq", "≤": r"\leq", "≥": r"\geq", "≈": r"\approx", "∝": r"\propto", "∼": r"\sim", "≪": r"\ll", "≫": r"\gg", "∈": r"\in", "→": r"\to", "∃": r"\exists", "∪": r"\cup", "∅": r"\emptyset", "⇔": r"\Leftrightarrow", "⇒": r"\Rightarrow", "{": r"\{", "}": r"\}", "±": r"\pm ", "∓": r"\mp ", "…": r"\cdots", "∇": r"\nabla ", "∇·": r"\nabla\cdot ", "∇×": r"\nabla\times ", "∇²": r"\nabla^{2}"}  # fmt: skip
_FENCES = {"abs": ("|", "|"), "norm": (r"\|", r"\|"), "floor": (r"\lfloor ", r"\rfloor "), "ceil": (r"\lceil ", r"\rceil "), "mean": (r"\langle ", r"\rangle ")}  # fmt: skip
_FRENCH_UNITS = {"d": "jour", "day": "jour", "days": "jours", "yr": "an", "year": "an", "years": "ans", "au": "ua", "AU": "ua", "hour": "h", "hours": "h", "hr": "h", "rev": "tr"}  # fmt: skip
_FRENCH_FIELDS = {"grad": r"\overrightarrow{\mathrm{grad}}\,", "div": r"\operatorname{div}", "curl": r"\overrightarrow{\mathrm{rot}}\,", "laplacian": r"\nabla^{2}"}  # fmt: skip
_RAISED_MARKS = {"transpose": r"\top", "adjoint": r"\dagger"}
_MATRICES = ("pmatrix", "bmatrix", "vmatrix", "Vmatrix")


class _Latex(Printer):
    is_latex = True

    def bracket(self, text: str) -> str:
        tall = any(command in text for command in ("\\frac", "\\int", "\\sum", "\\left", "\\sqrt"))
        return rf"\left({text}\right)" if tall else f"({text})"

    def sign(self, text: str) -> str:
        return _TEX_SIGNS.get(text, text)

    def word(self, text: str) -> str:
        if text.startswith(" "):
            return rf"\quad\text{{{text.strip()}}}\quad "
        name = r"\,".join(re.findall("[A-Za-z0-9]+", text))
        return rf"\operatorname{{{name or 'op'}}}"

    def under(self, sign: str, script: str) -> str:
        return rf"\underset{{{script}}}{{{sign}}}"

    def _nabla(self, term: Term) -> str:
        if not self.french:
            return super()._nabla(term)
        return _FRENCH_FIELDS[term.data] + "".join(self(each, ATOM) for each in term.args)

    def _num(self, term: Term) -> str:
        digits, _, exponent = term.data.partition("e")
        whole, _, decimals = digits.partition(".")
        if len(whole) > 4:
            whole = re.sub(r"(?<=\d)(?=(\d{3})+$)", r"\\,", whole)
        text = whole + (("{,}" if self.french else ".") + decimals if decimals else "")
        return rf"{text} \times 10^{{{int(exponent)}}}" if exponent else text

    def _sym(self, term: Term) -> str:
        return tex_name(term.data)

    def _vec(self, term: Term) -> str:
        return tex_name(term.data, "vec")

    def _basis(self, term: Term) -> str:
        return tex_name(term.spelling or f"e_{term.data}", "vec")

    def _const(self, term: Term) -> str:
        return {"pi": r"\pi", "inf": r"\infty"}.get(
            term.data, rf"\mathrm{{{term.spelling or term.data}}}"
        )

    def number_set(self, letter: str) -> str:
        return rf"\mathbb{{{letter}}}"

    def _unit(self, term: Term) -> str:
        return tex_unit(_FRENCH_UNITS.get(term.data, term.data) if self.french else term.data)

    def _quantity(self, term: Term) -> str:
        value, unit = term.args
        if unit.data == "°":
            return self(value, ATOM) + r"^{\circ}"
        units = unit.args if unit.op == Op.MUL else (unit,)
        return (
            self(value, PRODUCT)
            + r"\,"
            + (r"\cdot " if self.french else r"\,").join(map(self, units))
        )

    def _mul(self, term: Term) -> str:
        factors = [inner for part in term.args for inner in _flat(part)]
        text = ""
        for position, factor in enumerate(factors):
            last = position == len(factors) - 1
            least = PRODUCT if last and factor.op in OPEN_ENDED else JUXTAPOSED
            shown = self(
                factor,
                ATOM
                if not last
                and factor.op in (Op.DERIV, Op.PARTIAL)
                and not is_bare_derivative(factor)
                and factor.args[0].op not in (Op.ADD, Op.MUL)
                else least,
            )
            text += (
                self._between(factors[position - 1], text, factor, shown) if position else ""
            ) + shown
        return text

    def _between(self, before: Term, text: str, factor: Term, shown: str) -> str:
        if shown[0].isdigit() or (
            not free_symbols(before)
            and not before.has(Op.CONST)
            and factor.op == Op.DIV
            and not free_symbols(factor)
        ):
            return r" \times "
        bare_function = before.has(Op.FN) and not text.endswith((")", "|"))
        call_like = (
            shown.startswith(("(", r"\left("))
            and before.op in (Op.SYM, Op.VEC, Op.DERIV, Op.BASIS)
            and before.data not in ("C", "m", "k", "a", "e")
        )
        joins = text.endswith(("d", r"\Delta", r"\delta"))
        spaced = factor.op in (Op.VEC, Op.BASIS, Op.DIFFERENTIAL) and before.op != Op.NUM
        return (
            r"\," if (bare_function and factor.op != Op.FN) or call_like or joins or spaced else " "
        )

    def _cdot(self, term: Term) -> str:
        vectors = all(part.has(Op.VEC, Op.BASIS) for part in term.args)
        cross = r"\wedge" if self.french else r"\times"
        sign = (
            r"\cdot"
            if term.op == Op.CDOT
            else cross
            if vectors
            else r"\wedge"
            if term.op == Op.CROSS
            else r"\times"
        )
        left, right = term.args
        least = JUXTAPOSED if vectors or left.op in OPEN_ENDED else PRODUCT
        return f"{self(left, least)} {sign} {self(right, PRODUCT if is_value(right) and right.op != Op.NEG else JUXTAPOSED)}"

    _times = _cross = _cdot

    def _div(self, term: Term) -> str:
        return rf"\frac{{{self(term.args[0])}}}{{{self(term.args[1])}}}"

    def _pow(self, term: Term) -> str:
        base, exponent = term.args
        fraction = exponent.args[0] if exponent.op == Op.NEG else exponent
        if fraction.op == Op.DIV and all(part.op in (Op.NUM, Op.SYM) for part in fraction.args):
            raised = "-" * (exponent.op == Op.NEG) + "/".join(map(self, fraction.args))
        else:
            raised = self(exponent)
        if (
            base.op == Op.FN
            and base.data in ("sin", "cos", "tan", "sinh", "cosh", "tanh")
            and exponent.op == Op.NUM
        ):
            return self._fn(base, f"^{{{raised}}}")
        text = self(base, ATOM)
        if (
            (
                base.op == Op.SYM
                and ("^" in base.data or (base.data == "e" and rational_value(exponent) is None))
            )
            or base.op == Op.ROOT
            or reads_as_two_units(base, exponent)
        ):
            text = self.bracket(text)
        return f"{text}^{{{raised}}}"

    def _root(self, term: Term) -> str:
        radicand, index = term.args
        return rf"\sqrt{'' if index == TWO else f'[{self(index)}]'}{{{self(radicand)}}}"

    def _fn(self, term: Term, power: str = "") -> str:
        name, (first, *rest) = FUNCTION_NAMES.get(term.data, term.data), term.args
        inside = self(first)
        if name in _FENCES:
            return rf"\left{_FENCES[name][0]}{inside}\right{_FENCES[name][1]}"
        if name in _RAISED_MARKS:
            return f"{self(first, ATOM)}^{{{_RAISED_MARKS[name]}}}"
        if name == "conj":
            return rf"\overline{{{inside}}}"
        if name == "mod" and rest:
            return self.bracket(rf"{self(first, ATOM)} \bmod {self(rest[0], ATOM)}")
        if name == "factorial":
            return self(first, ATOM) + "!"
        if name == "binomial" and rest:
            return rf"\binom{{{inside}}}{{{self(rest[0])}}}"
        head = (f"\\{name}" if name in _TEX_FUNCTIONS else self.word(name)) + power
        if name == "log" and rest:
            head, rest = rf"\log_{{{self(rest[0])}}}", []
        if not rest and first.op == Op.SYM and name != "exp":
            return f"{head} {inside}"
        return head + self.bracket(", ".join([inside, *map(self, rest)]))

    def _column(self, term: Term) -> str:
        if all(part.op == Op.NUM and part.data == "0" for part in term.args):
            return r"\vec{0}"
        between = " & " if term.data == ROW else r" \\ "
        return r"\begin{pmatrix}" + between.join(map(self, term.args)) + r"\end{pmatrix}"

    def _matrix(self, term: Term) -> str:
        name = term.data.split()[0]
        name = name if name in _MATRICES else "pmatrix"
        rows = r" \\ ".join(" & ".join(map(self, row)) for row in matrix_rows(term))
        return rf"\begin{{{name}}}{rows}\end{{{name}}}"

    def _piecewise(self, term: Term) -> str:
        rows = (rf"{value} & \text{{{word} }}{when}" for value, word, when in self.cases(term))
        return r"\begin{cases}" + r" \\ ".join(rows) + r"\end{cases}"

    def _sum_over_a_set(self, term: Term) -> str:
        return rf"\sum {self(term.args[0], ATOM)}"

    def _integral_over_a_region(self, term: Term) -> str:
        return self._integral(term.with_args(term.args[:2]))

    def _deriv(self, term: Term) -> str:
        body, variable, order = term.args
        count = int(order.data)
        if term.data == "dot" and body.op in (Op.SYM, Op.VEC) and count <= 2:
            return tex_name(
                body.data, ("vec " if body.op == Op.VEC else "") + "d" * (count - 1) + "dot"
            )
        if term.data == "prime" and body.op in (Op.SYM, Op.VEC):
            return (f"{{{self(body)}}}" if "^" in body.data else self(body)) + "'" * count
        sign, power = r"\mathrm{d}", _raised(count)
        return self._leibniz(sign + power, body, f"{sign}{self(variable)}{power}")

    def _leibniz(self, sign: str, body: Term, below: str) -> str:
        if body.op in (Op.SYM, Op.VEC, Op.BASIS):
            return rf"\frac{{{sign}{self(body)}}}{{{below}}}"
        return rf"\frac{{{sign}}}{{{below}}}{self.bracket(self(body))}"

    def _partial(self, term: Term) -> str:
        if held := ",".join(map(self, term.args[2:])):
            return f"{self.bracket(self._partial(term.with_args(term.args[:2])))}_{{{held}}}"
        body, variables = term, list[Term]()
        while body.op is Op.PARTIAL and len(body.args) == 2:
            variables.append(body.args[1])
            body = body.args[0]
        runs = ((self(variable), len(list(run))) for variable, run in groupby(variables))
        below = r"\,".join(rf"\partial {name}{_raised(count)}" for name, count in runs)
        return self._leibniz(rf"\partial{_raised(len(variables))} ", body, below)

    def _differential(self, term: Term) -> str:
        return r"\mathrm{d}" + self(term.args[0], ATOM)

    def _integral(self, term: Term) -> str:
        body, variable, *bounds = term.args
        scripts = f"_{{{self(bounds[0])}}}^{{{self(bounds[1])}}}" if bounds else ""
        step = rf"\mathrm{{d}}{self(variable)}"
        if body.op == Op.DIV and body.args[0] == ONE:
            return rf"\int{scripts} \frac{{{step}}}{{{self(body.args[1])}}}"
        return rf"\int{scripts} {self(body, PRODUCT)}\,{step}"

    _antiderivative = _integral

    def _bracket(self, term: Term) -> str:
        body, variable, low, high = map(self, term.args)
        named = "" if list(free_symbols(term.args[0])) == [term.args[1]] else f"{variable}="
        return rf"\left[{body}\right]_{{{named}{low}}}^{{{high}}}"

    def _at(self, term: Term) -> str:
        return rf"\left.{self(term.args[0], POWER)}\right|_{{{self(term.args[1])}={self(term.args[2])}}}"

    def _limit(self, term: Term) -> str:
        body, variable, point = term.args
        side = f"^{{{term.data}}}" if term.data else ""
        return rf"\lim_{{{self(variable)} \to {self(point)}{side}}} {self(body, PRODUCT)}"

    def _sum(self, term: Term) -> str:
        body, index, low, high = term.args
        return (
            rf"\{term.op[:4]}_{{{self(index)}={self(low)}}}^{{{self(high)}}} {self(body, PRODUCT)}"
        )

    _product = _sum


def _raised(order: int) -> str:
    return f"^{{{order}}}" if order != 1 else ""


def _flat(term: Term) -> list[Term]:
    return [inner for part in term.args for inner in _flat(part)] if term.op == Op.MUL else [term]


def latex(term: Term, french: bool = False) -> str:
    return _Latex(french)(term)
