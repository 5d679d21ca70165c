"""Which primes are derivatives, and in which variable."""

from __future__ import annotations

from collections.abc import Mapping

from derive.meaning.function_letters import Equations, Functions
from derive.meaning.letters import variable_of
from derive.notation.context import Clue, Hints
from derive.notation.doubts import Doubt, Doubts
from derive.terms.operators import Op
from derive.terms.term import free_symbols, sym

_FUNCTIONS = frozenset("yf")  # whose primes are never labels


def variables(
    hints: Hints, equations: Equations, known: Functions, default: str
) -> tuple[str, dict[str, str]]:
    """The variable of a prime in general, and that of each primed symbol with a formula in one."""
    primed = set(hints.primes)
    own = {}
    any_may_be = Clue.PRIME_OF_A_BRACKET in hints.clues
    for left, right in equations:
        is_primed = left.data in primed or left.data in hints.ordinals
        if left.op is Op.SYM and (is_primed or any_may_be):
            variable = variable_of(right, excluded=primed, is_needed=is_primed)
            own.update({left.data: variable.data} if variable and left.data not in own else {})
    candidates = [name for name in ("x", "t", "θ") if name not in primed]
    declared = [
        each[0] for _, each in sorted(known.items()) if len(each) == 1 and each[0] in candidates
    ]
    fixed = {left.data for left, right in equations if not free_symbols(right)}
    seen = sorted((name for name in candidates if name in hints.variables), key=fixed.__contains__)
    return (declared or list(own.values()) or seen or candidates or [default])[0], own


def derived(
    hints: Hints, equations: Equations, known: Functions, own: Mapping[str, str], doubts: Doubts
) -> frozenset[str]:
    """The symbols whose primes are derivatives: x′ and x″ may also be two roots, or two frames."""
    functions = frozenset(name for name, each in known.items() if len(each) == 1)
    primed = frozenset(hints.primes)
    if "t" in primed or not (primed or own):
        return functions
    order = max(hints.primes.values(), default=0)
    is_shown = Clue.PRIME_OF_A_BRACKET in hints.clues or bool(primed & functions) or order > 2
    is_usual = primed == {"y"} or (order > 1 and bool(primed & _FUNCTIONS))
    is_usual = is_usual or any(variable in ("x", "t", "θ") for variable in own.values())
    if is_usual and order == 1 and not is_shown and _may_change_frame(equations):
        is_a_label = doubts.other_reading(Doubt.PRIMES, even=True)
        return functions if is_a_label else functions | primed | frozenset(own)
    is_second = order > 1
    if (
        is_shown
        or is_usual
        or ((own or is_second) and is_second != doubts.other_reading(Doubt.PRIMES, even=is_second))
    ):
        return functions | primed | frozenset(own)
    return functions


def _may_change_frame(equations: Equations) -> bool:
    """x′ = x - vt"""
    return any(
        left.data == "x'" and sym("x") in right and sym("t") in right for left, right in equations
    )
