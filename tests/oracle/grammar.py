"""Random terms of each sort, from one production for each thing that the reader accepts."""

from derive.meaning.scope import PARAMETER, Scope
from derive.terms.operators import BINDERS, Op
from derive.terms.sorts import Sort
from derive.terms.term import IMAGINARY, INFINITY, Term, derivative, make, number, sym
from oracle.patterns import HOLES, filled, is_hole, pattern, patterns

CONSTANTS = [sym(name) for name in ("a", "b", "c", "p", "q", "α", "ω", "λ", "v_0", "x_1")]
x, y, t, f, g, r, θ, n, z, w, P, V, T, k, s, u = map(sym, "xytfgrθnzwPVTksu")
VECTORS = [Term(Op.VEC, data=name) for name in "Fv"]

# By topic, then by sort.
PRODUCTIONS = {
    "algebra": {
        "real": "A + B; A + B; A - B; A*B; A*B; A*B; A/B; -A; A**2; A**2; A**3; A**-1; times(A, B)",
        "whole": "M + N; M*N; 2*N; N + 1; N**2",
    },
    "roots": {
        "real": """sqrt(A); sqrt(A); root(A, 3); root(A, 4); A**(1/2); A**(2/3); A**(-3/2); A**B
            abs(A); abs(A); sign(A); max(A, B); min(A, B)"""
    },
    "angles": {
        "real": """sin(A); cos(A); sin(A); cos(A); tan(A); cot(A); sec(A); csc(A); asin(A); acos(A)
            atan(A); asin(1/A); acos(1/A); pi; pi/2; pi/3; sin(N*pi/6)"""
    },
    "growth": {
        "real": """exp(A); exp(A); ln(A); ln(A); log10(A); log(A, 2); 2**A; e; sinh(A); cosh(A); tanh(A)
            coth(A); sech(A); csch(A); asinh(A); acosh(A); atanh(A); atanh(1/A); erf(A)"""
    },
    "counting": {
        "real": "N; N; (-1)**N; A**N; factorial(N); binomial(N, 2); binomial(M, N); floor(N/2); ceil(A); gcd(M, N); lcm(M, N)",
        "whole": "gcd(M, N); lcm(M, N); mod(N, 3)",
    },
    "complex": {
        "real": "re(Z); im(Z); abs(Z); arg(Z)",
        "complex": "A + i*B; X + Y; X*Y; X/Y; -Z; Z**2; conj(Z); exp(i*A); exp(Z); cos(Z); sin(Z); A*Z",
    },
    "vectors": {
        "real": "U @ V; U @ V; norm(U); U**2",
        "vector": "U + V; U - V; A*U; U/A; cross(U, V); times(U, V); column(A, B, C)",
    },
}
CALCULUS = ["derivatives", "motion", "calls", "fields", "states", "differentials"]
BINDING = ["integrals", "sums", "limits"]
TOPICS = [*PRODUCTIONS, *CALCULUS, *BINDING]
_GROWING = patterns("""s; s**2; sqrt(s); A*s; s**A; exp(A*s); exp(-s); A**s; ln(s); 1/s; A; 1; sin(s)
    atan(A*s); abs(s); 1 - cos(A*s); sin(A*s); tanh(A*s); (1 + A/s)**s; sqrt(s**2 + A*s)""")
_SUMMANDS = patterns("""A**k; k*A**k; A**k/factorial(k); 1/k**2; 1/k**A; (-1)**k/k; 1/(k*(k + 1))
    A/2**k; exp(-A*k); 1/((k + A)*(k + A + 1)); k; k**2; A*k + B""")


