"""An expansion, a sum with dots or a formula for a sequence fails, and one small edit mends it."""

from __future__ import annotations

from itertools import islice

from derive.document.attempts import Attempt
from derive.document.discourse.links import Role
from derive.document.inquiry import Inquiry
from derive.document.repair.edits import edits
from derive.document.repair.repair import Repair
from derive.document.rules.rule import Accusation, Rule, Tier
from derive.meaning.numbers import read_back
from derive.terms.operators import Op
from derive.terms.term import Term, free_symbols, is_symbol, make, number, rational_value

MOST_EDITS = 30


def weigh(inquiry: Inquiry) -> Accusation | None:
    attempt, claim = inquiry.direct, inquiry.claim
    if attempt is None or not attempt.judgement.refuted or claim.op not in (Op.EQ, Op.SIMILAR):
        return None
    is_a_new_value = is_symbol(claim.args[0]) and inquiry.link.role is not Role.CLAIMED
    if is_a_new_value or any(fact.term.args[0] == claim.args[0] for fact in attempt.facts):
        return None
    for edit in islice(edits(claim.args[1], [], ("sign", "factor", "number")), MOST_EDITS):
        mended = claim.with_args((claim.args[0], edit.result))
        if _orders(mended) == _orders(claim) and attempt.of(mended).judgement.holds:
            repair = Repair(mended, edit.kind, edit.old, 1)
            return Accusation(attempt, repair, judgement=attempt.judgement)
    return (
        Accusation(attempt, judgement=attempt.judgement)
        if _computes_a_term(inquiry, attempt)
        else None
    )


def _computes_a_term(inquiry: Inquiry, attempt: Attempt) -> bool:
    """The facts give it one value: the counterexample has no letter to choose."""
    left, right = inquiry.claim.args
    is_typed_on = inquiry.link.is_unbroken and not inquiry.link.site.is_latex
    is_numbered = is_symbol(left) and left.data.partition("_")[2].isdigit()
    if not (is_typed_on and is_numbered and attempt.judgement.sides) or free_symbols(right):
        return False
    value = read_back(attempt.judgement.sides[0])
    written = rational_value(right)
    if value is None or (
        written is not None and value.denominator > 1 and abs(value - written) < 1
    ):
        return False  # it may be rounded
    return attempt.of(make(Op.EQ, left, number(value))).judgement.holds


def _orders(claim: Term) -> list[Term]:
    return [node for node in claim if node.op is Op.ORDER]


RULE = Rule(
    "pattern",
    Tier.ERROR,
    weigh,
    flags=(
        r"$\sin x = x + \frac{x^3}{6} + O(x^5)$",
        r"$1 + 2 + \dots + n = \frac{n(n - 1)}{2}$",
        r"Let $u_0 = 2$ and $u_{n+1} = 2u_n + 1$. Hence $u_n = 3 \cdot 2^n + 1$.",
    ),
    spares=(
        r"$\sin x = x - \frac{x^3}{6} + O(x^5)$",
        r"Let $u_0 = 2$ and $u_{n+1} = 2u_n + 1$. Hence $u_n = 3 \cdot 2^n - 1$.",
    ),
)
