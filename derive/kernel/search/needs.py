"""Guesses at the givens that a proof needed. One counts when the claim is proved again from it."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from typing import TypeVar

from derive.kernel.algebra.knowledge import Knowledge
from derive.kernel.algebra.polynomial import (
    NULL,
    Constraint,
    degrees,
)
from derive.kernel.algebra.provenance import Origin, Provenance
from derive.kernel.calculus.system import System
from derive.meaning.problem import Problem
from derive.terms.operators import Op
from derive.terms.term import Term, is_symbol

Mark = TypeVar("Mark")


def origins_of(problem: Problem) -> set[int]:
    return {given.origin for given in problem.givens if given.origin is not None}


def traced(system: System, premises: Sequence[Constraint]) -> set[int]:
    """The givens behind a proof's premises, and behind the signs that were used on the way."""
    every = origins_of(system.problem)
    used = [premise.poly for premise in premises if premise.signs == NULL]
    needed = every & {given.origin for given in system.equations if given.poly in used}
    if needed != every:
        needed |= _defining(system, needed)
    if needed != every:
        system.provenance.credit(None)
        needed |= _behind_the_solver(system.provenance, needed)
    if needed != every:
        signs = [premise for premise in premises if premise.signs != NULL]
        signs += [
            each for origin in (None, *needed) for each in system.provenance.signs_used[origin]
        ]
        needed |= _SignSupport(system, needed).of(signs)
    return needed


def widened(problem: Problem, guess: set[int]) -> Iterator[set[int]]:
    """The guess; then with the inequalities that bear on it; then with all that does."""
    yield guess
    kept = [given for given in problem.givens if given.origin is None or given.origin in guess]
    start = _symbols(problem.claim, *(given.relation for given in kept))
    inequalities = [given for given in problem.givens if given.relation.op is not Op.EQ]
    for givens in (inequalities, problem.givens):
        yield guess | _linked(start, [(g.origin, _symbols(g.relation)) for g in givens])


def _symbols(*terms: Term) -> set[Term]:
    return {node for term in terms for node in term if is_symbol(node)}


def _linked(start: set[Mark], entries: Iterable[tuple[Origin, set[Mark]]]) -> set[int]:
    """The origins that share a mark with the start, directly or through one another."""
    seen, waiting, found = set(start), list(entries), set[int]()
    while linked := [entry for entry in waiting if entry[1] & seen]:
        waiting = [entry for entry in waiting if not entry[1] & seen]
        seen = seen.union(*(marks for _, marks in linked))
        found.update(origin for origin, _ in linked if origin is not None)
    return found


def _defining(system: System, needed: set[int]) -> set[int]:
    """The givens that mention a function that is taken at other points."""
    problem = system.problem

    def functions(*terms: Term) -> set[Term]:
        return _symbols(*terms) & system.scope.variables.keys()

    relations = [problem.claim, *(g.relation for g in problem.givens if g.origin in needed)]
    taken = functions(*filter(system.is_taken_elsewhere, relations))
    if not taken:
        return set()
    return _linked(taken, [(given.origin, functions(given.relation)) for given in problem.givens])


def _behind_the_solver(provenance: Provenance, needed: set[int]) -> set[int]:
    """The givens in z3's unsatisfiable cores."""
    found = set(needed)
    for origin in (None, *sorted(needed)):
        for hypothesis in provenance.hypotheses_used[origin]:
            sources = [each for each, said in provenance.said.items() if hypothesis in said]
            if sources and None not in sources and found.isdisjoint(sources):
                found.add(next(each for each in sources if each is not None))
    return found


class _SignSupport:
    """The fewest further givens from which some signs are plain."""

    def __init__(self, system: System, needed: set[int]) -> None:
        self._algebra, self._needed = system.algebra, needed
        self._said = {
            origin: [each for each in said if isinstance(each, Constraint) and each.signs != NULL]
            for origin, said in system.provenance.said.items()
        }
        self._equations = {given.origin for given in system.equations}

    def of(self, signs: list[Constraint]) -> set[int]:
        if not self._bearing_on(signs):
            return set()
        plain = self._plain(signs, set())
        wanting = [sign for sign in signs if sign not in plain]
        others = self._bearing_on(wanting)
        wanting = self._plain(wanting, others)
        # x > 0 is a better reason for x ≠ 0 than y = 1/x is, so it is tried without later.
        for origin in sorted(others, key=lambda origin: (origin not in self._equations, -origin)):
            if self._plain(wanting, others - {origin}) == wanting:
                others.remove(origin)
        return others

    def _bearing_on(self, signs: list[Constraint]) -> set[int]:
        entries = [(origin, _atoms(said)) for origin, said in self._said.items()]
        return _linked(_atoms(signs), entries) - self._needed

    def _plain(self, signs: list[Constraint], others: set[int]) -> list[Constraint]:
        algebra, kept = self._algebra, {None, *self._needed, *others}
        with algebra.aside():
            algebra.known = Knowledge()
            for origin, said in self._said.items():
                for constraint in said if origin in kept else ():
                    algebra.learn(constraint)
            return [sign for sign in signs if not algebra.signs(sign.poly) & ~sign.signs]


def _atoms(constraints: list[Constraint]) -> set[int]:
    return {index for constraint in constraints for index in degrees(constraint.poly)}
