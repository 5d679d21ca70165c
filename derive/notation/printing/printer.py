"""Terms as a physicist writes them, in LaTeX or in plain text. The parser reads both back."""

from __future__ import annotations

import re

from derive.notation.vocabulary import COMMAND_OF_ACCENT, COMMAND_OF_LETTER, SCRIPT_LETTER
from derive.terms.numerals import is_value
from derive.terms.operators import RELATIONS, Op
from derive.terms.term import EULER, ONE, TWO, Term, free_symbols, rational_value

SUM, PRODUCT, JUXTAPOSED, POWER, ATOM = range(5)
_NAME = re.compile(r"([Δδ∠△]?(?=[^\W_]))?([^_^']+)(?:_([^^']+))?(?:\^([^']+))?('*)", re.DOTALL)
_FUNCTION_NAMES = {"asin": "arcsin", "acos": "arccos", "atan": "arctan", "asinh": "arsinh", "acosh": "arcosh", "atanh": "artanh", "re": "Re", "im": "Im", "sign": "sgn", "log10": "lg"}  # fmt: skip
_TEX_FUNCTIONS = frozenset(
    "sin cos tan cot sec csc sinh cosh tanh coth arcsin arccos arctan exp ln log lg arg max min gcd det".split()
)
_OPEN_ENDED = frozenset({Op.LIMIT, Op.SUM, Op.PRODUCT, Op.INTEGRAL, Op.ANTIDERIVATIVE})
_SIGNS = {Op.NEG: "-", Op.PM: "±", Op.MP: "∓"}
_PLAIN_RELATIONS = {Op.EQ: "=", Op.NE: "≠", Op.LT: "<", Op.LE: "≤", Op.GT: ">", Op.GE: "≥", Op.APPROX: "≈", Op.PROPORTIONAL: "∝", Op.SIMILAR: "∼", Op.SMALL: "≪", Op.LARGE: "≫", Op.IN: "∈"}  # fmt: skip
_TEX_SIGNS = {"≠": r"\neq", "≤": r"\leq", "≥": r"\geq", "≈": r"\approx", "∝": r"\propto", "∼": r"\sim", "≪": r"\ll", "≫": r"\gg", "∈": r"\in", "±": r"\pm ", "∓": r"\mp "}  # fmt: skip


def _is_bare_derivative(term: Term) -> bool:
    return term.op in (Op.DERIV, Op.PARTIAL) and (
        term.args[0].op in (Op.SYM, Op.VEC, Op.BASIS, Op.CALL) or _is_bare_derivative(term.args[0])
    )


def _precedence(term: Term, latex: bool) -> int:
    op = term.op
    if op == Op.ADD or op in _SIGNS:
        return SUM
    if (
        op in (Op.CDOT, Op.TIMES, Op.CROSS, Op.QUANTITY)
        or (op in _OPEN_ENDED and latex)
        or (op in (Op.DIV, Op.MUL) and not latex)
    ):
        return PRODUCT
    if op == Op.MUL:
        return JUXTAPOSED
    if op in (Op.DIV, Op.POW, Op.FN, Op.DIFFERENTIAL, Op.BRACKET, Op.AT) or (
        op in (Op.DERIV, Op.PARTIAL) and not (term.data and _is_bare_derivative(term))
    ):
        return ATOM if op == Op.FN and term.data in ("abs", "norm") else POWER
    return POWER if op == Op.NUM and "e" in term.data else ATOM


