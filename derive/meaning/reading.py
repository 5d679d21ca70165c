"""Whole relations from text, read together so that each tells how to read the others."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import lru_cache, reduce

from derive.meaning.letters import is_usual_variable
from derive.meaning.names import inferred
from derive.meaning.numbers import is_numerical
from derive.meaning.qualifiers import without_qualifiers
from derive.notation.context import Clue, Context, Hints
from derive.notation.doubts import Doubts
from derive.notation.errors import ReadError
from derive.notation.parsing.builders import SET
from derive.notation.parsing.clauses import Clause, link_term, read_clauses
from derive.notation.parsing.quantities import MOSTLY_VARIABLES
from derive.notation.vocabulary import AND_WORDS, OR_WORDS
from derive.terms.logic import APART
from derive.terms.numerals import split_unit
from derive.terms.operators import RELATIONS, SCALES, Op
from derive.terms.term import ZERO, Span, Term, free_symbols, joined, make

_DELIMITERS = re.compile(r"^(\s*)(\$\$?|\\[(\[])(.*?)(\$\$?|\\[)\]])\s*$", re.DOTALL)
_OTHER_STATEMENTS = (Op.AND, Op.OR, Op.FORALL, Op.EXISTS, Op.SIMILAR, *SCALES)
_IN_A_NUMBER = re.compile(r"(?<=\d,)\d")


@lru_cache(maxsize=256)
def _undelimited(text: str) -> tuple[str, bool]:
    """The formula without its dollars, and whether it is LaTeX."""
    if match := _DELIMITERS.match(text):
        return " " * match.start(3) + match[3], True
    return text, "\\" in text or "{" in text


def clauses_of(text: str, context: Context, hints: Hints) -> list[Clause]:
    body, latex = _undelimited(text)
    try:
        return read_clauses(body, context, hints, latex)
    except ReadError as error:
        raise _located(error, text) from None


def _located(error: ReadError, text: str) -> ReadError:
    return ReadError(error.key, error.detail, error.start, error.end, text)


def read_together(texts: Sequence[str], base: Context) -> tuple[list[list[Clause]], Context, Hints]:
    """Each text's clauses, in the context that the texts establish."""
    hints, doubts = Hints(), Doubts(base.choices)
    clauses = [clauses_of(text, base, hints) for text in texts]
    context = inferred(base, hints, [clause for each in clauses for clause in each], doubts)
    if _changes_the_reading(context, base, hints):
        hints = Hints(integration_variable=hints.integration_variable)
        clauses = [clauses_of(text, context, hints) for text in texts]
    hints.doubts = Doubts(
        base.choices, doubts.met | hints.doubts.met, doubts.even | hints.doubts.even
    )
    return clauses, context, hints


def _changes_the_reading(context: Context, base: Context, hints: Hints) -> bool:
    """The bare letters matter only where the first reading had to guess."""
    guessed = (
        hints.doubts.met
        or hints.italic_units
        or hints.applied
        or Clue.PRIME_OF_A_BRACKET in hints.clues
    )
    rest = replace(
        context,
        variables=base.variables,
        quantities=base.quantities,
        prime_variable=base.prime_variable,
    )
    return bool(guessed) or rest != base or not context.variables.isdisjoint("OoΔδde")


class Reader:
    """Reads a script's formulas one by one, in a notation that each may add to but not change.

    Only the declared letters are functions, `log` is the natural logarithm, and a lone e is a symbol.
    """

    def __init__(self) -> None:
        self.context = Context(french=False, decimal_log=False)
        self._symbols: set[str] = set()

    def declare(self, functions: Mapping[str, tuple[str, ...]]) -> None:
        """Name the functions, each with its variables."""
        names = frozenset(functions)
        self.context = replace(self.context, functions=functions, variables=names, derived=names)

    def read(self, text: str) -> list[list[Clause]]:
        """The clauses under the usual reading, then under each other that is as likely."""
        hints = Hints()
        found = inferred(self.context, hints, clauses_of(text, self.context, hints))
        self.context = replace(
            self.context,
            imaginary=found.imaginary,
            conjugates=found.conjugates,
            differentials=found.differentials,
            ijk=found.ijk,
        )
        # The F of 2 F is no farad if it has been a force.
        has_been_a_symbol = (hints.variables - hints.quantities) & self._symbols & MOSTLY_VARIABLES
        self._symbols |= hints.quantities
        own = replace(
            self.context,
            quantities=found.quantities,
            units=found.units and not has_been_a_symbol,
            fractions=found.fractions,
        )
        hints = Hints()
        usual = clauses_of(text, own, hints)
        others = (replace(own, choices=frozenset({doubt})) for doubt in sorted(hints.doubts.even))
        return [usual, *(clauses_of(text, other, Hints()) for other in others)]


def _check(clauses: Sequence[Clause], text: str) -> None:
    for clause in clauses:
        for side in clause.sides:
            if side.error:
                raise _located(side.error, text)
            if side.term is None:
                raise ReadError("incomplete", "", *side.span, text)


