"""The next equation, computed by SymPy. Nothing here is trusted: each is then checked as a step."""

from __future__ import annotations

from collections.abc import Callable, Collection, Mapping, Sequence
from contextlib import suppress

import sympy
from sympy.core.function import AppliedUndef

from derive.meaning.approaches import Approach
from derive.notation.sympy_conversion.objects import FIXED_BASIS, Dot, Radial, Transverse, expanded
from derive.notation.sympy_conversion.ordering import order_of
from derive.notation.sympy_conversion.reading import FromSympy
from derive.notation.sympy_conversion.tables import Expr
from derive.script.errors import ScriptError
from derive.script.glossary import Glossary
from derive.script.situation import Situation
from derive.terms.logic import APART, without_order
from derive.terms.operators import RELATIONS, Op
from derive.terms.term import ZERO, Term, conjuncts, joined, make, minus


class Moves:
    def __init__(self, here: Situation, glossary: Glossary) -> None:
        """Every sign that the facts state is an assumption, and all that varies is a function."""
        signs = [*glossary.facts, *(part.term for part in here.parts)]
        self._glossary = Glossary(glossary.variables, signs)
        equations = (part.term for part in here.parts if part.term.op is Op.EQ)
        self._equations = [each.rewrite(without_order) for each in equations]

    def differentiated(self, relation: Term, variable: Term) -> Term:
        along = self._expr(variable)
        return self._on_sides(relation, lambda side: _collected(side.doit().diff(along)))

    def substituted(self, relation: Term, values: Mapping[Term, Term]) -> Term:
        pairs = [(self._expr(old), self._expr(new)) for old, new in values.items()]

        def replaced(side: Expr) -> Expr:
            for _ in pairs:  # a value may hold what another replaces
                side = side.subs(pairs).doit(integrals=False)
            return _tidied(side)

        return self._on_sides(relation, replaced, kept=values.keys())

    def expanded(self, relation: Term, approaches: Sequence[Approach], order: int) -> Term:
        """A side that is already cut there stays as it was written."""
        size = sympy.Dummy(positive=True)
        scaled = {
            self._expr(each.variable): self._expr(each.variable)
            * size ** (1 if each.point == ZERO else -1)
            for each in approaches
        }

        def cut(side: Expr) -> Expr:
            if isinstance(side, sympy.MatrixBase):
                return side.applyfunc(cut)
            series = _series(
                side.doit(integrals=False).subs(scaled).doit(integrals=False), size, order
            )
            return sympy.Add(*(_tidied(sympy.expand(each.subs(size, 1))) for each in series))

        try:
            return self._on_sides(relation, cut, kept=[each.variable for each in approaches])
        except (NotImplementedError, sympy.PoleError, TypeError, ValueError, AttributeError):
            raise ScriptError("no series", formula=relation) from None

    def projected(self, relation: Term, vector: Term) -> Term:
        axis = self._expr(vector)
        return self._on_sides(relation, lambda side: _collected(expanded(Dot, side.doit(), axis)))

    def solutions(self, relation: Term, unknowns: Sequence[Term]) -> list[Term]:
        """Each gives all the unknowns that the equations fix."""
        names = {self._expr(each): sympy.Dummy() for each in unknowns}
        gaps = [self._gap(each).xreplace(names) for each in _equations(relation)]
        originals = {name: each for each, name in names.items()}
        return [
            joined(
                Op.AND,
                [
                    self._equation(originals[x], _tidied(found[x].xreplace(originals)))
                    for x in originals
                    if x in found
                ],
            )
            for found in _solve(gaps, list(originals))
        ]

    def integrated(self, relation: Term, variable: Term, constant: Term) -> Term:
        along = self._expr(variable)
        left, right = (
            _antiderivative(self._expr(side), along) for side in _equations(relation)[-1].args
        )
        return make(Op.EQ, self._term(left), make(Op.ADD, self._term(right), constant))

    def general_solution(self, function: Term, constants: Sequence[Term]) -> Term:
        """Of the last differential equation in the function alone."""
        unknown = self._expr(function)
        plain = {each: sympy.Dummy(real=True) for each in unknown.args if not each.is_Symbol}
        names = dict(zip(sympy.symbols("C1:5"), map(self._expr, constants), strict=False))
        rates = (e for e in self._equations[::-1] if e.has(Op.DERIV) and not e.has(Op.CALL, Op.AT))
        for gap in (self._gap(each).doit().xreplace(plain) for each in rates):
            if found := _dsolve(gap, unknown.xreplace(plain), len(constants)):
                names |= {dummy: each for each, dummy in plain.items()}
                return self._equation(unknown, found[0].subs(names))
        raise ScriptError("no general solution", symbol=function)

    def particular(
        self, general: Term, constants: Sequence[Term], initial: Term, variable: Term
    ) -> list[Term]:
        """The general solution with each set of values that the initial conditions give its constants."""
        along, new = self._expr(variable), list(map(self._expr, constants))
        left, right = map(self._expr, general.args)
        equations = list(map(self._gap, _equations(initial)))
        for point, order in _points(initial):
            spare = range(order + 1) if not isinstance(left, AppliedUndef) else [order]
            equations += [
                (left - right).diff(along, n).subs(along, self._expr(point)) for n in spare
            ]
        equations = [each.doit() for each in equations]
        sampled = {
            v
            for each in equations
            for v in each.atoms(AppliedUndef, sympy.Subs, sympy.Derivative)
            if along not in v.free_symbols
        }
        names = {value: sympy.Dummy(real=True) for value in sorted(sampled, key=str)}
        equations = [each.xreplace(names) for each in equations]
        unknowns = [x for x in (*new, *names.values()) if any(each.has(x) for each in equations)]
        values = {name: value for value, name in names.items()}
        return [
            self._equation(left, _tidied(right.subs(found).xreplace(values)))
            for found in _solve(equations, unknowns)
        ]

    def _on_sides(
        self, relation: Term, move: Callable[[Expr], Expr], kept: Collection[Term] | None = None
    ) -> Term:
        """With `kept`, a side that holds none of those terms stays as it was written."""

        def moved(side: Term) -> Term:
            is_untouched = kept is not None and not any(each in side for each in kept)
            return side if is_untouched else self._term(move(self._expr(side)))

        parts = [each for each in conjuncts(relation) if each.op in RELATIONS]
        if not parts:
            raise ScriptError("no equation")
        return joined(
            Op.AND, [each.with_args(tuple(map(moved, each.args))).spelled(APART) for each in parts]
        )

    def _expr(self, term: Term) -> Expr:
        return self._glossary.to_sympy(term)

    def _gap(self, equation: Term) -> Expr:
        gap = self._expr(minus(*equation.args))
        return gap.replace(sympy.Determinant, sympy.det)

    def _term(self, expr: Expr) -> Term:
        return FromSympy(functions=self._glossary.variables)(expr)

    def _equation(self, left: Expr, right: Expr) -> Term:
        return make(Op.EQ, self._term(left), self._term(right)).spelled(APART)


