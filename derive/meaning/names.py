"""What the names in a group of formulas stand for, from a first reading of them.

Only the way in which the formulas are written counts here, never whether they are true.
"""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace

from derive.meaning import constants, function_letters, primes
from derive.notation.context import Clue, Context, Hints
from derive.notation.doubts import Doubt, Doubts
from derive.notation.parsing.clauses import Clause
from derive.terms.operators import Op
from derive.terms.term import Term, make, rational_value

_NEVER_VARIABLES = frozenset("JNWVKAΩ")  # after a number, unless they also stand alone


def equations_in(clauses: Sequence[Clause]) -> list[tuple[Term, Term]]:
    return [(link.args[0], link.args[1]) for link in _links_in(clauses) if link.op is Op.EQ]


def _links_in(clauses: Sequence[Clause]) -> list[Term]:
    return [
        make(sign.op, left.term, right.term)
        for clause in clauses
        for left, sign, right in zip(clause.sides, clause.signs, clause.sides[1:], strict=False)
        if left.term is not None and right.term is not None
    ]


def inferred(
    base: Context, hints: Hints, clauses: Sequence[Clause], doubts: Doubts | None = None
) -> Context:
    """`hints` and `clauses` come from reading the formulas in the base context."""
    doubts = doubts or Doubts()
    links, equations = _links_in(clauses), equations_in(clauses)
    sides = [side.term for clause in clauses for side in clause.sides if side.term is not None]
    functions, presumed = function_letters.functions(hints, equations)
    functions |= base.functions
    variable, variables = primes.variables(hints, equations, functions, base.prime_variable)
    derived = primes.derived(hints, equations, functions, variables, doubts)
    imaginary = base.imaginary | constants.imaginary_letters(hints, sides, equations, doubts)
    units = base.units or _has_units(hints)
    return replace(
        base,
        functions=functions,
        presumed=presumed.difference(base.functions),
        variables=base.variables | hints.variables,
        quantities=base.quantities | (hints.quantities if units else hints.variables),
        words=base.words | _words(hints, doubts),
        derived=base.derived | derived,
        prime_variable=variable,
        prime_variables=variables,
        short_subscripts=_short_subscripts(hints, doubts),
        points=base.points or _names_points(hints, doubts),
        imaginary=imaginary,
        conjugates=base.conjugates or constants.has_conjugates(hints, sides),
        euler=base.euler or constants.e_is_eulers(hints, sides, links, doubts),
        differentials=base.differentials or _has_differentials(hints, doubts),
        decimal_log=_is_log_decimal(hints, sides)
        if Doubt.LOG in hints.doubts.met
        else base.decimal_log,
        units=units,
        fractions=Doubt.REPEATING in hints.doubts.met and any(map(_is_fraction, sides)),
        ijk=base.ijk or Clue.IJK in hints.clues,
    )


def _has_units(hints: Hints) -> bool:
    """Whether some unit is written that cannot be a product of the scope's quantities."""
    return Clue.UNIT in hints.clues or any(
        not hints.quantities.issuperset(letters)
        and (len(letters) > 1 or letters in _NEVER_VARIABLES)
        for letters in map("".join, hints.italic_units)
    )


def _words(hints: Hints, doubts: Doubts) -> set[str]:
    """The runs of letters that are one name: their letters do not all occur alone."""

    def may_be_names(runs: set[str]) -> set[str]:
        return {run for run in runs if not set(run) <= hints.lone_letters and run[0] != "d"}

    usual = may_be_names(hints.subjects) if Clue.STAR in hints.clues else set()
    others = may_be_names(hints.runs).difference(usual, *hints.italic_units)
    labelled = [run for run in others if len(run) == 2 and run.istitle()]
    # Whoever writes products with * means something else by Vs, and so does Ec + Ep.
    is_even = Clue.STAR in hints.clues or len(labelled) > len({run[0] for run in labelled})
    return usual | others if others and doubts.other_reading(Doubt.WORDS, is_even) else usual


def _short_subscripts(hints: Hints, doubts: Doubts) -> frozenset[str]:
    """k_BT is k_B T where k_B and T occur too."""
    possible = frozenset(run for run in hints.subscripts if len(run) <= 3)
    usual = frozenset(
        run
        for run in possible
        if hints.variables.issuperset(run[1:])
        and any(name.endswith(f"_{run[0]}") for name in hints.variables)
    )
    return possible - usual if possible and doubts.other_reading(Doubt.SUBSCRIPT) else usual


def _names_points(hints: Hints, doubts: Doubts) -> bool:
    """Whether every capital stands in a pair or a triple, as in AB² = AC² + BC²."""
    runs = hints.capitals
    is_shown = Clue.POINTS in hints.clues
    if len(runs) < 2 - is_shown or not all(run.isupper() and 1 < len(run) < 4 for run in runs):
        return False
    is_usual = is_shown or any(not set(run).isdisjoint("ABO") for run in runs)
    return is_usual != doubts.other_reading(Doubt.POINTS, even=not is_usual and len(runs) > 3)


def _has_differentials(hints: Hints, doubts: Doubts) -> bool:
    """A letter has one sort: d is an operator throughout, or a quantity throughout."""
    close, every = len(hints.after_d), len(hints.after_d | hints.after_spaced_d)
    if not every:
        return False
    is_operator, is_quantity = Clue.OPERATOR_D in hints.clues, Clue.LONE_D in hints.clues
    if is_quantity:
        return (close > 2) != doubts.other_reading(Doubt.DIFFERENTIAL, even=close == 2)
    if close + is_operator > 1:
        return True
    return is_operator != doubts.other_reading(
        Doubt.DIFFERENTIAL, even=not is_operator and every > 1
    )


def _is_log_decimal(hints: Hints, sides: list[Term]) -> bool | None:
    if Clue.LN in hints.clues:
        return True
    analysis = (Op.DERIV, Op.INTEGRAL, Op.ANTIDERIVATIVE, Op.LIMIT)
    if Clue.EXPONENTIAL in hints.clues or any(side.has(*analysis) for side in sides):
        return False
    tens = (node for side in sides for node in side if node.op is Op.NUM)
    return any(re.fullmatch(r"10+|0\.0*1", node.data) for node in tens) or None


def _is_fraction(term: Term) -> bool:
    return term.op is Op.DIV and rational_value(term) is not None
