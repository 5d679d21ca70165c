"""z3's opinion, on steps that hold nothing but sums, products and quotients of real symbols."""

import operator
import re
from functools import reduce

import z3

from derive.terms.operators import Op
from derive.terms.term import rational_value

WORK = 200_000  # z3's own count
_OPERATORS = {
    Op.ADD: operator.add, Op.MUL: operator.mul, Op.TIMES: operator.mul, Op.CDOT: operator.mul,
    Op.DIV: operator.truediv, Op.EQ: operator.eq, Op.NE: operator.ne, Op.LT: operator.lt,
    Op.LE: operator.le, Op.GT: operator.gt, Op.GE: operator.ge, Op.AND: z3.And, Op.OR: z3.Or,
}  # fmt: skip


class NotAlgebraic(Exception):
    pass


def _translated(term, domain):
    """What keeps the term defined is added to `domain`."""
    if term.op in (Op.SYM, Op.NUM):
        return z3.Real(term.data) if term.op is Op.SYM else z3.RealVal(term.data)
    parts = [_translated(each, domain) for each in term.args]
    if term.op is Op.NEG:
        return -parts[0]
    if term.op is Op.POW and (count := rational_value(term.args[1])) and count.denominator == 1:
        power = z3.Product([parts[0]] * abs(int(count)))
        domain += [parts[0] != 0] * (count < 0)
        return power if count > 0 else 1 / power
    if term.op not in _OPERATORS:
        raise NotAlgebraic
    domain += [parts[1] != 0] if term.op is Op.DIV else []
    return reduce(_OPERATORS[term.op], parts)


def _possible(*formulas):
    solver = z3.SolverFor("QF_NRA")
    solver.set("rlimit", WORK)
    solver.add(*formulas)
    return solver.check()


def fault(problem, conditions, counterexample):
    """What z3 finds wrong with a proof, or with a counterexample if there is one."""
    if problem.scope.integers or problem.scope.complex or problem.scope.variables:
        return ""
    domain = []
    try:
        *known, goal = (_translated(each, domain) for each in (*conditions, *problem.relations))
    except NotAlgebraic:
        return ""
    if counterexample is not None:
        is_exact = all(re.fullmatch(r"[-/\d]+", text) for text in counterexample.values())
        point = [
            z3.Real(name) == z3.RealVal(text) for name, text in counterexample.items() if is_exact
        ]
        return "z3 finds no such point" * (
            _possible(*known, *domain, *point, z3.Not(goal)) == z3.unsat
        )
    if _possible(*known, *domain) == z3.unsat:
        return "z3 finds that its hypotheses cannot hold"
    return "z3 breaks it" * (_possible(*known, *domain, z3.Not(goal)) == z3.sat)
