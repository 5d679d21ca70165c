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
    COLUMN = "column"  # the components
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
    INSTANT = "instant"  # a relation that holds at one point only

    # Read and given a sort, but not decided
    PROPORTIONAL = "proportional"
    SIMILAR = "similar"
    SMALL = "small"
    LARGE = "large"
    IN = "in"  # element, set
    SET = "set"  # the elements, if they are listed | N, Z, R, C or Q with its marks, or {}
    INTERVAL = "interval"  # from, to | which ends belong, as two digits
    LIST = "list"
    MATRIX = "matrix"  # the entries by row | the environment and the number of rows
    PIECEWISE = "piecewise"  # value, condition, value, condition, ...
    NABLA = "∇"  # operand | grad, div, curl or laplacian
    ORDER = "order"  # the scale | O or o
    ELLIPSIS = "ellipsis"
    SEQUENCE = "sequence"  # a sum or a limit over an index that a subscript holds
    SUM_OVER_A_SET = "sum over a set"  # body | the sign and its scripts
    INTEGRAL_OVER_A_REGION = "integral over a region"  # body, variable | the same
    MULTIPLE_INTEGRAL = "multiple integral"

    def __repr__(self) -> str:
        return self.value


EXPLICIT = "explicit"  # only what is written varies: no symbol is replaced by its formula
INEQUALITIES = frozenset({Op.LT, Op.LE, Op.GT, Op.GE})
RELATIONS = INEQUALITIES | {Op.EQ, Op.NE, Op.APPROX}
DECLARATIONS = frozenset({Op.DEPENDS, Op.INTEGER, Op.COMPLEX})
PRODUCTS = (Op.MUL, Op.CDOT, Op.TIMES)
RATES = (Op.DERIV, Op.PARTIAL, Op.DIFFERENTIAL)
BINDERS = frozenset({Op.INTEGRAL, Op.BRACKET, Op.SUM, Op.PRODUCT, Op.LIMIT, Op.AT})
CALCULUS = BINDERS | {Op.DERIV, Op.PARTIAL, Op.DIFFERENTIAL, Op.CALL, Op.ANTIDERIVATIVE}
