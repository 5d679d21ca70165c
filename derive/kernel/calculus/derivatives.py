"""Derivatives of atoms by the chain rule, and substitution inside them."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator, Sequence
from contextlib import contextmanager

from flint import fmpq

from derive.kernel.algebra import functions
from derive.kernel.algebra.polynomial import (
    POSITIVE,
    Poly,
    Quotient,
    coefficients,
    degrees,
)
from derive.kernel.algebra.powers import real_power
from derive.kernel.algebra.ring import Algebra, Atom
from derive.kernel.judgement import GiveUp, unsupported
from derive.kernel.reasons import Reason
from derive.meaning.scope import PARAMETER
from derive.terms import term as terms
from derive.terms.operators import Op
from derive.terms.term import Term


def base_of(atom: Atom) -> Atom:
    """The unknown function of which the atom is a derivative."""
    base: Atom = atom.data[0] if atom.kind == "jet" else atom
    return base


def jet(algebra: Algebra, atom: Atom, position: int) -> Atom:
    """The derivative of an unknown function in one of its variables."""
    base = base_of(atom)
    orders = tuple(n + (i == position) for i, n in enumerate(atom.orders))

    def show() -> Term:
        shown = base.show()
        if len(orders) == 1:
            variable = base.variables[0].show()
            if variable == PARAMETER and orders == (1,):
                return terms.make(Op.DIFFERENTIAL, shown)
            return terms.derivative(
                shown, variable, orders[0], "dot" if variable.data == "t" else "prime"
            )
        for variable_atom, order in zip(base.variables, orders, strict=True):
            for _ in range(order):
                shown = terms.make(Op.PARTIAL, shown, variable_atom.show())
        return shown

    result = algebra.atom("jet", (), (base, orders), show)[0]
    result.variables, result.orders = base.variables, orders
    return result


def depends_on(atom: Atom, variable: Atom) -> bool:
    return atom is variable or any(depends_on(parent, variable) for parent in atom.variables)


def is_carried_along(atom: Atom, variables: Collection[Atom]) -> bool:
    """As t and r(t) are by θ(t): they change with it, by no known law."""
    if atom in variables or any(depends_on(atom, each) for each in variables):
        return False
    return any(each.variables and _roots(each) & _roots(atom) for each in variables)


def _roots(atom: Atom) -> set[Atom]:
    return {root for parent in atom.variables for root in _roots(parent)} or {atom}


def varies_with(algebra: Algebra, value: Quotient, variable: Atom) -> bool:
    return any(depends_on(algebra.atoms[index], variable) for index in algebra.inputs(value))


class Derivation:
    """Differentiation in one variable, with some others held."""

    def __init__(self, algebra: Algebra, variable: Atom, held: Sequence[Atom] = ()) -> None:
        self.algebra, self.variable, self.held = algebra, variable, tuple(held)

    def __call__(self, value: Quotient) -> Quotient:
        self.algebra.budget.spend()
        top = self.of_poly(value.top)
        if value.is_polynomial:
            return top
        return (top - value * self.of_poly(value.bottom)) / self.algebra.whole(value.bottom)

    def of_poly(self, poly: Poly) -> Quotient:
        algebra, total = self.algebra, self.algebra.zero
        for index in degrees(poly):
            rate = self.of_atom(algebra.atoms[index])
            if not rate.is_zero:
                total += rate * algebra.whole(poly.derivative(index))
        return total

    def of_atom(self, atom: Atom) -> Quotient:
        algebra = self.algebra
        if atom is self.variable:
            return algebra.one
        if atom in self.held or not atom.inputs:
            return algebra.zero
        if atom.kind in ("symbol", "jet"):
            return self._of_unknown(atom)
        if atom.kind == "value":
            return algebra.total(
                value_at(algebra, jet(algebra, atom.data, position), atom.args) * rate
                for position, rate in enumerate(map(self, atom.args))
                if not rate.is_zero
            )
        if atom.kind in ("integral", "unknown"):
            return self._of_integral(atom)
        if atom.kind == "power":
            return self._of_power(atom)
        rate = self(atom.args[0])
        return rate if rate.is_zero else _slope(algebra, atom) * rate

    def _of_unknown(self, atom: Atom) -> Quotient:
        algebra, variable = self.algebra, self.variable
        if not self.held and atom in variable.variables and len(variable.variables) == 1:
            # The variable is itself a function of this atom: dt/dθ = 1/(dθ/dt).
            return algebra.divide(algebra.one, jet(algebra, variable, 0).value)
        total = algebra.zero
        for position, parent in enumerate(atom.variables):
            rate = self.of_atom(parent)
            if not rate.is_zero:
                total += jet(algebra, atom, position).value * rate
        return total

    def _of_power(self, atom: Atom) -> Quotient:
        base, exponent = atom.args
        if not self(exponent).is_zero:
            raise unsupported("a varying exponent over a base that may be negative")
        rate = self(base)
        if rate.is_zero:
            return rate
        self.algebra.kinks.append(base.top)
        return atom.value * exponent * rate / base

    def _of_integral(self, atom: Atom) -> Quotient:
        algebra = self.algebra
        if len(atom.args) == 1 and atom.data is self.variable:
            return atom.args[0]
        if not varies_with(algebra, atom.value, self.variable):
            return algebra.zero
        if len(atom.args) != 3 or not self(atom.args[0]).is_zero:
            raise unsupported("differentiation under an integral or a sum")
        if isinstance(atom.data, tuple):
            raise unsupported("the derivative of a sum")
        body, low, high = atom.args
        variable = algebra.atoms[atom.data]
        upper, lower = (
            evaluated(algebra, body, {variable: end}) * self(end) for end in (high, low)
        )
        return upper - lower


def _slope(algebra: Algebra, atom: Atom) -> Quotient:
    """The derivative of an elementary function in its argument. Its corners are noted."""
    x, y, one = atom.args[0], atom.value, algebra.one
    if atom.kind in ("root", "abs", "asin"):
        algebra.kinks.append((one - x * x if atom.kind == "asin" else x).top)
    slopes: dict[str, Callable[[], Quotient]] = {
        "exp": lambda: y,
        "log": lambda: one / x,
        "sin": lambda: algebra.atoms[atom.index - 1].value,
        "cos": lambda: -algebra.atoms[atom.index + 1].value,
        "atan": lambda: one / (one + x * x),
        "asin": lambda: one / functions.root(algebra, one - x * x, 2),
        "abs": lambda: y / x,
        "root": lambda: (y ** (1 - atom.data)).scaled(fmpq(1, atom.data)),
        "erf": lambda: (
            functions.exponential(algebra, -(x * x)) / functions.root(algebra, algebra.pi.value, 2)
        ).scaled(2),
    }
    if atom.kind not in slopes:
        raise unsupported("the derivative of a factorial")
    return slopes[atom.kind]()


def value_at(algebra: Algebra, function: Atom, point: Sequence[Quotient]) -> Quotient:
    """An unknown function, or one of its derivatives, at a point."""
    if all(x.same(variable.value) for x, variable in zip(point, function.variables, strict=True)):
        return function.value

    def show() -> Term:
        return terms.make(Op.CALL, function.show(), *map(algebra.term_of, point))

    return algebra.atom("value", tuple(map(algebra.tidy, point)), function, show)[0].value


def rebuilt(algebra: Algebra, atom: Atom, args: Sequence[Quotient]) -> Quotient:
    """The atom's function applied to other arguments."""
    x = args[0]
    if atom.kind == "root":
        if atom.data % 2 == 0 and x.rational is not None and x.rational < 0:
            algebra.require(x, POSITIVE)
        return functions.root(algebra, x, atom.data)
    if atom.kind in ("cos", "sin"):
        return functions.cos_sin(algebra, x)[atom.kind == "sin"]
    if atom.kind in ("asin", "atan", "erf"):
        return functions.odd_function(algebra, atom.kind, x)
    if atom.kind == "value":
        return value_at(algebra, atom.data, args)
    if atom.kind == "power":
        return real_power(algebra, x, args[1])
    plain = {
        "abs": functions.absolute,
        "exp": functions.exponential,
        "log": functions.log_of_size,
        "factorial": functions.factorial,
    }
    if atom.kind not in plain:
        raise unsupported("a substitution inside an integral or a sum")
    return plain[atom.kind](algebra, x)


