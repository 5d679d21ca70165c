"""What a step leaves for later ones to rest on."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

from derive.document.discourse.links import Link, Role, Site
from derive.meaning.scope import symbols_with_basis
from derive.notation.doubts import Doubt
from derive.terms.operators import RELATIONS, Op
from derive.terms.term import Term, free_symbols, is_symbol


@dataclass(eq=False)
class Fact:
    term: Term
    line: int = 0
    serial: int = 0  # of its statement
    part: int = 0
    case: int = 0
    label: str = ""
    site: Site | None = None
    is_displayed: bool = False  # typeset on a line of its own
    has_a_bare_log: bool = False  # whose base may be 10
    is_standing: bool = False  # given from outside the text
    is_of_the_task: bool = False
    is_inherited: bool = False  # from an earlier section
    is_conditional: bool = False  # it holds for a case or an instant
    is_derived: bool = False  # it follows from its grounds
    is_claimed: bool = False  # the author derived it, whether or not that could be followed
    is_tainted: bool = False  # it is a slip, or rests on one
    is_rounded: bool = False
    is_loose: bool = False  # on the way to it, a unit or a degree sign was left out
    is_confirmed: bool = False  # a step has been proved from it
    is_retired: bool = False  # its case has ended, or a later premise has taken its place
    grounds: tuple[Fact, ...] = ()
    against: tuple[Fact, ...] = ()  # of a slip: what it should have followed from

    @cached_property
    def symbols(self) -> frozenset[Term]:
        return frozenset(symbols_with_basis(self.term))

    @cached_property
    def is_equation(self) -> bool:
        return self.term.has(Op.EQ)

    @cached_property
    def subject(self) -> Term | None:
        """The symbol that the fact gives a formula for."""
        if self.term.op is not Op.EQ:
            return None
        is_named_last = self.term.args[1].op is Op.CALL and self.term.args[0].op not in (
            Op.CALL,
            Op.SYM,
        )
        left, right = self.term.args[:: -1 if is_named_last else 1]
        is_a_power = left.op is Op.POW and left.args[1].op is Op.NUM
        if is_a_power or (left.op is Op.CALL and all(each.op is Op.SYM for each in left.args)):
            left = left.args[0]
        return left if is_symbol(left) and left not in free_symbols(right) else None

    @property
    def is_a_restriction(self) -> bool:
        """f(x, y) = x² is f along one curve."""
        head, body = self.term.args[0], self.term.args[-1]
        return (
            head.op is Op.CALL
            and len(head.args) > 2
            and not all(each in body for each in head.args[1:])
        )

    @cached_property
    def is_value(self) -> bool:
        """Such as x = 3, or R = 4.7 kΩ."""
        return is_solved(self.term) and self.term.op is Op.EQ


def is_solved(relation: Term) -> bool:
    """Whether each option has a symbol alone on the left, and none on the right."""
    return all(
        part.op in RELATIONS and part.args[0].op is Op.SYM and not free_symbols(part.args[1])
        for part in (relation.args if relation.op is Op.OR else [relation])
    )


def fact_of(link: Link, term: Term) -> Fact:
    exact = Term(Op.EQ, term.args) if term.op is Op.APPROX else term
    return Fact(
        exact,
        link.line,
        link.serial,
        link.part,
        link.statement.case,
        link.label,
        link.site,
        is_displayed=link.site.is_latex and link.statement.reading.item.display,
        has_a_bare_log=Doubt.LOG in link.statement.reading.doubts,
        is_claimed=link.role is Role.CLAIMED and not link.earlier_sides,
        is_rounded=term.op is Op.APPROX,
    )
