"""Random steps: identities, consequences of givens, and the twins of both that have one slip."""

from dataclasses import dataclass, replace

from derive.meaning.problem import Extent, Given, Problem
from derive.meaning.reference.evaluator import Evaluator
from derive.meaning.reference.numbers import exact
from derive.meaning.reference.outcomes import Infinite, NoValue, Work
from derive.meaning.reference.search import Search
from derive.meaning.reference.values import scalar
from derive.meaning.scope import PARAMETER
from derive.terms.logic import separate_givens
from derive.terms.operators import INEQUALITIES, Op
from derive.terms.term import INFINITY, ZERO, Term, free_symbols, is_symbol, make, number
from oracle.grammar import (
    BINDING,
    CALCULUS,
    PRODUCTIONS,
    Grammar,
    f,
    open_places,
    r,
    t,
    u,
    with_replaced,
    x,
)
from oracle.patterns import filled, pattern, patterns
from oracle.rewriting import Slope, mutated, rewritten, rules_of, worked_out

# What may be done to both sides of a relation, rightly or not.
_MOVES = {
    "algebra": "A + C; A - C; A*C; A*C; A/C; -A; A**2; A**3; 1/A",
    "roots": "sqrt(A); abs(A); root(A, 3)",
    "angles": "sin(A); cos(A); atan(A)",
    "growth": "exp(A); ln(A); tanh(A)",
}
_BOUNDS = """A > 0; A > 0; A >= 0; A < 0; A != 0; A > 1; A <= B; A > B; abs(A) < 1
    A > 0 and A < 1; A >= -1 and A <= 1; A >= 0 and A < B; A == 1 or A == -2"""
_WITH_BOTH_SIGNS = patterns("""(A + pm(B))**2 == A**2 + pm(2*A*B) + B**2; A - (B + pm(C)) == A - B + mp(C)
    (A + pm(B))*(A + mp(B)) == A**2 + pm(B)*mp(B); cos(A + pm(B)) == cos(A)*cos(B) + mp(sin(A)*sin(B))""")
_RELATIONS = [Op.EQ] * 5 + [*sorted(INEQUALITIES), Op.NE]
_REVERSED = {Op.LT: Op.GT, Op.GT: Op.LT, Op.LE: Op.GE, Op.GE: Op.LE}


@dataclass(frozen=True)
class Step:
    claim: Term
    givens: tuple[Term, ...]
    grammar: Grammar

    @property
    def problem(self):
        """What the step means, by the way it was made and not by any reading of it."""
        givens = [
            Given(part, Extent.EVERYWHERE)
            for given in self.givens
            for part in separate_givens(given)
        ]
        return Problem(self.claim, tuple(givens), self.grammar.scope)


def identity(grammar):
    """A term, and the same after a few rewritings."""
    dice = grammar.dice
    left = right = grammar.term(dice.choice(grammar.sorts()), dice.choice([1, 2, 2]))
    found = {}
    before, after = (grammar.completed(s, found, 1) for s in dice.choice(rules_of(grammar)).args)
    places = [
        p for p, part in open_places(left) if grammar.sort_of(part) == grammar.sort_of(before)
    ]
    path = dice.choice([(), *places])
    left, right = with_replaced(left, path, before), with_replaced(right, path, after)
    for _ in range(dice.randint(0, 2)):
        right = rewritten(right, grammar)
    return make(Op.EQ, left, right), []


def computation(grammar):
    """A construction of calculus, and what it comes to."""
    dice = grammar.dice
    left = grammar.operation(dice.choice(grammar.sorts()), dice.choice([1, 2]))
    if left.op is Op.BRACKET and INFINITY not in left and dice.random() < 0.7:
        body, _, low, high = left.args
        if dice.random() < 0.3:
            return make(Op.EQ, make(Op.ANTIDERIVATIVE, Slope(u, grammar.scope)(body), u), body), []
        ends = filled("A - B", A=body.replace({u: high}), B=body.replace({u: low}))
        return make(Op.EQ, dice.choice([left, *[worked_out(left, grammar)] * 3]), ends), []
    right = worked_out(left, grammar) or _guessed(left, grammar)
    return make(Op.EQ, left, rewritten(right, grammar) if dice.random() < 0.3 else right), []


