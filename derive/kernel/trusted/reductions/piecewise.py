"""A statement about values given by cases, one case at a time."""

from __future__ import annotations

from dataclasses import replace
from functools import partial

from derive.kernel.judgement import Judgement, undecided
from derive.kernel.reasons import Reason
from derive.kernel.trusted import decision
from derive.kernel.trusted.cases import weakest
from derive.kernel.trusted.reductions.goal import Goal, is_void, without_refuting
from derive.meaning.branches import Signs, as_cases, chosen, comparisons, lifted, like
from derive.meaning.formulas import formulas_in, spelled_out
from derive.meaning.letters import is_usually_complex
from derive.meaning.settling import settle_givens
from derive.terms.building import TRUE, all_of, equation, tied, upwards
from derive.terms.operators import BINDERS, CALCULUS, INEQUALITIES, RATES, SIGNS, Op
from derive.terms.term import IMAGINARY, ZERO, Term, free_symbols, function_of, is_symbol, make

_RELATION_OF = {signs: op for op, signs in SIGNS.items()}
_CORNERS = ("abs", "sign", "max", "min")


def with_formulas(goal: Goal) -> Judgement | None:
    """A function that is defined by cases is put wherever it is taken."""
    if not goal.has(Op.PIECEWISE) or not goal.has(*CALCULUS):
        return None
    conditions = (each for relation in goal.relations for each in comparisons(relation))
    formulas = formulas_in(goal.parts, [s for each in conditions for s in free_symbols(each)])
    is_by_cases = any(each.has(Op.PIECEWISE) for each in formulas.values())
    if not is_by_cases:
        return None
    declared = {n.args[0]: n for part in goal.parts for n in part if n.op is Op.DEPENDS}
    definitions = {
        name: equation(make(Op.CALL, *declared[name].args), given.args[1])
        if name in declared
        else given
        for name, given in formulas.items()
    }
    others = {
        function_of(n)
        for each in formulas.values()
        for n in each.args[1]
        if n.op is Op.CALL or n in declared
    }
    if not others <= formulas.keys() and any(
        n.op is Op.CALL and n.args[0] in formulas for n in goal.claim
    ):
        return undecided(Reason.UNSUPPORTED, "cases that hold an unknown function")

    def change(given: Term) -> Term:
        is_put_in = given in formulas.values() or (
            given.op is Op.DEPENDS and given.args[0] in formulas
        )
        return TRUE if is_put_in else spelled_out(given, definitions)

    return goal.ask(spelled_out(goal.claim, definitions), change)


def in_each_case(goal: Goal) -> Judgement | None:
    if not goal.has(Op.PIECEWISE):
        return None
    if any(n.data == "mean" and n.has(Op.PIECEWISE) for each in goal.relations for n in each):
        return undecided(Reason.UNSUPPORTED, "mean")
    relations = list(map(lifted, goal.relations))
    comparison = next((each for relation in relations for each in comparisons(relation)), None)
    if comparison is None:
        return goal.ask(_choose(goal.claim, lambda _: None), partial(_choose, signs=lambda _: None))
    is_varied = any(_differentiates(each, comparison) for each in relations)
    true = SIGNS[comparison.op]
    cases = (
        [(-1,), (1,), (0,)] if is_varied else [true, tuple(s for s in (-1, 0, 1) if s not in true)]
    )
    found = []
    for signs in cases:
        condition = make(_RELATION_OF[signs], *comparison.args)
        if not _is_impossible(goal, condition):
            found.append(_in_case(goal, condition, like(comparison, signs)))
            if is_varied and signs == (0,):
                found[-1] = _at_the_joint(goal, comparison, found)
            if found[-1].refuted:
                break
    possible = (
        found if goal.rigour.shows_definedness else [each for each in found if not is_void(each)]
    )
    found.sort(key=lambda each: each.reason is Reason.CONTRADICTORY)  # that says least
    return _together(goal, possible or found) if found else undecided(Reason.CONTRADICTORY)


def _together(goal: Goal, cases: list[Judgement]) -> Judgement:
    """Any bound may have ruled a case out."""
    whole = weakest(cases)
    bounds = (at for at, given in enumerate(goal.givens) if given.has(Op.NE, *INEQUALITIES))
    return replace(whole, needs=tuple(sorted({*whole.needs, *bounds}))) if whole.holds else whole


def _choose(term: Term, signs: Signs) -> Term:
    if not term.has(Op.PIECEWISE):
        return term
    return upwards(chosen(lifted(term), signs), partial(_still_tied, term))


def _still_tied(before: Term, node: Term) -> Term:
    """A branch may be a constant, though the whole varies."""
    is_a_rate = node.op in (Op.DERIV, Op.PARTIAL) and node not in before
    is_constant = is_a_rate and any(node.args[1] in each for each in comparisons(before))
    return (
        node.with_args((tied(node.args[0], node.args[1]), *node.args[1:])) if is_constant else node
    )


def _differentiates(relation: Term, comparison: Term) -> bool:
    rates = (node for node in relation if node.op in (*RATES, Op.NABLA))
    return any(comparison in comparisons(node) for node in rates)


def _is_impossible(goal: Goal, condition: Term) -> bool:
    plain_givens = [
        each for each in goal.parts if not each.has(*CALCULUS, Op.PIECEWISE, Op.INSTANT)
    ]
    return not condition.has(*CALCULUS) and decision.contradictory(
        settle_givens([*plain_givens, condition])
    )


def _in_case(goal: Goal, condition: Term, signs: Signs) -> Judgement:
    """A given holds in its branch's form in this case only, so not at other points."""
    is_taken_elsewhere = goal.has(Op.CALL, *BINDERS) or (condition.op is Op.EQ and goal.has(*RATES))
    local = [
        p for p in goal.parts if p.has(Op.PIECEWISE) and is_taken_elsewhere and _moves(p, condition)
    ]

    def change(given: Term) -> Term:
        return make(Op.INSTANT, _choose(given, signs)) if given in local else _choose(given, signs)

    case = make(Op.INSTANT, condition) if condition.op is Op.EQ else condition
    found = goal.ask(_choose(goal.claim, signs), change, [case])
    return without_refuting(found, "a given in another of its cases") if local else found


def _moves(given: Term, condition: Term) -> bool:
    """Whether the given is about a function, at a point that the condition confines."""
    outside = given.rewrite(lambda node: ZERO if node.op in BINDERS else None)
    return (
        outside.has(Op.PIECEWISE, *RATES)
        and bool(free_symbols(condition))
        and (outside.has(Op.CALL, *RATES) or is_symbol(given.args[0]))
    )


def _at_the_joint(goal: Goal, comparison: Term, cases: list[Judgement]) -> Judgement:
    """If there is a derivative where two branches meet, it is that of each; but there may be none."""
    is_a_branch = comparison.op in INEQUALITIES and not goal.rigour.shows_definedness
    if is_a_branch and any(each.holds for each in cases[:-1]) and not cases[-1].refuted:
        return cases[-1]
    return undecided(Reason.UNSUPPORTED, "a derivative at the joint of two cases")


def with_corners_as_cases(goal: Goal) -> Judgement | None:
    """What |x|, sign, max and min leave undecided."""
    if goal.has(*RATES, Op.COMPLEX, Op.NABLA, Op.MATRIX) or not any(
        n.op is Op.FN and n.data in _CORNERS for n in goal.claim
    ):
        return None
    if any(is_usually_complex(each) for each in free_symbols(goal.claim)) or IMAGINARY in all_of(
        goal.relations
    ):
        return None
    return goal.ask(upwards(goal.claim, as_cases))
