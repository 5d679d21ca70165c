"""The sort of each symbol: declared, or shown by what is done to it."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence

from derive.meaning.letters import is_usually_complex
from derive.meaning.scope import Scope
from derive.notation.doubts import Doubt, Doubts
from derive.notation.vocabulary import ACCENTS
from derive.terms.operators import CALCULUS, INEQUALITIES, OF_COMPLEX, Op
from derive.terms.sorts import Sort
from derive.terms.term import (
    IMAGINARY,
    PI,
    ZERO,
    Term,
    free_symbols,
    function_of,
    is_symbol,
    number,
    sym,
)

_OF_WHOLE_NUMBERS = frozenset({"factorial", "binomial"})
_COUNTERS = frozenset(map(sym, "nkmpN"))
_UNDERLINED, _HAT = ACCENTS["underline"], ACCENTS["hat"]
_INDEX = re.compile(r"\d*([a-qs-w])(?:[-+]\d+)?")


def infer_sorts(relations: Sequence[Term], doubts: Doubts) -> dict[Term, Sort]:
    """`relations` are the givens, then the claim. Real symbols are left out."""
    symbols = [symbol for relation in relations for symbol in free_symbols(relation)]
    marked = [
        symbol for symbol in dict.fromkeys(symbols) if len(symbol.data) > 1 and symbol.op is Op.SYM
    ]
    telling = (Op.FN, Op.CONST, Op.INTEGER, Op.COMPLEX, Op.SUM, Op.PRODUCT)
    nodes = [
        node for each in relations if each.has(*telling) for node in each if node.op in telling
    ]
    sorts = dict.fromkeys(_terms_of_sequences(marked, symbols), Sort.SEQUENCE)
    sorts |= {symbol: Sort.OPERATOR for symbol in marked if _is_operator(symbol, relations)}
    sorts |= {symbol: Sort.INTEGER for node in nodes for symbol in _whole_in(node)}
    counters = _likely_counters(relations).difference(sorts)
    if counters and doubts.other_reading(Doubt.WHOLE):
        sorts |= dict.fromkeys(sorted(counters, key=repr), Sort.INTEGER)
    sorts |= {symbol: Sort.COMPLEX for symbol in marked if _UNDERLINED in symbol.data}
    sorts |= {node.args[0]: Sort.COMPLEX for node in nodes if node.op is Op.COMPLEX}
    parts = [node.args[0] for node in nodes if node.op is Op.FN and node.data in OF_COMPLEX]
    parts += _under_a_modulus(nodes, relations, doubts)
    if parts or IMAGINARY in nodes or Sort.COMPLEX in sorts.values():
        _spread_complex(sorts, relations, parts)
    return sorts


def _under_a_modulus(nodes: list[Term], relations: Sequence[Term], doubts: Doubts) -> list[Term]:
    """The z of |z + i| is complex, and that of |z| may be."""
    moduli = (node.args[0] for node in nodes if node.op is Op.FN and node.data == "abs")
    found = [symbol for term in moduli for symbol in _named_like_complex(term, relations)]
    is_shown, has_z = IMAGINARY in nodes, any(symbol.data[0] != "w" for symbol in found)
    if not found or not (is_shown or has_z):
        return []
    return found if (is_shown and has_z) or doubts.other_reading(Doubt.COMPLEX, even=True) else []


def _whole_in(node: Term) -> Iterable[Term]:
    if node.op is Op.INTEGER:
        return node.args
    if node.op in (Op.SUM, Op.PRODUCT):
        return [each for bound in node.args[2:] for each in free_symbols(bound)]
    return free_symbols(node) if node.op is Op.FN and node.data in _OF_WHOLE_NUMBERS else ()


def _likely_counters(relations: Sequence[Term]) -> set[Term]:
    """An n or a k that raises -1, or multiplies π inside a function or an exponent."""
    nodes = [node for each in relations if each.has(Op.CONST, Op.NEG) for node in each]
    signs = [node.args[1] for node in nodes if node.op is Op.POW and node.args[0] == number(-1)]
    phases = (node.args[-1] for node in nodes if node.op in (Op.FN, Op.POW) and PI in node)
    turns = [each for phase in phases for each in phase if each.op is Op.MUL and PI in each.args]
    return {symbol for each in (*signs, *turns) for symbol in free_symbols(each)} & _COUNTERS


def _terms_of_sequences(marked: list[Term], symbols: list[Term]) -> list[Term]:
    """uₙ, u₃ and uₙ₊₁, if there are several and the subscript of one is an index."""
    families: dict[str, list[Term]] = {}
    for symbol in marked:
        families.setdefault(symbol.data.partition("_")[0], []).append(symbol)

    def has_index(symbol: Term) -> bool:
        index = _INDEX.fullmatch(symbol.data.partition("_")[2])
        return index is not None and (len(index[0]) > 1 or sym(index[1]) in symbols)

    return [
        symbol
        for family in families.values()
        if len(family) > 1 and (any(map(has_index, family)) or _is_general_and_numbered(family))
        for symbol in family
    ]


def _is_general_and_numbered(family: list[Term]) -> bool:
    subscripts = [symbol.data.partition("_")[2] for symbol in family]
    return "n" in subscripts and any(map(str.isdigit, subscripts))


def _is_operator(symbol: Term, relations: Sequence[Term]) -> bool:
    """A letter with a hat that multiplies another. Alone it is an angle, or an estimate."""

    def count(node: Term) -> int:
        factors = node.args if node.op is Op.MUL else node.args[:1] if node.op is Op.POW else ()
        return len({each for factor in factors for each in _hatted(factor)})

    return _HAT in symbol.data and any(
        count(node) > 1 and symbol in node for relation in relations for node in relation
    )


def _hatted(term: Term) -> list[Term]:
    if term.op is Op.FN:
        return []
    if term.op is Op.SYM:
        return [term] if _HAT in term.data else []
    return [symbol for arg in term.args for symbol in _hatted(arg)]


def _spread_complex(sorts: dict[Term, Sort], relations: Sequence[Term], parts: list[Term]) -> None:
    """`parts` are the terms whose real part, argument or conjugate is taken."""

    is_complex = Scope(sorts=sorts).is_complex

    def mark(symbols: Iterable[Term]) -> None:
        for symbol in symbols:
            if symbol.op is Op.SYM and symbol not in ordered:
                sorts.setdefault(symbol, Sort.COMPLEX)

    equations = [node for given in relations[:-1] for node in given if node.op is Op.EQ]
    ordered = _ordered(relations[:-1])
    mark(part for part in parts if part.op is Op.SYM)
    mark(symbol for term in (*parts, *equations) for symbol in _named_like_complex(term, relations))
    for _ in range(len(equations) + 1):
        for left, right in (equation.args for equation in equations):
            mark(
                _subject(one) for one, other in ((left, right), (right, left)) if is_complex(other)
            )
    for part in parts:
        mark(() if is_complex(part) else _outside_functions(part))


def _ordered(givens: Sequence[Term]) -> set[Term]:
    """What a given compares, or says has no imaginary part, is real."""
    compared = (node for given in givens for node in given if node.op in INEQUALITIES)
    real = (given.args[0].args[0] for given in givens if _says_real(given))
    return {*(side for node in compared for side in node.args), *real}


def _says_real(given: Term) -> bool:
    left = given.args[0]
    return given.op is Op.EQ and left.op is Op.FN and left.data == "im" and given.args[1] == ZERO


def _subject(side: Term) -> Term:
    return function_of(side) if side.op is Op.CALL else side


def _outside_functions(term: Term) -> list[Term]:
    """The symbols that make a term complex by being so: not those in an exponent or an angle."""
    if is_symbol(term):
        return [term]
    if term.op is Op.FN and term.data not in OF_COMPLEX:
        return []
    args = term.args[:1] if term.op in (Op.POW, Op.ROOT, *CALCULUS) else term.args
    return [symbol for arg in args for symbol in _outside_functions(arg)]


def _named_like_complex(term: Term, relations: Sequence[Term]) -> list[Term]:
    """z, unless it is a coordinate beside x and y."""
    is_coordinate = all(any(sym(name) in each for each in relations) for name in "xy")
    found = filter(is_usually_complex, _outside_functions(term))
    return [symbol for symbol in found if not (is_coordinate and symbol.data == "z")]
