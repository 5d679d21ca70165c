"""The formulas and the data before it give another value."""

from __future__ import annotations

from derive.document.attempts import Attempt
from derive.document.conventions import has_a_unit
from derive.document.discourse import cues
from derive.document.discourse.cues import Cue
from derive.document.discourse.links import Link, Position, Role
from derive.document.facts import Fact
from derive.document.inquiry import Inquiry
from derive.document.rules.rule import Accusation, Rule, Tier
from derive.document.temperatures import needs_kelvins
from derive.notation.printing.plain import plain
from derive.terms.numerals import has_decimal, is_value
from derive.terms.operators import Op
from derive.terms.term import free_symbols, is_symbol

NEAR, FAR = 4, 10  # in statements


def weigh(inquiry: Inquiry) -> Accusation | None:
    link = inquiry.link
    if link.claim.op not in (Op.EQ, Op.APPROX) or not link.symbols or link.follows_a_gap:
        return None
    if link.cue in (Cue.PREMISE, Cue.CONDITION) and (
        link.is_first or is_symbol(link.claim.args[0])
    ):
        return _at_a_point(inquiry)
    tried = inquiry.informed if link.site.is_latex else inquiry.against_facts
    attempt = next((each for each in tried if each.is_determined), None)
    if attempt is None or _is_a_new_datum(link, attempt):
        return None
    is_being_solved = attempt.symbols == link.symbols and len(link.symbols) == 1
    is_checked = (
        link.cue in (Cue.CONSEQUENCE, Cue.ARROW)
        and all(f.is_value for f in attempt.facts)
        and link.claim.args[0].op is Op.FN
    )
    if (
        is_being_solved
        and link.is_first
        and not is_checked
        and not link.claim.has(Op.UNIT, Op.CALL)
    ):
        return None
    is_measured = link.claim.op is Op.APPROX or has_a_unit(link.claim)
    applies = _is_applied if is_measured else _is_substituted
    if not applies(inquiry, attempt):
        return None
    return _left_in_celsius(attempt) or Accusation(
        attempt, None if is_value(link.claim.args[1]) else inquiry.repair(attempt)
    )


def _left_in_celsius(attempt: Attempt) -> Accusation | None:
    written = [fact.term for fact in attempt.facts]
    hint = ", ".join(plain(each) for each in written if needs_kelvins(each, written))
    as_written = Attempt(attempt.claim, attempt.facts, attempt.scope, written)
    if not hint or not any(each.seems_true for each in (as_written, *as_written.other_readings())):
        return None
    return Accusation(attempt, misconception="unit not converted", hint=hint)


def _at_a_point(inquiry: Inquiry) -> Accusation | None:
    """When x = 3, y = 27 - 36 + 2."""
    link = inquiry.link
    for attempt in (
        inquiry.informed if link.statement.connective == "comma" and link.next_side else ()
    ):
        subjects = [fact.subject for fact in attempt.facts if fact not in inquiry.scope.previous]
        if (
            subjects == [link.claim.args[0]]
            and len(attempt.facts) == 2
            and attempt.is_determined
            and inquiry.is_local(attempt)
        ):
            return Accusation(attempt, inquiry.repair(attempt))
    return None


def _changes_unit(link: Link, datum: Fact) -> bool:
    units = [{node for node in term if node.op is Op.UNIT} for term in (link.claim, datum.term)]
    return not link.site.is_latex and all(units) and units[0] != units[1]


def _is_a_new_datum(link: Link, attempt: Attempt) -> bool:
    restated = any(
        f.term.args[0] == link.claim.args[0] and is_value(f.term.args[1]) for f in attempt.facts
    )
    is_converted = link.is_unbroken and all(
        ((f.is_derived or _changes_unit(link, f)) and link.serial - f.serial == 1)
        or (_changes_unit(link, f) and not f.is_confirmed and link.serial - f.serial <= NEAR)
        for f in attempt.facts
    )
    return restated and link.is_first and link.cue is not Cue.ARROW and not is_converted


def _is_applied(inquiry: Inquiry, attempt: Attempt) -> bool:
    """A numerical application, with units or with ≈."""
    link, is_local = inquiry.link, inquiry.is_local(attempt)
    stands_out = link.claim.op is Op.APPROX or link.statement.new_sentence
    if link.role is not Role.CLAIMED and not (is_local and stands_out):
        return False
    if len({fact.part for fact in attempt.facts if fact.is_value and not fact.is_standing}) > 1:
        return False  # the data of two problems
    if any(
        not (f.is_value or f.is_standing) and link.serial - f.serial > FAR and f.part != link.part
        for f in attempt.facts
    ):
        return False
    given = {fact.subject for fact in attempt.facts}
    is_forwards = all(fact.symbols <= given | link.symbols for fact in attempt.facts)
    return is_forwards and (
        link.symbols <= given or (is_local and link.position is not Position.INNER)
    )


def _is_substituted(inquiry: Inquiry, attempt: Attempt) -> bool:
    """Whole numbers are cases as often as they are data: only a plain substitution is blamed."""
    link = inquiry.link
    is_next = not link.site.is_latex and any(f in attempt.facts for f in inquiry.previous)
    is_recent = inquiry.is_local(attempt) and inquiry.distance(attempt) <= (
        FAR if is_next else NEAR
    )
    may_use_the_figure = link.statement.reading.context.points and not is_next
    is_meant = link.role is Role.CLAIMED or _eliminates(link, attempt)
    if not (is_meant and is_recent) or may_use_the_figure:
        return False
    are_formulas = all(
        fact.subject and (not fact.is_conditional or link.serial - fact.serial == 1)
        for fact in attempt.facts
    )
    is_plain = are_formulas or link.cue in (Cue.RUN, Cue.ARROW) or has_decimal(link.claim)
    is_lone = (
        not link.is_first
        or link.claim.args[0].op in (Op.SYM, Op.CALL, Op.FN, Op.POW)
        or link.cue is Cue.ARROW
    )
    if _writes_out_the_values(link, attempt):
        return True
    # In a system of linear equations there are no cases.
    own = [fact for fact in inquiry.scope.stated if link.serial - fact.serial <= NEAR]
    has_cases = any(
        f.is_conditional
        or (
            f.term.has(Op.POW, Op.OR, Op.CALL, Op.FN, Op.ROOT)
            and not (f.is_value and f.term.has(Op.UNIT))
        )
        for f in own
    )
    return (is_plain and is_lone and link.is_unbroken) or not (
        has_cases or link.claim.has(Op.POW, Op.CALL)
    )


def _eliminates(link: Link, attempt: Attempt) -> bool:
    """After a typed system, a line in fewer unknowns is its solving, whatever the words say."""
    is_a_system = len(attempt.facts) > 1 and not any(fact.subject for fact in attempt.facts)
    is_new = link.role is Role.POSED or cues.NEW_PROBLEM.search(link.statement.words)
    return is_a_system and link.symbols < attempt.symbols and not (is_new or link.site.is_latex)


def _writes_out_the_values(link: Link, attempt: Attempt) -> bool:
    """b² - 4ac = 9 - 40, typed just after the values of a, b and c."""
    right = link.claim.args[1]
    is_a_calculation = not (is_value(right) or free_symbols(right) or link.site.is_latex)
    return is_a_calculation and link.is_unbroken and all(fact.is_value for fact in attempt.facts)


RULE = Rule(
    "data",
    Tier.ERROR,
    weigh,
    flags=("U = R*I\nR = 20 Ω, I = 3 A\nU = 6 V",),
    spares=("Let m = 2 kg. Now take m = 3 kg.",),
    precision=(18, 18),
)
