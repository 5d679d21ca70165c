"""Terms as text, spelled at random among the ways whose meaning is not in doubt."""

import re

from derive.meaning.scope import PARAMETER
from derive.terms.operators import Op
from derive.terms.term import EULER, IMAGINARY, ONE, TWO, free_symbols, make
from oracle.vocabulary import COMMANDS, CONSTANTS, ENCLOSED, GREEK, NAMES, OF_A_RECIPROCAL, SIGNS

# How tightly a piece of text holds together. An OPEN one would swallow what follows it.
SUM, OPEN, PRODUCT, POWER, ATOM = range(5)
_LATEX_ONLY = (
    Op.VEC,
    Op.BASIS,
    Op.COLUMN,
    Op.PARTIAL,
    Op.DIFFERENTIAL,
    Op.AT,
    Op.BRACKET,
    Op.PRODUCT,
)
_DECIMAL_POINT = re.compile(r"(?<=\d)\.(?=\d)(?!\d{3}(?!\d))")  # 1,000 could be a thousand


def spelled(relation, scope, dice):
    units = [node.data for node in relation if node.op is Op.UNIT]
    could_be_symbols = units and all(len(name) == 1 for name in units)  # unless they are upright
    is_latex = could_be_symbols or any(map(_needs_latex, relation)) or dice.random() < 0.5
    text = Speller(scope, dice, is_latex).text(relation)
    if dice.random() < 0.25 and (is_latex or "(" not in text):  # in a bracket, it could be a pair
        text = _DECIMAL_POINT.sub("{,}" if is_latex else ",", text)
    return f"${text}$" if is_latex and "\\" not in text else text


def _needs_latex(node):
    is_one_sided = node.op is Op.LIMIT and node.data
    return node.op in _LATEX_ONLY or node == IMAGINARY or node.data == "mod" or is_one_sided


def declarations(terms, scope, dice):
    """What the scope says of the symbols in these terms."""
    present = {node for term in terms for node in term}
    if any(node.op is Op.BASIS and node.data in "rθ" for node in present):
        present |= {symbol for symbol in scope.variables if symbol.data == "θ"}
    found = [
        spelled(make(Op.EQ, symbol, make(Op.CALL, symbol, *parents)), scope, dice)
        for symbol, parents in scope.variables.items()
        if symbol in present and PARAMETER not in parents and not scope.state
    ]
    for symbols, letter, sign in ((scope.integers, "Z", "ℤ"), (scope.complex, "C", "ℂ")):
        for name in sorted(symbol.data for symbol in symbols & present):
            found.append(dice.choice([rf"{name} \in \mathbb{{{letter}}}", f"{name} ∈ {sign}"]))
    return found


