"""Courses and chapters: the order in which derivations are printed, and their symbols."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from itertools import count
from pathlib import Path
from typing import Any

from derive.notation.lexing.unit_text import unit_of
from derive.script.catalogue import Catalogue
from derive.script.errors import ScriptError
from derive.script.formulas import Formulas
from derive.script.model import Figure, Passage, Prose
from derive.terms.operators import Op
from derive.terms.term import ONE, Term, make


@dataclass(frozen=True)
class Quantity:
    symbol: Term
    meaning: Passage
    unit: Term | None
    condition: Term | None

    @property
    def dimension(self) -> Term | None:
        """As a relation for dimensional analysis."""
        return self.unit and make(Op.EQ, self.symbol, make(Op.QUANTITY, ONE, self.unit))


class Course:
    """A title, and the symbols that all its chapters share.

    `french` is the path of a gettext catalogue, in which the course's prose is looked up.
    """

    def __init__(
        self, title: Prose, introduction: Prose = "", french: str | Path | None = None
    ) -> None:
        self._catalogue = Catalogue(None if french is None else Path(french))
        self._title = self._catalogue.text(title)
        self._introduction = Formulas(catalogue=self._catalogue).plain_passage(introduction)
        self._quantities: dict[Term, Quantity] = {}

    def symbol(
        self, name: Any, meaning: Prose, unit: str | None = None, condition: Any = None
    ) -> None:
        """Declare a symbol. With a `unit` ("m/s", or "1"), every step is checked for homogeneity.

        A `condition` such as "m > 0" is assumed wherever the symbol occurs.
        """
        formulas = Formulas(catalogue=self._catalogue)
        symbol = formulas.expression(name)
        if symbol.op not in (Op.SYM, Op.VEC):
            raise ScriptError("not a symbol", text=name)
        measure = (
            None if unit is None else Term(Op.UNIT, data="rad") if unit == "1" else unit_of(unit)
        )
        if unit is not None and measure is None:
            raise ScriptError("unknown unit", text=unit)
        standing = None if condition is None else formulas.relation(condition)
        self._quantities[symbol] = Quantity(
            symbol, formulas.plain_passage(meaning), measure, standing
        )


class Chapter:
    """Derivations and figures, printed in the order in which they are written."""

    def __init__(
        self, number: int, title: Prose, course: Course | None = None, introduction: Prose = ""
    ) -> None:
        self._catalogue = course._catalogue if course else Catalogue()
        self._number, self._title, self._course = number, self._catalogue.text(title), course
        self._introduction = self._passage(introduction)
        self._figures: dict[int, Figure] = {}  # by their place among the derivations
        self._places = count()

    def _passage(self, prose: Prose) -> Passage:
        return Formulas(catalogue=self._catalogue).plain_passage(prose)

    def _next_place(self) -> int:
        return next(self._places)

    def figure(
        self, id: str, caption: Prose, description: Prose, draw: Callable[[Any, str], None]
    ) -> None:
        """Add a figure. `draw` gets Matplotlib axes and "en" or "fr"; `description` is its alt text."""
        self._figures[self._next_place()] = Figure(
            checked_id(id), self._passage(caption), self._catalogue.text(description), draw
        )


def checked_id(id: str) -> str:
    """An id becomes an anchor and a file name."""
    if not (id.isascii() and id.replace("-", "").replace("_", "").isalnum()):
        raise ScriptError("bad id", text=repr(id))
    return id
