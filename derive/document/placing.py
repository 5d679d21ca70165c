"""Findings as steps: where each is in the source, what to underline, and its fix as text."""

from __future__ import annotations

import re
from dataclasses import replace

from derive.document.discourse.links import Site
from derive.document.findings import Finding
from derive.document.formats.source import Source
from derive.document.repair.own_notation import as_typed
from derive.document.sections import Document
from derive.kernel.judgement import Status
from derive.notation.printing.latex import latex
from derive.notation.printing.plain import plain
from derive.steps import Edit, Fix, Step
from derive.terms.operators import RELATIONS
from derive.terms.term import Span

LONGEST_EXCERPT = 2000
_SAME_IN_ANY_NOTATION = re.compile(r"[-+<>]|\d+")


def place(document: Document, site: Site, finding: Finding) -> Step:
    source = document.source.as_written
    sign, whole, blamed = map(
        document.source.origin, (site.sign, site.whole, _blamed(site, finding))
    )
    line, column = source.place(sign[0])
    first, last = source.place(blamed[0]), source.place(max(blamed[1] - 1, blamed[0]))
    judgement = finding.judgement
    if document.source.made_from and judgement.fault and judgement.detail.startswith("\\"):
        judgement = replace(judgement, detail=source.text[slice(*blamed)])  # as it was written
    is_one_line = "\n" not in source.text[slice(*blamed)]
    return Step(
        line,
        source.place(max(whole[1] - 1, sign[0]))[0],
        column,
        source.text[slice(*whole)][:LONGEST_EXCERPT],
        judgement,
        finding.claim,
        tuple(sorted({fact.line for fact in finding.facts if fact.line})),
        _fix(finding, site, document),
        (*first, (last[1] if is_one_line else len(source.line_at(blamed[0]))) + 1),
        rule=finding.rule,
        misconception=finding.misconception,
        hint=finding.hint,
        is_suspect=finding.is_suspect,
        span=whole,
        blamed=blamed,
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


def _fix(finding: Finding, site: Site, document: Document) -> Fix | None:
    if (repair := finding.repair) is None:
        return None
    corrected, source = repair.claim.args[1] if repair.side == 1 else repair.claim, document.source
    edit = _as_written(finding.edit, source) if finding.edit else None
    if site.is_latex and not source.made_from:
        return Fix(latex(corrected, document.is_french), repair.kind, edit)
    start, end = source.origin(site.whole)
    around = source.as_written.text[max(start - 200, 0) : end]
    return Fix(as_typed(plain(corrected, document.is_french), around), repair.kind, edit)


def _as_written(edit: Edit, source: Source) -> Edit | None:
    """The text that was read may have been tidied or translated."""
    start, end = source.origin(edit.span)
    carries_over = all(map(_SAME_IN_ANY_NOTATION.fullmatch, (edit.old, edit.new)))
    is_safe = source.as_written.text[start:end] == edit.old and (
        carries_over or not source.made_from
    )
    return edit._replace(start=start) if is_safe else None
