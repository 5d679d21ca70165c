"""An inequality is being solved, and a line lets in values that are no solutions."""

from __future__ import annotations

from dataclasses import replace

from derive.document.attempts import Attempt
from derive.document.discourse import cues
from derive.document.discourse.cues import Cue
from derive.document.facts import Fact, is_solved
from derive.document.inquiry import Inquiry
from derive.document.misconceptions.recognition import misconception_in
from derive.document.rules.rule import Accusation, Rule, Tier
from derive.kernel.reasons import Reason
from derive.notation.printing.plain import plain
from derive.terms.numerals import has_decimal
from derive.terms.operators import INEQUALITIES, Op


def weigh(inquiry: Inquiry) -> Accusation | None:
    """The line does follow from the one before, so it is the way back that fails."""
    link, previous = inquiry.link, inquiry.previous
    is_next = (link.cue is Cue.RUN and not link.site.is_latex) or any(
        f.is_of_the_task for f in previous
    )
    if not (is_next or link.statement.connective == "iff") or len(previous) != 1:
        return None
    before = previous[0].term
    are_bounds = link.claim.op in INEQUALITIES and before.op in INEQUALITIES
    if not are_bounds or len(link.symbols) != 1 or previous[0].symbols != link.symbols:
        return None
    if is_solved(before) or (before.has(Op.FN) and not link.claim.has(Op.FN)):
        return None
    if cues.CHOICE.search(link.statement.words + link.statement.words_after.partition("\n")[0]):
        return None
    converse = Attempt(before, [Fact(link.claim), *inquiry.scope.domain_of(link)], inquiry.scope)
    converse.bounds = [each for each in converse.bounds if each not in previous]
    back = converse.judgement
    attempt = Attempt(link.claim, previous, inquiry.scope)
    if not back.refuted or len(back.point) != 1:
        return None
    name = misconception_in(attempt)
    may_be_an_estimate = (
        is_solved(link.claim)
        or link.claim.args[0] == before.args[0]
        or any(
            each.has(Op.POW, Op.FN, Op.ROOT) or has_decimal(each) for each in (before, link.claim)
        )
    )
    if name is None and may_be_an_estimate:
        return None
    value = ", ".join(f"{plain(term)} = {value}" for term, value in back.point.items())
    judgement = replace(back, reason=Reason.NO_SOLUTION_BEFORE, detail=value)
    return Accusation(attempt, judgement=judgement, misconception=name)


RULE = Rule(
    "wider-bound",
    Tier.ERROR,
    weigh,
    flags=("0.5x > 15\nx > 7.5",),
    spares=("2x + 1 < 5\nso 2x < 100", "0.5x > 15\nx > 30"),
)
