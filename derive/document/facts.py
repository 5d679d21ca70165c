"""The facts in force, and the choice of those that bear on a claim."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property

from derive.kernel.budget import Budget
from derive.kernel.trusted import decision
from derive.meaning.scope import symbols_with_basis
from derive.meaning.settling import settle_givens
from derive.terms.operators import DECLARATIONS, Op
from derive.terms.term import ZERO, Term, free_symbols, make

WINDOW = 60  # facts further back are forgotten
MOST_FACTS = 7


@dataclass(eq=False)
class Fact:
    term: Term
    line: int
    section: int
    derived: bool = False  # it follows outright from other facts
    slipped: bool = False  # it is a wrong or rounded step, or comes from one
    replaced: bool = False  # such a step has taken its place
    passing: bool = False  # it holds for a case or an instant
    serial: int = 0  # of its statement
    case: int = 0
    mended: Fact | None = None  # what a wrong step should have been
    standing: bool = False  # given from outside the text
    roots: frozenset[Fact] = frozenset()  # the premises that it was derived from

    @cached_property
    def symbols(self) -> frozenset[Term]:
        return frozenset(symbols_with_basis(self.term))

    @cached_property
    def is_equation(self) -> bool:
        return self.term.has(Op.EQ)

    @cached_property
    def subject(self) -> Term | None:
        """The symbol that the fact gives a formula for."""
        if self.term.op != Op.EQ:
            return None
        left, right = self.term.args
        if (left.op == Op.POW and left.args[1].op == Op.NUM) or (
            left.op == Op.CALL and all(a.op == Op.SYM for a in left.args)
        ):
            left = left.args[0]
        return left if left.op in (Op.SYM, Op.VEC) and left not in free_symbols(right) else None

    def names(self, symbol: Term) -> bool:
        """Whether some value of the symbol satisfies the equation, whatever the others are."""
        once = sum(node == symbol for node in self.term) == 1
        return (
            self.term.op == Op.EQ
            and once
            and not (
                ZERO in self.term.args
                and symbol not in self.term.args
                and not self.term.has(Op.ADD)
            )
        )

    @cached_property
    def is_value(self) -> bool:
        """Such as x = 3, or R = 4.7 kΩ."""
        return (
            self.term.op == Op.EQ
            and self.term.args[0].op == Op.SYM
            and not free_symbols(self.term.args[1])
        )


@dataclass
class Facts:
    standing: list[Fact] = field(default_factory=list)
    stated: list[Fact] = field(default_factory=list)
    _verdicts: dict[frozenset[Term], bool] = field(default_factory=dict)

    def add(self, fact: Fact) -> None:
        self.stated = [
            each
            for each in self.stated[-WINDOW:]
            if each.term != fact.term or (fact.derived and not each.derived)
        ]
        self.stated.append(fact)

    def end_passing(self) -> None:
        self.stated = [fact for fact in self.stated if not fact.passing]

    def newest_first(self) -> list[Fact]:
        return [*reversed(self.stated), *self.standing]

    def knows(self, symbol: Term) -> bool:
        return any(symbol in fact.symbols for fact in (*self.stated, *self.standing))

    def overturned(self, used: Sequence[Fact]) -> Fact | None:
        """A later supposition that contradicts one from which these facts were derived."""
        # A longer formula outlives its case.
        used = [fact for fact in used if len(fact.symbols) <= 2]
        roots = {r for fact in used for r in fact.roots if len(r.symbols) == 1 and not r.standing}
        for root in sorted(roots, key=lambda fact: fact.serial):
            last = max(fact.serial for fact in used if root in fact.roots)
            for newer in self.stated:
                rival = newer.symbols == root.symbols and not (newer.derived or newer.slipped)
                if rival and newer.serial > last and not self.agree([newer, root]):
                    return newer
        return None

    def agree(self, facts: Sequence[Fact]) -> bool:
        """Whether the facts can hold together without forcing a quantity to vanish."""
        if len(facts) < 2 or _is_triangular(facts) or all(fact.standing for fact in facts):
            return True
        key = frozenset(fact.term for fact in facts)
        if key not in self._verdicts:
            if len(self._verdicts) > 5000:
                self._verdicts.clear()
            general = [fact for fact in facts if not (fact.is_equation and len(fact.symbols) == 1)]
            lone = {symbol for fact in facts if len(fact.symbols) == 1 for symbol in fact.symbols}
            sizes = [
                fact
                for fact in general
                if fact.term.has(Op.POW, Op.MUL, Op.DIV) and len(fact.symbols) > 2
            ]
            generic = [
                make(Op.NE, s, ZERO)
                for s in dict.fromkeys(s for fact in sizes for s in free_symbols(fact.term))
                if s.op == Op.SYM and s not in lone
            ]
            tests = (
                [(general, generic), (facts, [])]
                if len(general) < len(facts) and generic
                else [(facts, generic)]
            )
            self._verdicts[key] = not any(
                decision.contradictory(
                    settle_givens([*extra, *(_at_an_instant(fact.term) for fact in chosen)]),
                    Budget(0.15),
                )
                for chosen, extra in tests
            )
        return self._verdicts[key]

    def consistent(self, facts: list[Fact]) -> list[Fact]:
        """The facts, newest first, without those that contradict newer ones."""
        if self.agree(facts):
            return facts
        kept: list[Fact] = []
        for fact in facts:
            if not any(fact.symbols & other.symbols for other in kept) or self.agree([*kept, fact]):
                kept.append(fact)
        return kept


def definitions(
    wanted: frozenset[Term], facts: Sequence[Fact], start: Sequence[Fact] = ()
) -> list[Fact]:
    """What one would substitute: the newest formula for each symbol in turn, never in a circle."""
    chosen = list(start)
    formulas = {fact.subject: fact.symbols - {fact.subject} for fact in start if fact.subject}
    queue = sorted(wanted.union(*(fact.symbols for fact in start)), key=repr)

    def leads_to(symbols: frozenset[Term], target: Term) -> bool:
        return target in symbols or any(
            leads_to(formulas[each], target) for each in symbols if each in formulas
        )

    while len(chosen) < MOST_FACTS + len(start):
        usable = (
            f for f in facts if f.subject in queue and f.subject not in formulas and f.subject
        )
        fact = next(
            (f for f in usable if f.subject and not leads_to(f.symbols - {f.subject}, f.subject)),
            None,
        )
        if fact is None or fact.subject is None:
            break
        chosen.append(fact)
        formulas[fact.subject] = fact.symbols - {fact.subject}
        queue += fact.symbols
    reached = set(queue)
    return chosen + [
        fact
        for fact in facts
        if not fact.is_equation
        and not fact.derived
        and fact not in chosen
        and fact.symbols <= reached
    ]


def useful(
    wanted: frozenset[Term], facts: Iterable[Fact], constant: Callable[[Term, Fact], bool]
) -> list[Fact]:
    """The facts that are tied to the wanted symbols, and do more than name a symbol of their own.

    `constant` tells a symbol whose very constancy is what a fact says, as C in r²θ̇ = C.
    """
    kept = list(facts)
    while True:
        counts = Counter(symbol for fact in kept if fact.is_equation for symbol in fact.symbols)
        idle = set()
        for fact in kept:
            own = [symbol for symbol in fact.symbols - wanted if counts[symbol] == fact.is_equation]
            if any(
                not fact.is_equation or (fact.names(symbol) and not constant(symbol, fact))
                for symbol in own
            ):
                idle.add(fact)
        if not idle:
            break
        kept = [fact for fact in kept if fact not in idle]
    reached, chosen = set(wanted), set[Fact]()
    while sum(fact.is_equation for fact in chosen) < MOST_FACTS:
        linked = (fact for fact in kept if fact not in chosen and fact.symbols & reached)
        # The newest of those that bring in the fewest new symbols.
        best = min(linked, key=lambda fact: min(len(fact.symbols - reached), 2), default=None)
        if best is None:
            break
        chosen.add(best)
        reached |= best.symbols
    return [fact for fact in kept if fact in chosen]


def _at_an_instant(term: Term) -> Term:
    return term if term.op in DECLARATIONS else make(Op.INSTANT, term)


def _is_triangular(facts: Sequence[Fact]) -> bool:
    """Formulas for distinct symbols, none in terms of itself, cannot be at odds."""
    waiting = [fact for fact in facts if fact.term.op not in DECLARATIONS]
    while last := next(
        (
            f
            for f in waiting
            if f.subject == f.term.args[0] and sum(f.subject in g.symbols for g in waiting) == 1
        ),
        None,
    ):
        waiting.remove(last)
    return len(waiting) < 2 or all(
        len(f.symbols) == 1
        and not f.is_equation
        and sum(f.symbols == g.symbols for g in waiting) == 1
        for f in waiting
    )
