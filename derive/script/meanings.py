"""Results may meet only if each letter that they share means the same in both."""

from __future__ import annotations

from itertools import product
from typing import NamedTuple

from derive.script.errors import ScriptError
from derive.script.model import Display, Kind
from derive.script.situation import Fact
from derive.script.substitution import unnumbered
from derive.script.variation import defined_symbol, oriented
from derive.terms.operators import CALCULUS, Op
from derive.terms.term import Term, conjuncts, free_symbols


class _Source(NamedTuple):
    """An equation, and where it was declared."""

    equation: Term
    origin: Display | None
    place: int
    named: Term | None  # what it defines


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
        _refuse_two_instances(symbol, one, other)


def _refuse_two_instances(symbol: Term, one: Fact, other: Fact) -> None:
    """T = 2π/ω means two things if the ω behind it does, or if `where` changed it in two ways."""
    ours, theirs = _behind(symbol, one), _behind(symbol, other)
    for source in ours:
        twins = [each for each in theirs if _are_twins(source, each, symbol)]
        if twins and all(
            unnumbered(each.equation) != unnumbered(source.equation) for each in twins
        ):
            first, second = unnumbered(source.equation), unnumbered(twins[0].equation)
            raise ScriptError("two definitions", symbol=symbol, first=first, second=second)


def _are_twins(one: _Source, other: _Source, shown: Term) -> bool:
    if one.origin is other.origin and one.place == other.place:
        return True
    if one.named is None or other.named is None or shown in (one.named, other.named):
        return False
    return unnumbered(one.named) == unnumbered(other.named)


def _behind(symbol: Term, fact: Fact) -> list[_Source]:
    """Its definitions, and the equations that give the hidden symbols in them."""
    sources = [
        _Source(
            part, each.origin, place, defined_symbol(part) if each.kind is Kind.DEFINITION else None
        )
        for each in fact.grounds.of_kind(Kind.DEFINITION, Kind.LAW)
        for place, part in enumerate(map(oriented, conjuncts(each.term)))
        if part.op == Op.EQ
    ]
    laws = [each for each in sources if not each.named and not each.equation.has(*CALCULUS)]
    found = [each for each in sources if each.named == symbol]
    seen = set(free_symbols(fact.statement))
    for source in found:
        for hidden in [each for each in free_symbols(source.equation) if each not in seen]:
            seen.add(hidden)
            definitions = [each for each in sources if each.named == hidden]
            found.extend(definitions or [each for each in laws if hidden in each.equation])
    return found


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
    if kinds == (Kind.DEFINITION,):
        parts = (oriented(part) for part in parts)
    return [part for part in parts if defined_symbol(part) == symbol]


def _unseen_definitions(symbol: Term, fact: Fact) -> list[Term]:
    """Whoever cites a definition itself can see what it equates."""
    definitions = _formulas_for(symbol, fact, Kind.DEFINITION)
    return [] if set(definitions) & set(map(oriented, conjuncts(fact.statement))) else definitions


def _points(symbol: Term, fact: Fact) -> list[Term]:
    return [each.term for each in fact.grounds.of_kind(Kind.POINT) if each.subject == symbol]
