"""Reasons not to blame a step, though it does not follow."""

from __future__ import annotations

import re
from collections.abc import Sequence

from derive.document.attempts import Attempt
from derive.document.conventions import as_periodic
from derive.document.discourse import cues
from derive.document.discourse.links import Link
from derive.document.facts import Fact
from derive.document.letters import called_in
from derive.document.rules.rule import Accusation
from derive.kernel.reasons import Reason
from derive.terms.building import TRUE
from derive.terms.numerals import has_decimal, is_value, split_unit, written_value
from derive.terms.operators import INEQUALITIES, PRODUCTS, Op
from derive.terms.term import EULER, Term, fn, function_of, is_symbol, make, number, sym

_COUNTS = frozenset(map(sym, "nkNp"))
_ARBITRARY = frozenset(map(sym, "CK"))
_REFERS_BACK = re.compile(
    r"(?i)\W*(?:□\W*)*(?:but |mais |however,? )?(?:which|this|that|it|ce|c['’]|cela|a |an |une? |contradiction|absurd|impossible|is |est |has |n['’]|no |too |trop |ne |does)"
)


def excuse_for(link: Link, accusation: Accusation) -> Reason | None:
    """Why the step is left undecided."""
    return next((reason for reason, applies in _EXCUSES if applies(link, accusation)), None)


def _is_denied(link: Link, _: Accusation) -> bool:
    after = link.statement.words_after[:140]
    is_about_it = bool(_REFERS_BACK.match(after))
    return cues.denies(cues.last_sentence(link.statement.words)) or (
        is_about_it and cues.denies(after)
    )


def _is_modular(link: Link, accusation: Accusation) -> bool:
    """In another base, modulo a number, or with a remainder."""
    statement, left = link.statement, link.claim.args[0]
    if (
        link.symbols
        or statement.names_a_base
        or not cues.MODULAR.search(cues.last_sentence(statement.words) + statement.words_after[:80])
    ):
        return False
    if left.op is Op.DIV and cues.REMAINDER.match(statement.words_after):
        return accusation.attempt.model.accepts(make(Op.EQ, fn("floor", left), link.claim.args[1]))
    return True


def _is_an_estimate(link: Link, _: Accusation) -> bool:
    statement = link.statement
    if link.claim.op is Op.APPROX and cues.ESTIMATE.search(statement.words[-300:]):
        return True
    around = cues.last_sentence(statement.words) + statement.words_after[:40]
    return bool(link.symbols and cues.NEGLECT.search(around))


def _renames_a_constant(link: Link, accusation: Accusation) -> bool:
    """An arbitrary constant keeps its letter as it absorbs a factor, a sign or an exponential."""
    sums = (node for term in accusation.attempt.terms for node in term if node.op is Op.ADD)
    constants = {node.args[-1] for node in sums} & _ARBITRARY & link.symbols
    if EULER in link.claim and any(n.op is Op.MUL and constants & set(n.args) for n in link.claim):
        return True
    return accusation.repair is not None and accusation.repair.wrong in constants


def _is_nearly_right(link: Link, accusation: Accusation) -> bool:
    """Rounded intermediate values, or rounded coefficients, put a result out by a little."""
    claim, attempt = link.claim, accusation.attempt
    if claim.op not in (Op.EQ, Op.APPROX) or (ratio := attempt.model.ratio) is None:
        return False
    if accusation.misconception == "wrong unit":
        return False
    is_inexact = any(
        has_decimal(each) or each.has(Op.UNIT, Op.APPROX) for each in (claim, *attempt.terms)
    )
    may_hide_digits = (
        link.site.is_latex
        and has_decimal(claim.args[0])
        and claim.args[0].has(*PRODUCTS, Op.DIV, Op.POW)
    )
    is_plain = not (may_hide_digits or claim.has(Op.UNIT, Op.APPROX, Op.CONST, Op.FN, Op.ROOT))
    if is_inexact and is_plain and not (attempt.facts or link.symbols):
        return False  # the kernel's rule for numbers has the last word
    if is_inexact and (attempt.is_determined or not accusation.repair):
        return abs(ratio - 1) <= 0.03 or _is_coarsely_rounded(claim, ratio)
    is_irrational = claim.has(Op.ROOT, Op.CONST, Op.FN) and is_value(claim.args[1])
    return is_irrational and abs(ratio - 1) <= 0.01


