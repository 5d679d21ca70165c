"""What a derivation prints: its blocks, with each citation and condition where it is first needed."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace

from derive.meaning.sequences import offset
from derive.script.errors import ScriptError
from derive.script.model import DECLARED, Accuracy, Block, Display, Passage, Recall, Row, Text
from derive.script.substitution import unnumbered
from derive.script.theorem import Theorem
from derive.terms.logic import end_to_end, is_chain, remainder_of
from derive.terms.operators import RATES, RELATIONS, Op
from derive.terms.term import ZERO, Term, conjuncts, free_symbols


class Transcript:
    def __init__(self, id: str, title: Text) -> None:
        self._id, self._title = id, title
        self.blocks: list[Block] = []
        self._uncited: dict[Theorem, Recall] = {}
        self._used: dict[Theorem, None] = {}  # since the last row
        self._in_sight: set[Term] = set()  # the conditions that this section has printed

    @property
    def last_step(self) -> Display | None:
        last = self.blocks[-1] if self.blocks else None
        return last if isinstance(last, Display) and last.kind == "step" else None

    @property
    def last_side(self) -> Term | None:
        link = conjuncts(self.last_step.rows[-1].relation)[-1] if self.last_step else None
        return link.args[1] if link and link.op in RELATIONS else None

    @property
    def last_equation(self) -> Term:
        for block in reversed(self.blocks):
            if isinstance(block, Recall):
                return end_to_end(block.statement)
            if isinstance(block, Display) and block.rows[0].relation.has(Op.EQ, Op.APPROX):
                return end_to_end(block.statement)
        raise ScriptError("no equation")

    @property
    def last_order(self) -> int | None:
        """That of the last equation, if it is approximate."""
        shown = (b.source if isinstance(b, Recall) else b for b in reversed(self.blocks))
        last = next(
            (
                b
                for b in shown
                if isinstance(b, Display)
                and b.statement.has(Op.EQ, Op.APPROX)
                and b.statement.has(*RATES)
            ),
            None,
        )
        return last.accuracy.order if last and last.accuracy else None

    def recall(self, fact: Theorem, recall: Recall) -> None:
        self.blocks.append(recall)
        if not recall.where:
            self._uncited[fact] = recall

    def note_use(self, facts: Iterable[Theorem]) -> None:
        self._used |= dict.fromkeys(facts)

    def display(self, kind: str, lead: Passage | None, relation: Term) -> Display:
        """One that is not printed yet."""
        return Display(str(kind), self._id, self._title, lead, [Row(relation)])

    def declared(self, display: Display) -> None:
        self._in_sight.update(conjuncts(display.rows[0].relation))
        self.blocks.append(display)

    def step(self, row: Row, theorem: Theorem) -> Display:
        row = self._citing(row)
        if not row.continues or (display := self.last_step) is None:
            display = Display("step", self._id, self._title, row.why)
            self.blocks.append(display)
        display.accuracy = _accuracy(row.relation, theorem) or display.accuracy
        display.rows.append(row if row.continues else replace(row, why=None))
        # A condition on hidden symbols is read where its result is boxed.
        legible = (each for each in _conditions(theorem) if unnumbered(each) == each)
        unseen = [each for each in legible if not self._in_sight >= set(conjuncts(each))]
        display.conditions += tuple(unseen)
        self._in_sight.update(part for each in unseen for part in conjuncts(each))
        return display

    def result(self, row: Row, theorem: Theorem) -> Display:
        """It takes the place of a step that says the same."""
        display = self.last_step
        if display is None or [each.relation for each in display.rows] != [row.relation]:
            display = self.step(row, theorem)
        display.lead = row.why or display.lead
        display.rows[0] = replace(display.rows[0], blank=row.blank or display.rows[0].blank)
        display.kind, display.conditions = "result", _conditions(theorem)
        needed = (
            each for each in theorem.grounds.of_kind(*DECLARED) if each in theorem.grounds.needed
        )
        origins = (each.origin for each in needed if each.origin and each.origin.is_declared)
        display.premises = tuple(dict.fromkeys(origins))
        return display

    def _citing(self, row: Row) -> Row:
        cites = tuple(self._uncited.pop(fact) for fact in self._used if fact in self._uncited)
        self._used.clear()
        return replace(row, cites=cites)


def _accuracy(relation: Term, theorem: Theorem) -> Accuracy | None:
    """What an ≈ was shown to."""
    remainders = filter(None, map(remainder_of, conjuncts(theorem.statement)))
    scales = [each.args[0] for each in remainders] if relation.has(Op.APPROX) else []
    found = [
        Accuracy(*((s.args[0], offset(s.args[1], ZERO) or 0) if s.op is Op.POW else (s, 1)))
        for s in scales
    ]
    return min(found, key=lambda each: each.order, default=None)


def _conditions(theorem: Theorem) -> tuple[Term, ...]:
    """Hidden symbols go by their first names, unless that makes two things one."""
    terms = [each.term for each in theorem.grounds.conditions(theorem.statement)]
    about: dict[Term, set[Term]] = {}
    for term in terms:
        for symbol in free_symbols(term):
            about.setdefault(symbol, set()).add(unnumbered(term))
    shown = free_symbols(theorem.statement)

    def is_clear(symbol: Term) -> bool:
        twins = (each for each in about if unnumbered(each) == unnumbered(symbol))
        return unnumbered(symbol) not in shown and all(about[e] == about[symbol] for e in twins)

    names = {symbol: unnumbered(symbol) for symbol in about if is_clear(symbol)}
    return _distinct([term.replace(names) for term in terms])


def _distinct(conditions: Sequence[Term]) -> tuple[Term, ...]:
    """Each relation once. A chain stays whole if it can."""
    seen: set[Term] = set()
    found: list[Term] = []
    for condition in conditions:
        fresh = [part for part in conjuncts(condition) if part not in seen]
        seen.update(fresh)
        found += [condition] if is_chain(condition) and fresh == conjuncts(condition) else fresh
    return tuple(found)
