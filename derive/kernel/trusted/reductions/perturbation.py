"""An approximation that follows from equations, order by order.

Every quantity is taken to have an expansion in a small ε, and the small ones to start at first order.
None is held fixed, since the equations might not allow that.
"""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from functools import partial
from math import floor

from derive.kernel.judgement import Judgement, Status, undecided
from derive.kernel.reasons import Reason
from derive.kernel.trusted.reductions.goal import IGNORED, Goal, without_refuting
from derive.kernel.trusted.reductions.truncation import Truncation
from derive.meaning.numbers import is_numerical
from derive.meaning.scope import POLAR
from derive.meaning.settling import infer_scope
from derive.terms.building import TRUE, equation, over, raised, times, total
from derive.terms.logic import without_order
from derive.terms.operators import BINDERS, RATES, SCALES, Op
from derive.terms.sorts import Undecidable
from derive.terms.term import (
    ONE,
    ZERO,
    Term,
    free_symbols,
    function_of,
    is_symbol,
    make,
    minus,
    sym,
)

EPSILON = sym("ε̃")
MOST_SIGNS_DROPPED, MOST_TRIED_ALONE = 5, 2


def order_by_order(goal: Goal, truncation: Truncation) -> Judgement:
    order = truncation.order
    if (
        order is None
        or order.denominator != 1
        or order < 0
        or any(a.point != ZERO for a in truncation.approaches)
    ):
        return undecided(Reason.UNSUPPORTED, "an expansion that is not in whole powers")
    if not goal.rigour.shows_definedness and any(
        _may_be_singular(g, truncation.small) for g in truncation.ties
    ):
        return undecided(Reason.UNSUPPORTED, "an equation whose solutions may not stay bounded")
    for tie in truncation.ties[::-1][: MOST_TRIED_ALONE * (len(truncation.ties) > 1)]:
        others = [each for each in truncation.ties if each != tie] + [
            g for g in goal.parts if g.has(Op.CALL) and g != tie
        ]
        if (
            found := _Series(goal, truncation, int(order)).judged(int(order), others)
        ).status is Status.PROVED:
            return found
    # An equation that vanishes at the first orders tells of them only at a higher one.
    for depth in range(int(order), int(order) + 3):
        series = _Series(goal, truncation, depth)
        found = series.judged(int(order))
        if not found.refuted:
            return found
    return (
        without_refuting(found, "an approximate given")
        if series.is_cut_below(int(order))
        else found
    )


def _may_be_singular(given: Term, small: Sequence[Term]) -> bool:
    """εx² + x = 1 has a root that grows as ε shrinks."""
    if given.has(Op.DERIV):
        return False
    bounded = given.rewrite(lambda node: ONE if node.data in ("sin", "cos") else None)
    nodes = list(bounded)
    return any(each.op is Op.POW or nodes.count(each) > 1 for each in _cofactors(bounded, small))


def _cofactors(given: Term, small: Sequence[Term]) -> list[Term]:
    """What multiplies a small quantity."""
    products = (n.args for n in given if n.op is Op.MUL and any(each in n.args for each in small))
    return [
        f
        for factors in products
        for f in factors
        if free_symbols(f) and not any(s in f for s in small)
    ]


