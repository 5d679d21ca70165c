"""Expressions, by precedence climbing."""

from __future__ import annotations

from derive.notation.context import Clue
from derive.notation.doubts import Doubt
from derive.notation.lexing.tokens import WIDE
from derive.notation.parsing import (
    binders,
    brackets,
    calculus,
    evaluations,
    function_values,
    functions,
    numerals,
    operators,
    quantities,
    slashes,
    symbols,
)
from derive.notation.parsing.base import BaseParser
from derive.notation.parsing.cursor import OPENING
from derive.terms.numerals import is_power_of_ten
from derive.terms.operators import PRODUCTS, Op
from derive.terms.term import EULER, INFINITY, Term, free_symbols, make, number, sym

_SIGN_OPS = {"-": Op.NEG, "±": Op.PM, "∓": Op.MP, "+": None}
_PRODUCT_OPS = {"*": Op.MUL, "·": Op.CDOT, ".": Op.CDOT, "×": Op.TIMES, "∧": Op.CROSS}
_STARTERS = frozenset({*OPENING, "√", "∞", "∂", "∇", "∫", "∮", "∑", "∏", "…", "∠"})
_INFIX_COMMANDS = ("\\bmod", "\\over", "\\choose")


class Parser(BaseParser):
    def whole(self) -> Term:
        term = self.sum()
        if self.accept("\\over"):
            term = self.node(0, Op.DIV, term, self.sum())
        elif self.accept("\\choose"):
            term = self.node(0, Op.FN, term, self.sum(), data="binomial")
        elif self.accept("\\bmod"):  # what follows the modulus could belong to it, or not
            term = self.node(0, Op.FN, term, self.signed(tight=True), data="mod")
        if not self.done:
            raise self.error()
        return term

    def sum(self) -> Term:
        starts, summands = list[int](), list[Term]()
        while not summands or self.sees(*_SIGN_OPS):
            starts.append(self.position)
            summands.append(self.signed())
            if evaluations.sees_bar(self):
                evaluations.close_sum(self, starts, summands)
        return summands[0] if len(summands) == 1 else self.node(starts[0], Op.ADD, *summands)

    def signed(self, tight: bool = False) -> Term:
        start = self.position
        if not self.sees(*_SIGN_OPS):
            return self.juxtaposed() if tight else self.product_from(start, self.juxtaposed())
        op = _SIGN_OPS[self.next().text]
        self.descend()
        operand = self.signed(tight)
        self.depth -= 1
        return self.node(start, op, operand) if op else operand

    def product_from(self, start: int, left: Term) -> Term:
        depth = self.depth
        while longer := self._longer_product(start, left):
            left = longer
        self.depth = depth
        return left

    def _longer_product(self, start: int, left: Term) -> Term | None:
        if self.done or self.peek().text in ("+", "-"):
            return None
        if unit := quantities.unit_after(self, left):
            return quantities.with_unit(self, start, left, unit)
        if self.accept("/", "÷"):
            self.descend()
            return self.node(start, Op.DIV, left, slashes.divisor(self, left))
        if self.sees(*_PRODUCT_OPS):
            return self._multiplied(start, left, _PRODUCT_OPS[self.next().text])
        if evaluated := evaluations.of_a_derivative(self, start, left):
            return evaluated
        if self.starts_factor():  # what follows a quotient or a unit
            self.descend()
            return self.node(start, Op.MUL, left, self.juxtaposed())
        return None

    def _multiplied(self, start: int, left: Term, op: Op) -> Term:
        first = self.position
        right = self.signed(tight=True)
        if op is Op.MUL:
            self.hints.clues.add(Clue.STAR)
        if op in (Op.TIMES, Op.CROSS) and self._is_open_dot(start, first - 1, left, right):
            return self.node(start, Op.CDOT, left.args[0], make(op, left.args[1], right))
        if op in PRODUCTS and is_power_of_ten(right) and left.op in PRODUCTS:
            # In a × b × 10³ the power of ten belongs to b.
            return self.node(start, left.op, *left.args[:-1], Term(op, (left.args[-1], right)))
        if op in PRODUCTS and free_symbols(left) and not is_power_of_ten(right):
            # In x × 2 m the unit is that of the last number alone.
            unit = quantities.unit_after(self, right)
            right = quantities.with_unit(self, first, right, unit) if unit else right
        if op is Op.MUL and left.op is Op.MUL:
            return self.node(start, op, *left.args, right)
        self.descend()
        return self.node(start, op, left, right)

    def _is_open_dot(self, start: int, end: int, left: Term, right: Term) -> bool:
        """With no brackets, a · b × c is a · (b × c)."""
        are_vectors = all(part.has(Op.VEC, Op.BASIS, Op.COLUMN) for part in (*left.args, right))
        return left.op is Op.CDOT and are_vectors and self.group_end(start) != end

    def starts_factor(self) -> bool:
        token = self.peek()
        if token.kind != "sign":
            return token.kind not in ("end of text", "end") and token.text not in _INFIX_COMMANDS
        if token.text in ("|", "‖"):
            closes = self.open_bars[-1:] == [token.text]
            return not closes and self.peek(1).text not in ("_", "^", "")
        return token.text in _STARTERS

    def juxtaposed(self) -> Term:
        start = self.position
        factors = [self.power()]
        while self.starts_factor() and not quantities.sees_unit(self, factors):
            if self._sees_second_number():
                raise self.error("two numbers")
            if self._sees_spaced_x() and self.other_reading(Doubt.TIMES):
                self.next()
            elif value := function_values.read(self, factors[-1]):
                factors[-1] = value
            elif len(factors) == 1 and (longer := numerals.continued(self, start, factors[0])):
                factors = [longer]
            else:
                factors.append(self.power())
        return factors[0] if len(factors) == 1 else self.node(start, Op.MUL, *factors)

    def _sees_spaced_x(self) -> bool:
        token, following = self.peek(), self.peek(1)
        is_operand = following.kind not in ("sign", "end of text") or following.text == "("
        is_a_component = symbols.sees_vector(self, 1) and following.gap >= WIDE
        return (
            token.text == "x"
            and not is_a_component
            and bool(token.gap and following.gap)
            and is_operand
        )

    def _sees_second_number(self) -> bool:
        in_script = self.peek(-2).text in ("^", "_")
        return self.peek().kind == self.peek(-1).kind == "number" and not in_script

    def power(self) -> Term:
        start, depth = self.position, self.depth
        self.descend()
        term = self.primary()
        while longer := self._with_suffix(start, term):
            term = longer
            self.descend()
        self.depth = depth
        return term

    def _with_suffix(self, start: int, term: Term) -> Term | None:
        if (token := self.peek()).kind != "sign" or token.text in _ENDS_A_FACTOR:
            return None
        if measured := quantities.in_degrees(self, start, term):
            return measured
        if self.accept("^"):
            return self._raised(start, term)
        if self.accept("!"):
            if self.sees("!"):
                raise self.error()
            return self.node(start, Op.FN, term, data="factorial")
        if self.sees("'") and term.op not in (Op.NUM, Op.QUANTITY):
            self.hints.clues.add(Clue.PRIME_OF_A_BRACKET)
            order = number(symbols.count_primes(self))
            variable = symbols.prime_variable(self, term)
            return self.node(start, Op.DERIV, term, variable, order, data="prime")
        return None

    def _raised(self, start: int, base: Term) -> Term:
        if self.accept_script("*"):
            return self.node(start, Op.FN, base, data="conj")
        if name := brackets.take_transposition(self):
            return self.node(start, Op.FN, base, data=name)
        exponent = numerals.exponent(self, base) or self.script()
        is_letter_e = base == sym("e") and self.tokens[start].text == "e"
        if is_letter_e and (free_symbols(exponent) or exponent.has(Op.CONST)):
            base = Term(Op.CONST, data="e", span=base.span)
        if base == EULER:
            functions.note_exponential(self, exponent)
        counted = numerals.as_a_count(self, base, exponent)
        return self.spanning(start, counted or make(Op.POW, base, exponent))

    def script(self) -> Term:
        start = self.position
        if self.sees("{"):
            return self.read(self.take_group())
        if self.sees("-", "+"):
            return self._signed_script()
        if self.latex and self.peek().kind in ("letter", "number"):
            return self.read([self.next()])
        if self.peek().kind == "number" and self.peek(1).text != "^":
            return self.read([self.next()])
        return self.primary() if self.latex or self.tokens[start - 1].text == "_" else self.power()

    def _signed_script(self) -> Term:
        start = self.position
        self.descend()
        negative, operand = self.next().text == "-", self.script()
        self.depth -= 1
        runs_on = self.peek().kind == "letter" and not self.peek().gap
        if not self.latex and operand.op is Op.SYM and runs_on:
            raise self.error("exponent")
        return self.node(start, Op.NEG, operand) if negative else operand

    def primary(self) -> Term:
        start, token = self.position, self.peek()
        if token.kind == "number":
            return numerals.in_its_base(self, self.position, numerals.read(self))
        if token.text == "(" and (bracket := calculus.read(self) or brackets.read(self)):
            return bracket
        for read in _PRIMARIES:
            if found := read(self):
                return found
        if self.accept("∞"):
            return self.spanning(start, INFINITY)
        if self.accept("…"):
            return self.node(start, Op.ELLIPSIS)
        raise self.error()


_ENDS_A_FACTOR = frozenset("+-*/=()")
# The first that reads something wins.
_PRIMARIES = (
    calculus.read,
    binders.read,
    operators.read,
    functions.read,
    symbols.read,
    brackets.read,
)
