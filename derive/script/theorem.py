"""Theorems, and the only rules that make one: declare, prove, solve and borrow."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import InitVar, dataclass, replace

from derive.kernel.judgement import Judgement, Status, undecided
from derive.kernel.reasons import Reason
from derive.meaning.scope import symbols_with_basis
from derive.notation.printing.plain import plain
from derive.script import approximations, linear_ode, substitution
from derive.script.checking import Answer, Checker
from derive.script.domains import domain_of, is_whole, may_be_undefined
from derive.script.errors import ScriptError
from derive.script.grounds import Grounds
from derive.script.intervals import checked_limits
from derive.script.meanings import refuse_two_meanings
from derive.script.model import ASSUMED, DECLARED, Display, Hypothesis, Kind
from derive.script.roundings import holds_unrounded, roundings
from derive.script.situation import Fact, Situation
from derive.script.sorts import of_sort
from derive.script.variation import (
    Solution,
    defined_symbol,
    fixes_an_instant,
    has_calculus,
    oriented,
    variables_of,
)
from derive.terms.building import equation
from derive.terms.logic import remainder_of
from derive.terms.operators import CALCULUS, Op
from derive.terms.sorts import Sort
from derive.terms.term import (
    ZERO,
    Term,
    conjuncts,
    derivative,
    free_symbols,
    is_symbol,
    joined,
    make,
)

_SEAL = object()
_UNPROVED = Grounds(is_proved=False)
Report = Callable[[Term, Judgement, Sequence[int]], None]  # with the places of the facts needed


@dataclass(frozen=True, eq=False)
class Theorem:
    """A statement with all that it rests on. What holds only as a rounding is stated with ≈."""

    seal: InitVar[object]
    statement: Term
    grounds: Grounds
    is_derived: bool = False  # it follows from the other facts, and only shortens the way
    source: str = ""  # the derivation that it was borrowed from

    def __post_init__(self, seal: object) -> None:
        if seal is not _SEAL:
            raise TypeError("only the rules of derive.script.theorem make a Theorem")


@dataclass(frozen=True)
class Rules:
    """The rules, as they apply at one line of a script. Each obligation goes to `report`."""

    here: Situation
    checker: Checker
    report: Report
    borrowed_from: str = ""  # the last derivation whose hypotheses joined ours

    def declare(self, kind: Kind, statement: Term, origin: Display) -> Theorem:
        """A declaration stays in its case, and a law or a theorem under its assumptions too."""
        if kind is Kind.DEFINITION and self._restricts_a_solution(statement):
            kind = Kind.ASSUMPTION
        in_force = self.here.grounds.of_kind(*ASSUMED)
        around = [each for each in in_force if _bears_on(each, kind, origin)]
        domain = domain_of(statement, self.here, self.checker) if kind is Kind.DEFINITION else []
        around += [each for each in domain if each in in_force]
        domain = [replace(each, origin=origin) for each in domain if each not in in_force]
        around += [each for each in domain if each.kind in ASSUMED]
        grounds = Grounds.taking(*around, Hypothesis(kind, statement, origin)) | Grounds(
            tuple(domain)
        )
        return Theorem(_SEAL, statement, self.here.surroundings(statement) | grounds)

    def prove(self, claim: Term, objection: Judgement | None = None) -> Theorem:
        """One relation. If it is not proved, the theorem says so."""
        if self.borrowed_from and self.checker.contradict(self.here):
            objection = objection or undecided(Reason.INCOMPATIBLE, self.borrowed_from)
        if objection:
            return self._unproved(claim, objection)
        self.here.refuse_complex_in(claim)
        answer = self.checker.answer(claim, self.here)
        judgement = answer.judgement
        if judgement.status is not Status.PROVED:
            return self._unproved(claim, self.checker.explained(answer, self.here))
        places = answer.question.facts_at(judgement.needs)
        rounded = [each for place in places for each in roundings(self.here.facts[place])]
        if rounded and not holds_unrounded(claim, self.here, self.checker):
            return self._unproved(claim, undecided(Reason.ONLY_ROUNDED, plain(rounded[0])))
        self.report(claim, judgement, places)
        statement = _as_shown(claim, judgement)
        sources = (each for place in places for each in _behind_roundings(self.here.facts[place]))
        return Theorem(_SEAL, statement, self._grounds_of(answer).needing(sources), is_derived=True)

    def solve(
        self, relation: Term, constants: Sequence[Term], variable: Term, origin: Display
    ) -> Theorem:
        """There are constants for which the solution holds. Nothing else is known of them."""
        for constant in constants:
            if constant in self.here.functions or constant in self.here.grounds.symbols():
                raise ScriptError("constant in use", symbol=constant)
        solution = Solution(relation, frozenset(self.here.variation.moving(variable)))
        grounds = Grounds(solutions=dict.fromkeys(constants, solution))
        rules = replace(self, here=replace(self.here, new_solutions=grounds.solutions))
        statement = relation
        approximations.refuse_small_modes(relation, constants, self.here)
        for claim in linear_ode.obligations(relation, constants, variable):
            theorem = rules.prove(claim)
            proof, statement = theorem.grounds, _to_its_order(relation, theorem.statement)
            for instant in self.here.instants(proof, [variable])[:1]:
                self.report(claim, undecided(Reason.ONE_INSTANT, plain(instant.term)), ())
                proof |= _UNPROVED
            grounds |= proof
        if grounds.is_proved:
            equations = [each.term for each in grounds.hypotheses if each in grounds.needed]
            if checked_limits([relation, *equations], variable, self.here, self.checker):
                grounds = grounds.needing(self.here.grounds.of_kind(*ASSUMED))
        grounds |= Grounds.taking(Hypothesis(Kind.THEOREM, statement, origin))
        return Theorem(_SEAL, statement, self.here.surroundings(relation) | grounds)

    def holds(self, claim: Term) -> bool:
        """A question that leaves no trace, to choose between computed candidates."""
        return self._exactly(claim, thorough=True) is not None

    def steady(self, relation: Term, constants: Sequence[Term], variable: Term) -> list[Term]:
        """What a solution takes as constant though a law lets it vary, as F in F = m ẍ."""
        claim = linear_ode.obligations(relation, constants, variable)[-1]
        rates = self.here.variation.given_as_rates()
        taken = [each for each in free_symbols(relation.args[1]) if each in rates]
        if not taken or self.checker.answer(claim, self.here).judgement.status is Status.PROVED:
            return []
        return [make(Op.EQ, derivative(each, variable), ZERO) for each in taken]

    def borrow(self, result: Theorem, where: substitution.Where, source: str) -> list[Theorem]:
        """The assumptions that are inherited, then the result, as facts of this derivation."""
        mapping = substitution.checked_mapping(result, where, self.here)
        approximations.refuse_other_limits(result.statement, where)
        statement = result.statement.replace(mapping)
        grounds = _as_borrowed(result.grounds.substituted(mapping), statement)
        grounds |= Grounds.taking(*substitution.points(result, where, self.here))
        instance = Theorem(_SEAL, statement, grounds)
        for fact in self.here.facts:
            refuse_two_meanings(fact, instance)
        replace(self.here, facts=[*self.here.facts, instance]).refuse_changed_meanings()
        if not grounds.is_proved:
            self.report(statement, undecided(Reason.RESTS_ON_UNPROVED, source), ())
        for image in filter(may_be_undefined, where.values()):
            grounds |= self._required(
                make(Op.EQ, image, image), undecided(Reason.UNDEFINED_VALUE, plain(image))
            )
        wholes = self._wholes_to_meet(instance, where)
        instance = Theorem(_SEAL, statement, instance.grounds | wholes)
        grounds |= wholes
        inherited = []
        for hypothesis in _to_be_met(instance):
            proof = self._met(hypothesis, instance, where, source)
            grounds = grounds if proof is None else _discharged(grounds, hypothesis, proof)
            inherited += self._inherited(hypothesis, instance, source) if proof is None else []
        if inherited and self.checker.contradict(
            replace(self.here, facts=[*self.here.facts, *inherited])
        ):
            self.report(statement, undecided(Reason.INCOMPATIBLE, source), ())
            grounds |= _UNPROVED
        return [*inherited, Theorem(_SEAL, statement, grounds, source=source)]

    def _wholes_to_meet(self, instance: Theorem, where: substitution.Where) -> Grounds:
        """What was whole by inference is assumed to be if it keeps its role, and else must be shown."""
        here = replace(self.here, facts=[*self.here.facts, instance])
        shown = free_symbols(instance.statement).keys()
        counters = _counters(instance)
        hypotheses = []
        for term in sorted(instance.grounds.wholes, key=repr):
            is_replaced = any(image in term for image in where.values())
            if is_whole(term, here) or (not is_replaced and term not in shown):
                continue
            keeps_its_role = is_symbol(term) and (not is_replaced or term in counters)
            kind = Kind.ASSUMPTION if keeps_its_role else Kind.STANDING
            hypotheses.append(Hypothesis(kind, make(Op.INTEGER, term)))
        return Grounds(tuple(hypotheses))

    def _restricts_a_solution(self, statement: Term) -> bool:
        """Whether it is about constants of integration, and names nothing new."""
        symbols = free_symbols(statement).keys()
        return symbols <= self.here.symbols and not symbols.isdisjoint(self.here.grounds.solutions)

    def _unproved(self, claim: Term, judgement: Judgement) -> Theorem:
        self.report(claim, judgement, ())
        return Theorem(_SEAL, claim, self.here.grounds | _UNPROVED)

    def _met(
        self, hypothesis: Hypothesis, instance: Theorem, where: substitution.Where, source: str
    ) -> Grounds | None:
        """The grounds on which it holds here. None if it is to be inherited."""
        term = hypothesis.term
        if hypothesis.kind is Kind.STANDING and term in self.here.standing([term]):
            return Grounds((hypothesis,))
        if _must_be_shown(hypothesis, instance, where):
            proof: Grounds | None = self._required(term, undecided(Reason.UNMET, plain(term)))
        else:
            proof = self._exactly(term, thorough=False) if self._is_about_the_facts(term) else None
        if proof and not instance.grounds.is_pointwise and self.here.instants(proof):
            functions = instance.grounds.functions
            if not fixes_an_instant(hypothesis, functions, set(variables_of(functions))):
                raise ScriptError("needed throughout", formula=term, source=source)
        return proof

    def _required(self, condition: Term, failure: Judgement) -> Grounds:
        if proof := self._exactly(condition, thorough=True):
            return proof
        self.report(condition, failure, ())
        return _UNPROVED

    def _inherited(self, assumption: Hypothesis, instance: Theorem, source: str) -> list[Theorem]:
        if assumption in self.here.grounds.hypotheses:
            return []
        self.report(assumption.term, Judgement(Status.ASSUMED, Reason.INHERITED, detail=source), ())
        grounds = replace(Grounds.taking(assumption), functions=instance.grounds.functions)
        is_algebraic = not assumption.term.has(*CALCULUS)
        return [Theorem(_SEAL, assumption.term, grounds, source=source)] if is_algebraic else []

    def _is_about_the_facts(self, term: Term) -> bool:
        if term.has(*CALCULUS):
            return {part.term for part in self.here.parts}.issuperset(conjuncts(term))
        return free_symbols(term).keys() <= self.here.symbols

    def _exactly(self, condition: Term, thorough: bool) -> Grounds | None:
        """The grounds of a proof that owes nothing to rounding."""
        known = {part.term: part.fact for part in reversed(self.here.parts)}
        proofs = []
        for claim in conjuncts(condition):
            if claim in known:
                proofs.append(self.here.facts[known[claim]].grounds)
                continue
            if claim.op == Op.INTEGER and is_whole(claim.args[0], self.here):
                proofs.append(self.here.grounds)
                continue
            answer = self.checker.answer(claim, self.here, thorough)
            if answer.judgement.reason is not Reason.PROVED:
                return None
            proofs.append(self._grounds_of(answer))
        return Grounds.merged(proofs)

    def _grounds_of(self, answer: Answer) -> Grounds:
        here, question = self.here, answer.question
        needed = (here.facts[place].grounds for place in question.facts_at(answer.judgement.needs))
        sorts = question.sorts_taken(answer.judgement.needs)
        return Grounds.merged(
            [here.grounds, *needed, question.grounds, sorts, here.surroundings(question.claim)]
        )


def conjoined(theorems: Sequence[Theorem]) -> Theorem:
    statement = joined(Op.AND, [each.statement for each in theorems])
    return Theorem(_SEAL, statement, Grounds.merged(each.grounds for each in theorems))


def exported(theorem: Theorem, here: Situation) -> Theorem:
    """For use elsewhere, where its derivatives and integrals must keep their meaning."""
    held = here.held([theorem.statement]) if has_calculus(theorem.statement) else frozenset()
    standing = (Hypothesis(Kind.STANDING, each) for each in here.standing([theorem.statement]))
    wholes = of_sort(Sort.INTEGER, [] if theorem.statement.has(Op.INTEGER) else [theorem.statement])
    grounds = theorem.grounds | Grounds(tuple(standing), constants=held, wholes=frozenset(wholes))
    return Theorem(_SEAL, theorem.statement, grounds)


def _discharged(grounds: Grounds, hypothesis: Hypothesis, proof: Grounds) -> Grounds:
    is_idle = hypothesis.kind in ASSUMED and hypothesis not in grounds.needed
    if is_idle and not hypothesis.term.has(Op.INTEGER, Op.COMPLEX):
        proof = replace(proof, needed=frozenset())
    return grounds.without(hypothesis) | proof


def _behind_roundings(fact: Fact) -> list[Hypothesis]:
    """A rounding is checked again from all that it came from."""
    return fact.grounds.of_kind(*ASSUMED) if roundings(fact) else []


def _counters(result: Theorem) -> set[Term]:
    """What is whole in the formula for a symbol that the result shows, as n is in S = Σ₁ⁿ k."""
    shown = free_symbols(result.statement)
    parts = (part for each in result.grounds.of_kind(*DECLARED) for part in conjuncts(each.term))
    return of_sort(
        Sort.INTEGER, [each for each in parts if defined_symbol(oriented(each)) in shown]
    )


def _bears_on(assumption: Hypothesis, kind: Kind, origin: Display) -> bool:
    is_own = assumption.origin is not None and assumption.origin.derivation == origin.derivation
    if kind is Kind.THEOREM:
        return True
    return is_own and (assumption.kind is Kind.CASE or kind is Kind.LAW)


def _to_its_order(solution: Term, law: Term) -> Term:
    """On a bounded interval, it is as good as the equation that it solves."""
    remainder = remainder_of(law) if solution.op is Op.APPROX else None
    return (
        equation(solution.args[0], make(Op.ADD, solution.args[1], remainder))
        if remainder
        else solution
    )


def _as_shown(claim: Term, judgement: Judgement) -> Term:
    """An approximation keeps its remainder, so that it is never taken for exact."""
    if judgement.remainder:
        return equation(claim.args[0], make(Op.ADD, claim.args[1], judgement.remainder))
    return claim.rewrite(_as_rounding) if judgement.reason is Reason.ROUNDED else claim


def _as_rounding(node: Term) -> Term | None:
    return make(Op.APPROX, *node.args) if node.op == Op.EQ else None


def _as_borrowed(grounds: Grounds, statement: Term) -> Grounds:
    """Conditions on hidden symbols recede. A constant that names a quantity is now that quantity."""
    shown = set(symbols_with_basis(statement))
    hypotheses = tuple(
        replace(each, kind=Kind.BACKGROUND)
        if each.kind is Kind.STANDING and _is_out_of_sight(each.term, shown)
        else each
        for each in grounds.hypotheses
    )
    solutions = {
        constant: each._replace(keeps_sign=_names_a_quantity(constant, each.relation))
        for constant, each in grounds.solutions.items()
    }
    lemma = Grounds.taking(Hypothesis(Kind.LEMMA, statement))
    return replace(grounds, hypotheses=hypotheses, solutions=solutions) | lemma


def _names_a_quantity(constant: Term, solution: Term) -> bool:
    """As C does in r²θ̇ = C. Its condition is then the course's convention about that quantity."""
    return constant in solution.args and not all(map(is_symbol, solution.args))


def _is_out_of_sight(condition: Term, shown: set[Term]) -> bool:
    symbols = free_symbols(condition)
    return bool(symbols) and shown.isdisjoint(symbols)


def _to_be_met(instance: Theorem) -> list[Hypothesis]:
    grounds = instance.grounds
    return [*grounds.of_kind(Kind.STANDING), *grounds.provisos(instance.statement)]


def _must_be_shown(hypothesis: Hypothesis, instance: Theorem, where: substitution.Where) -> bool:
    """Whether it is more than the user of a result can be taken to assume."""
    if hypothesis.kind is Kind.STANDING:
        return True
    if hypothesis.kind is Kind.CASE and _is_declared(instance):
        return True
    expressions = [image for image in where.values() if not is_symbol(image)]
    is_affected = any(image in hypothesis.term for image in expressions)
    return is_affected and (hypothesis.kind is Kind.DOMAIN or hypothesis.term.has(Op.INTEGER))


def _is_declared(theorem: Theorem) -> bool:
    declarations = theorem.grounds.of_kind(*DECLARED - ASSUMED)
    is_solution = any(
        each.relation == theorem.statement for each in theorem.grounds.solutions.values()
    )
    return not is_solution and any(each.term == theorem.statement for each in declarations)
