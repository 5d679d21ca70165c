"""Whether a formula only repeats another, as against following from it."""

from __future__ import annotations

from derive.document.attempts import Attempt
from derive.document.discourse import cues
from derive.document.discourse.cues import Cue
from derive.document.discourse.links import Link
from derive.document.model.opaque import OPAQUE
from derive.document.repair.repair import Repair
from derive.terms.operators import Op
from derive.terms.term import Term, free_symbols, function_of

_LAYOUT = (Op.NEG, Op.NUM, Op.MUL, Op.TIMES, Op.CDOT, Op.DIV)


def is_a_quotation(link: Link, attempt: Attempt, repair: Repair) -> bool:
    """Once corrected. A second case is written the same way."""
    left = link.claim.args[0]
    if not link.is_first or link.cue is Cue.ARROW:
        return False
    if not free_symbols(link.claim.args[-1]) or left.op in OPAQUE:
        return any(
            fact.term.args[0] == left for fact in (*attempt.scope.stated[-4:], *attempt.facts)
        )
    is_restated = any(
        f.subject == function_of(left) and f.symbols == link.symbols for f in attempt.facts
    )
    if is_restated and (
        not link.is_unbroken or link.statement.connective == "comma" or left.op is Op.CALL
    ):
        return not left.has(Op.DERIV)
    return any(_outline(repair.claim) == _outline(term) for term in attempt.terms)


def may_be_another_case(link: Link, repair: Repair) -> bool:
    """The words before it announce one, and a sign or a number is what cases differ by."""
    is_announced = link.is_first and bool(
        cues.ANOTHER_CASE.search(cues.last_sentence(link.statement.words))
    )
    return is_announced and repair.kind in ("sign", "factor", "number")


def _outline(relation: Term) -> list[list[str]]:
    return [sorted(n.op + n.data for n in side if n.op not in _LAYOUT) for side in relation.args]