def _is_coarsely_rounded(claim: Term, ratio: float) -> bool:
    """The zeros of 1300 may not be significant, and ≈ 10⁷ may be an order of magnitude."""
    digits = split_unit(claim.args[1])[0]
    if digits.op is Op.POW and claim.op is Op.APPROX:
        return is_value(digits) and 0.1 < ratio * ratio < 10
    if (
        digits.op is not Op.NUM
        or not digits.data.isdigit()
        or not (kept := digits.data.rstrip("0"))
    ):
        return False
    is_rounded = kept != digits.data and (
        len(kept) > 1 or claim.op is Op.APPROX
    )  # 20 m is just 20 m
    return is_rounded and len(kept) < 20 and abs(ratio - 1) * int(kept) <= 0.5


def _rounds_a_bound(link: Link, accusation: Accusation) -> bool:
    """n > 14.17, after n > ln 0.1/ln 0.85: it holds if the bound moves by its last digit."""
    left, right = link.claim.args[0], link.claim.args[-1]
    written = written_value(right) if link.claim.op in INEQUALITIES and has_decimal(right) else None
    if written is None or not accusation.attempt.facts:
        return False
    value, digit = written
    moved = (link.claim.with_args((left, number(value + way * digit))) for way in (1, -1))
    is_irregular = any(
        term.has(Op.FN, Op.ROOT, Op.CONST, Op.DIV) for term in accusation.attempt.terms
    )
    return is_irregular and any(accusation.attempt.of(each).judgement.holds for each in moved)


def _holds_in_its_domain(link: Link, accusation: Accusation) -> bool:
    """An inequality may rest on a bound that was set earlier, or on its unknown's being whole."""
    attempt, claim = accusation.attempt, link.claim
    if claim.op not in INEQUALITIES or accusation.judgement or len(link.symbols) != 1:
        return False
    left, right = claim.args
    if left in _COUNTS and right.data.isdigit() and claim.op in (Op.LE, Op.GE):
        strict, step = (Op.LT, 1) if claim.op is Op.LE else (Op.GT, -1)
        claim = make(strict, left, number(int(right.data) + step))
    domain = attempt.scope.domain_of(link)
    is_another = bool(domain) or claim != link.claim
    return is_another and Attempt(claim, [*attempt.facts, *domain], attempt.scope).judgement.holds


def _lists_another_family(link: Link, accusation: Accusation) -> bool:
    """x = π/6 + 2kπ, and on the next line x = 5π/6 + 2kπ."""
    lines = [link.claim, *(fact.term for fact in accusation.attempt.scope.previous)]
    is_alike = len(lines) == 2 and all(
        each.op is Op.EQ and each.args[0] == lines[0].args[0] for each in lines
    )
    return is_alike and all(as_periodic(each, [TRUE]) for each in lines)


def _reuses_a_letter(link: Link, accusation: Accusation) -> bool:
    """The letters are swapped, or the left side has stood for two things, as y does for two solutions."""
    left = link.claim.args[0]
    posed = [f for f in accusation.attempt.facts if f.term.args[0] == left and not f.is_derived]
    is_swapped = link.is_first and bool(cues.SWAP.search(link.statement.prose[-80:]))
    return is_swapped or (
        len(posed) > 1 and not link.site.is_latex and bool(link.statement.words.strip())
    )


def _may_carry_a_slip(link: Link, accusation: Accusation) -> bool:
    """A line may use a wrong result, such as v′, without naming it: it is not blamed a second time."""
    attempt = accusation.attempt
    slips = [
        f
        for f in attempt.scope.stated[-8:]
        if f.is_tainted and 0 < link.serial - f.serial <= 5 and f.part == link.part
    ]
    is_typed = not (link.site.is_latex and all(f.site and f.site.is_latex for f in slips))
    is_ignored = bool(attempt.facts) and not _is_a_plain_next_line(link, attempt)
    stems = {symbol.data.partition("_")[0] for symbol in attempt.symbols}
    is_related = any(s.data.partition("_")[0] in stems for fact in slips for s in fact.symbols)
    helpers = [function_of(fact.term.args[0]) for fact in slips if fact.term.args[0].has(Op.DERIV)]
    hides_one = any(each not in attempt.symbols for each in helpers)
    return is_typed and ((hides_one and link.is_first) or (is_ignored and is_related))


