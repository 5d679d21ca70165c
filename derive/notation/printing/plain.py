"""Terms in plain text."""

from __future__ import annotations

import re

from derive.notation.printing.common import (
    ATOM,
    FUNCTION_NAMES,
    JUXTAPOSED,
    POWER,
    PRODUCT,
    SUM,
    Printer,
    matrix_rows,
    reads_as_two_units,
)
from derive.terms.operators import Op
from derive.terms.term import EULER, TWO, Term, rational_value


class _Plain(Printer):
    def _num(self, term: Term) -> str:
        return term.data.replace(".", ",") if self.french else term.data

    def _sym(self, term: Term) -> str:
        return term.data

    def _vec(self, term: Term) -> str:
        return term.data[0] + "\u20d7" + term.data[1:]

    def _basis(self, term: Term) -> str:
        return f"e\u20d7_{term.data}"

    def _const(self, term: Term) -> str:
        return {"pi": "π", "inf": "∞"}.get(term.data, term.spelling or term.data)

    _unit = _sym

    def _quantity(self, term: Term) -> str:
        unit = re.sub(r"\^\((-\d+)\)", r"^\1", self(term.args[1])).replace("*", "·")
        return self(term.args[0], PRODUCT) + ("" if unit == "°" else " ") + unit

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
        bracketed = lone_e or reads_as_two_units(base, exponent)
        return (
            f"{self.bracket(self(base)) if bracketed else self(base, ATOM)}^{self(exponent, ATOM)}"
        )

    def _root(self, term: Term) -> str:
        radicand, index = term.args
        return (
            f"sqrt({self(radicand)})"
            if index == TWO
            else f"({self(radicand)})^(1/{self(index, ATOM)})"
        )

    def _fn(self, term: Term) -> str:
        if term.data == "mod" and len(term.args) == 2:
            return self.bracket(" mod ".join(self(part, ATOM) for part in term.args))
        inside = ", ".join(map(self, term.args))
        return (
            f"|{inside}|"
            if term.data == "abs" and "|" not in inside
            else f"{FUNCTION_NAMES.get(term.data, term.data)}({inside})"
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

    def _limit(self, term: Term) -> str:
        body, variable, point = map(self, term.args)
        side = {"+": "⁺", "-": "⁻"}.get(term.data, "")
        return f"limit({body}, {variable}, {point}{side})"

    def _at(self, term: Term) -> str:
        body, variable, value = map(self, term.args)
        return f"({body})|_({variable}={value})"

    def _bracket(self, term: Term) -> str:
        body, variable, low, high = map(self, term.args)
        return f"[{body}]_({variable}={low})^({high})"

    def _matrix(self, term: Term) -> str:
        rows = ", ".join(f"[{self.listed(row)}]" for row in matrix_rows(term))
        return f"det([{rows}])" if term.data.startswith("vmatrix") else f"[{rows}]"

    def _piecewise(self, term: Term) -> str:
        return "{" + "; ".join(" ".join(case).strip() for case in self.cases(term)) + "}"


def plain(term: Term, french: bool = False, least: int = SUM) -> str:
    """In brackets if it binds less tightly than `least`."""
    return _Plain(french)(term, least)
