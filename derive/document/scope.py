"""The facts in force at each step, as parts, cases and instants open and close."""

from __future__ import annotations

from dataclasses import replace

from derive.document.approximation import Scales
from derive.document.directives import Directive
from derive.document.discourse import cues
from derive.document.discourse.cues import Cue
from derive.document.discourse.links import Link, Role
from derive.document.discourse.reach import is_usable
from derive.document.facts import Fact, fact_of, is_solved
from derive.document.findings import Finding
from derive.document.homogeneity import Homogeneity
from derive.document.model.dependence import Habits
from derive.kernel.reasons import Reason
from derive.meaning.scope import TIME
from derive.terms.operators import CALCULUS, DECLARATIONS, INEQUALITIES, RELATIONS, Op
from derive.terms.term import ZERO, Term, free_symbols, make

MOST_FACTS = 70  # those further back are forgotten
SAME_PASSAGE = 8  # in statements


class FactsInForce:
    def __init__(self, standing: list[Fact], inherited: list[Fact]) -> None:
        self.standing, self.inherited = standing, inherited
        self.stated: list[Fact] = []
        self.previous: list[Fact] = []  # the last statement, or system of statements
        self.habits = Habits()
        self._current: list[Fact] = []
        self._serial = 0
        # Such as “with x > 0” beside an equation, which the next line follows from.
        self._is_a_proviso = False
        self.scales = Scales()
        self.homogeneity = Homogeneity()
        for fact in (*inherited, *standing):
            self.homogeneity.note(fact)
        self._is_at_an_instant = False

    def newest_first(self) -> list[Fact]:
        return [*self.stated[::-1], *self.standing, *self.inherited[::-1]]

    def usable_for(self, link: Link) -> list[Fact]:
        """Newest first, without those of another “if” paragraph."""
        cases = (0, link.statement.case)
        return [
            each for each in self.newest_first() if each.part != link.part or each.case in cases
        ]

    def knows(self, symbol: Term) -> bool:
        return any(symbol in fact.symbols for fact in self.newest_first())

    def domain_of(self, link: Link) -> list[Fact]:
        """The bounds that the last few lines have set on its unknown, before the line that it follows."""
        near = (
            f for f in self.stated if f.part == link.part and link.serial - f.serial <= SAME_PASSAGE
        )
        return [
            f
            for f in near
            if f.term.op in INEQUALITIES
            and is_solved(f.term)
            and f.symbols == link.symbols
            and not (f.is_derived or f.is_tainted or f in self.previous)
        ]

    def enter_part(self, habits: Habits) -> None:
        self._end_case()
        self.habits = replace(habits, variables=dict(habits.variables), signs={})
        self.previous, self._current = [] if self.stated else self._to_solve(), []
        for fact in self.standing:
            self._declare(fact.term)

    def _to_solve(self) -> list[Fact]:
        """A task's one equation or inequality is the line before the first of a copy."""
        posed = [
            f
            for f in self.standing
            if f.is_of_the_task and not is_solved(f.term) and f.term.op in RELATIONS
        ]
        return posed if len(posed) == 1 and len(posed[0].symbols) == 1 else []

    def _declare(self, term: Term) -> None:
        if term.op is Op.DEPENDS:
            self.habits.variables[term.args[0]] = term.args[1:]
        elif term.op in INEQUALITIES and ZERO in term.args:
            is_below = (term.op in (Op.LT, Op.LE)) == (term.args[1] == ZERO)
            self.habits.signs |= {
                side: -1 if is_below else 1 for side in term.args if side.op is Op.SYM
            }

    def obey(self, directive: Directive) -> None:
        self.standing = directive.standing_after(self.standing)
        if directive.name == "reset":
            self.stated, self.inherited, self.previous, self._current = [], [], [], []
            self.homogeneity = Homogeneity()
        for fact in directive.facts:
            self._declare(fact.term)

    def move_to(self, link: Link) -> None:
        if link.serial == self._serial:
            return
        self._serial, statement = link.serial, link.statement
        if self._is_a_proviso:
            self._current = []
        self._is_a_proviso = _may_be_a_proviso(link) and any(f.is_equation for f in self._current)
        if statement.connective != "and":
            self.previous, self._current = self._current or self.previous, []
        if cues.closes_case(statement.words):
            self.previous = [fact for fact in self.previous if not fact.is_conditional]
        if cues.closes_case(statement.words) or self._leaves_the_case(link):
            self._end_case()

    def _leaves_the_case(self, link: Link) -> bool:
        statement = link.statement
        opens_another = link.cue is Cue.CONDITION and statement.words.strip(" ,\n") not in (
            "",
            "and",
            "et",
        )
        moves_on = self._is_at_an_instant and link.role is not Role.CLAIMED
        return statement.new_paragraph or (statement.new_sentence and (opens_another or moves_on))

    def _end_case(self) -> None:
        for fact in self.stated:
            fact.is_retired |= fact.is_conditional
        self._is_at_an_instant = False

    def learn(self, link: Link, finding: Finding) -> None:
        """Put what the link says among the facts in force."""
        claim, judgement = finding.claim or link.claim, finding.judgement
        if claim.op in (Op.SMALL, Op.LARGE):
            self.scales.note(claim)
        if finding.is_blamed:
            claim = link.claim
        if not (finding.is_trusted and is_usable(claim)):
            return
        self._note_use(link, finding)
        fact = self._fact(link, claim, finding)
        if (
            judgement.refuted
            and finding.repair
            and finding.repair.claim.op is Op.EQ
            and link.is_first
        ):
            self._keep(
                replace(
                    fact,
                    term=finding.repair.claim,
                    is_tainted=False,
                    is_derived=True,
                    against=(),
                    site=None,
                )
            )
        if finding.is_blamed and _would_force_a_relation(link, finding):
            self._current = [fact] if link.is_first else []  # the next line alone may carry it on
            return
        if link.earlier_sides:
            self._extend_chain(link, fact, finding)
        elif not judgement.holds or finding.facts:
            self._add(fact)

    def _note_use(self, link: Link, finding: Finding) -> None:
        judgement = finding.judgement
        for used in finding.facts if judgement.holds else ():
            used.is_confirmed = True
        self._note_instant(link, finding)
        for condition in judgement.conditions if len(link.symbols) > 1 else ():
            if not condition.has(Op.DERIV, Op.CDOT):  # shown once; what follows may rest on it
                self._keep(fact_of(link, condition))

    def _note_instant(self, link: Link, finding: Finding) -> None:
        claim = link.claim
        seeks_a_point = (
            link.statement.leads and claim.has(Op.CALL) and not free_symbols(claim.args[-1])
        )
        is_a_condition = (
            link.is_first and claim.op is Op.EQ and (link.cue is Cue.CONDITION or seeks_a_point)
        )
        if is_a_condition and not finding.judgement.holds:
            self._is_at_an_instant |= TIME in link.symbols or any(
                map(self.habits.moves, link.symbols)
            )

    def _fact(self, link: Link, claim: Term, finding: Finding) -> Fact:
        fact, holds = fact_of(link, claim), finding.judgement.holds
        fact.is_derived, fact.grounds = holds, finding.facts if holds else ()
        fact.against = finding.facts if finding.is_blamed else ()
        fact.is_loose = finding.is_loose or any(each.is_loose for each in fact.grounds)
        is_carried = finding.judgement.reason in (Reason.CARRIES_A_SLIP, Reason.MAY_CARRY_A_SLIP)
        fact.is_tainted = (
            finding.judgement.refuted or is_carried or any(each.is_tainted for each in fact.grounds)
        )
        fact.is_rounded |= finding.judgement.reason in _INEXACT or any(
            f.is_rounded for f in fact.grounds
        )
        fact.is_conditional = (
            (link.cue is Cue.CONDITION and not claim.has(Op.UNIT))
            or any(each.is_conditional for each in finding.facts)
            or (self._is_at_an_instant and not holds)
        )
        return fact

    def _extend_chain(self, link: Link, step: Fact, finding: Finding) -> None:
        """In a = b = c, the fact a = c takes the place of a = b."""
        head = link.earlier_sides[0]
        earlier = [each for each in self._current if each.term.args[0] == head][-1:]
        is_rewritten = step.is_derived or finding.is_blamed or step.is_rounded
        if not is_rewritten:
            self._add(step)
        if not earlier and step.is_derived and not step.grounds:
            return
        whole = replace(
            step, term=make(Op.EQ, head, step.term.args[1]), grounds=(*earlier, *step.grounds)
        )
        whole.is_derived, whole.against = (
            not finding.is_blamed,
            (*earlier, *step.against) if finding.is_blamed else (),
        )
        is_mended = finding.judgement.reason is Reason.AFTER_CORRECTION
        for each in earlier:
            whole.is_tainted |= each.is_tainted and not is_mended
            whole.is_loose |= each.is_loose
            whole.is_rounded |= each.is_rounded
            whole.is_conditional |= each.is_conditional
            each.is_confirmed |= step.is_derived and not is_mended
            if is_rewritten:
                self._current.remove(each)
            if (
                step.is_derived
                and each.is_derived
                and each.symbols == whole.symbols
                and each in self.stated
            ):
                self.stated.remove(each)
        self._add(whole)

    def _add(self, fact: Fact) -> None:
        if not fact.symbols:
            return
        if pieces := self._other_pieces(fact):
            self.stated = [each for each in self.stated if each not in pieces]
            self.previous = [each for each in self.previous if each not in pieces]
            return
        if not (fact.is_derived or fact.is_tainted or (fact.is_rounded and fact.against)):
            self._retire([each for each in self.newest_first() if _replaces(fact, each)])
        self._keep(fact)
        self._current.append(fact)

    def _keep(self, fact: Fact) -> None:
        self.stated = [each for each in self.stated[-MOST_FACTS:] if each.term != fact.term]
        self.stated.append(fact)
        self._declare(fact.term)
        self.homogeneity.note(fact)

    def _retire(self, replaced: list[Fact]) -> None:
        """With what was derived from them; but a longer formula outlives its case."""
        for fact in replaced:
            fact.is_retired = True
        for fact in self.stated if replaced else ():
            fact.is_retired |= len(fact.symbols) <= 2 and any(
                each.is_retired for each in fact.grounds
            )

    def _other_pieces(self, fact: Fact) -> list[Fact]:
        """In “f(x) = a if x > 0, and f(x) = b”, neither formula holds for all x."""
        if fact.is_derived or not fact.subject or (head := fact.term.args[0]).op is not Op.CALL:
            return []
        near = [each for each in self.stated if fact.serial - each.serial <= 3]
        bounds = [f for f in near if f.term.op in INEQUALITIES and f.symbols & set(head.args[1:])]
        return [
            each
            for each in near
            if each.term.args[0] == head
            and not each.is_derived
            and any(each.serial < bound.serial < fact.serial for bound in bounds)
        ]


