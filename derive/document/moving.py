"""Steps and facts, when the text before them has grown or shrunk."""

from __future__ import annotations

from collections.abc import Callable
from copy import copy
from dataclasses import replace
from typing import NamedTuple

from derive.document.directives import Directive
from derive.document.discourse.links import Site
from derive.document.sections import Legacy
from derive.kernel.reasons import Reason
from derive.steps import Step
from derive.terms.term import Span

_NAME_A_LINE = (Reason.DOUBTFUL, Reason.CARRIES_A_SLIP)


class Shift(NamedTuple):
    """A place in a document, or the way from one to another."""

    offset: int  # in the text that is read
    written: int  # in the text as written
    line: int
    serial: int

    def since(self, old: Shift) -> Shift:
        return Shift(*(now - then for now, then in zip(self, old, strict=True)))


def _span(span: Span, by: int) -> Span:
    return span[0] + by, span[1] + by


def moved_site(site: Site, by: int) -> Site:
    return Site(_span(site.sign, by), _span(site.whole, by), _span(site.right, by), site.is_latex)


def moved_legacy(legacy: Legacy | Directive, shift: Shift) -> Legacy | Directive:
    """The spans inside a term stay behind: only a step's own are ever used."""
    if isinstance(legacy, Directive):
        facts = tuple(replace(fact, line=fact.line + shift.line) for fact in legacy.facts)
        return replace(legacy, facts=facts)
    fact = copy(legacy.fact)
    fact.line, fact.serial = fact.line + shift.line, fact.serial + shift.serial
    fact.part, fact.site = (
        fact.part + shift.offset,
        fact.site and moved_site(fact.site, shift.offset),
    )
    return Legacy(fact, legacy.is_a_law)


def moved_step(step: Step, shift: Shift, line_now: Callable[[int], int]) -> Step:
    judgement, fix = step.judgement, step.fix
    if judgement.reason in _NAME_A_LINE:
        judgement = replace(judgement, detail=str(line_now(int(judgement.detail))))
    if fix and fix.edit:
        fix = replace(fix, edit=fix.edit._replace(start=fix.edit.start + shift.written))
    return replace(
        step,
        line=step.line + shift.line,
        end_line=step.end_line + shift.line,
        judgement=judgement,
        uses=tuple(map(line_now, step.uses)),
        fix=fix,
        marked=step.marked and (step.marked[0] + shift.line, *step.marked[1:]),
        span=_span(step.span, shift.written),
        blamed=_span(step.blamed, shift.written),
    )