def _guessed(term, grammar):
    """A simple formula with the right value at one point: it may fail for other parameters."""
    work = Work(3000)
    problem = Problem(make(Op.EQ, term, ZERO), (), grammar.scope)
    at = Evaluator(grammar.dice.choice(list(Search(problem, work).points(4))), work)
    try:
        value = scalar(at.value(term))
        symbols = [*free_symbols(term), number(1), number(2)]
        shapes = ["A", "-A", "A/B", "A - B", "A*B", "A**2/2", "exp(A)", "1/(1 - A)", "A*pi/2"]
        guesses = [filled(shape, A=a, B=b) for shape in shapes for a in symbols for b in symbols]
        nearest = value.nearest_fraction(24) if value.size < 20 else 0
        if (value - exact(nearest)).is_zero():
            return number(nearest)
        return next((guess for guess in guesses if _has_value(guess, value, at)), ZERO)
    except Infinite as infinity:
        return pattern("oo" if infinity.sign > 0 else "-oo")
    except NoValue:
        return ZERO


def _has_value(term, value, at):
    try:
        return (at.number(term) - value).is_zero()
    except NoValue:
        return False


def consequence(grammar):
    """A relation, and the same with something done to both sides; or the other way round."""
    dice = grammar.dice
    given = _relation(grammar, dice.choice(_RELATIONS))
    topics = ["algebra", *grammar.topics]
    move = dice.choice([each for topic in topics for each in patterns(_MOVES.get(topic, ""))])
    move = move.replace({pattern("C"): grammar.term("real", 1)})
    op = _REVERSED.get(given.op, given.op) if dice.random() < 0.25 else given.op
    sides = [move.replace({pattern("A"): side}) for side in given.args]
    claim = make(op, sides[0], rewritten(sides[1], grammar))
    if move == pattern("A**2") and op is Op.EQ:
        roots = ["A == pm(B)", "A == B or A == -B", "-A == mp(B)", "A == B"]
        return filled(dice.choice(roots), A=given.args[0], B=given.args[1]), [claim]
    return (claim, [given]) if dice.random() < 0.6 else (given, [claim])


def both_signs(grammar):
    """Two statements in one: the upper signs go together, and so do the lower ones."""
    return grammar.completed(grammar.dice.choice(_WITH_BOTH_SIGNS), {}, 1), []


def system(grammar):
    """Two relations, and a combination of them."""
    first, second = (_relation(grammar, grammar.dice.choice(_RELATIONS[:-1])) for _ in range(2))
    shape = grammar.dice.choice(["A + B", "A - B", "A*B", "A/B", "A + 2*B"])
    sides = (filled(shape, A=a, B=b) for a, b in zip(first.args, second.args, strict=True))
    claim = make(second.op if first.op is Op.EQ else first.op, *sides)
    both = make(Op.AND, claim, first)
    return grammar.dice.choice([*[claim] * 5, both]), [first, second]


def substitution(grammar):
    """A definition, put into a term."""
    name, body = grammar.constants[0], grammar.term("real", 2)
    body = body.replace({name: grammar.constants[1]})
    left = grammar.involving(name, grammar.dice.choice(grammar.sorts()), 2)
    right = rewritten(left.replace({name: body}), grammar)
    return make(Op.EQ, left, right), [make(Op.EQ, name, body)]


