"""The operators of a term. Each comment gives the arguments, then after a bar the `data`."""

from __future__ import annotations

from enum import StrEnum


class Op(StrEnum):
    # Leaves
    NUM = "num"  # | the written digits
    SYM = "sym"  # | the name
    VEC = "vec"  # | the name
    BASIS = "basis"  # | x, y, z, r or θ
    UNIT = "unit"  # | the name
    CONST = "const"  # | pi, e, i or inf

    # Arithmetic
    ADD = "add"  # two or more terms
    MUL = "mul"  # two or more terms
    NEG = "neg"
    PM = "pm"
    MP = "mp"
    DIV = "div"
    POW = "pow"
    ROOT = "root"  # radicand, index
    CDOT = "cdot"  # a product of numbers, or a dot product
    TIMES = "times"  # a product of numbers, or a cross product
    CROSS = "cross"
    FN = "fn"  # the arguments | sin, ln, abs, ...
    COLUMN = "column"  # the components | ROW if they are written across
    QUANTITY = "quantity"  # value, unit

    # Calculus
    DERIV = "deriv"  # body, variable, order | dot, prime or empty
    PARTIAL = "partial"  # body, variable, held... | EXPLICIT or empty
    DIFFERENTIAL = "differential"
    CALL = "call"  # function, arguments...
    AT = "at"  # body, variable, value
    INTEGRAL = "integral"  # body, variable, from, to
    BRACKET = "bracket"  # body, variable, from, to
    SUM = "sum"  # body, variable, from, to
    PRODUCT = "product"  # body, variable, from, to
    ANTIDERIVATIVE = "antiderivative"  # body, variable
    LIMIT = "limit"  # body, variable, point | +, - or empty
    EXCESS = (
        "excess"  # body, variable, point | O or o, and the side; zero if the body is O(1), or o(1)
    )

    # Statements
    EQ = "eq"
    NE = "ne"
    LT = "lt"
    LE = "le"
    GT = "gt"
    GE = "ge"
    APPROX = "approx"
    AND = "and"
    OR = "or"
    DEPENDS = "depends"  # function, variables...
    INTEGER = "integer"  # a symbol
    COMPLEX = "complex"  # a symbol
    SQUARE = "square"  # a symbol, and the number of rows of the square matrix that it is | R or C
    INSTANT = "instant"  # a relation that holds at one point only

    # Rewritten in terms of the above before the kernel's algebra sees them
    FORALL = "for all"  # condition, statement
    EXISTS = "exists"  # condition, statement
    ARROWS = "arrows"  # two or more statements | IFF or IMPLIES for each gap
    SAME_SET = "same set"  # a symbol, and what it is to belong to each of two sets
    SIMILAR = "similar"
    SMALL = "small"
    LARGE = "large"
    TENDS = "tends"  # variable, point | +, - or empty
    NEAR = "near"  # a side of a relation, variable, point | the same
    MATRIX = "matrix"  # the entries by row | the environment and the number of rows
    PIECEWISE = "piecewise"  # value, condition, value, condition, ...
    NABLA = "∇"  # operand, except in (v·∇) | grad, div, curl or laplacian
    ORDER = "order"  # the scale | O or o
    ELLIPSIS = "ellipsis"
    SEQUENCE = "sequence"  # a binder over an index that a subscript holds | its operator

    # Read and given a sort, but not decided
    PROPORTIONAL = "proportional"
    IN = "in"  # element, set
    SET = "set"  # its parts | N, Z, R, C or Q with its marks, {}, or UNION and its like
    INTERVAL = "interval"  # from, to | which ends belong, as two digits
    LIST = "list"
    SUM_OVER_A_SET = "sum over a set"  # body | the sign and its scripts
    INTEGRAL_OVER_A_REGION = "integral over a region"  # body, variable | the same
    MULTIPLE_INTEGRAL = "multiple integral"

    def __repr__(self) -> str:
        return self.value


EXPLICIT = "explicit"  # only what is written varies: no symbol is replaced by its formula
ROW = "row"
UNION, WITHOUT, FAMILY, MATRICES, INVERTIBLE = "∪", "∖", "|", "M", "GL"  # sets made of parts
EMPTY = "∅"
IFF, IMPLIES = "⇔", "⇒"
ALGEBRA_OF_MATRICES = frozenset({"det", "tr", "transpose", "adjoint"})
OF_COMPLEX = frozenset({"re", "im", "conj", "arg"})
TRIGONOMETRIC = frozenset({"sin", "cos", "tan", "cot"})
INEQUALITIES = frozenset({Op.LT, Op.LE, Op.GT, Op.GE})
# The signs of left - right for which each relation holds.
SIGNS = {Op.EQ: (0,), Op.NE: (-1, 1), Op.LT: (-1,), Op.LE: (-1, 0), Op.GT: (1,), Op.GE: (0, 1)}
MIRRORED = {Op.LT: Op.GT, Op.GT: Op.LT, Op.LE: Op.GE, Op.GE: Op.LE, Op.NE: Op.NE}  # sides swapped
RELATIONS = INEQUALITIES | {Op.EQ, Op.NE, Op.APPROX}
DECLARATIONS = frozenset({Op.DEPENDS, Op.INTEGER, Op.COMPLEX, Op.SQUARE})
SCALES = (Op.SMALL, Op.LARGE, Op.TENDS)  # they say what is small
PRODUCTS = (Op.MUL, Op.CDOT, Op.TIMES)
RATES = (Op.DERIV, Op.PARTIAL, Op.DIFFERENTIAL)
BINDERS = frozenset({Op.INTEGRAL, Op.BRACKET, Op.SUM, Op.PRODUCT, Op.LIMIT, Op.EXCESS, Op.AT})
WITH_A_VARIABLE = (Op.DERIV, Op.PARTIAL, Op.ANTIDERIVATIVE, *sorted(BINDERS))  # as second argument
CALCULUS = BINDERS | {*RATES, Op.CALL, Op.ANTIDERIVATIVE}
