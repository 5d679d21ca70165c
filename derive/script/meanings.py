"""Results may meet only if each letter that they share means the same in both."""

from __future__ import annotations

from itertools import product

from derive.script.errors import ScriptError
from derive.script.model import Kind
from derive.script.situation import Fact
from derive.script.substitution import unnumbered
from derive.script.variation import defined_symbol
from derive.terms.term import Term, conjuncts, free_symbols


def refuse_two_meanings(one: Fact, other: Fact) -> None:
    for symbol in free_symbols(one.statement):
        if symbol not in free_symbols(other.statement):
            continue
        if _is_another_constant(symbol, one, other) or _is_another_constant(symbol, other, one):
            raise ScriptError("shared constant", symbol=symbol)
        ours, theirs = _points(symbol, one), _points(symbol, other)
        if ours and theirs and ours != theirs:
            raise ScriptError("two points", symbol=symbol)
        pairs = list(product(_unseen_definitions(symbol, one), _unseen_definitions(symbol, other)))
        if pairs and all(unnumbered(first) != unnumbered(second) for first, second in pairs):
            first, second = pairs[0]
            raise ScriptError("two definitions", symbol=symbol, first=first, second=second)


def _is_another_constant(symbol: Term, owner: Fact, other: Fact) -> bool:
    """Whether it is a constant of integration of the owner, and something else in the other."""
    ours, theirs = owner.grounds.solutions.get(symbol), other.grounds.solutions.get(symbol)
    if ours is None or theirs is not None:
        return ours is not None and theirs is not None and ours.relation != theirs.relation
    standing = (each.term for each in other.grounds.of_kind(Kind.STANDING))
    signed = not ours.keeps_sign and any(symbol in free_symbols(each) for each in standing)
    return signed or bool(_formulas_for(symbol, other, Kind.DEFINITION, Kind.LAW))


def _formulas_for(symbol: Term, fact: Fact, *kinds: Kind) -> list[Term]:
    parts = (part for each in fact.grounds.of_kind(*kinds) for part in conjuncts(each.term))
    return [part for part in parts if defined_symbol(part) == symbol]


def _unseen_definitions(symbol: Term, fact: Fact) -> list[Term]:
    """Whoever cites a definition itself can see what it equates."""
    definitions = _formulas_for(symbol, fact, Kind.DEFINITION)
    return [] if set(definitions) & set(conjuncts(fact.statement)) else definitions


def _points(symbol: Term, fact: Fact) -> list[Term]:
    return [each.term for each in fact.grounds.of_kind(Kind.POINT) if each.subject == symbol]
