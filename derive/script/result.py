"""What a script holds of a theorem."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from derive.notation.printing.plain import plain
from derive.script.model import Display
from derive.script.theorem import Theorem


@dataclass(frozen=True, eq=False, repr=False)
class Result:
    """A proved or declared statement, with all that it rests on. `Derivation.use` takes it."""

    _theorem: Theorem
    _display: Display

    def __repr__(self) -> str:
        return f"<Result of {self._display.derivation}: {plain(self._display.rows[0].relation)}>"

    def value(self, **values: Any) -> Any:
        """The right side, for numbers or NumPy arrays: `orbit.value(p=1, e=0.5, theta=angles)`."""
        from derive.script.numeric import evaluate

        return evaluate(self._theorem.statement, values)
