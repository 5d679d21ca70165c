"""The formulas and prose of a script, read in the notation that its derivation declares."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator
from typing import Any

from derive.locales.messages import LANGUAGES, say
from derive.meaning.reading import Reader, expression_of, is_relation, relation_of
from derive.notation.parsing.clauses import Clause, Side
from derive.script.catalogue import Catalogue
from derive.script.errors import ScriptError
from derive.script.model import Passage, Prose
from derive.script.result import Result
from derive.script.variation import under_a_d
from derive.terms.logic import APART
from derive.terms.operators import Op
from derive.terms.term import Term, conjuncts, is_symbol, joined, make

_FORMULA = re.compile(
    r"\$\$([^$]+)\$\$|\$([^$]+)\$|\\\((.+?)\\\)|\\\[(.+?)\\\]"
    r"|\\begin\{(?:equation|displaymath|math)\*?\}(.+?)\\end\{\w+\*?\}",
    re.DOTALL,
)
_OPENING = re.compile(r"\\[(\[]|\\begin\{(?:equation|align|gather|multline|eqnarray)\*?\}")


class Formulas:
    def __init__(self, functions: str = "", catalogue: Catalogue | None = None) -> None:
        self.catalogue = catalogue or Catalogue()
        self.objects: dict[Term, Any] = {}  # SymPy's, as the author made them
        self.functions: dict[Term, tuple[Term, ...]] = {}
        self.stated: dict[Term, None] = {}  # what SymPy's symbols say of their own signs
        self.differentials: set[Term] = set()
        self.readings: dict[Term, Term] = {}  # for a relation, another reading that is as likely
        self.reader = Reader()
        for clause in Reader().read(functions)[0]:
            for side in clause.sides:
                self._declare(side.term, functions)

    def _declare(self, term: Term | None, text: str) -> None:
        if term is not None and term.op == Op.MUL and len(term.args) == 2:
            term = make(Op.CALL, *term.args)
        if term is None or term.op != Op.CALL or not all(map(is_symbol, term.args)):
            raise ScriptError("bad functions", text=text)
        self.functions[term.args[0]] = term.args[1:]
        names = {
            symbol.data: tuple(v.data for v in variables)
            for symbol, variables in self.functions.items()
        }
        self.reader.declare(names)

    def _usual(self, readings: list[Term]) -> Term:
        """The first of a formula's readings. The others are noted, link by link."""
        usual, *others = map(conjuncts, readings)
        for link in usual:
            self.readings.pop(link, None)
        for other in others:
            self.readings.update((a, b) for a, b in zip(usual, other, strict=False) if a != b)
        self.differentials.update(under_a_d(readings[0]))
        return readings[0]

    def expression(self, formula: Any) -> Term:
        if isinstance(formula, str):
            return self._usual([expression_of(each, formula) for each in self.reader.read(formula)])
        if isinstance(formula, Result):
            return formula._relation
        from derive.notation.sympy_conversion.reading import FromSympy

        convert = FromSympy(functions=self.functions)
        term = convert(formula)
        self.objects |= convert.objects
        for declared in convert.declared:
            if declared.op != Op.DEPENDS:
                self.stated[declared] = None
            elif self.functions.get(declared.args[0]) != declared.args[1:]:
                self._declare(make(Op.CALL, *declared.args), "")
        return term

    def relation(self, formula: Any) -> Term:
        if isinstance(formula, list | tuple | set | dict) and formula:
            return self._together(formula)
        term = self.expression(formula)
        if not is_relation(term) and term.op not in (Op.INTEGER, Op.COMPLEX, Op.SQUARE):
            raise ScriptError("not a relation", text=formula)
        return term

    def _together(self, formulas: Collection[Any]) -> Term:
        """Several relations, or what SymPy's `solve` and `ics` hold: a value for each key."""
        if isinstance(formulas, dict):
            parts = [make(Op.EQ, *map(self.expression, pair)) for pair in formulas.items()]
        else:
            parts = list(map(self.relation, formulas))
        return joined(Op.AND, [each.spelled(APART) for each in parts])

    def names(self, text: str) -> list[Term]:
        """The symbols of a list such as "r, θ"."""
        return [self.expression(each) for each in text.split(",")]

    def continued(self, formula: Any, last: Term | None) -> tuple[Term, bool]:
        """The relation, and whether it starts with a relation sign and so continues from `last`."""
        if not isinstance(formula, str):
            return self.relation(formula), False
        readings = self.reader.read(formula)
        continues = _starts_with_a_sign(readings[0])
        if continues and last is None:
            raise ScriptError("nothing to continue")
        for clauses in readings if continues else ():
            clauses[0].sides[0] = Side((0, 0), last)
        return self._usual([relation_of(clauses, formula) for clauses in readings]), continues

    def passage(self, prose: Prose) -> Passage:
        text = self.catalogue.text(prose)
        return {language: tuple(self._words(text(language))) for language in LANGUAGES}

    def _words(self, text: str) -> Iterator[str | Term]:
        for position, piece in enumerate(_FORMULA.split(text.replace("\\$", "\0"))):
            if not piece:
                continue
            if position % (_FORMULA.groups + 1):
                yield self.expression(f"${piece}$")
            elif "$" in piece:
                raise ScriptError("open dollar", text=text)
            elif opening := _OPENING.search(piece):
                raise ScriptError("unread formula", text=opening[0])
            else:
                yield piece.replace("\0", "$")

    def plain_passage(self, prose: Prose) -> Passage:
        """Prose outside any derivation, where nothing could be checked."""
        passage = self.passage(prose)
        if statements(passage):
            raise ScriptError("unchecked formula", text=self.catalogue.text(prose).en)
        return passage


def _starts_with_a_sign(clauses: list[Clause]) -> bool:
    if not clauses or not clauses[0].signs:
        return False
    first = clauses[0].sides[0]
    return first.term is None and not first.error


def statements(passage: Passage) -> list[Term]:
    found = (part for words in passage.values() for part in words if isinstance(part, Term))
    return list(dict.fromkeys(filter(is_relation, found)))


def reason(key: str, *formulas: Term) -> Passage:
    """One of derive's own sentences, with formulas in its blanks."""

    def words(language: str) -> Iterator[str | Term]:
        for place, piece in enumerate(say(f"why: {key}", language, formula="\0").split("\0")):
            for count, formula in enumerate(formulas if place else ()):
                joint = say("list and", language) if count == len(formulas) - 1 else ", "
                yield from (joint, formula) if count else (formula,)
            yield piece

    return {language: tuple(words(language)) for language in LANGUAGES}


def to_order(relation: Term, order: int | None) -> Term:
    """Its ≈, or else its equations, as holding up to that power."""
    if order is None:
        return relation
    if not isinstance(order, int) or order < 0:
        raise ScriptError("bad order", text=repr(order))
    loose = Op.APPROX if relation.has(Op.APPROX) else Op.EQ
    return relation.rewrite(
        lambda node: (
            Term(Op.APPROX, node.args, str(order), spelling=node.spelling)
            if node.op is loose
            else None
        )
    )
