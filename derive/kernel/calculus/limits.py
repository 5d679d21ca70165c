"""Limits: by continuity and L'Hôpital's rule, then by SymPy."""

from __future__ import annotations

from collections.abc import Callable

from derive.kernel.algebra.functions import exponential
from derive.kernel.algebra.polynomial import (
    NONNEGATIVE,
    NONZERO,
    NULL,
    POSITIVE,
    Constraint,
    Logic,
    Quotient,
    coefficients,
    constraints_in,
    degrees,
)
from derive.kernel.algebra.ring import Algebra, Atom
from derive.kernel.algebra.signs import strict_sign, suppose
from derive.kernel.calculus.derivatives import (
    Derivation,
    evaluated,
    evaluated_if_defined,
    substituted,
)
from derive.kernel.calculus.sympy_bridge import Expr, Translation, pieces, split_by
from derive.kernel.judgement import GiveUp, Method, unsupported
from derive.kernel.reasons import Reason

End = Quotient | int  # a point, or ±1 for ±∞


class Diverges(GiveUp):
    def __init__(self, sign: int) -> None:
        super().__init__(Reason.DIVERGES)
        self.sign = sign  # 0 when unknown


class OutsideDomain(GiveUp):
    def __init__(self) -> None:
        super().__init__(Reason.UNDEFINED)


def mentions(algebra: Algebra, logic: Logic, variable: Atom) -> bool:
    return any(
        variable.index in algebra.inputs(algebra.whole(c.poly)) for c in constraints_in(logic)
    )


def state_domain(algebra: Algebra, value: Quotient) -> Quotient:
    """The roots and arcsines in a computed value exist wherever it does."""
    for atom in algebra.reach(value.variables):
        if atom.kind == "root" and atom.data % 2 == 0:
            algebra.require(atom.args[0], NONNEGATIVE)
        elif atom.kind == "asin":
            algebra.require(algebra.one - atom.args[0] * atom.args[0], NONNEGATIVE)
    return value


def limit(algebra: Algebra, body: Callable[[Quotient], Quotient], end: End, side: int) -> Quotient:
    """The limit of body(x) as x tends to the end; from above if side is 1, from below if -1."""
    step = algebra.bound_variable("h")
    kinks = len(algebra.kinks)
    with algebra.aside() as required:
        algebra.assume(Constraint(step.poly, POSITIVE))
        near = (
            algebra.constant(end) / step.value
            if isinstance(end, int)
            else end + step.value.scaled(side)
        )
        outer, algebra.infinitesimal = algebra.infinitesimal, step
        try:
            with algebra.domain() as domain:
                value = algebra.tidy(body(near))
        finally:
            algebra.infinitesimal = outer
        for logic in domain.required:
            if isinstance(logic, Constraint) and logic.signs != NONZERO:
                _require_nearby(algebra, logic, step)
        result = _by_continuity(algebra, value, step) or _by_sympy(algebra, value, step)
    del algebra.kinks[kinks:]
    for logic in required:
        if not mentions(algebra, logic, step):
            algebra.assume(logic)
    return state_domain(algebra, result)


def _require_nearby(algebra: Algebra, constraint: Constraint, step: Atom) -> None:
    """What must hold for every small step holds, weakly, of its leading term."""
    poly, signs = constraint
    if not mentions(algebra, constraint, step):
        return
    lead: Quotient | None
    if all(step.index not in algebra.atoms[i].inputs - {i} for i in degrees(poly)):
        lead = algebra.whole(next(p for p in coefficients(poly, step.index) if not p.is_zero()))
    else:
        with algebra.aside():
            lead = evaluated_if_defined(algebra, algebra.whole(poly), {step: algebra.zero})
    if lead is not None and not suppose(algebra, lead, signs | NULL):
        raise OutsideDomain


def continuous_value(
    algebra: Algebra, value: Quotient, variable: Atom, point: Quotient
) -> Quotient | None:
    """The value at a point, if each of its atoms is continuous there; what that takes is noted."""
    moving = [atom for atom in algebra.reach(value.variables) if variable.index in atom.inputs]
    if any(atom.kind in ("power", "factorial", "unknown", "integral") for atom in moving):
        return None
    try:
        with algebra.aside() as required:
            result = algebra.tidy(evaluated(algebra, value, {variable: point}))
            logs = [
                evaluated(algebra, a.args[0], {variable: point}) for a in moving if a.kind == "log"
            ]
    except GiveUp as failure:
        if failure.reason != Reason.UNDEFINED:
            raise
        return None
    algebra.needs += [
        c.poly for logic in required for c in constraints_in(logic) if not c.signs & NULL
    ]
    algebra.needs += [argument.top for argument in logs]
    return result


