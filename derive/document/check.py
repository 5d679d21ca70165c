"""A document in, its steps out, a section at a time."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from itertools import chain
from typing import NamedTuple, TypeAlias

from derive.document.directives import Directive
from derive.document.discourse.links import Gap, Link, Site
from derive.document.findings import Finding, assumed
from derive.document.judge import Judge
from derive.document.options import Options
from derive.document.placing import place
from derive.document.rules.rule import Tier
from derive.document.scope import FactsInForce
from derive.document.sections import Document, Section
from derive.kernel.judgement import Judgement, Status
from derive.kernel.reasons import Reason
from derive.steps import FileReport, Step

Findings: TypeAlias = list[tuple[Site, Finding]]
Review: TypeAlias = Callable[[Link, Finding, FactsInForce], Finding]


class Checked(NamedTuple):
    findings: Findings
    doubts: dict[Site, Finding]  # on earlier steps, in this section or another


def check_section(
    section: Section, tiers: Mapping[str, str], review: Review | None = None
) -> Checked:
    """`review` has the last word on each finding, for a caller that knows more than the document."""
    scope = FactsInForce(section.standing, section.inherited)
    judge, found = Judge(scope, tiers), Findings()
    for part in section.parts:
        scope.enter_part(part.habits)
        for entry in part.entries:
            if isinstance(entry, Link):
                scope.move_to(entry)
                finding = judge.judge(entry)
                finding = review(entry, finding, scope) if review else finding
                scope.learn(entry, finding)
                found.append((entry.site, finding))
            elif isinstance(entry, Gap):
                found.append(_unreadable(entry))
            else:
                scope.obey(entry)
                found += _of_directive(entry)
    return Checked(found, judge.doubts)


def _unreadable(gap: Gap) -> tuple[Site, Finding]:
    site, error = gap
    blamed = (
        (error.start, error.end) if site.whole[0] <= error.start <= site.whole[1] else site.whole
    )
    judgement = Judgement(
        Status.UNREADABLE, Reason.UNREADABLE, detail=error.detail, fault=error.key
    )
    return site._replace(right=blamed), Finding(judgement, None)


def _of_directive(directive: Directive) -> Findings:
    if directive.name == "ignore":
        return [(directive.site, assumed(None, Reason.IGNORED))]
    return [(directive.site, assumed(fact.term)) for fact in directive.facts]


def report_of(
    path: str, document: Document, options: Options, sections: Iterable[Checked]
) -> FileReport:
    report = FileReport(path, language=options.language or ("fr" if document.is_french else "en"))
    steps: dict[Site, list[Step]] = {}
    doubts: dict[Site, Finding] = {}
    confirmed: set[Site | None] = set()
    for checked in sections:
        doubts |= checked.doubts
        for site, finding in checked.findings:
            steps.setdefault(site, []).append(place(report, document, site, finding))
            if (finding.judgement.holds and not finding.is_loose) or finding.is_blamed:
                confirmed.add(site)
    for site in doubts.keys() - confirmed:
        steps[site] = [place(report, document, site, doubts[site])]
    raised = {name for name, tier in options.rules.items() if tier == Tier.ERROR}
    placed = (
        replace(s, is_raised=True) if s.is_suspect and s.rule in raised else s
        for s in chain(*steps.values())
    )
    report.steps = sorted(placed, key=lambda step: (step.line, step.column))
    return report
