"""A derivation: declarations, steps that are checked as they are written, and results."""

from __future__ import annotations

import linecache
import sys
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path
from typing import Any

from derive.kernel.judgement import Judgement, Status
from derive.kernel.reasons import Reason
from derive.script.course import Chapter, checked_id
from derive.script.errors import ScriptError, StepError
from derive.script.facts import Facts
from derive.script.formulas import Formulas, as_text, statements
from derive.script.model import (
    DECLARED,
    Block,
    Display,
    Kind,
    Paragraph,
    Passage,
    Prose,
    Recall,
    Row,
    Text,
)
from derive.script.result import Result
from derive.script.theorem import Rules, Theorem, conjoined, exported
from derive.steps import Step
from derive.terms.operators import RELATIONS, Op
from derive.terms.term import Term, conjuncts, make

# While a loader sets this, derivations are gathered in it and a wrong step is recorded, not raised.
gathering: ContextVar[list[Derivation] | None] = ContextVar("gathering", default=None)
_PACKAGE = str(Path(__file__).parent)
_UNIQUENESS = Text(
    "By the uniqueness of the solutions of a linear differential equation, there are constants for which",
    "Par unicité des solutions d’une équation différentielle linéaire, il existe des constantes telles que",
)


def _caller() -> tuple[str, int]:
    frame = sys._getframe()
    while frame.f_back and (
        frame.f_code.co_filename.startswith(_PACKAGE) or frame.f_globals["__name__"] == "contextlib"
    ):
        frame = frame.f_back
    return frame.f_code.co_filename, frame.f_lineno