class Grammar:
    """The names of one step and what they depend on, and the terms that can be made of them."""

    def __init__(self, dice, topics):
        self.dice, self.topics = dice, topics
        self.scope = Scope(variables=_functions(topics))
        if {"counting", "sums"} & set(topics):
            self.scope.sorts[n] = Sort.INTEGER
        if "complex" in topics:
            self.scope.sorts |= dict.fromkeys((z, w), Sort.COMPLEX)
        self.constants = [] if "differentials" in topics else dice.sample(CONSTANTS, 2)
        self.bound = []
        self._productions = {
            sort: [
                shape
                for topic in dict.fromkeys(["algebra", *topics])
                for shape in patterns(PRODUCTIONS.get(topic, {}).get(sort, ""))
            ]
            for sort in HOLES.values()
        }

    @property
    def moving(self):
        """The real symbols that vary, or that others vary with."""
        variables = self.scope.variables
        found = [*variables, *(each for parents in variables.values() for each in parents)]
        found += [x] * ("derivatives" in self.topics)
        return [each for each in dict.fromkeys(found) if each.op is Op.SYM and each != PARAMETER]

    def sorts(self):
        return [
            "real",
            *["complex"] * bool(self.scope.complex),
            *["vector"] * ("vectors" in self.topics),
        ]

    def sort_of(self, term):
        if term.op in (Op.VEC, Op.BASIS, Op.COLUMN, Op.CROSS):
            return "vector"
        if term == IMAGINARY or term in self.scope.complex:
            return "complex"
        inner = [self.sort_of(each) for each in term.args]
        if term.op is Op.CDOT or term.data in ("abs", "norm", "re", "im", "arg"):
            return "real"
        if "vector" in inner and term.op is not Op.POW:
            return "vector"
        return "complex" if "complex" in inner else "real"

    def fits(self, term, sort):
        if sort == "whole":
            return term in self.scope.integers or (term.op is Op.NUM and term.data.isdigit())
        return self.sort_of(term) in ({sort, "real"} if sort == "complex" else {sort})

    def term(self, sort, depth):
        if sort == "complex" and not self.scope.complex:
            sort = "real"
        if depth <= 0 or self.dice.random() < 0.15:
            return self.leaf(sort)
        return self.completed(self.dice.choice(self._productions[sort]), {}, depth - 1)

    def completed(self, shape, found, depth):
        """The shape with its holes filled, at random where `found` says nothing. `found` grows."""
        for hole in filter(is_hole, shape):
            if hole not in found:
                found[hole] = self.term(HOLES[hole.data], depth)
        return shape.rewrite(found.get)

    def leaf(self, sort):
        pick = self.dice.choice
        if sort == "whole":
            return pick([*self.scope.integers, *self.scope.integers, number(pick([1, 2, 3, 4]))])
        if sort == "complex":
            return pick([z, w, z, IMAGINARY])
        if sort == "vector":
            return pick([*VECTORS, *VECTORS, *(pattern(f"e_{axis}") for axis in "xyzrθ")])
        if self.dice.random() < 0.25:
            return number(pick([1, 1, 2, 2, 3, 4, 5, 12]))
        symbol = pick([*self.constants, *self.moving, *self.bound, *self.bound])
        called = "calls" in self.topics and symbol in (f, g)
        return (
            make(Op.CALL, symbol, pick([x, x, *self.constants, pattern("2*x")]))
            if called
            else symbol
        )

    def involving(self, symbol, sort, depth):
        """A term in which the symbol occurs."""
        self.bound.append(symbol)
        term = self.term(sort, depth)
        self.bound.pop()
        return term if symbol in term else make(Op.MUL, symbol, term)

    def operation(self, sort, depth):
        """A construction of calculus on random terms, if the topics have one."""
        topic = next((each for each in self.topics if each in CALCULUS + BINDING), None)
        return topic and getattr(self, f"_{topic}")(sort, depth)

    def _derivatives(self, sort, depth):
        body = self.involving(x, sort, depth)
        at_a_point = make(Op.AT, derivative(body, x), x, self.constant(0))
        return self.dice.choice([derivative(body, x)] * 3 + [derivative(body, x, 2), at_a_point])

    def _motion(self, sort, depth):
        body = self.involving(self.dice.choice([r, θ]), sort, depth)
        return derivative(body, t, self.dice.choice([1, 1, 2]))

    def _calls(self, sort, depth):
        call = make(Op.CALL, f, self.involving(x, "real", depth - 1))
        return derivative(make(Op.MUL, call, self.term(sort, depth - 1)), x)

    def _fields(self, sort, depth):
        term = make(Op.PARTIAL, self.involving(f, sort, depth), self.dice.choice([x, y]))
        return self.dice.choice([term, term, make(Op.PARTIAL, term, self.dice.choice([x, y]))])

    def _states(self, _sort, _depth):
        function, *state = self.dice.sample([P, V, T], 3)
        self.scope.state = self.scope.variables[function] = tuple(state)
        return make(Op.PARTIAL, function, *state)

    def _differentials(self, _sort, depth):
        return make(Op.DIFFERENTIAL, self.involving(x, "real", depth))

    def _integrals(self, sort, depth):
        ends = [self.dice.choice([number(0), self.constant(0)]), self.constant(1)]
        ends[1] = self.dice.choice([*[ends[1]] * 5, pattern("oo")])
        op = self.dice.choice([Op.BRACKET, Op.BRACKET, Op.INTEGRAL])
        return make(op, self.involving(u, sort, depth), u, *ends)

    def _sums(self, sort, depth):
        pick = self.dice.choice
        body = pick([self.involving(k, sort, depth), self.completed(pick(_SUMMANDS), {}, 0)])
        op, last = pick(
            [(Op.SUM, n), (Op.SUM, pattern("oo")), (Op.SUM, number(3)), (Op.PRODUCT, number(3))]
        )
        return make(op, body, k, number(pick([0, 1, 1])), last)

    def _limits(self, _sort, depth):
        pick = self.dice.choice
        parts = {hole: self.completed(pick(_GROWING), {}, 0) for hole in "ABCD"}
        shapes = ["A/B", "A*B", "A - B", "A/(A + B)", "(A + B)/(A + C)", "(A + B)/(C + D)"]
        body = pick([*[filled(pick(shapes), **parts)] * 4, self.involving(s, "real", depth)])
        end, side = pick(
            [("oo", ""), ("oo", ""), ("-oo", ""), ("0", ""), ("0", "+"), ("0", "-"), ("1", "")]
        )
        return Term(Op.LIMIT, (body, s, pattern(end)), side)

    def constant(self, depth):
        """A real term in which nothing varies."""
        leaves = [*self.constants, *map(number, (1, 2, 3))]
        shape = self.dice.choice(patterns("A; A; -A; 2*A; A + B; A*B; A/B; A**2" if depth else "A"))
        return shape.rewrite(lambda node: self.dice.choice(leaves) if is_hole(node) else None)


