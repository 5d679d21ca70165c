"""Ways to change a term that keep its value, nearly keep it, or spoil it.

No rule needs to be right: the evaluator, not the rule, says whether a step holds.
"""

from derive.meaning.scope import PARAMETER
from derive.terms.operators import Op
from derive.terms.term import INFINITY, ONE, ZERO, Term, derivative, joined, make, number
from oracle.grammar import open_places, with_replaced
from oracle.patterns import filled, matched, pattern, patterns

RULES = {
    "algebra": """X + Y == Y + X; X*Y == Y*X; X*(Y + Z) == X*Y + X*Z; (X + Y)*Z == X*Z + Y*Z
        (X + Y)**2 == X**2 + 2*X*Y + Y**2; X**2 - Y**2 == (X - Y)*(X + Y); X**2 == X*X; X**3 == X*X**2
        X/Y + Z == (X + Y*Z)/Y; (X + Y)/Z == X/Z + Y/Z; X/Y == (X*Z)/(Y*Z); X/(Y/Z) == X*Z/Y
        X**-1 == 1/X; X - Y == -(Y - X); (X*Y)**2 == X**2*Y**2; (X/Y)**2 == X**2/Y**2; X/2 == 0.5*X""",
    "roots": """sqrt(A**2) == abs(A); sqrt(A**2) == A; sqrt(A)**2 == A; sqrt(A*B) == sqrt(A)*sqrt(B)
        sqrt(A/B) == sqrt(A)/sqrt(B); sqrt(A**2*B) == A*sqrt(B); sqrt(A) == A**(1/2); root(A**3, 3) == A
        root(A*B, 3) == root(A, 3)*root(B, 3); A**(2/3) == root(A, 3)**2; root(A, 4) == sqrt(sqrt(A))
        (A**B)**C == A**(B*C); A**B*A**C == A**(B + C); (A*B)**C == A**C*B**C; abs(A*B) == abs(A)*abs(B)
        abs(A) == A*sign(A); abs(A) == max(A, -A); max(A, B) == A + B - min(A, B); sign(A)**2 == 1
        1/sqrt(A) == sqrt(A)/A; abs(A + B) == abs(A) + abs(B); min(A, B) == (A + B - abs(A - B))/2""",
    "angles": """sin(A + B) == sin(A)*cos(B) + cos(A)*sin(B); cos(A + B) == cos(A)*cos(B) - sin(A)*sin(B)
        sin(A) == 2*sin(A/2)*cos(A/2); cos(A)**2 == 1 - sin(A)**2; cos(A) == 2*cos(A/2)**2 - 1
        tan(A) == sin(A)/cos(A); cot(A) == 1/tan(A); sec(A) == 1/cos(A); csc(A) == 1/sin(A)
        cos(A) == sin(pi/2 - A); sin(A) == sin(A + 2*pi*N); cos(A) == sqrt(1 - sin(A)**2)
        asin(sin(A)) == A; sin(asin(A)) == A; acos(cos(A)) == abs(A); atan(tan(A)) == A
        acos(A) == pi/2 - asin(A); atan(A) == pi/2 - atan(1/A); cos(atan(A)) == 1/sqrt(1 + A**2)
        atan(A) + atan(B) == atan((A + B)/(1 - A*B)); asin(A) == atan(A/sqrt(1 - A**2))""",
    "growth": """exp(A + B) == exp(A)*exp(B); exp(A)**2 == exp(2*A); ln(exp(A)) == A; exp(ln(A)) == A
        ln(A*B) == ln(A) + ln(B); ln(A/B) == ln(A) - ln(B); ln(A**2) == 2*ln(A); 2**A == exp(A*ln(2))
        log10(A) == ln(A)/ln(10); log(A, 2) == ln(A)/ln(2); sinh(A) == (exp(A) - exp(-A))/2
        cosh(A)**2 == 1 + sinh(A)**2; tanh(A) == sinh(A)/cosh(A); coth(A) == 1/tanh(A); erf(A) == -erf(-A)
        sech(A) == 1/cosh(A); csch(A) == 1/sinh(A); asinh(A) == ln(A + sqrt(A**2 + 1)); ln(e) == 1
        acosh(cosh(A)) == A; acosh(A) == ln(A + sqrt(A**2 - 1)); atanh(A) == ln((1 + A)/(1 - A))/2""",
    "counting": """factorial(N + 1) == (N + 1)*factorial(N); binomial(N, 2) == N*(N - 1)/2
        binomial(M, N) == binomial(M, M - N); (-1)**N == cos(N*pi); (-1)**(2*N) == 1; A**(N + 1) == A*A**N
        binomial(M, N) == factorial(M)/(factorial(N)*factorial(M - N)); (A**2)**N == A**(2*N)
        gcd(M, N)*lcm(M, N) == M*N; mod(N, 3) == N - 3*floor(N/3); ceil(A) == -floor(-A)""",
    "complex": """Z == re(Z) + i*im(Z); conj(X*Y) == conj(X)*conj(Y); abs(Z)**2 == Z*conj(Z)
        re(Z) == (Z + conj(Z))/2; im(X*Y) == re(X)*im(Y) + im(X)*re(Y); exp(i*A) == cos(A) + i*sin(A)
        abs(X*Y) == abs(X)*abs(Y); arg(X*Y) == arg(X) + arg(Y); arg(A + i*B) == atan(B/A)
        cos(Z) == (exp(i*Z) + exp(-i*Z))/2; abs(exp(Z)) == exp(re(Z)); abs(Z)**2 == Z**2""",
    "vectors": """U + V == V + U; U @ V == V @ U; cross(U, V) == -cross(V, U); A*(U + V) == A*U + A*V
        U @ (V + W) == U @ V + U @ W; cross(U, cross(V, W)) == (U @ W)*V - (U @ V)*W; U**2 == U @ U
        U @ cross(V, W) == V @ cross(W, U); norm(U) == sqrt(U @ U); norm(A*U) == A*norm(U)
        column(A, B, C) == A*e_x + B*e_y + C*e_z; e_r == cos(θ)*e_x + sin(θ)*e_y; e_θ == cross(e_z, e_r)""",
    "sums": """sum(k, k, 1, N) == N*(N + 1)/2; sum(k**2, k, 1, N) == N*(N + 1)*(2*N + 1)/6
        sum(A**k, k, 0, N) == (1 - A**(N + 1))/(1 - A); sum(A**k, k, 0, oo) == 1/(1 - A)
        sum(A**k/factorial(k), k, 0, oo) == exp(A); sum(1/k**2, k, 1, oo) == pi**2/6
        sum(k*A**k, k, 1, oo) == A/(1 - A)**2; sum((-1)**k/k, k, 1, oo) == -ln(2)""",
}
_SLOPES = {
    "sin": "cos(A)", "cos": "-sin(A)", "tan": "1 + tan(A)**2", "cot": "-1/sin(A)**2",
    "sec": "sec(A)*tan(A)", "csc": "-csc(A)*cot(A)", "sinh": "cosh(A)", "cosh": "sinh(A)",
    "tanh": "sech(A)**2", "coth": "-csch(A)**2", "sech": "-sech(A)*tanh(A)", "csch": "-csch(A)*coth(A)",
    "asin": "1/sqrt(1 - A**2)", "acos": "-1/sqrt(1 - A**2)", "atan": "1/(1 + A**2)",
    "asinh": "1/sqrt(A**2 + 1)", "acosh": "1/sqrt(A**2 - 1)", "atanh": "1/(1 - A**2)", "exp": "exp(A)",
    "ln": "1/A", "log10": "1/(A*ln(10))", "erf": "2*exp(-A**2)/sqrt(pi)", "abs": "sign(A)",
}  # fmt: skip
_SLIPS = patterns("-X; 2*X; X/2; X**2; X + 1; 1/X; abs(X)")
_CONFUSED = {"sin": "cos", "cos": "sin", "sinh": "cosh", "tan": "cot", "max": "min", "re": "im"}


