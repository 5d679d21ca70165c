"""Terms written in Python's syntax, with capitals for holes. The product's reader has no part in it."""

import ast
from functools import cache

from derive.terms.operators import Op
from derive.terms.term import EULER, IMAGINARY, INFINITY, PI, Term, fn, make, number, sym

HOLES = {
    **dict.fromkeys("ABCD", "real"),
    **dict.fromkeys("MN", "whole"),
    **dict.fromkeys("XYZ", "complex"),
    **dict.fromkeys("UVW", "vector"),
}
_LEAVES = {"pi": PI, "e": EULER, "i": IMAGINARY, "oo": INFINITY} | {
    f"e_{axis}": Term(Op.BASIS, data=axis) for axis in "xyzrθ"
}
_OPERATORS = {
    ast.Add: Op.ADD, ast.Mult: Op.MUL, ast.Div: Op.DIV, ast.Pow: Op.POW, ast.MatMult: Op.CDOT,
    ast.Eq: Op.EQ, ast.NotEq: Op.NE, ast.Lt: Op.LT, ast.LtE: Op.LE, ast.Gt: Op.GT, ast.GtE: Op.GE,
    ast.And: Op.AND, ast.Or: Op.OR,
}  # fmt: skip


def _converted(node):
    match node:
        case ast.Name(name):
            return _LEAVES.get(name) or sym(name)
        case ast.Constant(value):
            return Term(Op.NUM, data=str(value))
        case ast.UnaryOp(_, operand):
            return make(Op.NEG, _converted(operand))
        case ast.BinOp(left, ast.Sub(), right):
            return make(Op.ADD, _converted(left), make(Op.NEG, _converted(right)))
        case ast.BinOp(left, sign, right) | ast.Compare(left, [sign], [right]):
            return make(_OPERATORS[type(sign)], _converted(left), _converted(right))
        case ast.BoolOp(sign, parts):
            return make(_OPERATORS[type(sign)], *map(_converted, parts))
        case ast.Call(ast.Name(name), arguments):
            return _called(name, [*map(_converted, arguments)])
    raise ValueError(ast.dump(node))


def _called(name, arguments):
    if name == "sqrt":
        return make(Op.ROOT, *arguments, number(2))
    return make(Op(name), *arguments) if name in set(Op) else fn(name, *arguments)


@cache
def pattern(text):
    return _converted(ast.parse(text.strip(), mode="eval").body)


@cache
def patterns(text):
    pieces = (each for line in text.splitlines() for each in line.split(";"))
    return tuple(pattern(each) for each in pieces if each.strip())


def filled(text, **holes):
    return pattern(text).replace({sym(name): term for name, term in holes.items()})


def is_hole(term):
    return term.op is Op.SYM and term.data in HOLES


def matched(shape, term, fits, found):
    """Whether the term has the shape. What fills each hole is added to `found`."""
    if is_hole(shape):
        return fits(term, HOLES[shape.data]) and found.setdefault(shape, term) == term
    alike = (shape.op, shape.data, len(shape.args)) == (term.op, term.data, len(term.args))
    return alike and all(
        matched(a, b, fits, found) for a, b in zip(shape.args, term.args, strict=True)
    )
