"""The steps of a text: each link of each chain, with its role."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from enum import Enum, auto
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from derive.document.discourse.cues import Cue
from derive.document.discourse.labels import cited_in, label_of
from derive.document.discourse.statements import Statement
from derive.document.formats.source import Source
from derive.notation.doubts import Doubt
from derive.notation.errors import ReadError
from derive.notation.parsing.clauses import Sign, link_term
from derive.notation.parsing.sets import membership
from derive.terms.operators import INEQUALITIES, RELATIONS, Op
from derive.terms.term import Span, Term, free_symbols, is_symbol, joined, make


class Role(Enum):
    POSED = auto()  # a law, a definition, a datum, a case
    CLAIMED = auto()  # meant to follow from what comes before
    UNKNOWN = auto()


class Position(Enum):
    FIRST = auto()  # of its chain
    INNER = auto()  # a later link on the same line
    ROW = auto()  # a later link that starts its line with the relation sign


class Site(NamedTuple):
    """Where a step is in the source."""

    sign: Span
    whole: Span
    right: Span
    is_latex: bool = True


@dataclass(eq=False)
class Link:
    claim: Term
    site: Site
    position: Position
    statement: Statement
    line: int
    serial: int  # of its statement in the document
    part: int  # the heading that it comes under
    label: str = ""
    cited: frozenset[str] = frozenset()  # the labels that the words before it refer to
    earlier_sides: tuple[Term, ...] = ()  # of its chain of equalities, before its own left side
    next_side: Term | None = None
    opening_words: str = ""  # before its chain
    follows_a_gap: bool = False  # something just before could not be read

    @property
    def cue(self) -> Cue:
        return self.statement.cue

    @property
    def is_first(self) -> bool:
        return self.position is Position.FIRST

    @property
    def role(self) -> Role:
        if not self.is_first or self.cue in (Cue.RUN, Cue.ARROW, Cue.CONSEQUENCE):
            return Role.CLAIMED
        return Role.UNKNOWN if self.cue is Cue.NONE else Role.POSED

    @property
    def is_unbroken(self) -> bool:
        """Whether at most a word such as “so” parts it from the formula before."""
        is_brief = (
            not (self.is_first and self.site.is_latex) or len(self.statement.words.split()) <= 2
        )
        return self.role is Role.CLAIMED and is_brief

    @cached_property
    def symbols(self) -> frozenset[Term]:
        return frozenset(free_symbols(self.claim))

    @property
    def whole(self) -> Term:
        """Its chain, from the first side to its own last one."""
        if not self.earlier_sides:
            return self.claim
        return self.claim.with_args((self.earlier_sides[0], self.claim.args[1]))

    def rename(self, names: Mapping[Term, Term]) -> None:
        if self.symbols.isdisjoint(names) and not any(
            name in side for side in self.earlier_sides for name in names
        ):
            return
        self.claim = self.claim.replace(names)
        self.earlier_sides = tuple(side.replace(names) for side in self.earlier_sides)
        del self.symbols

    def other_claims(self) -> Iterator[Term]:
        """The link under each of the other readings of its formula."""
        reading, (left, *_, right) = self.statement.reading, (*self.claim.args, self.claim.args[-1])
        if (
            left.op is Op.SYM
            and right.op is Op.NUM
            and right.data.replace(".", ",") in reading.text
            and "." in right.data
        ):
            yield make(
                Op.OR,
                *(make(Op.EQ, left, Term(Op.NUM, data=each)) for each in right.data.split(".")),
            )
        for doubt in (
            sorted(reading.doubts - {Doubt.MIXED})[:4] if self.claim.op in RELATIONS else ()
        ):
            for clause in reading.again(doubt):
                for (first, second), sign in zip(
                    pairwise(clause.sides), clause.signs, strict=False
                ):
                    if sign.span == self.site.sign and second.term is not None:
                        claim = link_term(first.term or left, sign.op, second.term)
                        yield from [claim] if claim != self.claim else []


class Gap(NamedTuple):
    """A step that cannot be read."""

    site: Site
    error: ReadError


class LinkBuilder:
    def __init__(self, source: Source) -> None:
        self.source = source
        self.serial, self.last_gap, self.prose_start = 0, -10, 0
        self.part = 0
        self.unknown: Term | None = None
        self._auxiliary: Term | None = None
        self.last: Link | None = None
        self.cited: frozenset[str] = frozenset()

    def links_of(self, statement: Statement, part: int) -> Iterator[Link | Gap]:
        self._begin(statement)
        if part != self.part:
            self.part, self.last_gap, self._auxiliary = part, -10, None
        errors = [side.error for option in statement.options for side in option.sides if side.error]
        for index, sign in enumerate(statement.signs):
            left, right = statement.sides[index : index + 2]
            is_inner = bool(index) or statement.is_headless
            last_side = (
                statement.options[-1].sides[-1]
                if statement.options and len(statement.signs) == 1
                else right
            )
            whole = (
                sign.span[0] if is_inner else min(left.span[0], sign.span[0]),
                max(last_side.span[1], sign.span[1]),
            )
            site = Site(sign.span, whole, last_side.span, statement.reading.item.latex)
            if (
                (error := left.error or right.error or next(iter(errors), None))
                or left.term is None
                or right.term is None
            ):
                self.last, self.last_gap = None, self.serial
                yield Gap(site, error or ReadError("incomplete", "", *sign.span))
                continue
            claim = (
                self._solutions(left.term, right.term)
                or (not index and _options(statement))
                or link_term(left.term, sign.op, right.term)
            )
            yield self._link(
                claim, site, self._position(statement, is_inner, sign), statement, part
            )

    def _solutions(self, left: Term, right: Term) -> Term | None:
        """S = {2; 3} speaks of the last unknown."""
        names_a_set = right.op is Op.INTERVAL or (right.op is Op.SET and bool(right.args))
        return (
            membership(self.unknown, right)
            if names_a_set and self.unknown and left.data[:1] == "S"
            else None
        )

    def _begin(self, statement: Statement) -> None:
        item = statement.reading.item
        if not statement.continues:
            self.serial, self.last = self.serial + 1, None
        if item.start >= self.prose_start:
            self.cited = cited_in(
                self.source.text[max(self.prose_start, item.start - 400) : item.start]
            )
            self.prose_start = item.end

    def _position(self, statement: Statement, is_inner: bool, sign: Sign) -> Position:
        are_bounds = (
            all(each.op in INEQUALITIES for each in statement.signs) and not statement.continues
        )
        if not is_inner or are_bounds:
            return Position.FIRST
        before = (
            self.source.text[max(sign.span[0] - 60, 0) : sign.span[0]]
            .rpartition("\n")[2]
            .rstrip(" \t&")
        )
        starts_a_row = not before.strip(" \t$>") or before.endswith(("\\\\", "\\["))
        return Position.ROW if starts_a_row else Position.INNER

    def _link(
        self, claim: Term, site: Site, position: Position, statement: Statement, part: int
    ) -> Link:
        claim.span = site.sign
        link = Link(
            claim, site, position, statement, self.source.place(site.sign[0])[0], self.serial, part
        )
        link.label = label_of(self.source.text, statement.reading.item, site.sign[0])
        link.cited, link.follows_a_gap = self.cited, self.serial - self.last_gap <= 2
        link.opening_words = self.last.opening_words if self.last else statement.words
        if (last := self.last) and {last.claim.op, claim.op} <= {Op.EQ, Op.APPROX}:
            last.next_side = claim.args[1]
            link.earlier_sides = (
                *last.earlier_sides[:1],
                *last.earlier_sides[1:][-3:],
                last.claim.args[0],
            )
        self.last = link
        self._note_unknown(link)
        return link

    def _note_unknown(self, link: Link) -> None:
        """After X = x², the solutions are still those for x."""
        left = link.whole.args[0]
        if is_symbol(left) and link.symbols == {left, self.unknown} and left != self.unknown:
            self._auxiliary = left
        elif len(link.symbols) == 1 and not is_symbol(left) and self._auxiliary not in link.symbols:
            (self.unknown,) = link.symbols


def _options(statement: Statement) -> Term | None:
    """The statement and its alternatives as one claim."""
    if not statement.options:
        return None
    parts = []
    for each in (statement, *statement.options):
        terms = [side.term for side in each.sides if side.term is not None]
        if len(terms) < len(each.sides):
            return None
        links = [
            link_term(a, sign.op, b)
            for a, sign, b in zip(terms, each.signs, terms[1:], strict=False)
        ]
        parts.append(
            links[0] if all(sign.op is Op.EQ for sign in each.signs) else joined(Op.AND, links)
        )
    return make(Op.OR, *parts)
