"""Whether a claim that does not follow was meant to. A false alarm costs more than a miss."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction

from derive.document import cues
from derive.document.cues import Cue
from derive.document.facts import Fact
from derive.document.link import DERIVING, Accusation, Link, Role
from derive.document.repair import Repair, small_repair
from derive.document.trial import Outcome, Trial
from derive.kernel import decision, numerical
from derive.kernel.budget import Budget
from derive.kernel.scope import function_of
from derive.kernel.term import INEQUALITIES, ZERO, Term, free_symbols, make, number, sym


def is_denied(link: Link) -> bool:
    statement = link.statement
    after = statement.words_after[:110]
    return cues.denies(cues.last_sentence(statement.words)) or cues.denies(after)


def is_nearly_right(link: Link, outcome: Outcome) -> bool:
    """Rounded intermediate values, or rounded coefficients, put a result out by a little."""
    terms = [link.claim, *(fact.term for fact in outcome.facts)]
    inexact = link.claim.op == "approx" or any(
        numerical.has_decimal(term) or term.has("unit") for term in terms
    )
    irrational = link.claim.has("root", "const", "fn") and numerical.is_value(link.claim.args[-1])
    if (
        link.claim.op not in ("eq", "approx")
        or not (inexact or irrational)
        or len(outcome.judgement.sides) != 2
    ):
        return False
    left, right = map(numerical.read_back, outcome.judgement.sides)
    if left is None or right is None:
        return False
    return abs(left - right) <= abs(right) * Fraction(3 if inexact else 1, 100)


def accuse(link: Link, outcomes: Sequence[Outcome], trial: Trial) -> Accusation | None:
    """`outcomes` are the refutations, from no facts to the widest set."""
    plain = [outcome for outcome in outcomes if not outcome.facts]
    informed = sorted(
        (outcome for outcome in outcomes if outcome.facts), key=lambda each: not _covers(link, each)
    )
    return next(
        filter(None, (_accuse(link, outcome, trial) for outcome in (*plain, *informed[:3]))), None
    )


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
            trial.holds(make("eq", symbol, value), facts)
            for symbol in added
            for value in (ZERO, number(1))
        ):
            return True
    return (
        claim.op == "eq" and ZERO not in claim.args and trial.holds(make("eq", side, ZERO), facts)
    )


def _covers(link: Link, outcome: Outcome) -> bool:
    return link.symbols <= set().union(*(fact.symbols for fact in outcome.facts))


def _repair(link: Link, outcome: Outcome, trial: Trial) -> Repair | None:
    claim, facts = link.claim, outcome.facts

    def holds(candidate: Term) -> bool:
        if (
            candidate.op == "eq"
            and candidate.args[0] == candidate.args[1]
            and link.role is Role.FIRST
        ):
            return False
        if not trial.holds(candidate, facts):
            return False
        if candidate.op not in INEQUALITIES or not facts:
            return True
        return all(
            trial.holds(
                fact.term, [Fact(candidate, 0, 0), *(f for f in facts if f not in link.previous)]
            )
            for fact in link.previous[:1]
        )

    return small_repair(claim, trial.givens(claim, facts), holds)


def _accuse(link: Link, outcome: Outcome, trial: Trial) -> Accusation | None:
    if not link.symbols:
        if not _is_arithmetic(link):
            return None
        return Accusation(
            outcome,
            None if numerical.is_value(link.claim.args[-1]) else _repair(link, outcome, trial),
        )
    equations = [fact for fact in outcome.facts if fact.is_equation or fact in link.previous]
    if _hides_a_fact(link, equations, trial):
        return None
    if not equations:
        return _as_identity(link, outcome, trial)
    if link.doubtful or (
        link.cue in (Cue.PREMISE, Cue.CONDITION)
        and (
            link.role is Role.FIRST or (link.role is Role.INNER and link.claim.args[0].op == "sym")
        )
    ):
        return None
    if (
        len(link.symbols) == 1
        and all(fact.symbols == link.symbols for fact in equations)
        and not link.claim.has("deriv", "call", "unit")
    ):
        return _as_solving(link, outcome, trial, equations)
    if (
        link.claim.op in ("eq", "approx")
        and not free_symbols(link.claim.args[1])
        and _is_contradicted(link, outcome, trial)
    ):
        return _as_number(link, outcome, equations, trial)
    return _as_consequence(link, outcome, trial, equations)


def _hides_a_fact(link: Link, equations: list[Fact], trial: Trial) -> bool:
    """Notation that says more than the kernel is told."""
    claim = link.claim
    if trial.variation.has_partials:  # u_x may then be ∂u/∂x
        names = (symbol.data.partition("_") for symbol in link.symbols)
        known = [(stem, label) for stem, _, label in names if label.isalpha() and len(label) <= 2]
        if any(
            trial.facts.knows(sym(label[0])) or sym(label[0]) in link.symbols for _, label in known
        ):
            if (
                not all(node.op != "partial" or len(node.args) > 2 for node in claim)
                or len(known) > 1
            ):
                return True
    called = {function_of(node) for node in claim if node.op == "call"}
    if any(node.op == "mul" and called & set(node.args) for node in claim):
        return True  # one letter read as a function and as a factor
    defined = {fact.subject for fact in trial.facts.stated}
    if any(node.op == "call" and function_of(node) not in defined for node in claim.args[-1]):
        return True  # a function about which nothing is said
    # The solution of a differential equation does not follow from it point by point.
    sought = function_of(claim.args[0])
    solved = (node for fact in equations for node in fact.term if node.op in ("deriv", "call"))
    explicit = any(fact.subject == sought for fact in equations)
    return (
        not claim.has("deriv")
        and not explicit
        and any(function_of(node) == sought for node in solved)
    )


def _is_arithmetic(link: Link) -> bool:
    """Two bare numbers are equated only to show an absurdity, or in an unstated unit."""
    left, right = link.claim.args[0], link.claim.args[-1]
    if link.claim.op in ("eq", "approx") and all(
        numerical.is_value(side) for side in (left, right)
    ):
        return link.role is not Role.FIRST and (left.has("unit") == right.has("unit"))
    return link.role is not Role.FIRST or link.cue not in (Cue.CONDITION,)


def _as_identity(link: Link, outcome: Outcome, trial: Trial) -> Accusation | None:
    """A link that needs no fact, if it is a rewriting and not an equation to solve."""
    claim = link.claim
    if claim.op != "eq":
        return None
    left, right = (set(free_symbols(side)) for side in claim.args)
    if claim.has("column") and not claim.has("cdot", "times", "cross"):
        return None
    computed = claim.args[0].op in ("integral", "antiderivative", "limit", "bracket", "sum") or (
        claim.args[0].op == "deriv" and claim.args[0].args[0].args
    )
    if (
        computed
        and not claim.args[0].has("call")
        and not any(node.op == "deriv" and not node.args[0].args for node in claim)
    ):
        if right <= left or link.role is Role.ROW or claim.args[0].op == "antiderivative":
            if repair := _repair(link, outcome, trial):
                return Accusation(outcome, repair)
    if (
        left == right
        and link.role is Role.FIRST
        and not link.previous
        and cues.announces_rewriting(link.statement.words)
    ):
        return Accusation(outcome, _repair(link, outcome, trial))
    if not right or not left or (link.role is Role.FIRST and not _looks_rewritten(link)):
        # A row that ends on a number, or starts from one, may be a substitution of unstated values.
        repair = (
            _repair(link, outcome, trial)
            if link.role is Role.ROW and left and not right and sum(1 for _ in claim) > 14
            else None
        )
        return Accusation(outcome, repair) if repair else None
    if not (left <= right or right <= left):
        return None
    repair = _repair(link, outcome, trial)
    if link.role is Role.FIRST:
        return (
            Accusation(outcome, repair)
            if repair and repair.kind not in ("missing factor", "extra term")
            else None
        )
    if repair and repair.kind == "missing factor" and repair.claim.args[0] != claim.args[0]:
        return None
    if repair and (link.role is Role.ROW or left == right or sum(1 for _ in claim) > 10):
        return Accusation(outcome, repair)
    related = any(
        fact.is_equation
        and fact.symbols & link.symbols
        and not fact.is_value
        and fact.symbols <= link.symbols
        for fact in trial.facts.stated
    )
    return (
        Accusation(outcome)
        if link.role is Role.ROW
        and left == right
        and not related
        and not link.doubtful
        and not claim.has("call", "deriv")
        and _is_algebraic(link)
        else None
    )


def _is_algebraic(link: Link) -> bool:
    """With several symbols, a relation that only the prose gives may tie them."""
    return len(link.symbols) == 1 or not link.statement.words.strip()


def _looks_rewritten(link: Link) -> bool:
    """An expansion or a factorisation, as against an equation that is posed."""
    left, right = link.claim.args
    if (link.cue in (Cue.PREMISE, Cue.CONDITION) and len(link.statement.signs) == 1) or set(
        free_symbols(left)
    ) != set(free_symbols(right)):
        return False
    if link.previous and len(link.symbols) == 1:
        return False
    chained = len(link.statement.signs) > 1 or (
        link.statement.words_after.strip() == "" and link.statement.link == "continued"
    )
    factored = [
        any(
            node.op in ("mul", "pow") and any(arg.op == "add" for arg in node.args) for node in side
        )
        for side in (left, right)
    ]
    curved = link.claim.has("pow", "fn") and sum(1 for _ in link.claim) > 12
    return curved and (
        chained
        or (factored[0] != factored[1] and len(link.symbols) > 1)
        or link.statement.is_continued
    )


def _is_contradicted(link: Link, outcome: Outcome, trial: Trial) -> bool:
    claim = link.claim
    if (
        numerical.tolerance(claim)
        or claim.has("unit")
        or outcome.judgement.reason.key == "dimensions"
    ):
        return trial.settles(make("eq", claim.args[0], ZERO), outcome.facts)
    return decision.contradictory(
        [*trial.givens(claim, outcome.facts), make("instant", claim)], Budget(0.5)
    )


def _as_solving(
    link: Link, outcome: Outcome, trial: Trial, equations: list[Fact]
) -> Accusation | None:
    """One unknown: the step must keep the solutions of the line before."""
    if link.role is not Role.FIRST:
        return (
            Accusation(outcome)
            if any(fact.is_value for fact in equations) and link.role is Role.ROW
            else None
        )
    if (
        link.cue not in DERIVING
        or not link.previous
        or not any(fact in link.previous for fact in equations)
    ):
        return None
    before = link.previous[-1].term
    solved = all(
        part.op in ("eq", *INEQUALITIES)
        and part.args[0].op == "sym"
        and not free_symbols(part.args[1])
        for part in (before.args if before.op == "or" else [before])
    )
    if (
        solved
        and link.cue is not Cue.ARROW
        and not (
            before.args[-1].args and link.claim.args[0] == before.args[0] and before.op != "or"
        )
    ):
        return None  # a finished problem: this is the next one, or a choice among its solutions
    if (link.claim.op in INEQUALITIES) != before.has(*INEQUALITIES):
        return None
    silent = link.cue in (Cue.RUN, Cue.ARROW)
    # An equation with no real solution may be meant for complex ones.
    if (
        decision.contradictory([link.claim], Budget(0.3))
        and link.claim.has("pow")
        and link.cue is not Cue.RUN
    ):
        return None
    disjoint = decision.contradictory(
        [*(fact.term for fact in outcome.facts), link.claim], Budget(0.5)
    )
    lost = next(iter(outcome.judgement.point.values()), "")
    rooted = (
        link.claim.op == "eq"
        and (lost.startswith("-") or (lost == "0" and link.cue is Cue.ARROW))
        and link.statement.reading.item.latex
        and link.statement.link != "iff"
    )
    silent = silent and not link.statement.words.strip()
    if (disjoint and len(link.statement.words.split()) <= 12 and not link.previous[-1].passing) or (
        silent and not rooted
    ):
        return Accusation(
            outcome,
            None
            if numerical.is_value(link.claim.args[-1])
            and link.claim.op == "eq"
            and link.claim.args[0].op == "sym"
            else _repair(link, outcome, trial),
        )
    if link.claim.op in INEQUALITIES and (repair := _repair(link, outcome, trial)):
        return Accusation(outcome, repair)
    return None


def _as_number(
    link: Link, outcome: Outcome, equations: list[Fact], trial: Trial
) -> Accusation | None:
    """A value that the facts give otherwise; unless it is simply a new datum."""
    subject = link.claim.args[0]
    if not link.symbols <= {
        symbol for fact in equations if fact.is_equation for symbol in fact.symbols
    }:
        return None  # only a bound is in the way, and bounds come and go with the case
    restated = any(
        fact.term.op == "eq"
        and fact.term.args[0] == subject
        and numerical.is_value(fact.term.args[1])
        for fact in equations
    )
    if restated and link.role is Role.FIRST and link.cue is not Cue.ARROW:
        return None
    measured = link.claim.op == "approx" or link.claim.has("unit")
    fresh = all(fact.section == link.statement.section or fact.standing for fact in equations)
    if (
        link.role is Role.FIRST
        and link.cue not in DERIVING
        and not (measured and fresh and (link.claim.op == "approx" or link.statement.new_sentence))
    ):
        return None
    if measured:
        given = {fact.subject for fact in equations}
        forwards = all(fact.symbols <= given | link.symbols for fact in equations)
        return (
            Accusation(outcome)
            if forwards and (link.symbols <= given or (link.role is not Role.INNER and fresh))
            else None
        )
    # Whole numbers are cases as often as they are data: only a plain substitution is blamed.
    recent = fresh and all(
        fact.standing or link.statement.serial - fact.serial <= 4 for fact in equations
    )
    plain = (
        all(fact.subject and not fact.passing for fact in equations)
        or link.cue in (Cue.RUN, Cue.ARROW)
        or numerical.has_decimal(link.claim)
    )
    lone = link.role is not Role.FIRST or subject.op in ("sym", "call") or link.cue is Cue.ARROW
    brief = len(link.statement.words.split()) <= 2
    # In a system of linear equations there are no cases.
    section = [fact for fact in trial.facts.stated if fact.section == trial.section]
    linear = not any(
        f.passing or f.term.has("pow", "or", "call", "fn", "root") for f in section
    ) and not link.claim.has("pow", "call")
    return (
        Accusation(outcome)
        if recent
        and (linear or (plain and lone))
        and brief
        and not link.statement.reading.context.points
        else None
    )


def _as_consequence(
    link: Link, outcome: Outcome, trial: Trial, equations: list[Fact]
) -> Accusation | None:
    claim = link.claim
    only_previous = bool(link.previous) and all(fact in link.previous for fact in equations)
    if claim.op != "eq" and not (only_previous and link.cue in DERIVING):
        return None
    meant = link.role is not Role.FIRST or link.cue in DERIVING
    if (link.statement.reading.context.points and not only_previous) or claim.has("column"):
        return None  # the figure holds facts that the text does not
    if repair := _repair(link, outcome, trial):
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
            or (claim.args[0].op in ("sym", "call") and link.role is Role.FIRST)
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
    if _rewrites_the_line_before(link, equations):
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
        claim.op == "eq"
        and recent
        and wordless
        and _covers(link, outcome)
        and not claim.has("call", "deriv", "integral")
    ):
        left, right = (free_symbols(side).keys() for side in claim.args)
        known = set().union(*(fact.symbols for fact in equations))
        rearranged = link.role is Role.ROW or claim.args[0].op == "sym" or claim.args[0].op == "pow"
        if (
            left - right
            and right
            and rearranged
            and trial.settles(claim, outcome.facts)
            and not _has_unused_facts(link, known, equations, trial)
        ):
            return Accusation(outcome)
    return None


def _rewrites_the_line_before(link: Link, equations: list[Fact]) -> bool:
    """y = …, then y = … in the same letters, in a calculation that was right so far."""
    if (
        link.role is not Role.FIRST
        or link.cue not in (Cue.RUN, Cue.ARROW)
        or len(link.previous) != 1
    ):
        return False
    before = link.previous[0]
    same = before.term.op == link.claim.op == "eq" and before.symbols == link.symbols
    same = same and bool(free_symbols(link.claim.args[1]))
    return (
        same
        and before in equations
        and before.derived
        and before.term.args[0] == link.claim.args[0]
    )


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
        layout = ("neg", "num", "mul", "times", "cdot", "div")
        return sorted(node.op + node.data for node in term if node.op not in layout)

    if not first.op == second.op == "eq":
        return False
    return list(map(outline, first.args)) == list(map(outline, second.args))
