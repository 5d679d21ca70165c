"""What a task may ask of the final line: a form, a number of significant figures, a unit."""

from __future__ import annotations

import math
import re
from collections.abc import Callable
from dataclasses import dataclass, replace

from derive.document.options import read_givens
from derive.notation.context import Context
from derive.notation.errors import ReadError
from derive.notation.printing.plain import plain
from derive.terms.numerals import is_value, split_unit
from derive.terms.operators import PRODUCTS, Op
from derive.terms.term import Term, free_symbols

_FORMS = {
    **dict.fromkeys(("factorised", "factorized", "factored", "factorisée"), "factorised"),
    **dict.fromkeys(("expanded", "développée"), "expanded"),
    **dict.fromkeys(("simplified", "simplifiée"), "simplified"),
}


@dataclass(frozen=True)
class Requirements:
    form: str = ""
    subject: Term | None = None  # what it is to be solved for
    figures: int = 0
    unit: Term | None = None

    def with_directive(self, name: str, argument: str, context: Context) -> Requirements:
        if name == "unit":
            unit = split_unit(
                read_givens(
                    [f"x = 1 {argument}"], replace(context, units=True, quantities=frozenset())
                )[0].args[1]
            )[1]
            if unit is not None:
                return replace(self, unit=unit)
        elif name == "figures" and re.fullmatch(r"[1-9]\d?", argument):
            return replace(self, figures=int(argument))
        elif name == "form" and argument in _FORMS:
            return replace(self, form=_FORMS[argument])
        elif name == "form" and (solved := re.fullmatch(r"solved for (\S+)", argument)):
            return replace(self, subject=read_givens([f"{solved[1]} = 0"], context)[0].args[0])
        raise ReadError("requirement", f"{name} {argument}", 0, 0)

    def unmet(self, claim: Term, goal: Term) -> tuple[str, str] | None:
        """The key of the reason, and its detail."""
        options = claim.args if claim.op is Op.OR else (claim,)
        results = [option.args[-1] for option in options]
        if self.subject and not all(
            option.args[0] == self.subject and self.subject not in option.args[-1]
            for option in options
        ):
            return "solved for", plain(self.subject)
        if self.form and not all(_HAS_FORM[self.form](each, goal) for each in results):
            return self.form, ""
        if self.unit and any(split_unit(each)[1] != self.unit for each in results):
            return "unit", plain(self.unit)
        if self.figures and not all(self.figures in _figures(each) for each in results):
            return "figures", str(self.figures)
        return None


def size_of(term: Term) -> int:
    """In letters and numbers written."""
    return sum(not node.args for node in term)


def is_factorised(term: Term) -> bool:
    inner = term.args[0] if term.op is Op.NEG else term
    has_a_bracket = any(
        arg.op is Op.ADD or (arg.op is Op.POW and arg.args[0].op is Op.ADD) for arg in inner.args
    )
    divides = any(node.op is Op.DIV and free_symbols(node.args[1]) for node in inner)
    return inner.op in (*PRODUCTS, Op.POW) and has_a_bracket and not divides


def is_expanded(term: Term) -> bool:
    return not any(
        node.op in (*PRODUCTS, Op.POW, Op.NEG)
        and any(arg.op is Op.ADD for arg in node.args[: 1 if node.op is Op.POW else None])
        for node in term
    )


def _brackets(term: Term) -> int:
    return sum(node.op is Op.ADD for node in term)


def _is_simplified(term: Term, goal: Term) -> bool:
    fractions = [
        node.args
        for node in term
        if node.op is Op.DIV and all(arg.data.isdigit() for arg in node.args)
    ]
    is_reduced = all(math.gcd(int(top.data), int(bottom.data)) == 1 for top, bottom in fractions)
    return is_reduced and size_of(term) <= size_of(goal.args[-1])


def _figures(result: Term) -> range:
    """How many it may have: the zeros that end a whole number may or may not count."""
    mantissa = next((node.data.partition("e")[0] for node in result if node.op is Op.NUM), "")
    digits = mantissa.replace(".", "").lstrip("0")
    fewest = len(digits if "." in mantissa else digits.rstrip("0"))
    return range(fewest, len(digits) + 1) if is_value(result) else range(0)


_HAS_FORM: dict[str, Callable[[Term, Term], bool]] = {
    "factorised": lambda term, goal: (
        is_factorised(term) and _brackets(term) >= _brackets(goal.args[-1])
    ),
    "expanded": lambda term, goal: (
        is_expanded(term) and size_of(term) <= size_of(goal.args[-1]) + 1
    ),
    "simplified": _is_simplified,
}
