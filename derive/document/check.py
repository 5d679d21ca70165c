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
from derive.document.repair.patch import edit_for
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
                found.append((entry.site, _with_edit(entry, finding)))
            elif isinstance(entry, Gap):
                found.append(_unreadable(entry))
            else:
                scope.obey(entry)
                found += _of_directive(entry)
    return Checked(found, judge.doubts)


def _with_edit(link: Link, finding: Finding) -> Finding:
    return (
        replace(finding, edit=edit_for(link, finding.repair))
        if finding.repair and finding.is_blamed
        else finding
    )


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


class Placed(NamedTuple):
    """Findings as steps."""

    steps: dict[Site, list[Step]]
    doubts: dict[Site, Step]
    confirmed: set[Site]  # no doubt on these counts


def placed(document: Document, tiers: Mapping[str, str], sections: Iterable[Checked]) -> Placed:
    def step(site: Site, finding: Finding) -> Step:
        found = place(document, site, finding)
        is_raised = found.is_suspect and tiers.get(found.rule or "") == Tier.ERROR
        return replace(found, is_raised=True) if is_raised else found

    result = Placed({}, {}, set())
    for checked in sections:
        result.doubts.update({site: step(site, doubt) for site, doubt in checked.doubts.items()})
        for site, finding in checked.findings:
            result.steps.setdefault(site, []).append(step(site, finding))
            if (finding.judgement.holds and not finding.is_loose) or finding.is_blamed:
                result.confirmed.add(site)
    return result


def report_of(
    path: str, document: Document, options: Options, sections: Iterable[Checked]
) -> FileReport:
    steps, doubts, confirmed = placed(document, options.rules, sections)
    steps |= {site: [doubt] for site, doubt in doubts.items() if site not in confirmed}
    source = document.source.as_written
    report = FileReport(
        path, language=document.language, text=source.text, file_lines=source.file_lines
    )
    report.steps = sorted(chain(*steps.values()), key=lambda step: (step.line, step.column))
    report.headings = document.headings()
    for step in report.steps[::-1]:
        report.lines[source.place(step.blamed[0])[0]] = source.line_at(step.blamed[0])
    return report
