"""One judgement from all the readings that remain. The usual one decides; another can only withhold."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import combinations
from typing import NamedTuple

from derive.kernel.budget import Budget
from derive.kernel.judgement import Judgement, undecided
from derive.kernel.reasons import OUT_OF_BUDGET, Reason
from derive.kernel.trusted.attempt import Rigour
from derive.kernel.trusted.cases import weakest
from derive.kernel.trusted.reductions.solver import Solver
from derive.locales.messages import has_wording
from derive.meaning.omissions import possible_omissions
from derive.notation.doubts import Doubt, Doubts
from derive.notation.errors import ReadError
from derive.notation.printing.plain import plain
from derive.terms.term import Term

Choices = frozenset[Doubt]
MOST_EVEN_DOUBTS = 3
# Under such a reading the formulas say nothing, so it is not the author's.
_SENSELESS = frozenset(
    {
        Reason.CONTRADICTORY,
        Reason.UNDEFINED,
        Reason.MISMATCH,
        Reason.GIVEN_UNITS,
        Reason.DIMENSIONS,
        Reason.UNIT_MISSING,
    }
)
_UNFINISHED = OUT_OF_BUDGET | {Reason.NO_PROOF, Reason.COARSE_ROUNDING, Reason.ROUNDED_INPUTS}


class Reading(NamedTuple):
    """The givens and then the claim, and the doubts met on the way to them."""

    formulas: Sequence[Term]
    doubts: Doubts


def judge(
    claim: Term,
    givens: Sequence[Term] = (),
    rigour: Rigour = Rigour.PLAIN,
    budget: Budget | None = None,
) -> Judgement:
    """Settle what the terms mean and decide. Under a script's rigour, what varies is as declared."""
    return judge_readings(
        lambda choices: Reading([*givens, claim], Doubts(choices)), rigour, budget
    )


def judge_readings(
    read: Callable[[Choices], Reading], rigour: Rigour = Rigour.PLAIN, budget: Budget | None = None
) -> Judgement:
    """`read` gives the formulas under some choices of the less usual reading."""
    solver, usual = Solver(rigour, budget or Budget()), read(frozenset())
    judgement = solver.judged(*usual)
    if judgement.refuted:
        usual.doubts.met |= possible_omissions(usual.formulas)
    for choices in _other_choices(usual.doubts, judgement):
        try:
            reading = read(choices)
        except ReadError:
            continue
        other = solver.judged(*reading)
        if _disagree(judgement, other):
            return undecided(Reason.TWO_READINGS, _both(usual, reading, choices))
        judgement = weakest([judgement, other]) if other.holds else judgement
    return judgement


def _other_choices(doubts: Doubts, judgement: Judgement) -> list[Choices]:
    if not doubts.met or not (judgement.holds or judgement.refuted):
        return []
    even = sorted(doubts.even)
    sizes = range(1, min(len(even), MOST_EVEN_DOUBTS) + 1)
    found = [frozenset(chosen) for size in sizes for chosen in combinations(even, size)]
    if judgement.refuted:
        found += [frozenset({doubt}) for doubt in sorted(doubts.met - doubts.even)]
        if Doubt.NAMING in doubts.met:
            found += [choices | {Doubt.NAMING} for choices in found]
        if Doubt.UNITS in doubts.met:  # P = 9.81 m, with m in kg
            found.append(frozenset({Doubt.UNITS, Doubt.COEFFICIENTS}))
    return found


def _disagree(usual: Judgement, other: Judgement) -> bool:
    if usual.refuted:
        return other.holds or other.reason in _UNFINISHED
    return not other.holds and other.reason not in _SENSELESS


def _both(usual: Reading, other: Reading, choices: Choices) -> str:
    """The two readings as formulas if that shows how they differ, else in words."""
    doubt = min(choices)
    if not has_wording(f"detail: {doubt}"):
        for first, second in reversed(list(zip(usual.formulas, other.formulas, strict=True))):
            if first != second:
                return side_by_side(first, second)
    return doubt


def side_by_side(first: Term, second: Term) -> str:
    return f"“{plain(first)}”, “{plain(second)}”"
