"""Parameters that the givens fix outright, such as n = 5."""

from __future__ import annotations

from collections.abc import Callable

from derive.kernel.algebra.polynomial import NULL, Constraint, Quotient, coefficients
from derive.kernel.algebra.ring import Algebra, Atom
from derive.kernel.calculus.derivatives import evaluated_aside
from derive.kernel.calculus.pieces import is_rational_in

Values = dict[Atom, Quotient]


def fixed_values(algebra: Algebra, is_parameter: Callable[[Atom], bool]) -> Values:
    """Read off the equations that are linear in one parameter, once those before it are known."""
    waiting = _equations(algebra)
    values: Values = {}
    while found := next(
        filter(None, (_solved(algebra, e, values, is_parameter) for e in waiting)), None
    ):
        values |= found
    return values


def is_confined(algebra: Algebra, variable: Atom) -> bool:
    """Whether an equation ties the variable to constants, so that it cannot vary."""
    inputs = ([algebra.atoms[i] for i in algebra.inputs(each)] for each in _equations(algebra))
    return any(
        variable in atoms and not any(atom.variables or atom.args for atom in atoms)
        for atoms in inputs
    )


def _equations(algebra: Algebra) -> list[Quotient]:
    return [
        algebra.whole(logic.poly)
        for logic in algebra.known.hypotheses
        if isinstance(logic, Constraint) and logic.signs == NULL
    ]


def _solved(
    algebra: Algebra, equation: Quotient, known: Values, is_parameter: Callable[[Atom], bool]
) -> Values | None:
    unknowns = [algebra.atoms[i] for i in algebra.inputs(equation) if algebra.atoms[i] not in known]
    if len(unknowns) != 1 or not is_parameter(unknown := unknowns[0]):
        return None
    parts = coefficients(equation.top, unknown.index)
    if len(parts) != 2 or not is_rational_in(algebra, equation, unknown):
        return None
    rest, slope = (evaluated_aside(algebra, algebra.whole(part), known) for part in parts)
    return None if algebra.signs(slope.top) & NULL else {unknown: -rest / slope}
