"""A ⇔ B, A ⇒ B and equal sets, one implication at a time. What is undefined is false."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

from derive.kernel.judgement import Judgement, Status, undecided
from derive.kernel.reasons import Reason
from derive.kernel.trusted.cases import weakest
from derive.kernel.trusted.reductions.goal import IGNORED, Goal, without_refuting
from derive.kernel.trusted.reductions.implications import Implications
from derive.meaning.domains import NOT_ELEMENTARY
from derive.meaning.formulas import formulas_in, spelled_out
from derive.meaning.letters import is_usual_variable, is_usually_complex
from derive.meaning.qualifiers import is_general_solution
from derive.meaning.sequences import indices_of
from derive.meaning.settling import as_alternatives
from derive.meaning.symbol_sorts import infer_sorts
from derive.notation.doubts import Doubt
from derive.terms.building import TRUE, all_of, equation
from derive.terms.operators import (
    CALCULUS,
    IFF,
    IMPLIES,
    INEQUALITIES,
    PRODUCTS,
    SCALES,
    SIGNS,
    TRIGONOMETRIC,
    Op,
)
from derive.terms.sorts import Sort, Undecidable
from derive.terms.term import (
    IMAGINARY,
    PI,
    ZERO,
    Term,
    conjuncts,
    fn,
    free_symbols,
    make,
    number,
    sym,
)

_UNKNOWNS = frozenset(map(sym, "xyz"))
_COUNTERS = frozenset(map(sym, "knmplK"))
_COUNT = sym("n")
_LOOSE = (Op.APPROX, Op.ORDER, Op.SIMILAR, *SCALES)
_OF_ANGLES = TRIGONOMETRIC | {"sec", "csc", "asin", "acos", "atan"}
# Under such a given, a side would be taken to hold for all values of a variable.
_NOT_AT_A_POINT = (*CALCULUS, Op.NABLA, Op.DEPENDS, Op.FORALL, Op.EXISTS, Op.MATRIX, Op.SQUARE)


def each_way(goal: Goal) -> Judgement | None:
    if goal.claim.op is Op.AND and goal.claim.has(Op.ARROWS):
        return goal.each(goal.claim.args)
    if goal.claim.op not in (Op.ARROWS, Op.SAME_SET):
        return None
    if functions := _functions(goal):
        return goal.ask(
            spelled_out(goal.claim, functions),
            lambda given: TRUE if given in functions.values() else spelled_out(given, functions),
        )
    if counter := _tacit_counter(goal):
        return _for_some(goal, counter)
    _refuse_what_is_not_about_numbers(goal)
    if goal.givens and not (consistent := goal.ask(IGNORED)).holds:
        return consistent
    found = _judged(replace(goal, claim=goal.claim.rewrite(_exact)))
    if found.refuted and _may_be_rounded(goal):
        return undecided(Reason.BLIND, "a decimal that may be rounded")
    if found.refuted and _may_hold_for_a_count(goal):
        return undecided(Reason.BLIND, "a letter that may be a whole number")
    return found


def _functions(goal: Goal) -> dict[Term, Term]:
    """Those that the claim calls, with their formulas, if each is defined for all its values."""
    called = {node.args[0] for node in goal.claim if node.op is Op.CALL}
    definitions = [
        part
        for part in goal.parts
        if part.op is Op.EQ and part.args[0].op is Op.CALL and part.args[0].args[0] in called
    ]
    variables = [each for part in definitions for each in part.args[0].args[1:]]
    others = [part for part in goal.parts if part not in definitions]
    is_general = all(v in _UNKNOWNS and all(v not in each for each in others) for v in variables)
    return formulas_in(definitions, variables) if is_general else {}


def _tacit_counter(goal: Goal) -> Term | None:
    """The given k ∈ ℤ, if k stands only in x = a + kπ, and not on every side."""
    sides = goal.claim.args if goal.claim.op is Op.ARROWS else ()
    for declared in (part for part in goal.parts if part.op is Op.INTEGER):
        counter = declared.args[0]
        uses = [n for n in goal.claim if n.op in (*SIGNS, Op.INTEGER) and counter in n]
        is_new = all(counter not in part for part in goal.parts if part != declared)
        is_a_family = bool(uses) and all(is_general_solution(each, counter) for each in uses)
        if is_new and is_a_family and any(counter not in side for side in sides):
            return declared
    return None


def _for_some(goal: Goal, declared: Term) -> Judgement:
    sides = (make(Op.EXISTS, declared, s) if declared.args[0] in s else s for s in goal.claim.args)
    return goal.ask(goal.claim.with_args(tuple(sides)), lambda g: TRUE if g == declared else g)


def _refuse_what_is_not_about_numbers(goal: Goal) -> None:
    if any(given.has(*_NOT_AT_A_POINT, *_LOOSE) for given in goal.givens) or indices_of(
        goal.relations
    ):
        raise Undecidable(NOT_ELEMENTARY)
    if goal.claim.op is Op.SAME_SET and any(
        goal.claim.args[0] in part and part != _is_real(goal.claim.args[0]) for part in goal.parts
    ):
        raise Undecidable("a given about the variable of a set")


def _exact(node: Term) -> Term | None:
    is_a_decimal = node.op is Op.NUM and not node.data.isdigit()
    return number(Fraction(node.data)) if is_a_decimal else None


def _has_a_decimal(term: Term) -> bool:
    return any(map(_exact, term))


def _may_be_rounded(goal: Goal) -> bool:
    """Unless the last side fails as a plain claim, which allows for rounding in an equation."""
    if any(map(_has_a_decimal, goal.givens)):
        return True
    if not _has_a_decimal(goal.claim):
        return False
    first, last = goal.claim.args[-2:]
    if _has_a_decimal(last) and last.has(*INEQUALITIES, Op.NE, Op.INTERVAL):
        return True
    if goal.claim.op is Op.ARROWS and _blind_spot(goal, first, last, goal.claim.data[:-1]):
        return True
    return first.has(Op.EXISTS, Op.IN) or not goal.ask(last, also=[first]).refuted


def _may_hold_for_a_count(goal: Goal) -> bool:
    """n > 2 ⇔ n ≥ 3, where nothing says what n is."""
    whole = make(Op.INTEGER, _COUNT)
    is_declared = any(whole in each or _is_real(_COUNT) in each for each in goal.relations)
    if is_declared or _COUNT not in goal.claim:
        return False
    return not goal.ask(goal.claim, also=[whole, make(Op.GE, _COUNT, ZERO)]).refuted


def _is_real(symbol: Term) -> Term:
    return equation(fn("im", symbol))


def _judged(goal: Goal) -> Judgement:
    is_of_sets = goal.claim.op is Op.SAME_SET
    sides = [as_alternatives(each, goal.doubts) for each in goal.claim.args[is_of_sets:]]
    symbols = list(free_symbols(all_of(sides).rewrite(_without_its_counter)))
    complex_ones = _complex_symbols(goal, sides, symbols)
    has_parameters = len(symbols) > 1 and not _UNKNOWNS.issuperset(symbols)
    implications = Implications(goal, symbols, complex_ones, has_parameters)
    arrows, found = IFF if is_of_sets else goal.claim.data, []
    for place, arrow in enumerate(arrows):
        left, right = sides[place : place + 2]
        for premise, conclusion in [(left, right), (right, left)][: 1 + (arrow == IFF)]:
            judgement = implications.judged(premise, conclusion)
            if blind_spot := _blind_spot(goal, premise, conclusion, arrows[:place]):
                judgement = without_refuting(judgement, blind_spot)
            if judgement.refuted:
                return judgement
            found.append(judgement)
    return _if_possible(goal, weakest(found), sides[0])


def _blind_spot(goal: Goal, premise: Term, conclusion: Term, earlier_arrows: str) -> str:
    if goal.claim.op is Op.ARROWS and _has_a_loose_symbol(goal, premise, conclusion):
        return "a symbol that only one side has"
    if _has_a_free_counter(goal.claim) or _may_be_an_image(goal):
        return "a constant that is only said to exist"
    if IMPLIES in earlier_arrows:
        return "the earlier links of a chain"
    return "an angle that may be in degrees" if _may_be_in_degrees(goal) else ""


def _without_its_counter(node: Term) -> Term | None:
    is_counted = node.op is Op.EXISTS and node.args[0].op is Op.INTEGER
    return node.args[1].replace({node.args[0].args[0]: number(0)}) if is_counted else None


def _has_a_loose_symbol(goal: Goal, premise: Term, conclusion: Term) -> bool:
    """The t of x + y = 1 ⇒ x = t and y = 1 - t; or an x that may be meant for all values."""
    known = [premise, *(p for p in goal.parts if p.has(Op.EQ) and p.args[0].data != "im")]
    symbols = free_symbols(conclusion.rewrite(_without_its_counter))
    if any(all(symbol not in each for each in known) for symbol in symbols):
        return True
    own = free_symbols(premise.rewrite(_without_its_counter)).keys() - symbols.keys()
    return any(map(is_usual_variable, own)) and _UNKNOWNS.isdisjoint(symbols)


def _has_a_free_counter(statement: Term) -> bool:
    """Each side may have its own k in kπ."""
    products = (n for n in statement.rewrite(_without_its_counter) if n.op in PRODUCTS and PI in n)
    return any(not _COUNTERS.isdisjoint(free_symbols(each)) for each in products)


def _may_be_an_image(goal: Goal) -> bool:
    """In {y : y = x²}, x may take all its values."""
    if goal.claim.op is not Op.SAME_SET:
        return False
    variable = goal.claim.args[0]
    fixed = {part.args[0] for part in goal.parts if part.op is Op.EQ}
    return not {variable, *fixed}.issuperset(free_symbols(goal.claim.rewrite(_without_its_counter)))


def _may_be_in_degrees(goal: Goal) -> bool:
    nodes = [node for relation in goal.relations for node in relation]
    has_angles = any(node.op is Op.FN and node.data in _OF_ANGLES for node in nodes)
    is_large = any(node.op is Op.NUM and Fraction(node.data) >= 10 for node in nodes)
    return has_angles and is_large and PI not in nodes


def _complex_symbols(goal: Goal, sides: Sequence[Term], symbols: Sequence[Term]) -> list[Term]:
    """Settled once, so that both directions speak of the same numbers."""
    parts = [part for side in sides for part in conjuncts(side)]
    stated = [
        *goal.parts,
        *(p.rewrite(_unordered) for p in parts if not _only_says_real(p, goal.claim)),
    ]
    sorts = infer_sorts([*stated, TRUE], goal.doubts)
    if {Sort.SEQUENCE, Sort.OPERATOR} & set(sorts.values()):
        raise Undecidable(NOT_ELEMENTARY)
    found = [each for each in symbols if sorts.get(each) is Sort.COMPLEX]
    if goal.claim.op is Op.SAME_SET and (found or IMAGINARY in goal.claim):
        return list(dict.fromkeys([*found, goal.claim.args[0]]))
    is_open = len(symbols) == 1 and not goal.has(*INEQUALITIES, Op.FN, Op.ROOT, Op.INTEGER)
    if is_open and not found and is_usually_complex(symbols[0]):
        return list(symbols) if goal.doubts.other_reading(Doubt.COMPLEX, even=True) else []
    return found


def _unordered(node: Term) -> Term | None:
    """A given that compares a symbol makes it real, but a side need not hold."""
    says_real = node.op in INEQUALITIES or (node.op is Op.EQ and node.args[0].data == "im")
    return make(Op.NE, *node.args) if says_real else None


def _only_says_real(relation: Term, claim: Term) -> bool:
    """x ∈ ℝ. Whoever writes Im x = 0, or z ∈ ℝ on one side of an arrow, has complex numbers in mind."""
    symbol = next((s for s in free_symbols(relation) if relation == _is_real(s)), None)
    if symbol is None or relation.args[0].span is not None:
        return False
    return claim.op is Op.SAME_SET or not is_usually_complex(symbol)


def _if_possible(goal: Goal, judgement: Judgement, first: Term) -> Judgement:
    """The conditions of the two directions may leave nothing to speak of."""
    if judgement.status is Status.CONDITIONAL:
        if not goal.ask(IGNORED, also=[first, *judgement.conditions]).holds:
            return undecided(Reason.NO_PROOF)
    every_given = tuple(range(len(goal.givens)))  # any of them may have ruled a case out
    return replace(judgement, needs=every_given) if judgement.holds else judgement
