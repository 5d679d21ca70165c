"""A general solution holds on one interval: past a singularity, its constants are others."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from derive.script.checking import Checker
from derive.script.domains import definedness
from derive.script.errors import ScriptError
from derive.script.situation import Situation
from derive.script.variation import defined_symbol, oriented
from derive.terms.operators import CALCULUS, INEQUALITIES, RELATIONS, Op
from derive.terms.term import ONE, ZERO, Term, conjuncts, free_symbols, make, rational_value, sym


def checked_limits(
    formulas: Sequence[Term], variable: Term, here: Situation, checker: Checker
) -> list[Term]:
    """What the facts and these formulas ask of the variable. It must leave one interval."""
    others = here.variation.moving(variable) - {variable}
    stated = [part.term for part in here.stated]
    facts = [*here.standing([variable, *formulas, *stated]), *stated]
    facts = [_spelled_out(each, stated, others) for each in facts]
    facts = [each for each in facts if _is_explicit(each, others)]
    limits = [each for each in facts if variable in free_symbols(each) and _is_a_limit(each)]
    mixed = [each for each in stated if _is_a_limit(each) and not _is_explicit(each, others)]
    for formula in (*formulas, *mixed):
        for piece in _pieces(_spelled_out(formula, stated, others), variable, others):
            found = (part for each in definedness(piece, here, checker) for part in conjuncts(each))
            limits += [each for each in found if variable in free_symbols(each)]
    limits = list(dict.fromkeys(limits))
    ends = [sym(f"{variable.data}_({end})") for end in (1, 2)]
    givens = [
        *(each for each in facts if variable not in free_symbols(each)),
        *(each.replace({variable: end}) for each in limits for end in ends),
        make(Op.LE, ends[0], variable),
        make(Op.LE, variable, ends[1]),
    ]
    for limit in sorted(limits, key=lambda each: each.op not in INEQUALITIES):
        if not _follows(limit, givens, checker):
            raise ScriptError("not an interval", condition=limit, variable=variable)
        givens.append(limit)
    return limits


def _follows(limit: Term, givens: list[Term], checker: Checker) -> bool:
    simple = [each for each in givens if not each.has(Op.FN)]
    attempts = [simple] if simple == givens else [simple, givens]
    return any(checker.proves(limit, each) for each in attempts)


def _is_a_limit(fact: Term) -> bool:
    return fact.op in (*INEQUALITIES, Op.NE, Op.OR)


def _is_explicit(term: Term, functions: set[Term]) -> bool:
    is_plain = not term.has(*CALCULUS, Op.VEC, Op.BASIS, Op.APPROX)
    return is_plain and functions.isdisjoint(free_symbols(term))


def _spelled_out(term: Term, stated: Sequence[Term], functions: set[Term]) -> Term:
    """With what the facts give as a formula in the variable replaced by that formula."""
    known: dict[Term, Term] = {}
    for equation in map(oriented, stated):
        if (symbol := defined_symbol(equation)) and symbol in functions:
            body = equation.args[1].replace(known)
            if _is_explicit(body, functions):
                known.setdefault(symbol, body)
    return term.replace(known)


def _nonzero_parts(term: Term) -> Sequence[Term]:
    """A divisor, or a product that a relation keeps from zero."""
    if term.op == Op.DIV:
        return term.args[1:]
    is_strict = term.op in (Op.NE, Op.LT, Op.GT) and ZERO in term.args
    if is_strict or (term.op == Op.EQ and any(map(rational_value, term.args))):
        return [side for side in term.args if side.op == Op.MUL]
    return ()


def _pieces(term: Term, variable: Term, functions: set[Term]) -> Iterator[Term]:
    """The parts that are formulas in the variable alone, and a reciprocal for such a divisor."""
    if variable not in free_symbols(term):
        return
    if term.op not in (*RELATIONS, Op.AND, Op.OR) and _is_explicit(term, functions):
        yield term
        return
    for nonzero in _nonzero_parts(term):
        for factor in nonzero.args if nonzero.op == Op.MUL else [nonzero]:
            if variable in free_symbols(factor) and _is_explicit(factor, functions):
                yield make(Op.DIV, ONE, factor)
    for arg in term.args:
        yield from _pieces(arg, variable, functions)
