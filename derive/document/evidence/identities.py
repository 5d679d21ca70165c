"""A link that is wrong on its own, whatever came before."""

from __future__ import annotations

from derive.document import cues
from derive.document.cues import Cue
from derive.document.evidence.corrections import proved_repair
from derive.document.link import Accusation, Link, Role
from derive.document.trial import Outcome, Trial
from derive.document.variation import is_arbitrary
from derive.terms.operators import Op
from derive.terms.term import free_symbols


def as_identity(link: Link, outcome: Outcome, trial: Trial) -> Accusation | None:
    """A link that needs no fact, if it is a rewriting and not an equation to solve."""
    claim = link.claim
    if claim.op != Op.EQ:
        return None
    left, right = (set(free_symbols(side)) for side in claim.args)
    if claim.has(Op.COLUMN) and not claim.has(Op.CDOT, Op.TIMES, Op.CROSS):
        return None
    computed = claim.args[0].op in (
        Op.INTEGRAL,
        Op.ANTIDERIVATIVE,
        Op.LIMIT,
        Op.BRACKET,
        Op.SUM,
    ) or (claim.args[0].op == Op.DERIV and claim.args[0].args[0].args)
    if (
        computed
        and not claim.args[0].has(Op.CALL)
        and not any(node.op == Op.DERIV and not node.args[0].args for node in claim)
    ):
        if right <= left or link.role is Role.ROW or claim.args[0].op == Op.ANTIDERIVATIVE:
            if repair := proved_repair(link, outcome, trial):
                return Accusation(outcome, repair)
        closed = len(left) == 1 and all(map(is_arbitrary, right - left)) and bool(right & left)
        if closed and claim.args[0].op == Op.ANTIDERIVATIVE and link.cue is not Cue.CONDITION:
            return Accusation(outcome)
    if (
        left == right
        and link.role is Role.FIRST
        and not link.previous
        and cues.announces_rewriting(link.statement.words)
    ):
        return Accusation(outcome, proved_repair(link, outcome, trial))
    if not right or not left or (link.role is Role.FIRST and not _looks_rewritten(link)):
        # A row that ends on a number, or starts from one, may be a substitution of unstated values.
        repair = (
            proved_repair(link, outcome, trial)
            if link.role is Role.ROW and left and not right and sum(1 for _ in claim) > 14
            else None
        )
        return Accusation(outcome, repair) if repair else None
    if not (left <= right or right <= left):
        return None
    repair = proved_repair(link, outcome, trial)
    if link.role is Role.FIRST:
        return (
            Accusation(outcome, repair)
            if repair and repair.kind not in ("missing factor", "extra term")
            else None
        )
    if repair and repair.kind == "missing factor" and repair.claim.args[0] != claim.args[0]:
        return None
    if repair and (link.role is Role.ROW or left == right or sum(1 for _ in claim) > 10):
        return Accusation(outcome, repair)
    related = any(
        fact.is_equation
        and fact.symbols & link.symbols
        and not fact.is_value
        and fact.symbols <= link.symbols
        for fact in trial.facts.stated
    )
    return (
        Accusation(outcome)
        if link.role is Role.ROW
        and left == right
        and not related
        and not link.doubtful
        and not claim.has(Op.CALL, Op.DERIV)
        and _is_algebraic(link)
        else None
    )


def _is_algebraic(link: Link) -> bool:
    """With several symbols, a relation that only the prose gives may tie them."""
    return len(link.symbols) == 1 or not link.statement.words.rpartition("□")[2].strip()


def _looks_rewritten(link: Link) -> bool:
    """An expansion or a factorisation, as against an equation that is posed."""
    left, right = link.claim.args
    if (link.cue in (Cue.PREMISE, Cue.CONDITION) and len(link.statement.signs) == 1) or set(
        free_symbols(left)
    ) != set(free_symbols(right)):
        return False
    if link.previous and len(link.symbols) == 1:
        return False
    chained = len(link.statement.signs) > 1 or (
        link.statement.words_after.strip() == "" and link.statement.link == "continued"
    )
    factored = [
        any(
            node.op in (Op.MUL, Op.POW) and any(arg.op == Op.ADD for arg in node.args)
            for node in side
        )
        for side in (left, right)
    ]
    curved = link.claim.has(Op.POW, Op.FN) and sum(1 for _ in link.claim) > 12
    return curved and (
        chained
        or (factored[0] != factored[1] and len(link.symbols) > 1)
        or link.statement.is_continued
    )
