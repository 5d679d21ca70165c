"""What varies in a section: what is differentiated anywhere in it, and what is defined from that."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping, Sequence

from derive.document.statements import Statement, terms_of
from derive.meaning.scope import PARAMETER, arguments_only, symbols_with_basis
from derive.meaning.settling import infer_scope
from derive.meaning.tacit import is_unnamed_constant
from derive.notation.parsing.clauses import link_term
from derive.terms.operators import Op
from derive.terms.term import ZERO, Term, free_symbols, make, sym

CALCULUS = (
    Op.DERIV,
    Op.PARTIAL,
    Op.DIFFERENTIAL,
    Op.CALL,
    Op.INTEGRAL,
    Op.ANTIDERIVATIVE,
    Op.BRACKET,
    Op.AT,
    Op.LIMIT,
)
_CALLED_CONSTANT = re.compile(r"(?i)(?:\w+ ){0,3}(?:constante?s?|fixed|conserved|fixée?s?)\b")


def is_arbitrary(term: Term) -> bool:
    """Whether it has the name of a constant of integration."""
    return term.op == Op.SYM and term.data in ("C", "K")


class Variation:
    def __init__(self, statements: Sequence[Statement], earlier: Variation | None) -> None:
        self.declared: dict[Term, tuple[Term, ...]] = {}
        self.constants: set[Term] = set(earlier.constants) if earlier else set()
        links = [
            link_term(left.term, sign.op, right.term)
            for statement in statements
            for left, sign, right in zip(
                statement.sides, statement.signs, statement.sides[1:], strict=False
            )
            if left.term is not None and right.term is not None
        ]
        for statement in statements:
            terms = terms_of(statement)
            if any(map(is_unnamed_constant, terms)) or _CALLED_CONSTANT.match(
                " ".join(statement.words_after[:80].replace(",", " ").split())
            ):
                self.constants |= {term for term in terms if term.op in (Op.SYM, Op.VEC)}
        self.complex = {
            sym(name) for each in statements[:1] for name in each.reading.setting.complex
        }
        self.has_partials: bool = any(link.has(Op.PARTIAL) for link in links) or bool(
            earlier and earlier.has_partials
        )
        # Partial derivatives and differentials choose their variables step by step.
        plain = [link for link in links if not link.has(Op.PARTIAL, Op.DIFFERENTIAL)]
        if any(link.has(*CALCULUS, Op.DEPENDS) for link in plain):
            scope = infer_scope([*(make(Op.INSTANT, link) for link in plain[:400]), ZERO])
            guessed = {
                node.args[0]
                for link in plain
                for node in link
                if node.op in (Op.DERIV, Op.CALL, Op.DEPENDS)
            }
            self.declared = {
                s: v
                for s, v in scope.variables.items()
                if PARAMETER not in v and (s in guessed or not scope.guessed)
            }
        self.spread = self._defined_from(self.declared, plain)

    def _defined_from(
        self, varying: Mapping[Term, tuple[Term, ...]], links: list[Term]
    ) -> dict[Term, tuple[Term, ...]]:
        known, found = dict(varying), {}
        independent = {variable for variables in known.values() for variable in variables}
        independent |= {node.args[1] for link in links for node in link if node.op == Op.DERIV}
        definitions = [
            link.args for link in links if link.op == Op.EQ and link.args[0].op in (Op.SYM, Op.VEC)
        ]
        for _ in range(3 if independent else 0):
            for symbol, body in definitions:
                fixed = symbol in self.constants or re.search(r"_(\d|max|min)", symbol.data)
                inside = symbols_with_basis(body.rewrite(arguments_only))
                moving = [
                    v
                    for each in inside
                    for v in known.get(each, (each,) if each in independent else ())
                ]
                if moving and not fixed and symbol not in known and symbol not in independent:
                    roots = (
                        root for variable in moving for root in known.get(variable, (variable,))
                    )
                    known[symbol] = found[symbol] = tuple(
                        dict.fromkeys(moving if len(set(moving)) == 1 else roots)
                    )
        return found

    def moves(self, symbol: Term) -> bool:
        return symbol in self.declared or any(
            symbol in variables for variables in self.declared.values()
        )

    def declarations(self, terms: Iterable[Term], widely: bool) -> list[Term]:
        """What to tell the kernel about these terms."""
        terms = list(terms)
        if not any(term.has(*CALCULUS) for term in terms):
            return []
        if any(term.has(Op.PARTIAL, Op.DIFFERENTIAL) for term in terms):
            spread = (
                self._defined_from(infer_scope([*terms[1:], terms[0]]).variables, terms)
                if widely
                else {}
            )
            return [make(Op.DEPENDS, symbol, *variables) for symbol, variables in spread.items()]
        known = self.declared | self.spread if widely else dict(self.declared)
        if widely:
            known = _under_integrals(terms) | known
        symbols = list(
            dict.fromkeys(symbol for term in terms for symbol in symbols_with_basis(term))
        )
        for symbol in symbols:
            symbols += [variable for variable in known.get(symbol, ()) if variable not in symbols]
        return [make(Op.DEPENDS, symbol, *known[symbol]) for symbol in symbols if symbol in known]


def _under_integrals(terms: list[Term]) -> dict[Term, tuple[Term, ...]]:
    """In ∫P dV, P depends on V if an equation ties the two."""
    found: dict[Term, tuple[Term, ...]] = {}
    ties = [
        list(free_symbols(term))
        for term in terms
        if term.has(Op.EQ) and not term.has(Op.INTEGRAL, Op.ANTIDERIVATIVE)
    ]
    for node in (
        node for term in terms for node in term if node.op in (Op.INTEGRAL, Op.ANTIDERIVATIVE)
    ):
        body, variable = node.args[:2]
        for tie in ties:
            if variable in tie and (
                subject := next((s for s in tie if s != variable), None)
            ) in free_symbols(body):
                found[subject] = (variable,)
    return found
