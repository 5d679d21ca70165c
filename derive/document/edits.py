"""The small edits that undo the usual slips."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction

from derive.terms.operators import Op
from derive.terms.term import (
    ONE,
    PI,
    TWO,
    Term,
    fn,
    free_symbols,
    joined,
    make,
    number,
    rational_value,
)

_PARTNER = {"sin": "cos", "cos": "sin", "sinh": "cosh", "cosh": "sinh"}
_STRUCTURAL = {
    Op.DERIV: 1,
    Op.PARTIAL: 1,
    Op.CALL: 0,
    Op.AT: 1,
    Op.LIMIT: 1,
    Op.QUANTITY: 1,
    Op.ANTIDERIVATIVE: 1,
    Op.DIFFERENTIAL: 0,
}
# The commonest slips come first.
KINDS = (
    "sign",
    "square of a sum",
    "exponent",
    "inverted",
    "sine",
    "root",
    "factor",
    "number",
    "missing factor",
    "extra term",
)


@dataclass(frozen=True)
class Edit:
    kind: str
    old: Term  # the wrong part, with its span
    result: Term  # the whole side, corrected


def edits(side: Term, others: list[Term]) -> list[Edit]:
    """Every one-place change of a side. `others` are the terms from which a factor may be missing."""
    symbols = [
        symbol for term in (side, *others) for symbol in free_symbols(term) if symbol.op == Op.SYM
    ]
    nodes = [node for term in (side, *others) for node in term]
    numbers = [node for node in nodes if node.op == Op.NUM and node.data not in ("0", "1")]
    inner = [
        make(Op.ADD, ONE, node.args[1])
        for node in nodes
        if node.op == Op.POW and free_symbols(node.args[1])
    ]
    inner += [node.args[1] for node in nodes if node.op == Op.POW and node.args[1].op == Op.ADD]
    inner += [node for node in nodes if node.op == Op.DERIV and node.args[0].op == Op.SYM]
    constants = list(
        dict.fromkeys([TWO, number(3), number(4), *numbers, *([PI] if PI in nodes else [])])
    )[:7]
    missing = list(dict.fromkeys([*symbols[:12], *inner[:4], *symbols]))[:14]
    found = list(_everywhere(side, constants, missing, whole=True))
    return sorted(found, key=lambda edit: (KINDS.index(edit.kind), sum(1 for _ in edit.old)))


def _everywhere(
    term: Term, constants: list[Term], missing: list[Term], whole: bool
) -> Iterator[Edit]:
    for kind, result in _here(term):
        yield Edit(kind, term, result)
    if whole and term.op != Op.NEG:
        yield Edit("sign", term, make(Op.NEG, term))
    if whole and term.op != Op.NEG:
        for factor in constants:
            yield from (
                Edit("factor", term, each) for each in (_times(term, factor), _over(term, factor))
            )
        for factor in missing:
            options = (
                _times(term, factor),
                _over(term, factor),
                _times(term, make(Op.POW, factor, TWO)),
            )
            yield from (Edit("missing factor", term, each) for each in options)
    for position, arg in enumerate(term.args[: _STRUCTURAL.get(term.op, len(term.args))]):
        if (
            position == 1
            and term.op in (Op.POW, Op.ROOT, Op.INTEGRAL, Op.BRACKET, Op.SUM)
            and not (term.op == Op.POW and free_symbols(arg))
        ):
            continue
        stands_alone = (
            term.op in (Op.ADD, Op.FN, Op.ROOT, Op.BRACKET, Op.COLUMN)
            or (term.op == Op.NEG and whole)
            or (term.op == Op.POW and position == 1)
        )
        for edit in _everywhere(arg, constants, missing, stands_alone):
            if not (
                term.op == Op.NEG
                and edit.kind == "sign"
                and edit.old is arg
                and edit.result.op == Op.NEG
            ):
                old = (
                    term
                    if edit.old is arg
                    and term.op == Op.ADD
                    and edit.kind == "sign"
                    and arg.span is None
                    else edit.old
                )
                yield Edit(
                    edit.kind,
                    old,
                    term.with_args(
                        (*term.args[:position], edit.result, *term.args[position + 1 :])
                    ),
                )


def _times(term: Term, factor: Term) -> Term:
    if term == ONE:
        return factor
    if term.op == Op.DIV and term.args[1].op == Op.MUL and factor in term.args[1].args:
        return make(Op.DIV, term.args[0], _over(term.args[1], factor))
    if term.op == Op.MUL and term.args[0].op == Op.DIV and factor.op == Op.NUM:
        return make(Op.MUL, _times(term.args[0], factor), *term.args[1:])
    if term.op == Op.DIV:
        return make(Op.DIV, _times(term.args[0], factor), term.args[1])
    parts = list(term.args) if term.op == Op.MUL else [term]
    if factor.op == Op.NUM and parts[0].op == Op.NUM and (factor.data + parts[0].data).isdigit():
        return joined(Op.MUL, [number(int(factor.data) * int(parts[0].data)), *parts[1:]])
    place = (
        0
        if factor.op == Op.NUM
        else next(
            (at for at, part in enumerate(parts) if part.has(Op.FN, Op.ADD, Op.VEC, Op.BASIS)),
            len(parts),
        )
    )
    return make(Op.MUL, *parts[:place], factor, *parts[place:])


def _over(term: Term, factor: Term) -> Term:
    if term.op == Op.DIV:
        if term.args[0].op == Op.MUL and factor in term.args[0].args:
            return make(Op.DIV, _over(term.args[0], factor), term.args[1])
        return make(Op.DIV, term.args[0], _times(term.args[1], factor))
    if term.op == Op.MUL and factor in term.args:
        rest = list(term.args)
        rest.remove(factor)
        return joined(Op.MUL, rest)
    return make(Op.DIV, term, factor)


def _raised(base: Term, exponent: Fraction) -> Term:
    return base if exponent == 1 else make(Op.POW, base, number(exponent))


def _here(term: Term) -> Iterator[tuple[str, Term]]:
    op, args = term.op, term.args
    if op == Op.NEG:
        yield "sign", args[0]
    elif op == Op.SYM:
        yield from (("exponent", _raised(term, Fraction(power))) for power in (2, 3))
    elif op == Op.NUM and term.data.isdigit() and len(term.data) < 7:
        value = int(term.data)
        near = [value + 1, value - 1, value * 2, value * value, value + 2, value - 2, *range(1, 10)]
        near += [value // divisor for divisor in (2, 3) if value % divisor == 0]
        yield from (("number", number(each)) for each in dict.fromkeys(near) if 0 < each != value)
    elif op == Op.POW and (power := rational_value(args[1])) is not None:
        for other in dict.fromkeys(
            [
                power + 1,
                power - 1,
                -power,
                power * 2,
                power / 2,
                1 / power if power else power,
                Fraction(1),
            ]
        ):
            if other and other != power:
                yield "exponent", _raised(args[0], other)
        if power == 2 and args[0].op == Op.SYM:
            yield "exponent", make(Op.MUL, TWO, args[0])
    elif op == Op.DIV:
        yield "inverted", make(Op.DIV, args[1], args[0])
        for top, bottom in (args, args[::-1]):
            signed, inner = (top.op == Op.NEG), top.args[0] if top.op == Op.NEG else top
            if bottom.op == Op.POW:  # the exponent belongs to the other one
                moved = make(Op.POW, inner, bottom.args[1])
                pair = make(Op.NEG, moved) if signed else moved, bottom.args[0]
                yield "exponent", make(Op.DIV, *(pair if top is args[0] else pair[::-1]))
    elif op == Op.FN and term.data in _PARTNER:
        yield "sine", fn(_PARTNER[term.data], *args)
        yield "exponent", make(Op.POW, term, TWO)
    elif op == Op.ROOT:
        yield "root", args[0]
    elif op == Op.ADD:
        yield "exponent", make(Op.POW, term, TWO)
        for position in range(len(args)):
            yield "extra term", joined(Op.ADD, [*args[:position], *args[position + 1 :]])
        bases = [arg.args[0] if arg.op == Op.NEG else arg for arg in args]
        if len(args) == 2 and all(base.op == Op.POW and base.args[1] == TWO for base in bases):
            first, second = (base.args[0] for base in bases)
            yield from (
                ("square of a sum", make(Op.POW, make(Op.ADD, first, each), TWO))
                for each in (second, make(Op.NEG, second))
            )
        if len(args) > 2 and any(
            arg.op == Op.NEG for arg in args
        ):  # a minus that did not reach a whole bracket
            for start in range(1, len(args) - 1):
                yield (
                    "sign",
                    make(
                        Op.ADD,
                        *args[:start],
                        *(a.args[0] if a.op == Op.NEG else make(Op.NEG, a) for a in args[start:]),
                    ),
                )