def _equations(relation: Term) -> list[Term]:
    if found := [each for each in conjuncts(relation) if each.op in (Op.EQ, Op.APPROX)]:
        return found
    raise ScriptError("no equation")


def _points(initial: Term) -> list[tuple[Term, int]]:
    """Where it takes a function, and after how many derivatives."""
    taken = [(node.args[0], node.args[-1]) for node in initial if node.op in (Op.CALL, Op.AT)]
    if not taken:
        raise ScriptError("no point", formula=initial)
    return [(point, order_of(body)) for body, point in taken]


def _solve(gaps: list[Expr], unknowns: list[Expr]) -> list[dict[Expr, Expr]]:
    with suppress(NotImplementedError):
        return list(sympy.solve(gaps, unknowns, dict=True, check=False))
    return []


def _dsolve(gap: Expr, unknown: Expr, order: int) -> list[Expr]:
    """Its formula, if the equation is of that order and about the unknown alone."""
    if gap.atoms(AppliedUndef) == {unknown} and sympy.ode_order(gap, unknown) == order:
        with suppress(NotImplementedError, ValueError):
            found = sympy.dsolve(gap, unknown)
            return [found.rhs] if isinstance(found, sympy.Eq) else []
    return []


def _series(expr: Expr, size: Expr, order: int) -> list[Expr]:
    """Its terms, by rising powers."""
    if expr.has(sympy.Integral, AppliedUndef):
        rates = (expr.diff(size, n).subs(size, 0) for n in range(order + 1))
        return [sympy.simplify(each.doit()) / sympy.factorial(n) for n, each in enumerate(rates)]
    whole = sympy.expand_mul(expr.series(size, 0, order + 1).removeO())
    return list(sympy.collect(whole, size, evaluate=False).values())


def _collected(expr: Expr) -> Expr:
    """With like terms together, and a vector by components."""
    vectors = expr.atoms(Radial, Transverse) | (expr.free_symbols & set(FIXED_BASIS.values()))
    if vectors:
        return sympy.collect(sympy.expand_mul(expr), sorted(vectors, key=str), _tidied)
    return min(expr, sympy.expand_mul(expr), key=sympy.count_ops)


def _tidied(expr: Expr) -> Expr:
    return min(expr, sympy.expand_mul(expr), sympy.factor(expr), key=sympy.count_ops)


def _antiderivative(expr: Expr, variable: Expr) -> Expr:
    """f(x) ẋ is integrated in x."""
    total = sympy.S.Zero
    for summand in sympy.Add.make_args(sympy.expand_mul(expr) if expr.has(AppliedUndef) else expr):
        total += _by_substitution(summand, variable) or sympy.integrate(
            summand, variable, conds="none"
        )
    return total.replace(sympy.log, lambda argument: sympy.log(sympy.Abs(argument)))


def _by_substitution(summand: Expr, variable: Expr) -> Expr:
    for rate in sorted(summand.atoms(sympy.Derivative), key=lambda each: -each.derivative_count):
        function = sympy.Derivative(rate.expr, (variable, rate.derivative_count - 1))
        dummy = sympy.Dummy(real=True)
        integrand = (summand / rate).xreplace({function: dummy})
        if set(rate.variables) == {variable} and not integrand.has(variable):
            return sympy.integrate(integrand, dummy, conds="none").xreplace({dummy: function})
    return None
