"""Whole relations from text, read together so that each tells how to read the others."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache

from derive.meaning.names import inferred
from derive.notation.context import Context, Hints
from derive.notation.errors import ReadError
from derive.notation.parsing.clauses import Clause, link_term, read_clauses
from derive.terms.operators import RELATIONS, Op
from derive.terms.term import Term, joined

_DELIMITERS = re.compile(r"^(\s*)(\$\$?|\\[(\[])(.*?)(\$\$?|\\[)\]])\s*$", re.DOTALL)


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
    hints = Hints()
    first = [clauses_of(text, base, hints) for text in texts]
    context = inferred(base, hints, [clause for clauses in first for clause in clauses])
    if "e" in hints.features and "exponential" in hints.features:
        hints.ambiguities.add("euler")
    if (
        replace(context, variables=base.variables, prime_variable=base.prime_variable) == base
        and "units" not in hints.ambiguities
        and "prime of a bracket" not in hints.features
    ):
        return first, context, hints
    again = Hints(
        ambiguities=hints.ambiguities & {"euler"}, integration_variable=hints.integration_variable
    )
    return [clauses_of(text, context, again) for text in texts], context, again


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
    options: list[list[Term]] = [[]]
    subject = None
    for clause in clauses:
        place = clause.sides[0].span if clause.sides else (len(text) - 1, len(text))
        if clause.link in ("implies", "iff", "arrow", "words"):
            raise ReadError("not one relation", clause.words, *place, text)
        terms = [side.term for side in clause.sides if side.term is not None]
        links = [
            link_term(a, sign.op, b)
            for a, sign, b in zip(terms, clause.signs, terms[1:], strict=False)
        ]
        if not links and clause.link == "or" and subject is not None and terms:  # x = 1 or 2
            links = [link_term(subject, Op.EQ, terms[0])]
        if not links:
            raise ReadError("no relation", "", *place, text)
        subject = terms[0] if clause.signs else subject
        if clause.link == "or":
            options.append([])
        options[-1] += links
    if not options[0]:
        raise ReadError("no relation", "", 0, len(text), text)
    return joined(Op.OR, [joined(Op.AND, option) for option in options])


def expression_of(clauses: Sequence[Clause], text: str) -> Term:
    """An expression, or a relation if the text has one."""
    _check(clauses, text)
    if len(clauses) == 1 and not clauses[0].words and not clauses[0].signs and clauses[0].sides:
        term = clauses[0].sides[0].term
        assert term is not None
        return term
    return relation_of(clauses, text)


def is_relation(term: Term) -> bool:
    return term.op in RELATIONS or term.op in (Op.AND, Op.OR)