class Speller:
    """Each method spells one operator, and says how tightly its text holds together."""

    def __init__(self, scope, dice, is_latex):
        self.scope, self.dice, self.is_latex = scope, dice, is_latex
        self.d = dice.choice(["d", r"\mathrm{d}", r"\mathrm d ", r"\dd "])
        self.arrow = dice.choice(
            [r"\vec{#}", r"\vec #", r"\mathbf{#}", r"\boldsymbol{#}", r"\vv{#}"]
        )

    def pick(self, *options):
        return self.dice.choice(options)

    def one_of(self, spellings, bar="|"):
        return self.pick(*spellings[not self.is_latex].split(bar))

    def text(self, term, least=SUM):
        text, tightness = getattr(self, f"_{term.op}", self._relation)(term, *term.args)
        return text if tightness >= least else self.bracketed(text)

    def bracketed(self, text):
        return _put(self.one_of((r"(#)|(#)|\left(#\right)|\bigl(#\bigr)|\qty(#)", "(#)")), text)

    def _relation(self, term, *sides):
        return f" {self.one_of(SIGNS[term.op])} ".join(map(self.text, sides)), SUM

    def _and(self, term, first, second):
        """Two bounds on one symbol may be written as a chain or as an interval."""
        are_bounds = first.op in (Op.GT, Op.GE) and second.op in (Op.LT, Op.LE)
        if not are_bounds or first.args[0] != second.args[0] or first.args[0].op is not Op.SYM:
            return self._relation(term, first, second)
        low, x, high = map(self.text, (first.args[1], *second.args))
        below = self.one_of(SIGNS[Op.LT if first.op is Op.GT else Op.LE])
        chain = f"{low} {below} {x} {self.one_of(SIGNS[second.op])} {high}"
        opening, closing = "]["[first.op is Op.GE], "[]"[second.op is Op.LE]
        belongs = self.one_of((r"\in", "∈"))
        return self.pick(chain, f"{x} {belongs} {opening}{low}, {high}{closing}"), SUM

    def _num(self, term):
        mantissa, _, exponent = term.data.partition("e")
        if not exponent:
            return mantissa, ATOM
        shapes = (r"# \times 10^{#}|# \cdot 10^{#}|\num{#e#}", "#e#|# × 10^#|#*10^(#)")
        return _put(self.one_of(shapes), mantissa, exponent), PRODUCT

    def _sym(self, term):
        letter, _, index = term.data.partition("_")
        if letter in GREEK:
            return self.one_of((f"\\{GREEK[letter]} ", f"{letter}|{GREEK[letter]}")), ATOM
        return (_put(self.one_of(("#_#|#_{#}", "#_#")), letter, index) if index else letter), ATOM

    def _vec(self, term):
        return _put(self.arrow, term.data), ATOM

    def _basis(self, term):
        axis = r"\theta " if term.data == "θ" else term.data
        return _put(
            self.pick(r"\vec e_#", r"\vec{e}_{#}", r"\vec u_#", r"\mathbf{e}_#"), axis
        ), ATOM

    def _const(self, term):
        return self.one_of(CONSTANTS[term.data]), POWER if term == EULER else ATOM

    def _unit(self, term):
        return term.data, ATOM

    def _quantity(self, _, value, unit):
        name = self._unit_text(unit)
        if self.is_latex and value.op is Op.NUM and self.dice.random() < 0.3:
            return _put(self.pick(r"\SI{#}{#}", r"\qty{#}{#}"), value.data, name), OPEN
        return _put(
            self.one_of((r"#\,\mathrm{#}|#~\mathrm{#}", "# #")), self.text(value), name
        ), OPEN

    def _unit_text(self, unit):
        if unit.op is Op.UNIT:
            return unit.data
        left, right = unit.args
        return self._unit_text(left) + (
            "^" + right.data if unit.op is Op.POW else "/" + self._unit_text(right)
        )

    def _add(self, _, first, *rest):
        text = self.text(first, SUM if first.op in (Op.ADD, Op.NEG) else PRODUCT)
        for part in rest:
            is_signed = part.op in (Op.NEG, Op.PM, Op.MP)
            sign = self.one_of(SIGNS[part.op]) if is_signed else "+"
            text += f" {sign} {self.text(part.args[0] if is_signed else part, PRODUCT)}"
        return text, SUM

    def _neg(self, term, part):
        return self.one_of(SIGNS[term.op]) + self.text(part, PRODUCT), SUM

    _pm = _mp = _neg

    def _mul(self, term, first, *rest):
        text, last = self.text(first, PRODUCT if first.op is Op.MUL else POWER), first
        for factor in rest:
            is_plain = _may_be_juxtaposed(last, factor, self.scope) and self.dice.random() < 0.7
            sign = self.one_of((r" |\,", " ")) if is_plain else f" {self.one_of(SIGNS[Op.MUL])} "
            text, last = text + sign + self.text(factor, POWER), factor
        return text, PRODUCT

    def _cdot(self, term, *factors):
        sign = f" {self.one_of(SIGNS[term.op])} "
        return sign.join(self.text(factor, POWER) for factor in factors), PRODUCT

    _times = _cross = _cdot

    def _div(self, _, top, bottom):
        are_digits = all(each.op is Op.NUM and len(each.data) == 1 for each in (top, bottom))
        if self.is_latex and are_digits and self.pick(0, 1):
            return rf"\frac{top.data}{bottom.data} ", POWER
        if self.is_latex and self.dice.random() < 0.85:
            command = self.pick("frac", "frac", "dfrac", "tfrac")
            return f"\\{command}{{{self.text(top)}}}{{{self.text(bottom)}}}", POWER
        return (
            f"{self.text(top, ATOM if top.op is Op.POW else POWER)}/{self.text(bottom, POWER)}",
            PRODUCT,
        )

    def _pow(self, _, base, exponent):
        if base.data in ("sin", "cos", "tan", "cosh") and exponent == TWO and self.pick(0, 1):
            name = self.one_of(
                (rf"\{base.data}^2|\{base.data}^{{2}}", f"{base.data}^2|{base.data}²")
            )
            return name + self.bracketed(self.text(base.args[0])), POWER
        below = self.text(base, ATOM)
        if self.is_latex and exponent.op is Op.NUM and len(exponent.data) == 1 and self.pick(0, 1):
            return f"{below}^{exponent.data} ", POWER
        if self.is_latex:
            return f"{below}^{{{self.text(exponent)}}}", POWER
        if exponent == TWO and self.dice.random() < 0.3:
            return below + "²", POWER
        return below + self.pick("^", "^", "**") + self.text(exponent, ATOM), POWER

    def _root(self, _, radicand, index):
        shapes = {"2": (r"\sqrt{#}", "sqrt(#)|√(#)"), "3": (r"\sqrt[3]{#}", "cbrt(#)")}
        other = (rf"\sqrt[{index.data}]{{#}}", f"(#)^(1/{index.data})")
        return _put(self.one_of(shapes.get(index.data, other)), self.text(radicand)), POWER

    def _column(self, _, *parts):
        shape = self.pick(r"\begin{pmatrix} # \\ # \\ # \end{pmatrix}", "(#, #, #)")
        return _put(shape, *map(self.text, parts)), POWER

    def _fn(self, term, *arguments):
        texts = [self.text(each) for each in arguments]
        if term.data in ENCLOSED:
            texts = texts[::-1] if term.data == "log" and self.is_latex else texts
            return _put(self.one_of(ENCLOSED[term.data], "¦"), *texts), POWER
        if term.data == "factorial":
            return self.text(arguments[0], ATOM) + "!", POWER
        if term.data == "mod":
            return _put(r"(# \bmod #)", *(self.text(each, ATOM) for each in arguments)), ATOM
        if term.data == "exp" and free_symbols(term) and self.dice.random() < 0.6:
            return _put(self.one_of((r"e^{#}|\mathrm{e}^{#}", "e^(#)")), *texts), POWER
        return self._named(term.data, arguments)

    def _named(self, function, arguments):
        name = self.pick(*NAMES.get(function, function).split("|"))
        if (
            function in OF_A_RECIPROCAL
            and arguments[0].op is Op.DIV
            and arguments[0].args[0] == ONE
        ):
            name, arguments = OF_A_RECIPROCAL[function], arguments[0].args[1:]
        texts = [self.text(each) for each in arguments]
        if self.is_latex:
            name = f"\\{name}" if name in COMMANDS else rf"\operatorname{{{name}}}"
            if len(arguments) == 1 and arguments[0].op is Op.SYM and self.dice.random() < 0.5:
                return f"{name} {texts[0]}", OPEN
        return name + self.bracketed(", ".join(texts)), POWER

    def _call(self, _, head, *arguments):
        name = self.text(head.args[0]) + "'" if head.op is Op.DERIV else self.text(head)
        return f"{name.strip()}({', '.join(map(self.text, arguments))})", POWER

    def _deriv(self, _, body, variable, order):
        x, count = self.text(variable), int(order.data)
        is_function = self.scope.variables.get(body) == (variable,)
        if is_function and self.dice.random() < 0.5:
            if variable.data == "t" and self.is_latex:
                return f"\\{'d' * count}ot{{{self.text(body)}}}", POWER
            return self.text(body).strip() + "'" * count, POWER
        if not self.is_latex and is_function and self.pick(0, 1):
            power = {1: "", 2: self.pick("²", "^2")}.get(count, f"^{count}")
            return f"d{power}{body.data}/d{variable.data}{power}", OPEN
        if not self.is_latex:
            return f"diff({self.text(body)}, {x}{f', {count}' if count > 1 else ''})", POWER
        if self.dice.random() < 0.2 and is_function:
            return rf"\dv{f'[{count}]' if count > 1 else ''}{{{self.text(body)}}}{{{x}}}", POWER
        return self._leibniz(self.d, body, x, f"^{count}" if count > 1 else "")

    def _leibniz(self, d, body, x, power=""):
        if body.op is Op.SYM:
            return rf"\frac{{{d}{power} {self.text(body)}}}{{{d}{x}{power}}}".replace(
                "{d ", "{d"
            ), POWER
        return rf"\frac{{{d}{power}}}{{{d}{x}{power}}}" + self.bracketed(self.text(body)), OPEN

    def _partial(self, _, body, variable, *held):
        text, tightness = self._leibniz(r"\partial ", body, self.text(variable))
        if held:
            return rf"\left({text}\right)_{{{self.text(held[0])}}}", POWER
        if body.op is Op.SYM and self.dice.random() < 0.4:
            return _put(self.pick(r"\pdv{#}{#}"), self.text(body), self.text(variable)), POWER
        return text, tightness

    def _differential(self, _, body):
        d = r"\mathrm{d}" if self.d == "d" else self.d
        return d + (self.text(body) if body.op is Op.SYM else f"({self.text(body)})"), PRODUCT

    def _at(self, _, *parts):
        return _put(r"\left. # \right|_{# = #}", *map(self.text, parts)), OPEN

    def _bracket(self, _, body, variable, low, high):
        shape = self.pick(r"\left[#\right]_{# = #}^{#}", r"\Big[#\Big]_{# = #}^{#}")
        return _put(shape, *map(self.text, (body, variable, low, high))), OPEN

    def _integral(self, _, body, variable, *ends):
        if not self.is_latex:
            parts = ", ".join(map(self.text, (body, variable, *ends)))
            return f"{self.pick('int', 'integrate')}({parts})", POWER
        scripts = (
            _put(self.pick("_{#}^{#}", r"\limits_{#}^{#}"), *map(self.text, ends)) if ends else ""
        )
        integrand = "" if body == ONE else self.text(body, PRODUCT)
        return rf"\int{scripts} {integrand} \, {self.d}{self.text(variable)}", OPEN

    _antiderivative = _integral

    def _sum(self, term, body, *range_):
        if not self.is_latex:
            return _put("sum(#, #, #, #)", *map(self.text, (body, *range_))), POWER
        command = r"\sum" if term.op is Op.SUM else r"\prod"
        return _put(command + "_{#=#}^{#} #", *map(self.text, range_), self.text(body, POWER)), OPEN

    _product = _sum

    def _limit(self, term, body, variable, end):
        if not self.is_latex:
            return _put("limit(#, #, #)", *map(self.text, (body, variable, end))), POWER
        point = self.text(end) + (f"^{term.data}" if term.data else "")
        arrow = self.pick(r"\to", r"\rightarrow")
        return rf"\lim_{{{self.text(variable)} {arrow} {point}}} {self.text(body, POWER)}", OPEN


def _put(shape, *texts):
    pieces = shape.split("#")
    return "".join(a + b for a, b in zip(pieces, [*texts, ""], strict=True))


def _may_be_juxtaposed(left, right, scope):
    """Not 2 ½, which is a mixed number, nor a (b), which is a call, nor 2 s, which is a time."""
    base = right.args[0] if right.op is Op.POW else right
    is_letter = base.op in (Op.SYM, Op.VEC, Op.BASIS) and base.data not in "gsuVTP"
    if left.op in (Op.NUM, Op.SYM):
        is_factor = left not in scope.variables and right.op is Op.ADD
        return is_letter or is_factor or right.op is Op.ROOT
    return left.op is Op.ADD and (is_letter or right.op is Op.ADD)
