"""Steps that the author does not type: SymPy proposes each, and the rules check it."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from typing import TYPE_CHECKING

from derive.script import approximations
from derive.script.errors import ScriptError
from derive.script.formulas import reason, to_order
from derive.script.model import Kind, Passage, Row
from derive.script.result import Result
from derive.script.workings import Workings
from derive.terms.operators import Op
from derive.terms.sorts import Sort, sort_of
from derive.terms.term import (
    ZERO,
    Term,
    conjuncts,
    derivative,
    free_symbols,
    is_symbol,
    joined,
    make,
    minus,
)

if TYPE_CHECKING:
    from derive.script.moves import Moves


def moves(work: Workings, *terms: Term) -> Moves:
    from derive.script.moves import Moves

    facts = work.facts
    return Moves(facts.situation, facts.glossary([*terms, *facts.situation.symbols]))


def solved_for(work: Workings, equations: Term, unknowns: Sequence[Term]) -> Term:
    """The one solution that the facts leave, or else all of them."""
    found = moves(work, equations).solutions(equations, unknowns)
    candidates = [as_loose(each, conjuncts(equations)) for each in found]
    if not candidates:
        raise ScriptError("no solution", formula=equations, symbol=unknowns[0])
    return _proved(work, candidates) or joined(Op.OR, candidates)


def as_loose(relation: Term, sources: Sequence[Term]) -> Term:
    """With ≈ for =, if one of the equations that it was computed from has one."""
    loose = [each for each in sources if each.op is Op.APPROX]
    if not loose:
        return relation
    order = min(each.data for each in loose)
    return relation.rewrite(lambda n: Term(Op.APPROX, n.args, order) if n.op is Op.EQ else None)


def as_accurate(solution: Term, order: int | None) -> Term:
    """The solution of an approximate equation holds to the same order."""
    return solution if order is None and solution.op is Op.EQ else to_order(solution, order or 1)


def approximated(work: Workings, relation: Term, order: int) -> tuple[Term, list[Term]]:
    """The relation expanded, and the quantities in which it is."""
    givens = [part.term for part in work.facts.situation.parts]
    approaches = approximations.small_in(relation, givens)
    if not approaches:
        raise ScriptError("nothing is small")
    found = moves(work, relation).expanded(relation, approaches, order)
    return to_order(found, order), [each.gauge for each in approaches]


def _proved(work: Workings, candidates: list[Term]) -> Term | None:
    return (
        candidates[0] if len(candidates) == 1 else next(filter(work.rules.holds, candidates), None)
    )


def variable_of(work: Workings, solution: Term) -> Term:
    """The one variable of the functions on its left side."""
    functions = work.facts.glossary([solution]).variables
    found = {v for each in free_symbols(solution.args[0]) for v in functions.get(each, ())}
    if len(found) != 1:
        raise ScriptError("which variable", formula=solution)
    return found.pop()


def new_symbols(work: Workings, solution: Term, known: Collection[Term]) -> list[Term]:
    here = work.facts.situation
    taken = {*known, *here.symbols, *here.functions, *here.variation.variables}
    return [each for each in free_symbols(solution) if each not in taken]


def hidden_constants(work: Workings, equation: Term, count: int) -> list[Term]:
    is_vector = sort_of(equation.args[0], {}) is Sort.VECTOR
    taken = work.facts.situation.grounds.symbols()
    names = (
        Term(Op.VEC if is_vector else Op.SYM, data=f"K_({n})")
        for n in range(1, len(taken) + count + 1)
    )
    return [each for each in names if each not in taken][:count]


def suppose_initially(work: Workings, initial: Term) -> None:
    known = {part.term for part in work.facts.situation.parts}
    if not known.issuperset(conjuncts(initial)):
        work.declare(Kind.ASSUMPTION, initial, reason("initial"))


def particular(
    work: Workings, general: Term, constants: Sequence[Term], initial: Term, variable: Term
) -> Term:
    candidates = moves(work, general, initial).particular(general, constants, initial, variable)
    if not candidates:
        raise ScriptError("no solution", formula=initial, symbol=constants[0])
    return _proved(work, candidates) or candidates[0]


def integrate(work: Workings, equation: Term, variable: Term, initial: Term) -> Term:
    """Two sides with the same derivative differ by a constant, which the initial condition fixes."""
    constants = hidden_constants(work, conjuncts(equation)[-1], 1)
    general = moves(work, equation).integrated(equation, variable, constants[0])
    work.solve(as_loose(general, conjuncts(equation)), constants, variable, None)
    suppose_initially(work, initial)
    return as_loose(particular(work, general, constants, initial, variable), conjuncts(equation))


def confirm(
    work: Workings, solution: Term, variable: Term, initial: Term, why: Passage | None
) -> Result:
    """A particular solution that the author states follows from the general one."""
    (unknown, formula), count = solution.args, len(conjuncts(initial))
    constants = hidden_constants(work, solution, count)
    has_the_same_rate = make(Op.EQ, derivative(minus(unknown, formula), variable), ZERO)
    if count == 1 and (not is_symbol(unknown) or work.rules.holds(has_the_same_rate)):
        general = make(Op.EQ, unknown, make(Op.ADD, formula, constants[0]))
    else:
        general = moves(work, solution).general_solution(unknown, constants)
    work.solve(as_loose(general, [solution]), constants, variable, None)
    suppose_initially(work, initial)
    return work.step(Row(solution, why=why or reason("unique")))
