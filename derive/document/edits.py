"""The small edits that undo the usual slips."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction

from derive.kernel.term import (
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
    "deriv": 1,
    "partial": 1,
    "call": 0,
    "at": 1,
    "limit": 1,
    "quantity": 1,
    "antiderivative": 1,
    "differential": 0,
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
        symbol for term in (side, *others) for symbol in free_symbols(term) if symbol.op == "sym"
    ]
    nodes = [node for term in (side, *others) for node in term]
    numbers = [node for node in nodes if node.op == "num" and node.data not in ("0", "1")]
    inner = [
        make("add", ONE, node.args[1])
        for node in nodes
        if node.op == "pow" and free_symbols(node.args[1])
    ]
    inner += [node.args[1] for node in nodes if node.op == "pow" and node.args[1].op == "add"]
    inner += [node for node in nodes if node.op == "deriv" and node.args[0].op == "sym"]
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
    if whole and term.op != "neg":
        yield Edit("sign", term, make("neg", term))
    if whole and term.op != "neg":
        for factor in constants:
            yield from (
                Edit("factor", term, each) for each in (_times(term, factor), _over(term, factor))
            )
        for factor in missing:
            options = (
                _times(term, factor),
                _over(term, factor),
                _times(term, make("pow", factor, TWO)),
            )
            yield from (Edit("missing factor", term, each) for each in options)
    for position, arg in enumerate(term.args[: _STRUCTURAL.get(term.op, len(term.args))]):
        if (
            position == 1
            and term.op in ("pow", "root", "integral", "bracket", "sum")
            and not (term.op == "pow" and free_symbols(arg))
        ):
            continue
        stands_alone = (
            term.op in ("add", "fn", "root", "bracket", "column")
            or (term.op == "neg" and whole)
            or (term.op == "pow" and position == 1)
        )
        for edit in _everywhere(arg, constants, missing, stands_alone):
            if not (
                term.op == "neg"
                and edit.kind == "sign"
                and edit.old is arg
                and edit.result.op == "neg"
            ):
                old = (
                    term
                    if edit.old is arg
                    and term.op == "add"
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
    if term.op == "div" and term.args[1].op == "mul" and factor in term.args[1].args:
        return make("div", term.args[0], _over(term.args[1], factor))
    if term.op == "mul" and term.args[0].op == "div" and factor.op == "num":
        return make("mul", _times(term.args[0], factor), *term.args[1:])
    if term.op == "div":
        return make("div", _times(term.args[0], factor), term.args[1])
    parts = list(term.args) if term.op == "mul" else [term]
    if factor.op == "num" and parts[0].op == "num" and (factor.data + parts[0].data).isdigit():
        return joined("mul", [number(int(factor.data) * int(parts[0].data)), *parts[1:]])
    place = (
        0
        if factor.op == "num"
        else next(
            (at for at, part in enumerate(parts) if part.has("fn", "add", "vec", "basis")),
            len(parts),
        )
    )
    return make("mul", *parts[:place], factor, *parts[place:])


def _over(term: Term, factor: Term) -> Term:
    if term.op == "div":
        if term.args[0].op == "mul" and factor in term.args[0].args:
            return make("div", _over(term.args[0], factor), term.args[1])
        return make("div", term.args[0], _times(term.args[1], factor))
    if term.op == "mul" and factor in term.args:
        rest = list(term.args)
        rest.remove(factor)
        return joined("mul", rest)
    return make("div", term, factor)


def _raised(base: Term, exponent: Fraction) -> Term:
    return base if exponent == 1 else make("pow", base, number(exponent))


def _here(term: Term) -> Iterator[tuple[str, Term]]:
    op, args = term.op, term.args
    if op == "neg":
        yield "sign", args[0]
    elif op == "sym":
        yield from (("exponent", _raised(term, Fraction(power))) for power in (2, 3))
    elif op == "num" and term.data.isdigit() and len(term.data) < 7:
        value = int(term.data)
        near = [value + 1, value - 1, value * 2, value * value, value + 2, value - 2, *range(1, 10)]
        near += [value // divisor for divisor in (2, 3) if value % divisor == 0]
        yield from (("number", number(each)) for each in dict.fromkeys(near) if 0 < each != value)
    elif op == "pow" and (power := rational_value(args[1])) is not None:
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
        if power == 2 and args[0].op == "sym":
            yield "exponent", make("mul", TWO, args[0])
    elif op == "div":
        yield "inverted", make("div", args[1], args[0])
        for top, bottom in (args, args[::-1]):
            signed, inner = (top.op == "neg"), top.args[0] if top.op == "neg" else top
            if bottom.op == "pow":  # the exponent belongs to the other one
                moved = make("pow", inner, bottom.args[1])
                pair = make("neg", moved) if signed else moved, bottom.args[0]
                yield "exponent", make("div", *(pair if top is args[0] else pair[::-1]))
    elif op == "fn" and term.data in _PARTNER:
        yield "sine", fn(_PARTNER[term.data], *args)
        yield "exponent", make("pow", term, TWO)
    elif op == "root":
        yield "root", args[0]
    elif op == "add":
        yield "exponent", make("pow", term, TWO)
        for position in range(len(args)):
            yield "extra term", joined("add", [*args[:position], *args[position + 1 :]])
        bases = [arg.args[0] if arg.op == "neg" else arg for arg in args]
        if len(args) == 2 and all(base.op == "pow" and base.args[1] == TWO for base in bases):
            first, second = (base.args[0] for base in bases)
            yield from (
                ("square of a sum", make("pow", make("add", first, each), TWO))
                for each in (second, make("neg", second))
            )
        if len(args) > 2 and any(
            arg.op == "neg" for arg in args
        ):  # a minus that did not reach a whole bracket
            for start in range(1, len(args) - 1):
                yield (
                    "sign",
                    make(
                        "add",
                        *args[:start],
                        *(a.args[0] if a.op == "neg" else make("neg", a) for a in args[start:]),
                    ),
                )
