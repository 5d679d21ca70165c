"""What the two notations share: precedence, sums, signs, brackets and relations."""

from __future__ import annotations

from derive.terms.building import TRUE
from derive.terms.logic import continues
from derive.terms.operators import EMPTY, UNION, Op
from derive.terms.term import Term

SUM, PRODUCT, JUXTAPOSED, POWER, ATOM = range(5)
FUNCTION_NAMES = {"asin": "arcsin", "acos": "arccos", "atan": "arctan", "asinh": "arsinh", "acosh": "arcosh", "atanh": "artanh", "re": "Re", "im": "Im", "sign": "sgn", "log10": "lg"}  # fmt: skip
OPEN_ENDED = frozenset({Op.LIMIT, Op.SUM, Op.PRODUCT, Op.INTEGRAL, Op.ANTIDERIVATIVE})
_SIGNS = {Op.NEG: "-", Op.PM: "±", Op.MP: "∓"}
_PLAIN_RELATIONS = {Op.EQ: "=", Op.NE: "≠", Op.LT: "<", Op.LE: "≤", Op.GT: ">", Op.GE: "≥", Op.APPROX: "≈", Op.PROPORTIONAL: "∝", Op.SIMILAR: "∼", Op.SMALL: "≪", Op.LARGE: "≫", Op.IN: "∈", Op.TENDS: "→"}  # fmt: skip
_NABLAS = {"div": "∇·", "curl": "∇×", "laplacian": "∇²"}
_METHODS = {op: f"_{op.name.lower()}" for op in Op}


def is_bare_derivative(term: Term) -> bool:
    return term.op in (Op.DERIV, Op.PARTIAL) and (
        term.args[0].op in (Op.SYM, Op.VEC, Op.BASIS, Op.CALL) or is_bare_derivative(term.args[0])
    )


def _precedence(term: Term, latex: bool) -> int:
    op = term.op
    if op == Op.ADD or op in _SIGNS:
        return SUM
    if (
        op in (Op.CDOT, Op.TIMES, Op.CROSS, Op.QUANTITY, Op.NABLA)
        or (op in OPEN_ENDED and latex)
        or (op in (Op.DIV, Op.MUL) and not latex)
    ):
        return PRODUCT
    if op == Op.MUL:
        return JUXTAPOSED
    if op in (Op.DIV, Op.POW, Op.FN, Op.DIFFERENTIAL, Op.BRACKET, Op.AT) or (
        op in (Op.DERIV, Op.PARTIAL) and not (term.data and is_bare_derivative(term))
    ):
        return ATOM if op == Op.FN and term.data in ("abs", "norm") else POWER
    return POWER if op == Op.NUM and "e" in term.data else ATOM


def matrix_rows(matrix: Term) -> list[tuple[Term, ...]]:
    width = len(matrix.args) // int(matrix.data.split()[1]) or 1
    return [matrix.args[start : start + width] for start in range(0, len(matrix.args), width)]


def reads_as_two_units(base: Term, exponent: Term) -> bool:
    """Without brackets, ms⁻¹ is a speed."""
    return base.op == Op.UNIT and base.data in ("ms", "mK") and exponent.op == Op.NEG


