"""Definite integrals, by an antiderivative that is shown continuous on the interval."""

from __future__ import annotations

from derive.kernel.algebra.polynomial import (
    NONZERO,
    NULL,
    POSITIVE,
    Constraint,
    Logic,
    Poly,
    Quotient,
    all_of,
    any_of,
    coefficients,
    degrees,
)
from derive.kernel.algebra.ring import Algebra, Atom
from derive.kernel.algebra.signs import follows, strict_sign
from derive.kernel.calculus.antiderivatives import antiderivatives
from derive.kernel.calculus.derivatives import (
    evaluated,
    evaluated_aside,
    evaluated_if_defined,
    rebuilt,
)
from derive.kernel.calculus.limits import Body, End, Tendency, limit_of_formula
from derive.kernel.calculus.pieces import (
    distinct_factors,
    is_rational_in,
    moves,
    moving_atoms,
    pieces,
)
from derive.kernel.calculus.regularity import (
    assume_of_parameters,
    demands_of,
    divisors_of,
    needs_to_be_defined,
    state_domain,
)
from derive.kernel.judgement import GiveUp, unsupported
from derive.kernel.reasons import Reason
from derive.terms.operators import Op
from derive.terms.term import Term, make, sym


class _Interval:
    def __init__(self, algebra: Algebra, low: End, high: End, name: str) -> None:
        self.algebra, self.low, self.high, self.name = algebra, low, high, name
        self.x = algebra.bound_variable(name)
        if isinstance(high, int):
            self.direction = high
        else:
            self.direction = -low if isinstance(low, int) else strict_sign(algebra, high - low)

    def enter(self) -> None:
        """Suppose that x is strictly between the ends."""
        algebra, x = self.algebra, self.x.value

        def between(direction: int) -> list[Logic]:
            ends = ((self.low, direction), (self.high, -direction))
            return [
                (x - end).scaled(s).has_sign(POSITIVE)
                for end, s in ends
                if not isinstance(end, int)
            ]

        if self.direction:
            for bound in between(self.direction):
                algebra.assume(bound)
        else:
            algebra.assume(any_of(all_of(*between(1)), all_of(*between(-1))))
        if sign := strict_sign(algebra, x):
            algebra.assume(x.scaled(sign).has_sign(POSITIVE))

    def shows(self, logic: Logic) -> bool:
        """Whether it holds all the way between the ends."""
        with self.algebra.aside():
            self.enter()
            return follows(self.algebra, logic)

    def at_ends(self, line: Quotient) -> list[Quotient] | None:
        """Values with the signs that a linear function takes at the two ends."""
        algebra, x = self.algebra, self.x
        if not is_rational_in(algebra, line, x) or degrees(line.top).get(x.index) != 1:
            return None
        slope = algebra.whole(line.top.derivative(x.index))
        return [
            slope.scaled(end) if isinstance(end, int) else evaluated(algebra, line, {x: end})
            for end in (self.low, self.high)
        ]


def integral(algebra: Algebra, body: Body, low: End, high: End, name: str) -> Quotient:
    if isinstance(low, Quotient) and isinstance(high, Quotient) and low.same(high):
        return algebra.zero
    interval = _Interval(algebra, low, high, name)
    integrand = _defined_integrand(algebra, body, interval)
    primitive, unsolved = _primitive(algebra, integrand, interval)
    total = algebra.zero
    if not primitive.is_zero:
        total += _at_end(algebra, primitive, interval, high, -1)
        total -= _at_end(algebra, primitive, interval, low, 1)
    if not unsolved.is_zero:
        total += _unsolved(algebra, unsolved, interval)
    return state_domain(algebra, total)


def _defined_integrand(algebra: Algebra, body: Body, interval: _Interval) -> Quotient:
    """The integrand; what its being integrable asks of the parameters joins the domain."""
    x = interval.x
    with algebra.aside():
        interval.enter()
        with demands_of(algebra) as demands:
            integrand = algebra.tidy(body(x.value))
    for atom in moving_atoms(algebra, integrand, x):
        if atom.kind == "power" and atom.args[1].rational is None:
            raise GiveUp(Reason.INTEGRAND)
    for logic in assume_of_parameters(algebra, demands.required, x):
        _require_throughout(algebra, logic, interval)
    for poly in demands.needs:
        for factor in distinct_factors(poly):
            _need_almost_everywhere(algebra, factor, interval)
    if is_rational_in(algebra, integrand, x):
        for factor in distinct_factors(integrand.bottom):
            _keep_pole_outside(algebra, integrand, factor, interval)
    return integrand


def _require_throughout(algebra: Algebra, logic: Logic, interval: _Interval) -> None:
    if isinstance(logic, Constraint):
        if logic.signs == NONZERO:  # an isolated zero is for the antiderivative to settle
            return
        logic = Constraint(logic.poly, logic.signs | NULL)
        if ends := interval.at_ends(algebra.whole(logic.poly)):
            for value in ends:
                algebra.require(value, logic.signs)
            return
    if not interval.shows(logic):
        raise GiveUp(Reason.INTEGRAND)


def _need_almost_everywhere(algebra: Algebra, factor: Poly, interval: _Interval) -> None:
    """The integrand's formula fails where the factor is zero: at isolated points, no matter."""
    x, value = interval.x, algebra.whole(factor)
    if is_rational_in(algebra, value, x):
        parts = coefficients(factor, x.index)
        if all(algebra.signs(part) & NULL for part in parts):
            algebra.needs.append(parts[-1])
    elif not interval.shows(Constraint(factor, NONZERO)):
        raise GiveUp(Reason.INTEGRAND)