def substituted(
    algebra: Algebra, value: Quotient, image: Callable[[Atom], Quotient | None]
) -> Quotient:
    """Replace atoms by their images, and rebuild those whose arguments change."""
    done: dict[int, Quotient] = {}

    def of_atom(atom: Atom) -> Quotient:
        if atom.index not in done:
            result = image(atom)
            if result is None:
                args = [of(arg) for arg in atom.args]
                unchanged = all(map(Quotient.same, args, atom.args))
                result = atom.value if unchanged else rebuilt(algebra, atom, args)
            done[atom.index] = result
        return done[atom.index]

    def of_poly(poly: Poly, moved: list[int]) -> Quotient:
        if not moved or poly.is_constant():
            return algebra.whole(poly)
        algebra.budget.spend()
        result = algebra.zero
        for coefficient in reversed(coefficients(poly, moved[0])):
            result = result * done[moved[0]] + of_poly(coefficient, moved[1:])
        return result

    def of(quotient: Quotient) -> Quotient:
        atoms = [algebra.atoms[index] for index in quotient.variables]
        moved = [atom.index for atom in atoms if not of_atom(atom).same(atom.value)]
        if not moved:
            return quotient
        return algebra.divide(
            of_poly(quotient.top, moved), algebra.tidy(of_poly(quotient.bottom, moved))
        )

    return of(value)


def evaluated(algebra: Algebra, value: Quotient, point: dict[Atom, Quotient]) -> Quotient:
    """The value where some variables take other values; unknown functions follow them."""

    def image(atom: Atom) -> Quotient | None:
        if atom in point:
            return point[atom]
        if any(depends_on(atom, variable) for variable in point):
            return value_at(
                algebra, atom, [evaluated(algebra, v.value, point) for v in atom.variables]
            )
        if is_carried_along(atom, point):
            raise unsupported("a function of time, taken at a value of another one")
        return None

    return substituted(algebra, value, image)


def evaluated_aside(algebra: Algebra, value: Quotient, point: dict[Atom, Quotient]) -> Quotient:
    """For a computed formula, whose denominators must not narrow the domain of the claim."""
    with algebra.aside():
        return evaluated(algebra, value, point)


@contextmanager
def unless_undefined() -> Iterator[None]:
    try:
        yield
    except GiveUp as failure:
        if failure.reason != Reason.UNDEFINED:
            raise


def evaluated_if_defined(
    algebra: Algebra, value: Quotient, point: dict[Atom, Quotient]
) -> Quotient | None:
    with unless_undefined():
        return algebra.tidy(evaluated(algebra, value, point))
    return None