class _Printer:
    """What the two notations share: sums, signs, brackets and relations."""

    is_latex = False

    def __init__(self, french: bool) -> None:
        self.french = french

    def __call__(self, term: Term, least: int = SUM) -> str:
        method = getattr(self, f"_{term.op}", self._other)
        text: str = self._relation(term) if term.op in _PLAIN_RELATIONS else method(term)
        return self.bracket(text) if _precedence(term, self.is_latex) < least else text

    def bracket(self, text: str) -> str:
        return f"({text})"

    def sign(self, text: str) -> str:
        return text

    def word(self, text: str) -> str:
        return text

    def _other(self, term: Term) -> str:
        return self.word(term.data or term.op) + (
            self.bracket(", ".join(map(self, term.args))) if term.args else ""
        )

    def _relation(self, term: Term) -> str:
        return f" {self.sign(_PLAIN_RELATIONS[term.op])} ".join(map(self, term.args))

    def _and(self, term: Term) -> str:
        text = self(term.args[0])
        for before, part in zip(term.args, term.args[1:], strict=False):
            chained = (
                before.op in RELATIONS and part.op in RELATIONS and before.args[1] == part.args[0]
            )
            if chained:
                text += f" {self.sign(_PLAIN_RELATIONS[part.op])} {self(part.args[1])}"
            else:
                text += self.word(" et " if self.french else " and ") + self(part)
        return text

    def _or(self, term: Term) -> str:
        return self.word(" ou " if self.french else " or ").join(map(self, term.args))

    def _instant(self, term: Term) -> str:
        return self(term.args[0])

    def _depends(self, term: Term) -> str:
        return f"{self(term.args[0])} = {self._call(term)}"

    def _call(self, term: Term) -> str:
        return self(term.args[0], ATOM) + self.bracket(
            ("; " if self.french else ", ").join(map(self, term.args[1:]))
        )

    def _add(self, term: Term) -> str:
        text = self(term.args[0], PRODUCT if term.args[0].op == Op.ADD else SUM)
        for part in term.args[1:]:
            signed = part.op in _SIGNS
            sign = self.sign(_SIGNS[part.op]).strip() if signed else "+"
            text += f" {sign} {self(part.args[0] if signed else part, PRODUCT)}"
        return text

    def _neg(self, term: Term) -> str:
        return self.sign(_SIGNS[term.op]) + self(term.args[0], PRODUCT)

    _pm = _mp = _neg


class _Plain(_Printer):
    def _num(self, term: Term) -> str:
        return term.data.replace(".", ",") if self.french else term.data

    def _sym(self, term: Term) -> str:
        return term.data

    def _vec(self, term: Term) -> str:
        return term.data[0] + "\u20d7" + term.data[1:]

    def _basis(self, term: Term) -> str:
        return f"e\u20d7_{term.data}"

    def _const(self, term: Term) -> str:
        return {"pi": "π", "inf": "∞"}.get(term.data, term.data)

    _unit = _sym

    def _quantity(self, term: Term) -> str:
        unit = self(term.args[1])
        return (
            self(term.args[0], PRODUCT)
            + ("" if unit == "°" else " ")
            + unit.replace("(", "").replace(")", "").replace("*", "·")
        )

    def _mul(self, term: Term) -> str:
        sign = {"mul": "*", "cdot": "·", "times": " × ", "cross": " ∧ "}[term.op]
        first, *rest = term.args
        return sign.join(
            [
                self(first, JUXTAPOSED if first.op == Op.DIV else PRODUCT),
                *(
                    self(part, PRODUCT if part.op == term.op == Op.MUL else JUXTAPOSED)
                    for part in rest
                ),
            ]
        )

    _cdot = _times = _cross = _mul

    def _div(self, term: Term) -> str:
        return f"{self(term.args[0], PRODUCT)}/{self(term.args[1], POWER)}"

    def _pow(self, term: Term) -> str:
        base, exponent = term.args
        if base == EULER:
            return f"exp({self(exponent)})"
        lone_e = base.op == Op.SYM and base.data == "e" and rational_value(exponent) is None
        return f"{'(e)' if lone_e else self(base, ATOM)}^{self(exponent, ATOM)}"

    def _root(self, term: Term) -> str:
        radicand, index = term.args
        return (
            f"sqrt({self(radicand)})"
            if index == TWO
            else f"({self(radicand)})^(1/{self(index, ATOM)})"
        )

    def _fn(self, term: Term) -> str:
        inside = ", ".join(map(self, term.args))
        return (
            f"|{inside}|"
            if term.data == "abs" and "|" not in inside
            else f"{_FUNCTION_NAMES.get(term.data, term.data)}({inside})"
        )

    def _deriv(self, term: Term) -> str:
        body, variable, order = term.args
        count = int(order.data)
        if body.op == Op.SYM and term.data == "prime":
            return body.data + "'" * count
        if body.op in (Op.SYM, Op.VEC) and term.data == "dot" and count <= 2:
            name = self(body)
            return name[0] + "\u0307\u0308"[count - 1] + name[1:]
        if body.op == Op.SYM and count == 1:
            return f"d{self(body)}/d{self(variable)}"
        return f"diff({self(body)}, {self(variable)}" + (")" if count == 1 else f", {count})")

    def _partial(self, term: Term) -> str:
        text = f"∂{self(term.args[0], ATOM)}/∂{self(term.args[1])}"
        return f"({text})_{{{','.join(map(self, term.args[2:]))}}}" if len(term.args) > 2 else text

    def _differential(self, term: Term) -> str:
        return "d" + self(term.args[0], ATOM)

    def _column(self, term: Term) -> str:
        return self.bracket(", ".join(map(self, term.args)))

    def _integral(self, term: Term) -> str:
        return "int" + self._column(term)

    _antiderivative = _integral