def _functions(topics):
    declared = {
        "motion": {r: (t,), θ: (t,), **dict.fromkeys(VECTORS * ("vectors" in topics), (t,))},
        "calls": {f: (x,), g: (x,)},
        "fields": {f: (x, y), g: (x, y)},
        "differentials": {x: (PARAMETER,), y: (PARAMETER,)},
    }
    return {name: parents for topic in topics for name, parents in declared.get(topic, {}).items()}


def open_places(term, path=()):
    """The subterms that may be replaced by any other of their sort, each with its path."""
    if term == INFINITY:
        return
    yield path, term
    closed = term.data in ("factorial", "binomial", "gcd", "lcm", "mod") or term.op is Op.QUANTITY
    if closed or (term.op is Op.PARTIAL and len(term.args) > 2):
        return
    only_first = term.op in BINDERS | {Op.DERIV, Op.PARTIAL, Op.ANTIDERIVATIVE, Op.ROOT, Op.POW}
    for place, argument in enumerate(term.args[:1] if only_first else term.args):
        if place or term.op is not Op.CALL:
            yield from open_places(argument, (*path, place))


def with_replaced(term, path, new):
    if not path:
        return new
    arguments = list(term.args)
    arguments[path[0]] = with_replaced(arguments[path[0]], path[1:], new)
    return term.with_args(tuple(arguments))
