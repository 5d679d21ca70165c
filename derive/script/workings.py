"""The work behind a derivation: each formula goes through the rules, then into the record."""

from __future__ import annotations

import linecache
import sys
from collections.abc import Mapping, Sequence
from contextvars import ContextVar
from pathlib import Path
from typing import Any

from derive.kernel.judgement import Judgement, Status
from derive.kernel.reasons import Reason
from derive.script.course import Quantity
from derive.script.errors import StepError
from derive.script.facts import Facts
from derive.script.formulas import Formulas, statements
from derive.script.model import Display, Kind, Passage, Prose, Recall, Row, Text
from derive.script.result import Result
from derive.script.theorem import Rules, Theorem, conjoined, exported
from derive.script.transcript import Transcript
from derive.steps import Step
from derive.terms.operators import Op
from derive.terms.term import Term, conjuncts

# While a loader sets this, derivations are gathered in it and a wrong step is recorded, not raised.
gathering: ContextVar[list[Any] | None] = ContextVar("gathering", default=None)
_PACKAGE = str(Path(__file__).parent)


def caller() -> tuple[str, int]:
    frame = sys._getframe()
    while frame.f_back and (
        frame.f_code.co_filename.startswith(_PACKAGE)
        or frame.f_globals.get("__name__") == "contextlib"
    ):
        frame = frame.f_back
    return frame.f_code.co_filename, frame.f_lineno


class Workings:
    def __init__(
        self, id: str, title: Text, formulas: Formulas, quantities: Mapping[Term, Quantity]
    ) -> None:
        self._id, self.formulas = id, formulas
        self.facts = Facts(formulas, quantities)
        self.transcript = Transcript(id, title)
        self.steps: list[Step] = []

    @property
    def rules(self) -> Rules:
        return self.facts.rules(self._record)

    def passage(self, prose: Prose) -> Passage | None:
        """With each relation in it proved."""
        if isinstance(prose, str) and not prose:
            return None
        passage = self.formulas.passage(prose)
        for statement in statements(passage):
            self._prove(statement)
        return passage

    def declare(self, kind: Kind, relation: Term, lead: Passage | None) -> Result:
        display = self.transcript.display(kind, lead, relation)
        theorem = self.rules.declare(kind, relation, display)
        assumed = Judgement(Status.ASSUMED, Reason(Kind.ASSUMPTION if kind is Kind.CASE else kind))
        self._record(relation, self.facts.clash(relation) or assumed)
        self.facts.add(theorem, caller()[1])
        self.transcript.declared(display)
        return self._result(theorem, display, relation)

    def step(self, row: Row, is_boxed: bool = False) -> Result:
        theorem = self._prove(row.relation)
        display = (self.transcript.result if is_boxed else self.transcript.step)(row, theorem)
        display.givens = self.facts.starting_point(row.relation)
        return self._result(theorem, display, row.relation)

    def solve(
        self, relation: Term, constants: Sequence[Term], variable: Term, lead: Passage | None
    ) -> Result:
        """With no lead, the general solution is not printed."""
        for assumption in self.rules.steady(relation, constants, variable):
            self.declare(Kind.ASSUMPTION, assumption, None)
        display = self.transcript.display("solution", None, relation)
        theorem = self.rules.solve(relation, constants, variable, display)
        if clash := self.facts.clash(relation):
            self._record(relation, clash)
        self.facts.add(theorem, caller()[1])
        if lead:
            display = self.transcript.step(Row(relation, why=lead), theorem)
            display.kind = "solution"
        return self._result(theorem, display, relation)

    def borrow(self, result: Result, where: Mapping[Term, Term]) -> Result:
        facts = self.rules.borrow(result._theorem, where, result._display.derivation)
        for fact in facts:
            self.facts.add(fact, caller()[1])
        statement = result._relation.replace(where)
        if clash := self.facts.clash(statement):
            self._record(statement, clash)
        self.transcript.recall(facts[-1], Recall(result._display, statement, tuple(where.items())))
        return self._result(facts[-1], result._display, statement)

    def _result(self, theorem: Theorem, display: Display, relation: Term) -> Result:
        situation = self.facts.situation
        situation.refuse_changed_meanings()
        return Result(
            exported(theorem, situation), display, relation, self.facts.glossary([relation])
        )

    def _prove(self, relation: Term) -> Theorem:
        theorems = []
        for link in conjuncts(relation):
            theorem = self.rules.prove(link, self.facts.clash(link))
            if theorem.is_derived and not theorem.statement.has(Op.APPROX, Op.EXISTS):
                self.facts.add(theorem, caller()[1])
            theorems.append(theorem)
        return conjoined(theorems)

    def _record(
        self, claim: Term, judgement: Judgement, uses: Mapping[Theorem, int] | None = None
    ) -> None:
        self.transcript.note_use(uses or ())
        path, line = caller()
        text = linecache.getline(path, line).rstrip()
        column = len(text) - len(text.lstrip()) + 1
        step = Step(
            line,
            line,
            column,
            text.strip(),
            judgement,
            claim,
            tuple(sorted(set((uses or {}).values()))),
            marked=(line, column, len(text) + 1),
            derivation=self._id,
        )
        self.steps.append(step)
        if step.status not in (Status.PROVED, Status.ASSUMED) and gathering.get() is None:
            raise StepError(path, step)
