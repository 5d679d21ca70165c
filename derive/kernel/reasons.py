"""Why a step has its status. Each value is also the key of its wording in the catalogue."""

from __future__ import annotations

from enum import StrEnum


class Reason(StrEnum):
    # Holds
    PROVED = "proved"
    ROUNDED = "rounded"
    CONDITIONAL = "conditional"
    SERIES = "series"
    CONDITIONAL_SERIES = "conditional series"
    AFTER_CORRECTION = "after correction"
    UP_TO_A_CONSTANT = "up to a constant"
    GAINS_SOLUTIONS = "gains solutions"

    # Refuted
    COUNTEREXAMPLE = "counterexample"
    NO_SOLUTION_BEFORE = "no solution before"
    LOST_SOLUTION = "lost solution"
    OTHER_VALUE = "other value"
    DIMENSIONS = "dimensions"
    REMAINDER = "remainder"
    SERIES_DIFFERS = "series differs"

    # Undecided, by the kernel
    UNSUPPORTED = "unsupported"
    LIMIT = "limit"
    TIME = "time"
    UNDEFINED = "undefined"
    DIVERGES = "diverges"
    SIDES = "sides"
    INTEGRAND = "integrand"
    MISMATCH = "mismatch"
    CONTRADICTORY = "contradictory"
    NO_WITNESS = "no witness"
    NO_PROOF = "no proof"
    BLIND = "blind"
    GIVEN_UNITS = "given units"
    UNIT_MISSING = "unit missing"
    TWO_READINGS = "two readings"
    COARSE_ROUNDING = "coarse rounding"
    ROUNDED_INPUTS = "rounded inputs"
    ROUGHLY = "roughly"
    VETOED = "vetoed"
    BUG = "bug"

    # Scripts
    LAW = "law"
    DEFINITION = "definition"
    ASSUMPTION = "assumption"
    DATA = "data"
    THEOREM = "theorem"
    INHERITED = "inherited"
    RESTS_ON_UNPROVED = "rests on unproved"
    INCOMPATIBLE = "incompatible"
    ONE_INSTANT = "one instant"
    ONLY_ROUNDED = "only rounded"
    ONLY_APPROXIMATE = "only approximate"
    SIGNED_CONSTANT = "signed constant"
    MAY_VARY = "may vary"
    NOT_CITED = "not cited"
    UNMET = "unmet"
    UNDEFINED_VALUE = "undefined value"

    # Documents
    UNREADABLE = "unreadable"
    PREMISE = "premise"
    NEW_SYMBOL = "new symbol"
    IGNORED = "ignored"
    APPROXIMATION = "approximation"
    ESTIMATE = "estimate"
    MISSING_FACT = "missing fact"
    OVERTURNED = "overturned"
    CONSTANT_RENAMED = "constant renamed"
    DENIED = "denied"
    DOUBTFUL = "doubtful"
    INHOMOGENEOUS = "inhomogeneous"
    MAY_CARRY_A_SLIP = "may carry a slip"
    SUSPECT = "suspect"
    CARRIES_A_SLIP = "carries a slip"
    AMBIGUOUS = "ambiguous"
    NEARLY_RIGHT = "nearly right"
    OWN_PREMISE = "own premise"
    GOAL_ASSUMED = "goal assumed"


OUT_OF_BUDGET = frozenset({Reason.LIMIT, Reason.TIME})
