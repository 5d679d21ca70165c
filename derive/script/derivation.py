"""A derivation: declarations, steps that are checked as they are written, and results."""

from __future__ import annotations

import linecache
import sys
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path
from typing import Any

from derive.kernel.judgement import Judgement, Status, undecided
from derive.kernel.reasons import Reason
from derive.script import borrowing, linear_ode
from derive.script.checking import CALCULUS, Facts
from derive.script.course import Chapter, checked_id
from derive.script.formulas import Formulas, as_text, statements
from derive.script.model import (
    Block,
    Display,
    Paragraph,
    Passage,
    Premise,
    Prose,
    Recall,
    Result,
    Row,
    ScriptError,
    StepError,
    Text,
)
from derive.steps import Step
from derive.terms.operators import RELATIONS, Op
from derive.terms.term import Term, conjuncts, free_symbols, make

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
        self._premises: dict[Term, Premise] = {}
        self._blocks: list[Block] = []
        self._steps: list[Step] = []
        self._sound = True  # nothing unproved has been taken as a fact
        self._borrowed = ""  # a result whose premises are not yet checked against ours
        if chapter:
            chapter._contents.append(self)
        if (gathered := gathering.get()) is not None:
            gathered.append(self)

    def say(self, text: Prose) -> None:
        """A paragraph. A relation between dollar signs is checked like any step."""
        self._blocks.append(Paragraph(self._checked_passage(text) or {}))

    def law(self, formula: Any, why: Prose = "") -> Result:
        """Declare a physical law."""
        return self._declare("law", formula, why)

    def define(self, formula: Any, why: Prose = "") -> Result:
        """Declare a definition or a convention."""
        return self._declare("definition", formula, why)

    def data(self, formula: Any, why: Prose = "") -> Result:
        """Declare a measured value."""
        return self._declare("data", formula, why)

    def theorem(self, formula: Any, why: Prose) -> Result:
        """Declare what a named theorem gives."""
        return self._declare("theorem", formula, why)

    def assume(self, formula: Any, why: Prose = "") -> Result:
        """Declare the case under study. It is printed as a condition of every result it bears on."""
        return self._declare("assumption", formula, why)

    @contextmanager
    def case(self, formula: Any, why: Prose = "") -> Iterator[None]:
        """An assumption that holds inside a `with` block only, as does all that follows from it."""
        facts, premises = list(self._facts.known), dict(self._premises)
        self.assume(formula, why)
        try:
            yield
        finally:
            self._facts.known, self._premises = facts, premises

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
            raise ScriptError("there is no step before this one to continue")
        self._write(make(Op.EQ, last, self._formulas.expression(expression)), True, why, blank)

    def conclude(self, formula: Any, why: Prose = "", blank: bool = False) -> Result:
        """Prove a result, which is printed in a box and which other derivations can use."""
        relation = self._formulas.relation(formula)
        lead = self._checked_passage(why)
        self._check_compatibility()
        proved = self._prove(relation)
        premises = tuple(self._premises.values())
        conditions = tuple(p.term for p in premises if p.kind == "assumption")
        givens = self._facts.givens(
            relation, [fact.term for fact in self._facts.known if not fact.derived]
        )
        display = Display(
            "result",
            self._id,
            self._title,
            lead,
            [Row(relation, blank=blank)],
            conditions,
            premises,
            tuple(givens),
        )
        self._blocks.append(display)
        return self._result(relation, premises, display, proved and self._sound)

    def solve(
        self, solution: Any, constants: Sequence[Any], variable: Any, why: Prose = _UNIQUENESS
    ) -> Result:
        """State the general solution of a linear differential equation that the facts imply.

        It is checked by substitution and by a Wronskian that is never zero. `constants` are new.
        """
        relation = self._formulas.relation(solution)
        new = list(map(self._formulas.expression, constants))
        for constant in new:
            if constant in self._formulas.functions or any(
                constant in free_symbols(term)
                for term in (*self._premises, *(f.term for f in self._facts.known))
            ):
                raise ScriptError(f"the constant {constant.data} is already in use")
        for claim in linear_ode.obligations(relation, new, self._formulas.expression(variable)):
            self._sound &= self._prove(claim, keep=False)
        declared = self._declare("theorem", solution, why)
        return self._result(
            relation, tuple(self._premises.values()), declared._display, self._sound
        )

    def use(self, *results: Result, where: Mapping[Any, Any] | None = None) -> None:
        """Take results as facts, with `where` replacing some of their symbols.

        Each of their assumptions is proved here if it can be, and inherited otherwise.
        """
        read = self._formulas.expression
        mapping = {read(old): read(new) for old, new in (where or {}).items()}
        line = _caller()[1]
        for result in results:
            if not isinstance(result, Result):
                raise ScriptError(
                    f"use() takes what conclude() or law() returned, not {type(result).__name__}"
                )
            origin = result._display.derivation
            borrowing.check_dependence(result, mapping, self._formulas.functions)
            statement, premises, conditions = borrowing.instance(
                result, mapping, str(len(self._blocks))
            )
            if not result._proved:
                self._sound = False
                self._record(statement, undecided(Reason.RESTS_ON_UNPROVED, origin))
            for condition in conditions:
                if condition not in self._facts.standing([condition]):
                    self._sound &= self._prove(condition, keep=False)
            for premise in premises:
                self._inherit(premise, origin, line)
            if clash := self._facts.clash(statement):
                self._record(statement, clash)
            self._facts.add(statement, line)
            self._facts.constants |= result._constants
            self._blocks.append(Recall(result._display, statement))
            self._borrowed = origin

    def _inherit(self, premise: Premise, origin: str, line: int) -> None:
        term = premise.term
        if term in self._premises:
            return
        if premise.kind == "assumption":
            local = {symbol for fact in self._facts.known for symbol in free_symbols(fact.term)}
            if not term.has(*CALCULUS) and free_symbols(term).keys() <= local:
                if self._facts.check(term, thorough=False)[0].status is Status.PROVED:
                    return
            if not term.has(*CALCULUS):
                self._facts.add(term, line)
            self._record(term, Judgement(Status.ASSUMED, Reason.INHERITED, detail=origin))
        self._premises[term] = premise

    def _check_compatibility(self) -> None:
        """Results that rest on opposite cases prove nothing together."""
        origin, self._borrowed = self._borrowed, ""
        cases = any(premise.kind == "assumption" for premise in self._premises.values())
        if origin and cases and self._facts.contradict(list(self._premises)):
            self._sound = False
            self._record(None, undecided(Reason.INCOMPATIBLE, origin))

    def _declare(self, kind: str, formula: Any, why: Prose) -> Result:
        relation = self._formulas.relation(formula)
        display = Display(kind, self._id, self._title, self._checked_passage(why), [Row(relation)])
        self._record(
            relation, self._facts.clash(relation) or Judgement(Status.ASSUMED, Reason(kind))
        )
        self._facts.add(relation, _caller()[1])
        premise = self._premises[relation] = Premise(kind, relation, display)
        self._blocks.append(display)
        self._borrowed = self._borrowed or next(
            (b.source.derivation for b in self._blocks if isinstance(b, Recall)), ""
        )
        return self._result(relation, (premise,), display, True)

    def _result(
        self, statement: Term, premises: tuple[Premise, ...], display: Display, proved: bool
    ) -> Result:
        functions = dict(self._formulas.functions)
        constants = self._facts.constants | (
            free_symbols(statement).keys() if statement.has(*CALCULUS) else set()
        )
        independent = {variable for variables in functions.values() for variable in variables}
        return Result(
            statement,
            premises,
            functions,
            frozenset(constants - functions.keys() - independent),
            tuple(self._facts.standing([statement, *(fact.term for fact in self._facts.known)])),
            display,
            proved,
        )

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
            self._blocks.append(
                Display("step", self._id, self._title, passage, [Row(relation, blank=blank)])
            )

    def _checked_passage(self, prose: Prose) -> Passage | None:
        if not prose:
            return None
        passage = self._formulas.passage(prose)
        for statement in statements(passage):
            self._prove(statement)
        return passage

    def _prove(self, relation: Term, keep: bool = True) -> bool:
        proved = True
        for link in conjuncts(relation):
            judgement, uses = self._facts.check(link)
            self._record(link, judgement, uses)
            if judgement.status is not Status.PROVED:
                proved = False
            elif keep:
                self._facts.add(link, _caller()[1], derived=True)
        return proved

    def _record(self, claim: Term | None, judgement: Judgement, uses: tuple[int, ...] = ()) -> None:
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
