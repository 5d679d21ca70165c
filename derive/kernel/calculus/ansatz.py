"""Antiderivatives by undetermined coefficients over the shapes that the integrand suggests."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import combinations, product

from flint import fmpq

from derive.kernel.algebra import functions
from derive.kernel.algebra.polynomial import Poly, Quotient, coefficients, degrees, factors
from derive.kernel.algebra.ring import Algebra, Atom
from derive.kernel.algebra.signs import strict_sign
from derive.kernel.calculus.derivatives import Derivation
from derive.kernel.calculus.sympy_bridge import split_by

MOST_SHAPES = 90


def by_undetermined_coefficients(algebra: Algebra, body: Quotient, x: Atom) -> Iterator[Quotient]:
    moving = [atom for atom in algebra.reach(body.variables) if x.index in atom.inputs]
    if any(atom.is_free and atom is not x for atom in moving):
        return
    below = [
        (f, n) for f, n in factors(body.bottom)[1] if x.index in algebra.inputs(algebra.whole(f))
    ]
    bottom = algebra.one
    for factor, count in below:
        lone = algebra.lone_atom(algebra.whole(factor))
        keeps = lone is not None and lone.kind in ("exp", "root")  # their derivatives add no power
        bottom *= algebra.whole(factor) ** (count - (not keeps))
    shapes = [monomial / bottom for monomial in _monomials(algebra, body, moving, x)]
    shapes += _new_functions(algebra, [factor for factor, _ in below], moving, x)
    if len(shapes) <= MOST_SHAPES:
        differentiate = Derivation(algebra, x)
        weights = _combination(algebra, [differentiate(shape) for shape in shapes], body, x)
        if weights is not None:
            yield algebra.total(weight * shapes[position] for position, weight in weights.items())


def _monomials(algebra: Algebra, body: Quotient, moving: list[Atom], x: Atom) -> Iterator[Quotient]:
    above, below = degrees(body.top), degrees(body.bottom)
    ranges = []
    for atom in moving:
        degree, under = above.get(atom.index, 0), below.get(atom.index, 0)
        if atom.kind == "exp":
            powers = range(
                degree if not under or len(body.bottom) == 1 else 0,
                max(degree, under * (len(body.bottom) > 1)) + 1,
            )
        elif atom.kind in ("sin", "root", "abs"):
            powers = range(atom.data or 2)
        elif atom.kind == "cos":
            powers = range(
                max(degree + above.get(atom.index + 1, 0), under + below.get(atom.index + 1, 0)) + 1
            )
        else:
            powers = range(
                max(degree, under if atom is x else 0)
                + 2
                + (atom is x and any(a.kind == "root" for a in moving))
            )
        ranges.append([atom.value**power for power in powers])
    for count, parts in enumerate(product(*ranges)):
        if count > MOST_SHAPES:
            return
        monomial = algebra.one
        for part in parts:
            monomial *= part
        yield monomial


def _new_functions(
    algebra: Algebra, below: list[Poly], moving: list[Atom], x: Atom
) -> Iterator[Quotient]:
    """The logarithms and inverse angles that denominators, roots and bells bring."""

    def quadratic(value: Quotient) -> list[Quotient] | None:
        parts = [
            algebra.whole(part) / algebra.whole(value.bottom)
            for part in coefficients(value.top, x.index)
        ]
        return (
            parts
            if len(parts) == 3 and all(x.index not in algebra.inputs(p) for p in parts)
            else None
        )

    roots = [atom for atom in moving if atom.kind == "root" and atom.data == 2]
    inner = [atom.args[0] for atom in moving if atom.kind == "log"]
    inner += [algebra.one + atom.args[0] ** 2 for atom in moving if atom.kind == "atan"]
    for value in [*map(algebra.whole, below), *inner]:
        yield functions.log_of_size(algebra, value)
        if parts := quadratic(value):
            c, b, a = parts
            gap = (a * c).scaled(4) - b * b
            if sign := strict_sign(algebra, gap):
                width, slope = (
                    functions.root(algebra, gap.scaled(sign), 2),
                    (a * x.value).scaled(2) + b,
                )
                if sign > 0:
                    yield functions.odd_function(algebra, "atan", slope / width)
                else:
                    yield functions.log_of_size(algebra, (slope - width) / (slope + width))
    for atom in moving:
        if atom.kind == "asin":
            yield functions.root(algebra, algebra.one - atom.args[0] ** 2, 2)
        elif atom.kind == "sin" and below:
            for part in (atom.value, algebra.atoms[atom.index - 1].value):
                yield functions.log_of_size(algebra, (algebra.one + part) / (algebra.one - part))
    surds = [(atom.value, atom.args[0]) for atom in roots]
    surds += [(u * v, p * q) for (u, p), (v, q) in combinations(surds, 2)]
    for surd, radicand in surds:
        if parts := quadratic(radicand):
            c, b, a = parts
            sign, slope = strict_sign(algebra, a), (a * x.value).scaled(2) + b
            if sign > 0:
                yield functions.log_of_size(
                    algebra, slope + (functions.root(algebra, a, 2) * surd).scaled(2)
                )
            elif sign < 0:
                yield functions.odd_function(
                    algebra, "asin", slope / functions.root(algebra, b * b - (a * c).scaled(4), 2)
                )
    bells = [atom for atom in moving if atom.kind == "exp" and quadratic(atom.args[0])]
    if len(bells) == 1:
        rate = bells[0].args[0] / x.value**2
        power = max((degrees(f).get(bells[0].index, 0) for f in below), default=0)
        if (
            x.index not in algebra.inputs(rate)
            and (sign := strict_sign(algebra, rate))
            and (sign > 0) == bool(power)
        ):
            for multiple in (1, 2):
                yield functions.odd_function(
                    algebra,
                    "erf",
                    functions.root(algebra, rate.scaled(fmpq(sign * multiple)), 2) * x.value,
                )


def _combination(
    algebra: Algebra, columns: list[Quotient], target: Quotient, x: Atom
) -> dict[int, Quotient] | None:
    """Weights free of x with Σ weight × column = target, by Gauss-Jordan elimination."""
    columns = [*columns, target]
    common = algebra.one.top
    for column in columns:
        common = common * (column.bottom / common.gcd(column.bottom))
    rows: dict[str, dict[int, Quotient]] = {}
    for position, column in enumerate(columns):
        for coefficient, shape in split_by(
            algebra, algebra.tidy_poly(column.top * (common / column.bottom)), x
        ):
            rows.setdefault(shape.key, {})[position] = coefficient
    last, waiting = len(columns) - 1, list(rows.values())
    solved: dict[int, dict[int, Quotient]] = {}
    while waiting:
        algebra.budget.check_clock()
        row = waiting.pop(min(range(len(waiting)), key=lambda position: len(waiting[position])))
        if not row:
            continue
        if (pivot := min(row)) == last:
            return None
        row = {position: algebra.tidy(entry / row[pivot]) for position, entry in row.items()}
        for other in (*waiting, *solved.values()):
            if weight := other.get(pivot):
                for position, entry in row.items():
                    other[position] = algebra.tidy(
                        other.get(position, algebra.zero) - weight * entry
                    )
                    if other[position].is_zero:
                        del other[position]
        solved[pivot] = row
    return {pivot: row[last] for pivot, row in solved.items() if last in row}
