"""Signs and inequalities, by z3. Transcendental atoms enter only through true axioms."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cache
from itertools import combinations
from typing import Any

from flint import arb, fmpq

from derive.kernel.algebra.balls import Point, Undefined
from derive.kernel.algebra.polynomial import (
    ANY_SIGN,
    NEGATIVE,
    NONNEGATIVE,
    NONPOSITIVE,
    NONZERO,
    NULL,
    POSITIVE,
    Constraint,
    Logic,
    Poly,
    Quotient,
    Rational,
    all_of,
    any_of,
    constraints_in,
    degrees,
    implies,
    negation,
    sparse_terms,
)
from derive.kernel.algebra.ring import Algebra, Atom
from derive.kernel.budget import SOLVER_RLIMIT
from derive.kernel.judgement import Method

_OPERATORS = {NULL: "=", POSITIVE: ">", NEGATIVE: "<", NONNEGATIVE: ">=", NONPOSITIVE: "<="}
LARGEST_DEGREE = 60


def follows(algebra: Algebra, goal: Logic, extra: Sequence[Logic] = ()) -> bool:
    """Whether the goal certainly follows from what is known."""
    if isinstance(goal, Constraint):
        if not algebra.signs(goal.poly) & ~goal.signs:
            return True
        if not algebra.inputs(algebra.whole(goal.poly)):
            try:
                truth = Point(algebra).truth(goal)
            except Undefined:
                truth = None
            if truth is not None:
                return truth
    known = _connected(algebra, goal, [*algebra.known.hypotheses, *extra])
    if isinstance(goal, Constraint) and _plainly_fails(algebra, goal, known):
        return False
    if satisfy(algebra, [*known, negation(goal)]) is False:
        algebra.trusted.add(Method.Z3)
        return True
    return False


def _plainly_fails(algebra: Algebra, goal: Constraint, known: list[Logic]) -> bool:
    """Linear in an atom that nothing else mentions, the goal takes every sign: no need to ask z3."""
    bound = set[int]().union(*map(_variables, known))
    bound = {atom.index for atom in algebra.reach(bound)}.union(
        *(algebra.atoms[i].inputs for i in degrees(goal.poly) if not algebra.atoms[i].is_free)
    )
    used = degrees(goal.poly).items()
    return any(
        degree == 1
        and index not in bound
        and algebra.atoms[index].is_free
        and goal.poly.derivative(index).is_constant()
        for index, degree in used
    )


def strict_sign(algebra: Algebra, value: Quotient) -> int:
    """1 or -1 if the value is certainly positive or negative, else 0."""
    sides = {1: value.has_sign(POSITIVE), -1: value.has_sign(NEGATIVE)}
    plain = (sign for sign, side in sides.items() if not algebra.signs(side.poly) & ~side.signs)
    found = next(plain, 0) or next((sign for sign in sides if follows(algebra, sides[sign])), 0)
    if found:
        algebra.relied_on.append(sides[found])
    return found


def suppose(algebra: Algebra, value: Quotient, signs: int) -> bool:
    """Assume that the value has one of these signs. False if it is a constant that has none."""
    constraint = value.has_sign(signs)
    if not algebra.inputs(value):
        return not follows(algebra, negation(constraint))
    algebra.assume(constraint)
    return True


def _variables(logic: Logic) -> set[int]:
    return {index for constraint in constraints_in(logic) for index in degrees(constraint.poly)}


def _connected(algebra: Algebra, goal: Logic, hypotheses: list[Logic]) -> list[Logic]:
    """The hypotheses that share atoms with the goal, directly or through one another."""

    def touched(logic: Logic) -> set[int]:
        return {atom.index for atom in algebra.reach(_variables(logic))}

    seen, waiting = touched(goal), [(touched(logic), logic) for logic in hypotheses]
    chosen = [logic for atoms, logic in waiting if not atoms]
    while linked := [entry for entry in waiting if entry[0] & seen]:
        waiting = [entry for entry in waiting if not entry[0] & seen]
        for atoms, logic in linked:
            seen |= atoms
            chosen.append(logic)
    return chosen


def satisfy(algebra: Algebra, formulas: Sequence[Logic]) -> dict[int, Rational] | bool | None:
    """False if the formulas cannot hold together; else a hint of where they do, or None."""
    algebra.budget.spend_solver_call()
    with algebra.budget.paused():
        import z3

    used = set[int]().union(*map(_variables, formulas))
    atoms = algebra.reach(used)
    reached = {atom.index for atom in atoms}
    links = [poly for _, poly in algebra.links if reached & set(degrees(poly))]
    atoms = algebra.reach(used.union(*map(degrees, links)))
    basic = [*formulas, *(Constraint(poly, NULL) for poly in links), *_ranges(algebra, atoms)]
    finer = list(_shapes(algebra, atoms))
    answer: dict[int, Rational] | bool | None = None
    for system in (basic, basic + finer) if finer else (basic,):
        if any(c.poly.total_degree() > LARGEST_DEGREE for f in system for c in constraints_in(f)):
            return None
        variables = sorted(set[int]().union(*map(_variables, system)))
        script = "".join(f"(declare-const x{index} Real)" for index in variables)
        script += "".join(f"(assert {_formula(logic)})" for logic in system)
        outcome = _run(z3, algebra, script)
        if outcome is False:
            return False
        answer = outcome if outcome is not None else answer
    return answer


@cache
def _tactic(z3: Any, shuffle: bool) -> Any:
    context = z3.Context()  # the default one may be in use by the program that calls us
    search = z3.Tactic("nlsat", context)
    if shuffle:
        search = z3.With(search, shuffle_vars=True, seed=1, reorder=False, ctx=context)
    return z3.Then("simplify", "propagate-values", "tseitin-cnf", search, ctx=context)


def _run(z3: Any, algebra: Algebra, script: str) -> dict[int, Rational] | bool | None:
    for shuffle in (False, True)[
        : 1 + (algebra.budget.effort > 0.5)
    ]:  # the order of the variables decides whether nlsat is quick
        algebra.budget.check_clock()
        solver = _tactic(z3, shuffle).solver()
        solver.set("rlimit", int(SOLVER_RLIMIT * algebra.budget.effort**2))
        solver.set("timeout", max(1, int(min(algebra.budget.seconds_left, 0.5) * 1000)))
        solver.set("ctrl_c", False)  # or z3 swallows it, and answers “unknown”
        solver.from_string(script)
        try:
            outcome = solver.check()
        except z3.Z3Exception:
            return None
        if outcome == z3.unsat:
            return False
        if outcome == z3.sat:
            model, hints = solver.model(), {}
            for name in model.decls():
                value = model[name]
                if name.name().startswith("x"):
                    value = value.approx(12) if z3.is_algebraic_value(value) else value
                    hints[int(name.name()[1:])] = fmpq(
                        value.numerator_as_long(), value.denominator_as_long()
                    )
            return hints
    return None


def _formula(logic: Logic) -> str:
    if isinstance(logic, Constraint):
        if logic.signs in (0, ANY_SIGN):
            return "true" if logic.signs else "false"
        if logic.signs == NONZERO:
            return f"(not (= {_polynomial(logic.poly)} 0.0))"
        return f"({_OPERATORS[logic.signs]} {_polynomial(logic.poly)} 0.0)"
    neutral = "and true" if logic.every else "or false"
    return f"({neutral} {' '.join(map(_formula, logic.parts))})"


def _polynomial(poly: Poly) -> str:
    summands = []
    for coefficient, monomial in sparse_terms(poly):
        number = f"(/ {abs(coefficient.p)}.0 {coefficient.q}.0)"
        powers = "".join(f" x{index}" * exponent for index, exponent in monomial)
        summands.append(f"(* {f'(- {number})' if coefficient < 0 else number} 1.0{powers})")
    return f"(+ 0.0 0.0 {' '.join(summands)})"


def _enclosure(algebra: Algebra, atom: Atom) -> Iterator[Logic]:
    try:
        ball = arb(Point(algebra).of_atom(atom.index))
    except Undefined:
        return
    if abs(ball) < 10**60:
        scale = 2**64 if abs(ball) > 1e-9 else 2**256
        middle = fmpq((ball * scale).mid().floor().unique_fmpz(), scale)
        margin = fmpq((ball.rad() * scale).upper().ceil().unique_fmpz() + 2, scale)
        yield Constraint(atom.poly - middle + margin, POSITIVE)
        yield Constraint(atom.poly - middle - margin, NEGATIVE)


def _ranges(algebra: Algebra, atoms: list[Atom]) -> Iterator[Logic]:
    """Defining relations and ranges: cheap, and enough for most steps."""
    has_pi = False
    for atom in atoms:
        if atom.index in algebra.relations:
            yield Constraint(algebra.relations[atom.index], NULL)
        signs = algebra.memo.get(("sign", atom.index), ANY_SIGN)
        if signs != ANY_SIGN:
            yield Constraint(atom.poly, signs)
        if not atom.inputs and atom.kind not in ("root", "abs"):
            yield from _enclosure(algebra, atom)
        has_pi |= atom.kind == "pi"
        if atom.kind == "power":
            yield implies(atom.args[0].has_sign(POSITIVE), Constraint(atom.poly, POSITIVE))
    if not has_pi and any(atom.kind in ("sin", "asin", "atan") for atom in atoms):
        yield from _enclosure(algebra, algebra.pi)


def _same_sign(left: Quotient, right: Quotient) -> Logic:
    return any_of(
        *(all_of(left.has_sign(sign), right.has_sign(sign)) for sign in (POSITIVE, NULL, NEGATIVE))
    )


def _shapes(algebra: Algebra, atoms: list[Atom]) -> Iterator[Logic]:
    """Tangents, monotony and quadrants."""
    one = algebra.one
    for atom in atoms:
        if not atom.inputs or not atom.args:
            continue
        y, x = atom.value, atom.args[0]
        if atom.kind == "exp":
            yield _same_sign(x, y - one)
            yield any_of(x.has_sign(NULL), (y - one - x).has_sign(POSITIVE))
            yield (y * (one - x) - one).has_sign(NONPOSITIVE)
            yield implies(
                x.has_sign(NONNEGATIVE),
                (y - one - x - (x * x).scaled(fmpq(1, 2))).has_sign(NONNEGATIVE),
            )
        elif atom.kind == "log":
            yield _same_sign(y, x * x - one)
            tangent = any_of((x - one).has_sign(NULL), (x - one - y).has_sign(POSITIVE))
            yield implies(
                x.has_sign(POSITIVE), all_of(tangent, (x * y - x + one).has_sign(NONNEGATIVE))
            )
        elif atom.kind == "sin":
            yield from _quadrants(algebra, x, y, algebra.atoms[atom.index - 1].value)
        elif atom.kind in ("asin", "atan"):
            half_pi = algebra.pi.value.scaled(fmpq(1, 2))
            inside = NONNEGATIVE if atom.kind == "asin" else POSITIVE
            yield all_of((half_pi - y).has_sign(inside), (half_pi + y).has_sign(inside))
            yield _same_sign(x, y)
            yield _same_sign(x, y - x if atom.kind == "asin" else x - y)
            if atom.kind == "asin":
                yield all_of(_same_sign(one - x, half_pi - y), _same_sign(one + x, half_pi + y))
    for first, second in combinations(atoms, 2):
        if first.kind == second.kind in ("exp", "log", "asin", "atan"):
            a, b = first.args[0], second.args[0]
            if first.inputs or second.inputs:
                gap = a * a - b * b if first.kind == "log" else a - b
                yield _same_sign(gap, first.value - second.value)
        elif first.kind == second.kind == "cos":
            a, b, pi = first.args[0], second.args[0], algebra.pi.value
            upper = all_of(*(v.has_sign(NONNEGATIVE) for v in (a, b, pi - a, pi - b)))
            yield implies(upper, _same_sign(a - b, second.value - first.value))


def _quadrants(algebra: Algebra, x: Quotient, sine: Quotient, cosine: Quotient) -> Iterator[Logic]:
    pi, half = algebra.pi.value, fmpq(1, 2)
    yield _same_sign(x, x - sine)
    yield _same_sign(x, x + sine)
    yield (cosine - algebra.one + (x * x).scaled(half)).has_sign(NONNEGATIVE)
    for quarter in range(-2, 5):
        start = x - pi.scaled(fmpq(quarter, 2))
        s, c = ((0, 1), (1, 0), (0, -1), (-1, 0))[quarter % 4]
        exact = (
            (sine - algebra.constant(s)).has_sign(NULL),
            (cosine - algebra.constant(c)).has_sign(NULL),
        )
        yield implies(start.has_sign(NULL), all_of(*exact))
        if quarter < 4:
            within = all_of(start.has_sign(POSITIVE), (start - pi.scaled(half)).has_sign(NEGATIVE))
            upper = sine.has_sign(POSITIVE if quarter % 4 < 2 else NEGATIVE)
            right = cosine.has_sign(POSITIVE if quarter % 4 in (0, 3) else NEGATIVE)
            yield implies(within, all_of(upper, right))
