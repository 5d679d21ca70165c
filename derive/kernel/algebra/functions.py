"""Roots, exponentials, logarithms and angles as atoms, in a form that makes identities plain.

Each function takes an argument inside its domain: stating the domain is the caller's job.
"""

from __future__ import annotations

from math import factorial as integer_factorial
from math import gcd, lcm

from flint import fmpq, fmpz

from derive.kernel.algebra.balls import Point, Undefined, signs_of_number
from derive.kernel.algebra.polynomial import (
    NEGATIVE,
    NONNEGATIVE,
    NONZERO,
    NULL,
    POSITIVE,
    Constraint,
    Poly,
    Quotient,
    Rational,
    degrees,
    factors,
    sparse_terms,
)
from derive.kernel.algebra.ring import Algebra, Atom
from derive.kernel.judgement import GiveUp, unsupported
from derive.kernel.reasons import Reason
from derive.terms import term as terms
from derive.terms.operators import Op
from derive.terms.term import Term

LARGEST_MULTIPLE = 24  # sin(nx) is expanded, and x^(1/n) is algebraic, up to this n
Angle = tuple[Quotient, Quotient]  # cosine, sine


def _applied(algebra: Algebra, kind: str, argument: Quotient, name: str = "") -> tuple[Atom, bool]:
    return algebra.atom(
        kind, (argument,), None, lambda: terms.fn(name or kind, algebra.term_of(argument))
    )


def _factored(value: Quotient) -> tuple[Rational, list[tuple[Poly, int]]]:
    lead, parts = factors(value.top)
    return lead, parts + [(factor, -count) for factor, count in factors(value.bottom)[1]]


def _primes(value: Rational) -> list[tuple[int, int]]:
    found = []
    for whole, direction in ((abs(value.p), 1), (value.q, -1)):
        parts = fmpz(whole).factor() if whole < 2**64 else fmpz(whole).factor(trial_limit=200)
        found += [(int(prime), direction * int(count)) for prime, count in parts]
    return found


def _side(algebra: Algebra, factor: Poly) -> int:
    """1 if the factor is plainly never negative, -1 if never positive, else 0."""
    signs = algebra.signs_of_factor(factor)
    if signs & NONZERO == NONZERO and not algebra.inputs(algebra.whole(factor)):
        try:
            signs = signs_of_number(Point(algebra).of_poly(factor))
        except Undefined:
            return 0
    if signs & NONZERO == NONZERO:
        return 0
    algebra.relied_on.append(Constraint(factor, signs | NULL))
    return -1 if signs & NEGATIVE else 1


def _size(algebra: Algebra, factor: Poly) -> Quotient:
    value = algebra.whole(factor)
    if side := _side(algebra, factor):
        return value if side > 0 else -value
    atom, new = _applied(algebra, "abs", value)
    if new:
        algebra.relations[atom.index] = atom.poly**2 - factor**2
        algebra.set_sign(atom, NONNEGATIVE)
    return atom.value


def absolute(algebra: Algebra, value: Quotient) -> Quotient:
    lead, parts = _factored(value)
    result = algebra.constant(abs(lead))
    for factor, count in parts:
        result *= (_size(algebra, factor) if count % 2 else algebra.whole(factor)) ** count
    return result


