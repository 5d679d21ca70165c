"""What a check is told from outside the document: givens, macros and a language."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field

from derive.document.formats.preamble import macro_of
from derive.meaning.reading import read_together, relation_of
from derive.notation.context import Context
from derive.notation.lexing.macros import Macro
from derive.terms.term import (
    Term,
    conjuncts,
)


@dataclass(frozen=True)
class Options:
    givens: tuple[str, ...] = ()
    macros: dict[str, str] = field(default_factory=dict)
    language: str | None = None  # of the messages; by default that of the document
    rules: dict[str, str] = field(default_factory=dict)  # the tiers that differ from the usual

    @property
    def own_macros(self) -> dict[str, Macro]:
        return {name.lstrip("\\"): macro_of(body) for name, body in self.macros.items()}

    def standing(self) -> list[Term]:
        return read_givens(self.givens, Context(macros=self.own_macros))


def read_givens(texts: Sequence[str], context: Context) -> list[Term]:
    clauses, _, _ = read_together(texts, context)
    return [
        part
        for each, text in zip(clauses, texts, strict=True)
        for part in conjuncts(relation_of(each, text))
    ]
