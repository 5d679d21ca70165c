"""Lines that are true and are no work: a given again, the goal in disguise, one numerical case."""

from __future__ import annotations

from collections import Counter
from itertools import product

from derive.document.discourse.links import Link
from derive.document.marking.goals import follows_from, holds, is_a_copy
from derive.document.marking.task import Task
from derive.terms.numerals import is_value
from derive.terms.operators import Op
from derive.terms.term import ONE, ZERO, Term, free_symbols, function_of, is_symbol, make, minus


def repeats(line: Term, given: Term) -> bool:
    def minus_signs(term: Term) -> int:
        return sum(node.op is Op.NEG for node in term)

    return is_a_copy(line, given) and minus_signs(line) == minus_signs(given)


def is_one_case(link: Link, task: Task) -> bool:
    """A number, where the goals are formulas."""
    left = link.whole.args[0]
    ends_on_a_number = link.next_side is not None and is_value(link.next_side)
    is_a_sample = left.op is Op.CALL and not any(map(free_symbols, left.args[1:]))
    is_sampled = is_a_sample and all(function_of(left) in goal for goal in task.goals)
    return (ends_on_a_number or is_sampled) and all(free_symbols(g.args[-1]) for g in task.goals)


def evades_the_derivative(line: Term, task: Task) -> bool:
    """Where the task is to differentiate, to rewrite the function is not yet work."""
    is_to_differentiate = all(goal.has(Op.DERIV) for goal in task.goals)
    brackets = (arg for node in line.args[-1] for arg in node.args if arg.op is Op.ADD)
    is_a_polynomial = not (
        any(brackets) or line.args[-1].has(Op.FN, Op.CONST)
    )  # whose derivative is one step
    has_a_rate = any(term.has(Op.DERIV) for term in (line, *task.givens))
    return is_to_differentiate and not (
        has_a_rate or (is_a_polynomial and free_symbols(line.args[-1]))
    )


def disguises(line: Term, goal: Term, task: Task) -> bool:
    """The goal but for its signs; or a number in it written another way, as in S = 1800/2."""
    if _takes_a_step(line, task):
        return False
    if is_a_copy(line, goal):
        return True
    if free_symbols(goal.args[-1]) or sum(node.op is Op.NUM for node in line) > 3:
        return False
    given, own = _figures(*task.givens), _figures(line)
    is_a_sum = line.args[0] == goal.args[0] and not free_symbols(line.args[-1])
    is_made_up = is_a_sum and bool(given) and given.isdisjoint(own)
    has_only_the_answer = bool(own) and own <= _figures(goal) and not given <= own
    return is_made_up or (has_only_the_answer and follows_from(line, goal))


def _takes_a_step(line: Term, task: Task) -> bool:
    """From the one equation to solve: a term of it is isolated, or divided by its coefficient."""
    given, left, right = task.equation, line.args[0], line.args[-1]
    if given is None or len(task.symbols) != 1 or is_symbol(given.args[0]):
        return False
    divides = right.op is Op.DIV and make(Op.MUL, right.args[1], left) in given
    return divides or (bool(left.args) and left in given)


def cancels(line: Term, task: Task) -> bool:
    """It is the one given, with the same factor gone from both sides."""
    if task.equation is None or not line.op is task.equation.op is Op.EQ:
        return False
    old, new = (list(map(_pieces, each.args)) for each in (task.equation, line))
    return new[0] < old[0] and new[1] < old[1] and old[0] - new[0] == old[1] - new[1]


def shuffles(line: Term, goal: Term, task: Task) -> bool:
    """The goal with its terms moved about, unless that is the sum or the difference of two givens."""
    if line.op is not Op.EQ or _pieces(line) != _pieces(goal):
        return False
    gaps = [minus(*given.args) for given in task.givens if given.op is Op.EQ][:4]
    signed = [*gaps, *(make(Op.NEG, each) for each in gaps)]
    sums = (make(Op.ADD, *pair) for pair in product(signed, repeat=2))
    return not any(holds(make(Op.EQ, minus(*line.args), each)) for each in sums)


def comes_of_the_goal(line: Term, goal: Term, task: Task) -> bool:
    """It follows from the goal alone, and shows none of the task's own numbers."""
    telling = _figures(*task.givens) - _figures(goal)
    return telling.isdisjoint(_figures(line)) and follows_from(line, goal)


def feeds_on_the_answer(link: Link, goal: Term, task: Task) -> bool:
    """In n = C V = 0.4 × 0.25, the number that was to be found is put in for C."""
    unknown, (before, after) = goal.args[0], (link.claim.args[0], link.claim.args[-1])
    answer = _figures(goal) - _figures(*task.givens) if is_value(goal.args[-1]) else set()
    is_put_in = unknown in before and before != unknown and not free_symbols(after)
    return not link.is_first and is_put_in and not answer.isdisjoint(_figures(after))


def has_the_pieces_of(first: Term, second: Term) -> bool:
    """The same letters, numbers, powers and functions, in any order."""
    return _pieces(first) == _pieces(second)


def is_put_in(result: Term, host: Term, equation: Term) -> bool:
    """Whether the result is the host with one side of the equation in the place of the other."""
    if equation.op is not Op.EQ:
        return False
    sides, pieces = list(map(_pieces, equation.args)), _pieces(host)
    return any(
        old <= pieces and pieces - old + new == _pieces(result) for old, new in (sides, sides[::-1])
    )


def _pieces(term: Term) -> Counter[str]:
    telling = (node for node in term if not node.args or node.op in (Op.POW, Op.ROOT, Op.FN))
    return Counter(node.data or node.op for node in telling if node not in (ZERO, ONE))


def _figures(*terms: Term) -> set[str]:
    """Those of their numbers, whatever the power of ten. Nothing is told by a 1 or a 2."""
    numbers = (node.data for term in terms for node in term if node.op is Op.NUM)
    return {each.replace(".", "").strip("0") for each in numbers} - {"", "1", "2"}
