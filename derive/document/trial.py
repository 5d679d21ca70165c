"""Trying one claim against the facts in force: the sets of facts to try, nearest first."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from enum import Enum, auto

from derive.document.conventions import other_readings, without_units
from derive.document.facts import Fact, Facts, definitions, useful
from derive.document.variation import CALCULUS, Variation
from derive.kernel.budget import Budget
from derive.kernel.judgement import Judgement
from derive.kernel.reasons import Reason
from derive.kernel.trusted import decision
from derive.kernel.trusted.attempt import Rigour
from derive.kernel.trusted.readings import judge
from derive.meaning.scope import symbols_with_basis
from derive.meaning.settling import infer_scope, settle
from derive.terms.operators import DECLARATIONS, INEQUALITIES, Op
from derive.terms.term import IMAGINARY, TWO, ZERO, Term, free_symbols, function_of, make

EFFORT, LONG_EFFORT = 0.24, 0.71
UNFINISHED = (Reason.TIME, Reason.LIMIT, Reason.NO_PROOF, Reason.NO_WITNESS)
_OF_PARTS = ("abs", "re", "im", "conj", "arg")


Narrowing = Callable[[set[Fact]], list[Fact]]  # the same choice, without some facts


class Reach(Enum):
    NEAR = auto()  # the line before, and plain substitutions
    SECTION = auto()
    DOCUMENT = auto()


@dataclass
class Outcome:
    judgement: Judgement
    claim: Term  # as it was read
    facts: list[Fact] = field(default_factory=list)


class Trial:
    def __init__(self, facts: Facts, variation: Variation, section: int, case: int) -> None:
        self.facts, self.variation, self.section, self.case = facts, variation, section, case

    def givens(self, claim: Term, facts: Sequence[Fact], widely: bool = True) -> list[Term]:
        calculus = claim.has(*CALCULUS)
        needed = {
            function_of(node)
            for fact in facts
            for node in fact.term
            if node.op in (Op.DERIV, Op.PARTIAL, Op.CALL)
        }
        needed |= {
            s
            for fact in facts
            for node in fact.term
            if node.op in (Op.DERIV, Op.INTEGRAL, Op.DIFFERENTIAL)
            for s in free_symbols(node.args[0])
        }
        terms = [
            fact.term
            for fact in self.facts.standing
            if fact.term.op in DECLARATIONS and fact not in facts
        ]
        terms += self._complex_symbols(claim, facts)
        for fact in facts:
            formula = fact.subject is not None and len(fact.symbols) > 2
            once = (fact.passing and not formula) or (
                fact.is_value and self.variation.moves(fact.term.args[0])
            )
            # Differentiating a fact that nothing calls for could only force its constants to vanish.
            idle = not calculus and (
                fact.term.has(Op.DERIV, Op.PARTIAL, Op.DIFFERENTIAL) or not fact.symbols & needed
            )
            terms.append(
                make(Op.INSTANT, fact.term)
                if (needed or calculus)
                and (once or (idle and not fact.standing))
                and fact.is_equation
                else fact.term
            )
        if any(
            fact.term.op == Op.DEPENDS for fact in self.facts.standing
        ):  # what varies was said outright
            return terms
        return [
            *self.variation.declarations(
                [claim, *terms],
                widely and (calculus or any(f.term.has(Op.INTEGRAL, Op.CALL) for f in facts)),
            ),
            *terms,
        ]

    def _complex_symbols(self, claim: Term, facts: Sequence[Fact]) -> list[Term]:
        """Left unsaid, they would be taken as real, for which |z|² = z² holds."""
        own = [fact.term for fact in self.facts.stated if fact.section == self.section]
        known = self.variation.complex | {term.args[0] for term in own if term.op == Op.COMPLEX}
        if claim.has(*INEQUALITIES) or any(n.op == Op.FN and n.data in _OF_PARTS for n in claim):
            known |= infer_scope([*(term for term in own if IMAGINARY in term), ZERO]).complex
        if not known:
            return []
        symbols = free_symbols(make(Op.AND, claim, *(fact.term for fact in facts)))
        return [make(Op.COMPLEX, symbol) for symbol in symbols if symbol in known]

    def plainly(self, outcome: Outcome) -> Outcome:
        """The refutation again, with more work to look for the smallest numbers."""
        judgement = decision.decide(
            settle(outcome.claim, self.givens(outcome.claim, outcome.facts)),
            Rigour.LENIENT,
            Budget(LONG_EFFORT),
        )
        same = judgement.refuted and judgement.method is outcome.judgement.method
        return Outcome(judgement, outcome.claim, outcome.facts) if same else outcome

    def decide(self, claim: Term, facts: Sequence[Fact]) -> Outcome:
        """The verdict under the usual reading, unless another one makes the step hold."""
        givens = self.givens(claim, facts)
        judgement = _decide(claim, givens)
        if not judgement.holds and judgement.reason not in UNFINISHED:
            narrow = self.givens(claim, facts, widely=False)
            others = [(claim, narrow)] if narrow != givens else []
            if judgement.reason in (Reason.DIMENSIONS, Reason.GIVEN_UNITS) and any(
                fact.slipped for fact in facts
            ):
                others.append(
                    (
                        without_units(claim, True),
                        [without_units(given, True) for given in givens],
                    )
                )
            defined = {f.subject for f in self.facts.stated if f.section == self.section}
            defined |= {fact.subject for fact in facts}
            for other_claim, other_givens in [*others, *other_readings(claim, givens, defined)]:
                other = _decide(other_claim, other_givens)
                if other.holds or (
                    judgement.reason
                    in (Reason.UNIT_MISSING, Reason.GIVEN_UNITS, Reason.CONTRADICTORY)
                    and other.refuted
                ):
                    judgement, claim = other, other_claim if other.holds else claim
                    if other.holds:
                        break
        return Outcome(judgement, claim, list(facts))

    def outcomes(self, claim: Term, previous: Sequence[Fact], reach: Reach) -> Iterator[Outcome]:
        """The verdicts under consistent sets of facts, from the nearest to the widest."""
        bound = (node.args[1] for node in claim if node.op == Op.INTEGRAL)
        wanted = frozenset(symbols_with_basis(claim)).union(bound)
        # No fact that leaves out a symbol written once can give the claim.
        counts = Counter(node for node in claim if node.op in (Op.SYM, Op.VEC))
        needed = (
            {
                symbol
                for symbol in free_symbols(claim)
                if counts[symbol] == 1 and symbol.data not in "ije"
            }
            if not claim.has(*CALCULUS)
            else set()
        )
        seen: list[set[Fact]] = []
        for position, (chosen, narrowed) in enumerate(
            self._candidates(claim, wanted, list(previous), reach)
        ):
            for _ in range(2):
                known = frozenset().union(*(fact.symbols for fact in chosen))
                if (
                    set(chosen) in seen
                    or not known & wanted
                    or (not needed <= known and (position > 1 or not previous))
                ):
                    break
                seen.append(set(chosen))
                outcome = self.decide(claim, chosen)
                judgement = outcome.judgement
                generic = judgement.refuted and "0" not in judgement.point.values()
                if generic or len(agreed := self.facts.consistent(chosen)) == len(chosen):
                    yield outcome
                    break
                chosen = self.facts.consistent(narrowed(set(chosen) - set(agreed)))

    def _candidates(
        self, claim: Term, wanted: frozenset[Term], previous: list[Fact], reach: Reach
    ) -> Iterator[tuple[list[Fact], Narrowing]]:
        vectors = claim.has(Op.VEC, Op.BASIS)
        known = [
            fact
            for fact in self.facts.newest_first()
            if vectors or not fact.term.has(Op.VEC, Op.BASIS) or fact.subject in wanted
        ]
        known = [
            fact for fact in known if fact.section != self.section or fact.case in (0, self.case)
        ]
        known = _current([fact for fact in known if _is_worth_its_cost(fact, claim, wanted)])
        own = [fact for fact in known if fact.section == self.section or fact.standing]
        wide = [
            f
            for f in known
            if f.section == self.section
            or f.standing
            or len(f.symbols) > 2
            or f.term.has(Op.UNIT, Op.CALL)
            or f.term.op in DECLARATIONS
            or (len(wanted) > 2 and not f.is_value)
        ]

        def constant(symbol: Term, fact: Fact) -> bool:
            moving = any(map(self.variation.moves, fact.symbols)) or fact.term.has(Op.DIFFERENTIAL)
            return (
                moving
                and claim.has(Op.DERIV, Op.DIFFERENTIAL, Op.INTEGRAL)
                and not self.variation.moves(symbol)
            )

        def by(
            choose: Callable[[list[Fact]], list[Fact]], pool: list[Fact]
        ) -> tuple[list[Fact], Narrowing]:
            return choose(pool), lambda dropped: choose(
                [fact for fact in pool if fact not in dropped]
            )

        if previous:
            near = wanted.union(*(fact.symbols for fact in previous))
            signs = [
                f
                for f in own
                if not f.is_equation
                and f not in previous
                and not f.derived
                and f.symbols <= near
                and (len(near) > 1 or f.standing or f.term.op in DECLARATIONS)
            ]
            yield by(list, [*previous, *signs])
            yield by(list, [*(fact.mended or fact for fact in previous), *signs])
        # Letters such as x and y mean something new in each example; a law ties more of them.
        far = reach is Reach.DOCUMENT and (
            len(wanted) > 2 or not any(f.symbols >= wanted for f in own) or claim.has(Op.UNIT)
        )
        if any(fact.is_equation for fact in self.facts.standing):  # a task's givens, all of them
            named = [
                fact for fact in own if not fact.standing and not fact.derived and not fact.slipped
            ]
            yield by(lambda pool: [*definitions(wanted, pool), *self.facts.standing], named)
        for facts in (own, wide)[: 1 + far]:
            as_written = [fact for fact in facts if not fact.replaced]
            corrected = [fact for fact in facts if not fact.slipped]
            if previous:
                yield by(lambda pool: definitions(wanted, pool, previous), as_written)
            for pool in (as_written, corrected):
                yield by(lambda pool: definitions(wanted, pool), pool)
            if reach is Reach.NEAR:
                return
            if len(corrected) < len(facts):
                yield by(
                    lambda pool: useful(wanted, pool, constant),
                    [f for f in as_written if f.slipped or not f.derived],
                )
            yield by(
                lambda pool: useful(wanted, pool, constant), [f for f in corrected if not f.derived]
            )
            yield by(
                lambda pool: useful(
                    wanted, [f for f in pool if len(f.symbols - wanted) <= 1][:6], constant
                ),
                as_written,
            )

    def holds(self, claim: Term, facts: Sequence[Fact]) -> bool:
        return self.decide(claim, facts).judgement.holds

    def settles(self, claim: Term, facts: Sequence[Fact]) -> bool:
        """Whether the facts fix the left side once the right side's symbols are known."""
        if claim.op not in (Op.EQ, Op.APPROX):
            return False
        left, right = claim.args
        kept = set(free_symbols(right)) | {
            s
            for fact in facts
            for s in fact.symbols
            if self.variation.moves(s) and s not in self.variation.declared
        }
        symbols = {
            symbol
            for term in (left, *(fact.term for fact in facts))
            for symbol in free_symbols(term)
        }
        twins = {symbol: Term(symbol.op, data=symbol.data + "~") for symbol in symbols - kept}
        if not twins.keys() & free_symbols(left).keys():
            return True
        givens = self.givens(claim, facts)
        same = make(Op.EQ, make(Op.POW, left, TWO), make(Op.POW, left.replace(twins), TWO))
        judgement = decision.decide(
            settle(same, [*givens, *(given.replace(twins) for given in givens)]),
            budget=Budget(EFFORT),
        )
        return judgement.holds and all(condition.op == Op.NE for condition in judgement.conditions)