def _is_a_plain_next_line(link: Link, attempt: Attempt) -> bool:
    """It fails against the wrong line, or what came of it, and needs nothing else."""
    is_next = list(attempt.facts) == attempt.scope.previous and attempt.facts[0].is_tainted
    return is_next and link.symbols == attempt.symbols and not link.claim.has(Op.FN)


def _reworks_a_false_identity(link: Link, accusation: Accusation) -> bool:
    """The line before, with the same left side, is wrong and no longer among the facts."""
    scope = accusation.attempt.scope
    return link.is_first and any(
        fact.is_tainted and fact not in scope.stated and fact.term.args[0] == link.claim.args[0]
        for fact in scope.previous
    )


def _hides_a_fact(link: Link, accusation: Accusation) -> bool:
    """Notation that says more than the model is told."""
    claim, attempt = link.claim, accusation.attempt
    called = called_in(claim)
    is_also_a_factor = any(node.op is Op.MUL and called & set(node.args) for node in claim)
    functions = link.statement.reading.context.functions
    equates_functions = all(side.op is Op.SYM and side.data in functions for side in claim.args)
    has_partials = attempt.scope.habits.has_partials and _may_be_a_partial(link, attempt)
    may_end_early = any(
        node.op is Op.DERIV and node.has(Op.DIFFERENTIAL) for node in claim
    )  # d/dx f dx
    may_be_a_density = _is_a_quotient_of_sizes(claim.args[0], accusation)
    return (
        is_also_a_factor
        or may_be_a_density
        or may_end_early
        or equates_functions
        or has_partials
        or _solves_an_equation(claim, attempt.facts)
    )


def _may_be_a_partial(link: Link, attempt: Attempt) -> bool:
    """u_x may be ∂u/∂x."""
    labels = [symbol.data.partition("_")[2] for symbol in link.symbols]
    variables = [sym(label[0]) for label in labels if label.isalpha() and len(label) <= 2]
    return any(each in attempt.symbols for each in variables) and link.claim.has(
        Op.PARTIAL, Op.DERIV, Op.CALL
    )


def _is_a_quotient_of_sizes(side: Term, accusation: Accusation) -> bool:
    """A density such as dN/d(cos θ) counts both differentials as positive; d ln K/d(1/T) is a slope."""
    is_a_quotient = side.op is Op.DIV and all(each.op is Op.DIFFERENTIAL for each in side.args)
    if not is_a_quotient or accusation.repair is None or accusation.repair.kind != "sign":
        return False
    amount, measure = (each.args[0] for each in side.args)
    return is_symbol(amount) and not is_symbol(measure)


def _solves_an_equation(claim: Term, facts: Sequence[Fact]) -> bool:
    """The solution of a differential equation does not follow from it point by point."""
    sought = function_of(claim.args[0])
    rates = (node for fact in facts for node in fact.term if node.op is Op.DERIV)
    is_explicit = any(fact.subject == sought and fact.term.args[1].args for fact in facts)
    return not (claim.has(Op.DERIV) or is_explicit) and any(
        function_of(each) == sought for each in rates
    )


_EXCUSES = (
    (Reason.DENIED, _is_denied),
    (Reason.DENIED, _is_modular),
    (Reason.NEARLY_RIGHT, _is_nearly_right),
    (Reason.ESTIMATE, _is_an_estimate),
    (Reason.CONSTANT_RENAMED, _renames_a_constant),
    (Reason.MAY_CARRY_A_SLIP, _may_carry_a_slip),
    (Reason.MAY_CARRY_A_SLIP, _reworks_a_false_identity),
    (Reason.NEARLY_RIGHT, _rounds_a_bound),
    (Reason.NO_PROOF, _holds_in_its_domain),
    (Reason.NO_PROOF, _lists_another_family),
    (Reason.NO_PROOF, _reuses_a_letter),
    (Reason.NO_PROOF, _hides_a_fact),
)
