"""A result is wrong in its unit, since a datum was not converted or the unit is of another quantity."""

from __future__ import annotations

from collections.abc import Sequence

from derive.document.attempts import Attempt
from derive.document.conventions import DEGREES, has_a_unit, without_units
from derive.document.facts import Fact
from derive.document.inquiry import Inquiry
from derive.document.model.model import Truth
from derive.document.repair.own_notation import with_slashes
from derive.document.rules.rule import Accusation, Rule, Tier
from derive.kernel.reasons import Reason
from derive.notation.printing.plain import plain
from derive.terms.building import summands, unsigned
from derive.terms.numerals import is_value, split_unit
from derive.terms.operators import Op
from derive.terms.term import Term, free_symbols, is_symbol, make


def weigh(inquiry: Inquiry) -> Accusation | None:
    link, whole = inquiry.link, inquiry.link.whole
    if whole.op not in (Op.EQ, Op.APPROX) or not is_value(whole.args[1]) or not free_symbols(whole):
        return None
    loose = [f for f in inquiry.scope.stated[-4:] if f.term.args[0] == whole.args[0]][-1:]
    loose = [fact for fact in loose if fact.is_loose and not fact.is_tainted]
    sources = _premises(loose if not link.is_first or loose == inquiry.previous else [])
    sources = [_with_its_unit(fact, inquiry.scope.stated) for fact in sources]
    unconverted = [fact for fact in sources if _is_a_datum(fact) and _needs_converting(fact.term)]
    attempt = Attempt(whole, sources, inquiry.scope)
    if _has_the_wrong_unit(attempt):
        return Accusation(attempt, misconception="wrong unit")
    if not unconverted or attempt.truth is not Truth.FALSE or not attempt.is_determined:
        return None
    if not has_a_unit(whole) and any(
        each.seems_true for each in attempt.other_readings() if not _has_an_angle(unconverted)
    ):
        return None
    culprits = [fact for fact in unconverted if _explains(attempt, fact)] or unconverted
    name = "degrees for radians" if _has_an_angle(culprits[:1]) else "unit not converted"
    hint = with_slashes(", ".join(plain(fact.term) for fact in culprits))
    first = _first_loose(loose[-1])
    substitution = first if first.line != link.line else None
    return Accusation(attempt, premise=substitution, misconception=name, hint=hint)


def _has_the_wrong_unit(attempt: Attempt) -> bool:
    """The data all have units, and the formulas hold no number that could hide one."""
    data = [fact.term for fact in attempt.facts if fact.is_value]
    formulas = [fact.term for fact in attempt.facts if not fact.is_value]
    are_laws = bool(formulas) and all(map(_has_no_coefficient, formulas))
    if not (are_laws and data and all(map(has_a_unit, (attempt.claim, *data)))):
        return False
    return attempt.judgement.refuted and attempt.judgement.reason is Reason.DIMENSIONS


def _has_no_coefficient(formula: Term) -> bool:
    """Other than those that geometry and calculus bring; and each term has several letters."""
    numbers = {node.data for node in formula if node.op is Op.NUM}
    terms = (each for side in formula.args for each in summands(side))
    return numbers <= set("1234") | {"0.5"} and all(
        is_symbol(unsigned(each)) or len(free_symbols(each)) > 1 or each.op is Op.POW
        for each in terms
    )


def _first_loose(fact: Fact) -> Fact:
    return next((_first_loose(each) for each in fact.grounds if _is_bare(each)), fact)


def _is_bare(fact: Fact) -> bool:
    """Whether it leaves units out. A result with its unit has been checked in its turn."""
    result = fact.term.args[-1]
    return fact.is_loose and not (is_value(result) and has_a_unit(result))


def _premises(facts: Sequence[Fact]) -> list[Fact]:
    found = (
        each for fact in facts for each in (_premises(fact.grounds) if _is_bare(fact) else [fact])
    )
    return [fact for fact in dict.fromkeys(found) if fact.is_equation]


def _with_its_unit(datum: Fact, facts: Sequence[Fact]) -> Fact:
    """In M = 6 × 12 + 12 = 84 g/mol, the unit comes at the end of the chain."""
    later = (f for f in facts if f.serial == datum.serial and f.subject == datum.subject)
    return next((f for f in later if datum.is_value and has_a_unit(f.term)), datum)


def _is_a_datum(fact: Fact) -> bool:
    return fact.is_value and not fact.term.has(Op.FN)


def _needs_converting(datum: Term) -> bool:
    return without_units(datum, True) != without_units(datum, False) or _is_in_degrees(datum)


def _is_in_degrees(datum: Term) -> bool:
    return any(node.op is Op.UNIT and node.data in DEGREES for node in datum)


def _has_an_angle(data: Sequence[Fact]) -> bool:
    return any(_is_in_degrees(fact.term) for fact in data)


def _explains(attempt: Attempt, datum: Fact) -> bool:
    """Whether the result is what the datum's bare number gives."""
    symbol, value = datum.term.args
    bare = make(Op.EQ, symbol, split_unit(value)[0])
    terms = [bare if term == datum.term else term for term in attempt.terms]
    return Attempt(attempt.claim, attempt.facts, attempt.scope, terms).seems_true


RULE = Rule(
    "conversion",
    Tier.ERROR,
    weigh,
    flags=("d = 3 km\nt = 120 s\nv = d/t = 3/120 = 0.025 m/s",),
    spares=("d = 3 km\nt = 120 s\nv = d/t = 3/120 = 0.025 km/s",),
    precision=(11, 12),
)
