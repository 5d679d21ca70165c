"""What the formulas and the words under one heading say of their symbols as a whole."""

from __future__ import annotations

import re
from collections.abc import Sequence

from derive.document.discourse.links import Link
from derive.document.model.dependence import Habits, Variables
from derive.meaning.scope import PARAMETER
from derive.meaning.settling import infer_scope
from derive.meaning.tacit import is_unnamed_constant
from derive.terms.operators import Op
from derive.terms.term import IMAGINARY, ZERO, Term, conjuncts, is_symbol, make, sym

_CALLED_CONSTANT = re.compile(r"(?i)(?:\w+ ){0,3}(?:constante?s?|fixed|conserved|fixée?s?)\b")


def habits_of(links: Sequence[Link], earlier: Habits) -> Habits:
    claims = [link.claim for link in links]
    parts = [part for claim in claims for part in conjuncts(claim)]
    called_complex = {
        sym(name) for link in links[:1] for name in link.statement.reading.setting.complex
    }
    with_imaginary = [claim for claim in claims if claim.has(Op.CONST) and IMAGINARY in claim]
    return Habits(
        variables=_variables(claims),
        constants=earlier.constants.union(*map(_called_constant, links)),
        integers={part.args[0] for part in parts if part.op is Op.INTEGER},
        complex={part.args[0] for part in parts if part.op is Op.COMPLEX} | called_complex,
        may_be_complex=infer_scope([*with_imaginary[:50], ZERO]).complex
        if with_imaginary
        else set(),
        has_partials=earlier.has_partials or any(claim.has(Op.PARTIAL) for claim in claims),
    )


def _called_constant(link: Link) -> set[Term]:
    after = " ".join(link.statement.words_after[:80].replace(",", " ").split())
    is_constant = any(map(is_unnamed_constant, link.claim.args)) or _CALLED_CONSTANT.match(after)
    return set(filter(is_symbol, link.claim.args)) if is_constant else set()


def _variables(claims: Sequence[Term]) -> Variables:
    """Partial derivatives and differentials are left out: they choose their variables step by step."""
    rates = (Op.DERIV, Op.CALL, Op.DEPENDS)
    telling = [
        each for each in claims if each.has(*rates) and not each.has(Op.PARTIAL, Op.DIFFERENTIAL)
    ]
    if not telling:
        return {}
    scope = infer_scope([*(make(Op.INSTANT, claim) for claim in telling[:400]), ZERO])
    shown = {node.args[0] for claim in telling for node in claim if node.op in rates}
    return {
        symbol: variables
        for symbol, variables in scope.variables.items()
        if PARAMETER not in variables and (symbol in shown or not scope.guessed)
    }
