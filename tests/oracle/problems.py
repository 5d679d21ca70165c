"""Terms and problems from text, by the product's reader."""

from derive.meaning.reading import read_together, relation_of
from derive.meaning.settling import settle
from derive.notation.context import Context


def relations_of(texts):
    return list(map(relation_of, read_together(texts, Context())[0], texts))


def problem_of(claim, *givens):
    *stated, goal = relations_of([*givens, claim])
    return settle(goal, stated)
