"""An approximation between two formulas, checked as a truncated series."""

from __future__ import annotations

from collections.abc import Sequence

from derive.document.edits import edits
from derive.document.facts import Fact, definitions
from derive.document.link import Finding, assumed
from derive.document.repair import Repair
from derive.document.trial import Outcome, Trial
from derive.kernel.budget import Budget
from derive.kernel.judgement import Judgement, Status
from derive.kernel.reasons import Reason
from derive.kernel.trusted.series import as_series
from derive.terms.operators import Op
from derive.terms.term import Term, free_symbols, make

_SLIPS = ("sign", "factor", "number")


class Approximations:
    """What the text has called small or large so far, and the series that this allows."""

    def __init__(self) -> None:
        self.small: list[Term] = []
        self.large: set[Term] = set()

    def note(self, comparison: Term) -> None:
        lesser, greater = comparison.args[:: 1 if comparison.op == Op.SMALL else -1]
        small, large = free_symbols(lesser).keys(), free_symbols(greater).keys()
        self.small = [*small, *(each for each in self.small if each not in large)][:4]
        self.large = (self.large | large) - small

    def judge(self, claim: Term, trial: Trial, may_refute: bool) -> Finding:
        known = [fact for fact in trial.facts.newest_first() if not fact.slipped]
        formulas = [f for f in known if f.subject and f.term.args[1] != claim.args[0]]
        left, right = (_spelled_out(side, formulas) for side in claim.args)
        symbols = free_symbols(make(Op.EQ, left, right))
        named = (next(iter(free_symbols(_spelled_out(s, formulas))), s) for s in self.small)
        declared = [symbol for symbol in named if symbol in symbols]
        shared = [s for s in free_symbols(right) if s in free_symbols(left) and s.op == Op.SYM]
        used = [f for f in formulas if f.term.args[0] in free_symbols(claim) and not f.is_value]
        for small in declared or [s for s in shared if s not in self.large][:3]:
            facts, givens = [], []
            judgement = _as_series(left, right, small, [])
            if not judgement or judgement.status is not Status.PROVED:
                if facts := _about(frozenset(symbols), small, known, trial):
                    givens = [fact.term for fact in facts]
                    judgement = _as_series(left, right, small, givens)
            if judgement is None:
                continue
            outcome = Outcome(judgement, claim, [*used, *facts])
            if judgement.holds:
                return Finding(outcome)
            if may_refute and (declared or len(shared) == 1):
                slips = (e for e in edits(claim.args[1], []) if e.kind in _SLIPS)
                for edit in list(slips)[:40]:
                    mended = _as_series(left, _spelled_out(edit.result, formulas), small, givens)
                    if mended and mended.holds:
                        fixed = make(Op.APPROX, claim.args[0], edit.result)
                        return Finding(outcome, Repair(fixed, edit.kind, edit.old, 1))
        return assumed(claim, Reason.APPROXIMATION)


def _about(symbols: frozenset[Term], small: Term, known: list[Fact], trial: Trial) -> list[Fact]:
    """The signs and values of the parameters, which do not move with the small quantity."""
    fixed = [
        fact
        for fact in known
        if small not in fact.symbols and (fact.section == trial.section or fact.standing)
    ]
    return trial.facts.consistent(definitions(symbols - {small}, fixed))


def _spelled_out(term: Term, formulas: Sequence[Fact]) -> Term:
    """The term with each defined symbol replaced by its newest definition."""
    sides = (fact.term.args for fact in reversed(formulas))
    bodies = {symbol: body for symbol, body in sides if symbol.op == Op.SYM and free_symbols(body)}
    while symbol := next((symbol for symbol in free_symbols(term) if symbol in bodies), None):
        term = term.replace({symbol: bodies.pop(symbol)})
    return term


def _as_series(left: Term, right: Term, small: Term, givens: list[Term]) -> Judgement | None:
    return as_series(left, right, small, givens, Budget(0.35))