def _root_atom(algebra: Algebra, radicand: Poly, index: int) -> Quotient:
    value = algebra.whole(radicand)
    atom, new = algebra.atom(
        "root",
        (value,),
        index,
        lambda: Term(Op.ROOT, (algebra.term_of(value), terms.number(index))),
    )
    if new:
        algebra.relations[atom.index] = atom.poly**index - radicand
        if radicand.is_constant() or index % 2 == 0:
            algebra.set_sign(atom, POSITIVE if radicand.is_constant() else NONNEGATIVE)
        for other in algebra.atoms[:-1]:
            if other.kind == "root" and other.args[0].same(value):
                common = gcd(index, other.data)
                if common > 1:
                    link = atom.poly ** (index // common) - other.poly ** (other.data // common)
                    algebra.links.append((atom.index, link))
    signs = algebra.signs(radicand)
    if not signs & NULL:
        kept = POSITIVE if index % 2 == 0 else signs
        algebra.known.signs[atom.poly] = kept
    return atom.value


def _fractional_power(algebra: Algebra, base: Poly, count: int, index: int) -> Quotient:
    whole, rest = divmod(count, index)
    result = algebra.whole(base) ** whole
    if rest:
        common = gcd(rest, index)
        result *= _root_atom(algebra, base, index // common) ** (rest // common)
    return result


def root(algebra: Algebra, value: Quotient, index: int) -> Quotient:
    """The real root: never negative when the index is even."""
    value = algebra.tidy(value)
    if value.is_zero or index == 1:
        return value
    lead, parts = _factored(value)
    result, sign = algebra.one, 1 if lead > 0 else -1
    for prime, count in _primes(lead):
        result *= _fractional_power(algebra, algebra.constant(prime).top, count, index)
    if index % 2:
        for factor, count in parts:
            result *= _fractional_power(algebra, factor, count, index)
        return result.scaled(sign)
    sides = [_side(algebra, factor) for factor, _ in parts]
    # √(x²y) is |x|√y only if x ≠ 0: at x = 0 it is defined for a negative y too.
    mixed = any(not side and count % 2 for side, (_, count) in zip(sides, parts, strict=True))
    flips = sum(side < 0 and count % 2 for side, (_, count) in zip(sides, parts, strict=True))
    sign *= -1 if flips % 2 else 1
    careful = mixed or sign < 0
    inside = algebra.constant(sign).top
    for side, (factor, count) in zip(sides, parts, strict=True):
        may_vanish = count > 0 and bool(algebra.signs_of_factor(factor) & NULL)
        if careful and may_vanish:
            inside *= (factor * (side or 1)) ** count
        elif side:
            result *= _fractional_power(algebra, factor * side, count, index)
        else:
            whole, rest = divmod(count, index)
            inside *= factor**rest
            if whole:
                result *= _size(algebra, factor) ** whole
    return result if inside.is_one() else result * _root_atom(algebra, inside, index)


def log_of_size(algebra: Algebra, value: Quotient) -> Quotient:
    """ln |value|, as a sum over its factors."""
    value = algebra.tidy(value)
    if value.is_zero:
        raise GiveUp(Reason.UNDEFINED)
    lead, parts = _factored(value)
    parts += [(algebra.constant(prime).top, count) for prime, count in _primes(lead)]
    return algebra.total(_log_of_factor(algebra, factor).scaled(count) for factor, count in parts)


def _log_of_factor(algebra: Algebra, factor: Poly) -> Quotient:
    value = algebra.whole(factor)
    inner = algebra.lone_atom(value)
    if inner and inner.kind == "exp":
        return inner.args[0]
    if inner and inner.kind in ("root", "abs"):
        return log_of_size(algebra, inner.args[0]).scaled(fmpq(1, inner.data or 1))
    if inner and inner.kind == "power":
        return inner.args[1] * log_of_size(algebra, inner.args[0])

    def show() -> Term:
        argument = algebra.term_of(value)
        return terms.fn("ln", argument if _side(algebra, factor) > 0 else terms.fn("abs", argument))

    return algebra.atom("log", (value,), None, show)[0].value


def summands(algebra: Algebra, value: Quotient) -> list[tuple[Rational, Quotient]]:
    """The value as Σ coefficient × base, so that f(a + b) can be written with f(a) and f(b)."""
    value = algebra.tidy(value)
    top, found = value.top, []
    if len(top) > 12:
        return [(top.leading_coefficient(), value.scaled(1 / top.leading_coefficient()))]
    if len(value.bottom) > 1:
        whole, top = divmod(top, value.bottom)
        found = summands(algebra, algebra.whole(whole))
    for powers, coefficient in top.terms():
        found.append((coefficient, Quotient.of(algebra.context.term(1, powers), value.bottom)))
    return found


def _generator(algebra: Algebra, kind: str, base: Quotient, scale: Rational) -> Atom:
    """The atom exp or cos of scale × base, tied to those of other multiples of the base."""
    argument = base.scaled(scale)
    atom, new = _applied(algebra, kind, argument)
    if not new:
        return atom
    if kind == "exp":
        algebra.set_sign(atom, POSITIVE)
    else:
        sine = _applied(algebra, "sin", argument)[0]
        algebra.relations[sine.index] = sine.poly**2 + atom.poly**2 - 1
    family = algebra.memo.setdefault((kind, base.key), [])
    if scale.p != 1 or scale.q > LARGEST_MULTIPLE:
        return atom
    others = list(family)
    family.append((int(scale.q), atom))
    if others:
        coarse, other = max(others, key=lambda entry: entry[0])
        common = lcm(coarse, int(scale.q))
        if common <= LARGEST_MULTIPLE:
            finest = _generator(algebra, kind, base, fmpq(1, common))
            for parts, each in ((coarse, other), (int(scale.q), atom)):
                if each is not finest:
                    _link(algebra, each, finest, common // parts)
    return atom


def _link(algebra: Algebra, atom: Atom, finer: Atom, multiple: int) -> None:
    if atom.kind == "exp":
        algebra.links.append((atom.index, atom.poly - finer.poly**multiple))
        return
    for offset, part in enumerate(_multiple(algebra, _pair(algebra, finer), multiple)):
        algebra.links.append(
            (atom.index + offset, algebra.atoms[atom.index + offset].poly - part.top)
        )


def exponential(algebra: Algebra, value: Quotient) -> Quotient:
    result = algebra.one
    for coefficient, base in summands(algebra, value):
        count, parts = int(coefficient.p), int(coefficient.q)
        inner = algebra.lone_atom(base)
        small = abs(count) <= 4 * LARGEST_MULTIPLE and parts <= LARGEST_MULTIPLE
        if inner and inner.kind == "log" and small:
            result *= root(algebra, _size(algebra, inner.args[0].top), parts) ** count
        elif small:
            result *= _generator(algebra, "exp", base, fmpq(1, parts)).value ** count
        else:
            result *= _generator(algebra, "exp", base, abs(coefficient)).value ** (
                1 if count > 0 else -1
            )
    return result


def _pair(algebra: Algebra, cosine: Atom) -> Angle:
    return cosine.value, algebra.atoms[cosine.index + 1].value


def _turn(first: Angle, second: Angle) -> Angle:
    (c, s), (d, t) = first, second
    return c * d - s * t, s * d + c * t


def _multiple(algebra: Algebra, angle: Angle, count: int) -> Angle:
    result = angle if count else (algebra.one, algebra.zero)
    for _ in range(abs(count) - 1):
        c, s = _turn(result, angle)
        result = algebra.tidy(c), algebra.tidy(s)
    return result if count >= 0 else (result[0], -result[1])


def cos_sin(algebra: Algebra, value: Quotient) -> Angle:
    result: Angle | None = None
    for coefficient, base in summands(algebra, value):
        angle = _cos_sin_of_multiple(algebra, coefficient, base)
        result = angle if result is None else _turn(result, angle)
    return result or (algebra.one, algebra.zero)


def _cos_sin_of_multiple(algebra: Algebra, coefficient: Rational, base: Quotient) -> Angle:
    count, parts = int(coefficient.p), int(coefficient.q)
    inner = algebra.lone_atom(base)
    if inner and inner.kind == "pi":
        return _cos_sin_of_half_turns(algebra, coefficient)
    if abs(count) > LARGEST_MULTIPLE or parts > LARGEST_MULTIPLE:
        angle = _pair(algebra, _generator(algebra, "cos", base, abs(coefficient)))
        return _multiple(algebra, angle, 1 if count > 0 else -1)
    if inner and inner.kind in ("asin", "atan"):
        x, one = inner.args[0], algebra.one
        if inner.kind == "asin":
            exact = root(algebra, one - x * x, 2), x
        else:
            length = root(algebra, one + x * x, 2)
            exact = one / length, x / length
        if parts == 1:
            return _multiple(algebra, exact, count)
        angle = _pair(algebra, _generator(algebra, "cos", base, fmpq(1, parts)))
        for part, known in zip(_multiple(algebra, angle, parts), exact, strict=True):
            algebra.links.append((inner.index, (part - known).top))
        return _multiple(algebra, angle, count)
    cosine = _generator(algebra, "cos", base, fmpq(1, parts))
    angle = _pair(algebra, cosine)
    if parts == 1 and algebra.integers and is_integer(algebra, base / algebra.pi.value):
        algebra.links.append((cosine.index + 1, angle[1].top))
        return (cosine.value if count % 2 else algebra.one), algebra.zero
    return _multiple(algebra, angle, count)


def _cos_sin_of_half_turns(algebra: Algebra, turns: Rational) -> Angle:
    quarters = int((2 * turns + fmpq(1, 2)).floor())
    rest = turns - fmpq(quarters, 2)  # within an eighth of a turn
    size, half = abs(rest), algebra.constant(fmpq(1, 2))

    def surd(whole: int) -> Quotient:
        return root(algebra, algebra.constant(whole), 2)

    if size == 0:
        c, s = algebra.one, algebra.zero
    elif size == fmpq(1, 4):
        c = s = surd(2) * half
    elif size == fmpq(1, 6):
        c, s = surd(3) * half, half
    elif size == fmpq(1, 12):
        c, s = (surd(6) + surd(2)) * half * half, (surd(6) - surd(2)) * half * half
    elif size.q <= 18:
        cosine = _generator(algebra, "cos", algebra.pi.value, fmpq(1, size.q))
        end = _multiple(algebra, _pair(algebra, cosine), int(size.q))
        algebra.set_sign(cosine, POSITIVE)
        algebra.set_sign(algebra.atoms[cosine.index + 1], POSITIVE)
        if ("half turn", cosine.index) not in algebra.memo:
            algebra.memo["half turn", cosine.index] = True
            algebra.links.append((cosine.index, _vanishing_factor(algebra, end[0].top + 1)))
        c, s = _multiple(algebra, _pair(algebra, cosine), int(size.p))
    else:
        c, s = _pair(algebra, _generator(algebra, "cos", algebra.pi.value.scaled(size), fmpq(1)))
    s = s if rest >= 0 else -s
    return ((c, s), (-s, c), (-c, -s), (s, -c))[quarters % 4]


def _vanishing_factor(algebra: Algebra, poly: Poly) -> Poly:
    """A constant that is zero, without the factors that certainly are not."""
    point, result = Point(algebra), algebra.one.top
    for factor, _ in factors(poly)[1]:
        if signs_of_number(point.of_poly(factor)) & NULL:
            result *= factor
    return result


def odd_function(algebra: Algebra, kind: str, value: Quotient) -> Quotient:
    """asin, atan or erf."""
    value = algebra.tidy(value)
    if value.is_zero:
        return value
    square = algebra.tidy(value * value).rational
    special = (
        {fmpq(1, 4): 6, fmpq(1, 2): 4, fmpq(3, 4): 3, fmpq(1): 2}
        if kind == "asin"
        else {fmpq(1, 3): 6, fmpq(1): 4, fmpq(3): 3}
    )
    if kind != "erf" and square in special and not algebra.inputs(value):
        sign = 1 if Point(algebra).of(value) > 0 else -1
        return algebra.pi.value.scaled(fmpq(sign, special[square]))
    if value.top.leading_coefficient() < 0:
        return -odd_function(algebra, kind, -value)
    return _applied(algebra, kind, value)[0].value


def is_integer(algebra: Algebra, value: Quotient) -> bool:
    return (
        value.is_polynomial
        and set(degrees(value.top)) <= algebra.integers
        and all(coefficient.q == 1 for coefficient in value.top.coeffs())
    )


def constant_term(value: Quotient) -> Rational:
    if not value.is_polynomial:
        return fmpq(0)
    return next((c for c, monomial in sparse_terms(value.top) if not monomial), fmpq(0))


def factorial(algebra: Algebra, value: Quotient) -> Quotient:
    constant = value.rational
    if constant is not None:
        if constant.q != 1 or constant < 0:
            raise unsupported("a factorial of something other than a natural number")
        if constant <= 5000:
            return algebra.constant(integer_factorial(int(constant.p)))
    shift = constant_term(value)
    key = ("factorial", (value - algebra.constant(shift)).key)
    atom, new = _applied(algebra, "factorial", value)
    if new:
        algebra.set_sign(atom, POSITIVE)
        for other_shift, other in algebra.memo.setdefault(key, []):
            gap = shift - other_shift
            if gap.q == 1 and abs(gap) <= LARGEST_MULTIPLE:
                low, high = (other, atom) if gap > 0 else (atom, other)
                rising = low.poly
                for step in range(1, abs(int(gap.p)) + 1):
                    rising *= low.args[0].top + step
                algebra.links.append((high.index, high.poly - rising))
        algebra.memo[key].append((shift, atom))
    return atom.value


def opaque_power(algebra: Algebra, base: Quotient, exponent: Quotient) -> Quotient:
    """A power whose base may be negative, or which is too large to expand."""
    constant, sign = exponent.rational, 1
    if constant is not None and constant.q == 1 and base.top.leading_coefficient() < 0:
        base, sign = -base, -1 if constant.p % 2 else 1
    atom, new = algebra.atom(
        "power",
        (base, exponent),
        None,
        lambda: terms.make(Op.POW, algebra.term_of(base), algebra.term_of(exponent)),
    )
    if new:
        if constant is not None and constant.q == 1 and constant.p % 2 == 0:
            algebra.set_sign(atom, NONNEGATIVE)
        _link_powers(algebra, atom)
    return atom.value.scaled(sign)


def _link_powers(algebra: Algebra, atom: Atom) -> None:
    """xᵃ⁺ⁿ = xⁿ·xᵃ and xᵃ⁺ᵇ = xᵃ·xᵇ hold wherever all their powers are defined."""
    base = atom.args[0]
    family = [each for each in algebra.atoms if each.kind == "power" and each.args[0].same(base)]
    for first in family:
        gap = (atom.args[1] - first.args[1]).rational
        if first is not atom and gap is not None and gap.q == 1 and abs(gap) <= LARGEST_MULTIPLE:
            algebra.links.append((atom.index, (atom.value - first.value * base ** int(gap.p)).top))
        for second in family[family.index(first) :]:
            total = first.args[1] + second.args[1]
            whole = next((each for each in family if each.args[1].same(total)), None)
            if whole and atom in (first, second, whole):
                algebra.links.append((whole.index, whole.poly - first.poly * second.poly))
            elif total.is_zero and atom in (first, second):
                algebra.links.append((atom.index, first.poly * second.poly - 1))
