"""What the surrounding text says about notation, and what a formula gives away about it."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field

from derive.notation.lexing.macros import Macros
from derive.terms.term import Term


@dataclass(frozen=True)
class Context:
    macros: Macros = field(default_factory=dict)
    french: bool | None = None  # decides what a comma between digits is
    functions: Mapping[str, tuple[str, ...]] = field(default_factory=dict)  # name → variables
    variables: frozenset[str] = frozenset()  # the symbols that occur with no bracket after them
    words: frozenset[str] = frozenset()  # runs of letters that are one name, such as vy
    derived: frozenset[str] = frozenset()  # the symbols whose prime is a derivative
    prime_variable: str = "x"
    integration_variable: str = ""
    imaginary: frozenset[str] = frozenset()
    euler: bool = False  # a lone e is Euler's number
    differentials: bool = False  # a plain d before a symbol is a differential
    units: bool = False  # units are in use, so 3 h is three hours
    points: bool = False  # AB is a length, not a product
    ijk: bool = False  # the vectors i, j and k are the basis
    choices: frozenset[str] = frozenset()  # the ambiguities to read the less usual way


@dataclass
class Hints:
    """Gathered while reading; the context is inferred from them."""

    applied: list[tuple[str, tuple[Term, ...], bool]] = field(
        default_factory=list
    )  # name, arguments, powered
    variables: set[str] = field(default_factory=set)
    primes: dict[str, int] = field(default_factory=dict)
    runs: set[str] = field(default_factory=set)  # runs of letters that stand alone as a left side
    lone_letters: set[str] = field(default_factory=set)
    in_exponent: set[str] = field(default_factory=set)  # i and j, when in a power of e
    integration_variable: str = ""
    features: set[str] = field(default_factory=set)  # star, exponential, prime of a bracket, ...
    ambiguities: set[str] = field(default_factory=set)


# Ambiguities with no usual reading: a step is right if it holds under either.
EVEN = frozenset({"half", "log", "mixed", "euler", "half angle"})