def rules_of(grammar):
    return [
        rule for topic in ["algebra", *grammar.topics] for rule in patterns(RULES.get(topic, ""))
    ]


def rewritten(term, grammar):
    """One rule applied at one place, in either direction."""
    sides = [pair for rule in rules_of(grammar) for pair in (rule.args, rule.args[::-1])]
    options = [
        (path, after, found)
        for path, part in open_places(term)
        for before, after in sides
        if before.args and before.op is part.op and matched(before, part, grammar.fits, found := {})
    ]
    if not options:
        return term
    path, after, found = grammar.dice.choice(options)
    return with_replaced(term, path, grammar.completed(after, found, 0))


def mutated(term, grammar):
    """The term with one slip."""
    dice = grammar.dice
    path, part = dice.choice(list(open_places(term)) or [((), term)])
    if INFINITY in (part, *part.args[:1]):
        return ZERO
    if part.data in _CONFUSED and part.op is Op.FN:
        return with_replaced(term, path, Term(Op.FN, part.args, _CONFUSED[part.data]))
    slips = _SLIPS[:3] if grammar.sort_of(part) == "vector" else _SLIPS
    return with_replaced(term, path, dice.choice(slips).replace({pattern("X"): part}))


class Slope:
    """Differentiates by the rules of a first course."""

    def __init__(self, variable, scope):
        self.variable, self.scope = variable, scope

    def __call__(self, term):
        if term == self.variable:
            return ONE
        if not self.moves(term):
            return ZERO
        if term.op is Op.BASIS:
            turned = pattern("e_θ" if term.data == "r" else "-e_r")
            return _times(self(pattern("θ")), turned)
        rule = getattr(self, f"_{term.op}", None)
        return (rule and rule(term, *term.args)) or self.unevaluated(term)

    def moves(self, term):
        if term.op is Op.CALL:
            return self.moves(term.args[1])
        symbol = pattern("θ") if term.op is Op.BASIS and term.data in "rθ" else term
        return self.scope.depends(symbol, self.variable) or any(map(self.moves, term.args))

    def unevaluated(self, term):
        if self.variable == PARAMETER:
            return make(Op.DIFFERENTIAL, term)
        if any(len(parents) > 1 for parents in self.scope.variables.values()):
            return make(Op.PARTIAL, term, self.variable)
        return derivative(term, self.variable)

    def _add(self, _, *parts):
        return _sum(map(self, parts))

    def _neg(self, term, part):
        return term.with_args((self(part),))

    def _column(self, term, *parts):
        return term.with_args(tuple(map(self, parts)))

    def _mul(self, term, left, right):
        pairs = (self(left), right), (left, self(right))
        return _sum(
            _times(*pair) if term.op is Op.MUL else term.with_args(pair)
            for pair in pairs
            if ZERO not in pair
        )

    _cdot = _times = _cross = _mul

    def _div(self, _, top, bottom):
        if not self.moves(bottom):
            return make(Op.DIV, self(top), bottom)
        above = _sum([_times(self(top), bottom), make(Op.NEG, _times(top, self(bottom)))])
        return filled("A/B**2", A=above, B=bottom)

    def _pow(self, term, base, exponent):
        if base.has(Op.VEC, Op.BASIS, Op.COLUMN):
            return None
        if self.moves(exponent):
            return _times(term, self(filled("B*ln(A)", A=base, B=exponent)))
        return _times(filled("B*A**(B - 1)", A=base, B=exponent), self(base))

    def _root(self, term, base, index):
        return _times(filled("A/(N*B)", A=term, N=index, B=base), self(base))

    def _fn(self, term, *arguments):
        slope = _SLOPES.get(term.data)
        return slope and _times(filled(slope, A=arguments[0]), self(arguments[0]))

    def _call(self, _, head, argument):
        if head.op is Op.SYM:
            return _times(make(Op.CALL, derivative(head, self.variable), argument), self(argument))
        return None


