"""The places where notation can be read in two ways.

Each has a usual reading, fixed before anything is judged. The other one can only withhold a verdict:
a refutation always, and a proof too if the doubt is even.
"""

from __future__ import annotations

from dataclasses import dataclass, field
from enum import StrEnum


class Doubt(StrEnum):
    # Where a construction ends
    HALF = "half"  # 1/2x
    HALF_ROOT = "half root"  # 1/2√x
    SLASH = "slash"  # b/2m
    SPACED_SLASH = "spaced slash"  # a/b c
    HALF_ANGLE = "half angle"  # cos θ/2
    ARGUMENT = "argument"  # cos θ r, √2x
    LOG_OF_A_POWER = "log of a power"  # ln(x)²
    ROOT_OF_A_POWER = "root of a power"  # √x²
    REACH = "reach"  # d/dx x² + x
    EXPONENT = "exponent"  # 2^10 in LaTeX

    # What a spelling stands for
    MIXED = "mixed"  # 2\frac12
    REPEATING = "repeating"  # 0.1(6)
    SCIENTIFIC = "scientific"  # 3e+1
    LOG = "log"  # natural or decimal
    BINARY_LOG = "binary log"
    ARCCOT = "arccot"  # its value for a negative number
    ITERATE = "iterate"  # f²(x), fg(x)
    TIMES = "times"  # R x I
    FLOOR = "floor"  # [x]
    ALTERNATIVES = "alternatives"  # x = a and x = -a
    CONDITION = "condition"  # A ⇔ B, x > 0
    TWO_CLAIMS = "two claims"  # A ⇒ B, C ⇒ D
    WITHOUT_ZERO = "without zero"  # ℕ and ℝ⁺

    # What a letter is
    CALL = "call"  # x(1 + e) as a value of x
    FACTOR = "factor"  # a(b) as a product
    PRIMES = "primes"  # x″ as a derivative or a label
    VARIABLE = "variable"  # that of [x²y]₀¹, or of (p²)′
    POINTS = "points"  # AB
    SUBSCRIPT = "subscript"  # k_BT
    BINOMIAL = "binomial"  # Cₙ²
    WORDS = "words"  # Ne
    EULER = "euler"
    IMAGINARY = "imaginary"
    COMPLEX = "complex"  # the z of |z|
    WHOLE = "whole"  # the n of (-1)ⁿ and of sin nπ
    CONJUGATE = "conjugate"  # z̄
    DIFFERENTIAL = "differential"  # dx
    DIFFERENTIAL_OF_A_FUNCTION = "differential of a function"  # d cos θ
    INCREMENT = "increment"  # δt
    UNITS = "units"  # 2 m
    COORDINATES = "coordinates"  # r and θ as cylindrical or as spherical

    # What a quantity measures
    DEGREES = "degrees"  # sin 30
    ACUTE = "acute"  # an angle that is known by its sine
    PERCENT = "percent"  # 0.25 × 100 = 25 %
    COEFFICIENTS = "coefficients"  # the 4.9 of h = 4.9 t² has a unit
    CONVERSION = "conversion"  # the 3.6 of 72 km/h / 3.6 has one too
    YEAR = "year"  # of 365 days, or of 365.25
    ARE = "are"  # a, as a year or as 100 m²
    TURNS = "turns"
    HERTZ = "hertz"
    CELSIUS = "celsius"
    LENGTH = "length"  # v beside the vector v

    # What varies, and where a given holds
    VARIATION = "variation"
    CONSTRAINT = "constraint"  # x + y = 10 beside A = xy
    IDENTITY = "identity"
    APPROACH = "approach"  # O(x²) at zero or at infinity
    NAMING = "naming"  # the claim Q = 2 mAh = 7.2 C


@dataclass
class Doubts:
    """Those met in one reading, and the choices that make that reading."""

    choices: frozenset[Doubt] = frozenset()  # to read the less usual way
    met: set[Doubt] = field(default_factory=set)
    even: set[Doubt] = field(default_factory=set)  # of those, the ones with no likelier reading

    def other_reading(self, doubt: Doubt, even: bool = False) -> bool:
        """Note the doubt, and say whether to take the less usual reading."""
        self.note(doubt, even)
        return doubt in self.choices

    def note(self, doubt: Doubt, even: bool = False) -> None:
        self.met.add(doubt)
        if even:
            self.even.add(doubt)
