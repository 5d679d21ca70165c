"""A document in, its steps out. Each statement is cut into links, and each link judged."""

from __future__ import annotations

from dataclasses import replace
from itertools import groupby

from derive.document.cues import Cue
from derive.document.facts import Fact, Facts
from derive.document.judge import Judge
from derive.document.ledger import Ledger
from derive.document.link import Finding, Link, Role, assumed
from derive.document.marking import Marker
from derive.document.options import Options, read_givens
from derive.document.preamble import macros_of
from derive.document.reach import is_usable
from derive.document.source import Source
from derive.document.statements import Directive, Document, Statement, read_document
from derive.document.trial import Trial
from derive.document.variation import Variation, is_arbitrary
from derive.kernel.reasons import Reason
from derive.meaning.reading import read_together
from derive.notation.context import Context
from derive.notation.errors import ReadError
from derive.notation.parsing.clauses import link_term
from derive.steps import FileReport
from derive.terms.operators import INEQUALITIES, RELATIONS, Op
from derive.terms.term import Term, free_symbols, joined, make


class Walk:
    obeys_directives = True

    def __init__(self, source: Source, options: Options, context: Context | None = None) -> None:
        base = context or Context()
        base = replace(base, macros={**base.macros, **options.own_macros, **macros_of(source)})
        self.source, self.options = source, options
        self.document: Document = read_document(source, base)
        self.facts = Facts([Fact(term, 0, 0, standing=True) for term in options.standing()])
        self.ledger = Ledger(self.facts)
        self.judge = Judge(self.document, self.facts, self.ledger.memory)
        self.marker = Marker(source, self.document.french)
        self.goals: list[Term] = []
        self.declared = Context()
        self.right_value: Term | None = None  # what the chain's last side should have been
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
            self.ledger.start_section()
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
                self.ledger.reset()
                self.judge = Judge(self.document, self.facts, self.ledger.memory)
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

    def _walk(self, statement: Statement, trial: Trial, ignored: bool) -> None:
        if not statement.continues:
            self.ledger.begin(statement)
            self.right_value = None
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
                self.last_unreadable, self.ledger.head, self.right_value = (
                    statement.serial,
                    None,
                    None,
                )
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
                links[0] if all(sign.op == Op.EQ for sign in each.signs) else joined(Op.AND, links)
            )
        return make(Op.OR, *parts)

    def _starts_line(self, offset: int) -> bool:
        before = self.source.line_at(offset)[: self.source.place(offset)[1] - 1].rstrip(" \t&")
        return not before.strip(" \t$>") or before.endswith(("\\\\", "\\["))

    def _before(self, statement: Statement, role: Role) -> list[Fact]:
        return (
            list(self.ledger.previous)
            if role is Role.FIRST and statement.cue not in (Cue.PREMISE, Cue.CONDITION)
            else []
        )

    def _judge(self, link: Link, trial: Trial) -> Finding:
        claim = link.claim
        instead, head = {}, self.ledger.head
        if link.role is not Role.FIRST and claim.op in RELATIONS:
            if self.right_value is not None:
                instead[Reason.AFTER_CORRECTION] = self.right_value
            if head is not None and head.has(Op.ANTIDERIVATIVE):
                added = free_symbols(claim.args[1]).keys() - free_symbols(head).keys()
                if any(is_arbitrary(symbol) or symbol.data == "c" for symbol in added):
                    instead[Reason.UP_TO_A_CONSTANT] = head
        finding = self.admit(link, self.judge.judge(link, trial, instead))
        if finding.judgement.refuted and claim.op in RELATIONS and self.right_value is None:
            self.right_value = claim.args[0]
        elif finding.judgement.reason == Reason.AFTER_CORRECTION:
            self.right_value = None
        if finding.trusted and finding.judgement.reason != Reason.DENIED:
            self._learn(link, finding, trial)
        return finding

    def admit(self, link: Link, finding: Finding) -> Finding:
        """A last word on the finding, for a walk that knows more than the document."""
        return finding

    def _learn(self, link: Link, finding: Finding, trial: Trial) -> None:
        read = finding.outcome.claim
        claim = read if read.has(Op.UNIT) == link.claim.has(Op.UNIT) else link.claim
        if is_usable(claim):
            line = self.source.place(link.claim.span[0] if link.claim.span else 0)[0]
            self.ledger.learn(link, claim, finding, trial, line)
        elif claim.op in RELATIONS and not any(side.op == Op.SYM for side in claim.args):
            self.last_unreadable = link.statement.serial