def _times(left, right):
    return ZERO if ZERO in (left, right) else joined(Op.MUL, [e for e in (left, right) if e != ONE])


def _sum(parts):
    return joined(Op.ADD, [part for part in parts if part != ZERO])


def worked_out(term, grammar):
    """What a construction of calculus comes to, if a first course can say."""
    body, *rest = term.args
    if term.op in (Op.DERIV, Op.DIFFERENTIAL) or (term.op is Op.PARTIAL and len(rest) == 1):
        slope = Slope(rest[0] if rest else PARAMETER, grammar.scope)
        body = worked_out(body, grammar) if body.op is Op.PARTIAL else body
        return slope(slope(body)) if rest[1:] == [number(2)] else slope(body)
    if term.op is Op.PARTIAL:
        shapes = ["1/partial(B, A, C)", "-partial(C, B, A)/partial(C, A, B)"]
        return filled(grammar.dice.choice(shapes), A=body, B=rest[0], C=rest[1])
    if term.op is Op.AT:
        return worked_out(body, grammar).replace({rest[0]: rest[1]})
    if term.op is Op.BRACKET:
        return make(Op.INTEGRAL, Slope(rest[0], grammar.scope)(body), *rest)
    if term.op is Op.INTEGRAL:
        return (
            filled(
                "integral(A, u, B, C) - integral(A, u, D, C)", A=body, B=rest[1], C=ONE, D=rest[2]
            )
            if rest[2] != INFINITY
            else None
        )
    if term.op in (Op.SUM, Op.PRODUCT) and rest[2].op is Op.NUM:
        indices = range(int(rest[1].data), int(rest[2].data) + 1)
        parts = [body.replace({rest[0]: number(index)}) for index in indices]
        return joined(Op.ADD if term.op is Op.SUM else Op.MUL, parts)
    return None
