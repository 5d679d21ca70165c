"""A task: the givens that a copy may use, and the goals that it is to reach."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path

from derive.document.check import check_section, report_of
from derive.document.discourse import cues
from derive.document.discourse.cues import Cue
from derive.document.discourse.links import Link
from derive.document.discourse.reach import is_usable
from derive.document.findings import Finding
from derive.document.formats.errors import UnreadableFile
from derive.document.formats.source import from_file
from derive.document.marking.goals import is_a_copy, is_equivalent
from derive.document.options import Options
from derive.document.requirements import Requirements
from derive.document.scope import FactsInForce
from derive.document.sections import Document
from derive.kernel.judgement import Status
from derive.kernel.trusted import decision
from derive.meaning.settling import settle_givens
from derive.notation.context import Context
from derive.steps import explain
from derive.terms.operators import Op
from derive.terms.term import Term, free_symbols, sym


@dataclass(frozen=True)
class Task:
    givens: tuple[Term, ...]
    goals: tuple[Term, ...]
    context: Context
    requirements: Requirements = field(default_factory=Requirements)

    @property
    def equation(self) -> Term | None:
        """Its one given, bounds on its letters aside."""
        posed = [each for each in self.givens if each.op is Op.EQ] or self.givens
        return posed[0] if len(posed) == 1 else None

    @cached_property
    def symbols(self) -> set[Term]:
        return {symbol for term in (*self.givens, *self.goals) for symbol in free_symbols(term)}

    @cached_property
    def typed_names(self) -> dict[Term, Term]:
        """Ec for its E_c, unless that would be a product of its letters."""
        letters = {symbol.data for symbol in self.symbols}
        runs = {each.data.replace("_", ""): each for each in self.symbols if "_" in each.data}
        return {
            sym(run): s for run, s in runs.items() if run.isalpha() and not letters.issuperset(run)
        }


def read_task(path: Path, options: Options) -> Task:
    document, stated, targets = Document(from_file(path), options), list[Term](), list[Term]()

    def gather(link: Link, finding: Finding, _: FactsInForce) -> Finding:
        if not finding.judgement.holds and is_usable(link.claim):
            stated.append(link.claim)
            is_asked = cues.TARGET.search(cues.last_sentence(link.statement.words))
            if is_asked and link.cue is not Cue.CONDITION:
                targets.append(link.claim)
        return finding

    checked = (check_section(each, options.rules, gather) for each in document.sections())
    for step in report_of(str(path), document, options, checked).steps:
        if step.status in (Status.UNREADABLE, Status.REFUTED):
            raise UnreadableFile(f"line {step.line}: {explain(step.judgement, 'en')}")
    if not (goals := document.directives.goals):
        raise UnreadableFile("the task has no goal: add a comment such as “derive: goal v^2 = 2gh”")
    # “Show that …” states the goal in the task too; that is not a given.
    terms = dict.fromkeys([*(fact.term for fact in document.standing), *stated])
    asked = {term for goal in goals for term in _statements_of(goal, list(terms), targets)}
    givens = [term for term in terms if term not in asked]
    if decision.contradictory(settle_givens(givens)):
        raise UnreadableFile("the task's givens contradict one another")
    return Task(
        tuple(givens),
        tuple(goals),
        replace(document.context, french=None, points=False),
        document.directives.requirements,
    )


def _statements_of(goal: Term, terms: list[Term], targets: list[Term]) -> list[Term]:
    """In its own words if it is there, and else as what is to be shown."""
    copies = [term for term in terms if is_a_copy(term, goal) and is_equivalent(term, goal)]
    return copies or [term for term in targets if is_equivalent(term, goal)]
