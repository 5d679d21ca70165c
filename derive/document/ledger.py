"""What each judged link leaves behind: facts, the line before, and the case in force."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

from derive.document.cues import Cue, closes_case
from derive.document.facts import Fact, Facts
from derive.document.link import DERIVING, Finding, Link, Role
from derive.document.misquotes import Memory
from derive.document.statements import Statement
from derive.document.trial import Trial
from derive.kernel.reasons import Reason
from derive.terms.operators import INEQUALITIES, Op
from derive.terms.term import Term, free_symbols, make


class Ledger:
    def __init__(self, facts: Facts) -> None:
        self.facts, self.memory = facts, Memory()
        self.previous: list[Fact] = []  # the last statement, or system of statements
        self.current: list[Fact] = []
        self.head: Term | None = None  # the first side of the chain under way
        self.in_case = ""

    def start_section(self) -> None:
        self._end_case()
        self.previous, self.current = [], []

    def reset(self) -> None:
        """Forget all but the givens from outside the text."""
        self.facts.stated, self.previous, self.current, self.memory = [], [], [], Memory()
        self.facts.standing = [fact for fact in self.facts.standing if not fact.line]

    def _end_case(self) -> None:
        self.facts.end_passing()
        self.in_case = ""

    def begin(self, statement: Statement) -> None:
        if statement.link != "and":
            self.previous, self.current = self.current or self.previous, []
        self.head = statement.sides[0].term
        if closes_case(statement.words):
            self._end_case()
            self.previous = [fact for fact in self.previous if not fact.passing]
        opens = (
            statement.cue is Cue.CONDITION
            and bool(statement.words.strip(" ,\n"))
            and statement.words.strip() not in ("and", "et")
        )
        if (
            statement.new_paragraph
            or (opens and statement.new_sentence)
            or (
                self.in_case == "instant"
                and statement.new_sentence
                and statement.cue not in DERIVING
            )
        ):
            self._end_case()

    def learn(self, link: Link, claim: Term, finding: Finding, trial: Trial, line: int) -> None:
        """Put what the link says among the facts in force."""
        statement, judgement, used = link.statement, finding.judgement, finding.outcome.facts
        inexact = (
            judgement.refuted
            or (claim.op == Op.APPROX and bool(free_symbols(claim.args[1])))
            or judgement.reason in (Reason.ROUNDED, Reason.NEARLY_RIGHT, Reason.ESTIMATE)
        )
        claim = Term(Op.EQ, claim.args) if claim.op == Op.APPROX else claim
        posed = (
            statement.leads
            and claim.has(Op.CALL)
            and claim.op == Op.EQ
            and not free_symbols(claim.args[1])
        )  # f(x) = 0 ⇔ …
        if (
            link.role is Role.FIRST
            and (statement.cue is Cue.CONDITION or posed)
            and not judgement.holds
        ):
            moving = any(map(trial.variation.moves, free_symbols(claim))) or any(
                s.data == "t" for s in free_symbols(claim)
            )
            self.in_case = "instant" if moving and claim.op == Op.EQ else self.in_case or "case"
        passing = (
            (statement.cue is Cue.CONDITION and not claim.has(Op.UNIT))
            or any(fact.passing for fact in used)
            or (self.in_case == "instant" and not judgement.holds)
        )

        def fact(term: Term, derived: bool, slipped: bool) -> Fact:
            return Fact(
                term,
                line,
                trial.section,
                derived,
                slipped,
                passing=passing,
                serial=statement.serial,
                case=statement.case,
                roots=frozenset().union(*(f.roots or {f} for f in used if derived)),
            )

        # A condition is shown once; what comes after may rest on it.
        outright = judgement.holds
        for condition in judgement.conditions if len(link.symbols) > 1 else ():
            if not condition.has(Op.DERIV, Op.CDOT):
                self.facts.add(fact(condition, False, False))
        slipped = inexact or any(each.slipped for each in used)
        chained = link.role is not Role.FIRST and claim.op == Op.EQ and self.head is not None
        mended = None
        if finding.repair and not chained and finding.repair.claim.op == Op.EQ:
            mended = fact(
                finding.repair.claim, all(each.section == trial.section for each in used), False
            )
            mended.replaced = True
            self.facts.add(mended)
        if not chained or self.head is None:
            if free_symbols(claim) and not (outright and not used):
                self._add(
                    replace(fact(claim, outright or inexact, slipped), mended=mended),
                    used if inexact else [],
                )
        else:
            self._extend_chain(self.head, claim, finding, inexact, fact)

    def _extend_chain(
        self,
        head: Term,
        claim: Term,
        finding: Finding,
        inexact: bool,
        fact: Callable[[Term, bool, bool], Fact],
    ) -> None:
        """In a = b = c, the fact a = c takes the place of a = b."""
        judgement, used = finding.judgement, finding.outcome.facts
        outright, slipped = judgement.holds, inexact or any(each.slipped for each in used)
        whole = make(Op.EQ, head, claim.args[1])
        earlier = [
            each for each in self.current if each.term.op == Op.EQ and each.term.args[0] == head
        ]
        carried = (
            any(each.slipped for each in earlier[-1:])
            and judgement.reason != Reason.AFTER_CORRECTION
        )
        if judgement.reason == Reason.AFTER_CORRECTION:
            for each in earlier:
                each.replaced = each.slipped
        if not outright and not inexact and free_symbols(claim):
            self._add(fact(claim, False, slipped or carried), [])
        if free_symbols(whole) and (earlier or not outright or used):
            for each in earlier if inexact or carried else ():
                each.replaced = True
            self.current = [
                each
                for each in self.current
                if each not in earlier or not (judgement.holds or inexact)
            ]
            self._add(
                fact(whole, True, slipped or carried),
                [*earlier, *used] if inexact and all(e.derived for e in earlier) else [],
            )

    def _add(self, fact: Fact, displaced: list[Fact]) -> None:
        """A wrong or rounded line takes the place of the fact that it most resembles."""
        rivals = [
            each
            for each in displaced
            if (each.is_equation == fact.is_equation and not each.standing) or each in self.previous
        ]
        if fact.slipped and displaced:
            rivals = [
                each
                for each in self.facts.stated
                if each.symbols & fact.symbols
                and not each.replaced
                and each.section == fact.section
                and each.is_equation == fact.is_equation
                and (each in rivals or not each.derived)
            ]
            subject = frozenset(free_symbols(fact.term.args[0]))
            for derived in (True, False):
                alike = [each for each in rivals if each.derived == derived]
                if best := max(
                    reversed(alike),
                    key=lambda each: (
                        len(each.symbols & subject),
                        len(each.symbols & fact.symbols) / len(each.symbols | fact.symbols),
                    ),
                    default=None,
                ):
                    best.replaced = True
        if pieces := self._other_pieces(fact):
            self.facts.stated = [each for each in self.facts.stated if each not in pieces]
            self.previous = [each for each in self.previous if each not in pieces]
            return
        self.facts.add(fact)
        self.current.append(fact)
        if not fact.slipped:
            self.memory.remember(fact)

    def _other_pieces(self, fact: Fact) -> list[Fact]:
        """In “f(x) = a if x > 0, and f(x) = b”, neither formula holds for all x."""
        if fact.derived or not fact.subject or (head := fact.term.args[0]).op != Op.CALL:
            return []
        near = [each for each in self.facts.stated if fact.serial - each.serial <= 3]
        bounds = [f for f in near if f.term.op in INEQUALITIES and f.symbols & set(head.args[1:])]
        return [
            each
            for each in near
            if each.term.args[0] == head
            and not each.derived
            and any(each.serial < bound.serial < fact.serial for bound in bounds)
        ]
