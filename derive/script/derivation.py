"""A derivation: declarations, steps that are checked as they are written, and results."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any

from derive.script import mechanical
from derive.script.course import Chapter, checked_id
from derive.script.errors import ScriptError
from derive.script.formulas import Formulas, reason, to_order
from derive.script.model import Kind, Paragraph, Prose, Row
from derive.script.notebook import derivation_markdown
from derive.script.result import Result
from derive.script.workings import Workings, caller, gathering
from derive.terms.logic import end_to_end
from derive.terms.operators import Op
from derive.terms.term import Term, conjuncts, joined, make


class Derivation:
    """One section of a course. Formulas are LaTeX, keyboard text or SymPy.

    >>> fall = Derivation("free-fall", "Speed after a fall")
    >>> _ = fall.assume("m > 0")
    >>> _ = fall.law("m v^2/2 = m g h", "Energy is conserved:")
    >>> fall.solve_for("v^2").rhs
    2*g*h

    `functions` says what varies, as in "r(t), θ(t), u(θ)"; every other symbol is a constant.
    A `name`, such as "the law of areas", is what the handout cites a formula by.
    """

    def __init__(
        self, id: str, title: Prose, chapter: Chapter | None = None, functions: str = ""
    ) -> None:
        self._formulas = Formulas(functions, chapter._catalogue if chapter else None)
        self._id, self._title = checked_id(id), self._formulas.catalogue.text(title)
        self._chapter, self._place = chapter, chapter._next_place() if chapter else 0
        self._path, self._line = caller()
        quantities = chapter._course._quantities if chapter and chapter._course else {}
        self._work = Workings(self._id, self._title, self._formulas, quantities)
        self._blocks, self._steps = self._work.transcript.blocks, self._work.steps
        if (gathered := gathering.get()) is not None:
            gathered.append(self)

    def symbols(self, names: str) -> Any:
        """SymPy's objects for names such as "r, θ, C": those that `Result.expr` is written in."""
        terms = self._formulas.names(names)
        found = tuple(map(self._work.facts.glossary(terms).to_sympy, terms))
        return found if len(found) > 1 else found[0]

    def say(self, text: Prose) -> None:
        """A paragraph. A relation between dollar signs is checked like any step."""
        self._blocks.append(Paragraph(self._work.passage(text) or {}))

    def law(self, formula: Any, why: Prose = "", *, name: Prose = "") -> Result:
        """Declare a physical law."""
        return self._declare(Kind.LAW, formula, why, name)

    def define(self, formula: Any, why: Prose = "", *, name: Prose = "") -> Result:
        """Declare a definition or a convention."""
        return self._declare(Kind.DEFINITION, formula, why, name)

    def data(self, formula: Any, why: Prose = "", *, name: Prose = "") -> Result:
        """Declare a measured value."""
        return self._declare(Kind.DATA, formula, why, name)

    def theorem(self, formula: Any, why: Prose, *, name: Prose = "") -> Result:
        """Declare what a named theorem gives."""
        return self._declare(Kind.THEOREM, formula, why, name)

    def assume(self, formula: Any, why: Prose = "") -> Result:
        """Declare the case under study. It is printed as a condition of every result that needs it."""
        return self._declare(Kind.ASSUMPTION, formula, why)

    @contextmanager
    def case(self, formula: Any, why: Prose = "") -> Iterator[None]:
        """An assumption that holds inside a `with` block only, as does all that follows from it.

        One that gives a value to something that varies, such as "t = 1", picks an instant.
        """
        with self._work.facts.for_a_while():
            self._declare(Kind.CASE, formula, why)
            yield

    def step(
        self,
        formula: Any,
        why: Prose = "",
        blank: bool = False,
        *,
        name: Prose = "",
        order: int | None = None,
    ) -> Result:
        """Prove a relation. Text that starts with a relation sign continues the step before.

        With `blank`, the worksheet leaves its right side to the student. With `order`, an equation
        holds up to that power of what is assumed to be small.
        """
        relation, continues = self._formulas.continued(formula, self._work.transcript.last_side)
        row = Row(to_order(relation, order), continues, self._work.passage(why), blank)
        return self._named(self._work.step(row), name)

    def equals(self, expression: Any, why: Prose = "", blank: bool = False) -> Result:
        """Continue the step before with an equal expression."""
        last = self._work.transcript.last_side
        if last is None:
            raise ScriptError("nothing to continue")
        relation = make(Op.EQ, last, self._formulas.expression(expression))
        return self._work.step(Row(relation, True, self._work.passage(why), blank))

    def conclude(
        self,
        formula: Any,
        why: Prose = "",
        blank: bool = False,
        *,
        name: Prose = "",
        headline: bool = False,
        order: int | None = None,
    ) -> Result:
        """Prove a result to remember, which is printed in a box.

        With a `name`, it is repeated at the end of its chapter; with `headline`, on the first page.
        """
        relation = to_order(self._formulas.relation(formula), order)
        result = self._work.step(
            Row(relation, why=self._work.passage(why), blank=blank), is_boxed=True
        )
        result._display.is_headline = headline
        return self._named(result, name)

    def solve(
        self,
        solution: Any,
        constants: Sequence[Any] | None = None,
        variable: Any = None,
        why: Prose = "",
        *,
        initial: Any = None,
    ) -> Result:
        """State the solution of a linear differential equation that the facts imply.

        It is checked by substitution and by a Wronskian that is never zero. `constants` are new, and
        are by default all the new symbols. With `initial` conditions, the result has none left.
        """
        work, read = self._work, self._formulas.expression
        relation = self._formulas.relation(solution)
        if relation.op not in (Op.EQ, Op.APPROX):
            raise ScriptError("not a solution")
        relation = mechanical.as_accurate(relation, work.transcript.last_order)
        start = None if initial is None else self._formulas.relation(initial)
        along = mechanical.variable_of(work, relation) if variable is None else read(variable)
        if constants is None:
            new = mechanical.new_symbols(work, relation, [along, *(start or ())])
        else:
            new = list(map(read, constants))
        if start and not new:
            return mechanical.confirm(work, relation, along, start, work.passage(why))
        general = work.solve(relation, new, along, work.passage(why) or reason("general"))
        if start is None:
            return general
        mechanical.suppose_initially(work, start)
        found = mechanical.particular(work, relation, new, start, along)
        return work.step(Row(mechanical.as_loose(found, [relation]), why=reason("particular")))

    def use(self, *results: Result, where: Mapping[Any, Any] | None = None) -> Any:
        """Take results as facts, with `where` replacing some of their symbols.

        Each of their assumptions is proved here if it can be, and inherited otherwise.
        Returns the result as it reads here, or a tuple if there are several.
        """
        read = self._formulas.expression
        mapping = {read(old): read(new) for old, new in (where or {}).items()}
        borrowed = []
        for result in results:
            if not isinstance(result, Result):
                raise ScriptError("not a result", kind=type(result).__name__)
            self._formulas.objects = {**result._glossary.objects, **self._formulas.objects}
            borrowed.append(self._work.borrow(result, mapping))
        return borrowed[0] if len(borrowed) == 1 else tuple(borrowed)

    def differentiate(
        self, variable: Any, *, of: Any = None, why: Prose = "", blank: bool = False
    ) -> Result:
        """Differentiate both sides of the last equation, or of the one given as `of`."""
        equation, along = self._equation(of), self._formulas.expression(variable)
        found = mechanical.moves(self._work, equation).differentiated(equation, along)
        return self._move(found, why, blank, "differentiate", along)

    def substitute(
        self, *equations: Any, of: Any = None, why: Prose = "", blank: bool = False
    ) -> Result:
        """Replace the left side of each of these equations by its right side."""
        relations = (end_to_end(self._formulas.relation(each)) for each in equations)
        parts = [part for relation in relations for part in conjuncts(relation)]
        if not parts or any(part.op not in (Op.EQ, Op.APPROX) for part in parts):
            raise ScriptError("no equation")
        equation, values = self._equation(of), {part.args[0]: part.args[1] for part in parts}
        found = mechanical.moves(self._work, equation, *parts).substituted(equation, values)
        return self._move(mechanical.as_loose(found, parts), why, blank, "substitute", *values)

    def solve_for(
        self, unknown: Any, *others: Any, of: Any = None, why: Prose = "", blank: bool = False
    ) -> Result:
        """Isolate unknowns. Of several roots, those that the facts rule out are dropped."""
        unknowns = list(map(self._formulas.expression, (unknown, *others)))
        found = mechanical.solved_for(self._work, self._equation(of), unknowns)
        return self._move(found, why, blank, "solve for", *unknowns)

    def project(
        self, vector: Any, *, of: Any = None, why: Prose = "", blank: bool = False
    ) -> Result:
        """Take the dot product of both sides with a vector."""
        equation, axis = self._equation(of), self._formulas.expression(vector)
        found = mechanical.moves(self._work, equation).projected(equation, axis)
        return self._move(found, why, blank, "project", axis)

    def integrate(
        self, variable: Any, initial: Any, *, of: Any = None, why: Prose = "", blank: bool = False
    ) -> Result:
        """Integrate both sides, from an initial condition such as "x(0) = a", which is assumed."""
        equation, along = self._equation(of), self._formulas.expression(variable)
        found = mechanical.integrate(self._work, equation, along, self._formulas.relation(initial))
        return self._move(found, why, blank, "integrate", along)

    def approximate(
        self, order: int = 1, *, of: Any = None, why: Prose = "", blank: bool = False
    ) -> Result:
        """Expand both sides up to a power of what is assumed to be small, as in "θ ≪ 1"."""
        found, small = mechanical.approximated(self._work, self._equation(of), order)
        return self._move(found, why, blank, "approximate", *small)

    def _repr_markdown_(self) -> str:
        return derivation_markdown(self._title.en, self._blocks)

    def _equation(self, of: Any) -> Term:
        if of is None:
            return self._work.transcript.last_equation
        several = of if isinstance(of, list | tuple) else [of]
        return joined(Op.AND, [end_to_end(self._formulas.relation(each)) for each in several])

    def _move(self, relation: Term, why: Prose, blank: bool, key: str, *about: Term) -> Result:
        lead = self._work.passage(why) or reason(key, *about)
        return self._work.step(Row(relation, why=lead, blank=blank))

    def _declare(self, kind: Kind, formula: Any, why: Prose, name: Prose = "") -> Result:
        relation = self._formulas.relation(formula)
        return self._named(self._work.declare(kind, relation, self._work.passage(why)), name)

    def _named(self, result: Result, name: Prose) -> Result:
        if name:
            result._display.name = self._formulas.catalogue.text(name)
        return result
