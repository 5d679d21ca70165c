"""What a script holds of a theorem."""

from __future__ import annotations

import sys
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from derive.notation.errors import ReadError
from derive.notation.printing.plain import plain
from derive.script.glossary import Glossary
from derive.script.model import Display
from derive.script.notebook import with_conditions
from derive.script.theorem import Theorem
from derive.terms.logic import end_to_end, without_order
from derive.terms.term import Term


@dataclass(frozen=True, eq=False, repr=False)
class Result:
    """A proved or declared statement, with all that it rests on. `Derivation.use` takes it.

    SymPy takes it for its `expr`, whose attributes it has: `result.rhs`, `result.subs(...)`.
    """

    _theorem: Theorem
    _display: Display
    _relation: Term  # as it is printed
    _glossary: Glossary

    @property
    def expr(self) -> Any:
        """The statement as a SymPy relation. A chain of equations gives its two ends."""
        statement = self._relation if self._display.accuracy else self._theorem.statement
        return self._glossary.to_sympy(end_to_end(statement))

    def value(self, **values: Any) -> Any:
        """The right side, for numbers or NumPy arrays: `orbit.value(p=1, e=0.5, theta=angles)`."""
        from derive.script.numeric import evaluate

        return evaluate(self._theorem.statement.rewrite(without_order), values)

    def __repr__(self) -> str:
        return f"<Result of {self._display.derivation}: {plain(self._relation)}>"

    def _repr_latex_(self) -> str:
        return f"$${with_conditions(self._relation, self._display.conditions)}$$"

    def _latex(self, printer: Any) -> str:
        return str(printer.doprint(self.expr))

    def _sympy_(self) -> Any:
        return self.expr

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        try:
            return getattr(self.expr, name)
        except ReadError as error:
            raise AttributeError(f"{name}: {error}") from None

    @property  # type: ignore[misc]
    def __class__(self) -> type:
        """`dsolve` and its like test for `Equality` without converting first."""
        with suppress(ReadError):
            if sys._getframe(1).f_globals.get("__name__", "").startswith("sympy."):
                return type(self.expr)
        return Result