class Printer:
    """A term is printed by the method named after its operator."""

    is_latex = False

    def __init__(self, french: bool) -> None:
        self.french = french

    def __call__(self, term: Term, least: int = SUM) -> str:
        method = getattr(self, _METHODS[term.op], self._other)
        text: str = self._relation(term) if term.op in _PLAIN_RELATIONS else method(term)
        return self.bracket(text) if _precedence(term, self.is_latex) < least else text

    def bracket(self, text: str) -> str:
        return f"({text})"

    def sign(self, text: str) -> str:
        return text

    def word(self, text: str) -> str:
        return text

    def _other(self, term: Term) -> str:
        return self.word(term.op.replace(" ", "_")) + (
            self.bracket(", ".join(map(self, term.args))) if term.args else ""
        )

    def _relation(self, term: Term) -> str:
        return self(term.args[0]) + self._continuation(term)

    def _continuation(self, link: Term) -> str:
        sign, right = self.sign(_PLAIN_RELATIONS[link.op]), link.args[1]
        if right.op is Op.NEAR:
            return f" {self.under(sign, self._approach(right))} {self(right.args[0])}"
        return f" {sign} {self(right)}"

    def under(self, sign: str, script: str) -> str:
        return f"{sign}_{{{script}}}"

    def _approach(self, near: Term) -> str:
        side = f"^{near.data}" if near.data else ""
        return f"{self(near.args[1])} {self.sign('→')} {self(near.args[2])}{side}"

    def _near(self, term: Term) -> str:
        body = term.args[0]
        if body.op is not Op.ORDER:
            return self(body)
        return f"{body.data}_{{{self._approach(term)}}}" + self.bracket(self(body.args[0]))

    def _forall(self, term: Term) -> str:
        return (
            self(term.args[1])
            + self.word(" pour " if self.french else " for ")
            + self(term.args[0])
        )

    def _exists(self, term: Term) -> str:
        return f"{self.sign('∃')} {self(term.args[0])}, {self(term.args[1])}"

    def _arrows(self, term: Term) -> str:
        links = zip(term.data, term.args[1:], strict=True)
        return self(term.args[0]) + "".join(f" {self.sign(a)} {self(side)}" for a, side in links)

    def _same_set(self, term: Term) -> str:
        variable, *members = map(self, term.args)
        return " = ".join(f"{self.sign('{')}{variable} : {m}{self.sign('}')}" for m in members)

    def _square(self, term: Term) -> str:
        return f"{self(term.args[0])} {self.sign('∈')} M_{self(term.args[1])}({self.number_set(term.data or 'R')})"

    def _sequence(self, term: Term) -> str:
        return self(Term(Op(term.data), term.args), PRODUCT)

    def _and(self, term: Term) -> str:
        text = self._conjunct(term.args[0])
        for before, part in zip(term.args, term.args[1:], strict=False):
            if continues(before, part):
                text += self._continuation(part)
            else:
                text += self.word(" et " if self.french else " and ") + self._conjunct(part)
        return text

    def _conjunct(self, term: Term) -> str:
        return self.bracket(self(term)) if term.op == Op.OR else self(term)

    def _or(self, term: Term) -> str:
        return self.word(" ou " if self.french else " or ").join(map(self, term.args))

    def _instant(self, term: Term) -> str:
        return self(term.args[0])

    def _depends(self, term: Term) -> str:
        return f"{self(term.args[0])} = {self._call(term)}"

    def _call(self, term: Term) -> str:
        return self(term.args[0], ATOM) + self.bracket(self.listed(term.args[1:]))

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

    def listed(self, terms: tuple[Term, ...]) -> str:
        return ("; " if self.french else ", ").join(map(self, terms))

    def number_set(self, letter: str) -> str:
        return letter.translate(str.maketrans("NZRCQ", "ℕℤℝℂℚ"))

    def _integer(self, term: Term) -> str:
        letter = "Z" if term.op == Op.INTEGER else "C"
        return f"{self(term.args[0])} {self.sign('∈')} {self.number_set(letter)}"

    _complex = _integer

    def _set(self, term: Term) -> str:
        if term.data == EMPTY:
            return self.sign(EMPTY)
        if term.data == UNION:
            return f" {self.sign(UNION)} ".join(map(self, term.args))
        if term.args:
            return self.sign("{") + self.listed(term.args) + self.sign("}")
        letter, marks = self.number_set(term.data[0]), term.data[1:]
        if len(marks) == 2:
            return f"{letter}_{marks[1]}^{marks[0]}"
        return f"{letter}^{marks}" if marks else letter

    def _interval(self, term: Term) -> str:
        opening, closing = ("][", "[]") if self.french else ("([", ")]")
        return opening[int(term.data[0])] + self.listed(term.args) + closing[int(term.data[1])]

    def _list(self, term: Term) -> str:
        return f"[{self.listed(term.args)}]"

    def _order(self, term: Term) -> str:
        return (term.data or "O") + self.bracket(self(term.args[0]))

    def _nabla(self, term: Term) -> str:
        return self.sign(_NABLAS.get(term.data, "∇")) + "".join(
            self(each, ATOM) for each in term.args
        )

    def _ellipsis(self, _: Term) -> str:
        return self.sign("…")

    def cases(self, term: Term) -> list[tuple[str, str, str]]:
        """Each value of a piecewise term, with a word and its condition."""
        condition, otherwise = ("si", "sinon") if self.french else ("if", "otherwise")
        return [
            (self(value), *((otherwise, "") if when == TRUE else (condition, self(when))))
            for value, when in zip(term.args[::2], term.args[1::2], strict=True)
        ]
