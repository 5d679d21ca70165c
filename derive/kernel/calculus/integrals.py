"""Definite integrals, by an antiderivative that is shown continuous on the interval."""

from __future__ import annotations

from collections.abc import Callable

from derive.kernel.algebra.polynomial import (
    NONNEGATIVE,
    NONZERO,
    NULL,
    POSITIVE,
    Constraint,
    Logic,
    Quotient,
    all_of,
    any_of,
    degrees,
    factors,
)
from derive.kernel.algebra.ring import Algebra, Atom
from derive.kernel.algebra.signs import follows, strict_sign
from derive.kernel.calculus.antiderivatives import antiderivatives
from derive.kernel.calculus.derivatives import evaluated, rebuilt
from derive.kernel.calculus.limits import End, continuous_value, limit, mentions, state_domain
from derive.kernel.calculus.sympy_bridge import pieces
from derive.kernel.judgement import GiveUp, unsupported
from derive.kernel.reasons import Reason
from derive.terms.operators import Op
from derive.terms.term import Term, make, sym

Body = Callable[[Quotient], Quotient]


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

    def at_ends(self, line: Quotient) -> list[Quotient] | None:
        """Values with the signs that a linear function takes at the two ends."""
        algebra, x = self.algebra, self.x
        moving = [index for index in line.variables if x.index in algebra.atoms[index].inputs]
        if moving != [x.index] or degrees(line.top)[x.index] != 1:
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
    kinks = len(algebra.kinks)
    integrand = _defined_integrand(algebra, body, interval)
    total, unsolved = algebra.zero, algebra.zero
    known = algebra.zero
    with algebra.aside():
        interval.enter()
        for coefficient, shape in pieces(algebra, integrand, interval.x):
            found = (
                f
                for f in antiderivatives(algebra, shape, interval.x)
                if _is_continuous(algebra, f, interval.x)
            )
            primitive = next(found, None)
            if primitive is None:
                unsolved += coefficient * shape
            else:
                known += coefficient * primitive
    del algebra.kinks[kinks:]
    if not known.is_zero:
        total = _at_end(algebra, known, interval, high, -1) - _at_end(
            algebra, known, interval, low, 1
        )
    if not unsolved.is_zero:
        total += _unsolved(algebra, unsolved, interval)
    return state_domain(algebra, total)


def _defined_integrand(algebra: Algebra, body: Body, interval: _Interval) -> Quotient:
    """The integrand; what its being integrable asks of the parameters joins the domain."""
    x = interval.x
    with algebra.aside():
        interval.enter()
        with algebra.aside() as required:
            integrand = algebra.tidy(body(x.value))
    for atom in algebra.reach(integrand.variables):
        if atom.kind == "power" and x.index in atom.inputs and atom.args[1].rational is None:
            raise GiveUp(Reason.INTEGRAND)
    for logic in required:
        if not mentions(algebra, logic, x):
            algebra.assume(logic)
    for logic in required:
        # An isolated zero of a denominator is for the antiderivative's continuity to settle.
        if isinstance(logic, Constraint) and logic.signs != NONZERO and mentions(algebra, logic, x):
            ends = interval.at_ends(algebra.whole(logic.poly))
            for value in ends or ():
                algebra.require(value, logic.signs | NULL)
            with algebra.aside():
                interval.enter()
                if ends is None and not follows(
                    algebra, Constraint(logic.poly, logic.signs | NULL)
                ):
                    raise GiveUp(Reason.INTEGRAND)
    if all(
        x.index not in algebra.atoms[index].inputs or index == x.index
        for index in integrand.variables
    ):
        for factor, _ in factors(integrand.bottom)[1]:
            if x.index in degrees(factor) and (ends := interval.at_ends(algebra.whole(factor))):
                # A simple pole is not integrable, unless a parameter cancels it.
                residue = integrand.top.resultant(factor, x.index)
                slope = factor.derivative(x.index)
                if not slope.is_constant():
                    algebra.needs.append(slope)
                if len(integrand.top) > 1 and x.index in degrees(integrand.top):
                    algebra.needs.append(residue)
                try:
                    algebra.require(ends[0] * ends[1], POSITIVE)
                except GiveUp:
                    raise GiveUp(Reason.DIVERGES) from None
    return integrand


def _is_continuous(algebra: Algebra, function: Quotient, x: Atom) -> bool:
    """On the open interval. A denominator that holds only parameters becomes a condition."""
    needs = []

    def never_zero(poly: object) -> bool:
        for factor, _ in factors(poly)[1]:
            if x.index not in algebra.inputs(algebra.whole(factor)):
                needs.append(factor)
            elif not follows(algebra, Constraint(factor, NONZERO)):
                return False
        return True

    for atom in algebra.reach(function.variables):
        if not all(never_zero(arg.bottom) for arg in atom.args):
            return False
        if atom.kind == "log" and not never_zero(atom.args[0].top):
            return False
        if atom.kind in ("power", "factorial") and x.index in atom.inputs:
            constant = atom.kind == "power" and atom.args[1].rational
            if not constant or constant < 0:
                return False
        if atom.kind == "asin" or (atom.kind == "root" and atom.data % 2 == 0):
            inside = atom.args[0] if atom.kind == "root" else algebra.one - atom.args[0] ** 2
            if not follows(algebra, inside.has_sign(NONNEGATIVE)):
                return False
    if not never_zero(function.bottom):
        return False
    algebra.needs += needs
    return True


def _at_end(
    algebra: Algebra, primitive: Quotient, interval: _Interval, end: End, inward: int
) -> Quotient:
    x = interval.x
    if not isinstance(end, int):
        if any(
            atom.kind == "power" and x.index in atom.inputs
            for atom in algebra.reach(primitive.variables)
        ):
            return evaluated(algebra, primitive, {x: end})  # a large natural power, so continuous
        if (value := continuous_value(algebra, primitive, x, end)) is not None:
            return value
    if not interval.direction:
        raise unsupported("an improper integral whose ends are in unknown order")
    return limit(
        algebra,
        lambda point: evaluated(algebra, primitive, {x: point}),
        end,
        inward * interval.direction,
    )


def _unsolved(algebra: Algebra, body: Quotient, interval: _Interval) -> Quotient:
    """Integrals left as they are. Equal ones share an atom, whatever their variable is called."""
    low, high = interval.low, interval.high
    if isinstance(low, int) or isinstance(high, int):
        raise unsupported("an improper integral with no known antiderivative")
    if any(atom.kind in ("integral", "unknown") for atom in algebra.reach(body.variables)):
        raise unsupported("nested integrals with no known antiderivative")
    x = algebra.atom("symbol", (), "integration variable", lambda: sym(interval.name))[0]
    with algebra.aside():
        body = algebra.tidy(evaluated(algebra, body, {interval.x: x.value}))
    return algebra.total(
        coefficient * _integral_atom(algebra, shape, x, low, high)
        for coefficient, shape in pieces(algebra, body, x)
    )


def _integral_atom(
    algebra: Algebra, body: Quotient, x: Atom, low: Quotient, high: Quotient
) -> Quotient:
    if (len(low.key), low.key) > (len(high.key), high.key):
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
