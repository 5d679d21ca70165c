"""What a definition takes for granted: y = √x says nothing unless x ≥ 0."""

from __future__ import annotations

from collections.abc import Iterator

from derive.kernel.judgement import Status
from derive.script.checking import Checker
from derive.script.model import Hypothesis, Kind
from derive.script.situation import Situation, without_mere_names
from derive.script.variation import defined_symbol
from derive.terms.operators import CALCULUS, Op
from derive.terms.term import Term, conjuncts, free_symbols, make


def may_be_undefined(term: Term) -> bool:
    return bool(free_symbols(term)) and term.has(Op.DIV, Op.ROOT, Op.POW, Op.FN)


def is_whole(term: Term, here: Situation) -> bool:
    """Whether it is a polynomial in whole numbers."""
    if term.op in (Op.ADD, Op.MUL, Op.NEG):
        return all(is_whole(each, here) for each in term.args)
    known = [*here.standing([term]), *(part.term for part in here.parts)]
    return (term.op == Op.NUM and term.data.isdigit()) or make(Op.INTEGER, term) in known


def domain_of(definition: Term, here: Situation, checker: Checker) -> list[Hypothesis]:
    """The conditions that it puts on other symbols, and that the facts do not give."""
    return [
        Hypothesis(Kind.DOMAIN, condition, subject=symbol)
        for equation in conjuncts(definition)
        if (symbol := defined_symbol(equation)) and not equation.has(*CALCULUS)
        for condition in _conditions(symbol, equation.args[1], here, checker)
        if free_symbols(condition) and not _holds(condition, here, checker)
    ]


def _conditions(symbol: Term, body: Term, here: Situation, checker: Checker) -> Iterator[Term]:
    if may_be_undefined(body):
        yield from checker.judged(make(Op.EQ, body, body), here.standing([body])).conditions
    if symbol not in here.symbols:
        yield from (condition.replace({symbol: body}) for condition in here.standing([symbol]))


def _holds(condition: Term, here: Situation, checker: Checker) -> bool:
    algebraic = [part for part in here.stated if not part.term.has(*CALCULUS)]
    question = here.question(condition, without_mere_names(condition, algebraic))
    return checker.judged(condition, question.givens).status is Status.PROVED
