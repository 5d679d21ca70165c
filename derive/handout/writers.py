"""What the templates call to write prose, formulas and references in each format."""

from __future__ import annotations

import re
from dataclasses import dataclass
from html import escape

from derive.handout.outline import (
    Outline,
    Recalls,
    dimension_latex,
    distinct_conditions,
    split_relation,
)
from derive.locales.messages import say
from derive.notation.printing.latex import latex
from derive.notation.printing.mathml import from_latex
from derive.notation.vocabulary import COMMAND_OF_LETTER
from derive.script.course import Quantity
from derive.script.model import Display, Figure, Kind, Paragraph, Passage, Recall, Row
from derive.terms.operators import RELATIONS, Op
from derive.terms.term import Term, conjuncts, joined

_TEX_ESCAPES = {character: "\\" + character for character in "#$%&_{}"} | {
    "\\": r"\textbackslash{}", "^": r"\textasciicircum{}", "~": r"\textasciitilde{}", "<": r"\textless{}",
    ">": r"\textgreater{}", "[": "{[}", "]": "{]}", "\u00a0": "~", "\u202f": r"\,", "−": "$-$",
} | {letter: f"$\\{command}$" for letter, command in COMMAND_OF_LETTER.items()}  # fmt: skip
_GAP = Term(Op.ELLIPSIS)


@dataclass
class Line:
    """A row of a display, as LaTeX, cut before its relation sign."""

    left: str
    right: str
    why: str


class Writer:
    """Formulas are printed from the terms that were checked, and prose is always escaped."""

    def __init__(self, outline: Outline, language: str, blanks: bool) -> None:
        self.outline, self.language, self.blanks = outline, language, blanks
        self.french = language == "fr"

    def text(self, text: str) -> str:
        raise NotImplementedError

    def math(self, source: str) -> str:
        raise NotImplementedError

    def reference(self, target: Display | Figure) -> str:
        raise NotImplementedError

    def say(self, key: str, detail: str = "") -> str:
        return self.text(say(key, self.language, detail="\0")).replace("\0", detail)

    def tex(self, term: Term) -> str:
        return latex(term, self.french)

    def formula(self, term: Term) -> str:
        return self.math(self.tex(term))

    def prose(self, passage: Passage | None) -> str:
        parts = passage[self.language] if passage else ()
        return "".join(
            self.text(part) if isinstance(part, str) else self.formula(part) for part in parts
        )

    def anchor(self, target: Display | Figure) -> str:
        return ("fig-" if isinstance(target, Figure) else "eq-") + self.outline.numbers[
            target
        ].replace(".", "-")

    def kind_of(self, block: object) -> str:
        return {
            Paragraph: "paragraph",
            Display: "display",
            Recalls: "citation",
            Recall: "quotation",
            Figure: "figure",
        }[type(block)]

    def citation(self, block: Recalls) -> str:
        *first, last = map(self.reference, block.cited)
        return self.say(
            "recall",
            ", ".join(first) + (self.text(say("list and", self.language)) if first else "") + last,
        )

    def quotation(self, block: Recall) -> str:
        if block.source in self.outline.numbers:
            return self.say("recall as", self.reference(block.source))
        return self.say("quoted", self.text(block.source.title(self.language)))

    def conditions(self, display: Display) -> str:
        """One that a substitution has renamed is cited, since its symbols are not in sight."""
        cited = {
            each: each.origin
            for each in display.conditions
            if each.kind is not Kind.DOMAIN
            and each.origin is not None
            and each.origin in self.outline.numbers
            and each.term != each.origin.rows[0].relation
        }
        found = distinct_conditions([each.term for each in display.conditions if each not in cited])
        parts = [f"{self.say('provided')} {', '.join(map(self.formula, found))}"] if found else []
        parts += dict.fromkeys(
            self.say("in the case", self.reference(origin)) for origin in cited.values()
        )
        return ", ".join(parts)

    def lines(self, display: Display) -> list[Line]:
        return [self._line(row) for row in display.rows]

    def _line(self, row: Row) -> Line:
        relation = _blanked(row.relation) if row.blank and self.blanks else row.relation
        first, whole = split_relation(relation)
        text = self.tex(whole).replace(r"\cdots", r"\ldots\ldots\ldots\ldots\ldots\ldots")
        head = self.tex(first) if first is not None else ""
        return Line("" if row.continues else head, text[len(head) :], self.prose(row.why))

    def dependants(self, results: list[Display]) -> str:
        runs = self.outline.runs(results)
        return ", ".join(
            self.reference(a) + (self.text("–") + self.reference(b) if a is not b else "")
            for a, b in runs
        ) or self.text("–")

    def dimension(self, quantity: Quantity) -> str:
        source = dimension_latex(quantity)
        return self.math(source) if source else ""

    def parts_of(self, relation: Term) -> list[str]:
        """A declaration's statements one by one, to fit a narrow column."""
        return list(
            map(
                self.formula,
                [relation] if split_relation(relation)[0] is not None else conjuncts(relation),
            )
        )


def _blanked(relation: Term) -> Term:
    links = conjuncts(relation)
    if split_relation(relation)[0] is not None:
        links = links[:1]
    return joined(
        Op.AND,
        [link.with_args((link.args[0], _GAP)) if link.op in RELATIONS else link for link in links],
    )


def _french_spaces(text: str) -> str:
    return re.sub(
        r"« ", "«\u00a0", re.sub(r" ([;!?])", "\u202f\\1", re.sub(r" ([:»])", "\u00a0\\1", text))
    )


class TexWriter(Writer):
    def text(self, text: str) -> str:
        return "".join(_TEX_ESCAPES.get(character, character) for character in text)

    def math(self, source: str) -> str:
        return f"${source}$"

    def reference(self, target: Display | Figure) -> str:
        return rf"\eqref{{{self.anchor(target)}}}"


class HtmlWriter(Writer):
    def text(self, text: str) -> str:
        return escape(_french_spaces(text) if self.french else text)

    def math(self, source: str, display: bool = False) -> str:
        return from_latex(source, display) if source else ""

    def reference(self, target: Display | Figure) -> str:
        return f'<a href="#{self.anchor(target)}">({self.outline.numbers[target]})</a>'


class MarkdownWriter(Writer):
    def text(self, text: str) -> str:
        return re.sub(
            r"([\\`*_\[\]<>#$|&{}])", r"\\\1", _french_spaces(text) if self.french else text
        )

    def math(self, source: str) -> str:
        return "$" + source.strip().replace("\\|", r"\Vert ").replace("|", r"\vert ").strip() + "$"

    def reference(self, target: Display | Figure) -> str:
        return f"[({self.outline.numbers[target]})](#{self.anchor(target)})"
