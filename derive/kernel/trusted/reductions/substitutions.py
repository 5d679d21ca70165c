"""A change of variable, stated beside two definite integrals."""

from __future__ import annotations

from derive.kernel.judgement import Judgement
from derive.kernel.trusted.reductions.goal import IGNORED, Goal
from derive.meaning.letters import usually_varies
from derive.terms.operators import CALCULUS, Op
from derive.terms.term import Term, free_symbols


def without_the_substitution(goal: Goal) -> Judgement | None:
    """x = a sin t says how the step was found; each integral binds its own variable."""
    if not goal.claim.has(Op.INTEGRAL):
        return None
    bound = {n.args[1] for n in goal.claim if n.op is Op.INTEGRAL} - free_symbols(goal.claim).keys()
    changes = [given for given in goal.parts if _is_a_change(given, bound)]
    integrands = (n.args[0] for n in goal.claim if n.op is Op.INTEGRAL)
    if not changes or any(len(bound & free_symbols(each).keys()) > 1 for each in integrands):
        return None
    return goal.ask(goal.claim, lambda given: IGNORED if given in changes else given)


def _is_a_change(given: Term, bound: set[Term]) -> bool:
    symbols = free_symbols(given).keys()
    is_between_them = len(bound & symbols) > 1 and not any(map(usually_varies, symbols - bound))
    return given.op is Op.EQ and is_between_them and not given.has(*CALCULUS)
