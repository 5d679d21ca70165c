"""The comments that speak to derive: assume, ignore, reset, and those of a task."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

from derive.document.discourse.links import Gap, Link, Site
from derive.document.facts import Fact
from derive.document.formats.scanning import Item, Kind
from derive.document.formats.source import Source
from derive.document.options import read_givens
from derive.document.requirements import Requirements
from derive.meaning.reading import read_together
from derive.notation.context import Context
from derive.notation.errors import ReadError
from derive.terms.term import Term


@dataclass(frozen=True)
class Directive:
    name: str
    site: Site  # of `ignore`: that of a step which it covers
    facts: tuple[Fact, ...] = ()

    def standing_after(self, standing: list[Fact]) -> list[Fact]:
        """`reset` forgets all but the givens from outside the text."""
        return [*self.facts, *(fact for fact in standing if self.name != "reset" or not fact.line)]


class DirectiveReader:
    def __init__(self, source: Source) -> None:
        self.source = source
        self.goals: list[Term] = []
        self.requirements = Requirements()
        self.declared = Context()
        self.ignores_next = False

    def applied(
        self,
        steps: Sequence[Link | Gap | Directive],
        items: list[Item],
        formulas: list[Item],
        context: Context,
    ) -> list[Link | Gap | Directive]:
        """The steps under one heading, with its directives among them."""
        directives = [item for item in items if item.kind is Kind.DIRECTIVE]
        if not (directives or self.ignores_next):
            return list(steps)
        signs = [step.site.sign[0] for step in steps]
        telling = [
            each for each in formulas if any(each.start <= sign < each.end for sign in signs)
        ]
        ignored = telling[: self.ignores_next]
        self.ignores_next &= not ignored
        found: list[Link | Gap | Directive] = []
        for item in directives:
            name, _, argument = self.source.text[item.start : item.end].strip().partition(" ")
            if name == "ignore":
                ignored += self._covered(item, telling)
            else:
                found.append(self._read(name, argument.strip(), item, context))
        for step in steps:
            is_ignored = any(each.start <= step.site.sign[0] < each.end for each in ignored)
            found.append(Directive("ignore", step.site) if is_ignored else step)
        return sorted(found, key=lambda entry: entry.site.sign)

    def _covered(self, directive: Item, formulas: list[Item]) -> list[Item]:
        """The formulas on its own line, or else the next formula."""

        def line(offset: int) -> int:
            return self.source.place(offset)[0]

        beside = [
            each for each in formulas if line(each.start) <= line(directive.start) <= line(each.end)
        ]
        covered = beside or [each for each in formulas if each.start > directive.start][:1]
        self.ignores_next = not covered
        return covered

    def _read(self, name: str, argument: str, item: Item, context: Context) -> Directive | Gap:
        span = (item.start, item.end)
        site = Site(span, span, span)
        functions = {**context.functions, **self.declared.functions}
        context = replace(
            context, functions=functions, derived=context.derived | self.declared.derived
        )
        try:
            if name == "assume":
                self.declared = read_together([argument], context)[1]
                terms, line = (
                    read_givens([argument], self.declared),
                    self.source.place(item.start)[0],
                )
                return Directive(
                    name, site, tuple(Fact(term, line, is_standing=True) for term in terms)
                )
            if name == "goal":
                self.goals += read_givens([argument], context)
            elif name in ("form", "figures", "unit"):
                self.requirements = self.requirements.with_directive(name, argument, context)
            elif name != "reset":
                raise ReadError("directive", name, 0, 0)
        except ReadError as error:
            return Gap(site, error)
        return Directive(name, site)
