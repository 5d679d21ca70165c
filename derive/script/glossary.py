"""The SymPy object that each symbol of a derivation goes by."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from typing import Any

from derive.meaning.reading import is_relation
from derive.script.variation import ANY_CHANGE, Functions
from derive.terms.logic import separate_claims
from derive.terms.operators import Op
from derive.terms.term import Term, joined


@dataclass(frozen=True)
class Glossary:
    variables: Functions
    facts: Collection[Term]  # from which a new symbol takes its sign
    objects: Mapping[Term, Any] = field(default_factory=dict)  # those that the author made

    def to_sympy(self, term: Term) -> Any:
        from derive.notation.sympy_conversion.writing import evaluated, to_sympy

        functions = {f: each for f, each in self.variables.items() if ANY_CHANGE not in each}
        whole = joined(Op.AND, list(separate_claims(term))) if is_relation(term) else term
        return evaluated(to_sympy(whole, functions, self._named))

    def _named(self, symbol: Term, is_function: bool) -> Any:
        import sympy

        from derive.notation.sympy_conversion.symbols import assumptions_of, name_of

        own = self.objects.get(symbol)
        if own is not None and (is_function or isinstance(own, sympy.Basic)):
            return own
        kind = sympy.Function if is_function else sympy.Symbol
        return kind(name_of(symbol), **assumptions_of(symbol, self.facts))
