"""What the names of a scope stand for, and what a formula gives away about them."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import Enum, auto
from typing import NamedTuple

from derive.notation.doubts import Doubt, Doubts
from derive.notation.lexing.macros import Macros
from derive.terms.term import Term


@dataclass(frozen=True)
class Context:
    """The parser obeys it; `meaning.names` settles it."""

    macros: Macros = field(default_factory=dict)
    french: bool | None = None  # decides what a comma between digits is
    functions: Mapping[str, tuple[str, ...]] = field(default_factory=dict)  # name → variables
    presumed: frozenset[str] = (
        frozenset()
    )  # the functions that may yet be factors, as g in g(a - b)
    variables: frozenset[str] = frozenset()  # the symbols that occur with no bracket after them
    quantities: frozenset[str] = frozenset()  # the letters that occur where no unit could
    words: frozenset[str] = frozenset()  # runs of letters that are one name, such as vy
    derived: frozenset[str] = frozenset()  # the symbols whose prime is a derivative
    prime_variable: str = "x"
    prime_variables: Mapping[str, str] = field(
        default_factory=dict
    )  # where a formula shows another
    short_subscripts: frozenset[str] = frozenset()  # runs of which one letter is the subscript
    integration_variable: str = ""
    imaginary: frozenset[str] = frozenset()
    conjugates: bool = False  # a bar or a star is the complex conjugate
    euler: bool = False  # a lone e is Euler's number
    final_units: frozenset[str] = frozenset()  # units wherever a typed value ends on them
    differentials: bool = False  # a plain d before a symbol is a differential
    decimal_log: bool | None = None  # whether log has base 10, if the scope shows it
    units: bool = False  # units are in use, so 3 h is three hours
    fractions: bool = False  # decimals are compared with fractions, so 0.1(6) repeats
    points: bool = False  # AB is a length, not a product
    ijk: bool = False  # the vectors i, j and k are the basis
    set_builders: bool = False  # {x ∈ D : P} = S is read
    choices: frozenset[Doubt] = frozenset()  # to read the less usual way


class Clue(Enum):
    STAR = auto()  # products are written with *
    EXPONENTIAL = auto()
    LN = auto()
    PRIME_OF_A_BRACKET = auto()
    LONE_D = auto()  # a d that cannot be a differential
    OPERATOR_D = auto()  # one that must be
    UNIT = auto()  # one in upright type
    IJK = auto()
    POINTS = auto()  # a vector is named by two of them


class Application(NamedTuple):
    """A letter before a bracket."""

    name: str
    arguments: tuple[Term, ...]
    powered: bool  # an exponent follows
    after_a_letter: bool


@dataclass
class Hints:
    """Gathered while reading; the context is inferred from them."""

    applied: list[Application] = field(default_factory=list)
    variables: set[str] = field(default_factory=set)
    quantities: set[str] = field(default_factory=set)
    primes: dict[str, int] = field(default_factory=dict)
    ordinals: set[str] = field(default_factory=set)  # the y of y^{(4)}
    runs: set[str] = field(default_factory=set)  # runs of letters that may be one name
    subscripts: set[str] = field(default_factory=set)  # unbraced runs after _
    capitals: set[str] = field(default_factory=set)  # every run that holds one
    subjects: set[str] = field(default_factory=set)  # runs of letters that make a left side
    lone_letters: set[str] = field(default_factory=set)
    in_exponent: set[str] = field(default_factory=set)  # i and j, when in a power of e
    indexes: set[str] = field(default_factory=set)  # of sums and products
    barred: set[str] = field(default_factory=set)  # the names under a bar or a star
    after_d: set[str] = field(default_factory=set)  # what follows a plain d at once
    after_spaced_d: set[str] = field(default_factory=set)
    italic_units: set[tuple[str, ...]] = field(default_factory=set)
    integration_variable: str = ""
    clues: set[Clue] = field(default_factory=set)
    doubts: Doubts = field(default_factory=Doubts)
