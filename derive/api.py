"""One step from Python."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from derive.kernel.budget import Budget
from derive.kernel.judgement import Judgement, Status, undecided
from derive.kernel.reasons import Reason
from derive.kernel.trusted import decision
from derive.meaning.reading import expression_of, is_relation, read_together, relation_of
from derive.meaning.scope import infer_scope
from derive.meaning.settling import settle
from derive.notation.context import EVEN, Context
from derive.notation.errors import ReadError
from derive.notation.printing.printer import plain
from derive.steps import counterexample_of, explain
from derive.terms.operators import Op
from derive.terms.term import Term


@dataclass(frozen=True)
class Verdict:
    """The answer of `decide`."""

    status: Status
    reason: str
    conditions: list[str] = field(default_factory=list)
    counterexample: Mapping[str, str] | None = None
    method: str | None = None


def decide(claim: Any, given: Iterable[Any] | str = ()) -> Verdict:
    r"""Prove or refute a claim under givens; each is LaTeX, keyboard text or a SymPy relation.

    >>> decide(r"\frac{k}{2p} = \frac{mC^2}{2p^2}", given=[r"p = \frac{mC^2}{k}"]).status == "refuted"
    False
    >>> decide("v = sqrt(2*g*h)", given=["v^2 = 2*g*h"]).conditions
    ['v ≥ 0']

    Raises `ReadError` for text that cannot be read.
    """
    formulas = [
        *(given if isinstance(given, Iterable) and not isinstance(given, str) else [given]),
        claim,
    ]
    texts = [formula for formula in formulas if isinstance(formula, str)]
    objects, declared = _from_sympy(
        [formula for formula in formulas if not isinstance(formula, str)]
    )
    functions = {
        d.args[0].data: tuple(v.data for v in d.args[1:]) for d in declared if d.op == Op.DEPENDS
    }
    budget = Budget()

    def judge(base: Context) -> tuple[Judgement, set[str], Term]:
        clauses, context, hints = read_together(texts, base) if texts else ([], base, None)
        read, converted = map(relation_of, clauses, texts), iter(objects)
        *givens, goal = (
            next(read if isinstance(formula, str) else converted) for formula in formulas
        )
        doubts = hints.ambiguities & EVEN if hints else set()
        if "i" in context.variables and "i" not in context.imaginary:
            doubts.add("i")
        return decision.decide(settle(goal, [*declared, *givens]), budget=budget), doubts, goal

    base = Context(functions=functions)
    judgement, doubts, goal = judge(base)
    for doubt in sorted(doubts) if not judgement.holds else ():
        other = (
            replace(base, imaginary=frozenset("i"))
            if doubt == "i"
            else replace(base, choices=frozenset({doubt}))
        )
        try:
            alternative, _, other_goal = judge(other)
        except ReadError:
            continue
        if alternative.holds:
            judgement, goal = (
                undecided(Reason.TWO_READINGS, "i") if doubt == "i" else alternative,
                other_goal,
            )
            break
    reason = explain(judgement, "en")
    if doubts & EVEN and judgement.holds:
        reason += f" (read as {plain(goal)})"
    conditions = [plain(condition) for condition in judgement.conditions]
    method = judgement.method and judgement.method.value
    return Verdict(judgement.status, reason, conditions, counterexample_of(judgement), method)


def _from_sympy(formulas: list[Any]) -> tuple[list[Term], list[Term]]:
    if not formulas:
        return [], []
    from derive.notation.sympy_terms import FromSympy

    convert = FromSympy(ordered=False)
    converted = list(map(convert, formulas))
    for term in converted:
        if not is_relation(term):
            raise ReadError("no relation", "", 0, 0, plain(term))
    return converted, list(convert.declared)


def parse(text: str) -> Any:
    r"""A scalar expression or relation, in LaTeX or keyboard text, as unevaluated SymPy.

    >>> parse(r"\frac12 m \dot x^2").doit()
    m*Derivative(x(t), t)**2/2
    """
    from derive.notation.sympy_terms import to_sympy

    (clauses,), _, _ = read_together([text], Context())
    term = expression_of(clauses, text)
    try:
        return to_sympy(term, infer_scope([term]).variables)
    except ReadError as error:
        raise ReadError(error.key, error.detail, error.start, error.end, text) from None
