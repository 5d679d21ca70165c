"""Findings as steps: where each is in the source, what to underline, and its fix as text."""

from __future__ import annotations

from derive.document.link import Finding
from derive.document.source import Source
from derive.document.statements import Statement
from derive.kernel.judgement import Judgement, Status
from derive.kernel.reasons import Reason
from derive.notation.errors import ReadError
from derive.notation.parsing.clauses import Side
from derive.notation.printing.latex import latex
from derive.notation.printing.plain import plain
from derive.steps import Fix, Step
from derive.terms.operators import RELATIONS
from derive.terms.term import Span, Term

LONGEST_EXCERPT = 2000


class Marker:
    def __init__(self, source: Source, french: bool) -> None:
        self.source, self.french = source, french
        self.steps: list[Step] = []
        self.lines: dict[int, str] = {}

    def unreadable(self, sign: Span, span: Span, error: ReadError) -> None:
        blamed = (error.start, error.end) if span[0] <= error.start <= span[1] else span
        self._place(
            sign,
            span,
            blamed,
            Judgement(Status.UNREADABLE, Reason.UNREADABLE, detail=error.detail, fault=error.key),
        )

    def ignored(self, sign: Span, span: Span) -> None:
        self._place(sign, span, span, Judgement(Status.ASSUMED, Reason.IGNORED))

    def add(
        self,
        sign: Span,
        span: Span,
        finding: Finding,
        statement: Statement | None = None,
        right: Side | None = None,
    ) -> None:
        fix, repair = None, finding.repair
        blamed = right.span if right and finding.judgement.refuted else span
        if repair and statement:
            written = latex if statement.reading.item.latex else plain
            corrected = repair.claim.args[1] if repair.side == 1 else repair.claim
            fix = Fix(written(corrected, self.french), repair.kind)
            wrong = repair.wrong.span
            if wrong and repair.wrong.op not in RELATIONS and span[0] <= wrong[0] < span[1]:
                blamed = wrong
        uses = tuple(sorted({fact.line for fact in finding.outcome.facts if fact.line}))
        self._place(sign, span, blamed, finding.judgement, finding.outcome.claim, uses, fix)

    def _place(
        self,
        sign: Span,
        span: Span,
        blamed: Span,
        judgement: Judgement,
        claim: Term | None = None,
        uses: tuple[int, ...] = (),
        fix: Fix | None = None,
    ) -> None:
        source = self.source
        line, column = source.place(sign[0])
        end_line = source.place(max(span[1] - 1, sign[0]))[0]
        first, last = source.place(blamed[0]), source.place(max(blamed[1] - 1, blamed[0]))
        if first[0] not in self.lines:
            self.lines[first[0]] = source.line_at(blamed[0])
        end = last[1] if last[0] == first[0] else len(self.lines[first[0]])
        text = source.text[span[0] : span[1]][:LONGEST_EXCERPT]
        self.steps.append(
            Step(line, end_line, column, text, judgement, claim, uses, fix, (*first, end + 1))
        )
