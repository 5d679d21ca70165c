"""What a definition takes for granted: y = √x says nothing unless x ≥ 0."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from derive.kernel.judgement import Status
from derive.script.checking import Checker
from derive.script.errors import ScriptError
from derive.script.model import ASSUMED, Hypothesis, Kind
from derive.script.ranges import solvability
from derive.script.situation import Situation, without_mere_names
from derive.script.sorts import of_sort
from derive.script.variation import defined_symbol, oriented
from derive.terms.operators import CALCULUS, Op
from derive.terms.sorts import Sort
from derive.terms.term import IMAGINARY, ZERO, Term, conjuncts, free_symbols, make


def may_be_undefined(term: Term) -> bool:
    return bool(free_symbols(term)) and term.has(Op.DIV, Op.ROOT, Op.POW, Op.FN)


def is_whole(term: Term, here: Situation) -> bool:
    """Whether it is a polynomial in whole numbers."""
    if term.op in (Op.ADD, Op.MUL, Op.NEG):
        return all(is_whole(each, here) for each in term.args)
    if term.op == Op.POW:
        return is_whole(term.args[0], here) and term.args[1].data.isdigit()
    known = [*here.standing([term]), *(part.term for part in here.parts)]
    return (term.op == Op.NUM and term.data.isdigit()) or term in of_sort(Sort.INTEGER, known)


def domain_of(definition: Term, here: Situation, checker: Checker) -> list[Hypothesis]:
    """The conditions that it puts on other symbols, or the assumptions that meet them already."""
    found = _overdetermined(definition, here)
    for equation in map(oriented, conjuncts(definition)):
        if equation.op == Op.EQ and not equation.has(*CALCULUS):
            found += _domain_of_equation(equation, here, checker)
    return found


def _domain_of_equation(equation: Term, here: Situation, checker: Checker) -> Iterator[Hypothesis]:
    new = [each for each in free_symbols(equation) if each not in here.symbols]
    subject = defined_symbol(equation) or next(iter(new), None)
    for condition in filter(free_symbols, _conditions(equation, here, checker)):
        kind = Kind.ASSUMPTION if _binds_a_constant(condition, here) else Kind.DOMAIN
        met = _met_by(condition, here, checker)
        yield from [Hypothesis(kind, condition, subject=subject)] if met is None else met
    needs = _range(equation, new, here, checker)
    for condition in filter(free_symbols, needs):
        divisors = [each for each in needs if each.op == Op.NE and each != condition]
        if (met := _met_by(condition, here, checker, divisors)) is not None:
            yield from met
            continue
        if _binds_a_constant(condition, here):
            raise ScriptError("restricts a constant", formula=equation, condition=condition)
        subject = next((each for each in new if each not in condition), subject)
        yield Hypothesis(Kind.DOMAIN, condition, subject=subject)


def _overdetermined(definition: Term, here: Situation) -> list[Hypothesis]:
    """The equations that only bind constants of integration, as the last of A = K and B = K."""
    known, found = set(here.symbols), []
    for equation in conjuncts(definition):
        new = free_symbols(equation).keys() - known
        is_bound = not new and not free_symbols(equation).keys() <= here.symbols
        if is_bound and equation.op == Op.EQ and _binds_a_constant(equation, here):
            found.append(Hypothesis(Kind.ASSUMPTION, equation))
        known |= new if len(new) == 1 and equation.op == Op.EQ else set()
    return found


def definedness(term: Term, here: Situation, checker: Checker) -> Sequence[Term]:
    if not may_be_undefined(term):
        return ()
    return checker.judged(make(Op.EQ, term, term), here.standing([term])).conditions


def _binds_a_constant(condition: Term, here: Situation) -> bool:
    solutions = here.grounds.solutions
    return any(s in solutions and not solutions[s].keeps_sign for s in free_symbols(condition))


def _conditions(equation: Term, here: Situation, checker: Checker) -> Iterator[Term]:
    for side in equation.args:
        yield from definedness(side, here, checker)
    symbol, body = defined_symbol(equation), equation.args[1]
    if symbol and symbol not in here.symbols:
        yield from (condition.replace({symbol: body}) for condition in here.standing([symbol]))


def _range(equation: Term, new: list[Term], here: Situation, checker: Checker) -> list[Term]:
    """What the other symbols must satisfy for the new ones to exist: A > 0 for A = exp K."""
    if not new or defined_symbol(equation) in new or equation.has(Op.VEC, Op.BASIS):
        return []
    if len(new) == 1 and IMAGINARY not in equation and (solved := solvability(equation, new[0])):
        conditions, value = solved
        signs = here.standing(new)
        if value or not signs:
            return [*conditions, *(each.replace({new[0]: value}) for each in signs if value)]
    old = [each for each in free_symbols(equation) if each not in new]
    sides = [side for side in equation.args if free_symbols(side).keys().isdisjoint(new)]
    givens = [*here.standing([equation]), equation]
    signs = [make(op, each, ZERO) for each in sides or old or new for op in (Op.GE, Op.LE, Op.NE)]
    return [each for each in signs if checker.proves(each, givens)]


def _met_by(
    condition: Term, here: Situation, checker: Checker, granted: Sequence[Term] = ()
) -> list[Hypothesis] | None:
    """The assumptions from which it follows; None if it does not."""
    algebraic = [part for part in here.stated if not part.term.has(*CALCULUS)]
    question = here.question(condition, without_mere_names(condition, algebraic))
    judgement = checker.judged(condition, [*question.givens, *granted])
    if judgement.status is not Status.PROVED:
        return None
    places = question.facts_at(each for each in judgement.needs if each < len(question.givens))
    grounds = (here.facts[place].grounds for place in places)
    return [
        each for ground in grounds for each in ground.of_kind(*ASSUMED) if each in ground.needed
    ]
