"""Whether the lines of a copy are work that leads to the goal."""

from __future__ import annotations

from functools import lru_cache

from derive.document.discourse.links import Link
from derive.document.facts import Fact, is_solved
from derive.document.findings import Finding
from derive.document.marking.goals import follows_from, is_a_copy, is_equivalent, is_the_same
from derive.document.marking.task import Task
from derive.terms.numerals import is_value
from derive.terms.operators import DECLARATIONS, Op
from derive.terms.term import Term, free_symbols, function_of, is_symbol, make


class Work:
    def __init__(self, task: Task) -> None:
        self.task = task
        self.is_circling = False  # the lines since the goal was stated only rearrange it
        self.has_stated_the_goal = False
        self._givens: set[Fact] = set()  # that the chain under way rests on
        self._ends_a_calculation = False
        self._rewritings = 0  # lines of work with the goal's own left side
        self._most_combined = -1  # by one line of work; -1 before any

    def follow(self, link: Link, finding: Finding) -> None:
        used = {given for fact in finding.facts for given in _givens_behind(fact)}
        self._givens = used if link.is_first else self._givens | used
        self._ends_a_calculation = (
            len(link.earlier_sides) > 1 and self.has_begun
        ) or self._rewritings > 1

    @property
    def leads_here(self) -> bool:
        """The first line that combines the givens is not the goal itself."""
        return self._ends_a_calculation or self._most_combined >= min(len(self._givens), 2)

    @property
    def has_begun(self) -> bool:
        return self._most_combined >= 0

    def named(self, whole: Term) -> Term:
        """A chain that opens on the formula for A is about A."""
        formulas = (
            given.args
            for given in self.task.givens
            if given.op is Op.EQ and is_symbol(given.args[0])
        )
        name = next(
            (
                name
                for name, body in formulas
                if body.args
                and whole.args[0].args
                and is_the_same(body, whole.args[0])
                and (free_symbols(body) or _figures(body) == _figures(whole.args[0]))
            ),
            None,
        )
        is_sought = whole.op is Op.EQ and any(goal.args[0] == name for goal in self.task.goals)
        return make(Op.EQ, name, whole.args[1]) if name and is_sought else whole

    def count(self, link: Link, spelled_out: Term) -> None:
        """Of a line that holds. `spelled_out` has no letter of the student's own."""
        whole, goals = link.whole, self.task.goals
        self.is_circling &= any(is_equivalent(whole, goal) for goal in goals)
        is_recopied = any(_repeats(whole, given) for given in self.task.givens)
        rewrites_the_goal = any(whole.args[0] in goal.args and goal.args[0].args for goal in goals)
        is_relevant = (
            bool(self._givens)
            or self.named(whole) != whole
            or (rewrites_the_goal and whole.args[0] != whole.args[-1])
        )
        is_idle = self.is_circling or is_recopied or self._is_one_case(link) or self._begs(whole)
        is_idle = is_idle or self._is_a_disguise(spelled_out)
        if is_relevant and not is_idle and self._evades(whole):
            self._most_combined = max(self._most_combined, 0)
        elif is_relevant and not is_idle:
            self._rewritings += any(whole.args[0] == goal.args[0] for goal in goals)
            self._most_combined = max(
                self._most_combined, len(self._givens) + self._ends_on_a_formula(whole)
            )

    def _is_one_case(self, link: Link) -> bool:
        """A number, where the goals are formulas."""
        left, goals = link.whole.args[0], self.task.goals
        ends_on_a_number = link.next_side is not None and is_value(link.next_side)
        is_a_sample = left.op is Op.CALL and not any(map(free_symbols, left.args[1:]))
        is_sampled = is_a_sample and all(function_of(left) in goal for goal in goals)
        return (ends_on_a_number or is_sampled) and all(
            free_symbols(goal.args[-1]) for goal in goals
        )

    def _begs(self, whole: Term) -> bool:
        """After “we want xy = 15”, y = 15/x comes from that, and not from the givens."""
        values = (g for g in self.task.goals if is_value(g.args[-1]) and len(free_symbols(g)) > 1)
        is_open = self.has_stated_the_goal and not self.has_begun
        return is_open and any(follows_from(whole, goal) for goal in values)

    def _is_a_disguise(self, line: Term) -> bool:
        """A first line that is the goal but for its signs, or a short sum without the task's numbers."""
        given = {figures for term in self.task.givens for figures in _figures(term)}
        right = line.args[-1]
        is_a_short_sum = not free_symbols(right) and sum(node.op is Op.NUM for node in right) <= 2
        is_made_up = is_a_short_sum and bool(given) and given.isdisjoint(_figures(line))
        return not self.has_begun and any(
            (is_made_up and line.args[0] == goal.args[0])
            or (is_symbol(goal.args[0]) and is_a_copy(line, goal))
            for goal in self.task.goals
        )

    def _ends_on_a_formula(self, whole: Term) -> bool:
        """A chain from the goal's other side to the formula for A has used that formula."""
        first, last = whole.args[0], whole.args[-1]
        names = {goal.args[0] for goal in self.task.goals if goal.args[-1] == first}
        bodies = (g.args[1] for g in self.task.givens if g.op is Op.EQ and g.args[0] in names)
        return any(is_the_same(body, last) for body in bodies)

    def _evades(self, whole: Term) -> bool:
        """Where the task is to differentiate, to rewrite the function is not yet work."""
        is_to_differentiate = all(goal.has(Op.DERIV) for goal in self.task.goals)
        return is_to_differentiate and not any(
            term.has(Op.DERIV) for term in (whole, *self.task.givens)
        )


def _repeats(line: Term, given: Term) -> bool:
    def minus_signs(term: Term) -> int:
        return sum(node.op is Op.NEG for node in term)

    return is_a_copy(line, given) and minus_signs(line) == minus_signs(given)


def _figures(term: Term) -> set[str]:
    """Those of its numbers, whatever their power of ten. Nothing is told by a 1 or a 2."""
    digits = (node.data.replace(".", "").strip("0") for node in term if node.op is Op.NUM)
    return set(digits) - {"", "1", "2"}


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
