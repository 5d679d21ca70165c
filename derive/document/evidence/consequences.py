"""A formula that was meant to follow from earlier ones."""

from __future__ import annotations

from derive.document.cues import Cue
from derive.document.evidence.corrections import covers, proved_repair
from derive.document.facts import Fact
from derive.document.link import DERIVING, Accusation, Link, Role
from derive.document.repair import Repair
from derive.document.trial import Outcome, Trial
from derive.document.variation import CALCULUS
from derive.terms.operators import Op
from derive.terms.term import ZERO, Term, free_symbols, function_of, make, number

_NONLINEAR = (Op.MUL, Op.DIV, Op.POW, Op.ROOT, Op.FN)


def as_consequence(
    link: Link, outcome: Outcome, trial: Trial, equations: list[Fact]
) -> Accusation | None:
    claim = link.claim
    only_previous = bool(link.previous) and all(fact in link.previous for fact in equations)
    if claim.op != Op.EQ and not (only_previous and link.cue in DERIVING):
        return None
    meant = link.role is not Role.FIRST or link.cue in DERIVING
    if (link.statement.reading.context.points and not only_previous) or claim.has(Op.COLUMN):
        return None  # the figure holds facts that the text does not
    if repair := proved_repair(link, outcome, trial):
        outcome = _narrowed(link, outcome, repair, trial)
        needed = [fact for fact in outcome.facts if fact.is_equation or fact in link.previous]
        fresh = all(fact.section == trial.section or fact.standing for fact in needed)
        quoted = (
            link.role is Role.FIRST
            and link.cue is not Cue.ARROW
            and any(_same_shape(repair.claim, fact.term) for fact in needed)
        )
        datum = not free_symbols(claim.args[-1]) and (
            repair.kind == "missing factor"
            or (claim.args[0].op in (Op.SYM, Op.CALL) and link.role is Role.FIRST)
        )
        listed = link.statement.link == "comma" and any(fact.slipped for fact in needed)
        listed = listed or (not meant and any(fact.subject == claim.args[0] for fact in needed))
        weak = listed or (
            repair.kind in ("missing factor", "extra term")
            and (not meant or not fresh or ZERO in claim.args)
        )
        reused = not fresh and (not meant or any(fact.symbols == link.symbols for fact in needed))
        cased = (
            any(fact.passing for fact in needed)
            and len({fact.serial for fact in needed if fact.passing}) > 1
        )
        if (
            quoted
            or datum
            or weak
            or reused
            or cased
            or len(needed) > 5
            or _is_vacuous(repair, outcome.facts, trial)
        ):
            return None
        return Accusation(outcome, repair)
    calculations = (_rewrites_the_line_before, _solves_the_line_before, _differentiates_a_formula)
    if any(applies(link, equations) for applies in calculations):
        return Accusation(outcome)
    # With no small edit to point at, only an unbroken calculation is evidence enough.
    recent = all(
        fact.standing
        or (
            fact.section == trial.section
            and link.statement.serial - fact.serial <= 5
            and not fact.passing
        )
        for fact in equations
    )
    wordless = len(link.statement.words.split()) <= 2 and (
        link.role is Role.ROW
        or (link.role is Role.FIRST and link.cue in (Cue.ARROW, Cue.CONSEQUENCE))
    )
    if (
        claim.op == Op.EQ
        and recent
        and wordless
        and covers(link, outcome)
        and not claim.has(Op.CALL, Op.DERIV, Op.INTEGRAL)
    ):
        left, right = (free_symbols(side).keys() for side in claim.args)
        known = set().union(*(fact.symbols for fact in equations))
        rearranged = (
            link.role is Role.ROW or claim.args[0].op == Op.SYM or claim.args[0].op == Op.POW
        )
        if (
            left - right
            and right
            and rearranged
            and trial.settles(claim, outcome.facts)
            and not _has_unused_facts(link, known, equations, trial)
        ):
            return Accusation(outcome)
    return None


def _narrowed(link: Link, outcome: Outcome, repair: Repair, trial: Trial) -> Outcome:
    """The refutation from only those facts that the corrected step needs."""
    facts = outcome.facts
    for fact in reversed(outcome.facts):
        fewer = [other for other in facts if other is not fact]
        if trial.holds(repair.claim, fewer):
            facts = fewer
    narrower = trial.decide(link.claim, facts) if len(facts) < len(outcome.facts) else outcome
    return narrower if narrower.judgement.refuted else outcome