def _letters(text: str) -> str:
    """A name's characters, safe in LaTeX whatever they are."""
    parts = []
    for character in text:
        if character in COMMAND_OF_LETTER:
            parts.append(f"\\{COMMAND_OF_LETTER[character]} ")
        elif character.isascii() and (character.isalnum() or character in "+-,*()/.'"):
            parts.append(character)
        else:
            parts.append(
                {"∞": r"\infty ", "→": r"\to ", "°": r"\circ ", " ": r"\ "}.get(
                    character, rf"\text{{{character}}}" if character.isalpha() else ""
                )
            )
    return "".join(parts).rstrip()


def _label(text: str) -> str:
    return rf"\mathrm{{{_letters(text)}}}" if len(text) > 2 and text.isalpha() else _letters(text)


def tex_name(name: str, style: str = "") -> str:
    """`style` wraps the letter alone, so that a dot or an arrow does not cover the subscript."""
    match = _NAME.fullmatch(name)
    if not match:
        return _letters(name)
    prefix, stem, subscript, superscript, primes = (part or "" for part in match.groups())
    marks = [mark for mark in stem if mark in COMMAND_OF_ACCENT or mark == SCRIPT_LETTER]
    stem = "".join(letter for letter in stem if letter not in marks)
    text = (
        _letters(stem)
        if len(stem) == 1 or (stem.isupper() and (style or prefix))
        else rf"\mathrm{{{_letters(stem)}}}"
    )
    for mark in marks:
        text = rf"\{COMMAND_OF_ACCENT.get(mark, 'mathcal')}{{{text}}}"
    for command in style.split():
        text = rf"\{'overrightarrow' if command == 'vec' and len(stem) > 1 else command}{{{text}}}"
    lead = {"∠": r"\angle ", "△": r"\triangle "}.get(
        prefix, _letters(prefix) + " " if prefix else ""
    )
    scripts = (f"_{{{_label(subscript)}}}" if subscript else "") + (
        f"^{{{_label(superscript)}}}" if superscript else ""
    )
    return (
        f"{{{lead}{text}{scripts}}}{primes}"
        if superscript and primes
        else lead + text + scripts + primes
    )


