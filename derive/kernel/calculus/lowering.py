"""The lowering of derivatives, calls, limits, integrals and sums."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import reduce
from itertools import permutations

from derive.kernel.algebra.lowering import Lowering
from derive.kernel.algebra.polynomial import Quotient
from derive.kernel.algebra.ring import Algebra, Atom
from derive.kernel.algebra.values import Value, scalar
from derive.kernel.calculus import integrals, limits, remainders, sums
from derive.kernel.calculus.definitions import Definitions
from derive.kernel.calculus.derivatives import Derivation, depends_on, evaluated
from derive.kernel.calculus.fixed import fixed_values, is_confined
from derive.kernel.calculus.pieces import pieces
from derive.kernel.judgement import GiveUp, unsupported
from derive.kernel.reasons import Reason
from derive.meaning.scope import PARAMETER, Scope
from derive.terms.operators import EXPLICIT, WITH_A_VARIABLE, Op
from derive.terms.term import INFINITY, MINUS_INFINITY, Term, function_of, make

# These are lowered at a general point first, then moved to the point that a binder chose.
_DEPENDENT = frozenset({Op.SYM, Op.VEC, Op.BASIS, Op.DERIV, Op.PARTIAL, Op.DIFFERENTIAL})
_TAKE_FIXED_VALUES = frozenset({Op.INTEGRAL, Op.SUM, Op.PRODUCT, Op.LIMIT, Op.EXCESS, Op.BRACKET})


class CalculusLowering(Lowering):
    def __init__(self, algebra: Algebra, scope: Scope) -> None:
        super().__init__(algebra, scope)
        self.definitions = Definitions(algebra)
        self.point: dict[Atom, Quotient] = {}
        self._fixed: dict[Atom, Quotient] = {}  # under an integral, a sum or a limit
        self._varying: tuple[Atom, ...] = ()  # the variables of the operators being lowered

    def value(self, term: Term) -> Value:
        if self.point and term.op in _DEPENDENT:
            return self._moved(term).each(self._with_fixed_values)
        if term.op in WITH_A_VARIABLE:
            with self._within(term):
                return super().value(term)
        return super().value(term)

    def _moved(self, term: Term) -> Value:
        algebra, point, self.point = self.algebra, self.point, {}
        needs, kinks = len(algebra.needs), len(algebra.kinks)
        try:
            with algebra.aside(), algebra.domain() as domain:
                general = self.value(term)
        finally:
            self.point = point
        needed = algebra.needs[needs:]
        del algebra.needs[needs:]
        del algebra.kinks[kinks:]  # at a corner, the formula's denominator vanishes
        if not (self.definitions.enter(domain, point) and self.definitions.need(needed, point)):
            raise unsupported("a formula outside the domain where it is known")
        return general.each(lambda part: self._taken_at(part, point))

    def _taken_at(self, general: Quotient, point: dict[Atom, Quotient]) -> Quotient:
        value = self.definitions.at(general, point)
        if self._varying and self.definitions.may_have_a_pole(value, point):
            raise unsupported("a formula outside the domain where it is known")
        return value

    @contextmanager
    def _within(self, term: Term) -> Iterator[None]:
        """The course of a sum, a limit or an integral may turn on a value that a given fixes."""
        saved = self._varying, self._fixed
        self._varying += (self._variable(term.args[1]),) if term.args[1].op == Op.SYM else ()
        takes_values = term.op in _TAKE_FIXED_VALUES
        self._fixed = fixed_values(self.algebra, self._is_parameter) if takes_values else {}
        try:
            yield
        except limits.Diverges:
            if saved[0]:  # an infinity inside says nothing of the operator around it
                raise GiveUp(Reason.DIVERGES) from None
            raise
        finally:
            self._varying, self._fixed = saved

    def _is_parameter(self, atom: Atom) -> bool:
        """A given fixes a variable at the point under study only, so its value is not put in."""
        is_variable = atom.variables or self.scope.moves(atom.data) or atom in self._varying
        return atom.kind == "symbol" and not is_variable

    def _with_fixed_values(self, value: Quotient) -> Quotient:
        return evaluated(self.algebra, value, self._fixed) if self._fixed else value

    def _variable(self, term: Term) -> Atom:
        atom = self.atom(term) if term.op == Op.SYM else self.algebra.lone_atom(self.real(term))
        if atom is None or not atom.is_free:
            raise unsupported("a derivative with respect to an expression")
        return atom

    def _deriv(self, term: Term) -> Value:
        body, variable, order = term.args
        if variable in self.scope.integers:
            raise unsupported("a derivative with respect to a whole number")
        if body.has(Op.LIMIT) and is_confined(self.algebra, self._variable(variable)):
            raise unsupported("a limit whose nature depends on a parameter")  # it may jump there
        result, differentiate = self.value(body), Derivation(self.algebra, self._variable(variable))
        for _ in range(int(order.data)):
            result = result.each(differentiate)
        return result

    def _differential(self, term: Term) -> Value:
        return self.value(term.args[0]).each(Derivation(self.algebra, self.atom(PARAMETER)))

    def _partial(self, term: Term) -> Value:
        algebra, body = self.algebra, self.value(term.args[0])
        if len(term.args) > 2:
            others = [self.real(each) for each in term.args[1:]]
            below = self._jacobian(others)
            return body.each(
                lambda part: algebra.divide(self._jacobian([part, *others[1:]]), below)
            )
        variable = self._variable(term.args[1])
        # For a coordinate that itself moves, the rest of the motion is held.
        if variable.variables and term.data != EXPLICIT:
            body = body.each(lambda part: self.definitions.spelled_out(part, variable))
        inside = [algebra.atoms[index] for part in body.parts for index in algebra.inputs(part)]
        held = {other for atom in inside if variable in atom.variables for other in atom.variables}
        if variable.variables:
            held |= {atom for atom in inside if not depends_on(atom, variable)}
        return body.each(Derivation(algebra, variable, [variable, *held]))

    def _jacobian(self, quantities: list[Quotient]) -> Quotient:
        state = list(map(self._variable, self.scope.state))
        if len(state) != len(quantities) or len(state) > 4:
            raise unsupported("partial derivatives that hold different numbers of variables")
        rows = [
            [Derivation(self.algebra, x, state)(quantity) for x in state] for quantity in quantities
        ]
        total = self.algebra.zero
        for order in permutations(range(len(state))):
            swaps = sum(a > b for place, a in enumerate(order) for b in order[place:])
            entries = (row[column] for row, column in zip(rows, order, strict=True))
            total += reduce(Quotient.__mul__, entries).scaled((-1) ** swaps)
        return total

    @contextmanager
    def _at_point(self, point: dict[Atom, Quotient]) -> Iterator[None]:
        saved, self.point = self.point, self.point | point
        try:
            yield
        finally:
            self.point = saved

    def _body(self, term: Term) -> Callable[[Quotient], Value]:
        variable = self._variable(term.args[1])

        def at(value: Quotient) -> Value:
            self.algebra.budget.spend()
            with self._at_point({variable: value}):
                return self.value(term.args[0])

        return at

    def _by_component(self, term: Term, operation: Callable[[limits.Body], Quotient]) -> Value:
        body, size = self._body(term), [1]

        def component(position: int) -> limits.Body:
            def at(value: Quotient) -> Quotient:
                parts = body(value).parts
                size[0] = len(parts)
                return parts[position]

            return at

        first = operation(component(0))
        return Value((first, *(operation(component(position)) for position in range(1, size[0]))))

    def _call(self, term: Term) -> Value:
        head, arguments = term.args[0], term.args[1:]
        variables = self.scope.variables.get(function_of(head), ())
        if len(variables) != len(arguments):
            raise unsupported(f"{function_of(head).data} with {len(arguments)} argument(s)")
        pairs = zip(variables, arguments, strict=True)
        with self._at_point({self.atom(v): self.real(a) for v, a in pairs if v != a}):
            return self.value(head)

    def _at(self, term: Term) -> Value:
        return self._body(term)(self.real(term.args[2]))

    def _end(self, term: Term) -> limits.End:
        if term in (INFINITY, MINUS_INFINITY):
            return 1 if term == INFINITY else -1
        return self._with_fixed_values(self.real(term))

    def _limit_along(self, term: Term, ways: list[limits.Tendency]) -> Value:
        is_free = self.definitions.is_unconstrained
        return self._by_component(
            term, lambda body: limits.limit(self.algebra, body, ways, is_free)
        )

    def _ways(self, term: Term) -> list[limits.Tendency]:
        end = self._end(term.args[2])
        sides = [1] if isinstance(end, int) else {"+": [1], "-": [-1]}.get(term.data[-1:], [1, -1])
        return [limits.Tendency(end, side, term.args[1] in self.scope.integers) for side in sides]

    def _limit(self, term: Term) -> Value:
        return self._limit_along(term, self._ways(term))

    def _excess(self, term: Term) -> Value:
        """As many parts as there are coefficients: it is only ever equated to zero."""
        found, is_free = list[Quotient](), self.definitions.is_unconstrained

        def gather(body: limits.Body) -> Quotient:
            ways, vanishes = self._ways(term), term.data[0] == "o"
            found.extend(remainders.excess(self.algebra, body, ways, is_free, vanishes))
            return self.algebra.zero

        self._by_component(term, gather)
        return Value(tuple(found) or (self.algebra.zero,))

    def _bracket(self, term: Term) -> Value:
        def at(end: limits.End) -> Value:
            if isinstance(end, int):
                return self._limit_along(term, [limits.Tendency(end)])
            return self._body(term)(end)

        return at(self._end(term.args[3])) + -at(self._end(term.args[2]))

    def _integral(self, term: Term) -> Value:
        low, high = map(self._end, term.args[2:])
        name = term.args[1].data
        algebra = self.algebra
        value = self._by_component(
            term, lambda body: integrals.integral(algebra, body, low, high, name)
        )
        inside = algebra.reach(index for part in value.parts for index in part.variables)
        algebra.written_integrals += [a for a in inside if a.kind == "integral" and not self.point]
        return value

    def _antiderivative(self, term: Term) -> Value:
        algebra, variable = self.algebra, self._variable(term.args[1])
        if self.point or is_confined(algebra, variable):
            raise unsupported("an indefinite integral at a point")

        def unknown(shape: Quotient) -> Quotient:
            def show() -> Term:
                return make(Op.ANTIDERIVATIVE, algebra.term_of(shape), term.args[1])

            atom = algebra.atom("unknown", (shape,), variable, show)[0]
            atom.inputs |= {variable.index}
            return atom.value

        def linear(body: Quotient) -> Quotient:
            if any(algebra.atoms[index].variables for index in algebra.inputs(body)):
                return unknown(body)
            return algebra.total(
                factor * unknown(shape) for factor, shape in pieces(algebra, body, variable)
            )

        return self.value(term.args[0]).each(linear)

    def _sum(self, term: Term) -> Value:
        low, high = map(self._end, term.args[2:])
        indices = sums.written_range(self.algebra, low, high)
        if indices is not None:
            if term.op == Op.SUM:
                return reduce(
                    Value.__add__, map(self._body(term), indices), scalar(self.algebra.zero)
                )
            return reduce(Value.__mul__, map(self._body(term), indices), scalar(self.algebra.one))
        if term.op == Op.PRODUCT:
            raise unsupported("a product with a symbolic number of factors")
        return self._by_component(term, lambda body: sums.closed_sum(self.algebra, body, low, high))

    _product = _sum
