"""What the templates call to write prose, formulas and references in each format."""

from __future__ import annotations

import re
from html import escape

from derive.handout.outline import (
    Outline,
    dimension_latex,
)
from derive.locales.messages import say
from derive.notation.printing.latex import latex
from derive.notation.printing.markdown import markdown_math, markdown_text
from derive.notation.printing.mathml import from_latex
from derive.notation.vocabulary import COMMAND_OF_LETTER
from derive.script.course import Quantity
from derive.script.model import Display, Figure, Passage
from derive.terms.logic import is_chain
from derive.terms.term import Term, conjuncts

_TEX_ESCAPES = {character: "\\" + character for character in "#$%&_{}"} | {
    "\\": r"\textbackslash{}", "^": r"\textasciicircum{}", "~": r"\textasciitilde{}", "<": r"\textless{}",
    ">": r"\textgreater{}", "[": "{[}", "]": "{]}", "\u00a0": "~", "\u202f": r"\,", "−": "$-$",
} | {letter: f"$\\{command}$" for letter, command in COMMAND_OF_LETTER.items()}  # fmt: skip


class Writer:
    """Formulas are printed from the terms that were checked, and prose is always escaped."""

    tie = "\u00a0"

    def __init__(self, outline: Outline, language: str, blanks: bool) -> None:
        self.outline, self.language, self.blanks = outline, language, blanks
        self.french = language == "fr"

    def text(self, text: str) -> str:
        raise NotImplementedError

    def math(self, source: str) -> str:
        raise NotImplementedError

    def reference(self, target: Display | Figure) -> str:
        raise NotImplementedError

    def say(self, key: str, detail: str = "", other: str = "") -> str:
        """The blanks are filled with what is already in this format."""
        blanks = {"\0": detail, "\1": other}
        text = self.text(say(key, self.language, detail="\0", other="\1"))
        return "".join(blanks.get(character, character) for character in text)

    def listed(self, parts: list[str]) -> str:
        last = self.text(say("list and", self.language))
        return last.join(filter(None, [", ".join(parts[:-1]), *parts[-1:]]))

    def name(self, display: Display, capital: bool = False) -> str:
        name = (display.name or display.title)(self.language)
        return self.text(name[:1].upper() + name[1:] if capital else name)

    def cited(self, display: Display) -> str:
        return (self.name(display) + self.tie if display.name else "") + self.reference(display)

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

    def conditions(self, display: Display) -> str:
        conditions = self.listed(list(map(self.formula, display.conditions)))
        provided = self.say("provided", conditions) if conditions else ""
        if display.kind != "result" or not display.accuracy:
            return provided
        small, order = display.accuracy
        return ", ".join(
            filter(None, (self.say("to order", self.formula(small), str(order)), provided))
        )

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
                [relation] if is_chain(relation) else conjuncts(relation),
            )
        )


def _french_spaces(text: str) -> str:
    return re.sub(
        r"« ", "«\u00a0", re.sub(r" ([;!?])", "\u202f\\1", re.sub(r" ([:»])", "\u00a0\\1", text))
    )


class TexWriter(Writer):
    tie = "~"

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
        return markdown_text(_french_spaces(text) if self.french else text)

    def math(self, source: str) -> str:
        return markdown_math(source)

    def reference(self, target: Display | Figure) -> str:
        return f"[({self.outline.numbers[target]})](#{self.anchor(target)})"
