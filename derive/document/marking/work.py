"""Whether the lines of a copy are work that leads to the goal."""

from __future__ import annotations

from functools import lru_cache

from derive.document.discourse import cues
from derive.document.discourse.links import Link
from derive.document.facts import Fact, is_solved
from derive.document.findings import Finding
from derive.document.marking import bluffs
from derive.document.marking.goals import is_equivalent, is_the_same
from derive.document.marking.task import Task
from derive.terms.operators import DECLARATIONS, Op
from derive.terms.term import Term, free_symbols, is_symbol, make


class Work:
    def __init__(self, task: Task) -> None:
        self.task = task
        self.is_circling = False  # the lines since the goal was stated only rearrange it
        self.has_met_the_goal = False  # stated or disguised, before any work
        self._has_used_the_answer = False
        self._givens: set[Fact] = set()  # that the chain under way rests on
        self._ends_a_calculation = False
        self._last_line: Term | None = None  # of work
        self._most_combined = -1  # by one line of work; -1 before any

    def follow(self, link: Link, finding: Finding) -> None:
        used = {given for fact in finding.facts for given in _givens_behind(fact)}
        self._givens = used if link.is_first else self._givens | used
        is_a_chain = len(link.earlier_sides) > 1 and self.has_begun
        self._ends_a_calculation = is_a_chain or self._only_substitutes(link.whole)

    @property
    def leads_here(self) -> bool:
        """The first line that combines the givens is not the goal itself."""
        has_combined = self._most_combined >= min(len(self._givens), 2)
        return (self._ends_a_calculation or has_combined) and not self._has_used_the_answer

    @property
    def has_begun(self) -> bool:
        return self._most_combined >= 0

    def named(self, whole: Term) -> Term:
        """A chain that opens on the formula for A is about A."""
        first = whole.args[0]
        names = (
            name for name, body in self._formulas() if first.args and _is_the_formula(first, body)
        )
        name = next(names, None)
        is_sought = whole.op is Op.EQ and any(goal.args[0] == name for goal in self.task.goals)
        return make(Op.EQ, name, whole.args[1]) if name and is_sought else whole

    def count(self, link: Link, spelled_out: Term) -> None:
        """Of a line that holds. `spelled_out` has no letter of the student's own."""
        whole, task = link.whole, self.task
        self.is_circling &= any(is_equivalent(whole, goal) for goal in task.goals)
        self._has_used_the_answer |= self.has_met_the_goal and any(
            bluffs.feeds_on_the_answer(link, goal, task) for goal in task.goals
        )
        if not self.has_begun and self._is_the_goal_again(link, spelled_out):
            self.has_met_the_goal = True
            return
        is_recopied = any(bluffs.repeats(whole, given) for given in task.givens)
        if self.is_circling or is_recopied or bluffs.is_one_case(link, task):
            return
        if (combined := self._combined_by(whole)) is not None:
            self._last_line = whole
            self._most_combined = max(self._most_combined, combined)

    def _formulas(self) -> list[tuple[Term, ...]]:
        equations = (given.args for given in self.task.givens if given.op is Op.EQ)
        return [sides for sides in equations if is_symbol(sides[0]) and sides[1].args]

    def _is_the_goal_again(self, link: Link, line: Term) -> bool:
        is_a_leap = len(self._givens) > 1 and not cues.is_an_instruction(link.statement.prose)
        return any(
            bluffs.disguises(line, goal, self.task)
            or (is_a_leap and bluffs.shuffles(line, goal, self.task))
            or (self.has_met_the_goal and bluffs.comes_of_the_goal(line, goal, self.task))
            for goal in self.task.goals
        )

    def _combined_by(self, line: Term) -> int | None:
        """How many givens it works on, or None if it is beside the point."""
        first, last = line.args[0], line.args[-1]
        names = {goal.args[0] for goal in self.task.goals if goal.args[-1] == first}
        ends_on_a_formula = any(
            name in names and bluffs.has_the_pieces_of(body, last)
            for name, body in self._formulas()
        )
        is_a_part = first.size > 3 and any(first in body for _, body in self._formulas())
        is_a_side = any(first in goal.args and goal.args[0].args for goal in self.task.goals)
        is_rewritten = first != last and (is_a_part or is_a_side)
        if not (self._givens or ends_on_a_formula or is_rewritten or self.named(line) != line):
            return None
        if bluffs.evades_the_derivative(line, self.task):
            return 0
        return len(self._givens) + (ends_on_a_formula or (is_a_part and not self._givens))

    def _only_substitutes(self, line: Term) -> bool:
        """A given is put into the last line of work, or the other way, and nothing is left to simplify."""
        last = self._last_line
        return last is not None and any(
            bluffs.is_put_in(line, last, given) or bluffs.is_put_in(line, given, last)
            for given in self.task.givens
        )


def _is_the_formula(side: Term, body: Term) -> bool:
    """A number is equal to too many others."""
    return is_the_same(body, side) and bool(
        free_symbols(body) or bluffs.has_the_pieces_of(body, side)
    )


@lru_cache(maxsize=256)
def _givens_behind(fact: Fact) -> set[Fact]:
    """A sign such as m > 0 does not count."""
    if fact.is_standing:
        return (
            {fact}
            if fact.is_equation or not (is_solved(fact.term) or fact.term.op in DECLARATIONS)
            else set()
        )
    return {given for each in fact.grounds for given in _givens_behind(each)}