def _keep_pole_outside(
    algebra: Algebra, integrand: Quotient, factor: Poly, interval: _Interval
) -> None:
    """The zero of a linear denominator is not integrable, unless a parameter cancels it."""
    x, ends = interval.x, interval.at_ends(algebra.whole(factor))
    if ends is None:
        return
    algebra.needs.append(factor.derivative(x.index))
    if len(integrand.top) > 1 and x.index in degrees(integrand.top):
        algebra.needs.append(integrand.top.resultant(factor, x.index))
    try:
        algebra.require(ends[0] * ends[1], POSITIVE)
    except GiveUp:
        raise GiveUp(Reason.DIVERGES) from None


def _primitive(
    algebra: Algebra, integrand: Quotient, interval: _Interval
) -> tuple[Quotient, Quotient]:
    """An antiderivative that is continuous between the ends, and the part that it leaves out."""
    x, primitive, unsolved, needs = interval.x, algebra.zero, algebra.zero, list[Poly]()
    with demands_of(algebra):
        interval.enter()
        for coefficient, shape in pieces(algebra, integrand, x):
            for candidate in antiderivatives(algebra, shape, x):
                if (found := _needs_to_be_continuous(algebra, candidate, x)) is not None:
                    primitive += coefficient * candidate
                    needs += found
                    break
            else:
                unsolved += coefficient * shape
    algebra.needs += needs
    return primitive, unsolved


def _needs_to_be_continuous(algebra: Algebra, function: Quotient, x: Atom) -> list[Poly] | None:
    if not all(map(_is_continuous_where_defined, moving_atoms(algebra, function, x))):
        return None
    return needs_to_be_defined(algebra, function, x)


def _is_continuous_where_defined(atom: Atom) -> bool:
    if atom.kind == "power":  # one that is only too large to expand
        return (atom.args[1].rational or 0) > 0
    return atom.kind != "factorial"


def _at_end(
    algebra: Algebra, primitive: Quotient, interval: _Interval, end: End, inward: int
) -> Quotient:
    x = interval.x
    if not isinstance(end, int) and (value := _by_continuity(algebra, primitive, x, end)):
        return value
    if not interval.direction:
        raise unsupported("an improper integral whose ends are in unknown order")
    found = limit_of_formula(algebra, primitive, x, Tendency(end, inward * interval.direction))
    if isinstance(found, int):
        raise GiveUp(Reason.DIVERGES)
    return found


def _by_continuity(
    algebra: Algebra, primitive: Quotient, x: Atom, end: Quotient
) -> Quotient | None:
    """The value at the end, if it has one; what that asks of the parameters is noted."""
    divisors = [poly for poly in divisors_of(algebra, primitive) if moves(algebra, poly, x)]
    values = []
    with algebra.aside():
        for formula in (*map(algebra.whole, divisors), primitive):
            if (value := evaluated_if_defined(algebra, formula, {x: end})) is None:
                return None
            values.append(value)
    algebra.needs += [value.top for value in values[:-1]]
    return values[-1]


def _unsolved(algebra: Algebra, body: Quotient, interval: _Interval) -> Quotient:
    """Integrals left as they are. Equal ones share an atom, whatever their variable is called."""
    low, high = interval.low, interval.high
    if isinstance(low, int) or isinstance(high, int):
        raise unsupported("an improper integral with no known antiderivative")
    if any(atom.kind in ("integral", "unknown") for atom in algebra.reach(body.variables)):
        raise unsupported("nested integrals with no known antiderivative")
    x = algebra.atom("symbol", (), "integration variable", lambda: sym(interval.name))[0]
    body = algebra.tidy(evaluated_aside(algebra, body, {interval.x: x.value}))
    return algebra.total(
        coefficient * _integral_atom(algebra, shape, x, low, high)
        for coefficient, shape in pieces(algebra, body, x)
    )


def _integral_atom(
    algebra: Algebra, body: Quotient, x: Atom, low: Quotient, high: Quotient
) -> Quotient:
    if (high - low).top.leading_coefficient() < 0:  # one atom serves both directions
        return -_integral_atom(algebra, body, x, high, low)

    def show() -> Term:
        return make(
            Op.INTEGRAL, algebra.term_of(body), x.show(), *map(algebra.term_of, (low, high))
        )

    unknown = any(
        atom.kind == "value" and x.index in atom.inputs for atom in algebra.reach(body.variables)
    )
    atom, _ = algebra.atom("unknown" if unknown else "integral", (body, low, high), x.index, show)
    atom.inputs = frozenset(
        i for i in atom.inputs if x.index not in algebra.atoms[i].inputs or i == atom.index
    )
    if unknown:
        algebra.blind_spot = "an integral of an unknown function"
    return atom.value


def with_arguments(algebra: Algebra, atom: Atom, args: list[Quotient]) -> Quotient:
    """The atom rebuilt on equal arguments, integrals included."""
    if atom.kind != "integral":
        return rebuilt(algebra, atom, args)
    x = algebra.atoms[atom.data]
    return integral(
        algebra, lambda point: evaluated(algebra, args[0], {x: point}), args[1], args[2], "x"
    )
