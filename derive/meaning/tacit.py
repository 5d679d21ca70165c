"""What the names say without a given: components, Chasles's relation, unnamed constants."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import count

from derive.meaning.scope import POLAR
from derive.notation.doubts import Doubt, Doubts
from derive.notation.vocabulary import ACCENTS
from derive.terms.building import basis
from derive.terms.numerals import is_value
from derive.terms.operators import Op
from derive.terms.term import PI, TWO, ZERO, Term, fn, free_symbols, make, minus, sym

_UNNAMED = re.compile(r"(?i)(?:cs?te|const(?:\.|ante?)?|c\^s?te)$")
_POINTS = re.compile(r"([A-Z]'*)([A-Z]'*)")
_BAR = ACCENTS["overline"]
_AXES = ("x", "y", "z", *POLAR)


def is_unnamed_constant(term: Term) -> bool:
    return len(term.data) > 2 and term.op is Op.SYM and bool(_UNNAMED.match(term.data))


def with_constants_apart(givens: Sequence[Term]) -> list[Term]:
    """Each “constant” is one of its own."""
    serials = count(1)

    def renamed(node: Term) -> Term | None:
        return (
            sym(f"{node.data.partition('^')[0]}_{next(serials)}")
            if is_unnamed_constant(node)
            else None
        )

    return [
        given.rewrite(renamed) if any(map(is_unnamed_constant, free_symbols(given))) else given
        for given in givens
    ]


def tacit_givens(relations: Sequence[Term], doubts: Doubts) -> list[Term]:
    symbols: dict[Term, None] = {}
    for relation in relations:
        symbols |= free_symbols(relation)
    if all(len(symbol.data) == 1 and symbol.op is Op.SYM for symbol in symbols):
        return []
    vectors = [symbol for symbol in symbols if symbol.op is Op.VEC]
    found = [
        make(Op.EQ, component, make(Op.CDOT, vector, basis(axis)))
        for vector in vectors
        for axis in _AXES
        if (component := sym(f"{vector.data}{'' if '_' in vector.data else '_'}{axis}")) in symbols
    ]
    possible = [
        make(Op.EQ, length, fn("norm", vector))
        for vector in vectors
        for length in _lengths(vector)
        if length in symbols
    ]
    sides = _sides_without_arrows(symbols, vectors)
    possible += [make(Op.EQ, sym(side.data), fn("norm", side)) for side in sides]
    possible += _chasles([*vectors, *sides], _NULL) if sides else []
    possible += _chasles([symbol for symbol in symbols if _BAR in symbol.data], ZERO)
    return [
        *found,
        *_chasles(vectors, _NULL),
        *(possible if possible and doubts.other_reading(Doubt.LENGTH) else ()),
    ]


def acute_angle(givens: Sequence[Term], claim: Term, doubts: Doubts) -> list[Term]:
    """An angle that is worked out from data may be meant as acute, or as one of a triangle."""
    if len(givens) < 2 or claim.op not in (Op.EQ, Op.APPROX) or not is_value(claim.args[1]):
        return []
    angle = claim.args[0]
    ratios = {
        name for name in ("sin", "cos", "tan") if any(fn(name, angle) in each for each in givens)
    }
    if not (ratios and doubts.other_reading(Doubt.ACUTE)):
        return []
    return [
        make(Op.GT, angle, ZERO),
        make(Op.LT, angle, PI if ratios == {"cos"} else make(Op.DIV, PI, TWO)),
    ]


def _lengths(vector: Term) -> set[Term]:
    return (
        {sym(vector.data), sym(vector.data[::-1])} if vector.data.isupper() else {sym(vector.data)}
    )


def _sides_without_arrows(symbols: Iterable[Term], vectors: list[Term]) -> list[Term]:
    """As vectors, the lengths between two points that no vector joins."""
    joined = {length for vector in vectors for length in _lengths(vector)}
    points = {
        point for vector in vectors if _POINTS.fullmatch(vector.data) for point in vector.data
    }
    lengths = (each for each in symbols if each.op is Op.SYM and each not in joined)
    return [
        Term(Op.VEC, data=each.data)
        for each in lengths
        if _POINTS.fullmatch(each.data) and not points.isdisjoint(each.data)
    ]


def _chasles(vectors: list[Term], null: Term) -> Iterator[Term]:
    """A vector between two points that other vectors already join is their sum."""
    paths: dict[str, tuple[str, Term]] = {}  # each point from the first of those joined to it
    for vector in vectors:
        if not (points := _POINTS.fullmatch(vector.data.replace(_BAR, ""))):
            continue
        (origin, to_start), (other, to_end) = (
            paths.setdefault(p, (p, null)) for p in points.groups()
        )
        if origin == other:
            yield make(Op.EQ, vector, minus(to_end, to_start))
            continue
        shift = minus(make(Op.ADD, to_start, vector), to_end)
        paths |= {
            p: (origin, make(Op.ADD, shift, way)) for p, (o, way) in paths.items() if o == other
        }


_NULL = make(Op.COLUMN, ZERO, ZERO, ZERO)
