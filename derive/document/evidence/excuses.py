"""Reasons not to blame a step, though it does not follow."""

from __future__ import annotations

from fractions import Fraction

from derive.document import cues
from derive.document.facts import Fact
from derive.document.link import Accusation, Link
from derive.document.trial import Outcome, Trial
from derive.document.variation import is_arbitrary
from derive.kernel.reasons import Reason
from derive.meaning.numbers import read_back
from derive.terms.numerals import has_decimal, is_value, split_unit
from derive.terms.operators import Op
from derive.terms.term import EULER, Term, function_of, sym


def excuse_for(link: Link, accusation: Accusation) -> Reason | None:
    """Why the step is left undecided."""
    if _is_denied(link):
        return Reason.DENIED
    if _is_nearly_right(link, accusation.outcome):
        return Reason.NEARLY_RIGHT
    if link.claim.op == Op.APPROX and cues.ESTIMATE.search(link.statement.words[-300:]):
        return Reason.ESTIMATE
    around = cues.last_sentence(link.statement.words) + link.statement.words_after[:40]
    if link.symbols and cues.NEGLECT.search(around):
        return Reason.ESTIMATE
    return Reason.CONSTANT_RENAMED if _renames_a_constant(link, accusation) else None


def _renames_a_constant(link: Link, accusation: Accusation) -> bool:
    """An arbitrary constant keeps its letter as it absorbs a factor, a sign or an exponential."""
    sums = (node for fact in accusation.outcome.facts for node in fact.term if node.op == Op.ADD)
    constants = {node.args[-1] for node in sums if is_arbitrary(node.args[-1])} & link.symbols
    if EULER in link.claim and any(n.op == Op.MUL and constants & set(n.args) for n in link.claim):
        return True
    repair = accusation.repair
    return repair is not None and repair.wrong in constants


def _is_denied(link: Link) -> bool:
    statement = link.statement
    after = statement.words_after[:110]
    if not link.symbols and cues.MODULAR.search(statement.words[-300:] + after[:80]):
        return True
    return cues.denies(cues.last_sentence(statement.words)) or cues.denies(after)


def _is_nearly_right(link: Link, outcome: Outcome) -> bool:
    """Rounded intermediate values, or rounded coefficients, put a result out by a little."""
    terms = [link.claim, *(fact.term for fact in outcome.facts)]
    inexact = link.claim.op == Op.APPROX or any(
        has_decimal(term) or term.has(Op.UNIT) for term in terms
    )
    irrational = link.claim.has(Op.ROOT, Op.CONST, Op.FN) and is_value(link.claim.args[-1])
    if (
        link.claim.op not in (Op.EQ, Op.APPROX)
        or not (inexact or irrational)
        or len(outcome.judgement.sides) != 2
    ):
        return False
    left, right = map(read_back, outcome.judgement.sides)
    if left is None or right is None:
        return False
    if inexact and right and _is_coarsely_rounded(link.claim, left / right):
        return True
    return abs(left - right) <= abs(right) * Fraction(3 if inexact else 1, 100)


def _is_coarsely_rounded(claim: Term, ratio: Fraction) -> bool:
    """The zeros of 1300 may not be significant, and ≈ 10⁷ may be an order of magnitude."""
    digits = split_unit(claim.args[1])[0]
    if digits.op == Op.POW and claim.op == Op.APPROX:
        return is_value(digits) and Fraction(1, 10) < ratio**2 < 10
    if digits.op != Op.NUM or not digits.data.isdigit() or not (kept := digits.data.rstrip("0")):
        return False
    rounded = kept != digits.data and (len(kept) > 1 or claim.op == Op.APPROX)  # 20 m is just 20 m
    return rounded and abs(ratio - 1) * int(kept) <= Fraction(1, 2)


def hides_a_fact(link: Link, equations: list[Fact], trial: Trial) -> bool:
    """Notation that says more than the kernel is told."""
    claim = link.claim
    if trial.variation.has_partials:  # u_x may then be ∂u/∂x
        names = (symbol.data.partition("_") for symbol in link.symbols)
        known = [(stem, label) for stem, _, label in names if label.isalpha() and len(label) <= 2]
        if any(
            trial.facts.knows(sym(label[0])) or sym(label[0]) in link.symbols for _, label in known
        ):
            if (
                not all(node.op != Op.PARTIAL or len(node.args) > 2 for node in claim)
                or len(known) > 1
            ):
                return True
    called = {function_of(node) for node in claim if node.op == Op.CALL}
    if any(node.op == Op.MUL and called & set(node.args) for node in claim):
        return True  # one letter read as a function and as a factor
    functions = link.statement.reading.context.functions
    if all(side.op == Op.SYM and side.data in functions for side in claim.args):
        return True  # f = g equates two functions, not their values at some variables
    defined = {fact.subject for fact in trial.facts.stated}
    if any(node.op == Op.CALL and function_of(node) not in defined for node in claim.args[-1]):
        return True  # a function about which nothing is said
    # The solution of a differential equation does not follow from it point by point.
    sought = function_of(claim.args[0])
    solved = (node for fact in equations for node in fact.term if node.op in (Op.DERIV, Op.CALL))
    explicit = any(fact.subject == sought for fact in equations)
    return (
        not claim.has(Op.DERIV)
        and not explicit
        and any(function_of(node) == sought for node in solved)
    )
