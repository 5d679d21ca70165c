"""What depends on what, and which symbols are complex or whole, read off the formulas."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from derive.terms.operators import BINDERS, Op
from derive.terms.term import IMAGINARY, Term, free_symbols, function_of, is_symbol, sym

THETA, TIME = sym("θ"), sym("t")
PARAMETER = sym("τ̃")  # along which differentials are taken
POLAR = ("r", "θ")
_REAL_VALUED = frozenset({"abs", "re", "im", "arg", "norm"})


@dataclass
class Scope:
    variables: dict[Term, tuple[Term, ...]] = field(default_factory=dict)
    complex: set[Term] = field(default_factory=set)
    integers: set[Term] = field(default_factory=set)
    state: tuple[Term, ...] = ()  # the coordinates for partial derivatives with a held variable
    guessed: str = ""  # a symbol taken to vary only because nothing else in a derivative does

    def depends(self, symbol: Term, variable: Term) -> bool:
        return symbol == variable or any(
            self.depends(parent, variable) for parent in self.variables.get(symbol, ())
        )

    def declare(self, symbol: Term, variables: Sequence[Term]) -> None:
        if symbol not in self.variables and not any(self.depends(v, symbol) for v in variables):
            self.variables[symbol] = tuple(variables)

    def roots(self, symbol: Term) -> list[Term]:
        parents = self.variables.get(symbol)
        return [root for parent in parents for root in self.roots(parent)] if parents else [symbol]

    def differentiate(self, symbol: Term, variable: Term) -> None:
        """Make the derivative of the symbol in the variable mean something."""
        if self.depends(symbol, variable) or set(self.roots(symbol)) & set(self.roots(variable)):
            return
        if symbol not in self.variables:
            self.declare(symbol, [variable])
        elif self.roots(symbol) == [TIME]:
            self.declare(variable, [TIME])
        elif len(roots := self.roots(symbol)) == 1:
            self.declare(roots[0], [variable])
        elif variable == TIME:
            for root in roots:
                self.declare(root, [TIME])

    def is_complex(self, term: Term) -> bool:
        if term == IMAGINARY or term in self.complex:
            return True
        real = term.op == Op.FN and term.data in _REAL_VALUED
        return not real and any(map(self.is_complex, term.args))


def symbols_with_basis(term: Term) -> list[Term]:
    polar = any(node.op == Op.BASIS and node.data in POLAR for node in term)
    return [*free_symbols(term), *([THETA] if polar else [])]


def infer_scope(relations: Sequence[Term]) -> Scope:
    """`relations` are the givens, then the claim."""
    scope = Scope()
    nodes = [node for relation in relations for node in relation if node.args]
    for node in nodes:
        if node.op == Op.DEPENDS:
            scope.declare(node.args[0], node.args[1:])
        elif node.op in (Op.INTEGER, Op.COMPLEX):
            (scope.integers if node.op == Op.INTEGER else scope.complex).add(node.args[0])
        elif node.op in (Op.SUM, Op.PRODUCT) and node.args[3].op == Op.SYM:
            scope.integers.add(node.args[3])
        elif node.op == Op.FN and node.data in ("factorial", "binomial"):
            scope.integers.update(free_symbols(node))
    if any(
        node.op in (Op.DERIV, Op.PARTIAL, Op.DIFFERENTIAL, Op.CALL, Op.ANTIDERIVATIVE)
        for node in nodes
    ):
        _infer_dependence(scope, nodes)
        _spread(scope, relations[:-1], nodes)
    _spread_complex(scope, relations[:-1], nodes)
    return scope


def _infer_dependence(scope: Scope, nodes: list[Term]) -> None:
    calls = [node for node in nodes if node.op == Op.CALL]
    for node in calls:
        head, arguments = node.args[0], node.args[1:]
        if head.op == Op.DERIV and len(arguments) == 1:
            scope.declare(function_of(head), [head.args[1]])
    for node in calls:
        arguments = node.args[1:]
        plain = all(argument.op == Op.SYM for argument in arguments)
        if plain and len(set(arguments)) == len(arguments):
            scope.declare(function_of(node), arguments)

    partials = [node for node in nodes if node.op == Op.PARTIAL]
    if held := [node for node in partials if len(node.args) > 2]:
        scope.state = held[0].args[1:]
        for node in held:
            for symbol in (function_of(node), *node.args[1:]):
                if is_symbol(symbol) and symbol not in scope.state:
                    scope.declare(symbol, scope.state)

    derivatives = [node for node in nodes if node.op == Op.DERIV]
    variables = {node.args[1] for node in derivatives}
    direct = [
        (function_of(node), node.args[1]) for node in derivatives if is_symbol(function_of(node))
    ]
    direct += [
        (THETA, n.args[1])
        for n in derivatives
        if THETA in symbols_with_basis(n) and n.has(Op.BASIS)
    ]
    # In dr/dt = (dr/dθ)(dθ/dt), θ is settled first, and then r depends on θ.
    for symbol, variable in direct:
        if symbol in variables:
            scope.differentiate(symbol, variable)
    for symbol, variable in sorted(direct, key=lambda pair: pair[1] not in scope.variables):
        scope.differentiate(symbol, variable)

    coordinates = list(dict.fromkeys(node.args[1] for node in partials))
    for node in partials:
        symbol, variable = function_of(node), node.args[1]
        if not is_symbol(symbol) or symbol == variable:
            continue
        if any(not is_symbol(each) for each in coordinates):  # a Lagrangian
            scope.declare(symbol, [TIME])
        else:
            inner = {function_of(other) for other in partials}
            own = [other.args[1] for other in partials if function_of(other) == symbol]
            shared = any(each in inner for each in coordinates)
            scope.declare(symbol, list(dict.fromkeys(own)) if shared else coordinates)

    for node in calls:
        scope.declare(function_of(node), [sym(f"x̃{n}") for n in range(len(node.args) - 1)])
    differentials = [node.args[0] for node in nodes if node.op == Op.DIFFERENTIAL]
    for body in differentials:
        if is_symbol(body):
            for root in scope.roots(body):
                scope.declare(root, [PARAMETER])
    compound = [node.args[:2] for node in derivatives] + [
        (body, PARAMETER) for body in differentials
    ]
    for body, variable in compound:
        inside = symbols_with_basis(body)
        family = set(scope.roots(variable))
        if not any(family & set(scope.roots(symbol)) for symbol in inside):
            for symbol in inside:
                scope.differentiate(symbol, variable)
                scope.guessed = symbol.data if len(inside) > 1 else scope.guessed


def arguments_only(term: Term) -> Term | None:
    """x(0) does not vary, though x does."""
    return Term(Op.LIST, term.args[1:]).rewrite(arguments_only) if term.op == Op.CALL else None


def _spread(scope: Scope, givens: Sequence[Term], nodes: list[Term]) -> None:
    """What is defined by an explicit function of a variable depends on it."""
    independent = {parent for parents in scope.variables.values() for parent in parents}
    independent |= {n.args[1] for n in nodes if n.op in (Op.DERIV, Op.PARTIAL, Op.ANTIDERIVATIVE)}
    explicit: dict[Term, list[Term]] = {v: [v] for v in independent if v not in scope.variables}
    definitions = [
        (function_of(given.args[0]), given.args[1])
        for given in givens
        if given.op == Op.EQ and (is_symbol(given.args[0]) or given.args[0].op == Op.CALL)
    ]
    for _ in definitions:
        known = len(explicit)
        for symbol, body in definitions:
            inside = symbols_with_basis(body.rewrite(arguments_only))
            moving = [each for each in inside if each in scope.variables or each in explicit]
            if symbol not in explicit and moving and all(each in explicit for each in moving):
                explicit[symbol] = list(dict.fromkeys(v for each in moving for v in explicit[each]))
                scope.declare(symbol, explicit[symbol])
        if len(explicit) == known:
            break


def _spread_complex(scope: Scope, givens: Sequence[Term], nodes: list[Term]) -> None:
    scope.complex.update(
        arg for node in nodes for arg in node.args if arg.op == Op.SYM and "\u0332" in arg.data
    )
    if not scope.complex and not any(IMAGINARY in node.args for node in nodes):
        return
    equations = [node for given in givens for node in given if node.op == Op.EQ]
    for _ in equations:
        for equation in equations:
            symbol = (
                function_of(equation.args[0])
                if equation.args[0].op == Op.CALL
                else equation.args[0]
            )
            if symbol.op == Op.SYM and scope.is_complex(equation.args[1]):
                scope.complex.add(symbol)


def is_only_applied(definition: Term, others: Iterable[Term]) -> bool:
    """Whether it reads f(x) = …, and the others take f at other points but never at x."""
    head = definition.args[0] if definition.op == Op.EQ else definition
    if head.op != Op.CALL or not all(map(is_symbol, head.args)):
        return False
    function, variables = head.args[0], head.args[1:]
    if function in definition.args[-1]:
        return False

    def elsewhere(node: Term) -> Term | None:
        if node.op == Op.CALL and function_of(node) == function and node.args[1:] != variables:
            return Term(Op.LIST, node.args[1:]).rewrite(elsewhere)
        if node.op in BINDERS and node.args[1] in variables:
            return Term(Op.LIST, node.args[2:]).rewrite(elsewhere)
        return None

    uses = [other for other in others if other.op != Op.DEPENDS and function in other]
    return bool(uses) and not any(function in use.rewrite(elsewhere) for use in uses)
