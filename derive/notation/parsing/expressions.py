"""Expressions, by precedence climbing."""

from __future__ import annotations

from collections.abc import Sequence

from derive.notation.context import Context, Hints
from derive.notation.errors import MAX_NESTING, ReadError
from derive.notation.lexing.tokens import WIDE, Token
from derive.notation.parsing import calculus
from derive.notation.parsing import functions as function_syntax
from derive.notation.parsing import symbols as symbol_syntax
from derive.notation.parsing.cursor import OPENING, Cursor, split
from derive.notation.parsing.quantities import read_unit
from derive.terms.numerals import has_decimal
from derive.terms.operators import Op
from derive.terms.term import EULER, INFINITY, TWO, Term, free_symbols, number, rational_value, sym

_SIGN_OPS = {"-": Op.NEG, "±": Op.PM, "∓": Op.MP, "+": None}
_PRODUCT_OPS = {
    "*": Op.MUL,
    "·": Op.CDOT,
    ".": Op.CDOT,
    "×": Op.TIMES,
    "∧": Op.CROSS,
    "/": Op.DIV,
    "÷": Op.DIV,
}
_BRACKET_FUNCTIONS = {"(|": "abs", "(‖": "norm", "⌊": "floor", "⌈": "ceil", "⟨": "mean"}
_STARTERS = frozenset({*OPENING, "√", "∞", "∂", "∇", "∫", "∮", "∑", "∏", "…", "∠"})


