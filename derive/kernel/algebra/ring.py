"""The ring of one problem: its atoms, and what is known of them."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, NamedTuple

from flint import fmpq

from derive.kernel.algebra.knowledge import SignedRing
from derive.kernel.algebra.polynomial import (
    NONZERO,
    POSITIVE,
    Constraint,
    Logic,
    Poly,
    Quotient,
    Rational,
    clear_caches,
    degrees,
    generator,
    sign_of,
    sparse_terms,
)
from derive.kernel.budget import MAX_WRITTEN_BITS, TERMS_MULTIPLIED, Budget
from derive.kernel.judgement import GiveUp, Method
from derive.kernel.reasons import Reason
from derive.terms import term as terms
from derive.terms.operators import Op
from derive.terms.term import Term

# Atoms whose value may be chosen. Every other kind is computed from its arguments.
FREE_KINDS = frozenset({"symbol", "jet", "value", "unknown"})


class RingFull(Exception):
    """The problem has more atoms than the ring has variables; a larger ring is tried."""


@dataclass(eq=False, slots=True)
class Atom:
    """One variable of the ring: a symbol, a derivative, or a function of other atoms."""

    index: int
    kind: str
    value: Quotient
    args: tuple[Quotient, ...]
    data: Any
    show: Callable[[], Term]
    inputs: frozenset[int] = frozenset()  # the free atoms that determine it
    variables: tuple[Atom, ...] = ()  # what an unknown function depends on
    orders: tuple[int, ...] = ()  # how often it is differentiated in each of them

    @property
    def poly(self) -> Poly:
        return self.value.top

    @property
    def is_free(self) -> bool:
        return self.kind in FREE_KINDS


class Domain(NamedTuple):
    """Where a lowered formula stands for the written one."""

    required: list[Logic]  # or the written one is not defined
    relied_on: list[Constraint]  # the signs that simplified it, such as x ≥ 0 for |x|


class Algebra(SignedRing):
    def __init__(self, size: int, budget: Budget) -> None:
        clear_caches()  # they hold the last problem's polynomials
        super().__init__(size)
        self.budget = budget
        self.atoms: list[Atom] = []
        self.by_key: dict[Hashable, Atom] = {}
        self.relations: dict[int, Poly] = {}  # monic in the atom: w² - x, s² + c² - 1
        self.links: list[tuple[int, Poly]] = []  # other identities: cos 2x from cos x
        self.needs: list[Poly] = []  # not zero, or the lowering does not hold
        self.kinks: list[Poly] = []  # not zero, or a derivative's formula does not hold
        self.relied_on: list[Constraint] = []
        self.signs_used: list[Constraint] = []  # found to follow without a solver
        self.hypotheses_used: list[Logic] = []  # by z3, in what it found to follow
        self.written_integrals: list[Atom] = []  # they must converge, even where they cancel
        self.integers: set[int] = set()
        self.trusted: set[Method] = set()
        self.blind_spot = ""  # why a point of the ring may not be a real counterexample
        self.unanswered = False  # z3 ran out of work on whether something follows
        self.memo: dict[Hashable, Any] = {}
        self._one = self.context.constant(1)
        self.zero, self.one = self.constant(0), self.constant(1)

    def constant(self, value: int | Fraction | Rational) -> Quotient:
        if type(value) is Fraction:  # `isinstance` is slow on an abstract base class
            value = fmpq(value.numerator, value.denominator)
        return Quotient(self.context.constant(value), self._one)

    def whole(self, poly: Poly) -> Quotient:
        return Quotient(poly, self._one)

    def total(self, parts: Iterable[Quotient]) -> Quotient:
        return sum(parts, self.zero)

    def atom(
        self, kind: str, args: tuple[Quotient, ...], data: Hashable, show: Callable[[], Term]
    ) -> tuple[Atom, bool]:
        """The atom of this kind and these arguments, and whether it is new."""
        key = (kind, data, *[arg.key for arg in args]) if args else (kind, data)
        if known := self.by_key.get(key):
            return known, False
        index = len(self.atoms)
        if index + (kind == "cos") >= len(self._generators):  # its sine must fit too
            raise RingFull
        atom = Atom(index, kind, self.whole(generator(self._generators, index)), args, data, show)
        atom.inputs = frozenset((index,) if kind in FREE_KINDS else ())
        for arg in args:
            atom.inputs |= self.inputs(arg)
        self.atoms.append(atom)
        self.by_key[key] = atom
        return atom, True

    def bound_variable(self, name: str) -> Atom:
        """A new variable that nothing else mentions."""
        return self.atom("symbol", (), ("bound", len(self.atoms)), lambda: terms.sym(name))[0]

    @property
    def pi(self) -> Atom:
        atom, new = self.atom("pi", (), None, lambda: terms.PI)
        if new:
            self.set_sign(atom, POSITIVE)
        return atom

    def inputs_of(self, poly: Poly) -> frozenset[int]:
        atoms = self.atoms
        return frozenset([inner for index in degrees(poly) for inner in atoms[index].inputs])

    def inputs(self, value: Quotient) -> frozenset[int]:
        above = self.inputs_of(value.top)
        return above if value.bottom.is_one() else above | self.inputs_of(value.bottom)

    def reach(self, indices: Iterable[int]) -> list[Atom]:
        """These atoms and all that they are built from, in order of creation."""
        seen: set[int] = set()
        stack = list(indices)
        while stack:
            index = stack.pop()
            if index not in seen:
                seen.add(index)
                atom = self.atoms[index]
                stack += [inner for arg in atom.args for inner in arg.variables]
                if atom.kind in ("sin", "cos"):
                    stack.append(index + (1 if atom.kind == "cos" else -1))
        return [self.atoms[index] for index in sorted(seen)]

    def lone_atom(self, value: Quotient) -> Atom | None:
        """The atom that `value` is, if it is nothing more."""
        if len(value.top) == 1 and value.bottom.is_one() and value.top in self._generators:
            return self.atoms[self._generators.index(value.top)]
        return None

    def set_sign(self, atom: Atom, signs: int) -> None:
        self._own_signs[atom.index] = signs

    def require(self, value: Quotient, signs: int) -> None:
        """A written expression is defined only where `value` has one of these signs."""
        constant = value.rational
        if constant is None:
            self.assume(value.has_sign(signs))
        elif not sign_of(constant) & signs:
            raise GiveUp(Reason.UNDEFINED)

    def divide(self, top: Quotient, bottom: Quotient) -> Quotient:
        self.require(bottom, NONZERO)
        return top / bottom

    @contextmanager
    def domain(self) -> Iterator[Domain]:
        """Afterwards, the domain of what was lowered inside."""
        found, asked, relied_on = Domain([], []), len(self.known.asked), len(self.relied_on)
        yield found
        found.required.extend(self.known.asked[asked:])
        found.relied_on.extend(self.relied_on[relied_on:])

    def tidy_poly(self, poly: Poly) -> Poly:
        """Reduce the powers of roots and sines by their defining relations."""
        if not self.relations:
            return poly
        used = degrees(poly)
        for index in sorted(self.relations, reverse=True):
            order = self.atoms[index].data if self.atoms[index].kind == "root" else 2
            if used.get(index, 0) >= order:
                step = self._generators[index] ** order
                replacement = step - self.relations[index]
                high, poly = divmod(poly, step)
                factor = self._one
                while not high.is_zero():
                    self.budget.spend(0.05 + len(high) * len(factor) / TERMS_MULTIPLIED)
                    factor = factor * replacement
                    high, low = divmod(high, step)
                    poly = poly + low * factor
                used = degrees(poly)
        return poly

    def tidy(self, value: Quotient) -> Quotient:
        if not self.relations:
            return value
        top, bottom = self.tidy_poly(value.top), self.tidy_poly(value.bottom)
        return value if top is value.top and bottom is value.bottom else Quotient.of(top, bottom)

    def term_of_poly(self, poly: Poly) -> Term:
        summands = []
        for coefficient, monomial in sorted(sparse_terms(poly), key=lambda each: each[0] < 0):
            if coefficient.height_bits() > MAX_WRITTEN_BITS:
                raise GiveUp(Reason.LIMIT, f"numbers of {MAX_WRITTEN_BITS} bits in a message")
            size = Fraction(abs(int(coefficient.p)), int(coefficient.q))
            parts = [terms.number(size)] if size != 1 else []
            for index, exponent in monomial:
                base = self.atoms[index].show()
                parts.append(
                    terms.make(Op.POW, base, terms.number(exponent)) if exponent > 1 else base
                )
            summand = terms.joined(Op.MUL, parts)
            summands.append(terms.make(Op.NEG, summand) if coefficient < 0 else summand)
        return terms.joined(Op.ADD, summands)

    def term_of(self, value: Quotient) -> Term:
        top = self.term_of_poly(value.top)
        return (
            top if value.is_polynomial else terms.make(Op.DIV, top, self.term_of_poly(value.bottom))
        )