class _Series:
    def __init__(self, goal: Goal, truncation: Truncation, depth: int) -> None:
        self.goal, self.truncation, self.depth = goal, truncation, depth
        self.givens = {
            g: truncation.spelled(g)
            for g in goal.parts
            if g.op is not Op.DEPENDS and not truncation.is_used(g) and g.op not in SCALES
        }
        declared = [
            g
            for g in goal.parts
            if g.op is Op.DEPENDS and truncation.spelled(g.args[0]) == g.args[0]
        ]
        exact = [
            each.rewrite(without_order)
            for each in (*self.givens.values(), equation(*truncation.sides))
        ]
        self.scope = infer_scope([*declared, *exact], goal.rigour.shows_definedness)
        self._declared = [
            make(Op.DEPENDS, f, *variables) for f, variables in self.scope.variables.items()
        ]
        nodes = [node for each in exact for node in each]
        fixed = {function_of(n) for n in nodes if n.op is Op.CALL and not self._is_sampled(n)}
        self._fixed = fixed | self.scope.independent | self.scope.integers
        inner = {
            v for f, variables in self.scope.variables.items() if f not in fixed for v in variables
        }
        if (
            not self._fixed.isdisjoint(truncation.small)
            or not inner <= self._fixed
            or any(n.op in BINDERS for n in nodes)
        ):
            raise Undecidable("an expansion of what other things vary with")
        self._coefficients: dict[Term, Term] = {}  # each with the symbol that it is of

    def _is_sampled(self, call: Term) -> bool:
        arguments = call.args[1:]
        return arguments == self.scope.variables.get(function_of(call)) or not any(
            map(free_symbols, arguments)
        )

    def judged(self, order: int, without: Collection[Term] = ()) -> Judgement:
        claim = self._vanishes(minus(*self.truncation.sides), order)
        written = {
            g: IGNORED if g in without else self._given(spelled)
            for g, spelled in self.givens.items()
        }
        also = [*self._declared, *(make(Op.NE, each, ZERO) for each in self.truncation.small[:1])]
        also += [
            make(Op.DEPENDS, c, *self.scope.variables[s])
            for c, s in self._coefficients.items()
            if s in self.scope.variables
        ]
        signs = [
            g for g in written if g.op in (Op.GT, Op.LT, Op.NE) and self._is_an_amplitude(g.args[0])
        ]
        also += [
            sign for g in self.goal.parts if g.op in SCALES for sign in self.truncation.signs_in(g)
        ]
        # It has a sign, but is small itself, and so vanishes at order zero.
        for dropped in [(), *((each,) for each in signs[::-1][:MOST_SIGNS_DROPPED]), signs]:
            kept = written | dict.fromkeys(dropped, IGNORED)
            found = self.goal.ask(claim, partial(_looked_up, kept), also)
            if found.reason not in (Reason.CONTRADICTORY, Reason.NO_WITNESS, Reason.UNDEFINED):
                break
        if found.holds and not self._is_generic(claim, kept, also, without):
            return undecided(Reason.UNSUPPORTED, "an expansion that is not in whole powers")
        is_hidden = any(c in each for each in found.conditions for c in self._coefficients)
        return undecided(Reason.NO_PROOF) if is_hidden else found

    def _is_an_amplitude(self, symbol: Term) -> bool:
        small = self.truncation.small
        formulas = (
            g.args[1]
            for g in self.givens
            if g.op in (Op.EQ, Op.APPROX) and function_of(g.args[0]) in small
        )
        return any(symbol in each for each in formulas)

    def _is_generic(
        self, claim: Term, givens: Mapping[Term, Term], also: list[Term], without: Collection[Term]
    ) -> bool:
        """v² = 2gh has an expansion in whole powers of h only if g vanishes."""
        ties = (
            each for each in self.truncation.ties if each not in without and not each.has(*RATES)
        )
        factors = [
            make(Op.NE, f, ZERO)
            for g in ties
            for f in _cofactors(g, self.truncation.small)
            if is_symbol(f)
        ]
        return (
            not factors
            or self.goal.ask(claim, partial(_looked_up, givens), [*also, *factors]).holds
        )

    def is_cut_below(self, order: int) -> bool:
        return any(
            self._order_of(each) < order
            for each in self.givens.values()
            if each.has(Op.ORDER, Op.APPROX)
        )

    def _order_of(self, given: Term) -> int:
        """Up to which it holds."""
        if not given.has(Op.ORDER, Op.APPROX):
            return self.depth
        if given.op not in (Op.EQ, Op.APPROX) or (is_numerical(given) and given.args[1] != ZERO):
            return -1
        own = Truncation(given, self.goal.parts, self.truncation.approaches)
        is_in_the_small = not given.has(Op.ORDER) or any(s in own.remainder for s in own.small)
        is_plain = is_in_the_small and not any(side.has(Op.ORDER) for side in own.sides)
        return min(self.depth, floor(own.order)) if own.order is not None and is_plain else -1

    def _given(self, given: Term) -> Term:
        if given.op is Op.INSTANT:
            return make(Op.INSTANT, self._given(given.args[0]))
        if given.op in (Op.EQ, Op.APPROX):
            order = self._order_of(given)
            return (
                self._vanishes(minus(*given.args).rewrite(without_order), order)
                if order >= 0
                else IGNORED
            )
        is_of_the_small = any(each in given for each in self.truncation.small)
        is_a_sign = ZERO in given.args and any(map(is_symbol, given.args))
        return given if not given.has(Op.EQ) and (is_a_sign or not is_of_the_small) else IGNORED

    def _vanishes(self, gap: Term, order: int) -> Term:
        body = over(gap.rewrite(self._expanded), raised(EPSILON, order))
        return equation(Term(Op.EXCESS, (body, EPSILON, ZERO), "o+"))

    def _expanded(self, node: Term) -> Term | None:
        symbol = function_of(node)
        if node.op is Op.BASIS and node.data in POLAR:
            raise Undecidable("an expansion in a basis that turns")
        if not is_symbol(symbol) or (node.op is not Op.CALL and node != symbol):
            return None
        if symbol in self._fixed:
            return node.with_args(
                (*node.args[:1], *(each.rewrite(self._expanded) for each in node.args[1:]))
            )
        start = int(symbol in self.truncation.small)
        is_epsilon = symbol == self.truncation.small[0] and symbol not in self.scope.variables
        terms = [times(raised(EPSILON, start), node)]
        for order in range(start + 1, 0 if is_epsilon else self.depth + 1):
            coefficient = Term(symbol.op, data=f"{symbol.data}^({order})")
            self._coefficients[coefficient] = symbol
            terms.append(times(raised(EPSILON, order), node.replace({symbol: coefficient})))
        return total(terms)


def _looked_up(written: Mapping[Term, Term], given: Term) -> Term:
    return written.get(given, IGNORED if given.op is Op.DEPENDS else TRUE)
