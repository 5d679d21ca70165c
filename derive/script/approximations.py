"""What must not be done to an approximation, since its remainder would no longer be small."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from derive.meaning.approaches import Approach, implied_approach, stated_approaches
from derive.meaning.formulas import formulas_in, spelled_out
from derive.script.errors import ScriptError
from derive.script.situation import Situation
from derive.terms.building import summands, total
from derive.terms.operators import Op
from derive.terms.sorts import Undecidable
from derive.terms.term import Term, free_symbols, is_symbol


def small_in(relation: Term, givens: Sequence[Term]) -> list[Approach]:
    try:
        return stated_approaches(relation, givens)
    except Undecidable:
        raise ScriptError("nothing is small") from None


def refuse_small_modes(solution: Term, constants: Sequence[Term], here: Situation) -> None:
    """In A + B e⁻ᵏᵗ with k small, the constants may grow as k shrinks."""
    if solution.op is not Op.APPROX:
        return
    givens = [part.term for part in here.parts]
    small = [each.variable for each in small_in(solution, givens)]
    modes = total(each for each in summands(solution.args[1]) if any(c in each for c in constants))
    spelled = spelled_out(modes, formulas_in(givens, small))
    if found := [each for each in small if each in spelled]:
        raise ScriptError("small mode", symbol=found[0])


def refuse_other_limits(statement: Term, where: Mapping[Term, Term]) -> None:
    """The small quantity may get another letter, and nothing else may come to depend on it."""
    small = {s for node in statement if node.op is Op.ORDER for s in free_symbols(node)}
    images = {where.get(each, each) for each in small}
    for old, new in where.items():
        is_moved = old in small and (
            not is_symbol(new) or implied_approach(new, []) != Approach(new)
        )
        if is_moved or (old not in small and not images.isdisjoint(free_symbols(new))):
            raise ScriptError("other limit", symbol=old)