def evolution(grammar):
    """A function that is given by a formula, by an equation or at a point, and its derivative."""
    dice = grammar.dice
    function, variable = (r, t) if "motion" in grammar.topics else (f, x)
    slope, point = Slope(variable, grammar.scope), grammar.constant(0)
    formula = Grammar(dice, grammar.topics[1:])
    formula.constants = grammar.constants
    body = formula.involving(variable, "real", 2)
    at_the_point = make(Op.EQ, make(Op.CALL, function, point), body.replace({variable: point}))
    definition = make(Op.EQ, make(Op.CALL, function, variable), body)
    law = make(Op.EQ, slope(function), formula.involving(function, "real", 1))
    bond = make(Op.EQ, formula.involving(function, "real", 1), body)
    other = grammar.constant(1)
    elsewhere = make(Op.EQ, make(Op.CALL, function, other), body.replace({variable: other}))
    options = [
        (at_the_point, definition),
        (make(Op.EQ, slope(function), slope(body)), definition),
        (make(Op.EQ, *map(slope, law.args)), law),
        (make(Op.EQ, *map(slope, bond.args)), bond),
        (elsewhere, at_the_point),
    ]
    claim, given = dice.choice(options)
    return claim, [given]


def _relation(grammar, op):
    return make(op, grammar.involving(grammar.constants[0], "real", 1), grammar.term("real", 1))


def _is_in_doubt(step):
    """Whether a careful reader could take the step for another."""
    scope = step.grammar.scope
    for node in (node for relation in (step.claim, *step.givens) for node in relation):
        if node.op in (Op.DERIV, Op.PARTIAL, Op.DIFFERENTIAL) and len(node.args[2:]) == (
            node.op is Op.DERIV
        ):
            variable = node.args[1] if node.args[1:] else PARAMETER
            if not Slope(variable, scope).moves(node.args[0]):
                return True  # d/dx of what has no x suggests that it varies
        if node.data in ("re", "im", "conj", "arg") and node.args[0] in step.grammar.constants:
            return True  # Im a suggests that a is complex
    defines_a_constant = (
        is_symbol(side) and side not in scope.variables and scope.variables
        for given in step.givens
        if given.op is Op.EQ
        for side in given.args
        if not given.has(Op.CALL)
    )
    # With a decimal point, a lone number is a rounded value.
    is_rounded = any(not free_symbols(side) and "0.5" in repr(side) for side in step.claim.args)
    return any(defines_a_constant) or is_rounded


def _makers(topic):
    if topic in ("motion", "calls"):
        return [computation, evolution]
    if topic in CALCULUS + BINDING:
        return [computation, computation, identity] if topic == "sums" else [computation]
    if topic in ("complex", "vectors", "counting"):
        return [identity]
    return [*[identity, consequence] * 3, system, substitution, substitution, both_signs]


def _candidate(dice, topic):
    second = dice.choice([None, None, "roots", "angles", "growth", *PRODUCTIONS])
    if topic == "differentials" and second in ("complex", "vectors", "counting"):
        second = None  # whatever stands under a d varies
    maker = dice.choice(_makers(topic))
    if maker not in (identity, computation) and second in ("complex", "vectors"):
        second = None
    grammar = Grammar(dice, [topic, *[second] * bool(second)])
    claim, givens = maker(grammar)
    present = [each for each in grammar.constants if each in claim]
    for symbol in present:
        if dice.random() < 0.35:
            bound = dice.choice(patterns(_BOUNDS))
            givens.append(bound.replace({pattern("A"): symbol, pattern("B"): grammar.constant(0)}))
    return Step(claim, tuple(givens), grammar)


def twins(dice, topic):
    """A step that is meant to hold, and the same with one slip."""
    while True:
        step = _candidate(dice, topic)
        relation = step.claim.args[0] if step.claim.op in (Op.AND, Op.OR) else step.claim
        slipped = relation.with_args((relation.args[0], mutated(relation.args[1], step.grammar)))
        twin = replace(step, claim=step.claim.replace({relation: slipped}))
        if not (_is_in_doubt(step) or _is_in_doubt(twin)):
            return step, twin
