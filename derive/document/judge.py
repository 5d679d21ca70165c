"""What one link is: proved from some facts, a premise, a slip, or undecided."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping
from dataclasses import replace
from itertools import chain, islice

from derive.document import evidence
from derive.document.approximation import Approximations
from derive.document.cues import Cue
from derive.document.evidence.excuses import excuse_for
from derive.document.facts import Fact, Facts
from derive.document.link import DERIVING, Accusation, Finding, Link, Role, assumed
from derive.document.misquotes import Memory
from derive.document.reach import out_of_reach
from derive.document.repair import any_repair
from derive.document.statements import Document
from derive.document.trial import UNFINISHED, Outcome, Reach, Trial
from derive.document.variation import CALCULUS
from derive.kernel.judgement import Status, undecided
from derive.kernel.reasons import Reason
from derive.meaning.numbers import is_numerical
from derive.meaning.tacit import is_unnamed_constant
from derive.notation.doubts import Doubt
from derive.notation.parsing.clauses import link_term
from derive.notation.printing.plain import plain
from derive.terms.operators import DECLARATIONS, INEQUALITIES, RELATIONS, Op
from derive.terms.term import ZERO, Term, free_symbols

_HARMLESS_READINGS = {
    Doubt.HALF,
    Doubt.LOG,
    Doubt.MIXED,
    Doubt.HALF_ANGLE,
    Doubt.UNITS,
    Doubt.CALL,
    Doubt.FACTOR,
    Doubt.SPACED_SLASH,
}


class Judge:
    def __init__(self, document: Document, facts: Facts, memory: Memory) -> None:
        self.document, self.facts, self.memory = document, facts, memory
        self.approximations = Approximations()

    def judge(self, link: Link, trial: Trial, instead: Mapping[Reason, Term]) -> Finding:
        """`instead` has other left sides from which the link may follow, by reason."""
        claim = link.claim
        if claim.op in (Op.SMALL, Op.LARGE):
            self.approximations.note(claim)
        if (
            claim.has(*DECLARATIONS)
            or claim.op not in (*RELATIONS, Op.AND, Op.OR)
            or any(map(is_unnamed_constant, claim.args))
        ):
            return assumed(claim)
        if beyond := out_of_reach(claim, link.statement.reading.setting):
            meant = link.role is not Role.FIRST or link.cue in DERIVING
            return (
                Finding(Outcome(undecided(Reason.UNSUPPORTED, beyond), claim))
                if meant
                else assumed(claim)
            )
        if claim.op == Op.APPROX and not is_numerical(claim):
            return self.approximations.judge(claim, trial, may_refute=not self.document.damaged)
        if (new := self._new_symbol(link)) is not None:
            return assumed(claim, Reason.NEW_SYMBOL, plain(new))
        if (
            link.role is Role.FIRST
            and link.cue not in DERIVING
            and (misquote := self.memory.misquoted(claim, trial))
        ):
            return self._refuted(link, misquote, trial)
        failures: list[Outcome] = []
        if outcome := self._prove(link, claim, trial, failures):
            if newer := self.facts.overturned(outcome.facts):
                current = [fact for fact in outcome.facts if not self.facts.overturned([fact])]
                if not (outcome := trial.decide(claim, current)).judgement.holds:
                    return Finding(Outcome(undecided(Reason.OVERTURNED, plain(newer.term)), claim))
            return Finding(self._with_warning(link, outcome, trial))
        for reason, left in instead.items():
            if outcome := self._prove(link, claim.with_args((left, claim.args[1])), trial, []):
                if outcome.judgement.status is Status.PROVED:
                    outcome.judgement = replace(outcome.judgement, reason=reason)
                return Finding(outcome)
        return self._read_otherwise(link, trial) or self._blame(link, failures, trial)

    def _new_symbol(self, link: Link) -> Term | None:
        """A symbol that no fact mentions, and that cannot cancel: the link brings it in."""
        claim = link.claim
        if claim.op not in RELATIONS:
            return None
        counts = Counter(node for node in claim if node.op in (Op.SYM, Op.VEC))
        heads = [side.args[0] if side.op == Op.CALL else side for side in claim.args]
        plain_sum = (
            link.role is Role.FIRST
            and not claim.has(*CALCULUS, Op.SUM)
            and len(counts) > 1
            and claim.op == Op.EQ
            and ZERO not in claim
        )
        for symbol in free_symbols(claim) if plain_sum else heads:
            if counts[symbol] == 1 and not self.facts.knows(symbol) and symbol.data not in "ije":
                return symbol
        return None

    def _prove(
        self, link: Link, claim: Term, trial: Trial, failures: list[Outcome]
    ) -> Outcome | None:
        """The first outright proof, else the one with the fewest conditions."""
        symbols = free_symbols(claim)
        solving = len(symbols) == 1 and any(fact.symbols == set(symbols) for fact in link.previous)
        best = None
        stated = link.role is Role.FIRST and link.cue in (Cue.PREMISE, Cue.CONDITION)
        unknown = any(not self.facts.knows(symbol) for symbol in symbols)
        meant = link.role is not Role.FIRST or link.cue in DERIVING
        near = (
            stated
            or (unknown and (link.role is Role.FIRST or not meant))
            or (not claim.has(Op.EQ, Op.APPROX) and not (meant and link.role is Role.FIRST))
        )
        reach = Reach.NEAR if near else Reach.SECTION if solving or not meant else Reach.DOCUMENT
        lone = claim.op in RELATIONS and any(
            side.op in (Op.SYM, Op.VEC, Op.CALL) and side not in other
            for side, other in (claim.args, claim.args[::-1])
        )
        alone = (trial.decide(claim, []) for _ in range(not lone))
        for outcome in chain(alone, trial.outcomes(claim, link.previous, reach) if symbols else ()):
            judgement, facts = outcome.judgement, outcome.facts
            if judgement.status is Status.PROVED:
                return outcome
            if judgement.holds and self._is_plausible(link, outcome):
                if best is not None or facts:
                    return min(
                        filter(None, (best, outcome)),
                        key=lambda each: len(each.judgement.conditions),
                    )
                best = outcome
            elif not judgement.holds:
                failures.append(outcome)
                hopeless = judgement.reason in (Reason.TIME, Reason.LIMIT, Reason.MISMATCH) or (
                    judgement.reason == Reason.UNSUPPORTED and not claim.has(Op.CALL)
                )
                if hopeless and not facts:
                    break
                if (
                    sum(each.judgement.reason in UNFINISHED for each in failures) > meant
                    or len(failures) > 3 + 3 * meant
                ):
                    break
        return best

    def _is_plausible(self, link: Link, outcome: Outcome) -> bool:
        """“x > 0 provided that x > 0” proves nothing: it is a premise."""
        claim, conditions = outcome.claim, outcome.judgement.conditions
        if claim.op == Op.EQ or claim.op == Op.APPROX or claim.op == Op.OR:
            return True
        if all(condition.op == Op.NE for condition in conditions):
            return claim.op != Op.NE
        return (
            (link.role is not Role.FIRST or link.cue in DERIVING)
            and claim.op in INEQUALITIES
            and not (ZERO in claim.args and not outcome.facts)
            and claim not in conditions
        )

    def _with_warning(self, link: Link, outcome: Outcome, trial: Trial) -> Outcome:
        """In one unknown, a step that gains solutions is right, but worth a word."""
        previous, symbols = link.previous, link.symbols
        if (
            link.role is Role.FIRST
            and link.cue in (Cue.RUN, Cue.ARROW)
            and len(symbols) == 1
            and len(previous) == 1
            and len(link.statement.signs) == 1
        ):
            risky = (
                link.claim.has(Op.POW, Op.OR, *INEQUALITIES)
                and outcome.judgement.status is Status.PROVED
            )
            if (
                risky
                and previous[0].symbols == symbols
                and outcome.facts
                and not previous[0].is_value
            ):
                back = trial.decide(previous[0].term, [Fact(link.claim, 0, 0)]).judgement
                if back.refuted and len(back.point) == 1:
                    point = ", ".join(
                        f"{plain(term)} = {value}" for term, value in back.point.items()
                    )
                    outcome.judgement = replace(
                        outcome.judgement, reason=Reason.GAINS_SOLUTIONS, detail=point
                    )
        return outcome

    def _read_otherwise(self, link: Link, trial: Trial) -> Finding | None:
        """Where two readings remain, a step that holds under either is not refuted."""
        reading, span = link.statement.reading, link.claim.span
        for doubt in sorted(reading.doubts)[:4]:
            for clause in reading.again(self.document.text, doubt):
                for left, sign, right in zip(
                    clause.sides, clause.signs, clause.sides[1:], strict=False
                ):
                    if sign.span == span and right.term is not None and link.claim.op in RELATIONS:
                        claim = link_term(
                            left.term if left.term is not None else link.claim.args[0],
                            sign.op,
                            right.term,
                        )
                        if claim != link.claim and (outcome := self._prove(link, claim, trial, [])):
                            if doubt not in _HARMLESS_READINGS:
                                outcome.judgement = undecided(Reason.AMBIGUOUS, plain(claim))
                            return Finding(outcome)
        return None

    def _blame(self, link: Link, failures: list[Outcome], trial: Trial) -> Finding:
        claim = link.claim
        refutations = [outcome for outcome in failures if outcome.judgement.refuted]
        # A wider set of facts that the kernel could not finish with might yet prove the step.
        unfinished = [
            each
            for each in failures
            if each.judgement.reason in (Reason.TIME, Reason.LIMIT, Reason.NO_PROOF)
        ]
        accusation = (
            None
            if unfinished and link.role is Role.FIRST and not link.previous
            else evidence.accuse(link, refutations, trial)
        )
        if (
            accusation
            and accusation.outcome.facts
            and self.memory.explains(claim, accusation.outcome.facts, trial)
        ):
            accusation = None
        if accusation:
            return self._refuted(link, accusation, trial)
        meant = link.role is Role.ROW or (
            link.role is Role.FIRST and link.cue in (Cue.ARROW, Cue.CONSEQUENCE)
        )
        meant = meant and not (link.statement.leads and link.cue is not Cue.ARROW)
        if failures and not refutations and (meant or link.role is Role.INNER or not link.symbols):
            return Finding(failures[-1])
        unknown = [symbol for symbol in free_symbols(claim) if not self.facts.knows(symbol)]
        if unknown and not link.doubtful:
            return assumed(claim, Reason.NEW_SYMBOL, plain(unknown[0]))
        if meant and claim.op not in (*INEQUALITIES, Op.NE) and not self._is_a_choice(link, trial):
            names = ", ".join(map(plain, unknown or islice(free_symbols(claim), 4)))
            return Finding(Outcome(undecided(Reason.MISSING_FACT, names), claim))
        return assumed(claim)

    def _is_a_choice(self, link: Link, trial: Trial) -> bool:
        """One of the solutions found just before, kept for a reason given in words."""
        several = [fact for fact in link.previous if fact.term.has(Op.OR, Op.PM, Op.POW)]
        return any(trial.holds(fact.term, [Fact(link.claim, 0, 0)]) for fact in several)

    def _refuted(self, link: Link, accusation: Accusation, trial: Trial) -> Finding:
        outcome = accusation.outcome
        if excuse := Reason.DAMAGED if self.document.damaged else excuse_for(link, accusation):
            return Finding(Outcome(undecided(excuse), link.claim, outcome.facts))
        outcome = trial.plainly(outcome)
        givens = trial.givens(link.claim, outcome.facts)
        repair = accusation.repair or any_repair(
            link.claim, givens, outcome.judgement, lambda claim: trial.holds(claim, outcome.facts)
        )
        if (
            repair
            and repair.kind in ("factor", "missing factor")
            and link.claim.has(Op.DERIV)
            and repair.wrong.has(Op.FN, Op.POW)
        ):
            repair = replace(repair, kind="chain rule")
        if (
            len(outcome.judgement.point) == 1
            and link.role is Role.FIRST
            and outcome.facts
            and not is_numerical(link.claim)
        ):
            outcome.judgement = replace(outcome.judgement, reason=Reason.LOST_SOLUTION)
        return Finding(outcome, repair)
