"""What entries cannot say: matrices of any size, and their nth powers."""

from __future__ import annotations

from collections.abc import Mapping
from functools import partial

from derive.kernel.judgement import Judgement, undecided
from derive.kernel.reasons import Reason
from derive.kernel.trusted.cases import weakest
from derive.kernel.trusted.reductions.goal import IGNORED, Goal, at_point, is_void, without_refuting
from derive.kernel.trusted.reductions.words import Words
from derive.meaning.matrices.letters import Letters, shows_matrices
from derive.meaning.sequences import offset
from derive.notation.printing.plain import plain
from derive.terms.building import TRUE, all_of, equation, total
from derive.terms.operators import INEQUALITIES, Op
from derive.terms.sorts import Undecidable
from derive.terms.term import (
    ONE,
    TWO,
    ZERO,
    Term,
    conjuncts,
    free_symbols,
    is_symbol,
    make,
    number,
    sym,
)

_SIZE = sym("n")


def about_matrices(goal: Goal) -> Judgement | None:
    if not shows_matrices(goal.relations):
        return None
    letters = Letters([*goal.parts, goal.claim])
    exponents = [
        n.args[1]
        for n in goal.claim
        if n.op is Op.POW and letters.is_matrix(n.args[0]) and not letters.transposes(n)
    ]
    if counters := free_symbols(total(exponents)):
        return _by_induction(goal, letters, next(iter(counters)))
    sizes = {part.args[1] for part in goal.parts if part.op is Op.SQUARE}
    marks = (each.data.partition("_")[2] for each in letters.identities)
    is_declared = bool(sizes)
    sizes |= {number(int(mark)) if mark.isdigit() else sym(mark) for mark in marks if mark}
    if letters.is_explicit or len(sizes) > 1 or not letters.found - letters.identities:
        return None
    size = sizes.pop() if sizes else _SIZE
    if not is_symbol(size):
        # An equation might keep a matrix from being invertible, which words would not see.
        found = (
            None if any(part.op is Op.EQ for part in goal.parts) else _as_words(goal, letters, size)
        )
        if found and found.holds:
            return found
        return None if is_declared else _at_one_size(goal, letters, size, size)
    small = _at_one_size(goal, letters, size, TWO)  # a claim for every size can fail at this one
    if small.refuted or is_void(small) or small.reason is Reason.NO_WITNESS:
        return small
    found = _as_words(goal, letters, size)
    return (
        found
        if found and found.holds
        else undecided(Reason.UNSUPPORTED, "a matrix of unknown size")
    )


def _at_one_size(goal: Goal, letters: Letters, size: Term, value: Term) -> Judgement:
    squares = letters.found - letters.columns - letters.identities
    declared = (make(Op.SQUARE, each, value) for each in sorted(squares, key=repr))
    return goal.ask(
        goal.claim.replace({size: value}), lambda given: given.replace({size: value}), declared
    )


def _as_words(goal: Goal, letters: Letters, size: Term) -> Judgement | None:
    is_complex = any(part.op is Op.SQUARE and part.data == "C" for part in goal.parts)
    if is_complex and (
        goal.has(*INEQUALITIES)
        or any(each.data in ("abs", "re", "im", "conj") for each in goal.claim)
    ):
        return None
    words = Words(letters, size)
    laws = [part for part in goal.parts if any(map(letters.is_matrix, part.args))]
    try:
        for law in (each for each in laws if each.op is Op.EQ):
            words.learn(law)
        links = conjuncts(goal.claim)
        claim = all_of(
            words.equations(each) if each.op is Op.EQ else words.number(each) for each in links
        )
        also = (
            [make(Op.INTEGER, size), make(Op.GE, size, ONE)]
            if is_symbol(size) and size in claim
            else []
        )
        found = goal.ask(claim, lambda given: TRUE if given in laws else words.number(given), also)
    except Undecidable:
        return None
    return None if any("_(" in plain(each) for each in found.conditions) else found


def _by_induction(goal: Goal, letters: Letters, counter: Term) -> Judgement:
    """Aⁿ = M(n) holds from its first n on if A M(n) is M(n + 1)."""
    bounds = [part for part in goal.parts if counter in part and part.op is not Op.INTEGER]
    first = (
        1
        if any(each.op is not Op.GE or each.args[1] != ZERO for each in bounds) or not bounds
        else 0
    )
    tried = []
    for value in map(number, range(first, first + 3)):
        point = {counter: value}
        found = goal.ask(goal.claim.replace(point), partial(_at, point))
        if found.refuted:
            return at_point(found, point)
        tried.append(found)
    power, formula = goal.claim.args[0], goal.claim.args[-1]
    is_a_power = goal.claim.op is Op.EQ and power.op is Op.POW and power.args[1] == counter
    is_natural = all(
        each.op in (Op.GE, Op.GT, Op.NE) and offset(each.args[1], ZERO) in (0, 1, 2)
        for each in bounds
    )
    may_be_negative = make(Op.INTEGER, counter) in goal.parts and all(
        each.op is Op.NE for each in bounds
    )
    has_powers = any(
        n.op is Op.POW and counter in n.args[1] and letters.is_matrix(n.args[0]) for n in formula
    )
    if (
        not (is_a_power and is_natural and tried[0].holds)
        or may_be_negative
        or has_powers
        or counter in power.args[0]
    ):
        return undecided(Reason.UNSUPPORTED, "this power of a matrix")
    following = formula.replace({counter: total((counter, ONE))})
    also = [make(Op.INTEGER, counter), make(Op.GE, counter, number(first))]
    step = goal.ask(
        equation(make(Op.MUL, power.args[0], formula), following),
        lambda g: TRUE if g in bounds else g,
        also,
    )
    return weakest([tried[0], without_refuting(step, "this power of a matrix")])


def _at(point: Mapping[Term, Term], given: Term) -> Term:
    return IGNORED if given.op is Op.INTEGER and given.args[0] in point else given.replace(point)
