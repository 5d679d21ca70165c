"""The clauses that qualify a statement: “for all n ∈ ℕ”, “for some k ∈ ℤ”, “as x → 0”."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

from derive.notation.parsing.clauses import Clause, Sign, link_term
from derive.terms.operators import INEQUALITIES, SCALES, Op
from derive.terms.term import ONE, PI, Term, free_symbols, is_symbol, joined, make

_FOR_ALL = frozenset(
    {"for", "for all", "for every", "for any", "for each", "pour", "pour tout", "pour tous"}
)
_FOR_SOME = frozenset({"for some", "there exists", "pour un certain", "pour un", "il existe"})
_WITH = frozenset({"", "with", "where", "avec", "où"})
_AS = _FOR_ALL | {"", "as", "when", "quand", "lorsque", "si", "if"}
_SUCH_THAT = frozenset({"", "such that", "tel que"})
Qualifier = Callable[[Term], Term]


def without_qualifiers(clauses: Sequence[Clause]) -> tuple[list[Clause], list[Qualifier]]:
    """They stand first or last. Those of a statement that has none are left to be refused."""
    rest, found = _with_shared_relations(_with_approaches(clauses)), []
    while len(rest) > 1:
        if qualifier := _qualifier(rest[-1], rest[:-1]):
            rest = rest[:-1]
        elif (
            _words(rest[0])
            and _words(rest[1]) in _SUCH_THAT
            and (qualifier := _qualifier(rest[0], rest[1:]))
        ):
            rest = [replace(rest[1], link="", words=""), *rest[2:]]
        else:
            break
        found.append(qualifier)
    return rest, found[::-1]


def _words(clause: Clause) -> str:
    return " ".join(clause.words.lower().strip(" ,.;:").split())


def says_for_all(clause: Clause) -> bool:
    return _words(clause) in _FOR_ALL and [sign.op for sign in clause.signs] == [Op.IN]


def _terms(clause: Clause) -> list[Term]:
    return [side.term for side in clause.sides if side.term is not None]


def _is_one_symbol(clause: Clause) -> bool:
    return not clause.signs and len(_terms(clause)) == 1 and is_symbol(_terms(clause)[0])


def _with_approaches(clauses: Sequence[Clause]) -> list[Clause]:
    """x → 0 is read as two clauses and an arrow."""
    found: list[Clause] = []
    for clause in clauses:
        is_a_point = clause.link == "arrow" and not clause.signs and len(_terms(clause)) == 1
        if is_a_point and found and _is_one_symbol(found[-1]):
            sign = Sign(Op.TENDS, clause.sides[0].span)
            found[-1] = replace(found[-1], sides=[*found[-1].sides, *clause.sides], signs=[sign])
        else:
            found.append(clause)
    return found


def _with_shared_relations(clauses: list[Clause]) -> list[Clause]:
    """a, b ∈ ℕ and m, k > 0 speak of both."""
    for place in reversed(range(len(clauses) - 1)):
        clause, following = clauses[place : place + 2]
        is_listed = (
            following.link == "comma" and len(following.signs) == 1 and _is_one_symbol(clause)
        )
        ends_a_list = (
            place > 0 and bool(clauses[place - 1].signs) and clause.link in ("comma", "or")
        )
        if is_listed and not ends_a_list and following.signs[0].op in (Op.IN, *INEQUALITIES):
            sides = [clause.sides[0], following.sides[1]]
            clauses[place] = replace(clause, sides=sides, signs=following.signs)
    return clauses


def _qualifier(clause: Clause, statement: Sequence[Clause]) -> Qualifier | None:
    terms, words = _terms(clause), _words(clause)
    links = list(map(link_term, terms, (sign.op for sign in clause.signs), terms[1:]))
    if not links or clause.link not in ("", "comma", "words", "row"):
        return None
    condition = joined(Op.AND, links)
    if condition.op in SCALES and words in _AS and any(map(_is_asymptotic, statement)):
        return partial(make, Op.FORALL, condition)
    is_a_counter = condition.op is Op.INTEGER and _counts_turns(condition.args[0], statement)
    if words in _FOR_SOME or (is_a_counter and words in _WITH | {"for", "pour"} and clause.link):
        is_avoided = words not in _FOR_SOME and any(
            s.op is Op.NE for each in statement for s in each.signs
        )
        return partial(make, Op.FORALL if is_avoided else Op.EXISTS, condition)
    return (
        partial(make, Op.FORALL, condition)
        if words in _FOR_ALL and not condition.has(Op.EQ)
        else None
    )


def _is_asymptotic(clause: Clause) -> bool:
    is_loose = any(sign.op in (Op.APPROX, Op.SIMILAR) for sign in clause.signs)
    return is_loose or any(term.has(Op.ORDER, Op.ELLIPSIS) for term in _terms(clause))


def _counts_turns(counter: Term, statement: Sequence[Clause]) -> bool:
    sides = [_terms(clause) for clause in statement if len(_terms(clause)) == 2]
    return any(counter in each[1] for each in sides) and all(
        is_general_solution(make(Op.EQ, *each), counter) for each in sides if counter in each[1]
    )


def is_general_solution(relation: Term, counter: Term) -> bool:
    """x = a + kπ"""
    if (
        relation.op is not Op.EQ
        or counter in relation.args[0]
        or not free_symbols(relation.args[0])
    ):
        return False
    right = relation.args[1].replace({make(Op.POW, make(Op.NEG, ONE), counter): ONE})
    is_plain = not any(counter in node for node in right if node.op in (Op.FN, Op.POW))
    return is_plain and counter in right and (PI in right or right.has(Op.UNIT))
