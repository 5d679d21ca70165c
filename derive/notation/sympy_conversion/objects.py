"""What SymPy lacks: vectors as symbols, the polar basis, their products, differentials and ≈."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

import sympy

from derive.notation.sympy_conversion.tables import Expr

_ARROW = r"\vec"


def vector_name(name: str) -> str:
    stem, bar, subscript = name.partition("_")
    return rf"{_ARROW}{{{stem}}}{bar}{subscript}"


FIXED_BASIS = {axis: sympy.Symbol(vector_name(f"e_{axis}"), real=True) for axis in "xyz"}


class Radial(sympy.Function):  # type: ignore[misc]
    """The unit vector at an angle."""

    def fdiff(self, argindex: int = 1) -> Expr:
        return Transverse(*self.args)

    def _latex(self, _: object, exp: str = "") -> str:
        return r"\vec{e}_r" + f"^{{{exp}}}" * bool(exp)


class Transverse(sympy.Function):  # type: ignore[misc]
    """The unit vector a quarter of a turn further."""

    def fdiff(self, argindex: int = 1) -> Expr:
        return -Radial(*self.args)

    def _latex(self, _: object, exp: str = "") -> str:
        return r"\vec{e}_\theta" + f"^{{{exp}}}" * bool(exp)


class _Product(sympy.Function):  # type: ignore[misc]
    def _eval_derivative(self, variable: Expr) -> Expr:
        left, right = self.args
        return expanded(type(self), left.diff(variable), right) + expanded(
            type(self), left, right.diff(variable)
        )


class Dot(_Product):
    @staticmethod
    def of_components(left: Expr, right: Expr) -> Expr:
        return sympy.trigsimp(left.dot(right))


class Cross(_Product):
    @staticmethod
    def of_components(left: Expr, right: Expr) -> Expr:
        return from_components(map(sympy.trigsimp, left.cross(right)))


class Differential(sympy.Function):  # type: ignore[misc]
    pass


class Approx(sympy.Equality):  # type: ignore[misc]
    """An equation for SymPy, which derive still knows to be approximate."""

    def __new__(cls, left: Expr, right: Expr, **_: object) -> Expr:
        return sympy.Basic.__new__(
            cls, sympy.sympify(left, strict=True), sympy.sympify(right, strict=True)
        )

    def _latex(self, printer: Expr) -> str:
        return r" \approx ".join(map(printer._print, self.args))


def from_components(components: Iterable[Expr]) -> Expr:
    return sympy.Add(*map(sympy.Mul, components, FIXED_BASIS.values()))


def _is_vector(expr: Expr) -> bool:
    if expr.is_Derivative:
        return _is_vector(expr.expr)
    name = str(getattr(expr, "name", ""))
    return isinstance(expr, Radial | Transverse | Cross) or name.startswith(_ARROW)


def _components(vector: Expr) -> Expr:
    """Of a vector of a basis; None for any other."""
    if isinstance(vector, Radial | Transverse):
        angle = vector.args[0] + sympy.pi / 2 * int(isinstance(vector, Transverse))
        return sympy.Matrix([sympy.cos(angle), sympy.sin(angle), 0])
    components = [int(vector == each) for each in FIXED_BASIS.values()]
    return sympy.Matrix(components) if any(components) else None


def _summands(vector: Expr) -> Iterator[tuple[Expr, Expr]]:
    """Each as a number and a vector."""
    for summand in filter(None, sympy.Add.make_args(sympy.expand_mul(vector))):
        vectors, numbers = sympy.sift(sympy.Mul.make_args(summand), _is_vector, binary=True)
        yield sympy.Mul(*numbers), sympy.Mul(*vectors)


def expanded(product: Expr, left: Expr, right: Expr) -> Expr:
    """A `Dot` or a `Cross` by bilinearity, worked out between vectors of a basis."""

    def of(one: Expr, other: Expr) -> Expr:
        components = _components(one), _components(other)
        if all(each is not None for each in components):
            return product.of_components(*components)
        if product is Dot:
            return Dot(
                *sorted((one, other), key=lambda each: (_components(each) is not None, str(each)))
            )
        return 0 if one == other else Cross(one, other)

    return sympy.Add(*(a * b * of(u, v) for a, u in _summands(left) for b, v in _summands(right)))
