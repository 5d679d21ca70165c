"""The value of a term at a point."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence

from derive.meaning.reference import analysis
from derive.meaning.reference.analysis import End
from derive.meaning.reference.arithmetic import Arithmetic
from derive.meaning.reference.dependence import is_fixed_by, moving_in, roots_of, spelled_out
from derive.meaning.reference.matrices import determinant
from derive.meaning.reference.numbers import HALF, exact
from derive.meaning.reference.outcomes import Infinite, Unclear, Undefined, Work
from derive.meaning.reference.point import Point
from derive.meaning.reference.values import (
    Value,
    Vector,
    minus,
    over,
    product,
    scalar,
    times,
    total,
    vector,
)
from derive.meaning.scope import PARAMETER
from derive.terms.building import basis
from derive.terms.operators import Op
from derive.terms.term import ONE, Term, is_symbol, make, sym
from derive.terms.term import function_of as head_of

NEARBY = -16  # a local function is trusted up to this power of two from the point
LONGEST_SUM = 2000


class Evaluator(Arithmetic):
    """Evaluates at a point, or where binders and derivatives have moved some of its variables."""

    def __init__(self, point: Point, work: Work) -> None:
        self.point, self.scope, self.work = point, point.scope, work
        self._origin: Evaluator | None = None
        self._bound = {}
        self._known: dict[Term, Value] = {}

    @property
    def origin(self) -> Evaluator:
        return self._origin or self

    def moved(self, bound: Mapping[Term, Value]) -> Evaluator:
        other = Evaluator(self.point, self.work)
        other._origin, other._bound = self.origin, {**self._bound, **bound}
        other._known = dict(other._bound)
        return other

    def value(self, term: Term) -> Value:
        """Raises `Undefined` or `Unclear` if there is none to give."""
        if (known := self._known.get(term)) is not None:
            return known
        self.work.spend()
        if term.op not in _RULES:
            raise Unclear(term.op)
        try:
            value = self._known[term] = _RULES[term.op](self, term)
        except Infinite:
            if term.op in (Op.LIMIT, Op.CONST, Op.NEG):
                raise
            raise Unclear("arithmetic on an infinite limit") from None
        return value

    # Symbols

    def _symbol(self, term: Term) -> Value:
        variables, definition = self.scope.variables.get(term), self.point.definitions.get(term)
        if not variables:
            return self.origin.value(definition) if definition else self.point.value(term)
        if definition is None:
            return self._polynomial(term, (0,) * len(variables))
        if not self._bound:
            return self.value(definition)
        # A binder's variable must not capture a constant of the definition that has its name.
        return self.origin.moved({each: self.value(each) for each in variables}).value(definition)

    def _polynomial(self, function: Term, orders: tuple[int, ...]) -> Value:
        variables = self.scope.variables[function]
        offsets = [self.number(each) - self.origin.number(each) for each in variables]
        if not any(offset.value for offset in offsets):
            return self.point.value(function, orders)
        if function in self.point.local and max(offset.size for offset in offsets) > NEARBY:
            raise Unclear("a function that is known only next to the point")
        return self.point.polynomial(function, offsets, orders)

    # Derivatives

    def _along(self, body: Term, variable: Term) -> analysis.Function:
        return lambda x: self.moved({variable: x}).value(body)

    def _slope(self, body: Term, variable: Term, order: int = 1) -> Value:
        function, x, corners = self._along(body, variable), self.number(variable), self.work.corners
        centre = function(x)
        if self.work.corners > corners:
            raise Unclear("a corner")
        return analysis.derivative(function, x, order, centre)

    def _moves_alone(self, body: Term, variable: Term) -> bool:
        """Whether the variable can be moved without knowing how its own variables follow."""
        if variable not in self.scope.variables:
            return is_symbol(variable)
        shared = set(self.scope.roots(variable))
        return all(
            is_fixed_by(symbol, [variable], self.scope)
            or shared.isdisjoint(self.scope.roots(symbol))
            for symbol in moving_in(body, self.scope)
        )

    def _derivative(self, term: Term) -> Value:
        body, variable, order = term.args[0], term.args[1], int(term.args[2].data)
        parents = self.scope.variables
        if any(each != variable and self.scope.depends(each, variable) for each in self._bound):
            raise Unclear("a derivative in a variable whose function is held")
        if parents.get(body) == (variable,) and body not in self.point.definitions:
            return self._polynomial(body, (order,))
        if self._moves_alone(body, variable):
            return self._slope(body, variable, order)
        roots = roots_of(moving_in(variable, self.scope), self.scope)
        if len(roots) != 1 or variable in self._bound:
            raise Unclear("a derivative along no single path")
        for _ in range(order):
            above, below = (make(Op.DERIV, each, roots[0], ONE) for each in (body, variable))
            body = make(Op.DIV, above, below)
        return self.value(body)

    def _partial(self, term: Term) -> Value:
        body, variable, *held = term.args
        if held:
            return over(self._jacobian([body, *held]), scalar(self._jacobian([variable, *held])))
        if is_symbol(variable) and variable not in self.scope.variables:
            fixed = []
        else:  # a coordinate of a motion: its velocities are held too
            formulas = {s: f for s, f in self.point.definitions.items() if s not in variable}
            body = spelled_out(body, formulas)
            fixed = [node for node in body if node.op is Op.DERIV and is_symbol(node.args[0])]
        for function in moving_in(body, self.scope):
            if variable in (siblings := self.scope.variables.get(function, ())):
                fixed += siblings
        return self.moved({each: self.value(each) for each in fixed})._slope(body, variable)

    def _jacobian(self, quantities: Sequence[Term]) -> Value:
        state = self.scope.state
        if len(state) != len(quantities):
            raise Unclear("partial derivatives that hold different numbers of variables")
        held = self.moved({each: self.value(each) for each in state})
        return determinant([[held._slope(each, x) for x in state] for each in quantities])

    def _nabla(self, term: Term) -> Value:
        """In Cartesian coordinates."""
        (body,), axes = term.args, list(map(sym, "xyz"))
        if term.data == "laplacian":
            return total(self._slope(body, each, 2) for each in axes)
        slopes = [self._slope(body, each) for each in axes]
        if term.data == "grad":
            return Vector(tuple(map(scalar, slopes)))
        product = Vector.dot if term.data == "div" else Vector.cross
        units = (vector(self.value(basis(each.data))) for each in axes)
        return total(map(product, units, map(vector, slopes)))

    # Binders

    def _call(self, term: Term) -> Value:
        head, *arguments = term.args
        variables = self.scope.variables.get(head_of(head), ())
        if len(variables) != len(arguments):
            raise Unclear("a call with the wrong number of arguments")
        pairs = zip(variables, arguments, strict=True)
        return self.moved({v: self.value(a) for v, a in pairs if v != a}).value(head)

    def _body(self, term: Term) -> analysis.Function:
        body, variable = term.args[:2]
        if not self._moves_alone(body, variable):
            raise Unclear("a body that is not a function of the bound variable")
        return self._along(body, variable)

    def _end(self, term: Term) -> End:
        try:
            return self.number(term).real()
        except Infinite as infinity:
            return infinity.sign

    def _integral(self, term: Term) -> Value:
        return analysis.integral(self._body(term), *map(self._end, term.args[2:]))

    def _antiderivative(self, term: Term) -> Value:
        """The one that vanishes at the point, and only next to it: enough for its derivative."""
        start, x = self.origin.number(term.args[1]), self.number(term.args[1])
        width = x - start
        if width.size > NEARBY or term.args[0].has(Op.ANTIDERIVATIVE):
            raise Unclear("an indefinite integral at another point")
        middle = self._body(term)(start + width * HALF)
        return times(middle, width).blurred(3 * width.size + max(middle.size, 0))

    def _bracket(self, term: Term) -> Value:
        body = self._body(term)
        low, high = (
            analysis.one_sided_limit(body, end, 1) if isinstance(end, int) else body(end)
            for end in map(self._end, term.args[2:])
        )
        return minus(high, low)

    def _limit(self, term: Term) -> Value:
        end = self._end(term.args[2])
        sides = [1] if isinstance(end, int) else {"+": [1], "-": [-1]}.get(term.data, [1, -1])
        return analysis.limit(self._body(term), end, sides, term.args[1] in self.scope.integers)

    def _sum(self, term: Term) -> Value:
        body, first, end = (
            self._body(term),
            self.number(term.args[2]).whole(),
            self._end(term.args[3]),
        )
        if isinstance(end, int):
            if end < 0 or term.op is Op.PRODUCT:
                raise Unclear("an infinite product, or a sum that runs backwards")
            return analysis.series(lambda index: body(exact(first + index)))
        count = end.whole() - first + 1
        if count < 0:
            raise Undefined("a sum that runs backwards")
        if count > LONGEST_SUM:
            raise Unclear("too long a sum")
        values = (body(exact(first + index)) for index in range(count))
        return total(values) if term.op is Op.SUM else product(values)


_RULES: dict[Op, Callable[[Evaluator, Term], Value]] = {
    Op.NUM: Evaluator._digits,
    Op.SYM: Evaluator._symbol,
    Op.VEC: Evaluator._symbol,
    Op.BASIS: Evaluator._basis,
    Op.UNIT: Evaluator._unit,
    Op.CONST: Evaluator._constant,
    Op.ADD: lambda at, term: total(map(at.value, term.args)),
    Op.MUL: Evaluator._product,
    Op.QUANTITY: Evaluator._product,
    Op.NEG: Evaluator._negative,
    Op.DIV: lambda at, term: over(at.value(term.args[0]), at.number(term.args[1])),
    Op.POW: Evaluator._power,
    Op.ROOT: Evaluator._power,
    Op.CDOT: Evaluator._dot,
    Op.TIMES: Evaluator._cross,
    Op.CROSS: Evaluator._cross,
    Op.FN: Evaluator._function,
    Op.COLUMN: Evaluator._column,
    Op.MATRIX: Evaluator._matrix,
    Op.PIECEWISE: Evaluator._piecewise,
    Op.NABLA: Evaluator._nabla,
    Op.DERIV: Evaluator._derivative,
    Op.PARTIAL: Evaluator._partial,
    Op.DIFFERENTIAL: lambda at, term: at.value(make(Op.DERIV, term.args[0], PARAMETER, ONE)),
    Op.CALL: Evaluator._call,
    Op.AT: lambda at, term: at._body(term)(at.number(term.args[2])),
    Op.INTEGRAL: Evaluator._integral,
    Op.ANTIDERIVATIVE: Evaluator._antiderivative,
    Op.BRACKET: Evaluator._bracket,
    Op.LIMIT: Evaluator._limit,
    Op.SUM: Evaluator._sum,
    Op.PRODUCT: Evaluator._sum,
}