_INEXACT = (
    Reason.ROUNDED,
    Reason.NEARLY_RIGHT,
    Reason.ESTIMATE,
    Reason.COARSE_ROUNDING,
    Reason.ROUNDED_INPUTS,
)


def _would_force_a_relation(link: Link, finding: Finding) -> bool:
    """A false identity, taken as a fact, ties its letters and proves nonsense."""
    head, last = (free_symbols(side).keys() for side in (link.whole.args[0], link.whole.args[-1]))
    return not finding.facts and bool(head) and head == last and not link.whole.has(*CALCULUS)


def _replaces(new: Fact, old: Fact) -> bool:
    """Whether a premise is a new version of an older fact."""
    if old.is_standing or old.serial == new.serial or new.term.op in DECLARATIONS:
        return False
    is_adjacent = new.serial - old.serial == 1 and new.part == old.part
    if len(new.symbols) == 1 and not (new.term.has(*CALCULUS) or old.term.has(*CALCULUS)):
        are_bounds = not (new.is_equation or old.is_equation)
        is_alike = new.is_equation == old.is_equation or (not is_adjacent and old.is_equation)
        return new.symbols == old.symbols and is_alike and not (are_bounds and is_adjacent)
    if not (new.term.op is old.term.op is Op.EQ) or new.term.args[0] != old.term.args[0]:
        return False
    if new.is_value or old.is_value or new.is_conditional or ZERO in new.term.args:
        return False
    is_far = new.serial - old.serial > SAME_PASSAGE or new.part != old.part
    is_alike = new.symbols == old.symbols or (is_far and len(new.symbols) <= 3)
    return is_alike and not is_adjacent and not (new.is_claimed and new.part == old.part)


def _may_be_a_proviso(link: Link) -> bool:
    """“with x > 0” beside an equation; or in typed work, “we need x > 0” under it."""
    words = link.statement.words
    if link.claim.op is Op.EQ:
        return False
    is_a_domain = link.claim.op in (Op.NE, *INEQUALITIES) and is_solved(link.claim)
    is_typed_under = is_a_domain and bool(words.strip()) and not link.site.is_latex
    return is_typed_under or (link.cue is Cue.PREMISE and "\n" not in words)
