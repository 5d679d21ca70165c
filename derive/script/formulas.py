"""The formulas and prose of a script, read in the notation that its derivation declares."""

from __future__ import annotations

from typing import Any

from derive.locales.messages import LANGUAGES
from derive.meaning.reading import Reader, expression_of, is_relation, relation_of
from derive.notation.parsing.clauses import Clause, Side
from derive.script.errors import ScriptError
from derive.script.model import Passage, Prose, Text
from derive.script.variation import under_a_d
from derive.terms.operators import Op
from derive.terms.term import Term, is_symbol, make


def as_text(prose: Prose) -> Text:
    return prose if isinstance(prose, Text) else Text(prose)


class Formulas:
    def __init__(self, functions: str = "") -> None:
        self.functions: dict[Term, tuple[Term, ...]] = {}
        self.stated: dict[Term, None] = {}  # what SymPy's symbols say of their own signs
        self.differentials: set[Term] = set()
        self.readings: dict[Term, Term] = {}  # for a side, another reading that is as likely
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

    def _clauses(self, text: str) -> list[Clause]:
        clauses, *others = self.reader.read(text)
        sides = _sides(clauses)
        for other in map(_sides, others):
            self.readings.update(
                pair for pair in zip(sides, other, strict=False) if pair[0] != pair[1]
            )
        self.differentials.update(symbol for side in sides for symbol in under_a_d(side))
        return clauses

    def expression(self, formula: Any) -> Term:
        if isinstance(formula, str):
            return expression_of(self._clauses(formula), formula)
        from derive.notation.sympy_terms import FromSympy

        convert = FromSympy()
        term = convert(formula)
        for declared in convert.declared:
            if declared.op != Op.DEPENDS:
                self.stated[declared] = None
            elif self.functions.get(declared.args[0]) != declared.args[1:]:
                if declared.args[0] in self.functions:
                    raise ScriptError("other variables", symbol=declared.args[0])
                self._declare(make(Op.CALL, *declared.args), "")
        return term

    def relation(self, formula: Any) -> Term:
        term = self.expression(formula)
        if not is_relation(term) and term.op not in (Op.INTEGER, Op.COMPLEX):
            raise ScriptError("not a relation", text=formula)
        return term

    def continued(self, formula: Any, last: Term | None) -> tuple[Term, bool]:
        """The relation, and whether it starts with a relation sign and so continues from `last`."""
        clauses = self._clauses(formula) if isinstance(formula, str) else []
        if not (
            clauses
            and clauses[0].signs
            and clauses[0].sides[0].term is None
            and not clauses[0].sides[0].error
        ):
            return (relation_of(clauses, formula) if clauses else self.relation(formula)), False
        if last is None:
            raise ScriptError("nothing to continue")
        clauses[0].sides[0] = Side((0, 0), last)
        return relation_of(clauses, formula), True

    def passage(self, prose: Prose) -> Passage:
        text = as_text(prose)
        found = {}
        for language in LANGUAGES:
            pieces = text(language).replace("\\$", "\0").split("$")
            if len(pieces) % 2 == 0:
                raise ScriptError("open dollar", text=text(language))
            found[language] = tuple(
                self.expression(f"${piece}$") if position % 2 else piece.replace("\0", "$")
                for position, piece in enumerate(pieces)
                if piece
            )
        return found

    def plain_passage(self, prose: Prose) -> Passage:
        """Prose outside any derivation, where nothing could be checked."""
        passage = self.passage(prose)
        if statements(passage):
            raise ScriptError("unchecked formula", text=as_text(prose).en)
        return passage


def _sides(clauses: list[Clause]) -> list[Term]:
    return [side.term for clause in clauses for side in clause.sides if side.term is not None]


def statements(passage: Passage) -> list[Term]:
    found = (part for words in passage.values() for part in words if isinstance(part, Term))
    return list(dict.fromkeys(filter(is_relation, found)))
