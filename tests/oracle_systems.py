"""Rational equations with degenerate pivots and clashing bounds, judged whole by z3."""

import ast
import operator
import re

import z3

PARTS = "x,y,a,b,x,y,0,1,2,-1,a*x,b*y,x*y,x^2,a^2,x + y,x - a,a - b,y + 1,a*b,2*x,x/a,1/y,y/(x - 1)".split(",")  # fmt: skip
# Givens, then the claim. Many steps are right only for most values of their parts.
SHAPES = [
    "A*B = A*C; B = C", "A = B; A*C = B*C", "A^2 = B^2; A = B", "A/B = C; A = B*C", "A = B*C; A/B = C",
    "A < B; A*C < B*C", "A > B; 1/A < 1/B", "A < B; A^2 < B^2", "A > 0; A*B > A*C; B > C",
    "A*B = 0; A = 0", "A^2 + B^2 = 0; A = B", "A + B = C; A - B = D; 2*A = C + D",
    "A*x + B = 0; x = -B/A", "A*x + y = B; x + A*y = B; x = y", "A = B; B = C; A = C",
    "A >= B; B >= C; C >= A; A = C", "A > B; B > A - 1/10^30; A < B + C^2", "A = B; A = B + 1/10^30; C = D",
    "A*B = 1; A*C = 1; B = C", "A*C = B*D; A/B = D/C", "A^2 + B^2 >= 2*A*B", "A/B + C/D = (A*D + B*C)/(B*D)",
    "A^2 = B; A*B = C; A^3 = C", "A*B > 0; A/B + B/A >= 2", "A^2 = A*B; A + B = 2*A", "A^3 = B^3; A = B",
]  # fmt: skip
OPERATORS = {
    ast.Add: operator.add, ast.Sub: operator.sub, ast.Mult: operator.mul, ast.Div: operator.truediv,
    ast.Eq: operator.eq, ast.NotEq: operator.ne, ast.Lt: operator.lt, ast.LtE: operator.le,
    ast.Gt: operator.gt, ast.GtE: operator.ge,
}  # fmt: skip
AS_PYTHON = {"^": "**", "²": "**2", "³": "**3", "⁴": "**4", "=": "==", "≠": "!=", "≥": ">=", "≤": "<=", "·": "*"}  # fmt: skip


def step(dice):
    parts = {letter: f"({dice.choice(PARTS)})" for letter in "ABCD"}
    *givens, claim = dice.choice(SHAPES).translate(str.maketrans(parts)).split("; ")
    if dice.random() < 0.25:
        claim = claim.replace(*dice.choice(["+-", "-+", "*+", "<>", "23", "xy"]), 1)
    if dice.random() < 0.5:
        givens.append(f"{dice.choice(PARTS)} {dice.choice(['=', '>', '<='])} {dice.choice(PARTS)}")
    return claim, givens


def translated(text, domain):
    """The relation for z3. What keeps it defined is added to `domain`."""

    def of(node):
        match node:
            case ast.Name(name):
                return z3.Real(name)
            case ast.Constant(number):
                return z3.RealVal(number)
            case ast.UnaryOp(sign, operand):
                return -of(operand) if isinstance(sign, ast.USub) else of(operand)
            case ast.BinOp(base, ast.Pow(), ast.Constant(count)):
                return z3.Product([of(base)] * count)
            case ast.BinOp(left, sign, right) | ast.Compare(left, [sign], [right]):
                if isinstance(sign, ast.Div):
                    domain.append(of(right) != 0)
                return OPERATORS[type(sign)](of(left), of(right))
        raise ValueError(text)

    code = re.sub(r"(?<![<>])=|[²³⁴≠≥≤·^]", lambda match: AS_PYTHON[match[0]], text)
    code = re.sub(r"(?<=[\w)]) ?(?=[a-z(])", "*", code)
    return of(ast.parse(code, mode="eval").body)


def possible(formulas):
    solver = z3.SolverFor("QF_NRA")
    solver.set("timeout", 2000)
    solver.add(*formulas)
    return solver.check()


def fault(claim, givens, verdict):
    if verdict.status == "undecided":
        return ""
    domain = []
    goal = translated(claim, domain)
    known = [translated(text, domain) for text in (*givens, *verdict.conditions)] + domain
    if verdict.status == "refuted":
        shown = verdict.counterexample.items()
        exact = all(re.fullmatch(r"[-/\d]+", text) for _, text in shown)
        point = [z3.Real(name) == z3.RealVal(text) for name, text in shown if exact]
        return "no such point" * (possible([*known, *point, z3.Not(goal)]) == z3.unsat)
    if possible(known) == z3.unsat:
        return "its hypotheses cannot hold"
    return "z3 breaks it" * (possible([*known, z3.Not(goal)]) == z3.sat)
