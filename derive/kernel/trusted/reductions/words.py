"""Matrices of any size, as letters that do not commute."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable
from functools import reduce
from typing import NamedTuple

from derive.meaning.matrices.grids import LARGEST_POWER
from derive.meaning.matrices.letters import Letters
from derive.meaning.sequences import offset
from derive.terms.building import all_of, equation, negated, over, times, total
from derive.terms.operators import PRODUCTS, Op
from derive.terms.sorts import Undecidable
from derive.terms.term import ONE, ZERO, Term, fn, make, minus, sym

MOST_REWRITINGS, MOST_WORDS = 200, 400


class Letter(NamedTuple):
    name: Term  # a symbol, or a sum that is inverted
    is_transposed: bool = False
    is_conjugated: bool = False
    is_inverted: bool = False

    @property
    def inverse(self) -> Letter:
        return self._replace(is_inverted=not self.is_inverted)


Word = tuple[Letter, ...]
Sum = list[tuple[Term, Word]]  # each word with its coefficient


class Words:
    """Each identity that it finds holds for every size; it does not find them all."""

    def __init__(self, letters: Letters, size: Term) -> None:
        self._letters, self._size = letters, size
        self._rules: list[tuple[Word, Sum]] = []
        self._names: dict[object, Term] = {}
        self._left = MOST_REWRITINGS

    def learn(self, given: Term) -> None:
        """Its left side, if that is one word, is replaced by its right from now on."""
        left, right = map(self.of, given.args)
        if len(left) > 1:
            left, right = left[:1], [*right, *((negated(c), word) for c, word in left[1:])]
        if len(left) != 1 or left[0][0] != ONE or not left[0][1]:
            return
        word = left[0][1]
        are_square = all(
            each.name.data[:1].isupper() and each.name.data not in ("X", "Y") for each in word
        )
        if are_square and len(word) == 2 and word[0] != word[1] and right == [(ONE, ())]:
            last, other = word if word[0].is_transposed else word[::-1]
            word, right = (last,), [(ONE, (other.inverse,))]
        self._rules.append((word, right))
        if len(word) == 1 and not word[0].is_transposed and not word[0].is_inverted:
            self._rules += [
                (_turned([(ONE, word)], c)[0][1], _turned(right, c)) for c in (False, True)
            ]
        if len(word) == 1 and len(right) == 1:
            self._rules.append(((word[0].inverse,), self._inverted(right, given)))

    def equations(self, claim: Term) -> Term:
        """Between numbers, and enough for the claim."""
        gathered: dict[Word, list[Term]] = {}
        for coefficient, word in self._rewritten(self.of(minus(*claim.args))):
            gathered.setdefault(word, []).append(coefficient)
        return all_of(equation(total(each)) for each in gathered.values())

    def of(self, term: Term) -> Sum:
        if term.op in _RULES and (self._letters.is_matrix(term) or term.op is not Op.FN):
            return _RULES[term.op](self, term)
        return [(self.number(term), ())]

    def number(self, term: Term) -> Term:
        def rule(node: Term) -> Term | None:
            if node.op is Op.FN and node.data in ("det", "tr"):
                inside = self._rewritten(self.of(node.args[0]))
                return self._determinant(inside) if node.data == "det" else self._trace(inside)
            if node in self._letters.found:
                raise Undecidable("this function of a matrix")
            return None

        return term.rewrite(rule)

    def _named(self, kind: str, key: object) -> Term:
        return self._names.setdefault((kind, key), sym(f"{kind}_({len(self._names) + 1})"))

    def _determinant(self, inside: Sum) -> Term:
        if len(inside) != 1:
            return self._named("det", frozenset(Counter(inside).items()))
        ((coefficient, word),) = inside
        values = (self._named("det", (each.name, each.is_conjugated)) for each in word)
        factors = (
            over(ONE, v) if each.is_inverted else v for each, v in zip(word, values, strict=True)
        )
        return times(ONE if coefficient == ONE else make(Op.POW, coefficient, self._size), *factors)

    def _trace(self, inside: Sum) -> Term:
        def of(word: Word) -> Term:
            while len(word) > 1 and word[0] == word[-1].inverse:
                word = word[1:-1]
            both = (word, _turned([(ONE, word)], conjugated=False)[0][1])
            turns = frozenset(each[n:] + each[:n] for each in both for n in range(len(word)))
            return self._named("tr", turns) if word else self._size

        return total(times(coefficient, of(word)) for coefficient, word in inside)

    def _rewritten(self, value: Sum) -> Sum:
        done, waiting = [], list(value)
        while waiting:
            coefficient, word = waiting.pop()
            places = (
                (n, *rule)
                for rule in self._rules
                for n in range(len(word))
                if word[n : n + len(rule[0])] == rule[0]
            )
            if (found := next(places, None)) is None:
                done.append((coefficient, word))
                continue
            self._left -= 1
            if self._left < 0:
                raise Undecidable("a long product of matrices")
            place, old, new = found
            waiting += _product(
                _product([(coefficient, word[:place])], new), [(ONE, word[place + len(old) :])]
            )
        return done

    def _inverted(self, value: Sum, written: Term) -> Sum:
        if len(value) != 1:
            return [(ONE, (Letter(written, is_inverted=True),))]
        return [(over(ONE, c), tuple(each.inverse for each in word[::-1])) for c, word in value]

    def _symbol(self, term: Term) -> Sum:
        if term in self._letters.identities:
            return [(ONE, ())]
        return [(ONE, (Letter(term),))] if term in self._letters.found else [(term, ())]

    def _power(self, term: Term) -> Sum:
        if not self._letters.is_matrix(term.args[0]):
            return [(self.number(term), ())]
        base, exponent = self.of(term.args[0]), offset(term.args[1], ZERO)
        if self._letters.transposes(term):
            return _turned(base, conjugated=False)
        if exponent is None or abs(exponent) > LARGEST_POWER:
            raise Undecidable("this power of a matrix")
        factor = base if exponent >= 0 else self._inverted(base, term.args[0])
        return reduce(_product, [factor] * abs(exponent), [(ONE, ())])

    def _function(self, term: Term) -> Sum:
        if term.data not in ("transpose", "adjoint"):
            raise Undecidable("this function of a matrix")
        return _turned(self.of(term.args[0]), conjugated=term.data == "adjoint")

    def _commutator(self, term: Term) -> Sum:
        if len(term.args) != 2:
            raise Undecidable(Op.LIST)
        return self.of(minus(make(Op.MUL, *term.args), make(Op.MUL, *term.args[::-1])))


def _product(left: Sum, right: Sum) -> Sum:
    if len(left) * len(right) > MOST_WORDS:
        raise Undecidable("a long product of matrices")
    return [(times(a, b), _joined(one, other)) for a, one in left for b, other in right]


def _joined(left: Word, right: Word) -> Word:
    while left and right and left[-1] == right[0].inverse:
        left, right = left[:-1], right[1:]
    return left + right


def _turned(value: Sum, conjugated: bool) -> Sum:
    def turned(each: Letter) -> Letter:
        return Letter(
            each.name, not each.is_transposed, each.is_conjugated != conjugated, each.is_inverted
        )

    return [
        (fn("conj", c) if conjugated and c != ONE else c, tuple(map(turned, word[::-1])))
        for c, word in value
    ]


_RULES: dict[Op, Callable[[Words, Term], Sum]] = {
    **dict.fromkeys((Op.SYM, Op.VEC), Words._symbol),
    **dict.fromkeys(PRODUCTS, lambda words, term: reduce(_product, map(words.of, term.args))),
    Op.ADD: lambda words, term: [each for arg in term.args for each in words.of(arg)],
    Op.NEG: lambda words, term: [(negated(c), word) for c, word in words.of(term.args[0])],
    Op.DIV: lambda words, term: [
        (over(c, words.number(term.args[1])), w) for c, w in words.of(term.args[0])
    ],
    Op.POW: Words._power,
    Op.FN: Words._function,
    Op.LIST: Words._commutator,
}
