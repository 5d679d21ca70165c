"""The notation that a group of formulas uses, inferred from a first reading of them."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from derive.notation.context import Context, Hints
from derive.notation.function_names import FUNCTION_LETTERS
from derive.notation.parsing.clauses import Clause
from derive.terms.operators import Op
from derive.terms.term import ZERO, Term, free_symbols, make, number, sym

_NEVER_FUNCTIONS = frozenset({"π", "e", "i", "j", "d"})


def equations_in(clauses: Sequence[Clause]) -> list[tuple[Term, Term]]:
    return [
        (left.term, right.term)
        for clause in clauses
        for left, sign, right in zip(clause.sides, clause.signs, clause.sides[1:], strict=False)
        if sign.op == Op.EQ and left.term is not None and right.term is not None
    ]


def inferred(base: Context, hints: Hints, clauses: Sequence[Clause]) -> Context:
    """`hints` and `clauses` come from reading the formulas in the base context."""
    equations = equations_in(clauses)
    functions = {**_functions(hints, equations), **base.functions}
    imaginary = set(base.imaginary) | hints.in_exponent
    for letter in "ij":
        square = make(Op.POW, sym(letter), number(2)), make(Op.NEG, number(1))
        root = sym(letter), make(Op.ROOT, make(Op.NEG, number(1)), number(2))
        defined = any(left == sym(letter) for left, _ in equations)  # as in j = exp(2iπ/3)
        if root in equations or (square in equations and not defined):
            imaginary.add(letter)
    differentials = {
        feature for feature in hints.features if len(feature) == 2 and feature[0] == "d"
    }
    derived, variable = _primes(hints, equations, functions, base)
    words = {
        run
        for run in hints.runs
        if "mul" in hints.features and not set(run) <= hints.lone_letters and run[0] != "d"
    }
    return replace(
        base,
        functions=functions,
        variables=base.variables | hints.variables,
        words=base.words | words,
        derived=base.derived | derived,
        prime_variable=variable,
        imaginary=frozenset(imaginary),
        differentials=base.differentials
        or (len(differentials) > 1 and ("lone d" not in hints.features or len(differentials) > 2)),
        units=base.units or "unit" in hints.features,
        ijk=base.ijk or "ijk" in hints.features,
    )


def _functions(hints: Hints, equations: list[tuple[Term, Term]]) -> dict[str, tuple[str, ...]]:
    """Nobody writes a product as v(t) or x(0)."""
    found: dict[str, tuple[str, ...]] = {}
    declared = {
        (left.data, right.args[1].data)
        for left, right in equations
        if right.op == Op.MUL and len(right.args) == 2 and right.args[0] == left
    }
    ranked = sorted(hints.applied, key=lambda use: (use[0], use[1][0].data) not in declared)
    for name, arguments, powered in ranked:
        names = tuple(argument.data for argument in arguments if argument.op == Op.SYM)
        if (
            len(names) == len(arguments)
            and name not in names
            and (name not in _NEVER_FUNCTIONS or names == ("t",))
        ):
            if len(names) > 1 or not powered or name in FUNCTION_LETTERS:
                found.setdefault(name, names)
    for name, arguments, powered in hints.applied:
        never_bare = name in FUNCTION_LETTERS and name not in hints.variables
        sampled = name in hints.primes and arguments[0].op == Op.NUM and not powered  # y(1) by y'
        if name not in _NEVER_FUNCTIONS and (
            sampled or (arguments == (ZERO,) and not powered) or never_bare or len(arguments) > 1
        ):
            found.setdefault(name, ("",) * len(arguments))
    return found


def _primes(
    hints: Hints,
    equations: list[tuple[Term, Term]],
    functions: dict[str, tuple[str, ...]],
    base: Context,
) -> tuple[frozenset[str], str]:
    """The symbols whose primes are derivatives, and their variable when none is declared."""
    derived = {name for name, variables in functions.items() if len(variables) == 1}
    primed = set(hints.primes)
    candidates = [name for name in ("x", "t", "θ") if name not in primed]
    declared = [functions[name][0] for name in sorted(derived) if functions[name][0] in candidates]
    seen = [name for name in candidates if name in hints.variables or name in hints.lone_letters]
    variable = (declared or seen or candidates or [base.prime_variable])[0]
    explicit = any(
        left.op == Op.SYM and left.data in primed and sym(variable) in free_symbols(right)
        for left, right in equations
    )
    calculus = "prime of a bracket" in hints.features or any(
        order > 1 for order in hints.primes.values()
    )
    if "t" not in primed and (explicit or calculus or primed & derived or primed == {"y"}):
        derived |= primed
    return frozenset(derived), variable
