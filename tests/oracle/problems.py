"""Problems from text, for the tests of the evaluator itself."""

from derive.meaning.reading import read_together, relation_of
from derive.meaning.settling import settle
from derive.notation.context import Context


def problem_of(claim, *givens):
    texts = [*givens, claim]
    *stated, goal = map(relation_of, read_together(texts, Context())[0], texts)
    return settle(goal, stated)
