"""A claim and its givens as polynomial constraints, with the givens differentiated as needed."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import product

from derive.kernel.algebra.polynomial import (
    NONZERO,
    NULL,
    POSITIVE,
    SIGNS_OF_RELATION,
    Constraint,
    Junction,
    Logic,
    Poly,
    Quotient,
    all_of,
    constraints_in,
    degrees,
    negation,
)
from derive.kernel.algebra.provenance import Origin, Provenance
from derive.kernel.algebra.ring import Algebra, Atom
from derive.kernel.algebra.signs import follows
from derive.kernel.algebra.values import Value
from derive.kernel.calculus.definitions import Identity
from derive.kernel.calculus.derivatives import Derivation, base_of
from derive.kernel.calculus.limits import Diverges
from derive.kernel.calculus.lowering import CalculusLowering
from derive.kernel.judgement import unsupported
from derive.meaning.problem import Extent, Given, Problem
from derive.terms.operators import BINDERS, RELATIONS, Op
from derive.terms.term import INFINITY, MINUS_INFINITY, Term

MOST_SAMPLES = 4  # values of functions, at whose points the identities are taken
IDENTIFIED_ORDER = 4  # coefficients are matched up to this degree


@dataclass(slots=True)
class Equation:
    poly: Poly  # is zero
    defines: int = -1
    everywhere: bool = True  # else it holds at one instant, and has no derivative
    origin: Origin = None


def _is_equality(goal: Logic) -> bool:
    if isinstance(goal, Constraint):
        return goal.signs == NULL
    return goal.every and all(isinstance(p, Constraint) and p.signs == NULL for p in goal.parts)


def _monic(poly: Poly) -> Poly:
    lead = poly.leading_coefficient()
    return poly if lead == 1 else poly / lead


class System:
    def __init__(self, algebra: Algebra, problem: Problem, defined: bool = False) -> None:
        """With `defined`, what the claim needs in order to be defined is not taken for granted."""
        self.algebra, self.problem, self.scope = algebra, problem, problem.scope
        self.claim = claim = problem.claim
        self._independent = {each for names in self.scope.variables.values() for each in names}
        self.lowering = CalculusLowering(algebra, self.scope)
        self.equations: list[Equation] = []
        self.sides: tuple[Value, ...] = ()
        self._differentiated: list[Poly] = []
        self.provenance = Provenance(algebra)
        self._lower_givens(takes_the_claims_domain=not defined)
        self.unsure: list[Constraint] = []  # the claim is defined only if these hold
        self.goal = self._lower_defined(claim) if defined else self.logic(claim)
        parts = [part.poly for part in constraints_in(self.goal)]
        self.is_equality = _is_equality(self.goal)
        self.targets = parts if self.is_equality else []
        self._avoid_kinks()
        self.provenance.credit(None)
        polys = [*parts, *(given.poly for given in self.equations)]
        self.order = max([int(problem.identifies), *map(self.order_of, polys)])
        self.prolong(IDENTIFIED_ORDER if problem.identifies else self.order)
        self._instantiate()
        self._note_blind_spots()

    def _lower_givens(self, takes_the_claims_domain: bool) -> None:
        """Signs first, since they simplify roots; then the formulas that the rest may evaluate."""
        if takes_the_claims_domain:
            self._note_positive_symbols(self.claim, None)
        for given in self.problem.givens:
            self._note_positive_symbols(given.relation, given.origin)
        for given in sorted(self.problem.givens, key=lambda given: self._turn(given.relation)):
            if given.extent is Extent.ELSEWHERE:
                self._define(given)
            else:
                self._assume(given)
            self.provenance.credit(given.origin)

    def _note_positive_symbols(self, relation: Term, origin: Origin) -> None:
        """Those whose logarithm is written."""
        if not relation.has(Op.FN) or relation.has(*BINDERS):
            return
        for node in relation:
            if node.data == "ln" and node.args and node.args[0].op is Op.SYM:
                if node.args[0] not in self.scope.complex:
                    self.algebra.require(self.lowering.real(node.args[0]), POSITIVE)
        self.provenance.credit(origin)

    def _avoid_kinks(self) -> None:
        """Two continuous sides that agree around a corner agree at it.

        An inequality may not, and givens may confine the point to the corner.
        """
        for poly in self.algebra.kinks:
            if self.is_equality and not self.equations:
                self.algebra.assume(Constraint(poly, NONZERO))
            else:
                self.algebra.needs.append(poly)

    def is_taken_elsewhere(self, relation: Term) -> bool:
        """Whether it holds a value at some point other than the one under study."""
        return relation.has(Op.CALL, *BINDERS) and any(
            node.op in BINDERS
            or (node.op is Op.CALL and self.scope.variables.get(node.args[0]) != node.args[1:])
            for node in relation
        )

    def _turn(self, given: Term) -> int:
        return 2 if self.is_taken_elsewhere(given) else int(given.has(Op.EQ))

    def _define(self, given: Given) -> None:
        """The x of g(x) = √x is g's own: it leaves the x of g(x²) free to be negative."""
        equations, kinks = len(self.equations), len(self.algebra.kinks)
        with self.algebra.aside():
            self._assume(given)
        del self.equations[equations:], self.algebra.kinks[kinks:]

    def _assume(self, given: Given) -> None:
        everywhere = given.extent is not Extent.AT_A_POINT
        relation = given.relation
        if relation.op is not Op.EQ:
            logic = self.logic(relation)
            self.algebra.assume(logic)
            self.lowering.definitions.restrictions += constraints_in(logic)
            return
        with self.algebra.domain() as domain:
            left, right = (self.lowering.value(side) for side in relation.args)
        gap = left + -right
        if len(gap.parts) > 1:
            gap = self._in_best_basis(gap)
        for position, part in enumerate(gap.parts):
            if not part.is_zero and all(
                part.top != other.poly and -part.top != other.poly for other in self.equations
            ):
                named = (
                    side.parts[position] for side in (left, right) if position < len(side.parts)
                )
                atom = next(filter(None, map(self.algebra.lone_atom, named)), None)
                defines = atom.index if atom and atom.is_free else -1
                self.add(Equation(part.top, defines, everywhere, given.origin))
                if everywhere:
                    self.lowering.definitions.identities.append(Identity(part.top, atom, domain))

    def add(self, given: Equation) -> None:
        self.equations.append(given)
        self.algebra.assume(Constraint(given.poly, NULL))

    def _in_best_basis(self, gap: Value) -> Value:
        """A vector or complex equation, turned by one of its angles if that shortens it."""
        algebra = self.algebra
        best = gap
        for atom in algebra.reach(index for part in gap.parts for index in part.variables):
            if atom.kind == "cos":
                c, s = atom.value, algebra.atoms[atom.index + 1].value
                x, y, *rest = best.parts
                turned = Value((algebra.tidy(x * c + y * s), algebra.tidy(y * c - x * s), *rest))
                if sum(len(part.top) for part in turned.parts) < sum(
                    len(part.top) for part in best.parts
                ):
                    best = turned
        return best

    def logic(self, relation: Term) -> Logic:
        if relation.op in (Op.AND, Op.OR):
            return Junction(relation.op == Op.AND, tuple(map(self.logic, relation.args)))
        if relation.op not in RELATIONS or relation.op is Op.APPROX:
            raise unsupported("a claim that is not an equation or an inequality")
        if infinite := self._against_infinity(relation):
            return infinite
        left, right = self.sides = tuple(self.lowering.value(side) for side in relation.args)
        gap = left + -right
        if relation.op is not Op.EQ and relation.has(Op.ANTIDERIVATIVE):
            raise unsupported("an indefinite integral outside an equation")
        if relation.op in (Op.EQ, Op.NE):
            equal = all_of(
                *(Constraint(self.up_to_a_constant(part).top, NULL) for part in gap.parts)
            )
            return negation(equal) if relation.op == Op.NE else equal
        return gap.real.has_sign(SIGNS_OF_RELATION[relation.op])

    def _lower_defined(self, claim: Term) -> Logic:
        algebra, kinks = self.algebra, len(self.algebra.kinks)
        with algebra.aside() as required:
            goal = self.logic(claim)
        for logic in (*required, *(Constraint(poly, NONZERO) for poly in algebra.kinks[kinks:])):
            is_sure = follows(algebra, logic)
            algebra.assume(logic)
            if is_sure:
                self.provenance.pass_over()
            else:
                self.unsure += constraints_in(logic)
                self.provenance.credit(None)
        return goal

    def _against_infinity(self, relation: Term) -> Logic | None:
        """A limit that is, or is said to be, infinite."""
        limit, other = relation.args
        if relation.op != Op.EQ or limit.op not in (Op.LIMIT, Op.INTEGRAL):
            return None
        said = 1 if other == INFINITY else -1 if other == MINUS_INFINITY else 0
        if not said and limit.op == Op.INTEGRAL:
            return None
        try:
            if said:
                self.lowering.value(limit)
            else:
                with self.algebra.aside():
                    self.lowering.value(limit)
                return None
            found = 0
        except Diverges as divergence:
            if limit.op == Op.INTEGRAL:
                raise
            if not said:  # the other side must be finite for the claim to fail
                self.lowering.value(other)
            found = divergence.sign
        return Constraint(self.algebra.constant(int(found != said)).top, NULL)

    def up_to_a_constant(self, gap: Quotient) -> Quotient:
        """An equation between indefinite integrals says that the derivatives agree."""
        algebra = self.algebra
        indefinite = [
            a for a in algebra.reach(gap.variables) if a.kind == "unknown" and len(a.args) == 1
        ]
        if indefinite:
            rate = Derivation(algebra, indefinite[0].data)(gap)
            if not any(atom in indefinite for atom in algebra.reach(rate.variables)):
                self.sides = ()
                return rate
        return gap

    def order_of(self, poly: Poly) -> int:
        atoms = self.algebra.atoms
        highest = 0
        for index in degrees(poly) if self.scope.variables else ():
            for inner in atoms[index].inputs:
                if atoms[inner].kind == "jet" and (order := sum(atoms[inner].orders)) > highest:
                    highest = order
        return highest

    def _moves(self, atom: Atom) -> bool:
        return bool(atom.variables) or atom.data in self._independent

    def _directions(self, poly: Poly) -> list[Derivation]:
        """The variables in which an identity may be differentiated, innermost if it allows."""
        algebra = self.algebra
        inputs = [algebra.atoms[index] for index in sorted(algebra.inputs_of(poly))]
        moving = list(filter(self._moves, inputs))
        for atom in moving:
            frame = atom.variables
            if frame and all(
                each in frame or (each.variables and set(each.variables) <= set(frame))
                for each in moving
            ):
                return [Derivation(algebra, variable, frame) for variable in frame]
        roots: dict[Atom, None] = {}
        while moving:
            atom = moving.pop()
            moving += atom.variables
            if not atom.variables:
                roots[atom] = None
        return [Derivation(algebra, root) for root in roots]

    def derivatives(self, poly: Poly) -> list[Poly]:
        """The identity's derivatives, unless they were taken already."""
        if (monic := _monic(poly)) in self._differentiated:
            return []
        self._differentiated.append(monic)
        with self.algebra.aside():
            found = [differentiate.of_poly(poly).top for differentiate in self._directions(poly)]
        return [derived for derived in found if not derived.is_zero()]

    def prolong(self, order: int) -> bool:
        """Differentiate the givens up to an order. Says whether that added any."""
        before = len(self.equations)
        if not order:
            return False
        self.provenance.credit(None)
        queue = [(given, self.order_of(given.poly)) for given in self.equations if given.everywhere]
        seen = [_monic(given.poly) for given in self.equations]
        while queue:
            given, reached = queue.pop(0)
            for derived in self.derivatives(given.poly) if reached < order else ():
                if (monic := _monic(derived)) not in seen:
                    seen.append(monic)
                    self.add(equation := Equation(derived, origin=given.origin))
                    queue.append((equation, max(reached + 1, self.order_of(derived))))
            self.provenance.credit(given.origin)
        return len(self.equations) > before

    def _instantiate(self) -> None:
        """An identity holds at a fixed point too, where a function with no formula is taken."""
        algebra, definitions = self.algebra, self.lowering.definitions
        if not definitions.identities or all(atom.kind != "value" for atom in algebra.atoms):
            return
        general = [each for each in self.equations if each.everywhere]
        functions = {base_of(algebra.atoms[i]) for e in general for i in algebra.inputs_of(e.poly)}
        sampled = [a for a in self.atoms() if a.kind == "value" and base_of(a.data) in functions]
        sampled = [a for a in sampled if definitions.is_fixed(a.args)][:MOST_SAMPLES]
        self.prolong(max((sum(atom.data.orders) for atom in sampled), default=0))
        for atom, given in product(sampled, [each for each in self.equations if each.everywhere]):
            point = dict(zip(atom.data.variables, atom.args, strict=True))
            poly = definitions.instance(given.poly, point)
            if poly is not None and all(poly != other.poly for other in self.equations):
                self.add(Equation(poly, everywhere=False, origin=given.origin))
            self.provenance.credit(given.origin)

    def nonzeros(self) -> list[Poly]:
        algebra = self.algebra
        given = [
            h.poly
            for h in algebra.known.hypotheses
            if isinstance(h, Constraint) and not h.signs & NULL
        ]
        signed = (
            atom.poly for atom in algebra.atoms if not algebra.signs_of_atom(atom.index) & NULL
        )
        return given + [poly for poly in signed if poly not in given]

    def atoms(self) -> list[Atom]:
        """The atoms that the claim and the givens mention, at any depth."""
        algebra = self.algebra
        polys = [
            c.poly
            for logic in (self.goal, *algebra.known.hypotheses)
            for c in constraints_in(logic)
        ]
        polys += [
            poly for side in self.sides for part in side.parts for poly in (part.top, part.bottom)
        ]
        polys += [atom.poly for atom in algebra.written_integrals]
        return algebra.reach(
            {index for poly in (*polys, *algebra.needs) for index in degrees(poly)}
        )

    def _note_blind_spots(self) -> None:
        """A point gives each atom a value on its own, which some givens do not allow."""
        algebra = self.algebra
        if self.order and any(algebra.atoms[index].variables for index in algebra.integers):
            algebra.blind_spot = "the hidden constraints of a differential system"
        if self.claim.has(Op.ANTIDERIVATIVE) and all(a.kind != "unknown" for a in algebra.atoms):
            algebra.blind_spot = "a constant of integration"  # all that ∫0 dx leaves
        if not any(atom.kind in ("value", "unknown") for atom in algebra.atoms):
            return
        atoms = self.atoms()
        if any(atom.kind == "unknown" for atom in atoms):
            algebra.blind_spot = algebra.blind_spot or "a constant of integration"
        sampled = {base_of(atom.data) for atom in atoms if atom.kind == "value"}
        polys = [c.poly for logic in algebra.known.hypotheses for c in constraints_in(logic)]
        polys += [identity.poly for identity in self.lowering.definitions.identities]
        for atom in algebra.reach(index for poly in polys for index in degrees(poly)):
            general = atom.kind == "value" and any(map(algebra.inputs, atom.args))
            if general or base_of(atom) in sampled:
                algebra.blind_spot = "the values of an unknown function at several points"