def _is_worth_its_cost(fact: Fact, claim: Term, wanted: frozenset[Term]) -> bool:
    if fact.term.has(Op.ANTIDERIVATIVE):
        return claim.has(Op.ANTIDERIVATIVE, Op.DERIV) and fact.subject in wanted
    return (
        not fact.term.has(Op.INTEGRAL, Op.LIMIT, Op.SUM)
        or fact.subject in wanted
        or claim.has(Op.INTEGRAL, Op.LIMIT, Op.SUM)
    )


def _current(facts: list[Fact]) -> list[Fact]:
    """Without the premises that a later one, for the same thing in the same letters, has replaced."""
    seen: dict[tuple[Term, frozenset[Term]], int] = {}
    kept = []
    for fact in facts:
        if (
            fact.term.op == Op.EQ
            and not fact.derived
            and not fact.slipped
            and (fact.subject or fact.term.args[0].op == Op.DERIV)
        ):
            letters = fact.symbols if len(fact.symbols) > 3 else frozenset()
            if seen.setdefault((fact.term.args[0], letters), fact.serial) - fact.serial > 8:
                continue
        kept.append(fact)
    return kept


def _decide(claim: Term, givens: Sequence[Term]) -> Judgement:
    hard = claim.has(Op.INTEGRAL, Op.LIMIT, Op.SUM) and len(givens) < 4
    return judge(claim, givens, Rigour.LENIENT, Budget(LONG_EFFORT if hard else EFFORT))