class _Latex(_Printer):
    is_latex = True

    def bracket(self, text: str) -> str:
        tall = any(command in text for command in ("\\frac", "\\int", "\\sum", "\\left", "\\sqrt"))
        return rf"\left({text}\right)" if tall else f"({text})"

    def sign(self, text: str) -> str:
        return _TEX_SIGNS.get(text, text)

    def word(self, text: str) -> str:
        if text.startswith(" "):
            return rf"\quad\text{{{text.strip()}}}\quad "
        return rf"\operatorname{{{re.sub('[^A-Za-z0-9]', '', text) or 'op'}}}"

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
        return tex_name(f"e_{term.data}", "vec")

    def _const(self, term: Term) -> str:
        return {"pi": r"\pi", "inf": r"\infty"}.get(term.data, rf"\mathrm{{{term.data}}}")

    def _ellipsis(self, _: Term) -> str:
        return r"\cdots"

    def _integer(self, term: Term) -> str:
        return rf"{self(term.args[0])} \in \mathbb{{{'Z' if term.op == Op.INTEGER else 'C'}}}"

    _complex = _integer

    def _unit(self, term: Term) -> str:
        name = {"%": r"\%", "°C": r"{}^\circ C"}.get(term.data) or _letters(term.data)
        return rf"\mathrm{{{name}}}"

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
            least = PRODUCT if last and factor.op in _OPEN_ENDED else JUXTAPOSED
            shown = self(
                factor,
                ATOM
                if not last
                and factor.op in (Op.DERIV, Op.PARTIAL)
                and not _is_bare_derivative(factor)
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
        least = JUXTAPOSED if vectors or left.op in _OPEN_ENDED else PRODUCT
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
            base.op == Op.SYM
            and ("^" in base.data or (base.data == "e" and rational_value(exponent) is None))
        ) or base.op == Op.ROOT:
            text = self.bracket(text)
        return f"{text}^{{{raised}}}"

    def _root(self, term: Term) -> str:
        radicand, index = term.args
        return rf"\sqrt{'' if index == TWO else f'[{self(index)}]'}{{{self(radicand)}}}"

    def _fn(self, term: Term, power: str = "") -> str:
        name, (first, *rest) = _FUNCTION_NAMES.get(term.data, term.data), term.args
        inside = self(first)
        fences = {"abs": ("|", "|"), "norm": (r"\|", r"\|"), "floor": (r"\lfloor ", r"\rfloor "), "ceil": (r"\lceil ", r"\rceil "), "mean": (r"\langle ", r"\rangle ")}  # fmt: skip
        if name in fences:
            return rf"\left{fences[name][0]}{inside}\right{fences[name][1]}"
        if name == "factorial":
            return self(first, ATOM) + "!"
        if name == "binomial":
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
        return r"\begin{pmatrix}" + r" \\ ".join(map(self, term.args)) + r"\end{pmatrix}"

    def _deriv(self, term: Term) -> str:
        body, variable, order = term.args
        count = int(order.data)
        if term.data == "dot" and body.op in (Op.SYM, Op.VEC) and count <= 2:
            return tex_name(
                body.data, ("vec " if body.op == Op.VEC else "") + "d" * (count - 1) + "dot"
            )
        if term.data == "prime" and body.op in (Op.SYM, Op.VEC):
            return (f"{{{self(body)}}}" if "^" in body.data else self(body)) + "'" * count
        return self._leibniz(r"\mathrm{d}", body, variable, "" if order == ONE else f"^{{{count}}}")

    def _leibniz(self, sign: str, body: Term, variable: Term, power: str = "") -> str:
        below = f"{sign}{self(variable)}{power}"
        if body.op in (Op.SYM, Op.VEC, Op.BASIS):
            return rf"\frac{{{sign}{power}{self(body)}}}{{{below}}}"
        return rf"\frac{{{sign}{power}}}{{{below}}}{self.bracket(self(body))}"

    def _partial(self, term: Term) -> str:
        text = self._leibniz(r"\partial ", term.args[0], term.args[1])
        held = ",".join(map(self, term.args[2:]))
        return f"{self.bracket(text)}_{{{held}}}" if held else text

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


def _flat(term: Term) -> list[Term]:
    return [inner for part in term.args for inner in _flat(part)] if term.op == Op.MUL else [term]


def latex(term: Term, french: bool = False) -> str:
    return _Latex(french)(term)


def plain(term: Term, french: bool = False) -> str:
    return _Plain(french)(term)
