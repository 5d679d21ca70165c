"""Findings as steps: where each is in the source, what to underline, and its fix as text."""

from __future__ import annotations

from derive.document.discourse.links import Site
from derive.document.findings import Finding
from derive.document.repair.own_notation import as_typed
from derive.document.repair.repair import Repair
from derive.document.sections import Document
from derive.kernel.judgement import Status
from derive.notation.printing.latex import latex
from derive.notation.printing.plain import plain
from derive.steps import FileReport, Fix, Step
from derive.terms.operators import RELATIONS
from derive.terms.term import Span

LONGEST_EXCERPT = 2000


def place(report: FileReport, document: Document, site: Site, finding: Finding) -> Step:
    """The report keeps the line that the step marks."""
    source, blamed = document.source, _blamed(site, finding)
    line, column = source.place(site.sign[0])
    first, last = source.place(blamed[0]), source.place(max(blamed[1] - 1, blamed[0]))
    if first[0] not in report.lines:
        report.lines[first[0]] = source.line_at(blamed[0])
    end = last[1] if last[0] == first[0] else len(report.lines[first[0]])
    return Step(
        line,
        source.place(max(site.whole[1] - 1, site.sign[0]))[0],
        column,
        source.text[slice(*site.whole)][:LONGEST_EXCERPT],
        finding.judgement,
        finding.claim,
        tuple(sorted({fact.line for fact in finding.facts if fact.line})),
        _fix(finding.repair, site, document) if finding.repair else None,
        (*first, end + 1),
        rule=finding.rule,
        misconception=finding.misconception,
        hint=finding.hint,
        is_suspect=finding.is_suspect,
    )


def _blamed(site: Site, finding: Finding) -> Span:
    wrong = finding.repair.wrong if finding.repair else None
    if (
        wrong
        and wrong.span
        and wrong.op not in RELATIONS
        and site.whole[0] <= wrong.span[0] < site.whole[1]
    ):
        return wrong.span
    return (
        site.right
        if finding.is_blamed or finding.judgement.status is Status.UNREADABLE
        else site.whole
    )


def _fix(repair: Repair, site: Site, document: Document) -> Fix:
    corrected = repair.claim.args[1] if repair.side == 1 else repair.claim
    if site.is_latex:
        return Fix(latex(corrected, document.is_french), repair.kind)
    around = document.source.text[max(site.whole[0] - 200, 0) : site.whole[1]]
    return Fix(as_typed(plain(corrected, document.is_french), around), repair.kind)
