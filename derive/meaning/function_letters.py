"""Which letters are functions."""

from __future__ import annotations

from derive.meaning.letters import defines_in_general, is_usual_variable, variable_of
from derive.notation.context import Application, Hints
from derive.notation.function_names import FUNCTION_LETTERS, SPECIAL_LETTERS
from derive.terms.operators import Op
from derive.terms.term import ZERO, Term, rational_value, sym

Equations = list[tuple[Term, Term]]
Functions = dict[str, tuple[str, ...]]  # name → variables; a variable with no name is ""

_NEVER_FUNCTIONS = frozenset({"π", "e", "i", "j", "d"})


def functions(hints: Hints, equations: Equations) -> tuple[Functions, frozenset[str]]:
    """The functions, and those among them that may yet be factors."""
    found = _of_their_variables(hints, equations)
    with_formulas = {
        left.data for left, right in equations if left.op is Op.SYM and variable_of(right)
    }
    for use in hints.applied:
        is_sampled = use.name in with_formulas and rational_value(use.arguments[0]) is not None
        is_a_value = (
            is_sampled or _is_evidently_a_value(use, hints) or _is_likely_a_value(use, hints)
        )
        if is_a_value and use.name not in _NEVER_FUNCTIONS:
            found.setdefault(use.name, ("",) * len(use.arguments))
    timed = {use.name for use in hints.applied if use.arguments[0].data in ("t", "θ")}
    shapes = [_application(side) for equation in equations for side in equation]
    initial = {shape[0].data for shape in shapes if shape and shape[1] == ZERO}
    return found, frozenset(found).difference("f", timed, initial, hints.primes)


def _of_their_variables(hints: Hints, equations: Equations) -> Functions:
    """Nobody writes a product as v(t). The equation r = r(θ) comes first."""
    shapes = [(_application(left), right) for left, right in equations]
    declared = {
        shape for left, right in equations if (shape := _application(right)) and shape[0] == left
    }
    defining = {
        shape
        for shape, right in shapes
        if shape and shape[0] not in right and defines_in_general(*shape, right)
    }
    found: Functions = {}
    for name, arguments, powered, _ in sorted(
        hints.applied, key=lambda use: _shape(use) not in declared
    ):
        names = tuple(argument.data for argument in arguments if argument.op is Op.SYM)
        is_plain = len(names) == len(arguments) and name not in names
        is_possible = name not in _NEVER_FUNCTIONS or names == ("t",)
        is_general = len(names) > 1 or is_usual_variable(arguments[0])
        is_general = is_general or (sym(name), arguments[0]) in declared | defining
        is_raised_factor = powered and len(names) == 1 and name not in FUNCTION_LETTERS
        if is_plain and is_possible and is_general and not is_raised_factor:
            found.setdefault(name, names)
    return found


def _shape(use: Application) -> tuple[Term, Term]:
    return sym(use.name), use.arguments[0]


def _application(term: Term) -> tuple[Term, Term] | None:
    """The f and x of f(x), whether it was first read as a call or as a product."""
    if term.op in (Op.MUL, Op.CALL) and len(term.args) == 2:
        return term.args[0], term.args[1]
    return None


def _is_evidently_a_value(use: Application, hints: Hints) -> bool:
    """x(0), x(T), f(a, b), and y(1) beside y′."""
    argument = use.arguments[0]
    if len(use.arguments) > 1:
        return True
    is_a_point = argument == ZERO or (argument.op is Op.SYM and argument.data != use.name)
    is_sampled = use.name in hints.primes and argument.op is Op.NUM
    return not use.powered and (is_a_point or is_sampled)


def _is_likely_a_value(use: Application, hints: Hints) -> bool:
    """Of a letter that never stands alone: f(x + 1) and P(2), but not the g of m g (a - b)."""
    if use.name in hints.variables:
        return False
    argument = use.arguments[0]
    if use.name in FUNCTION_LETTERS or use.name in SPECIAL_LETTERS:
        return use.name == "f" or not (use.after_a_letter and argument.op is Op.ADD)
    return not use.powered and rational_value(argument) is not None
