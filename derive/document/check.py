"""A document in, its steps out. This keeps the facts in force as the statements go by."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import groupby

from derive.document.cues import Cue, closes_case
from derive.document.facts import Fact, Facts
from derive.document.judge import Judge, is_usable
from derive.document.link import DERIVING, Finding, Link, Role, assumed
from derive.document.marking import Marker
from derive.document.preamble import macro_of, macros_of
from derive.document.source import Source
from derive.document.statements import Directive, Document, Statement, read_document
from derive.document.trial import Trial
from derive.document.variation import Variation
from derive.kernel.term import (
    INEQUALITIES,
    RELATIONS,
    Term,
    conjuncts,
    free_symbols,
    joined,
    make,
)
from derive.notation.context import Context
from derive.notation.errors import ReadError
from derive.notation.macros import Macro
from derive.notation.reading import read_together, relation_of
from derive.notation.statement import link_term
from derive.steps import FileReport


@dataclass(frozen=True)
class Options:
    givens: tuple[str, ...] = ()
    macros: dict[str, str] = field(default_factory=dict)
    language: str | None = None  # of the messages; by default that of the document

    @property
    def own_macros(self) -> dict[str, Macro]:
        return {name.lstrip("\\"): macro_of(body) for name, body in self.macros.items()}

    def standing(self) -> list[Term]:
        return read_givens(self.givens, Context(macros=self.own_macros))


def read_givens(texts: Sequence[str], context: Context) -> list[Term]:
    clauses, _, _ = read_together(texts, context)
    return [
        part
        for each, text in zip(clauses, texts, strict=True)
        for part in conjuncts(relation_of(each, text))
    ]


class Walk:
    obeys_directives = True

    def __init__(self, source: Source, options: Options, context: Context | None = None) -> None:
        base = context or Context()
        base = replace(base, macros={**base.macros, **options.own_macros, **macros_of(source)})
        self.source, self.options = source, options
        self.document: Document = read_document(source, base)
        self.facts = Facts([Fact(term, 0, 0, standing=True) for term in options.standing()])
        self.judge = Judge(self.document, self.facts)
        self.marker = Marker(source, self.document.french)
        self.goals: list[Term] = []
        self.declared = Context()
        self.previous: list[Fact] = []  # the last statement, or system of statements
        self.current: list[Fact] = []
        self.head: Term | None = None  # the first side of the chain under way
        self.right_value: Term | None = None  # what the chain's last side should have been
        self.in_case = ""
        self.last_unreadable = -10

    def report(self, path: str) -> FileReport:
        variation = None
        ignored = self._ignored() if self.obeys_directives else set()
        entries = self.document.entries
        sections = [0]
        for entry in entries:
            sections.append(entry.section if isinstance(entry, Statement) else sections[-1])
        for section, group in groupby(
            zip(sections[1:], entries, strict=True), key=lambda pair: pair[0]
        ):
            members = [entry for _, entry in group]
            variation = Variation(
                [entry for entry in members if isinstance(entry, Statement)], variation
            )
            self._end_case()
            self.previous, self.current = [], []
            for entry in members:
                if isinstance(entry, Directive):
                    if self.obeys_directives:
                        self._obey(entry)
                else:
                    self._walk(
                        entry,
                        Trial(self.facts, variation, section, entry.case),
                        id(entry.reading) in ignored,
                    )
        language = self.options.language or ("fr" if self.document.french else "en")
        steps = sorted(self.marker.steps, key=lambda step: (step.line, step.column))
        return FileReport(path, steps, self.marker.lines, language)

    def _ignored(self) -> set[int]:
        """`ignore` covers the formulas on its own line, or else the next formula."""
        ignored, entries, place = set(), self.document.entries, self.source.place
        for position, entry in enumerate(entries):
            if isinstance(entry, Directive) and entry.name == "ignore":
                line = place(entry.span[0])[0]
                near = [
                    each
                    for each in entries[max(position - 30, 0) : position + 30]
                    if isinstance(each, Statement)
                ]
                same = [
                    each
                    for each in near
                    if place(each.reading.item.start)[0] <= line <= place(each.reading.item.end)[0]
                ]
                following = [each for each in near if each.reading.item.start > entry.span[0]][:1]
                ignored |= {id(each.reading) for each in same or following}
        return ignored

    def _obey(self, directive: Directive) -> None:
        line = self.source.place(directive.span[0])[0]
        try:
            if directive.name == "reset":
                self.facts.stated, self.previous, self.current = [], [], []
                self.facts.standing = [fact for fact in self.facts.standing if not fact.line]
                self.judge = Judge(self.document, self.facts)
            elif directive.name == "assume":
                self.declared = context = read_together(
                    [directive.argument], self._with_functions(directive.context)
                )[1]
                for term in read_givens([directive.argument], context):
                    self.facts.standing.insert(0, Fact(term, line, 0, standing=True))
                    self.marker.add(directive.span, directive.span, assumed(term))
            elif directive.name == "goal":
                self.goals += read_givens(
                    [directive.argument], self._with_functions(directive.context)
                )
            elif directive.name != "ignore":
                raise ReadError("directive", directive.name, 0, 0)
        except ReadError as error:
            self.marker.unreadable(directive.span, directive.span, error)

    def _with_functions(self, context: Context) -> Context:
        """The context, knowing the functions that earlier directives declared."""
        functions = {**context.functions, **self.declared.functions}
        return replace(
            context, functions=functions, derived=context.derived | self.declared.derived
        )

    def _end_case(self) -> None:
        self.facts.end_passing()
        self.in_case = ""

    def _walk(self, statement: Statement, trial: Trial, ignored: bool) -> None:
        if not statement.continues:
            self._begin(statement)
        links = list(zip(statement.sides, statement.signs, statement.sides[1:], strict=False))
        options = self._options(statement)
        for position, (left, sign, right) in enumerate(links):
            inner = bool(position or statement.continues or statement.link == "continued")
            if options is not None and not position:
                right = statement.options[-1].sides[-1] if len(links) == 1 else right
            span = (
                sign.span[0] if inner else min(left.span[0], sign.span[0]),
                max(right.span[1], sign.span[1]),
            )
            errors = [
                side.error
                for side in (left, right, *(s for o in statement.options for s in o.sides))
                if side.error
            ]
            if ignored:
                self.marker.ignored(sign.span, span)
            elif errors or left.term is None or right.term is None:
                self.marker.unreadable(
                    sign.span,
                    span,
                    errors[0] if errors else ReadError("incomplete", "", *sign.span),
                )
                self.last_unreadable, self.head, self.right_value = statement.serial, None, None
            else:
                claim = (
                    options
                    if options is not None and not position
                    else link_term(left.term, sign.op, right.term)
                )
                claim.span = sign.span
                bounds = (
                    all(each.op in INEQUALITIES for each in statement.signs)
                    and not statement.continues
                )
                role = (
                    Role.FIRST
                    if not inner or bounds
                    else Role.ROW
                    if self._starts_line(sign.span[0])
                    else Role.INNER
                )
                finding = self._judge(
                    Link(
                        claim,
                        role,
                        statement,
                        self._before(statement, role),
                        statement.serial - self.last_unreadable <= 2,
                    ),
                    trial,
                )
                self.marker.add(sign.span, span, finding, statement, right)

    def _begin(self, statement: Statement) -> None:
        if statement.link != "and":
            self.previous, self.current = self.current or self.previous, []
        first = statement.sides[0].term
        self.head, self.right_value = first, None
        if closes_case(statement.words):
            self._end_case()
            self.previous = [fact for fact in self.previous if not fact.passing]
        opens = (
            statement.cue is Cue.CONDITION
            and bool(statement.words.strip(" ,\n"))
            and statement.words.strip() not in ("and", "et")
        )
        if (
            statement.new_paragraph
            or (opens and statement.new_sentence)
            or (
                self.in_case == "instant"
                and statement.new_sentence
                and statement.cue not in DERIVING
            )
        ):
            self._end_case()

    def _options(self, statement: Statement) -> Term | None:
        if not statement.options:
            return None
        parts = []
        for each in (statement, *statement.options):
            terms = [side.term for side in each.sides if side.term is not None]
            if len(terms) < len(each.sides):
                return None
            links = [
                link_term(a, sign.op, b)
                for a, sign, b in zip(terms, each.signs, terms[1:], strict=False)
            ]
            parts.append(
                links[0] if all(sign.op == "eq" for sign in each.signs) else joined("and", links)
            )
        return make("or", *parts)

    def _starts_line(self, offset: int) -> bool:
        before = self.source.line_at(offset)[: self.source.place(offset)[1] - 1].rstrip(" \t&")
        return not before.strip(" \t$>") or before.endswith(("\\\\", "\\["))

    def _before(self, statement: Statement, role: Role) -> list[Fact]:
        return (
            list(self.previous)
            if role is Role.FIRST and statement.cue not in (Cue.PREMISE, Cue.CONDITION)
            else []
        )

    def _judge(self, link: Link, trial: Trial) -> Finding:
        claim = link.claim
        corrected = None
        if self.right_value is not None and link.role is not Role.FIRST and claim.op in RELATIONS:
            corrected = Term(claim.op, (self.right_value, claim.args[1]), span=claim.span)
        finding = self.admit(link, self.judge.judge(link, trial, corrected))
        if finding.judgement.refuted and claim.op in RELATIONS and self.right_value is None:
            self.right_value = claim.args[0]
        elif finding.judgement.reason.key == "after correction":
            self.right_value = None
        if finding.trusted and finding.judgement.reason.key != "denied":
            self._learn(link, finding, trial)
        return finding

    def admit(self, link: Link, finding: Finding) -> Finding:
        """A last word on the finding, for a walk that knows more than the document."""
        return finding

    def _learn(self, link: Link, finding: Finding, trial: Trial) -> None:
        """Put what the link says among the facts in force."""
        statement, judgement, used = link.statement, finding.judgement, finding.outcome.facts
        claim = (
            finding.outcome.claim
            if finding.outcome.claim.has("unit") == link.claim.has("unit")
            else link.claim
        )
        if not is_usable(claim):
            if claim.op in RELATIONS and not any(side.op == "sym" for side in claim.args):
                self.last_unreadable = statement.serial
            return
        line = self.source.place(link.claim.span[0] if link.claim.span else 0)[0]
        inexact = (
            judgement.refuted
            or (claim.op == "approx" and bool(free_symbols(claim.args[1])))
            or judgement.reason.key in ("rounded", "nearly right")
        )
        claim = Term("eq", claim.args) if claim.op == "approx" else claim
        posed = (
            statement.leads
            and claim.has("call")
            and claim.op == "eq"
            and not free_symbols(claim.args[1])
        )  # f(x) = 0 ⇔ …
        if (
            link.role is Role.FIRST
            and (statement.cue is Cue.CONDITION or posed)
            and not judgement.holds
        ):
            moving = any(map(trial.variation.moves, free_symbols(claim))) or any(
                s.data == "t" for s in free_symbols(claim)
            )
            self.in_case = "instant" if moving and claim.op == "eq" else self.in_case or "case"
        passing = (
            (statement.cue is Cue.CONDITION and not claim.has("unit"))
            or any(fact.passing for fact in used)
            or (self.in_case == "instant" and not judgement.holds)
        )

        def fact(term: Term, derived: bool, slipped: bool) -> Fact:
            return Fact(
                term,
                line,
                trial.section,
                derived,
                slipped,
                passing=passing,
                serial=statement.serial,
                case=statement.case,
                roots=frozenset().union(*(f.roots or {f} for f in used if derived)),
            )

        # A condition is shown once; what comes after may rest on it.
        outright = judgement.holds
        for condition in judgement.conditions if len(link.symbols) > 1 else ():
            if not condition.has("deriv", "cdot"):
                self.facts.add(fact(condition, False, False))
        slipped = inexact or any(each.slipped for each in used)
        chained = link.role is not Role.FIRST and claim.op == "eq" and self.head is not None
        mended = None
        if finding.repair and not chained and finding.repair.claim.op == "eq":
            mended = fact(
                finding.repair.claim, all(each.section == trial.section for each in used), False
            )
            mended.replaced = True
            self.facts.add(mended)
        if not chained or self.head is None:
            if free_symbols(claim) and not (outright and not used):
                self._add(
                    replace(fact(claim, outright or inexact, slipped), mended=mended),
                    used if inexact else [],
                )
            return
        whole = make("eq", self.head, claim.args[1])
        earlier = [
            each for each in self.current if each.term.op == "eq" and each.term.args[0] == self.head
        ]
        carried = (
            any(each.slipped for each in earlier[-1:])
            and judgement.reason.key != "after correction"
        )
        if judgement.reason.key == "after correction":
            for each in earlier:
                each.replaced = each.slipped
        if not outright and not inexact and free_symbols(claim):
            self._add(fact(claim, False, slipped or carried), [])
        if free_symbols(whole) and (earlier or not outright or used):
            for each in earlier if inexact or carried else ():
                each.replaced = True
            self.current = [
                each
                for each in self.current
                if each not in earlier or not (judgement.holds or inexact)
            ]
            self._add(
                fact(whole, True, slipped or carried),
                [*earlier, *used] if inexact and all(e.derived for e in earlier) else [],
            )

    def _add(self, fact: Fact, displaced: list[Fact]) -> None:
        """A wrong or rounded line takes the place of the fact that it most resembles."""
        rivals = [
            each
            for each in displaced
            if (each.is_equation == fact.is_equation and not each.standing) or each in self.previous
        ]
        if fact.slipped and displaced:
            rivals = [
                each
                for each in self.facts.stated
                if each.symbols & fact.symbols
                and not each.replaced
                and each.section == fact.section
                and each.is_equation == fact.is_equation
                and (each in rivals or not each.derived)
            ]
            subject = frozenset(free_symbols(fact.term.args[0]))
            for derived in (True, False):
                alike = [each for each in rivals if each.derived == derived]
                if best := max(
                    reversed(alike),
                    key=lambda each: (
                        len(each.symbols & subject),
                        len(each.symbols & fact.symbols) / len(each.symbols | fact.symbols),
                    ),
                    default=None,
                ):
                    best.replaced = True
        self.facts.add(fact)
        self.current.append(fact)
        if not fact.slipped:
            self.judge.memory.remember(fact)
