"""The formula as its author wrote it: an immutable tree that never simplifies itself."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from fractions import Fraction
from functools import cache, lru_cache
from itertools import chain

from derive.terms.operators import BINDERS, Op

Span = tuple[int, int]
_BITS = {op: 1 << place for place, op in enumerate(Op)}
_SYMBOLS = frozenset({Op.SYM, Op.VEC})


@cache
def _mask(ops: tuple[Op, ...]) -> int:
    return sum(_BITS[op] for op in set(ops))


_BINDING = _mask(tuple(BINDERS))


class Term:
    """One node. Its span and its spelling say how it was written, and take no part in equality."""

    __slots__ = ("_inner", "_ops", "_symbols", "args", "data", "digest", "op", "span", "spelling")

    def __init__(
        self,
        op: Op,
        args: tuple[Term, ...] = (),
        data: str = "",
        span: Span | None = None,
        spelling: str = "",
    ) -> None:
        self.op, self.args, self.data, self.span = op, args, data, span
        self.spelling = spelling
        self.digest = hash((op, args, data))
        ops = _BITS[op]
        for arg in args:
            ops |= arg._ops
        self._ops: int = ops  # a bit for each operator in the tree
        self._inner: list[Term] | None = None
        self._symbols: dict[Term, None] | None = None

    def __hash__(self) -> int:
        return self.digest

    def __eq__(self, other: object) -> bool:
        return self is other or (
            isinstance(other, Term)
            and self.digest == other.digest
            and (self.op, self.data, self.args) == (other.op, other.data, other.args)
        )

    def __reduce__(self) -> tuple[type[Term], tuple[object, ...]]:
        return Term, (self.op, self.args, self.data, self.span, self.spelling)

    def __repr__(self) -> str:
        if not self.args:
            return self.data if self.op != Op.VEC else f"vec({self.data})"
        head = f"{self.op}:{self.data}" if self.data else self.op
        return f"{head}({', '.join(map(repr, self.args))})"

    def __iter__(self) -> Iterator[Term]:
        """Every node, parents first."""
        if self._inner is None:  # without the term itself, or it would keep itself alive
            nodes, stack = [], list(self.args[::-1])
            while stack:
                node = stack.pop()
                nodes.append(node)
                if node.args:
                    stack += node.args[::-1]
            self._inner = nodes
        return chain((self,), self._inner)

    @property
    def size(self) -> int:
        """The number of its nodes."""
        return sum(1 for _ in self)

    def with_args(self, args: tuple[Term, ...]) -> Term:
        return Term(self.op, args, self.data, self.span, self.spelling)

    def spelled(self, spelling: str) -> Term:
        return Term(self.op, self.args, self.data, self.span, spelling)

    def has(self, *ops: Op) -> bool:
        return bool(self._ops & _mask(ops))

    def rewrite(self, rule: Callable[[Term], Term | None]) -> Term:
        """Replace each outermost node for which `rule` gives a term."""
        replaced = rule(self)
        if replaced is not None:
            return replaced
        if not self.args:
            return self
        return self.with_args(tuple(arg.rewrite(rule) for arg in self.args))

    def replace(self, mapping: Mapping[Term, Term]) -> Term:
        return self.rewrite(mapping.get)


def make(op: Op, *args: Term) -> Term:
    return Term(op, args)


@lru_cache(maxsize=1024)
def sym(name: str) -> Term:
    return Term(Op.SYM, data=name)


def fn(name: str, *args: Term) -> Term:
    return Term(Op.FN, args, name)


@lru_cache(maxsize=256)
def number(value: int | Fraction) -> Term:
    if value < 0:
        return make(Op.NEG, number(-value))
    if value.denominator != 1:
        return make(Op.DIV, number(value.numerator), number(value.denominator))
    return Term(Op.NUM, data=str(value.numerator))


ZERO, ONE, TWO = number(0), number(1), number(2)
PI, EULER, IMAGINARY, INFINITY = (Term(Op.CONST, data=name) for name in ("pi", "e", "i", "inf"))
MINUS_INFINITY = make(Op.NEG, INFINITY)


def joined(op: Op, parts: list[Term]) -> Term:
    """The sum, product, conjunction or disjunction of any number of terms."""
    if len(parts) == 1:
        return parts[0]
    return Term(op, tuple(parts)) if parts else (ONE if op == Op.MUL else ZERO)


def minus(left: Term, right: Term) -> Term:
    return make(Op.ADD, left, make(Op.NEG, right))


def derivative(body: Term, variable: Term, order: int = 1, style: str = "") -> Term:
    return Term(Op.DERIV, (body, variable, number(order)), style)


def free_symbols(term: Term) -> dict[Term, None]:
    """Scalar and vector symbols in written order, without the variables that the term binds."""
    if term._symbols is None:
        term._symbols = _free_symbols(term)
    return term._symbols.copy()


def _free_symbols(term: Term) -> dict[Term, None]:
    if not term._ops & _BINDING:
        return {node: None for node in term if node.op in _SYMBOLS}
    found: dict[Term, None] = {}
    if term.op in BINDERS:
        found = free_symbols(term.args[0])
        found.pop(term.args[1], None)
    for arg in term.args[2:] if term.op in BINDERS else term.args:
        found.update(free_symbols(arg))
    return found


def conjuncts(term: Term) -> list[Term]:
    if term.op != Op.AND:
        return [term]
    return [part for arg in term.args for part in conjuncts(arg)]


def rational_value(term: Term) -> Fraction | None:
    """The value of a signed literal or of a quotient of two."""
    if term.op == Op.NUM:
        return Fraction(term.data)
    if term.op == Op.NEG:
        inner = rational_value(term.args[0])
        return None if inner is None else -inner
    if term.op == Op.DIV:
        top, bottom = map(rational_value, term.args)
        return top / bottom if top is not None and bottom else None
    return None


def with_sign_chosen(term: Term, upper: bool) -> Term:
    """The term with every ± and ∓ read as its upper, or its lower, sign."""

    def choose(node: Term) -> Term | None:
        if node.op not in (Op.PM, Op.MP):
            return None
        inner = with_sign_chosen(node.args[0], upper)
        return inner if (node.op == Op.PM) == upper else Term(Op.NEG, (inner,), span=node.span)

    return term.rewrite(choose)


def function_of(term: Term) -> Term:
    """The symbol under any number of derivatives or of calls."""
    while term.op in (Op.DERIV, Op.PARTIAL, Op.CALL):
        term = term.args[0]
    return term


def is_symbol(term: Term) -> bool:
    return term.op in _SYMBOLS