class Parser(Cursor):
    def __init__(
        self, tokens: Sequence[Token], context: Context, hints: Hints, latex: bool, depth: int = 0
    ) -> None:
        super().__init__(tokens)
        self.context, self.hints, self.latex, self.depth = context, hints, latex, depth
        self.in_integral, self._outermost = False, depth == 0
        self._open_bars: list[str] = []
        self._read: dict[tuple[tuple[Token, ...], bool], Term] = {}

    def inner(self, tokens: Sequence[Token]) -> Parser:
        parser = Parser(tokens, self.context, self.hints, self.latex, self.depth + 1)
        parser.in_integral = self.in_integral
        return parser

    def read(self, tokens: Sequence[Token]) -> Term:
        if not tokens:
            raise ReadError("incomplete", "", self.peek(-1).start, self.peek(-1).end)
        # A bracket after a letter is read twice, as an argument and as a factor.
        key = (tuple(tokens), self.in_integral)
        if key not in self._read:
            self._read[key] = self.inner(tokens).whole()
        return self._read[key]

    def whole(self) -> Term:
        term = self.sum()
        if self.sees("\\bmod"):
            self.next()
            term = self.node(0, Op.FN, term, self.sum(), data="mod")
        elif self.sees("\\over", "\\choose"):
            binomial = self.next().text == "\\choose"
            term = self.node(
                0, Op.FN if binomial else Op.DIV, term, self.sum(), data="binomial" * binomial
            )
        if not self.done:
            raise self.error()
        return term

    def other_reading(self, ambiguity: str) -> bool:
        self.hints.ambiguities.add(ambiguity)
        return ambiguity in self.context.choices

    def sum(self) -> Term:
        start = self.position
        summands = [self.signed()]
        while self.sees(*_SIGN_OPS):
            summands.append(self.signed())
        return summands[0] if len(summands) == 1 else self.node(start, Op.ADD, *summands)

    def signed(self, tight: bool = False) -> Term:
        start = self.position
        if not self.sees(*_SIGN_OPS):
            return self.juxtaposed() if tight else self.product()
        op = _SIGN_OPS[self.next().text]
        self.descend()
        operand = self.signed(tight)
        self.depth -= 1
        return self.node(start, op, operand) if op else operand

    def descend(self) -> None:
        self.depth += 1
        if self.depth > MAX_NESTING:
            raise self.error("limit", f"{MAX_NESTING} levels of nesting")

    def product(self) -> Term:
        start, depth = self.position, self.depth
        left = self.juxtaposed()
        while True:
            if unit := self.unit_after(left):
                left = self._with_unit(start, left, unit)
            elif self.sees(*_PRODUCT_OPS):
                op = _PRODUCT_OPS[self.next().text]
                right = self._divisor(left) if op == Op.DIV else self.signed(tight=True)
                if op in (Op.TIMES, Op.CDOT, Op.MUL) and (unit := self._own_unit(left, right)):
                    right = Term(Op.QUANTITY, (right, unit), span=right.span)
                if (
                    _is_scale(right)
                    and left.op in (Op.TIMES, Op.CDOT, Op.MUL)
                    and op in (Op.TIMES, Op.CDOT, Op.MUL)
                ):
                    # In a × b × 10³ the power of ten belongs to b.
                    left = self.node(
                        start, left.op, *left.args[:-1], Term(op, (left.args[-1], right))
                    )
                elif op == Op.MUL == left.op:
                    left = self.node(start, op, *left.args, right)
                else:
                    left = self.node(start, op, left, right)
                    self.descend()
                self.hints.features.add(op)
            elif (
                self.peek().kind == "number"
                and self.peek(-1).text.strip() in ("h", "min")
                and left.has(Op.QUANTITY)
            ):
                part = self.position
                value = self.power()  # 1 h 25 min is a sum
                unit = self.unit_after(value) or Term(
                    Op.UNIT, data="min" if self.tokens[part - 1].text.strip() == "h" else "s"
                )
                left = self.node(start, Op.ADD, left, self.node(part, Op.QUANTITY, value, unit))
            elif self.starts_factor():  # what follows a quotient or a unit
                left = self.node(start, Op.MUL, left, self.juxtaposed())
                self.descend()
            else:
                self.depth = depth
                return left

    def _own_unit(self, left: Term, right: Term) -> Term | None:
        """In x × 2 m the unit is that of the last number alone."""
        return self.unit_after(right) if free_symbols(left) and not _is_scale(right) else None

    def _with_unit(self, start: int, value: Term, unit: Term) -> Term:
        if value.has(Op.UNIT) and value.op in (Op.TIMES, Op.CDOT, Op.MUL, Op.DIV):
            last = Term(Op.QUANTITY, (value.args[-1], unit), span=value.args[-1].span)
            return self.node(start, value.op, *value.args[:-1], last)
        return self.node(start, Op.QUANTITY, value, unit)

    def unit_after(self, value: Term) -> Term | None:
        if self.done or value.op == Op.QUANTITY or free_symbols(value) or value.has(Op.BASIS):
            return None
        return read_unit(
            self,
            self.context,
            self.hints,
            self.latex,
            has_decimal(value) or _is_scale(value.args[-1] if value.args else value),
            self._outermost,
        )

    def _divisor(self, dividend: Term) -> Term:
        """All of a tight product goes below the bar: b/2m is b/(2m)."""
        start = self.position
        if self.sees(*_SIGN_OPS):
            return (
                self.node(start, Op.NEG, self._divisor(dividend))
                if self.next().text == "-"
                else self._divisor(dividend)
            )
        factors = [self.power()]
        if (
            self.sees("×", "·", "*")
            and self.peek(1).text == "10"
            and self.peek(2).text == "^"
            and has_decimal(factors[0])
        ):
            self.next()
            return self.node(start, Op.TIMES, factors[0], self.power())
        while self.starts_factor() and not self._ends_divisor(factors):
            if len(factors) == 1:
                both_numbers = factors[0].op == Op.NUM and rational_value(dividend) is not None
                if (
                    self.other_reading("half") != (self.peek().text != "π")
                    if both_numbers
                    else self.other_reading("slash")
                ):
                    break
            factors.append(self.power())
        return factors[0] if len(factors) == 1 else self.node(start, Op.MUL, *factors)

    def _ends_divisor(self, factors: list[Term]) -> bool:
        token, position = self.peek(), self.position
        if self.unit_after(Term(Op.MUL, tuple(factors))):
            self.position = position
            return True
        if (
            token.gap >= WIDE
            or token.kind == "function"
            or calculus.sees_differential(self)
            or symbol_syntax.sees_vector(self)
        ):
            return True
        if (
            token.gap
            and self.peek(-1).end - self.peek(-1).start == len(self.peek(-1).text)
            and not self.latex
        ):
            self.hints.ambiguities.add("spaced slash")
            return "spaced slash" not in self.context.choices
        return False

    def starts_factor(self) -> bool:
        token = self.peek()
        if token.kind == "sign":
            if token.text in ("|", "‖"):
                closes = bool(self._open_bars) and self._open_bars[-1] == token.text
                return not closes and self.peek(1).text not in ("_", "^", "")
            return token.text in _STARTERS
        return token.kind not in ("end of text", "end") and token.text not in (
            "\\bmod",
            "\\over",
            "\\choose",
        )

    def juxtaposed(self) -> Term:
        start = self.position
        factors = [self.power()]
        while self.starts_factor() or self.sees("°", "%"):
            position = self.position
            if not any(map(free_symbols, factors)) and self.unit_after(
                factors[0] if len(factors) == 1 else Term(Op.MUL, tuple(factors))
            ):
                self.position = position
                break
            if (
                self.peek().kind == "number"
                and self.peek(-1).kind == "number"
                and self.peek(-2).text not in ("^", "_")
            ):
                raise self.error("two numbers")
            if (
                factors[-1].op == Op.DIV
                and self.sees("(")
                and self.peek(2).text == ")"
                and any(self.peek(1).text in v for v in self.context.functions.values())
                and free_symbols(factors[-1])
            ):
                self.position += 3  # (1/r)(θ) is 1/r, at θ
                continue
            factor = self.power()
            parts = [rational_value(each) for each in (factors[-1], *factor.args)]
            if (
                len(factors) == 1
                and factor.op == Op.DIV
                and self.tokens[position].text == "\\frac"
                and all(a.op == Op.NUM and a.data.isdigit() for a in (factors[0], *factor.args))
            ):
                if (parts[1] or 0) < (parts[2] or 0) and not self.other_reading("mixed"):
                    factors = [self.node(start, Op.ADD, factors[0], factor)]
                    continue
            factors.append(factor)
        return factors[0] if len(factors) == 1 else self.node(start, Op.MUL, *factors)

    def power(self) -> Term:
        start, depth = self.position, self.depth
        self.descend()
        term = self._primary()
        while True:
            if self.sees("^"):
                term = self._raised(start, term)
            elif self.accept("!"):
                if self.sees("!"):
                    raise self.error()
                term = self.node(start, Op.FN, term, data="factorial")
            elif (
                self.sees("°")
                and not free_symbols(term)
                and self.peek(1).text.strip() not in ("C", "F")
            ):
                self.next()
                term = self.node(start, Op.QUANTITY, term, Term(Op.UNIT, data="°"))
            elif self.sees("'") and term.op not in (Op.NUM, Op.QUANTITY):
                self.hints.features.add("prime of a bracket")
                order = symbol_syntax.count_primes(self)
                term = self.node(
                    start,
                    Op.DERIV,
                    term,
                    symbol_syntax.prime_variable(self, term),
                    number(order),
                    data="prime",
                )
            elif self.sees("|") and self.peek(1).text in ("_", "^") and not self._open_bars:
                term = calculus.after_bar(self, start, term)
            else:
                self.depth = depth
                return term
            self.descend()

    def _raised(self, start: int, base: Term) -> Term:
        self.next()
        if self.sees("°") or [self.peek(n).text for n in range(3)] == ["{", "°", "}"]:
            self.take_group()
            if self.peek().text.strip() == "C":
                self.next()
                return self.node(start, Op.QUANTITY, base, Term(Op.UNIT, data="°C"))
            return self.node(start, Op.QUANTITY, base, Term(Op.UNIT, data="°"))
        if self.sees("*") or [self.peek(n).text for n in range(3)] == ["{", "*", "}"]:
            self.take_group()
            return self.node(start, Op.FN, base, data="conj")
        exponent = self.script()
        if (
            base == sym("e")
            and self.tokens[start].text == "e"
            and (free_symbols(exponent) or exponent.has(Op.CONST))
        ):
            base = Term(Op.CONST, data="e", span=base.span)
        if base == EULER:
            self.hints.features.add("exponential")
            self.hints.in_exponent |= {symbol.data for symbol in free_symbols(exponent)} & {
                "i",
                "j",
            }
        return self.node(start, Op.POW, base, exponent)

    def script(self) -> Term:
        """An exponent or a bound: a group, or one signed operand."""
        start = self.position
        if self.sees("{"):
            return self.read(self.take_group())
        if self.sees("-", "+"):
            self.descend()
            negative, operand = self.next().text == "-", self.script()
            self.depth -= 1
            if (
                not self.latex
                and operand.op == Op.SYM
                and self.peek().kind == "letter"
                and not self.peek().gap
            ):
                raise self.error("exponent")
            return self.node(start, Op.NEG, operand) if negative else operand
        if self.latex and self.peek().kind in ("letter", "number"):
            return self.read([self.next()])
        if self.peek().kind == "number" and self.peek(1).text != "^":
            return self.read([self.next()])
        return self._primary() if self.latex or self.tokens[start - 1].text == "_" else self.power()

    def argument(self) -> Term:
        return (
            self.read(self.take_group())
            if self.sees("{") or self.peek().kind != "command"
            else self._primary()
        )

    def _primary(self) -> Term:
        start, token = self.position, self.peek()
        if token.kind == "number":
            self.next()
            return self.node(start, Op.NUM, data=token.text)
        if found := calculus.read(self):
            return found
        if token.kind == "function":
            return function_syntax.read(self)
        if symbol_syntax.sees_symbol(self):
            return symbol_syntax.read(self)
        if token.kind == "begin":
            return self._matrix()
        if token.kind == "sign" and token.text in OPENING:
            return self._bracketed()
        if self.sees("|", "‖"):
            return self._between_bars()
        if self.accept("\\frac", "\\binom"):
            top, bottom = self.argument(), self.argument()
            if token.text == "\\frac":
                return self.node(start, Op.DIV, top, bottom)
            return self.node(start, Op.FN, top, bottom, data="binomial")
        if self.accept("\\sqrt"):
            index = self.read(self.take_group()) if self.sees("[") else TWO
            return self.node(start, Op.ROOT, self.argument(), index)
        if self.accept("√"):
            self.descend()
            return self.node(start, Op.ROOT, self._primary(), TWO)
        if self.accept("∞"):
            return self.spanning(start, INFINITY)
        if self.accept("…"):
            return self.node(start, Op.ELLIPSIS)
        raise self.error()

    def _between_bars(self) -> Term:
        start, bar = self.position, self.next().text
        doubled = (
            bar == "|"
            and self.sees("|")
            and not self.peek().gap
            and symbol_syntax.sees_vector(self, 1)
        )
        self.position += doubled
        self._open_bars.append(bar)
        inside = self.sum()
        self._open_bars.pop()
        for _ in range(1 + doubled):
            self.expect(bar)
        return self.node(start, Op.FN, inside, data="abs" if bar == "|" and not doubled else "norm")

    def _bracketed(self) -> Term:
        start, opening = self.position, self.peek().text
        pieces = split(self.take_group(), ",", ";")
        if len(pieces) > 1:
            op = Op.COLUMN if opening in ("(", "⟨") else Op.LIST
            return self.node(start, op, *map(self.read, pieces))
        inside = self.read(pieces[0])
        if opening in _BRACKET_FUNCTIONS:
            return self.node(start, Op.FN, inside, data=_BRACKET_FUNCTIONS[opening])
        if opening == "{" and inside.op in (Op.SYM, Op.VEC, Op.DERIV) and self.sees("_", "'", "("):
            return symbol_syntax.finish(self, start, inside)
        if self.sees("_") or (opening == "[" and calculus.sees_upper_then_lower(self)):
            return calculus.with_scripts(self, start, inside)
        return inside if opening == "{" else self.spanning(start, inside)

    def _matrix(self) -> Term:
        start, name = self.position, self.peek().text
        if "matrix" not in name and name != "array":
            raise self.error("environment", name)
        rows = [split(row, "&") for row in split(self.take_group(), "\\\\") if row]
        entries = [self.read(cell) for row in rows for cell in row]
        if not entries:
            raise self.error()
        if name != "vmatrix" and (len(rows) == 1 or len(entries) == len(rows)):
            return self.node(start, Op.COLUMN, *entries)
        return self.node(start, Op.MATRIX, *entries, data=f"{name} {len(rows)}")


def _is_scale(term: Term) -> bool:
    return term.op == Op.POW and term.args[0] == number(10)