def _is_vacuous(repair: Repair, facts: list[Fact], trial: Trial) -> bool:
    """A correction that holds only because something in it is zero, or is one."""
    claim = repair.claim
    side = claim.args[repair.side or 0]
    if repair.kind == "missing factor":
        added = free_symbols(side).keys() - free_symbols(repair.wrong).keys()
        if any(
            trial.holds(make(Op.EQ, symbol, value), facts)
            for symbol in added
            for value in (ZERO, number(1))
        ):
            return True
    return (
        claim.op == Op.EQ and ZERO not in claim.args and trial.holds(make(Op.EQ, side, ZERO), facts)
    )


def _rewrites_the_line_before(link: Link, equations: list[Fact]) -> bool:
    """y = …, then y = … in the same letters, in a calculation that was right so far."""
    if (
        link.role is not Role.FIRST
        or link.cue not in (Cue.RUN, Cue.ARROW)
        or len(link.previous) != 1
    ):
        return False
    before = link.previous[0]
    same = before.term.op == link.claim.op == Op.EQ and before.symbols == link.symbols
    same = same and bool(free_symbols(link.claim.args[1]))
    return (
        same
        and before in equations
        and before.derived
        and before.term.args[0] == link.claim.args[0]
    )


def _solves_the_line_before(link: Link, equations: list[Fact]) -> bool:
    """A formula, then one of its letters alone on the left: two laws rarely share all theirs."""
    if link.role is not Role.FIRST or link.cue not in DERIVING or link.previous != equations:
        return False
    before, claim = equations[0], link.claim
    return (
        len(equations) == 1
        and before.term.op == claim.op == Op.EQ
        and before.symbols == link.symbols
        and len(link.symbols) > 2
        and not {symbol.data for symbol in link.symbols} <= set("xyz")  # a system to solve
        and any(
            node.op in _NONLINEAR and len(free_symbols(node)) > (node.op == Op.MUL)
            for node in before.term
        )
        and len(link.statement.words.split()) <= 1
        and not (before.passing or before.term.has(*CALCULUS) or claim.has(*CALCULUS))
        and claim.args[0].op == Op.SYM
        and claim.args[0] not in (before.term.args[0], *claim.args[1])
    )


def _differentiates_a_formula(link: Link, equations: list[Fact]) -> bool:
    """f(x) = …, and at once f'(x) = … in no other letters."""
    if link.claim.op != Op.EQ or link.role is not Role.FIRST or link.cue not in DERIVING:
        return False
    (left, right), formula = link.claim.args, equations[0]
    return (
        len(equations) == 1
        and formula.subject == function_of(left)
        and formula.section == link.statement.section
        and link.statement.serial - formula.serial <= 2
        and not link.statement.leads
        and left.has(Op.DERIV)
        and not (right.has(*CALCULUS) or formula.term.args[1].has(*CALCULUS))
        and all(arg.op == Op.SYM for arg in left.args[1:] if left.op == Op.CALL)
        and _variable_of(left) in free_symbols(right)
        and link.symbols <= formula.symbols - {formula.subject} | free_symbols(left).keys()
        and formula.subject not in right
    )


def _variable_of(derivative: Term) -> Term:
    return next(node.args[1] for node in derivative if node.op == Op.DERIV)


def _has_unused_facts(link: Link, known: set[Term], used: list[Fact], trial: Trial) -> bool:
    """A premise that ties the right side's symbols together might yet make the step right."""
    right = free_symbols(link.claim.args[1]).keys()
    return any(
        fact.is_equation
        and not fact.derived
        and fact not in used
        and fact.section == trial.section
        and len(fact.symbols & right) > 1
        and not fact.symbols <= known
        for fact in trial.facts.stated
    )


def _same_shape(first: Term, second: Term) -> bool:
    """Whether one equation only quotes the other, as against rewriting it."""

    def outline(term: Term) -> list[str]:
        layout = (Op.NEG, Op.NUM, Op.MUL, Op.TIMES, Op.CDOT, Op.DIV)
        return sorted(node.op + node.data for node in term if node.op not in layout)

    if not first.op == second.op == Op.EQ:
        return False
    return list(map(outline, first.args)) == list(map(outline, second.args))