def _by_continuity(algebra: Algebra, value: Quotient, step: Atom) -> Quotient | None:
    differentiate = Derivation(algebra, step)
    needs = len(algebra.needs)
    for _ in range(9):
        top, bottom = algebra.whole(value.top), algebra.whole(value.bottom)
        above = continuous_value(algebra, top, step, algebra.zero)
        below = continuous_value(algebra, bottom, step, algebra.zero)
        if above is None or below is None:
            if (found := _through_exponents(algebra, value, step)) is not None:
                return found
            break
        if not below.is_zero:
            algebra.needs.append(below.top)
            return above / below
        if not above.is_zero:
            sign = strict_sign(algebra, above)
            if not sign:
                raise unsupported("a limit whose nature depends on a parameter")
            if side := strict_sign(algebra, bottom):
                raise Diverges(sign * side)
            break
        value = algebra.tidy(differentiate(top) / differentiate(bottom))
    del algebra.needs[needs:]
    return None


def _through_exponents(algebra: Algebra, value: Quotient, step: Atom) -> Quotient | None:
    """A function of exponentials alone, such as (1 + xh)^(1/h), from the limits of their exponents."""
    ends: dict[Atom, Quotient] = {}
    for atom in map(algebra.atoms.__getitem__, value.variables):
        if step.index in atom.inputs:
            try:
                exponent = (
                    _by_continuity(algebra, atom.args[0], step) if atom.kind == "exp" else None
                )
            except GiveUp:
                exponent = None
            if exponent is None:
                return None
            ends[atom] = exponential(algebra, exponent)
    bottom = substituted(algebra, algebra.whole(value.bottom), ends.get)
    if bottom.is_zero:
        return None
    algebra.needs.append(bottom.top)
    return substituted(algebra, algebra.whole(value.top), ends.get) / bottom


def _by_sympy(algebra: Algebra, value: Quotient, step: Atom) -> Quotient:
    algebra.needs += [coefficient.top for coefficient, _ in split_by(algebra, value.bottom, step)]
    parts = pieces(algebra, value, step)
    try:
        return algebra.total(factor * _ask(algebra, shape, step) for factor, shape in parts)
    except Diverges:
        # Diverging terms may cancel; if they do not, their coefficients must not vanish.
        if not all(strict_sign(algebra, factor) for factor, _ in parts):
            raise unsupported("a limit whose nature depends on a parameter") from None
        try:
            return _ask(algebra, value, step)
        except Diverges:
            if len(parts) > 1 and any(algebra.inputs(factor) for factor, _ in parts):
                raise unsupported("a limit whose nature depends on a parameter") from None
            raise


def _ask(algebra: Algebra, value: Quotient, step: Atom) -> Quotient:
    translation = Translation(algebra, step, positive=True)
    sympy, x = translation.sympy, translation.x
    expr = translation.with_plain_rates(translation.of(value))
    bounded = {part: sympy.Dummy() for part in expr.atoms(sympy.sin, sympy.cos)}
    if expr.xreplace(bounded).free_symbols & translation.signless:
        raise unsupported("a limit that depends on the sign of a parameter")
    wild = {part: name for part, name in bounded.items() if not part.args[0].is_polynomial(x)}
    if wild and not expr.xreplace(wild).is_polynomial(*wild.values()):
        raise unsupported("this limit")  # SymPy misses the poles of what oscillates
    for total in sympy.ordered(expr.atoms(sympy.Add)):
        _rule_out_cancelling(translation, total)
    answer = translation.ask(lambda: sympy.limit(expr.xreplace({x: 1 / x}), x, sympy.oo))
    if answer is None:
        raise unsupported("this limit")
    algebra.trusted.add(Method.SYMPY_LIMIT)
    if answer in (sympy.oo, -sympy.oo):
        raise Diverges(1 if answer > 0 else -1)
    return translation.back(answer)


def _rule_out_cancelling(translation: Translation, total: Expr) -> None:
    """SymPy answers for most values of a parameter, not for the one where two terms cancel."""
    x, weights = translation.x, dict[Expr, Expr]()
    for term in total.args:
        weight, shape = term.as_independent(x, as_Add=False)
        weights[shape] = weights.get(shape, 0) + weight
    translation.algebra.needs += [translation.back(w).top for w in weights.values() if w.is_Add]
    moving = [weight * shape for shape, weight in weights.items() if shape.has(x)]
    alike = all(t.is_nonnegative for t in moving) or all(t.is_nonpositive for t in moving)
    if len(moving) > 1 and not alike and any(term.free_symbols - {x} for term in moving):
        raise unsupported("a limit whose nature depends on a parameter")
