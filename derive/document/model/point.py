"""A point of the model: the value of any term, from generic numbers and from what facts bind."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple, TypeAlias

from derive.document.model.generic import generic
from derive.document.model.methods import root_of
from derive.document.model.values import NoValue, Value
from derive.meaning.scope import symbols_with_basis
from derive.terms.operators import Op
from derive.terms.term import Term

Meaning: TypeAlias = Callable[["Point", Term], Value]
MOST_EVALUATIONS, MOST_IN_QUADRATURE = 1_500, 6_000


class Binding(NamedTuple):
    """What a fact makes of one unknown."""

    term: Term  # its formula, or the equation of which it is a root
    is_root: bool = False
    held: frozenset[Term] = frozenset()  # what else was free in that equation


@dataclass
class World:
    """What the points near one generic point share."""

    meanings: Mapping[Op, Meaning]
    seed: int
    variables: dict[Term, tuple[Term, ...]]  # of each function
    signs: Mapping[Term, int]
    integers: Collection[Term]
    bindings: dict[Term, Binding] = field(default_factory=dict)
    drawn: dict[Term, None] = field(default_factory=dict)  # the free unknowns met so far
    bending: set[Term] = field(default_factory=set)  # the functions being fitted to a derivative
    work: int = 0  # the values computed so far
    most_work: int = MOST_EVALUATIONS

    def reach(self, symbols: Iterable[Term], stop: Term | None = None) -> set[Term]:
        """The symbols, and all that they depend on other than through `stop`."""
        found, waiting = set(), list(symbols)
        while waiting:
            if (symbol := waiting.pop()) not in found:
                found.add(symbol)
                if symbol != stop:
                    binding = self.bindings.get(symbol)
                    waiting += (
                        symbols_with_basis(binding.term)
                        if binding
                        else self.variables.get(symbol, ())
                    )
        return found


class Point:
    __slots__ = ("base", "known", "set", "world")

    def __init__(
        self, world: World, values: dict[Term, Value] | None = None, base: Point | None = None
    ) -> None:
        self.world, self.set = world, values or {}
        # By hash, which spares a call of Python code at every node.
        self.known = {term.digest: value for term, value in self.set.items()}
        self.base = base  # the point from which this one was moved

    def moved(self, values: Mapping[Term, Value]) -> Point:
        return Point(self.world, {**self.set, **values}, self.base or self)

    def __call__(self, term: Term) -> Value:
        value = self.known.get(term.digest)
        if value is None:
            world = self.world
            world.work += 1
            if world.bindings and (binding := world.bindings.get(term)):
                value = self._root(term, binding) if binding.is_root else self(binding.term)
            elif world.work <= world.most_work and (meaning := world.meanings.get(term.op)):
                value = meaning(self, term)
            else:
                raise NoValue
            self.known[term.digest] = value
        return value

    def _root(self, unknown: Term, binding: Binding) -> Value:
        held = {each: self(each) for each in binding.held if each in self.world.bindings}

        def residue(guess: Value) -> Value:
            point = self.moved({**held, unknown: guess})
            return point(binding.term.args[0]) - point(binding.term.args[1])

        start = generic(unknown, self.world.seed) * self.world.signs.get(unknown, 1)
        return root_of(residue, start)
