"""Claims about two statements: A ⇔ B, A ⇒ B, and the equality of two sets of solutions."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

from derive.meaning.qualifiers import says_for_all
from derive.meaning.reading import expression_of, relation_of
from derive.notation.doubts import Doubt, Doubts
from derive.notation.errors import ReadError
from derive.notation.parsing.builders import SET, SUCH_THAT
from derive.notation.parsing.clauses import Clause
from derive.terms.building import all_of
from derive.terms.operators import IFF, IMPLIES, Op
from derive.terms.term import Term, free_symbols, make

_ARROWS = {"iff": IFF, "implies": IMPLIES}
_MAY_LACK_ZERO = ("N", "Z+", "Z-", "R+", "R-")


def claim_of(clauses: Sequence[Clause], text: str, doubts: Doubts) -> Term:
    if any(clause.link in (SET, *_ARROWS) for clause in clauses):
        clauses = [_with_or_without_zero(clause, doubts) for clause in clauses]
    if clauses and clauses[0].link == SET:
        return _same_set(clauses, text)
    arrows = "".join(_ARROWS.get(clause.link, "") for clause in clauses[1:])
    sides = _cut(clauses, *_ARROWS)
    if not arrows or clauses[0].link in _ARROWS or not all(side[0].sides for side in sides):
        return relation_of(clauses, text)
    gaps = _gaps_between_claims(clauses)
    is_even = IMPLIES in arrows and len(sides[0]) == len(sides[-1]) == 1
    if gaps and doubts.other_reading(Doubt.TWO_CLAIMS, is_even):
        return all_of(claim_of(each, text, doubts) for each in _apart(clauses, gaps))
    aside = _conditions_aside(sides, text, doubts)
    statements = [_statement(side, text) for side in sides]
    for place in (0, -1):
        while _ranges_over_all(statements[place], statements):
            condition, statements[place] = statements[place].args
            aside.append(condition)
    claim = Term(Op.ARROWS, tuple(statements), arrows)
    return make(Op.FORALL, all_of(aside), claim) if aside else claim


def _with_or_without_zero(clause: Clause, doubts: Doubts) -> Clause:
    """Schools differ on whether 0 is in ℕ and in ℝ⁺."""

    def starred(node: Term) -> Term | None:
        is_unclear = node.op is Op.SET and node.data in _MAY_LACK_ZERO
        if is_unclear and doubts.other_reading(Doubt.WITHOUT_ZERO):
            return Term(Op.SET, data=f"{node.data[0]}*{node.data[1:]}", span=node.span)
        return None

    sides = [replace(side, term=side.term and side.term.rewrite(starred)) for side in clause.sides]
    return replace(clause, sides=sides)


def _gaps_between_claims(clauses: Sequence[Clause]) -> list[int]:
    """The places where a new claim may start, as C does in A ⇒ B, C ⇒ D."""
    arrows = [place for place, clause in enumerate(clauses) if clause.link in _ARROWS]
    found = []
    for start, end in pairwise(arrows):
        gaps = [at for at in range(start + 1, end) if clauses[at].link in ("comma", "row", "and")]
        found += sorted(gaps, key=lambda at: clauses[at].link == "and")[:1]
    return found


def _apart(clauses: Sequence[Clause], gaps: Sequence[int]) -> Iterator[list[Clause]]:
    """An opening “for all x > 0”, or a closing one, is about every claim."""
    opening = [clauses[0]] if clauses[0].words and clauses[1].link not in _ARROWS else []
    closing = [clauses[-1]] if clauses[-1].words and clauses[-1].link == "words" else []
    for start, end in pairwise([len(opening), *gaps, len(clauses) - len(closing)]):
        words = clauses[start].words if clauses[start].link != "and" else ""
        first = replace(clauses[start], link="comma" if opening else "", words=words)
        yield [*opening, first, *clauses[start + 1 : end], *closing]


def _cut(clauses: Sequence[Clause], *links: str) -> list[list[Clause]]:
    groups: list[list[Clause]] = []
    for clause in clauses:
        if not groups or clause.link in links:
            groups.append([replace(clause, link="")])
        else:
            groups[-1].append(clause)
    return groups


def _conditions_aside(sides: list[list[Clause]], text: str, doubts: Doubts) -> list[Term]:
    """In A ⇔ B, x > 0 the last clause may be about both sides. If so, it is taken from `sides`."""
    first, last, found = sides[0], sides[-1], []
    while len(first) > 1 and _may_be_a_condition(first[0], first[1], doubts):
        found.append(first.pop(0))
    while len(last) > 1 and _may_be_a_condition(last[-1], last[-1], doubts):
        found.append(last.pop())
    return [_alone(each, text) for each in found]


def _may_be_a_condition(clause: Clause, after_the_gap: Clause, doubts: Doubts) -> bool:
    is_set_off = clause.aside or after_the_gap.link in ("comma", "row")
    is_a_bound = any(sign.op is not Op.EQ for sign in clause.signs)
    is_bare = not clause.words.strip(" ,.")
    return is_set_off and is_a_bound and is_bare and doubts.other_reading(Doubt.CONDITION)


def _alone(clause: Clause, text: str) -> Term:
    return relation_of([replace(clause, link="", words="")], text)


def _statement(side: Sequence[Clause], text: str) -> Term:
    """It may open with ∀x ∈ ℝ, which no other formula can."""
    head, *rest = side
    if rest and rest[0].link == "comma" and says_for_all(head):
        return make(Op.FORALL, _alone(head, text), relation_of(rest, text))
    return relation_of(side, text)


def _ranges_over_all(statement: Term, statements: Sequence[Term]) -> bool:
    """As against (∀x, ax = 0) ⇔ a = 0."""
    bound = free_symbols(statement.args[0]) if statement.op is Op.FORALL else {}
    return bool(bound) and all(symbol in each for symbol in bound for each in statements)


def _same_set(clauses: Sequence[Clause], text: str) -> Term:
    sets = [_cut(each, SUCH_THAT) for each in _cut(clauses, SET)]
    variable = clauses[0].sides[0].term
    members = [
        all_of(relation_of(part, text) for part in parts if not _only_names(part, variable))
        for parts in sets
    ]
    if variable is None or variable.op is not Op.SYM:
        raise ReadError("set", "", 0, len(text), text)
    for (head, *_), *_ in sets:
        whole = head.sides[1:] and expression_of([Clause("", sides=head.sides[1:])], text)
        if whole and variable in whole:
            raise ReadError("set", "", *head.sides[1].span, text)
    return make(Op.SAME_SET, variable, *members)


def _only_names(part: Sequence[Clause], variable: Term | None) -> bool:
    """The x of {x : P}."""
    return variable is not None and [s.term for c in part for s in c.sides] == [variable]