def relation_of(clauses: Sequence[Clause], text: str) -> Term:
    """The clauses as one relation; anything that it would leave out is an error."""
    _check(clauses, text)
    clauses, qualifiers = without_qualifiers(clauses)
    return reduce(lambda term, qualify: qualify(term), qualifiers, _plain_relation(clauses, text))


def _plain_relation(clauses: Sequence[Clause], text: str) -> Term:
    options: list[list[Term]] = [[]]
    for clause in clauses:
        place = clause.sides[0].span if clause.sides else (len(text) - 1, len(text))
        _refuse_words(clause, place, text)
        if clause.link == "comma" and len(clauses) == 2 and _IN_A_NUMBER.match(text, place[0]):
            raise ReadError("decimal comma", "", place[0] - 1, place[0], text)
        links = _links(clause, options[-1])
        if not links:
            raise ReadError("no relation", "", *place, text)
        if (
            clause.link == "or"
            or not clause.signs
            or _is_another_solution(clause, links, options[-1], text)
        ):
            options.append([])
        links[0] = links[0].spelled(APART)
        options[-1] += [*links, *_shared_bounds(clause, options[-1], links)]
    if not options[0]:
        raise ReadError("no relation", "", 0, len(text), text)
    if _may_bind_either_way(clauses, options):
        raise ReadError("comma beside or", "", 0, len(text), text)
    return joined(Op.OR, [joined(Op.AND, option) for option in options])


def _may_bind_either_way(clauses: Sequence[Clause], options: list[list[Term]]) -> bool:
    """x > 0, x = 2 or x = -2; but in x = 1, y = 2 or x = 2, y = 1 the options are alike."""
    links = {clause.link for clause in clauses}
    return {"comma", "or"} <= links and len(set(map(len, options))) > 1


def _refuse_words(clause: Clause, place: Span, text: str) -> None:
    words = clause.words.strip(" ,.;:")
    if clause.link in ("implies", "iff", "arrow", SET):
        raise ReadError("not one relation", words, *place, text)
    if words and words.lower() not in OR_WORDS | AND_WORDS:
        raise ReadError("unread words", words, *place, text)


def _links(clause: Clause, before: list[Term]) -> list[Term]:
    terms = [side.term for side in clause.sides if side.term is not None]
    is_listed = clause.link == "or" or (clause.link == "comma" and _is_solution(before))
    if terms and not clause.signs and is_listed and before and before[-1].op in (Op.EQ, Op.APPROX):
        return [before[-1].with_args((before[-1].args[0], terms[0]))]  # x = 1 or 2
    return [
        link_term(left, sign.op, right)
        for left, sign, right in zip(terms, clause.signs, terms[1:], strict=False)
    ]


def _shared_bounds(clause: Clause, before: list[Term], links: list[Term]) -> list[Term]:
    """0 < x, y < 1 bounds both on both sides."""
    if clause.link != "comma" or len(before) != 1 or len(links) != 1:
        return []
    lower, upper = before[0], links[0]
    if not {lower.op, upper.op} <= {Op.LT, Op.LE}:
        return []
    (low, first), (second, high) = lower.args, upper.args
    if free_symbols(low) or first == second or {first.op, second.op} != {Op.SYM} or first in high:
        return []
    return [lower.with_args((low, second)), upper.with_args((first, high))]


def _is_solution(links: list[Term]) -> bool:
    return len(links) == 1 and links[0].op in (Op.EQ, Op.APPROX) and links[0].args[0].op is Op.SYM


def _is_another_solution(clause: Clause, links: list[Term], before: list[Term], text: str) -> bool:
    """x = 0, x = a lists two solutions, and so does x = 2 and x = 3; one value in two units does not."""
    if clause.link not in ("comma", "and") or not (_is_solution(links) and _is_solution(before)):
        return False
    (first, one), (second, other) = before[0].args, links[0].args
    symbols = [*free_symbols(one), *free_symbols(other)]
    if clause.link == "and":
        return first == second and not (symbols or any(map(is_numerical, (*before, *links))))
    is_alike = before[0].op is links[0].op and split_unit(one)[1] == split_unit(other)[1]
    if first != second or not is_alike or any(map(is_usual_variable, symbols)):
        return False
    are_opposite = one == make(Op.NEG, other) or other == make(Op.NEG, one)
    if not symbols or are_opposite:
        return True
    is_an_unknown = first.data in ("x", "t", "z")  # U = RI, U = 5 is a formula and a value
    if is_an_unknown and ZERO not in (one, other):
        raise ReadError("and or or", "", *clause.sides[0].span, text)
    return is_an_unknown


def expression_of(clauses: Sequence[Clause], text: str) -> Term:
    """An expression, or a relation if the text has one."""
    _check(clauses, text)
    if len(clauses) == 1 and not clauses[0].words and not clauses[0].signs and clauses[0].sides:
        term = clauses[0].sides[0].term
        assert term is not None
        return term
    return relation_of(clauses, text)


def is_relation(term: Term) -> bool:
    return term.op in RELATIONS or term.op in _OTHER_STATEMENTS
