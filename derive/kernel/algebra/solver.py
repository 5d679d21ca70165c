"""One question to z3, bounded by the work that z3 counts."""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache
from typing import Any

from flint import fmpq

from derive.kernel.algebra.polynomial import (
    ANY_SIGN,
    NEGATIVE,
    NONNEGATIVE,
    NONPOSITIVE,
    NONZERO,
    NULL,
    POSITIVE,
    Constraint,
    Logic,
    Poly,
    Rational,
    constraints_in,
    sparse_terms,
    variables_in,
)
from derive.kernel.algebra.ring import Algebra
from derive.kernel.budget import (
    LONG_SOLVER_TRY,
    SHORT_SOLVER_TRY,
    SOLVER_RESOURCES,
    TERMS_HANDLED,
    Budget,
)

Model = dict[int, Rational]  # near the value of each atom
Core = list[int]  # the places of some formulas that cannot hold together
_OPERATORS = {NULL: "=", POSITIVE: ">", NEGATIVE: "<", NONNEGATIVE: ">=", NONPOSITIVE: "<="}
OPERATIONS_A_CONTEXT, OPERATIONS_A_QUESTION = 12, 4
# The order of the variables decides whether nlsat is quick, so several are tried briefly.
_ORDERS: tuple[dict[str, int], ...] = (
    {},
    {"variable_ordering_strategy": 4},
    {"reorder": False},
    {"reorder": False, "shuffle_vars": True, "seed": 1},
)


def solve(algebra: Algebra, formulas: Sequence[Logic]) -> Model | Core | None:
    """A model, or a core if there is none; None if z3 ran out of work first."""
    budget = algebra.budget
    variables = sorted(set[int]().union(*map(variables_in, formulas)))
    script = "(set-option :produce-unsat-cores true)"
    script += "".join(f"(declare-const x{index} Real)" for index in variables)
    script += "".join(f"(assert (! {_formula(f)} :named h{n}))" for n, f in enumerate(formulas))
    budget.spend(sum(len(c.poly) for f in formulas for c in constraints_in(f)) / TERMS_HANDLED)
    for order, limit in _tries(budget):
        answer = _session(algebra).ask(script, order, limit)
        if answer is not None:
            return answer
    return None


def _tries(budget: Budget) -> list[tuple[dict[str, int], int]]:
    short = [(order, SHORT_SOLVER_TRY) for order in _ORDERS]
    if budget.is_brief:
        return short[:2]
    return [*short, (_ORDERS[0], int(LONG_SOLVER_TRY * budget.effort))]


class _Session:
    """A z3 context for one ring. A shared one would let earlier steps change z3's search."""

    def __init__(self, budget: Budget) -> None:
        with budget.paused():
            import z3

        budget.spend(OPERATIONS_A_CONTEXT)
        self._z3, self._budget, self._counted = z3, budget, 0
        self._context = z3.Context()
        self._preparation = z3.Then(
            "simplify", "propagate-values", "tseitin-cnf", ctx=self._context
        )

    def ask(self, script: str, order: dict[str, int], limit: int) -> Model | Core | None:
        z3, budget, context = self._z3, self._budget, self._context
        budget.spend(OPERATIONS_A_QUESTION)
        search = z3.With(z3.Tactic("nlsat", context), ctx=context, **order)
        solver = z3.Then(self._preparation, search, ctx=context).solver()
        solver.set("rlimit", limit)
        solver.set("unsat_core", True)
        # Just after the deadline, so that `spend` below knows a time-out for what it is.
        solver.set("timeout", max(0, int(budget.seconds_left * 1000)) + 50)
        solver.set("ctrl_c", False)  # or z3 swallows it, and answers “unknown”
        solver.from_string(script)
        try:
            outcome = solver.check()
        except z3.Z3Exception:
            outcome = z3.unknown
        before, self._counted = self._counted, solver.statistics().get_key_value("rlimit count")
        budget.spend((self._counted - before) / SOLVER_RESOURCES)
        if outcome == z3.sat:
            return self._values(solver.model())
        if outcome == z3.unsat:
            return [int(name.decl().name()[1:]) for name in solver.unsat_core()]
        return None

    def _values(self, model: Any) -> Model:
        values = {}
        for name in model.decls():
            if name.name().startswith("x"):
                value = model[name]
                value = value.approx(12) if self._z3.is_algebraic_value(value) else value
                values[int(name.name()[1:])] = fmpq(value.as_string())
        return values


@lru_cache(maxsize=1)  # a context holds megabytes, so only the latest is kept
def _session(algebra: Algebra) -> _Session:
    _session.cache_clear()  # first, so that the new one can take its place in memory
    return _Session(algebra.budget)


def _formula(logic: Logic) -> str:
    if isinstance(logic, Constraint):
        if logic.signs in (0, ANY_SIGN):
            return "true" if logic.signs else "false"
        if logic.signs == NONZERO:
            return f"(not (= {_polynomial(logic.poly)} 0.0))"
        return f"({_OPERATORS[logic.signs]} {_polynomial(logic.poly)} 0.0)"
    neutral = "and true" if logic.every else "or false"
    return f"({neutral} {' '.join(map(_formula, logic.parts))})"


def _polynomial(poly: Poly) -> str:
    summands = []
    for coefficient, monomial in sparse_terms(poly):
        number = f"(/ {abs(coefficient.p)}.0 {coefficient.q}.0)"
        powers = "".join(f" x{index}" * exponent for index, exponent in monomial)
        summands.append(f"(* {f'(- {number})' if coefficient < 0 else number} 1.0{powers})")
    return f"(+ 0.0 0.0 {' '.join(summands)})"