class Derivation:
    """One section of a course. Formulas are LaTeX, keyboard text or SymPy.

    >>> fall = Derivation("free-fall", "Speed after a fall")
    >>> _ = fall.assume("m > 0")
    >>> _ = fall.law("m v^2/2 = m g h", "Energy is conserved:")
    >>> speed = fall.conclude("v^2 = 2 g h")

    `functions` says what varies, as in "r(t), θ(t), u(θ)"; every other symbol is a constant.
    """

    def __init__(
        self, id: str, title: Prose, chapter: Chapter | None = None, functions: str = ""
    ) -> None:
        self._id, self._title, self._chapter = checked_id(id), as_text(title), chapter
        self._path, self._line = _caller()
        self._formulas = Formulas(functions)
        self._facts = Facts(
            self._formulas, chapter._course._quantities if chapter and chapter._course else {}
        )
        self._blocks: list[Block] = []
        self._steps: list[Step] = []
        self._place = chapter._next_place() if chapter else 0
        if (gathered := gathering.get()) is not None:
            gathered.append(self)

    def say(self, text: Prose) -> None:
        """A paragraph. A relation between dollar signs is checked like any step."""
        self._blocks.append(Paragraph(self._checked_passage(text) or {}))

    def law(self, formula: Any, why: Prose = "") -> Result:
        """Declare a physical law."""
        return self._declare(Kind.LAW, formula, why)

    def define(self, formula: Any, why: Prose = "") -> Result:
        """Declare a definition or a convention."""
        return self._declare(Kind.DEFINITION, formula, why)

    def data(self, formula: Any, why: Prose = "") -> Result:
        """Declare a measured value."""
        return self._declare(Kind.DATA, formula, why)

    def theorem(self, formula: Any, why: Prose) -> Result:
        """Declare what a named theorem gives."""
        return self._declare(Kind.THEOREM, formula, why)

    def assume(self, formula: Any, why: Prose = "") -> Result:
        """Declare the case under study. It is printed as a condition of every result it bears on."""
        return self._declare(Kind.ASSUMPTION, formula, why)

    @contextmanager
    def case(self, formula: Any, why: Prose = "") -> Iterator[None]:
        """An assumption that holds inside a `with` block only, as does all that follows from it.

        One that gives a value to something that varies, such as "t = 1", picks an instant.
        """
        with self._facts.for_a_while():
            self._declare(Kind.CASE, formula, why)
            yield

    def step(self, formula: Any, why: Prose = "", blank: bool = False) -> None:
        """Prove a relation. Text that starts with a relation sign continues the step before.

        With `blank`, the worksheet leaves its right side to the student.
        """
        relation, continues = self._formulas.continued(formula, self._last_side())
        self._write(relation, continues, why, blank)

    def equals(self, expression: Any, why: Prose = "", blank: bool = False) -> None:
        """Continue the step before with an equal expression."""
        last = self._last_side()
        if last is None:
            raise ScriptError("nothing to continue")
        self._write(make(Op.EQ, last, self._formulas.expression(expression)), True, why, blank)

    def conclude(self, formula: Any, why: Prose = "", blank: bool = False) -> Result:
        """Prove a result, which is printed in a box and which other derivations can use."""
        relation = self._formulas.relation(formula)
        lead = self._checked_passage(why)
        theorem = self._prove(relation)
        declarations = (each.origin for each in theorem.grounds.of_kind(*DECLARED) if each.origin)
        display = self._display("result", lead, Row(relation, blank=blank))
        display.conditions = tuple(theorem.grounds.provisos(relation))
        display.premises = tuple(dict.fromkeys(declarations))
        display.givens = self._facts.starting_point(relation)
        return self._result(theorem, display)

    def solve(
        self, solution: Any, constants: Sequence[Any], variable: Any, why: Prose = _UNIQUENESS
    ) -> Result:
        """State the general solution of a linear differential equation that the facts imply.

        It is checked by substitution and by a Wronskian that is never zero. `constants` are new.
        """
        relation = self._formulas.relation(solution)
        new = list(map(self._formulas.expression, constants))
        along = self._formulas.expression(variable)
        for assumption in self._rules().steady(relation, new, along):
            shown = self._display(Kind.ASSUMPTION, None, Row(assumption))
            self._admit(self._rules().declare(Kind.ASSUMPTION, assumption, shown), shown)
        display = self._display(Kind.THEOREM, self._checked_passage(why), Row(relation))
        theorem = self._rules().solve(relation, new, along, display)
        return self._admit(theorem, display)

    def use(self, *results: Result, where: Mapping[Any, Any] | None = None) -> None:
        """Take results as facts, with `where` replacing some of their symbols.

        Each of their assumptions is proved here if it can be, and inherited otherwise.
        """
        read = self._formulas.expression
        mapping = {read(old): read(new) for old, new in (where or {}).items()}
        for result in results:
            if not isinstance(result, Result):
                raise ScriptError("not a result", kind=type(result).__name__)
            facts = self._rules().borrow(result._theorem, mapping, result._display.derivation)
            for fact in facts:
                self._facts.add(fact, _caller()[1])
            statement = result._display.rows[0].relation.replace(mapping)
            if clash := self._facts.clash(statement):
                self._record(statement, clash)
            self._blocks.append(Recall(result._display, statement))

    def _rules(self) -> Rules:
        return self._facts.rules(self._record)

    def _display(self, kind: str, lead: Passage | None, row: Row) -> Display:
        return Display(str(kind), self._id, self._title, lead, [row])

    def _declare(self, kind: Kind, formula: Any, why: Prose) -> Result:
        relation = self._formulas.relation(formula)
        label = Kind.ASSUMPTION if kind is Kind.CASE else kind
        display = self._display(label, self._checked_passage(why), Row(relation))
        return self._admit(self._rules().declare(kind, relation, display), display)

    def _admit(self, theorem: Theorem, display: Display) -> Result:
        assumed = Judgement(Status.ASSUMED, Reason(display.kind))
        self._record(theorem.statement, self._facts.clash(theorem.statement) or assumed)
        self._facts.add(theorem, _caller()[1])
        return self._result(theorem, display)

    def _result(self, theorem: Theorem, display: Display) -> Result:
        situation = self._facts.situation
        situation.refuse_changed_meanings()
        self._blocks.append(display)
        return Result(exported(theorem, situation), display)

    def _last_side(self) -> Term | None:
        last = self._blocks[-1] if self._blocks else None
        if not isinstance(last, Display) or last.kind != "step":
            return None
        link = conjuncts(last.rows[-1].relation)[-1]
        return link.args[1] if link.op in RELATIONS else None

    def _write(self, relation: Term, continues: bool, why: Prose, blank: bool) -> None:
        passage = self._checked_passage(why)
        self._prove(relation)
        last = self._blocks[-1] if self._blocks else None
        if continues and isinstance(last, Display):
            last.rows.append(Row(relation, True, passage, blank))
        else:
            self._blocks.append(self._display("step", passage, Row(relation, blank=blank)))

    def _checked_passage(self, prose: Prose) -> Passage | None:
        if not prose:
            return None
        passage = self._formulas.passage(prose)
        for statement in statements(passage):
            self._prove(statement)
        return passage

    def _prove(self, relation: Term) -> Theorem:
        theorems = []
        for link in conjuncts(relation):
            theorem = self._rules().prove(link, self._facts.clash(link))
            if theorem.is_derived and not theorem.statement.has(Op.APPROX):
                self._facts.add(theorem, _caller()[1])
            theorems.append(theorem)
        return conjoined(theorems)

    def _record(self, claim: Term, judgement: Judgement, uses: tuple[int, ...] = ()) -> None:
        path, line = _caller()
        text = linecache.getline(path, line).rstrip()
        column = len(text) - len(text.lstrip()) + 1
        step = Step(
            line,
            line,
            column,
            text.strip(),
            judgement,
            claim,
            uses,
            marked=(line, column, len(text) + 1),
            derivation=self._id,
        )
        self._steps.append(step)
        if step.status not in (Status.PROVED, Status.ASSUMED) and gathering.get() is None:
            raise StepError(path, step)
